/**
 * The capacity side of the relaxation, collapsed. Set j may use knapsack k when c_j ≤ B_k. These conditions are nested,
 * so a variable for each set and knapsack is not needed: total shares X fit exactly when, for every capacity b,
 *
 *     Σ { c_j X_j : c_j > b }  ≤  Σ { R_k : B_k > b }.
 *
 * Those budgets form a chain, each inside the one before. Rules break the nesting. Knapsacks that the rules cannot
 * tell apart then form a group with a chain of its own, a set has one placement for each group it may enter, and a
 * cluster that is spread over groups keeps a budget above them. Every other resource adds a forest of its own. A side row
 * is a budget too, with its lower end and its amounts negated.
 */

import { type AmountRows, firstAtLeast, indicesWhere, sum, tabulate } from "../../base/arrays.js";
import { accountOf, COST } from "../../model/limits.js";
import type { Problem } from "../../model/problem.js";
import { Shares } from "../../model/shares.js";
import type { SideRows } from "../../model/side-rows.js";
import { type Group, type Grouping, groupKnapsacks } from "./groups.js";
import type { Multipliers } from "./lagrangian-bound.js";
import { Pour } from "./pour.js";

export interface Budgets {
  /** By budget. A parent comes before its children and includes their loads. */
  readonly parent: Int32Array;
  readonly limit: Float64Array;
  readonly resource: Int32Array;
  /** The budgets from this one on stand for `sideRows`. They have no parent, and their resource is −1. */
  readonly firstSideRow: number;
  readonly sideRows: SideRows;
  /** Set j has the placements `firstPlacement[j]` … `firstPlacement[j + 1] − 1`. */
  readonly firstPlacement: Int32Array;
  /** By placement: its group, and the innermost budget that its cost draws on. */
  readonly groupOf: Int32Array;
  readonly costBudget: Int32Array;
  /** By placement: the innermost budgets that its other uses draw on, with their amounts. */
  readonly draws: AmountRows;
  readonly groups: readonly Group[];
  /** By knapsack: the capacity that the relaxation gives it. */
  readonly room: Float64Array;
  /** By account: the innermost budget that it feeds, or −1. */
  readonly accountBudget: Int32Array;
  /** False if some rule was relaxed to limit the number of placements. */
  readonly complete: boolean;
}

class Forest {
  readonly parent: number[] = [];
  readonly limit: number[] = [];
  readonly resource: number[] = [];

  add(parent: number, limit: number, resource: number): number {
    if (limit === Infinity) return parent;
    this.limit.push(limit);
    this.resource.push(resource);
    return this.parent.push(parent) - 1;
  }

  /**
   * Adds a chain of budgets for knapsacks of ascending capacity. Returns, for each knapsack, the budget of the sets
   * that need it or a larger one. `demand[at]` is the use of the sets for which knapsack `at` is the smallest that
   * fits. A budget that cannot bind is left out, except for the first budget on cost.
   */
  addChain(above: number, room: Float64Array, demand: Float64Array, resource: number): Int32Array {
    const supply = room.slice();
    for (let at = room.length - 2; at >= 0; at--) supply[at] += supply[at + 1];
    let wanted = sum(demand);
    let budget = above;
    return Int32Array.from(room, (_, at) => {
      const isTighter = budget === above || supply[at] < this.limit[budget];
      if ((at === 0 && resource === COST) || (demand[at] > 0 && wanted > supply[at] && isTighter))
        budget = this.add(budget, supply[at], resource);
      wanted -= demand[at];
      return budget;
    });
  }
}

interface Placements {
  readonly first: Int32Array;
  /** By placement: its group, and the smallest knapsack there that the set's cost fits. */
  readonly groupOf: number[];
  readonly smallest: number[];
  /** By account: what the placements with that smallest knapsack use. */
  readonly demand: Float64Array;
}

