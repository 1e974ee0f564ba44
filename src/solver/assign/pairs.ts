/** The arcs of the assignment problem, from the caller's charges, costs and positions. */

import { type ArcSource, ListedArcs } from "../../algorithms/assignment/model/arc-source.js";
import { arcsFromPositions } from "../../algorithms/assignment/model/positions.js";
import { type AssignmentProblem, roomOf } from "../../algorithms/assignment/model/problem.js";
import { rowOf, tabulate } from "../../base/arrays.js";
import { groupBy } from "../../base/collections.js";
import { refuse } from "../../base/errors.js";
import { rowsOf } from "../../base/sorted-rows.js";
import type { homesOf, Lot, Pool } from "../../model/assign-lots.js";
import { type Assignable, chargeIn, costIn, mayGoInto } from "../../model/assign-terms.js";
import type { Geometry } from "../../model/geometry.js";
import { sumAt } from "../../model/indices.js";

/** Without positions, every pair of an item and a knapsack that it may go into is listed. Those that are alike count once. */
const MAX_LISTED_ARCS = 2e7;

/** The cost and the charge of each pair of a lot and a pool. A lot of one copy has its rebate for staying in that charge. */
export class Pairs {
  private readonly knapsackOf: Int32Array;
  private readonly costRoom: Float64Array;

  constructor(
    private readonly checked: Assignable,
    private readonly scaled: Assignable,
    private readonly problem: AssignmentProblem,
    private readonly lots: readonly Lot[],
    private readonly pools: readonly Pool[],
    private readonly homes: ReturnType<typeof homesOf>,
    private readonly inUnits: (amount: number) => number,
  ) {
    this.knapsackOf = Int32Array.from(pools, ({ knapsacks }) => knapsacks[0]);
    this.costRoom = tabulate(pools.length, (k) => roomOf(problem, k, 0));
  }

  readonly costOf = (lot: number, pool: number): number => {
    const items = this.lots[lot].entries[0];
    let cost = 0;
    for (let at = 0; at < items.length; at++) cost += costIn(this.scaled, items[at], this.knapsackOf[pool]);
    return cost;
  };

  readonly chargeOf = (lot: number, pool: number): number => {
    const { checked, problem, homes } = this;
    const { uses } = problem;
    if (this.costOf(lot, pool) > this.costRoom[pool]) return Infinity;
    for (let e = uses.start[lot]; e < uses.start[lot + 1]; e++)
      if (uses.amount[e] > roomOf(problem, pool, uses.index[e])) return Infinity;
    const items = this.lots[lot].entries[0];
    let charge = 0;
    for (let at = 0; at < items.length; at++) {
      if (!mayGoInto(checked, items[at], this.knapsackOf[pool])) return Infinity;
      charge += this.inUnits(chargeIn(checked, items[at], this.knapsackOf[pool]));
      if (homes.size > 0 && problem.copies[lot] === 1 && this.#isHome(items[at], pool)) charge -= problem.stays.rebate;
    }
    return charge;
  };

  #isHome(item: number, pool: number): boolean {
    return this.homes.get(item)?.some(([load]) => load === pool) ?? false;
  }

  #poolsOfKnapsacks(): Map<number, number[]> {
    return groupBy(this.pools.keys(), (pool) => this.knapsackOf[pool]);
  }

  listed(): ArcSource {
    const { rules, tree } = this.checked;
    const arcs = new ListedArcs(this.lots.length);
    const poolsOf = this.#poolsOfKnapsacks();
    const below = (nodes: Int32Array): number[] =>
      Array.from(nodes)
        .flatMap((node) => Array.from(rowOf(tree.members, node)).flatMap((k) => poolsOf.get(k) ?? []))
        .sort((a, b) => a - b);
    const all = [...this.pools.keys()];
    for (const [lot, { entries }] of this.lots.entries()) {
      const access = rules.access[entries[0][0]];
      for (const pool of access < 0 ? all : below(rules.allowed[access]))
        arcs.add(pool, this.chargeOf(lot, pool), this.costOf(lot, pool));
      arcs.endItem();
      if (arcs.size > MAX_LISTED_ARCS)
        refuse(
          "items",
          `can go into knapsacks in more than ${MAX_LISTED_ARCS.toLocaleString("en-US")} different ways; give positions and a rate, or keep each item to fewer knapsacks`,
          "too-large",
        );
    }
    return arcs;
  }

  fromPositions({ sets, items, onEarth }: Geometry): ArcSource {
    const { checked, lots, knapsackOf, homes } = this;
    const { charges, costs, rate } = checked.terms;
    const poolsOf = this.#poolsOfKnapsacks();
    const firstOf = (lot: number): number => lots[lot].entries[0][0];
    const exceptionsOf = (item: number): number[] => [
      ...[...rowOf(charges, item), ...rowOf(costs, item)].flatMap((k) => poolsOf.get(k) ?? []),
      ...(homes.get(item) ?? []).map(([load]) => load),
    ];
    return arcsFromPositions({
      chargeOf: this.chargeOf,
      costOf: this.costOf,
      geometry: {
        sets: tabulate(3 * knapsackOf.length, (at) => sets[3 * knapsackOf[Math.floor(at / 3)] + (at % 3)]),
        items: tabulate(3 * lots.length, (at) => items[3 * firstOf(Math.floor(at / 3)) + (at % 3)]),
        onEarth,
      },
      slope: tabulate(lots.length, (lot) =>
        lots[lot].entries[0].length > 1 ? NaN : rate * checked.cost[firstOf(lot)],
      ),
      cost: tabulate(lots.length, (lot) => this.scaled.cost[firstOf(lot)]),
      exceptions: rowsOf(lots.map((_, lot) => exceptionsOf(firstOf(lot)))),
    });
  }

  /** By lot: the least cost of its arcs. */
  leastCosts(arcs: ArcSource): Float64Array {
    const { scaled, lots } = this;
    const { costs } = scaled.terms;
    const finder = arcs.finder(new Uint8Array(this.pools.length).fill(1));
    return tabulate(lots.length, (lot) => {
      const items = lots[lot].entries[0];
      if (items.every((item) => costs.start[item] === costs.start[item + 1])) return sumAt(scaled.cost, items);
      finder.below(lot, Infinity);
      return finder.size > 0 ? finder.cost.subarray(0, finder.size).reduce((least, cost) => Math.min(least, cost)) : 0;
    });
  }
}
