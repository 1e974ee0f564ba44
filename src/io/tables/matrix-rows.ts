/** The roles of the columns that describe a matrix's rows: their ids and their weights. */

import { largest } from "../../base/arrays.js";
import type { Context } from "../context.js";
import { readFlag } from "./cells.js";
import { Claims } from "./claims.js";
import { isIdHeader, isResourceKey } from "./headers.js";
import { isNumeric } from "./numbers.js";
import { isKey, type Profile, profilesOf } from "./profile.js";
import type { Sheet } from "./sheet.js";
import { columnsHeadedCapacity, rowsAreNoSites } from "./site-columns.js";

/** A survey's weights, under the names that statistics programs give them. */
const WEIGHT =
  /^((final|sampl(e|ing)|survey|resp(ondent)?|person|case|design|rake|post|p|f)?(weight|wght|wgt|wt)(s|var|final|\d*)|wei|gewicht|poids|peso)$/;
/** Where the user chooses the columns, a header such as "score" is more likely another question than the rows' profit. */
const SURE_PROFIT = /^(profit|weight|population|pop|demand)$/;

/**
 * `ofNumbers` says that the body holds numbers, which a first column of numbers may belong to. `body` holds the columns that
 * are known to be the body.
 */
export function claimMatrixRows(
  sheet: Sheet,
  context: Context,
  ofNumbers: boolean,
  body: ReadonlySet<number> = new Set(),
): Claims {
  const { transpose, choose } = context.options;
  const claims = new Claims(sheet, transpose ? "setRows" : "itemRows", context);
  for (const key of ["id", "profit", "cost"].filter((own) => claims.has(own) && !claims.isNamed(own))) {
    const { plain, kind, cells, values, column } = claims.profile(key);
    if (plain === key || plain === "weight") continue;
    // A product may be called "Value" or "Code". A column of yes and no under such a header still belongs to the body.
    const hasNo = cells.length < sheet.rowCount || cells.some((cell) => readFlag(cell) === false);
    const isProduct = kind === "flag" && sheet.rowCount > 2 && hasNo;
    const isOtherQuestion = key === "profit" && choose !== undefined && !(SURE_PROFIT.test(plain) && values);
    if (isProduct || isOtherQuestion || body.has(column) || kind === "empty") claims.release(key);
  }
  for (const key of transpose ? [] : [...claims.columnOf.keys()].filter(isResourceKey))
    claims.release(key, { text: "only sets use resources, and these rows are items" });
  for (const column of columnsHeadedCapacity(sheet))
    if (!transpose && claims.isOpen(column) && !choose?.includes(sheet.headers[column]))
      claims.reasons.set(column, { text: rowsAreNoSites(context) });
  const weights = claims.open.filter(({ plain, values }) => WEIGHT.test(plain) && values?.every((value) => value >= 0));
  const lacksProfit =
    !transpose && !claims.has("profit") && !context.columnsOf(sheet).has("profit") && !context.sideSheets.items;
  if (lacksProfit && weights.length === 1) claims.assign("profit", weights[0].column);
  const isFirstFree = !body.has(0) && (claims.isOpen(0) || sheet.headers[0] === "");
  if (!claims.has("id") && context.reads("id", sheet) && isFirstFree && firstColumnNamesRows(sheet, context, ofNumbers))
    claims.assign("id", 0);
  return claims;
}

const PLACES = /^(origin|destination|from|to|zone|node|tract|district|area|customer|client)s?$/;

/** The first column holds the rows' ids, whatever its header, unless it is a part of the body. */
function firstColumnNamesRows(sheet: Sheet, context: Context, ofNumbers: boolean): boolean {
  const [first] = profilesOf(sheet);
  const { header, kind, cells, values } = first;
  const isUnique = context.options.mergeRepeats || isKey(sheet, [0]);
  const headers = new Set(sheet.headers);
  const namesPlaces = PLACES.test(first.plain) || (!isNumeric(header) && cells.every((cell) => headers.has(cell)));
  const isNamedAsId = header === "" || isIdHeader(header) || (ofNumbers && isUnique && namesPlaces);
  // The first column of a survey's export is often a time, or an id that a spreadsheet has rounded.
  if (context.options.choose !== undefined || sheet.otherNames(0).length > 0)
    return isUnique && (isNamedAsId || !/time|date/i.test(header));
  const isBody = ofNumbers ? values !== null && !countsUp(first, sheet, context) : kind === "flag" || kind === "list";
  return isNamedAsId || (!isBody && isUnique);
}

/** Whether these are whole numbers that rise, as ids do. A few ratings may rise by chance, so small ones must rise by 1. */
function countsUp({ values }: Profile, sheet: Sheet, context: Context): boolean {
  const numbers = values as readonly number[];
  const isBare = sheet.origin.headerLine === 0;
  // A square of bare numbers has no room for ids.
  if (isBare && sheet.headers.length === sheet.rowCount) return false;
  const maxStep = !isBare && (context.readsDistances || largest(numbers) > 10) ? Infinity : 1;
  return numbers.every(
    (value, row) =>
      Number.isInteger(value) && (row === 0 || (value > numbers[row - 1] && value <= numbers[row - 1] + maxStep)),
  );
}
