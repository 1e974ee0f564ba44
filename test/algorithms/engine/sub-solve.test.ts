import { expect, it } from "vitest";
import { auto, MOST_VALUE_STEPS } from "../../../src/algorithms/auto.js";
import { subSolve } from "../../../src/algorithms/engine/sub-solve.js";
import { finish } from "../../../src/base/work.js";
import { ladderOf, scattered } from "../../support/planted.js";
import { problemOf, runOf } from "../../support/runs.js";

const choiceOf = (...profits) => ({
  items: profits.map((profit, id) => ({ id, cost: 1, profit })),
  knapsacks: [{ id: "k", capacity: 1 }],
});
const only = (j) => Int32Array.of(-1, -1, -1).fill(0, j, j + 1);
const outerRun = () => runOf(choiceOf(2, 3, 5));
const inner = problemOf(choiceOf(11, 13, 17));

function* forEver({ work }) {
  for (;;) {
    work.done += 1000;
    yield;
  }
}

it("each better answer and bound of another problem is lifted, and the outer incumbent is left to the lifts", () => {
  const instance = scattered(3, { sets: 16, budget: 20 });
  const [{ objective: optimum }] = ladderOf(instance);
  const outer = outerRun();
  const [answers, bounds] = [[], []];
  const { incumbent } = finish(
    subSolve(outer, {
      problem: problemOf(instance),
      solver: (inner) => auto(inner, MOST_VALUE_STEPS),
      liftAnswer: ({ objective }) => answers.push(objective),
      liftBound: ({ bound }) => bounds.push(bound),
    }),
  );
  expect([incumbent.isOptimal, answers.at(-1), bounds.at(-1)]).toEqual([true, optimum, optimum]);
  expect(answers).toEqual([...new Set(answers)].sort((a, b) => a - b));
  expect(bounds[0]).toBeGreaterThan(optimum);
  expect([outer.incumbent.objective, outer.incumbent.bound]).toEqual([0, 10]);
});

it("a lift is credited to the method that made the progress", () => {
  const outer = outerRun();
  const credits = [];
  function* solver({ monitor, incumbent, problem }) {
    monitor.begin("search", "finder");
    incumbent.offer(problem, only(0));
    monitor.begin("proof", "prover");
    incumbent.tighten(20);
    monitor.begin("search", "bystander");
    yield;
  }
  const note = () => credits.push(outer.monitor.methodName);
  finish(subSolve(outer, { problem: inner, solver, liftAnswer: note, liftBound: note }));
  expect(credits).toEqual(["finder", "prover"]);
});

it("without a problem of its own, the solver offers to the outer incumbent", () => {
  const outer = outerRun();
  function* solver({ incumbent, problem }) {
    incumbent.offer(problem, only(1));
    yield;
  }
  finish(subSolve(outer, { solver }));
  expect(outer.incumbent.value).toBe(3);
});

it("the allowance holds, and counts only the solver's own work", () => {
  const outer = outerRun();
  const task = subSolve(outer, { problem: inner, solver: forEver, allowance: 10_000 });
  let step = task.next();
  for (let pauses = 0; !step.done && pauses < 100; pauses++, step = task.next()) outer.work.done += 1e6;
  expect(step.value?.spent).toBe(10_000);
});

it("starts from the start, and ends as soon as it is done", () => {
  const job = { problem: inner, solver: forEver, allowance: 1e6, start: only(1), isDone: ({ value }) => value === 13 };
  expect(finish(subSolve(outerRun(), job)).spent).toBe(1000);
});

it("when the outer run is stopped, the solver's last answer is lifted before the conclusion", () => {
  const events = [];
  function* solver(run) {
    try {
      yield* forEver(run);
    } finally {
      run.incumbent.offer(run.problem, only(2));
    }
  }
  const task = subSolve(outerRun(), {
    problem: inner,
    solver,
    liftAnswer: ({ value }) => events.push(value),
    conclude: () => events.push("concluded"),
  });
  task.next();
  events.length = 0;
  task.return();
  expect(events).toEqual([17, "concluded"]);
});

it("the inner run cannot suspend the outer limits, and passes on that the clock has decided something", () => {
  const outer = outerRun();
  function* solver({ pacing }) {
    pacing.ignoresLimits = true;
    pacing.noteClockDependence();
    yield;
  }
  finish(subSolve(outer, { problem: inner, solver }));
  expect([outer.pacing.ignoresLimits, outer.pacing.isClockDependent]).toEqual([false, true]);
});
