/** Validates the optional rules of an instance with ids. */

import { show } from "../base/errors.js";
import { isAbsent, isAmount } from "../base/values.js";
import type { Rules } from "../model/checked.js";
import type { RowList } from "./fields.js";
import { enforceSize } from "./sizes.js";

export const SET_RULES = ["required", "excluded", "onlyKnapsacks", "onlyClusters"] as const;

export interface Containers {
  readonly knapsacks: RowList;
  readonly clusters: RowList;
  readonly clusterOf: Int32Array;
}

export function checkRules(sets: RowList, containers: Containers, maxSets: unknown): Rules {
  const required = sets.flags("required");
  const excluded = sets.flags("excluded");
  for (let j = 0; j < required.length; j++) {
    if (required[j] && excluded[j]) sets.fault(j, "excluded", "cannot be both required and excluded");
  }
  if (!isAbsent(maxSets) && !(isAmount(maxSets) && Number.isInteger(maxSets))) {
    sets.problems.add("maxSets", `expected a whole number, 0 or more, found ${show(maxSets)}`);
  }
  return {
    required,
    excluded,
    ...checkAccess(sets, containers),
    knapsackSlots: containers.knapsacks.counts("maxSets", Infinity),
    clusterSlots: containers.clusters.counts("maxSets", Infinity),
    totalSlots: isAmount(maxSets) ? maxSets : Infinity,
  };
}

function checkAccess(sets: RowList, { knapsacks, clusters, clusterOf }: Containers): Pick<Rules, "access" | "allowed"> {
  const access = new Int32Array(sets.rows.length).fill(-1);
  const allowed: Int32Array[] = [];
  const known = new Map<string, number>();
  const members: number[][] = clusters.rows.map(() => []);
  for (let k = 0; k < clusterOf.length; k++) members[clusterOf[k]]?.push(k);
  let entries = 0;
  sets.rows.forEach((row, j) => {
    if (isAbsent(row.onlyKnapsacks) && isAbsent(row.onlyClusters)) return;
    const named = references(sets, j, "onlyKnapsacks", knapsacks);
    const namedClusters = references(sets, j, "onlyClusters", clusters);
    const key = `${named}/${namedClusters}`;
    if (!known.has(key)) {
      const list = Int32Array.from(new Set([...named, ...namedClusters.flatMap((l) => members[l])])).sort();
      entries += list.length;
      enforceSize("set–item pairs", entries, `${sets.name}[${j}].onlyClusters`);
      known.set(key, list.length === clusterOf.length ? -1 : allowed.push(list) - 1);
    }
    access[j] = known.get(key) as number;
  });
  return { access, allowed };
}

function references(sets: RowList, j: number, key: string, target: RowList): number[] {
  const list = sets.rows[j][key];
  if (isAbsent(list)) return [];
  if (!Array.isArray(list)) {
    sets.fault(j, key, `expected a list of ids, found ${show(list)}`);
    return [];
  }
  return Array.from(list, (id, at) => sets.reference(j, `${key}[${at}]`, id, target))
    .filter((index) => index >= 0)
    .sort((a, b) => a - b);
}
