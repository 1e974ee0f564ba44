/** Why an item stays out of a plan of `assign`. Each reason is about one more copy of it, with the rest of the plan as it is. */

import { decimalSum } from "../base/decimal-sum.js";
import { chargeIn, mayGoInto } from "../model/assign-terms.js";
import { nameOf, ownerOf } from "../model/checked.js";
import { type AssignRooms, type Gauge, KNAPSACKS, nodesAbove } from "./assign-rooms.js";

/** An item of which some copies are in no knapsack. */
export interface LeftOutItem {
  item: string;
  copies: number;
  /** Of one copy. */
  profit: number;
  /**
   * `excluded`: a rule keeps it out. `fits nowhere`: no knapsack that it may go into could hold it even alone. `no room`: the plan leaves none.
   * `too dear`: it fits, but would pay at least its profit. `rule`: it would pay less, but a rule ties it to other items. `would pay`: adding it
   * would improve the plan.
   */
  reason: "excluded" | "fits nowhere" | "no room" | "too dear" | "rule" | "would pay";
  /** Where it fits: the cheapest place, and all that would be paid besides. `copy` is `null` for a knapsack that is not yet in use. */
  place?: { knapsack: string; copy: number | null; charge: number };
}

/** A knapsack in use, or a further copy of one. */
interface Place {
  readonly knapsack: number;
  readonly copy: number | null;
  /** The limits on the way to the root. */
  readonly gauges: readonly Gauge[];
  /** The charges of the knapsack and the clusters that would come into use. */
  readonly opening: number;
}

function placesOf({ checked: { tree, terms }, loads, inside, ofLoad, ofNode }: AssignRooms): Place[] {
  const above = (knapsack: number): number[] => nodesAbove(tree, knapsack);
  const inUse = loads.map(({ knapsack, copy }, at): Place => {
    const shared = above(knapsack).flatMap((node) => ofNode[node].filter(({ resource }) => resource !== KNAPSACKS));
    return { knapsack, copy, gauges: [...ofLoad[at], ...shared], opening: 0 };
  });
  const further = Array.from(terms.counts, (_, knapsack): Place => {
    const opened = [knapsack, ...above(knapsack).filter((node) => inside[node].length === 0)];
    const gauges = [knapsack, ...above(knapsack)].flatMap((node) => ofNode[node]);
    return { knapsack, copy: null, gauges, opening: decimalSum(opened.map((node) => terms.charge[node])) };
  });
  return [...inUse, ...further];
}

/** Returns a function that says why copies of an item stay out. It adds the limits that leave such an item no room to `obstacles`. */
export function leftOutFinder(
  rooms: AssignRooms,
): (item: number, copies: number, obstacles?: Set<Gauge>) => LeftOutItem {
  const { checked } = rooms;
  const { rules, profit, together, linearRules } = checked;
  const places = placesOf(rooms);
  return (item, copies, obstacles) => {
    const entry = { item: String(nameOf(checked, "sets", item)), copies, profit: profit[item] };
    if (rules.excluded[item]) return { ...entry, reason: "excluded" };
    const takes = ({ resource }: Gauge, { knapsack }: Place): number =>
      resource === KNAPSACKS ? 1 : rooms.useIn(item, knapsack, resource);
    const possible = places.filter(
      (place) =>
        mayGoInto(checked, item, place.knapsack) && place.gauges.every((gauge) => takes(gauge, place) <= gauge.limit),
    );
    if (possible.length === 0) return { ...entry, reason: "fits nowhere" };
    const chargeAt = ({ knapsack, opening }: Place): number => opening + chargeIn(checked, item, knapsack);
    const fitting = possible.filter((place) => place.gauges.every((gauge) => takes(gauge, place) <= gauge.room));
    if (fitting.length === 0) {
      for (const place of obstacles ? possible : [])
        for (const gauge of place.gauges) if (takes(gauge, place) > gauge.room) obstacles?.add(gauge);
      return { ...entry, reason: "no room" };
    }
    const { knapsack, copy, opening } = fitting.reduce((best, place) =>
      chargeAt(place) < chargeAt(best) ? place : best,
    );
    const charge = decimalSum([opening, chargeIn(checked, item, knapsack)]);
    const { start, amount } = linearRules.bySet;
    const isTied =
      (together?.of[item] ?? -1) >= 0 || amount.subarray(start[item], start[item + 1]).some((own) => own < 0);
    return {
      ...entry,
      reason: charge >= profit[item] ? "too dear" : isTied ? "rule" : "would pay",
      place: { knapsack: String(ownerOf(checked, knapsack)), copy, charge },
    };
  };
}
