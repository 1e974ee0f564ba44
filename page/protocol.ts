/** What the page and its Worker say to each other. The Worker holds all that is large, and sends only what is shown. */

import type { Coverage, Measure, Progress, Status } from "coverpack";
import type { Inspection, ReadOptions } from "coverpack/io";

/** What a file is for. The files of a folder are all `input`. */
export type FileRole = "input" | "items" | "sites" | "existing" | "unused";

export interface DataFile {
  /** Its path below the folder, or its name. */
  readonly path: string;
  readonly content: Blob;
  readonly role: FileRole;
}

export interface Dataset {
  /** It changes whenever the files or their roles do. */
  readonly id: number;
  readonly files: readonly DataFile[];
  /** The name of the folder, if the input files are read together. */
  readonly folder: string | null;
}

export type Goal = "solve" | "cheapest" | "nearest";

/** The user's choices, with each field as it was typed. */
export interface Question {
  /** The place of a reading in the inspection, or `null` to take the clear one. */
  readonly reading: number | null;
  /** The options of that reading after the user has changed a column's role, or `null`. */
  readonly edited: ReadOptions | null;
  /** By header: the columns whose values form groups, and those that are limited resources. */
  readonly groups: Readonly<Record<string, { least: string; most: string }>>;
  readonly resources: Readonly<Record<string, { least: string; most: string }>>;
  readonly goal: Goal;
  readonly measure: Measure;
  readonly budget: string;
  readonly radius: string;
  readonly target: string;
  readonly atLeast: string;
  readonly innerRadius: string;
  readonly coverage: Coverage | "";
  readonly need: string;
  readonly maxSets: string;
  readonly minSets: string;
  readonly objective: "voters" | "votes";
  readonly timeLimit: string;
}

export interface Rule {
  readonly id: string;
  readonly kind: "required" | "excluded";
}

/** What the data gives under the present choices. */
export interface Preview {
  /** `null` unless the input is one table. */
  readonly inspection: Inspection | null;
  /** The place of the reading in use, with its options. It is `null` while the user has yet to pick one. */
  readonly reading: number | null;
  readonly options: ReadOptions;
  /** By header. */
  readonly roles: ReadonlyMap<string, string>;
  readonly account: string;
  readonly notes: readonly string[];
  readonly problem: string | null;
  readonly needsRadius: boolean;
  readonly needsBudget: boolean;
  readonly hasSets: boolean;
  readonly isBallot: boolean;
}

/** How well a point is covered. */
export const [UNCOVERED, PARTLY, COVERED] = [0, 1, 2];
/** The state of a site. */
export const [SPARE, CHOSEN, EXISTING] = [0, 1, 2];

/** Positions are x and y in turn, with y to the north. A point or site without a position has NaN. */
export interface MapView {
  readonly points: Float64Array;
  readonly pointState: Uint8Array;
  /** For `nearest`, by point: its site, or −1. */
  readonly servedBy: Int32Array | null;
  readonly sites: Float64Array;
  readonly siteState: Uint8Array;
  /** By site: its radius to the east and to the north, which differ on a map of the Earth. */
  readonly reach: Float32Array;
  /** Whether the unit is metres. */
  readonly onEarth: boolean;
}

export interface SetRow {
  readonly id: string;
  /** What it adds or, for `nearest`, what closing it would cost. It is `null` where some item would be left unserved. */
  readonly gain: number | null;
  readonly detail: string;
}

export interface Load {
  readonly name: string;
  readonly used: number;
  readonly limit: number;
}

export interface Answer {
  readonly title: string;
  readonly goal: Goal;
  readonly status: Status;
  /** The lines of the summary before its first empty one. */
  readonly summary: readonly string[];
  readonly notes: readonly string[];
  /** The value, the cost or the distance. */
  readonly objective: number;
  readonly tiles: readonly { name: string; text: string; detail: string }[];
  readonly history: readonly Progress[];
  readonly map: MapView | null;
  /** The ids of all sets, as JSON, since one text crosses to the page faster than many. */
  readonly setIds: string;
  readonly rows: readonly SetRow[];
  readonly loads: readonly Load[];
  readonly needs: readonly Load[];
  readonly command: string;
  readonly hasGeoJson: boolean;
  /** Whether the curve takes so long that it is drawn only on request. */
  readonly isLarge: boolean;
}

export interface CurvePoint {
  readonly budget: number;
  readonly value: number;
  readonly isCurrent: boolean;
}

export type Download = "csv" | "geojson" | "json" | "report";

export interface Job {
  readonly dataset: Dataset;
  readonly question: Question;
}

/** By the name of a call: its argument, what it reports on the way, and its result. */
export interface Calls {
  preview: { argument: Job; event: never; result: Preview };
  solve: {
    argument: Job & { rules: readonly Rule[]; fromLast: boolean };
    event: { progress: Progress } | { first: Answer };
    result: Answer;
  };
  curve: { argument: null; event: CurvePoint; result: null };
  download: { argument: Download; event: never; result: Blob };
  stop: { argument: null; event: never; result: null };
}

export interface Request {
  readonly id: number;
  readonly name: keyof Calls;
  readonly argument: unknown;
}

export type Reply = { readonly id: number } & ({ event: unknown } | { result: unknown } | { error: string });
