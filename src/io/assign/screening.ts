/** What the tables of `assign` must agree on, and the notes on cells that could have been meant otherwise. */

import { refuse, show } from "../../base/errors.js";
import type { Draft } from "../draft.js";
import { someOf } from "../tables/join.js";
import { axesOf } from "../tables/positions.js";
import type { Table } from "../tables/table.js";

/** A price that someone forgot would make a vehicle free, and so the first choice. */
export function noteFreeRows({ knapsacks, clusters }: Partial<Draft>, note: (sentence: string) => void): void {
  for (const [list, noun] of [
    [knapsacks, "knapsack"],
    [clusters, "cluster"],
  ] as const) {
    const free = list?.roles.has("charge") ? list.entries.filter(({ charge }) => charge === undefined) : [];
    if (list && free.length > 0)
      note(
        `${list.place(-1, "charge")} is empty for ${someOf(
          free.map(({ id }) => id),
          noun,
        )}, so each is free to use`,
      );
  }
}

/** The unit of x and y, if a header names it. Positions in two units would give false distances. */
export function unitOfPositions(tables: readonly Table[]): string | undefined {
  const placed = tables.filter((table) => axesOf(table) !== null);
  const stated = placed.flatMap((table) =>
    ["x", "y"].flatMap((key) => {
      const unit = table.unit(key);
      return unit ? [{ table, key, unit }] : [];
    }),
  );
  const [first] = stated;
  const other = stated.find(({ unit }) => unit !== first.unit);
  if (other)
    refuse(
      other.table.place(-1, other.key),
      `is in ${other.unit.name}, but ${show(first.table.header(first.key))} is in ${first.unit.name}: give all positions in one unit`,
    );
  return first?.unit.name;
}
