/** A list of the view as a table, with its later rows behind a fold. */

import { figure } from "../figures.js";
import type { Listing, ListRow } from "../view/types.js";
import { bar, html, type Markup, type Part, table } from "./markup.js";

const OPEN_ROWS = 20;
const MAX_ROWS = 200;

/** A list without rows is left out, unless its sentence is worth saying. */
export function listSection(
  listing: Listing | undefined,
  { isAlwaysShown = false, openRows = OPEN_ROWS } = {},
): Markup | false {
  if (!listing) return false;
  const { rows, count } = listing.rows(MAX_ROWS);
  if (count === 0 && !isAlwaysShown) return false;
  const hasBars = rows.some((row) => row.bar);
  const cellsOf = ({ cells: [name, ...others], rule, bar: shares }: ListRow): Part[] => [
    html`${name}${rule && html` <span class="chip">${rule}</span>`}`,
    ...others,
    ...(shares ? [bar(...shares)] : []),
  ];
  const tableOf = (some: readonly ListRow[]): Markup | false =>
    some.length > 0 && table([...listing.columns, ...(hasBars ? [listing.barTitle ?? ""] : [])], some.map(cellsOf));
  const folded = rows.slice(openRows);
  return html`<h2>${listing.title}</h2><p>${listing.sentence}</p>${tableOf(rows.slice(0, openRows))}
    ${folded.length > 0 && html`<details><summary>Show ${figure(folded.length)}${openRows > 0 && " more"}${count > rows.length && ` of ${figure(count)}`}</summary>${tableOf(folded)}</details>`}`;
}
