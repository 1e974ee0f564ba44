/** Solves a job, and keeps its answer for the next start, the curve and the downloads. */

import {
  cheapestAsync,
  type Instance,
  nearestAsync,
  type SolveOptions,
  solveAsync,
  sweep,
  sweepNearest,
} from "coverpack";
import { writeGeoJson, writePlan, writeReport } from "coverpack/io";
import type { Answer, Calls, CurvePoint, Download, Question, Rule } from "../protocol.js";
import { type AnyResult, answerOf, hasAnswer, isLarge, type Solved } from "./answer.js";
import { commandFor } from "./command.js";
import { optionalNumber, refuse } from "./options.js";
import { readForSolving } from "./reading.js";

/** The page hears of progress at most this often. */
const PROGRESS_MS = 80;

let controller = new AbortController();
/** The last solve that had an answer. */
let last: Solved | undefined;

export function stop(): null {
  controller.abort();
  return null;
}

/** Ends what is running, and returns the signal for what comes next. */
function takeOver(): AbortSignal {
  stop();
  controller = new AbortController();
  return controller.signal;
}

function withRules(instance: Instance, rules: readonly Rule[]): Instance {
  if (rules.length === 0) return instance;
  const kindOf = new Map(rules.map(({ id, kind }) => [id, kind]));
  const key = instance.sets ? "sets" : "items";
  const rows = instance[key]?.map((row) => {
    const kind = kindOf.get(String(row.id));
    return kind ? { ...row, required: kind === "required", excluded: kind === "excluded" } : row;
  });
  return { ...instance, [key]: rows };
}

function find(instance: Instance, { goal, target, measure }: Question, options: SolveOptions): Promise<AnyResult> {
  if (goal === "nearest") return nearestAsync(instance, { ...options, measure });
  return goal === "cheapest"
    ? cheapestAsync(instance, { ...options, target: target.trim() || undefined })
    : solveAsync(instance, options);
}

export async function solveJob(
  job: Calls["solve"]["argument"],
  report: (event: Calls["solve"]["event"]) => void,
): Promise<Answer> {
  const signal = takeOver();
  const { question, rules, fromLast } = job;
  const timeLimit = optionalNumber(question.timeLimit, "Time limit");
  const read = await readForSolving(job);
  const instance = withRules(read.instance, rules);
  const solvedAs = (result: AnyResult): Solved => {
    result.notes.unshift(...read.notes);
    return { instance, question, result, title: read.name, command: commandFor(job, read.options, rules) };
  };
  if (isLarge(instance) && !fromLast && question.goal !== "nearest") {
    // Greedy's answer is on the map long before the search ends.
    const first = await find(instance, question, { algorithm: "greedy", signal });
    if (hasAnswer(first)) report({ first: answerOf(solvedAs(first), true) });
  }
  let reportedAt = -Infinity;
  const result = await find(instance, question, {
    timeLimit,
    signal,
    start: fromLast ? last?.result : undefined,
    onProgress(progress) {
      if (performance.now() - reportedAt < PROGRESS_MS) return;
      reportedAt = performance.now();
      report({ progress });
    },
  }).catch((error: Error) => refuse("", error.message.replace(/^options\.target/, "Target")));
  const solved = solvedAs(result);
  if (hasAnswer(result)) last = solved;
  return answerOf(solved);
}

/** The curve has its points at these multiples of the budget. */
const SCALES = [0.25, 0.5, 0.75, 1.25, 1.5, 2];
/** For `cheapest`, it has them at these shares of the target. */
const TARGET_SHARES = [0.2, 0.4, 0.6, 0.75, 0.9, 0.97];
/** Up to this budget, with every cost 1, it has a point for each number of sets. */
const FEW_SETS = 6;
/** Each point gets this much work, which is a fraction of a second. */
const POINT_WORK = 2e7;

/** Reports the points of the curve one at a time. A new solve ends it. */
export async function curve(_: null, report: (point: CurvePoint) => void): Promise<null> {
  const signal = takeOver();
  const { instance, question, result } = last as Solved;
  const budget = result.knapsacks.reduce((total, { capacity }) => total + capacity, 0);
  const pointOf = (own: AnyResult, at: number): CurvePoint => ({
    budget: "cost" in own ? own.cost : at,
    value: "meanDistance" in own ? (own.measure === "total" ? own.meanDistance : own.worstDistance) : own.value,
    isCurrent: own === result,
  });
  report(pointOf(result, budget));
  const countsSets = Number.isInteger(budget) && budget <= FEW_SETS && result.contributions.length === budget;
  const counts = Array.from({ length: Math.max(FEW_SETS, 2 * budget * +countsSets) }, (_count, at) => at + 1);
  const scales = countsSets ? counts.filter((count) => count !== budget).map((count) => count / budget) : SCALES;
  for (const factor of "cost" in result ? TARGET_SHARES : scales) {
    await new Promise((resolve) => setTimeout(resolve));
    if (signal.aborted) break;
    const options = { workLimit: POINT_WORK, start: result, signal };
    const own =
      "cost" in result
        ? await cheapestAsync(instance, { ...options, target: factor * result.target })
        : "measure" in result
          ? sweepNearest(instance, [factor], { ...options, measure: question.measure })[0].result
          : sweep(instance, [factor], options)[0].result;
    if (hasAnswer(own)) report(pointOf(own, Number((factor * budget).toPrecision(10))));
  }
  return null;
}

export function download(kind: Download): Blob {
  const { instance, result, title } = last as Solved;
  const [text, type] = {
    csv: () => [writePlan(instance, result), "text/csv"],
    geojson: () => [writeGeoJson(instance, result), "application/geo+json"],
    json: () => [`${JSON.stringify(result, null, 2)}\n`, "application/json"],
    report: () => [writeReport(instance, result, { title: `Plan for ${title}` }), "text/html"],
  }[kind]();
  return new Blob([text], { type });
}
