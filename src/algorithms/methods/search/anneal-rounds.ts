/** Annealing as a method of the portfolio: runs of growing length, each recombined with the best answer. */

import type { Task } from "../../../base/work.js";
import { coverCounts } from "../../../model/earning/binary.js";
import type { Coverage } from "../../../model/instance.js";
import { mostValueAt } from "../../../model/objective.js";
import type { Problem } from "../../../model/problem.js";
import { meetsNeeds } from "../../../model/properties.js";
import type { Method } from "../../engine/method.js";
import type { Run } from "../../engine/run.js";
import { batchesOf } from "../../packing/batches.js";
import { packSelection } from "../../packing/pack-selection.js";
import { belowBestCost, coreOf } from "../../presolve/core.js";
import { Annealer, type Schedule } from "./anneal.js";
import { recombine } from "./recombine.js";
import { weightsOfBound, withWeightedProfits } from "./weighted.js";

/** Lengths of a run, in sweeps over the chosen sets. */
const FIRST_SWEEPS = 30;
const MAX_SWEEPS = 900;
/** The usual allowed violation of a budget. Where all sets cost the same, an exchange keeps the budget, so less is needed. */
export const ALLOWED_VIOLATION = { ofMixedCosts: 0.025, ofEqualCosts: 0.01 } as const;
/** The last run ends at this fraction of the limit, which leaves room to pack its selection. */
const LAST_CALL = 0.93;
/** A run is the last unless there is time for this many of its length. */
const ROOM_FOR_MORE = 2.5;
/** With so few sets, runs are too short to need fitting to the limit. */
const FEW_SETS = 100;
/** Packing a selection may take this fraction of the work that found it. */
const PACKING_FRACTION = 1 / 20;

/**
 * The initial temperature is about an eighth of the standard deviation that a set's worth would have if its items were
 * drawn at random. It is raised for very large sets, which differ by more than chance, and for a selection of few sets,
 * which cools quickly. It is capped by the gap, since a small gap leaves little to gain.
 */
const TEMPERATURE = { ofSpread: 0.13, ofLargeSet: 0.021, ofFewSets: 0.15, ofGap: 20 } as const;

function binarySpread({ problem, incumbent }: Run): number {
  const counts = coverCounts(problem, incumbent.entries[0].assignment);
  const squares = problem.profit.reduce((total, profit, i) => (counts[i] > 0 ? total + profit * profit : total), 1);
  const sets = incumbent.chosenCount + 1;
  return Math.max(
    TEMPERATURE.ofSpread * Math.sqrt(squares / sets),
    (Math.max(TEMPERATURE.ofLargeSet, TEMPERATURE.ofFewSets / Math.sqrt(sets)) * incumbent.value) / sets,
  );
}

/** With degrees of coverage, the initial temperature is this fraction of what the median chosen set alone earns. */
const OF_MEDIAN_LOSS = 0.05;

export function medianLossTemperature({ coverage: { score, chosen } }: Annealer): number {
  const losses = score.filter((loss, j) => chosen[j] === 1 && loss > 0).sort();
  return OF_MEDIAN_LOSS * (losses[losses.length >> 1] ?? 1);
}

const gradedSpread = (_: Run, annealer: Annealer): number => medianLossTemperature(annealer);

/** What annealing takes from the earning. */
interface Tuning {
  spread(run: Run, annealer: Annealer): number;
  /** A core has at least about this many sets. */
  readonly minCore: number;
}

const TUNING: Readonly<Record<Coverage, Tuning>> = {
  any: { spread: binarySpread, minCore: 1600 },
  proportional: { spread: gradedSpread, minCore: 1600 },
  threshold: { spread: gradedSpread, minCore: 1600 },
  // Reduced costs say more here and each set has many items, so a smaller core serves.
  best: { spread: gradedSpread, minCore: 250 },
};

function freezingTemperature(run: Run, annealer: Annealer): number {
  const { problem, incumbent } = run;
  const sets = incumbent.chosenCount + 1;
  const spread = TUNING[problem.coverage].spread(run, annealer);
  const { bound, profitWeight } = incumbent.certificate;
  return Math.min(
    spread,
    (TEMPERATURE.ofGap * (bound - incumbent.objective)) / (profitWeight || Number.MIN_VALUE) / sets,
  );
}

