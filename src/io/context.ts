/** What all the files of one input share while they are read: the options, the side tables, and the way to the user. */

import { refuse, show } from "../base/errors.js";
import type { Coverage } from "../model/instance.js";
import type { InputFile } from "./input-file.js";
import { OpenTables } from "./open-tables.js";
import { checkReadOptions } from "./options/check.js";
import { roleNamed, settingsByTable } from "./options/per-table.js";
import { asOption } from "./options/spelling.js";
import type { OptionName } from "./options/table.js";
import type { InnerOptions, Layout, SideTable, Spelling } from "./options/types.js";
import { ALL_KEYS, plainHeader } from "./tables/headers.js";
import { columnsNamed, folded, matches } from "./tables/lookup.js";
import { type Mapping, refuseUnknownHeader } from "./tables/mapping.js";
import { type DecimalMark, NumberReader } from "./tables/numbers.js";
import { profilesOf } from "./tables/profile.js";
import type { Sheet } from "./tables/sheet.js";
import { type Length, parseLength } from "./tables/units.js";

/** Numbers that programs write, unlike the amounts that people type. */
const MEASURES = ["distance", "radius", "lat", "lon", "x", "y", "amount"];

export class Context {
  readonly name: string;
  readonly spell: Spelling;
  readonly radius: Length | undefined;
  readonly innerRadius: Length | undefined;
  /** As the options give it, or else the table of settings. */
  coverage: Coverage | undefined;
  /** Key to header, as the user mapped them. */
  readonly columns: ReadonlyMap<string, string>;
  readonly resources: readonly string[];
  /** The limit on each resource that `maxPer` makes. */
  readonly quotaLimits = new Map<string, number>();
  /** The minimum of each resource that `minPer` makes. */
  readonly quotaMinimums = new Map<string, number>();
  readonly tables: OpenTables;
  readonly sideSheets: Partial<Record<SideTable, Sheet>> = {};
  /** Whether some table has been mapped, to which the options on columns could apply. */
  hasTables = false;
  /** The file of the option `existing`, and how to open it as a table. */
  existing?: { readonly file: InputFile; open(): Sheet };
  /** The number columns that have been opened, as evidence for the decimal mark. */
  private readonly numberColumns: {
    readonly sheet: Sheet;
    readonly reader: NumberReader;
    readonly isAmount: boolean;
  }[] = [];
  private readonly applied = new Set<string>();

