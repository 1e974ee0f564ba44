/** What the rules between sets do to an answer: which sets are there only for them, and which rules are tight. */

import { indicesWhere, rowOf } from "../base/arrays.js";
import {
  type Decimal,
  decimalOf,
  exceeds,
  larger,
  minus,
  nearestNumber,
  plus,
  ZERO_DECIMAL,
} from "../base/decimal-sum.js";
import { type Checked, type Groups, nameOf } from "../model/checked.js";
import { Holdings } from "../model/earning/holdings.js";
import { targetsOnEarnings } from "../model/groups.js";
import { type LinearRule, ruleTotals, termsOf } from "../model/linear-rules.js";
import type { Rooms } from "../model/rooms.js";
import { statedFigure } from "../model/rule-texts.js";
import type { PlanCheck } from "../verify/plan.js";
import type { Crowding } from "./crowding.js";

/** A chosen set that adds nothing by itself, with what it is there for. */
export interface NeededSet<Name = string> {
  set: Name;
  /** The chosen sets that require it. */
  requiredBy: Name[];
  /** The label of the sets that it goes together with, or `null`. */
  together: string | null;
  /** The ids of the constraints, and the resources of the minimums, that would be broken without it. `minSets` is "sets". */
  constraints: string[];
  minimums: string[];
}

/** A rule that stands in the way of one step: adding a set that would add value, or dropping a chosen one. */
export type TightRule<Name = string> =
  /** `value` is what the answer comes to, and `limit` the end that it is near. `id` is the constraint, the group or the resource. */
  | { rule: "constraint" | "groupTarget" | "minimum"; id: string; end: "min" | "max"; value: number; limit: number }
  /** There is room for the set, which would add value, but not all that it requires is chosen. */
  | { rule: "requires"; set: Name; missing: Name[] }
  /** There is room for the set, which would add value, but the others with its label would have to come too. */
  | { rule: "together"; set: Name; id: string };

type Name = string | number;
type Plan = Pick<PlanCheck, "taken" | "earnedByGroup">;

/** By linear rule: how far the plan is above its lower end. */
function ruleSlacks(checked: Checked, taken: Float64Array): Decimal[] {
  return ruleTotals(checked.linearRules, taken).map((total, at) => minus(total, checked.linearRules.list[at].lower));
}

/** `addsNothing` tells whether the answer would be as good without a chosen set. */
export function neededSets(
  checked: Checked,
  taken: Float64Array,
  addsNothing: (j: number) => boolean,
): NeededSet<Name>[] {
  const { linearRules, together, rules, resources } = checked;
  const { list, bySet } = linearRules;
  const slack = ruleSlacks(checked, taken);
  const idle = indicesWhere(taken.length, (j) => taken[j] > 0 && !rules.required[j] && addsNothing(j));
  return Array.from(idle).flatMap((j) => {
    const holding: LinearRule[] = [];
    for (let e = bySet.start[j]; e < bySet.start[j + 1]; e++)
      if (exceeds(decimalOf(bySet.amount[e]), slack[bySet.index[e]]) && bySet.amount[e] > 0)
        holding.push(list[bySet.index[e]]);
    const needed = {
      set: nameOf(checked, "sets", j),
      requiredBy: holding.flatMap((rule) => (rule.kind === "requires" ? [nameOf(checked, "sets", rule.set)] : [])),
      together: together?.names[together.of[j]] ?? null,
      constraints: holding.flatMap((rule) => (rule.kind === "constraint" ? [rule.id] : [])),
      minimums: holding.flatMap((rule) => (rule.kind === "minimum" ? [resources[rule.resource]] : [])),
    };
    return holding.length > 0 || needed.together !== null ? [needed] : [];
  });
}

/** `useful` lists the sets that would add value, and `rooms` has the room that the answer leaves. */
export function tightRules(
  checked: Checked,
  plan: Plan,
  useful: Int32Array,
  rooms: Rooms,
  crowding?: Crowding,
): TightRule<Name>[] {
  const slack = ruleSlacks(checked, plan.taken);
  const fitting = useful.filter((j) => isTied(checked, j) && rooms.fits(j));
  return [
    ...tightLinearRules(checked, plan, slack, useful),
    ...tightTargets(checked, plan, crowding),
    ...Array.from(fitting).flatMap((j) => obstaclesOf(checked, j, slack)),
  ];
}

function isTied({ linearRules: { list, bySet }, together }: Checked, j: number): boolean {
  return (together?.of[j] ?? -1) >= 0 || rowOf(bySet, j).some((at) => list[at].kind === "requires");
}

