/** Sorts knapsacks into groups that the rules cannot tell apart. Without rules there is one group. */

import { type Problem, slotsOf } from "../../model/problem.js";
import { handOut, reduceCapacities } from "./reduced-capacities.js";

export interface Group {
  readonly ascending: Int32Array;
  /** By knapsack: reduced capacities where the group holds whole clusters, else the knapsacks' own. */
  readonly room: Float64Array;
  /** The same for the number of sets. */
  readonly slots: Float64Array;
  /** The cluster whose budgets stand above the group, or −1 if its clusters are folded into `room`. */
  readonly cluster: number;
}

export interface Grouping {
  readonly groups: Group[];
  /** For each list of allowed knapsacks, the groups that it reaches. */
  readonly groupsOfList: number[][];
  readonly complete: boolean;
}

/**
 * Past these many placements the relaxation is coarsened. Slots are first pooled like capacity, which loses little and
 * makes every method faster. Only much later are the lists of allowed knapsacks dropped.
 */
const MOST_WITH_SLOTS = 3000;
const MOST_WITH_LISTS = 400_000;

export function groupKnapsacks(problem: Problem): Grouping {
  const setsOfList = new Int32Array(problem.allowed.length + 1);
  for (let j = 0; j < problem.setCount; j++) setsOfList[problem.access[j] + 1]++;
  const isAffordable = ({ groups, groupsOfList }: Grouping, most: number): boolean => {
    const placements = groupsOfList.reduce(
      (total, { length }, list) => total + length * setsOfList[list + 1],
      setsOfList[0] * groups.length,
    );
    return placements <= Math.max(most, 2 * problem.setCount);
  };
  const full = groupBy(problem, true, true);
  if (isAffordable(full, MOST_WITH_SLOTS)) return full;
  const byLists = groupBy(problem, true, false);
  return isAffordable(byLists, MOST_WITH_LISTS) ? byLists : groupBy(problem, false, false);
}

function groupBy(problem: Problem, lists: boolean, slots: boolean): Grouping {
  const { capacity, clusterOf, members, knapsackSlots } = problem;
  const { reduced, ascending } = reduceCapacities(problem);
  const kind = Array.from(knapsackSlots, (most, k) => (slots && most < Infinity ? `${most}×${capacity[k]}` : ""));
  for (let list = 0; lists && list < problem.allowed.length; list++)
    for (const k of problem.allowed[list]) kind[k] += `,${list}`;
  const isFolded = Array.from(problem.clusterSlots, (most, l) => {
    const own = members.index.subarray(members.start[l], members.start[l + 1]);
    const countsSets =
      slots && (most < Infinity || own.some((k) => knapsackSlots[k] < Infinity && reduced[k] < capacity[k]));
    return !countsSets && own.every((k) => kind[k] === kind[own[0]]);
  });

  const reducedSlots = handOut(problem, ascending, knapsackSlots, problem.clusterSlots);
  const indexOf = new Map<string, number>();
  const found: { knapsacks: number[]; cluster: number }[] = [];
  const groupOf = new Int32Array(problem.knapsackCount).fill(-1);
  for (const k of ascending) {
    const cluster = isFolded[clusterOf[k]] ? -1 : clusterOf[k];
    if (slots && slotsOf(problem, k) === 0) continue;
    const key = `${cluster}:${kind[k]}`;
    if (!indexOf.has(key)) indexOf.set(key, found.push({ knapsacks: [], cluster }) - 1);
    groupOf[k] = indexOf.get(key) as number;
    found[groupOf[k]].knapsacks.push(k);
  }
  return {
    groups: found.map(({ knapsacks, cluster }) => ({
      ascending: new Int32Array(knapsacks),
      room: cluster < 0 ? reduced : capacity,
      slots: cluster < 0 ? reducedSlots : knapsackSlots,
      cluster,
    })),
    groupsOfList: problem.allowed.map((list) => [...new Set(list.map((k) => groupOf[k]))].filter((g) => g >= 0)),
    complete: lists && (slots || !problem.hasSlots),
  };
}
