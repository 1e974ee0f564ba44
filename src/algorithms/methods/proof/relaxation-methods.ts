import { Relaxation } from "../../../lp/relaxation/relaxation.js";
import type { Shares } from "../../../model/shares.js";
import type { Method } from "../../engine/method.js";
import type { Run } from "../../engine/run.js";

/**
 * The method that goes on with the run's relaxation. The simplex solves it exactly, for `lpValue` and the sharpest certificate.
 * Where it is too large for that, PDHG sharpens its bound.
 */
export function continuedRelaxation(relaxation: Relaxation): Method {
  return {
    name: relaxation.suitsSimplex ? "simplex" : "PDHG",
    phase: "relaxation",
    needs: [],
    appliesTo: () => relaxation.optimum === null,
    *start(_, run) {
      yield* relaxation.suitsSimplex ? relaxation.solveExactly() : relaxation.approximate(0);
      noteOptimum(run, relaxation);
    },
  };
}

/** `Kind` is the relaxation for the objective of the run's problem. */
export function startRelaxation(run: Run, Kind = Relaxation): Relaxation {
  run.monitor.begin("relaxation", "greedy LP");
  return new Kind(run.problem, run.work, (bound) => run.incumbent.offerMultipliers(bound));
}

/** Records the relaxation's optimum as `lpValue`, unless it breaks a lazy row. */
export function noteOptimum({ problem, incumbent, findings }: Run, relaxation: Relaxation): void {
  if (relaxation.optimum === null) return;
  const totalsOf = (): Float64Array => (relaxation.point() as Shares).totals(problem.setCount);
  if (incumbent.lazyRows.admits(totalsOf)) findings.lpValue = relaxation.optimum;
}
