/** Describes each column of a sheet by its first filled cells. Everything that judges a column goes by this. */

import { memoised } from "../../base/collections.js";
import { listsOptions } from "./cell-options.js";
import { isMissing, isNoRoute, readFlag } from "./cells.js";
import { unguard } from "./formulas.js";
import { isIdHeader, isKnownHeader, plainHeader, ROUTE_EXTRAS, suggests } from "./headers.js";
import { selectorOf } from "./lookup.js";
import { isNumeric, readNumber, withoutSuffix } from "./numbers.js";
import { isNoOption, type Stem, stemOf } from "./questions.js";
import { type Sheet, UNCOMPUTED } from "./sheet.js";
import { splitHeader, type Unit, unitNamed } from "./units.js";

/** What a column holds. `flag` is yes or no in any spelling, or one label or blank. `list` has several values in a cell. */
export type ColumnKind = "empty" | "flag" | "number" | "list" | "id" | "category" | "text";

export interface Profile {
  readonly column: number;
  readonly header: string;
  /** What an option calls the column. */
  readonly selector: string;
  /** The unit that its numbers end in, as the cells spell it. */
  readonly suffix?: string;
  /** The header in plain form, without its unit. */
  readonly plain: string;
  /** The question that the header begins with, and the rest of it. */
  readonly stem: Stem | null;
  readonly option: string;
  /** Whether the header names nothing that could be chosen. */
  readonly isNoOption: boolean;
  readonly kind: ColumnKind;
  /** Its first cells that are neither empty nor missing. */
  readonly cells: readonly string[];
  /** For a flag that is one label or blank: that label. */
  readonly label?: string;
  /** The values of `cells`, if most of them are numbers. A column of 0s and 1s has them too. */
  readonly values: readonly number[] | null;
}

export const profilesOf = memoised((sheet: Sheet): readonly Profile[] =>
  sheet.headers.map((_, column) => profileOf(sheet, column)),
);

/** Enough cells to tell what a column is, and few enough to look at every column of a wide table. */
export const SAMPLE = 200;
/** Enough rows to tell whether a column's cells repeat. */
export const LARGE_SAMPLE = 5000;
/** The beginning of a longer cell says enough of it. */
const LONGEST_SAMPLE = 5000;

function sampleOf(sheet: Sheet, column: number): { cells: string[]; hasBlank: boolean } {
  const cells: string[] = [];
  let row = 0;
  for (; row < sheet.rowCount && cells.length < SAMPLE; row++) {
    const cell = sheet.end(row, column) > sheet.start(row, column) ? sheet.cell(row, column) : "";
    if (cell !== "" && !isMissing(cell)) cells.push(cell.slice(0, LONGEST_SAMPLE));
  }
  const hasBlank = cells.length < row;
  // In a sorted table, a column of amounts may begin with a long run of zeros.
  const step = Math.ceil((sheet.rowCount - row) / SAMPLE);
  if (step > 0 && cells.every((cell) => /^[01]$/.test(cell))) {
    const later: string[] = [];
    for (; row < sheet.rowCount; row += step) later.push(sheet.cell(row, column));
    const amounts = later.filter((cell) => !isFlagCell(cell) && isNumeric(cell));
    if (amounts.length > 1) cells.push(...amounts);
  }
  return { cells, hasBlank };
}

const suffixOf = (cell: string): string => /^-?\d[\d.,]*(\s?\p{L}+\.?)$/u.exec(cell)?.[1].trim() ?? "";

/** The word that most of these cells have after a number. */
export function commonSuffix(cells: readonly string[]): string | undefined {
  const suffix = suffixOf(cells[0] ?? "");
  return suffix && mostly(cells, (cell) => suffixOf(cell) === suffix) ? suffix : undefined;
}

/** One stray cell should get an error of its own, and not change what the column is taken for. */
export function mostly<T>(cells: readonly T[], test: (cell: T) => boolean): boolean {
  return 2 * cells.filter(test).length > cells.length;
}

export const isFlagCell = (cell: string): boolean => readFlag(cell) !== undefined;

