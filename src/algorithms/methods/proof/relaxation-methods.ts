import { Relaxation } from "../../../lp/relaxation/relaxation.js";
import type { Shares } from "../../../model/shares.js";
import type { Method } from "../../engine/method.js";
import type { Run } from "../../engine/run.js";

/** The method that solves the relaxation exactly on the side, for `lpValue` and the sharpest certificate. */
export function exactRelaxation(relaxation: Relaxation): Method {
  return {
    name: "simplex",
    phase: "relaxation",
    needs: [],
    appliesTo: () => relaxation.optimum === null && relaxation.suitsSimplex,
    *start(_, run) {
      yield* relaxation.solveExactly();
      noteOptimum(run, relaxation);
    },
  };
}

/** The method that sharpens the bound as the incumbent improves, where the relaxation is too large for the simplex. */
export function sharperRelaxation(relaxation: Relaxation): Method {
  return {
    name: "PDHG",
    phase: "relaxation",
    needs: [],
    appliesTo: () => relaxation.optimum === null && !relaxation.suitsSimplex,
    *start() {
      yield* relaxation.approximate(0);
    },
  };
}

export function startRelaxation(run: Run): Relaxation {
  run.monitor.begin("relaxation", "greedy LP");
  return new Relaxation(run.problem, run.work, (bound) => run.incumbent.offerMultipliers(bound));
}

/** Records the relaxation's optimum as `lpValue`, unless it breaks a lazy row. */
export function noteOptimum({ problem, incumbent, findings }: Run, relaxation: Relaxation): void {
  if (relaxation.optimum === null) return;
  const totalsOf = (): Float64Array => (relaxation.point() as Shares).totals(problem.setCount);
  if (incumbent.lazyRows.admits(totalsOf)) findings.lpValue = relaxation.optimum;
}
