/** The state of the last steps: the run, its answer, the user's rules, and the curve. */

import type { Progress } from "coverpack";
import { useRef, useState } from "preact/hooks";
import { figure } from "../figures.js";
import type { Answer, CurvePoint, Job, Rule } from "../protocol.js";
import { call } from "./client.js";

export interface SolverState {
  readonly isRunning: boolean;
  /** The summary's first line, or what the page is doing. */
  readonly status: string;
  readonly problem: string | null;
  /** The last answer that has a plan. */
  readonly answer: Answer | null;
  readonly history: readonly Progress[];
  readonly rules: readonly Rule[];
  /** What the last change of a rule did. */
  readonly effect: string;
  readonly curve: readonly CurvePoint[];
  solve(job: Promise<Job | null>): void;
  stop(): void;
  /** Sets the rule on a set, or with `null` lifts it, and solves again from the last answer. */
  setRule(id: string, kind: Rule["kind"] | null): void;
  drawCurve(): void;
}

type Shown = Pick<
  SolverState,
  "isRunning" | "status" | "problem" | "answer" | "history" | "rules" | "effect" | "curve"
>;

const IDLE: Shown = {
  isRunning: false,
  status: "",
  problem: null,
  answer: null,
  history: [],
  rules: [],
  effect: "",
  curve: [],
};

const FIGURE_OF = { solve: "value", cheapest: "cost", nearest: "distance" } as const;

function effectOf(action: string, before: Answer, after: Answer): string {
  const change = after.objective - before.objective;
  const name = FIGURE_OF[after.goal];
  if (change === 0) return `${action} left the ${name} as it was.`;
  const share =
    before.objective > 0 ? ` (${Number(((100 * Math.abs(change)) / before.objective).toPrecision(2))}%)` : "";
  return `${action} ${change > 0 ? "raised" : "lowered"} the ${name} by ${figure(Math.abs(change))}${share}, to ${figure(after.objective)}.`;
}

export function useSolver(): SolverState {
  const [shown, setShown] = useState(IDLE);
  const latest = useRef({ job: null as Job | null, runs: 0 }).current;
  const update = (changes: Partial<Shown>): void => setShown((old) => ({ ...old, ...changes }));

  function drawCurve(): void {
    const run = latest.runs;
    const add = (point: CurvePoint): unknown =>
      run === latest.runs && setShown((old) => ({ ...old, curve: [...old.curve, point] }));
    update({ curve: [] });
    call("curve", null, add).catch((error: Error) => update({ problem: error.message }));
  }

  /** `action` names the change of a rule that the run follows. */
  async function run(job: Job, rules: readonly Rule[], action?: string): Promise<void> {
    const ticket = ++latest.runs;
    const before = shown;
    const accept = (answer: Answer): void => {
      latest.job = job;
      update({ answer, rules, status: answer.summary[0], curve: [] });
    };
    update({ isRunning: true, status: "Solving…", problem: null, history: [], effect: "" });
    try {
      const answer = await call("solve", { ...job, rules, fromLast: action !== undefined }, (event) => {
        if (ticket !== latest.runs) return;
        if ("first" in event) accept(event.first);
        else
          setShown((old) => ({
            ...old,
            history: [...old.history.filter((_, at, all) => all.length < 400 || at % 2 === 0), event.progress],
          }));
      });
      if (ticket !== latest.runs) return;
      if (answer.status === "optimal" || answer.status === "feasible") {
        accept(answer);
        update({
          history: answer.history,
          effect: action && before.answer ? effectOf(action, before.answer, answer) : "",
        });
        if (!answer.isLarge) drawCurve();
      } else if (action) {
        const effect = `${action} leaves no plan, so it is undone. ${answer.summary[0]}`;
        update({ status: before.answer?.summary[0], history: before.history, effect });
      } else update({ status: answer.summary[0], answer: null, history: [], rules: [] });
    } catch (error) {
      if (ticket === latest.runs)
        update({
          problem: (error as Error).message,
          status: before.isRunning ? "" : before.status,
          history: before.history,
        });
    } finally {
      if (ticket === latest.runs) update({ isRunning: false });
    }
  }

  return {
    ...shown,
    drawCurve,
    stop: () => void call("stop", null),
    async solve(pending) {
      const job = await pending;
      if (!job) return update({ problem: "Pick a file or an example first." });
      // Rules name the sets of one reading of the data.
      const readingOf = (own: Job | null): string =>
        JSON.stringify([own?.dataset.id, own?.question.reading, own?.question.edited]);
      await run(job, readingOf(job) === readingOf(latest.job) ? shown.rules : []);
    },
    setRule(id, kind) {
      const others = shown.rules.filter((rule) => rule.id !== id);
      const action = `${kind === null ? "Lifting the rule on" : kind === "required" ? "Requiring" : "Excluding"} “${id}”`;
      if (latest.job) void run(latest.job, kind ? [...others, { id, kind }] : others, action);
    },
  };
}
