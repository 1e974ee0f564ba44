/**
 * The instance as a full integer program, rules included, for any other solver. x_j_k puts set j into knapsack k, z_j
 * says that it is chosen (or how many copies are), and y_i that item i is covered, or what share of its need it gets. Under `best`, w_i_j
 * says that item i takes its amount from set j. Where sites have capacities, w_i_j is 0 or 1 and says that set j serves item i, and the
 * row site_j keeps their loads within its capacity. Names are made from positions, so no id can break a file.
 */

import { transposeAmounts } from "../../base/amount-rows.js";
import { sequence } from "../../base/arrays.js";
import { decimalProduct } from "../../base/decimal.js";
import { decimalSum, nearestNumber } from "../../base/decimal-sum.js";
import { refuse } from "../../base/errors.js";
import { finish, Work } from "../../base/work.js";
import { admits, type Checked, copiesOf } from "../../model/checked.js";
import { type Located, type PairVisitor, visitWithin } from "../../model/distances.js";
import { targetsOnEarnings } from "../../model/groups.js";
import { accountOf, COST, effectiveCapacity, linkLimits, SETS } from "../../model/limits.js";
import type { Measure } from "../../model/result.js";
import { tiesOf } from "../../model/together.js";
import { type IntegerModel, MAX_VARIABLES, ModelBuilder } from "./builder.js";
import { legendOf, limitName } from "./names.js";

const TARGET_ROW = 0;

/**
 * With a target, it minimises the cost of reaching that value. With distances, it minimises `measure`: w_i_j says that set j serves
 * item i, and the column `worst` is at least each item's distance.
 */
