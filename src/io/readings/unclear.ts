/** Readings as users see them, and the refusal that lists them. */

import { abridge, InputError, type InputProblem, refuse, show } from "../../base/errors.js";
import type { Context } from "../context.js";
import { shellWord, writeFlags } from "../options/spelling.js";
import type { ReadOptions } from "../options/types.js";
import { isMissing, readFlag } from "../tables/cells.js";
import { mostly } from "../tables/profile.js";
import { NEAREST_ADVICE } from "../tables/reach.js";
import type { Sheet } from "../tables/sheet.js";
import { type Candidate, EVIDENCE, type ReadingOptions } from "./candidate.js";

/** One way to read a table. */
export interface TableReading {
  /** A plain sentence. */
  description: string;
  /** The arguments that select it on the command line. They leave out what only the user knows, such as the budget and the radius. */
  flags: string[];
  /** The same, as options of `readInstance`. */
  options: ReadOptions;
  /** Whether it also needs a radius. */
  needsRadius: boolean;
}

/** Leaves out the options that the user has given already. */
export function publicReading(
  { description, options, needsRadius = false }: Candidate,
  reading: Context,
): TableReading {
  const added = Object.fromEntries(
    Object.entries(options).filter(
      ([key, value]) =>
        value !== undefined &&
        (key === "columns" ||
          (!reading.options[key as keyof ReadingOptions] && reading.options[key as keyof ReadingOptions] !== 0)),
    ),
  );
  const sentence = reading.isNearest
    ? description
        .replace("reach them within a radius", "are nearest to them")
        .replace(/is within a radius/, "is the distance")
        .replace(" within a radius", "")
    : description;
  return {
    description: sentence,
    flags: writeFlags(added),
    options: added,
    needsRadius: needsRadius && !reading.readsDistances,
  };
}

/** A reading's flags as a shell takes them, with a placeholder for the radius. */
export function flagsText({ flags, needsRadius }: TableReading): string {
  return [...flags.map(shellWord), ...(needsRadius ? ["--radius R"] : [])].join(" ");
}

/** A refusal lists at most this many readings. `inspect` lists them all. */
export const MAX_LISTED = 8;

/** The refusal of a table that has no one clear reading. Its first problem says why, and each other is a reading. */
export class UnclearTable extends InputError {
  constructor(
    cause: InputProblem,
    readonly readings: readonly TableReading[],
  ) {
    super([
      cause,
      ...readings
        .slice(0, MAX_LISTED)
        .map((reading) => ({ place: "", message: `${reading.description} Pass ${flagsText(reading)}` })),
    ]);
  }
}

function causeOf(sheet: Sheet, ranked: readonly Candidate[], reading: Context): InputProblem {
  const place = sheet.place(-1);
  const likely = ranked.filter(({ evidence }) => evidence >= Math.min(ranked[0]?.evidence, EVIDENCE.shaped));
  const doubt = likely.find((candidate) => candidate.doubt)?.doubt;
  if (doubt) return { place, message: doubt };
  for (const column of likely.find(({ options }) => options.atLeast === 1)?.body ?? []) {
    const cells = sheet.column(column, 200);
    const row = cells.findIndex((cell) => readFlag(cell) === undefined && !isMissing(cell));
    if (row >= 0 && mostly(cells, (cell) => readFlag(cell) !== undefined))
      return {
        place: sheet.place(row, column),
        message: `expected 0 or 1, found ${show(cells[row])}, so these may be counts`,
      };
  }
  const headers = abridge(sheet.headers.filter(Boolean).map(show));
  const [first] = ranked;
  if (first?.needsRadius && !reading.readsDistances && likely.length === 1)
    return {
      place,
      message: `pass --radius to say how far a site reaches; ${NEAREST_ADVICE}`,
      code: "missing-option",
      option: "radius",
    };
  if (reading.readsDistances && likely.every(({ evidence }) => evidence < EVIDENCE.shaped))
    return {
      place,
      message: `no column for lat and lon, x and y or a distance among ${headers}; --column KEY=HEADER names one`,
    };
  const advice =
    !reading.readsDistances && likely.some(({ needsRadius }) => needsRadius)
      ? " (for the least distances, coverpack nearest needs no radius)"
      : "";
  return { place, message: `the headers ${headers} do not settle how to read this table${advice}` };
}

export function refuseUnclear(sheet: Sheet, ranked: readonly Candidate[], reading: Context): never {
  if (sheet.rowCount === 0) refuse(sheet.place(-1), "this table has a header, but no rows");
  throw new UnclearTable(
    causeOf(sheet, ranked, reading),
    ranked.map((candidate) => publicReading(candidate, reading)),
  );
}
