/** Reads an instance in any format, from one file or a folder of tables. */
import { InputError, refuse, show } from "../base/errors.js";
import { isMisspelling } from "../base/spelling.js";
import { isAmount, isRow } from "../base/values.js";
import { check } from "../check/instance.js";
import type { Instance } from "../model/instance.js";
import type { Result } from "../model/result.js";
import { guessBenchmark, readBenchmark } from "./benchmark-formats.js";
import { type Draft, readCsv, TABLE_NAMES, type TableName } from "./csv/instance.js";
import { parseJson } from "./json.js";
import { type Content, decode } from "./text.js";

/** The formats that an instance can be read from. */
export type Format = "json" | "csv" | "bmcp" | "mkp" | "kp" | "scp" | "rail";

export const FORMATS: readonly Format[] = ["json", "csv", "bmcp", "mkp", "kp", "scp", "rail"];

/** How to read an instance. */
export interface ReadOptions {
  /** The name of the file or folder, for messages and as a hint to the format. */
  name?: string;
  /** Overrides the guess. */
  format?: Format;
  /** The capacities of the knapsacks, for an input that has none. */
  budgets?: readonly number[];
  /** How far a site reaches: metres for `lat` and `lon`, else the unit of `x` and `y` or of `distance`. */
  radius?: number;
  /** The header of any column that does not go by a usual one, such as `{ profit: "POP2000" }`. */
  columns?: Readonly<Record<string, string>>;
  /** Settles numbers such as `1,234` where the file does not. */
  decimal?: "." | ",";
  /** Hears of defaults that a user might not expect. */
  onNote?: (note: string) => void;
}

/** Reads and validates one file. Throws `InputError` with the file, line and column at fault. */
export function readInstance(content: Content, options: ReadOptions = {}): Instance {
  const { name = "input" } = options;
  checkReadOptions(options);
  const text = decode(content, name, options.onNote);
  const format = options.format ?? guessFormat(text, name);
  if (format === "csv") return complete(readCsv([{ table: null, name, text }], options), options, name);
  if (options.radius !== undefined || Object.keys(options.columns ?? {}).length > 0)
    refuse(name, "--radius and --column apply to CSV only");
  const instance =
    format === "json"
      ? parseJson(text, name)
      : format === "numbers"
        ? guessBenchmark(text, name)
        : readBenchmark(text, name, format);
  if (!isRow(instance)) refuse(name, `expected an object with items or sets, and knapsacks; found ${show(instance)}`);
  const { knapsacks, ...rest } = instance;
  const lacksKnapsacks = format !== "json" && (knapsacks as unknown[]).length === 0;
  return complete(
    { instance: (lacksKnapsacks ? rest : instance) as unknown as Instance, locate: (place) => `${name}: ${place}` },
    options,
    name,
  );
}

/** Which table a file in a folder holds, or `undefined` if it is none of them. */
export function tableOf(fileName: string): TableName | undefined {
  return TABLE_NAMES.find((table) => new RegExp(`^${table}\\.(csv|tsv|txt)(\\.csv|\\.txt)?$`, "i").test(fileName));
}

/** Reads and validates a folder of CSV tables, given as file name to content. Other files are ignored. */
export function readTables(files: Readonly<Record<string, Content>>, options: ReadOptions = {}): Instance {
  checkReadOptions(options);
  const folder = options.name ?? "input";
  const present = Object.keys(files).map(tableOf);
  const tables = Object.keys(files).flatMap((file) => {
    const [table, name] = [tableOf(file), options.name ? `${options.name.replace(/[\\/]+$/, "")}/${file}` : file];
    if (!table) screenOther(file, name, present, options);
    return table ? [{ table, name, text: decode(files[file], name, options.onNote) }] : [];
  });
  const twice = tables.find(({ table }, at) => tables.findIndex((other) => other.table === table) < at);
  if (twice) refuse(twice.name, `a second file holds the ${twice.table}: keep one`);
  if (!tables.some(({ table }) => ["items", "sets", "covers"].includes(table)))
    refuse(folder, "holds no items.csv, sets.csv or covers.csv");
  return complete(readCsv(tables, options), options, folder);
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

/** Reads a saved result. It checks the outline only; `verify` checks the rest. */
export function readResult(content: Content, name = "result"): Result {
  const result = parseJson(decode(content, name), name);
  if (!isRow(result) || !Array.isArray(result.knapsacks))
    refuse(name, 'is not a result: expected an object with a list "knapsacks"');
  if ((result.version ?? 1) !== 1)
    refuse(`${name}: version`, `this release reads version 1, found ${show(result.version)}`);
  return result as unknown as Result;
}

function checkReadOptions({ format, budgets = [], radius = 0, decimal = "." }: ReadOptions): void {
  if (format !== undefined && !FORMATS.includes(format))
    refuse("format", `expected one of ${FORMATS.join(", ")}, found ${show(format)}`);
  if (!Array.isArray(budgets) || !budgets.every(isAmount)) refuse("budgets", "expected finite numbers, 0 or more");
  if (!isAmount(radius)) refuse("radius", `expected a finite number, 0 or more, found ${show(radius)}`);
  if (decimal !== "." && decimal !== ",") refuse("decimal", `expected "." or ",", found ${show(decimal)}`);
}

function guessFormat(text: string, name: string): Format | "numbers" {
  const top = text.trimStart().slice(0, 2000);
  if (top === "") refuse(name, "is empty");
  if (/^<(\?xml|!doctype|html|table)/i.test(top))
    refuse(name, "this is XML or HTML: if it is a workbook, save each sheet as CSV and pass that");
  if (/\.json$/i.test(name) || /^\{|^\[\s*[{[\]]/.test(top)) return "json";
  if (/^m\s*=\s*\d/i.test(top)) return "bmcp";
  if (/\.(csv|tsv)$/i.test(name)) return "csv";
  if (/^ROWS\s*$/m.test(top)) refuse(name, "this is an MPS file: solve it with coverpack lp");
  return /^[\d\s.+-]+(\n|$)/.test(top) ? "numbers" : "csv";
}

function complete({ instance, locate }: Draft, { budgets = [] }: ReadOptions, name: string): Instance {
  const hasKnapsacks = "profits" in instance || (instance.knapsacks ?? []).length > 0;
  if (hasKnapsacks && budgets.length > 0)
    refuse(name, "has knapsacks of its own, so --budget does not apply; sweep scales them");
  const completed =
    budgets.length > 0
      ? { ...instance, knapsacks: budgets.map((capacity, at) => ({ id: `budget-${at + 1}`, capacity })) }
      : instance;
  try {
    check(completed);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const advice = (place: string, message: string): string =>
      place === "knapsacks" && !completed.knapsacks
        ? "none are given: pass --budget N for each knapsack, or list them in the input"
        : message;
    throw new InputError(
      error.problems.map(({ place, message }) => ({ place: place && locate(place), message: advice(place, message) })),
    );
  }
  return completed;
}
