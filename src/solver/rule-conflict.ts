/** Says, in the caller's ids and numbers, why some rules between sets cannot be met together. */

import { indicesWhere, rowOf } from "../base/arrays.js";
import { decimalOf, exceeds, minus, nearestNumber, plus, times, ZERO_DECIMAL } from "../base/decimal-sum.js";
import { abridge, show } from "../base/errors.js";
import { type Checked, copiesOf, type Groups, nameOf } from "../model/checked.js";
import { ExactSums } from "../model/exact.js";
import { linkLimits } from "../model/limits.js";
import { termsOf } from "../model/linear-rules.js";
import { usableSets } from "../model/problem.js";
import type { RulePlaces } from "../model/rule-rows.js";
import { groupTargetText, ruleText, statedFigure } from "../model/rule-texts.js";

/** Of more rules than this, only the sets that they require are named. */
const MAX_LISTED_PREREQUISITES = 8;

/** `given` is the instance as the caller gave it. */
export function explainRules(given: Checked, places: RulePlaces): string {
  const { list } = given.linearRules;
  const rules = Array.from(places.linear, (at) => list[at]);
  const targets = [...rules.flatMap((rule) => (rule.kind === "group" ? [rule.target] : [])), ...places.groups];
  const isLongChain = rules.filter(({ kind }) => kind === "requires").length > MAX_LISTED_PREREQUISITES;
  const needed = rules.flatMap((rule) =>
    isLongChain && rule.kind === "requires" ? [show(nameOf(given, "sets", rule.needed))] : [],
  );
  const texts = [
    ...(isLongChain ? [`the prerequisites ${abridge([...new Set(needed)])}`] : []),
    ...rules
      .filter(({ kind }) => kind !== "group" && !(isLongChain && kind === "requires"))
      .map((rule) => ruleText(given, rule)),
    ...(targets.length > 0 ? [targetsText(given, targets)] : []),
  ];
  const count = places.linear.length + places.groups.length;
  const limits = linkLimits(given.limits, given.resources.length, given.tree);
  const usable = usableSets({ ...given, ...given.rules, limits }, Infinity);
  const isAllowed = (j: number): boolean => !given.existing[j] && usable[j] === 1 && copiesOf(given, j) > 0;
  const shortfall = count === 1 ? shortfallOf(given, places, isAllowed) : null;
  const circumstances = [
    ...(shortfall ? [] : circumstancesOf(given, places, isAllowed)),
    ...compiledRulesOf(given, places),
  ];
  return [
    `${count > 1 && texts.length <= 8 ? texts.join(" and ") : abridge(texts)} cannot be met`,
    shortfall ? `: ${shortfall}` : `${count > 1 ? " together" : ""} within the limits`,
    circumstances.length > 0 ? `, where ${circumstances.join(", and ")}` : "",
  ].join("");
}

function targetsText(given: Checked, places: readonly number[]): string {
  if (places.length === 1) return groupTargetText(given, places[0]);
  const { names, targets } = given.groups as Groups;
  return `the targets of the groups ${abridge(places.map((at) => `${show(names[targets[at].group])} (${targets[at].stated})`))}`;
}

/** How far a single rule is out of reach even without the limits, or `null` if it is not. */
function shortfallOf(given: Checked, { linear, groups }: RulePlaces, isAllowed: (j: number) => boolean): string | null {
  if (groups.length > 0) {
    const { group, amount } = (given.groups as Groups).targets[groups[0]];
    const allowed = indicesWhere(given.cost.length, isAllowed);
    const most = new ExactSums({ ...given, together: null }).earnedByGroup(allowed)[group];
    return exceeds(amount, most) ? groupShortfall(nearestNumber(most), nearestNumber(amount)) : null;
  }
  const rule = given.linearRules.list[linear[0]];
  const { start, index, amount } = termsOf(given.linearRules);
  let most = ZERO_DECIMAL;
  for (let e = start[linear[0]]; e < start[linear[0] + 1]; e++)
    if (amount[e] > 0 && isAllowed(index[e]))
      most = plus(most, times(decimalOf(amount[e]), decimalOf(copiesOf(given, index[e]))));
  if (!exceeds(rule.lower, most)) return null;
  if (rule.kind === "group") {
    const wanted = (given.groups as Groups).targets[rule.target].amount;
    return groupShortfall(nearestNumber(minus(wanted, minus(rule.lower, most))), nearestNumber(wanted));
  }
  if (rule.kind !== "constraint") return `all sets that may be chosen come to ${nearestNumber(most)}`;
  return `the sets that may be chosen come to ${statedFigure(rule, nearestNumber(most))} at ${rule.end === "min" ? "most" : "least"}`;
}

