/** Validates `together`. */

import { abridge, show } from "../base/errors.js";
import type { Checked } from "../model/checked.js";
import type { RowList } from "./fields.js";
import { type Labels, readLabels } from "./labels.js";

/** Words that were more likely meant as yes or no than as a label. */
const NO_LABEL = /^(0|-|no|none|n\/a|false|yes|true)$/i;

/** A label that ties nothing is left out, and so is an existing set, which goes into no knapsack. */
export function checkTogether(
  sets: RowList,
  { copies, unlimited, existing }: Pick<Checked, "copies" | "unlimited" | "existing">,
  notes: string[],
): Labels | null {
  const labels = readLabels(
    sets,
    "together",
    notes,
    `; the ${sets.name} that go together share one, such as "order 17"`,
  );
  if (!labels) return null;
  const { names } = labels;
  const size = new Int32Array(names.length);
  const present: string[] = [];
  for (const [j, label] of labels.of.entries()) {
    if (label < 0) continue;
    if (unlimited?.[j] || (copies && copies[j] !== 1))
      sets.fault(j, "together", "cannot be combined with count: give the copies that go together as one item");
    if (existing[j]) present.push(show(sets.ids[j]));
    else size[label]++;
  }
  if (present.length > 0)
    notes.push(`"together" does not apply to the existing ${abridge(present)}, since what exists takes no knapsack`);
  // A single order may well have one parcel, so a lone label is worth a note only if it looks like a reference.
  const tiesSome = size.some((count) => count > 1);
  const isReference = (name: string, label: number): boolean =>
    sets.indexOf.has(name) && labels.of[sets.indexOf.get(name) as number] !== label;
  const lone = names.filter((name, label) => size[label] === 1 && (!tiesSome || isReference(name, label)));
  if (lone.length > 0)
    notes.push(
      `no two ${sets.name} have the label ${abridge(lone.map(show))} under "together", so it ties nothing; those that go together must share one label`,
    );
  const isDoubtful = (name: string, label: number): boolean =>
    size[label] > 1 && (NO_LABEL.test(name) || (size[label] > 2 && size[label] === existing.length));
  for (const name of names.filter(isDoubtful))
    notes.push(
      `"together" is a label, so all ${size[names.indexOf(name)]} ${sets.name} with ${show(name)} go into one knapsack or stay out; leave it empty to tie nothing`,
    );
  const of = labels.of.map((label, j) => (label < 0 || existing[j] || size[label] < 2 ? -1 : label));
  return of.some((label) => label >= 0) ? { names, of } : null;
}
