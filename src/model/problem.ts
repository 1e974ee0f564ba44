/**
 * The compiled problem: integers in typed arrays, and no ids. Everything between the two ends works on this.
 *
 * It is a list of parts. The *earning* says what a selection is worth, the *objective* what is maximised, the *limits* what
 * fits where, and the *side rows* what else a selection must keep. The *target* and the *group rows* are rows too, but on the
 * items' earnings, so they are kept apart.
 */

import { type AmountRows, type Rows, sumOfRow, transpose } from "../base/arrays.js";
import type { Decimal } from "../base/decimal-sum.js";
import { admits, type Rules } from "./checked.js";
import { incomesUnder, type ScaledDegrees } from "./earning/degrees.js";
import type { ExactSums } from "./exact.js";
import type { GroupRows } from "./group-rows.js";
import type { Coverage } from "./instance.js";
import { COST, effectiveCapacity, FIRST_NAMED, type Limits, SETS } from "./limits.js";
import type { Scale, ScaledProfits } from "./scale.js";
import type { SideRows } from "./side-rows.js";
import { hasNestedClusters, type Tree } from "./tree.js";

/** Each set's knapsack, or −1. */
export type Assignment = Int32Array;

export type ObjectiveName = "mostValue" | "leastCost";

/** What a problem is made from. */
export interface ProblemParts extends ScaledProfits, Rules {
  /** Each set's items. */
  readonly covers: Rows;
  /** With degrees of coverage, `covers` is taken from here. */
  readonly degrees: ScaledDegrees | null;
  readonly objective: ObjectiveName;
  readonly sideRows: SideRows;
  readonly groupRows: GroupRows | null;
  readonly cost: Float64Array;
  /** What each set uses of the other resources that something limits, by ascending resource. */
  readonly uses: AmountRows;
  readonly tree: Tree;
  readonly limits: Limits;
  /** By resource. */
  readonly scales: readonly Scale[];
  /** By node: the capacity before it was clamped or tightened. */
  readonly statedCapacity: Float64Array;
  /** By set: how many of the caller's copies it bundles. */
  readonly copies: Float64Array;
  /** The profit that existing sets cover. Those items have none here. */
  readonly valueOffset: number;
  /** The least value that an answer must have, or 0. It is in scaled units, and leaves out `valueOffset`. */
  readonly target: number;
  /** The same on the caller's own numbers, with what the existing sets earn. */
  readonly statedTarget: Decimal;
  /** In a problem derived from the caller's, each set's index there. */
  readonly origin: Int32Array;
  /** By the caller's set: the set that dominates it, or the set itself. It is `null` before presolve. */
  readonly dominatedBy: Int32Array | null;
  /** Exact sums on the caller's numbers. They take sets by their `origin`. */
  readonly exact: ExactSums;
}

export interface Problem extends ProblemParts {
  readonly setCount: number;
  readonly itemCount: number;
  readonly knapsackCount: number;
  readonly nonzeroCount: number;
  readonly coverage: Coverage;
  /** Each item's sets. */
  readonly coveredBy: Rows;
  /** By knapsack: its limit on cost, which is clamped to those above it. */
  readonly capacity: Float64Array;
  /** What a set earns by itself in the LP relaxation. */
  readonly setProfit: Float64Array;
  /** Whether the set is not excluded and fits some empty knapsack that it may use. */
  readonly usable: Uint8Array;
  /** No two sets share an item and no row is on the items, so only each set's profit matters: the multiple knapsack problem. */
  readonly disjoint: boolean;
  readonly hasRequired: boolean;
  readonly hasAccess: boolean;
  /** Whether a limit on anything but cost applies, and whether one on a named resource does. */
  readonly hasUses: boolean;
  readonly hasNamedUses: boolean;
  /** Whether the scale of some resource is rounded. */
  readonly hasRoundedUses: boolean;
}

export function assemble(parts: ProblemParts, transposed?: Rows): Problem {
  const { profit, cost, uses, tree, degrees } = parts;
  const covers = degrees?.bySet ?? parts.covers;
  const coveredBy = degrees?.byItem ?? transposed ?? transpose(covers, profit.length);
  const limits = { ...parts.limits, capacity: parts.limits.capacity.slice() };
  for (let k = 0; k < tree.knapsackCount; k++) limits.capacity[k] = effectiveCapacity(limits, COST, k);
  let disjoint = degrees === null && parts.groupRows === null;
  for (let i = 0; i < profit.length && disjoint; i++) disjoint = coveredBy.start[i + 1] - coveredBy.start[i] <= 1;
  // One literal gives every problem the same shape, which keeps the hot loops that read it monomorphic.
  return {
    setCount: cost.length,
    itemCount: profit.length,
    knapsackCount: tree.knapsackCount,
    nonzeroCount: covers.start[cost.length],
    covers,
    coveredBy,
    profit,
    degrees,
    coverage: degrees?.coverage ?? "any",
    objective: parts.objective,
    sideRows: parts.sideRows,
    groupRows: parts.groupRows,
    setProfit: incomesOf({ covers, degrees }, profit),
    valueOffset: parts.valueOffset,
    target: parts.target,
    statedTarget: parts.statedTarget,
    cost,
    uses,
    copies: parts.copies,
    tree,
    limits,
    capacity: limits.capacity.subarray(0, tree.knapsackCount),
    statedCapacity: parts.statedCapacity,
    origin: parts.origin,
    dominatedBy: parts.dominatedBy,
    scales: parts.scales,
    profitScale: parts.profitScale,
    exact: parts.exact,
    required: parts.required,
    excluded: parts.excluded,
    access: parts.access,
    allowed: parts.allowed,
    usable: usableSets(parts),
    disjoint,
    hasRequired: parts.required.includes(1),
    hasAccess: parts.allowed.length > 0,
    hasUses: uses.index.length > 0,
    hasNamedUses: uses.index.some((resource) => resource >= FIRST_NAMED),
    hasRoundedUses: parts.scales.some((grid) => grid.isRounded),
  };
}

