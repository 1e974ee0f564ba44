/** The shared rows of a siting problem: the limits and the rules as rows on opening, and the targets as rows on staying out. */

import type { SharedRows } from "../../algorithms/assignment/model/problem.js";
import { transposeAmounts } from "../../base/amount-rows.js";
import {
  type AmountRows,
  emptyRows,
  greatestCommonDivisor,
  indicesWhere,
  rowOf,
  sequence,
  sum,
} from "../../base/arrays.js";
import { type Decimal, minus, ZERO_DECIMAL } from "../../base/decimal-sum.js";
import { targetsOnEarnings } from "../../model/groups.js";
import { valuesAt } from "../../model/indices.js";
import { accountOf, COST } from "../../model/limits.js";
import type { Problem } from "../../model/problem.js";
import { unitsUpTo } from "../../model/scale.js";
import type { Capacitated } from "../../model/service.js";
import { liesUnder } from "../../model/tree.js";
import type { Charges, SiteAim } from "./aim.js";
import type { Placer } from "./placer.js";

/** What a row stands for, as far as a certificate has a price for it. */
export type RowMeaning =
  | { readonly kind: "limit"; readonly resource: number; readonly knapsacks: Int32Array }
  | { readonly kind: "rule"; readonly place: number }
  | { readonly kind: "group"; readonly place: number }
  | { readonly kind: "target" | "unpriced" };

/** Besides all knapsacks together, at most this many groups of them get rows. The placer decides what the rows leave open. */
const MAX_GROUPS = 64;

class RowWriter {
  readonly meanings: RowMeaning[] = [];
  readonly capacity: number[] = [];
  private readonly terms = { opening: new Terms(), leaving: new Terms() };

  /** Σ amount ≤ capacity, over facilities or over the items that stay out. */
  add(
    meaning: RowMeaning,
    on: "opening" | "leaving",
    members: ArrayLike<number>,
    amounts: ArrayLike<number>,
    capacity: number,
  ): void {
    this.meanings.push(meaning);
    this.capacity.push(capacity);
    this.terms[on].add(members, amounts);
    this.terms[on === "opening" ? "leaving" : "opening"].add([], []);
  }

  finish(facilityCount: number, itemCount: number): SharedRows {
    return {
      capacity: Float64Array.from(this.capacity),
      node: new Int32Array(this.capacity.length).fill(facilityCount),
      byUse: emptyRows(1),
      byOpening: this.terms.opening.byMember(facilityCount),
      byLeaving: this.terms.leaving.byMember(itemCount),
    };
  }
}

class Terms {
  private readonly start = [0];
  private readonly index: number[] = [];
  private readonly amount: number[] = [];

  add(members: ArrayLike<number>, amounts: ArrayLike<number>): void {
    for (let at = 0; at < members.length; at++) {
      if (amounts[at] === 0) continue;
      this.index.push(members[at]);
      this.amount.push(amounts[at]);
    }
    this.start.push(this.index.length);
  }

  byMember(count: number): AmountRows {
    const byRow = {
      start: Int32Array.from(this.start),
      index: Int32Array.from(this.index),
      amount: Float64Array.from(this.amount),
    };
    return transposeAmounts(byRow, count);
  }
}

export interface Numbering {
  /** The caller's items and sets that the problem's items and facilities are, and by set its facility or −1. */
  readonly items: Int32Array;
  readonly sites: Int32Array;
  readonly facilityOf: Int32Array;
}

/** `leaveCharge` is that of the charges, and Infinity for each item without which a target cannot be reached. */
export function sharedRowsOf(
  checked: Capacitated,
  aim: SiteAim,
  placer: Placer,
  charges: Charges,
  { items, sites, facilityOf }: Numbering,
): { rows: SharedRows; meanings: RowMeaning[]; leaveCharge: Float64Array } {
  const writer = new RowWriter();
  const { problem } = placer;
  const leaders = sites.filter((j) => problem.usable[j] === 1);
  if (!placer.holdsAll) addLimits(writer, problem, leaders, facilityOf);
  addRules(writer, problem, sites, facilityOf);
  if (placer.isNeeded) {
    // The tree opens a facility that is in no row without asking the placer, so each gets a term in this one.
    const chosen = sites.filter((j) => !checked.existing[j]).map((j) => facilityOf[j]);
    writer.add(
      { kind: "unpriced" },
      "opening",
      chosen,
      Array.from(chosen, () => 1),
      chosen.length,
    );
  }
  const leaveCharge = charges.leaveCharge.slice();
  const addTarget = (meaning: RowMeaning, members: Int32Array, least: Decimal): void => {
    const amounts = valuesAt(charges.profit, members);
    const spare = sum(amounts) + unitsUpTo(charges.profitScale, minus(ZERO_DECIMAL, least));
    for (const item of members) if (charges.profit[item] > spare) leaveCharge[item] = Infinity;
    if (spare < 0 || amounts.some((amount) => amount <= spare)) writer.add(meaning, "leaving", members, amounts, spare);
  };
  if (aim.seeks === "cost") addTarget({ kind: "target" }, sequence(items.length), aim.least);
  for (const [place, { group, amount }] of targetsOnEarnings(checked).entries())
    addTarget(
      { kind: "group", place },
      indicesWhere(items.length, (item) => checked.groups?.of[items[item]] === group),
      amount,
    );
  return { rows: writer.finish(sites.length, items.length), meanings: writer.meanings, leaveCharge };
}

