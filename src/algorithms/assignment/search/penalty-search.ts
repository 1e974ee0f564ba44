/**
 * Local search by shifts and swaps, within a fixed fleet, in which limits may be exceeded at a penalty. The penalties adapt as those of Yagiura, Ibaraki and Glover (2004).
 * At a local optimum, the penalties of the broken limits rise. When none is broken, the loading is an answer, and all penalties fall.
 */

import { IndexSet, sum } from "../../../base/arrays.js";
import type { Random } from "../../../base/random.js";
import type { Task, Work } from "../../../base/work.js";
import type { Candidates } from "./candidates.js";
import { type Loading, OUTSIDE } from "./loading.js";
import { RowChanges, WEIGHT_RANGE } from "./row-changes.js";

/** A unit looks at about this many slots of one facility, and at this many of the units in each. */
const MAX_SLOTS = 8;
const MAX_PARTNERS = 60;
/** On average, the weight of a broken limit rises by this fraction at a local optimum, and all weights fall by this factor at an answer. */
const RAISING = 0.2;
const LOWERING = 0.7;
/** All weights fall by this factor once one has left its range. */
const SHRINKING = 1e-3;

export class PenaltySearch {
  /** By slot × `localCount` + resource: the penalty for a unit of excess. */
  private readonly weight: Float64Array;
  private readonly firstWeight: Float64Array;
  private readonly rows: RowChanges;
  /** The units whose moves have to be looked at again, and the slots that are over a limit. */
  private readonly awake: IndexSet;
  private readonly overloaded: IndexSet;
  /** By resource: what the unit at hand uses. */
  private readonly own: Float64Array;
  private readonly noise: number;
  /** The best move of the unit at hand: its change, the arc and the slot that it goes to, and its partner with that one's arc. */
  private bestChange = 0;
  private bestArc = -1;
  private bestSlot = 0;
  private partner = -1;
  private partnerArc = -1;

  /** Every unit that must be placed is in a slot. */
  constructor(
    private readonly loading: Loading,
    private readonly candidates: Candidates,
    private readonly work: Work,
    private readonly random: Random,
  ) {
    const { localCount } = loading.problem;
    const scale = chargeScale(candidates);
    const typical = typicalUses(loading);
    this.firstWeight = typical.map((use) => scale / use);
    this.weight = new Float64Array(loading.slotCount * localCount).map((_, at) => this.firstWeight[at % localCount]);
    this.rows = new RowChanges(loading, scale, typical);
    this.noise = 1e-9 * scale;
    this.own = new Float64Array(localCount);
    this.awake = new IndexSet(loading.slotOf.length);
    this.overloaded = new IndexSet(loading.slotCount);
    for (let slot = 0; slot < loading.slotCount; slot++) this.#touch(slot);
  }

  /** Runs for ever, and calls `onAnswer` whenever a local optimum keeps all limits. */
  *run(onAnswer: () => void): Task {
    const { work, loading } = this;
    for (;;) {
      while (!this.#descend()) yield;
      if (this.overloaded.size > 0 || this.rows.penalty > 0) this.#raiseWeights();
      else {
        onAnswer();
        this.#lowerWeights();
        for (let slot = 0; slot < loading.slotCount; slot++) this.#touch(slot);
        yield;
      }
      if (work.due(50)) yield;
    }
  }

  /** Returns true at a local optimum, and false when a slice of work is due. */
  #descend(): boolean {
    const { awake, random } = this;
    while (awake.size > 0) {
      const unit = awake.values[random.below(awake.size)];
      awake.delete(unit);
      this.#findMove(unit);
      if (this.bestArc >= 0) this.#apply(unit);
      if (this.work.due()) return false;
    }
    return true;
  }

