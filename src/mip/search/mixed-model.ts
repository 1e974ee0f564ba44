/** The general solver as a client of the tree. */

import type { Task } from "../../base/work.js";
import { type DerivedProgram, integerColumns } from "../mixed-program.js";
import { isFractional, NEGLIGIBLE_GAP, TIGHT_FEASIBILITY } from "../tolerances.js";
import type { BranchModel, LeafOutcome } from "../tree/branch-and-bound.js";
import type { Propagator } from "../tree/domain.js";
import type { LpEngine, Relaxation, RelaxationTraits } from "../tree/relaxation.js";
import type { StrongBranching } from "../tree/reliability-branching.js";
import { complete } from "./completion.js";
import type { MipRun } from "./run.js";
import { tolerantBound } from "./tolerant-bound.js";

export function traitsOf(
  { isInteger }: DerivedProgram,
  propagator: Propagator | undefined,
  { incumbent }: MipRun,
): RelaxationTraits {
  return { resolution: incumbent.step, boundFrom: tolerantBound, propagator, isInteger };
}

export function mixedModel(
  derived: DerivedProgram,
  engine: LpEngine,
  { propagator, strongBranching }: { propagator?: Propagator; strongBranching: StrongBranching | null },
  run: MipRun,
): BranchModel {
  const integers = integerColumns(derived);
  return {
    engine,
    priorityClasses: [integers],
    strongBranching,
    evaluateLeaf: (lp) => evaluateLeaf(derived, integers, lp, run),
    // V8 is much slower to build an object that starts with a spread and then grows.
    ...traitsOf(derived, propagator, run),
  };
}

/**
 * That an LP solution looks integral closes nothing: under a big-M coefficient, a column of 10⁻⁷ may carry the whole solution.
 * The node is closed once its proved bound is below the cutoff. Until then it is split, and with all its integer columns
 * fixed, the LP over the rest decides.
 */
function* evaluateLeaf(derived: DerivedProgram, integers: Int32Array, lp: Relaxation, run: MipRun): Task<LeafOutcome> {
  const { incumbent } = run;
  incumbent.offer(derived.lift(lp.values), TIGHT_FEASIBILITY);
  let { bound } = lp;
  if (bound >= incumbent.cutoff) bound = Math.min(bound, yield* lp.solveUnperturbed());
  if (bound < incumbent.cutoff) return "closed";
  lp.readValues();
  const column = leastIntegral(integers, lp);
  if (column >= 0 && isFractional(lp.values[column])) return column;
  const point = lp.values.map((value, j) => (lp.domain.lower[j] === lp.domain.upper[j] ? lp.domain.lower[j] : value));
  const completed = yield* complete(derived.lift(point), run);
  if (column < 0) bound = Math.min(bound, completed);
  if (bound < incumbent.cutoff) return "closed";
  const isNegligible = incumbent.gapTo(bound) < NEGLIGIBLE_GAP && incumbent.step === 0;
  return column < 0 || isNegligible ? { bound } : column;
}

/** The free integer column that is farthest from a whole number, or −1 if none is free. */
function leastIntegral(integers: Int32Array, { values, domain }: Relaxation): number {
  let best = -1;
  let farthest = 0;
  for (const column of integers) {
    const distance = Math.abs(values[column] - Math.round(values[column]));
    if (domain.lower[column] === domain.upper[column] || (best >= 0 && !(distance > farthest))) continue;
    best = column;
    farthest = distance;
  }
  return best;
}
