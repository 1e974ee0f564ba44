/** The formats of an instance. A new one is a reader and a line in `READERS`. */

import { refuse, show } from "../base/errors.js";
import { isRow } from "../base/values.js";
import { type BenchmarkFormat, guessBenchmark, readBenchmark } from "./benchmark-formats.js";
import type { Source } from "./complete.js";
import { readSheet } from "./csv/sheet.js";
import { parseJson } from "./json.js";
import { LP_TEXT, LP_TEXT_ADVICE } from "./mps.js";
import type { Format, Reading } from "./reading.js";
import { readLoneSheet } from "./tables/instance.js";

export interface Reader {
  /** Whether a file is certainly of this format, by its name and the start of its text. */
  readonly recognises?: (top: string, name: string) => boolean;
  readonly read: (text: string, reading: Reading) => Source;
}

const json: Reader = {
  recognises: (top, name) => /\.json$/i.test(name) || /^\{|^\[\s*[{[\]]/.test(top),
  read(text, { name }) {
    const instance = parseJson(text, name);
    if (isRow(instance)) return { instance };
    return refuse(name, `expected an object with items or sets, and knapsacks; found ${show(instance)}`);
  },
};

const csv: Reader = {
  recognises: (_, name) => /\.(csv|tsv)$/i.test(name),
  read: (text, reading) => readLoneSheet(readSheet(text, reading.name, reading.namedHeaders), reading),
};

const benchmark = (format: BenchmarkFormat): Reader => ({
  read: (text, { name }) => readBenchmark(text, name, format),
});

/** The first that recognises a file reads it. */
const READERS: Readonly<Record<Format, Reader>> = {
  json,
  bmcp: { ...benchmark("bmcp"), recognises: (top) => /^m\s*=\s*\d/i.test(top) },
  csv,
  mkp: benchmark("mkp"),
  kp: benchmark("kp"),
  scp: benchmark("scp"),
  rail: benchmark("rail"),
};

export const FORMATS = Object.keys(READERS) as readonly Format[];

/** Files that users bring and that no reader takes, with what to do instead. */
const FOREIGN: readonly (readonly [start: RegExp, advice: string])[] = [
  [/^<(\?xml|!doctype|html|table)/i, "this is XML or HTML: if it is a workbook, save each sheet as CSV and pass that"],
  [/^ROWS\s*$/m, "this is an MPS file: solve it with coverpack lp"],
  [LP_TEXT, LP_TEXT_ADVICE],
];

export function readerFor(text: string, { name, options: { format } }: Reading): Reader {
  if (format !== undefined) {
    if (Object.hasOwn(READERS, format)) return READERS[format];
    refuse("format", `expected one of ${FORMATS.join(", ")}, found ${show(format)}`);
  }
  const top = text.trimStart().slice(0, 2000);
  if (top === "") refuse(name, "is empty");
  const known = top[0] !== "<" && Object.values(READERS).find((reader) => reader.recognises?.(top, name));
  if (known) return known;
  for (const [start, advice] of FOREIGN) if (start.test(top)) refuse(name, advice);
  return /^[\d\s.+-]+(\n|$)/.test(top) ? { read: () => guessBenchmark(text, name) } : csv;
}
