/** Exact sums of the decimals that numbers print as, without a BigInt for each. */
import { fromUnits, placesUpTo, printedDigits, shortUnits } from "./decimal.js";

/** `digits` × 10^−`places`. */
export interface Decimal {
  readonly digits: bigint;
  readonly places: number;
}

/** The decimal that a number prints as. */
export function decimalOf(value: number): Decimal {
  // Most numbers are short, and need not be printed.
  for (let places = 0; places <= SHORT_PLACES; places++) {
    const units = shortUnits(Math.abs(value), places);
    if (units >= 0) return { digits: BigInt(Math.sign(value) * units), places };
  }
  const { digits, places } = printedDigits(value);
  return { digits: BigInt(digits + "0".repeat(Math.max(0, -places))), places: Math.max(0, places) };
}

export function nearestNumber({ digits, places }: Decimal): number {
  return fromUnits(digits, places);
}

/** The largest number that prints as `limit` or less, so that comparing an amount with it is exact. */
export function largestNumberUpTo(limit: Decimal): number {
  const nearest = nearestNumber(limit);
  if (nearest <= 0 || !exceeds(decimalOf(nearest), limit)) return nearest;
  const bits = new BigInt64Array(Float64Array.of(nearest).buffer);
  bits[0]--;
  return new Float64Array(bits.buffer)[0];
}

/** The digits of a decimal at another number of places, cut off towards zero. */
export function inPlaces({ digits, places }: Decimal, wanted: number): bigint {
  return wanted >= places ? digits * powerOfTen(wanted - places) : digits / powerOfTen(places - wanted);
}

const POWERS_OF_TEN: bigint[] = [];

function powerOfTen(exponent: number): bigint {
  POWERS_OF_TEN[exponent] ??= 10n ** BigInt(exponent);
  return POWERS_OF_TEN[exponent];
}

export function exceeds(a: Decimal, b: Decimal): boolean {
  const places = Math.max(a.places, b.places);
  return inPlaces(a, places) > inPlaces(b, places);
}

/** The least decimal whose nearest number is this positive one, to 30 places beyond the number's own. */
export function leastPrintingAs(value: number): Decimal {
  const stated = decimalOf(value);
  const places = Math.max(0, stated.places) + 30;
  let [low, high] = [0n, inPlaces(stated, places)];
  while (low < high) {
    const middle = (low + high) / 2n;
    if (nearestNumber({ digits: middle, places }) >= value) high = middle;
    else low = middle + 1n;
  }
  return { digits: low, places };
}

export const ZERO_DECIMAL: Decimal = { digits: 0n, places: 0 };

export function plus(a: Decimal, b: Decimal): Decimal {
  if (a.places === b.places) return { digits: a.digits + b.digits, places: a.places };
  const places = Math.max(a.places, b.places);
  return { digits: inPlaces(a, places) + inPlaces(b, places), places };
}

export function minus(a: Decimal, { digits, places }: Decimal): Decimal {
  return plus(a, { digits: -digits, places });
}

export function times(a: Decimal, b: Decimal): Decimal {
  return { digits: a.digits * b.digits, places: a.places + b.places };
}

export function larger(a: Decimal, b: Decimal): Decimal {
  return exceeds(b, a) ? b : a;
}

export function smaller(a: Decimal, b: Decimal): Decimal {
  return exceeds(b, a) ? a : b;
}

/** The quotient of a decimal that is not negative by a positive one, rounded up to this many places. */
export function quotient(a: Decimal, b: Decimal, places: number): Decimal {
  const common = Math.max(a.places, b.places);
  const divisor = inPlaces(b, common);
  return { digits: (inPlaces(a, common + places) + divisor - 1n) / divisor, places };
}

/** A value is split into two parts of this many digits at most. Millions of those add up exactly in a double. */
const PART_DIGITS = 9;
const PART = 10 ** PART_DIGITS;
const SHORT_PLACES = 15;
/** A double has between −308 and 340 places. They are stored shifted by this, so that 0 means "not yet split". */
const SHIFT = 310;
const BUCKETS = 660;

/** A running total over a fixed list. A value is split into digits when it is first added, and only then. */
export class DecimalSum {
  private readonly high: Int32Array;
  private readonly low: Int32Array;
  private readonly bucketOf: Uint16Array;
  /** By number of places: the totals of the high and the low parts. */
  private readonly totals = new Float64Array(2 * BUCKETS);
  private readonly used: number[] = [];
  /** The places of the whole list if they are few, which spares printing each value. */
  private readonly commonPlaces: number;

  constructor(readonly values: ArrayLike<number>) {
    this.high = new Int32Array(values.length);
    this.low = new Int32Array(values.length);
    this.bucketOf = new Uint16Array(values.length);
    this.commonPlaces = placesUpTo(values, SHORT_PLACES);
  }

  add(index: number, times = 1): this {
    if (this.values[index] === 0 || times === 0) return this;
    if (this.bucketOf[index] === 0) this.#split(index);
    const { totals } = this;
    const at = 2 * this.bucketOf[index];
    if (totals[at] === 0 && totals[at + 1] === 0) this.used.push(at);
    totals[at] += times * this.high[index];
    totals[at + 1] += times * this.low[index];
    return this;
  }

  #split(index: number): void {
    const value = this.values[index];
    const short = shortUnits(value, this.commonPlaces);
    if (short >= 0) {
      this.low[index] = short % PART;
      this.high[index] = (short - this.low[index]) / PART;
      this.bucketOf[index] = SHIFT + this.commonPlaces;
      return;
    }
    const text = value.toExponential();
    const end = text.indexOf("e");
    let [low, high, digitCount] = [0, 0, 0];
    for (let at = end - 1, weight = 1; at >= 0; at--) {
      if (at === 1) continue;
      if (digitCount === PART_DIGITS) weight = 1;
      if (digitCount++ < PART_DIGITS) low += weight * (text.charCodeAt(at) - 48);
      else high += weight * (text.charCodeAt(at) - 48);
      weight *= 10;
    }
    this.low[index] = low;
    this.high[index] = high;
    this.bucketOf[index] = SHIFT + digitCount - 1 - Number(text.slice(end + 1));
  }

  /** The total so far. The next one starts from 0. */
  takeExact(): Decimal {
    const { totals, used } = this;
    const places = used.reduce((max, at) => Math.max(max, at / 2 - SHIFT), 0);
    let digits = 0n;
    for (const at of used.splice(0)) {
      digits += inPlaces(
        { digits: BigInt(totals[at]) * BigInt(PART) + BigInt(totals[at + 1]), places: at / 2 - SHIFT },
        places,
      );
      totals[at] = totals[at + 1] = 0;
    }
    return { digits, places };
  }

  /** The same, as the nearest number. */
  take(): number {
    const { totals, used } = this;
    if (used.length === 0) return 0;
    const at = used[0];
    const units = totals[at] * PART + totals[at + 1];
    if (used.length === 1 && Number.isSafeInteger(units)) {
      used.length = totals[at] = totals[at + 1] = 0;
      return fromUnits(units, at / 2 - SHIFT);
    }
    const { digits, places } = this.takeExact();
    return fromUnits(digits, places);
  }
}

/** The exact sum of the decimals, each `times` over, as the nearest number. */
export function decimalSum(values: ArrayLike<number>, times?: ArrayLike<number>): number {
  const total = new DecimalSum(values);
  for (let i = 0; i < values.length; i++) total.add(i, times?.[i]);
  return total.take();
}