  /** A trial is given the tables of the context that it was made from, and leaves them as they are. */
  constructor(
    readonly options: InnerOptions,
    private readonly outerTables?: OpenTables,
  ) {
    this.spell = options.spell ?? asOption;
    checkReadOptions(options, this.spell);
    this.tables = outerTables ?? new OpenTables(settingsByTable(options, this.spell));
    this.name = options.name ?? "input";
    this.radius = lengthOf(options.radius);
    this.innerRadius = lengthOf(options.innerRadius);
    this.coverage =
      options.coverage ?? (this.innerRadius ? "best" : options.need === undefined ? undefined : "threshold");
    const roles = { ...options.columns, ...(options.group !== undefined && { group: options.group }) };
    this.columns = new Map(Object.entries(roles).map(([key, header]) => [this.#keyOf(key), String(header)]));
    this.resources = [
      ...new Set([...(options.resources ?? []), ...Object.keys({ ...options.limits, ...options.minimums })]),
    ];
  }

  #keyOf(given: string): string {
    const message = `${show(given)} is not a column; choose from ${ALL_KEYS.join(", ")}`;
    return roleNamed(given) ?? refuse(this.spell("columns"), message, "bad-option", "columns");
  }

  /** A silent context for trying further options on the files that this one has opened. */
  forTrial(added: InnerOptions): Context {
    const { onRead, onNote, onColumn, onTable, onProgress, ...given } = this.options;
    const trial = new Context(
      {
        ...given,
        ...added,
        columns: { ...Object.fromEntries(this.columns), ...added.columns },
        ignore: [...(given.ignore ?? []), ...(added.ignore ?? [])],
        mayLackKnapsacks: true,
      },
      this.tables,
    );
    Object.assign(trial.sideSheets, this.sideSheets);
    trial.existing = this.existing;
    trial.coverage = this.coverage;
    for (const entry of this.applied) trial.applied.add(entry);
    return trial;
  }

  /** Records that an option took effect. `part` is one key or entry of an option that has several. */
  apply(option: OptionName, part?: string): void {
    this.applied.add(option).add(`${option} ${part}`);
  }

  isApplied(option: OptionName, part?: string): boolean {
    return this.applied.has(part === undefined ? option : `${option} ${part}`);
  }

  /** How the input, or a table of a folder, is laid out: as its own settings say, or else as the options do. */
  layoutOf(table: string): Layout {
    const { delimiter = this.options.delimiter, headerRow = this.options.headerRow } = this.tables.settingsFor(table);
    return { table, delimiter, headerRow };
  }

  applyLayout({ table = "" }: Layout, setting: "delimiter" | "headerRow"): void {
    const key = this.tables.settingsFor(table).keys.get(setting);
    this.apply(key === undefined ? setting : "perTable", key);
  }

  /** Records the mapping that a table is read with, and the options that took effect in it. */
  applyMapping(mapping: Mapping, isNamed: (key: string) => boolean): void {
    const { sheet, columnOf } = mapping;
    const own = this.tables.settingsOf(sheet);
    if (!this.outerTables) this.tables.update(sheet, mapping);
    for (const key of columnOf.keys()) if (isNamed(key)) this.apply("columns", key);
    for (const [name, key] of own.keys) {
      const header = own.columns.get(name);
      if (header && columnsNamed(sheet, header).length === 0)
        refuseUnknownHeader(
          sheet.place(-1),
          this.spell("perTable", { [key]: header }),
          sheet.headers.filter(Boolean),
          "perTable",
        );
      if (name === "decimal" || header === "" || columnOf.has(name)) this.apply("perTable", key);
    }
  }

  /** Key to header, as the user mapped them for this table. */
  columnsOf(sheet?: Sheet): ReadonlyMap<string, string> {
    const own = sheet && this.tables.settingsOf(sheet).columns;
    return own?.size ? new Map([...this.columns, ...own]) : this.columns;
  }

  /** Whether `ignore` sets this entry of a list aside. */
  ignores(name: string): boolean {
    const patterns = this.options.ignore?.filter((pattern) => matches(folded(pattern), folded(name))) ?? [];
    for (const pattern of patterns) this.apply("ignore", pattern);
    return patterns.length > 0;
  }

  /** The headers that the user has named, in plain form. */
  get namedHeaders(): string[] {
    const { maxPer, minPer, choose = [] } = this.options;
    const quotas = Object.keys({ ...maxPer, ...minPer }).flatMap((key) => [key, key.split(":")[0]]);
    const named = [...this.columns.values(), ...this.resources, ...quotas, ...choose];
    return [...named, ...this.tables.namedHeaders].filter(Boolean).map((header) => plainHeader(String(header), true));
  }

  /** Whether what a set covers follows from distances. */
  get readsDistances(): boolean {
    return this.radius !== undefined || this.isNearest;
  }

  get isNearest(): boolean {
    return this.options.goal === "nearest";
  }

  get isAssign(): boolean {
    return this.options.goal === "assign";
  }

  /** Whether a column with this key has a meaning under the coverage, and the user has not turned it off. */
  reads(key: string, sheet?: Sheet): boolean {
    if (this.columnsOf(sheet).get(key) === "") return false;
    if (key === "need") return this.coverage === "proportional" || this.coverage === "threshold";
    return key !== "amount" || (this.coverage ?? "any") !== "any";
  }

  readonly report = (step: string, fraction?: number): void => this.options.onProgress?.(step, fraction);

  readonly note = (sentence: string): void => this.options.onNote?.(sentence);

  /** Opens columns of numbers that share a decimal mark. `key` says what they hold, and `isPointUsual` that the format has a decimal point. */
  openNumbers(
    sheet: Sheet,
    columns: readonly number[],
    key: string,
    isPointUsual = sheet.origin.delimiter === ",",
  ): NumberReader {
    const isAmount = !MEASURES.includes(key);
    const evidence = {
      given: this.tables.settingsOf(sheet).decimal ?? this.options.decimal,
      elsewhere: (separator: DecimalMark) => this.#marksElsewhere(isAmount, separator, sheet.origin.delimiter),
      isPointUsual,
      advice: this.#decimalAdviceFor(sheet),
    };
    const suffix = columns.length === 1 ? profilesOf(sheet)[columns[0]].suffix : undefined;
    const reader = new NumberReader(sheet, columns, evidence, key === "lat" || key === "lon", suffix);
    this.numberColumns.push({ sheet, reader, isAmount });
    return reader;
  }

  /** The decimal mark that a table was given, or else the one that its amounts, or else all its numbers, show. */
  decimalOf(sheet: Sheet): DecimalMark | null {
    const own = this.numberColumns.filter((column) => column.sheet.origin === sheet.origin);
    const shown = [own.filter(({ isAmount }) => isAmount), own].map(
      (columns) => new Set(columns.flatMap(({ reader }) => [...reader.marks])),
    );
    const [mark = null] = shown.find(({ size }) => size === 1) ?? [];
    return this.tables.settingsOf(sheet).decimal ?? this.options.decimal ?? mark;
  }

  /** A side table may come from another program than the input, so its mark is settled for it alone. */
  #decimalAdviceFor({ origin }: Sheet): string {
    const { table } = this.tables.byOrigin.get(origin) ?? {};
    if (table !== "existing" && this.sideSheets[table as SideTable]?.origin !== origin) return this.decimalAdvice;
    const [point, comma] = ["point", "comma"].map((mark) => this.spell("perTable", { [`${table}.decimal`]: mark }));
    return `settle it with ${point} or ${comma}`;
  }

  get decimalAdvice(): string {
    return `settle it with ${this.spell("decimal", ".")} or ${this.spell("decimal", ",")}`;
  }

  /**
   * The decimal marks that other columns show. Coordinates and distances come from programs, which write a point
   * whatever the user's language, while the amounts beside them may be typed by hand. So a point in a coordinate is no
   * evidence for the decimal mark of an amount.
   */
  #marksElsewhere(forAmount: boolean, separator: DecimalMark, delimiter: string | null): Set<DecimalMark> {
    const trustsEveryPoint = !forAmount || (separator === "," && delimiter !== ";");
    return new Set(
      this.numberColumns.flatMap((column) =>
        [...column.reader.marks].filter((mark) => mark === "," || column.isAmount || trustsEveryPoint),
      ),
    );
  }
}

function lengthOf(given: number | string | undefined): Length | undefined {
  if (given === undefined) return undefined;
  return typeof given === "string" ? (parseLength(given) as Length) : { amount: given };
}
