/** Turns a fleet into an answer: it spreads the units over the slots, lets the penalty search mend the overloads, and adds slots if that fails. */

import { sum } from "../../../base/arrays.js";
import type { Random } from "../../../base/random.js";
import { Meter, type Task, type Work } from "../../../base/work.js";
import type { Client } from "../model/packing.js";
import { type AssignmentProblem, facilitiesWith, rebateOf } from "../model/problem.js";
import { Candidates } from "./candidates.js";
import type { Guide } from "./guide.js";
import { Insertion, waitingUnits } from "./insertion.js";
import { Loading, OUTSIDE } from "./loading.js";
import { PenaltySearch } from "./penalty-search.js";

/** The number of arcs that an item may take. Where charges tie, it takes many to find room. */
const WIDTH = 8;
const MAX_WIDTH = 40;
/** A unit is given the emptiest of this many slots of a facility. */
const SAMPLED_SLOTS = 40;
/** Each better answer gives the search a quarter of its effort more, up to this many times that effort in all. */
const MAX_EXTENSION = 3;
/** The search gets at least this much work for each unit. */
const LEAST_EFFORT_PER_UNIT = 5000;

/** `bound` is that of the fleet. The search ends once the client wants nothing that dear, or after `effort` without a better answer. */
export function* packFleet(
  problem: AssignmentProblem,
  { fleet, costPrice, preferred }: Guide,
  bound: number,
  effort: number,
  client: Client,
  work: Work,
  random: Random,
): Task {
  const loading = new Loading(problem);
  for (const [k, slots] of fleet.entries()) for (let opened = 0; opened < slots; opened++) loading.open(k);
  work.done += 5000 + 30 * loading.slotOf.length + 20 * fleet.length;
  const candidates = yield* candidatesIn(loading, costPrice, WIDTH, work, random);
  yield* spread(loading, candidates, preferred, work, random);
  yield* repair(loading, candidates, costPrice, bound, effort, client, work, random);
}

/** Improves a loading in which some units may be outside, and some slots over their limits. */
export function* repairLoading(
  loading: Loading,
  bound: number,
  effort: number,
  client: Client,
  work: Work,
  random: Random,
): Task {
  const { facilityCount, itemCount } = loading.problem;
  const costPrice = new Float64Array(facilityCount);
  const candidates = yield* candidatesIn(loading, costPrice, MAX_WIDTH, work, random);
  yield* spread(loading, candidates, new Int32Array(itemCount).fill(-1), work, random);
  yield* repair(loading, candidates, costPrice, bound, effort, client, work, random);
}

function candidatesIn(
  loading: Loading,
  costPrice: Float64Array,
  width: number,
  work: Work,
  random: Random,
): Task<Candidates> {
  const { problem, slotsAt } = loading;
  const isOpen = facilitiesWith(problem, slotsAt);
  return Candidates.among(problem, isOpen, costPrice, problem.arcs.isListed ? width : WIDTH, work, random);
}

function* repair(
  loading: Loading,
  candidates: Candidates,
  costPrice: Float64Array,
  bound: number,
  given: number,
  client: Client,
  work: Work,
  random: Random,
): Task {
  const effort = Math.max(given, LEAST_EFFORT_PER_UNIT * loading.slotOf.length);
  const isStranded = loading.unitsIn(OUTSIDE).some((unit) => loading.charge[unit] === Infinity);
  if (!isStranded && (yield* improve(loading, candidates, bound, effort, client, work, random))) return;
  const slotsBefore = loading.slotCount;
  relieve(loading);
  if (!(yield* new Insertion(loading, work).run())) return;
  client.offer(loading.toPacking());
  const added = sum(
    Array.from(loading.facility.subarray(slotsBefore, loading.slotCount), (k) => loading.problem.charge[k]),
  );
  if (loading.slotCount === slotsBefore || bound + added > client.cutoff) return;
  const wider = yield* candidatesIn(loading, costPrice, WIDTH, work, random);
  yield* improve(loading, wider, bound + added, effort / 2, client, work, random);
}

