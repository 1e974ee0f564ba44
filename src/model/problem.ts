/** The compiled problem: whole numbers in typed arrays, and no ids. Everything between the two ends works on this. */
import { addToRow, firstAtLeast, largest, type Rows, sequence, sumOfRow, tabulate, transpose } from "../base/arrays.js";
import type { Checked, Rules } from "./checked.js";
import { type ScaledCosts, type ScaledProfits, scaleCosts, scaleProfits } from "./scale.js";

/** Each set's knapsack, or −1. */
export type Assignment = Int32Array;

/** What a problem is made from. Every knapsack has a cluster here: one that never binds, if the caller gave none. */
export interface ProblemParts extends ScaledCosts, ScaledProfits, Rules {
  /** Each set's items. */
  readonly covers: Rows;
  readonly clusterOf: Int32Array;
  /** `capacity` is clamped to the cluster's; this is not. */
  readonly statedCapacity: Float64Array;
  /** In a problem derived from the caller's, each set's index there. */
  readonly origin: Int32Array;
}

export interface Problem extends ProblemParts {
  readonly setCount: number;
  readonly itemCount: number;
  readonly knapsackCount: number;
  readonly clusterCount: number;
  readonly pairCount: number;
  /** Each item's sets. */
  readonly coveredBy: Rows;
  /** Each cluster's knapsacks. */
  readonly members: Rows;
  /** The profit of all of a set's items. */
  readonly setProfit: Float64Array;
  /** Whether the set is not excluded and fits some empty knapsack that it may use. */
  readonly usable: Uint8Array;
  /** No two sets share an item, so profits add up: the multiple knapsack problem. */
  readonly disjoint: boolean;
  readonly hasRequired: boolean;
  readonly hasSlots: boolean;
  readonly hasAccess: boolean;
}

export function compile(checked: Checked): Problem {
  const { rules } = checked;
  const costs = scaleCosts(checked.cost, checked.capacity, checked.clusterCapacity);
  const clusterCapacity = Array.from(costs.clusterCapacity);
  const clusterOf = checked.clusterOf.map((l, k) => (l >= 0 ? l : clusterCapacity.push(costs.capacity[k]) - 1));
  const exact = costs.exactCosts;
  return assemble({
    ...rules,
    ...costs,
    ...scaleProfits(checked.profit),
    covers: checked.covers,
    capacity: costs.capacity.map((capacity, k) => Math.min(capacity, clusterCapacity[clusterOf[k]])),
    statedCapacity: costs.capacity,
    clusterOf,
    clusterCapacity: Float64Array.from(clusterCapacity),
    clusterSlots: tabulate(clusterCapacity.length, (l) => rules.clusterSlots[l] ?? Infinity),
    exactCosts: exact && {
      ...exact,
      clusterCapacity: exact.clusterCapacity.concat(exact.capacity.filter((_, k) => checked.clusterOf[k] < 0)),
    },
    origin: sequence(checked.cost.length),
  });
}

export function assemble(parts: ProblemParts, coveredBy = transpose(parts.covers, parts.profit.length)): Problem {
  const { covers, profit, cost, capacity, clusterOf, clusterCapacity } = parts;

  let disjoint = true;
  for (let i = 0; i < profit.length && disjoint; i++) disjoint = coveredBy.start[i + 1] - coveredBy.start[i] <= 1;
  // One literal gives every problem the same shape, which keeps the hot loops that read it monomorphic.
  return {
    setCount: cost.length,
    itemCount: profit.length,
    knapsackCount: capacity.length,
    clusterCount: clusterCapacity.length,
    pairCount: covers.start[cost.length],
    covers,
    coveredBy,
    members: transpose({ start: sequence(capacity.length + 1), index: clusterOf }, clusterCapacity.length),
    profit,
    setProfit: sumOverSets(covers, profit),
    cost,
    capacity,
    clusterOf,
    clusterCapacity,
    statedCapacity: parts.statedCapacity,
    origin: parts.origin,
    costGrid: parts.costGrid,
    profitGrid: parts.profitGrid,
    exactCosts: parts.exactCosts,
    exactProfits: parts.exactProfits,
    required: parts.required,
    excluded: parts.excluded,
    access: parts.access,
    allowed: parts.allowed,
    knapsackSlots: parts.knapsackSlots,
    clusterSlots: parts.clusterSlots,
    totalSlots: parts.totalSlots,
    usable: usableSets(parts),
    disjoint,
    hasRequired: parts.required.includes(1),
    hasSlots:
      parts.totalSlots < Infinity ||
      [parts.knapsackSlots, parts.clusterSlots].some((slots) => slots.some(Number.isFinite)),
    hasAccess: parts.allowed.length > 0,
  };
}

function usableSets(parts: ProblemParts): Uint8Array {
  const { cost, access, excluded } = parts;
  // Shifted by one, so that 0 stands for "no open knapsack".
  const reach = parts.capacity.map((capacity, k) => (slotsOf(parts, k) > 0 ? capacity + 1 : 0));
  const anywhere = largest(reach);
  const listed = parts.allowed.map((list) => list.reduce((most, k) => Math.max(most, reach[k]), 0));
  return excluded.map((out, j) => (!out && cost[j] < (access[j] < 0 ? anywhere : listed[access[j]]) ? 1 : 0));
}

/** The most sets that knapsack k could hold if it were the only one in use. */
export function slotsOf(problem: ProblemParts, k: number): number {
  return Math.min(problem.knapsackSlots[k], problem.clusterSlots[problem.clusterOf[k]], problem.totalSlots);
}

/** For each set, the sum of `itemValues` over its items. */
export function sumOverSets(covers: Rows, itemValues: Float64Array): Float64Array {
  const sums = new Float64Array(covers.start.length - 1);
  for (let j = 0; j < sums.length; j++) sums[j] = sumOfRow(itemValues, covers, j);
  return sums;
}

/** Whether `onlyKnapsacks` and `onlyClusters` let set j into knapsack k. */
export function mayEnter(rules: Rules, j: number, k: number): boolean {
  if (rules.access[j] < 0) return true;
  const list = rules.allowed[rules.access[j]];
  const at = firstAtLeast(list, k);
  return at < list.length && list[at] === k;
}

/** How many of the assigned sets cover each item. */
export function coverCounts({ covers: { start, index }, itemCount }: Problem, assignment: Assignment): Int32Array {
  const counts = new Int32Array(itemCount);
  for (let j = 0; j < assignment.length; j++) {
    if (assignment[j] >= 0) for (let e = start[j]; e < start[j + 1]; e++) counts[index[e]]++;
  }
  return counts;
}

export function coveredProfit(problem: Problem, assignment: Assignment): number {
  const counts = coverCounts(problem, assignment);
  let value = 0;
  for (let i = 0; i < counts.length; i++) if (counts[i] > 0) value += problem.profit[i];
  return value;
}

export function emptyAssignment(problem: Problem): Assignment {
  return new Int32Array(problem.setCount).fill(-1);
}

/** The paper's L: each item counts up to once. */
export function linearCoverage({ covers, profit, itemCount }: Problem, totals: Float64Array): number {
  const cover = new Float64Array(itemCount);
  for (let j = 0; j < totals.length; j++) {
    if (totals[j] > 0) addToRow(cover, covers, j, totals[j]);
  }
  let value = 0;
  for (let i = 0; i < itemCount; i++) value += profit[i] * Math.min(1, cover[i]);
  return value;
}
