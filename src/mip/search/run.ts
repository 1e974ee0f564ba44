import type { Random } from "../../base/random.js";
import type { Work } from "../../base/work.js";
import type { Incumbent } from "./incumbent.js";

/** The points at which the search changes course. Tests move them, so that tiny programs take the paths of large ones. */
export interface Settings {
  /** A program whose tableau has at most this many entries first goes to a plain tree, which usually ends before presolve would. */
  readonly maxPlainSize: number;
  /** The search starts again from presolve once this fraction of its integer columns is fixed. */
  readonly restartFraction: number;
  /** A tree may take this many times the work of its root before more cuts are tried. */
  readonly treeAllowance: number;
}

export const SETTINGS: Settings = { maxPlainSize: 5000, restartFraction: 0.2, treeAllowance: 3 };

/** Everything that belongs to one general solve. */
export interface MipRun {
  readonly incumbent: Incumbent;
  readonly work: Work;
  readonly random: Random;
  readonly settings: Settings;
  /** By name: how many cuts of each family were taken, and how many better answers each heuristic found. */
  readonly tally: Record<string, number>;
}

export function addToTally({ tally }: MipRun, name: string): void {
  tally[name] = (tally[name] ?? 0) + 1;
}
