/** Checks one plan of a result: its sets against the rules and every limit, and the figures that it states. */

import { indicesWhere, positionsBy, rowOf } from "../base/arrays.js";
import { decimalPlaces, fromUnits, toUnits } from "../base/decimal.js";
import { type Decimal, exceeds, largestNumberUpTo, nearestNumber, ZERO_DECIMAL } from "../base/decimal-sum.js";
import { abridge, show } from "../base/errors.js";
import { isAbsent, isRow, type Row } from "../base/values.js";
import { withoutFormerSets } from "../check/former-ids.js";
import {
  admits,
  type Checked,
  clusterRoom,
  copiesOf,
  type Degrees,
  finder,
  nameOf,
  ownerOf,
} from "../model/checked.js";
import { distancesByGroup, type Located, presentSets, serviceOf } from "../model/distances.js";
import { Holdings } from "../model/earning/holdings.js";
import { profitByGroup, sumByGroup } from "../model/groups.js";
import { COST, FIRST_NAMED, SETS } from "../model/limits.js";
import type { Measure } from "../model/result.js";
import { exactTarget } from "../model/rooms.js";
import { asNearest, hasSiteCapacities, type Service } from "../model/service.js";
import { exactTotal } from "./exact-total.js";
import type { Fault } from "./fault.js";
import { copyFaults, indicesOfEntries, ownerText, withSpareCopies } from "./owners.js";
import { brokenRules, checkGroupShares, missedTargets, partedSets } from "./rules.js";
import { checkDistances } from "./served.js";
import { checkService } from "./site-loads.js";

/** What a plan really achieves. */
export interface PlanFigures {
  readonly value: Decimal;
  readonly cost: Decimal;
  /** For `nearest`, by its measure. Otherwise 0. */
  readonly distance: Decimal;
  /** Whether it keeps every limit and rule, and reaches the target if there is one. */
  readonly isAnswer: boolean;
}

export class PlanCheck {
  /** By set: how many of its copies are in knapsacks. */
  readonly taken: Float64Array;
  /** By limit, once `run` has checked it: what the plan uses of it, and the largest amount that would still fit. */
  used: Float64Array = new Float64Array(0);
  left: Float64Array = new Float64Array(0);
  /** By group, once `run` has checked it. */
  earnedByGroup: readonly Decimal[] = [];
  /** Where sites have capacities, once `run` has checked it: who the plan serves where. */
  service: Service | null = null;
  /** By knapsack: its sets, each with its number of copies there. */
  private readonly contents = new Map<number, Map<number, number>>();
  /** By set: the knapsack of its last copy, or −1. */
  private readonly placeOf: Int32Array;
  private hasFault = false;

  /** Once `run` has seen the plan, `checked` has that plan's copies of knapsacks. */
  constructor(
    public checked: Checked,
    private readonly report: Fault,
    private readonly prefix: string,
  ) {
    this.taken = new Float64Array(checked.cost.length);
    this.placeOf = new Int32Array(checked.cost.length).fill(-1);
  }

