import type { Relaxation } from "../../lp/relaxation/relaxation.js";
import { BINARY_OBJECTIVES } from "../../model/objective/objective.js";
import { type Method, WEIGHT } from "../method.js";

/** The method that solves the relaxation exactly on the side, for `lpValue` and the sharpest certificate. */
export function exactRelaxation(relaxation: Relaxation): Method {
  return {
    name: "simplex",
    phase: "relaxation",
    objectives: BINARY_OBJECTIVES,
    appliesTo: () => relaxation.optimum === null && relaxation.suitsSimplex,
    weight: () => 2 * WEIGHT.token,
    *start(_, { findings }) {
      yield* relaxation.solveExactly();
      findings.lpValue = relaxation.optimum;
    },
  };
}
