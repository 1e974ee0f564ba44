/** An item with `count: "unlimited"` stands for as many copies as would fit if nothing else were chosen. */

import { rowOf, tabulate } from "../base/arrays.js";
import { nearestNumber } from "../base/decimal-sum.js";
import { type Checked, usesOfSet } from "./checked.js";
import { effectiveCapacity, type Limits, linkLimits, totalSupply } from "./limits.js";
import { type LinearRules, termsOf } from "./linear-rules.js";

/** A quotient is raised by this factor before it is rounded down. A copy too many does no harm, but one too few would. */
const UPWARD = 1 + 1e-12;
/** A constraint may bound one item by another that a further constraint bounds. This many steps of that are followed. */
const MAX_PASSES = 20;

/** What all copies of a node have together, if each has `amount`. Nothing times Infinity is nothing. */
function inAllCopies({ knapsackKinds }: Checked, node: number, amount: number): number {
  return amount * (knapsackKinds?.counts[node] ?? 1) || 0;
}

/** For an instance as it was written: the limits with the copies of each knapsack taken as one. */
export function pooledLimits(checked: Checked): Limits {
  const { limits, resources, tree } = checked;
  const capacity = limits.capacity.map((amount, limit) => inAllCopies(checked, limits.node[limit], amount));
  return linkLimits({ ...limits, capacity }, resources.length, tree);
}

/** Returns a function that gives the most copies of a set that the limits allow. */
function limitedCounts(checked: Checked): (j: number) => number {
  const { tree, rules, resources } = checked;
  const [limits, pooled] = [linkLimits(checked.limits, resources.length, tree), pooledLimits(checked)];
  const left = pooled.capacity.slice();
  const supply = tabulate(resources.length, (resource) => totalSupply(pooled, resource, tree.knapsackCount, left));
  return (j) => {
    const uses = usesOfSet(checked, j).filter(([, amount]) => amount > 0);
    const fitting = (roomOf: (resource: number) => number): number =>
      uses.reduce(
        (least, [resource, amount]) => Math.min(least, Math.floor((roomOf(resource) / amount) * UPWARD)),
        Infinity,
      );
    let inKnapsacks = 0;
    for (const node of rules.access[j] < 0 ? [tree.root] : rules.allowed[rules.access[j]])
      for (const k of rowOf(tree.members, node))
        inKnapsacks += inAllCopies(
          checked,
          k,
          fitting((resource) => effectiveCapacity(limits, resource, k)),
        );
    return Math.min(
      inKnapsacks,
      fitting((resource) => supply[resource]),
    );
  };
}

/** Lowers the unlimited counts to what the constraints allow. Returns whether any has changed. */
function tightenByConstraints(rules: LinearRules, unlimited: Uint8Array, copies: Float64Array): boolean {
  const { start, index, amount } = termsOf(rules);
  let hasChanged = false;
  for (const [at, { kind, lower }] of rules.list.entries()) {
    if (kind !== "constraint") continue;
    let most = 0;
    for (let e = start[at]; e < start[at + 1]; e++) if (amount[e] > 0) most += amount[e] * copies[index[e]];
    const end = nearestNumber(lower);
    const room = Math.max(0, most - end + (UPWARD - 1) * (most + Math.abs(end)));
    for (let e = start[at]; e < start[at + 1]; e++) {
      const count = Math.floor(room / -amount[e]);
      if (amount[e] > 0 || !unlimited[index[e]] || count >= copies[index[e]]) continue;
      copies[index[e]] = count;
      hasChanged = true;
    }
  }
  return hasChanged;
}

/**
 * The instance as it was written, with the counts that its limits give. A count is at least 1, so that an item that fits nowhere is still listed,
 * and Infinity if nothing limits it.
 */
export function withUnlimitedCounts<C extends Checked>(checked: C): C {
  const { unlimited, linearRules, rules } = checked;
  if (!unlimited) return checked;
  const countOf = limitedCounts(checked);
  const found = (checked.copies as Float64Array).map((count, j) =>
    unlimited[j] ? (rules.excluded[j] ? 0 : countOf(j)) : count,
  );
  for (let pass = 0; pass < MAX_PASSES && tightenByConstraints(linearRules, unlimited, found); pass++);
  const copies = found.map((count, j) => Math.max(count, unlimited[j]));
  // One copy of a prerequisite must allow all copies of the set that requires it.
  const { list, bySet } = linearRules;
  const amount = bySet.amount.map((own, e) => {
    const rule = list[bySet.index[e]];
    return rule.kind === "requires" && own > 0 && unlimited[rule.set] ? copies[rule.set] : own;
  });
  return { ...checked, copies, linearRules: { list, bySet: { ...bySet, amount } } };
}
