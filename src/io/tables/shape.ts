/** Decides what a lone table is, from all of its columns. Where they leave a doubt, it refuses, with the flag to add. */
import { abridge, refuse, show } from "../../base/errors.js";
import type { Reading, Shape } from "../reading.js";
import { columnsFor, holdsLists, holdsNumbers, holdsOnlyFlags, offer, shellWord, tellRowsApart } from "./contents.js";
import { plainHeader } from "./headers.js";
import { bodyColumns, matrixTable } from "./matrix.js";
import { axesOf } from "./points.js";
import type { Sheet } from "./sheet.js";
import { Table } from "./table.js";

const AS_KNAPSACK = "if each row is an item to pack, pass --shape knapsack";

export function shapeOf(sheet: Sheet, reading: Reading): Shape {
  if (reading.options.shape) return reading.options.shape;
  screenMarxan(sheet);
  const [items, points, sets, pairs] = (["items", "points", "sets", "covers"] as const).map(
    (kind) => new Table(sheet, kind, reading),
  );
  const isComplete = items.has("cost") && items.has("profit") && !reading.radius;
  const hasPosition = axesOf(points)?.some(
    (key) => points.has(key) && holdsNumbers(sheet, points.columnOf.get(key) as number),
  );
  if (pairs.has("set") && pairs.has("item")) return "pairs";
  if (sets.has("items")) return "lists";
  if (hasPosition && (reading.radius || points.has("radius"))) return "points";
  if (isComplete) return "knapsack";
  if (isMatrix(items, matrixTable(sheet, reading))) return "matrix";
  screenPairs(items, pairs);
  if (pairs.has("distance") && !hasPosition && (pairs.has("set") || pairs.has("item") || reading.radius))
    return "pairs";
  if (reading.radius) return "points";
  screenLists(items);
  if (hasPosition && !items.has("cost"))
    refuse(sheet.place(-1), "these are points: pass --radius to say how far a site reaches");
  screenOnes(items);
  return "knapsack";
}

export const MARXAN =
  "coverpack covers an item wholly or not at all, so Marxan's amounts and targets are not supported; for presence alone, give puvspr.dat with --shape pairs --column set=pu --column item=species";

function screenMarxan(sheet: Sheet): void {
  const plain = sheet.headers.filter(Boolean).map((header) => plainHeader(header));
  const has = (...headers: string[]): boolean => headers.every((header) => plain.includes(header));
  const isUnits =
    has("id") &&
    plain.every((header) => ["id", "cost", "status", "xloc", "yloc"].includes(header)) &&
    (/(^|[\\/])pu\.\w+$/i.test(sheet.name) ||
      (has("status") && sheet.column(plain.indexOf("status"), 200).every((cell) => /^[0-3]$/.test(cell))));
  if (isUnits || has("species", "pu", "amount") || has("id", "spf") || has("id1", "id2", "boundary"))
    refuse(sheet.name, `this is a Marxan table: ${MARXAN}`);
}

const COORDINATE = /(^|[^a-z])(lat|lon|lng|long|x|y)([^a-z]|$)|latit|longit|coord|east|north|breite|länge/i;

/** Whether columns are of one family, as the sites of a distance table are: "Site 1", "Site 2", or the rows' own ids. */
function areOneFamily(sheet: Sheet, columns: readonly number[]): boolean {
  const headers = columns.map((column) => sheet.headers[column]);
  const stems = new Set(headers.map((header) => header.replace(/(\d+|[\s_-][A-Z])$/, "")));
  const rowIds = new Set(sheet.column(0, 5000));
  return stems.size === 1 || headers.every((header) => rowIds.has(header));
}

