/**
 * Depth-first search by propagation alone, for programs in which any answer is hard to find, such as timetables. A node costs
 * far less than an LP. Each integer column has a default, which is its LP value rounded down. The search takes the row that the
 * defaults break and that the fewest columns can mend, and moves one of those columns: the first-fail principle (Haralick and
 * Elliott, 1980). It restarts often, with other random choices.
 */

import type { Random } from "../../base/random.js";
import type { Task, Work } from "../../base/work.js";
import type { Bounds } from "../../lp/simplex/dual-bound.js";
import type { Program } from "../../lp/simplex/program.js";
import type { RootLp } from "../root/formulation.js";
import { maximization, type ProgramWithRows } from "../row-writer.js";
import { Domain, lowerSide, upperSide } from "../tree/domain.js";
import { RowPropagator } from "../tree/row-propagator.js";

const FAILURES_PER_RESTART = 200;
/** A smaller dual, reduced cost or violation counts as 0. */
const ZERO = 1e-6;

/**
 * The optimal face of the root LP: a column with a reduced cost stays at its bound, and a row with a dual stays at its side.
 * Every answer in it attains the root's bound.
 */
export function optimalFace({ formulation: { program }, reduced, start: { duals } }: RootLp): Program {
  const { lower, upper, rowLower, rowUpper } = program;
  const pinned = (own: Float64Array, opposite: Float64Array, rates: Float64Array, sign: number): Float64Array =>
    own.map((bound, at) => (sign * rates[at] > ZERO ? opposite[at] : bound));
  return maximization(
    { ...program, rowLower: pinned(rowLower, rowUpper, duals, 1), rowUpper: pinned(rowUpper, rowLower, duals, -1) },
    { lower: pinned(lower, upper, reduced, 1), upper: pinned(upper, lower, reduced, -1) },
  );
}

export class FirstFail {
  private readonly domain: Domain;
  /** By column: where it stands unless it is moved. For a continuous column it is the LP value. */
  private readonly values: Float64Array;

  /** `point` is an LP solution, which guides the search. */
  constructor(
    private readonly formulation: ProgramWithRows,
    private readonly isInteger: Uint8Array,
    private readonly point: Float64Array,
    private readonly random: Random,
    private readonly work: Work,
  ) {
    const { program, rows } = formulation;
    this.domain = new Domain(program, new RowPropagator(program, rows, isInteger, work));
    this.values = point.slice();
  }

  /** Returns a point that each row allows if the continuous columns suit it, or `null` if this restart found none. */
  *search(): Task<Float64Array | null> {
    const { domain, values } = this;
    /** The other way of each step that has not been taken back. */
    const untried: { length: number; side: number; bound: number }[] = [];
    domain.undo(0);
    for (let failures = 0; failures < FAILURES_PER_RESTART; ) {
      if (this.work.due()) yield;
      this.#placeDefaults(domain);
      const inequality = this.#tightestBroken();
      if (inequality < 0) return values.slice();
      const side = this.#sideToMend(inequality);
      if (side >= 0) untried.push({ length: domain.length, side: side ^ 1, bound: values[side >> 1] });
      for (
        let isAlive = side >= 0 && domain.assume(side, values[side >> 1] + (side & 1 ? 1 : -1));
        !isAlive;
        failures++
      ) {
        const other = untried.pop();
        if (!other) return null;
        domain.undo(other.length);
        isAlive = domain.assume(other.side, other.bound);
      }
      // An unbounded column can be moved for ever without a failure.
      if (untried.length > 10 * values.length) return null;
    }
    return null;
  }

  #placeDefaults({ lower, upper }: Bounds): void {
    const { values, point, isInteger } = this;
    for (let j = 0; j < values.length; j++)
      values[j] = Math.max(lower[j], Math.min(upper[j], isInteger[j] ? Math.floor(point[j] + ZERO) : point[j]));
  }

  /** The broken inequality with the fewest ways to mend it, as 2 × row + 1 for a lower side, or −1 if none is broken. */
  #tightestBroken(): number {
    const { values, isInteger } = this;
    const { lower, upper } = this.domain;
    const { rowLower, rowUpper } = this.formulation.program;
    const { start, index, value } = this.formulation.rows;
    let best = -1;
    let fewest = Infinity;
    for (let row = 0; row < rowLower.length; row++) {
      let least = 0;
      let most = 0;
      let waysUp = 0;
      let waysDown = 0;
      for (let e = start[row], end = start[row + 1]; e < end; e++) {
        const j = index[e];
        const isPositive = value[e] > 0;
        if (isInteger[j] === 1) {
          least += value[e] * values[j];
          most += value[e] * values[j];
          waysUp += +(values[j] !== (isPositive ? upper[j] : lower[j]));
          waysDown += +(values[j] !== (isPositive ? lower[j] : upper[j]));
        } else {
          least += value[e] * (isPositive ? lower[j] : upper[j]);
          most += value[e] * (isPositive ? upper[j] : lower[j]);
        }
      }
      const isTooLow = most < rowLower[row] - ZERO;
      if (!isTooLow && !(least > rowUpper[row] + ZERO)) continue;
      const ways = (isTooLow ? waysUp : waysDown) + this.random.unit();
      if (ways >= fewest) continue;
      fewest = ways;
      best = 2 * row + +isTooLow;
    }
    this.work.done += 3 * (index.length + values.length);
    return best;
  }

  /** The side to tighten, of a column that the LP leans towards or of a random one. It is −1 if no column can move. */
  #sideToMend(inequality: number): number {
    const { values, point } = this;
    const { lower, upper } = this.domain;
    const { start, index, value } = this.formulation.rows;
    const row = inequality >> 1;
    let best = -1;
    let bestScore = -Infinity;
    for (let e = start[row]; e < start[row + 1]; e++) {
      const j = index[e];
      const goesUp = value[e] > 0 === ((inequality & 1) === 1);
      if (!this.isInteger[j] || values[j] === (goesUp ? upper[j] : lower[j])) continue;
      const score = (goesUp ? point[j] - values[j] : values[j] - point[j]) + this.random.unit();
      if (score <= bestScore) continue;
      bestScore = score;
      best = goesUp ? lowerSide(j) : upperSide(j);
    }
    return best;
  }
}
