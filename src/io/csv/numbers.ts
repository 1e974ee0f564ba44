/** Numbers as people write them: with a decimal point or comma, and with or without thousands separators. */

export type DecimalMark = "." | ",";

const CURRENCY = /^[$€£¥]\s*|\s*[$€£¥]$/g;
const PLAIN = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
/** The whole part in groups, by decimal mark. Indian grouping (12,34,567) passes too. */
const GROUPED = {
  ".": /^[+-]?[1-9]\d{0,2}([,'’ \u00a0\u202f\u2009])(\d{2,3}\1)*\d{3}(?=\.|$)/,
  ",": /^[+-]?[1-9]\d{0,2}([.'’ \u00a0\u202f\u2009])(\d{3}\1)*\d{3}(?=,|$)/,
};

/** The cell's value if `mark` is its decimal mark, else NaN. */
export function readNumber(cell: string, mark: DecimalMark): number {
  if (mark === "." && PLAIN.test(cell)) return Number(cell);
  const text = cell.trim().replace(CURRENCY, "").replace("\u2212", "-");
  const bare = text.replace(GROUPED[mark], (whole, separator: string) => whole.replaceAll(separator, ""));
  const pointed = mark === "." ? bare : bare.includes(".") ? "" : bare.replace(",", ".");
  return PLAIN.test(pointed) ? Number(pointed) : Number.NaN;
}

/** The marks that some cell can only be read with. */
export function marksShown(cells: Iterable<string>): Set<DecimalMark> {
  const marks = new Set<DecimalMark>();
  for (const cell of cells) {
    if (!cell.includes(",") && (marks.has(".") || !cell.includes("."))) continue;
    const [byPoint, byComma] = [readNumber(cell, "."), readNumber(cell, ",")];
    if (Number.isNaN(byPoint) !== Number.isNaN(byComma)) marks.add(Number.isNaN(byComma) ? "." : ",");
  }
  return marks;
}
