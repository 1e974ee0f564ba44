/** The options of the readers, as callers give them. */

import type { Coverage, Names } from "../../model/instance.js";
import type { Content } from "../syntax/text.js";
import type { TableSummary } from "./table-summary.js";

export const FORMATS = [
  "json",
  "csv",
  "xlsx",
  "geojson",
  "bits",
  "lcov",
  "coveragepy",
  "pabulib",
  "marxan",
  "pmed",
  "bmcp",
  "mkp",
  "kp",
  "scp",
  "rail",
] as const;

/** The formats that an instance can be read from. */
export type Format = (typeof FORMATS)[number];

export const SHAPES = ["knapsack", "lists", "pairs", "points", "matrix"] as const;

/** What a lone table is: items with costs, sets with lists, set–item pairs, points on a map, or a wide matrix. */
export type Shape = (typeof SHAPES)[number];

/** A file beside the input. */
export interface SideFile {
  name: string;
  content: Content;
  /** The sheet of a workbook. A name such as `book.xlsx#camera` gives it too. */
  sheet?: string;
}

/** The tables of `assign` that have an amount for each item in each knapsack. */
export const PAIR_TABLES = ["charges", "costs", "distances"] as const;
export type PairTable = (typeof PAIR_TABLES)[number];

export const isPairTable = (name: string): name is PairTable => PAIR_TABLES.includes(name as PairTable);

/** Those that a folder or a workbook gives by their names. Distances are kept there for other goals too, so they must be asked for. */
export const NAMED_PAIR_TABLES: readonly PairTable[] = ["charges", "costs"];

/** The options that give a table beside the input. */
export const SIDE_TABLES = ["items", "sites", "knapsacks", "clusters", "constraints", ...PAIR_TABLES] as const;
export type SideTable = (typeof SIDE_TABLES)[number];

/** What the user has said of one file's structure. */
export interface Layout {
  /** Where this is for one table alone: its name. */
  readonly table?: string;
  readonly delimiter?: string;
  /** 0 to read every row as data. */
  readonly headerRow?: number;
}

