/** Reads the prices of a certificate for `assign`. */

import { show } from "../../base/errors.js";
import { isAbsent, isAmount, isRow } from "../../base/values.js";
import type { Assignable } from "../../model/assign-terms.js";
import { finder } from "../../model/checked.js";
import { COST, FIRST_NAMED, SETS } from "../../model/limits.js";
import type { Fault } from "../fault.js";
import { readRulePrices } from "../rule-prices.js";

export interface AssignPrices {
  readonly items: readonly number[];
  /** By limit. Those of the knapsacks' own limits are 0. */
  readonly limits: Float64Array;
  /** By node: the price of its `maxKnapsacks`. */
  readonly openings: Float64Array;
  readonly rules: readonly number[];
  readonly weights: readonly (readonly number[] | undefined)[];
}

/** Returns `null` after reporting what is wrong with them. */
export function readAssignPrices(checked: Assignable, certificate: unknown, fault: Fault): AssignPrices | null {
  let isValid = true;
  const reject = (key: string, message: string): void => {
    isValid = false;
    fault(key ? `certificate.${key}` : "certificate", message);
  };
  if (!isRow(certificate)) {
    reject("", `expected an object, found ${show(certificate)}`);
    return null;
  }
  const { itemPrices, limitPrices, limitWeights } = certificate;
  const { length } = checked.cost;
  if (!Array.isArray(itemPrices) || itemPrices.length !== length || !Array.from(itemPrices).every(Number.isFinite))
    reject("itemPrices", `expected a list of ${length} numbers, one for each item`);
  const weights = limitWeights ?? [];
  if (!Array.isArray(weights) || !weights.every((list) => Array.isArray(list) && list.every(isAmount)))
    reject("limitWeights", "expected lists of numbers, each 0 or more");
  if (!isAbsent(limitPrices) && !Array.isArray(limitPrices))
    reject("limitPrices", `expected a list, found ${show(limitPrices)}`);
  const shared = readLimitPrices(checked, Array.isArray(limitPrices) ? limitPrices : [], reject);
  const { rules } = readRulePrices(checked, certificate, reject);
  return isValid ? { items: itemPrices as number[], ...shared, rules, weights: weights as number[][] } : null;
}

function readLimitPrices(
  checked: Assignable,
  entries: readonly unknown[],
  reject: Fault,
): Pick<AssignPrices, "limits" | "openings"> {
  const { tree, terms, resources } = checked;
  const findCluster = finder(checked, "clusters");
  const limitOf = new Map(
    Array.from(checked.limits.node, (node, limit) => [`${node} ${checked.limits.resource[limit]}`, limit]),
  );
  const [limits, openings] = [new Float64Array(checked.limits.node.length), new Float64Array(tree.root + 1)];
  for (const [at, entry] of entries.entries()) {
    const { cluster, key, resource, price } = isRow(entry) ? entry : ({} as Record<string, unknown>);
    const node = isAbsent(cluster)
      ? tree.root
      : findCluster(cluster) < 0
        ? -1
        : tree.knapsackCount + findCluster(cluster);
    const limited =
      key === "capacity"
        ? COST
        : key === "maxSets"
          ? SETS
          : key === "limits"
            ? resources.indexOf(resource as string, FIRST_NAMED)
            : -1;
    const limit = limitOf.get(`${node} ${limited}`) ?? -1;
    if (!isAmount(price)) reject(`limitPrices[${at}].price`, `expected a number, 0 or more, found ${show(price)}`);
    else if (key === "maxKnapsacks" && terms.maxKnapsacks[node] < Infinity) openings[node] += price;
    else if (checked.limits.capacity[limit] < Infinity) limits[limit] += price;
    else reject(`limitPrices[${at}]`, "names no limit of a cluster or of the instance");
  }
  return { limits, openings };
}
