import { indicesWhere, rowOf, sortBy, tabulate } from "../base/arrays.js";
import { type Decimal, decimalOf, leastPrintingAs, nearestNumber, smaller } from "../base/decimal-sum.js";
import { type Checked, type Use, usesOfSet } from "./checked.js";
import { Holdings } from "./earning/holdings.js";
import { ExactSums } from "./exact.js";
import { COST, effectiveCapacity, type Limits, linkLimits } from "./limits.js";

/** Tells whether one copy of a set fits some knapsack, on the caller's own numbers. */
export class Rooms {
  readonly limits: Limits;
  private readonly roomiestFirst = new Map<number, Int32Array>();
  private readonly maxLeft = new Map<number, number>();
  private readonly costLeft: Float64Array;

  /** `left` holds the room that remains, by limit. By default the knapsacks are empty. */
  constructor(
    private readonly checked: Checked,
    left = checked.limits.capacity,
  ) {
    this.limits = linkLimits({ ...checked.limits, capacity: left }, checked.resources.length, checked.tree);
    this.costLeft = tabulate(checked.tree.knapsackCount, (k) => effectiveCapacity(this.limits, COST, k));
  }

  fits(j: number): boolean {
    const { rules, tree } = this.checked;
    const uses = usesOfSet(this.checked, j);
    if (rules.access[j] < 0) return this.#fitsBelow(tree.root, uses);
    return rules.allowed[rules.access[j]].some((node) => this.#fitsBelow(node, uses));
  }

  #fitsBelow(node: number, uses: readonly Use[]): boolean {
    if (uses.some(([resource, amount]) => amount > this.#maxLeft(node, resource))) return false;
    const [[, cost]] = uses;
    for (const k of this.#knapsacksBelow(node)) {
      if (this.costLeft[k] < cost) return false;
      if (uses.every(([resource, amount]) => amount <= effectiveCapacity(this.limits, resource, k))) return true;
    }
    return false;
  }

  #knapsacksBelow(node: number): Int32Array {
    const knapsacks =
      this.roomiestFirst.get(node) ?? sortBy(rowOf(this.checked.tree.members, node).slice(), this.costLeft).reverse();
    this.roomiestFirst.set(node, knapsacks);
    return knapsacks;
  }

  /** The most of a resource that any one knapsack below the node could still take. */
  #maxLeft(node: number, resource: number): number {
    const { limits } = this;
    if (!limits.stride[resource]) return effectiveCapacity(limits, resource, 0);
    const key = node * limits.resourceCount + resource;
    const max =
      this.maxLeft.get(key) ??
      this.#knapsacksBelow(node).reduce((best, k) => Math.max(best, effectiveCapacity(limits, resource, k)), -1);
    this.maxLeft.set(key, max);
    return max;
  }
}

/** By item: 1 if an existing set covers it, or some set that is not excluded and fits an empty knapsack. The set must have the capacity for it. */
export function coverableItems(checked: Checked): Uint8Array {
  const { covers, existing, rules, sites } = checked;
  const rooms = new Rooms(checked);
  const isCoverable = new Uint8Array(checked.profit.length);
  for (let j = 0; j < existing.length; j++) {
    if (!existing[j] && (rules.excluded[j] || !rooms.fits(j))) continue;
    for (let e = covers.start[j]; e < covers.start[j + 1]; e++)
      if (!sites || sites.load[covers.index[e]] <= sites.capacity[j]) isCoverable[covers.index[e]] = 1;
  }
  return isCoverable;
}

/** What the items would hold from all sets that are not excluded and fit an empty knapsack. */
export function fullHoldings(checked: Checked): Holdings {
  const rooms = new Rooms(checked);
  return new Holdings(
    checked,
    indicesWhere(checked.cost.length, (j) => !checked.rules.excluded[j] && rooms.fits(j)),
  );
}

function coverableValue(checked: Checked): Decimal {
  if (checked.degrees) return fullHoldings(checked).value();
  const isCoverable = coverableItems(checked);
  return new ExactSums(checked).profitOf((i) => isCoverable[i] === 1).takeExact();
}

/** What all allowed sets would earn together, which is the default target of `cheapest`. */
export function coverableProfit(checked: Checked): number {
  return nearestNumber(coverableValue(checked));
}

/**
 * The least value that reaches a target, exactly. A target is taken as it is written, unless it may have been rounded itself:
 * if it has more digits than a number holds for certain, or if it is what all allowed sets earn together. Then any value that
 * prints as the target reaches it.
 */
export function exactTarget(checked: Checked, target: number): Decimal {
  const isAsWritten = Number.isSafeInteger(target) || Number(target.toPrecision(15)) === target;
  if (!isAsWritten) return leastPrintingAs(target);
  const all = coverableValue(checked);
  return nearestNumber(all) === target ? smaller(all, decimalOf(target)) : decimalOf(target);
}
