/** The results that the page can still show, each with its question, and what is taken from them later: rows and downloads. */

import type { AssignResult, CheapestResult, Instance, NearestResult, Result } from "coverpack";
import { type AnswerView, type Listing, viewAnswer, writeGeoJson, writePlan, writeReport } from "coverpack/io";
import type { Calls, ListKey, Rows } from "../protocol.js";
import { type Question, titleOf } from "../question/question.js";
import { optionsOf } from "./options.js";
import { read } from "./reading.js";

export type AnyResult = Result | CheapestResult | NearestResult | AssignResult;

export interface Solved {
  readonly question: Question;
  readonly result: AnyResult;
}

export interface Viewed extends Solved {
  readonly instance: Instance;
  readonly view: AnswerView;
}

const results = new Map<number, Solved>();
/** An instance may be large, so only one is held. That of an earlier answer is read again. */
let viewed: Viewed | undefined;

export const solvedOf = (id: number): Solved => results.get(id) as Solved;

export function forgetAnswers(keep: readonly number[]): void {
  for (const id of results.keys()) if (!keep.includes(id)) results.delete(id);
}

export function keepAnswer(id: number, solved: Solved, instance: Instance): Viewed {
  results.set(id, solved);
  viewed = { ...solved, instance, view: viewAnswer(instance, solved.result) };
  return viewed;
}

function instanceOf(question: Question, keepProperties?: true): Instance {
  return read(question, { ...optionsOf(question).read, keepProperties }).outcome as Instance;
}

export function viewedOf(id: number): Viewed {
  const solved = solvedOf(id);
  return viewed?.result === solved.result ? viewed : keepAnswer(id, solved, instanceOf(solved.question));
}

const listingOf = (answer: number, list: ListKey): Listing => viewedOf(answer).view.plan?.lists[list] as Listing;

export function rows({ answer, list, max, search }: Calls["rows"]["argument"]): Rows {
  return listingOf(answer, list).rows(max, search);
}

export function download({ answer, kind }: Calls["download"]["argument"]): string {
  const { question, instance, result } = viewedOf(answer);
  if (kind === "csv") return writePlan(instance, result);
  if (kind === "geojson") return writeGeoJson(instanceOf(question, true), result);
  if (kind === "json") return `${JSON.stringify(result, null, 2)}\n`;
  if (kind === "report") return writeReport(instance, result, { title: `Plan for ${titleOf(question)}` });
  return listingOf(answer, kind).toCsv();
}
