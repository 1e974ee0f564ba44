/** The options of a reader, and what all the files of one input share while they are read. */

import { refuse, show } from "../base/errors.js";
import { isAmount, isRow } from "../base/values.js";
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
  /** The most sets that may be chosen in all. With it, an input needs no knapsacks. */
  maxSets?: number;
  /** Sites that are open already, as ids or as points. */
  existing?: SideFile;
  /** With `cheapest`, the input needs no knapsacks. */
  goal?: "solve" | "cheapest";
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
  /**
   * Receives each note: on input that was probably meant to matter and did not, and on defaults that a user might not
   * expect.
   */
  onNote?: (note: string) => void;
  /** Hears what the reader is doing, and for a long step also which fraction of it is done. */
  onProgress?: (step: string, fraction?: number) => void;
}

export class Reading {
  readonly name: string;
  readonly radius: Length | undefined;
  /** Key to header, as the user mapped them. */
  readonly columns: ReadonlyMap<string, string>;
  readonly resources: readonly string[];
  /** The number columns that have been opened, as evidence for the decimal mark. */
  readonly numberColumns: { readonly reader: NumberReader; readonly isAmount: boolean }[] = [];
  /** The limit on each group that `maxPer` makes. */
  readonly groupLimits = new Map<string, number>();
  /** The flags that took effect, such as "--column cost". One that did not is refused in the end. */
  readonly applied = new Set<string>();

  /** The tables of the options `items` and `sites`, until they have been used. */
  readonly sideSheets: { items?: Sheet; sites?: Sheet } = {};

  /** The file of the option `existing`, and how to open it as a table. */
  existing?: { readonly file: InputFile; open(): Sheet };

  constructor(readonly options: ReadOptions) {
    checkOptions(options);
    this.name = options.name ?? "input";
    this.radius = radiusOf(options.radius);
    this.columns = new Map(Object.entries(options.columns ?? {}).map(([key, header]) => [keyOf(key), String(header)]));
    this.resources = [...new Set([...(options.resources ?? []), ...Object.keys(options.limits ?? {})])];
  }

  /** The headers that the user has named, in plain form. */
  get namedHeaders(): string[] {
    const named = [...this.columns.values(), ...this.resources, ...this.groupHeaders, ...(this.options.choose ?? [])];
    return named.filter(Boolean).map((header) => plainHeader(header, true));
  }

  /** The columns whose values form groups of sets. */
  get groupHeaders(): string[] {
    return Object.keys(this.options.maxPer ?? {});
  }

  /** Whether the body of a matrix holds numbers, and not flags. */
  get readsNumbers(): boolean {
    return this.radius !== undefined || this.options.atLeast !== undefined;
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
  if (/^(uses|limits)\../.test(given)) return given;
  const key = ALL_KEYS.find((known) => known.toLowerCase() === plainHeader(given));
  return key ?? refuse("--column", `${show(given)} is not a column; choose from ${ALL_KEYS.join(", ")}`);
}

function radiusOf(radius: unknown): Length | undefined {
  if (radius === undefined) return undefined;
  const length = typeof radius === "string" ? parseLength(radius) : isAmount(radius) ? { amount: radius } : null;
  return (
    length ?? refuse("--radius", `expected a number, 0 or more, such as 1500, 5km, 3mi or 20min, found ${show(radius)}`)
  );
}

function checkOptions(options: ReadOptions): void {
  const { shape, budgets = [], decimal = ".", resources = [], limits = {}, maxPer = {} } = options;
  if (shape !== undefined && !SHAPES.includes(shape))
    refuse("shape", `expected one of ${SHAPES.join(", ")}, found ${show(shape)}`);
  if (![undefined, "solve", "cheapest"].includes(options.goal))
    refuse("goal", `expected solve or cheapest, found ${show(options.goal)}`);
  if (![undefined, "voters", "votes"].includes(options.objective))
    refuse("objective", `expected voters or votes, found ${show(options.objective)}`);
  for (const key of ["items", "sites", "existing"] as const) {
    const files = key === "sites" ? [options.sites].flat() : [options[key]];
    if (options[key] !== undefined && (files.length === 0 || files.some((file) => typeof file?.name !== "string")))
      refuse(key, "expected { name, content }");
  }
  const { choose = ["*"], atLeast = 0, maxSets = 0 } = options;
  if (!Array.isArray(choose) || choose.length === 0 || choose.some((header) => typeof header !== "string"))
    refuse("choose", "expected a list of headers");
  if (!Number.isFinite(atLeast)) refuse("--at-least", `expected a number, found ${show(atLeast)}`);
  if (options.atLeast !== undefined && options.radius !== undefined)
    refuse("--at-least", "is for ratings, and --radius is for distances: give one of them");
  if (!isAmount(maxSets) || !Number.isInteger(maxSets))
    refuse("--max-sets", `expected a whole number, 0 or more, found ${show(maxSets)}`);
  if (!Array.isArray(budgets) || !budgets.every(isAmount)) refuse("budgets", "expected finite numbers, 0 or more");
  if (decimal !== "." && decimal !== ",") refuse("decimal", `expected "." or ",", found ${show(decimal)}`);
  if (!Array.isArray(resources) || resources.some((name) => typeof name !== "string"))
    refuse("resources", "expected a list of names");
  if (!isRow(limits) || !Object.values(limits).every(isAmount))
    refuse("limits", "expected a number, 0 or more, for each name");
  if (!isRow(maxPer) || !Object.values(maxPer).every((max) => isAmount(max) && Number.isInteger(max)))
    refuse("--max-per", "expected a whole number, 0 or more, for each header");
}
