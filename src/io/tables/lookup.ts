/** Finds the columns that a header names, and those that a pattern selects. */

import { plainHeader } from "./headers.js";
import { stemOf } from "./questions.js";
import type { Sheet } from "./sheet.js";
import { splitHeader } from "./units.js";

/** A text without its case, and with one space for any run of spaces and control codes. */
export const folded = (text: string): string =>
  text
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[\s\p{Cc}]+/gu, " ")
    .trim();

/** Those of the distinct `values` that a user's text could mean. Letter case counts only where it tells two of them apart. */
export function valuesMeantBy(given: string, values: readonly string[]): string[] {
  const exact = given.normalize("NFC");
  return values.includes(exact) ? [exact] : values.filter((value) => folded(value) === folded(given));
}

const withoutSeparator = (question: string): string => folded(question).replace(/(\(choice=|[\s[_./:|–—-])+$/, "");

/** The forms in which a header can be looked up. */
const FORMS = {
  exact: (header: string) => header,
  folded,
  // "age <18" and "age >18" are two headers.
  plainWithUnit: (header: string) => plainHeader(header.replace(/[<≤]/g, "lt").replace(/[>≥]/g, "gt"), true),
  plain: (header: string) => plainHeader(header),
  withoutUnit: (header: string) => plainHeader(splitHeader(header).stem),
  question: (header: string) => withoutSeparator(stemOf(header)?.prefix ?? ""),
  option: (header: string) => folded(stemOf(header)?.option ?? ""),
};
type Form = keyof typeof FORMS;

const indexes = new WeakMap<Sheet, Map<string, Map<string, number[]>>>();

/** The columns whose header is `text` in this form. With `byAnyName`, the other rows of a header of several rows count too. */
export function columnsBy(sheet: Sheet, form: Form, text: string, byAnyName = false): readonly number[] {
  const own = indexes.get(sheet) ?? new Map<string, Map<string, number[]>>();
  indexes.set(sheet, own);
  const key = `${form} ${byAnyName}`;
  if (!own.has(key)) {
    const index = new Map<string, number[]>();
    for (const [column, header] of sheet.headers.entries()) {
      const names = [header, ...(byAnyName && header !== "" ? sheet.otherNames(column) : [])];
      for (const name of new Set(names.map(FORMS[form])))
        (index.get(name) ?? index.set(name, []).get(name))?.push(column);
    }
    own.set(key, index);
  }
  return (text !== "" && own.get(key)?.get(text)) || [];
}

function firstFound(searches: readonly (() => readonly number[])[]): readonly number[] {
  for (const search of searches) {
    const found = search();
    if (found.length > 0) return found;
  }
  return [];
}

/** The columns with this header. Its case and punctuation count only where they tell two columns apart. */
export function columnsNamed(sheet: Sheet, header: string): readonly number[] {
  return firstFound([
    () => repeatNamed(sheet, header),
    ...[false, true].flatMap((byAnyName) =>
      (["exact", "folded", "plainWithUnit"] as const).map(
        (form) => () => columnsBy(sheet, form, FORMS[form](header), byAnyName),
      ),
    ),
    // A message shortens a long header, and users copy it as it stands there.
    () => (header.includes("…") ? columnsMatching(sheet, header.replace("…", "*")) : []),
  ]);
}

/** `Town#2` is the second of several columns with the header Town. */
function repeatNamed(sheet: Sheet, selector: string): readonly number[] {
  const [, header, count] = /^(.+)#([1-9]\d*)$/s.exec(selector) ?? [];
  const repeats = header ? columnsBy(sheet, "exact", header) : [];
  return repeats.length > 1 ? repeats.slice(Number(count) - 1, Number(count)) : [];
}

/** What an option calls this column: its header, with a count if other columns have the same. */
export function selectorOf(sheet: Sheet, column: number): string {
  const header = sheet.headers[column];
  const repeats = columnsBy(sheet, "exact", header);
  return repeats.length > 1 ? `${header}#${repeats.indexOf(column) + 1}` : header;
}

/** Whether `text` is `pattern` with any text in the place of each `*`. Both are folded. */
export function matches(pattern: string, text: string): boolean {
  const [first, ...pieces] = pattern.split("*");
  const last = pieces.pop();
  if (last === undefined || !text.startsWith(first)) return pattern === text;
  let at = first.length;
  for (const piece of pieces) {
    const found = text.indexOf(piece, at);
    if (found < 0) return false;
    at = found + piece.length;
  }
  return text.length - last.length >= at && text.endsWith(last);
}

/** The columns from one header to another, as in `Mint..Lemon`. */
function columnsInRange(sheet: Sheet, range: string): number[] {
  for (let at = range.indexOf(".."); at > 0; at = range.indexOf("..", at + 1)) {
    const [[first], [last]] = [range.slice(0, at), range.slice(at + 2)].map((header) => columnsNamed(sheet, header));
    if (first !== undefined && last !== undefined)
      return Array.from({ length: Math.abs(last - first) + 1 }, (_, step) => Math.min(first, last) + step);
  }
  return [];
}

/** The columns that a pattern selects: by their header, by `*`, by their question, as a range, or by their option. */
export function columnsMatching(sheet: Sheet, given: string): readonly number[] {
  const pattern = folded(given);
  const fits = (column: number): boolean =>
    sheet.headers[column] !== "" &&
    [sheet.headers[column], ...sheet.otherNames(column)].some((name) => matches(pattern, folded(name)));
  return firstFound([
    () => columnsBy(sheet, "exact", given, true),
    () => columnsBy(sheet, "folded", pattern, true),
    () => repeatNamed(sheet, given),
    () => (pattern.includes("*") ? [...sheet.headers.keys()].filter(fits) : []),
    () => columnsBy(sheet, "question", withoutSeparator(given), true),
    () => columnsInRange(sheet, given),
    () => columnsBy(sheet, "option", pattern),
  ]);
}
