/** The tables of items: who is left out, what each holds against its need, and how far each must travel. */

import { indicesWhere, sortBy, tabulate } from "../../base/arrays.js";
import { once } from "../../base/collections.js";
import { nearestNumber } from "../../base/decimal-sum.js";
import { cheapestCovers } from "../../explain/explain.js";
import type { Degrees } from "../../model/checked.js";
import type { NearestResult } from "../../model/result.js";
import { shareText, shortFigure } from "../figures.js";
import type { Facts } from "./facts.js";
import { missedText } from "./headline.js";
import { type Column, listingOf } from "./listing.js";
import { packedList } from "./set-lists.js";
import { loadHeader, reasonSentences } from "./site-words.js";
import type { Listing } from "./types.js";
import { capitalised } from "./words.js";

export const nameColumn = (facts: Facts): Column<number> => ({
  header: capitalised(facts.words.names.items),
  value: (i) => facts.idOf("items", i),
  text: (i) => facts.labelOf("items", i),
});

export function profitColumn({ words, checked }: Facts): Column<number> | false {
  return !words.countsItems && { header: words.header("profit"), value: (i) => checked.profit[i] };
}

export function distanceColumn(
  { words, checked }: Facts,
  header: string,
  distanceOf: (i: number) => number,
): Column<number> {
  const unit = checked.distances?.unit;
  return {
    header,
    savedHeader: unit ? `${header} (${unit})` : undefined,
    value: distanceOf,
    text: (i) => words.distance(distanceOf(i)),
  };
}

/** Where sites have capacities: why an item is unserved, after its load if that is not its profit. */
function reasonColumns(facts: Facts): (Column<number> | false)[] {
  const crowding = facts.crowding();
  if (!crowding) return [];
  const { sites, profit } = crowding.checked;
  return [
    sites.load.some((load, i) => load !== profit[i]) && { header: loadHeader(facts), value: (i) => sites.load[i] },
    { header: "Why", value: (i) => crowding.reasonFor(i) ?? "" },
  ];
}

/** The most valuable come first. */
export function leftOutList(facts: Facts): Listing {
  const { checked, missed, taken, words, result } = facts;
  const amount = checked.unlimited ? "An unlimited one is listed only if none of it is taken" : missedText(facts);
  const nothing = checked.unlimited ? "Only further copies of what is unlimited" : "Nothing";
  const sentence = `${result.uncovered.length > 0 ? amount : nothing}.`;
  if (!checked.hasSets) return packedList(facts, "missed", "Left out", sentence);
  const isOpen = (j: number): boolean => !taken[j] && !checked.existing[j] && !checked.rules.excluded[j];
  const cheapest = once(() => cheapestCovers(checked, indicesWhere(taken.length, isOpen)));
  const costText = (j: number): string =>
    words.countsSets ? "" : ` (${words.names.cost ? "" : "cost "}${words.cost(checked.cost[j])})`;
  const crowding = facts.crowding();
  const none = checked.sites ? "none of the others" : "none that may be chosen";
  return listingOf<number>({
    title: checked.distances ? "Not served" : "Not covered",
    sentence: [sentence, ...(crowding ? reasonSentences(facts, crowding) : [])].join(" "),
    entries: () =>
      sortBy(
        indicesWhere(missed.length, (i) => missed[i] > 0),
        checked.profit.map((profit) => -profit),
      ),
    columns: [
      nameColumn(facts),
      profitColumn(facts),
      ...reasonColumns(facts),
      !checked.distances && {
        header: words.countsSets ? "Would be covered by" : "Cheapest that would cover it",
        value: (i) => (cheapest()[i] < 0 ? "" : facts.idOf("sets", cheapest()[i])),
        text: (i) => (cheapest()[i] < 0 ? none : facts.labelOf("sets", cheapest()[i]) + costText(cheapest()[i])),
      },
    ],
    rowOf: (i) => ({ id: facts.idOf("items", i) }),
  });
}

/** Those with the smallest share of their need come first. Under `best`, it holds only the items that are covered in part. */
export function needsList(facts: Facts, { coverage, need }: Degrees): Listing {
  const { words, result, itemCount } = facts;
  const { items, metCount } = facts.needs();
  const held = once(() => tabulate(need.length, (i) => nearestNumber(facts.holdings().held(i))));
  const isBest = coverage === "best";
  const heldText = (i: number): string => {
    if (isBest) return shareText(held()[i], 1);
    return facts.holdings().isMet(i) || held()[i] === 0
      ? shortFigure(held()[i])
      : `only ${shortFigure(held()[i], Math.floor)}`;
  };
  return listingOf<number>({
    barTitle: isBest ? "" : "Part of the need",
    title: isBest ? "Covered in part" : "Needs met",
    sentence: `${isBest ? words.some(result.short?.length ?? 0, itemCount, "items") : words.some(metCount, items.length, "items")}.`,
    entries: () =>
      sortBy(
        isBest ? items.filter((i) => facts.holdings().isShort(i)) : items.slice(),
        held().map((amount, i) => amount / need[i]),
      ),
    columns: [
      nameColumn(facts),
      profitColumn(facts),
      { header: isBest ? "Covered" : "Has", value: (i) => held()[i], text: heldText },
      !isBest && { header: "Need", value: (i) => need[i] },
    ],
    rowOf: (i) => ({ id: facts.idOf("items", i), bar: [0, Math.min(1, held()[i] / need[i])] }),
  });
}

/** The longest come first. */
export function tripsList(facts: Facts, { served = [], worstDistance }: NearestResult): Listing {
  const { checked, words } = facts;
  const trips = once(() => {
    const byId = new Map(served.map((trip) => [String(trip.item), trip]));
    return Array.from(checked.profit, (_, i) => byId.get(facts.idOf("items", i)));
  });
  const distanceOf = (i: number): number => trips()[i]?.distance ?? 0;
  return listingOf<number>({
    title: "Longest trips",
    sentence: `All ${words.names.items}, each with ${checked.sites ? `the one of the ${words.names.sets} that serves it` : `the nearest of the ${words.names.sets}`}.`,
    entries: () =>
      sortBy(
        indicesWhere(trips().length, (i) => trips()[i] !== undefined),
        tabulate(trips().length, (i) => -distanceOf(i)),
      ),
    columns: [
      nameColumn(facts),
      profitColumn(facts),
      {
        header: "Served by",
        value: (i) => String(trips()[i]?.set),
        text: (i) => facts.labelFor(String(trips()[i]?.set)),
      },
      distanceColumn(facts, "Distance", distanceOf),
    ],
    rowOf: (i) => ({ id: facts.idOf("items", i), bar: [0, Math.min(1, distanceOf(i) / worstDistance || 0)] }),
  });
}
