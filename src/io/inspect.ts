/** Says what the columns of a table hold and how it can be read, without solving anything. */

import { show } from "../base/errors.js";
import { Context } from "./context.js";
import { readerFor } from "./formats.js";
import { InputFile } from "./input-file.js";
import type { ReadOptions } from "./options/types.js";
import { loadFile, openSideFiles } from "./read.js";
import { type Candidate, EVIDENCE, namesOf } from "./readings/candidate.js";
import { clearReading, rankReadings } from "./readings/rank.js";
import { publicReading, type TableReading } from "./readings/unclear.js";
import type { Content } from "./syntax/text.js";
import { requireHeader } from "./tables/find-header.js";
import { withJoinedHeader } from "./tables/header-rows.js";
import { chosenColumns } from "./tables/matrix-body.js";
import { type ColumnKind, profilesOf } from "./tables/profile.js";
import type { Sheet } from "./tables/sheet.js";

/** One column of a table. */
export interface ColumnSummary {
  header: string;
  kind: ColumnKind;
  /** Its first few different values. */
  examples: string[];
}

/** What `inspect` finds. An input that is no lone table has no columns and one reading. */
export interface Inspection {
  columns: ColumnSummary[];
  /** The likeliest first. */
  readings: TableReading[];
  /** Whether the first reading is taken without its flags. */
  isClear: boolean;
  /** The first few rows, with a cell for each column. */
  rows: string[][];
}

const EXAMPLES = 3;
const SHOWN_ROWS = 6;

/** Describes a table's columns, and ranks its readings. Options that are given narrow the readings. */
export function inspect(content: Content, options: ReadOptions = {}): Inspection {
  const reading = new Context(options);
  const file = new InputFile(reading.name, content, reading.note);
  const sheets = readerFor(file, reading, options.format).loneSheets?.(file, reading);
  if (!sheets) return inspectWhole((given) => loadFile(content, given), options);
  openSideFiles(reading);
  const found = sheets.map(({ sheet, title }) => inspectSheet(withJoinedHeader(sheet), reading, title));
  if (found.length === 1) return found[0];
  return { ...found[0], readings: found.flatMap(({ readings }) => readings), isClear: false };
}

/** For an input whose format says how it is read. */
export function inspectWhole(load: (options: ReadOptions) => unknown, options: ReadOptions): Inspection {
  let description = "This is an instance in JSON.";
  load({ goal: "cheapest", ...options, onRead: (account) => (description = account) });
  return {
    columns: [],
    readings: [{ description, flags: [], options: {}, needsRadius: false }],
    isClear: true,
    rows: [],
  };
}

/** `title` is the sheet's name, where a reading must give it. */
function inspectSheet(sheet: Sheet, reading: Context, title?: string): Inspection {
  if (title === undefined) requireHeader(sheet, reading);
  const { choose, shape } = reading.options;
  const chosen = choose && chosenColumns(sheet, choose).map((column) => profilesOf(sheet)[column]);
  const ranked: Candidate[] = chosen
    ? [{ description: `Choose among ${namesOf(chosen)}.`, options: {}, evidence: EVIDENCE.named }]
    : rankReadings(sheet, reading).filter(({ options }) => !shape || (options.shape ?? "matrix") === shape);
  const onSheet = (candidate: Candidate): Candidate =>
    title === undefined
      ? candidate
      : {
          ...candidate,
          description: `Sheet ${show(title)}: ${candidate.description}`,
          options: { sheet: title, ...candidate.options },
        };
  return {
    columns: profilesOf(sheet).map(({ header, kind, cells }) => ({
      header,
      kind,
      examples: [...new Set(cells)].slice(0, EXAMPLES),
    })),
    readings: ranked.map((candidate) => publicReading(onSheet(candidate), reading)),
    isClear: Boolean(chosen || shape) || clearReading(ranked, reading) !== null,
    rows: Array.from({ length: Math.min(SHOWN_ROWS, sheet.rowCount) }, (_, row) =>
      sheet.headers.map((_header, column) => sheet.cell(row, column)),
    ),
  };
}
