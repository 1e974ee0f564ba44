/** Says what the columns of a table hold and how it can be read, without solving anything. */

import { attempted, InputError, type InputProblem, show } from "../base/errors.js";
import type { Instance } from "../model/instance.js";
import { Context } from "./context.js";
import { firstRows } from "./describe-tables.js";
import { InputFile } from "./input-file.js";
import { load, loneTableOf, type OpenedInput } from "./load.js";
import { writeFlags } from "./options/spelling.js";
import type { InnerOptions, ReadOptions } from "./options/types.js";
import { openFile } from "./read.js";
import { offersFor, type TableReading } from "./readings/offers.js";
import type { Content } from "./syntax/text.js";
import { type ColumnKind, profilesOf } from "./tables/profile.js";
import { isWorkbook, loneSheetsOf } from "./xlsx/workbook.js";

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
  /** Whether the input is read with no further option but a budget. The first reading is then the one that is taken. */
  isClear: boolean;
  /** If it is not: what stops it. */
  problems: InputProblem[];
  /** The first few rows, with a cell for each column. */
  rows: string[][];
}

const EXAMPLES = 3;

/** Describes a table's columns, and ranks its readings. Options that are given narrow the readings. */
export function inspect(content: Content, options: ReadOptions = {}): Inspection {
  return inspectContent(content, options);
}

/** The sheets of a workbook that could each be a table. It is empty for any other file, and for a workbook that is read as a folder. */
export function sheetsOf(
  content: Content,
  options: Pick<ReadOptions, "name" | "inflate" | "sheet" | "spell"> = {},
): string[] {
  const context = new Context({ ...options, onNote: undefined });
  const file = new InputFile(context.name, content, context.note);
  return isWorkbook(file) ? loneSheetsOf(file, context) : [];
}

/** Hears the instance, where the input could be read. */
type OnLoaded = (instance: Instance) => void;

export function inspectContent(content: Content, options: InnerOptions, onLoaded?: OnLoaded): Inspection {
  const inspectWith = (added: ReadOptions): Inspection =>
    inspectInput((context) => openFile(content, context), { ...options, ...added }, onLoaded);
  const titles = sheetsOf(content, options);
  if (titles.length < 2) return inspectWith({});
  const found = titles.flatMap((sheet) => {
    const inspection = attempted(() => inspectWith({ sheet }));
    return inspection instanceof InputError
      ? []
      : [{ ...inspection, readings: inspection.readings.map((own) => onSheet(own, sheet)) }];
  });
  const problems: InputProblem[] = [
    { place: options.name ?? "input", message: "has several sheets", code: "missing-option", option: "sheet" },
  ];
  return {
    ...(found[0] ?? inspectWith({})),
    readings: found.flatMap(({ readings }) => readings),
    isClear: false,
    problems,
  };
}

function onSheet(reading: TableReading, sheet: string): TableReading {
  const options = { sheet, ...reading.options };
  return {
    ...reading,
    description: `Sheet ${show(sheet)}: ${reading.description}`,
    options,
    flags: writeFlags(options),
  };
}

export function inspectInput(
  open: (context: Context) => OpenedInput,
  options: InnerOptions,
  onLoaded?: OnLoaded,
): Inspection {
  let description = "This is an instance in JSON.";
  const context = new Context({ ...options, mayLackKnapsacks: true, onRead: (account) => (description = account) });
  const input = open(context);
  const table = loneTableOf(input, context);
  // The trials come first, since reading the input marks options as applied.
  const offers = table && offersFor(table);
  const outcome = attempted(() => load(input, context));
  if (!(outcome instanceof InputError)) onLoaded?.(outcome.outline);
  if (!table || !offers) {
    if (outcome instanceof InputError) throw outcome;
    return {
      columns: [],
      readings: [{ description, flags: [], options: {}, needsRadius: false, roles: [] }],
      isClear: true,
      problems: [],
      rows: [],
    };
  }
  const { sheet } = table;
  const isClear = !(outcome instanceof InputError);
  const problems =
    outcome instanceof InputError ? outcome.problems.filter(({ code }) => code !== "offered-reading") : [];
  return {
    columns: profilesOf(sheet).map(({ header, kind, cells }) => ({
      header,
      kind,
      examples: [...new Set(cells)].slice(0, EXAMPLES),
    })),
    readings: offers.readings,
    isClear,
    problems,
    rows: firstRows(sheet),
  };
}
