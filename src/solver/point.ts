/** A caller's fractional assignment: from ids to indices, checked against the instance, and back. */
import { ProblemList, refuse, show } from "../base/errors.js";
import { isAmount, isRow } from "../base/values.js";
import { check } from "../check/instance.js";
import { type Checked, finder, nameOf } from "../model/checked.js";
import type { Id, Instance } from "../model/instance.js";
import { compile, mayEnter, type Problem } from "../model/problem.js";
import { offGrid } from "../model/scale.js";
import { Shares } from "../model/shares.js";
import { checkSuitability } from "./options.js";

/** The part of one set that lies in one knapsack: the paper's x_jk. */
export interface Share {
  set: Id;
  knapsack: Id;
  /** From 0 to 1. */
  share: number;
}

/** A point of the LP relaxation. Pairs that are left out have the share 0. */
export type FractionalAssignment = readonly Share[];

/** A point from another LP solver may pass a limit by this share of it. */
const SLACK = 1e-6;

export class Frame {
  readonly checked: Checked;
  readonly problem: Problem;

  constructor(instance: Instance) {
    this.checked = check(instance);
    checkSuitability(this.checked, "pipage");
    const twice = this.checked.ids?.sets.find((id, j, ids) => id === ids[j + 1]);
    if (twice !== undefined) refuse("items", `${show(twice)} has a count; rounding needs one id for each copy`);
    this.problem = compile(this.checked);
  }

  /** The caller's profit for an amount on the profits' grid. */
  profit(units: number): number {
    return Number.isInteger(units)
      ? offGrid(this.problem.profitGrid, units)
      : units * offGrid(this.problem.profitGrid, 1);
  }

  name(list: "sets" | "knapsacks" | "clusters", index: number): string {
    return String(nameOf(this.checked, list, index));
  }

  write({ size, set, knapsack, share }: Shares): Share[] {
    return Array.from({ length: size }, (_, e) => ({
      set: this.name("sets", set[e]),
      knapsack: this.name("knapsacks", knapsack[e]),
      share: share[e],
    }));
  }

  read(point: FractionalAssignment): Shares {
    if (!Array.isArray(point)) refuse("point", `expected a list of shares, found ${show(point)}`);
    const { checked, problem } = this;
    const [findSet, findKnapsack] = [finder(checked, "sets"), finder(checked, "knapsacks")];
    const [problems, shares, seen] = [new ProblemList(), new Shares(), new Set<number>()];
    for (const [at, entry] of point.entries()) {
      const { set, knapsack, share } = isRow(entry) ? entry : refuse(`point[${at}]`, "expected an object");
      const [j, k] = [findSet(set), findKnapsack(knapsack)];
      const pair = j * problem.knapsackCount + k;
      const fault = (message: string, key = ""): void => problems.add(`point[${at}]${key}`, message);
      if (j < 0) fault(`${show(set)} is not a set`, ".set");
      else if (k < 0) fault(`${show(knapsack)} is not a knapsack`, ".knapsack");
      else if (!isAmount(share) || share > 1 + SLACK) fault(`expected 0 to 1, found ${show(share)}`, ".share");
      else if (seen.has(pair)) fault(`${show(set)} in ${show(knapsack)} is repeated`);
      else if (share === 0) seen.add(pair);
      else if (problem.excluded[j] || problem.cost[j] > problem.capacity[k] || !mayEnter(problem, j, k)) {
        fault(`${show(set)} does not fit ${show(knapsack)} or may not go there, so its share must be 0`);
      } else {
        seen.add(pair);
        shares.add(j, k, Math.min(1, share));
      }
    }
    this.#checkTotals(shares, problems);
    problems.throwIfAny();
    return shares;
  }

  /** Whether every knapsack's load is within `limit`. */
  fits(shares: Shares, limit: Float64Array): boolean {
    return this.#sums(shares).knapsacks.every((load, k) => load <= limit[k] * (1 + 1e-12));
  }

  #sums({ size, set, knapsack, share }: Shares): Record<"sets" | "knapsacks" | "clusters", Float64Array> {
    const { cost, clusterOf, setCount, knapsackCount, clusterCount } = this.problem;
    const [sets, knapsacks, clusters] = [setCount, knapsackCount, clusterCount].map((n) => new Float64Array(n));
    for (let e = 0; e < size; e++) {
      sets[set[e]] += share[e];
      knapsacks[knapsack[e]] += share[e] * cost[set[e]];
      clusters[clusterOf[knapsack[e]]] += share[e] * cost[set[e]];
    }
    return { sets, knapsacks, clusters };
  }

  #checkTotals(shares: Shares, problems: ProblemList): void {
    const { statedCapacity, clusterCapacity, costGrid } = this.problem;
    const sums = this.#sums(shares);
    for (const [j, total] of sums.sets.entries()) {
      if (total > 1 + SLACK) problems.add("point", `the shares of ${show(this.name("sets", j))} add up to ${total}`);
    }
    const stated = clusterCapacity.subarray(0, this.checked.clusterCapacity.length);
    for (const [list, limits] of [["knapsacks", statedCapacity] as const, ["clusters", stated] as const]) {
      for (const [at, limit] of limits.entries()) {
        if (sums[list][at] <= limit * (1 + SLACK)) continue;
        const load = sums[list][at] * offGrid(costGrid, 1);
        problems.add("point", `${show(this.name(list, at))} holds ${load}, which is over its capacity`);
      }
    }
  }
}
