/**
 * Tabu search for one knapsack with several dense resources (after Vasquez and Hao, 2001).
 *
 * It keeps the number of chosen sets fixed, and moves only the core: the sets whose reduced costs are nearest to 0.
 * Every selection that it visits is worth more than the best answer, and each step makes the swap that leaves the least
 * overflow. No selection is visited twice, as far as a table of hashes can tell.
 */

import { indicesWhere, sequence, sortBy, sum, tabulate } from "../../../base/arrays.js";
import type { Random } from "../../../base/random.js";
import { type Task, WORK } from "../../../base/work.js";
import { type CardinalityLp, cardinalityLps } from "../../../lp/relaxation/cardinality.js";
import { sumAt, valuesAt } from "../../../model/indices.js";
import { effectiveCapacity } from "../../../model/limits.js";
import { type Assignment, emptyAssignment, type Problem } from "../../../model/problem.js";
import { denseResources } from "../../../model/resources.js";
import { type Method, NEEDS_OF_MULTIDIMENSIONAL } from "../../engine/method.js";
import type { Run } from "../../engine/run.js";
import { over } from "../../packing/soft-limits.js";

/** A core has this many sets, plus the next number for each resource, times a random factor of up to 2. */
const CORE_BASE = 24;
const CORE_PER_RESOURCE = 1;
/** Steps without a better answer, after which the search starts afresh from the relaxation. */
const PATIENCE = 3000;
/** Reduced costs are blurred by up to this fraction, so that each start has another core. */
const CORE_NOISE = 0.5;
/**
 * The optimum nearly always has one of the cardinalities with the best bounds, so their gaps are raised to this power.
 */
const BOUND_BIAS = 4;
const HASH_BITS = 20;

export const tabuSearch: Method = {
  name: "tabu search",
  phase: "search",
  needs: NEEDS_OF_MULTIDIMENSIONAL,
  appliesTo: ({ isMultidimensional }) => isMultidimensional,
  start: tabuRounds,
};

function* tabuRounds(problem: Problem, run: Run): Task {
  const { incumbent, work, random } = run;
  const relaxations = yield* cardinalityLps(problem, incumbent.cutoff, work);
  const visited = new Int32Array(2 ** (HASH_BITS - 5));
  while (relaxations.length > 0) {
    // A cardinality is drawn with a weight that grows with the gap between its bound and the incumbent.
    const chances = relaxations.map(({ bound }) => Math.max(0, bound - incumbent.value) ** BOUND_BIAS * random.unit());
    const search = new TabuSearch(problem, relaxations[chances.indexOf(Math.max(...chances))], visited.fill(0), random);
    if (work.due(WORK.sort * problem.setCount + visited.length)) yield;
    for (let left = PATIENCE; left > 0 && search.step(incumbent.value + 1); left--) {
      if (search.isFeasible && search.value > incumbent.value && incumbent.offer(problem, search.assignment()))
        left = PATIENCE;
      if (work.due(search.takeEffort())) yield;
    }
  }
}

/** The dense resources, and then the side rows with their signs turned, each as its amounts by set and its upper end. */
function denseRows(problem: Problem): { amounts: readonly Float64Array[]; capacity: number[] } {
  const { list, amounts } = denseResources(problem);
  const { lower, bySet } = problem.sideRows;
  const turned = Array.from(lower, () => new Float64Array(problem.setCount));
  for (let j = 0; j < problem.setCount; j++)
    for (let e = bySet.start[j]; e < bySet.start[j + 1]; e++) turned[bySet.index[e]][j] = -bySet.amount[e];
  const limits = Array.from(list, (resource) => effectiveCapacity(problem.limits, resource, 0));
  return { amounts: [...amounts, ...turned], capacity: [...limits, ...lower.map((end) => -end)] };
}

export class TabuSearch {
  value = 0;
  isFeasible = false;
  private effort = 0;
  private hash = 0;
  /** The core's sets. The arrays below are by place in it. */
  private readonly core: Int32Array;
  private readonly profit: Float64Array;
  private readonly key: Int32Array;
  /** By place, then by resource. */
  private readonly amount: Float64Array;
  /** The chosen places, then the others by falling profit. */
  private readonly order: Int32Array;
  private readonly chosenCount: number;
  /** By resource: load less capacity, and the same with one set taken out. */
  private readonly excess: Float64Array;
  private readonly lifted: Float64Array;
  /** What is chosen outside the core. */
  private readonly fixed: Int32Array;

