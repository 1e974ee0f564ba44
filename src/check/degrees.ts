/** Validates `coverage`, the sets' amounts and the items' needs. */

import { type AmountRows, type Rows, rowOf } from "../base/arrays.js";
import { firstRepeat } from "../base/collections.js";
import { type ProblemList, show } from "../base/errors.js";
import { isMisspelling } from "../base/spelling.js";
import { amountFault, isAbsent, isAmount, type Row } from "../base/values.js";
import type { Degrees } from "../model/checked.js";
import type { Coverage } from "../model/instance.js";
import { idOf, type RowList } from "./fields.js";
import type { Lists } from "./unused.js";

export const COVERAGES: readonly Coverage[] = ["any", "best", "proportional", "threshold"];

const WITH_DEGREES = '"best", "proportional" or "threshold"';

/** Covers that a reader has found already, with their amounts if it has any. */
export type KnownCovers = Rows | AmountRows;

/** Files may use the key `coverage` for something else, so only a text that is near one of our names is an error. */
export function coverageOf({ coverage }: Row, problems: ProblemList, notes: string[]): Coverage {
  if (isAbsent(coverage)) return "any";
  if (COVERAGES.includes(coverage as Coverage)) return coverage as Coverage;
  const text = typeof coverage === "string" ? coverage.trim().toLowerCase() : "";
  const meant = COVERAGES.find((name) => text === name || isMisspelling(text, name));
  if (meant) problems.add("coverage", `${show(coverage)} is unknown: did you mean "${meant}"?`);
  else notes.push(`"coverage" is not read, since it holds ${show(coverage)}, not "any", ${WITH_DEGREES}`);
  return "any";
}

/** What is wrong with an amount, if anything. */
export function degreeFault(amount: unknown, coverage: Coverage): string | null {
  if (!isAmount(amount)) return amountFault(amount);
  return coverage === "best" && amount > 1 ? `must be at most 1 under the coverage "best", found ${amount}` : null;
}

export function unreadDegreeNote(key: string, coverage: Coverage): string {
  return coverage === "any"
    ? `${key} is not read, since "coverage" is not ${WITH_DEGREES}`
    : `${key} is not read, since the coverage "best" has no needs`;
}

export function checkDegrees(
  instance: Row,
  { items, sets }: Lists,
  covers: KnownCovers,
  notes: string[],
): Degrees | null {
  const coverage = coverageOf(instance, sets.problems, notes);
  const addsUp = coverage === "proportional" || coverage === "threshold";
  if (!addsUp && items.hasKey("need") && items.rows.some(({ need }) => typeof need === "number"))
    notes.push(unreadDegreeNote('"need" on items', coverage));
  if (coverage === "any") {
    const isNumeric = ({ amounts }: Row): boolean => Array.isArray(amounts) && typeof amounts[0] === "number";
    if (sets.hasKey("amounts") && sets.rows.some(isNumeric))
      notes.push(unreadDegreeNote('"amounts" on sets', coverage));
    return null;
  }
  if (isAbsent(instance.sets)) {
    sets.problems.add("coverage", `"${coverage}" applies only to an instance with sets`);
    return null;
  }
  if (addsUp) items.rejectStandIns(["need"]);
  sets.rejectStandIns(["amounts"]);
  const need = new Float64Array(items.ids.length).fill(1);
  for (let i = 0; addsUp && i < items.rows.length; i++) {
    const given = items.rows[i].need;
    if (isAmount(given)) need[i] = given + 0;
    else if (!isAbsent(given)) items.fault(i, "need", amountFault(given));
  }
  return { coverage, need, amount: "amount" in covers ? covers.amount : readAmounts(sets, covers, coverage) };
}

function readAmounts(sets: RowList, covers: Rows, coverage: Coverage): Float64Array {
  const values = new Float64Array(covers.index.length).fill(1);
  sets.rows.forEach(({ amounts, items }, j) => {
    if (isAbsent(amounts) || !Array.isArray(items)) return;
    if (!Array.isArray(amounts)) sets.fault(j, "amounts", `expected a list of numbers, found ${show(amounts)}`);
    else if (amounts.length !== items.length)
      sets.fault(j, "amounts", `has ${amounts.length} entries, expected ${items.length}: one for each of its items`);
    else if (rowOf(covers, j).length < items.length) rejectRepeat(sets, j, items, "amount");
    else {
      for (let at = 0; at < amounts.length; at++) {
        const fault = isAbsent(amounts[at]) ? null : degreeFault(amounts[at], coverage);
        if (fault) sets.fault(j, `amounts[${at}]`, fault);
        else values[covers.start[j] + at] = (amounts[at] ?? 1) + 0;
      }
    }
  });
  return values;
}

/** A set may list an item twice, but not where each entry has a figure of its own. */
export function rejectRepeat(sets: RowList, j: number, members: readonly unknown[], figure: string): void {
  const at = firstRepeat(members.map(idOf));
  if (at >= 0) sets.fault(j, `items[${at}]`, `${show(members[at])} is listed twice, so its ${figure} is unclear`);
}
