/**
 * A first answer for a large problem, whose average solution is too rough to round. It opens slots one at a time, each with its best load of the items that are
 * left, the best for its room first. After each part of the items, it raises the bound of what is left again, which gives new prices.
 */

import { addAmountsOfRow } from "../../../base/amount-rows.js";
import { sum } from "../../../base/arrays.js";
import { MaxHeap } from "../../../base/heap.js";
import type { Task, Work } from "../../../base/work.js";
import { Bounder } from "../bound/bounder.js";
import type { AscentPlan } from "../bound/bundle-method.js";
import { type Domain, surchargeOn } from "../bound/domain.js";
import { FleetRanges } from "../bound/fleet-ranges.js";
import { type AssignmentProblem, assignmentProblem } from "../model/problem.js";
import { Loading } from "./loading.js";

/** A round places this fraction of the units that are left. */
const STRIDE = 0.5;
/** The last few units, as a fraction of all, are left to the caller. */
const LEFT_OVER = 0.003;
const MAX_ROUNDS = 12;
/** The dive ends once the bound of what is left is this many times what its prices were. */
const HOPELESS = 10;
const BETWEEN_ROUNDS: AscentPlan = { iterations: 40, farthest: 0.05, firstStep: 0.3, leastPromise: 0.01 };

/** The bounder must just have raised these prices. Returns a loading that keeps the limits, and may leave units outside. */
export function* diveOnLoads(first: Bounder, firstPrices: Float64Array, work: Work): Task<Loading> {
  const { problem } = first.relaxation;
  const loading = new Loading(problem);
  const { most } = (first.domain as Domain).ranges;
  const left = problem.copies.slice();
  const prices = firstPrices.slice();
  for (let bounder = first, round = 0; round < MAX_ROUNDS; round++) {
    const before = sum(left);
    yield* new LoadPicker(bounder, prices, loading, left).place(STRIDE * before);
    if (sum(left) === before || sum(left) <= LEFT_OVER * loading.slotOf.length) break;
    const rest = restOf(loading, left, most);
    bounder = new Bounder(rest, work);
    const target = HOPELESS * left.reduce((total, copies, item) => total + copies * Math.abs(prices[item]), 0);
    const bound = yield* bounder.raise(FleetRanges.of(rest), prices, BETWEEN_ROUNDS, { cutoff: target, target });
    if (bound > target) break;
  }
  return loading;
}

/** The problem of the copies that are left and the slots that are not yet open. Its clusters are paid for. */
function restOf({ problem, slotsAt, rowSlack }: Loading, left: Int32Array, most: Int32Array): AssignmentProblem {
  const { facilityCount, rows } = problem;
  const capacity = rowSlack.slice();
  for (let item = 0; item < left.length; item++) addAmountsOfRow(capacity, rows.byLeaving, item, left[item]);
  return assignmentProblem({
    ...problem,
    copies: left.slice(),
    count: problem.count.map((_, k) => Math.max(0, most[k] - slotsAt[k])),
    charge: problem.charge.slice().fill(0, facilityCount),
    rows: { ...rows, capacity },
    offset: 0,
  });
}

class LoadPicker {
  private readonly domain: Domain;

  constructor(
    private readonly bounder: Bounder,
    private readonly prices: Float64Array,
    private readonly loading: Loading,
    private readonly left: Int32Array,
  ) {
    this.domain = bounder.domain as Domain;
  }

  /** Opens slots until about `count` more units are placed. A load only gets worse as items go, so it is priced again when its turn comes. */
  *place(count: number): Task {
    const { loading } = this;
    const { problem, work, choice } = this.bounder.relaxation;
    // A load is to be used, so it must be a good one, and not just have a good bound.
    this.bounder.relaxation.pricing.isLinear = false;
    const queue = new MaxHeap(problem.facilityCount);
    const opened = new Int32Array(problem.facilityCount);
    for (let k = 0; k < problem.facilityCount; k++) if (this.domain.ranges.most[k] > 0) queue.push(k, Infinity);
    for (let placed = 0; placed < count && queue.size > 0; ) {
      if (work.due(100)) yield;
      const k = queue.pop();
      const worth = this.#worthOf(k);
      // Only a need for room justifies a slot that does not pay for itself.
      if (worth === -Infinity || !loading.mayOpen(k) || (worth < 0 && choice.demand === 0)) continue;
      if (worth >= queue.topKey) placed += this.#open(k, opened);
      if (opened[k] < this.domain.ranges.most[k]) queue.push(k, worth);
    }
    this.bounder.relaxation.pricing.isLinear = true;
  }

  /** What a slot's best load gains beyond its charge, for each unit of that charge. The load is left in the pricing's entries. */
  #worthOf(k: number): number {
    const { relaxation } = this.bounder;
    const { pricing, problem, work } = relaxation;
    const { entries } = pricing;
    const { arcs, surcharge } = this.domain.network;
    entries.size = 0;
    for (let arc = arcs.start[k]; arc < arcs.start[k + 1]; arc++) {
      const [item, cost] = [arcs.item[arc], arcs.cost[arc]];
      const charge = arcs.charge[arc] - (surcharge ? surchargeOn(problem, surcharge, k, item, cost) : 0);
      const gain = this.prices[item] - charge - relaxation.rowCharge(k, item, cost);
      if (gain > 0 && this.left[item] > 0) entries.add(arc, gain, cost, Math.min(arcs.most[arc], this.left[item]));
    }
    work.done += 6 * (arcs.start[k + 1] - arcs.start[k]);
    if (entries.size === 0) return -Infinity;
    const gain = pricing.solve(k, problem.capacity, arcs.item);
    return problem.charge[k] > 0 ? gain / problem.charge[k] - 1 : gain;
  }

  /** Opens a slot with the load that was just priced, as far as the shared rows allow. Returns the number of its units. */
  #open(k: number, opened: Int32Array): number {
    const { loading, left } = this;
    const { entries } = this.bounder.relaxation.pricing;
    const { arcs } = this.domain.network;
    const { firstUnit, arcs: source } = loading.problem;
    const slot = loading.open(k);
    opened[k]++;
    for (let at = 0; at < entries.size; at++) {
      const [item, cost] = [arcs.item[entries.label[at]], entries.weight[at]];
      for (let copy = 0; copy < entries.taken[at] && left[item] > 0 && loading.hasRoom(k, slot, item, cost); copy++)
        loading.move(firstUnit[item + 1] - left[item]--, slot, source.chargeOf(item, k), cost);
    }
    const size = loading.size[slot];
    if (size === 0) loading.close(slot);
    return size;
  }
}
