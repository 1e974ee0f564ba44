/** Keeps an id text in a spreadsheet, which would run some ids as formulas. */

/** Text that a spreadsheet would run as a formula, after any apostrophes that guard it. */
const FORMULA = /^'*[\s]*[=+\-@]|^'*[\t\r]/;

/** Undoes what keeps an id text in a spreadsheet: our own leading apostrophe, and Excel's ="007". */
export function unguard(cell: string): string {
  if (cell[0] === "'") return FORMULA.test(cell) ? cell.slice(1) : cell;
  return cell[0] === "=" && /^="[^"]*"$/.test(cell) ? cell.slice(2, -1) : cell;
}

export function guard(text: string): string {
  return FORMULA.test(text) ? `'${text}` : text;
}
