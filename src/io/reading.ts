/** The options of a reader, and what all the files of one input share while they are read. */

import { refuse, show } from "../base/errors.js";
import { amountFault, isAmount, isRow } from "../base/values.js";
import { COVERAGES } from "../check/degrees.js";
import type { Coverage } from "../model/instance.js";
import type { InputFile } from "./input-file.js";
import type { Content } from "./syntax/text.js";
import { ALL_KEYS, plainHeader } from "./tables/headers.js";
import type { DecimalMark, NumberReader } from "./tables/numbers.js";
import type { Sheet } from "./tables/sheet.js";
import { type Length, parseLength } from "./tables/units.js";

/** The formats that an instance can be read from. */
export type Format =
  | "json"
  | "csv"
  | "xlsx"
  | "geojson"
  | "bits"
  | "lcov"
  | "coveragepy"
  | "pabulib"
  | "marxan"
  | "pmed"
  | "bmcp"
  | "mkp"
  | "kp"
  | "scp"
  | "rail";

/** What a lone table is: items with costs, sets with lists, set–item pairs, points on a map, or a wide matrix. */
export type Shape = "knapsack" | "lists" | "pairs" | "points" | "matrix";

export const SHAPES: readonly Shape[] = ["knapsack", "lists", "pairs", "points", "matrix"];

/** A file beside the input. */
export interface SideFile {
  name: string;
  content: Content;
  /** The sheet of a workbook. A name such as `book.xlsx#camera` gives it too. */
  sheet?: string;
}

/** What a side file is for, and its sheet if the user has named one. */
export interface Side {
  readonly role: "items" | "sites" | "existing";
  readonly sheet: string | undefined;
}

/** How to read an instance. */
export interface ReadOptions {
  /** The name of the file or folder, for messages and as a hint to the format. */
  name?: string;
  /** Overrides the guess. */
  format?: Format;
  /** Settles what a lone table is. */
  shape?: Shape;
  /** Swaps the sets and the items of a matrix or a table of pairs. */
  transpose?: boolean;
  /**
   * The columns to choose among, where `*` matches any text. One column whose cells list options gives a set for each
   * option. The other columns are ignored, apart from the rows' ids and weights.
   */
  choose?: readonly string[];
  /** A cell of ratings or counts covers its row when it is this much or more. */
  atLeast?: number;
  /** What an item earns. Without a radius or `atLeast`, a matrix's numbers are then amounts. */
  coverage?: Coverage;
  /** The need of every item. The coverage is then `threshold`, unless it is given. */
  need?: number;
  /** Gradual covering: a site covers fully up to this distance, and less and less from there to its radius. */
  innerRadius?: number | string;
  /** The fewest sets that must be chosen. */
  minSets?: number;
  /** Minimums for the whole instance. Each name is also read as in `resources`. */
  minimums?: Readonly<Record<string, number>>;
  /** For a header, the fewest sets that must be chosen with each value there, such as `{ role: 1 }`. */
  minPer?: Readonly<Record<string, number>>;
  /** The most sets that may be chosen in all. With it, an input needs no knapsacks. */
  maxSets?: number;
  /** The ids of sets that must be chosen, and of sets that must not be. They override the input's own rules. */
  required?: readonly string[];
  excluded?: readonly string[];
  /** Sites that are open already, as ids or as points. */
  existing?: SideFile;
  /** With `cheapest`, the input needs no knapsacks. With `nearest` it needs no radius, and the instance keeps its distances. */
  goal?: "solve" | "cheapest" | "nearest";
  /** The capacities of the knapsacks, for an input that has none. */
  budgets?: readonly number[];
  /**
   * How far a site reaches, such as `"5km"`. A bare number is in metres for `lat` and `lon`, and otherwise in the
   * input's own unit.
   */
  radius?: number | string;
  /** The header of any column that does not go by a usual one, such as `{ profit: "POP2000" }`. `""` turns one off. */
  columns?: Readonly<Record<string, string>>;
  /** Plain headers to read as resources: as a use in a table of sets, and as a limit in the others. */
  resources?: readonly string[];
  /** Limits for the whole instance. Each name is also read as in `resources`. */
  limits?: Readonly<Record<string, number>>;
  /** For a header, the most sets that may be chosen with the same value there, such as `{ plot: 1 }`. */
  maxPer?: Readonly<Record<string, number>>;
  /** A table of the items' profits, joined by id. */
  items?: SideFile;
  /** A table of the sets and their costs, joined by id; with points, the candidate sites. For tests, also one or more files of JUnit XML. */
  sites?: SideFile | readonly SideFile[];
  /** The sheet of a workbook. */
  sheet?: string;
  /** For ballots: count the voters who get some project (default), or every vote for a chosen one. */
  objective?: "voters" | "votes";
  /** Unpacks raw deflate data. Workbooks need it; in Node it is `zlib.inflateRawSync`. */
  inflate?: (packed: Uint8Array, limits: { maxOutputLength: number }) => Uint8Array;
  /** Settles numbers such as `1,234` where the file does not. */
  decimal?: "." | ",";
  /** Receives one line that says what was read, for any input but JSON. */
  onRead?: (account: string) => void;
  /** Hears, for each column of a table that is read, its header and its key, such as `profit`. The columns of a matrix have the key `choose`. */
  onColumn?: (header: string, key: string) => void;
  /** Receives each note: on input that was probably meant to matter and did not, and on defaults that a user might not
   * expect.
   */
  onNote?: (note: string) => void;
  /** Hears what the reader is doing, and for a long step also which fraction of it is done. */
  onProgress?: (step: string, fraction?: number) => void;
}

