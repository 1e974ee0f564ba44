/** Gathers the linear rules of an instance: its minimums, `requires`, `constraints` and, without sets, the groups' targets. */

import { positionsBy, rowOf } from "../base/arrays.js";
import { decimalOf, minus, ZERO_DECIMAL } from "../base/decimal-sum.js";
import { abridge, show } from "../base/errors.js";
import { isAbsent, type Row } from "../base/values.js";
import { type Checked, copiesOf } from "../model/checked.js";
import { profitByGroup } from "../model/groups.js";
import { SETS } from "../model/limits.js";
import { LinearRuleList, type LinearRules } from "../model/linear-rules.js";
import { addConstraints } from "./constraints.js";
import { idOf, type RowList } from "./fields.js";
import { enforceSize } from "./sizes.js";

export function checkLinearRules(instance: Row, sets: RowList, checked: Checked, notes: string[]): LinearRules {
  const rules = new LinearRuleList(checked.existing);
  addMinimums(rules, checked);
  addPrerequisites(rules, sets, checked, notes);
  addConstraints(rules, instance, sets, checked.existing, notes);
  if (!checked.hasSets) addGroupTargets(rules, checked);
  return rules.build();
}

function addMinimums(rules: LinearRuleList, { cost, uses, minimums }: Checked): void {
  const users = new Map(minimums.map(({ resource }) => [resource, { sets: [] as number[], amounts: [] as number[] }]));
  const add = (resource: number, j: number, amount: number): void => {
    users.get(resource)?.sets.push(j);
    users.get(resource)?.amounts.push(amount);
  };
  for (let j = 0; j < cost.length && minimums.length > 0; j++) {
    add(SETS, j, 1);
    for (let e = uses.start[j]; e < uses.start[j + 1]; e++) add(uses.index[e], j, uses.amount[e]);
  }
  for (const [at, [resource, { sets, amounts }]] of [...users].entries())
    rules.add({ kind: "minimum", resource, lower: decimalOf(minimums[at].amount) }, sets, (e) => amounts[e]);
}

/**
 * A file may use `requires` for something else, such as a remark or a list of skills. Where no row has `required`, earlier releases
 * took the key for a slip and refused it, so there a list of unknown ids or a lone value can stay an error.
 */
function holdsPrerequisites(given: readonly Row[], sets: RowList): boolean {
  const isId = (id: unknown): boolean => sets.indexOf.has(idOf(id) as string);
  const wasRefused = !sets.hasKey("required");
  const counts = ({ requires }: Row): boolean =>
    Array.isArray(requires)
      ? requires.some(isId) || (wasRefused && requires.every((id) => idOf(id) !== null))
      : wasRefused && (typeof requires === "boolean" || isId(requires));
  return given.some(counts);
}

/** A prerequisite that exists is always met, and gets no rule. */
function addPrerequisites(rules: LinearRuleList, sets: RowList, checked: Checked, notes: string[]): void {
  const { existing } = checked;
  const isGiven = ({ requires }: Row): boolean =>
    !isAbsent(requires) && !(Array.isArray(requires) && requires.length === 0);
  const given = sets.hasKey("requires") ? sets.rows.filter(isGiven) : [];
  if (given.length === 0) return;
  if (!holdsPrerequisites(given, sets)) {
    notes.push(`"requires" on ${sets.name} is not read, since it holds no list that names any of the ${sets.name}`);
    return;
  }
  const present: string[] = [];
  let count = 0;
  for (let set = 0; set < existing.length; set++) {
    const open = [...new Set(sets.references(set, "requires", sets))].filter(
      (needed) => needed !== set && !(existing[needed] && copiesOf(checked, needed) > 0),
    );
    if (existing[set] && open.length > 0) present.push(show(sets.ids[set]));
    for (const needed of existing[set] ? [] : open) {
      const amounts = [-1, Math.max(1, copiesOf(checked, set))];
      rules.add({ kind: "requires", set, needed, lower: ZERO_DECIMAL }, [set, needed], (at) => amounts[at]);
      enforceSize("entries of requires", ++count, `${sets.name}[${set}].requires`);
    }
  }
  if (present.length > 0)
    notes.push(
      `"requires" does not apply to the existing ${abridge(present)}, since it is a condition for being chosen`,
    );
}

function addGroupTargets(rules: LinearRuleList, checked: Checked): void {
  const { groups, profit, existing } = checked;
  if (!groups || groups.targets.length === 0) return;
  const members = positionsBy(
    groups.of.map((group) => group + 1),
    groups.names.length + 1,
  );
  const earned = profitByGroup(checked, groups, (i) => existing[i] * copiesOf(checked, i));
  for (const [target, { group, amount }] of groups.targets.entries()) {
    const items = rowOf(members, group + 1);
    rules.add({ kind: "group", target, lower: minus(amount, earned[group]) }, items, (at) => profit[items[at]]);
  }
}