function groupShortfall(most: number, wanted: number): string {
  return `all sets that may be chosen give the group ${most}, and it needs ${wanted}`;
}

/** The rules on single sets that bear on the conflict. */
function circumstancesOf(given: Checked, { linear }: RulePlaces, isAllowed: (j: number) => boolean): string[] {
  const { rules, together, linearRules } = given;
  const terms = termsOf(linearRules);
  // A minimum may have all sets in it, so its sets say little.
  const named = [...linear].filter((at) => ["requires", "constraint"].includes(linearRules.list[at].kind));
  const inRules = new Set(named.flatMap((at) => [...rowOf(terms, at)]));
  const labels = new Set([...inRules].map((j) => together?.of[j] ?? -1).filter((label) => label >= 0));
  const isInvolved = (j: number): boolean => inRules.has(j) || labels.has(together?.of[j] ?? -1);
  const isUnavailable = (j: number): boolean => isInvolved(j) && !rules.excluded[j] && !isAllowed(j);
  const clause = (test: (j: number) => boolean, singular: string, plural: string): string[] => {
    const sets = indicesWhere(given.cost.length, test);
    const names = Array.from(sets.subarray(0, 8), (j) => show(nameOf(given, "sets", j)));
    return sets.length > 0 ? [`${abridge(names, 8, sets.length)} ${sets.length > 1 ? plural : singular}`] : [];
  };
  const hasRequired = [...inRules].some((j) => rules.required[j]);
  return [
    ...clause((j) => rules.required[j] === 1 && (isInvolved(j) || !hasRequired), "is required", "are required"),
    ...clause((j) => isInvolved(j) && rules.excluded[j] === 1, "is excluded", "are excluded"),
    ...clause((j) => isUnavailable(j) && copiesOf(given, j) === 0, "has no copies", "have no copies"),
    ...clause((j) => isUnavailable(j) && copiesOf(given, j) > 0, "fits nowhere", "fit nowhere"),
  ];
}

/**
 * The rules that bear on the conflict although the search for it cannot leave them out, since they are compiled into the sets: the labels of
 * `together`, and the constraints that give unlimited items their counts.
 */
function compiledRulesOf(given: Checked, { linear, groups }: RulePlaces): string[] {
  const { together, unlimited, linearRules } = given;
  const terms = termsOf(linearRules);
  const sets = groups.length > 0 ? [...given.cost.keys()] : [...linear].flatMap((at) => [...rowOf(terms, at)]);
  const labels = [...new Set(sets.map((j) => together?.names[together.of[j]]))].filter(Boolean);
  const counted = new Set(sets.filter((j) => unlimited?.[j]));
  const limiting = linearRules.list.filter(
    ({ kind }, at) =>
      kind === "constraint" &&
      !linear.includes(at) &&
      rowOf(terms, at).some((j, place) => counted.has(j) && terms.amount[terms.start[at] + place] < 0),
  );
  return [
    ...(labels.length > 0 ? [`those with the label ${abridge(labels.map(show))} go together`] : []),
    ...(limiting.length > 0
      ? [`the copies are limited by ${abridge(limiting.map((rule) => ruleText(given, rule)))}`]
      : []),
  ];
}
