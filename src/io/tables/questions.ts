/** Headers that belong to one question of a survey, and the headers that `--choose` selects. */

import type { Sheet } from "./sheet.js";

/** The ways in which exports put an option after its question. The first group is the question, with its separator. */
const WORDED = [
  /^(.*\S\s*\[)(.+)\]$/s,
  /^(.*\(choice=)(.+)\)$/s,
  /^(.*?\?.*?\s[-–—]\s+)(.+)$/s,
  /^(.*?\S\s+[-–—]\s+)(.+)$/s,
  /^(.*?[?:][\s/_]+)([^\s(].*)$/s,
];
/** Codes such as Q3_1, Q3r1 and C_1. */
const CODED = [/^(\p{L}+\d+\p{L}?[_.]+)(.+)$/u, /^(\p{L}+\d+r)(\d+)$/u, /^(.*\p{L}[_.]+)(\d+)$/u];
/** A first word, as in buy_apple. */
const PREFIXED = [/^([^_./]+[_./]+)(.+)$/];

export interface Stem {
  /** The start of the header, which the other options of the question share. */
  readonly prefix: string;
  readonly option: string;
  readonly style: "worded" | "coded" | "prefixed";
}

/** Longer headers are not searched for a question. */
const MAX_HEADER = 1000;

export function stemOf(header: string): Stem | null {
  if (header.length > MAX_HEADER) return null;
  for (const [style, patterns] of [
    ["worded", WORDED],
    ["coded", CODED],
    ["prefixed", PREFIXED],
  ] as const) {
    for (const pattern of patterns) {
      const [, prefix, option] = pattern.exec(header) ?? [];
      if (prefix) return { prefix, option: option.replace(/^Selected Choice\s*-?\s*(?=\S)/, ""), style };
    }
  }
  return null;
}

/** Whether a text reads as a question, and not as a name. */
export const isQuestion = (text: string): boolean => /[?？]/.test(text) || text.trim().split(/\s+/).length >= 6;

/** The names of the sets in these columns: without the question, if all of their headers begin with the same one. */
export function optionNames(sheet: Sheet, columns: readonly number[]): string[] {
  const headers = columns.map((column) => sheet.headers[column]);
  const stems = headers.map(stemOf);
  const [first] = stems;
  const isWorded =
    first?.style === "worded" && (/\?|\S\s+\S+\s+\S+\s/.test(first.prefix) || sheet.otherNames(columns[0]).length > 0);
  if (!isWorded || stems.some((stem) => stem?.prefix !== first.prefix)) return headers;
  const names = stems.map((stem) => (stem as Stem).option);
  return new Set(names).size === names.length ? names : headers;
}

const folded = (text: string): string =>
  text
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[\s\p{Cc}]+/gu, " ")
    .trim();

/** Whether `text` is `pattern` with any text in the place of each `*`. */
function matches(pattern: string, text: string): boolean {
  const [first, ...pieces] = pattern.split("*");
  const last = pieces.pop();
  if (last === undefined || !text.startsWith(first)) return false;
  let at = first.length;
  for (const piece of pieces) {
    const found = text.indexOf(piece, at);
    if (found < 0) return false;
    at = found + piece.length;
  }
  return text.length - last.length >= at && text.endsWith(last);
}

/** The columns that one value of `--choose` selects: by their header, by their question, or by a pattern. */
export function columnsMatching(sheet: Sheet, given: string): number[] {
  const wanted = folded(given);
  const namesOf = (column: number): string[] => [sheet.headers[column], ...sheet.otherNames(column)];
  const questionOf = (name: string): string =>
    folded(stemOf(name)?.prefix ?? "").replace(/(\(choice=|[\s[_./:–—-])+$/, "");
  const tests = [
    (name: string) => name === given,
    (name: string) => folded(name) === wanted,
    (name: string) => matches(wanted, folded(name)),
    (name: string) => questionOf(name) === wanted.replace(/[\s.:]+$/, ""),
  ];
  const named = [...sheet.headers.keys()].filter((column) => sheet.headers[column] !== "");
  for (const test of tests) {
    const found = named.filter((column) => namesOf(column).some(test));
    if (found.length > 0) return found;
  }
  return [];
}
