/** The words that stand in cells for yes, no, no route and a total. */

const YES = /^(true|yes|y|t|1([.,]0+)?|x|✓|✔|wahr|ja|vrai|oui|verdadero|s[ií])$/i;
const NO = /^(|false|no|n|f|0([.,]0+)?|-|falsch|nein|faux|non|falso|unchecked|not selected)$/i;

/** `undefined` for a cell that is no flag. An empty cell is a no. */
export function readFlag(cell: string): boolean | undefined {
  if (cell === "0" || cell === "1") return cell === "1";
  return YES.test(cell.trim()) ? true : NO.test(cell.trim()) ? false : undefined;
}

/** What statistics programs and databases write where there is no value. −99 is Qualtrics' code for a question that was seen and not answered. */
export function isMissing(cell: string): boolean {
  return cell.length <= 6 && /^(#?n\/?a|nan|null|<null>|#null!|-99)$/i.test(cell);
}

/** What people write in a cell that has nothing to say. */
export function isPlaceholder(cell: string): boolean {
  return /^([-–—]|#?n\/a|nan|null|none|no|false)$/i.test(cell) || cell === "NA";
}

export function isNoRoute(cell: string): boolean {
  return /^(|#?n\/?a|nan|null|<null>|none|\+?inf(inity)?|∞)$/i.test(cell);
}

export function isTotalLabel(cell: string): boolean {
  return /^((grand|sub)[ -]?)?(totals?|sum|summe|gesamt(summe|ergebnis)?|totaa?le?|somme|total général)\s*:?$/i.test(
    cell,
  );
}
