/** One thread's run on sites with capacities. It translates between the problem's charges and the caller's figures. */

import { AssignmentIncumbent, type AssignmentRun } from "../../algorithms/assignment/incumbent.js";
import type { Packing } from "../../algorithms/assignment/model/packing.js";
import { spread } from "../../algorithms/assignment/siting/spread.js";
import type { Frame } from "../../algorithms/engine/run.js";
import { nearestNumber } from "../../base/decimal-sum.js";
import type { Task } from "../../base/work.js";
import type { CompiledSites } from "./compile.js";
import { SiteJudge } from "./judge.js";

export interface SiteRun extends AssignmentRun {
  readonly compiled: CompiledSites;
  readonly judge: SiteJudge;
  /** A charge that is no higher than that of an answer with this value, cost or distance. */
  chargeBelow(figure: number): number;
  /** Takes a bound on the caller's figure. */
  tightenTo(bound: number): void;
  /** The incumbent's bound on the caller's figure. */
  boundOnFigure(): number;
  /** Spreads the items over the facilities of a packing. */
  spread(packing: Packing): Task<Packing>;
}

/** A conversion between figures and charges is off by less than this fraction of its terms. */
const ROUNDING = 4 * Number.EPSILON;

export function siteRun(frame: Frame, compiled: CompiledSites, start: Packing | null, alternatives = 0): SiteRun {
  const { work, monitor } = frame;
  const { aim, problem, cautious, charges } = compiled;
  const judge = new SiteJudge(compiled, work);
  const incumbent = new AssignmentIncumbent(problem, judge, alternatives, work, (what) =>
    monitor.noteImprovement(what),
  );
  const [full, unit] = [nearestNumber(judge.fullValue), charges.unscaled(1)];
  const chargeBelow = (figure: number): number => {
    if (aim.seeks === "worst") return figure;
    return (aim.seeks === "value" ? full - figure - ROUNDING * full : figure * (1 - ROUNDING)) / unit;
  };
  return {
    ...frame,
    problem,
    cautious,
    incumbent,
    start,
    compiled,
    judge,
    chargeBelow,
    tightenTo(bound) {
      const isReached = aim.seeks === "worst" && incumbent.hasAnswer && bound >= incumbent.charge;
      incumbent.tighten(isReached ? Infinity : chargeBelow(bound));
    },
    boundOnFigure() {
      const bound = Math.min(incumbent.bound, charges.worst);
      if (aim.seeks !== "value") return charges.unscaled(bound);
      return charges.step > 0 ? charges.unscaled(charges.worst - bound) : Math.max(0, full - bound + ROUNDING * full);
    },
    spread: (packing) => spread(cautious ?? problem, packing, frame),
  };
}
