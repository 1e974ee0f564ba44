/**
 * The least worst distance under capacities. The problem's charges are the distances, and an answer's charge is the largest of them. Each step decides
 * whether all items can be served from nearer than some radius, as a covering problem in which no item may stay out.
 */

import { sum } from "../../../base/arrays.js";
import { finish, type Task, Work, within } from "../../../base/work.js";
import { AssignmentIncumbent, type AssignmentRun, type PackingJudge } from "../incumbent.js";
import { ListedArcs } from "../model/arc-source.js";
import { OUT, type Packing } from "../model/packing.js";
import { type AssignmentProblem, assignmentProblem } from "../model/problem.js";
import { spread } from "./spread.js";
import { findSites, type SitingOptions } from "./strategy.js";

/** The work for each decision in the first round: so much, and so much more for each item. It doubles with each round. */
const FIRST_ALLOWANCE = { fixed: 3e6, perItem: 1e4 };
/** While there is no answer, it tries these multiples of the bound. A small radius leaves fewer arcs, and so gives a quicker search. */
const FIRST_RADII = [1.5, 3, Infinity];
/** A decision gets this much more for each of its arcs, and the one at the best answer's radius this many times as much. The caller's methods get this fraction. */
const WORK_PER_ARC = 100;
const LAST_FACTOR = 4;
const OTHERS_SHARE = 0.5;
/** Bisection ends once its interval is this fraction of the radius, below the best answer and above the bound. */
const NARROW = 0.02;
const NARROW_BELOW = 0.005;
/** The number of arcs within a radius is estimated from this many items. */
const SAMPLED_ITEMS = 32;
/** With more arcs than this within a radius, only a random part of the closed facilities may be opened, and nothing is proved. */
const MAX_ARCS = 6e6;
/** An item of the mean load loses this much if it stays out. */
const TYPICAL_LOSS = 20;

type Verdict = "served" | "refuted" | "undecided";

export function* leastRadius(run: AssignmentRun, options: SitingOptions): Task {
  const { incumbent, problem } = run;
  const first = FIRST_ALLOWANCE.fixed + FIRST_ALLOWANCE.perItem * problem.itemCount;
  for (let allowance = first; !incumbent.isOptimal && !incumbent.isRefuted; allowance *= 2) {
    for (const { task } of options.others ?? []) yield* within(pause(task), run.work, OTHERS_SHARE * allowance);
    for (const factor of FIRST_RADII)
      if (!incumbent.hasAnswer && !incumbent.isRefuted)
        yield* decide(run, options, factor * incumbent.bound || Infinity, allowance);
    if (!incumbent.hasAnswer) continue;
    // Bisection goes down from the best answer while that is quick, and then up from the bound.
    for (let low = incumbent.bound; !incumbent.isOptimal; ) {
      const isLast = incumbent.charge - low <= NARROW * incumbent.charge;
      const radius = isLast ? incumbent.charge : (low + incumbent.charge) / 2;
      const verdict = yield* decide(run, options, radius, isLast ? LAST_FACTOR * allowance : allowance);
      if (verdict !== "served") low = radius;
      if (isLast && verdict !== "served") break;
    }
    for (let high = incumbent.charge; options.role !== "searching" && !incumbent.isOptimal; ) {
      const radius = (incumbent.bound + Math.min(high, incumbent.charge)) / 2;
      if (radius - incumbent.bound <= NARROW_BELOW * radius) break;
      if ((yield* decide(run, options, radius, allowance)) === "undecided") high = radius;
    }
  }
}

/** A view of a task that can be abandoned without ending the task. */
function* pause(task: Task): Task {
  while (!task.next().done) yield;
}

/** The arcs below a radius, with their charges times `factor`. */
function* arcsBelow(
  { problem, work }: AssignmentRun,
  isWanted: Uint8Array,
  radius: number,
  factor: number,
): Task<ListedArcs> {
  const arcs = new ListedArcs(problem.itemCount);
  const finder = problem.arcs.finder(isWanted);
  for (let item = 0; item < problem.itemCount; item++) {
    finder.below(item, radius);
    for (const k of finder.facility.subarray(0, finder.size).sort()) {
      const charge = problem.arcs.chargeOf(item, k);
      if (charge < radius) arcs.add(k, factor * charge, problem.leastCost[item]);
    }
    arcs.endItem();
    if (work.due(100 + 60 * finder.size)) yield;
  }
  return arcs;
}

