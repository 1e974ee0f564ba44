/** Checks that the alternatives of a result are different choices of sets, in order from the answer down. */

import { indicesWhere } from "../base/arrays.js";
import { nearestNumber } from "../base/decimal-sum.js";
import type { Goal } from "./claims.js";
import type { Fault } from "./fault.js";
import type { PlanFigures } from "./plan.js";

/** A plan's figures, and a text that two plans share only if they choose the same sets. */
export interface Choice extends PlanFigures {
  readonly selection: string;
}

/** `taken` counts the chosen copies of each set. */
export function selectionOf(taken: Float64Array): string {
  return Array.from(
    indicesWhere(taken.length, (j) => taken[j] > 0),
    (j) => `${j}*${taken[j]}`,
  ).join();
}

/** A plan that is no answer is `null`, and is passed over. */
export function checkRanking(
  answer: Choice | null,
  alternatives: readonly (Choice | null)[],
  { figure, direction }: Goal,
  fault: Fault,
): void {
  const placeOf = new Map<string, string>();
  let previous: { place: string; amount: number } | null = null;
  for (const [at, choice] of [answer, ...alternatives].entries()) {
    if (!choice) continue;
    const place = at === 0 ? "the answer" : `alternatives[${at - 1}]`;
    const amount = nearestNumber(choice[figure]);
    if (placeOf.has(choice.selection)) fault(place, `chooses the same sets as ${placeOf.get(choice.selection)}`);
    else placeOf.set(choice.selection, place);
    if (previous && direction * amount > direction * previous.amount)
      fault(
        place,
        `its ${figure} ${amount} is better than the ${previous.amount} of ${previous.place}, which comes first`,
      );
    previous = { place, amount };
  }
}
