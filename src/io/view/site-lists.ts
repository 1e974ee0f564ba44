/** The tables of a plan whose sites have capacities: each site's load, what each chosen one serves, and who is sent farther. */

import { sortBy, tabulate } from "../../base/arrays.js";
import type { Crowding } from "../../explain/crowding.js";
import { figure, shortFigure } from "../figures.js";
import type { Facts } from "./facts.js";
import { distanceColumn, nameColumn as itemColumn, profitColumn } from "./item-lists.js";
import { type Column, listingOf } from "./listing.js";
import { costColumn, homeColumn, nameColumn, type OfSet, setRow } from "./set-lists.js";
import { fartherText, fullText, loadHeader, stateOf } from "./site-words.js";
import type { Listing } from "./types.js";
import { capitalised } from "./words.js";

/** The full sites come first. The existing ones are among them, so the rows take no rules. */
export function sitesList(facts: Facts, crowding: Crowding): Listing {
  const { words, checked } = facts;
  const { items, sets } = words.names;
  const turnedAway = crowding.turnedAway();
  const turnsAnyAway = turnedAway.items.some((count) => count > 0);
  const meaning = turnsAnyAway
    ? ` A full one has no room left, or too little for ${items} that then ${checked.distances ? "go farther" : "stay unserved"}.`
    : "";
  const amountColumn = (header: string, amounts: Float64Array): Column<OfSet> => ({
    header,
    value: ({ j }) => amounts[j],
    text: ({ j }) => shortFigure(amounts[j]),
  });
  return listingOf<OfSet>({
    title: `How full the ${sets} are`,
    sentence: `${fullText(facts, crowding)}${meaning}`,
    barTitle: "Part of the capacity",
    entries: () => Array.from(crowding.fullestFirst(), (j) => ({ j })),
    columns: [
      nameColumn(facts),
      amountColumn(loadHeader(facts), crowding.load),
      {
        header: "Capacity",
        value: ({ j }) => crowding.capacityOf(j) ?? "",
        text: ({ j }) =>
          crowding.capacityOf(j) === null ? "no limit" : shortFigure(crowding.checked.sites.capacity[j]),
      },
      { header: "State", value: ({ j }) => stateOf(crowding, j) },
      turnsAnyAway && amountColumn(`${capitalised(items)} turned away`, turnedAway.items),
      turnsAnyAway &&
        crowding.checked.sites.load.some((load) => load !== 1) &&
        amountColumn("Their load", turnedAway.load),
    ],
    rowOf: ({ j }) => ({ id: facts.idOf("sets", j), bar: [0, Math.min(1, crowding.shareOf(j))] }),
  });
}

/**
 * What a site adds, or what closing it would cost, is known only after solving again, so this gives what each serves in this plan. Without
 * `crowding`, even that is not known.
 */
export function servingList(facts: Facts, crowding: Crowding | null): Listing {
  const { words, checked } = facts;
  const { items, sets, profit } = words.names;
  const served = crowding?.profit ?? new Float64Array(checked.cost.length);
  const unit = profit || (words.countsItems ? items : "worth");
  return listingOf<OfSet>({
    title: `The chosen ${sets}`,
    sentence: crowding
      ? `Each with what it serves. “No room elsewhere” is the part of that, in ${unit}, which no other of the plan's ${sets} could take as they are loaded now.`
      : `${words.some(facts.chosenCount, facts.setCount, "sets")}.`,
    entries: () =>
      Array.from(
        sortBy(
          facts.chosenSets().slice(),
          served.map((amount) => -amount),
        ),
        (j) => ({ j }),
      ),
    columns: [
      nameColumn(facts),
      homeColumn(facts),
      costColumn(facts),
      crowding !== null && { header: capitalised(items), value: ({ j }) => crowding.loads.itemsOf(j).length },
      crowding !== null && !words.countsItems && { header: words.header("profit"), value: ({ j }) => served[j] },
      crowding !== null && { header: "No room elsewhere", value: ({ j }) => crowding.soleProfitOf()(j) },
    ],
    rowOf: ({ j }) => setRow(facts, j),
  });
}

/** Such as "The nearest is full for 2, and is too small for 1." Some item must be sent farther. */
function whyFarther(crowding: Crowding): string {
  const items = crowding.sentFarther();
  const roomyCount = items.filter((i) => crowding.nearestHasRoomFor(i)).length;
  const tooSmallCount = items.filter((i) => crowding.nearestIsTooSmallFor(i)).length;
  const causes: readonly (readonly [words: string, count: number])[] = [
    ["is full", items.length - roomyCount - tooSmallCount],
    ["is too small", tooSmallCount],
    ["has room", roomyCount],
  ];
  const parts = causes
    .filter(([, count]) => count > 0)
    .map(([words, count]) => `${words} for ${count === items.length ? "each" : figure(count)}`);
  const last = parts.pop();
  return `The nearest ${parts.length > 0 ? `${parts.join(", ")}, and ` : ""}${last}.`;
}

/** The longest detours come first. */
export function fartherList(facts: Facts, crowding: Crowding): Listing {
  const { service } = crowding;
  const [items, nearest, distance] = [crowding.sentFarther(), crowding.nearest(), crowding.distance()];
  const roomyCount = items.filter((i) => crowding.nearestHasRoomFor(i)).length;
  const siteColumn = (header: string, sites: Int32Array): Column<number> => ({
    header,
    value: (i) => facts.idOf("sets", sites[i]),
    text: (i) => facts.labelOf("sets", sites[i]),
  });
  return listingOf<number>({
    title: "Sent past the nearest",
    sentence: items.length > 0 ? `${fartherText(facts, crowding)}. ${whyFarther(crowding)}` : "None.",
    entries: () =>
      sortBy(
        items.slice(),
        tabulate(service.length, (i) => nearest.distance[i] - distance[i]),
      ),
    columns: [
      itemColumn(facts),
      profitColumn(facts),
      siteColumn("Served by", service),
      distanceColumn(facts, "Distance", (i) => distance[i]),
      siteColumn("Nearest", nearest.set),
      distanceColumn(facts, "Its distance", (i) => nearest.distance[i]),
      roomyCount > 0 && { header: "Room there", value: (i) => (crowding.nearestHasRoomFor(i) ? "yes" : "no") },
    ],
    rowOf: (i) => ({ id: facts.idOf("items", i) }),
  });
}
