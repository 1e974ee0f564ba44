/** Marxan's table of amounts: how much of each feature lies in each planning unit. */

import { type AmountRows, positionsBy } from "../../base/arrays.js";
import { refuse, show } from "../../base/errors.js";
import { counted } from "../figures.js";
import { plainHeader } from "../tables/headers.js";
import { someNames } from "../tables/mapping.js";
import type { Columns } from "./columns.js";

/** The place of each id in its own table, and that table's size. */
interface Places {
  readonly rowOf: ReadonlyMap<number | string, number>;
  readonly entries: readonly unknown[];
}

/** The columns go by position: feature, unit, amount. Returns the features of each unit, with their amounts. */
export function readAmounts(table: Columns, units: Places, features: Places): AmountRows {
  const { sheet, context } = table;
  if (sheet.headers.length < 3)
    refuse(sheet.place(-1), "expected three columns: feature, unit and amount", "missing-column");
  const [first, second] = sheet.headers.map((header) => plainHeader(header));
  if (first === "pu" && second !== "pu")
    refuse(sheet.place(-1), "Marxan reads these columns by position: feature, unit and amount");
  if (sheet.origin.headerLine === 0) context.note(`${sheet.name} has no header, so its first line is read as data`);
  if (table.find("prob") >= 0) context.note(`${sheet.name}: probabilities are not modelled`);
  table.noteUnread(undefined, 3);

  const unitOf = new Int32Array(sheet.rowCount);
  for (let row = 0; row < sheet.rowCount; row++) {
    const id = table.id(row, 1);
    unitOf[row] =
      units.rowOf.get(id) ??
      refuse(sheet.place(row, 1), `${show(String(id))} is not in the table of planning units`, "unknown-id");
  }
  const rows = positionsBy(unitOf, units.entries.length);
  const start = new Int32Array(units.entries.length + 1);
  const index = new Int32Array(sheet.rowCount);
  const amount = new Float64Array(sheet.rowCount);
  /** By feature: the last unit that had it, and its place in `index`. */
  const lastUnit = new Int32Array(features.entries.length).fill(-1);
  const lastPlace = new Int32Array(features.entries.length);
  const unknown = new Set<number | string>();
  let [size, repeats] = [0, 0];
  for (let unit = 0; unit < units.entries.length; unit++) {
    let end = size;
    for (let at = rows.start[unit]; at < rows.start[unit + 1]; at++) {
      const row = rows.index[at];
      const given = table.amount(row, 2);
      const feature = features.rowOf.get(table.id(row, 0));
      if (feature === undefined) {
        unknown.add(table.id(row, 0));
        continue;
      }
      if (lastUnit[feature] === unit) repeats++;
      else lastPlace[feature] = end++;
      lastUnit[feature] = unit;
      index[lastPlace[feature]] = feature;
      amount[lastPlace[feature]] = given;
    }
    // A pair with the amount 0 is none.
    for (let at = size; at < end; at++) {
      index[size] = index[at];
      amount[size] = amount[at];
      if (amount[at] > 0) size++;
    }
    start[unit + 1] = size;
  }
  if (repeats > 0)
    context.note(`${sheet.name} has ${counted(repeats, "repeated pair")}, and as in Marxan the last amount counts`);
  if (unknown.size > 0)
    context.note(
      `${sheet.name}: ${someNames([...unknown].map(String))} left out, as none of the features with a target`,
    );
  return { start, index: index.subarray(0, size), amount: amount.subarray(0, size) };
}
