/**
 * The dual ratio test, with bound flipping and Harris' tolerance (Koberstein, 2005).
 *
 * As the dual step grows, reduced costs reach zero one after another. A boxed variable can be flipped to its other
 * bound instead of entering, as long as the leaving row stays infeasible. Breakpoints that lie within the tolerance
 * of each other form a group, and the largest pivot of the last group reached enters.
 */
import { DUAL_TOLERANCE, RATIO_ZERO } from "./tolerances.js";
import { FREE, type Vertex } from "./vertex.js";

/** Each group costs a pass over the candidates. Stopping early only shortens the step. */
const MAX_GROUPS = 256;

export class DualRatioTest {
  /** The candidates. After `choose`, the first `flipCount` are to be flipped. */
  readonly variable: Int32Array;
  flipCount = 0;
  private readonly pivot: Float64Array;
  private readonly room: Float64Array;
  private readonly groupStart = new Int32Array(MAX_GROUPS + 1);
  private firstStep = 0;

  constructor(private readonly vertex: Vertex) {
    this.variable = new Int32Array(vertex.size);
    this.pivot = new Float64Array(vertex.size);
    this.room = new Float64Array(vertex.size);
  }

  /**
   * The entering variable for a leaving row that is `excess` beyond its bound, or −1 if no variable can make it
   * feasible.
   */
  choose(excess: number): number {
    const count = this.#collect(Math.sign(excess));
    if (count === 0) return -1;
    const slope = Math.abs(excess);
    return this.#largestPivot(this.#formGroups(this.#narrow(count, slope), slope));
  }

  #collect(sign: number): number {
    const { pivotRow, move, reducedCost, factor } = this.vertex;
    const { index, value } = pivotRow;
    const { variable, pivot, room } = this;
    // Factors with many updates produce more noise, so only larger pivots are trusted with them.
    const zero = factor.updates < 10 ? RATIO_ZERO : 100 * RATIO_ZERO;
    let count = 0;
    for (let e = 0; e < pivotRow.count; e++) {
      const j = index[e];
      const direction = move[j] === FREE ? Math.sign(sign * value[j]) : move[j];
      const size = sign * direction * value[j];
      variable[count] = j;
      pivot[count] = size;
      room[count] = direction * reducedCost[j];
      count += +(size > zero);
    }
    let step = Infinity;
    for (let e = 0; e < count; e++)
      if (room[e] + DUAL_TOLERANCE < step * pivot[e]) step = (room[e] + DUAL_TOLERANCE) / pivot[e];
    this.firstStep = Math.max(step, 0);
    return count;
  }

  /** Moves the candidates in `from` … `to` whose breakpoint is at most `step` to the front. Returns their end. */
  #gather(from: number, to: number, step: number): number {
    const { variable, pivot, room } = this;
    let end = from;
    for (let e = from; e < to; e++) {
      if (room[e] > step * pivot[e]) continue;
      const j = variable[e];
      const size = pivot[e];
      const slack = room[e];
      variable[e] = variable[end];
      pivot[e] = pivot[end];
      room[e] = room[end];
      variable[end] = j;
      pivot[end] = size;
      room[end++] = slack;
    }
    this.vertex.work.done += 2 * (to - from);
    return end;
  }

  /** How much of the row's infeasibility flipping these candidates would remove. */
  #relief(from: number, to: number): number {
    const { lower, upper } = this.vertex;
    let total = 0;
    for (let e = from; e < to; e++) total += this.pivot[e] * (upper[this.variable[e]] - lower[this.variable[e]]);
    return total;
  }

  /** A coarse pass in growing steps, which leaves the fine one few candidates. */
  #narrow(count: number, slope: number): number {
    let end = 0;
    let relief = 0;
    for (let step = 2 * this.firstStep + 1e-9; end < count && relief < slope; step *= 8) {
      const next = this.#gather(end, count, step);
      relief += this.#relief(end, next);
      end = next;
    }
    return end;
  }

  #formGroups(count: number, slope: number): number {
    const { pivot, room, groupStart } = this;
    let groups = 0;
    for (let end = 0, relief = 0; end < count && relief < slope && groups < MAX_GROUPS; ) {
      let step = Infinity;
      for (let e = end; e < count; e++) step = Math.min(step, (room[e] + DUAL_TOLERANCE) / pivot[e]);
      const next = this.#gather(end, count, Math.max(step, 0) * (1 + 1e-12));
      relief += this.#relief(end, next);
      end = next;
      groupStart[++groups] = end;
    }
    return groups;
  }

  /** Backs up to an earlier group when the last one has only small pivots. */
  #largestPivot(groups: number): number {
    const { pivot, groupStart } = this;
    let largest = 0;
    for (let e = 0; e < groupStart[groups]; e++) largest = Math.max(largest, pivot[e]);
    for (let group = groups - 1; group >= 0; group--) {
      let best = groupStart[group];
      for (let e = best + 1; e < groupStart[group + 1]; e++) if (pivot[e] > pivot[best]) best = e;
      this.flipCount = groupStart[group];
      if (pivot[best] >= Math.min(0.1 * largest, 1)) return this.variable[best];
    }
    return -1;
  }
}
