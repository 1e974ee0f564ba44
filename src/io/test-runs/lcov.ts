/** LCOV tracefiles, as geninfo(1) describes them. Only `TN`, `SF` or `KF`, and `DA` matter here. */

import { refuse, show } from "../../base/errors.js";
import type { Context } from "../context.js";
import type { Draft } from "../draft.js";
import { counted } from "../figures.js";
import type { InputFile } from "../input-file.js";
import { Hits } from "./hits.js";

export const LCOV_NAME = /\.(info|lcov|lcov\.txt)$/i;

export function isLcov({ name, top }: InputFile): boolean {
  return /^(#.*\n\s*)*(TN:.*\n\s*)*SF:/.test(top) || /\.lcov$/i.test(name);
}

const ADVICE =
  "write a report for each test into one folder and give the folder, or name each test, as lcov --capture --test-name NAME does";
const [ZERO, NINE, COMMA, COLON, LETTER_A, LETTER_D] = Array.from("09,:AD", (mark) => mark.charCodeAt(0));

/** The line number of the `DA` record whose fields start at `from`: negative if it was never hit, and NaN if it is malformed. */
function hitLine(text: string, from: number, end: number): number {
  let at = from;
  let line = 0;
  for (let code = text.charCodeAt(at); code >= ZERO && code <= NINE; code = text.charCodeAt(++at))
    line = 10 * line + code - ZERO;
  if (at === from || at + 1 >= end || text.charCodeAt(at) !== COMMA) return Number.NaN;
  const first = text.charCodeAt(at + 1);
  if (first > ZERO && first <= NINE) return line;
  if (first === ZERO && at + 2 === end) return -1;
  const count = Number.parseFloat(text.slice(at + 1, end));
  return count > 0 ? line : count <= 0 ? -1 : Number.NaN;
}

/** With `ownName`, the whole file is that test. Returns the number of records that belong to no test. */
function readRecords({ text, name }: InputFile, hits: Hits, ownName?: string): number {
  let test = ownName === undefined ? null : hits.test(ownName);
  let source: ReturnType<Hits["file"]> | null = null;
  let unnamed = 0;
  for (let from = 0, number = 1; from < text.length; number++) {
    const found = text.indexOf("\n", from);
    const end = found < 0 ? text.length : found;
    const isData =
      text.charCodeAt(from) === LETTER_D &&
      text.charCodeAt(from + 1) === LETTER_A &&
      text.charCodeAt(from + 2) === COLON;
    const record = isData ? "" : text.slice(from, end).trim();
    if (isData || record.startsWith("DA:")) {
      const line = isData ? hitLine(text, from + 3, end) : hitLine(record, 3, record.length);
      if (Number.isNaN(line))
        refuse(`${name}, line ${number}`, `expected DA:LINE,COUNT, found ${show(text.slice(from, end))}`, "bad-syntax");
      if (!source)
        refuse(`${name}, line ${number}`, "this DA record has no SF record before it to name its file", "bad-syntax");
      if (test && line >= 0) hits.add(test, source, line);
    } else if (record.startsWith("TN:")) {
      const id = record.slice(3).trim();
      if (ownName === undefined) test = id === "" ? null : hits.test(id);
    } else if (/^[SK]F:/.test(record)) {
      source = hits.file(record.slice(3).trim());
      unnamed += Number(test === null);
    } else if (record === "end_of_record") source = null;
    else if (!/^([A-Z]+:|#|$)/.test(record))
      refuse(`${name}, line ${number}`, `expected an LCOV record, found ${show(record)}`, "bad-syntax");
    from = end + 1;
  }
  if (source) refuse(name, "ends without end_of_record, so it may be cut short", "bad-syntax");
  return unnamed;
}

/** The different names that a file's `TN` records give. */
function testNamesIn({ text }: InputFile): string[] {
  return [...new Set(Array.from(text.matchAll(/^[ \t]*TN:(.*)/gm), ([, name]) => name.trim()).filter(Boolean))];
}

/** The usual names of the report on a whole suite. */
const MERGED = /^(lcov|coverage|total|merged|combined|all)$/i;

/** In a folder, `paths` are the files' names. They name the tests, unless the `TN` records tell the tests apart. */
export function readLcov(files: readonly InputFile[], context: Context, paths?: readonly string[]): Draft {
  const hits = new Hits(context.name);
  const names = paths ? files.map(testNamesIn) : [];
  const hasSeveral = names.some((list) => list.length > 1);
  const byFile = paths && !hasSeveral && new Set(names.flat()).size < files.length ? paths : null;
  const stemOf = (path: string): string => path.replace(/(\/coverage)?\/lcov\.info$/i, "").replace(LCOV_NAME, "");
  let unnamed = 0;
  for (const [at, file] of files.entries())
    unnamed += readRecords(file, hits, paths && (byFile || names[at].length === 0) ? stemOf(paths[at]) : undefined);
  for (const path of paths?.filter((name) => MERGED.test(stemOf(name))) ?? []) {
    if (hits.testCount > 2 && hits.dropIfItHitsAll(stemOf(path)))
      context.note(`${context.name}: ${path} looks like the merged report of all the tests, so it is left out`);
  }
  if (hits.testCount === 0 || (byFile && files.length === 1))
    refuse(
      files[0]?.name ?? context.name,
      `has no test names (TN), so it does not say which test hit which line: ${ADVICE}`,
      "bad-syntax",
    );
  if (unnamed > 0) context.note(`${context.name}: ${counted(unnamed, "record")} without a test name (TN) left unread`);
  if (hits.testCount === 1) context.note(`${context.name} names only one test: ${ADVICE}`);
  return hits.draft("LCOV", byFile ? "the files' names" : "TN");
}
