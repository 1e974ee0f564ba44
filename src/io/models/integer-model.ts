/**
 * The instance as a full integer program, rules included, for any other solver. x_j_k puts set j into knapsack k, z_j
 * says that it is chosen (or how many copies are), and y_i that item i is covered, or what share of its need it gets. Under `best`, w_i_j
 * says that item i takes its amount from set j. Names are made from positions, so no id can break a file.
 */

import { transposeAmounts } from "../../base/amount-rows.js";
import { sequence } from "../../base/arrays.js";
import { decimalProduct } from "../../base/decimal.js";
import { nearestNumber } from "../../base/decimal-sum.js";
import { refuse } from "../../base/errors.js";
import { finish, Work } from "../../base/work.js";
import { type Program, ProgramBuilder } from "../../lp/simplex/program.js";
import { admits, type Checked, copiesOf, type Groups, nameOf } from "../../model/checked.js";
import { type Located, type PairVisitor, visitWithin } from "../../model/distances.js";
import { targetsOnEarnings } from "../../model/groups.js";
import { numberedCopies } from "../../model/knapsack-kinds.js";
import { accountOf, COST, effectiveCapacity, FIRST_NAMED, linkLimits, SETS } from "../../model/limits.js";
import { type LinearRule, termsOf } from "../../model/linear-rules.js";
import type { Measure } from "../../model/result.js";
import { statedFigure } from "../../model/rule-texts.js";
import { tiesOf } from "../../model/together.js";

export interface IntegerModel {
  readonly program: Program;
  readonly columnNames: string[];
  readonly rowNames: string[];
  readonly isInteger: boolean[];
  /** Lines of plain ASCII that give each position's id. */
  readonly legend: string[];
}

const MAX_VARIABLES = 3_000_000;
const TARGET_ROW = 0;

/**
 * With a target, it minimises the cost of reaching that value. With distances, it minimises `measure`: w_i_j says that set j serves
 * item i, and the column `worst` is at least each item's distance.
 */
