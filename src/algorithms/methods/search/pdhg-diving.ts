/**
 * A diving heuristic on PDHG, for instances where many sets are chosen. Each step fixes at 1 a batch of sets with large
 * fractional values that are far from each other, and PDHG goes on from its last point. Each dive is recombined with the
 * incumbent.
 */

import { indicesWhere, largest, sortBy } from "../../../base/arrays.js";
import type { Random } from "../../../base/random.js";
import type { Task } from "../../../base/work.js";
import { collapse, totalShares } from "../../../lp/relaxation/budgets.js";
import { Pdhg } from "../../../lp/relaxation/pdhg.js";
import { sumAt } from "../../../model/indices.js";
import { mostValueAt } from "../../../model/objective.js";
import type { Problem } from "../../../model/problem.js";
import { wantedValue } from "../../../model/target.js";
import type { Method } from "../../engine/method.js";
import type { Run } from "../../engine/run.js";
import { coreOf } from "../../presolve/core.js";
import { offerRecombined } from "./recombine.js";

/** With fewer chosen sets, a batch would be a single set, and the simplex dives better. */
const MIN_CHOSEN = 150;
/** If the first batch holds less than this fraction of the fractional value, the overlap is not local, and the method ends. */
const MIN_BATCH_FRACTION = 0.04;

/** The method ends after this many dives in a row without a better answer. */
export const MAX_FAILED_DIVES = 2;
/** Noise of this size on the values sends each dive its own way. */
const NOISE = 0.1;
/** The core has about this many sets for each chosen one, times a random factor of up to 2. */
const CORE_FACTOR = 4;
/** The dive begins once PDHG has reached this gap on the core, or after the next number of rounds. */
const START_GAP = 2e-3;
const MAX_START_ROUNDS = 20;
/** A step fixes this fraction of the total fractional value. */
const BATCH_FRACTION = 0.2;
const ROUNDS_PER_STEP = 2;
/** The dive ends once the total fractional value is down to this fraction of the first, or after the next number of steps. */
const END_FRACTION = 0.03;
const MAX_STEPS = 25;
/** Once this fraction of the run's limit has passed, the dive is rounded as it stands, so that its work is not lost. */
const LAST_CALL = 0.88;
/** A value this near to 0 or 1 counts as integral, since PDHG is not exact. */
const TOLERANCE = 0.05;

export const pdhgDiving: Method = {
  name: "PDHG diving",
  phase: "search",
  needs: ["overlapping", "one row for each item"],
  appliesTo: ({ isFullCover, hasFewNeeds }, { incumbent }) =>
    !isFullCover && !hasFewNeeds && incumbent.chosenCount >= MIN_CHOSEN,
  *start(problem, run) {
    for (let failures = 0; failures < MAX_FAILED_DIVES; ) {
      const before = run.incumbent.objective;
      const core = yield* coreOf(problem, run, CORE_FACTOR * run.incumbent.chosenCount * (1 + run.random.unit()));
      const selection = yield* dive(mostValueAt(core, run.incumbent.bound), run);
      if (!selection) return;
      yield* offerRecombined(core, selection, run);
      run.hints.hasDived = true;
      failures = run.incumbent.objective > before ? 0 : failures + 1;
    }
  },
};

/** Returns each set's placement, or −1. Returns `null` if the overlap is not local. */
export function* dive(core: Problem, { incumbent, work, random, pacing }: Run): Task<Int32Array | null> {
  const budgets = collapse(core);
  const method = new Pdhg(core, budgets, Math.max(incumbent.value, wantedValue(core)), work);
  for (let round = 0; round < MAX_START_ROUNDS && method.gap > START_GAP; round++) yield* method.round();
  let totals = totalShares(budgets, method.shares.point);
  for (let step = 0, firstMass = 0; step < MAX_STEPS; step++) {
    const { batch, mass } = distantLeaders(core, totals, random);
    if (step === 0 && batch.length < MIN_BATCH_FRACTION * mass) return null;

    firstMass ||= mass;
    if (batch.length === 0 || mass < END_FRACTION * firstMass) break;
    if (pacing.usedFraction() > LAST_CALL) {
      pacing.noteClockDependence();
      break;
    }
    if (work.due(4 * core.nonzeroCount)) yield;
    method.fix(batch);
    for (let round = 0; round < ROUNDS_PER_STEP; round++) yield* method.round();
    totals = totalShares(budgets, method.shares.point);
  }
  const { firstPlacement } = budgets;
  return Int32Array.from(totals, (total, j) => {
    const shares = method.shares.point.subarray(firstPlacement[j], firstPlacement[j + 1]);
    return total > 0.5 ? firstPlacement[j] + shares.indexOf(largest(shares)) : -1;
  });
}

/** The fractional sets with the largest values, such that no two overlap each other or a common fractional set. `mass` is the total value of all fractional sets. */
function distantLeaders(
  { covers, coveredBy, setCount }: Problem,
  totals: Float64Array,
  random: Random,
): { batch: number[]; mass: number } {
  const isFractional = (j: number): boolean => totals[j] > TOLERANCE && totals[j] < 1 - TOLERANCE;
  const fractional = indicesWhere(setCount, isFractional);
  const mass = sumAt(totals, fractional);
  if (mass < 1) return { batch: [], mass };
  const isBlocked = new Uint8Array(setCount);
  const expandedAtDepth = new Uint8Array(coveredBy.start.length);
  const block = (j: number, depth: number): void => {
    for (let e = covers.start[j]; e < covers.start[j + 1]; e++) {
      const i = covers.index[e];
      if (expandedAtDepth[i] >= depth) continue;
      expandedAtDepth[i] = depth;
      for (let f = coveredBy.start[i]; f < coveredBy.start[i + 1]; f++) {
        const other = coveredBy.index[f];
        if (isBlocked[other] >= depth || !isFractional(other)) continue;
        isBlocked[other] = depth;
        if (depth > 1) block(other, depth - 1);
      }
    }
  };
  const batch: number[] = [];
  for (const j of sortBy(
    fractional,
    totals.map((total) => -total - NOISE * random.unit()),
  )) {
    if (batch.length > BATCH_FRACTION * mass) break;
    if (isBlocked[j]) continue;
    batch.push(j);
    block(j, 2);
  }
  return { batch, mass };
}
