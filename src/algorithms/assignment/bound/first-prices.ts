/**
 * Prices to start an ascent from. Each slot shares its charge among a full load, and each item pays the least that it then could.
 *
 * The clusters' capacities get prices too, since raising one of those gains nothing unless the prices of many items rise with it, and an ascent finds such a
 * direction only slowly. An undecided cluster shares its charge among its capacity. A cluster that too many items choose gets the price that drives enough away.
 */

import { sortEntries } from "../../../base/amount-rows.js";
import { rowOf, sum, tabulate } from "../../../base/arrays.js";
import type { Task, Work } from "../../../base/work.js";
import { sumAt } from "../../../model/indices.js";
import { type AssignmentProblem, facilitiesWith, rebateOf, zoneOf } from "../model/problem.js";
import { rowPriceOfCost } from "./domain.js";
import type { FleetChoice } from "./fleet-choice.js";
import type { FleetRanges } from "./fleet-ranges.js";
import { rootOpeningRow } from "./opening-price.js";

/** An item's price comes from this many of its cheapest arcs, or from several times as many where the finder cannot rank them by their shares. */
const FIRST_ARCS = 3;
/** Capacities are priced only if the facilities lie in at most this many zones. */
const MAX_ZONES = 12;
const SWEEPS = 8;
const MAX_RANK = 64;

/** Some facilities, and by item the best arc to them: its charge with its share of the slot's, and its cost. */
interface Offers {
  /** The rows that the cost counts towards. */
  readonly rows: Int32Array;
  readonly charge: Float64Array;
  readonly cost: Float64Array;
}

/** `fraction` is the part of a slot's charge that its load shares. */
export function* firstPrices(
  problem: AssignmentProblem,
  ranges: FleetRanges,
  choice: FleetChoice,
  fraction: number,
  work: Work,
): Task<Float64Array> {
  const { charge, rows, itemCount, facilityCount, resourceCount, leaveCharge } = problem;
  const prices = new Float64Array(itemCount + rows.capacity.length);
  const rowsOf = (zone: number): Int32Array => rowOf(rows.byUse, zone * resourceCount);
  for (let node = facilityCount; node < charge.length; node++) {
    const row = rowsOf(node - facilityCount).find((own) => rows.node[own] === node) ?? -1;
    if (ranges.isFree(node) && rows.capacity[row] > 0) prices[itemCount + row] = charge[node] / rows.capacity[row];
  }
  const isAvailable = facilitiesWith(problem, ranges.most);
  const zones = [...new Set(Array.from(isAvailable.keys(), (k) => (isAvailable[k] ? zoneOf(problem, k) : -1)))].filter(
    (zone) => zone >= 0,
  );
  const offers: Offers[] = [];
  if (zones.length > MAX_ZONES || zones.every((zone) => rowsOf(zone).length === 0)) {
    const rowPrice = tabulate(facilityCount, (k) => rowPriceOfCost(problem, prices, k));
    offers.push({
      rows: new Int32Array(0),
      ...(yield* bestArcs(problem, isAvailable, rowPrice, choice, fraction, work)),
    });
  } else {
    for (const zone of zones) {
      const isInZone = isAvailable.map((marked, k) => marked & +(zoneOf(problem, k) === zone));
      offers.push({
        rows: rowsOf(zone),
        ...(yield* bestArcs(problem, isInZone, new Float64Array(facilityCount), choice, fraction, work)),
      });
    }
  }
  const rowPrices = prices.subarray(itemCount);
  yield* priceCapacities(problem, offers, rowPrices, work);
  const least = leastOf(offers, rowPrices, leaveCharge).charge;
  yield* allowForFewSlots(problem, isAvailable, least, work);
  for (let item = 0; item < itemCount; item++)
    prices[item] = (least[item] < Infinity ? least[item] : 0) - rebateOf(problem, item);
  return prices;
}

