/** The names of a model's rows, and the legend that gives each position's id. */

import { type Checked, type Groups, nameOf } from "../../model/checked.js";
import { numberedCopies } from "../../model/knapsack-kinds.js";
import { COST, FIRST_NAMED, SETS } from "../../model/limits.js";
import type { LinearRule } from "../../model/linear-rules.js";

/** Such as knapsack_2, cluster_sets_1 or all_resource3. */
export function limitName({ limits, tree }: Checked, limit: number): string {
  const [node, resource] = [limits.node[limit], limits.resource[limit]];
  const what = resource === COST ? "" : resource === SETS ? "_sets" : `_resource${resource - FIRST_NAMED + 1}`;
  if (node === tree.root) return `all${what}`;
  return node < tree.knapsackCount ? `knapsack${what}_${node + 1}` : `cluster${what}_${node - tree.knapsackCount + 1}`;
}

/** By the id of a constraint: its place among them. */
export function constraintIdsOf({ linearRules }: Checked): Map<string, number> {
  const ids = new Set(linearRules.list.flatMap((rule) => (rule.kind === "constraint" ? [rule.id] : [])));
  return new Map([...ids].map((id, at) => [id, at]));
}

/** Such as minimum_sets, requires_3_1, constraint_2_max or group_1. */
export function ruleName({ groups }: Checked, rule: LinearRule, constraintIds: ReadonlyMap<string, number>): string {
  if (rule.kind === "requires") return `requires_${rule.set + 1}_${rule.needed + 1}`;
  if (rule.kind === "constraint") return `constraint_${(constraintIds.get(rule.id) as number) + 1}_${rule.end}`;
  if (rule.kind === "group") return `group_${(groups as Groups).targets[rule.target].group + 1}`;
  return `minimum_${rule.resource === SETS ? "sets" : `resource${rule.resource - FIRST_NAMED + 1}`}`;
}

export function legendOf(checked: Checked): string[] {
  const { knapsackCount, root } = checked.tree;
  const counts = {
    sets: checked.cost.length,
    knapsacks: knapsackCount,
    clusters: root - knapsackCount,
    items: checked.hasSets ? checked.profit.length : 0,
  };
  // Anything but the plainest characters is escaped, since readers differ in what they allow even in a comment.
  const escaped = (id: string): string =>
    id.replace(/[^\w .@/-]/g, (unit) => `%${unit.charCodeAt(0).toString(16).padStart(4, "0")}`).slice(0, 200);
  const copies = numberedCopies(checked).knapsackCopies?.numbers ?? [];
  const lines = (kind: string, names: readonly unknown[]): string[] =>
    names.map((name, at) => {
      const copy = kind === "knapsack" && copies[at] ? `copy ${copies[at]} of ` : "";
      return `${kind} ${at + 1} is ${copy}"${escaped(String(name))}"`;
    });
  return (["sets", "knapsacks", "clusters", "items"] as const)
    .flatMap((list) =>
      lines(
        list.slice(0, -1),
        Array.from({ length: counts[list] }, (_, at) => nameOf(checked, list, at)),
      ),
    )
    .concat(
      lines("resource", checked.resources.slice(FIRST_NAMED)),
      lines("constraint", [...constraintIdsOf(checked).keys()]),
      lines("group", checked.groups?.targets.length ? checked.groups.names : []),
    );
}
