/** From the fields as they were typed to the options of the readers and the solver. */

import { InputError } from "coverpack";
import type { ReadOptions } from "coverpack/io";
import type { Question } from "../protocol.js";

export function refuse(place: string, message: string): never {
  throw new InputError([{ place, message }]);
}

/** A comma could group digits or be the decimal mark, so it is refused. */
function numberIn(text: string, field: string): number {
  if (/^(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text.trim())) return Number(text);
  return refuse(field, `expected a number such as 1500 or 2.5, without commas or spaces, found "${text.trim()}"`);
}

export function optionalNumber(text: string, field: string): number | undefined {
  return text.trim() === "" ? undefined : numberIn(text, field);
}

/** Several budgets are written as "8 + 7". */
export function budgetsIn({ budget }: Question): number[] {
  return budget.trim() === "" ? [] : budget.split("+").map((part) => numberIn(part, "Budget"));
}

function amountsBy(fields: Question["groups"], side: "least" | "most"): Record<string, number> {
  return Object.fromEntries(
    Object.entries(fields).flatMap(([header, own]) =>
      own[side].trim() === "" ? [] : [[header, numberIn(own[side], header)]],
    ),
  );
}

/** The options that do not depend on the reading. Fields that the page hides for this goal are left out. */
export function questionOptions(question: Question, takesRadius: boolean, isBallot: boolean): ReadOptions {
  const { goal, groups, resources, coverage } = question;
  const covers = goal !== "nearest";
  const text = (typed: string): string | undefined => (covers && takesRadius && typed.trim()) || undefined;
  return {
    goal,
    radius: text(question.radius),
    innerRadius: text(question.radius) && text(question.innerRadius),
    coverage: (covers && coverage) || undefined,
    need: covers ? optionalNumber(question.need, "Need") : undefined,
    maxSets: optionalNumber(question.maxSets, "Most sets"),
    minSets: optionalNumber(question.minSets, "Fewest sets"),
    maxPer: amountsBy(groups, "most"),
    minPer: amountsBy(groups, "least"),
    limits: amountsBy(resources, "most"),
    minimums: amountsBy(resources, "least"),
    objective: isBallot && question.objective === "votes" ? "votes" : undefined,
  };
}
