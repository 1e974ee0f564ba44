/** The unread columns that `assign` would read if it were given one more table. */

import type { Context } from "../context.js";
import type { Draft } from "../draft.js";
import type { Mapping, Reason } from "../tables/mapping.js";
import { profilesOf } from "../tables/profile.js";
import { FLAGS, LABEL, NUMBERS } from "../tables/reasons.js";
import { IdList } from "./pair-layout.js";

const CLUSTER_WORDS = /^(warehouse|depot|hub|region|zone|district|plant|site|carrier|supplier|ship)(id|name)?$/;

/** Gives such columns a reason that names the option. `reasons` are those of this mapping's unread columns. */
export function pointToTables(
  { sheet, kind, columnOf }: Mapping,
  reasons: Map<number, Reason>,
  { items, knapsacks, clusters }: Partial<Draft>,
  { spell }: Context,
): void {
  if (kind !== "items" && kind !== "knapsacks") return;
  const [others, noun] = kind === "items" ? [knapsacks, "a knapsack"] : [items, "an item"];
  const ids = new IdList(others?.entries.map(({ id }) => id) ?? [], others);
  // The name of a sheet is no name of a file.
  const file = sheet.origin.delimiter === null ? undefined : sheet.name;
  const asMatrix = {
    text: `it is headed by ${noun}; ${spell("charges", file)} reads such columns as charges, and ${spell("costs", file)} as costs`,
  };
  const asCluster = { text: `it may name clusters, whose capacities and charges count only with ${spell("clusters")}` };
  for (const [column, reason] of reasons) {
    const { header, plain, values, kind: holds } = profilesOf(sheet)[column];
    const mayBeCluster = kind === "knapsacks" && !clusters && !columnOf.has("cluster");
    if (values && (reason === NUMBERS || reason === FLAGS) && ids.find(header) !== undefined)
      reasons.set(column, asMatrix);
    else if (mayBeCluster && reason === LABEL && (holds === "category" || CLUSTER_WORDS.test(plain)))
      reasons.set(column, asCluster);
  }
}
