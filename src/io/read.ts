/** Reads an instance in any format, from one file or a folder of tables. */

import { once } from "../base/collections.js";
import { refuse, show } from "../base/errors.js";
import { isMisspelling } from "../base/spelling.js";
import { isRow } from "../base/values.js";
import type { AssignInstance } from "../model/assign-instance.js";
import type { Instance } from "../model/instance.js";
import type { Result } from "../model/result.js";
import { Context } from "./context.js";
import { readSheet } from "./csv/sheet.js";
import { describeTables } from "./describe-tables.js";
import { readerFor } from "./formats.js";
import { InputFile } from "./input-file.js";
import { load, type OpenedInput, openedInput } from "./load.js";
import { isMarxanFolder } from "./marxan/project.js";
import { readMarxan } from "./marxan/read.js";
import {
  type Format,
  isPairTable,
  NAMED_PAIR_TABLES,
  type PairTable,
  type ReadOptions,
  SIDE_TABLES,
  type Side,
  type SideFile,
} from "./options/types.js";
import { whyUnread } from "./other-tables.js";
import { parseJson } from "./syntax/json.js";
import { type Content, decode } from "./syntax/text.js";
import { constraintSheetIn } from "./tables/constraints.js";
import { withSideHeader } from "./tables/find-header.js";
import { type Sheet, type Sheets, SURE_TABLE_NAMES, TABLE_NAMES, type TableName } from "./tables/sheet.js";
import { readJUnit, type TestTimes } from "./test-runs/junit.js";
import { LCOV_NAME, readLcov } from "./test-runs/lcov.js";
import { isWorkbook } from "./xlsx/workbook.js";

/** Reads and validates one file. Throws `InputError` with the file, line and column at fault. */
export function readInstance(content: Content, options: ReadOptions & { goal: "assign" }): AssignInstance;
export function readInstance(content: Content, options?: ReadOptions): Instance;
export function readInstance(content: Content, options: ReadOptions = {}): Instance | AssignInstance {
  return readWith(options, (context) => openFile(content, context));
}

function readWith(options: ReadOptions, open: (context: Context) => OpenedInput): Instance {
  const context = new Context(options);
  try {
    return load(open(context), context).instance();
  } finally {
    describeTables(context);
  }
}

export function openFile(content: Content, context: Context): OpenedInput {
  const file = new InputFile(context.name, content, context.note);
  const times = openSideFiles(context);
  return openedInput(readerFor(file, context, context.options.format).read(file, context), times, context);
}

/** Opens the files beside the input. Returns the tests' times if `sites` is JUnit XML. */
function openSideFiles(context: Context): TestTimes | undefined {
  const { options, tables } = context;
  const fileOf = ({ name, content }: SideFile): InputFile => new InputFile(name, content, context.note);
  const tableOf = (file: InputFile, side: Side): Sheet => {
    if (side.sheet !== undefined && !isWorkbook(file))
      refuse(file.name, `is not a workbook, so it has no sheet ${show(side.sheet)}`, "bad-option", side.role);
    return (
      readerFor(file, context).table?.(file, context, side) ??
      refuse(file.name, `${context.spell(side.role)} takes a table: CSV, xlsx or GeoJSON`, "bad-option", side.role)
    );
  };
  const sideOf = (role: Side["role"], { sheet }: SideFile): Side => ({ ...tables.settingsFor(role), role, sheet });
  if (options.existing) {
    const [file, side] = [fileOf(options.existing), sideOf("existing", options.existing)];
    context.existing = { file, open: once(() => tables.add("existing", tableOf(file, side))) };
  }
  let times: TestTimes | undefined;
  for (const role of SIDE_TABLES) {
    const given = [options[role] ?? []].flat();
    const files = given.map(fileOf);
    const areReports =
      role === "sites" && files.some((file) => files.length > 1 || (!isWorkbook(file) && file.top[0] === "<"));
    if (areReports) times = readJUnit(files, context);
    else if (files.length > 0) {
      const side = sideOf(role, given[0]);
      const readAll = (): Sheet => tableOf(files[0], { ...side, headerRow: 0 });
      const sheet = tableOf(files[0], side);
      context.sideSheets[role] = tables.add(
        role,
        side.headerRow === undefined && !isPairTable(role) ? withSideHeader(sheet, role, readAll, context) : sheet,
      );
    }
  }
  return times;
}

/** Which table a file in a folder holds, or `undefined` if it is none of them. */
export function tableOf(fileName: string): TableName | undefined {
  // Python projects keep something else in constraints.txt.
  if (/^constraints\.txt$/i.test(fileName)) return undefined;
  return TABLE_NAMES.find((table) => new RegExp(`^${table}\\.(csv|tsv|txt)(\\.csv|\\.txt)?$`, "i").test(fileName));
}

/** Which table of `assign` a file in a folder holds. Under any other goal, a file of that name may well hold something else. */
export function pairTableOf(fileName: string): PairTable | undefined {
  return NAMED_PAIR_TABLES.find((table) => new RegExp(`^${table}\\.(csv|tsv)$`, "i").test(fileName));
}

