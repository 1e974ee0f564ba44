/** The option `mergeRepeats`: a table in which the rows with one id are one row. */

import { sequence } from "../../base/arrays.js";
import { groupBy } from "../../base/collections.js";
import { decimalSum } from "../../base/decimal-sum.js";
import { refuse, show } from "../../base/errors.js";
import { plainId } from "./spellings.js";
import { Table } from "./table.js";

export function withRepeatsMerged(table: Table): Table {
  if (!table.context.options.mergeRepeats || !table.has("id")) return table;
  table.context.apply("mergeRepeats");
  const byId = groupBy(sequence(table.rowCount), (row) => plainId(table.id(row, "id")));
  return byId.size === table.rowCount ? table : new MergedTable(table, [...byId.values()]);
}

/** Profits and loads add up, and so do the quantities of an order and what an item takes of a knapsack. Lists are joined, polygons are one shape, and all else must agree. */
class MergedTable extends Table {
  constructor(
    private readonly whole: Table,
    private readonly groups: readonly (readonly number[])[],
  ) {
    super(whole.mapping, whole.context, whole.sheet.withRows(groups.map(([first]) => first)));
    const compared = [...this.columnOf]
      .filter(([key]) => /^(maxPer\.|minPer\.|group$|together$)/.test(key))
      .map(([, column]) => column);
    for (const column of [...compared, ...(whole.mapping.body?.columns ?? [])])
      for (const row of groups.keys()) this.#agreed(row, column, (own) => whole.sheet.cell(own, column));
  }

  #agreed<T>(row: number, column: number, read: (row: number) => T): T {
    const [first, ...others] = this.groups[row];
    const other = others.find((own) => read(own) !== read(first));
    if (other === undefined) return read(first);
    const { sheet } = this.whole;
    const [here, before] = [other, first].map((own) => show(sheet.cell(own, column)));
    return refuse(
      sheet.place(other, column),
      `${show(this.id(row, "id"))} has ${here} here, but ${before} before, so its rows cannot be merged`,
      "repeated-id",
      "mergeRepeats",
    );
  }

  override number(row: number, key: string): number | undefined {
    const { whole } = this;
    const rows = this.groups[row];
    const read = (own: number): number | undefined => whole.number(own, key);
    const isOrdered = key === "count" && this.mapping.sheet === this.context.sideSheets.items;
    if (key === "profit" || key === "load" || isOrdered || (this.kind === "items" && /^(cost$|uses\.)/.test(key))) {
      const amounts = rows.map(read);
      const faulty = amounts.findIndex((amount) => (amount ?? (key.includes(".") ? 0 : -1)) < 0);
      if (faulty >= 0)
        whole.refuseRow(rows[faulty], key, `expected a number, 0 or more, found ${show(amounts[faulty])}`);
      return decimalSum(amounts.map((amount) => amount ?? 0));
    }
    const areas = rows.map((own) => whole.sheet.origin.areas?.[whole.sheet.rowNumber(own) - 1] ?? 0);
    if (rows.length === 1 || (key !== "lat" && key !== "lon") || areas.includes(0))
      return this.#agreed(row, this.require(key), read);
    // The centroid of the whole is the mean of its parts' centroids, by area. A shape may cross the antimeridian.
    const origin = read(rows[0]) as number;
    const offsets = rows
      .map((own) => (read(own) as number) - origin)
      .map((offset) => offset - 360 * Math.round(offset / 360));
    const moment = offsets.reduce((total, offset, at) => total + offset * areas[at], 0);
    return Number((origin + moment / areas.reduce((total, area) => total + area)).toFixed(8));
  }

  override flag(row: number, key: string): boolean {
    return this.#agreed(row, this.require(key), (own) => this.whole.flag(own, key));
  }

  override lists(key: string, known?: ReadonlySet<string>): (unknown[] | undefined)[] {
    const lists = this.whole.lists(key, known);
    return this.groups.map((rows, row) => {
      if (key === "items") return rows.flatMap((own) => lists[own] ?? []);
      this.#agreed(row, this.require(key), (own) => String(lists[own]));
      return lists[rows[0]];
    });
  }
}
