/** The formats of an instance. A new one is a reader and a line in `READERS`. */

import { refuse, show } from "../base/errors.js";
import { isRow } from "../base/values.js";
import type { Context } from "./context.js";
import { readSheet } from "./csv/sheet.js";
import { screenForeignJson, screenForeignText } from "./foreign.js";
import { isGeoJson, readGeoJson } from "./geojson/read.js";
import type { InputFile } from "./input-file.js";
import type { Source } from "./load.js";
import { marxanSettings } from "./marxan/project.js";
import type { Format, Side } from "./options/types.js";
import type { Sheet } from "./tables/sheet.js";
import { readCoveragePy } from "./test-runs/coverage-py.js";
import { isLcov, readLcov } from "./test-runs/lcov.js";
import { type BenchmarkFormat, guessBenchmark, readBenchmark } from "./text-formats/benchmarks.js";
import { readBits } from "./text-formats/bits.js";
import { isPabulib, readPabulib } from "./text-formats/pabulib.js";
import { readPmed } from "./text-formats/pmed.js";
import { isWorkbook, readWorkbook, sideSheetOf } from "./xlsx/workbook.js";

export interface Reader {
  /** Whether a file is certainly of this format. */
  readonly recognises?: (file: InputFile) => boolean;
  readonly read: (file: InputFile, context: Context) => Source;
  /** For a format that holds tables: the file as one table, which `items` and `sites` can then be. */
  readonly table?: (file: InputFile, context: Context, side?: Side) => Sheet;
}

const json: Reader = {
  recognises: ({ name, top }) => (/\.json$/i.test(name) && top[0] !== "<") || /^\{|^\[\s*[{[\]]/.test(top),
  read({ name, json: instance }) {
    if (isRow(instance)) {
      screenForeignJson(instance, name);
      return { instance };
    }
    return refuse(name, `expected an object with items or sets, and knapsacks; found ${show(instance)}`);
  },
};

function tabular(table: NonNullable<Reader["table"]>, recognises: Reader["recognises"]): Reader {
  return {
    recognises,
    table,
    read: (file, context) => ({ sheets: { items: context.tables.add("input", table(file, context)) } }),
  };
}

const csv = tabular(
  ({ text, name }, context, side) => readSheet(text, name, context, side ?? context.layoutOf("input")),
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
  lcov: { recognises: isLcov, read: (file, context) => readLcov([file], context) },
  pabulib: { recognises: isPabulib, read: readPabulib },
  marxan: {
    recognises: (file) => /\.dat$/i.test(file.name) && marxanSettings(file.top).has("PUNAME"),
    read: ({ name }) => refuse(name, "a Marxan project is several files: give its whole folder"),
  },
  bmcp: { ...benchmark("bmcp"), recognises: ({ top }) => /^m\s*=\s*\d/i.test(top) },
  csv,
  bits: { read: readBits },
  pmed: { read: ({ text, name }, context) => readPmed(text, name, context) },
  mkp: benchmark("mkp"),
  kp: benchmark("kp"),
  scp: benchmark("scp"),
  rail: benchmark("rail"),
};

export function readerFor(file: InputFile, context: Context, format?: Format): Reader {
  if (format) return READERS[format];
  if (!isWorkbook(file) && file.top === "") refuse(file.name, "is empty");
  const known = Object.values(READERS).find((reader) => reader.recognises?.(file));
  if (known) return known;
  const { top, text, name } = file;
  screenForeignText(file, context.spell);
  const { delimiter, headerRow } = context.layoutOf("input");
  const isTable = delimiter !== undefined || headerRow !== undefined;
  return !isTable && /^[\d\s.+-]+(\n|$)/.test(top)
    ? {
        read: () => (context.isNearest ? readPmed(text, name, context) : guessBenchmark(text, name, context)),
      }
    : csv;
}