export function integerModel(checked: Checked, target: number | null = null, measure: Measure = "total"): IntegerModel {
  const { cost, profit, uses, tree, rules, hasSets, existing, sites } = checked;
  const { knapsackCount } = tree;
  if (cost.length * knapsackCount > MAX_VARIABLES) {
    refuse(
      "instance",
      `${cost.length} sets × ${knapsackCount} knapsacks is over the limit of ${MAX_VARIABLES.toLocaleString("en-US")} variables for an LP or MPS file`,
    );
  }
  const isComplete = checked.distances && "geometry" in checked.distances;
  const pairCount = isComplete ? cost.length * profit.length : checked.covers.index.length;
  if ((checked.degrees?.coverage === "best" || checked.distances || sites) && pairCount > MAX_VARIABLES)
    refuse(
      "instance",
      `${pairCount} pairs are over the limit of ${MAX_VARIABLES.toLocaleString("en-US")} variables for an LP or MPS file`,
    );
  const model = new ModelBuilder();
  const { row, atLeast, add } = model;
  const column = (name: string, gain: number, lower: number, upper: number, isIntegral: boolean): number => {
    const at = model.column(name, target === null ? gain : 0, lower, upper, isIntegral);
    if (target !== null) add(TARGET_ROW, at, gain);
    return at;
  };

  if (target !== null) atLeast("target", target);
  const limits = linkLimits(checked.limits, checked.resources.length, tree);
  const limitRows = Array.from(limits.capacity, (capacity, limit) => row(limitName(checked, limit), capacity));
  const draw = (x: number, k: number, resource: number, amount: number): void => {
    for (let limit = limits.innermost[accountOf(limits, resource, k)]; limit >= 0; limit = limits.above[limit])
      add(limitRows[limit], x, amount);
  };
  for (let j = 0; j < cost.length; j++) {
    const copies = copiesOf(checked, j);
    const [lower, upper] = [copies * (rules.required[j] | existing[j]), copies * (1 - rules.excluded[j])];
    column(`z_${j + 1}`, hasSets ? 0 : profit[j], lower, upper, true);
    if (target !== null && !existing[j]) model.program.objective[j] = cost[j];
  }
  const ties = tiesOf(checked);
  const columnOfLeader = new Map<number, number>();
  for (let j = 0; j < cost.length; j++) {
    if (existing[j]) continue;
    const once = row(`set_${j + 1}`, 0, 0);
    add(once, j, -1);
    const leader = ties?.leaderOf[j] ?? j;
    for (let k = 0; k < knapsackCount; k++) {
      // A set is in a knapsack exactly if the first of those that it goes together with is.
      const tie = leader === j ? -1 : row(`together_${j + 1}_${k + 1}`, 0, 0);
      const leadersColumn = columnOfLeader.get(leader * knapsackCount + k);
      if (leadersColumn !== undefined) add(tie, leadersColumn, -1);
      if (cost[j] > effectiveCapacity(limits, COST, k) || !admits(rules, tree, j, k)) continue;
      const x = column(`x_${j + 1}_${k + 1}`, 0, 0, copiesOf(checked, j), true);
      add(once, x, 1);
      add(tie, x, 1);
      if (ties && leader === j) columnOfLeader.set(j * knapsackCount + k, x);
      draw(x, k, COST, cost[j]);
      draw(x, k, SETS, 1);
      for (let e = uses.start[j]; e < uses.start[j + 1]; e++) draw(x, k, uses.index[e], uses.amount[e]);
    }
  }
  model.addLinearRules(checked);
  const rowOfGroup = new Map(
    targetsOnEarnings(checked).map(({ group, amount }) => [
      group,
      atLeast(`group_${group + 1}`, nearestNumber(amount)),
    ]),
  );
  /** A column from which item i earns this gain. */
  const earning = (i: number, name: string, gain: number, isIntegral: boolean): number => {
    const at = column(name, gain, 0, 1, isIntegral);
    add(rowOfGroup.get(checked.groups?.of[i] ?? -1) ?? -1, at, gain);
    return at;
  };
  // A capacity that all items together do not fill needs no row, and could be too large a coefficient for other solvers.
  const totalLoad = sites ? decimalSum(sites.load) : 0;
  const siteRows = Array.from(sites?.capacity ?? [], (capacity, j) => {
    const at = capacity > totalLoad ? -1 : row(`site_${j + 1}`, 0);
    add(at, j, -capacity);
    return at;
  });
  /** Lets the column w_i_j be above 0 only if set j is chosen, and puts the item's load on that set. */
  const link = (i: number, j: number, w: number): void => {
    const at = row(`link_${i + 1}_${j + 1}`, 0);
    add(at, w, 1);
    add(at, j, -1);
    if (sites) add(siteRows[j], w, sites.load[i]);
  };
  if (checked.distances) {
    const worst = measure === "worst" ? column("worst", 1, 0, Infinity, false) : -1;
    const rowsOf = Array.from(profit, (own, i) =>
      own > 0 ? [row(`item_${i + 1}`, 1, 1), worst < 0 ? -1 : row(`distance_${i + 1}`, 0)] : [],
    );
    for (const [, bounded = -1] of rowsOf) add(bounded, worst, -1);
    const serve: PairVisitor = (i, j, distance) => {
      const travel = worst < 0 ? decimalProduct(profit[i], distance) : 0;
      const serves = column(`w_${i + 1}_${j + 1}`, travel, 0, 1, sites !== undefined);
      add(rowsOf[i][0], serves, 1);
      add(rowsOf[i][1], serves, distance);
      link(i, j, serves);
    };
    const reach = profit.map((own) => (own > 0 ? Infinity : 0));
    finish(visitWithin(checked as Located, sequence(cost.length), reach, serve, new Work()));
  }
  const { degrees, covers } = checked;
  const amount = degrees?.amount ?? new Float64Array(covers.index.length).fill(1);
  const coveredBy = transposeAmounts({ start: covers.start, index: covers.index, amount }, profit.length);
  const earnsByPair = degrees?.coverage === "best" || sites !== undefined;
  for (let i = 0; hasSets && !checked.distances && i < profit.length; i++) {
    const covered = row(`item_${i + 1}`, earnsByPair ? 1 : 0);
    const need = degrees?.need[i] ?? 1;
    if (!earnsByPair) add(covered, earning(i, `y_${i + 1}`, profit[i], degrees?.coverage === "threshold"), need);
    for (let e = coveredBy.start[i]; e < coveredBy.start[i + 1]; e++) {
      const j = coveredBy.index[e];
      if (!earnsByPair) add(covered, j, -Math.min(need, coveredBy.amount[e]));
      else {
        const taken = earning(
          i,
          `w_${i + 1}_${j + 1}`,
          decimalProduct(profit[i], coveredBy.amount[e]),
          sites !== undefined,
        );
        add(covered, taken, 1);
        link(i, j, taken);
      }
    }
  }
  return model.build(target === null && !checked.distances ? "maximize" : "minimize", legendOf(checked));
}
