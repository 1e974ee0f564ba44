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
