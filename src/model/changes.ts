/** What tells one plan from another: the sets that were added, dropped or moved. */

import type { Changes } from "./result.js";

/** An entry of a plan's `knapsacks`, as far as it says which knapsack it is. */
export interface Place<Name> {
  readonly id: Name;
  readonly copy?: number;
}

/** The part of a plan that says where its sets are. */
export interface Placement<Name> {
  readonly knapsacks: readonly (Place<Name> & { readonly sets: readonly Name[] })[];
}

interface Surplus<Name> extends Place<Name> {
  copies: number;
}

/** By entry: its `copy`. The entries of one id that have none take the lowest free numbers, in their order. */
export function copyNumbers(entries: readonly Place<unknown>[]): number[] {
  const taken = new Set(entries.map(({ id, copy }) => `${copy} ${id}`));
  const lastOf = new Map<string, number>();
  return entries.map(({ id, copy }) => {
    if (copy) return copy;
    let free = (lastOf.get(String(id)) ?? 0) + 1;
    while (taken.has(`${free} ${id}`)) free++;
    lastOf.set(String(id), free);
    return free;
  });
}

const leaving = <Name>({ id, copy }: Place<Name>): { from: Name; fromCopy?: number } =>
  copy ? { from: id, fromCopy: copy } : { from: id };
const entering = <Name>({ id, copy }: Place<Name>): { to: Name; toCopy?: number } =>
  copy ? { to: id, toCopy: copy } : { to: id };

/**
 * As few copies of sets as possible count as changed. A knapsack has copies if an entry of either plan gives it a `copy`. Between two
 * plans with one knapsack each, and no copies of it, nothing moves, whatever that knapsack is called.
 */
export function changesBetween<Name>(before: Placement<Name>, after: Placement<Name>): Changes<Name> {
  const withCopies = new Set(
    [...before.knapsacks, ...after.knapsacks].filter(({ copy }) => copy).map(({ id }) => String(id)),
  );
  const isOnePlace = before.knapsacks.length === 1 && after.knapsacks.length === 1 && withCopies.size === 0;
  /** By set and knapsack: the copies after, less those before. An id counts by its text. */
  const surpluses = new Map<string, { set: Name; byKnapsack: Map<string, Surplus<Name>> }>();
  const count = ({ knapsacks }: Placement<Name>, step: number): void => {
    const numbers = copyNumbers(knapsacks);
    for (const [at, { id, sets }] of knapsacks.entries()) {
      const copy = withCopies.has(String(id)) ? numbers[at] : undefined;
      const place = isOnePlace ? "" : `${copy} ${id}`;
      for (const set of sets) {
        const entry = surpluses.get(String(set)) ?? { set, byKnapsack: new Map() };
        const surplus = entry.byKnapsack.get(place) ?? { id, copy, copies: 0 };
        surplus.copies += step;
        entry.byKnapsack.set(place, surplus);
        surpluses.set(String(set), entry);
      }
    }
  };
  count(after, 1);
  count(before, -1);

  const changes: Changes<Name> = { added: [], dropped: [], moved: [] };
  for (const { set, byKnapsack } of surpluses.values()) {
    const gains = [...byKnapsack.values()].filter(({ copies }) => copies > 0);
    const losses = [...byKnapsack.values()].filter(({ copies }) => copies < 0);
    let [gained, lost] = [0, 0];
    while (gained < gains.length && lost < losses.length) {
      const [gain, loss] = [gains[gained], losses[lost]];
      const copies = Math.min(gain.copies, -loss.copies);
      changes.moved.push({ set, ...leaving(loss), ...entering(gain), copies });
      gain.copies -= copies;
      loss.copies += copies;
      if (gain.copies === 0) gained++;
      if (loss.copies === 0) lost++;
    }
    for (const gain of gains.slice(gained)) changes.added.push({ set, ...entering(gain), copies: gain.copies });
    for (const loss of losses.slice(lost)) changes.dropped.push({ set, ...leaving(loss), copies: -loss.copies });
  }
  return changes;
}
