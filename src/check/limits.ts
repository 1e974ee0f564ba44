/** Validates `uses`, `limits`, `maxSets` and the capacities, into one list of limits, and the minimums. */

import type { AmountRows } from "../base/arrays.js";
import { abridge, show } from "../base/errors.js";
import { isMisspelling } from "../base/spelling.js";
import { amountFault, isAbsent, isAmount, isRow, type Row } from "../base/values.js";
import { type Checked, type Minimum, OWN_RESOURCES } from "../model/checked.js";
import { capacityLimits, FIRST_NAMED, SETS } from "../model/limits.js";
import { isWhole, type RowList } from "./fields.js";
import { enforceSize } from "./sizes.js";
import type { Lists } from "./unused.js";

/** Pairs of names that are compared for a misspelling. */
const MAX_COMPARED = 1e6;

/** Resources by name. Names that Unicode can write in two ways are one. */
class Resources {
  readonly names = [...OWN_RESOURCES];
  private readonly indexOf = new Map<string, number>();

  find(name: string): number {
    let index = this.indexOf.get(name) ?? this.indexOf.get(name.normalize("NFC"));
    if (index === undefined) {
      index = this.names.push(name) - 1;
      this.indexOf.set(name, index).set(name.normalize("NFC"), index);
    }
    return index;
  }
}

type Take = (row: number, resource: number, amount: number) => void;

/** Reads a key that holds amounts by name. Where no row has a number in it, the file uses the key for something else. */
function readAmounts(
  list: Pick<RowList, "name" | "rows" | "fault">,
  key: string,
  resources: Resources,
  notes: string[],
  take: Take,
): void {
  const isNumeric = (value: unknown): boolean =>
    typeof value === "number" || (typeof value === "string" && /^[\d.]+$/.test(value));
  const holdsAmounts = ({ [key]: value }: Row): boolean =>
    value instanceof Map || (isRow(value) && Object.values(value).some(isNumeric));
  if (!list.rows.some(holdsAmounts)) {
    const other = list.rows.find(
      ({ [key]: value }) => !isAbsent(value) && !(isRow(value) && Object.keys(value).length === 0),
    );
    if (other)
      notes.push(
        `"${key}" on ${list.name} is not read, since it holds ${show(other[key])}, not amounts such as { "volume": 3 }`,
      );
    return;
  }
  list.rows.forEach(({ [key]: amounts }, row) => {
    if (isAbsent(amounts)) return;
    if (!isRow(amounts) || amounts instanceof Map) {
      list.fault(row, key, `expected a plain object of amounts such as { "volume": 3 }, found ${show(amounts)}`);
      return;
    }
    for (const name of Object.keys(amounts)) {
      const amount = amounts[name];
      if (isAmount(amount)) take(row, resources.find(name), amount + 0);
      else if (!isAbsent(amount)) list.fault(row, `${key}.${name}`, amountFault(amount));
    }
  });
}

function readUses(chosen: RowList, resources: Resources, notes: string[]): AmountRows & { isUsed: Set<number> } {
  const start = new Int32Array(chosen.rows.length + 1);
  const [index, amount, isUsed]: [number[], number[], Set<number>] = [[], [], new Set()];
  readAmounts(chosen, "uses", resources, notes, (row, resource, used) => {
    isUsed.add(resource);
    if (used === 0) return;
    // An insertion keeps the row's resources ascending.
    let at = index.length;
    for (const first = at - start[row + 1]; at > first && index[at - 1] >= resource; at--) {
      if (index[at - 1] === resource) chosen.fault(row, "uses", `${show(resources.names[resource])} is given twice`);
      [index[at], amount[at]] = [index[at - 1], amount[at - 1]];
    }
    [index[at], amount[at]] = [resource, used];
    start[row + 1]++;
    enforceSize("entries of uses", index.length, chosen.name);
  });
  for (let j = 0; j < chosen.rows.length; j++) start[j + 1] += start[j];
  return { start, index: new Int32Array(index), amount: new Float64Array(amount), isUsed };
}

/** A cluster that has other limits, or a key of `assign`, may leave out its capacity, which is then Infinity. */
function clusterCapacities(clusters: RowList): Float64Array {
  const hasOtherLimits = ({ maxSets, maxKnapsacks, charge, limits }: Row): boolean =>
    !isAbsent(maxSets ?? maxKnapsacks ?? charge) || (isRow(limits) && Object.values(limits).some(isAmount));
  return clusters
    .amounts("capacity", undefined, hasOtherLimits)
    .map((capacity, l) => (isAbsent(clusters.rows[l].capacity) ? Infinity : capacity));
}

