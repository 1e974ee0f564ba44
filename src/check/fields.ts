/** Reads single fields of untrusted rows, noting each problem with its place. */
import { type ProblemCode, type ProblemList, show } from "../base/errors.js";
import { isMisspelling } from "../base/spelling.js";
import { amountFault, isAbsent, isAmount, isRow, type Row } from "../base/values.js";

export function idOf(value: unknown): string | null {
  if (typeof value === "string") return value;
  return typeof value === "number" && Number.isFinite(value) ? String(value) : null;
}

/** Whether it is a whole number, 0 or more. */
export function isWhole(value: unknown): value is number {
  return isAmount(value) && Number.isInteger(value);
}

export const SET_RULES = ["required", "excluded", "onlyKnapsacks", "onlyClusters"] as const;

const STAND_INS: Readonly<Record<string, readonly string[]>> = {
  id: ["name", "key", "label"],
  profit: ["value", "weight", "demand", "benefit", "reward", "score", "gain", "population", "worth"],
  cost: ["weight", "size", "price", "mass", "volume", "duration"],
  capacity: ["budget", "size", "cap", "limit", "maxweight"],
  items: ["elements", "covers", "members", "points"],
  sets: ["subsets", "sites", "facilities"],
  knapsacks: ["bins", "bags", "containers", "budgets", "budget", "capacity", "capacities"],
  clusters: ["groups"],
  cluster: ["clusterid", "group"],
  count: ["quantity", "qty", "copies"],
  required: ["mandatory"],
  maxSets: ["maxitems"],
  need: ["target", "requirement"],
  terms: ["coefficients", "weights"],
  min: ["minimum", "lower", "atleast"],
  max: ["maximum", "upper", "atmost"],
};

export function isStandIn(found: string, key: string): boolean {
  const plain = found.toLowerCase().replace(/[\s_-]/g, "");
  // This key looks like a misspelling of another, but has a meaning of its own.
  if (found === "requires") return false;
  return plain === key.toLowerCase() || STAND_INS[key]?.includes(plain) || isMisspelling(plain, key);
}

/** One list of an instance, such as `sets`. */
export class RowList {
  readonly rows: readonly Row[];
  ids: string[] = [];
  indexOf = new Map<string, number>();
  private readonly keys = new Set<string>();
  private readonly knownKeys = new Set<string>();
  /** The keys that `rejectStandIns` did not know, each with its first value that is not `null`. */
  readonly otherKeys = new Map<string, unknown>();

  constructor(
    readonly name: string,
    rows: readonly unknown[],
    readonly problems: ProblemList,
  ) {
    for (let i = 0; i < rows.length; i++) {
      if (!isRow(rows[i])) problems.add(`${name}[${i}]`, `expected an object, found ${show(rows[i])}`);
    }
    problems.throwIfAny();
    this.rows = rows as Row[];
  }

  fault(index: number, key: string, message: string, code?: ProblemCode): void {
    this.problems.add(`${this.name}[${index}].${key}`, message, code);
  }

  /** Reports keys that look like one of `keys` in rows that lack it. Each distinct key is judged once. */
  rejectStandIns(keys: readonly string[]): void {
    for (const key of keys) this.knownKeys.add(key);
    const meant = new Map<string, readonly string[]>();
    this.rows.forEach((row, i) => {
      for (const found in row) {
        let candidates = meant.get(found);
        if (!candidates) {
          const isKnown = this.knownKeys.has(found);
          // Amounts by knapsack under "costs" are a key of `assign`, and no misspelling of "cost".
          candidates =
            isKnown || (found === "costs" && isRow(row[found])) ? [] : keys.filter((key) => isStandIn(found, key));
          meant.set(found, candidates);
          this.keys.add(found);
          if (!isKnown && !this.otherKeys.has(found)) this.otherKeys.set(found, row[found]);
        }
        if (candidates.length === 0) continue;
        const key = candidates.find((candidate) => isAbsent(row[candidate]));
        if (key === undefined) continue;
        this.fault(i, found, `unknown key, and "${key}" is missing: did you mean "${key}"?`, "unknown-key");
        meant.set(found, []);
      }
    });
    for (const [key, value] of this.otherKeys)
      if (isAbsent(value)) this.otherKeys.set(key, this.rows.find((row) => !isAbsent(row[key]))?.[key]);
  }

  /** Whether some row may have the key. Call it after `rejectStandIns`. It spares a pass over millions of rows. */
  hasKey(key: string): boolean {
    // A key that a row inherits from its class is not listed.
    return this.keys.has(key) || (this.rows.length > 0 && key in this.rows[0]);
  }

  /** Where the ids are those of the list `twin`, as when every point is a site, the two lists share one index. */
  readIds(twin?: RowList): void {
    const { rows } = this;
    if (
      twin &&
      rows.length > 0 &&
      twin.indexOf.size === rows.length &&
      twin.ids.length === rows.length &&
      rows.every((row, i) => row.id === twin.ids[i])
    ) {
      this.ids = twin.ids;
      this.indexOf = twin.indexOf;
      return;
    }
    this.rows.forEach((row, i) => {
      const id = idOf(row.id);
      this.ids.push(id ?? "");
      const known = this.indexOf.size;
      if (id === null) this.fault(i, "id", `expected a string or a number, found ${show(row.id)}`);
      else if (this.indexOf.set(id, i).size === known)
        this.fault(i, "id", `${show(id)} is repeated; each id in ${this.name} must be unique`, "repeated-id");
    });
  }

  /** A column of amounts. With `fallback`, the whole column may be left out. A row that `isExempt` counts 0 if it has none. */
  amounts(key: string, fallback?: number, isExempt?: (row: Row) => boolean): Float64Array {
    const values = new Float64Array(this.rows.length);
    if (fallback !== undefined && this.rows.every((row) => isAbsent(row[key]))) return values.fill(fallback);
    const advice = fallback === undefined ? "" : `: give ${key} on every row or on none`;
    this.rows.forEach((row, i) => {
      const value = row[key];
      if (isAmount(value)) values[i] = value + 0;
      else if (!isAbsent(value) || !isExempt?.(row))
        this.fault(i, key, isAbsent(value) ? `is missing${advice}` : amountFault(value));
    });
    return values;
  }

  flags(key: string): Uint8Array {
    const values = new Uint8Array(this.rows.length);
    this.rows.forEach((row, i) => {
      const value = row[key];
      if (value === true) values[i] = 1;
      else if (value !== false && !isAbsent(value)) this.fault(i, key, `expected true or false, found ${show(value)}`);
    });
    return values;
  }

  /** The indices in `target` of the list of ids that a row may have. Unknown ids are reported and left out. */
  references(index: number, key: string, target: RowList): number[] {
    const list = this.rows[index][key];
    if (isAbsent(list)) return [];
    if (!Array.isArray(list)) {
      this.fault(index, key, `expected a list of ids, found ${show(list)}`);
      return [];
    }
    return Array.from(list, (id, at) => this.reference(index, `${key}[${at}]`, id, target)).filter(
      (found) => found >= 0,
    );
  }

  /** The index in `target` of the id `value`, or −1 after reporting it. */
  reference(index: number, key: string, value: unknown, target: RowList): number {
    const id = idOf(value);
    const found = id === null ? undefined : target.indexOf.get(id);
    if (found !== undefined) return found;
    if (id === null) this.fault(index, key, `expected an id, found ${show(value)}`);
    else this.fault(index, key, `${show(id)} is not in ${target.name}`, "unknown-id");
    return -1;
  }
}
