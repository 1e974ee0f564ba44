/**
 * The capacity side of the relaxation, collapsed. Set j may use knapsack k when c_j ≤ B_k. These conditions are nested,
 * so a variable for each set and knapsack is not needed: total shares X fit exactly when, for every capacity b,
 *
 *     Σ { c_j X_j : c_j > b }  ≤  Σ { R_k : B_k > b }.
 *
 * Those budgets form a chain, each inside the one before. Rules break the nesting. Knapsacks that the rules cannot
 * tell apart then form a group with a chain of its own, a set has one placement for each group it may enter, and a
 * cluster that is spread over groups keeps a budget above them. `maxSets` adds a second forest that counts sets.
 */
import { firstAtLeast, indicesWhere, sum, tabulate } from "../../base/arrays.js";
import type { Problem } from "../../model/problem.js";
import { Shares } from "../../model/shares.js";
import { type Group, groupKnapsacks } from "./groups.js";
import { Pour } from "./pour.js";
import type { Prices } from "./price-bound.js";

export interface Budgets {
  /** By budget. A parent comes before its children and includes their loads. */
  readonly parent: Int32Array;
  readonly limit: Float64Array;
  /** 1 where the budget counts sets, not cost. */
  readonly countsSets: Uint8Array;
  /** Set j has the placements `firstPlacement[j]` … `firstPlacement[j + 1] − 1`. */
  readonly firstPlacement: Int32Array;
  /** By placement: its group, and the innermost budget of each kind that it draws on (−1 for none). */
  readonly groupOf: Int32Array;
  readonly costBudget: Int32Array;
  readonly slotBudget: Int32Array;
  readonly groups: readonly Group[];
  /** By knapsack: the innermost budgets that it feeds. */
  readonly knapsackCostBudget: Int32Array;
  readonly knapsackSlotBudget: Int32Array;
  /** False if some rule was left out to keep the number of placements in hand. */
  readonly complete: boolean;
}

class Forest {
  readonly parent: number[] = [];
  readonly limit: number[] = [];
  readonly countsSets: number[] = [];

  add(parent: number, limit: number, countsSets: number): number {
    if (limit === Infinity) return parent;
    this.limit.push(limit);
    this.countsSets.push(countsSets);
    return this.parent.push(parent) - 1;
  }

  /**
   * For each knapsack of an ascending list, the budget of the sets that need it or a larger one. `demand[at]` is the
   * size of the sets for which it is the smallest that fits. A budget that cannot bind is left out.
   */
  addChain(above: number, room: Float64Array, demand: Float64Array, countsSets: number): Int32Array {
    const supply = room.slice();
    for (let at = room.length - 2; at >= 0; at--) supply[at] += supply[at + 1];
    let wanted = sum(demand);
    let budget = above;
    return Int32Array.from(room, (_, at) => {
      const isTighter = budget === above || supply[at] < this.limit[budget];
      const isRoot = at === 0 && !countsSets;
      if (isRoot || (demand[at] > 0 && wanted > supply[at] && isTighter))
        budget = this.add(budget, supply[at], countsSets);
      wanted -= demand[at];
      return budget;
    });
  }
}

