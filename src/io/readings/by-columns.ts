/** What the readings share in which the columns, or the options in one column, are the sets. */

import type { ReadOptions } from "../options/types.js";
import { readFlag } from "../tables/cells.js";
import { plainHeader } from "../tables/headers.js";
import type { Profile } from "../tables/profile.js";
import { isQuestion } from "../tables/questions.js";
import type { Sheet } from "../tables/sheet.js";
import type { Family } from "./families.js";
import type { Ground, Proposal, Views } from "./proposal.js";

/** Facts about a respondent or a response, which are nothing to choose. */
const BACKGROUND =
  /^(age|gender|sex|(is)?(fe)?male|married|income|year|consent|finished|completed?|status|progress|durationinseconds)$/;

export const isBackground = ({ header }: Profile): boolean => BACKGROUND.test(plainHeader(header, true));
export const columnsOf = (profiles: readonly Profile[]): number[] => profiles.map(({ column }) => column);

export function matrixOf(members: readonly Profile[], ground: Ground, options: ReadOptions = {}): Proposal {
  return { ground, body: columnsOf(members), options: { shape: "matrix", ...options } };
}

/** The ground for a family: the headers, if they ask a question, or else `otherwise`. */
export function groundFor({ sheet }: Views, { stem, members }: Family, otherwise: Ground): Ground {
  const isAsked =
    stem?.style === "worded" && (isQuestion(stem.prefix) || sheet.otherNames(members[0].column).length > 0);
  return isAsked ? "headers name the question" : otherwise;
}

/** In fewer rows than this, a set may well cover them all. */
const MIN_ROWS_FOR_ONES = 4;

/** Whether every row says yes. Such a column is a constant or a weight more often than a set. */
export function isAllYes(sheet: Sheet, { column, label }: Profile): boolean {
  for (let row = 0; row < sheet.rowCount; row++) {
    const cell = sheet.cell(row, column);
    if (cell !== label && readFlag(cell) !== true) return false;
  }
  return sheet.rowCount >= MIN_ROWS_FOR_ONES;
}
