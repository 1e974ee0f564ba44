import { expect, it } from "vitest";
import { runSchedule } from "../../../src/algorithms/engine/schedule.js";
import { finish, within } from "../../../src/base/work.js";
import { runOf } from "../../support/runs.js";

const STEP = 1e5;
const instance = {
  items: [1e12 + 1, 1e12].map((profit, id) => ({ id, cost: 2, profit })),
  knapsacks: [{ id: "k", capacity: 3 }],
};

/** A method that only counts work. `onStep` gets the run and the number of its own steps. */
const method = (name, { onStep = () => {}, ...rest } = {}) => ({
  name,
  phase: "search",
  needs: [],
  share: () => 1,
  *start(_, run) {
    for (let step = 1; ; step++) {
      run.work.done += STEP;
      run.steps.push(name);
      onStep(run, step);
      yield;
    }
  },
  ...rest,
});

/** Returns the run, whose `steps` name the method of each step. */
function schedule(methods, stepCount) {
  const run = { ...runOf(instance), steps: [] };
  finish(within(runSchedule(run.problem, run, methods), run.work, stepCount * STEP));
  return run;
}

const fractionOf = (name, steps) => steps.filter((own) => own === name).length / steps.length;
const closesGap = ({ incumbent }) => incumbent.tighten(0.99 * incumbent.bound);

it("without progress, work follows the prior shares", () => {
  const { steps } = schedule([method("small"), method("large", { share: () => 3 })], 400);
  expect(fractionOf("large", steps)).toBeCloseTo(0.75, 1);
});

it("a method with a thousandth of the weight gets its turns too", () => {
  const { steps } = schedule([method("large"), method("tiny", { share: () => 1e-3 })], 20_000);
  expect(fractionOf("tiny", steps)).toBeGreaterThan(3e-4);
  expect(fractionOf("tiny", steps)).toBeLessThan(2e-3);
});

it("work shifts to the method that closes the gap, starves no other, and shifts back once it stalls", () => {
  const useful = method("useful", { onStep: (run) => run.steps.length <= 200 && closesGap(run) });
  const { steps } = schedule([method("idle"), useful], 2000);
  expect(fractionOf("useful", steps.slice(100, 200))).toBeGreaterThan(0.8);
  expect(fractionOf("idle", steps.slice(100, 200))).toBeGreaterThan(0.03);
  expect(fractionOf("useful", steps.slice(1000))).toBeCloseTo(0.5, 1);
});

it("a better answer is rewarded like a better bound", () => {
  const finds = ({ problem, incumbent }, step) => step === 20 && incumbent.offer(problem, Int32Array.of(0, -1));
  const { steps } = schedule([method("idle"), method("finder", { onStep: finds })], 60);
  expect(fractionOf("finder", steps.slice(40))).toBeGreaterThan(0.8);
});

it("a waiting method gets no work, and saves up no turns", () => {
  const late = method("late", { share: (_, { steps }) => Number(steps.length >= 200) });
  const { steps } = schedule([method("early"), late], 300);
  expect(fractionOf("late", steps.slice(0, 200))).toBe(0);
  expect(fractionOf("late", steps.slice(200))).toBeCloseTo(0.5, 1);
});

it("an opening method runs alone, and the others go on when it has ended", () => {
  const opening = method("opening", {
    share: () => Infinity,
    start: (problem, run) => within(method("opening").start(problem, run), run.work, 30 * STEP),
  });
  const { steps } = schedule([method("other"), opening], 40);
  expect(steps).toEqual([...Array(30).fill("opening"), ...Array(10).fill("other")]);
});

it("a method is not started if one of its needs is not met, or if it does not apply", () => {
  const refusesToStart = () => expect.unreachable();
  const { steps } = schedule(
    [
      method("unmet", { needs: ["disjoint", "least cost"], start: refusesToStart }),
      method("useless", { appliesTo: () => false, start: refusesToStart }),
      method("met", { needs: ["disjoint", "most value"] }),
    ],
    5,
  );
  expect(steps).toEqual(Array(5).fill("met"));
});

it("a proof ends the schedule", () => {
  const proves = ({ incumbent }, step) => step === 3 && incumbent.tighten(-Infinity);
  const { steps } = schedule([method("other"), method("prover", { onStep: proves })], 100);
  expect([steps.at(-1), steps.filter((name) => name === "prover").length]).toEqual(["prover", 3]);
});

it("a method that is stopped hands in its answer, under its own name", () => {
  const holder = method("holder", {
    *start(problem, run) {
      try {
        yield* method("holder").start(problem, run);
      } finally {
        run.incumbent.offer(problem, Int32Array.of(0, -1));
        run.monitor.noteImprovement("answer");
      }
    },
  });
  const { steps, incumbent, monitor } = schedule([holder, method("other", { share: () => 0.9 })], 2);
  expect([steps, incumbent.value, monitor.foundBy]).toEqual([["holder", "other"], 1e12 + 1, "holder"]);
});
