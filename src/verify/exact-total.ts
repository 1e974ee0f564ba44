import { decimalPlaces, toUnits } from "../base/decimal.js";
import type { Decimal } from "../base/decimal-sum.js";

/** The sum of the decimals that `values` print as, each taken `times` over. */
export function exactTotal(values: Float64Array, times: (index: number) => number): Decimal {
  const places = decimalPlaces(values);
  let digits = 0n;
  for (let i = 0; i < values.length; i++) if (times(i) > 0) digits += BigInt(times(i)) * toUnits(values[i], places);
  return { digits, places };
}
