import type { Relaxation } from "../../../lp/relaxation/relaxation.js";
import { ALL_OBJECTIVES } from "../../../model/objective.js";
import { type Method, WEIGHT } from "../../engine/method.js";

/** The method that solves the relaxation exactly on the side, for `lpValue` and the sharpest certificate. */
export function exactRelaxation(relaxation: Relaxation): Method {
  return {
    name: "simplex",
    phase: "relaxation",
    objectives: ALL_OBJECTIVES,
    appliesTo: () => relaxation.optimum === null && relaxation.suitsSimplex,
    weight: () => 2 * WEIGHT.token,
    *start(_, { findings }) {
      yield* relaxation.solveExactly();
      findings.lpValue = relaxation.optimum;
    },
  };
}

/** PDHG goes on while its own gap is more than this fraction of the incumbent's. */
const MAX_SHARE_OF_GAP = 1 / 12;

/** The method that sharpens the bound as the incumbent improves, where the relaxation is too large for the simplex. */
export function sharperRelaxation(relaxation: Relaxation): Method {
  return {
    name: "PDHG",
    phase: "relaxation",
    objectives: ALL_OBJECTIVES,
    appliesTo: () => relaxation.optimum === null && !relaxation.suitsSimplex,
    weight: (_, { incumbent }) => (relaxation.gap > MAX_SHARE_OF_GAP * incumbent.gap ? WEIGHT.main : 0),
    *start() {
      yield* relaxation.approximate(0);
    },
  };
}
