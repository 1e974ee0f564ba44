/** The option `where`: keeps only some rows, in each table that has the header. */

import { indicesWhere } from "../../base/arrays.js";
import { refuse, show } from "../../base/errors.js";
import type { Context } from "../context.js";
import { columnsNamed, folded } from "./lookup.js";
import { someNames } from "./mapping.js";
import { readNumber } from "./numbers.js";
import type { Sheet } from "./sheet.js";

interface Condition {
  readonly text: string;
  readonly column: number;
  readonly isNegated: boolean;
  isMetBy(cell: string): boolean;
}

/** A header and a value may both hold "=", so the condition is split at the first that leaves a header of this sheet. */
function conditionOn(sheet: Sheet, text: string): Condition | undefined {
  for (const { 0: operator, index } of text.matchAll(/!?=/g)) {
    const [column] = columnsNamed(sheet, text.slice(0, index));
    if (column === undefined) continue;
    const value = folded(text.slice(index + operator.length));
    // Programs write the year 2024 as 2024.0, but the id 007 is not 7.
    const isMetBy = (cell: string): boolean =>
      folded(cell) === value ||
      (/[.,]0$|^\d+\.\d*0$/.test(cell) && readNumber(cell.replace(",", "."), ".") === Number(value || Number.NaN));
    return { text, column, isNegated: operator === "!=", isMetBy };
  }
  return undefined;
}

/** Several values for one header are alternatives, and a row must pass every header. */
function withKeptRows(sheet: Sheet, conditions: readonly Condition[], met: Set<string>): Sheet {
  const columns = [...new Set(conditions.map(({ column }) => column))];
  const tests = columns.map((column) => {
    const own = conditions.filter((condition) => condition.column === column);
    const verdicts = new Map<string, boolean>();
    return (row: number): boolean => {
      const cell = sheet.cell(row, column);
      if (!verdicts.has(cell)) {
        const hits = own.filter(({ isMetBy }) => isMetBy(cell));
        for (const { text } of hits) met.add(text);
        verdicts.set(
          cell,
          hits.length > 0 ? !hits.some(({ isNegated }) => isNegated) : own.every(({ isNegated }) => isNegated),
        );
      }
      return verdicts.get(cell) as boolean;
    };
  });
  return sheet.withRows(
    indicesWhere(sheet.rowCount, (row) => tests.filter((passes) => !passes(row)).length === 0),
    columns,
  );
}

/** The sheets without the rows that `where` leaves out. */
export function keepRows(sheets: readonly Sheet[], context: Context): Sheet[] {
  const { where = [] } = context.options;
  const met = new Set<string>();
  const conditions = sheets.map((sheet) => where.flatMap((text) => conditionOn(sheet, text) ?? []));
  const kept = sheets.map((sheet, at) =>
    conditions[at].length > 0 ? withKeptRows(sheet, conditions[at], met) : sheet,
  );
  for (const text of sheets.length > 0 ? where : []) {
    const given = context.spell("where", [text]);
    if (!text.includes("="))
      refuse(
        context.spell("where"),
        `expected HEADER=VALUE or HEADER!=VALUE, found ${show(text)}`,
        "bad-option",
        "where",
      );
    const at = conditions.findIndex((own) => own.some((condition) => condition.text === text));
    if (at < 0)
      refuse(
        context.name,
        `${given} matches none of the headers ${someNames(
          sheets.flatMap(({ headers }) => headers),
          12,
        )}`,
        "unknown-header",
        "where",
      );
    context.apply("where");
    if (met.has(text)) continue;
    const { column, isNegated } = conditions[at].find((condition) => condition.text === text) as Condition;
    const message = `${given} names a value that no row has; they have ${someNames([...new Set(sheets[at].column(column, 5000))], 6)}`;
    if (!isNegated && kept[at].rowCount === 0) refuse(sheets[at].name, message, "bad-option", "where");
    context.note(`${sheets[at].name}: ${message}`);
  }
  return kept;
}
