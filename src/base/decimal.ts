/** Exact arithmetic on "the decimal that a number prints as". */

/** What a number prints as: `digits` × 10^−`places`. */
export function printedDigits(value: number): { digits: string; places: number } {
  const [mantissa, exponent = "0"] = String(value).split("e");
  const [integerPart, fraction = ""] = mantissa.split(".");
  return { digits: integerPart + fraction, places: fraction.length - Number(exponent) };
}

/** Below this, a double times a power of ten rounds to the exact whole number, and prints with those digits. */
const SHORT = 1e15;
const POWERS = Array.from({ length: 16 }, (_, places) => Number(`1e${places}`));

/** The value times 10^places if that is a short whole number, else −1. */
export function shortUnits(value: number, places: number): number {
  const units = Math.round(value * POWERS[places]);
  return units < SHORT && units / POWERS[places] === value ? units : -1;
}

/** The fewest decimal places that write every value exactly. */
export function decimalPlaces(...lists: ArrayLike<number>[]): number {
  return lists.reduce((places: number, values) => Math.max(places, placesUpTo(values, Infinity)), 0);
}

/** The same, or some number above `max` as soon as it is clear that they are more. */
export function placesUpTo(values: ArrayLike<number>, max: number): number {
  let places = 0;
  for (let i = 0; i < values.length && places <= max; i++) {
    const value = values[i];
    if (!Number.isInteger(value) && shortUnits(value, places) < 0)
      places = Math.max(places, printedDigits(value).places);
  }
  return places;
}

/** The value times 10^places, rounded down or up to an integer, which must be below 2^53. */
export function roundedUnits(value: number, places: number, direction: "down" | "up"): number {
  const short = shortUnits(value, places);
  if (short >= 0 || value === 0) return Math.max(0, short);
  const near = value * 10 ** places;
  const below = Math.floor(near);
  const errorBound = 8 * Number.EPSILON * near;
  if (near - below > errorBound && below + 1 - near > errorBound) return below + (direction === "up" ? 1 : 0);
  const exactPlaces = Math.max(places, printedDigits(value).places);
  const unit = 10n ** BigInt(exactPlaces - places);
  return Number((toUnits(value, exactPlaces) + (direction === "up" ? unit - 1n : 0n)) / unit);
}

/** The value times 10^places, which must be whole. */
export function toUnits(value: number, places: number): bigint {
  const short = shortUnits(value, places);
  if (short >= 0) return BigInt(short);
  const printed = printedDigits(value);
  return BigInt(printed.digits + "0".repeat(places - printed.places));
}

/** The number nearest to `units` × 10^−places. */
export function fromUnits(units: bigint | number, places: number): number {
  if (typeof units === "number" && places >= 0 && places < POWERS.length) return units / POWERS[places];
  return Number(`${units}e${-places}`);
}

/** The exact product of two decimals, as the nearest number: 3 × 1.1 is 3.3. */
export function decimalProduct(a: number, b: number): number {
  const [left, right] = [printedDigits(a), printedDigits(b)];
  return fromUnits(BigInt(left.digits) * BigInt(right.digits), left.places + right.places);
}