/** By facility: 1 if it may be used. It is `null` if all may. */
function thinnedFacilities({ problem, random }: AssignmentRun, radius: number, kept: Int32Array): Uint8Array | null {
  const { arcs, itemCount, facilityCount } = problem;
  if (arcs.isListed || itemCount * facilityCount <= MAX_ARCS) return null;
  const finder = arcs.finder(new Uint8Array(facilityCount).fill(1));
  const sample = Array.from({ length: SAMPLED_ITEMS }, () => {
    finder.below(random.below(itemCount), radius);
    return finder.size;
  });
  const share = MAX_ARCS / ((itemCount * sum(sample)) / sample.length);
  if (share >= 1) return null;
  const isWanted = new Uint8Array(facilityCount).map(() => +(random.unit() < share));
  for (const k of kept) isWanted[k] = 1;
  return isWanted;
}

/** Offers an answer after making its items' trips short, none longer than its longest. */
function offerWithShortTrips(run: AssignmentRun, packing: Packing): boolean {
  const { problem, cautious, incumbent, work } = run;
  const isOpen = new Uint8Array(problem.facilityCount);
  for (const k of packing.facility) isOpen[k] = 1;
  const longest = packing.slotOf.reduce<number>(
    (most, slot, item) => Math.max(most, problem.arcs.chargeOf(item, packing.facility[slot])),
    0,
  );
  // This cannot pause, so it counts its work apart. It would otherwise use up the pauses of the search.
  const own = { ...run, work: new Work() };
  const arcs = finish(arcsBelow(own, isOpen, longest * (1 + Number.EPSILON) + Number.MIN_VALUE, 1));
  const shorter = finish(spread(assignmentProblem({ ...(cautious ?? problem), arcs }), packing, own));
  work.done += own.work.done;
  return incumbent.offer(shorter) || incumbent.offer(packing);
}

function* decide(run: AssignmentRun, { seed, role }: SitingOptions, radius: number, allowance: number): Task<Verdict> {
  const { problem, cautious, incumbent, work } = run;
  const start = incumbent.answers.at(0)?.packing ?? seed();
  const thinned = thinnedFacilities(run, radius, start.facility);
  const arcs = yield* arcsBelow(run, thinned ?? new Uint8Array(problem.facilityCount).fill(1), radius, 0);
  const meanLoad = sum(problem.leastCost) / problem.itemCount || 1;
  // A loss for staying out keeps the prices in a box, and any bound above 0 refutes the radius.
  const leaveCharge = problem.leastCost.map((load) => Math.ceil((TYPICAL_LOSS * (1 + load / meanLoad)) / 2));
  const covering: AssignmentProblem = assignmentProblem({ ...problem, arcs, leaveCharge, step: 1 });
  const judge: PackingJudge = {
    worst: 0,
    areTiesTrue: true,
    fleets: incumbent.fleets,
    accepts: (packing) => !packing.slotOf.includes(OUT) && offerWithShortTrips(run, packing),
    exactCharge: () => ({ digits: 0n, places: 0 }),
  };
  const inner = new AssignmentIncumbent(covering, judge, 0, work, () => {});
  const search = findSites(
    { ...run, problem: covering, incumbent: inner, cautious: null },
    {
      seed: () => start,
      searched: assignmentProblem({ ...(cautious ?? problem), arcs, step: 1 }),
      role: thinned ? "searching" : role,
    },
  );
  yield* within(
    search,
    work,
    allowance + WORK_PER_ARC * arcs.size,
    () => incumbent.hasAnswer && incumbent.charge < radius,
  );
  if (incumbent.hasAnswer && incumbent.charge < radius) return "served";
  if (!inner.isRefuted || thinned) return "undecided";
  if (inner.certificate && radius < Infinity)
    incumbent.offerPrices(radius, inner.certificate.prices, () => new Float64Array(0), inner.certificate.isFractional);
  incumbent.tighten(incumbent.hasAnswer && radius >= incumbent.charge ? Infinity : radius);
  return "refuted";
}