/** What a side file is for, and its sheet if the user has named one. */
export interface Side extends Layout {
  readonly role: SideTable | "existing";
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
   * The columns to choose among, where `*` matches any text and `FIRST..LAST` is a range. One column whose cells list options gives a set for each
   * option. The other columns are ignored, apart from the rows' ids and weights.
   */
  choose?: readonly string[];
  /** A cell of ratings or counts covers its row when it is this much or more. */
  atLeast?: number;
  /** A rank covers its row when it is this or less. In a cell that lists options, the rank is the place in the list. */
  atMost?: number;
  /** In a grid of words, the words that cover. */
  yes?: readonly string[];
  /** The columns, or the options in a list, to set aside. `*` matches any text. */
  ignore?: readonly string[];
  /** Conditions such as `"region=North"` or `"status!=Spam"`. Each table that has the header keeps only those rows. */
  where?: readonly string[];
  /** Each distance holds in both directions, unless the table gives the other too, and a place is at 0 from itself. */
  symmetric?: boolean;
  /** Rows with one id are one item: their profits add up, and their polygons are one shape. */
  mergeRepeats?: boolean;
  /** The character between the cells of the input, if it is not to be detected. `"tab"` and `"space"` name those two. */
  delimiter?: string;
  /** The line of the input's header, if it is not to be detected. With 0 there is none, and the columns are called 1, 2 and so on. */
  headerRow?: number;
  /** What an item earns. Without a radius or `atLeast`, a matrix's numbers are then amounts. */
  coverage?: Coverage;
  /** The need of every item. The coverage is then `threshold`, unless it is given. */
  need?: number;
  /** Gradual covering: a site covers fully up to this distance, and less and less from there to its radius. */
  innerRadius?: number | string;
  /** The most load that a site can serve, for every site that has no `siteCapacity` of its own. */
  siteCapacity?: number;
  /** The fewest sets that must be chosen. */
  minSets?: number;
  /** Minimums for the whole instance. Each name is also read as in `resources`. */
  minimums?: Readonly<Record<string, number>>;
  /** For a header, the fewest sets that must be chosen with each value there, such as `{ role: 1 }`. `{ "role:nurse": 2 }` is for one value alone. */
  minPer?: Readonly<Record<string, number>>;
  /** The most sets that may be chosen in all. With it, an input needs no knapsacks. */
  maxSets?: number;
  /** The ids of sets that must be chosen, and of sets that must not be. They override the input's own rules. */
  required?: readonly string[];
  excluded?: readonly string[];
  /** Sites that are open already, as ids or as points. */
  existing?: SideFile;
  /** With `cheapest`, the input needs no knapsacks. With `nearest` it needs no radius, and the instance keeps its distances. Only `assign` reads charges. */
  goal?: "solve" | "cheapest" | "nearest" | "assign";
  /** For `assign`: what each item pays in each knapsack, as a matrix or as pairs. An item may go only where it has an amount. */
  charges?: SideFile;
  /** For `assign`: what each item takes of each knapsack's capacity, in the same forms. */
  costs?: SideFile;
  /** For `assign`: each item's distance from each knapsack, in the same forms. It needs a `rate`, and the instance gets the charges that follow. */
  distances?: SideFile;
  /** For `assign`: an item is charged this times its distance from its knapsack times its cost. */
  rate?: number;
  /** For `assign`: an item that is not required may stay out, at the loss of its profit. */
  optional?: boolean;
  /** For `assign`: the most knapsacks that may hold anything. */
  maxKnapsacks?: number;
  /** The capacities of the knapsacks, for an input that has none. For `assign`, there are unlimited knapsacks of each. */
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
  /** For a header, the most sets that may be chosen with the same value there, such as `{ plot: 1 }`. `{ "plot:A": 2 }` is for one value alone. */
  maxPer?: Readonly<Record<string, number>>;
  /** The header of the column that puts each item in a group. */
  group?: string;
  /** The least that a group must earn, as an amount or a share such as `"65%"`. The name `*` stands for every group that has no other target. */
  groupTargets?: Readonly<Record<string, number | string>>;
  /** A table of linear constraints, with a row for each term. */
  constraints?: SideFile;
  /** A table of the items' profits, groups or quantities, joined by id. */
  items?: SideFile;
  /** A table of the sets and their costs, joined by id; with points, the candidate sites. For tests, also one or more files of JUnit XML. */
  sites?: SideFile | readonly SideFile[];
  /** A table of the knapsacks, for an input that has none. */
  knapsacks?: SideFile;
  /** A table of the clusters, for an input that has none. */
  clusters?: SideFile;
  /** The sheet of a workbook. */
  sheet?: string;
  /** For ballots: count the voters who get some project (default), or every vote for a chosen one. */
  objective?: "voters" | "votes";
  /** Unpacks raw deflate data. Workbooks need it; in Node it is `zlib.inflateRawSync`. */
  inflate?: (packed: Uint8Array, limits: { maxOutputLength: number }) => Uint8Array;
  /** Settles numbers such as `1,234` where the file does not. */
  decimal?: "." | ",";
  /**
   * Settings for one table alone, as in `{ "sites.lat": "Breite", "sites.decimal": "comma" }`. After the
   * table's name stands a column's role, `delimiter`, `headerRow` or `decimal`. They come before the options for all tables.
   */
  perTable?: Readonly<Record<string, string>>;
  /** Your own words. They come before the input's, and before those that the headers suggest. */
  names?: Names;
  /** Whether entries keep all the cells of their rows as `properties`, for `writeGeoJson`. By default only those of GeoJSON do. */
  keepProperties?: boolean;
  /** Writes an option wherever a message names one, so that a form can name its own field. A value in capitals, such as `N`, is for the user to fill in. */
  spell?: Spelling;
  /** Hears how each table was read, once the reading has ended or been refused. */
  onTable?: (table: TableSummary) => void;
  /** Receives one line that says what was read, for any input but JSON. */
  onRead?: (account: string) => void;
  /** Hears, for each column of a table that is read, its header and its key, such as `profit`. The columns of a matrix have the key `choose`. */
  onColumn?: (header: string, key: string) => void;
  /** Receives each note: on input that is not read and could have been the question, and on defaults that a user might not expect. */
  onNote?: (note: string) => void;
  /** Hears what the reader is doing, and for a long step also which fraction of it is done. */
  onProgress?: (step: string, fraction?: number) => void;
}

/** Writes an option in a message, with a value for it or without. */
export type Spelling = <Name extends keyof ReadOptions>(option: Name, value?: ReadOptions[Name] | string) => string;

/** What only our own callers pass. */
export interface InnerOptions extends ReadOptions {
  /** The input is only inspected or converted, so it needs no knapsacks. */
  mayLackKnapsacks?: boolean;
}
