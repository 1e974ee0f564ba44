/** The option `where`: keeps only some rows, in each table that has the header. */

import { indicesWhere } from "../../base/arrays.js";
import { refuse, show } from "../../base/errors.js";
import type { Context } from "../context.js";
import { columnsNamed, folded } from "./lookup.js";
import { refuseUnknownHeader, someNames } from "./mapping.js";
import { LARGE_SAMPLE } from "./profile.js";
import type { Sheet } from "./sheet.js";

interface Condition {
  readonly text: string;
  readonly column: number;
  readonly isNegated: boolean;
  isMetBy(cell: string): boolean;
}

/** Programs write the year 2024 as 2024.0. The id 007 is not 7, and 2,000 may be two thousand, so those stay. */
const withoutFinalZeros = (text: string): string =>
  /^-?\d+[.,](\d{1,2}|\d{4,15})$/.test(text) ? text.replace(",", ".").replace(/\.?0*$/, "") : text;

/** A header and a value may both hold "=", so the condition is split at the first that leaves a header of this sheet. */
function conditionOn(sheet: Sheet, text: string): Condition | undefined {
  for (const { 0: operator, index } of text.matchAll(/!?=/g)) {
    const [column] = columnsNamed(sheet, text.slice(0, index));
    if (column === undefined) continue;
    const value = withoutFinalZeros(folded(text.slice(index + operator.length)));
    const isMetBy = (cell: string): boolean => withoutFinalZeros(folded(cell)) === value;
    return { text, column, isNegated: operator === "!=", isMetBy };
  }
  return undefined;
}

/** Several values for one header are alternatives, and a row must pass every header. */
function withKeptRows(sheet: Sheet, conditions: readonly Condition[], met: Set<string>): Sheet {
  if (conditions.length === 0) return sheet;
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

const conditionsOn = (sheet: Sheet, { options: { where = [] } }: Context): Condition[] =>
  where.flatMap((text) => conditionOn(sheet, text) ?? []);

/** A sheet that is opened after the others, without the rows that `where` leaves out. */
export const withoutLeftOutRows = (sheet: Sheet, context: Context): Sheet =>
  withKeptRows(sheet, conditionsOn(sheet, context), new Set());

/** The sheets without the rows that `where` leaves out. */
export function keepRows(sheets: readonly Sheet[], context: Context): Sheet[] {
  const { where = [] } = context.options;
  const met = new Set<string>();
  const conditions = sheets.map((sheet) => conditionsOn(sheet, context));
  const kept = sheets.map((sheet, at) => withKeptRows(sheet, conditions[at], met));
  for (const text of sheets.length > 0 ? where : []) {
    const given = context.spell("where", [text]);
    const at = conditions.findIndex((own) => own.some((condition) => condition.text === text));
    if (at < 0 && !/^[^=]*[^=<>]=/.test(text))
      refuse(
        context.spell("where"),
        `expected HEADER=VALUE or HEADER!=VALUE, found ${show(text)}`,
        "bad-option",
        "where",
      );
    if (at < 0)
      refuseUnknownHeader(
        context.name,
        given,
        sheets.flatMap(({ headers }) => headers),
        "where",
      );
    context.apply("where");
    if (met.has(text)) continue;
    const { column, isNegated } = conditions[at].find((condition) => condition.text === text) as Condition;
    const message = `${given} names a value that no row has; they have ${someNames([...new Set(sheets[at].column(column, LARGE_SAMPLE))], 6)}`;
    if (!isNegated && kept[at].rowCount === 0) refuse(sheets[at].name, message, "bad-option", "where");
    context.note(`${sheets[at].name}: ${message}`);
  }
  const emptied = kept.find((sheet) => sheet.rowCount === 0 && sheet.unfiltered?.rowCount);
  if (emptied)
    refuse(
      emptied.name,
      `${context.spell("where")} leaves no row of this table, since it applies to every table with the header`,
      "bad-option",
      "where",
    );
  return kept;
}
