/** Checks one plan of `assign`: its loads against every limit and rule, and the figures that it states. */

import { positionsBy, rowOf } from "../../base/arrays.js";
import { addIfNew, tally } from "../../base/collections.js";
import {
  type Decimal,
  decimalOf,
  exceeds,
  minus,
  nearestNumber,
  plus,
  times,
  ZERO_DECIMAL,
} from "../../base/decimal-sum.js";
import { abridge, show } from "../../base/errors.js";
import { isAbsent, isRow, type Row } from "../../base/values.js";
import { type Load, loadsByNode, movesOf, type Origin, openClusterRoom } from "../../model/assign-loads.js";
import { type Assignable, chargeIn, copiesToPlace, costIn, mayGoInto, mayStayOut } from "../../model/assign-terms.js";
import { copyNumbers } from "../../model/changes.js";
import { copiesOf, finder, nameOf, ownerOf, usesOfSet } from "../../model/checked.js";
import { profitByGroup } from "../../model/groups.js";
import { COST, FIRST_NAMED, SETS } from "../../model/limits.js";
import { exactTotal } from "../exact-total.js";
import type { Fault } from "../fault.js";
import { brokenRules, checkGroupShares, missedTargets } from "../rules.js";

/** What a plan really achieves. */
export interface AssignFigures {
  readonly value: Decimal;
  readonly objective: Decimal;
  /** Whether it places all that must be placed, within every limit and rule. */
  readonly isAnswer: boolean;
}

/** A load, with its entry in the plan and that entry's place. */
interface StatedLoad extends Load {
  readonly entry: Row;
  readonly prefix: string;
}

const total = (amounts: readonly number[]): Decimal =>
  amounts.reduce((sum, amount) => plus(sum, decimalOf(amount)), ZERO_DECIMAL);

export class AssignPlanCheck {
  /** Once `run` has read them: the loads that hold something, and by item the copies that are placed. */
  loads: StatedLoad[] = [];
  readonly placed: Float64Array;
  private hasFault = false;

  constructor(
    private readonly checked: Assignable,
    private readonly origin: Origin | null,
    private readonly report: Fault,
  ) {
    this.placed = new Float64Array(checked.cost.length);
  }

