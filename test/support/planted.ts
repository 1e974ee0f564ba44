/** Instances with a known optimum, and runs in which a proof must keep that optimum until a leaf of its tree finds it. */
import { vi } from "vitest";
import { Incumbent } from "../../src/algorithms/engine/incumbent.js";
import { SetModel } from "../../src/algorithms/formulations/sets/model.js";
import { Random } from "../../src/base/random.js";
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
 * A run that pauses at every chance, and whose incumbent ignores the heuristics. It takes answers only from `plant` and
 * from the leaves of a tree, so a step that removes the optimum cannot be hidden by having found it earlier.
 */
export function deafRun(instance, target, thresholds) {
  const plain = runOf(instance, target, { dropsRedundantSets: false, pausesOften: true });
  const { incumbent, problem } = plain;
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
  const plant = ({ selection }) =>
    Incumbent.prototype.offer.call(
      incumbent,
      problem,
      Int32Array.from(problem.cost, (_, j) => (selection.includes(j) ? 0 : -1)),
    );
  return { run: { ...plain, thresholds: { ...plain.thresholds, ...thresholds } }, plant };
}
