/** The public types of `coverpack/mip`. */

import type { LinearProgram } from "../../lp/simplex/program.js";

/** A linear program in either form, some of whose columns must be integers. */
export type IntegerProgram = LinearProgram & {
  /** A list of columns, or `true` for all. By default there are none. */
  integers?: ArrayLike<number> | boolean;
};

/** How to solve. With no limit, the search runs to its end. */
export interface MipOptions {
  /** Seconds from the call. */
  timeLimit?: number;
  /** A limit in counted work, which gives the same answer on every machine. A second is roughly 200 million. */
  workLimit?: number;
  /** Stop once the proved gap is this small. Default 0. */
  gap?: number;
  /** Default 1. */
  seed?: number;
  /** A value for each column. If they break a row, the continuous ones are solved anew. If that fails too, a note says so. */
  start?: ArrayLike<number>;
  /** Called with each better answer, and ten times a second in between. */
  onProgress?: (progress: MipProgress) => void;
  /** Once it is aborted, the solve ends with the best answer so far. An `AbortSignal` fits. */
  signal?: { readonly aborted: boolean };
}

/** `feasible` is an answer without a proof, and `unknown` is neither. The other three are proved. */
export type MipStatus = "optimal" | "feasible" | "infeasible" | "unbounded" | "unknown";

/** Why the solve ended. `precision`: the search is over, but some LP could not be confirmed, so a gap remains. */
export type MipStopReason = "proof" | "gap" | "time" | "work" | "abort" | "precision";

/** Where a solve stands. */
export interface MipProgress {
  seconds: number;
  /** `null` without an answer. */
  objective: number | null;
  /** No answer is better than this. It is infinite while nothing is known, and for an infeasible or unbounded program. */
  bound: number;
  /** The distance from the objective to the bound, as a fraction of the objective. It is `Infinity` without an answer. */
  gap: number;
  nodes: number;
}

/** What a solve has done. The counts include those of its sub-MIPs. */
export interface MipStats {
  seconds: number;
  /** Counted work, in the unit of `workLimit`. */
  work: number;
  nodes: number;
  pivots: number;
  cuts: number;
  restarts: number;
}

/** The outcome of a solve. */
export interface MipResult extends Pick<MipProgress, "objective" | "bound" | "gap"> {
  status: MipStatus;
  stoppedBy: MipStopReason;
  /** By column, or `null` without an answer. */
  values: Float64Array | null;
  /** What the caller should know, such as that the start was of no use. */
  notes: string[];
  stats: MipStats;
}

/** Values by name: an object, a `Map` or a list of pairs. */
export type ByName<T> = Readonly<Record<string, T | undefined>> | Iterable<readonly [string | number, T]>;

/** Some of a model's variables: `true` for all, a list of names, or an object with a flag for each name. */
export type VariableMarks =
  boolean | Iterable<string | number> | Readonly<Record<string, boolean | number | undefined>>;

/** A model in the form of javascript-lp-solver or of YALPS. A variable is at least 0 unless it is `unrestricted`. */
export interface NamedModel {
  /** The attribute to optimize. With this key, the default direction is to minimise. */
  optimize?: string | Readonly<Record<string, string>>;
  /** `"max"` or `"min"`. */
  opType?: string;
  /** The attribute to optimize. With this key, the default direction is to maximise. */
  objective?: string | number;
  /** `"maximize"` or `"minimize"`. */
  direction?: string;
  /** By attribute: the limits on its total. */
  constraints?: ByName<{ readonly min?: number; readonly max?: number; readonly equal?: number }>;
  /** By variable: how much of each attribute one unit of it has. */
  variables: ByName<ByName<number>>;
  ints?: VariableMarks;
  integers?: VariableMarks;
  binaries?: VariableMarks;
  unrestricted?: VariableMarks;
  /** A label, which is not read. */
  name?: string;
}

/** The options of `solveMip`, with a start that may go by name. */
export interface NamedModelOptions extends Omit<MipOptions, "start"> {
  /** Values by name, such as an earlier result's `variables`. A variable that is left out is 0. */
  start?: ByName<number> | ArrayLike<number>;
}

/** The outcome of a named model. Its `values` are in the order of the model's variables. */
export interface ModelResult extends MipResult {
  /** The nonzero values by name. It is empty without an answer. */
  variables: Record<string, number>;
}
