/** Instances with a known optimum, and runs in which a proof must keep that optimum until a leaf of its tree finds it. */
import { expect, vi } from "vitest";
import { Incumbent } from "../../src/algorithms/engine/incumbent.js";
import { SetModel } from "../../src/algorithms/formulations/sets/model.js";
import { packExactly } from "../../src/algorithms/packing/exact-packing.js";
import { Random } from "../../src/base/random.js";
import { finish, Work } from "../../src/base/work.js";
import { objectiveOf } from "../../src/model/objective.js";
import { withFollowers } from "../../src/model/together.js";
import { everyAnswer, setsOf } from "./oracles.js";
import { runOf } from "./runs.js";

/** Discs around some of the points in a square, with mixed costs, under one budget. */
export function discs(seed, { sets = 32, items = 90, radius = 0.2, budget = 24 } = {}) {
  const random = new Random(seed);
  const points = Array.from({ length: items }, (_, id) => ({
    id,
    x: random.unit(),
    y: random.unit(),
    profit: 1 + random.below(60),
  }));
  return {
    items: points,
    sets: points.slice(0, sets).map(({ id, x, y }) => {
      const reach = radius * (0.6 + 0.8 * random.unit());
      const near = points.filter((point) => Math.hypot(point.x - x, point.y - y) <= reach);
      return { id, cost: 3 + random.below(6), items: near.map((point) => point.id) };
    }),
    knapsacks: [{ id: "k", capacity: budget }],
  };
}

/** Sets of random items, whose LP relaxation is weak. One item lies in one set alone, and one is covered with another. */
export function scattered(seed, { sets = 22, items = 30, density = 0.33, budget = 30 } = {}) {
  const random = new Random(seed);
  const ids = Array.from({ length: items }, (_, id) => id);
  return {
    items: ids.map((id) => ({ id, profit: 1 + random.below(60) })),
    sets: Array.from({ length: sets }, (_, id) => {
      const drawn = ids.slice(2).filter(() => random.unit() < density);
      return {
        id,
        cost: 4 + random.below(3),
        items: [...(id === 0 ? [0] : []), ...(drawn[0] < 4 ? [1] : []), ...drawn],
      };
    }),
    knapsacks: [{ id: "k", capacity: budget }],
  };
}

/**
 * Tries every selection within the one budget. Returns one selection for each objective that occurs, best first. The
 * objective is the value or, with a target, minus the cost.
 */
export function ladderOf({ items, sets, knapsacks }, target) {
  const counts = new Int32Array(items.length);
  const chosen = [];
  const found = new Map();
  const extend = (from, cost, value) => {
    const objective = target === undefined ? value : -cost;
    if (value >= (target ?? 0) && !found.has(objective)) found.set(objective, [...chosen]);
    for (let j = from; j < sets.length; j++) {
      if (cost + sets[j].cost > knapsacks[0].capacity) continue;
      let gain = 0;
      for (const i of sets[j].items) if (counts[i]++ === 0) gain += items[i].profit;
      chosen.push(j);
      extend(j + 1, cost + sets[j].cost, value + gain);
      chosen.pop();
      for (const i of sets[j].items) counts[i]--;
    }
  };
  extend(0, 0, 0);
  return [...found].sort(([a], [b]) => b - a).map(([objective, selection]) => ({ objective, selection }));
}

/**
 * Every answer under any rules, best first, with its exact `rank` and its `figure`: the value or, with a whole target, the cost.
 * A selection lists places in `setsOf(instance)`.
 */
export function rankedAnswers(instance, target) {
  const keyOf = (set) => (instance.sets ? set.id : set.items[0]);
  const keys = setsOf(instance).map(keyOf);
  return everyAnswer(instance)
    .filter(({ value }) => value >= BigInt(target ?? 0) * 10n ** 120n)
    .map(({ value, cost, chosen }) => ({
      rank: target === undefined ? value : -cost,
      figure: Number(target === undefined ? `${value}e-120` : `${cost}e-60`),
      selection: chosen.map((set) => keys.indexOf(keyOf(set))).sort((a, b) => a - b),
    }))
    .sort((a, b) => Number(b.rank - a.rank));
}

/** The best of the ranked answers that is not optimal. */
export const runnerUp = (answers) => answers.find(({ rank }) => rank < answers[0].rank);

/** Gives the incumbent an answer, even if it is deaf. */
export function plantIn({ problem, incumbent }, { selection }) {
  const leaders = selection.filter((j) => (problem.exact.ties?.leaderOf[j] ?? j) === j);
  const packing = finish(packExactly(problem, Int32Array.from(leaders), new Work()));
  expect(Incumbent.prototype.offer.call(incumbent, problem, packing)).toBe(true);
}

/** Runs a task, whose bound may at no pause pass the optimum. Returns the oracle's entry for the incumbent's last answer. */
export function watchBound(task, { problem, incumbent }, answers) {
  const sign = problem.objective === "leastCost" ? -1 : 1;
  const optimum = sign * answers[0].figure;
  for (let isDone = false; !isDone; ) {
    isDone = task.next().done;
    const bound = sign * objectiveOf(problem).unscaled(problem, incumbent.bound);
    if (!(bound >= optimum)) expect(bound).toBeGreaterThanOrEqual(optimum);
  }
  return heldBy(incumbent, answers);
}

/** The oracle's entry for the incumbent's best answer. */
export function heldBy({ problem, entries }, answers) {
  const assignment = withFollowers(problem.exact.ties, entries[0].assignment);
  const held = [...assignment.keys()].filter((j) => assignment[j] >= 0).join();
  return answers.find(({ selection }) => selection.join() === held);
}

/**
 * A run that by default pauses at every chance, and whose incumbent ignores the heuristics. It takes answers only from `plant` and
 * from the leaves of a tree, so a step that removes the optimum cannot be hidden by having found it earlier.
 */
export function deafRun(instance, target, thresholds, pausesOften = true) {
  const plain = runOf(instance, target, { dropsRedundantSets: false, pausesOften });
  const { incumbent } = plain;
  let isListening = false;
  incumbent.offer = (...answer) => isListening && Incumbent.prototype.offer.apply(incumbent, answer);
  vi.restoreAllMocks();
  const { evaluateLeaf } = SetModel.prototype;
  vi.spyOn(SetModel.prototype, "evaluateLeaf").mockImplementation(function* (...leaf) {
    isListening = true;
    const outcome = yield* evaluateLeaf.apply(this, leaf);
    isListening = false;
    return outcome;
  });
  const plant = (answer) => plantIn(plain, answer);
  return { run: { ...plain, thresholds: { ...plain.thresholds, ...thresholds } }, plant };
}