  #fault(place: string, message: string): void {
    this.hasFault = true;
    this.report(this.prefix + place, message);
  }

  /** A plan that does not claim to be an answer may leave out required sets, break rules, miss the target and leave items unserved. */
  run(plan: Row, claimsAnswer: boolean, target: number | null = null, measure: Measure = "total"): PlanFigures {
    this.checked = withSpareCopies(this.checked, plan);
    const { checked, taken } = this;
    const { rules, existing } = checked;
    this.used = new Float64Array(checked.limits.capacity.length);
    this.left = checked.limits.capacity.slice();
    this.#readAssignment(plan);
    this.#checkLoads(plan);
    const present = presentSets(checked, (j) => taken[j] > 0);
    if (hasSiteCapacities(checked))
      this.service = checkService(checked, plan, present, (place, message) => this.#fault(place, message));
    const service = this.service
      ? asNearest(checked, this.service)
      : checked.distances && serviceOf(checked as Located, (j) => taken[j] > 0);
    const covered = service
      ? checked.profit.map((_, i) => +(service.set[service.count * i] >= 0))
      : coveredCopies(checked, taken);
    const holdings =
      checked.degrees &&
      new Holdings(
        checked,
        indicesWhere(taken.length, (j) => taken[j] > 0),
      );
    const value = holdings ? holdings.value() : exactTotal(checked.profit, (i) => covered[i]);
    const { groups } = checked;
    if (groups)
      this.earnedByGroup = holdings
        ? sumByGroup(groups, (i) => holdings.earning(i))
        : profitByGroup(checked, groups, (i) => covered[i]);
    const distances = groups && service && checked.distances ? distancesByGroup(checked, service) : {};
    const unmet = [
      ...brokenRules(checked, taken),
      ...partedSets(checked, this.placeOf),
      ...missedTargets(checked, this.earnedByGroup),
    ];
    const unserved = checked.distances ? covered.findIndex((count, i) => count === 0 && checked.profit[i] > 0) : -1;
    if (unserved >= 0)
      unmet.push(`no chosen set ${this.service ? "serves" : "can serve"} ${show(nameOf(checked, "items", unserved))}`);
    const cost = exactTotal(checked.cost, (j) => taken[j]);
    const missing = indicesWhere(taken.length, (j) => rules.required[j] === 1 && taken[j] < copiesOf(checked, j));
    const missesTarget = target !== null && exceeds(exactTarget(checked, target), value);
    const isAnswer = !this.hasFault && missing.length === 0 && unmet.length === 0 && !missesTarget;
    for (const message of claimsAnswer ? unmet : []) this.#fault("knapsacks", message);
    for (const j of claimsAnswer ? missing : [])
      this.#fault("knapsacks", `the required set ${show(nameOf(checked, "sets", j))} is in no knapsack`);
    if (claimsAnswer && missesTarget) {
      const covered = nearestNumber(value) < target ? nearestNumber(value) : `a little less than ${target}`;
      this.#fault("knapsacks", `the sets cover ${covered}, which is short of the target ${target}`);
    }
    if (!isAbsent(plan.value) && plan.value !== nearestNumber(value))
      this.#fault("value", `is ${show(plan.value)}, but the sets cover ${nearestNumber(value)}`);
    if (target !== null && !isAbsent(plan.cost) && plan.cost !== nearestNumber(cost))
      this.#fault("cost", `is ${show(plan.cost)}, but the sets cost ${nearestNumber(cost)}`);
    this.#checkList("existing", plan.existing, "sets", (j) => existing[j] * copiesOf(checked, j));
    this.#checkList("unassigned", withoutFormerSets(checked, plan.unassigned), "sets", (j) =>
      existing[j] ? 0 : leftOut(checked, j, taken[j]),
    );
    this.#checkList("uncovered", plan.uncovered, "items", (i) =>
      holdings ? +holdings.earnsNothing(i) : leftOut(checked, i, covered[i]),
    );
    checkGroupShares(checked, plan.groups, this.earnedByGroup, distances, (place, message) =>
      this.#fault(place, message),
    );
    if (holdings && !isAbsent(plan.short)) this.#checkShort(plan.short, holdings);
    if (!service || !checked.distances) return { value, cost, distance: ZERO_DECIMAL, isAnswer };
    const found = { service, present, value: nearestNumber(value) };
    const distance = checkDistances(checked as Located, measure, plan, found, (place, message) =>
      this.#fault(place, message),
    );
    return { value, cost, distance, isAnswer };
  }

  #checkShort(claimed: unknown, holdings: Holdings): void {
    const { checked } = this;
    const { need } = checked.degrees as Degrees;
    const entries = (Array.isArray(claimed) ? claimed : []).map((entry): Row => (isRow(entry) ? entry : {}));
    this.#checkList(
      "short",
      entries.map(({ item }) => item),
      "items",
      (i) => +holdings.isShort(i),
    );
    const placeOf = new Map(entries.map(({ item }, at) => [String(item), at]));
    for (let i = 0; i < need.length; i++) {
      const at = placeOf.get(String(nameOf(checked, "items", i)));
      if (at === undefined) continue;
      for (const [key, truth] of Object.entries({ held: nearestNumber(holdings.held(i)), need: need[i] })) {
        if (!isAbsent(entries[at][key]) && entries[at][key] !== truth)
          this.#fault(`short[${at}].${key}`, `is ${show(entries[at][key])}, but should be ${truth}`);
      }
    }
  }

  #readAssignment(plan: Row): void {
    const entries = plan.knapsacks as unknown[];
    const [knapsacks, copyFault] = [
      indicesOfEntries(this.checked, plan, "knapsacks"),
      copyFaults(this.checked, entries),
    ];
    const findSet = finder(this.checked, "sets");
    for (const [at, entry] of entries.entries()) {
      const k = knapsacks[at];
      if (!isRow(entry) || !Array.isArray(entry.sets))
        this.#fault(`knapsacks[${at}]`, 'expected an object with a list "sets"');
      else if (copyFault[at]) this.#fault(`knapsacks[${at}].copy`, copyFault[at]);
      else if (k < 0) this.#fault(`knapsacks[${at}].id`, `${show(entry.id)} is not in the instance`);
      else if (this.contents.has(k)) this.#fault(`knapsacks[${at}].id`, `${ownerText(this.checked, k)} is repeated`);
      else {
        this.contents.set(k, new Map());
        for (const id of entry.sets) {
          const fault = this.#place(findSet(id), k);
          if (fault) this.#fault(`knapsacks[${at}].sets`, `${show(id)} ${fault}`);
        }
      }
    }
  }

  /** Puts one copy of set j into knapsack k. Returns what is wrong with that, if anything. */
  #place(j: number, k: number): string | null {
    const { checked, taken } = this;
    if (j < 0) return "is not in the instance";
    if (taken[j] === copiesOf(checked, j))
      return `is assigned more often than it ${checked.unlimited?.[j] ? "could fit" : "exists"}`;
    taken[j]++;
    this.placeOf[j] = k;
    const held = this.contents.get(k) as Map<number, number>;
    held.set(j, (held.get(j) ?? 0) + 1);
    if (checked.rules.excluded[j]) return "is excluded";
    if (checked.existing[j]) return "is there already, so it takes no knapsack";
    return admits(checked.rules, checked.tree, j, k) ? null : `may not go into ${show(ownerOf(checked, k))}`;
  }

  /** By resource, in units of 10^−places: what the sets at or below a node use. */
  #usedBelow(node: number, places: number): Map<number, bigint> {
    const { cost, uses, tree } = this.checked;
    const used = new Map<number, bigint>();
    for (const k of rowOf(tree.members, node)) {
      for (const [j, count] of this.contents.get(k) ?? []) {
        const add = (resource: number, amount: number): unknown =>
          used.set(resource, (used.get(resource) ?? 0n) + BigInt(count) * toUnits(amount, places));
        add(COST, cost[j]);
        add(SETS, 1);
        for (let e = uses.start[j]; e < uses.start[j + 1]; e++) add(uses.index[e], uses.amount[e]);
      }
    }
    return used;
  }

  #checkLoads(plan: Row): void {
    const { checked } = this;
    const { limits, tree, resources } = checked;
    const places = decimalPlaces(checked.cost, checked.uses.amount, limits.capacity.filter(Number.isFinite));
    const stated = this.#statedEntries(plan);
    const limitsAt = positionsBy(limits.node, tree.root + 1);
    for (let node = 0; node <= tree.root; node++) {
      const nodeLimits = rowOf(limitsAt, node).filter((limit) => limits.capacity[limit] < Infinity);
      const isOpenCluster = node < tree.root && limits.capacity[node] === Infinity;
      const used = nodeLimits.length > 0 ? this.#usedBelow(node, places) : null;
      const [prefix, entry] = stated.get(node) ?? ["", {}];
      const expect = (key: string, claimed: unknown, truth: number): void => {
        if (!isAbsent(claimed) && claimed !== truth)
          this.#fault(prefix + key, `is ${show(claimed)}, but should be ${truth}`);
      };
      if (isOpenCluster) {
        this.used[node] = fromUnits(used?.get(COST) ?? 0n, places);
        expect("load", entry.load, this.used[node]);
        expect("capacity", entry.capacity, clusterRoom(checked, node));
      }
      for (const limit of nodeLimits) {
        const [resource, capacity] = [limits.resource[limit], limits.capacity[limit]];
        const units = used?.get(resource) ?? 0n;
        const [load, over, name] = [fromUnits(units, places), units - toUnits(capacity, places), resources[resource]];
        this.used[limit] = load;
        this.left[limit] = largestNumberUpTo({ digits: -over, places });
        if (over > 0n) this.#reportExcess(limit, load, fromUnits(over, places));
        if (resource === COST) {
          expect("load", entry.load, load);
          expect("capacity", entry.capacity, capacity);
        } else if (resource >= FIRST_NAMED) {
          const claimed = (amounts: unknown): unknown =>
            isRow(amounts) && Object.hasOwn(amounts, name) ? amounts[name] : null;
          expect(`used.${name}`, claimed(entry.used), load);
          expect(`limits.${name}`, claimed(entry.limits), capacity);
        }
      }
    }
  }

  #reportExcess(limit: number, load: number, excess: number): void {
    const { checked } = this;
    const [node, resource, capacity] = [
      checked.limits.node[limit],
      checked.limits.resource[limit],
      checked.limits.capacity[limit],
    ];
    const isRoot = node === checked.tree.root;
    const list = isRoot || node < checked.tree.knapsackCount ? "knapsacks" : "clusters";
    const owner = isRoot ? "the instance" : ownerText(checked, node);
    const what = resource === COST ? "capacity" : `limit on ${show(checked.resources[resource])} of`;
    if (resource !== SETS) this.#fault(list, `${owner} is over its ${what} ${capacity} by ${excess}`);
    else if (isRoot) this.#fault(list, `${load} sets are chosen, over the instance's maxSets ${capacity}`);
    else this.#fault(list, `${owner} holds ${load} sets, over its maxSets ${capacity}`);
  }

  /** By node: the plan's entry for it, and that entry's place. */
  #statedEntries(plan: Row): Map<number, readonly [prefix: string, entry: Row]> {
    const { knapsackCount, root } = this.checked.tree;
    const stated = new Map<number, readonly [string, Row]>([[root, ["", { used: plan.used, limits: plan.limits }]]]);
    for (const list of ["knapsacks", "clusters"] as const) {
      const indices = indicesOfEntries(this.checked, plan, list);
      for (const [at, entry] of (Array.isArray(plan[list]) ? plan[list] : []).entries()) {
        const index = indices[at];
        if (index >= 0) stated.set(index + (list === "clusters" ? knapsackCount : 0), [`${list}[${at}].`, entry]);
        else if (list === "clusters") this.#fault(`${list}[${at}]`, "is not a cluster of the instance");
      }
    }
    return stated;
  }

  /** `times` says how often each entry of the list belongs in the claimed one. */
  #checkList(key: string, claimed: unknown, list: "sets" | "items", times: (index: number) => number): void {
    if (isAbsent(claimed)) return;
    const { checked } = this;
    const balance = new Map<string, number>();
    const tally = (id: unknown, step: number): unknown =>
      balance.set(String(id), (balance.get(String(id)) ?? 0) + step);
    const { length } = list === "sets" ? checked.cost : checked.profit;
    for (let index = 0; index < length; index++)
      if (times(index) > 0) tally(nameOf(checked, list, index), times(index));
    for (const id of Array.isArray(claimed) ? claimed : []) tally(typeof id === "object" ? show(id) : id, -1);
    const wrong = [...balance].filter(([, left]) => left !== 0).map(([id]) => show(id));
    if (wrong.length > 0) this.#fault(key, `does not match the knapsacks for ${abridge(wrong)}`);
  }
}

/** How often an entry is listed as left out, if this many of its copies are taken. Unlimited copies count as one. */
function leftOut(checked: Checked, index: number, taken: number): number {
  return checked.unlimited?.[index] ? +(taken === 0) : copiesOf(checked, index) - taken;
}

/** By item: how many of its copies are covered by the existing sets and by the sets with a count in `taken`. */
export function coveredCopies(checked: Checked, taken?: Float64Array): Float64Array {
  const { covers, existing, hasSets } = checked;
  const covered = new Float64Array(checked.profit.length);
  for (let j = 0; j < existing.length; j++) {
    const present = existing[j] ? copiesOf(checked, j) : (taken?.[j] ?? 0);
    for (let e = covers.start[j]; present > 0 && e < covers.start[j + 1]; e++)
      covered[covers.index[e]] = hasSets ? 1 : present;
  }
  return covered;
}