export function collapse(problem: Problem): Budgets {
  const { cost, usable, access, setCount } = problem;
  const { groups, groupsOfList, complete } = groupKnapsacks(problem);
  const capacities = groups.map(({ ascending }) => tabulate(ascending.length, (at) => problem.capacity[ascending[at]]));
  const demand = capacities.map(({ length }) => ({ cost: new Float64Array(length), sets: new Float64Array(length) }));
  const everyGroup = groups.map((_, g) => g);
  const firstPlacement = new Int32Array(setCount + 1);
  const groupOf: number[] = [];
  const smallest: number[] = [];
  for (let j = 0; j < setCount; j++) {
    const open = access[j] < 0 ? everyGroup : groupsOfList[access[j]];
    for (let n = 0; usable[j] && n < open.length; n++) {
      const g = open[n];
      const at = firstAtLeast(capacities[g], cost[j]);
      if (at === capacities[g].length) continue;
      groupOf.push(g);
      smallest.push(groups[g].ascending[at]);
      demand[g].cost[at] += cost[j];
      demand[g].sets[at]++;
    }
    firstPlacement[j + 1] = groupOf.length;
  }

  const forest = new Forest();
  const allSlots = forest.add(-1, problem.totalSlots, 1);
  const above = new Map<number, readonly [number, number]>([[-1, [-1, allSlots]]]);
  const knapsackCostBudget = new Int32Array(problem.knapsackCount).fill(-1);
  const knapsackSlotBudget = knapsackCostBudget.slice();
  groups.forEach(({ ascending, room, slots, cluster }, g) => {
    if (!above.has(cluster)) {
      above.set(cluster, [
        forest.add(-1, problem.clusterCapacity[cluster], 0),
        forest.add(allSlots, problem.clusterSlots[cluster], 1),
      ]);
    }
    const [costAbove, slotsAbove] = above.get(cluster) as readonly [number, number];
    const costChain = forest.addChain(
      costAbove,
      tabulate(ascending.length, (at) => room[ascending[at]]),
      demand[g].cost,
      0,
    );
    const slotChain = forest.addChain(
      slotsAbove,
      tabulate(ascending.length, (at) => slots[ascending[at]]),
      demand[g].sets,
      1,
    );
    ascending.forEach((k, at) => {
      knapsackCostBudget[k] = costChain[at];
      knapsackSlotBudget[k] = slotChain[at];
    });
  });
  const homes = new Int32Array(smallest);
  return {
    parent: new Int32Array(forest.parent),
    limit: new Float64Array(forest.limit),
    countsSets: new Uint8Array(forest.countsSets),
    firstPlacement,
    groupOf: new Int32Array(groupOf),
    costBudget: homes.map((k) => knapsackCostBudget[k]),
    slotBudget: homes.map((k) => knapsackSlotBudget[k]),
    groups,
    knapsackCostBudget,
    knapsackSlotBudget,
    complete,
  };
}

/** `total[b]` is the price of a unit in budget b, its ancestors' prices included. */
export function pricesFrom(budgets: Budgets, item: Float64Array, total: Float64Array): Prices {
  const byKnapsack = (budget: Int32Array): Float64Array =>
    tabulate(budget.length, (k) => (budget[k] < 0 ? 0 : Math.max(0, total[budget[k]])));
  return { item, cost: byKnapsack(budgets.knapsackCostBudget), slot: byKnapsack(budgets.knapsackSlotBudget) };
}

/** Each budget's load, its descendants' included, when set j has `shareOf(j, v)` at its placement v. */
export function loadsOf(budgets: Budgets, cost: Float64Array, shareOf: (j: number, v: number) => number): Float64Array {
  const { parent, firstPlacement, costBudget, slotBudget } = budgets;
  const load = new Float64Array(parent.length);
  for (let j = 0; j < cost.length; j++) {
    for (let v = firstPlacement[j]; v < firstPlacement[j + 1]; v++) {
      const share = shareOf(j, v);
      load[costBudget[v]] += cost[j] * share;
      if (slotBudget[v] >= 0) load[slotBudget[v]] += share;
    }
  }
  for (let b = parent.length - 1; b >= 0; b--) if (parent[b] >= 0) load[parent[b]] += load[b];
  return load;
}

/** X_j from the placements' shares. */
export function totalShares({ firstPlacement }: Budgets, placed: Float64Array): Float64Array {
  return tabulate(firstPlacement.length - 1, (j) => {
    let total = 0;
    for (let v = firstPlacement[j]; v < firstPlacement[j + 1]; v++) total += placed[v];
    return Math.min(1, total);
  });
}

/**
 * Recovers a share for each set and knapsack from the placements' shares. Whole sets go first, so that few are split.
 */
export function pourPlacements(problem: Problem, budgets: Budgets, placed: Float64Array): Shares {
  const { firstPlacement, groupOf } = budgets;
  const shares = new Shares();
  const pours = budgets.groups.map(({ ascending, room }) => new Pour(problem, ascending, room, shares));
  const sets = indicesWhere(problem.setCount, (j) => firstPlacement[j + 1] > firstPlacement[j]);
  for (const whole of [true, false]) {
    for (let at = 0; at < sets.length; at++) {
      for (let v = firstPlacement[sets[at]]; v < firstPlacement[sets[at] + 1]; v++) {
        if (placed[v] > 0 && placed[v] >= 1 === whole) pours[groupOf[v]].add(sets[at], Math.min(1, placed[v]));
      }
    }
  }
  return shares;
}
