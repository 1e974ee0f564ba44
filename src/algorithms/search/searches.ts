/** The searches as endless tasks, each restarting itself with growing patience, for the strategy to share time among. */
import { indicesWhere } from "../../model/arrays.js";
import type { Problem } from "../../model/problem.js";
import type { Task } from "../../model/work.js";
import { restrict } from "../reduce.js";
import type { Run } from "../run.js";
import { Solution } from "../state/solution.js";
import { Annealer } from "./anneal.js";
import { type Batch, batchesOf, exchangeFrom, realise } from "./realise.js";
import { Weighting } from "./weighting.js";

const E = (k: string, d: number): number => +(process.env[k] ?? d);

export function chosenCount({ keeper }: Run): number {
  return keeper.entries[0].assignment.reduce((count, k) => count + +(k >= 0), 0);
}

/**
 * The sets whose surplus falls short of zero by at most `shortfall`, and those of the best answer. Choosing another
 * lowers the price bound by more than that.
 */
export function coreOf(problem: Problem, run: Run, shortfall: number): Task<Problem> {
  const { surplus } = run.keeper.certificate;
  const best = run.keeper.bestIn(problem);
  return restrict(
    problem,
    indicesWhere(problem.setCount, (j) => best[j] >= 0 || surplus[problem.origin[j]] >= -shortfall),
    run.work,
  );
}

/** Anneals again and again. `share` is its expected part of the horizon, which the longest run is sized to. */
export function* annealing(problem: Problem, run: Run, share: number): Task {
  const { keeper, work, random } = run;
  for (let round = 0, sweeps = E("S0", 40); ; round++) {
    const gapPerSet = (keeper.certificate.bound - keeper.value) / (chosenCount(run) + 1);
    const core = yield* coreOf(problem, run, E("CORE", 3) * gapPerSet * 2 ** (round % 3));
    const annealer = new Annealer(core, keeper.bestIn(core), random);
    if (work.due(4 * core.pairCount + 20_000)) yield;
    // A sweep tries each chosen set once, which looks at about every pair once.
    const sweep = core.pairCount + 100 * annealer.pools.chosen.size + 100;
    const left = share * (run.horizon - work.done);
    const wanted = sweeps * sweep;
    const length =
      left > wanted / 8 && left < 4 * wanted ? left : left > 0 ? wanted : Math.min(wanted, share * run.horizon * 0.15);
    const choice = yield* annealer.run(length, left > wanted / 8 ? 1 : 0.5, work);
    const before = keeper.value;
    yield* realise(core, batchesOf(annealer.pools, choice), run, length / 20);
    if (process.env.DBG)
      console.log(
        "anneal",
        core.setCount,
        core.pairCount,
        (length / sweep) | 0,
        "T",
        annealer.temperature.toFixed(2),
        annealer.bestValue,
        annealer.coverage.value,
        before,
        "->",
        keeper.value,
        keeper.bound,
        (work.done / 1e6) | 0,
      );
    sweeps = Math.min(E("SMAX", 8000), sweeps * 4);
  }
}

export function* weighting(problem: Problem, run: Run): Task {
  const { keeper, work, random } = run;
  const search = new Weighting(problem, keeper.bestIn(problem), random);
  for (;;) {
    const choice = yield* search.nextChoice(() => keeper.value + 1, work);
    yield* realise(problem, batchesOf(search.pools, choice), run, 0);
    yield;
  }
}

/** Works on the packing: from the best answer, and from the pooled optimum once `pooled` has one. */
export function* exchanging(problem: Problem, run: Run, pooled: () => Batch | null): Task {
  for (let round = 0; ; round++) {
    const patience = E("PAT", 1e4) * (problem.knapsackCount + 10) * (1 + round / 4);
    const choice = round % 2 === 0 ? pooled() : null;
    if (choice) yield* realise(problem, [choice], run, patience);
    else yield* exchangeFrom(Solution.from(problem, run.keeper.bestIn(problem)), run, patience);
    if (process.env.DBG)
      console.log("exchange", !!choice, run.keeper.value, run.keeper.bound, (run.work.done / 1e6) | 0);
    yield;
  }
}
