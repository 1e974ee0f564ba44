/**
 * Sorts knapsacks into groups that the rules cannot tell apart. Without rules there is one group.
 *
 * A cluster whose knapsacks are all of one kind is *folded*: its limits are handed out to them, largest first, and it
 * needs no budget. A cluster is also folded if it has no other limits and its knapsacks together cannot exceed its capacity.
 * The other clusters, and the root, keep budgets above the groups.
 */
import { rowOf, sequence, sortBy } from "../../base/arrays.js";
import { mix } from "../../base/random.js";
import { accountOf, COST, handOut, isAmpleCluster } from "../../model/limits.js";
import { type Problem, slotsOf } from "../../model/problem.js";

export interface Group {
  readonly ascending: Int32Array;
  /** The nearest node above its knapsacks that is not folded. */
  readonly node: number;
}

export interface Grouping {
  readonly groups: Group[];
  /** By account: what the knapsack has of the resource, once the folded clusters have handed theirs out. */
  readonly room: Float64Array;
  /** By node. Every knapsack counts as folded. */
  readonly isFolded: Uint8Array;
  /** For each list of allowed nodes, the groups that it reaches. */
  readonly groupsOfList: readonly (readonly number[])[];
  /** Whether no rule was relaxed. */
  readonly complete: boolean;
}

/** What tells knapsacks apart. */
type Detail = "lists and limits" | "lists" | "nothing";

/**
 * Past these numbers of placements, the relaxation is coarsened. First the named limits are aggregated as capacity is,
 * which loses little and makes every method faster. Only much later are the lists of allowed knapsacks dropped.
 */
const MAX_PLACEMENTS: readonly (readonly [Detail, number])[] = [
  ["lists and limits", 3000],
  ["lists", 400_000],
];

export function groupKnapsacks(problem: Problem): Grouping {
  for (const [detail, max] of MAX_PLACEMENTS) {
    const grouping = groupBy(problem, detail, Math.max(max, 2 * problem.setCount));
    if (grouping) return grouping;
  }
  return groupBy(problem, "nothing", Infinity) as Grouping;
}

/** By knapsack: a text that is the same for those that the detail does not tell apart. */
function kindsOf({ allowed, tree, limits, capacity }: Problem, detail: Detail): string[] {
  // Two sets of lists with the same sum would share a group, which is still a relaxation.
  const listSum = new Float64Array(tree.root + 1);
  for (let list = 0; detail !== "nothing" && list < allowed.length; list++)
    for (const node of allowed[list]) listSum[node] += mix(list + 1) >>> 0;
  return Array.from(capacity, (knapsackCapacity, k) => {
    let lists = 0;
    for (let node = k; node >= 0; node = tree.parent[node]) lists += listSum[node];
    let ownLimits = "";
    for (let at = 0; detail === "lists and limits" && at < limits.tiered.length; at++) {
      const limit = limits.innermost[accountOf(limits, limits.tiered[at], k)];
      if (limit >= 0 && limits.node[limit] === k) ownLimits += ` ${at}:${limits.capacity[limit]}`;
    }
    return ownLimits === "" ? String(lists) : `${lists}${ownLimits} ${knapsackCapacity}`;
  });
}

function foldedNodes(problem: Problem, kinds: readonly string[], detail: Detail): Uint8Array {
  const { tree, limits, knapsackCount } = problem;
  const isFolded = new Uint8Array(tree.root + 1).fill(1, 0, tree.root);
  const unfold = (from: number): void => {
    for (let node = from; node >= 0 && isFolded[node]; node = tree.parent[node]) isFolded[node] = 0;
  };
  const hasOwnLimits = new Uint8Array(tree.root + 1);
  for (let limit = tree.root + 1; limit < limits.node.length; limit++)
    if (limits.capacity[limit] < Infinity) hasOwnLimits[limits.node[limit]] = 1;
  const keepsOwnLimits = (node: number): boolean => detail === "lists and limits" && hasOwnLimits[node] === 1;
  for (let node = knapsackCount; node < tree.root; node++) {
    const binds = !isAmpleCluster(limits, tree, node);
    if (!binds && !hasOwnLimits[node]) continue;
    const members = rowOf(tree.members, node);
    // Handing out cost would favour some knapsacks, whose other limits then bind.
    if (keepsOwnLimits(node) || members.some((k) => kinds[k] !== kinds[members[0]] || (binds && keepsOwnLimits(k))))
      unfold(node);
  }
  return isFolded;
}

/** Returns `null` if the sets would have more than `maxPlacements`. */
function groupBy(problem: Problem, detail: Detail, maxPlacements: number): Grouping | null {
  const { tree, limits, knapsackCount } = problem;
  const kinds = kindsOf(problem, detail);
  const isFolded = foldedNodes(problem, kinds, detail);
  const ascending = sortBy(sequence(knapsackCount), problem.capacity);
  const indexOf = new Map<string, number>();
  const found: { knapsacks: number[]; node: number }[] = [];
  const groupOf = new Int32Array(knapsackCount).fill(-1);
  for (const k of ascending) {
    if (detail === "lists and limits" && slotsOf(problem, k) === 0) continue;
    let node = k;
    while (isFolded[node]) node = tree.parent[node];
    const key = `${node}:${kinds[k]}`;
    if (!indexOf.has(key)) indexOf.set(key, found.push({ knapsacks: [], node }) - 1);
    groupOf[k] = indexOf.get(key) as number;
    found[groupOf[k]].knapsacks.push(k);
  }
  const groupsOfList = reachedGroups(problem, groupOf, found.length, maxPlacements);
  if (!groupsOfList) return null;

  const room = new Float64Array(limits.innermost.length);
  const left = limits.capacity.map((capacity, limit) => (isFolded[limits.node[limit]] ? capacity : Infinity));
  for (const resource of [COST, ...limits.tiered])
    room.set(handOut(limits, resource, ascending, left), limits.firstAccount[resource]);
  return {
    groups: found.map(({ knapsacks, node }) => ({ ascending: new Int32Array(knapsacks), node })),
    room,
    isFolded,
    groupsOfList,
    complete: detail === "lists and limits" || (detail === "lists" && !problem.hasUses),
  };
}

function reachedGroups(
  { allowed, access, tree }: Problem,
  groupOf: Int32Array,
  groupCount: number,
  maxPlacements: number,
): number[][] | null {
  const setsOfList = new Int32Array(allowed.length + 1);
  for (const list of access) setsOfList[list + 1]++;
  const below = new Map<number, number[]>();
  const groupsBelow = (node: number): number[] => {
    if (!below.has(node))
      below.set(
        node,
        [...new Set(rowOf(tree.members, node).map((k) => groupOf[k]))].filter((g) => g >= 0),
      );
    return below.get(node) as number[];
  };
  const groupsOfList: number[][] = [];
  let placements = setsOfList[0] * groupCount;
  for (let list = 0; list < allowed.length && placements <= maxPlacements; list++) {
    groupsOfList.push(setsOfList[list + 1] === 0 ? [] : [...new Set(Array.from(allowed[list]).flatMap(groupsBelow))]);
    placements += groupsOfList[list].length * setsOfList[list + 1];
  }
  return placements <= maxPlacements ? groupsOfList : null;
}
