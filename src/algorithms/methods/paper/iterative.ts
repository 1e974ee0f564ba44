/**
 * The paper's Algorithm 3: run GREEDY, round one isolated cluster, fix its sets, and repeat on what remains.
 *
 * A cluster is isolated when no set that belongs to another has a share in it. The cluster that holds all the smallest
 * knapsacks always is, and GREEDY fills it without regard to the others, so that round looks only at the sets that
 * the cluster takes. Where clusters interleave, a round runs GREEDY on all of them and picks the best. That is
 * quadratic, so it has an allowance; after it, clusters are rounded one by one and the factor ½ is not claimed.
 */

import type { Task, Work } from "../../../base/work.js";
import { Pour } from "../../../lp/relaxation/pour.js";
import type { ReducedCapacities } from "../../../lp/relaxation/reduced-capacities.js";
import { type Assignment, emptyAssignment, type Problem } from "../../../model/problem.js";
import { Shares } from "../../../model/shares.js";
import { Remaining } from "./remaining.js";
import { type Poured, type RoundedCluster, roundCluster } from "./rounding-lemma.js";

/** Sets that full runs of GREEDY may pour in all: this many, or twice the number of sets if that is more. */
const ALLOWANCE = 400_000;

/** Knapsacks that must be rounded together: a cluster whose critical knapsack has room, or else a single knapsack. */
interface Unit {
  readonly knapsacks: number[];
  readonly capacity: number;
}

export interface Iterated {
  readonly assignment: Assignment;
  /** Whether every round found an isolated cluster that met the condition. */
  readonly conditionHeld: boolean;
}

export function* iterativeRounding(
  problem: Problem,
  capacities: ReducedCapacities,
  order: Int32Array,
  work: Work,
): Task<Iterated> {
  const { capacity, cost } = problem;
  const assignment = emptyAssignment(problem);
  const remaining = new Remaining(order, cost);
  const units = formUnits(problem, capacities).reverse();
  const largest = capacities.ascending[problem.knapsackCount - 1];
  for (let rank = 0; rank < order.length && cost[order[rank]] === 0; rank++) {
    assignment[order[rank]] = largest;
    remaining.delete(order[rank]);
  }
  if (work.due(30 * order.length)) yield;
  let allowance = Math.max(ALLOWANCE, 2 * order.length);
  let conditionHeld = true;
  while (units.length > 0) {
    const [lowest, next] = [units[units.length - 1], units[units.length - 2]];
    const leads = !next || capacity[lowest.knapsacks[lowest.knapsacks.length - 1]] <= capacity[next.knapsacks[0]];
    const active = leads || allowance < order.length ? [lowest] : units.slice().reverse();
    const poured = pourInto(problem, capacities.reduced, active, remaining);
    const { at, rounded, isolated } = bestUnit(problem, capacities.critical, active, poured);
    const effort = poured.reduce((total, sets) => total + sets.length + 5, 0);
    if (active.length > 1) allowance -= Math.max(effort, order.length);
    conditionHeld &&= isolated && (leads || active.length > 1) && rounded.conditionRatio >= 1 - 1e-12;
    for (const { set, home } of rounded.sets) {
      assignment[set] = home;
      remaining.delete(set);
    }
    units.splice(units.length - 1 - at, 1);
    if (work.due(200 * effort)) yield;
  }
  return { assignment, conditionHeld };
}

/** Ordered by smallest knapsack, then by largest, so that disentangled clusters follow one another. */
function formUnits({ capacity, tree, limits }: Problem, { ascending, reduced, critical }: ReducedCapacities): Unit[] {
  const units: Unit[] = [];
  const ofCluster = new Map<number, Unit>();
  for (const k of ascending) {
    const l = tree.parent[k];
    if (reduced[k] === 0) continue;
    if (ofCluster.has(l)) ofCluster.get(l)?.knapsacks.push(k);
    else units.push({ knapsacks: [k], capacity: critical[k] ? limits.capacity[l] : capacity[k] });
    if (critical[k]) ofCluster.set(l, units[units.length - 1]);
  }
  const top = ({ knapsacks }: Unit): number => capacity[knapsacks[knapsacks.length - 1]];
  return units.sort((a, b) => capacity[a.knapsacks[0]] - capacity[b.knapsacks[0]] || top(a) - top(b));
}

/** GREEDY on the given units alone. Returns what went into each. */
function pourInto(problem: Problem, reduced: Float64Array, units: readonly Unit[], remaining: Remaining): Poured[][] {
  const unitOf = new Map(units.flatMap(({ knapsacks }, at) => knapsacks.map((k) => [k, at] as const)));
  const ascending = Int32Array.from([...unitOf.keys()].sort((a, b) => problem.capacity[a] - problem.capacity[b]));
  const shares = new Shares();
  const pour = new Pour(problem, ascending, reduced, shares);
  const poured: Poured[][] = units.map(() => []);
  for (
    let rank = remaining.next(0, pour.largestOpen());
    rank >= 0;
    rank = remaining.next(rank + 1, pour.largestOpen())
  ) {
    const set = remaining.order[rank];
    shares.size = 0;
    pour.add(set, 1);
    for (let e = 0; e < shares.size; e++) {
      const sets = poured[unitOf.get(shares.knapsack[e]) as number];
      if (sets.length > 0 && sets[sets.length - 1].set === set) sets[sets.length - 1].inside += shares.share[e];
      else
        sets.push({
          set,
          home: e === 0 ? shares.knapsack[0] : -1,
          isSplit: shares.share[0] < 1,
          inside: shares.share[e],
        });
    }
  }
  return poured;
}

/** The first isolated unit that meets the condition; failing that, the one that comes nearest. */
function bestUnit(
  problem: Problem,
  critical: Uint8Array,
  units: readonly Unit[],
  poured: readonly Poured[][],
): { at: number; rounded: RoundedCluster; isolated: boolean } {
  let best = { at: 0, rounded: { sets: [], conditionRatio: -1 } as RoundedCluster, isolated: false };
  for (let at = 0; at < units.length; at++) {
    const rounded = roundCluster(problem, critical, units[at].capacity, poured[at]);
    const isolated = poured[at].every(({ home }) => home >= 0);
    if (isolated && rounded.conditionRatio >= 1 - 1e-12) return { at, rounded, isolated };
    if (rounded.conditionRatio > best.rounded.conditionRatio) best = { at, rounded, isolated };
  }
  return best;
}
