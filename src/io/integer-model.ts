/**
 * The instance as a full integer program, rules included, for any other solver. x_j_k puts set j into knapsack k, z_j
 * says that it is chosen, and y_i that item i is covered. Names are made from positions, so no id can break a file.
 */
import { transpose } from "../base/arrays.js";
import { refuse } from "../base/errors.js";
import { type Program, ProgramBuilder } from "../lp/simplex/program.js";
import { type Checked, nameOf } from "../model/checked.js";
import { mayEnter } from "../model/problem.js";

export interface IntegerModel {
  readonly program: Program;
  readonly columnNames: string[];
  readonly rowNames: string[];
  readonly isInteger: boolean[];
  /** Lines of plain ASCII that give each position's id. */
  readonly legend: string[];
}

const MOST_VARIABLES = 3_000_000;

export function integerModel(checked: Checked): IntegerModel {
  const { cost, profit, capacity, clusterOf, clusterCapacity, rules, hasSets } = checked;
  if (cost.length * capacity.length > MOST_VARIABLES) {
    refuse(
      "instance",
      `${cost.length} sets × ${capacity.length} knapsacks is over the limit of ${MOST_VARIABLES.toLocaleString("en-US")} variables for an LP or MPS file`,
    );
  }
  const builder = new ProgramBuilder();
  const { entries } = builder;
  const [columnNames, rowNames, isInteger]: [string[], string[], boolean[]] = [[], [], []];
  const column = (name: string, gain: number, lower: number, upper: number, whole: boolean): number => {
    columnNames.push(name);
    isInteger.push(whole);
    return builder.addColumn(gain, lower, upper);
  };
  const row = (name: string, upper: number, lower = -Infinity): number => {
    if (upper === Infinity) return -1;
    rowNames.push(name);
    return builder.addRow(lower, upper);
  };
  const add = (at: number, to: number, value: number): void => void (at >= 0 && entries.add(at, to, value));

  const knapsackRows = Array.from(capacity, (limit, k) => [
    row(`knapsack_${k + 1}`, limit),
    row(`knapsack_sets_${k + 1}`, rules.knapsackSlots[k]),
  ]);
  const clusterRows = Array.from(clusterCapacity, (limit, l) => [
    row(`cluster_${l + 1}`, limit),
    row(`cluster_sets_${l + 1}`, rules.clusterSlots[l]),
  ]);
  const totalRow = row("all_sets", rules.totalSlots);
  for (let j = 0; j < cost.length; j++)
    column(`z_${j + 1}`, hasSets ? 0 : profit[j], rules.required[j], 1 - rules.excluded[j], true);
  for (let j = 0; j < cost.length; j++) {
    const once = row(`set_${j + 1}`, 0, 0);
    add(once, j, -1);
    add(totalRow, j, 1);
    for (let k = 0; k < capacity.length; k++) {
      if (cost[j] > Math.min(capacity[k], clusterCapacity[clusterOf[k]] ?? Infinity) || !mayEnter(rules, j, k))
        continue;
      const x = column(`x_${j + 1}_${k + 1}`, 0, 0, 1, true);
      add(once, x, 1);
      for (const [loadRow, slotRow] of [knapsackRows[k], clusterRows[clusterOf[k]] ?? [-1, -1]]) {
        add(loadRow, x, cost[j]);
        add(slotRow, x, 1);
      }
    }
  }
  const coveredBy = transpose(checked.covers, profit.length);
  for (let i = 0; hasSets && i < profit.length; i++) {
    const covered = row(`item_${i + 1}`, 0);
    add(covered, column(`y_${i + 1}`, profit[i], 0, 1, false), 1);
    for (let e = coveredBy.start[i]; e < coveredBy.start[i + 1]; e++) add(covered, coveredBy.index[e], -1);
  }
  if (columnNames.length === 0) column("nothing", 0, 0, 0, false);
  return { program: builder.build("maximize"), columnNames, rowNames, isInteger, legend: legendOf(checked) };
}

function legendOf(checked: Checked): string[] {
  const counts = {
    sets: checked.cost,
    knapsacks: checked.capacity,
    clusters: checked.clusterCapacity,
    items: checked.hasSets ? checked.profit : [],
  };
  // Anything but the plainest characters is escaped, since readers differ in what they allow even in a comment.
  const escaped = (id: string): string =>
    id.replace(/[^\w .@/-]/g, (unit) => `%${unit.charCodeAt(0).toString(16).padStart(4, "0")}`).slice(0, 200);
  return (["sets", "knapsacks", "clusters", "items"] as const).flatMap((list) =>
    Array.from(
      counts[list],
      (_, at) => `${list.slice(0, -1)} ${at + 1} is "${escaped(String(nameOf(checked, list, at)))}"`,
    ),
  );
}
