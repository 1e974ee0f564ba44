/** Says, in the caller's ids and numbers, why the target of `cheapest` cannot be reached. */

import { indicesWhere, sortBy } from "../base/arrays.js";
import { nearestNumber } from "../base/decimal-sum.js";
import { abridge, show } from "../base/errors.js";
import { type Checked, copiesOf, nameOf } from "../model/checked.js";
import { chosenIn } from "../model/indices.js";
import type { Assignment, Problem } from "../model/problem.js";
import { coverableItems, coverableProfit } from "../model/rooms.js";
import { furtherRulesText } from "../model/rule-texts.js";
import { unscale } from "../model/scale.js";

interface Question {
  /** As the caller gave it. */
  readonly given: Checked;
  readonly problem: Problem;
  readonly target: number;
  /** Whether the caller gave no target, so that it is all that can be covered. */
  readonly isTargetImplied: boolean;
}

/** `best` is the answer with the most value, or a bound on that value. */
export function shortfallText(
  { given, problem, target, isTargetImplied }: Question,
  best: Assignment | number,
): string {
  const isCoverable = coverableItems(given);
  const coverable = coverableProfit(given);
  const attainable =
    typeof best === "number"
      ? Math.min(coverable, unscale(problem.profitScale, problem.valueOffset + best))
      : nearestNumber(problem.exact.earnedBy(chosenIn(best)));
  const lost = sortBy(
    indicesWhere(isCoverable.length, (i) => !isCoverable[i] && given.profit[i] * copiesOf(given, i) > 0),
    given.profit.map((profit) => -profit),
  );
  const names = abridge(Array.from(lost, (i) => show(nameOf(given, "items", i))));
  const further = furtherRulesText(given);
  const uncoverable = given.hasSets ? `no set that may be chosen covers ${names}` : `no knapsack may take ${names}`;
  return [
    `the target ${target} is out of reach: ${attainable < target ? "at most" : "only a little less than"} ${attainable} can be covered`,
    attainable < coverable ? ` within the limits${further ? ` and ${further}` : ""}` : "",
    lost.length > 0 ? `, and ${uncoverable}` : "",
    isTargetImplied ? "; no target was given, so it is all that could be covered without the limits" : "",
    isTargetImplied && further ? `; to meet only ${further}, give a target of 0` : "",
  ].join("");
}
