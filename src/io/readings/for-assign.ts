/** The readings of a lone table for `assign`. Each row is an item, so all that can be open is which column holds its cost. */

import { refuse } from "../../base/errors.js";
import { capacityIn, rankLoads } from "../assign/load-column.js";
import { isMoney, measureOf } from "../assign/measures.js";
import type { Context } from "../context.js";
import { Claims, claimKnapsacks } from "../tables/claims.js";
import { suggests } from "../tables/headers.js";
import { couldHold, holdsLists, profilesOf } from "../tables/profile.js";
import { hasCostsByKnapsack } from "../tables/rows.js";
import type { Proposal, Views } from "./proposal.js";

/** `found` says what shows that the input has sets. */
export function refuseSets(place: string, found: string, { spell }: Context): never {
  const others = `${spell("goal", "solve")} and ${spell("goal", "cheapest")}`;
  return refuse(
    place,
    `${found}, but assign places items and takes no sets; ${others} choose among sets`,
    "unused-option",
    "goal",
  );
}

function screenSets({ sheet, context, items, sets, pairs }: Views): void {
  const lists = sets.has("items") ? sets.profile("items") : undefined;
  if (lists && items.isOpen(lists.column) && (holdsLists(lists) || !lists.values))
    refuseSets(sheet.place(-1, lists.column), "this column lists what each set covers", context);
  if (pairs.has("set") && pairs.has("item") && pairs.profile("set").plain.startsWith("set"))
    refuseSets(sheet.place(-1), "these are pairs of a set and an item", context);
  if (!items.has("cost") && items.open.filter(({ kind }) => kind === "flag").length > 1 && !hasCostsByKnapsack(items))
    refuseSets(sheet.place(-1), "this is a matrix of yes and no, whose columns are sets", context);
}

export function* asItemsToPlace(views: Views): Generator<Proposal> {
  const { items, context, sheet } = views;
  screenSets(views);
  const rivals = items.rivals.get("cost");
  const side = context.sideSheets.items && new Claims(context.sideSheets.items, "items", context);
  const capacity = capacityIn(claimKnapsacks(context));
  const isSaid =
    items.has("cost") ||
    !context.reads("cost", sheet) ||
    hasCostsByKnapsack(items) ||
    (side?.has("cost") && (side.isNamed("cost") || !isMoney(side.profile("cost"))));
  const open = isSaid ? [] : items.open.filter((profile) => couldHold("cost", profile));
  const candidates = rivals ? rivals.map((column) => profilesOf(sheet)[column]) : open;
  if (candidates.length === 0) yield { ground: "the options say so", options: { shape: "knapsack" } };
  for (const { header, selector } of rankLoads(candidates, capacity))
    yield {
      ground: suggests("cost", header) ? "a header suggests it" : "the columns allow it",
      options: { shape: "knapsack", columns: { cost: selector } },
    };
  // Items cannot be counted against a capacity in kilograms.
  if (open.length > 0 && !(capacity && measureOf(capacity).unit))
    yield { ground: "nothing rules it out", options: { shape: "knapsack", columns: { cost: "" } } };
}
