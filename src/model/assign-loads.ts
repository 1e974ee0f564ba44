/** A plan of `assign` by index, and what it comes to on the caller's own numbers. The solver and the explanation share this. */

import { positionsBy, rowOf, sum } from "../base/arrays.js";
import { tally } from "../base/collections.js";
import { type Decimal, DecimalSum, decimalOf, decimalSum, plus, times } from "../base/decimal-sum.js";
import { type Assignable, chargeIn, copiesToPlace, costIn } from "./assign-terms.js";
import { COST, SETS } from "./limits.js";

/** One copy of a knapsack, with an entry in `items` for each copy of an item in it. */
export interface Load {
  readonly knapsack: number;
  /** From 1. */
  readonly copy: number;
  readonly items: readonly number[];
}

/** The plan from which moves are counted. */
export interface Origin {
  readonly moveCharge: number;
  /** Those in knapsacks that the instance still has. */
  readonly loads: readonly Load[];
  /** By item: the copies that pay if none stays. That is as many as the start had anywhere, or as there are now if that is less. */
  readonly held: Float64Array;
}

export function exactSum(values: ArrayLike<number>): Decimal {
  const total = new DecimalSum(values);
  for (let at = 0; at < values.length; at++) total.add(at);
  return total.takeExact();
}

/** By item: the copies that are placed. */
export function placedCopies({ cost }: Assignable, loads: readonly Load[]): Float64Array {
  const placed = new Float64Array(cost.length);
  for (const { items } of loads) for (const item of items) placed[item]++;
  return placed;
}

/** The number of copies that have left their knapsack, counted so that as few as possible have. */
export function movesOf({ loads: before, held }: Origin, loads: readonly Load[]): number {
  const now = new Map(loads.map(({ knapsack, copy, items }) => [`${knapsack} ${copy}`, items]));
  let moves = sum(held);
  for (const { knapsack, copy, items } of before) {
    const present = tally(now.get(`${knapsack} ${copy}`) ?? []);
    for (const [item, copies] of tally(items)) moves -= Math.min(copies, present.get(item) ?? 0);
  }
  return moves;
}

/** The charges of one load: that of its knapsack, and those of its items. */
export function chargesOfLoad(checked: Assignable, { knapsack, items }: Load): number[] {
  return [checked.terms.charge[knapsack], ...items.map((item) => chargeIn(checked, item, knapsack))];
}

/** By node: the loads at or below it. */
export function loadsByNode({ tree }: Assignable, loads: readonly Load[]): Load[][] {
  const below = Array.from({ length: tree.root + 1 }, (): Load[] => []);
  for (const load of loads) for (let node = load.knapsack; node >= 0; node = tree.parent[node]) below[node].push(load);
  return below;
}

/** What a plan pays and what it loses. Its loads must not be empty. */
export function totalsOf(
  checked: Assignable,
  loads: readonly Load[],
  origin: Origin | null,
): { charge: Decimal; lost: Decimal; moves: number } {
  const { tree, terms, profit } = checked;
  const charges = loads.flatMap((load) => chargesOfLoad(checked, load));
  for (const [node, inside] of loadsByNode(checked, loads).entries())
    if (node >= tree.knapsackCount && inside.length > 0) charges.push(terms.charge[node]);
  const moves = origin ? movesOf(origin, loads) : 0;
  const lost = new DecimalSum(profit);
  for (const [item, copies] of placedCopies(checked, loads).entries())
    lost.add(item, copiesToPlace(checked, item) - copies);
  return {
    charge: plus(exactSum(charges), times(decimalOf(moves), decimalOf(origin?.moveCharge ?? 0))),
    lost: lost.takeExact(),
    moves,
  };
}

/** Returns a function that gives, for each limit of a node, its place in the list of limits and what some loads use of it. */
export function usageFinder(
  checked: Assignable,
): (node: number, loads: readonly Load[]) => [limit: number, used: Decimal][] {
  const { limits, tree, uses } = checked;
  const limitsAt = positionsBy(limits.node, tree.root + 1);
  return (node, loads) => {
    const own = Array.from(rowOf(limitsAt, node));
    const amounts = new Map(own.map((limit): [number, number[]] => [limits.resource[limit], []]));
    for (const { knapsack, items } of loads) {
      amounts.get(SETS)?.push(items.length);
      for (const item of items) {
        amounts.get(COST)?.push(costIn(checked, item, knapsack));
        for (let e = uses.start[item]; e < uses.start[item + 1]; e++) amounts.get(uses.index[e])?.push(uses.amount[e]);
      }
    }
    return own.map((limit) => [limit, exactSum(amounts.get(limits.resource[limit]) ?? [])]);
  };
}

/** What a result states as the capacity of a cluster that has none: the sum of the capacities of its knapsacks in use. */
export function openClusterRoom({ limits }: Assignable, inside: readonly Load[]): number {
  return Math.min(Number.MAX_VALUE, decimalSum(inside.map(({ knapsack }) => limits.capacity[knapsack])));
}
