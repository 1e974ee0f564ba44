/** Writes what a run found as a result, in the caller's ids and units. */

import type { Run } from "../algorithms/run.js";
import { sum } from "../base/arrays.js";
import { decimalPlaces, fromUnits } from "../base/decimal.js";
import type { Task } from "../base/work.js";
import { shadowPrices } from "../lp/relaxation/price-bound.js";
import { type Checked, nameOf, totalProfit } from "../model/checked.js";
import { type Assignment, coverCounts, emptyAssignment, type Problem } from "../model/problem.js";
import type { Algorithm, Certificate, Plan, Result, Stats, StopReason } from "../model/result.js";
import { type ExactNumbers, type Grid, offGrid } from "../model/scale.js";

type Name = string | number;

/** Exact running totals, read out in the caller's units. */
class Totals {
  private readonly units: Float64Array;
  private readonly exact: bigint[];

  constructor(
    count: number,
    private readonly values: Float64Array,
    private readonly grid: Grid,
    private readonly exactValues: ExactNumbers | null,
  ) {
    this.units = new Float64Array(count);
    this.exact = exactValues ? new Array(count).fill(0n) : [];
  }

  add(total: number, index: number): void {
    if (this.exactValues) this.exact[total] += this.exactValues.values[index];
    else this.units[total] += this.values[index];
  }

  read(total: number): number {
    return this.exactValues
      ? fromUnits(this.exact[total], this.exactValues.places)
      : offGrid(this.grid, this.units[total]);
  }
}

export function planOf(
  checked: Checked,
  problem: Problem,
  assignment: Assignment,
  counts = coverCounts(problem, assignment),
): Plan<Name> {
  const { knapsackCount, clusterOf } = problem;
  const loads = new Totals(knapsackCount + problem.clusterCount, problem.cost, problem.costGrid, problem.exactCosts);
  const value = new Totals(1, problem.profit, problem.profitGrid, problem.exactProfits);
  const sets: Name[][] = Array.from(checked.capacity, () => []);
  const unassigned: Name[] = [];
  const uncovered: Name[] = [];
  for (let j = 0; j < assignment.length; j++) {
    const k = assignment[j];
    (k < 0 ? unassigned : sets[k]).push(nameOf(checked, "sets", j));
    if (k < 0) continue;
    loads.add(k, j);
    loads.add(knapsackCount + clusterOf[k], j);
  }
  for (let i = 0; i < counts.length; i++) {
    if (counts[i] > 0) value.add(0, i);
    else uncovered.push(nameOf(checked, "items", i));
  }
  return {
    value: value.read(0),
    knapsacks: Array.from(checked.capacity, (capacity, k) => ({
      id: nameOf(checked, "knapsacks", k),
      capacity,
      load: loads.read(k),
      sets: sets[k],
    })),
    clusters: Array.from(checked.clusterCapacity, (capacity, l) => ({
      id: nameOf(checked, "clusters", l),
      capacity,
      load: loads.read(knapsackCount + l),
    })),
    unassigned,
    uncovered,
  };
}

function contributionsOf(
  checked: Checked,
  problem: Problem,
  assignment: Assignment,
  counts: Int32Array,
): Result<Name>["contributions"] {
  const { start, index } = problem.covers;
  const sole = new Totals(problem.setCount, problem.profit, problem.profitGrid, problem.exactProfits);
  const contributions: Result<Name>["contributions"] = [];
  for (let j = 0; j < assignment.length; j++) {
    if (assignment[j] < 0) continue;
    for (let e = start[j]; e < start[j + 1]; e++) if (counts[index[e]] === 1) sole.add(j, index[e]);
    contributions.push({ id: nameOf(checked, "sets", j), soleProfit: sole.read(j) });
  }
  return contributions;
}

/** The caller's profit for one unit of the grid, and the same per unit of the caller's cost. */
function unitsOf({ profitGrid, costGrid }: Problem): { profit: number; perCost: number } {
  const profit = offGrid(profitGrid, 1);
  return { profit, perCost: profit / offGrid(costGrid, 1) };
}

function certificateOf(checked: Checked, { problem, incumbent }: Run, upperBound: number): Certificate {
  const { prices } = incumbent.certificate;
  // `verify` prices the caller's capacities, and each of those may be up to a unit above ours.
  const isRounded = decimalPlaces(checked.capacity, checked.clusterCapacity) > problem.costGrid.places;
  const bound = incumbent.certificate.bound + (isRounded ? sum(prices.cost) : 0);
  const unit = unitsOf(problem);
  // A grid of rounded profits is ours alone: `verify` could not drop the bound to it.
  const own = offGrid(problem.profitGrid, Math.max(0, problem.exactProfits ? Math.ceil(bound) : Math.floor(bound)));
  return {
    bound: own,
    boundSource: upperBound < own ? "search" : "prices",
    itemPrices: prices.item === problem.profit ? null : scaled(prices.item, unit.profit),
    costPrices: scaled(prices.cost, unit.perCost),
    slotPrices: problem.hasSlots ? scaled(prices.slot, unit.profit) : null,
  };
}

function scaled(values: Float64Array, factor: number): number[] {
  const list: number[] = [];
  for (let i = 0; i < values.length; i++) list.push(values[i] * factor + 0);
  return list;
}

export function* resultOf(
  checked: Checked,
  run: Run,
  algorithm: Algorithm,
  stoppedBy: StopReason,
  stats: Stats,
): Task<Result<Name>> {
  const { problem, incumbent, rounding } = run;
  const assignment = incumbent.entries[0]?.assignment ?? emptyAssignment(problem);
  const counts = coverCounts(problem, assignment);
  const { value, ...plan } = planOf(checked, problem, assignment, counts);
  yield;
  const contributions = contributionsOf(checked, problem, assignment, counts);
  yield;
  const unit = unitsOf(problem);
  const shadow = shadowPrices(problem, incumbent.certificate.prices);
  for (const [k, knapsack] of plan.knapsacks.entries())
    knapsack.shadowPriceEstimate = shadow.knapsack[k] * unit.perCost;
  for (const [l, cluster] of plan.clusters.entries()) cluster.shadowPriceEstimate = shadow.cluster[l] * unit.perCost;
  const upperBound = incumbent.isSettled ? value : Math.max(value, offGrid(problem.profitGrid, incumbent.bound));
  const unplaced = incumbent.infeasibility === null ? "unknown" : "infeasible";
  return {
    version: 1,
    status: incumbent.entries.length === 0 ? unplaced : incumbent.isOptimal ? "optimal" : "feasible",
    ...(incumbent.infeasibility !== null && { reason: incumbent.infeasibility }),
    stoppedBy,
    algorithm,
    value,
    total: totalProfit(checked),
    upperBound,
    gap: upperBound > 0 ? (upperBound - value) / upperBound : 0,
    lpValue: run.lpValue === null ? null : run.lpValue * unit.profit,
    guarantee: run.guarantee,
    ...plan,
    contributions,
    ...(incumbent.alternatives > 0 && {
      alternatives: incumbent.entries.slice(1).map((entry) => planOf(checked, problem, entry.assignment)),
    }),
    certificate: certificateOf(checked, run, upperBound),
    ...(rounding && {
      trace: {
        fBefore: rounding.fBefore * unit.profit,
        fAfter: rounding.fAfter * unit.profit,
        candidates: rounding.candidates.map(({ name, value: units }) => ({
          name,
          value: offGrid(problem.profitGrid, units),
        })),
      },
    }),
    notes: [...checked.notes],
    stats,
  };
}
