/** Headers that take more than one row, as survey tools write them. */

import { readFlag } from "./cells.js";
import { plainHeader } from "./headers.js";
import { isNumeric } from "./numbers.js";
import { mostly } from "./profile.js";
import type { Sheet } from "./sheet.js";

/** Joins a header of two or three rows into one. The rows that it no longer shows become other names of their columns. */
export function withJoinedHeader(sheet: Sheet): Sheet {
  if (sheet.rowCount === 0 || sheet.origin.headerLine === 0) return sheet;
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

/** What SurveyMonkey writes under a question that has no options. */
const NO_OPTION_NAME = /^(Open-Ended )?Response$/;

/** SurveyMonkey writes each question above its first option, and the options in a second row. */
function asQuestionsOverOptions(sheet: Sheet, options: readonly string[]): Sheet | null {
  const { headers } = sheet;
  const continuesQuestion = (column: number): boolean =>
    column > 0 &&
    options[column] !== "" &&
    (headers[column] === "" || headers[column] === headers[column - 1] || /^Unnamed: \d+$/.test(headers[column]));
  const continuing = options.filter((_, column) => continuesQuestion(column));
  const isMarked = options[0] === "" && options.some((cell) => NO_OPTION_NAME.test(cell));
  const areWords = mostly(continuing, (cell) => !isNumeric(cell) && readFlag(cell) === undefined);
  // Where both rows begin with a cell, the second could be data, so it takes more to show that it is not.
  const isNoData = options[0] === "" || headers[0] === "" || (continuing.length > 1 && !options.some(isNumeric));
  if (!isMarked && !(areWords && isNoData)) return null;

  let question = "";
  const questions = headers.map((header, column) => {
    if (!continuesQuestion(column)) question = header;
    return question;
  });
  const joined = questions.map((text, column) =>
    [text, NO_OPTION_NAME.test(options[column]) ? "" : options[column]].filter(Boolean).join(" - "),
  );
  return sheet.withHeader(
    joined,
    questions.map((text, column) => [text, options[column]]),
    1,
  );
}
