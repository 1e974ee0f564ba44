/** An answer to the assignment problem, and its check from scratch. */

import { addAmountsOfRow } from "../../../base/amount-rows.js";
import { errorOfSum } from "../../../base/rounding-error.js";
import { entryOf } from "../../../base/sorted-rows.js";
import type { Task } from "../../../base/work.js";
import { type AssignmentProblem, addToRows, isHeld, unitCount } from "./problem.js";

/** The slot of a unit that stays out. */
export const OUT = -1;

export interface Packing {
  /** By slot. A slot that holds nothing does not count, unless it is held. */
  readonly facility: Int32Array;
  /** By unit. */
  readonly slotOf: Int32Array;
}

export function emptyPacking(problem: AssignmentProblem): Packing {
  return { facility: new Int32Array(0), slotOf: new Int32Array(unitCount(problem)).fill(OUT) };
}

/** Decides on fleets where the rows on opening do not say everything. Each facility has a count of 1, and a fleet is a list of them. */
export interface FleetJudge {
  /** A quick test. If it is false, the fleet may still be allowed. */
  allows(fleet: Int32Array): boolean;
  /** An exact one: whether no answer has all these facilities. With `isWhole`, only the answers with no others count. */
  refutes(fleet: Int32Array, isWhole: boolean): Task<boolean>;
}

/** Whoever a search works for. */
export interface Client {
  /** Only answers whose charge is at most this are wanted, so a branch with a higher bound can be pruned. */
  readonly cutoff: number;
  /** Returns false if the packing is no answer. */
  offer(packing: Packing): boolean;
  /** Whether any packing whose copies pay the same as in this one is, on exact numbers, no better than the best answer. */
  isNoBetter?(packing: Packing): boolean;
  readonly fleets?: FleetJudge;
}

/** What a packing uses and pays. */
export class Usage {
  /** By slot × `localCount` + resource, and by shared row. */
  readonly load: Float64Array;
  readonly rowLoad: Float64Array;
  /** By node: the slots at or below it that count. */
  readonly slots: Int32Array;
  /** By slot. */
  readonly size: Int32Array;
  /** It is Infinity if a unit is where it may not be. */
  charge = 0;
  private roundingError = 0;

  constructor(
    private readonly problem: AssignmentProblem,
    private readonly packing: Packing,
  ) {
    const { parent, charge, rows, facilityCount, localCount } = problem;
    const { facility } = packing;
    this.load = new Float64Array(facility.length * localCount);
    this.rowLoad = new Float64Array(rows.capacity.length);
    this.slots = new Int32Array(parent.length);
    this.size = new Int32Array(facility.length);
    this.#pay(problem.offset);
    this.#addUnits();
    for (let slot = 0; slot < facility.length; slot++) {
      if (this.size[slot] === 0 && !isHeld(problem, facility[slot])) continue;
      addAmountsOfRow(this.rowLoad, rows.byOpening, facility[slot], 1);
      for (let node = facility[slot]; node >= 0; node = parent[node])
        if (this.slots[node]++ === 0 || node < facilityCount) this.#pay(charge[node]);
    }
    if (this.charge < Infinity) this.charge += this.roundingError;
  }

  #pay(amount: number): void {
    const total = this.charge + amount;
    this.roundingError += errorOfSum(this.charge, amount, total);
    this.charge = total;
  }

  #addUnits(): void {
    const { problem, load, rowLoad, size } = this;
    const { firstUnit, arcs, uses, stays, localCount, leaveCharge, rows } = problem;
    const { facility, slotOf } = this.packing;
    const rebatesLeft = stays.amount.slice();
    for (let item = 0; item < problem.itemCount; item++) {
      for (let unit = firstUnit[item]; unit < firstUnit[item + 1]; unit++) {
        const slot = slotOf[unit];
        if (slot === OUT) {
          this.#pay(leaveCharge[item]);
          addAmountsOfRow(rowLoad, rows.byLeaving, item, 1);
          continue;
        }
        const k = facility[slot];
        const cost = arcs.costOf(item, k);
        const stay = rebatesLeft.length > 0 ? entryOf(stays, item, k) : -1;
        this.#pay(arcs.chargeOf(item, k));
        if (stay >= 0 && rebatesLeft[stay]-- > 0) this.#pay(-stays.rebate);
        size[slot]++;
        load[slot * localCount] += cost;
        for (let e = uses.start[item]; e < uses.start[item + 1] && uses.index[e] < localCount; e++)
          load[slot * localCount + uses.index[e]] += uses.amount[e];
        addToRows(problem, rowLoad, k, item, cost, 1);
      }
    }
  }

  /** Whether every limit has at least `margin` to spare. */
  fits(margin = 0): boolean {
    const { capacity, localCount, count, rows } = this.problem;
    const { facility } = this.packing;
    return (
      this.charge < Infinity &&
      count.every((most, k) => this.slots[k] <= most) &&
      this.rowLoad.every((used, row) => used + margin <= rows.capacity[row]) &&
      this.load.every(
        (used, at) => used + margin <= capacity[facility[Math.floor(at / localCount)] * localCount + (at % localCount)],
      )
    );
  }
}

/** The work that measuring a packing counts for. */
export function measuringWork(problem: AssignmentProblem): number {
  return 1000 + 40 * unitCount(problem) + 4 * problem.parent.length;
}

/** The least charge that an answer can have if none has less than `bound`. */
export function roundedUp(bound: number, step: number): number {
  return step > 0 ? Math.ceil(bound / step) * step : bound;
}
