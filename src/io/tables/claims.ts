/** Makes a table's mapping: first the roles that the options give, and then those that the headers name. */

import { refuse, show } from "../../base/errors.js";
import { isMisspelling } from "../../base/spelling.js";
import { settleLoad } from "../assign/load-column.js";
import type { Context } from "../context.js";
import {
  columnsFor,
  isClaimedLast,
  isIdHeader,
  MAYBE_DISTANCE,
  NAMES_ROWS,
  plainHeader,
  prefixesFor,
  ROUTE_HEADERS,
  type TableKind,
  WITH_UNITS,
} from "./headers.js";
import { columnsBy, columnsMatching, columnsNamed, selectorOf } from "./lookup.js";
import type { Mapping, Reason } from "./mapping.js";
import { isFlagCell, isKey, LARGE_SAMPLE, mostly, type Profile, profilesOf } from "./profile.js";
import { quotaColumn } from "./quotas.js";
import type { Sheet } from "./sheet.js";
import { givesSiteCapacities } from "./site-columns.js";

const IGNORED: Reason = { text: "it is set aside", isHarmless: true };

/** A header that is one slip from these gets a note and no refusal, since it may well mean something else, as "groups" does. */
const EVERYDAY_KEYS = ["requires", "together", "group", "siteCapacity", "load"];

/** The roles in the input's table of knapsacks, if it has one. */
export function claimKnapsacks(context: Context): Claims | undefined {
  const open = [...context.tables.byOrigin.values()].find(({ table }) => table === "knapsacks");
  const claims = open && new Claims(open.sheet, "knapsacks", context);
  claims?.inferIds(true);
  return claims;
}

/** A mapping while it is being made. */
export class Claims implements Mapping {
  readonly columnOf = new Map<string, number>();
  readonly reasons = new Map<number, Reason>();
  body: Mapping["body"];
  hasInferredIds = false;
  /** The roles that two headers could each have. They are refused once the table is known to be of this kind. */
  readonly rivals = new Map<string, readonly number[]>();
  /** The roles that the options give. */
  private readonly named = new Set<string>();
  private taken = new Set<number>();

  constructor(
    readonly sheet: Sheet,
    readonly kind: TableKind,
    readonly context: Context,
  ) {
    const headersOf = columnsFor(kind, context.isAssign);
    const keys = Object.keys(headersOf).filter(
      (key) => context.reads(key, sheet) && (key !== "load" || givesSiteCapacities(context)),
    );
    const given = context.columnsOf(sheet);
    const prefixes = prefixesFor(kind, context.isAssign);
    const resourceKeys = [...given.keys()].filter((key) => prefixes.includes(key.split(".")[0]));
    for (const key of [...keys, ...resourceKeys]) this.#give(key, columnsNamed(sheet, given.get(key) ?? ""));
    for (const pattern of context.options.ignore ?? [])
      for (const column of columnsMatching(sheet, pattern))
        if (!this.taken.has(column)) this.reasons.set(column, IGNORED);
    for (const prefix of prefixes) this.#claimResources(prefix);
    for (const key of keys.filter((own) => !isClaimedLast(own, kind))) this.#claimBy("plain", key, [key.toLowerCase()]);
    for (const key of keys) this.#claimBy("plain", key, headersOf[key]);
    for (const key of keys.filter((own) => WITH_UNITS.includes(own)))
      this.#claimBy("withoutUnit", key, [key, ...headersOf[key]]);
    if (kind === "covers") this.#claimRoutes(keys);
    for (const option of prefixes.includes("uses") ? (["maxPer", "minPer"] as const) : []) {
      for (const key of Object.keys(context.options[option] ?? {})) {
        const quota = quotaColumn(sheet, key);
        if (quota) this.#give(`${option}.${key}`, [quota.column]);
      }
    }
    // A column that still tells the kept rows apart may have another role, so it stays open.
    for (const column of sheet.filterColumns)
      if (new Set(profilesOf(sheet)[column].cells).size <= 1) this.assign(`where.${column}`, column);
    if (context.isAssign && (kind === "items" || kind === "costs")) settleLoad(this, claimKnapsacks(context));
    if (this.has("existing") && !this.isNamed("existing")) {
      // Such a column may as well hold a count or a date.
      const { cells } = this.profile("existing");
      if (cells.length > 0 && !mostly(cells, isFlagCell))
        this.release("existing", { text: "it does not hold yes or no" });
    }
  }