export const annealing: Method = {
  name: "simulated annealing",
  phase: "search",
  needs: [],
  // Where profits add up and only cost is limited, dynamic programming chooses better.
  appliesTo: ({ problem }) => !problem.disjoint || problem.hasUses || problem.hasAccess || problem.sideRows.count > 0,
  start: annealRuns,
};

/** From this many chosen sets on, one run at the incumbent's cost gains the value of several sets. */
const MANY_CHOSEN = 500;

/** For the least cost with many chosen sets, it is quicker to gain value at the same cost, and then to drop the sets that are not needed. */
function searchForm(core: Problem, run: Run): Problem {
  const { chosenCount, objective } = run.incumbent;
  return chosenCount >= MANY_CHOSEN ? mostValueAt(core, objective) : belowBestCost(core, run);
}

function* annealRuns(problem: Problem, run: Run): Task {
  const { incumbent, work, random, pacing } = run;
  for (let sweeps = FIRST_SWEEPS; ; sweeps = Math.min(MAX_SWEEPS, 4 * sweeps)) {
    // No setting suits every instance, so runs that are cheap enough to be repeated vary theirs.
    const varied = (min: number, max: number): number => (sweeps < MAX_SWEEPS ? 1 : min * (max / min) ** random.unit());
    const coreSize = Math.max(TUNING[problem.coverage].minCore, 4 * incumbent.chosenCount) * varied(0.5, 3);
    const core = yield* coreOf(problem, run, coreSize);
    // A sweep looks at about every nonzero once.
    const length = sweeps * (core.nonzeroCount + 150 * incumbent.chosenCount + 100);
    const begun = pacing.usedFraction();
    const isLast = problem.setCount > FEW_SETS && begun * (1 + (ROOM_FOR_MORE * length) / work.done) > LAST_CALL;
    const end = Math.max(LAST_CALL, (begun + 1) / 2);
    if (isLast) pacing.noteClockDependence();
    yield* annealOnce(core, run, {
      length,
      heat: varied(0.6, 1.4),
      slack: varied(0.25, 4),
      progress: (spent) => (isLast ? (pacing.usedFraction() - begun) / (end - begun) : spent / length),
    });
    if (isLast) return;
  }
}

/** One cool run on all sets, which needs no reduced costs. */
export function annealBriefly(problem: Problem, run: Run, length: number): Task {
  return annealOnce(problem, run, { length, heat: 1, slack: 1, progress: (spent) => spent / length });
}

/** A run of about `length` work. `heat` and `slack` multiply the usual temperature and the usual violation of the budgets. */
interface RunPlan extends Pick<Schedule, "progress"> {
  readonly length: number;
  readonly heat: number;
  readonly slack: number;
}

function* annealOnce(sets: Problem, run: Run, { length, heat, slack, progress }: RunPlan): Task {
  const { incumbent, work, random } = run;
  const core = searchForm(sets, run);
  yield;
  if (work.due(3 * core.nonzeroCount)) yield;
  const searched = core.groupRows
    ? withWeightedProfits(core, weightsOfBound(core.groupRows, incumbent.certificate))
    : core;
  const annealer = new Annealer(searched, incumbent.bestIn(core), random);
  const initialTemperature =
    heat * (core.groupRows ? medianLossTemperature(annealer) : freezingTemperature(run, annealer));
  const hasEqualCosts = meetsNeeds(core, { needs: ["equal costs"] });
  const allowedViolationFraction =
    slack * (hasEqualCosts ? ALLOWED_VIOLATION.ofEqualCosts : ALLOWED_VIOLATION.ofMixedCosts);
  if (work.due(4 * core.nonzeroCount + 20_000)) yield;
  const start = annealer.softBudgets.placementOf.slice();
  const cooled = yield* annealer.run({ initialTemperature, allowedViolationFraction, progress }, work);
  const choice = yield* recombine(annealer.softBudgets, start, cooled, work);
  yield* packSelection(core, batchesOf(annealer.softBudgets.budgets, choice), run, PACKING_FRACTION * length);
}
