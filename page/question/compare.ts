/** Whether two questions ask the same. An answer is current just when its question is the same as that on the screen. */

import { fieldsOf } from "./fields.js";
import { type Question, withRole } from "./question.js";

/** The files in use, and how they are read. An earlier plan is no data, so the rows of an answer still take rules once one is added. */
function dataOf({ sources }: Question): unknown[] {
  return sources
    .filter(({ role }) => role !== "unused" && role !== "start")
    .map(({ file, role, settings, reading, choices }) => [file.id, role, settings, reading, choices]);
}

/** An empty field, or one that does not count for the goal, is no part of the question. */
function askedOf(question: Question): unknown[] {
  const texts = fieldsOf(question).map(({ key }) => [key, question.fields[key]?.trim() ?? ""]);
  const earlierPlans = withRole(question, "start").map(({ file }) => file.id);
  return [question.goal, earlierPlans, texts.filter(([, text]) => text !== "")];
}

const rulesOf = ({ rules }: Question): string[] => rules.map(({ id, kind }) => `${kind} ${id}`).sort();

const agree = (partOf: (question: Question) => unknown, a: Question, b: Question): boolean =>
  a === b || JSON.stringify(partOf(a)) === JSON.stringify(partOf(b));

export const haveSameData = (a: Question, b: Question): boolean => agree(dataOf, a, b);

export const differInRulesAtMost = (a: Question, b: Question): boolean => haveSameData(a, b) && agree(askedOf, a, b);

export const areSame = (a: Question, b: Question): boolean => differInRulesAtMost(a, b) && agree(rulesOf, a, b);