function listPlacements(problem: Problem, { groups, groupsOfList }: Grouping): Placements {
  const { cost, uses, limits, usable, access, setCount } = problem;
  const capacities = groups.map(({ ascending }) => tabulate(ascending.length, (at) => problem.capacity[ascending[at]]));
  const everyGroup = groups.map((_, g) => g);
  const found: Placements = {
    first: new Int32Array(setCount + 1),
    groupOf: [],
    smallest: [],
    demand: new Float64Array(limits.innermost.length),
  };
  for (let j = 0; j < setCount; j++) {
    const open = access[j] < 0 ? everyGroup : groupsOfList[access[j]];
    for (let n = 0; usable[j] && n < open.length; n++) {
      const g = open[n];
      const at = firstAtLeast(capacities[g], cost[j]);
      if (at === capacities[g].length) continue;
      const k = groups[g].ascending[at];
      found.groupOf.push(g);
      found.smallest.push(k);
      found.demand[k] += cost[j];
      for (let e = uses.start[j]; e < uses.start[j + 1]; e++)
        found.demand[accountOf(limits, uses.index[e], k)] += uses.amount[e];
    }
    found.first[j + 1] = found.groupOf.length;
  }
  return found;
}

function plantForest(
  { limits }: Problem,
  { groups, room, isFolded }: Grouping,
  demand: Float64Array,
): { forest: Forest; accountBudget: Int32Array } {
  const forest = new Forest();
  const known = new Map<number, number>([[-1, -1]]);
  /** The budget of the first limit from this one up that is not folded. */
  const budgetOf = (limit: number): number => {
    if (limit >= 0 && isFolded[limits.node[limit]]) return budgetOf(limits.above[limit]);
    if (!known.has(limit))
      known.set(limit, forest.add(budgetOf(limits.above[limit]), limits.capacity[limit], limits.resource[limit]));
    return known.get(limit) as number;
  };
  const accountBudget = new Int32Array(limits.innermost.length).fill(-1);
  for (let resource = 0; resource < limits.resourceCount; resource++) {
    const [account, limit] = [limits.firstAccount[resource], limits.innermost[limits.firstAccount[resource]]];
    if (!limits.stride[resource] && limit >= 0 && demand[account] > limits.capacity[limit])
      accountBudget[account] = budgetOf(limit);
  }
  for (const { ascending } of groups) {
    for (const resource of [COST, ...limits.tiered]) {
      const accounts = ascending.map((k) => accountOf(limits, resource, k));
      const along = (byAccount: Float64Array): Float64Array =>
        tabulate(accounts.length, (at) => byAccount[accounts[at]]);
      const chain = forest.addChain(budgetOf(limits.innermost[accounts[0]]), along(room), along(demand), resource);
      for (let at = 0; at < accounts.length; at++) accountBudget[accounts[at]] = chain[at];
    }
  }
  return { forest, accountBudget };
}

export function collapse(problem: Problem): Budgets {
  const { uses, limits, setCount, knapsackCount, sideRows } = problem;
  const grouping = groupKnapsacks(problem);
  const { first, groupOf, smallest, demand } = listPlacements(problem, grouping);
  const { forest, accountBudget } = plantForest(problem, grouping, demand);
  const firstSideRow = forest.parent.length;
  for (const lower of sideRows.lower) forest.add(-1, -lower, -1);
  const { bySet } = sideRows;
  const start = new Int32Array(smallest.length + 1);
  const [drawn, amounts]: number[][] = [[], []];
  for (let j = 0; j < setCount && (problem.hasUses || sideRows.count > 0); j++) {
    for (let v = first[j]; v < first[j + 1]; v++) {
      for (let e = uses.start[j]; e < uses.start[j + 1]; e++) {
        const budget = accountBudget[accountOf(limits, uses.index[e], smallest[v])];
        if (budget < 0) continue;
        drawn.push(budget);
        amounts.push(uses.amount[e]);
      }
      for (let e = bySet.start[j]; e < bySet.start[j + 1]; e++) {
        drawn.push(firstSideRow + bySet.index[e]);
        amounts.push(-bySet.amount[e]);
      }
      start[v + 1] = drawn.length;
    }
  }
  return {
    parent: new Int32Array(forest.parent),
    limit: new Float64Array(forest.limit),
    resource: new Int32Array(forest.resource),
    firstSideRow,
    sideRows,
    firstPlacement: first,
    groupOf: new Int32Array(groupOf),
    costBudget: new Int32Array(smallest).map((k) => accountBudget[k]),
    draws: { start, index: new Int32Array(drawn), amount: new Float64Array(amounts) },
    groups: grouping.groups,
    room: grouping.room.subarray(0, knapsackCount),
    accountBudget,
    complete: grouping.complete,
  };
}

