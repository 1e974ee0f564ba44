/** The figures and the words of what was proved, and of how the search ended. */

import { isCheapest, isNearest, type StopReason } from "../../model/result.js";
import { gapText, shareText, shortFigure } from "../figures.js";
import type { ShownResult } from "../shown.js";
import type { Facts } from "./facts.js";
import { shownMeasure, type Words } from "./words.js";

/** A bound is rounded away from the answer, so that it stays true, unless the two are one number. */
export function boundText(bound: number, answer: number): string {
  return shortFigure(bound, bound === answer ? Math.round : bound > answer ? Math.ceil : Math.floor);
}

/** Scripts read this line, so it keeps its form, and has none of the user's words. */
export function figuresLine({ result, totalProfit }: Facts): string {
  const gap = `gap ${gapText(result.gap)}`;
  if (isNearest(result)) {
    const { measure, distance, lowerBound } = result;
    return `${measure === "total" ? "Total" : "Worst"} distance ${shortFigure(distance)}, lower bound ${boundText(lowerBound, distance)}, ${gap}`;
  }
  if (isCheapest(result))
    return `Cost ${shortFigure(result.cost)}, lower bound ${boundText(result.lowerBound, result.cost)}, ${gap}`;
  const [{ value, upperBound }, total] = [result, totalProfit()];
  const share = total < Infinity ? ` of ${shortFigure(total)} (${shareText(value, total)})` : "";
  return `Value ${shortFigure(value)}${share}, bound ${boundText(upperBound, value)}, ${gap}`;
}

/** What no plan does: better than this one, and better than the bound. */
function claimsOf({ result, words, totalProfit }: Facts): [thanPlan: string, thanBound: string] {
  if (isCheapest(result))
    return [
      "reaches the target at a lower cost",
      `reaches the target for less than ${words.cost(result.lowerBound, Math.floor)}`,
    ];
  if (!isNearest(result)) return ["is worth more", `is worth more than ${words.profit(result.upperBound, Math.ceil)}`];
  const { name, weight } = shownMeasure(result.measure, totalProfit());
  return [
    `has a shorter ${name} distance`,
    `has a ${name} distance below ${words.distance(result.lowerBound / weight, Math.floor)}`,
  ];
}

export function whyNoPlan(result: ShownResult, { names: { items } }: Words): string {
  if (result.status === "infeasible") return `Infeasible: ${result.reason}.`;
  const aims = {
    cheapest: "reached the target",
    nearest: `served all the ${items}`,
    assign: `found a plan that ${"optional" in result && result.optional ? "" : `places all the ${items} and `}keeps every rule`,
  };
  const missing = "goal" in result ? aims[result.goal] : "found a plan that keeps every rule";
  return `Unknown: the run stopped before it had ${missing}. A higher limit may settle it.`;
}

export function proofOf(facts: Facts): string {
  return proofText(facts.result, ...claimsOf(facts));
}

/** The two texts say what no plan does: better than this one, and better than the bound. */
export function proofText(result: ShownResult, thanPlan: string, thanBound: string): string {
  if (result.status === "optimal") return `Optimal: it is proved that no plan ${thanPlan}.`;
  const gap = gapText(result.gap);
  const meaning =
    "lowerBound" in result ? `at most ${gap} could still be saved` : `this one is within ${gap} of the best possible`;
  return `Feasible: it is proved that no plan ${thanBound}, so ${meaning}.`;
}

const ENDINGS: Readonly<Record<StopReason, string>> = {
  proof: "ended with a proof",
  gap: "reached a small enough gap",
  time: "stopped at the time limit",
  work: "stopped at its limit of work",
  abort: "was interrupted",
  finished: "ran to its end",
};

export function searchOf({ algorithm, stoppedBy, stats }: ShownResult): string {
  const subject = algorithm === "auto" ? "The search" : `The ${algorithm} algorithm`;
  return `${subject} ${ENDINGS[stoppedBy]} after ${stats.seconds.toFixed(stats.seconds < 1 ? 3 : 1)} s.`;
}
