/** A sheet read as one kind of table: its columns by key, and its cells as ids, numbers, flags and lists. */

import { abridge, refuse, show } from "../../base/errors.js";
import { isMisspelling } from "../../base/spelling.js";
import type { Context } from "../context.js";
import { readFlag } from "./cells.js";
import { columnsFor, offer, tellRowsApart } from "./contents.js";
import { unguard } from "./formulas.js";
import { COLUMNS, isResourceKey, MAYBE_DISTANCE, plainHeader, ROUTE_HEADERS, type TableKind } from "./headers.js";
import { readLists } from "./lists.js";
import type { NumberReader } from "./numbers.js";
import { profilesOf } from "./profile.js";
import { idColumnAmong } from "./row-ids.js";
import type { Sheet } from "./sheet.js";
import { splitHeader, type Unit } from "./units.js";

/** Numbers that programs write, unlike the amounts that people type. */
const MEASURES = ["distance", "radius", "lat", "lon", "x", "y", "amount"];
const AMOUNTS = ["profit", "cost", "capacity", "count", "maxSets", "minSets", "need"];
const WITH_UNITS = ["distance", "radius", "cost", "capacity", "x", "y"];
const CONTAINERS: readonly TableKind[] = ["knapsacks", "clusters", "settings"];

export const PRECEDENCE =
  "precedence between rows is not supported: join a row and what it needs into one row, or add the rule to the model of coverpack convert --to lp";

export const isNumberKey = (key: string): boolean =>
  MEASURES.includes(key) || AMOUNTS.includes(key) || isResourceKey(key);

export class Table {
  readonly rowCount: number;
  readonly columnOf = new Map<string, number>();
  /** Whether its ids come from a column such as `site_id`, where earlier releases numbered the rows. */
  hasInferredIds = false;
  private readonly plain: readonly string[];
  private readonly readers = new Map<string, NumberReader>();
  /** Where two headers could hold one key. It is refused once the table is known to be of this kind. */
  private rivals: (readonly [key: string, first: number, second: number])[] = [];

  constructor(
    readonly sheet: Sheet,
    readonly kind: TableKind,
    readonly context: Context,
  ) {
    this.rowCount = sheet.rowCount;
    this.plain = sheet.headers.map((header) => plainHeader(header));
    const { headers } = sheet;
    const { plain } = this;
    const keys = Object.keys(COLUMNS[kind]).filter((key) => context.reads(key));
    for (const key of keys) this.#claim(key, (at) => this.#isNamed(at, context.columns.get(key)));
    this.#claimResources(CONTAINERS.includes(kind) ? "limits" : "uses");
    if (kind === "settings") this.#claimResources("minimums");
    for (const key of keys) this.#claim(key, (at) => plain[at] === key.toLowerCase());
    for (const key of keys) this.#claim(key, (at) => COLUMNS[kind][key].includes(plain[at]));
    for (const key of keys.filter((name) => WITH_UNITS.includes(name)))
      this.#claim(key, (at) => [key, ...COLUMNS[kind][key]].includes(plainHeader(splitHeader(headers[at]).stem)));
    if (kind === "covers") this.#claimRoutes(keys);
  }

