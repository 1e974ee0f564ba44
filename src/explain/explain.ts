/** Why an answer is what it is, from the instance and the answer alone. */

import { indicesWhere, rowOf, sortBy } from "../base/arrays.js";
import { ProblemList, refuse } from "../base/errors.js";
import { isAbsent, isRow, type Row } from "../base/values.js";
import { checkForAnyGoal } from "../check/for-result.js";
import type { AssignInstance } from "../model/assign-instance.js";
import { isAssign } from "../model/assign-result.js";
import type { Assignable } from "../model/assign-terms.js";
import { type Checked, copiesOf, nameOf } from "../model/checked.js";
import { type Located, presentSets } from "../model/distances.js";
import { Holdings } from "../model/earning/holdings.js";
import type { AnyInstance } from "../model/instance.js";
import type { Plan } from "../model/result.js";
import { Rooms } from "../model/rooms.js";
import { furtherRulesText } from "../model/rule-texts.js";
import { hasSiteCapacities, UNSERVED } from "../model/service.js";
import { soleProfits } from "../verify/contributions.js";
import type { Fault } from "../verify/fault.js";
import { coveredCopies, PlanCheck } from "../verify/plan.js";
import { AssignAnalysis, type AssignExplanation } from "./assign.js";
import { type Closing, closingsOf } from "./closing.js";
import { Crowding, type UnservedReason } from "./crowding.js";
import { type RankedSet, rank, rankByDegrees } from "./ranking.js";
import { type NeededSet, neededSets, type TightRule, tightRules } from "./rules.js";
import { explainSites, type SiteExplanation } from "./sites.js";
import { type TightLimit, tightLimits } from "./tight.js";

/** A valuable item that the answer leaves uncovered. */
export interface MissedItem<Name = string> {
  item: Name;
  profit: number;
  /** The cheapest further set that covers it, has the capacity for it and is not excluded, with its cost. Both are `null` if there is none. */
  set: Name | null;
  cost: number | null;
  /** Only where sites have capacities. */
  reason?: UnservedReason;
}

/**
 * What `explain` returns. Where sites have capacities, it has `sites` and `unserved`. Its `ranking` is then empty and it has no
 * `closing`, since what a site adds or what closing it costs is known only after solving again.
 */
export interface Explanation<Name = string> extends Partial<SiteExplanation<Name>> {
  /** The chosen sets, in order of added value. The last `cumulative` is the answer's value. */
  ranking: RankedSet<Name>[];
  /** The limits that keep out some set that would add value. */
  tight: TightLimit<Name>[];
  /** Up to ten of the most valuable uncovered items. */
  missed: MissedItem<Name>[];
  /** Only for `nearest`, where `ranking` and `missed` are empty: what closing each chosen set would cost, the most first. */
  closing?: Closing<Name>[];
  /** Only where there are minimums or rules between sets: the chosen sets that add nothing, and that such a rule needs. */
  needed?: NeededSet<Name>[];
  /** Likewise: the rules that keep out a set that would add value, or keep in a chosen one. */
  tightRules?: TightRule<Name>[];
  /** Only for `assign`, where `ranking` and `missed` are empty, and `tight` holds the limits that are full. */
  assignment?: AssignExplanation;
}

const MAX_MISSED = 10;

/** Says what each chosen set adds, which limits and rules bind, and what is missed. Throws `InputError` for a plan that is not valid. */
export function explain<Name = string>(
  instance: AnyInstance | AssignInstance,
  result: Pick<Plan<Name>, "knapsacks" | "served">,
): Explanation<Name> {
  const checked = checkForAnyGoal(instance, result);
  if (!isRow(result) || !Array.isArray(result.knapsacks))
    refuse("result", 'expected an object with a list "knapsacks"');
  const problems = new ProblemList();
  const fault: Fault = (place, message) => problems.add(place, message);
  const explanation = isAssign(result)
    ? explainAssign(checked as Assignable, result, fault)
    : explainChecked(checked, checked.sites ? withServed(result) : result, fault);
  problems.throwIfAny();
  return explanation as Explanation<Name>;
}

/** Where sites have capacities, the sets do not settle who is served. A result that has no answer serves nobody. */
function withServed(result: Row): Row {
  if (!isAbsent(result.served)) return result;
  if (result.status === "infeasible" || result.status === "unknown") return { knapsacks: result.knapsacks, served: [] };
  return refuse("result.served", "is missing: where sites have capacities, a plan must say who is served where");
}

function explainAssign(checked: Assignable, result: object, fault: Fault): Explanation {
  const analysis = new AssignAnalysis(checked, result as Row, (place, message) => fault(`result.${place}`, message));
  return { ranking: [], tight: analysis.tight(), missed: [], assignment: analysis.explanation() };
}

