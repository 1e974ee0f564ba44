/**
 * What the threads of a run say to each other. All of it is plain data, so any message channel can carry it.
 *
 * Time is cut into epochs of counted work. Each order makes a helper work for one epoch and send one report. The leader
 * reads the report on an order a fixed number of epochs after sending it, and waits if it must. So what each thread knows
 * at each point of its work never depends on the clock, and a run repeats.
 */

import type { PartJob, PartOutcome } from "../../algorithms/engine/part-job.js";
import type { TreeDescription } from "../../algorithms/formulations/tree-description.js";
import type { LagrangianBound } from "../../lp/relaxation/lagrangian-bound.js";
import type { Checked } from "../../model/checked.js";
import type { Assignment, Problem } from "../../model/problem.js";
import type { PortableNode, PortablePseudocosts } from "./portable-tree.js";

/** A few milliseconds of work. */
export const EPOCH = 3e6;

/** A problem without the one part that is not plain data. */
export type PlainProblem = Omit<Problem, "exact">;

/** The first message to a helper. Its large arrays lie in shared memory, which no thread writes to. */
export interface Briefing {
  readonly kind: "briefing";
  /** Without ids and notes. */
  readonly checked: Checked;
  readonly problem: PlainProblem;
  readonly presolved: PlainProblem;

  readonly certificate: LagrangianBound;
  readonly best: Assignment;
  readonly seed: number;
  readonly horizon: number;
  readonly workDone: number;
}

export interface Order {
  readonly kind: "order";
  /** The leader's best answer, if it has changed. */
  readonly best: Assignment | null;
  readonly bound: number;
  readonly usedFraction: number;
  /** The number of the tree to help with, or 0. The first order that names it brings its description. */
  readonly tree: number;
  readonly description: (TreeDescription & { readonly pseudocosts: PortablePseudocosts }) | null;
  readonly weight: number;
  readonly nodes: readonly PortableNode[];
  /** How many open nodes the leader wants back. */
  readonly wanted: number;
  /** Parts of a decomposition to solve, in this order. */
  readonly parts: readonly PartJob[];
}

export interface Report {
  /** The helper's best answer, if it has changed. Any node that it has closed holds none better. */
  readonly best: Assignment | null;
  /** The method that found it. */
  readonly foundBy: string | undefined;
  readonly isClockDependent: boolean;
  /** What this epoch adds to the totals of the run. */
  readonly nodeCount: number;
  readonly pivotCount: number;
  readonly cutCount: number;
  readonly returned: readonly PortableNode[];
  /** Of the nodes that it still holds. The bound is −∞ if there is none. */
  readonly openCount: number;
  readonly openBound: number;
  /** Of the parts that it has finished in this epoch, in the order in which it got them. */
  readonly outcomes: readonly PartOutcome[];
}

/** The leader's end of a channel to one helper. */
export interface Channel {
  send(message: object): void;
  /** Ends the helper's thread. */
  close(): Promise<unknown>;
}

/** What the session and its driver need of the calling thread's side of a run on several. */
export interface Lead {
  /** For the result: a sentence for each helper that was lost. */
  readonly notes: readonly string[];
  /**
   * Makes the exchanges that are due. Returns false if it must first wait for a report. Without `mayWait` it passes over
   * the helpers that are late, and the run no longer repeats.
   */
  exchange(mayWait: boolean): boolean;
  /** Resolves when a report has come, or after some milliseconds, so that the limits are still applied. */
  news(maxMs: number): Promise<void>;
  /** Resolves once no helper's thread is left. */
  dismiss(): Promise<void>;
}

/** How a platform gives a run its threads. */
export interface Threads {
  /** The calling thread is one of them. */
  readonly count: number;
  /** Starts a thread that answers each order with a report. `onLoss` hears why, if it ends before it is closed. */
  start<Reply>(onReport: (report: Reply) => void, onLoss: (cause: string) => void): Channel;
}

export function plain({ exact: _, ...problem }: Problem): PlainProblem {
  return problem;
}

/** Smaller arrays are cheaper to copy for each thread. */
const MIN_SHARED_BYTES = 4096;

/** A copy of plain data with its large arrays in shared memory. An array that occurs twice is copied once. */
export function inSharedMemory<T>(value: T, copies = new Map<unknown, unknown>()): T {
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value)) return value.map((entry) => inSharedMemory(entry, copies)) as T;
  if (!ArrayBuffer.isView(value))
    return Object.fromEntries(Object.entries(value).map(([key, entry]) => [key, inSharedMemory(entry, copies)])) as T;
  const array = value as unknown as Int32Array;
  if (array.byteLength < MIN_SHARED_BYTES) return array.slice() as T;
  if (!copies.has(array)) {
    const Kind = array.constructor as new (buffer: SharedArrayBuffer) => Int32Array;
    const copy = new Kind(new SharedArrayBuffer(array.byteLength));
    copy.set(array);
    copies.set(array, copy);
  }
  return copies.get(array) as T;
}
