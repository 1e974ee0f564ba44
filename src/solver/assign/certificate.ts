/** Writes the root's prices in the caller's terms. */

import type { RootPrices } from "../../algorithms/assignment/incumbent.js";
import { roundedUp } from "../../algorithms/assignment/model/packing.js";
import { sum } from "../../base/arrays.js";
import { groupBy } from "../../base/collections.js";
import type { AssignCertificate, LimitPrice } from "../../model/assign-result.js";
import { ownerOf } from "../../model/checked.js";
import { COST, SETS } from "../../model/limits.js";
import { netPrices, ruleKeysOf } from "../certificate/rule-prices.js";
import type { Compiled } from "./compile.js";

/** The verifier rounds in its own way, so the stated bound is lower by this fraction of the terms that it is made of. */
const SAFETY = 1e-10;
/** The charges of all knapsacks that there could be are among those terms, but are rounded only a few times. */
const FLEET_WEIGHT = 1e-2;

/** `doubt` is how far the stated bound may lie below that of the prices, in the caller's units. */
export function certificateOf(
  compiled: Compiled,
  root: RootPrices | null,
): Omit<AssignCertificate, "boundSource"> & { doubt: number } {
  const { checked, problem, lots, meanings, chargeFactor } = compiled;
  const { itemCount, rows, copies, offset, step } = problem;
  const prices = root?.prices ?? new Float64Array(itemCount + meanings.length);
  const itemPrices = new Array<number>(checked.cost.length).fill(0);
  for (const [lot, { entries }] of lots.entries())
    for (const [first] of entries) itemPrices[first] = prices[lot] / chargeFactor + 0;
  const rowPrices = Array.from(prices.subarray(itemCount), (price) => price / chargeFactor);
  const linear = rowPrices.filter((_, row) => meanings[row].kind === "rule");
  const magnitude = prices.reduce(
    (total, price, at) => total + Math.abs(price * (at < itemCount ? copies[at] : rows.capacity[at - itemCount])),
    offset +
      Math.abs(root?.bound ?? 0) +
      FLEET_WEIGHT * sum(problem.charge.map((charge, node) => charge * (problem.count[node] ?? 1))),
  );
  const hasBound = root !== null && root.bound < Infinity;
  const weights = root && problem.localCount > 1 ? { limitWeights: limitWeightsOf(compiled, root.weights) } : {};
  return {
    bound: hasBound ? Math.max(0, roundedUp(root.bound - SAFETY * magnitude, step)) / chargeFactor : 0,
    doubt: hasBound && step === 0 ? 2 * SAFETY * magnitude : 0,
    itemPrices,
    limitPrices: rowPrices.flatMap((price, row) => (price > 0 ? limitPriceOf(compiled, row, price) : [])),
    ...weights,
    ...ruleKeysOf(checked, { linear: netPrices(checked, linear) }),
  };
}

function limitPriceOf({ checked, meanings, unit }: Compiled, row: number, price: number): LimitPrice[] {
  const { limits, resources, tree } = checked;
  const { kind, index } = meanings[row];
  if (kind === "rule") return [];
  const node = kind === "limit" ? limits.node[index] : index;
  const owner = node === tree.root ? {} : { cluster: String(ownerOf(checked, node)) };
  if (kind === "maxKnapsacks") return [{ ...owner, key: kind, price }];
  const resource = limits.resource[index];
  const perUnit = price / unit[resource];
  if (resource === COST || resource === SETS)
    return [{ ...owner, key: resource === COST ? "capacity" : "maxSets", price: perUnit }];
  return [{ ...owner, key: "limits", resource: resources[resource], price: perUnit }];
}

function limitWeightsOf(
  { checked, problem, pools, resources, unit, origin }: Compiled,
  weights: Float64Array,
): number[][] {
  const { limits, tree } = checked;
  const { localCount } = problem;
  const limitsAt = groupBy(limits.node.keys(), (limit) => limits.node[limit]);
  const positionOf = new Map(resources.slice(0, localCount).map((resource, at) => [resource, at]));
  const listOf = (knapsack: number, pool: number | undefined): number[] =>
    (limitsAt.get(knapsack) ?? []).map((limit) => {
      const at = positionOf.get(limits.resource[limit]);
      return pool === undefined || at === undefined
        ? 0
        : weights[pool * localCount + at] / unit[limits.resource[limit]];
    });
  const poolOf = new Map(
    pools.flatMap(({ knapsacks, copy }, pool) => (copy === 0 ? knapsacks.map((k) => [k, pool]) : [])),
  );
  return [
    ...Array.from({ length: tree.knapsackCount }, (_, k) => listOf(k, poolOf.get(k))),
    ...(origin?.loads ?? []).map(({ knapsack }, pool) => listOf(knapsack, pool)),
  ];
}
