/** How the named resources are used: by many sets, as a volume is, or by a few, as "one mast a plot" is. */
import { indicesWhere, sortBy, sum, tabulate } from "../base/arrays.js";
import { memoised } from "../base/collections.js";
import { COST, FIRST_NAMED, totalSupply } from "./limits.js";
import type { Problem } from "./problem.js";

/** A resource is dense if at least this fraction of the sets uses it. */
const DENSE_FRACTION = 1 / 16;
/** Searches keep a full column for each dense resource, so only the most used ones count. */
const MAX_DENSE = 48;

export interface DenseResources {
  /** Cost first, then the dense named ones. */
  readonly list: Int32Array;
  /** By resource: its place in `list`, or −1. */
  readonly placeOf: Int32Array;
  /** By place: what each set uses, and how much all knapsacks can take together, though no more than all sets want. */
  readonly amounts: readonly Float64Array[];
  readonly supply: Float64Array;
}

export const denseResources = /* @__PURE__ */ memoised(findDense);

function findDense({ uses, limits, setCount, cost, knapsackCount }: Problem): DenseResources {
  const users = new Int32Array(limits.resourceCount);
  for (const resource of uses.index) users[resource]++;
  const named = indicesWhere(
    users.length,
    (r) => r >= FIRST_NAMED && users[r] > 0 && users[r] >= DENSE_FRACTION * setCount,
  );
  const list = Int32Array.of(COST, ...sortBy(named, users).reverse().subarray(0, MAX_DENSE));
  const placeOf = new Int32Array(users.length).fill(-1);
  for (const [place, resource] of list.entries()) placeOf[resource] = place;
  const amounts = Array.from(list, (resource) => (resource === COST ? cost : new Float64Array(setCount)));
  for (let j = 0; j < setCount && list.length > 1; j++) {
    for (let e = uses.start[j]; e < uses.start[j + 1]; e++)
      if (placeOf[uses.index[e]] >= 0) amounts[placeOf[uses.index[e]]][j] = uses.amount[e];
  }
  const left = limits.capacity.slice();
  const supply = tabulate(list.length, (place) =>
    Math.max(1, Math.min(totalSupply(limits, list[place], knapsackCount, left), sum(amounts[place]))),
  );
  return { list, placeOf, amounts, supply };
}

/**
 * A surrogate size for each set, in units of cost: a weighted sum of its dense resources, in which scarcer ones weigh
 * more.
 */
export function sizesOf(problem: Problem): Float64Array {
  if (!problem.hasNamedUses) return problem.cost;
  const { amounts, supply } = denseResources(problem);
  const sizes = new Float64Array(problem.setCount);
  amounts.forEach((use, place) => {
    const scarcity = 1.01 - supply[place] / Math.max(supply[place], sum(use));
    for (let j = 0; j < sizes.length; j++) sizes[j] += (scarcity * use[j] * supply[0]) / supply[place];
  });
  return sizes;
}

/** By resource besides cost: the mean amount among the sets that use it, and 1 if none does. */
export function meanUses({ uses, limits }: Problem): Float64Array {
  const [total, users] = [new Float64Array(limits.resourceCount), new Float64Array(limits.resourceCount)];
  for (let e = 0; e < uses.index.length; e++) {
    total[uses.index[e]] += uses.amount[e];
    users[uses.index[e]]++;
  }
  return total.map((amount, resource) => (amount > 0 ? amount / users[resource] : 1));
}
