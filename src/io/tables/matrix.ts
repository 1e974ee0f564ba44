/** Coverage from a wide table, with a row for each item and a column for each set. */

import { largest } from "../../base/arrays.js";
import { abridge, refuse, show } from "../../base/errors.js";
import { enforceSize } from "../../check/sizes.js";
import type { Context } from "../context.js";
import type { Draft, Entry, Sourced } from "../draft.js";
import { readFlag } from "./cells.js";
import { offer } from "./contents.js";
import { isIdHeader, PROFIT, plainHeader } from "./headers.js";
import { bodyOf, isAmountColumn, wholeBody } from "./matrix-body.js";
import { isNumeric } from "./numbers.js";
import { type Profile, profilesOf } from "./profile.js";
import { isKey } from "./row-ids.js";
import { fromTable, type KnownIds, RULE_KEYS } from "./rows.js";
import type { Sheet } from "./sheet.js";
import { Table } from "./table.js";

/** A survey's weights, under the names that statistics programs give them. */
const WEIGHT =
  /^((final|sampl(e|ing)|survey|resp(ondent)?|person|case|design|rake|post|p|f)?(weight|wght|wgt|wt)(s|var|final|\d*)|wei|gewicht|poids|peso)$/;
/** Beside `--choose`, a header such as "score" is more likely another question than the rows' profit. */
const SURE_PROFIT = /^(profit|weight|population|pop|demand)$/;

export const looksLikeWeight = ({ header, values }: Profile): boolean =>
  WEIGHT.test(plainHeader(header)) && (values?.every((value) => value >= 0) ?? false);

/**
 * The table of a matrix's rows. Its first column is their id, whatever its header, unless it is a part of the body.
 * `body` holds the columns that are known to be.
 */
export function matrixTable(
  sheet: Sheet,
  context: Context,
  body: readonly number[] = [],
  ofNumbers = context.readsNumbers,
): Table {
  const table = new Table(sheet, context.options.transpose ? "setRows" : "itemRows", context);
  const { columnOf } = table;
  const profiles = profilesOf(sheet);
  for (const [key, column] of columnOf) {
    const { header, kind, cells, values } = profiles[column];
    const plain = plainHeader(header);
    if (!["id", "profit", "cost"].includes(key) || context.columns.has(key) || [key, "weight"].includes(plain))
      continue;
    // A product may be called "Value" or "Code". A column of yes and no under such a header still belongs to the body.
    const isProduct =
      kind === "flag" &&
      sheet.rowCount > 2 &&
      (cells.length < sheet.rowCount || cells.some((cell) => readFlag(cell) === false));
    const isOtherQuestion =
      key === "profit" && context.options.choose !== undefined && !(SURE_PROFIT.test(plain) && values);
    if (isProduct || isOtherQuestion || body.includes(column) || kind === "empty") table.release(key);
  }
  const weights = table.unread.filter((column) => looksLikeWeight(profiles[column]));
  if (
    table.kind === "itemRows" &&
    !table.has("profit") &&
    !context.columns.has("profit") &&
    !context.sideSheets.items &&
    weights.length === 1
  )
    columnOf.set("profit", weights[0]);

  if (table.has("id") || context.columns.get("id") === "" || [...columnOf.values(), ...body].includes(0)) return table;
  const [first] = profiles;
  const isNamedAsId = first.header === "" || isIdHeader(first.header) || (ofNumbers && namesPlaces(sheet, first));
  const isBody = ofNumbers
    ? first.values !== null && !countsUp(first.values, context.readsDistances)
    : first.kind === "flag" || first.kind === "list";
  // The first column of a survey's export is often a time, or an id that a spreadsheet has rounded.
  const isSurvey = context.options.choose !== undefined || sheet.otherNames(0).length > 0;
  if (
    isSurvey
      ? isKey(sheet, 0) && (isNamedAsId || !/time|date/i.test(first.header))
      : isNamedAsId || (!isBody && isKey(sheet, 0))
  )
    columnOf.set("id", 0);
  return table;
}

const PLACES = /^(origin|destination|from|to|zone|node|tract|district|area|customer|client)s?$/;

/** Whether a first column of numbers names the rows of a distance table: by its header, or as the other headers do. */
function namesPlaces(sheet: Sheet, { header, cells }: Profile): boolean {
  const headers = new Set(sheet.headers);
  return (
    isKey(sheet, 0) &&
    (PLACES.test(plainHeader(header)) || (!isNumeric(header) && cells.every((cell) => headers.has(cell))))
  );
}

