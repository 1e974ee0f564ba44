/**
 * Relocation: simulated annealing on the fleet of a siting problem, in coolings of growing length. Each starts from the best answer.
 *
 * Where facilities have charges, those become a budget just below the best answer, and the search looks for a fleet within it that serves what must be served.
 */

import { sum } from "../../../base/arrays.js";
import { amountRowsOf } from "../../../base/sorted-rows.js";
import type { Task } from "../../../base/work.js";
import type { AssignmentRun } from "../incumbent.js";
import { ListedArcs } from "../model/arc-source.js";
import { measuringWork, type Packing } from "../model/packing.js";
import { type AssignmentProblem, assignmentProblem } from "../model/problem.js";
import { Loading, OUTSIDE } from "../search/loading.js";
import { relieve } from "../search/pack-fleet.js";
import { Cooling, LAST_CALL } from "./cooling.js";
import { type Reach, reachOf } from "./reach.js";

/** An item's arcs should lead to about this many open facilities. */
const OPTIONS = 7;
/**
 * It has at least so many arcs, and at most so many, for which a run needs this much work for each arc. To keep to that, only a random part of the closed
 * facilities may be opened, which is drawn anew for each cooling.
 */
const WIDTH = { least: 12, leastCap: 40, most: 500, workPerArc: 2000 };
const MAX_ARCS = 6e6;
/** The first cooling starts at this temperature, as a fraction of what a facility's items come to. A longer one starts hotter, by this power of its length. */
const HEAT = { first: 0.03, power: 0.25 };
/** The first cooling gets this many moves for each open facility, and each further one this many times as many, up to a limit. */
const MOVES = { first: 20, growth: 2.5, most: 20_000 };

/** The problem with one more row on opening, the last, which adds up the facilities' charges. */
function withBudget(problem: AssignmentProblem): AssignmentProblem {
  const { rows, charge, count } = problem;
  const { start, index, amount } = rows.byOpening;
  const byOpening = amountRowsOf(
    Array.from(count, (_, k) => {
      const amounts = new Map<number, number>();
      for (let e = start[k]; e < start[k + 1]; e++) amounts.set(index[e], amount[e]);
      return charge[k] > 0 ? amounts.set(rows.capacity.length, charge[k]) : amounts;
    }),
  );
  const [capacity, node] = [
    Float64Array.from([...rows.capacity, sum(charge)]),
    Int32Array.from([...rows.node, count.length]),
  ];
  return assignmentProblem({ ...problem, rows: { ...rows, capacity, node, byOpening } });
}

/** `isThinned` says whether some facilities are left out. */
function* reachAround(loading: Loading, { work, random, pacing }: AssignmentRun): Task<Reach & { isThinned: boolean }> {
  const { problem, slotsAt, slotOf, charge } = loading;
  const { arcs, itemCount, facilityCount } = problem;
  const fleetSize = Math.max(1, loading.slotCount - 1);
  const affordable = Math.min(MAX_ARCS, pacing.horizon / WIDTH.workPerArc) / itemCount;
  const cap = Math.max(WIDTH.leastCap, Math.min(WIDTH.most, affordable));
  const isSparse = arcs instanceof ListedArcs && (arcs.size <= cap * itemCount || arcs.isCovering);
  const share = isSparse || facilityCount <= cap ? 1 : (cap * fleetSize) / (OPTIONS * facilityCount);
  const isWanted = new Uint8Array(facilityCount).map((_, k) => +(slotsAt[k] > 0 || random.unit() < share));
  const width = Math.max(WIDTH.least, Math.ceil((OPTIONS * sum(isWanted)) / fleetSize));
  const paying = (item: number): number => (slotOf[item] === OUTSIDE ? 0 : charge[item]);
  return { ...(yield* reachOf(problem, isWanted, width, paying, work)), isThinned: share < 1 };
}

/** The best answer, or else the seed, as a loading. */
function startOf({ incumbent, work }: AssignmentRun, problem: AssignmentProblem, seed: () => Packing): Loading {
  const loading = Loading.of(problem, incumbent.answers.at(0)?.packing ?? seed());
  relieve(loading);
  work.done += 2 * measuringWork(problem);
  return loading;
}

/** Offers a greedy fleet that is built for the capacities, since a start may suit them badly. Returns what relocation needs to go on from there. */
export function* greedyFleet(
  run: AssignmentRun,
  given: AssignmentProblem,
  seed: () => Packing,
): Task<{ problem: AssignmentProblem; reach: Reach & { isThinned: boolean }; better: Cooling | null }> {
  const problem = given.charge.some((charge) => charge > 0) ? withBudget(given) : given;
  const start = startOf(run, problem, seed);
  const reach = yield* reachAround(start, run);
  const cooling = new Cooling(run, start, reach, problem !== given);
  return { problem, reach, better: (yield* cooling.rebuild()) ? cooling : null };
}

/** `seed` is the packing to start from while there is no answer. It may leave out what must be placed. */
export function* relocate(run: AssignmentRun, given: AssignmentProblem, seed: () => Packing): Task {
  const { pacing } = run;
  const { problem, better, ...first } = yield* greedyFleet(run, given, seed);
  let { reach } = first;
  for (let moves = MOVES.first, lasted = 0; ; moves = Math.min(MOVES.most, MOVES.growth * moves)) {
    const isFirst = moves === MOVES.first;
    const begun = pacing.usedFraction();
    // One long cooling is better than two short ones, so a cooling that leaves no time for the next takes all that is left.
    const isLast =
      begun < LAST_CALL && moves < MOVES.most && begun + lasted * MOVES.growth * (1 + MOVES.growth / 2) > LAST_CALL;
    if (isLast) pacing.noteClockDependence();
    const start = startOf(run, problem, seed);
    if (reach.isThinned && !isFirst) reach = yield* reachAround(start, run);
    const cooling = isFirst && better ? better : new Cooling(run, start, reach, problem !== given);
    yield* cooling.run(isLast ? Infinity : moves, HEAT.first * (moves / MOVES.first) ** HEAT.power);
    lasted = pacing.usedFraction() - begun;
  }
}
