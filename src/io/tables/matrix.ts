/** Coverage from a wide table, with a row for each item and a column for each set. */

import { firstRepeat } from "../../base/collections.js";
import { refuse, show } from "../../base/errors.js";
import { enforceSize } from "../../check/sizes.js";
import { type Draft, type Entry, SITING, type Sourced } from "../draft.js";
import { unguard } from "./formulas.js";
import { plainHeader } from "./headers.js";
import { selectorOf } from "./lookup.js";
import { type Mapping, someNames } from "./mapping.js";
import { CELL_READERS, type CellReader } from "./matrix-cells.js";
import { type Heads, optionHeads } from "./matrix-options.js";
import { profilesOf } from "./profile.js";
import { isDoubtfulOption, optionNames, optionOf } from "./questions.js";
import { fromTable, type KnownIds, RULE_KEYS } from "./rows.js";
import type { Table } from "./table.js";

function columnHeads({ sheet }: Table, columns: readonly number[], { label, condition, figureAt }: CellReader): Heads {
  const ids = optionNames(sheet, columns).map(unguard);
  return {
    label: `the ${label} columns`,
    ids,
    columns,
    condition,
    listing: someNames(ids),
    visit(row, cover) {
      for (let at = 0; at < columns.length; at++) {
        const figure = figureAt(row, columns[at]);
        if (figure >= 0) cover(at, figure);
      }
    },
  };
}

function screenBody({ sheet, context, columnOf }: Table, columns: readonly number[]): void {
  const { spell } = context;
  if (sheet.rowCount === 0) refuse(sheet.place(-1), "this table has a header, but no rows");
  if (columns.length === 0) {
    const advice = `use ${spell("radius", "R")} for distances, ${spell("atLeast", "N")} for ratings or counts, or ${spell("yes", ["WORD"])} for words`;
    refuse(
      sheet.place(-1),
      `no column is left with the right cells for a matrix: ${advice}`,
      "missing-column",
      "choose",
    );
  }
  const unheaded = profilesOf(sheet).find(
    ({ header, column, kind }) => header === "" && column !== columnOf.get("id") && kind !== "empty",
  );
  if (unheaded && !context.options.choose)
    refuse(
      sheet.place(-1, unheaded.column),
      `this column has cells, but no header to name it; ${spell("headerRow", "N")} says where the header is`,
      "missing-header",
      "headerRow",
    );
}

/** A table of distances often has the sites' capacities in a last row or column, which is read as one more place. */
function noteCapacitiesAmong(items: Sourced, sets: Sourced, { kind, context }: Table): void {
  const { spell } = context;
  for (const list of [items, sets]) {
    const at = list.entries.findIndex(({ id }) => /capacit/i.test(id) && /^(site|max)?capacity$/.test(plainHeader(id)));
    if (at < 0) continue;
    const { id } = list.entries[at];
    const advice =
      kind === "setRows" && list === items
        ? `use ${spell("columns", { siteCapacity: id })}`
        : `leave it out, and give them in a table of ${spell("sites")}`;
    context.note(
      `${list.place(at, "id")}: ${show(id)} is read as ${list === items ? "a place" : "a site"}; if it holds the sites' own capacities, ${advice}`,
    );
  }
}

export function fromMatrix(table: Table, { columns, cells }: NonNullable<Mapping["body"]>, known: KnownIds): Draft {
  const { sheet, context } = table;
  const { spell, options } = context;
  screenBody(table, columns);
  const isTransposed = table.kind === "setRows";
  const reader = cells === "options" || cells === "grid" ? null : CELL_READERS[cells](table, columns);
  const body = reader ? columnHeads(table, columns, reader) : optionHeads(table, columns, cells === "grid");
  const repeat = body.columns[firstRepeat(body.ids)];
  if (repeat !== undefined) {
    const message = `this name is repeated: rename the column, or set it aside with ${spell("ignore", [selectorOf(sheet, repeat)])}`;
    refuse(sheet.place(-1, repeat), message, "repeated-id", "ignore");
  }
  const doubtful =
    !reader?.figures &&
    cells !== "distances" &&
    body.ids.find((id) => isDoubtfulOption(optionOf(id)) && !options.choose?.includes(id));
  if (doubtful)
    context.note(
      `${sheet.name}: ${show(doubtful)} is read like any other option; ${spell("ignore", [doubtful])} sets it aside`,
    );
  const rows = fromTable(
    table,
    isTransposed ? ["cost", "uses", "siteCapacity", ...RULE_KEYS] : ["profit", "load", "need", "group"],
    known,
    false,
  );
  const headers = reader ? columns.map((column) => unguard(sheet.headers[column])) : body.ids;
  const isPlainTable = !options.choose && sheet.otherNames(0).length === 0;
  const heads: Sourced = {
    entries: body.ids.map((id): Entry => ({ id })),
    place: (index) => sheet.place(-1, body.columns[index]),
    label: body.label,
    namedBy: { file: sheet.name },
    roles: new Map(),
    formerEntries:
      body.dropped ??
      [...table.mapping.reasons].flatMap(([column, { isHarmless }]) =>
        isHarmless ? [] : [...new Set([unguard(sheet.headers[column]), optionOf(sheet.headers[column])])],
      ),
    formerIds: isPlainTable && headers[0] !== body.ids[0] ? headers : undefined,
  };
  const [items, sets] = isTransposed ? [heads, rows] : [rows, heads];
  if (cells === "distances") noteCapacitiesAmong(items, sets, table);
  const lists = sets.entries.map((): string[] => []);
  const figures = sets.entries.map((): number[] => []);
  let pairs = 0;
  for (let row = 0; row < sheet.rowCount; row++) {
    body.visit(row, (at, figure) => {
      if (reader?.figures) figures[isTransposed ? row : at].push(figure);
      lists[isTransposed ? row : at].push(items.entries[isTransposed ? at : row].id);
      pairs++;
    });
    enforceSize("set–item pairs", pairs, sheet.name);
  }
  for (const [j, set] of sets.entries.entries())
    Object.assign(set, { items: lists[j] }, reader?.figures && { [reader.figures]: figures[j] });

  for (const option of ["transpose", "choose"] as const) context.apply(option);
  const side = `the ${reader ? "columns" : "options"} ${body.listing}`;
  const remark = isTransposed
    ? `It chooses among the rows, to cover ${side}${body.condition}.`
    : `It chooses among ${side}, to cover the rows${body.condition}${reader && isPlainTable ? `; ${spell("transpose")} swaps the two` : ""}.`;
  const names =
    cells === "distances"
      ? SITING
      : isTransposed || cells === "amounts"
        ? undefined
        : { sets: "options", items: "rows" };
  return { kind: "a matrix", items, sets, remark, names, settings: reader?.settings };
}