export function integerModel(checked: Checked, target: number | null = null, measure: Measure = "total"): IntegerModel {
  const { cost, profit, uses, tree, rules, hasSets, existing } = checked;
  const { knapsackCount } = tree;
  if (cost.length * knapsackCount > MAX_VARIABLES) {
    refuse(
      "instance",
      `${cost.length} sets × ${knapsackCount} knapsacks is over the limit of ${MAX_VARIABLES.toLocaleString("en-US")} variables for an LP or MPS file`,
    );
  }
  const isComplete = checked.distances && "geometry" in checked.distances;
  const pairCount = isComplete ? cost.length * profit.length : checked.covers.index.length;
  if ((checked.degrees?.coverage === "best" || checked.distances) && pairCount > MAX_VARIABLES)
    refuse(
      "instance",
      `${pairCount} pairs are over the limit of ${MAX_VARIABLES.toLocaleString("en-US")} variables for an LP or MPS file`,
    );
  const builder = new ProgramBuilder();
  const { entries } = builder;
  const [columnNames, rowNames, isInteger]: [string[], string[], boolean[]] = [[], [], []];
  const column = (name: string, gain: number, lower: number, upper: number, isIntegral: boolean): number => {
    columnNames.push(name);
    isInteger.push(isIntegral);
    const at = builder.addColumn(target === null ? gain : 0, lower, upper);
    if (target !== null) entries.add(TARGET_ROW, at, gain);
    return at;
  };
  const row = (name: string, upper: number, lower = -Infinity): number => {
    if (upper === Infinity) return -1;
    rowNames.push(name);
    return builder.addRow(lower, upper);
  };
  const atLeast = (name: string, lower: number): number => {
    rowNames.push(name);
    return builder.addRow(lower, Infinity);
  };
  const add = (at: number, to: number, value: number): void => void (at >= 0 && entries.add(at, to, value));

  if (target !== null) atLeast("target", target);
  const limits = linkLimits(checked.limits, checked.resources.length, tree);
  const limitRows = Array.from(limits.capacity, (capacity, limit) => row(limitName(checked, limit), capacity));
  const draw = (x: number, k: number, resource: number, amount: number): void => {
    for (let limit = limits.innermost[accountOf(limits, resource, k)]; limit >= 0; limit = limits.above[limit])
      add(limitRows[limit], x, amount);
  };
  for (let j = 0; j < cost.length; j++) {
    const copies = copiesOf(checked, j);
    const [lower, upper] = [copies * (rules.required[j] | existing[j]), copies * (1 - rules.excluded[j])];
    column(`z_${j + 1}`, hasSets ? 0 : profit[j], lower, upper, true);
    if (target !== null && !existing[j]) builder.objective[j] = cost[j];
  }
  const ties = tiesOf(checked);
  const columnOfLeader = new Map<number, number>();
  for (let j = 0; j < cost.length; j++) {
    if (existing[j]) continue;
    const once = row(`set_${j + 1}`, 0, 0);
    add(once, j, -1);
    const leader = ties?.leaderOf[j] ?? j;
    for (let k = 0; k < knapsackCount; k++) {
      // A set is in a knapsack exactly if the first of those that it goes together with is.
      const tie = leader === j ? -1 : row(`together_${j + 1}_${k + 1}`, 0, 0);
      const leadersColumn = columnOfLeader.get(leader * knapsackCount + k);
      if (leadersColumn !== undefined) add(tie, leadersColumn, -1);
      if (cost[j] > effectiveCapacity(limits, COST, k) || !admits(rules, tree, j, k)) continue;
      const x = column(`x_${j + 1}_${k + 1}`, 0, 0, copiesOf(checked, j), true);
      add(once, x, 1);
      add(tie, x, 1);
      if (ties && leader === j) columnOfLeader.set(j * knapsackCount + k, x);
      draw(x, k, COST, cost[j]);
      draw(x, k, SETS, 1);
      for (let e = uses.start[j]; e < uses.start[j + 1]; e++) draw(x, k, uses.index[e], uses.amount[e]);
    }
  }
  const terms = termsOf(checked.linearRules);
  const constraintIds = constraintIdsOf(checked);
  for (const [at, rule] of checked.linearRules.list.entries()) {
    const isMax = rule.kind === "constraint" && rule.end === "max";
    const least = isMax
      ? row(ruleName(checked, rule, constraintIds), statedFigure(rule))
      : atLeast(ruleName(checked, rule, constraintIds), nearestNumber(rule.lower));
    for (let e = terms.start[at]; e < terms.start[at + 1]; e++)
      add(least, terms.index[e], isMax ? -terms.amount[e] : terms.amount[e]);
  }
  const rowOfGroup = new Map(
    targetsOnEarnings(checked).map(({ group, amount }) => [
      group,
      atLeast(`group_${group + 1}`, nearestNumber(amount)),
    ]),
  );
  /** A column from which item i earns this gain. */
  const earning = (i: number, name: string, gain: number, isIntegral: boolean): number => {
    const at = column(name, gain, 0, 1, isIntegral);
    add(rowOfGroup.get(checked.groups?.of[i] ?? -1) ?? -1, at, gain);
    return at;
  };
  if (checked.distances) {
    const worst = measure === "worst" ? column("worst", 1, 0, Infinity, false) : -1;
    const rowsOf = Array.from(profit, (own, i) =>
      own > 0 ? [row(`item_${i + 1}`, 1, 1), worst < 0 ? -1 : row(`distance_${i + 1}`, 0)] : [],
    );
    for (const [, bounded = -1] of rowsOf) add(bounded, worst, -1);
    const serve: PairVisitor = (i, j, distance) => {
      const serves = column(`w_${i + 1}_${j + 1}`, worst < 0 ? decimalProduct(profit[i], distance) : 0, 0, 1, false);
      const link = row(`link_${i + 1}_${j + 1}`, 0);
      add(rowsOf[i][0], serves, 1);
      add(rowsOf[i][1], serves, distance);
      add(link, serves, 1);
      add(link, j, -1);
    };
    const reach = profit.map((own) => (own > 0 ? Infinity : 0));
    finish(visitWithin(checked as Located, sequence(cost.length), reach, serve, new Work()));
  }
  const { degrees, covers } = checked;
  const amount = degrees?.amount ?? new Float64Array(covers.index.length).fill(1);
  const coveredBy = transposeAmounts({ start: covers.start, index: covers.index, amount }, profit.length);
  for (let i = 0; hasSets && !checked.distances && i < profit.length; i++) {
    const covered = row(`item_${i + 1}`, degrees?.coverage === "best" ? 1 : 0);
    const need = degrees?.need[i] ?? 1;
    if (degrees?.coverage !== "best")
      add(covered, earning(i, `y_${i + 1}`, profit[i], degrees?.coverage === "threshold"), need);
    for (let e = coveredBy.start[i]; e < coveredBy.start[i + 1]; e++) {
      const j = coveredBy.index[e];
      if (degrees?.coverage !== "best") add(covered, j, -Math.min(need, coveredBy.amount[e]));
      else {
        const taken = earning(i, `w_${i + 1}_${j + 1}`, decimalProduct(profit[i], coveredBy.amount[e]), false);
        const link = row(`link_${i + 1}_${j + 1}`, 0);
        add(covered, taken, 1);
        add(link, taken, 1);
        add(link, j, -1);
      }
    }
  }
  if (columnNames.length === 0) column("nothing", 0, 0, 0, false);
  return {
    program: builder.build(target === null && !checked.distances ? "maximize" : "minimize"),
    columnNames,
    rowNames,
    isInteger,
    legend: legendOf(checked),
  };
}

/** Such as knapsack_2, cluster_sets_1 or all_resource3. */
function limitName({ limits, tree }: Checked, limit: number): string {
  const [node, resource] = [limits.node[limit], limits.resource[limit]];
  const what = resource === COST ? "" : resource === SETS ? "_sets" : `_resource${resource - FIRST_NAMED + 1}`;
  if (node === tree.root) return `all${what}`;
  return node < tree.knapsackCount ? `knapsack${what}_${node + 1}` : `cluster${what}_${node - tree.knapsackCount + 1}`;
}

/** By the id of a constraint: its place among them. */
function constraintIdsOf({ linearRules }: Checked): Map<string, number> {
  const ids = new Set(linearRules.list.flatMap((rule) => (rule.kind === "constraint" ? [rule.id] : [])));
  return new Map([...ids].map((id, at) => [id, at]));
}

/** Such as minimum_sets, requires_3_1, constraint_2_max or group_1. */
function ruleName({ groups }: Checked, rule: LinearRule, constraintIds: ReadonlyMap<string, number>): string {
  if (rule.kind === "requires") return `requires_${rule.set + 1}_${rule.needed + 1}`;
  if (rule.kind === "constraint") return `constraint_${(constraintIds.get(rule.id) as number) + 1}_${rule.end}`;
  if (rule.kind === "group") return `group_${(groups as Groups).targets[rule.target].group + 1}`;
  return `minimum_${rule.resource === SETS ? "sets" : `resource${rule.resource - FIRST_NAMED + 1}`}`;
}

function legendOf(checked: Checked): string[] {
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
