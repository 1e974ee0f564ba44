/**
 * The least worst distance: bisection on the radius, each step a covering problem (Daskin, 1995). A step that its allowance of
 * work does not decide counts as a failure for now, and is tried again later with more.
 */

import { BestFit } from "../../algorithms/state/best-fit.js";
import { Loads } from "../../algorithms/state/loads.js";
import { largest, tabulate } from "../../base/arrays.js";
import type { Task } from "../../base/work.js";
import { type Nearest, nearestAmong, placesOfDistances, visitSet, visitWithin } from "../../model/distances.js";
import type { Assignment } from "../../model/problem.js";
import type { CertificatePrices } from "../certificate/bound.js";
import type { CoverDecisions } from "./cover.js";
import { provesRadius } from "./lagrangian-bounds.js";
import { estimateEntries } from "./lists.js";
import type { NearestRun } from "./nearest-run.js";
import { Recentring } from "./recentre.js";

/** The first allowance of a step, and its part for each item. */
const FIRST_ALLOWANCE = { base: 1e7, perItem: 5e3 } as const;
const ALLOWANCE_GROWTH = 3;
/** Bisection ends at this relative width. The radius is then the best answer's own, so that a failure proves it optimal. */
const MIN_WIDTH = 0.004;
/** Until there is a bound, the radius is this fraction of the best distance. Just below a half, it is quickly refuted. */
const FIRST_STEP = 0.45;
/** Farthest-first tries this many of an item's nearest sets. */
const CANDIDATES = 4;

export function* leastWorst(run: NearestRun, decisions: CoverDecisions): Task {
  const { located, work, monitor, existingDistance } = run;
  monitor.begin("greedy", "farthest first");
  const nearest = yield* nearestAmong(located, run.usable, CANDIDATES, work);
  const least = tabulate(existingDistance.length, (i) =>
    located.profit[i] > 0 ? Math.min(existingDistance[i], nearest.distance[CANDIDATES * i]) : 0,
  );
  const remotest = largest(least);
  yield* proveRadius(run, remotest, decisions.pricesForItem(least.indexOf(remotest)));
  const first = yield* farthestFirst(run, run.best, nearest, decisions);
  run.outer.pacing.ignoresLimits = false;
  if (run.isGreedy) return;
  const recentring = new Recentring(run, "worst");
  // An answer for some of the items is seldom one for all, but is a good start for the local search.
  decisions.onCover = function* (assignment) {
    monitor.begin("greedy", "farthest first");
    yield* recentring.improve(yield* farthestFirst(run, assignment, nearest, decisions));
  };
  yield* recentring.improve(first);
  let allowance = FIRST_ALLOWANCE.base + FIRST_ALLOWANCE.perItem * existingDistance.length;
  // Radii up to this one have failed with the present allowance.
  let failed = 0;
  while (!run.incumbent.isOptimal) {
    yield;
    const high = run.distance;
    const low = Math.max(failed, run.bound);
    const radius =
      high - low <= Math.max(MIN_WIDTH * high, 10 ** -placesOfDistances(located))
        ? high
        : low + (run.bound > 0 ? 0.5 : FIRST_STEP) * (high - low);
    const decision = yield* decisions.decide(radius, allowance);
    if (decision.verdict === "yes") continue;
    if (decision.verdict === "no") yield* proveRadius(run, yield* nextDistance(run, radius), decision.prices);
    else if (radius < high) failed = radius;
    else [failed, allowance] = [0, ALLOWANCE_GROWTH * allowance];
  }
}

/** Takes a proof that no answer is below `bound`. The prices become the certificate if they prove that by themselves. */
function* proveRadius(run: NearestRun, bound: number, prices: CertificatePrices): Task {
  try {
    if (yield* provesRadius(run, prices, bound)) run.offerPrices({ bound, prices });
  } finally {
    // The bound comes last, since it may end the run.
    run.tighten(bound);
  }
}

/** Looking for the next distance is not worth more than about this many pairs. */
const MAX_SCANNED = 2e7;

/** The least distance of any pair that is at least `radius`. The worst distance of every answer is that of some pair. */
function* nextDistance(run: NearestRun, radius: number): Task<number> {
  const { located, existingDistance, usable, work } = run;
  let next = run.distance;
  if (radius >= next) return next;
  const reach = located.profit.map((profit) => (profit > 0 ? next : 0));
  if ((yield* estimateEntries(located, usable, reach, run.random, work)) > MAX_SCANNED) return radius;
  const note = (_item: number, _set: number, distance: number): void => {
    if (distance >= radius && distance < next) next = distance;
  };
  yield* visitWithin(located, usable, reach, note, work);
  for (const distance of existingDistance) note(0, 0, distance);
  return next;
}

/** Gonzalez's rule (1985): while there is room, it adds a set that is nearer to the item that is now farthest from any. */
function* farthestFirst(
  run: NearestRun,
  start: Assignment,
  nearest: Nearest,
  decisions: CoverDecisions,
): Task<Assignment> {
  const { located, work } = run;
  const loads = new Loads(run.bare.problem);
  loads.adopt(start);
  const fit = new BestFit(loads);
  const service = run.judge.serviceOf(start);
  const distance = located.profit.map((profit, i) => (profit > 0 ? service.distance[2 * i] : 0));
  // The start's own sets were not chosen for any item, so the item nearest to them stands for them.
  decisions.include(
    distance.reduce((best, travel, i) => (travel < distance[best] && located.profit[i] > 0 ? i : best), 0),
  );
  const serve = (i: number, _set: number, nearer: number): void => {
    distance[i] = nearer;
  };
  try {
    for (;;) {
      const i = distance.indexOf(largest(distance));
      // These items are far from each other, so covering them alone gives a bound of at least half the distance.
      decisions.include(i);
      const candidates = nearest.set.subarray(CANDIDATES * i, CANDIDATES * (i + 1));
      const j = candidates.find((set, at) => nearest.distance[CANDIDATES * i + at] < distance[i] && fit.find(set) >= 0);
      if (j === undefined) break;
      loads.assign(j, fit.find(j));
      visitSet(located, j, distance, serve);
      if (work.due(6 * distance.length)) yield;
    }
  } finally {
    run.offer(loads.knapsackOf);
  }
  return loads.knapsackOf;
}
