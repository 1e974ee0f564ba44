/** The tables of limits: those that keep a useful set out, and where more capacity would pay. */

import type { TightLimit } from "../../explain/tight.js";
import type { ClusterLoad } from "../../model/result.js";
import { roundedFigure } from "../figures.js";
import type { Facts } from "./facts.js";
import { listingOf } from "./listing.js";
import { usedText } from "./loads.js";
import type { Listing } from "./types.js";

export function tightList(facts: Facts): Listing {
  const { sets } = facts.words.names;
  const nameOf = ({ owner, resource }: TightLimit): string => {
    const what =
      resource === "cost" ? "the capacity" : resource === "sets" ? `the number of ${sets}` : `the limit on ${resource}`;
    if (owner === null) return `${what} in all`;
    const label = facts.ownerLabel(owner);
    return label === "Budget" && resource === "cost" ? "the budget" : `${what} of ${label}`;
  };
  return listingOf<TightLimit>({
    title: "What limits the plan",
    sentence: `These limits leave no room for ${sets} that would help.`,
    entries: () => facts.explanation().tight,
    columns: [
      { header: "Limit", value: nameOf },
      { header: "Used", value: ({ used, limit }) => usedText(used, limit) },
    ],
    rowOf: ({ owner }) => ({ id: String(owner ?? "") }),
  });
}

export function pricesList(facts: Facts): Listing {
  const { result, words } = facts;
  const priceOf = ({ shadowPriceEstimate = 0 }: ClusterLoad): number => shadowPriceEstimate;
  const { profit, cost } = words.names;
  return listingOf<ClusterLoad>({
    title: "Where more capacity pays most",
    sentence: `An estimate of what one more unit${cost && ` (${cost})`} would add${profit && `, in ${profit}`}.`,
    entries: () =>
      [...result.clusters, ...result.knapsacks]
        .filter((owner) => priceOf(owner) > 0)
        .sort((a, b) => priceOf(b) - priceOf(a)),
    columns: [
      { header: "Capacity", value: ({ id }) => facts.ownerLabel(id) },
      { header: "Adds", value: priceOf, text: (owner) => roundedFigure(priceOf(owner), 3) },
    ],
    rowOf: ({ id }) => ({ id: String(id) }),
  });
}
