/** Reads an instance in any format, from one file or a folder of tables. */

import { refuse, show } from "../base/errors.js";
import { isMisspelling } from "../base/spelling.js";
import { isRow } from "../base/values.js";
import type { Instance } from "../model/instance.js";
import type { Result } from "../model/result.js";
import { complete, type Loaded, type Source } from "./complete.js";
import { Context } from "./context.js";
import { readSheet } from "./csv/sheet.js";
import type { Sourced } from "./draft.js";
import { readerFor } from "./formats.js";
import { InputFile } from "./input-file.js";
import { isMarxanFolder } from "./marxan/project.js";
import { readMarxan } from "./marxan/read.js";
import type { Format, InnerOptions, ReadOptions, Side, SideFile } from "./options/types.js";
import { parseJson } from "./syntax/json.js";
import { type Content, decode } from "./syntax/text.js";
import { addExisting } from "./tables/existing.js";
import { readSheets, type Sheets, TABLE_NAMES, type TableName } from "./tables/instance.js";
import { joinTables } from "./tables/join.js";
import type { Sheet } from "./tables/sheet.js";

import { joinTimes, readJUnit, type TestTimes } from "./test-runs/junit.js";
import { LCOV_NAME, readLcov } from "./test-runs/lcov.js";
import { isWorkbook } from "./xlsx/workbook.js";

/** Reads and validates one file. Throws `InputError` with the file, line and column at fault. */
export function readInstance(content: Content, options: ReadOptions = {}): Instance {
  return loadFile(content, options).instance();
}

export function loadFile(content: Content, options: InnerOptions): Loaded {
  const context = new Context(options);
  const file = new InputFile(context.name, content, context.note);
  return withSideFiles(context, () => readerFor(file, context, options.format).read(file, context));
}

/** Opens the files beside the input. Returns the tests' times if `sites` is JUnit XML. */
export function openSideFiles(context: Context): TestTimes | undefined {
  const { items, sites = [], existing } = context.options;
  const fileOf = ({ name, content }: SideFile): InputFile => new InputFile(name, content, context.note);
  const tableOf = (file: InputFile, side: Side): Sheet => {
    if (side.sheet !== undefined && !isWorkbook(file))
      refuse(file.name, `is no workbook, so it has no sheet ${show(side.sheet)}`);
    return (
      readerFor(file, context).table?.(file, context, side) ??
      refuse(file.name, `${context.spell(side.role)} takes a table: CSV, xlsx or GeoJSON`, "bad-option", side.role)
    );
  };
  if (items) context.sideSheets.items = tableOf(fileOf(items), { role: "items", sheet: items.sheet });
  if (existing) {
    const file = fileOf(existing);
    context.existing = { file, open: () => tableOf(file, { role: "existing", sheet: existing.sheet }) };
  }
  const given = [sites].flat();
  const files = given.map(fileOf);
  if (files.length === 0) return undefined;
  if (files.length > 1 || (!isWorkbook(files[0]) && files[0].top[0] === "<")) return readJUnit(files, context);
  context.sideSheets.sites = tableOf(files[0], { role: "sites", sheet: given[0].sheet });
  return undefined;
}

/** The side tables are opened first, since they may give a table of points its sites, or hold a header that a flag names. */
function withSideFiles(context: Context, read: () => Source): Loaded {
  const times = openSideFiles(context);
  const source = read();
  if ("kind" in source) {
    addExisting((source.sets ?? source.items) as Sourced, context);
    joinTables(source, context);
    if (times) joinTimes(source, times, context);
  }
  return complete(source, context);
}

/** Which table a file in a folder holds, or `undefined` if it is none of them. */
export function tableOf(fileName: string): TableName | undefined {
  return TABLE_NAMES.find((table) => new RegExp(`^${table}\\.(csv|tsv|txt)(\\.csv|\\.txt)?$`, "i").test(fileName));
}

/**
 * Reads and validates a folder of CSV tables, given as file name to content. Other files are ignored.  A folder of
 * LCOV files, one for each test, is read too, and so is a Marxan project, with names such as `input/pu.dat`.
 */
export function readTables(files: Readonly<Record<string, Content>>, options: ReadOptions = {}): Instance {
  return loadFolder(files, options).instance();
}

export function loadFolder(files: Readonly<Record<string, Content>>, options: InnerOptions): Loaded {
  const context = new Context(options);
  const inFolder = (file: string): string => (options.name ? `${options.name.replace(/[\\/]+$/, "")}/${file}` : file);
  if (isMarxanInput(Object.keys(files), options.format))
    return withSideFiles(context, () => readMarxan(files, inFolder, context));
  const reports = lcovFilesAmong(Object.keys(files), options.format);
  if (!reports) return withSideFiles(context, () => readSheets(openTables(files, inFolder, context), context));
  const opened = reports.map((file) => new InputFile(inFolder(file), files[file], context.note));
  return withSideFiles(context, () => readLcov(opened, context, reports));
}

export function isMarxanInput(names: readonly string[], format?: Format): boolean {
  return format === "marxan" || (format === undefined && !names.some(tableOf) && isMarxanFolder(names));
}

/** The files to read if a folder is one of LCOV reports, and otherwise `null`. */
export function lcovFilesAmong(names: readonly string[], format?: Format): string[] | null {
  const visible = names.filter((name) => !/(^|\/)\./.test(name)).sort();
  const reports = visible.filter((name) => LCOV_NAME.test(name));
  if (format === "lcov") return reports.length > 0 ? reports : visible;
  return format === undefined && reports.length > 0 && !names.some(tableOf) ? reports : null;
}

function openTables(
  files: Readonly<Record<string, Content>>,
  inFolder: (file: string) => string,
  context: Context,
): Sheets {
  const { options } = context;
  const present = Object.keys(files).map(tableOf);
  const sheets: Sheets = {};
  for (const [file, content] of Object.entries(files)) {
    const [table, name] = [tableOf(file), inFolder(file)];
    if (!table) screenOther(file, name, present, options);
    else if (sheets[table]) refuse(name, `a second file holds the ${table}: keep one`);
    else sheets[table] = readSheet(decode(content, name, context.note), name, context, options);
  }
  if (!sheets.items && !sheets.sets && !sheets.covers)
    refuse(context.name, "holds no items.csv, sets.csv or covers.csv");
  return sheets;
}

/** A table under a slightly wrong name would otherwise be left out in silence. */
function screenOther(file: string, name: string, present: readonly unknown[], { onNote }: ReadOptions): void {
  const [, stem, extension] = /^(.*)\.(csv|tsv|xlsx?|ods)$/.exec(file.toLowerCase()) ?? [];
  if (stem === undefined) return;
  const meant = TABLE_NAMES.find((table) => !present.includes(table) && isMisspelling(stem, table));
  const isText = extension.endsWith("sv");
  if (meant)
    refuse(name, isText ? `did you mean ${meant}.csv?` : `this is a workbook: save it as CSV, as ${meant}.csv`);
  if (isText) onNote?.(`${name} is not read, since it is none of the tables ${TABLE_NAMES.join(", ")}`);
}

/** Reads a saved result, which is a `CheapestResult` if it has that `goal`. It checks the outline only; `verify` checks the rest. */
export function readResult(content: Content, name = "result"): Result {
  const result = parseJson(decode(content, name), name);
  if (!isRow(result) || !Array.isArray(result.knapsacks))
    refuse(name, 'is not a result: expected an object with a list "knapsacks"');
  if ((result.version ?? 1) !== 1)
    refuse(`${name}: version`, `this release reads version 1, found ${show(result.version)}`);
  return result as unknown as Result;
}
