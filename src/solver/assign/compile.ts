/** From a checked instance to the assignment problem. */

import { type ArcSource, ListedArcs } from "../../algorithms/assignment/model/arc-source.js";
import { arcsFromPositions } from "../../algorithms/assignment/model/positions.js";
import { type AssignmentProblem, assignmentProblem, roomOf } from "../../algorithms/assignment/model/problem.js";
import { rowOf, sum, tabulate } from "../../base/arrays.js";
import { groupBy } from "../../base/collections.js";
import { refuse } from "../../base/errors.js";
import { enforceSize } from "../../check/sizes.js";
import type { Origin } from "../../model/assign-loads.js";
import { homesOf, type Lot, lotsOf, mayLeaveLot, type Place, placesOf } from "../../model/assign-lots.js";
import { type ScaledInstance, scaleInstance } from "../../model/assign-scale.js";
import {
  type Assignable,
  chargeIn,
  chargeStep,
  copiesToPlace,
  costIn,
  mayGoInto,
  worstObjective,
} from "../../model/assign-terms.js";
import type { Geometry } from "../../model/geometry.js";
import { COST, SETS } from "../../model/limits.js";
import { amountRowsOf, type Numbering, type RowMeaning, rowsOf, sharedRowsOf } from "./shared-rows.js";

/** Without positions, every pair of an item and a knapsack that it may go into is listed. Those that are alike count once. */
const MAX_LISTED_ARCS = 2e7;

export interface Compiled extends Omit<ScaledInstance, "scaled"> {
  readonly checked: Assignable;
  readonly origin: Origin | null;
  readonly problem: AssignmentProblem;
  /** What the problem's items, facilities, resources and rows stand for. */
  readonly lots: readonly Lot[];
  readonly places: readonly Place[];
  readonly resources: readonly number[];
  readonly meanings: readonly RowMeaning[];
  /** The problem's charges are the caller's times this power of ten. */
  readonly chargeFactor: number;
  /** No answer to the problem has a higher charge. */
  readonly worst: number;
}

export function compileAssignment(checked: Assignable, origin: Origin | null, rounding?: "up"): Compiled {
  const { tree, terms, profit } = checked;
  const { scaled, unit, isRounded } = scaleInstance(checked, rounding);
  const [lots, places] = [lotsOf(checked, origin), placesOf(checked, origin)];
  const moveCharge = origin?.moveCharge ?? 0;
  const worst = worstObjective(checked, moveCharge);
  if (!(worst <= 1e150)) refuse("items", "have profits that are too large to add up");
  const step = chargeStep(checked, moveCharge, worst);
  const chargeFactor = step ? 10 ** step.places : 1;
  const inUnits = step
    ? (amount: number): number => Math.round(amount * chargeFactor)
    : (amount: number): number => amount;
  const { numbering, localCount } = numberingOf(scaled);
  const { clusters, resources } = numbering;
  enforceSize(
    "knapsacks × resources limited below the instance",
    (places.length + clusters.length) * localCount,
    "limits",
  );
  const nodes = [...places.map(({ knapsacks }) => knapsacks[0]), ...clusters];
  const nodeOf = new Map(clusters.map((node, zone) => [node, places.length + zone]));
  const { rows, meanings } = sharedRowsOf(scaled, lots, places, numbering);
  const units = sum(lots.map(({ copies }) => copies));
  const homes = homesOf(origin);
  const lossOf = ({ entries }: Lot): number =>
    sum(entries[0].map((item) => (copiesToPlace(checked, item) > 0 ? inUnits(profit[item]) : 0)));
  // The arcs are found with the rest of the problem at hand, since they leave out what does not fit.
  const parts = {
    copies: Int32Array.from(lots, ({ copies }) => copies),
    leaveCharge: Float64Array.from(lots, (lot) => (mayLeaveLot(checked, lot) ? lossOf(lot) : Infinity)),
    arcs: new ListedArcs(0),
    leastCost: new Float64Array(lots.length),
    stays: {
      ...amountRowsOf(lots.map(({ entries, copies }) => new Map(copies > 1 ? homes.get(entries[0][0]) : []))),
      rebate: inUnits(moveCharge),
    },
    resourceCount: resources.length,
    localCount,
    uses: usesOf(scaled, lots, resources),
    capacity: capacitiesOf(scaled, places, resources.slice(0, localCount)),
    count: Int32Array.from(places, ({ counts }) => Math.min(units, sum(counts))),
    parent: Int32Array.from(nodes, (node) => nodeOf.get(tree.parent[node]) ?? -1),
    charge: Float64Array.from(nodes, (node) => inUnits(terms.charge[node])),
    rows,
    offset: origin ? sum(origin.held) * inUnits(moveCharge) : 0,
    step: step?.units ?? 0,
  };
  const pairs = new Pairs(checked, scaled, assignmentProblem(parts), lots, places, homes, inUnits);
  const arcs = terms.geometry && terms.rate > 0 ? pairs.fromPositions(terms.geometry) : pairs.listed();
  const problem = assignmentProblem({ ...parts, arcs, leastCost: pairs.leastCosts(arcs) });
  return {
    checked,
    origin,
    problem,
    lots,
    places,
    resources,
    meanings,
    unit,
    isRounded,
    chargeFactor,
    worst: Math.ceil(worst * chargeFactor),
  };
}