function profileOf(sheet: Sheet, column: number): Profile {
  const header = sheet.headers[column];
  const { cells, hasBlank } = sampleOf(sheet, column);
  // A formula without a value could be anything. The reader refuses it if the column is read.
  const known = cells.filter((cell) => cell !== UNCOMPUTED);
  const ending = isIdHeader(header) ? undefined : commonSuffix(known);
  const suffix = ending && unitNamed(ending) ? ending : undefined;
  const numbers = known
    .filter((cell) => /\d/.test(cell))
    .map((cell) => withoutSuffix(cell, suffix))
    .map((cell) => readNumber(cell, ".") || readNumber(cell, ","))
    .filter(Number.isFinite);
  const routes = known.length > numbers.length ? known.filter((cell) => !isNoRoute(cell)) : known;
  const values = 2 * numbers.length > routes.length || known.length < cells.length ? numbers : null;
  const stem = stemOf(header);
  const option = stem?.option ?? header;
  const profile = {
    column,
    header,
    selector: selectorOf(sheet, column),
    suffix,
    plain: plainHeader(header),
    stem,
    option,
    isNoOption: isNoOption(header),
    cells,
    values,
  };
  if (cells.length === 0) return { ...profile, kind: "empty" };
  // Survey tools tick an option by repeating its name, even if that is a word such as "No".
  if (hasBlank && !values && cells.every((cell) => cell === cells[0]) && option === cells[0])
    return { ...profile, kind: "flag", label: cells[0] };

  const others = known.filter((cell) => !isFlagCell(cell));
  if (others.length === 0) return { ...profile, kind: "flag" };
  const [label] = others;
  const isOneLabel = known.every((cell) => cell === label || (readFlag(cell) === false && !isNumeric(label)));
  if (isOneLabel && (hasBlank || others.length < known.length || (!values && header.endsWith(label))))
    return { ...profile, kind: "flag", label, values: isNumeric(label) ? values : null };
  if (2 * others.length < known.length && !others.some(isNumeric) && new Set(others).size <= 2)
    return { ...profile, kind: "flag" };
  if (!suffix && listsOptions(known, values !== null)) return { ...profile, kind: "list", values: null };

  const distinct = new Set(cells).size;
  if (values)
    return {
      ...profile,
      kind:
        (isIdHeader(header) && distinct === cells.length && values.every(Number.isInteger)) || numbersRows(profile)
          ? "id"
          : "number",
    };
  if (distinct === cells.length && !hasBlank) return { ...profile, kind: "id" };
  return { ...profile, kind: 2 * distinct <= cells.length + 1 ? "category" : "text" };
}

/** Whether a column counts the rows from 0 or 1. In few rows an amount may do so by chance, unless it is the first column. */
function numbersRows({ column, header, values }: Pick<Profile, "column" | "header" | "values">): boolean {
  const [first, count] = [values?.[0], values?.length ?? 0];
  const isAmountHeader = suggests("cost", header) || suggests("profit", header) || isKnownHeader(header);
  return (
    (first === 0 || first === 1) &&
    count >= (column === 0 ? 4 : 12) &&
    !isAmountHeader &&
    values?.every((value, row) => value === first + row) === true
  );
}

/** The unit of a column's numbers: that of its cells, or else that of its header. */
export const unitOf = ({ suffix, header }: Profile): Unit | undefined =>
  suffix ? unitNamed(suffix) : splitHeader(header).unit;

export const holdsWords = ({ kind, values }: Profile): boolean =>
  kind !== "flag" && kind !== "empty" && values === null;

/** Numbers that measure something, unlike ids. */
export const holdsAmounts = ({ values, header, plain, kind }: Profile): boolean =>
  values !== null &&
  kind !== "id" &&
  !(isIdHeader(header) && values.every(Number.isInteger)) &&
  !ROUTE_EXTRAS.test(plain);

/** Lists of ids, some of which recur. Free text has commas too, but spaces inside its parts. */
export function holdsLists({ kind, cells }: Profile): boolean {
  if (kind === "list" || !cells.some((cell) => /[\s,;|]/.test(cell))) return kind === "list";
  const lists = cells
    .filter((cell) => !isNumeric(cell) || /[,\s].*[,\s]/.test(cell))
    .map((cell) =>
      /^\w*\d(\s+\w*\d)+$/.test(cell) ? cell.split(/\s+/) : cell.replace(/^[[{(]|[\]})]$/g, "").split(/\s*[;|,]\s*/),
    );
  const ids = lists.flatMap((list) => [...new Set(list)]);
  const longOnes = lists.filter((list) => list.length > 1).length;
  const areIds = !ids.some((id) => /\s/.test(id)) && new Set(ids).size < ids.length;
  return longOnes > 0 && 2 * longOnes >= cells.length && areIds;
}

const MAX_DEGREES: Readonly<Record<string, number>> = { lat: 90, lon: 360 };
const TEXT_KEYS = ["id", "set", "item", "items", "cluster", "parent"];

/** Whether a column's cells could hold the key. */
export function couldHold(key: string, profile: Profile): boolean {
  const { cells, values } = profile;
  if (key === "id") return cells.length > 0 && new Set(cells).size === cells.length;
  if (TEXT_KEYS.includes(key)) return cells.length > 0 && !mostly(cells, (cell) => /^-?\d+\.\d+$/.test(cell));
  if (!values || !holdsAmounts(profile)) return false;
  if (key in MAX_DEGREES) return values.every((value) => Math.abs(value) <= MAX_DEGREES[key]);
  return key === "x" || key === "y" || mostly(values, (value) => value >= 0);
}

/** Whether no row is empty in all of these columns, and no two of the first `max` rows agree in them. */
export function isKey(sheet: Sheet, columns: readonly number[], max = Infinity): boolean {
  const seen = new Set<string>(["\n".repeat(columns.length - 1)]);
  for (let row = 0; row < Math.min(max, sheet.rowCount); row++) {
    const key =
      columns.length === 1
        ? unguard(sheet.cell(row, columns[0]))
        : columns.map((column) => sheet.cell(row, column)).join("\n");
    if (seen.add(key).size !== row + 2) return false;
  }
  return true;
}
