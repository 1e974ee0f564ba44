/** Bounds on the knapsack problems of a certificate for `assign`. Each is exact unless it would take too long, and is then that of the LP. */

import { firstAtLeast } from "../../base/arrays.js";

/** Some copies of one thing. Its weights are integers, with one for each limit. */
export interface Entry {
  readonly gain: number;
  readonly weights: readonly number[];
  readonly most: number;
}

/** These are several times what the solver allows itself, so that its bounds can be repeated. */
const MAX_STATES_IN_ALL = 8e6;
const MAX_STEPS = 40_000;
const STEPS_PER_ENTRY = 80;
/** A limit whose weight is a smaller share than this of the largest gets none. */
const LEAST_SHARE = 1e-12;

/** What rounding can do to a sum of some of these gains. */
function toleranceOf(entries: readonly Entry[]): number {
  return (entries.length + 64) * Number.EPSILON * entries.reduce((total, { gain, most }) => total + gain * most, 0);
}

/** The most that entries can gain within the capacities. `mix` weighs the limits, and only guides the search. A search gets the fraction `effort` of its steps. */
export function mostGain(
  given: readonly Entry[],
  capacities: readonly number[],
  mix: readonly number[] | null,
  effort = 1,
): number {
  const entries = given
    .map((entry) => ({ ...entry, most: fitting(entry, capacities) }))
    .filter(({ gain, most }) => gain > 0 && most > 0);
  const binding = [...capacities.keys()].filter(
    (limit) => entries.reduce((total, { weights, most }) => total + weights[limit] * most, 0) > capacities[limit],
  );
  const tolerance = toleranceOf(entries);
  if (binding.length === 0) return entries.reduce((total, { gain, most }) => total + gain * most, tolerance);
  if (binding.length === 1)
    return withOneLimit(entries, binding[0], capacities[binding[0]], tolerance, effort) + 2 * tolerance;
  const weights = usableMix(capacities, binding, mix ?? []);
  return withSeveralLimits(entries, capacities, weights, tolerance, effort) + 2 * tolerance;
}

/** The stated weights of the limits that can bind, on a scale on which nothing overflows. Weights that cannot be put on it give way to equal ones. */
function usableMix(capacities: readonly number[], binding: readonly number[], mix: readonly number[]): number[] {
  const shares = binding.map((limit) => (mix[limit] ?? 0) * (capacities[limit] + 1));
  const largest = shares.reduce((most, share) => Math.max(most, share), 0);
  const weights = capacities.map(() => 0);
  for (const [at, limit] of binding.entries()) {
    const share = largest > 0 && largest < Infinity ? shares[at] / largest : 1;
    weights[limit] = share < LEAST_SHARE ? 0 : share / (capacities[limit] + 1);
  }
  return weights;
}

function fitting({ weights, most }: Entry, room: readonly number[]): number {
  let copies = most;
  for (let limit = 0; limit < room.length; limit++)
    if (copies * weights[limit] > room[limit]) copies = Math.floor(room[limit] / weights[limit]);
  return copies;
}

/**
 * It starts from the greedy answer, and lets the pieces next to the first one that does not fit change sides, one at a time. It keeps the
 * undominated pairs of weight and gain whose LP bound is above the best answer (Pisinger, 1997).
 */
function withOneLimit(
  entries: readonly Entry[],
  limit: number,
  capacity: number,
  tolerance: number,
  effort: number,
): number {
  const pieces: { weight: number; gain: number; ratio: number }[] = [];
  for (const { gain, weights, most } of entries) {
    for (let left = most, size = 1; left > 0; left -= size, size *= 2) {
      const copies = Math.min(left, size);
      pieces.push({ weight: copies * weights[limit], gain: copies * gain, ratio: gain / weights[limit] });
    }
  }
  pieces.sort((a, b) => (a.ratio === b.ratio ? 0 : b.ratio - a.ratio));
  let [used, best, split] = [0, 0, 0];
  for (; used + pieces[split].weight <= capacity; split++)
    [used, best] = [used + pieces[split].weight, best + pieces[split].gain];
  const linear = best + (capacity - used) * pieces[split].ratio;
  let states: States = { weights: Float64Array.of(used), gains: Float64Array.of(best) };
  for (
    let adding = split, removing = split - 1, seen = 0;
    states.weights.length > 0 && (adding < pieces.length || removing >= 0);
  ) {
    const adds = removing < 0 || (adding < pieces.length && adding - split < split - removing);
    const { weight, gain } = pieces[adds ? adding++ : removing--];
    if (linear - Math.abs(gain - weight * pieces[split].ratio) <= best + tolerance) continue;
    const [gainRate, lossRate] = [pieces[adding]?.ratio ?? 0, pieces[removing]?.ratio ?? Infinity];
    states = merged(states, adds ? weight : -weight, adds ? gain : -gain, (ownWeight, ownGain) => {
      if (ownWeight <= capacity) best = Math.max(best, ownGain);
      return ownGain + (capacity - ownWeight) * (ownWeight <= capacity ? gainRate : lossRate) > best + tolerance;
    });
    seen += states.weights.length;
    if (seen > effort * MAX_STATES_IN_ALL) return linear;
  }
  return best;
}

