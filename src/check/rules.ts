/** Validates the rules on single sets of an instance with ids. */
import { isAbsent } from "../base/values.js";
import type { Checked, Rules } from "../model/checked.js";
import { liesUnder, type Tree } from "../model/tree.js";
import type { RowList } from "./fields.js";
import { enforceSize } from "./sizes.js";
import type { Lists } from "./unused.js";

export function checkRules(
  sets: RowList,
  lists: Lists,
  tree: Tree,
  notes: string[],
): Pick<Checked, "rules" | "existing"> {
  const [required, excluded] = [sets.flags("required"), sets.flags("excluded")];
  // A file may use the key for something else, such as a number in stock.
  const isOurs = sets.rows.some((row) => typeof row.existing === "boolean");
  if (!isOurs && sets.otherKeys.has("existing") && sets.rows.some((row) => !isAbsent(row.existing)))
    notes.push(`"existing" on ${sets.name} is not read, since it does not hold true or false`);
  const existing = isOurs ? sets.flags("existing") : new Uint8Array(required.length);
  for (let j = 0; j < required.length; j++) {
    if (excluded[j] && (required[j] || existing[j]))
      sets.fault(j, "excluded", `cannot be both ${required[j] ? "required" : "existing"} and excluded`);
    if (existing[j]) required[j] = 0;
  }
  return { existing, rules: { required, excluded, ...checkAccess(sets, lists, tree) } };
}

function checkAccess(sets: RowList, { knapsacks, clusters }: Lists, tree: Tree): Pick<Rules, "access" | "allowed"> {
  const access = new Int32Array(sets.rows.length).fill(-1);
  const allowed: Int32Array[] = [];
  const known = new Map<string, number>();
  const { members, parent, knapsackCount } = tree;
  let entries = 0;
  sets.rows.forEach((row, j) => {
    if (isAbsent(row.onlyKnapsacks) && isAbsent(row.onlyClusters)) return;
    const ownClusters = sets.references(j, "onlyClusters", clusters).map((l) => knapsackCount + l);
    const named = new Int32Array([...sets.references(j, "onlyKnapsacks", knapsacks), ...ownClusters]).sort();
    const key = named.join();
    if (!known.has(key)) {
      const nodes = named.filter((node, at) => node !== named[at - 1] && !liesUnder(tree, parent[node], named));
      entries += nodes.length;
      enforceSize("entries of onlyKnapsacks and onlyClusters", entries, `${sets.name}[${j}].onlyKnapsacks`);
      const reached = nodes.reduce((count, node) => count + members.start[node + 1] - members.start[node], 0);
      known.set(key, reached === knapsackCount ? -1 : allowed.push(nodes) - 1);
    }
    access[j] = known.get(key) as number;
  });
  return { access, allowed };
}