export class Reading {
  readonly name: string;
  readonly radius: Length | undefined;
  readonly innerRadius: Length | undefined;
  /** As the options give it, or else the table of settings. */
  coverage: Coverage | undefined;
  /** Key to header, as the user mapped them. */
  readonly columns: ReadonlyMap<string, string>;
  readonly resources: readonly string[];
  /** The number columns that have been opened, as evidence for the decimal mark. */
  readonly numberColumns: { readonly reader: NumberReader; readonly isAmount: boolean }[] = [];
  /** The limit on each group that `maxPer` makes. */
  readonly groupLimits = new Map<string, number>();
  /** The minimum of each group that `minPer` makes. */
  readonly groupMinimums = new Map<string, number>();
  /** The flags that took effect, such as "--column cost". One that did not is refused in the end. */
  readonly applied = new Set<string>();

  /** The tables of the options `items` and `sites`, until they have been used. */
  readonly sideSheets: { items?: Sheet; sites?: Sheet } = {};

  /** The file of the option `existing`, and how to open it as a table. */
  existing?: { readonly file: InputFile; open(): Sheet };

  constructor(readonly options: ReadOptions) {
    checkOptions(options);
    this.name = options.name ?? "input";
    this.radius = radiusOf(options.radius, "--radius");
    this.innerRadius = radiusOf(options.innerRadius, "--inner-radius");
    this.coverage =
      options.coverage ?? (this.innerRadius ? "best" : options.need === undefined ? undefined : "threshold");
    this.columns = new Map(Object.entries(options.columns ?? {}).map(([key, header]) => [keyOf(key), String(header)]));
    this.resources = [
      ...new Set([...(options.resources ?? []), ...Object.keys({ ...options.limits, ...options.minimums })]),
    ];
  }

  /** The headers that the user has named, in plain form. */
  get namedHeaders(): string[] {
    const named = [...this.columns.values(), ...this.resources, ...this.groupHeaders, ...(this.options.choose ?? [])];
    return named.filter(Boolean).map((header) => plainHeader(header, true));
  }

  /** The columns whose values form groups of sets. */
  get groupHeaders(): string[] {
    return Object.keys({ ...this.options.maxPer, ...this.options.minPer });
  }

  /** Whether the body of a matrix holds numbers, and not flags. */
  get readsNumbers(): boolean {
    return this.readsDistances || this.options.atLeast !== undefined || this.readsAmounts;
  }

  /** Whether what a set covers follows from distances. */
  get readsDistances(): boolean {
    return this.radius !== undefined || this.isNearest;
  }

  get isNearest(): boolean {
    return this.options.goal === "nearest";
  }

  /** Whether the numbers of a matrix are amounts. */
  get readsAmounts(): boolean {
    const { coverage = "any", atLeast } = this.options;
    return coverage !== "any" && !this.readsDistances && atLeast === undefined;
  }

  /** Whether a column with this key has a meaning under the coverage. */
  reads(key: string): boolean {
    if (this.columns.get(key) === "") return false;
    if (key === "need") return this.coverage === "proportional" || this.coverage === "threshold";
    return key !== "amount" || (this.coverage ?? "any") !== "any";
  }

  readonly report = (step: string, fraction?: number): void => this.options.onProgress?.(step, fraction);

  readonly note = (sentence: string): void => this.options.onNote?.(sentence);

  /**
   * The decimal marks that other columns show. Coordinates and distances come from programs, which write a point
   * whatever the user's language, while the amounts beside them may be typed by hand. So a point in a coordinate is no
   * evidence for the decimal mark of an amount.
   */
  marksElsewhere(forAmount: boolean, separator: DecimalMark, delimiter: string | null): Set<DecimalMark> {
    const trustsEveryPoint = !forAmount || (separator === "," && delimiter !== ";");
    return new Set(
      this.numberColumns.flatMap((column) =>
        [...column.reader.marks].filter((mark) => mark === "," || column.isAmount || trustsEveryPoint),
      ),
    );
  }
}

