/** A point of a sweep: a scale, the result for the scaled instance, and copies of some of that result's figures. */

import { refuse, show } from "../base/errors.js";
import { amountFault, isAbsent, isAmount, isRow, type Row } from "../base/values.js";
import { countUnlimited } from "../check/unlimited.js";
import type { Checked } from "../model/checked.js";
import { limitsOf, withScaledLimits } from "../model/scaled-limits.js";
import type { Fault } from "./fault.js";

type Point = Row & { readonly result: Row };

const COPIED = [
  "status",
  "value",
  "upperBound",
  "gap",
  "distance",
  "lowerBound",
  "meanDistance",
  "worstDistance",
  "objective",
  "charge",
  "lost",
];

export function isSweepPoint(given: unknown): given is Point {
  return isRow(given) && isAbsent(given.knapsacks) && !isAbsent(given.scale) && isRow(given.result);
}

/** The instance that the point's result answers. */
export function atScaleOf({ scale, only }: Point, checked: Checked): Checked {
  if (!isAmount(scale)) refuse("result.scale", amountFault(scale));
  return countUnlimited(withScaledLimits(checked, scale, limitsOf(checked, only, "result.only")));
}

export function checkCopiedFigures(point: Point, fault: Fault): void {
  for (const key of COPIED)
    if (!isAbsent(point[key]) && point[key] !== point.result[key])
      fault(key, `is ${show(point[key])}, but its result has ${show(point.result[key])}`);
}