/** By ascending weight and gain. */
interface States {
  readonly weights: Float64Array;
  readonly gains: Float64Array;
}

/** The states with and without one change, as far as they are undominated and pass the test. */
function merged(
  { weights, gains }: States,
  moreWeight: number,
  moreGain: number,
  isPromising: (weight: number, gain: number) => boolean,
): States {
  const { length } = weights;
  const [newWeights, newGains] = [new Float64Array(2 * length), new Float64Array(2 * length)];
  let size = 0;
  for (let kept = 0, changed = 0, highest = -Infinity; kept < length || changed < length; ) {
    const isChanged = kept === length || (changed < length && weights[changed] + moreWeight < weights[kept]);
    const weight = isChanged ? weights[changed] + moreWeight : weights[kept];
    const gain = isChanged ? gains[changed++] + moreGain : gains[kept++];
    if (gain <= highest) continue;
    highest = gain;
    if (!isPromising(weight, gain)) continue;
    if (size > 0 && newWeights[size - 1] === weight) size--;
    newWeights[size] = weight;
    newGains[size++] = gain;
  }
  return { weights: newWeights.subarray(0, size), gains: newGains.subarray(0, size) };
}

/** A depth-first search, pruned by the LP bound of the one limit that is the weighted sum of all. */
function withSeveralLimits(
  entries: readonly Entry[],
  capacities: readonly number[],
  mix: readonly number[],
  tolerance: number,
  effort: number,
): number {
  const weigh = (amounts: readonly number[]): number =>
    amounts.reduce((total, amount, limit) => (mix[limit] > 0 ? total + mix[limit] * amount : total), 0);
  const sorted = entries
    .map((entry) => ({
      entry,
      weight: weigh(entry.weights),
      ratio: Math.min(Number.MAX_VALUE, entry.gain / weigh(entry.weights)),
    }))
    .sort((a, b) => b.ratio - a.ratio);
  const [weightBefore, gainBefore] = [new Float64Array(sorted.length + 1), new Float64Array(sorted.length + 1)];
  for (const [at, { entry, weight }] of sorted.entries()) {
    weightBefore[at + 1] = weightBefore[at] + entry.most * weight;
    gainBefore[at + 1] = gainBefore[at] + entry.most * entry.gain;
  }
  const boundFrom = (first: number, room: readonly number[]): number => {
    const end = (weightBefore[first] + weigh(room)) * (1 + 1e-13) + Number.MIN_VALUE;
    const last = firstAtLeast(weightBefore, end, first + 1) - 1;
    return (
      gainBefore[last] -
      gainBefore[first] +
      (last < sorted.length ? sorted[last].ratio * (end - weightBefore[last]) : 0)
    );
  };
  const room = [...capacities];
  const take = (at: number, copies: number): void => {
    for (let limit = 0; limit < room.length; limit++) room[limit] -= copies * sorted[at].entry.weights[limit];
  };
  const path: { at: number; copies: number; before: number }[] = [];
  let [best, total, next] = [0, 0, 0];
  for (let steps = 0; steps < effort * (MAX_STEPS + STEPS_PER_ENTRY * sorted.length); steps++) {
    if (next < sorted.length && !(total + boundFrom(next, room) <= best + tolerance)) {
      const copies = fitting(sorted[next].entry, room);
      if (copies > 0) path.push({ at: next, copies, before: total });
      take(next, copies);
      total += copies * sorted[next++].entry.gain;
      best = Math.max(best, total);
      continue;
    }
    const last = path.at(-1);
    if (!last) return best;
    take(last.at, -1);
    if (--last.copies === 0) path.pop();
    [total, next] = [last.before + last.copies * sorted[last.at].entry.gain, last.at + 1];
  }
  return boundFrom(0, capacities);
}
