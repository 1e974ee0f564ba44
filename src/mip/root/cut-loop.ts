/** The cut loop at the root. Each round fixes columns, separates cuts, drops the slack ones and solves the LP again. */

import type { Task, Work } from "../../base/work.js";
import type { Bounds } from "../../lp/simplex/dual-bound.js";
import { BASIC } from "../../lp/simplex/engine.js";
import type { Cutoff } from "../tree/relaxation.js";
import { type Cut, type Formulation, type RootLp, withCuts } from "./formulation.js";

/** What a client brings to the cut loop. */
export interface CutModel<F extends Formulation> {
  /** Makes an answer of the LP solution if it can, and offers it. */
  round(root: RootLp<F>): Task;
  /** The bounds that every better answer keeps, or `null` if there is no such answer. */
  narrow(root: RootLp<F>): Task<Bounds | null>;
  /** Whether the formulation must first be restricted to the bounds before cuts are sought. */
  isRaw?(root: RootLp<F>, bounds: Bounds): boolean;
  /** Whether to stop cutting, given the bound of each round so far, this one included. */
  hasStalled(history: readonly number[]): boolean;
  /** The cuts to add. */
  separate(root: RootLp<F>): Task<Cut[]>;
  /** Looks for an answer within the bounds. The root's engine is of no further use, so this may change it. */
  dive(root: RootLp<F>, bounds: Bounds): Task;
  /** Restricts the formulation to the bounds, and solves its LP. */
  solve(formulation: F, bounds: Bounds): Task<RootLp<F>>;
}

/** The dive is repeated once cuts have closed this fraction of the gap since the last one. */
const DIVE_AGAIN = 0.3;

/**
 * Returns the last root, or `null` once it is proved that the formulation holds no better answer. `onBound` receives each
 * bound on the answers that beat the incumbent.
 */
export function* runCutLoop<F extends Formulation>(
  first: RootLp<F>,
  model: CutModel<F>,
  incumbent: Cutoff,
  work: Work,
  onBound: (bound: number) => void,
): Task<RootLp<F> | null> {
  const history: number[] = [];
  let divedAt = Infinity;
  for (let root = first; ; ) {
    onBound(root.bound);
    if (root.bound >= incumbent.cutoff) yield* model.round(root);
    const bounds = root.bound < incumbent.cutoff ? null : yield* model.narrow(root);
    if (!bounds) return null;
    const isRaw = model.isRaw?.(root, bounds) ?? false;
    if (!isRaw) history.push(root.bound);
    const cuts = isRaw || model.hasStalled(history) ? [] : yield* model.separate(root);
    work.counts.cuts += cuts.length;
    const isDiveDue = cuts.length === 0 || !(root.bound > divedAt - DIVE_AGAIN * (divedAt - incumbent.cutoff));
    if (!isRaw && isDiveDue) {
      divedAt = root.bound;
      yield* model.dive(root, bounds);
      if (root.bound < incumbent.cutoff) return null;
    }
    const { formulation, start, point } = root;
    const isTight = (row: number): boolean => start.basis[point.length + row] !== BASIC;
    root = yield* model.solve(withCuts(formulation, start, isTight, cuts), bounds);
    if (!isRaw && cuts.length === 0) return root.bound < incumbent.cutoff ? null : root;
  }
}
