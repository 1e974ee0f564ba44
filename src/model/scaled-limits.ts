/** The limits of an instance at one scale of a sweep. */

import { indicesWhere } from "../base/arrays.js";
import { groupBy } from "../base/collections.js";
import { decimalProduct } from "../base/decimal.js";
import { abridge, refuse, show } from "../base/errors.js";
import { isAbsent } from "../base/values.js";
import { type Checked, ownerOf } from "./checked.js";
import { asWritten } from "./knapsack-kinds.js";
import { SETS } from "./limits.js";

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

/** What `only` calls the sites' own capacities, all together. */
const SITE_CAPACITY = "siteCapacity";

/** It takes a limit of the instance as it was written, so a knapsack stands for all its copies. */
export type LimitTest = (limit: number | typeof SITE_CAPACITY) => boolean;

/**
 * The limits that a sweep scales: all capacities and named limits, or those of one knapsack, cluster or resource. `maxSets` stays as
 * it is. So do the sites' own capacities, unless `only` names them and no knapsack, cluster or resource has that name.
 */
export function limitsOf(given: Checked, only: unknown, place: string): LimitTest {
  const checked = asWritten(given);
  const { limits, resources, tree } = checked;
  const isScalable: LimitTest = (limit) =>
    limit !== SITE_CAPACITY && limits.capacity[limit] < Infinity && limits.resource[limit] !== SETS;
  if (isAbsent(only)) return isScalable;
  if (typeof only !== "string" && typeof only !== "number")
    refuse(place, `expected the id of a knapsack, a cluster or a resource, found ${show(only)}`, "bad-option");
  /** By what could be meant, as in `cluster:north`: its limits. */
  const choices = groupBy(
    Array.from(indicesWhere(limits.node.length, isScalable)).flatMap((limit) => {
      const node = limits.node[limit];
      const owners =
        node === tree.root ? [] : [`${node < tree.knapsackCount ? "knapsack" : "cluster"}:${ownerOf(checked, node)}`];
      return [...owners, `resource:${resources[limits.resource[limit]]}`].map((name) => ({ name, limit }));
    }),
    ({ name }) => name,
  );
  const bare = ["knapsack", "cluster", "resource"].map((kind) => `${kind}:${only}`).filter((name) => choices.has(name));
  if (bare.length > 1)
    refuse(place, `${show(only)} could be ${bare.map(show).join(" or ")}: write one of these`, "bad-option");
  if (only === SITE_CAPACITY && bare.length === 0) {
    if (!given.sites) refuse(place, "no site has a siteCapacity, so there is none to scale", "unknown-id");
    return (limit) => limit === SITE_CAPACITY;
  }
  const ids = (): string[] => [...(given.sites ? [SITE_CAPACITY] : []), ...choices.keys()].map(show);
  const meant =
    choices.get(bare[0] ?? String(only)) ??
    refuse(
      place,
      `${show(only)} is no knapsack, cluster or limited resource; there are ${abridge(ids(), 12)}`,
      "unknown-id",
    );
  const scaled = new Set(meant.map(({ limit }) => limit));
  return (limit) => limit !== SITE_CAPACITY && scaled.has(limit);
}

/** The instance as it was written, with its limits scaled. What is unlimited has yet to be counted again. */
export function withScaledLimits<C extends Checked>(checked: C, scale: number, isScaled: LimitTest): C {
  const { knapsackKinds, sites } = checked;
  const written = asWritten(checked);
  const capacity = written.limits.capacity.map((amount, limit) =>
    isScaled(limit) ? scaledLimit(amount, scale) : amount,
  );
  const limits = { ...written.limits, capacity };
  const scaledSites = sites &&
    isScaled(SITE_CAPACITY) && {
      sites: { ...sites, capacity: sites.capacity.map((own) => (own < Infinity ? scaledLimit(own, scale) : own)) },
    };
  return {
    ...written,
    ...scaledSites,
    limits,
    knapsackKinds: knapsackKinds && { ...knapsackKinds, written: { ...knapsackKinds.written, limits } },
  };
}
