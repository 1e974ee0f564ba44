/** A caller's fractional assignment: from ids to indices, checked against the instance, and back. */

import { ProblemList, refuse, show } from "../base/errors.js";
import { isAmount, isRow } from "../base/values.js";
import { isWhole } from "../check/fields.js";
import { check } from "../check/instance.js";
import { type Checked, finder, nameOf, ownerOf } from "../model/checked.js";
import type { Id, Instance } from "../model/instance.js";
import { copyKeyAt, numberedCopies } from "../model/knapsack-kinds.js";
import { COST } from "../model/limits.js";
import { mayEnter, type Problem } from "../model/problem.js";
import { unscale } from "../model/scale.js";
import { Shares } from "../model/shares.js";
import { prepare } from "./prepare.js";

/** The part of one set that lies in one knapsack: the paper's x_jk. */
export interface Share {
  set: Id;
  knapsack: Id;
  /** For a knapsack with a `count`. Default 1. */
  copy?: number;
  /** From 0 to 1. */
  share: number;
}

/** A point of the LP relaxation. Pairs that are left out have the share 0. */
export type FractionalAssignment = readonly Share[];

/** A point from another LP solver may pass a limit by this fraction of it. */
const SLACK = 1e-6;

export class Frame {
  readonly checked: Checked;
  readonly problem: Problem;

  constructor(instance: Instance) {
    ({ checked: this.checked, problem: this.problem } = prepare(numberedCopies(check(instance)), "pipage", Infinity));
    const twice = this.checked.ids?.sets.find((id, j, ids) => id === ids[j + 1]);
    if (twice !== undefined) refuse("items", `${show(twice)} has a count; rounding needs one id for each copy`);
  }

  /** The caller's profit for an amount on the profits' scale. */
  profit(units: number): number {
    return unscale(this.problem.profitScale, this.problem.valueOffset + units);
  }

  name(list: "sets" | "knapsacks" | "clusters", index: number): string {
    return String(nameOf(this.checked, list, index));
  }

  /** Knapsack k's id, and its `copy` if it has a count. */
  place(k: number): { knapsack: string; copy?: number } {
    return { knapsack: this.name("knapsacks", k), ...copyKeyAt(this.checked, k) };
  }

  write({ size, set, knapsack, share }: Shares): Share[] {
    return Array.from({ length: size }, (_, e) => ({
      set: this.name("sets", set[e]),
      ...this.place(knapsack[e]),
      share: share[e],
    }));
  }

  read(point: FractionalAssignment): Shares {
    if (!Array.isArray(point)) refuse("point", `expected a list of shares, found ${show(point)}`);
    const { checked, problem } = this;
    const [findSet, findKnapsack] = [finder(checked, "sets"), finder(checked, "knapsacks")];
    const [problems, shares, seen] = [new ProblemList(), new Shares(), new Set<number>()];
    for (const [at, entry] of point.entries()) {
      const { set, knapsack, copy = 1, share } = isRow(entry) ? entry : refuse(`point[${at}]`, "expected an object");
      // The copies of a kind are adjacent here.
      const [j, first] = [findSet(set), findKnapsack(knapsack)];
      const k = first + (copy as number) - 1;
      const isCopy = isWhole(copy) && findKnapsack(this.name("knapsacks", k)) === first && k < problem.knapsackCount;
      const pair = j * problem.knapsackCount + k;
      const fault = (message: string, key = ""): void => problems.add(`point[${at}]${key}`, message);
      if (j < 0) fault(`${show(set)} is not a set`, ".set");
      else if (first < 0) fault(`${show(knapsack)} is not a knapsack`, ".knapsack");
      else if (!isCopy) fault(`${show(copy)} is not among the copies of ${show(knapsack)} that can be of use`, ".copy");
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
    return this.#sums(shares).loads.every((load, node) => node >= limit.length || load <= limit[node] * (1 + 1e-12));
  }

  /** Each set's total share, and each node's load. */
  #sums({ size, set, knapsack, share }: Shares): Record<"sets" | "loads", Float64Array> {
    const { cost, tree, setCount } = this.problem;
    const [sets, loads] = [new Float64Array(setCount), new Float64Array(tree.root + 1)];
    for (let e = 0; e < size; e++) {
      sets[set[e]] += share[e];
      for (let node = knapsack[e]; node >= 0; node = tree.parent[node]) loads[node] += share[e] * cost[set[e]];
    }
    return { sets, loads };
  }

  #checkTotals(shares: Shares, problems: ProblemList): void {
    const { statedCapacity, scales } = this.problem;
    const { sets, loads } = this.#sums(shares);
    for (const [j, total] of sets.entries()) {
      if (total > 1 + SLACK) problems.add("point", `the shares of ${show(this.name("sets", j))} add up to ${total}`);
    }
    for (const [node, load] of loads.entries()) {
      if (load <= statedCapacity[node] * (1 + SLACK)) continue;
      problems.add(
        "point",
        `${show(ownerOf(this.checked, node))} holds ${unscale(scales[COST], load)}, which is over its capacity`,
      );
    }
  }
}
