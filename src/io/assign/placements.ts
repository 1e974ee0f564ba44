/** Where each copy of each item is, for the writers of a plan of `assign`. */

import type { Row } from "../../base/values.js";
import { checkAssign } from "../../check/assign.js";
import { isPlaced } from "../../check/nearest.js";
import { AssignAnalysis } from "../../explain/assign.js";
import type { AssignResult } from "../../model/assign-result.js";
import { type Assignable, chargeIn, costIn } from "../../model/assign-terms.js";
import { ownerOf } from "../../model/checked.js";
import { distanceBetween } from "../../model/geometry.js";
import type { ShownInstance } from "../shown.js";

export interface Placement {
  readonly knapsack: string;
  readonly copy: number;
  readonly cluster: string | null;
  readonly cost: number;
  readonly charge: number;
  /** Only with a rate, for an item that has a position. */
  readonly distance?: number;
}

/** By item: an entry for each of its copies that is placed. */
export function placementsOf(
  instance: ShownInstance,
  result: AssignResult,
): { checked: Assignable; byItem: Placement[][] } {
  const { checked, rooms } = new AssignAnalysis(checkAssign(instance), result as unknown as Row);
  const { geometry } = checked.terms;
  const rows = instance.items as unknown as readonly Row[];
  const byItem = rows.map((): Placement[] => []);
  for (const { knapsack, copy, items } of rooms.loads) {
    for (const item of items)
      byItem[item].push({
        knapsack: String(ownerOf(checked, knapsack)),
        copy,
        cluster: ownerOf(checked, checked.tree.parent[knapsack]) as string | null,
        cost: costIn(checked, item, knapsack),
        charge: chargeIn(checked, item, knapsack),
        ...(geometry &&
          isPlaced(rows[item], geometry.onEarth) && { distance: distanceBetween(geometry, knapsack, item) }),
      });
  }
  return { checked, byItem };
}