  /** A role that the user gives may share its column with another. */
  #give(key: string, columns: readonly number[]): void {
    if (columns.length === 0 || this.has(key)) return;
    this.named.add(key);
    this.assign(key, columns[0]);
    if (columns.length > 1) this.rivals.set(key, columns);
  }

  #claimBy(form: "plain" | "withoutUnit", key: string, headers: readonly string[]): void {
    const { sheet } = this;
    const found = headers.flatMap((header) => columnsBy(sheet, form, header)).filter((column) => this.isOpen(column));
    if (found.length === 0 || this.has(key)) return;
    const [first, second] = found.sort((a, b) => a - b);
    // Either of two columns such as "name" and "code" can name the rows, and the answer is the same.
    const areTwoNames = key === "id" && second !== undefined && sheet.headers[first] !== sheet.headers[second];
    this.assign(key, areTwoNames && !isKey(sheet, [first], LARGE_SAMPLE) ? second : first);
    if (second !== undefined && !areTwoNames) this.rivals.set(key, found);
  }

  #claimResources(prefix: string): void {
    const { context, sheet } = this;
    const named = new Map(
      /^(uses|limits|minimums)$/.test(prefix) ? context.resources.map((name) => [name.toLowerCase(), name]) : [],
    );
    for (const [column, header] of sheet.headers.entries()) {
      if (
        !header.toLowerCase().startsWith(`${prefix.toLowerCase()}.`) ||
        header.length === prefix.length + 1 ||
        !this.isOpen(column)
      )
        continue;
      const name = header.slice(prefix.length + 1);
      const key = `${prefix}.${named.get(name.toLowerCase()) ?? name}`;
      if (this.has(key) && !this.isNamed(key)) this.rivals.set(key, [this.columnOf.get(key) as number, column]);
      if (!this.has(key) && context.reads(key, sheet)) this.assign(key, column);
    }
    for (const name of prefix === "uses" || prefix === "limits" ? context.resources : []) {
      this.#give(`${prefix}.${name}`, columnsNamed(sheet, name));
      this.#claimBy("plain", `${prefix}.${name}`, [plainHeader(name, true)]);
    }
  }

  #claimRoutes(keys: readonly string[]): void {
    for (const key of ["set", "item"].filter((side) => keys.includes(side)))
      for (const header of ROUTE_HEADERS[key]) this.#claimBy("plain", key, [header]);
    const names = [...ROUTE_HEADERS.distance, ...(this.context.readsDistances ? MAYBE_DISTANCE : [])];
    for (const form of keys.includes("distance") ? (["plain", "withoutUnit"] as const) : [])
      this.#claimBy(form, "distance", names);
  }

  has(key: string): boolean {
    return this.columnOf.has(key);
  }

  /** Whether the options give this role its column. */
  isNamed(key: string): boolean {
    return this.named.has(key);
  }

  /** Whether a column has a header, and neither a role nor a reason. */
  isOpen(column: number): boolean {
    return this.sheet.headers[column] !== "" && !this.taken.has(column) && !this.reasons.has(column);
  }

  /** Whether a column is open, or only picks rows or has a quota. */
  hasNoRole(column: number): boolean {
    const isRole = ([key, own]: [string, number]): boolean => own === column && !/^(where|maxPer|minPer)\./.test(key);
    return !this.reasons.has(column) && ![...this.columnOf].some(isRole);
  }

  get open(): Profile[] {
    return profilesOf(this.sheet).filter(({ column }) => this.isOpen(column));
  }

  /** The columns that have a role other than `where`. */
  get usedColumns(): Set<number> {
    return new Set([...this.columnOf].filter(([key]) => !key.startsWith("where.")).map(([, column]) => column));
  }

  /** The open columns, and those whose only role is `where`. */
  get unused(): Profile[] {
    const used = this.usedColumns;
    return profilesOf(this.sheet).filter(
      ({ column }) => this.isOpen(column) || (this.taken.has(column) && !used.has(column)),
    );
  }

  profile(key: string): Profile {
    return profilesOf(this.sheet)[this.columnOf.get(key) as number];
  }

  assign(key: string, column: number): void {
    if (this.has(key)) this.release(key);
    this.columnOf.set(key, column);
    this.taken.add(column);
  }

  /** Takes a role away. With a reason, its column is set aside, and otherwise it is open again. */
  release(key: string, reason?: Reason): void {
    const column = this.columnOf.get(key);
    if (column === undefined) return;
    this.columnOf.delete(key);
    this.rivals.delete(key);
    this.taken = new Set(this.columnOf.values());
    if (reason && !this.taken.has(column)) this.reasons.set(column, reason);
  }

  /** The column that names the rows, though no header says `id`. With `takesAnyText`, any column of text will do. */
  idColumn(takesAnyText: boolean): number | undefined {
    const inBody = new Set(this.body?.columns);
    const open = this.unused.filter(({ kind, column }) => kind !== "flag" && !inBody.has(column));
    const isNamed = ({ header }: Profile): boolean =>
      (isIdHeader(header) && !/^(number|unnamed.*)$|\s(number|index)$/i.test(header)) || NAMES_ROWS.test(header);
    const fitting = [
      ...open.filter(isNamed),
      ...open.filter(({ kind, values }) => takesAnyText && kind === "id" && !values),
    ];
    const key = fitting.find(({ column }) => isKey(this.sheet, [column]));
    return (key ?? (this.context.options.mergeRepeats ? fitting[0] : undefined))?.column;
  }

  /** Takes the ids from a column such as `site_id`, if no header names them. */
  inferIds(takesAnyText: boolean): void {
    const column = this.has("id") || !this.context.reads("id", this.sheet) ? undefined : this.idColumn(takesAnyText);
    if (column === undefined) return;
    this.assign("id", column);
    this.hasInferredIds = true;
  }

  /** Commits to this mapping, and refuses what is unclear in its header. */
  accept(): Mapping {
    const { sheet, context, kind } = this;
    const { spell } = context;
    for (const [key, [first, second]] of this.rivals) {
      const [one, other] = [selectorOf(sheet, first), selectorOf(sheet, second)];
      const advice = `choose one, as in ${spell("columns", { [key]: one })}`;
      refuse(
        sheet.place(-1, second),
        `both ${show(one)} and ${show(other)} could be ${key}: ${advice}`,
        "unclear-table",
        "columns",
      );
    }
    // A table of knapsacks may well say in which county or country each is.
    const isEveryday = (key: string): boolean =>
      EVERYDAY_KEYS.includes(key) || (kind === "knapsacks" && key === "count");
    const missing =
      kind === "itemRows" || kind === "setRows"
        ? []
        : Object.keys(columnsFor(kind, context.isAssign)).filter(
            (key) => context.reads(key, sheet) && !this.has(key) && !isEveryday(key),
          );
    for (const { header, plain } of missing.length > 0 ? this.open : []) {
      const key = missing.find((own) => isMisspelling(plain, own));
      if (key === undefined || (plain === "requires" && this.has("requires"))) continue;
      const ignoring = spell("ignore", [header]);
      const fault = plain === "requires" ? "seems to head a column of yes and no" : "is unknown";
      const asIds = plain === "requires" ? `, or ${spell("columns", { requires: header })} if they are ids` : "";
      const message = `the header ${show(header)} ${fault}: did you mean ${key}? Use ${spell("columns", { [key]: header })}${asIds}, or else ${ignoring}`;
      refuse(sheet.place(-1), message, "unclear-table", "columns");
    }
    return this;
  }
}
