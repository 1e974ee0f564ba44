/** The limits of an instance at one scale of a sweep. */

import { decimalProduct } from "../base/decimal.js";
import { type LimitList, SETS } from "./limits.js";

/** The relative error that rounding can leave in a limit times a computed scale, such as a quotient of two decimals. */
const ROUNDING = 4 * Number.EPSILON;
/** A scale with at most this many significant digits was written as a decimal, and is taken exactly. */
const WRITTEN_DIGITS = 6;

/**
 * The product of the two decimals. A scale such as 1/3 has no exact decimal, and 3 × 0.3333333333333333 would keep out a set
 * of cost 1. So a product that falls short of a decimal of up to 15 digits by no more than `ROUNDING` is raised to it.
 */
function scaledLimit(limit: number, scale: number): number {
  const product = decimalProduct(limit, scale);
  const raised = [14, 15]
    .map((digits) => Number(product.toPrecision(digits)))
    .find((short) => short >= product && short - product <= ROUNDING * product);
  // The ceiling keeps a written scale exact, and keeps a slightly smaller scale from giving more than it does.
  const written = Number(scale.toPrecision(WRITTEN_DIGITS));
  const ceiling = written >= scale ? decimalProduct(limit, written) : Infinity;
  return Math.min(raised ?? product, ceiling, Number.MAX_VALUE);
}

/** Multiplies every capacity and every named limit. `maxSets` stays as it is. */
export function scaledLimits(limits: LimitList, scale: number): LimitList {
  const capacity = limits.capacity.map((amount, limit) =>
    amount === Infinity || limits.resource[limit] === SETS ? amount : scaledLimit(amount, scale),
  );
  return { ...limits, capacity };
}
