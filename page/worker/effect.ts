/** What a change of the rules has done. A difference is put down to the rule only if nothing else has changed, and both plans are proved. */

import { differInRulesAtMost } from "../question/compare.js";
import type { Rule } from "../question/question.js";
import type { Solved, Viewed } from "./answers.js";

/** Such as `Excluding “mast-3”`, or an empty text if the rules are the same. */
function actionOf(before: readonly Rule[], after: readonly Rule[]): string {
  const changes = [
    ...after
      .filter(({ id, kind }) => !before.some((rule) => rule.id === id && rule.kind === kind))
      .map(({ id, kind }) => `${kind === "required" ? "Requiring" : "Excluding"} “${id}”`),
    ...before.filter(({ id }) => !after.some((rule) => rule.id === id)).map(({ id }) => `Lifting the rule on “${id}”`),
  ];
  return changes.length > 3
    ? `Changing ${changes.length} rules`
    : changes.map((text, at) => (at > 0 ? text[0].toLowerCase() + text.slice(1) : text)).join(" and ");
}

export function effectOf(before: Solved, { question, result, view }: Viewed): string {
  const action = actionOf(before.question.rules, question.rules);
  if (!view.plan)
    return `${result.status === "infeasible" ? "There is no plan under these rules" : "No plan was found"}. ${view.proof}`;
  if (action === "" || !differInRulesAtMost(before.question, question)) return view.plan.headline;
  const { name, text, amount, amountOf } = view.plan.objective;
  const earlier = amountOf(before.result);
  // An empty target is all that can be covered, and a rule may change that.
  if ("target" in result && "target" in before.result && result.target !== before.result.target)
    return `${action} changes how much can be covered at all, and with that the target. ${view.plan.headline}`;
  if (before.result.status !== "optimal" || result.status !== "optimal")
    return `The ${name} is now ${text(amount)}, and was ${text(earlier)}. The two plans are not both proved best, so this does not show what the rule costs.`;
  if (amount === earlier) return `${action} leaves the ${name} as it was, at ${text(amount)}.`;
  const change = Number(Math.abs(amount - earlier).toPrecision(12));
  const share = earlier > 0 ? ` (${Number(((100 * change) / earlier).toPrecision(2))}%)` : "";
  return `${action} ${amount > earlier ? "raises" : "lowers"} the ${name} by ${text(change)}${share}, to ${text(amount)}.`;
}