/** Returns whether the search has found an answer. */
function* improve(
  loading: Loading,
  candidates: Candidates,
  bound: number,
  effort: number,
  client: Client,
  work: Work,
  random: Random,
): Task<boolean> {
  const { problem, slotOf } = loading;
  const meter = new Meter(work);
  // If every unit is on its cheapest arc, the fleet has no better answer.
  const least = loading.itemOf.reduce((total, item) => {
    let cheapest = Infinity;
    for (let arc = candidates.start[item]; arc < candidates.start[item + 1]; arc++)
      cheapest = Math.min(cheapest, candidates.charge[arc]);
    return total + cheapest - rebateOf(problem, item);
  }, 0);
  let [best, end, answers] = [Infinity, effort, 0];
  const onAnswer = (): void => {
    let total = 0;
    for (let unit = 0; unit < slotOf.length; unit++)
      total += loading.charge[unit] - loading.rebateIn(unit, loading.facility[slotOf[unit]]);
    work.done += 3 * slotOf.length;
    answers++;
    if (total >= best) return;
    const before = client.cutoff;
    if (client.offer(loading.toPacking())) best = total;
    if (client.cutoff < before) end = Math.max(end, meter.spent + effort / 4);
  };
  for (const _ of meter.run(new PenaltySearch(loading, candidates, work, random).run(onAnswer))) {
    // Each pause must be passed on, also the last, or a loop of short searches would never let the limits be applied.
    yield;
    if (meter.spent >= Math.min(end, MAX_EXTENSION * effort) || bound > client.cutoff || best <= least) break;
  }
  return answers > 0;
}

/** Puts each unit that is outside into a slot, even if that has no room. A unit that may stay out does so unless there is room. */
function* spread(loading: Loading, candidates: Candidates, preferred: Int32Array, work: Work, random: Random): Task {
  const { facilityCount } = loading.problem;
  const units = waitingUnits(loading);
  for (const unit of units) {
    const item = loading.itemOf[unit];
    const arc = preferred[item] < 0 || preferred[item] === facilityCount ? -1 : candidates.find(item, preferred[item]);
    if (arc < 0 || loading.problem.copies[item] > 1 || loading.slotsOf[preferred[item]].length > 1) continue;
    loading.move(unit, loading.slotsOf[preferred[item]][0], candidates.charge[arc], candidates.cost[arc]);
  }
  for (const unit of units) {
    const item = loading.itemOf[unit];
    if (loading.slotOf[unit] !== OUTSIDE || preferred[item] === facilityCount) continue;
    let [bestArc, bestSlot, lowest] = [-1, OUTSIDE, Infinity];
    for (let arc = candidates.start[item]; arc < candidates.start[item + 1]; arc++) {
      const k = candidates.facility[arc];
      const slots = loading.slotsOf[k];
      // The first arc with room is taken, unless the next is as cheap.
      if (k === facilityCount || (lowest <= 1 && candidates.charge[arc] !== candidates.charge[bestArc])) break;
      const tries = Math.min(slots.length, SAMPLED_SLOTS);
      for (let at = 0; at < tries; at++) {
        const slot = slots[tries < slots.length ? random.below(slots.length) : at];
        const fill = fillWith(loading, slot, item, candidates.cost[arc]);
        if (fill < lowest || bestArc < 0) [bestArc, bestSlot, lowest] = [arc, slot, fill];
      }
      work.done += 15 * tries;
    }
    if (bestArc >= 0 && (lowest <= 1 || loading.charge[unit] === Infinity))
      loading.move(unit, bestSlot, candidates.charge[bestArc], candidates.cost[bestArc]);
    if (work.due(50)) yield;
  }
}

/** The highest fraction of a limit that a slot would use with one more copy of an item. */
function fillWith({ problem, slack, facility }: Loading, slot: number, item: number, cost: number): number {
  const { uses, localCount, capacity } = problem;
  const [first, own] = [facility[slot] * localCount, slot * localCount];
  let fill = 1 - (slack[own] - cost) / capacity[first] || 0;
  for (let e = uses.start[item]; e < uses.start[item + 1] && uses.index[e] < localCount; e++)
    fill = Math.max(fill, 1 - (slack[own + uses.index[e]] - uses.amount[e]) / capacity[first + uses.index[e]] || 0);
  return fill;
}

/** Takes units out until no slot is over a limit, and no row of uses is. */
export function relieve(loading: Loading): void {
  const { facility, cost, charge, itemOf, rowSlack } = loading;
  const isAnyRowBroken = rowSlack.some((slack) => slack < 0);
  for (let slot = 1; slot < loading.slotCount; slot++) {
    if (!isAnyRowBroken && !loading.isOverloaded(slot)) continue;
    // A unit that fits again once it is out is not to blame.
    for (const unit of loading.unitsIn(slot).sort((a, b) => cost[a] - cost[b])) {
      const [ownCharge, ownCost] = [charge[unit], cost[unit]];
      loading.takeOut(unit);
      if (loading.hasRoom(facility[slot], slot, itemOf[unit], ownCost)) loading.move(unit, slot, ownCharge, ownCost);
    }
  }
}
