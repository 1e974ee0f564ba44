/** Makes a table of an answer from its entries and its columns. */

import { once } from "../../base/collections.js";
import { type Cell, writeRecords } from "../csv/records.js";
import { shortFigure } from "../figures.js";
import type { Listing, ListRow } from "./types.js";

/** Computed figures in a table are only compared with each other, which needs few digits. */
const CELL_DIGITS = 3;

export interface Column<Entry> {
  readonly header: string;
  /** What the cell holds, as it is saved. */
  readonly value: (entry: Entry) => string | number;
  /** The cell as it is shown, if not as its text or its short figure. */
  readonly text?: (entry: Entry) => string;
  /** The header of the saved column, where its unit differs from that of the text. */
  readonly savedHeader?: string;
}

interface Parts<Entry> extends Pick<Listing, "title" | "sentence" | "barTitle"> {
  /** In the order of the rows. */
  entries(): ArrayLike<Entry>;
  /** The first is the one that is searched. `false` stands for one that does not apply. */
  readonly columns: readonly (Column<Entry> | false)[];
  rowOf(entry: Entry): Omit<ListRow, "cells">;
}

export function listingOf<Entry>({ title, sentence, barTitle, rowOf, ...parts }: Parts<Entry>): Listing {
  const entries = once(() => Array.from(parts.entries()));
  const columns = parts.columns.filter((column) => column !== false);
  const textOf = ({ value, text }: Column<Entry>, entry: Entry): string => {
    const shown = text?.(entry) ?? value(entry);
    return typeof shown === "number" ? shortFigure(shown, Math.round, CELL_DIGITS) : shown;
  };
  return {
    title,
    sentence,
    barTitle,
    columns: columns.map(({ header }) => header),
    rows(max, search = "") {
      const wanted = search.trim().toLowerCase();
      const found = wanted
        ? entries().filter((entry) => textOf(columns[0], entry).toLowerCase().includes(wanted))
        : entries();
      // "Site 1" must be found although a hundred longer names hold it.
      const exact = wanted ? found.findIndex((entry) => rowOf(entry).id.toLowerCase() === wanted) : -1;
      if (exact > 0) found.unshift(...found.splice(exact, 1));
      return {
        rows: found
          .slice(0, max)
          .map((entry) => ({ ...rowOf(entry), cells: columns.map((column) => textOf(column, entry)) })),
        count: found.length,
      };
    },
    toCsv: () =>
      writeRecords([
        columns.map(({ header, savedHeader = header }) => savedHeader),
        ...entries().map((entry): Cell[] => columns.map(({ value }) => value(entry))),
      ]),
  };
}