/** The problem with other capacities, by limit. A limit that was Infinity must stay so. */
export function withCapacities(problem: Problem, capacity: Float64Array): Problem {
  return assemble({ ...problem, limits: { ...problem.limits, capacity } }, problem.coveredBy);
}

/** After this many knapsacks have refused a set, it is assumed to fit another one. That only weakens the bound. */
const MAX_TRIED = 64;

/** By set: 1 if it is not excluded and fits some empty knapsack that it may use. The numbers may be scaled, or the caller's. */
export function usableSets(
  parts: Pick<ProblemParts, keyof Rules | "cost" | "uses" | "limits" | "tree">,
  maxTried = MAX_TRIED,
): Uint8Array {
  const { cost, uses, access, allowed, excluded, limits, tree } = parts;
  // It is −1 where no knapsack may hold a set.
  const largestCapacity = new Float64Array(tree.root + 1).fill(-1);
  for (let k = 0; k < tree.knapsackCount; k++) {
    const openCapacity = slotsOf(parts, k) > 0 ? effectiveCapacity(limits, COST, k) : -1;
    for (let node = k; node >= 0 && largestCapacity[node] < openCapacity; node = tree.parent[node])
      largestCapacity[node] = openCapacity;
  }
  const listed = allowed.map((nodes) => nodes.reduce((max, node) => Math.max(max, largestCapacity[node]), -1));
  const everywhere = Int32Array.of(tree.root);
  const fitsWithUses = (j: number): boolean => {
    let tried = 0;
    for (const node of access[j] < 0 ? everywhere : allowed[access[j]]) {
      for (let at = tree.members.start[node]; at < tree.members.start[node + 1]; at++) {
        const k = tree.members.index[at];
        if ((cost[j] <= largestCapacity[k] && usesFitEmpty(parts, j, k)) || ++tried === maxTried) return true;
      }
    }
    return false;
  };
  return excluded.map((out, j) => {
    const fits = !out && cost[j] <= (access[j] < 0 ? largestCapacity[tree.root] : listed[access[j]]);
    return Number(fits && (uses.start[j] === uses.start[j + 1] || fitsWithUses(j)));
  });
}

/** Whether set j's uses besides cost would fit knapsack k if nothing else were chosen. */
function usesFitEmpty({ uses, limits }: Pick<ProblemParts, "uses" | "limits">, j: number, k: number): boolean {
  for (let e = uses.start[j]; e < uses.start[j + 1]; e++)
    if (uses.amount[e] > effectiveCapacity(limits, uses.index[e], k)) return false;
  return true;
}

/** The most sets that knapsack k could hold if it were the only one in use. */
export function slotsOf({ limits }: Pick<ProblemParts, "limits">, k: number): number {
  return effectiveCapacity(limits, SETS, k);
}

/** Whether set a uses no more than set b of anything but cost. */
export function usesNoMore({ uses: { start, index, amount } }: Problem, a: number, b: number): boolean {
  for (let e = start[a], f = start[b]; e < start[a + 1]; e++) {
    while (f < start[b + 1] && index[f] < index[e]) f++;
    if (f === start[b + 1] || index[f] !== index[e] || amount[f] < amount[e]) return false;
  }
  return true;
}

/** Whether there is some side row or group row. */
export function hasRuleRows({ sideRows, groupRows }: Problem): boolean {
  return sideRows.count > 0 || groupRows !== null;
}

/** Whether the limits are the paper's: capacities on two tiers, and nothing else. */
export function isPaperModel(problem: Problem): boolean {
  const { hasAccess, hasUses, hasRequired, tree, limits } = problem;
  if (problem.degrees || hasRuleRows(problem)) return false;
  return !hasAccess && !hasUses && !hasRequired && !hasNestedClusters(tree) && limits.capacity[tree.root] === Infinity;
}

/** By set: what its items pay it at these multipliers. */
export function incomesOf(
  { covers, degrees }: Pick<Problem, "covers" | "degrees">,
  multiplier: Float64Array,
  profitWeight: number | Float64Array = 1,
): Float64Array {
  return degrees ? incomesUnder(degrees, multiplier, profitWeight) : sumOverSets(covers, multiplier);
}

/** For each set, the sum of `itemValues` over its items. */
export function sumOverSets(covers: Rows, itemValues: Float64Array): Float64Array {
  const sums = new Float64Array(covers.start.length - 1);
  for (let j = 0; j < sums.length; j++) sums[j] = sumOfRow(itemValues, covers, j);
  return sums;
}

/** Whether `onlyKnapsacks` and `onlyClusters` let set j into knapsack k. */
export function mayEnter(problem: Problem, j: number, k: number): boolean {
  return admits(problem, problem.tree, j, k);
}

export function emptyAssignment(problem: Problem): Assignment {
  return new Int32Array(problem.setCount).fill(-1);
}
