/** The definition of the degrees of coverage: what each item holds and earns, exactly and on the caller's own numbers. */

import { fromUnits, placesUpTo } from "../../base/decimal.js";
import {
  type Decimal,
  decimalOf,
  exceeds,
  minus,
  plus,
  quotient,
  times,
  ZERO_DECIMAL,
} from "../../base/decimal-sum.js";
import { type Checked, copiesOf, type Degrees } from "../checked.js";

/**
 * A share of a need is a fraction, which is rounded up at this many places beyond the profit's. That is far below the last
 * digit that a result can print.
 */
const SHARE_PLACES = 40;

export class Holdings {
  private readonly degrees: Degrees;
  /** By item, where amounts add up: their sum. */
  private readonly totals: Decimal[];
  /** By item, under `best`: the largest amount and the second largest. */
  private readonly largest: Float64Array;
  private readonly second: Float64Array;

  /** Starts with the existing sets and with `sets`. The instance must have degrees. */
  constructor(
    private readonly checked: Checked,
    sets: Iterable<number> = [],
  ) {
    this.degrees = checked.degrees as Degrees;
    const { length } = checked.profit;
    const isBest = this.degrees.coverage === "best";
    this.totals = new Array(isBest ? 0 : length).fill(ZERO_DECIMAL);
    this.largest = this.degrees.floor?.slice() ?? new Float64Array(isBest ? length : 0);
    this.second = this.largest.slice();
    for (let j = 0; j < checked.existing.length; j++) if (checked.existing[j]) this.add(j);
    for (const j of sets) if (!checked.existing[j]) this.add(j);
  }

  add(j: number): void {
    const { totals, largest, second } = this;
    const { start, index } = this.checked.covers;
    const { coverage, amount } = this.degrees;
    for (let e = start[j]; e < start[j + 1]; e++) {
      const i = index[e];
      if (coverage !== "best") totals[i] = plus(totals[i], decimalOf(amount[e]));
      else if (amount[e] > second[i]) {
        second[i] = Math.min(largest[i], amount[e]);
        largest[i] = Math.max(largest[i], amount[e]);
      }
    }
  }

  held(i: number): Decimal {
    return this.degrees.coverage === "best" ? decimalOf(this.largest[i]) : this.totals[i];
  }

  isMet(i: number, held = this.held(i)): boolean {
    return !exceeds(decimalOf(this.degrees.need[i]), held);
  }

  /** Whether item i gets something, but not all that it needs. */
  isShort(i: number): boolean {
    const held = this.held(i);
    return held.digits > 0n && !this.isMet(i, held);
  }

  /** Whether item i earns no part of its profit. */
  earnsNothing(i: number): boolean {
    const held = this.held(i);
    return !this.isMet(i, held) && (this.degrees.coverage === "threshold" || held.digits === 0n);
  }

  /** What item i earns from holding an amount. */
  earning(i: number, held = this.held(i)): Decimal {
    const { coverage, need } = this.degrees;
    const profit = decimalOf(this.checked.profit[i]);
    if (coverage === "best") return times(profit, held);
    if (this.isMet(i, held)) return profit;
    if (coverage === "threshold" || held.digits === 0n) return ZERO_DECIMAL;
    // The places are those of the share's first digit, so that a tiny share is as precise as a large one.
    const leadingZeros = Math.max(0, Math.ceil(Math.log10(need[i])) + held.places);
    return quotient(times(profit, held), decimalOf(need[i]), profit.places + leadingZeros + SHARE_PLACES);
  }

  value(): Decimal {
    let total = ZERO_DECIMAL;
    for (let i = 0; i < this.checked.profit.length; i++) total = plus(total, this.earning(i));
    return total;
  }

  /** What adding set j would gain. */
  gainOf(j: number): Decimal {
    return this.#changeBy(j, 1);
  }

  /** What would be lost without set j, which must have been added. */
  lossOf(j: number): Decimal {
    return minus(ZERO_DECIMAL, this.#changeBy(j, -1));
  }

  /** The same for the one item of an entry of that set's covers. */
  lossOfEntry(e: number): Decimal {
    return minus(ZERO_DECIMAL, this.#changeAt(e, -1));
  }

  #changeBy(j: number, sign: 1 | -1): Decimal {
    const { start } = this.checked.covers;
    let change = ZERO_DECIMAL;
    for (let e = start[j]; e < start[j + 1]; e++) change = plus(change, this.#changeAt(e, sign));
    return change;
  }

  #changeAt(e: number, sign: 1 | -1): Decimal {
    const { coverage, amount } = this.degrees;
    const i = this.checked.covers.index[e];
    if (coverage === "best" && amount[e] < this.largest[i]) return ZERO_DECIMAL;
    const held =
      coverage === "best"
        ? decimalOf(sign > 0 ? amount[e] : this.second[i])
        : (sign > 0 ? plus : minus)(this.totals[i], decimalOf(amount[e]));
    return minus(this.earning(i, held), this.earning(i));
  }

  /** Whether set j brings some item with a profit nearer to its need. If no set does, adding sets gains nothing. */
  isHelpedBy(j: number): boolean {
    const { covers, profit } = this.checked;
    const { coverage, amount } = this.degrees;
    for (let e = covers.start[j]; e < covers.start[j + 1]; e++) {
      const i = covers.index[e];
      if (profit[i] > 0 && (coverage === "best" ? amount[e] > this.largest[i] : amount[e] > 0 && !this.isMet(i)))
        return true;
    }
    return false;
  }
}

/** Beyond this many places, the last digit of a value is too small to matter. */
const MAX_PLACES = 15;

/**
 * Numbers of which every value is a sum, so that a bound can be rounded to a multiple of their common divisor. It is `null`
 * if there are none. `isCoverable` marks the items that some set can give anything.
 */
export function partsOfValue(checked: Checked, isCoverable: Uint8Array): Float64Array | null {
  const { profit, degrees } = checked;
  if (degrees?.coverage === "proportional") return null;
  if (degrees?.coverage !== "best")
    return profit.filter((_, i) => (isCoverable[i] && copiesOf(checked, i) > 0) || degrees?.need[i] === 0);
  const places = placesUpTo(profit, MAX_PLACES) + placesUpTo(degrees.amount, MAX_PLACES);
  return places > MAX_PLACES ? null : Float64Array.of(fromUnits(1, places));
}
