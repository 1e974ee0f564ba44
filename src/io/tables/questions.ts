/** Headers that belong to one question of a survey, and the options that are nothing to choose. */

import type { Sheet } from "./sheet.js";

/** The ways in which exports put an option after its question. The first group is the question, with its separator. */
const WORDED = [
  /^(.*\S\s*\[)(.+)\]$/s,
  /^(.*\(choice=)(.+)\)$/s,
  /^(.*?\?.*?\s[-–—]\s+)(.+)$/s,
  /^(.*?\S\s+[-–—]\s+)(.+)$/s,
  /^(.*?[?:][\s/_]+)([^\s(].*)$/s,
];
/** Codes such as Q3_1, Q3r1, C_1 and "Q4 | Mint". */
const CODED = [
  /^(\p{L}+\d+\p{L}?[_.]+)(.+)$/u,
  /^(\p{L}+\d+r)(\d+)$/u,
  /^(.*\p{L}[_.]+)(\d+)$/u,
  /^(.*?\|\s*)(\S.*)$/s,
];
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

/** The part of a header that names an option: all of it, unless it begins with a question. */
export const optionOf = (header: string): string => stemOf(header)?.option ?? header;

/** Choosing "None of these" would reach nobody. The others are the free text beside "Other", and the order of display. */
const NO_OPTION =
  /(^|\s)none of (the above|these|them|those)\b[^-]*$|^none$|\bother\b[^?]*\b(specify|text)\b|_TEXT$|^display order\b/i;

/** Whether a header, or an option in a cell, is nothing that could be chosen. */
export const isNoOption = (name: string): boolean =>
  name.length <= MAX_HEADER &&
  (NO_OPTION.test(optionOf(name)) || /^other\b[^?]*\b(specify|text)\b|^Q\d+_DO(_|$)/i.test(name));

/** These may be nothing to choose either, but only the user knows. */
export const isDoubtfulOption = (option: string): boolean =>
  /^(others?|nothing|not (applicable|sure)|(i )?don['’]?t know|no answer|prefer not to \w+|sonstiges?|keine?s?|autres?|aucune?|otr[oa]s?|ningun[oa])\W*$/i.test(
    option,
  );