/** Whether a folder with this file is one of tables. The table of constraints may lie beside any other input too. */
export function isFolderTable(fileName: string): boolean {
  return (tableOf(fileName) ?? "constraints") !== "constraints";
}

/**
 * Reads and validates a folder of CSV tables, given as file name to content. Other files are ignored. A folder of
 * LCOV files, one for each test, is read too, and so is a Marxan project, with names such as `input/pu.dat`.
 */
export function readTables(
  files: Readonly<Record<string, Content>>,
  options: ReadOptions & { goal: "assign" },
): AssignInstance;
export function readTables(files: Readonly<Record<string, Content>>, options?: ReadOptions): Instance;
export function readTables(
  files: Readonly<Record<string, Content>>,
  options: ReadOptions = {},
): Instance | AssignInstance {
  return readWith(options, (context) => openFolder(files, context));
}

export function openFolder(files: Readonly<Record<string, Content>>, context: Context): OpenedInput {
  const { name, format } = context.options;
  const inFolder = (file: string): string =>
    name && file[0] !== "/" ? `${name.replace(/[\\/]+$/, "")}/${file}` : file;
  const times = openSideFiles(context);
  if (isMarxanInput(Object.keys(files), format))
    return openedInput(readMarxan(files, inFolder, context), times, context);
  const reports = lcovFilesAmong(Object.keys(files), format);
  if (!reports) return openedInput({ sheets: openTables(files, inFolder, context) }, times, context);
  const opened = reports.map((file) => new InputFile(inFolder(file), files[file], context.note));
  return openedInput(readLcov(opened, context, reports), times, context);
}

export function isMarxanInput(names: readonly string[], format?: Format): boolean {
  return format === "marxan" || (format === undefined && !names.some(isFolderTable) && isMarxanFolder(names));
}

/** The files to read if a folder is one of LCOV reports, and otherwise `null`. */
export function lcovFilesAmong(names: readonly string[], format?: Format): string[] | null {
  const visible = names.filter((name) => !/(^|\/)\./.test(name)).sort();
  const reports = visible.filter((name) => LCOV_NAME.test(name));
  if (format === "lcov") return reports.length > 0 ? reports : visible;
  return format === undefined && reports.length > 0 && !names.some(isFolderTable) ? reports : null;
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
    const pairs = context.isAssign ? pairTableOf(file) : undefined;
    if (pairs && !options[pairs]) {
      if (context.sideSheets[pairs]) refuse(name, `a second file holds the ${pairs}: keep one`);
      const sheet = readSheet(decode(content, name, context.note), name, context, context.layoutOf(pairs));
      context.sideSheets[pairs] = context.tables.add(pairs, sheet);
    } else if (!table) screenOther(file, name, present, context);
    else if (sheets[table]) refuse(name, `a second file holds the ${table}: keep one`);
    else {
      const text = decode(content, name, context.note);
      const sheet =
        table === "constraints"
          ? constraintSheetIn(text, name, context)
          : context.tables.add(table, readSheet(text, name, context, context.layoutOf(table)));
      if (sheet) sheets[table] = sheet;
    }
  }
  if (!sheets.items && !sheets.sets && !sheets.covers)
    refuse(
      context.name,
      `holds no items.csv, sets.csv or covers.csv; for tables under other names, give the main one as the input, and the others with ${context.spell("knapsacks")}, ${context.spell("items")} or ${context.spell("sites")}`,
      "missing-option",
      "knapsacks",
    );
  return sheets;
}

/** A table under a slightly wrong name would otherwise be left out in silence. */
function screenOther(file: string, name: string, present: readonly unknown[], context: Context): void {
  const { options } = context;
  const sideNames = [options.existing, ...SIDE_TABLES.map((role) => options[role])].flat().map((side) => side?.name);
  const [, stem, extension] = /^(.*)\.(csv|tsv|xlsx?|ods)$/.exec(file.toLowerCase()) ?? [];
  if (stem === undefined) return;
  const meant = SURE_TABLE_NAMES.find((table) => !present.includes(table) && isMisspelling(stem, table));
  const isText = extension.endsWith("sv");
  if (meant && !sideNames.includes(name))
    refuse(name, isText ? `did you mean ${meant}.csv?` : `this is a workbook: save it as CSV, as ${meant}.csv`);
  if (!isText || sideNames.includes(name)) return;
  context.note(`${name} is not read, since ${whyUnread(stem, context)}`);
}

/** Reads a saved result, which has the type of its `goal`, such as `CheapestResult` or `AssignResult`. It checks the outline only; `verify` checks the rest. */
export function readResult(content: Content, name = "result"): Result {
  const text = decode(content, name);
  if (/^(set,knapsack|item,set|item,knapsack),/.test(text))
    refuse(name, "is a plan as CSV, but this needs the result as JSON", "unsupported-format");
  const result = parseJson(text, name);
  if (!isRow(result) || !Array.isArray(result.knapsacks))
    refuse(name, 'is not a result: expected an object with a list "knapsacks"');
  if ((result.version ?? 1) !== 1)
    refuse(`${name}: version`, `this release reads version 1, found ${show(result.version)}`);
  return result as unknown as Result;
}
