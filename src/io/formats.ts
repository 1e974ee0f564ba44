/** The formats of an instance. A new one is a reader and a line in `READERS`. */

import { refuse, show } from "../base/errors.js";
import { isRow } from "../base/values.js";
import type { Source } from "./complete.js";
import { readSheet } from "./csv/sheet.js";
import { isGeoJson, readGeoJson } from "./geojson/read.js";
import type { InputFile } from "./input-file.js";
import { LP_TEXT, LP_TEXT_ADVICE } from "./models/read-mps.js";
import type { Format, Reading } from "./reading.js";
import { readLoneSheet } from "./tables/instance.js";
import type { Sheet } from "./tables/sheet.js";
import { readCoveragePy } from "./test-runs/coverage-py.js";
import { isLcov, readLcov } from "./test-runs/lcov.js";
import { type BenchmarkFormat, guessBenchmark, readBenchmark } from "./text-formats/benchmarks.js";
import { readBits } from "./text-formats/bits.js";
import { isPabulib, readPabulib } from "./text-formats/pabulib.js";
import { isWorkbook, readWorkbook, sideSheetOf } from "./xlsx/workbook.js";

export interface Reader {
  /** Whether a file is certainly of this format. */
  readonly recognises?: (file: InputFile) => boolean;
  readonly read: (file: InputFile, reading: Reading) => Source;
  /** For a format that holds tables: the file as one table, which `items` and `sites` can then be. */
  readonly table?: (file: InputFile, reading: Reading) => Sheet;
}

const json: Reader = {
  recognises: ({ name, top }) => (/\.json$/i.test(name) && top[0] !== "<") || /^\{|^\[\s*[{[\]]/.test(top),
  read({ name, json: instance }) {
    if (isRow(instance)) return { instance };
    return refuse(name, `expected an object with items or sets, and knapsacks; found ${show(instance)}`);
  },
};

function tabular(table: (file: InputFile, reading: Reading) => Sheet, recognises: Reader["recognises"]): Reader {
  return { recognises, table, read: (file, reading) => readLoneSheet(table(file, reading), reading) };
}

const csv = tabular(
  ({ text, name }, reading) => readSheet(text, name, reading.namedHeaders),
  ({ name, top }) => /\.(csv|tsv)$/i.test(name) && top[0] !== "<",
);

const benchmark = (format: BenchmarkFormat): Reader => ({
  read: ({ text, name }) => readBenchmark(text, name, format),
});

/** The first that recognises a file reads it. */
const READERS: Readonly<Record<Format, Reader>> = {
  xlsx: { recognises: isWorkbook, read: readWorkbook, table: sideSheetOf },
  geojson: tabular(readGeoJson, isGeoJson),
  coveragepy: { recognises: (file) => file.isJsonWith("meta", "files"), read: readCoveragePy },
  json,
  lcov: { recognises: isLcov, read: (file, reading) => readLcov([file], reading) },
  pabulib: { recognises: isPabulib, read: readPabulib },
  bmcp: { ...benchmark("bmcp"), recognises: ({ top }) => /^m\s*=\s*\d/i.test(top) },
  csv,
  bits: { read: readBits },
  mkp: benchmark("mkp"),
  kp: benchmark("kp"),
  scp: benchmark("scp"),
  rail: benchmark("rail"),
};

export const FORMATS = Object.keys(READERS) as readonly Format[];

/** Files that users bring and that no reader takes, with what to do instead. */
const FOREIGN: readonly (readonly [start: RegExp, advice: string])[] = [
  [
    /<testsuites?[\s>]/,
    "this is JUnit XML, which has no coverage: pass it with --sites, beside an LCOV or coverage.py report",
  ],
  [
    /^<.*<(coverage|report)\s/s,
    "this report does not say which test hit which line: write LCOV with test names, or coverage.py JSON with contexts",
  ],
  [/^<(\?xml|!doctype|html|table)/i, "this is XML or HTML: if it is a workbook, save it as xlsx or CSV and pass that"],
  [/^ROWS\s*$/m, "this is an MPS file: solve it with coverpack lp"],
  [LP_TEXT, LP_TEXT_ADVICE],
];

export function readerFor(file: InputFile, format?: Format): Reader {
  if (format !== undefined) {
    if (Object.hasOwn(READERS, format)) return READERS[format];
    refuse("format", `expected one of ${FORMATS.join(", ")}, found ${show(format)}`);
  }
  if (!isWorkbook(file) && file.top === "") refuse(file.name, "is empty");
  const known = Object.values(READERS).find((reader) => reader.recognises?.(file));
  if (known) return known;
  const { top, text, name } = file;
  for (const [start, advice] of FOREIGN) if (start.test(top)) refuse(name, advice);
  return /^[\d\s.+-]+(\n|$)/.test(top) ? { read: () => guessBenchmark(text, name) } : csv;
}
