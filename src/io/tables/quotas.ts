/** The options `maxPer` and `minPer`, which make a resource of each value in a column. A set uses that of its value once. */

import { refuse } from "../../base/errors.js";
import type { Entry } from "../draft.js";
import { columnsNamed, valuesMeantBy } from "./lookup.js";
import { someNames } from "./mapping.js";
import type { Sheet } from "./sheet.js";
import { slotOf } from "./slots.js";
import { Spellings } from "./spellings.js";
import type { Table } from "./table.js";

interface QuotaColumn {
  readonly header: string;
  readonly column: number;
  /** The one value that the quota is for, if it is not for each. */
  readonly value?: string;
}

/** What a key such as `region` or `region:South` names in a sheet. A header may hold a colon itself, so the longest one counts. */
export function quotaColumn(sheet: Sheet, key: string): QuotaColumn | undefined {
  for (let end = key.length; end > 0; end = key.lastIndexOf(":", end - 1)) {
    const header = key.slice(0, end);
    const [column] = columnsNamed(sheet, header);
    // A lookup passes over punctuation, so "region:South" would also find a header "region_south".
    if (column === undefined || (header.includes(":") && !sheet.headers[column].includes(":"))) continue;
    return { header, column, value: end < key.length ? key.slice(end + 1).trim() : undefined };
  }
  return undefined;
}

/** By row: its value in one spelling, or an empty text. */
function valuesIn({ sheet, context }: Table, column: number): string[] {
  const spellings = new Spellings(context, [], true);
  const settled = new Map([["", ""]]);
  return Array.from({ length: sheet.rowCount }, (_, row) => {
    const cell = sheet.textCell(row, column).normalize("NFC");
    if (!settled.has(cell))
      settled.set(
        cell,
        spellings.settle(cell, () => sheet.place(row, column)),
      );
    return settled.get(cell) as string;
  });
}

/** A quota for one value takes the place of the quota for each value of that column. */
export function readQuotas(
  table: Table,
  entryAt: (row: number) => Entry | undefined,
  roles: Map<string, string>,
): void {
  const { sheet, context, columnOf } = table;
  /** By column: its values, and the header under which its resources are named. */
  const read = new Map<number, { values: string[]; header: string }>();
  const kinds = [
    ["maxPer", "at most", context.quotaLimits],
    ["minPer", "at least", context.quotaMinimums],
  ] as const;
  for (const [option, words, byResource] of kinds) {
    const quotas = Object.entries(context.options[option] ?? {})
      .filter(([key]) => columnOf.has(`${option}.${key}`))
      .map(([key, count]) => ({ key, count, ...(quotaColumn(sheet, key) as QuotaColumn) }))
      .sort((a, b) => Number(a.value !== undefined) - Number(b.value !== undefined));
    for (const { key, count, column, value, header: given } of quotas) {
      const { values, header } = read.get(column) ?? { values: valuesIn(table, column), header: given };
      read.set(column, { values, header });
      const refuseValue = (fault: string): never =>
        refuse(sheet.place(-1, column), `${context.spell(option, { [key]: count })} ${fault}`, "bad-option", option);
      const only = value === undefined ? undefined : valueNamed(value, values, refuseValue);
      context.apply(option, key);
      roles.set(
        only === undefined ? `groups of ${words} ${count}` : `${words} ${count} of ${only}`,
        sheet.headers[column],
      );
      for (const [row, own] of values.entries()) {
        const entry = entryAt(row);
        if (own === "" || !entry || own !== (only ?? own)) continue;
        const [uses, name] = slotOf(entry, `uses.${header}=${own}`);
        uses[name] = 1;
        byResource.set(name, count);
      }
    }
  }
}

function valueNamed(given: string, values: readonly string[], refuseValue: (fault: string) => never): string {
  const distinct = [...new Set(values)].filter(Boolean);
  const found = valuesMeantBy(given, distinct);
  if (found.length > 1) refuseValue(`could mean each of ${someNames(found)}`);
  return found[0] ?? refuseValue(`names a value that no row has; they have ${someNames(distinct, 6) || "none"}`);
}
