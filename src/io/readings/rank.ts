/**
 * The one ranking of a table's readings. `inspect`, the refusal of an unclear table and the page all show it, and a table
 * is read without flags only if the first reading stands clear of the others.
 */

import type { Context } from "../context.js";
import type { Sheet } from "../tables/sheet.js";
import { asAmounts, asDistances, asFlags, asOptions, asRatings } from "./by-columns.js";
import { asKnapsack, asLists, asPairs, asPoints } from "./by-rows.js";
import { type Candidate, EVIDENCE, Views } from "./candidate.js";

/** The likeliest first. Options that the user has given rule out the readings that would not use them. */
export function rankReadings(sheet: Sheet, reading: Context, hasKnapsacks = false): Candidate[] {
  const views = new Views(sheet, reading);
  const { options } = reading;
  const byRows = [...asPairs(views), ...asLists(views), ...asPoints(views)];
  const all =
    options.atLeast !== undefined
      ? [...asRatings(views)]
      : reading.readsDistances
        ? [...byRows, ...asDistances(views)]
        : reading.readsAmounts
          ? [...byRows, ...asOptions(views), ...asAmounts(views)]
          : [
              ...byRows,
              ...asOptions(views),
              ...asFlags(views),
              ...asKnapsack(views, hasKnapsacks),
              ...asRatings(views),
              ...asDistances(views),
            ];
  const seen = new Set<string>();
  const isNew = (candidate: Candidate): boolean =>
    seen.size < seen.add(JSON.stringify([candidate.options, candidate.needsRadius])).size;
  const ranked = all.sort((a, b) => b.evidence - a.evidence).filter(isNew);
  return ranked.filter((candidate) => !(options.transpose && candidate.options.transpose));
}

/** Whether the reader can take this reading with nothing more than its shape and its body. */
function needsNoMore({ options, needsRadius, doubt }: Candidate, reading: Context): boolean {
  if (doubt || options.columns || options.transpose || options.atLeast !== reading.options.atLeast) return false;
  // For pairs the reader says what is missing, since the sets' own radii may stand in for the flag.
  return !needsRadius || reading.readsDistances || options.shape === "pairs";
}

/** The reading that explains the table, or `null` if there is a doubt. */
export function clearReading([first, second]: readonly Candidate[], reading: Context): Candidate | null {
  const standsClear = first && first.evidence > EVIDENCE.shaped - 0.25 && first.evidence > (second?.evidence ?? 0);
  return standsClear && needsNoMore(first, reading) ? first : null;
}
