/** An everyday case: an instance, with the function to call on it. */
import type { CheapestInstance, Instance, Measure, NearestInstance } from "../../src/index.js";
import type { Goal } from "../outcome.js";
import type { Dice } from "./dice.js";

export interface EverydayCase {
  readonly goal: Goal;
  readonly instance: CheapestInstance | NearestInstance;
  readonly options: { readonly target?: number | string; readonly measure?: Measure };
}

export type Family = (random: Dice, size: number) => EverydayCase;

export const solve = (instance: Instance): EverydayCase => ({ goal: "solve", instance, options: {} });

export const cheapest = (instance: CheapestInstance, target?: number | string): EverydayCase => ({
  goal: "cheapest",
  instance,
  options: target ? { target } : {},
});

export const nearest = (instance: NearestInstance, measure: Measure): EverydayCase => ({
  goal: "nearest",
  instance,
  options: { measure },
});
