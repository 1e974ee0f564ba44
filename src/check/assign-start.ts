/** Reads an earlier plan for `assign`, as a first answer and as the origin of moves. */

import { addIfNew } from "../base/collections.js";
import { refuse, show } from "../base/errors.js";
import { isAbsent, isRow } from "../base/values.js";
import type { Load, Origin } from "../model/assign-loads.js";
import { type Assignable, copiesToPlace } from "../model/assign-terms.js";
import { copyNumbers } from "../model/changes.js";
import { finder, nameOf } from "../model/checked.js";
import { withIdsOf } from "./former-ids.js";

export interface NumberedEntry {
  id: string;
  copy: number;
  sets: string[];
}

/** The entries of a plan that hold something, with today's ids. One without a `copy` gets the lowest number that is free. */
export function numberedEntries(checked: Assignable, plan: unknown, place: string): NumberedEntry[] {
  if (!isRow(plan) || !Array.isArray(plan.knapsacks))
    refuse(place, `expected an earlier result, with its knapsacks, found ${show(plan)}`);
  const findItem = finder(withIdsOf(checked, plan), "sets");
  const taken = new Set<string>();
  const entries = plan.knapsacks.map((entry: unknown, at): NumberedEntry => {
    const { id, copy, sets } = isRow(entry) ? entry : ({} as Record<string, unknown>);
    if (!Array.isArray(sets)) refuse(`${place}.knapsacks[${at}].sets`, `expected a list of ids, found ${show(sets)}`);
    if (!isAbsent(copy) && !(Number.isSafeInteger(copy) && (copy as number) > 0))
      refuse(`${place}.knapsacks[${at}].copy`, `expected a whole number from 1, found ${show(copy)}`);
    if (!isAbsent(copy) && !addIfNew(taken, `${copy} ${id}`))
      refuse(`${place}.knapsacks[${at}].copy`, `copy ${copy} of ${show(id)} is repeated`, "repeated-id");
    const currentId = (item: unknown): string =>
      String(findItem(item) < 0 ? item : nameOf(checked, "sets", findItem(item)));
    return { id: String(id), copy: (copy as number | undefined) ?? 0, sets: sets.map(currentId) };
  });
  const numbers = copyNumbers(entries);
  return entries.map((entry, at) => ({ ...entry, copy: numbers[at] })).filter(({ sets }) => sets.length > 0);
}

/** A copy of a knapsack whose number is above today's count is gone, like a knapsack that is no longer listed. */
export function originOf(checked: Assignable, entries: readonly NumberedEntry[], moveCharge: number): Origin {
  const [findKnapsack, findItem] = [finder(checked, "knapsacks"), finder(checked, "sets")];
  const held = new Float64Array(checked.cost.length);
  const loads = entries.flatMap(({ id, copy, sets }): Load[] => {
    const knapsack = findKnapsack(id);
    const items = sets.map(findItem).filter((item) => item >= 0 && copiesToPlace(checked, item) > 0);
    for (const item of items) held[item] = Math.min(held[item] + 1, copiesToPlace(checked, item));
    return knapsack >= 0 && copy <= checked.terms.counts[knapsack] && items.length > 0
      ? [{ knapsack, copy, items }]
      : [];
  });
  return { moveCharge, loads, held };
}

export function requireStartForMoves({ moveCharge, start }: { moveCharge?: unknown; start?: unknown }): void {
  if (!isAbsent(moveCharge) && !start)
    refuse(
      "options.moveCharge",
      "needs the option start, which is the plan from which moves are counted",
      "missing-option",
      "start",
    );
}
