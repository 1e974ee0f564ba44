import { type Method, SHARE } from "../method.js";

/** Solves the relaxation exactly on the side, for `lpValue` and the sharpest certificate. */
export const exactRelaxation: Method = {
  phase: "relaxation",
  suits: (_, { relaxation }) => relaxation?.optimum === null && relaxation.suitsSimplex,
  share: () => 2 * SHARE.token,
  *start(_, run) {
    if (!run.relaxation) return;
    yield* run.relaxation.solveExactly();
    run.lpValue = run.relaxation.optimum;
  },
};