  #isNamed(at: number, header: string | undefined): boolean {
    return !!header && plainHeader(header, true) === plainHeader(this.sheet.headers[at], true);
  }

  #claim(key: string, test: (at: number) => boolean): void {
    if (this.has(key)) return;
    const [first, second] = this.unread.filter(test);
    // Either of two columns such as "name" and "code" can name the rows, and the answer is the same.
    if (key === "id" && second !== undefined && this.sheet.headers[first] !== this.sheet.headers[second])
      this.columnOf.set(key, tellRowsApart(this.sheet, [first]) ? first : second);
    else if (second !== undefined) this.rivals.push([key, first, second]);
    if (!this.has(key) && first !== undefined) this.columnOf.set(key, first);
  }

  #claimResources(prefix: "uses" | "limits" | "minimums"): void {
    const { context, sheet, plain } = this;

    for (const [key, header] of context.columns)
      if (key.startsWith(`${prefix}.`)) this.#claim(key, (at) => this.#isNamed(at, header));
    const nameAt = (at: number): string | undefined => {
      const name = new RegExp(`^${prefix}\\.(.+)$`, "is").exec(sheet.headers[at])?.[1];
      return context.resources.find((named) => named.toLowerCase() === name?.toLowerCase()) ?? name;
    };
    for (const name of new Set(this.unread.map(nameAt))) {
      const key = `${prefix}.${name}`;
      if (name !== undefined && context.columns.get(key) !== "") this.#claim(key, (at) => nameAt(at) === name);
    }
    for (const name of context.resources)
      this.#claim(`${prefix}.${name}`, (at) => this.#isNamed(at, name) || plain[at] === plainHeader(name, true));
  }

  #claimRoutes(keys: readonly string[]): void {
    const { plain, sheet } = this;
    for (const key of ["set", "item"].filter((side) => keys.includes(side)))
      for (const header of ROUTE_HEADERS[key]) this.#claim(key, (at) => plain[at] === header);
    if (!keys.includes("distance")) return;
    const names = [...ROUTE_HEADERS.distance, ...(this.context.readsDistances ? MAYBE_DISTANCE : [])];
    const stemAt = (at: number): string => plainHeader(splitHeader(sheet.headers[at]).stem);
    this.#claim("distance", (at) => names.includes(plain[at]) || names.includes(stemAt(at)));
  }

  /** The columns whose headers could each be the cost, or each be the profit. */
  get contested(): number[] {
    return this.rivals.flatMap(([key, ...columns]) => (key === "cost" || key === "profit" ? columns : []));
  }

  /** That doubt in words, if there is one. */
  get rivalry(): string | undefined {
    const [key, first, second] = this.rivals.find(([, column]) => this.contested.includes(column)) ?? [];
    const { headers } = this.sheet;
    return key && `both ${show(headers[first as number])} and ${show(headers[second as number])} could be ${key}`;
  }

  /** Gives up the column of a key, which turns out to hold something else. */
  release(key: string): void {
    this.columnOf.delete(key);
    this.rivals = this.rivals.filter(([rival]) => rival !== key);
  }

  /** Takes the ids from a column such as `site_id`, if no header names them. `body` holds the columns that are spoken for. */
  inferIds(body: readonly number[] = []): void {
    const { context, kind } = this;
    if (this.has("id") || context.columns.get("id") === "" || kind === "covers" || CONTAINERS.includes(kind)) return;
    const isJoined = context.sideSheets[kind === "sets" || kind === "setRows" ? "sites" : "items"] !== undefined;
    const column = idColumnAmong(
      this.sheet,
      this.unread.filter((at) => !body.includes(at)),
      isJoined,
    );
    if (column === undefined) return;
    this.columnOf.set("id", column);
    this.hasInferredIds = true;
  }

  /** Commits to this reading of the sheet: refuses what is unclear in its header, and opens its number columns. */
  accept(): this {
    const { sheet, context } = this;
    for (const [key, first, second] of this.rivals) {
      const both = `${show(sheet.headers[first])} and ${show(sheet.headers[second])}`;
      const asResource =
        key === "cost" || key === "capacity" ? "; --resource HEADER reads one as a second resource" : "";
      refuse(
        sheet.place(-1, second),
        `both ${both} could be ${key}: rename one, or choose with --column ${key}=HEADER${asResource}`,
      );
    }
    const isMatrix = this.kind === "itemRows" || this.kind === "setRows";
    for (const key of isMatrix ? [] : Object.keys(COLUMNS[this.kind])) {
      if (!context.reads(key)) continue;
      const near = this.has(key) ? undefined : this.unread.find((at) => isMisspelling(this.plain[at], key));
      if (near === undefined) continue;
      const header = show(sheet.headers[near]);
      if (
        this.plain[near] === "requires" &&
        profilesOf(sheet)[near].kind !== "empty" &&
        profilesOf(sheet)[near].cells.some((cell) => readFlag(cell) === undefined)
      )
        refuse(sheet.place(-1, near), `${PRECEDENCE}; --column required= solves without it`);
      refuse(sheet.place(-1), `the header ${header} is unknown, and ${key} is missing: did you mean ${key}?`);
    }
    for (const [key, column] of this.columnOf) {
      if (this.#isNamed(column, context.columns.get(key))) context.apply("columns", key);
      if (isNumberKey(key)) this.readers.set(key, this.openNumbers(key, [column]));
    }
    return this;
  }

  openNumbers(key: string, columns: readonly number[]): NumberReader {
    return this.context.openNumbers(this.sheet, columns, key);
  }

  has(key: string): boolean {
    return this.columnOf.has(key);
  }

  /** The key's header, as the file spells it. */
  header(key: string): string {
    return this.sheet.headers[this.#column(key)] || `column ${this.#column(key) + 1}`;
  }

  unit(key: string): Unit | undefined {
    return this.has(key) ? splitHeader(this.header(key)).unit : undefined;
  }

  /** The columns with a header that no key reads. */
  get unread(): number[] {
    const taken = new Set(this.columnOf.values());
    return [...this.sheet.headers.keys()].filter((at) => this.sheet.headers[at] !== "" && !taken.has(at));
  }

  place(row: number, key: string): string {
    return this.sheet.place(row, this.columnOf.get(key));
  }

  /** Refuses a table without the key, and offers the unread columns whose cells could hold it. */
  require(key: string): void {
    if (this.has(key)) return;
    const fitting = columnsFor(key, this.sheet, this.unread).map((at) => this.sheet.headers[at]);
    const advice =
      fitting.length === 0
        ? `add one; its headers are ${abridge(this.sheet.headers.filter(Boolean).map(show))}`
        : offer(key, fitting);
    refuse(this.sheet.place(-1), `no column for ${key}: ${advice}`);
  }

  #column(key: string): number {
    this.require(key);
    return this.columnOf.get(key) as number;
  }

  /** An empty cell is `undefined`. */
  texts(key: string): (string | undefined)[] {
    const column = this.#column(key);
    return Array.from({ length: this.rowCount }, (_, row) => unguard(this.sheet.textCell(row, column)) || undefined);
  }

  id(row: number, key: string): string {
    const cell = this.sheet.textCell(row, this.#column(key));
    if (cell !== "") return unguard(cell);
    return refuse(this.place(row, key), "is empty: give the row an id, or delete it if it is a total or a note");
  }

  /** NaN where the cell is not a number. */
  tryNumber(row: number, key: string): number {
    return (this.readers.get(key) as NumberReader).read(row, this.#column(key));
  }

  /** An empty cell is `undefined`. */
  number(row: number, key: string): number | undefined {
    const value = this.tryNumber(row, key);
    if (!Number.isNaN(value)) return value;
    const cell = this.sheet.cell(row, this.#column(key));
    return cell === "" ? undefined : this.sheet.refuseCell(row, this.#column(key), "a number");
  }

  flag(row: number, key: string): boolean {
    const cell = this.sheet.cell(row, this.#column(key));
    return readFlag(cell) ?? this.sheet.refuseCell(row, this.#column(key), "true or false");
  }

  lists(key: string, known: ReadonlySet<string> = new Set()): (unknown[] | undefined)[] {
    return readLists(this.texts(key), known, this.sheet.name, (row) => this.place(row, key));
  }
}
