/**
 * Small, natural instances, of the kind that a user would type. Tests and published figures depend on every draw, so the
 * output must not change.
 */
import type { EverydayCase } from "./case.js";
import { DEGREE_FAMILIES } from "./degrees.js";
import { dice } from "./dice.js";
import { DISTANCE_FAMILIES } from "./distances.js";
import { MINIMUM_FAMILIES } from "./minimums.js";
import { PACKING_FAMILIES } from "./packing.js";
import { REACH_FAMILIES } from "./reach.js";
import { RULE_FAMILIES } from "./rules.js";

const FAMILIES = {
  ...MINIMUM_FAMILIES,
  ...DEGREE_FAMILIES,
  ...DISTANCE_FAMILIES,
  ...PACKING_FAMILIES,
  ...REACH_FAMILIES,
};

export const families = Object.keys(FAMILIES);
/** These have suites of their own, since earlier releases cannot run them. */
export const ruleFamilies = Object.keys(RULE_FAMILIES);

/** `size` is the number of sets, or of kinds where items have counts. A few seeds of the tight families are infeasible. */
export function everyday(family: string, size: number, seed: number): EverydayCase {
  const names = [...families, ...ruleFamilies];
  if (!names.includes(family)) throw new Error(`${family} is not one of ${names.join(", ")}`);
  return (FAMILIES[family] ?? RULE_FAMILIES[family])(dice(seed), size);
}

const SIZES: Record<string, number> = {
  manifest: 6,
  "manifest-minimums": 6,
  "diet-servings": 20,
  shifts: 24,
  assignment: 150,
  "fair-cover": 150,
  "fair-grants": 190,
  "few-products": 100,
};

/** The size at which the benchmarks run a family. */
export function usualSize(family: string): number {
  return SIZES[family] ?? (/truck|regions|grants|backup|equal|correlated$|-minimums/.test(family) ? 24 : 64);
}
