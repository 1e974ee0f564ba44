/**
 * The p-median problem as one of the coverage `best`. An item that no listed set serves is taken to travel as far as its *cap*,
 * and a set is worth the travel that it saves against that. Every set that is nearer than the cap is listed, so no answer
 * travels less in truth than here: the problem is a relaxation.
 */

import { sortEntries, transposeInSlices } from "../../base/amount-rows.js";
import { type AmountRows, sum } from "../../base/arrays.js";
import { placesUpTo, roundedUnits } from "../../base/decimal.js";
import { type Task, WORK } from "../../base/work.js";
import { MAX_TOTAL_PLACES, placesOfDistances } from "../../model/distances.js";
import { ExactSums } from "../../model/exact.js";
import { assemble } from "../../model/problem.js";
import { finestPlaces } from "../../model/scale.js";
import { mergeDegrees } from "../../model/together.js";
import type { Prepared } from "../prepare.js";
import { asCoverage, type NearestRun } from "./nearest-run.js";

/** Multiplying by this makes up for the rounding of a few operations. */
const DOWNWARD = 1 - 4 * Number.EPSILON;

/** `lists` holds the distances by item, and is overwritten. `cap` is finite, and has no more decimal places than a distance. */
export function* medianProblem(run: NearestRun, lists: AmountRows, cap: Float64Array): Task<Prepared> {
  const { located, work, bare } = run;
  const { start, index, amount } = lists;
  const itemCount = cap.length;
  for (let i = 0; i < itemCount; i++) {
    sortEntries(index, amount, start[i], start[i + 1]);
    if (work.due(WORK.build * (start[i + 1] - start[i]))) yield;
  }
  const distances = yield* transposeInSlices(lists, located.cost.length, work);

  const finest = finestPlaces(
    cap.map((distance, i) => distance * located.profit[i]),
    "distances",
  );
  const profitPlaces = placesUpTo(located.profit, finest);
  const distancePlaces = placesOfDistances(located);
  const isRounded = distancePlaces > MAX_TOTAL_PLACES || profitPlaces + distancePlaces > finest;
  const places = isRounded ? finest : profitPlaces + distancePlaces;
  const factor = isRounded ? DOWNWARD : 10 ** distancePlaces;
  // Each half of the power stays within the range of numbers.
  const weight = located.profit.map((profit) =>
    isRounded
      ? profit * 10 ** (places >> 1) * 10 ** (places - (places >> 1)) * DOWNWARD
      : roundedUnits(profit, profitPlaces, "up"),
  );
  const travel = (i: number, distance: number): number =>
    isRounded ? Math.floor(weight[i] * distance * factor) : weight[i] * Math.round(distance * factor);
  const capped = cap.map((distance, i) => travel(i, distance));
  // A listed set saves at least one unit, so that none seems useless.
  const least = capped.map((units, i) =>
    start[i] < start[i + 1] ? Math.min(units - 1, travel(i, amount[start[i]])) : units,
  );
  const deficitOf = (i: number, distance: number): number => Math.min(capped[i] - 1, travel(i, distance)) - least[i];
  const deficits = new Float64Array(index.length);
  const scaleItem = (i: number): void => {
    for (let e = start[i]; e < start[i + 1]; e++) amount[e] = deficitOf(i, amount[e]);
  };
  const scaleSet = (j: number): void => {
    for (let e = distances.start[j]; e < distances.start[j + 1]; e++) {
      deficits[e] = deficitOf(distances.index[e], distances.amount[e]);
      distances.amount[e] *= -1;
    }
  };
  for (const [rows, scale] of [
    [lists, scaleItem],
    [distances, scaleSet],
  ] as const) {
    for (let row = 0; row + 1 < rows.start.length; row++) {
      scale(row);
      if (work.due(WORK.pass * (rows.start[row + 1] - rows.start[row]))) yield;
    }
  }
  const need = new Float64Array(itemCount).fill(1);
  const checked = asCoverage(located, {
    profit: located.profit,
    covers: { start: distances.start, index: distances.index },
    degrees: { coverage: "best", amount: distances.amount, need, floor: cap.map((distance) => -distance) },
  });
  const bySet = { ...distances, amount: deficits };
  const degrees = { coverage: "best", bySet, byItem: lists, need, needUnit: need, leastGain: 0 } as const;
  const exact = new ExactSums(checked);
  const problem = assemble({
    ...bare.problem,
    profit: capped.map((units, i) => units - least[i]),
    profitScale: { step: 1n, places, isRounded },
    valueOffset: -sum(capped),
    degrees: exact.ties ? mergeDegrees(exact.ties, degrees) : degrees,
    exact,
  });
  return { given: checked, checked, ordered: checked, numbering: null, problem, target: null };
}
