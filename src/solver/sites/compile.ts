/** From an instance whose sites have capacities to the assignment problem. Its facilities are the sites. */

import { type ArcSource, ListedArcs } from "../../algorithms/assignment/model/arc-source.js";
import { arcsFromPositions } from "../../algorithms/assignment/model/positions.js";
import { type AssignmentProblem, assignmentProblem } from "../../algorithms/assignment/model/problem.js";
import { transposeAmounts } from "../../base/amount-rows.js";
import { emptyRows, indicesWhere, selectAmountRows, sum, tabulate } from "../../base/arrays.js";
import type { Work } from "../../base/work.js";
import { distanceBetween, type Geometry } from "../../model/geometry.js";
import { valuesAt } from "../../model/indices.js";
import { type Capacitated, geometryOfPairs, visitItemsOf } from "../../model/service.js";
import { cautiousLoads, pairsWithin, scaledLoads } from "../../model/site-pairs.js";
import { usableWithFollowers } from "../../model/together.js";
import { type Prepared, prepare } from "../prepare.js";
import { type Charges, chargesOf, type SiteAim } from "./aim.js";
import { Placer } from "./placer.js";
import { type Numbering, type RowMeaning, sharedRowsOf } from "./rows.js";

export interface CompiledSites extends Numbering {
  readonly checked: Capacitated;
  readonly aim: SiteAim;
  /** The instance without its items, which says only what fits the knapsacks. */
  readonly bare: Prepared;
  readonly placer: Placer;
  readonly charges: Charges;
  readonly problem: AssignmentProblem;
  /** Where the loads are rounded down: the same problem with them rounded up. */
  readonly cautious: AssignmentProblem | null;
  readonly meanings: readonly RowMeaning[];
  /** The items with a profit that some site could serve, if only its capacity were larger. */
  readonly tooLarge: Int32Array;
}

/** By item: the largest capacity among these sites that can serve it, or −1. */
function largestCapacities(checked: Capacitated, sites: Int32Array): Float64Array {
  const { capacity } = checked.sites;
  const most = new Float64Array(checked.profit.length).fill(-1);
  if (geometryOfPairs(checked)) return most.fill(sites.reduce((room, j) => Math.max(room, capacity[j]), -1));
  for (const j of sites) {
    visitItemsOf(checked, j, (i) => {
      if (capacity[j] > most[i]) most[i] = capacity[j];
    });
  }
  return most;
}

export function compileSites(checked: Capacitated, aim: SiteAim, work: Work): CompiledSites {
  const { profit, cost, existing } = checked;
  const empty = { covers: emptyRows(cost.length), profit: new Float64Array(0), groups: null, distances: undefined };
  const bare = prepare({ ...checked, ...empty }, "auto", Infinity);
  const placer = new Placer(bare.problem, work);
  const isUsable = usableWithFollowers(bare.problem.exact.ties, bare.problem.usable);
  const sites = indicesWhere(cost.length, (j) => isUsable[j] === 1 || existing[j] === 1);
  const [room, { load }] = [largestCapacities(checked, sites), checked.sites];
  const items = indicesWhere(profit.length, (i) => profit[i] > 0 && load[i] <= room[i]);
  const facilityOf = new Int32Array(cost.length).fill(-1);
  for (const [facility, j] of sites.entries()) facilityOf[j] = facility;
  const numbering = { items, sites, facilityOf };
  const charges = chargesOf(checked, aim, items);
  const { rows, meanings, leaveCharge } = sharedRowsOf(checked, aim, placer, charges, numbering);
  const { amounts, capacities, scale } = scaledLoads(checked.sites);
  const withLoads = (leastCost: Float64Array): AssignmentProblem => {
    const total = sum(leastCost);
    const capacity = valuesAt(capacities, sites).map((own) => Math.min(own, total));
    const geometry = geometryOfPairs(checked);
    const fits = (item: number, k: number): boolean =>
      load[items[item]] <= checked.sites.capacity[sites[k]] && leastCost[item] <= capacity[k];
    return assignmentProblem({
      copies: new Int32Array(items.length).fill(1),
      leaveCharge,
      arcs: geometry
        ? arcsAmong(geometry, numbering, charges, leastCost, fits)
        : listedArcs(checked, numbering, charges, leastCost, fits),
      leastCost,
      stays: { ...emptyRows(items.length), rebate: 0 },
      resourceCount: 1,
      localCount: 1,
      uses: emptyRows(items.length),
      capacity,
      count: new Int32Array(sites.length).fill(1),
      parent: new Int32Array(sites.length + 1).fill(sites.length).fill(-1, sites.length),
      charge: tabulate(sites.length + 1, (k) => (k < sites.length ? charges.ofSet(sites[k]) : 0)),
      rows,
      offset: 0,
      step: charges.step,
    });
  };
  return {
    ...numbering,
    checked,
    aim,
    bare,
    placer,
    charges,
    problem: withLoads(valuesAt(amounts, items)),
    cautious: scale.isRounded ? withLoads(valuesAt(cautiousLoads(checked.sites), items)) : null,
    meanings,
    tooLarge: indicesWhere(profit.length, (i) => profit[i] > 0 && room[i] >= 0 && load[i] > room[i]),
  };
}

type Fits = (item: number, facility: number) => boolean;

function listedArcs(
  checked: Capacitated,
  { items, sites }: Numbering,
  charges: Charges,
  load: Float64Array,
  fits: Fits,
): ArcSource {
  const bySet = pairsWithin(checked, () => Infinity);
  const byFacility = sites.length < checked.cost.length ? selectAmountRows(bySet, sites) : bySet;
  const { start, index, amount } = transposeAmounts(byFacility, checked.profit.length);
  const arcs = new ListedArcs(items.length, index.length);
  for (let item = 0; item < items.length; item++) {
    for (let e = start[items[item]]; e < start[items[item] + 1]; e++)
      if (fits(item, index[e])) arcs.add(index[e], charges.ofTrip(item, amount[e]), load[item]);
    arcs.endItem();
  }
  return arcs;
}

function arcsAmong(
  all: Geometry,
  { items, sites }: Numbering,
  charges: Charges,
  load: Float64Array,
  fits: Fits,
): ArcSource {
  const select = (xyz: Float64Array, kept: Int32Array): Float64Array =>
    tabulate(3 * kept.length, (at) => xyz[3 * kept[Math.floor(at / 3)] + (at % 3)]);
  const geometry = { onEarth: all.onEarth, sets: select(all.sets, sites), items: select(all.items, items) };
  return arcsFromPositions({
    geometry,
    slope: tabulate(items.length, (item) => charges.ofTrip(item, 1)),
    cost: load,
    exceptions: emptyRows(items.length),
    chargeOf: (item, k) => (fits(item, k) ? charges.ofTrip(item, distanceBetween(geometry, k, item)) : Infinity),
    costOf: (item) => load[item],
  });
}
