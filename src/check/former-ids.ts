/**
 * Results that were saved when a table's entries had other ids. Rows were numbered where a column such as `site_id` now
 * names them, and a set's id was its whole header where it now leaves out the question. An answer such as "None" was a set.
 */

import { isRow, type Row } from "../base/values.js";
import type { Checked, FormerIds, Ids } from "../model/checked.js";

/** The instance's `formerIds`. A key of that name that holds anything else is ignored, like any unknown key. */
export function readFormerIds({ formerIds }: Row, hasSets: boolean): FormerIds | undefined {
  if (!isRow(formerIds)) return undefined;
  const listOf = (given: unknown): "rows" | string[] | undefined =>
    given === "rows" ? given : Array.isArray(given) ? given.map(String) : undefined;
  return {
    items: listOf(formerIds.items),
    sets: listOf(hasSets ? formerIds.sets : formerIds.items),
    otherSets: Array.isArray(formerIds.otherSets) ? formerIds.otherSets.map(String) : [],
  };
}

/** A result's list of unassigned sets, without those that the table is no longer read to have. */
export function withoutFormerSets({ ids, formerIds }: Checked, unassigned: unknown): unknown {
  if (!formerIds?.otherSets?.length || !Array.isArray(unassigned)) return unassigned;
  const others = new Set(formerIds.otherSets);
  for (const id of ids?.sets ?? []) others.delete(id);
  return unassigned.filter((id) => !others.has(id));
}

/** The instance under the ids that this result uses. */
export function withIdsOf(checked: Checked, result: unknown): Checked {
  const { ids, formerIds } = checked;
  if (!ids || !formerIds || !isRow(result) || !Array.isArray(result.knapsacks)) return checked;
  const formerOf = (list: "items" | "sets"): readonly string[] => {
    const former = formerIds[list];
    if (former !== "rows") return former?.length === ids[list].length ? former : ids[list];
    // The copies of an item share its id, and its row.
    let row = 0;
    return ids[list].map((id, at) => String(id === ids[list][at - 1] ? row : ++row));
  };
  const former = { ...ids, items: formerOf("items"), sets: formerOf("sets") };
  const listed = (list: unknown): string[] => (Array.isArray(list) ? list.map(String) : []);
  const sets = [
    ...result.knapsacks.flatMap((knapsack) => listed(knapsack?.sets)),
    ...listed(withoutFormerSets(checked, result.unassigned)),
  ];
  const fits = (names: Ids): boolean => {
    const [knownSets, knownItems] = [new Set(names.sets), new Set(names.items)];
    return sets.every((id) => knownSets.has(id)) && listed(result.uncovered).every((id) => knownItems.has(id));
  };
  // Where the ids are numbers too, both may fit. Every release that names such rows also writes `stats.methods`.
  const isEarly = isRow(result.stats) && !("methods" in result.stats);
  return (isEarly || !fits(ids)) && fits(former) ? { ...checked, ids: former } : checked;
}