/** Where a limit lets only one in so many facilities open, an item can expect to reach about half as many before it finds one that is. */
function* allowForFewSlots(problem: AssignmentProblem, isAvailable: Uint8Array, least: Float64Array, work: Work): Task {
  const opening = rootOpeningRow(problem);
  const wanted = opening ? sum(opening.amount.map((amount, k) => amount * isAvailable[k])) : 0;
  const rank = opening ? Math.min(MAX_RANK, Math.floor(wanted / problem.rows.capacity[opening.row] / 2)) : 0;
  if (!(rank >= 2)) return;
  const finder = problem.arcs.finder(isAvailable);
  for (let item = 0; item < problem.itemCount; item++) {
    finder.cheapest(item, rank);
    const charges = finder.charge.subarray(0, finder.size).sort();
    if (finder.size > 0)
      least[item] = Math.min(
        problem.leaveCharge[item],
        Math.max(least[item], charges[Math.min(rank, finder.size) - 1]),
      );
    if (work.due(100 * finder.size)) yield;
  }
}

function* bestArcs(
  problem: AssignmentProblem,
  isWanted: Uint8Array,
  rowPrice: Float64Array,
  { resource, room }: FleetChoice,
  fraction: number,
  work: Work,
): Task<Omit<Offers, "rows">> {
  const { uses, itemCount, arcs } = problem;
  const share = room.map((amount, k) => (amount > 0 ? (fraction * problem.charge[k]) / amount : 0));
  const costPrice = rowPrice.map((price, k) => price + (resource === 0 ? share[k] : 0));
  const finder = arcs.finder(isWanted, costPrice);
  const [charge, cost] = [new Float64Array(itemCount).fill(Infinity), new Float64Array(itemCount)];
  for (let item = 0; item < itemCount; item++) {
    let use = 0;
    for (let e = uses.start[item]; e < uses.start[item + 1]; e++) if (uses.index[e] === resource) use = uses.amount[e];
    finder.cheapest(item, resource === 0 ? FIRST_ARCS : 8 * FIRST_ARCS);
    for (let at = 0; at < finder.size; at++) {
      const k = finder.facility[at];
      const total = finder.charge[at] + costPrice[k] * finder.cost[at] + share[k] * use;
      if (total >= charge[item]) continue;
      charge[item] = total;
      cost[item] = finder.cost[at];
    }
    if (work.due(arcs.isListed ? 10 + 6 * finder.size : 300 + 150 * finder.size)) yield;
  }
  return { charge, cost };
}

/** By item: the best of some offers at the rows' prices, or `otherwise` if that is lower. */
function leastOf(offers: readonly Offers[], rowPrices: Float64Array, otherwise: Float64Array): Omit<Offers, "rows"> {
  const [charge, cost] = [otherwise.slice(), new Float64Array(otherwise.length)];
  for (const offer of offers) {
    const price = sumAt(rowPrices, offer.rows);
    for (let item = 0; item < charge.length; item++) {
      const total = offer.charge[item] + price * offer.cost[item];
      if (total >= charge[item]) continue;
      charge[item] = total;
      cost[item] = offer.cost[item];
    }
  }
  return { charge, cost };
}

/** Raises one row's price at a time, just so far that the items which still choose it fit. */
function* priceCapacities(
  problem: AssignmentProblem,
  offers: readonly Offers[],
  rowPrices: Float64Array,
  work: Work,
): Task {
  const { itemCount, copies, leaveCharge, rows } = problem;
  const never = new Float64Array(itemCount).fill(Infinity);
  const [order, key] = [new Int32Array(itemCount), new Float64Array(itemCount)];
  for (let sweep = 0, hasRisen = true; sweep < SWEEPS && hasRisen; sweep++) {
    hasRisen = false;
    for (const row of new Set(offers.flatMap((offer) => [...offer.rows]))) {
      const inside = leastOf(
        offers.filter((offer) => offer.rows.includes(row)),
        rowPrices,
        never,
      );
      const outside = leastOf(
        offers.filter((offer) => !offer.rows.includes(row)),
        rowPrices,
        leaveCharge,
      );
      let count = 0;
      for (let item = 0; item < itemCount; item++) {
        // The items that would bear the highest price come first.
        key[count] = (inside.charge[item] - outside.charge[item]) / inside.cost[item];
        if (key[count] < 0 && inside.cost[item] > 0) order[count++] = item;
      }
      sortEntries(order, key, 0, count);
      let [at, load] = [0, 0];
      for (; at < count && load <= rows.capacity[row]; at++) load += copies[order[at]] * inside.cost[order[at]];
      if (load > rows.capacity[row] && key[at - 1] > -Infinity) {
        rowPrices[row] -= key[at - 1];
        hasRisen = true;
      }
      if (work.due(itemCount * (20 + 4 * offers.length))) yield;
    }
  }
}
