/** Validates which cluster each knapsack and each cluster lies in. */
import { abridge, show } from "../base/errors.js";
import { isAbsent } from "../base/values.js";
import { type Tree, treeOf } from "../model/tree.js";
import { idOf, type RowList } from "./fields.js";
import { enforceSize } from "./sizes.js";

function references(list: RowList, key: string, clusters: RowList): Int32Array {
  return Int32Array.from(list.rows, (row, at) =>
    isAbsent(row[key]) ? -1 : list.reference(at, key, row[key], clusters),
  );
}

export function checkTree(knapsacks: RowList, clusters: RowList, notes: string[]): Tree {
  const given = clusters.rows.filter((row) => !isAbsent(row.parent));
  // A file may use the key for something else, such as a parent company.
  const isOurs = given.some(({ parent }) => clusters.indexOf.has(idOf(parent) as string));
  if (given.length > 0 && !isOurs) notes.push('"parent" on clusters is not read, since it names no cluster on any row');
  const parentOf = isOurs ? references(clusters, "parent", clusters) : new Int32Array(clusters.rows.length).fill(-1);
  cutCycles(parentOf, clusters);
  return treeOf(references(knapsacks, "cluster", clusters), parentOf);
}

const ON_PATH = -1;

/** Reports each cycle, and cuts it so that the other checks can go on. It also refuses a tree that is too deep. */
function cutCycles(parentOf: Int32Array, clusters: RowList): void {
  const depth = new Int32Array(parentOf.length);
  for (let first = 0; first < parentOf.length; first++) {
    const path: number[] = [];
    let top = first;
    for (; top >= 0 && depth[top] === 0; top = parentOf[top]) {
      depth[top] = ON_PATH;
      path.push(top);
    }
    if (top >= 0 && depth[top] === ON_PATH) {
      const cycle = [...path.slice(path.indexOf(top)), top].map((l) => show(clusters.ids[l]));
      clusters.fault(
        path[path.length - 1],
        "parent",
        `makes a cycle of clusters, each inside the next: ${abridge(cycle)}`,
      );
      parentOf[path[path.length - 1]] = -1;
    }
    for (const l of path.reverse()) depth[l] = 1 + (parentOf[l] < 0 ? 0 : depth[parentOf[l]]);
    enforceSize("levels of clusters", depth[first], `clusters[${first}].parent`);
  }
}