/** `total[b]` is the multiplier of a unit in budget b, its ancestors' multipliers included. */
export function multipliersFrom(
  { accountBudget, firstSideRow, sideRows }: Budgets,
  item: Float64Array,
  total: Float64Array,
): Multipliers {
  const sideRow = new Float64Array(sideRows.places.length);
  for (let row = 0; row < sideRows.count; row++) sideRow[sideRows.origin[row]] = Math.max(0, total[firstSideRow + row]);
  return {
    item,
    sideRow,
    account: tabulate(accountBudget.length, (account) =>
      accountBudget[account] < 0 ? 0 : Math.max(0, total[accountBudget[account]]),
    ),
  };
}

/** What a set of this cost pays at placement v, at such total multipliers. */
export function chargeAt({ costBudget, draws }: Budgets, total: Float64Array, cost: number, v: number): number {
  let charge = cost * total[costBudget[v]];
  for (let e = draws.start[v]; e < draws.start[v + 1]; e++) charge += draws.amount[e] * total[draws.index[e]];
  return charge;
}

/** The least charge among the placements of set j, whose cost is `cost`. */
export function leastChargeOf(budgets: Budgets, total: Float64Array, cost: number, j: number): number {
  let least = Infinity;
  for (let v = budgets.firstPlacement[j]; v < budgets.firstPlacement[j + 1]; v++)
    least = Math.min(least, chargeAt(budgets, total, cost, v));
  return least;
}

/** Adds a share of such a set to the innermost budgets of placement v. */
export function drawAt(
  { costBudget, draws }: Budgets,
  load: Float64Array,
  cost: number,
  v: number,
  share: number,
): void {
  load[costBudget[v]] += cost * share;
  for (let e = draws.start[v]; e < draws.start[v + 1]; e++) load[draws.index[e]] += draws.amount[e] * share;
}

/** Each budget's load, its descendants' included, when set j has `shareOf(j, v)` at its placement v. */
export function loadsOf(budgets: Budgets, cost: Float64Array, shareOf: (j: number, v: number) => number): Float64Array {
  const { parent, firstPlacement } = budgets;
  const load = new Float64Array(parent.length);
  for (let j = 0; j < cost.length; j++)
    for (let v = firstPlacement[j]; v < firstPlacement[j + 1]; v++) drawAt(budgets, load, cost[j], v, shareOf(j, v));
  for (let b = parent.length - 1; b >= 0; b--) if (parent[b] >= 0) load[parent[b]] += load[b];
  return load;
}

/** By resource: the sum of the limits of its outermost budgets. */
export function supplyOf({ parent, limit, resource, firstSideRow }: Budgets, { limits }: Problem): Float64Array {
  const supply = new Float64Array(limits.resourceCount);
  for (let b = 0; b < firstSideRow; b++) if (parent[b] < 0) supply[resource[b]] += limit[b];
  return supply;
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
  const pours = budgets.groups.map(({ ascending }) => new Pour(problem, ascending, budgets.room, shares));
  const sets = indicesWhere(problem.setCount, (j) => firstPlacement[j + 1] > firstPlacement[j]);
  for (const isIntegral of [true, false]) {
    for (let at = 0; at < sets.length; at++) {
      for (let v = firstPlacement[sets[at]]; v < firstPlacement[sets[at] + 1]; v++) {
        if (placed[v] > 0 && placed[v] >= 1 === isIntegral) pours[groupOf[v]].add(sets[at], Math.min(1, placed[v]));
      }
    }
  }
  return shares;
}