  #fault(place: string, message: string): void {
    this.hasFault = true;
    this.report(place, message);
  }

  #expect(place: string, claimed: unknown, truth: number): void {
    if (!isAbsent(claimed) && claimed !== truth) this.#fault(place, `is ${show(claimed)}, but should be ${truth}`);
  }

  #nameOf(item: number): string {
    return show(nameOf(this.checked, "sets", item));
  }

  /** A plan that does not claim to be an answer may leave items out and break rules, and states a charge of 0. */
  run(plan: Row, claimsAnswer: boolean): AssignFigures {
    const { checked, placed, origin } = this;
    const { existing, groups, profit } = checked;
    this.#readLoads(plan.knapsacks as unknown[]);
    let charge = this.#checkNodes(plan);
    const present = placed.map((copies, item) => (existing[item] ? copiesOf(checked, item) : copies));
    const earned = groups ? profitByGroup(checked, groups, (item) => present[item]) : [];
    const unmet = [
      ...this.#missing(),
      ...brokenRules(checked, placed),
      ...this.#parted(),
      ...missedTargets(checked, earned),
    ];
    const isAnswer = !this.hasFault && unmet.length === 0;
    for (const message of claimsAnswer ? unmet : []) this.#fault("knapsacks", message);
    const moves = origin ? movesOf(origin, this.loads) : 0;
    charge = plus(charge, times(decimalOf(moves), decimalOf(origin?.moveCharge ?? 0)));
    const lost = exactTotal(profit, (item) => Math.max(0, copiesToPlace(checked, item) - placed[item]));
    const [value, objective] = [exactTotal(profit, (item) => present[item]), plus(charge, lost)];
    for (const [key, truth] of Object.entries({ charge, lost, objective, moves: decimalOf(moves) }))
      this.#expect(key, plan[key], claimsAnswer ? nearestNumber(truth) : 0);
    this.#expect("value", plan.value, nearestNumber(value));
    this.#checkList("existing", plan.existing, (item) => existing[item] * present[item]);
    for (const key of ["unassigned", "uncovered"])
      this.#checkList(key, plan[key], (item) => copiesOf(checked, item) - present[item]);
    this.#checkContributions(plan.contributions);
    checkGroupShares(checked, plan.groups, earned, {}, (place, message) => this.#fault(place, message));
    return { value, objective: claimsAnswer ? objective : ZERO_DECIMAL, isAnswer };
  }

  #readLoads(given: readonly unknown[]): void {
    const { checked } = this;
    const [findKnapsack, findItem] = [finder(checked, "knapsacks"), finder(checked, "sets")];
    const entries = given.map((entry): Row => (isRow(entry) ? entry : {}));
    const numbers = copyNumbers(entries.map(({ id, copy }) => ({ id, copy: copy as number })));
    const seen = new Set<string>();
    for (const [at, entry] of entries.entries()) {
      const [knapsack, copy, prefix] = [findKnapsack(entry.id), numbers[at], `knapsacks[${at}].`];
      if (!Array.isArray(entry.sets)) this.#fault(`knapsacks[${at}]`, 'expected an object with a list "sets"');
      else if (knapsack < 0) this.#fault(`${prefix}id`, `${show(entry.id)} is not in the instance`);
      else if (!Number.isInteger(copy) || copy < 1 || entry.copy === 0)
        this.#fault(`${prefix}copy`, `expected a whole number from 1, found ${show(entry.copy)}`);
      else if (copy > checked.terms.counts[knapsack])
        this.#fault(
          `${prefix}copy`,
          `is ${copy}, but the count of ${show(entry.id)} is ${checked.terms.counts[knapsack]}`,
        );
      else if (!addIfNew(seen, `${knapsack} ${copy}`))
        this.#fault(`${prefix}copy`, `copy ${copy} of ${show(entry.id)} is repeated`);
      else {
        const items = entry.sets.flatMap((id) => this.#place(findItem(id), id, knapsack, prefix));
        if (items.length > 0) this.loads.push({ knapsack, copy, items, entry, prefix });
        else for (const key of ["load", "charge"]) this.#expect(prefix + key, entry[key], 0);
      }
    }
  }

  /** Puts one copy of an item into a knapsack, and returns the item unless there is no such copy. */
  #place(item: number, id: unknown, knapsack: number, prefix: string): number[] {
    const { checked, placed } = this;
    const fault = (message: string): void => this.#fault(`${prefix}sets`, `${show(id)} ${message}`);
    if (item < 0 || placed[item] === copiesOf(checked, item)) {
      fault(item < 0 ? "is not in the instance" : "is assigned more often than it exists");
      return [];
    }
    placed[item]++;
    if (checked.rules.excluded[item]) fault("is excluded");
    else if (checked.existing[item]) fault("is there already, so it takes no knapsack");
    else if (!mayGoInto(checked, item, knapsack)) fault(`may not go into ${show(ownerOf(checked, knapsack))}`);
    return [item];
  }

  #missing(): string[] {
    const { checked, placed } = this;
    const missing = [...placed.keys()].filter(
      (item) => !mayStayOut(checked, item) && placed[item] < copiesToPlace(checked, item),
    );
    const names = missing.slice(0, 8).map((item) => this.#nameOf(item));
    return missing.length > 0
      ? [`${abridge(names, 8, missing.length)} must be placed, but no knapsack holds every copy`]
      : [];
  }

  #parted(): string[] {
    const { together } = this.checked;
    if (!together) return [];
    const loadOf = new Int32Array(together.of.length).fill(-1);
    for (const [at, { items }] of this.loads.entries()) for (const item of items) loadOf[item] = at;
    const first = new Map<number, number>();
    return Array.from(together.of).flatMap((label, item) => {
      const other = first.get(label) ?? item;
      first.set(label, other);
      if (label < 0 || loadOf[other] === loadOf[item]) return [];
      return [
        `${this.#nameOf(other)} and ${this.#nameOf(item)} are apart, but they go together as ${show(together.names[label])}`,
      ];
    });
  }

  /** Checks the limits of each load, of each cluster and of the instance. Returns all that they pay. */
  #checkNodes(plan: Row): Decimal {
    const { checked, loads } = this;
    const { tree, terms } = checked;
    const limitsAt = positionsBy(checked.limits.node, tree.root + 1);
    let paid = ZERO_DECIMAL;
    for (const load of loads) {
      const { knapsack, items, entry, prefix, copy } = load;
      const own = total([terms.charge[knapsack], ...items.map((item) => chargeIn(checked, item, knapsack))]);
      this.#expect(`${prefix}charge`, entry.charge, nearestNumber(own));
      this.#checkLimits(
        rowOf(limitsAt, knapsack),
        [load],
        `${terms.counts[knapsack] > 1 ? `copy ${copy} of ` : ""}${show(entry.id)}`,
        entry,
        prefix,
      );
      paid = plus(paid, own);
    }
    const stated = this.#statedClusters(plan);
    for (const [node, inside] of loadsByNode(checked, loads).entries()) {
      if (node < tree.knapsackCount) continue;
      const owner = node === tree.root ? "the instance" : show(ownerOf(checked, node));
      const [entry, prefix] = stated.get(node) ?? [{}, ""];
      this.#checkLimits(rowOf(limitsAt, node), inside, owner, entry, prefix);
      if (inside.length > terms.maxKnapsacks[node])
        this.#fault(
          "knapsacks",
          `${owner} has ${inside.length} knapsacks in use, over its maxKnapsacks ${terms.maxKnapsacks[node]}`,
        );
      if (inside.length > 0) paid = plus(paid, decimalOf(terms.charge[node]));
    }
    return paid;
  }

  #statedClusters(plan: Row): Map<number, readonly [entry: Row, prefix: string]> {
    const { knapsackCount, root } = this.checked.tree;
    const find = finder(this.checked, "clusters");
    const stated = new Map<number, readonly [Row, string]>([[root, [{ used: plan.used, limits: plan.limits }, ""]]]);
    for (const [at, entry] of this.#listOf("clusters", plan.clusters).entries()) {
      const l = isRow(entry) ? find(entry.id) : -1;
      if (l < 0 || stated.has(knapsackCount + l))
        this.#fault(`clusters[${at}]`, "is repeated, or is not a cluster of the instance");
      else stated.set(knapsackCount + l, [entry as Row, `clusters[${at}].`]);
    }
    return stated;
  }

  #checkLimits(own: Int32Array, inside: readonly Load[], owner: string, entry: Row, prefix: string): void {
    const { checked } = this;
    const { limits, resources } = checked;
    const used = new Map(Array.from(own, (limit) => [limits.resource[limit], ZERO_DECIMAL]));
    for (const { knapsack, items } of inside) {
      for (const item of items) {
        for (const [resource, amount] of usesOfSet(checked, item)) {
          const before = used.get(resource);
          if (before)
            used.set(resource, plus(before, decimalOf(resource === COST ? costIn(checked, item, knapsack) : amount)));
        }
      }
    }
    const truths = { limits: new Map<string, number>(), used: new Map<string, number>() };
    for (const limit of own) {
      const [resource, capacity] = [limits.resource[limit], limits.capacity[limit]];
      const load = used.get(resource) as Decimal;
      const what =
        resource === COST ? "capacity" : resource === SETS ? "maxSets" : `limit on ${show(resources[resource])} of`;
      if (capacity < Infinity && exceeds(load, decimalOf(capacity)))
        this.#fault(
          "knapsacks",
          `${owner} is over its ${what} ${capacity} by ${nearestNumber(minus(load, decimalOf(capacity)))}`,
        );
      if (resource === COST) {
        this.#expect(`${prefix}load`, entry.load, nearestNumber(load));
        this.#expect(
          `${prefix}capacity`,
          entry.capacity,
          capacity < Infinity ? capacity : openClusterRoom(checked, inside),
        );
      } else if (resource >= FIRST_NAMED) {
        truths.limits.set(resources[resource], capacity);
        truths.used.set(resources[resource], nearestNumber(load));
      }
    }
    for (const [key, byName] of Object.entries(truths)) {
      const amounts = entry[key] ?? {};
      if (!isRow(amounts)) this.#fault(prefix + key, `expected an object of amounts, found ${show(amounts)}`);
      for (const [name, claimed] of Object.entries(isRow(amounts) ? amounts : {})) {
        if (byName.has(name)) this.#expect(`${prefix}${key}.${name}`, claimed, byName.get(name) as number);
        else this.#fault(prefix + key, `the instance has no limit on ${show(name)} here`);
      }
    }
  }

  #listOf(key: string, claimed: unknown): unknown[] {
    if (!isAbsent(claimed) && !Array.isArray(claimed)) this.#fault(key, `expected a list, found ${show(claimed)}`);
    return Array.isArray(claimed) ? claimed : [];
  }

  /** `timesOf` says how often each item belongs in the list. */
  #checkList(key: string, claimed: unknown, timesOf: (item: number) => number): void {
    if (isAbsent(claimed)) return;
    const balance = tally(this.#listOf(key, claimed).map((id) => (typeof id === "object" ? show(id) : String(id))));
    for (const item of this.placed.keys()) {
      const id = String(nameOf(this.checked, "sets", item));
      balance.set(id, (balance.get(id) ?? 0) - timesOf(item));
    }
    const wrong = [...balance].filter(([, left]) => left !== 0).map(([id]) => show(id));
    if (wrong.length > 0) this.#fault(key, `does not match the knapsacks for ${abridge(wrong)}`);
  }

  #checkContributions(claimed: unknown): void {
    if (isAbsent(claimed)) return;
    const entries = this.#listOf("contributions", claimed).map((entry): Row => (isRow(entry) ? entry : {}));
    const findItem = finder(this.checked, "sets");
    this.#checkList(
      "contributions",
      entries.map(({ id }) => id),
      (item) => this.placed[item],
    );
    for (const [at, { id, soleProfit }] of entries.entries())
      if (findItem(id) >= 0)
        this.#expect(`contributions[${at}].soleProfit`, soleProfit, this.checked.profit[findItem(id)]);
  }
}
