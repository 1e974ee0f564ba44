/** The coordinates of a table's rows. */

import { refuse } from "../../base/errors.js";
import type { Entry } from "../draft.js";
import type { Table } from "./table.js";

export type Axes = readonly ["lat", "lon"] | readonly ["x", "y"];

/** The pair of coordinates that a table has, or `null`. */
export function axesOf(table: Pick<Table, "has">): Axes | null {
  if (table.has("lat") || table.has("lon")) return ["lat", "lon"];
  return table.has("x") || table.has("y") ? ["x", "y"] : null;
}

export function checkPositions(table: Table, entries: readonly Entry[], axes: Axes): void {
  for (const key of axes) {
    table.require(key);
    const max = key === "lat" ? 90 : key === "lon" ? 360 : 1e150;
    entries.forEach((entry, row) => {
      const value = entry[key] as number | undefined;
      if (value === undefined) table.refuseRow(row, key, "is empty, but every row needs a position");
      else if (Math.abs(value) > max)
        refuse(table.place(row, key), `expected a ${key} from −${max} to ${max}, found ${value}`);
    });
  }
}