/** Without `fault`, what is wrong with the plan is passed over. */
export function explainChecked(given: Checked, result: object, fault: Fault = () => {}): Explanation<string | number> {
  const plan = new PlanCheck(given, fault, "result.");
  const measure = (result as Row).measure === "worst" ? "worst" : "total";
  plan.run(result as Row, false, null, measure);
  const { checked } = plan;
  if (plan.service && hasSiteCapacities(checked)) {
    if (isAbsent((result as Row).served)) return { ranking: [], tight: [], missed: [] };
    const present = presentSets(checked, (j) => plan.taken[j] > 0);
    return explainCrowded(plan, new Crowding(checked, plan.service, present));
  }
  if (checked.distances) {
    const others = furtherSets(plan);
    const closing = closingsOf(checked as Located, measure, plan.taken);
    const idle = new Set(closing.filter(({ increase }) => increase === 0).map(({ set }) => set));
    return {
      ranking: [],
      tight: tightLimits(checked, others, plan),
      missed: [],
      closing,
      ...explainRules(checked, plan, others, () => (j) => idle.has(nameOf(checked, "sets", j))),
    };
  }
  const { covers, profit, rules, cost } = checked;
  const covered = coveredCopies(checked, plan.taken);
  const holdings =
    checked.degrees &&
    new Holdings(
      checked,
      indicesWhere(cost.length, (j) => plan.taken[j] > 0),
    );
  const isMissed = (i: number): boolean =>
    profit[i] > 0 && (holdings ? holdings.earnsNothing(i) : covered[i] < copiesOf(checked, i));
  const helps = (j: number): boolean =>
    holdings ? plan.taken[j] === 0 && !checked.existing[j] && holdings.isHelpedBy(j) : rowOf(covers, j).some(isMissed);
  const useful = indicesWhere(cost.length, (j) => !rules.excluded[j] && helps(j));
  return {
    ranking: (holdings ? rankByDegrees : rank)(checked, plan.taken),
    tight: tightLimits(checked, useful, plan),
    missed: mostMissed(checked, indicesWhere(profit.length, isMissed), useful),
    ...explainRules(checked, plan, useful, () => {
      const soleProfitOf = soleProfits(checked, plan.taken);
      return (j) => soleProfitOf(j) === 0;
    }),
  };
}

/** The sets that could still be chosen. */
function furtherSets({ checked, taken }: PlanCheck): Int32Array {
  return indicesWhere(taken.length, (j) => !(taken[j] || checked.rules.excluded[j] || checked.existing[j]));
}

function explainCrowded(plan: PlanCheck, crowding: Crowding): Explanation<string | number> {
  const { checked, service } = crowding;
  const useful = checked.distances ? furtherSets(plan) : furtherSets(plan).filter(crowding.helpTest());
  const isMissed = (i: number): boolean => !checked.distances && checked.profit[i] > 0 && service[i] === UNSERVED;
  return {
    ranking: [],
    tight: tightLimits(checked, useful, plan),
    missed: mostMissed(checked, indicesWhere(service.length, isMissed), useful, crowding),
    ...explainSites(crowding),
    ...explainRules(checked, plan, useful, () => (j) => crowding.profit[j] === 0, crowding),
  };
}

/** `idleTest` gives a test of whether the answer would be as good without a chosen set. */
function explainRules(
  checked: Checked,
  plan: PlanCheck,
  useful: Int32Array,
  idleTest: () => (j: number) => boolean,
  crowding?: Crowding,
): Pick<Explanation<string | number>, "needed" | "tightRules"> {
  if (furtherRulesText(checked) === null) return {};
  return {
    needed: neededSets(checked, plan.taken, idleTest()),
    tightRules: tightRules(checked, plan, useful, new Rooms(checked, plan.left), crowding),
  };
}

/** By item: the cheapest of `sets` that has it and has the capacity for it, or −1. */
export function cheapestCovers({ covers, profit, cost, sites }: Checked, sets: Int32Array): Int32Array {
  const cheapest = new Int32Array(profit.length).fill(-1);
  for (const j of sets) {
    for (let e = covers.start[j]; e < covers.start[j + 1]; e++) {
      const i = covers.index[e];
      if (sites && sites.load[i] > sites.capacity[j]) continue;
      if (cheapest[i] < 0 || cost[j] < cost[cheapest[i]]) cheapest[i] = j;
    }
  }
  return cheapest;
}

function mostMissed(
  checked: Checked,
  items: Int32Array,
  useful: Int32Array,
  crowding?: Crowding,
): MissedItem<string | number>[] {
  const { profit, cost } = checked;
  const cheapest = cheapestCovers(checked, useful);
  const order = sortBy(
    items,
    profit.map((itemProfit) => -itemProfit),
  );
  return Array.from(order.subarray(0, MAX_MISSED), (i) => ({
    item: nameOf(checked, "items", i),
    profit: profit[i],
    set: cheapest[i] < 0 ? null : nameOf(checked, "sets", cheapest[i]),
    cost: cheapest[i] < 0 ? null : cost[cheapest[i]],
    ...(crowding && { reason: crowding.reasonFor(i) as UnservedReason }),
  }));
}
