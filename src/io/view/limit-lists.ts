/** The tables of limits: those that keep a useful set out, and where more capacity would pay. */

import type { TightLimit } from "../../explain/tight.js";
import type { ClusterLoad } from "../../model/result.js";
import { roundedFigure } from "../figures.js";
import type { ShownResult } from "../shown.js";
import type { Facts } from "./facts.js";
import { listingOf } from "./listing.js";
import { usedText } from "./loads.js";
import type { Listing } from "./types.js";

/** Such as "the capacity of van 2". */
export function limitLabel(
  facts: Facts<ShownResult>,
  { owner, copy, resource }: Pick<TightLimit, "owner" | "copy" | "resource">,
): string {
  const { names } = facts.words;
  const isNumber = resource === "sets" || (resource === "knapsacks" && !facts.checked.resources.includes(resource));
  const what =
    resource === "cost" ? "the capacity" : isNumber ? `the number of ${names[resource]}` : `the limit on ${resource}`;
  if (owner === null) return `${what} in all`;
  const label = facts.ownerLabel(owner, copy);
  if (isNumber && resource === "knapsacks") return `${what} (${label})`;
  return label === "Budget" && resource === "cost" ? "the budget" : `${what} of ${label}`;
}

export function tightList(
  facts: Facts<ShownResult>,
  entries = (): TightLimit[] => facts.explanation().tight,
  sentence = `These limits leave no room for ${facts.words.names.sets} that would help.`,
): Listing {
  return listingOf<TightLimit>({
    title: "What limits the plan",
    sentence,
    entries,
    columns: [
      { header: "Limit", value: (tight) => limitLabel(facts, tight) },
      { header: "Used", value: ({ used, limit }) => usedText(used, limit) },
    ],
    rowOf: ({ owner }) => ({ id: String(owner ?? "") }),
  });
}

export function pricesList(facts: Facts): Listing {
  const { result, words } = facts;
  const priceOf = ({ shadowPriceEstimate = 0 }: ClusterLoad): number => shadowPriceEstimate;
  const { profit, cost } = words.names;
  return listingOf<ClusterLoad & { copy?: number }>({
    title: "Where more capacity pays most",
    sentence: `An estimate of what one more unit${cost && ` (${cost})`} would add${profit && `, in ${profit}`}.`,
    entries: () =>
      [...result.clusters, ...result.knapsacks]
        .filter((owner) => priceOf(owner) > 0)
        .sort((a, b) => priceOf(b) - priceOf(a)),
    columns: [
      { header: "Capacity", value: ({ id, copy }) => facts.ownerLabel(id, copy) },
      { header: "Adds", value: priceOf, text: (owner) => roundedFigure(priceOf(owner), 3) },
    ],
    rowOf: ({ id }) => ({ id: String(id) }),
  });
}