  #touch(slot: number): void {
    const { loading, awake } = this;
    for (let unit = loading.head[slot], left = loading.size[slot]; left > 0; left--, unit = loading.next[unit])
      awake.add(unit);
    if (loading.isOverloaded(slot)) this.overloaded.add(slot);
    else this.overloaded.delete(slot);
    this.work.done += 3 * loading.size[slot];
  }

  #raiseWeights(): void {
    const { overloaded, weight, firstWeight, loading, random } = this;
    const { localCount } = loading.problem;
    let isHuge = false;
    for (let at = 0; at < overloaded.size; at++) {
      const slot = overloaded.values[at];
      for (let r = 0, limit = slot * localCount; r < localCount; r++, limit++) {
        if (loading.slack[limit] >= 0) continue;
        weight[limit] *= 1 + RAISING * (0.5 + random.unit());
        isHuge ||= weight[limit] > WEIGHT_RANGE * firstWeight[r];
      }
      this.#touch(slot);
    }
    if (this.rows.penalty > 0) {
      this.rows.scaleBroken(1 + RAISING * (0.5 + random.unit()));
      for (let slot = 0; slot < loading.slotCount; slot++) this.#touch(slot);
    }
    if (!isHuge && !this.rows.isHuge) return;
    // Only the ratios of such weights matter, so all shrink alike.
    for (let limit = 0; limit < weight.length; limit++)
      weight[limit] = Math.max(weight[limit] * SHRINKING, firstWeight[limit % localCount]);
    this.rows.scaleAll(SHRINKING, 1);
  }

  #lowerWeights(): void {
    const { weight, random } = this;
    for (let limit = 0; limit < weight.length; limit++)
      weight[limit] = Math.max(
        weight[limit] * LOWERING ** (2 * random.unit()),
        this.firstWeight[limit % this.own.length] / WEIGHT_RANGE,
      );
    this.rows.scaleAll(LOWERING, 1 / WEIGHT_RANGE);
  }

  /** The change in a limit's penalty if its load grows by an amount. */
  #change(limit: number, amount: number): number {
    const slack = this.loading.slack[limit];
    if (slack >= 0) return amount > slack ? this.weight[limit] * (amount - slack) : 0;
    return this.weight[limit] * Math.max(amount, slack);
  }

  #penaltyOf(slot: number): number {
    if (!this.overloaded.has(slot)) return 0;
    const { length } = this.own;
    let total = 0;
    for (let limit = slot * length; limit < (slot + 1) * length; limit++) total -= this.#change(limit, -Infinity);
    return total;
  }

  #findMove(unit: number): void {
    const { loading, candidates, own, random } = this;
    const { uses, localCount } = loading.problem;
    const [item, from] = [loading.itemOf[unit], loading.slotOf[unit]];
    const paid = loading.charge[unit] - loading.rebateIn(unit, loading.facility[from]);
    const first = uses.start[item];
    let end = first;
    for (; end < uses.start[item + 1] && uses.index[end] < localCount; end++) own[uses.index[end]] = uses.amount[end];
    const relief = this.#penaltyOf(from) + this.rows.penalty;
    this.bestChange = -this.noise - 1e-12 * relief;
    this.bestArc = -1;
    for (let arc = candidates.start[item]; arc < candidates.start[item + 1]; arc++) {
      const k = candidates.facility[arc];
      const slots = loading.slotsOf[k];
      const charge = candidates.charge[arc] - loading.rebateIn(unit, k) - paid;
      const tries = Math.min(slots.length, MAX_SLOTS);
      for (let at = 0; at < tries; at++) {
        const to = slots[tries < slots.length ? random.below(slots.length) : at];
        if (to === from) continue;
        let others = 0;
        for (let e = first; e < end; e++)
          others +=
            this.#change(from * localCount + uses.index[e], -uses.amount[e]) +
            this.#change(to * localCount + uses.index[e], uses.amount[e]);
        const costs =
          this.#change(from * localCount, -loading.cost[unit]) + this.#change(to * localCount, candidates.cost[arc]);
        this.#consider(unit, arc, to, -1, -1, charge + others + costs);
        this.#trySwaps(unit, arc, to, charge, others, relief + this.#penaltyOf(to));
      }
    }
    for (let e = first; e < end; e++) own[uses.index[e]] = 0;
    this.work.done += 40;
  }

  /** `others` is what the shift would change in the penalties of the resources besides cost, and `relief` the most that any swap could save. */
  #trySwaps(unit: number, arc: number, to: number, charge: number, others: number, relief: number): void {
    const { loading, candidates, own } = this;
    const { uses, localCount } = loading.problem;
    const { itemOf, next, cost } = loading;
    const from = loading.slotOf[unit];
    const [source, sink] = [loading.facility[from], loading.facility[to]];
    const count = Math.min(loading.size[to], MAX_PARTNERS);
    let partner = loading.head[to];
    let effort = 25 + 5 * count;
    for (let left = count; left > 0; left--, partner = next[partner]) {
      const item = itemOf[partner];
      const back = candidates.find(item, source);
      if (back < 0) continue;
      let change = charge + candidates.charge[back] - loading.charge[partner];
      if (loading.home[partner] >= 0) change += loading.rebateIn(partner, sink) - loading.rebateIn(partner, source);
      if (change - relief >= this.bestChange) continue;
      change += others + this.#change(from * localCount, candidates.cost[back] - cost[unit]);
      change += this.#change(to * localCount, candidates.cost[arc] - cost[partner]);
      for (let e = uses.start[item]; e < uses.start[item + 1] && uses.index[e] < localCount; e++) {
        const r = uses.index[e];
        const net = own[r] - uses.amount[e];
        change += this.#change(from * localCount + r, -net) - this.#change(from * localCount + r, -own[r]);
        change += this.#change(to * localCount + r, net) - this.#change(to * localCount + r, own[r]);
        effort += 12;
      }
      effort += 8;
      this.#consider(unit, arc, to, partner, back, change);
    }
    // The next look begins with other partners.
    loading.head[to] = partner;
    this.work.done += effort;
  }

  /** `change` leaves out the shared rows. */
  #consider(unit: number, arc: number, to: number, partner: number, back: number, change: number): void {
    const { rows, loading, candidates } = this;
    if (change - rows.penalty >= this.bestChange) return;
    let total = change;
    if (loading.rowSlack.length > 0) {
      const from = loading.slotOf[unit];
      rows.addMove(unit, to, candidates.cost[arc]);
      if (partner >= 0) rows.addMove(partner, from, candidates.cost[back]);
      total += rows.takeChange();
      this.work.done += 50;
      if (total >= this.bestChange) return;
    }
    this.bestChange = total;
    this.bestArc = arc;
    this.bestSlot = to;
    this.partner = partner;
    this.partnerArc = back;
  }

  #apply(unit: number): void {
    const { loading, candidates, bestArc, bestSlot, partner, partnerArc } = this;
    const from = loading.slotOf[unit];
    loading.move(unit, bestSlot, candidates.charge[bestArc], candidates.cost[bestArc]);
    if (partner >= 0) loading.move(partner, from, candidates.charge[partnerArc], candidates.cost[partnerArc]);
    if (from !== OUTSIDE) this.#touch(from);
    if (bestSlot !== OUTSIDE) this.#touch(bestSlot);
    this.rows.measure();
    this.work.done += 60 + loading.rowSlack.length;
  }
}

/** About what it costs to move a unit from its best arc to another. Where all arcs tie, any number will do. */
function chargeScale({ start, charge }: Candidates): number {
  let [total, count] = [0, 0];
  for (let item = 0; item + 1 < start.length; item++) {
    if (start[item + 1] - start[item] < 2) continue;
    total += Math.abs(charge[start[item] + 1] - charge[start[item]]);
    count++;
  }
  return total / count || 1;
}

/** By resource: the mean use of the items that use it. */
function typicalUses({ problem }: Loading): Float64Array {
  const { uses, resourceCount, leastCost, itemCount } = problem;
  const [total, count] = [new Float64Array(resourceCount), new Float64Array(resourceCount)];
  [total[0], count[0]] = [sum(leastCost), itemCount];
  for (let e = 0; e < uses.index.length; e++) {
    total[uses.index[e]] += uses.amount[e];
    count[uses.index[e]]++;
  }
  return total.map((amount, r) => amount / count[r] || 1);
}