  constructor(
    private readonly problem: Problem,
    { count, values, reduced }: CardinalityLp,
    private readonly visited: Int32Array,
    random: Random,
  ) {
    const { setCount, setProfit, required } = problem;
    const { amounts, capacity } = denseRows(problem);
    const noisyReducedCost = tabulate(setCount, (j) => Math.abs(reduced[j]) * (1 + CORE_NOISE * random.unit()));
    const size = (CORE_BASE + CORE_PER_RESOURCE * amounts.length) * (1 + random.unit());
    this.core = sortBy(
      indicesWhere(setCount, (j) => !required[j]),
      noisyReducedCost,
    ).slice(0, size);
    const inCore = new Set(this.core);
    this.fixed = indicesWhere(setCount, (j) => values[j] > 0.5 && !inCore.has(j));
    this.chosenCount = Math.max(0, Math.min(this.core.length, count - this.fixed.length));
    this.profit = valuesAt(setProfit, this.core);
    this.key = this.core.map(() => random.below(2 ** HASH_BITS));
    this.order = sortBy(
      sequence(this.core.length),
      tabulate(this.core.length, (at) => -values[this.core[at]] - 0.5 * random.unit()),
    );
    sortBy(this.order.subarray(this.chosenCount), this.profit).reverse();
    const chosen = [...this.fixed, ...Array.from(this.order.subarray(0, this.chosenCount), (at) => this.core[at])];
    this.value = sumAt(setProfit, chosen);
    // Each resource is measured in a power of two near its mean use, so that overflows can be added and stay exact.
    const scale = amounts.map((use) => 2 ** -Math.round(Math.log2(sum(use.map(Math.abs)) / setCount + 1)));
    const resources = sortBy(
      sequence(amounts.length),
      tabulate(
        amounts.length,
        (d) => scale[d] * (capacity[d] - amounts[d].reduce((load, use, j) => load + use * values[j], 0)),
      ),
    );
    this.amount = tabulate(this.core.length * amounts.length, (at) => {
      const d = resources[at % amounts.length];
      return scale[d] * amounts[d][this.core[Math.floor(at / amounts.length)]];
    });
    this.excess = Float64Array.from(
      resources,
      (d) => scale[d] * chosen.reduce((load, j) => load + amounts[d][j], -capacity[d]),
    );
    this.lifted = new Float64Array(amounts.length);
  }

  takeEffort(): number {
    const { effort } = this;
    this.effort = 0;
    return effort;
  }

  /** Makes the best swap that keeps the value at `wanted`, or raises it if it is lower. Returns false if there is none. */
  step(wanted: number): boolean {
    const { order, profit, amount, excess, lifted, key, visited, chosenCount } = this;
    const width = excess.length;
    const minGain = Math.min(wanted - this.value, 1);
    let minOverflow = Infinity;
    let leaving = -1;
    let entering = -1;
    let effort = 50;
    for (let a = 0; a < chosenCount; a++) {
      const out = order[a];
      for (let d = 0; d < width; d++) lifted[d] = excess[d] - amount[out * width + d];
      const minProfit = profit[out] + minGain;
      for (let b = chosenCount; b < order.length && profit[order[b]] >= minProfit; b++) {
        const from = order[b] * width;
        let overflow = 0;
        let d = 0;
        for (; d + 3 < width && overflow < minOverflow; d += 4) {
          overflow +=
            over(lifted[d] + amount[from + d]) +
            over(lifted[d + 1] + amount[from + d + 1]) +
            (over(lifted[d + 2] + amount[from + d + 2]) + over(lifted[d + 3] + amount[from + d + 3]));
        }
        for (; d < width && overflow < minOverflow; d++) overflow += over(lifted[d] + amount[from + d]);
        effort += 3 + d;
        if (overflow >= minOverflow) continue;
        const hash = this.hash ^ key[out] ^ key[order[b]];
        if ((visited[hash >> 5] >>> hash) & 1) continue;
        minOverflow = overflow;
        leaving = a;
        entering = b;
      }
      effort += width;
    }
    this.effort += effort;
    if (leaving >= 0) this.#swap(leaving, entering);
    this.isFeasible = minOverflow === 0;
    return leaving >= 0;
  }

  #swap(leaving: number, entering: number): void {
    const { order, profit, amount, excess, key, chosenCount } = this;
    const out = order[leaving];
    const added = order[entering];
    for (let d = 0; d < excess.length; d++)
      excess[d] += amount[added * excess.length + d] - amount[out * excess.length + d];
    this.value += profit[added] - profit[out];
    this.hash ^= key[out] ^ key[added];
    this.visited[this.hash >> 5] |= 1 << this.hash;
    order[leaving] = added;
    let at = entering;
    for (; at > chosenCount && profit[order[at - 1]] < profit[out]; at--) order[at] = order[at - 1];
    for (; at + 1 < order.length && profit[order[at + 1]] > profit[out]; at++) order[at] = order[at + 1];
    order[at] = out;
  }

  assignment(): Assignment {
    const assignment = emptyAssignment(this.problem);
    for (const j of this.fixed) assignment[j] = 0;
    for (const at of this.order.subarray(0, this.chosenCount)) assignment[this.core[at]] = 0;
    return assignment;
  }
}