function isMatrix(items: Table, matrix: Table): boolean {
  const { sheet, reading } = items;
  const body = bodyColumns(matrix);
  if (reading.radius) {
    // Two columns of numbers beside a radius are as likely to be coordinates under headers that we don't know.
    const headers = body.map((column) => sheet.headers[column]);
    if (body.length < 2 || (body.length <= 6 && headers.filter((header) => COORDINATE.test(header)).length >= 2))
      return false;
    if (body.length <= 3 && !areOneFamily(sheet, body) && pairColumns(items)) return false;
    if (body.length > 2 || areOneFamily(sheet, body)) return true;
    refuse(
      sheet.place(-1),
      `${headers.map(show).join(" and ")} could be distances to two sites (pass --shape matrix) or coordinates (pass --column lat=HEADER --column lon=HEADER, or x and y)`,
    );
  }
  const taken = new Set(["required", "excluded", "existing", "count"].map((key) => items.columnOf.get(key)));
  const flags = body.filter((column) => holdsOnlyFlags(sheet, column) && !taken.has(column));
  const isBare = !items.has("cost") && !items.has("profit");
  if (flags.length < 2 && !(flags.length === 1 && isBare && body.length > 1)) {
    const numbers = columnsFor("distance", sheet, items.unread);
    if (!items.has("cost") && numbers.length >= 2 && areOneFamily(sheet, numbers))
      refuse(
        sheet.place(-1),
        `this looks like a table of distances: pass --radius to say how far a site reaches; ${AS_KNAPSACK}`,
      );
    return false;
  }
  const cost = items.columnOf.get("cost");
  const hasOwnCost = cost !== undefined && matrix.unread.includes(cost) && !flags.includes(cost);
  if (!hasOwnCost) return true;
  return refuse(
    sheet.place(-1),
    `this looks like a 0/1 matrix, but its rows have a cost (${sheet.headers[cost]}): if the rows are the sets to choose, pass --transpose; ${AS_KNAPSACK}`,
  );
}

/** Two columns of labels that each repeat, but never together, in a table where no label is unique. */
function pairColumns(items: Table): readonly [number, number] | null {
  const { sheet } = items;
  const idColumn = items.columnOf.get("id");
  const labels = columnsFor("set", sheet, [...(idColumn === undefined ? [] : [idColumn]), ...items.unread].slice(0, 8));
  const texts = labels.filter((column) => !holdsNumbers(sheet, column));
  const identifies = (column: number): boolean => tellRowsApart(sheet, [column]);
  const [first, second] = (texts.length >= 2 ? texts : labels).sort((a, b) => a - b);
  if (second === undefined || [first, second, ...texts].some(identifies)) return null;
  return tellRowsApart(sheet, [first, second]) ? [first, second] : null;
}

function screenPairs(items: Table, pairs: Table): void {
  const { sheet, reading } = items;
  const sides = pairColumns(items);
  if (!sides) return;
  const isSwapped = pairs.columnOf.get("set") === sides[1] || pairs.columnOf.get("item") === sides[0];
  const distinct = (column: number): number => new Set(sheet.column(column, 5000)).size;
  const isUnnamed = !pairs.has("set") && !pairs.has("item");
  // There are usually fewer sites than people.
  const [set, item] =
    isSwapped || (isUnnamed && distinct(sides[1]) < distinct(sides[0])) ? [sides[1], sides[0]] : sides;
  const word = (column: number): string => shellWord(sheet.headers[column]);
  const [distance] = columnsFor(
    "distance",
    sheet,
    pairs.unread.filter((column) => !sides.includes(column)),
  );
  const reach = pairs.has("distance") || distance === undefined ? "" : ` --column distance=${word(distance)}`;
  const radius = (reach || pairs.has("distance")) && !reading.radius ? " --radius R" : "";
  refuse(
    sheet.place(-1),
    `these look like pairs of ${word(set)} and ${word(item)}: to choose among ${word(set)}, pass --column set=${word(set)} --column item=${word(item)}${reach}${radius}; ${AS_KNAPSACK}`,
  );
}

function screenLists(items: Table): void {
  const { sheet } = items;
  const column = items.has("profit") ? undefined : items.unread.find((at) => holdsLists(sheet, at));
  if (column === undefined) return;
  refuse(
    sheet.place(-1, column),
    `this looks like a list of what each row covers: pass --column items=${shellWord(sheet.headers[column])}; ${AS_KNAPSACK}`,
  );
}

/** With neither a cost nor a profit, the answer would only count rows. */
function screenOnes(items: Table): void {
  const { sheet, reading } = items;
  const isSaid = (key: string): boolean => items.has(key) || reading.columns.get(key) === "";
  if (isSaid("cost") || isSaid("profit") || (items.has("id") && items.unread.length === 0)) return;
  const numbers = columnsFor("cost", sheet, items.unread).map((column) => sheet.headers[column]);
  const ways = [
    numbers.length > 0 && `for a cost, ${offer("cost", numbers)}, and the same for a profit`,
    numbers.length > 1 && "for a table of distances, pass --radius",
    items.unread.length > numbers.length &&
      "for pairs or lists, pass --column set=HEADER --column item=HEADER, or --column items=HEADER",
    "to count rows, pass --shape knapsack",
  ];
  const headers = abridge(sheet.headers.filter(Boolean).map(show));
  refuse(sheet.place(-1), `no column for cost or profit among ${headers}: ${ways.filter(Boolean).join("; ")}`);
}
