/** Headers that take more than one row, as survey tools write them, and tables that have no header at all. */

import { refuse } from "../../base/errors.js";
import { readFlag } from "./cells.js";
import { isKnownHeader, plainHeader } from "./headers.js";
import { isNumeric } from "./numbers.js";
import { mostly } from "./profile.js";
import type { Sheet } from "./sheet.js";

/** Joins a header of two or three rows into one. The rows that it no longer shows become other names of their columns. */
export function withJoinedHeader(sheet: Sheet): Sheet {
  if (sheet.rowCount === 0) return sheet;
  const second = sheet.headers.map((_, column) => sheet.cell(0, column));
  return asQualtrics(sheet, second) ?? asQuestionsOverOptions(sheet, second) ?? sheet;
}

/** Qualtrics writes a row of codes, a row of texts, and in CSV a row of import ids. */
function asQualtrics(sheet: Sheet, texts: readonly string[]): Sheet | null {
  const isImportRow = (row: number): boolean => row < sheet.rowCount && /^\{["']ImportId["']/.test(sheet.cell(row, 0));
  const codes = sheet.headers;
  if (isImportRow(0)) return sheet.withHeader(codes, [], 1);
  const isText = (text: string, column: number): boolean =>
    /^(responseid|startdate)$/.test(plainHeader(text)) &&
    (plainHeader(codes[column]) === plainHeader(text) || /^V\d+$/.test(codes[column]));
  if (!isImportRow(1) && !texts.some(isText)) return null;
  const headers = texts.map((text, column) => text.replace(/ - Selected Choice$/, "") || codes[column]);
  return sheet.withHeader(
    headers,
    codes.map((code, column) => [code, texts[column]]),
    isImportRow(1) ? 2 : 1,
  );
}

/** SurveyMonkey writes each question above its first option, and the options in a second row. */
function asQuestionsOverOptions(sheet: Sheet, options: readonly string[]): Sheet | null {
  const { headers } = sheet;
  const continuesQuestion = (column: number): boolean =>
    column > 0 &&
    options[column] !== "" &&
    (headers[column] === "" || headers[column] === headers[column - 1] || /^Unnamed: \d+$/.test(headers[column]));
  const continuing = options.filter((_, column) => continuesQuestion(column));
  const isMarked = options.some((cell) => /^(Open-Ended )?Response$/.test(cell)) && options[0] === "";
  const areWords =
    continuing.length > 0 && mostly(continuing, (cell) => !isNumeric(cell) && readFlag(cell) === undefined);
  if (
    !isMarked &&
    !(
      areWords &&
      (options[0] === "" ||
        headers[0] === "" ||
        (headers.every((header, column) => options[column] !== "" || header !== "") &&
          !options.some(isNumeric) &&
          continuing.length >= 2))
    )
  )
    return null;

  let question = "";
  const questions = headers.map((header, column) => {
    if (!continuesQuestion(column)) question = header;
    return question;
  });
  const joined = questions.map((text, column) =>
    [text, /^(Open-Ended )?Response$/.test(options[column]) ? "" : options[column]].filter(Boolean).join(" - "),
  );
  return sheet.withHeader(
    joined,
    questions.map((text, column) => [text, options[column]]),
    1,
  );
}

/** Refuses a table whose first row is data. Numbers can also be headers, such as the ids of sites, but then they differ. */
export function requireHeader(sheet: Sheet): void {
  const headers = sheet.headers.filter(Boolean);
  const figures = headers.filter(isNumeric);
  if (
    sheet.rowCount === 0 ||
    2 * figures.length < headers.length ||
    headers.some((header) => header.length > 1 && isKnownHeader(header))
  )
    return;
  const countsUp = figures.length > 1 && figures.every((figure, at) => Number(figure) === Number(figures[0]) + at);
  const formOf = (cell: string): string => cell.replace(/[\d.,]+/g, "9");
  const beginsLikeARow = sheet.headers[0] !== "" && formOf(sheet.headers[0]) === formOf(sheet.cell(0, 0));
  if (new Set(figures).size < figures.length || (beginsLikeARow && !countsUp))
    refuse(
      sheet.place(-1),
      "this file has no header row, since this line holds data: keep one table in the file, and put a line such as id,cost,profit above it",
    );
}
