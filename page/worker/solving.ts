/** Solves a question, and gives the page the view of its answer. */

import {
  type AssignInstance,
  assignAsync,
  cheapestAsync,
  InputError,
  type Instance,
  nearestAsync,
  type SolveOptions,
  solveAsync,
} from "coverpack";
import { type PlanView, readResult } from "coverpack/io";
import { type Answer, type Calls, type Problem, Refusal, type ShownPlan } from "../protocol.js";
import { type Question, withRole } from "../question/question.js";
import { type AnyResult, forgetAnswers, keepAnswer, solvedOf, type Viewed } from "./answers.js";
import { commandsFor } from "./command.js";
import { curveWords, endCurve } from "./curve.js";
import { effectOf } from "./effect.js";
import { bytesOf } from "./files.js";
import { optionsOf, type SolverOptions } from "./options.js";
import { problemIn } from "./preview.js";
import { read } from "./reading.js";

/** The page hears of progress at most this often. */
const PROGRESS_MS = 200;
/** From this many items and sets on, a pass over the instance takes a noticeable time. */
const LARGE = 60_000;
/** With more items placed than these, each point of the curve takes a noticeable time. */
const MANY_PLACED = 1000;
/** A list comes with this many rows, or with all if they are at most twice as many. */
const FIRST_ROWS = 12;

const NO_EARLIER_PLAN: Problem = {
  message: [
    "A charge for each move needs an earlier plan. Press “Plan again from this answer” below an answer, or add a saved result. ",
    { text: "Clear the charge", edits: [{ type: "field", key: "moveCharge", text: "" }] },
  ],
};

let controller = new AbortController();

export function stop(): null {
  controller.abort();
  return null;
}

const isLarge = ({ items = [], sets = [] }: Instance): boolean =>
  Math.min(items.length, LARGE / 2) + sets.length >= LARGE;

/** Plain greedy knows nothing of distances, or of the sites' own capacities. */
const suitsGreedy = ({ sets = [] }: Instance, { goal }: Question): boolean =>
  goal !== "nearest" && !sets.some(({ siteCapacity }) => typeof siteCapacity === "number");

function find(
  instance: Instance,
  { goal }: Question,
  { target, measure, moveCharge, timeLimit }: SolverOptions,
  more: SolveOptions,
): Promise<AnyResult> {
  const options = { timeLimit, ...more };
  if (goal === "assign") return assignAsync(instance as AssignInstance, { ...options, moveCharge });
  if (goal === "nearest") return nearestAsync(instance, { ...options, measure });
  return goal === "cheapest" ? cheapestAsync(instance, { ...options, target }) : solveAsync(instance, options);
}

function shownPlan(plan: PlanView, viewed: Viewed, hasLists: boolean): ShownPlan {
  const { headline, tiles, loads, changes, remarks, objective } = plan;
  const lists = Object.entries(hasLists ? plan.lists : {}).map(
    ([key, { title, sentence, columns, barTitle, rows }]) => {
      const found = rows(2 * FIRST_ROWS);
      return [
        key,
        { title, sentence, columns, barTitle, first: found.count > found.rows.length ? rows(FIRST_ROWS) : found },
      ];
    },
  );
  const map = plan.map();
  const words = curveWords(viewed);
  const { history } = viewed.result.stats;
  const key = { solve: "value", cheapest: "cost", nearest: "distance", assign: "objective" } as const;
  const moments = history.filter((moment) => moment[key[viewed.question.goal]] !== undefined);
  return {
    headline,
    tiles,
    loads,
    changes,
    remarks,
    lists: Object.fromEntries(lists),
    map: map && { ...map, siteIds: JSON.stringify(map.siteIds) },
    objective: objective.unit ? `${objective.name} (${objective.unit})` : objective.name,
    history: {
      best: moments.map((moment) => ({
        x: moment.seconds,
        y: (moment[key[viewed.question.goal]] as number) * objective.factor,
      })),
      bound: moments.map(({ seconds, bound }) => ({ x: seconds, y: bound * objective.factor })),
    },
    curve: words && {
      ...words,
      isSlow:
        isLarge(viewed.instance) ||
        (viewed.question.goal === "assign" && viewed.result.contributions.length > MANY_PLACED),
    },
  };
}

export async function solve(
  { id, question, start, keep }: Calls["solve"]["argument"],
  report: (event: Calls["solve"]["event"]) => void,
): Promise<Answer | null> {
  stop();
  endCurve();
  const own = new AbortController();
  controller = own;
  forgetAnswers(keep);
  const options = optionsOf(question);
  if (options.fault) throw new Refusal(options.fault);
  const reading = read(question, options.read);
  const { outcome: instance, messages } = reading;
  const problem = problemIn(question, reading);
  if (problem || instance instanceof InputError) throw new Refusal(problem as NonNullable<typeof problem>);
  const before = start === null ? undefined : solvedOf(start);
  const [saved] = withRole(question, "start");
  const chargesMoves = options.solver.moveCharge !== undefined;
  if (chargesMoves && !saved) throw new Refusal(NO_EARLIER_PLAN);

  const answerOf = (result: AnyResult, isFinal: boolean): Answer => {
    // The solver names the instance's key for the rate, which has a field here.
    const withField = (note: string): string =>
      note.replace(/give a "rate"$/, () => `fill in ${messages.spell("rate")}`);
    const notes = [...reading.notes, ...result.notes.map(withField)];
    const viewed = keepAnswer(
      id,
      { question, result: { ...result, notes: notes.map((note) => messages.plain(note)) } },
      instance,
    );
    const { plan, ...view } = viewed.view;
    return {
      ...view,
      id,
      status: result.status,
      plan: plan && shownPlan(plan, viewed, isFinal),
      notes: notes.map((note) => messages.message(note)),
      effect: before && isFinal ? effectOf(before, viewed) : "",
      commands: commandsFor(question, options),
    };
  };
  let reportedAt = -Infinity;
  const onProgress: SolveOptions["onProgress"] = (progress) => {
    if (performance.now() - reportedAt < PROGRESS_MS) return;
    reportedAt = performance.now();
    report({ progress });
  };
  try {
    // Moves are counted from the earlier plan that the question names, whatever has been solved since.
    const first =
      (chargesMoves ? undefined : before?.result) ?? (saved && readResult(bytesOf(saved.file.id), saved.file.path));
    if (isLarge(instance) && !first && suitsGreedy(instance, question)) {
      // Greedy's answer is on the map long before the search ends.
      const early = await find(instance, question, options.solver, { algorithm: "greedy", signal: own.signal });
      if (controller === own && ["optimal", "feasible"].includes(early.status))
        report({ first: answerOf(early, false) });
    }
    const result = await find(instance, question, options.solver, { signal: own.signal, start: first, onProgress });
    return controller === own ? answerOf(result, true) : null;
  } catch (error) {
    throw error instanceof InputError ? new Refusal(messages.problem(error)) : error;
  }
}
