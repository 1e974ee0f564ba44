/** Annealing as a method of the portfolio: runs of growing length, each recombined with the best answer. */

import type { Task } from "../../base/work.js";
import { coverCounts, type Problem } from "../../model/problem.js";
import type { Method } from "../method.js";
import { SHARE } from "../method.js";
import { belowBestCost, coreOf } from "../presolve/core.js";
import type { Run } from "../run.js";
import { Annealer } from "./anneal.js";
import { batchesOf } from "./batches.js";
import { packSelection } from "./pack-selection.js";
import { recombine } from "./recombine.js";

/** Lengths of a run, in sweeps over the chosen sets. */
const FIRST_SWEEPS = 30;
const MOST_SWEEPS = 900;
/** A core has at least about this many sets. */
const LEAST_CORE = 1600;
/** The usual `Schedule.play`. Where all sets cost the same, an exchange keeps the budget, and less is needed. */
const PLAY = { ofMixedCosts: 0.025, ofEqualCosts: 0.01 } as const;
/** The last run ends at this share of the limit, which leaves room to pack its choice. */
const LAST_CALL = 0.93;
/** A run is the last unless there is time for this many of its length. */
const ROOM_FOR_MORE = 2.5;
/** With so few sets, runs are too short to need fitting to the limit. */
const FEW_SETS = 100;
/** Packing a choice may take this share of the work that found it. */
const PACKING_SHARE = 1 / 20;

/**
 * Choices freeze at a temperature near an eighth of the spread that a set's worth would have if its items were drawn at
 * random. Very large sets differ by more than chance, a choice of few sets is quick to cool and so can start hotter,
 * and a small gap shows that there is little to shake loose.
 */
const HEAT = { ofSpread: 0.13, ofLargeSet: 0.021, ofFewSets: 0.15, ofGap: 20 } as const;

function freezingPoint({ problem, incumbent }: Run): number {
  const counts = coverCounts(problem, incumbent.entries[0].assignment);
  const squares = problem.profit.reduce((total, profit, i) => (counts[i] > 0 ? total + profit * profit : total), 1);
  const sets = incumbent.chosenCount + 1;
  const spread = Math.max(
    HEAT.ofSpread * Math.sqrt(squares / sets),
    (Math.max(HEAT.ofLargeSet, HEAT.ofFewSets / Math.sqrt(sets)) * incumbent.value) / sets,
  );
  const { bound, weight } = incumbent.certificate;
  return Math.min(spread, (HEAT.ofGap * (bound - incumbent.merit)) / (weight || Number.MIN_VALUE) / sets);
}

export const annealing: Method = {
  phase: "search",
  // Where profits add up and only cost is limited, dynamic programming chooses better.
  suits: ({ problem }) => !problem.disjoint || problem.hasUses || problem.hasAccess,
  share: ({ isMultidimensional, isFullCover }) => (isFullCover ? 0 : isMultidimensional ? SHARE.minor : SHARE.main),
  start: annealRuns,
};

function* annealRuns(problem: Problem, run: Run): Task {
  const { incumbent, work, random } = run;
  const play = problem.cost.every((own) => own === problem.cost[0]) ? PLAY.ofEqualCosts : PLAY.ofMixedCosts;
  for (let sweeps = FIRST_SWEEPS; ; sweeps = Math.min(MOST_SWEEPS, 4 * sweeps)) {
    // No setting suits every instance, so runs that are cheap enough to be repeated vary theirs.
    const varied = (least: number, most: number): number =>
      sweeps < MOST_SWEEPS ? 1 : least * (most / least) ** random.unit();
    const coreSize = Math.max(LEAST_CORE, 4 * incumbent.chosenCount) * varied(0.5, 3);
    const core = belowBestCost(yield* coreOf(problem, run, coreSize), run);
    yield;
    const heat = freezingPoint(run) * varied(0.6, 1.4);
    if (work.due(3 * core.pairCount)) yield;
    const annealer = new Annealer(core, incumbent.bestIn(core), random);
    if (work.due(4 * core.pairCount + 20_000)) yield;

    // A sweep looks at about every pair once.
    const length = sweeps * (core.pairCount + 150 * incumbent.chosenCount + 100);
    const begun = run.usedShare();
    const isLast = problem.setCount > FEW_SETS && begun * (1 + (ROOM_FOR_MORE * length) / work.done) > LAST_CALL;
    const end = Math.max(LAST_CALL, (begun + 1) / 2);
    const progress = (spent: number): number => (isLast ? (run.usedShare() - begun) / (end - begun) : spent / length);
    run.isHurried ||= isLast;
    const start = annealer.pools.placementOf.slice();
    const cooled = yield* annealer.run({ heat, play: play * varied(0.25, 4), progress }, work);
    for (let j = 0; j < cooled.length; j++) if (cooled[j] >= 0) run.timesChosen[core.origin[j]]++;
    const choice = yield* recombine(annealer.pools, start, cooled, work);
    yield* packSelection(core, batchesOf(annealer.pools.budgets, choice), run, PACKING_SHARE * length);
    if (isLast) return;
  }
}
