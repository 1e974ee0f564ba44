/** Finds the table in a CSV file: its delimiter, its header under any title, and its rows without the empty ones. */
import { InputError, refuse } from "../../base/errors.js";
import { enforceSize } from "../../check/sizes.js";
import { headerScore } from "./headers.js";
import { type CsvRecord, records } from "./records.js";

export interface Sheet {
  readonly name: string;
  readonly delimiter: string;
  readonly header: CsvRecord;
  /** By column, the cells; and by row, the line. */
  readonly columns: readonly string[][];
  readonly lines: readonly number[];
}

/** The header is looked for among this many records. */
const TOP = 40;

const isBlank = ({ cells }: CsvRecord): boolean => cells.every((cell) => cell === "");

/** `mapped` holds the plain forms of the headers that the user has named. */
export function readSheet(text: string, name: string, mapped: readonly string[]): Sheet {
  const declared = /^\s*"?sep=([^\n])"?[,;\t ]*(\n|$)/i.exec(text.slice(0, 200));
  const open = (delimiter: string): Generator<CsvRecord> =>
    records(text, delimiter, name, declared?.[0].length, declared?.[0].split("\n").length);
  const found = (declared ? [declared[1]] : [",", ";", "\t", "|"]).map((delimiter) => ({
    delimiter,
    ...findHeader(open(delimiter), mapped),
  }));
  const { delimiter, header, fault } = found.reduce((best, other) => (other.score > best.score ? other : best));
  if (!header)
    throw (
      fault ?? new InputError([{ place: name, message: "is empty: expected a header line such as id,profit,cost" }])
    );

  const columns: string[][] = header.cells.map(() => []);
  const lines: number[] = [];
  const named = header.cells.reduce((count, cell, at) => (cell === "" ? count : at + 1), 0);
  for (const record of open(delimiter)) {
    const { cells, line } = record;
    if (line <= header.line || isBlank(record)) continue;
    const stray = cells.findIndex((cell, at) => at >= columns.length && cell !== "");
    if (stray >= 0) {
      refuse(
        `${name}, line ${line}, column ${stray + 1}`,
        `this row has more cells than the header's ${columns.length}; a cell that holds "${delimiter}" needs quotes`,
      );
    }
    for (let at = 0; at < named; at++) columns[at].push(cells[at] ?? "");
    enforceSize("set–item pairs", (lines.push(line) * named) / 8, name);
  }
  return { name, delimiter, header, columns, lines };
}

function findHeader(
  source: Iterable<CsvRecord>,
  mapped: readonly string[],
): { header?: CsvRecord; score: number; fault?: InputError } {
  let best: { header?: CsvRecord; score: number } = { score: -1 };
  let seen = 0;
  try {
    for (const record of source) {
      if (isBlank(record)) continue;
      // Among records that name no column, the widest is the likeliest header, and gives the clearest error.
      const known = headerScore(record.cells.slice(0, 1000), mapped);
      const score =
        known > 0 ? known + (record.cells.filter(Boolean).length > 1 ? 0.5 : 0) : 0.4 - 0.4 / record.cells.length;
      const isData = best.score >= 1 && record.cells.some((cell) => /^-?[\d.,]+$/.test(cell));
      if (score > best.score && !isData) best = { header: record, score };
      if (isData || ++seen === TOP) break;
    }
  } catch (fault) {
    if (!(fault instanceof InputError)) throw fault;
    return { ...best, fault };
  }
  return best;
}
