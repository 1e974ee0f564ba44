/** The tree of loads: each cluster above its knapsacks, and each knapsack with its contents. */

import { positionsBy, rowOf } from "../../base/arrays.js";
import { decimalOf, minus, nearestNumber } from "../../base/decimal-sum.js";
import { COST, FIRST_NAMED, SETS } from "../../model/limits.js";
import type { ClusterLoad, Plan } from "../../model/result.js";
import { counted, shortFigure } from "../figures.js";
import type { ShownResult } from "../shown.js";
import type { Facts } from "./facts.js";
import { idRoster } from "./rosters.js";
import type { Load, Meter, PlanView } from "./types.js";
import type { Words } from "./words.js";

export const MAX_LINES = 400;
/** Where a knapsack or a cluster has more limits than these, the fullest are shown. */
const MAX_METERS = 8;

/** "51 of 52". The rounding never makes a load look larger than its limit. */
export function usedText(used: number, limit: number): string {
  return used === limit
    ? `${shortFigure(used)} of ${shortFigure(limit)}`
    : `${shortFigure(used, Math.floor)} of ${shortFigure(limit, Math.ceil)}`;
}

const ownerAt = ({ knapsacks, clusters }: Plan, node: number): ClusterLoad =>
  knapsacks[node] ?? clusters[node - knapsacks.length];

/** Room in a knapsack or a cluster is of no use where a cluster above it has less. */
function roomNote(facts: Facts, node: number): string | undefined {
  const {
    checked: { tree },
    result,
    words,
  } = facts;
  const roomAt = (at: number): number =>
    nearestNumber(minus(decimalOf(ownerAt(result, at).capacity), decimalOf(ownerAt(result, at).load)));
  let tightest = node;
  for (let above = tree.parent[node]; above !== tree.root; above = tree.parent[above])
    if (roomAt(above) < roomAt(tightest)) tightest = above;
  if (tightest === node) return undefined;
  const [room, owner] = [roomAt(tightest), facts.ownerLabel(ownerAt(result, tightest).id)];
  return room > 0 ? `${owner} allows only ${words.cost(room, Math.floor)} more` : `${owner} allows no more`;
}

/** `resource` is `cost`, `sets`, `knapsacks` or, with `isNamed`, a name from `limits`. */
export function meterOf({ names }: Words, resource: string, isNamed: boolean, used: number, limit: number): Meter {
  const amounts = usedText(used, limit);
  return {
    text: isNamed
      ? `${resource} ${amounts}`
      : `${amounts} ${names[resource as "cost" | "sets" | "knapsacks"]}`.trimEnd(),
    share: limit > 0 ? Math.min(1, used / limit) : 0,
  };
}

/** The first meter, and the fullest of the others. */
export function fewMeters(meters: Meter[]): Meter[] {
  if (meters.length <= MAX_METERS) return meters;
  const [first, ...others] = meters;
  const fullest = others.sort((a, b) => b.share - a.share).slice(0, MAX_METERS - 2);
  return [first, ...fullest, { text: `and ${counted(others.length - fullest.length, "more limit")}`, share: 0 }];
}

function metersAt(facts: Facts, node: number, limitsHere: readonly number[]): Meter[] {
  const { checked, result, words } = facts;
  const { limits, tree, resources } = checked;
  const owner = node === tree.root ? { ...result, load: 0 } : ownerAt(result, node);
  const setCount = (): number =>
    rowOf(tree.members, node).reduce((count, k) => count + result.knapsacks[k].sets.length, 0);
  const meters = limitsHere.map((limit): Meter => {
    const [resource, capacity] = [limits.resource[limit], limits.capacity[limit]];
    const used =
      resource === COST ? owner.load : resource === SETS ? setCount() : (owner.used?.[resources[resource]] ?? 0);
    return {
      ...meterOf(words, resources[resource], resource >= FIRST_NAMED, used, capacity),
      note: resource === COST ? roomNote(facts, node) : undefined,
    };
  });
  return fewMeters(meters);
}

export function treeTitle({ checked, words: { names } }: Facts<ShownResult>): string {
  if (names.knapsacks === "knapsacks") return "What goes where";
  return checked.hasSets ? `How the ${names.knapsacks} are used` : `What goes into the ${names.knapsacks}`;
}

export function loadsOf(facts: Facts): PlanView["loads"] {
  const { checked, result, words, hasNoKnapsack } = facts;
  const { tree, limits } = checked;
  const { knapsackCount, root } = tree;
  const { names } = words;
  const childrenOf = positionsBy(tree.parent.subarray(0, root), root + 1);
  const limitsAt = positionsBy(limits.node, root + 1);
  const isTree = root > 1 || result.knapsacks[0]?.copy !== undefined;
  const lineOf = (node: number, depth: number): Load => {
    const isLimited = (limit: number): boolean =>
      limits.capacity[limit] < Infinity && !(hasNoKnapsack && limits.resource[limit] === COST);
    const meters = metersAt(facts, node, Array.from(rowOf(limitsAt, node)).filter(isLimited));
    if (node === root) return { ...idRoster("In all", []), kind: "whole", depth, meters };
    if (node >= knapsackCount)
      return {
        ...idRoster(facts.ownerLabel(ownerAt(result, node).id), []),
        kind: "cluster",
        depth,
        meters,
      };
    const { id, copy, sets } = result.knapsacks[node];
    return { ...idRoster(facts.ownerLabel(id, copy), sets, facts.labelFor), kind: "knapsack", depth, meters };
  };
  const lines: Load[] = [];
  // A cluster's own knapsacks come before the clusters inside it, since they have the lower numbers.
  const waiting = Array.from(rowOf(childrenOf, root), (node) => [node, 0]).reverse();
  while (waiting.length > 0 && lines.length < MAX_LINES) {
    const [node, depth] = waiting.pop() as number[];
    lines.push(lineOf(node, depth));
    for (const child of rowOf(childrenOf, node).slice().reverse()) waiting.push([child, depth + 1]);
  }
  const whole = lineOf(root, 0);
  const hasClusters = root > knapsackCount && names.clusters !== names.knapsacks;
  return {
    title: isTree ? treeTitle(facts) : "What is used",
    sentence: hasClusters
      ? `Each of the ${names.clusters} also has a limit on all its ${names.knapsacks} together.`
      : "",
    isTree,
    omitted: root - lines.length,
    lines: whole.meters.length > 0 ? [...lines, whole] : lines,
  };
}
