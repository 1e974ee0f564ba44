/** The shapes of a result of `assign`. */

import type { Certificate, KnapsackLoad, Plan, ResultBase, SweepPointBase } from "./result.js";

/** One copy of a knapsack that holds something. */
export interface AssignedKnapsack extends KnapsackLoad {
  /** Tells the copies of one knapsack apart. It counts from 1, and a copy keeps the number that it had in the start. */
  copy: number;
  /** Its own charge, and those of its items there. */
  charge: number;
}

/** An answer of `assign`. Its `value` is the profit of the items that are placed or exist. */
export interface AssignPlan extends Plan {
  /** What is minimised: `charge` plus `lost`. */
  objective: number;
  /** All that is paid: for knapsacks, clusters, items and moves. */
  charge: number;
  /** The profit of the items that `optional` has let stay out. Excluded items do not count. */
  lost: number;
  /** With `moveCharge`: the number of copies that have left the knapsack that they had in the start. */
  moves?: number;
  /** Only those that hold something. */
  knapsacks: AssignedKnapsack[];
}

/** The price of one limit of a cluster, or of the instance. */
export interface LimitPrice {
  /** It is left out for a limit of the instance. */
  cluster?: string;
  key: "capacity" | "maxSets" | "maxKnapsacks" | "limits";
  /** With the key `limits`. */
  resource?: string;
  price: number;
}

/** Prices from which `verify` recomputes a lower bound, by solving a knapsack problem for each knapsack. */
export interface AssignCertificate
  extends Omit<Certificate, "itemPrices" | "costPrices" | "slotPrices" | "resourcePrices"> {
  /** For each item: what a copy pays to be placed. The first of those that go together pays for all. */
  itemPrices: number[];
  /** Prices of 0 are left out. */
  limitPrices: LimitPrice[];
  /**
   * Where knapsacks have several limits: the weights with which those add up to one, which guide the verifier's search. There is a list for
   * each knapsack, in the order capacity, `maxSets`, `limits`. With `moveCharge`, the lists for the copies in `start` follow.
   */
  limitWeights?: number[][];
}

/** The cheapest way found to place the items, with a proved bound. It is plain data. */
export interface AssignResult extends Omit<ResultBase<string>, "knapsacks">, AssignPlan {
  goal: "assign";
  /** Never above the least objective. */
  lowerBound: number;
  /** (objective − lowerBound) / objective, and 0 when both are 0. It is 1 while the status is `unknown`. */
  gap: number;
  /** Whether items were allowed to stay out. */
  optional: boolean;
  /** With the option `moveCharge`: that, and the plan from which moves are counted. */
  moveCharge?: number;
  start?: { knapsacks: { id: string; copy: number; sets: string[] }[] };
  /** With the option `alternatives`: the best other answers that the search found, best first. It may miss better ones. */
  alternatives?: AssignPlan[];
  certificate: AssignCertificate;
}

/** The outcome of a sweep of `assign` at one scale. */
export interface AssignSweepPoint
  extends SweepPointBase<string>,
    Pick<AssignResult, "status" | "objective" | "charge" | "lost" | "lowerBound" | "gap"> {
  /** The whole answer, for the scaled instance. */
  result: AssignResult;
}

export function isAssign(result: object): result is AssignResult {
  return "goal" in result && result.goal === "assign";
}