function obstaclesOf(checked: Checked, j: number, slack: readonly Decimal[]): TightRule<Name>[] {
  const { linearRules, together } = checked;
  const set = nameOf(checked, "sets", j);
  const missing = Array.from(rowOf(linearRules.bySet, j)).flatMap((at) => {
    const rule = linearRules.list[at];
    return rule.kind === "requires" && rule.set === j && slack[at].digits <= 0n
      ? [nameOf(checked, "sets", rule.needed)]
      : [];
  });
  const id = together?.names[together.of[j]];
  return [
    ...(missing.length > 0 ? [{ rule: "requires", set, missing } as const] : []),
    ...(id === undefined ? [] : [{ rule: "together", set, id } as const]),
  ];
}

function tightLinearRules(
  checked: Checked,
  plan: Plan,
  slack: readonly Decimal[],
  useful: Int32Array,
): TightRule<Name>[] {
  const { linearRules, resources, rules } = checked;
  const { start, index, amount } = termsOf(linearRules);
  const isUseful = new Set(useful);
  return linearRules.list.flatMap((rule, at): TightRule<Name>[] => {
    if (rule.kind === "requires") return [];
    let largestStep = 0;
    for (let e = start[at]; e < start[at + 1]; e++) {
      const j = index[e];
      if (amount[e] > 0 ? plan.taken[j] > 0 && !rules.required[j] : isUseful.has(j))
        largestStep = Math.max(largestStep, Math.abs(amount[e]));
    }
    if (!exceeds(decimalOf(largestStep), slack[at])) return [];
    if (rule.kind === "group") return [targetRule(checked, plan, rule.target)];
    const figures = {
      value: statedFigure(rule, nearestNumber(plus(rule.lower, slack[at]))),
      limit: statedFigure(rule),
    };
    return rule.kind === "constraint"
      ? [{ rule: "constraint", id: rule.id, end: rule.end, ...figures }]
      : [{ rule: "minimum", id: resources[rule.resource], end: "min", ...figures }];
  });
}

function targetRule({ groups }: Checked, { earnedByGroup }: Plan, target: number): TightRule<Name> {
  const { names, targets } = groups as Groups;
  const { group, amount } = targets[target];
  return {
    rule: "groupTarget",
    id: names[group],
    end: "min",
    value: nearestNumber(earnedByGroup[group]),
    limit: nearestNumber(amount),
  };
}

/** The groups that would fall short of their targets without some one chosen set. */
function tightTargets(checked: Checked, plan: Plan, crowding?: Crowding): TightRule<Name>[] {
  const targets = targetsOnEarnings(checked);
  if (targets.length === 0) return [];
  const { covers, rules } = checked;
  const { of, names } = checked.groups as Groups;
  const chosen = indicesWhere(plan.taken.length, (j) => plan.taken[j] > 0);
  const lossOfEntry = entryLosses(checked, chosen, crowding);
  const largestLoss = names.map(() => ZERO_DECIMAL);
  for (const j of chosen.filter((set) => !rules.required[set])) {
    const losses = new Map<number, Decimal>();
    for (let e = covers.start[j]; e < covers.start[j + 1]; e++) {
      const group = of[covers.index[e]];
      if (group >= 0) losses.set(group, plus(losses.get(group) ?? ZERO_DECIMAL, lossOfEntry(e, j)));
    }
    for (const [group, loss] of losses) largestLoss[group] = larger(largestLoss[group], loss);
  }
  return targets.flatMap(({ group, amount }, at) =>
    exceeds(plus(amount, largestLoss[group]), plan.earnedByGroup[group]) ? [targetRule(checked, plan, at)] : [],
  );
}

/** For an entry of a chosen set's covers: what its item would lose without that set. Where sites have capacities, it is lost if no other has room. */
function entryLosses(
  checked: Checked,
  chosen: Int32Array,
  crowding?: Crowding,
): (entry: number, set: number) => Decimal {
  const { covers, profit, existing } = checked;
  if (crowding) {
    const isLost = (i: number, j: number): boolean => crowding.service[i] === j && !crowding.hasRoomElsewhere(i);
    return (e, j) => (isLost(covers.index[e], j) ? decimalOf(profit[covers.index[e]]) : ZERO_DECIMAL);
  }
  if (checked.degrees) {
    const holdings = new Holdings(checked, chosen);
    return (e) => holdings.lossOfEntry(e);
  }
  const counts = new Int32Array(profit.length);
  for (const j of [...chosen, ...indicesWhere(existing.length, (set) => existing[set] === 1)])
    for (const i of rowOf(covers, j)) counts[i]++;
  return (e) => (counts[covers.index[e]] === 1 ? decimalOf(profit[covers.index[e]]) : ZERO_DECIMAL);
}
