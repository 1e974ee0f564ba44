/** The tree of loads for `assign`: each cluster in use above the copies of its knapsacks that hold something. */

import { positionsBy, rowOf } from "../../../base/arrays.js";
import { type Gauge, KNAPSACKS } from "../../../explain/assign-rooms.js";
import { ownerOf } from "../../../model/checked.js";
import { COST, FIRST_NAMED } from "../../../model/limits.js";
import type { ClusterLoad } from "../../../model/result.js";
import { shortFigure } from "../../figures.js";
import { fewMeters, MAX_LINES, meterOf, treeTitle } from "../loads.js";
import { idRoster } from "../rosters.js";
import type { Load, Meter, PlanView } from "../types.js";
import type { AssignFacts } from "./facts.js";

/** A point of a sweep was solved with other limits than the instance's, so those that its entry states come first. */
function metersOf({ words, checked }: AssignFacts, gauges: readonly Gauge[], stated: Partial<ClusterLoad>): Meter[] {
  return fewMeters(
    gauges.map(({ resource, used, limit }) => {
      const [name, isNamed] = [
        resource === KNAPSACKS ? "knapsacks" : checked.resources[resource],
        resource >= FIRST_NAMED,
      ];
      const own = resource === COST ? stated.capacity : isNamed ? stated.limits?.[name] : limit;
      return meterOf(words, name, isNamed, used, own ?? limit);
    }),
  );
}

const chargeText = (amount: number): string | undefined => (amount > 0 ? `charge ${shortFigure(amount)}` : undefined);

/** The line of a cluster, or of the whole instance. */
export function nodeLine(facts: AssignFacts, node: number, depth: number): Load {
  const { assignable, analysis, result } = facts;
  const { tree, terms } = assignable;
  const isWhole = node === tree.root;
  return {
    ...idRoster(isWhole ? "In all" : facts.ownerLabel(String(ownerOf(assignable, node))), []),
    kind: isWhole ? "whole" : "cluster",
    depth,
    meters: metersOf(
      facts,
      analysis.rooms.ofNode[node],
      isWhole ? result : (result.clusters[node - tree.knapsackCount] ?? {}),
    ),
    charge: chargeText(terms.charge[node]),
  };
}

export function assignLoadsOf(facts: AssignFacts): PlanView["loads"] {
  const { assignable, analysis, result, words } = facts;
  const { knapsackCount, root, parent } = assignable.tree;
  const { loads, inside, ofLoad } = analysis.rooms;
  const entries = result.knapsacks.filter(({ sets }) => sets.length > 0);
  const positionOf = new Map(loads.map((load, at) => [load, at]));
  const childrenOf = positionsBy(parent.subarray(0, root), root + 1);
  const lines: Load[] = [];
  const addLoad = (at: number, depth: number): void => {
    const { id, copy, sets, charge } = entries[at];
    lines.push({
      ...idRoster(facts.placeLabel(id, copy), sets, facts.labelFor),
      kind: "knapsack",
      depth,
      meters: metersOf(facts, ofLoad[at], entries[at]),
      charge: facts.countsKnapsacks ? undefined : chargeText(charge),
    });
  };
  const addChildren = (node: number, depth: number): void => {
    for (const child of rowOf(childrenOf, node)) {
      if (inside[child].length === 0 || lines.length >= MAX_LINES) continue;
      if (child < knapsackCount) {
        for (const load of inside[child].slice(0, MAX_LINES - lines.length))
          addLoad(positionOf.get(load) as number, depth);
      } else {
        lines.push(nodeLine(facts, child, depth));
        addChildren(child, depth + 1);
      }
    }
  };
  addChildren(root, 0);
  const clustersInUse = inside.slice(knapsackCount, root).filter(({ length }) => length > 0).length;
  const whole = nodeLine(facts, root, 0);
  return {
    title: treeTitle(facts),
    sentence: `Only the ${words.names.knapsacks} in use are shown.`,
    isTree: loads.length > 0,
    omitted: loads.length + clustersInUse - lines.length,
    lines: whole.meters.length > 0 ? [...lines, whole] : lines,
  };
}
