/** Reads an instance in any format, from one file or a folder of tables. */

import { refuse, show } from "../base/errors.js";
import { isMisspelling } from "../base/spelling.js";
import { isRow } from "../base/values.js";
import type { Instance } from "../model/instance.js";
import type { Result } from "../model/result.js";
import { complete } from "./complete.js";
import { readSheet } from "./csv/sheet.js";
import { readerFor } from "./formats.js";
import { parseJson } from "./json.js";
import type { ReadOptions } from "./reading.js";
import { Reading } from "./reading.js";
import type { Sheets } from "./tables/instance.js";
import { readSheets, TABLE_NAMES, type TableName } from "./tables/instance.js";
import { MARXAN } from "./tables/shape.js";
import { type Content, decode } from "./text.js";

/** Reads and validates one file. Throws `InputError` with the file, line and column at fault. */
export function readInstance(content: Content, options: ReadOptions = {}): Instance {
  const reading = new Reading(options);
  const text = decode(content, reading.name, reading.note);
  return complete(readerFor(text, reading).read(text, reading), reading);
}

/** Which table a file in a folder holds, or `undefined` if it is none of them. */
export function tableOf(fileName: string): TableName | undefined {
  return TABLE_NAMES.find((table) => new RegExp(`^${table}\\.(csv|tsv|txt)(\\.csv|\\.txt)?$`, "i").test(fileName));
}

/** Reads and validates a folder of CSV tables, given as file name to content. Other files are ignored. */
export function readTables(files: Readonly<Record<string, Content>>, options: ReadOptions = {}): Instance {
  const reading = new Reading(options);
  const present = Object.keys(files).map(tableOf);
  const sheets: Sheets = {};
  for (const [file, content] of Object.entries(files)) {
    const [table, name] = [tableOf(file), options.name ? `${options.name.replace(/[\\/]+$/, "")}/${file}` : file];
    if (!table) screenOther(file, name, present, options);
    else if (sheets[table]) refuse(name, `a second file holds the ${table}: keep one`);
    else sheets[table] = readSheet(decode(content, name, reading.note), name, reading.namedHeaders);
  }
  if (!sheets.items && !sheets.sets && !sheets.covers) {
    const isMarxan = Object.keys(files).some((file) => /^(pu|puvspr\w*|spec|input)\.dat$/i.test(file));
    refuse(
      reading.name,
      isMarxan ? `this is a Marxan folder: ${MARXAN}` : "holds no items.csv, sets.csv or covers.csv",
    );
  }
  return complete(readSheets(sheets, reading), reading);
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