function keyOf(given: string): string {
  if (/^(uses|limits|minimums)\../.test(given)) return given;
  const key = ALL_KEYS.find((known) => known.toLowerCase() === plainHeader(given));
  return key ?? refuse("--column", `${show(given)} is not a column; choose from ${ALL_KEYS.join(", ")}`);
}

function radiusOf(radius: unknown, flag: string): Length | undefined {
  if (radius === undefined) return undefined;
  const length = typeof radius === "string" ? parseLength(radius) : isAmount(radius) ? { amount: radius } : null;
  return length ?? refuse(flag, `expected a number, 0 or more, such as 1500, 5km, 3mi or 20min, found ${show(radius)}`);
}

function checkOptions(options: ReadOptions): void {
  const { shape, budgets = [], decimal = ".", resources = [] } = options;
  checkDegreeOptions(options);
  if (shape !== undefined && !SHAPES.includes(shape))
    refuse("shape", `expected one of ${SHAPES.join(", ")}, found ${show(shape)}`);
  if (![undefined, "solve", "cheapest", "nearest"].includes(options.goal))
    refuse("goal", `expected solve, cheapest or nearest, found ${show(options.goal)}`);
  if (![undefined, "voters", "votes"].includes(options.objective))
    refuse("objective", `expected voters or votes, found ${show(options.objective)}`);
  for (const key of ["items", "sites", "existing"] as const) {
    const files = key === "sites" ? [options.sites].flat() : [options[key]];
    if (options[key] !== undefined && (files.length === 0 || files.some((file) => typeof file?.name !== "string")))
      refuse(key, "expected { name, content }");
  }
  const { choose = ["*"], atLeast = 0 } = options;
  if (!Array.isArray(choose) || choose.length === 0 || choose.some((header) => typeof header !== "string"))
    refuse("choose", "expected a list of headers");
  for (const key of ["required", "excluded"] as const)
    if (options[key] !== undefined && !Array.isArray(options[key])) refuse(key, "expected a list of ids");
  if (!Number.isFinite(atLeast)) refuse("--at-least", `expected a number, found ${show(atLeast)}`);
  if (options.atLeast !== undefined && options.radius !== undefined)
    refuse("--at-least", "is for ratings, and --radius is for distances: give one of them");
  const isCount = (value: unknown): boolean => isAmount(value) && Number.isInteger(value);
  for (const [flag, count = 0] of [
    ["--max-sets", options.maxSets],
    ["--min-sets", options.minSets],
  ] as const)
    if (!isCount(count)) refuse(flag, `expected a whole number, 0 or more, found ${show(count)}`);
  if (!Array.isArray(budgets) || !budgets.every(isAmount)) refuse("budgets", "expected finite numbers, 0 or more");
  if (decimal !== "." && decimal !== ",") refuse("decimal", `expected "." or ",", found ${show(decimal)}`);
  if (!Array.isArray(resources) || resources.some((name) => typeof name !== "string"))
    refuse("resources", "expected a list of names");
  for (const [key, amounts = {}] of [
    ["limits", options.limits],
    ["minimums", options.minimums],
  ] as const) {
    if (!isRow(amounts) || !Object.values(amounts).every(isAmount))
      refuse(key, "expected a number, 0 or more, for each name");
  }
  for (const [flag, counts = {}] of [
    ["--max-per", options.maxPer],
    ["--min-per", options.minPer],
  ] as const) {
    if (!isRow(counts) || !Object.values(counts).every(isCount))
      refuse(flag, "expected a whole number, 0 or more, for each header");
  }
}

function checkDegreeOptions({ coverage, need, innerRadius, atLeast, goal }: ReadOptions): void {
  const flags = { "--coverage": coverage, "--need": need, "--inner-radius": innerRadius, "--at-least": atLeast };
  for (const [flag, value] of Object.entries(flags))
    if (goal === "nearest" && value !== undefined)
      refuse(flag, "does not apply to nearest, where every item is served by one set");
  if (coverage !== undefined && !COVERAGES.includes(coverage))
    refuse("--coverage", `expected one of ${COVERAGES.join(", ")}, found ${show(coverage)}`);
  if (need !== undefined && !isAmount(need)) refuse("--need", amountFault(need));
  if (need !== undefined && (coverage === "any" || coverage === "best"))
    refuse("--need", `applies to the coverages proportional and threshold, not to ${coverage}`);
  if (innerRadius !== undefined && (coverage ?? (need === undefined ? "best" : "threshold")) === "any")
    refuse("--inner-radius", "gives degrees of coverage, which the coverage any does not have");
  if (innerRadius !== undefined && need !== undefined && coverage === undefined)
    refuse(
      "--inner-radius",
      "means the coverage best, which has no needs; to add its amounts up, pass --coverage proportional or threshold",
    );
}