/** Whether these are whole numbers that rise, as ids do. A few ratings may rise by chance, so small ones must rise by 1. */
function countsUp(values: readonly number[], areDistances: boolean): boolean {
  const maxStep = areDistances || largest(values) > 10 ? Infinity : 1;
  return values.every(
    (value, row) =>
      Number.isInteger(value) && (row === 0 || (value > values[row - 1] && value <= values[row - 1] + maxStep)),
  );
}

/** Says which columns are left out, and how to use one that could be the rows' weights. */
function noteUnread(table: Table, body: readonly Profile[], label: string): void {
  const { sheet, context } = table;
  const unread = table.unread.map((column) => profilesOf(sheet)[column]).filter((profile) => !body.includes(profile));
  const isChosen = context.options.choose !== undefined;
  const skipped = isChosen ? [] : unread.filter(({ kind }) => kind !== "empty").map(({ header }) => show(header));
  const key = table.kind === "itemRows" ? "profit" : "cost";
  const couldWeigh = (profile: Profile): boolean =>
    profile.kind === "number" &&
    isAmountColumn(profile) &&
    (!isChosen ||
      looksLikeWeight(profile) ||
      /weight|wgt/i.test(profile.header) ||
      PROFIT.includes(plainHeader(profile.header)));
  const isSettled =
    table.has(key) || context.columns.has(key) || context.sideSheets[key === "profit" ? "items" : "sites"];
  const weights = isSettled ? [] : unread.filter(couldWeigh).map(({ header }) => header);
  const sentences = [
    skipped.length > 0 && `${abridge(skipped)} left unread, as none of ${label}`,
    weights.length > 0 && `each row has the ${key} 1; ${offer(key, weights)}`,
  ].filter(Boolean);
  if (sentences.length > 0) context.note(`${sheet.name}: ${sentences.join("; ")}`);
}

export interface Matrix {
  readonly table: Table;
  /** The columns of the body, or `null` for all that hold the right kind of cell. */
  readonly body: readonly number[] | null;
}

export function fromMatrix({ table, body: given }: Matrix, known: KnownIds): Draft {
  const { sheet, context } = table;
  const isTransposed = table.kind === "setRows";
  const { unread } = table;
  const profiles =
    given?.filter((column) => unread.includes(column)).map((column) => profilesOf(sheet)[column]) ?? wholeBody(table);
  if (profiles.length === 0) {
    const advice = context.readsNumbers ? "" : "; for distances, pass --radius, and for ratings or counts --at-least";
    refuse(
      sheet.place(-1),
      `a matrix needs ${context.readsNumbers ? "number" : "0/1"} columns, and this table has none${advice}`,
    );
  }
  if (sheet.rowCount === 0) refuse(sheet.place(-1), "this table has a header, but no rows");
  const unheaded = profilesOf(sheet).find(
    ({ header, column, kind }) => header === "" && column !== table.columnOf.get("id") && kind !== "empty",
  );
  if (unheaded && !context.options.choose)
    refuse(sheet.place(-1, unheaded.column), "this column has cells, but no header to name it");

  const body = bodyOf(table, profiles);
  noteUnread(table, profiles, body.label);
  for (const column of new Set(body.columns)) context.options.onColumn?.(sheet.headers[column], "choose");
  const rows = fromTable(table, isTransposed ? ["cost", "uses", ...RULE_KEYS] : ["profit", "need"], known, false);
  const heads: Sourced = {
    entries: body.ids.map((id): Entry => ({ id })),
    place: (index) => sheet.place(-1, body.columns[index]),
    label: body.label,
    roles: new Map(),
    formerIds: context.options.choose || sheet.otherNames(0).length > 0 ? undefined : body.headers,
  };
  const [items, sets] = isTransposed ? [heads, rows] : [rows, heads];
  const lists = sets.entries.map((): string[] => []);
  const figures = sets.entries.map((): number[] => []);
  let pairs = 0;
  for (let row = 0; row < sheet.rowCount; row++) {
    body.visit(row, (at, figure) => {
      if (body.figures) figures[isTransposed ? row : at].push(figure);
      lists[isTransposed ? row : at].push(items.entries[isTransposed ? at : row].id);
      pairs++;
    });
    enforceSize("set–item pairs", pairs, sheet.name);
  }
  for (const [j, set] of sets.entries.entries())
    Object.assign(set, { items: lists[j] }, body.figures && { [body.figures]: figures[j] });

  context.apply("transpose");
  context.apply("choose");
  const side = body.label.endsWith("columns") ? "columns" : "options";
  const remark = isTransposed
    ? `It chooses among the rows, to cover the ${side}${body.condition}.`
    : `It chooses among the ${side}, to cover the rows${body.condition}; with --transpose it chooses among the rows.`;
  return { kind: "a matrix", items, sets, remark, settings: body.settings };
}
