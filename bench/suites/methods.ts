/** What each method of the portfolio earns: the same questions at the same counted work, with that method turned off. */
import { join } from "node:path";
import { ask, WORK_LIMIT } from "../against/against.js";
import { gravestLosses, type Pair, ratioToProof, tally } from "../against/compare.js";
import { generatedQuestions, publicQuestions, type Question } from "../against/questions.js";
import { METHOD_NAMES, withoutMethods } from "../builds.js";
import { EVERYDAY_WORK_LIMIT, everydaySample } from "../everyday/sample.js";
import { type Selection, type Suite, seedsOf, seedWords, tracked } from "../measure.js";
import { type AnyResult, directionOf, ensureConsistent, outcomeOf } from "../outcome.js";

const SEED_COUNT = 1;
const LOSSES_NAMED = 3;

type Limited = Question & { readonly workLimit: number };
type Answered = Limited & { readonly result: AnyResult };

/** A selection of families leaves out the questions of `--against`. */
function questionsOf(data: string, selection: Selection): Limited[] {
  const small = everydaySample(selection, SEED_COUNT).map(({ name, problem: { goal, instance, options } }) => ({
    name,
    call: goal,
    load: () => instance,
    options,
    workLimit: EVERYDAY_WORK_LIMIT,
  }));
  if (selection.families) return small;
  const generated = seedsOf(selection, SEED_COUNT).flatMap((seed) =>
    generatedQuestions(seed).map((question) => ({ ...question, name: `${question.name}, seed ${seed}` })),
  );
  const large = [...generated, ...(data ? publicQuestions(data) : [])];
  return [...large.map((question) => ({ ...question, workLimit: WORK_LIMIT })), ...small];
}

function pairOf(question: Answered, method: string, dist: string): Pair {
  const { name, call, workLimit, result } = question;
  const [before, after] = [result, ask(question, workLimit, dist)].map(outcomeOf);
  const direction = directionOf(call);
  ensureConsistent(name, direction, { "the whole portfolio": before, [`the run without ${method}`]: after });
  return { name, direction, before, after };
}

/** A question on which the method gets no turn is not asked again. */
function rowOf(method: string, answered: Answered[]): (string | number)[] {
  const used = answered.filter(({ result }) => result.stats.methods.some(({ name }) => name === method));
  const pairs = withoutMethods([method], (folder) =>
    tracked(used, (question) => pairOf(question, method, join(folder, "dist")), `Without ${method}, `),
  );
  return [
    method,
    pairs.length,
    ...(["proof", "value", "bound"] as const).map((aspect) => tally(pairs, aspect).join(" / ")),
    ratioToProof(pairs, "work"),
    gravestLosses(pairs).slice(0, LOSSES_NAMED).join("; ") || "none",
  ];
}

export const methodsSuite: Suite = {
  name: "methods",
  run(data, selection) {
    const answered = tracked(questionsOf(data, selection), (question) => ({
      ...question,
      result: ask(question, question.workLimit),
    }));
    return {
      header: [
        "Without",
        "Questions that use it",
        "Proofs lost / gained",
        "Values worse / better",
        "Bounds worse / better",
        "Work to a proof",
        "Gravest losses",
      ],
      rows: (selection.methods ?? METHOD_NAMES).map((method) => rowOf(method, answered)),
      summary: `There are ${answered.length} questions, and the generated ones have ${seedWords(selection, SEED_COUNT)}.`,
    };
  },
};