function numberingOf({ limits, tree }: Assignable): { numbering: Numbering; localCount: number } {
  const binding = [...limits.node.keys()].filter((limit) => limits.capacity[limit] < Infinity);
  const resourcesOf = (some: readonly number[]): number[] => some.map((limit) => limits.resource[limit]);
  const local = new Set([COST, ...resourcesOf(binding.filter((limit) => limits.node[limit] < tree.knapsackCount))]);
  const depthOf = (node: number): number => (node === tree.root ? 0 : 1 + depthOf(tree.parent[node]));
  const clusters = Array.from({ length: tree.root + 1 - tree.knapsackCount }, (_, l) => tree.knapsackCount + l);
  return {
    numbering: {
      clusters: clusters.sort((a, b) => depthOf(b) - depthOf(a)),
      resources: [...new Set([...local, ...resourcesOf(binding)])],
    },
    localCount: local.size,
  };
}

function usesOf({ uses }: Assignable, lots: readonly Lot[], resources: readonly number[]): AssignmentProblem["uses"] {
  const placeOf = new Map(resources.map((resource, at) => [resource, at]));
  return amountRowsOf(
    lots.map(({ entries: [items] }) => {
      const amounts = new Map<number, number>();
      const add = (resource: number, amount: number): void => {
        const at = placeOf.get(resource);
        if (at !== undefined && amount > 0) amounts.set(at, (amounts.get(at) ?? 0) + amount);
      };
      add(SETS, items.length);
      for (const item of items)
        for (let e = uses.start[item]; e < uses.start[item + 1]; e++) add(uses.index[e], uses.amount[e]);
      return amounts;
    }),
  );
}

function capacitiesOf({ limits }: Assignable, places: readonly Place[], local: readonly number[]): Float64Array {
  const capacity = new Float64Array(places.length * local.length).fill(Infinity);
  const limitsAt = groupBy(limits.node.keys(), (limit) => limits.node[limit]);
  const placeOf = new Map(local.map((resource, at) => [resource, at]));
  for (const [k, { knapsacks }] of places.entries()) {
    for (const limit of limitsAt.get(knapsacks[0]) ?? [])
      if (limits.capacity[limit] < Infinity)
        capacity[k * local.length + (placeOf.get(limits.resource[limit]) as number)] = limits.capacity[limit];
  }
  return capacity;
}

/** The cost and the charge of each pair of a lot and a place. A lot of one copy has its rebate for staying in that charge. */
class Pairs {
  private readonly knapsackOf: Int32Array;
  private readonly costRoom: Float64Array;

  constructor(
    private readonly checked: Assignable,
    private readonly scaled: Assignable,
    private readonly problem: AssignmentProblem,
    private readonly lots: readonly Lot[],
    private readonly places: readonly Place[],
    private readonly homes: ReturnType<typeof homesOf>,
    private readonly inUnits: (amount: number) => number,
  ) {
    this.knapsackOf = Int32Array.from(places, ({ knapsacks }) => knapsacks[0]);
    this.costRoom = tabulate(places.length, (k) => roomOf(problem, k, 0));
  }

  readonly costOf = (lot: number, place: number): number => {
    const items = this.lots[lot].entries[0];
    let cost = 0;
    for (let at = 0; at < items.length; at++) cost += costIn(this.scaled, items[at], this.knapsackOf[place]);
    return cost;
  };

  readonly chargeOf = (lot: number, place: number): number => {
    const { checked, problem, homes } = this;
    const { uses } = problem;
    if (this.costOf(lot, place) > this.costRoom[place]) return Infinity;
    for (let e = uses.start[lot]; e < uses.start[lot + 1]; e++)
      if (uses.amount[e] > roomOf(problem, place, uses.index[e])) return Infinity;
    const items = this.lots[lot].entries[0];
    let charge = 0;
    for (let at = 0; at < items.length; at++) {
      if (!mayGoInto(checked, items[at], this.knapsackOf[place])) return Infinity;
      charge += this.inUnits(chargeIn(checked, items[at], this.knapsackOf[place]));
      if (homes.size > 0 && problem.copies[lot] === 1 && this.#isHome(items[at], place)) charge -= problem.stays.rebate;
    }
    return charge;
  };

  #isHome(item: number, place: number): boolean {
    return this.homes.get(item)?.some(([load]) => load === place) ?? false;
  }

  #placesOfKnapsacks(): Map<number, number[]> {
    return groupBy(this.places.keys(), (place) => this.knapsackOf[place]);
  }

  listed(): ArcSource {
    const { rules, tree } = this.checked;
    const arcs = new ListedArcs(this.lots.length);
    const placesOf = this.#placesOfKnapsacks();
    const below = (nodes: Int32Array): number[] =>
      Array.from(nodes)
        .flatMap((node) => Array.from(rowOf(tree.members, node)).flatMap((k) => placesOf.get(k) ?? []))
        .sort((a, b) => a - b);
    const all = [...this.places.keys()];
    for (const [lot, { entries }] of this.lots.entries()) {
      const access = rules.access[entries[0][0]];
      for (const place of access < 0 ? all : below(rules.allowed[access]))
        arcs.add(place, this.chargeOf(lot, place), this.costOf(lot, place));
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
    const placesOf = this.#placesOfKnapsacks();
    const firstOf = (lot: number): number => lots[lot].entries[0][0];
    const exceptionsOf = (item: number): number[] => [
      ...[...rowOf(charges, item), ...rowOf(costs, item)].flatMap((k) => placesOf.get(k) ?? []),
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
    const finder = arcs.finder(new Uint8Array(this.places.length).fill(1));
    return tabulate(lots.length, (lot) => {
      const items = lots[lot].entries[0];
      if (items.every((item) => costs.start[item] === costs.start[item + 1]))
        return sum(items.map((item) => scaled.cost[item]));
      finder.below(lot, Infinity);
      return finder.size > 0 ? finder.cost.subarray(0, finder.size).reduce((least, cost) => Math.min(least, cost)) : 0;
    });
  }
}
