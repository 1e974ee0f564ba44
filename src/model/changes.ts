/** What tells one plan from another: the sets that were added, dropped or moved. */

import type { Changes } from "./result.js";

/** The part of a plan that says where its sets are. */
export interface Placement<Name> {
  readonly knapsacks: readonly { readonly id: Name; readonly sets: readonly Name[] }[];
}

interface Surplus<Name> {
  readonly knapsack: Name;
  copies: number;
}

/** As few copies as possible count as changed. Between two plans with one knapsack each nothing moves, whatever that is called. */
export function changesBetween<Name>(before: Placement<Name>, after: Placement<Name>): Changes<Name> {
  const isOnePlace = before.knapsacks.length === 1 && after.knapsacks.length === 1;
  /** By set and knapsack: the copies after, less those before. An id counts by its text. */
  const surpluses = new Map<string, { set: Name; byKnapsack: Map<string, Surplus<Name>> }>();
  const count = ({ knapsacks }: Placement<Name>, step: number): void => {
    for (const { id, sets } of knapsacks) {
      const place = isOnePlace ? "" : String(id);
      for (const set of sets) {
        const entry = surpluses.get(String(set)) ?? { set, byKnapsack: new Map() };
        const surplus = entry.byKnapsack.get(place) ?? { knapsack: id, copies: 0 };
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
      changes.moved.push({ set, from: loss.knapsack, to: gain.knapsack, copies });
      gain.copies -= copies;
      loss.copies += copies;
      if (gain.copies === 0) gained++;
      if (loss.copies === 0) lost++;
    }
    for (const { knapsack, copies } of gains.slice(gained)) changes.added.push({ set, to: knapsack, copies });
    for (const { knapsack, copies } of losses.slice(lost))
      changes.dropped.push({ set, from: knapsack, copies: -copies });
  }
  return changes;
}