/** For a group of knapsacks, the sets that may go nowhere else must fit what the group can hold. */
function addLimits(writer: RowWriter, problem: Problem, leaders: Int32Array, facilityOf: Int32Array): void {
  const { tree, limits, access, allowed, cost } = problem;
  const users = transposeAmounts(problem.uses, limits.resourceCount);
  const clusters = Array.from({ length: tree.root - tree.knapsackCount }, (_, l) =>
    Int32Array.of(tree.knapsackCount + l),
  );
  const groups = problem.hasAccess ? [...allowed, ...clusters].slice(0, MAX_GROUPS) : [];
  for (const nodes of [Int32Array.of(tree.root), ...groups]) {
    const isEverywhere = nodes[0] === tree.root;
    const isInside = allowed.map((own) => own.every((node) => liesUnder(tree, node, nodes)));
    const isConfined = (j: number): boolean =>
      problem.usable[j] === 1 && (isEverywhere || isInside[access[j]] === true);
    const knapsacks = Int32Array.from(Array.from(nodes).flatMap((node) => [...rowOf(tree.members, node)]));
    for (let resource = 0; resource < limits.resourceCount; resource++) {
      if (!isEverywhere && !limits.stride[resource]) continue;
      const sets = resource === COST ? leaders : rowOf(users, resource);
      const amountOf = (j: number, at: number): number =>
        resource === COST ? cost[j] : users.amount[users.start[resource] + at];
      const amounts = Float64Array.from(sets, (j, at) => (isConfined(j) ? amountOf(j, at) : 0));
      const room = supplyOf(problem, resource, knapsacks, greatestCommonDivisor(amounts) || 1);
      if (sum(amounts) <= room) continue;
      const shares = sharedOut(problem, sets, amounts);
      writer.add(
        { kind: "limit", resource, knapsacks },
        "opening",
        shares.map(([j]) => facilityOf[j]),
        shares.map(([, amount]) => amount),
        room,
      );
    }
  }
}

/** A leader's amount is that of all sets that go together with it. If the others seemed free, they would mislead the first prices and the search. */
function sharedOut(
  { exact }: Problem,
  leaders: Int32Array,
  amounts: Float64Array,
): (readonly [set: number, amount: number])[] {
  return Array.from(leaders).flatMap((leader, at) => {
    const members = exact.withMembers([leader]);
    const share = Math.floor(amounts[at] / members.length);
    return members.map((j) => [j, j === leader ? amounts[at] - share * (members.length - 1) : share] as const);
  });
}

/** The most of a resource that these knapsacks can take together, in multiples of `step`. */
function supplyOf({ limits }: Problem, resource: number, knapsacks: Int32Array, step: number): number {
  const taken = new Map<number, number>();
  let total = 0;
  for (const k of limits.stride[resource] ? knapsacks : [0]) {
    const path: number[] = [];
    for (let limit = limits.innermost[accountOf(limits, resource, k)]; limit >= 0; limit = limits.above[limit])
      path.push(limit);
    const left = Math.min(...path.map((limit) => limits.capacity[limit] - (taken.get(limit) ?? 0)));
    if (left === Infinity) return left;
    const amount = left - (left % step);
    for (const limit of path) taken.set(limit, (taken.get(limit) ?? 0) + amount);
    total += amount;
  }
  return total;
}

function addRules(
  writer: RowWriter,
  { sideRows, required, exact, usable }: Problem,
  sites: Int32Array,
  facilityOf: Int32Array,
): void {
  const terms = transposeAmounts(sideRows.bySet, sideRows.count);
  for (let row = 0; row < sideRows.count; row++) {
    const sets = rowOf(terms, row);
    const amounts = Float64Array.from(sets, (j, at) => (usable[j] ? -terms.amount[terms.start[row] + at] : 0));
    if (sum(amounts.filter((amount) => amount > 0)) > -sideRows.lower[row])
      writer.add(
        { kind: "rule", place: sideRows.origin[row] },
        "opening",
        sets.map((j) => facilityOf[j]),
        amounts,
        0 - sideRows.lower[row],
      );
  }
  for (const [facility, j] of sites.entries()) {
    const leader = exact.ties?.leaderOf[j] ?? j;
    if (leader === j && required[j]) writer.add({ kind: "unpriced" }, "opening", [facility], [-1], -1);
    for (const sign of leader === j ? [] : [1, -1])
      writer.add({ kind: "unpriced" }, "opening", [facilityOf[leader], facility], [sign, -sign], 0);
  }
}