export function checkLimits(
  instance: Row,
  { knapsacks, clusters }: Lists,
  chosen: RowList,
  notes: string[],
): Pick<Checked, "uses" | "resources" | "limits" | "minimums"> {
  const resources = new Resources();
  const { isUsed, ...uses } = readUses(chosen, resources, notes);
  const costs = capacityLimits(knapsacks.amounts("capacity"), clusterCapacities(clusters));
  const [node, resource, capacity] = [costs.node, costs.resource, costs.capacity].map((column) => Array.from(column));
  const root = {
    name: "the instance",
    rows: [instance],
    fault: (_: number, key: string, message: string) => chosen.problems.add(key, message),
  };
  /** For each resource that nothing uses, a way to report its first limit. */
  const unused = new Map<number, (message: string) => void>();
  let firstNode = 0;
  for (const list of [knapsacks, clusters, root]) {
    const add: Take = (row, r, amount) => {
      node.push(firstNode + row);
      resource.push(r);
      capacity.push(amount);
      enforceSize("entries of limits", node.length - costs.node.length, list.name);
      if (r >= FIRST_NAMED && !isUsed.has(r) && !unused.has(r))
        unused.set(r, (message) => list.fault(row, `limits.${resources.names[r]}`, message));
    };
    list.rows.forEach(({ maxSets }, row) => {
      if (isWhole(maxSets)) add(row, SETS, maxSets + 0);
      else if (!isAbsent(maxSets))
        list.fault(row, "maxSets", `expected a whole number, 0 or more, found ${show(maxSets)}`);
    });
    readAmounts(list, "limits", resources, notes, add);
    firstNode += list.rows.length;
  }
  const tiered = new Set(resource.filter((r, limit) => r >= FIRST_NAMED && node[limit] < firstNode - 1));
  enforceSize("knapsacks × resources limited below the instance", tiered.size * knapsacks.rows.length, "limits");
  const atRoot = new Map(resource.flatMap((r, limit) => (node[limit] === firstNode - 1 ? [[r, capacity[limit]]] : [])));
  const minimums = readMinimums(root, resources, atRoot, [...isUsed], notes);
  const isLimited = new Set([...resource, ...minimums.map((minimum) => minimum.resource)]);
  reviewNames(
    resources.names,
    unused,
    [...isUsed].filter((r) => !isLimited.has(r)),
    isLimited,
    notes,
  );
  return {
    uses,
    minimums,
    resources: resources.names,
    limits: { node: new Int32Array(node), resource: new Int32Array(resource), capacity: new Float64Array(capacity) },
  };
}

/** `limitOf` holds the instance's own limits by resource, and `used` the resources that some set uses. */
function readMinimums(
  root: Pick<RowList, "name" | "rows" | "fault">,
  resources: Resources,
  limitOf: ReadonlyMap<number, number>,
  used: readonly number[],
  notes: string[],
): Minimum[] {
  const minimums: Minimum[] = [];
  const isUsed = new Set(used);
  const isGiven = new Set<number>();
  const add = (resource: number, amount: number): void => {
    const name = resources.names[resource];
    const place = resource === SETS ? "minSets" : `minimums.${name}`;
    const limit = limitOf.get(resource) ?? Infinity;
    const meant =
      resource === SETS || isUsed.has(resource) || used.length * isGiven.size > MAX_COMPARED
        ? undefined
        : used.find((r) => areAlike(name, resources.names[r]));
    if (amount > limit) root.fault(0, place, `${amount} is above its own limit, ${limit}`);
    else if (meant !== undefined)
      root.fault(0, place, `nothing uses ${show(name)}: did you mean ${show(resources.names[meant])}?`);
    else if (isGiven.has(resource)) root.fault(0, place, "is given twice");
    else if (amount > 0) minimums.push({ resource, amount });
    isGiven.add(resource);
  };
  const { minSets } = root.rows[0];
  if (isWhole(minSets)) add(SETS, minSets);
  else if (!isAbsent(minSets)) root.fault(0, "minSets", `expected a whole number, 0 or more, found ${show(minSets)}`);
  readAmounts(root, "minimums", resources, notes, (_, resource, amount) => add(resource, amount));
  return minimums;
}

function areAlike(a: string, b: string): boolean {
  const [left, right] = [a, b].map((name) => name.toLowerCase().replace(/[\s_-]/g, ""));
  // "plot7" and "plot8" are two plots.
  return (
    left === right ||
    (left.replace(/\d/g, "") !== right.replace(/\d/g, "") && (isMisspelling(left, right) || isMisspelling(right, left)))
  );
}

function reviewNames(
  names: readonly string[],
  unused: ReadonlyMap<number, (message: string) => void>,
  unlimited: readonly number[],
  isLimited: ReadonlySet<number>,
  notes: string[],
): void {
  const alike = (r: number, others: readonly number[], count: number): number | undefined =>
    others.length * count > MAX_COMPARED ? undefined : others.find((other) => areAlike(names[r], names[other]));
  for (const [r, fault] of unused) {
    const meant = alike(r, unlimited, unused.size);
    if (meant !== undefined)
      fault(`nothing uses ${show(names[r])}, and nothing limits ${show(names[meant])}: did you mean that?`);
  }
  const unusedNames = [...unused.keys()].map((r) => names[r]);
  const advice = unusedNames.some((name) => /^(cost|sets|count)$/i.test(name))
    ? '; cost is limited by "capacity", and the number of sets by "maxSets"'
    : "";
  if (unusedNames.length > 0)
    notes.push(`nothing uses ${abridge(unusedNames.map(show))}, so the limit binds nothing${advice}`);
  const limited = [...isLimited].filter((r) => r >= FIRST_NAMED);
  const misspelt = unlimited.slice(0, 20).flatMap((r) => {
    const meant = alike(r, limited, 20);
    return meant === undefined ? [] : [[r, meant]];
  });
  for (const [r, meant] of misspelt)
    notes.push(
      `nothing limits ${show(names[r])} in "uses", though ${show(names[meant])} is limited; if they are one resource, spell them alike`,
    );
  const others = unlimited.filter((r) => !misspelt.some(([own]) => own === r));
  if (others.length > 0)
    notes.push(
      `nothing limits ${abridge(
        others.slice(0, 8).map((r) => show(names[r])),
        8,
        others.length,
      )}, so any amount may be used`,
    );
}
