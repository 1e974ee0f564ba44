/** The default strategy: a first answer at once, then the bound and the paper's rounding, then search and proof in turns. */
import { byEfficiency } from "../lp/greedy-lp.js";
import type { Relaxation } from "../lp/relaxation.js";
import type { Assignment, Problem } from "../model/problem.js";
import { advance, type Task, within } from "../model/work.js";
import { findAlternatives } from "./alternatives.js";
import { coreOf } from "./core.js";
import { fillAndOffer, greedy } from "./greedy.js";
import { iterate, roundRelaxation, startRelaxation } from "./paper/algorithms.js";
import { mostProfitable } from "./paper/round.js";
import { proveByFillings } from "./proof/by-fillings.js";
import { proveBySets } from "./proof/by-sets.js";
import { proveByPooling } from "./proof/pooled.js";
import { reduce } from "./reduce.js";
import { placeRequired } from "./required.js";
import type { Run } from "./run.js";
import type { Batch } from "./search/realise.js";
import { annealing } from "./search/restarts.js";
import { exchanging, weighting } from "./search/searches.js";
import { Solution } from "./state/solution.js";

/** A method that takes turns with others, in proportion to `share()`. */
interface Lane {
  readonly name: string;
  readonly phase: Run["phase"];
  readonly task: Task;
  readonly share: () => number;
  used: number;
}

export function* auto(run: Run): Task {
  const { problem, keeper, work } = run;
  const base = yield* placeRequired(run);
  if (!base) return;
  if (run.start) yield* complete(run, base, run.start);
  yield* greedy(problem, base, keeper, work);
  yield;
  const relaxation = yield* boundAndRound(run, base);
  if (!keeper.isOptimal) {
    yield* within(findAlternatives(run), work, run.horizon / 20);
    yield* takeTurns(run, planLanes(yield* reduce(problem, work), relaxation, run));
  }
  yield* findAlternatives(run);
}

/** Adds what is allowed of `partial` to the required sets, fills the spare room and offers the result. */
function* complete(run: Run, base: Assignment, partial: Assignment): Task {
  const { problem } = run;
  let solution = Solution.from(problem, partial);
  if (problem.required.some((required, j) => required && !solution.coverage.chosen[j])) {
    solution = Solution.from(
      problem,
      base.map((k, j) => (k >= 0 ? k : partial[j])),
    );
  }
  if (run.work.due(2 * problem.pairCount)) yield;
  yield* fillAndOffer(solution, run.keeper, run.work);
}

function* boundAndRound(run: Run, base: Assignment): Task<Relaxation> {
  const { problem, keeper, work, horizon } = run;
  const relaxation = startRelaxation(run);
  const order = byEfficiency(problem, problem.setProfit);
  relaxation.byGreedy(order);
  yield;
  if (relaxation.isSmall) yield* relaxation.solveExactly();
  else if (!keeper.isOptimal) {
    // The search needs prices to pick its core, but only as sharp as the gap that it has to close.
    const gap = (): number => (keeper.bound - keeper.value) / keeper.bound;
    yield* within(relaxation.approximate(1e-2), work, horizon / 2);
    yield* within(relaxation.approximate(Math.max(2e-4, gap() / 60)), work, horizon / 10);
  }
  const rounding = yield* roundRelaxation(run, relaxation);
  if (rounding) yield* complete(run, base, mostProfitable(rounding.candidates).assignment);
  if (problem.disjoint && relaxation.isNested && run.guarantee !== 1 / 2) {
    const iterated = yield* within(iterate(run, relaxation, order), work, Math.min(horizon / 20, 2e6));
    if (iterated) yield* complete(run, base, iterated.own.assignment);
  }
  return relaxation;
}

function planLanes(problem: Problem, relaxation: Relaxation, run: Run): Lane[] {
  const { keeper } = run;
  const { disjoint, knapsackCount, setCount } = problem;
  const chosen = keeper.chosenCount;
  const lanes: Lane[] = [];
  const add = (name: string, phase: Run["phase"], task: Task, share: () => number): number =>
    lanes.push({ name, phase, task, share, used: 0 });
  const fewSetsEach = knapsackCount > 1 && chosen <= 4.5 * knapsackCount;
  const total = problem.profit.reduce((sum, profit) => sum + profit, 0);
  const nearlyCovers = (): boolean => !disjoint && keeper.value >= +(process.env.NC ?? 0.97) * total;
  const isTiny = setCount <= 100;
  // The gap in units of an average chosen set says how deep a proof would have to go.
  const depth = (): number => ((keeper.bound - keeper.value) / (keeper.value + 1)) * (chosen + 1);

  let pooled: Batch | null = null;
  if (disjoint)
    add(
      "pool",
      "proof",
      proveByPooling(problem, run, (choice) => (pooled = choice)),
      () => 4,
    );
  const onlyBound = isTiny || knapsackCount === 1 || !disjoint;
  add("sets", "proof", proveCore(problem, run), () =>
    isTiny && !(disjoint && setCount > 25)
      ? 2
      : onlyBound && depth() < 0.3 && setCount < 6000
        ? +(process.env.PS ?? 0.25)
        : 0.02,
  );
  if (fewSetsEach && setCount <= 1000)
    add("fill", "proof", proveByFillings(problem, run), () =>
      disjoint ? (chosen <= 2.6 * knapsackCount ? 4 : 1) : 0.2,
    );
  if (!disjoint || problem.hasSlots || problem.hasAccess) add("anneal", "search", annealing(problem, run), () => 1);
  if (!disjoint) add("weight", "search", weighting(problem, run), () => (nearlyCovers() ? +(process.env.WS ?? 2) : 0));
  if (knapsackCount > 1 || disjoint)
    add(
      "exchange",
      "search",
      exchanging(problem, run, () => pooled),
      () => (knapsackCount === 1 ? 0.1 : disjoint ? 1 : fewSetsEach ? 0.1 : 0.03),
    );
  if (relaxation.optimum === null && relaxation.suitsSimplex)
    add("lp", "relaxation", sharpen(relaxation, run), () => 0.05);
  return lanes.filter(({ name }) => !process.env.ONLY || process.env.ONLY.includes(name));
}

function* sharpen(relaxation: Relaxation, run: Run): Task {
  yield* relaxation.solveExactly();
  run.lpValue = relaxation.optimum;
}

/** Branches on the sets that a better answer could use. */
function* proveCore(problem: Problem, run: Run): Task {
  yield* proveBySets(problem.setCount > 30 ? yield* coreOf(problem, run) : problem, run);
}

function* takeTurns(run: Run, lanes: Lane[]): Task {
  const { keeper, work } = run;
  const began = work.done;
  try {
    while (!keeper.isOptimal && lanes.length > 0) {
      const turn = 1e5 + (work.done - began) / 200;
      const due = (lane: Lane): number => lane.used + turn / lane.share();
      const lane = lanes.reduce((first, other) => (due(other) < due(first) ? other : first));
      const before = work.done;
      run.phase = lane.phase;
      const ended = yield* advance(lane.task, work, turn, () => keeper.isOptimal);
      lane.used += (work.done - before + 1) / lane.share();
      for (const idle of lanes) if (idle.share() === 0) idle.used = lane.used;
      if (ended) lanes.splice(lanes.indexOf(lane), 1);
    }
  } finally {
    for (const { task } of lanes) task.return();
  }
}
