/**
 * Packs a selection that leaves almost no room in several resources at once, such as weight and volume. Knapsacks are filled one
 * at a time. Each takes random sets until it is nearly full, and then the subset of a few more that wastes least, which is found
 * by meeting in the middle (Horowitz and Sahni, 1974). The last knapsack must take the rest.
 */

import { firstAtLeast, sequence, sortBy, tabulate } from "../../base/arrays.js";
import type { Random } from "../../base/random.js";
import { type Task, WORK, type Work } from "../../base/work.js";
import { sumAt } from "../../model/indices.js";
import { type Assignment, mayEnter, type Problem } from "../../model/problem.js";
import { denseResources } from "../../model/resources.js";
import { Loads } from "../state/loads.js";
import { packBestFit } from "./minimum-slack.js";

/** The subsets of two halves of at most this many sets each are listed. */
const HALF = 10;
/** For one subset of the first half, at most this many of the second are tried, from the largest that fits down. */
const MAX_PARTNERS = 24;
/** With fewer sets in a knapsack, the subsets are too few for this, and the exact search is quick. */
const MIN_SETS_PER_KNAPSACK = 6;

export function suitsSeveralResources(problem: Problem, setCount: number): boolean {
  const { knapsackCount, limits } = problem;
  if (knapsackCount < 2 || setCount < MIN_SETS_PER_KNAPSACK * knapsackCount || !problem.hasNamedUses) return false;
  return denseResources(problem).list.some((resource) => limits.tiered.includes(resource));
}

/** One random attempt. It returns `null` if that fails, which proves nothing. */
export function* packSeveralResources(
  problem: Problem,
  sets: Int32Array,
  random: Random,
  work: Work,
): Task<Assignment | null> {
  const { list, amounts, supply } = denseResources(problem);
  const loads = new Loads(problem);
  /** By dense resource: the room that may still go unused. Where all sets together want less than there is, it is at least this. */
  const spare = tabulate(list.length, (d) => supply[d] - sumAt(amounts[d], sets));
  const knapsacks = sequence(problem.knapsackCount);
  random.shuffle(knapsacks);
  for (const k of knapsacks.subarray(1)) {
    const open = sets.filter((j) => loads.knapsackOf[j] < 0 && mayEnter(problem, j, k));
    random.shuffle(open);
    const done = fillKnapsack(loads, k, open, spare);
    for (const [d, resource] of list.entries()) if (isOwnLimit(problem, resource)) spare[d] -= loads.left(resource, k);
    if (work.due(WORK.setUp + WORK.sort * open.length + done)) yield;
  }
  packBestFit(loads, sets);
  return loads.totalHeld === sets.length ? loads.knapsackOf : null;
}

/** Whether room that one knapsack leaves of the resource is lost to the others. */
function isOwnLimit({ limits }: Problem, resource: number): boolean {
  return limits.stride[resource] === 1;
}

/** Returns the work done. */
function fillKnapsack(loads: Loads, k: number, open: Int32Array, spare: Float64Array): number {
  const { problem } = loads;
  const { list, amounts } = denseResources(problem);
  const free = open.subarray(0, 2 * HALF);
  const halfOfFree = amounts.map((amount) => sumAt(amount, free) / 2);
  // Most subsets add up to about half of the free sets, so that much room is left for them.
  for (const j of open.subarray(free.length)) {
    const leavesRoom = list.every((resource, d) => loads.left(resource, k) - amounts[d][j] / 2 >= halfOfFree[d]);
    if (leavesRoom && loads.canAssign(j, k)) loads.assign(j, k);
  }
  const room = tabulate(list.length, (d) => loads.left(list[d], k));
  const weight = tabulate(list.length, (d) =>
    room[d] < Infinity && isOwnLimit(problem, list[d]) ? 1 / (Math.max(0, spare[d]) + 1) : 0,
  );
  const [first, second] = [free.subarray(0, free.length >> 1), free.subarray(free.length >> 1)];
  const { masks, effort } = leastWaste(subsetSums(first, amounts), subsetSums(second, amounts), room, weight);
  for (const [side, half] of [first, second].entries())
    for (const [at, j] of half.entries()) if ((masks[side] >> at) & 1 && loads.canAssign(j, k)) loads.assign(j, k);
  return effort;
}

/** By dense resource, then by the bit mask of a subset: what it uses. */
function subsetSums(sets: Int32Array, amounts: readonly Float64Array[]): Float64Array[] {
  return amounts.map((amount) => {
    const sums = new Float64Array(2 ** sets.length);
    for (let mask = 1; mask < sums.length; mask++)
      sums[mask] = sums[mask & (mask - 1)] + amount[sets[31 - Math.clz32(mask & -mask)]];
    return sums;
  });
}

/** The pair of subsets that fits the room, and leaves the least of it by these weights. */
function leastWaste(
  first: readonly Float64Array[],
  second: readonly Float64Array[],
  room: Float64Array,
  weight: Float64Array,
): { masks: [number, number]; effort: number } {
  const scarcest = weight.indexOf(Math.max(...weight));
  const order = sortBy(sequence(second[scarcest].length), second[scarcest]);
  const sorted = tabulate(order.length, (at) => second[scarcest][order[at]]);
  const masks: [number, number] = [0, 0];
  let [least, effort] = [Infinity, (WORK.sort + WORK.build) * order.length];
  for (let a = 0; a < first[scarcest].length && least > 0; a++) {
    const left = room[scarcest] - first[scarcest][a];
    const end = firstAtLeast(sorted, left + 0.5);
    for (
      let at = end - 1;
      at >= Math.max(0, end - MAX_PARTNERS) && (left - sorted[at]) * weight[scarcest] < least;
      at--
    ) {
      let waste = 0;
      for (let d = 0; d < room.length && waste < least; d++) {
        const unused = room[d] - first[d][a] - second[d][order[at]];
        waste += unused < 0 ? Infinity : weight[d] > 0 ? weight[d] * unused : 0;
      }
      effort += 3 * room.length;
      if (waste >= least) continue;
      least = waste;
      masks[0] = a;
      masks[1] = order[at];
    }
    effort += WORK.build;
  }
  return { masks, effort };
}
