/** Finds the table on a worksheet: its header under any title, its columns without the empty ones, and its merged cells filled in. */

import { firstAtLeast } from "../../base/arrays.js";
import { abridge, refuse, show } from "../../base/errors.js";
import { enforceSize } from "../../check/sizes.js";
import type { Context } from "../context.js";
import { refuseHeaderLine } from "../csv/sheet.js";
import { counted } from "../figures.js";
import type { Layout } from "../options/types.js";
import { HEADER_DEPTH, headerLineOf } from "../tables/find-header.js";
import { type Sheet, UNCOMPUTED } from "../tables/sheet.js";
import { type TypedCell, type TypedRow, typedSheet } from "../tables/typed-sheet.js";
import type { Range, SparseRow, Worksheet } from "./cells.js";

const textOf = (cell: TypedCell): string => (typeof cell === "object" ? cell.error : String(cell ?? ""));

/** The columns that these rows use, and a function that lays a row out over them. */
function layOut(rows: readonly SparseRow[]): {
  used: number[];
  spread(row: SparseRow): { line: number; cells: TypedCell[] };
} {
  const seen = new Set<number>();
  for (const { columns } of rows) for (const column of columns) seen.add(column);
  const used = [...seen].sort((a, b) => a - b);
  const positions = new Map(used.map((column, at) => [column, at]));
  const spread = (row: SparseRow): { line: number; cells: TypedCell[] } => {
    const cells: TypedCell[] = [];
    for (const [at, column] of row.columns.entries()) cells[positions.get(column) as number] = row.cells[at];
    return { line: row.line, cells };
  };
  return { used, spread };
}

/** A merged range is one cell, whose value is stored only at its top left. Each row that it spans gets that value. */
function fillMerges(body: readonly SparseRow[], merges: readonly Range[], used: readonly number[], name: string): void {
  const lines = Float64Array.from(body, ({ line }) => line);
  const columns = Float64Array.from(used);
  let filled = 0;
  for (const { top, bottom, left, right } of merges) {
    const first = firstAtLeast(lines, top);
    const value = body[first]?.line === top ? body[first].cells[body[first].columns.indexOf(left)] : undefined;
    const spanned =
      value === undefined ? [] : columns.subarray(firstAtLeast(columns, left), firstAtLeast(columns, right + 1));
    for (let row = first; spanned.length > 0 && row < body.length && body[row].line <= bottom; row++) {
      for (const column of spanned) {
        body[row].columns.push(column);
        body[row].cells.push(value);
      }
      filled += spanned.length;
      enforceSize("entries of uses", filled, `${name} (merged cells)`);
    }
  }
}

export function tableOn(worksheet: Worksheet, name: string, context: Context, layout: Layout): Sheet {
  const { rows, merges, hiddenColumns, hiddenRowCount, doubtfulCount } = worksheet;
  const top = rows.slice(0, HEADER_DEPTH);
  const candidates = top.map(layOut(top).spread).map(({ line, cells }) => ({ line, cells: Array.from(cells, textOf) }));
  if (rows.length === 0) refuse(name, "is empty");
  const line = headerLineOf(candidates, name, layout, context);
  const noHeader: SparseRow = { line: 0, columns: [], cells: [] };
  const header = line === 0 ? noHeader : (rows.find((row) => row.line === line) ?? refuseHeaderLine(name, line));
  const body = rows.filter((row) => row.line > line);
  const { used, spread } = layOut([header, ...body]);
  enforceSize("set–item pairs", used.length * body.length, `${name} (rows × columns)`);
  fillMerges(body, merges, used, name);
  const { cells } = spread(header);
  const headers = used.map((column, at) => (line === 0 ? String(column + 1) : textOf(cells[at])));
  if (headers.includes(UNCOMPUTED))
    refuse(
      `${name}, row ${line}`,
      "a header is a formula with no saved value: open the workbook in a spreadsheet program, and save it",
    );

  const isRead = (count: number): string => `${count === 1 ? "is" : "are"} read too`;
  if (hiddenRowCount > 0)
    context.note(`${name} has ${counted(hiddenRowCount, "hidden row")}, which ${isRead(hiddenRowCount)}`);
  const hidden = headers.filter((_, at) =>
    hiddenColumns.some(([first, last]) => used[at] >= first && used[at] <= last),
  );
  if (hidden.length > 0)
    context.note(
      `${name} has ${counted(hidden.length, "hidden column")} (${abridge(hidden.map(show))}), which ${isRead(hidden.length)}`,
    );
  if (doubtfulCount > 0)
    context.note(
      `${name} has ${counted(doubtfulCount, "formula")} with the saved value 0, which may not have been computed: open the workbook in a spreadsheet program, and save it`,
    );
  return typedSheet(
    { name, rowWord: "row", headerLine: line, columnNumbers: used.map((column) => column + 1) },
    headers,
    spreadAll(body, spread),
  );
}

function* spreadAll(rows: readonly SparseRow[], spread: (row: SparseRow) => TypedRow): Generator<TypedRow> {
  for (const row of rows) yield spread(row);
}
