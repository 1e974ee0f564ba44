import { type Method, WEIGHT } from "../method.js";

/** Solves the relaxation exactly on the side, for `lpValue` and the sharpest certificate. */
export const exactRelaxation: Method = {
  phase: "relaxation",
  appliesTo: (_, { relaxation }) => relaxation?.optimum === null && relaxation.suitsSimplex,
  weight: () => 2 * WEIGHT.token,
  *start(_, run) {
    if (!run.relaxation) return;
    yield* run.relaxation.solveExactly();
    run.lpValue = run.relaxation.optimum;
  },
};
