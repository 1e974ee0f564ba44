/** Writes the constraints of an instance as a table, with a row for each term. */

import { isAbsent } from "../../base/values.js";
import type { Constraint } from "../../model/instance.js";
import { type Cell, writeRecords } from "./records.js";

/** `idCell` gives the cell for an id. The limits stand on every row, so that the table can be sorted. */
export function writeConstraints(constraints: readonly Constraint[], idCell: (id: unknown) => Cell): string {
  const rowsOf = ({ id, terms, min, max }: Constraint): Cell[][] =>
    Object.entries(terms)
      .filter(([, coefficient]) => !isAbsent(coefficient))
      .map(([set, coefficient]) => [idCell(id), idCell(set), coefficient, min ?? undefined, max ?? undefined]);
  return writeRecords([["constraint", "set", "coefficient", "min", "max"], ...constraints.flatMap(rowsOf)]);
}
