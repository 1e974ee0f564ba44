/** Validates `count` on knapsacks, and gives an instance the copies that a run or a plan needs. */

import { sum } from "../base/arrays.js";
import { addIfNew } from "../base/collections.js";
import { abridge, show } from "../base/errors.js";
import { isAbsent } from "../base/values.js";
import type { Place } from "../model/changes.js";
import type { Checked, KnapsackKinds } from "../model/checked.js";
import { asWritten, kindsOfEntries, withCopies } from "../model/knapsack-kinds.js";
import { FIRST_NAMED } from "../model/limits.js";
import { neededCopies } from "../model/needed-copies.js";
import { idOf, isWhole, type RowList } from "./fields.js";
import { enforceSize } from "./sizes.js";

/** Earlier releases ignored the key, so a file may use it for something else. That gets a note, and is no error. */
export function readKnapsackKinds(
  { rows, ids }: RowList,
  { tree, limits, rules }: Checked,
  notes: string[],
): KnapsackKinds | undefined {
  const counts = rows.map(({ count }) => (count === "unlimited" ? Infinity : isWhole(count) ? count : undefined));
  const others = ids.filter((_, k) => counts[k] === undefined && !isAbsent(rows[k].count));
  if (others.length > 0)
    notes.push(
      `"count" on knapsacks is not read for ${abridge(others.map(show))}, since it is neither a whole number, 0 or more, nor "unlimited"`,
    );
  if (counts.length > 0 && counts.every((count) => count === 0))
    notes.push('every knapsack has a "count" of 0, so there is none');
  if (counts.every((count) => count === undefined)) return undefined;
  return { counts, written: { knapsacks: ids, tree, limits, allowed: rules.allowed } };
}

/** Which knapsacks the entries of an unchecked plan name. A `copy` that is no whole number from 1 becomes −1, which no knapsack has. */
export function placesOf(entries: unknown): Place<unknown>[] {
  return Array.from(Array.isArray(entries) ? entries : [], (entry) => ({
    id: idOf(entry?.id),
    copy: isAbsent(entry?.copy) ? undefined : (isWhole(entry.copy) && entry.copy) || -1,
  }));
}

/**
 * The instance with the knapsacks that a plan lists, in its order and under its numbers, and then further ones. `wanted` gives a
 * kind's least number of copies, from the number that are listed. A copy whose number is above its kind's count is left out.
 */
export function withCopiesOfPlan<C extends Checked>(
  checked: C,
  entries: unknown,
  wanted: (kind: number, listed: number) => number,
): C {
  if (!checked.knapsackKinds) return checked;
  const { counts, written } = checked.knapsackKinds;
  const [kindOf, numbers, seen]: [number[], number[], Set<string>] = [[], [], new Set()];
  const listed = counts.map(() => 0);
  for (const [kind, copy] of kindsOfEntries(checked, placesOf(entries))) {
    if (kind < 0 || copy < 0 || copy > (counts[kind] ?? 0) || !addIfNew(seen, `${kind} ${copy}`)) continue;
    kindOf.push(kind);
    numbers.push(copy);
    listed[kind]++;
  }
  const totals = counts.map((count, kind) =>
    Math.min(count ?? 1, Math.max(listed[kind], count ? wanted(kind, listed[kind]) : 1)),
  );
  const entriesOf = (nodes: Int32Array): number => nodes.reduce((total, node) => total + (totals[node] ?? 1), 0);
  const place = "knapsacks (with every copy that could be of use)";
  enforceSize("knapsacks", sum(totals), place);
  enforceSize("entries of limits", entriesOf(written.limits.node.subarray(written.tree.root + 1)), place);
  enforceSize("entries of onlyKnapsacks and onlyClusters", sum(written.allowed.map(entriesOf)), place);
  const tiered = written.limits.resource.filter(
    (r, limit) => r >= FIRST_NAMED && written.limits.node[limit] < written.tree.root,
  );
  enforceSize("knapsacks × resources limited below the instance", new Set(tiered).size * sum(totals), place);
  for (const [kind, total] of totals.entries()) for (let at = listed[kind]; at < total; at++) kindOf.push(kind);
  return withCopies(checked, Int32Array.from(kindOf), numbers);
}

/** The instance with enough copies for every selection, and with all those that a start uses. */
export function withEnoughCopies<C extends Checked>(checked: C, startEntries?: unknown): C {
  if (!checked.knapsackKinds) return checked;
  const needed = neededCopies(asWritten(checked), checked.knapsackKinds.counts);
  return withCopiesOfPlan(checked, startEntries, (kind) => needed[kind]);
}
