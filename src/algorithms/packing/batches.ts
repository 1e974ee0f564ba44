import type { Budgets } from "../../lp/relaxation/budgets.js";
import type { Batch } from "../engine/hints.js";

export function setsOf(batches: readonly Batch[]): Int32Array {
  return new Int32Array(batches.flatMap((batch) => Array.from(batch.sets)));
}

export function batchesOf(budgets: Budgets, placementOf: Int32Array): Batch[] {
  const sets: number[][] = budgets.groups.map(() => []);
  for (let j = 0; j < placementOf.length; j++) if (placementOf[j] >= 0) sets[budgets.groupOf[placementOf[j]]].push(j);
  return budgets.groups.map(({ ascending }, g) => ({ sets: new Int32Array(sets[g]), knapsacks: ascending }));
}
