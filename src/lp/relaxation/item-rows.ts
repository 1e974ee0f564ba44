/**
 * The rows and columns of the items in the LP, for each earning. All coefficients of these rows are integers.
 *
 * - `any`: y ≤ Σ x. An item that only one set covers needs no row, and its profit goes to that set.
 * - `threshold`: need × y ≤ Σ amount × x, where y is 0 or 1.
 * - `proportional`: z ≤ Σ amount × x, where z is an integer up to the need, and earns profit / need for each unit.
 * - `best`: one y for each distinct deficit, which says that the item has a set at least that good, and earns the step to the
 *   next: y_k ≤ y_(k−1) + Σ x over the sets with the k-th deficit (Elloumi, 2010).
 *
 * Where the target needs every item, each item is a plain row instead.
 */

import type { ScaledDegrees } from "../../model/earning/degrees.js";
import type { Coverage } from "../../model/instance.js";
import type { Problem } from "../../model/problem.js";
import type { ProgramBuilder } from "../simplex/program.js";

/** What these rows need of the program's part for sets and items. */
interface ItemSink {
  readonly problem: Problem;
  readonly builder: ProgramBuilder;
  readonly itemRow: Int32Array;
  readonly itemColumn: Int32Array;
  earn(i: number, column: number, profit: number): void;
}

/** The LP side of an earning. */
export interface ItemRows {
  /** Adds item i, which has a profit. `spare` is the profit that may be missed in all if the target needs every item, and else `null`. */
  add(part: ItemSink, i: number, spare: number | null): void;
  /**
   * What an item's column is at a selection: 1 exactly if one of its sets is chosen (`covered`), or if its need is met (`met`);
   * the amount that it holds (`held`); or the first of its levels (`level`).
   */
  readonly column: "covered" | "met" | "held" | "level";
  /** Whether the rows' coefficients are all 1 or −1. */
  readonly isUnit: boolean;
  /** Whether each column earns a whole number, so that the target's row is integral. */
  readonly earnsWholeUnits: boolean;
  /** The item's multiplier that the dual of its row stands for. */
  multiplierOf(problem: Problem, i: number, dual: number, profitWeight: number): number;
}

const degreesOf = (problem: Problem): ScaledDegrees => problem.degrees as ScaledDegrees;

function addCover(part: ItemSink, i: number, spare: number | null): void {
  const { builder, problem } = part;
  const { coveredBy, profit, usable } = problem;
  const [from, to] = [coveredBy.start[i], coveredBy.start[i + 1]];
  if (to === from + 1 && spare === null) part.earn(i, coveredBy.index[from], profit[i]);
  if (to - from <= +(spare === null)) return;
  const row = builder.addRow(-Infinity, spare === null ? 0 : -1);
  part.itemRow[i] = row;
  for (let e = from; e < to; e++) if (usable[coveredBy.index[e]]) builder.entries.add(row, coveredBy.index[e], -1);
  if (spare !== null) return;
  part.itemColumn[i] = builder.addColumn(0, 0, 1);
  builder.entries.add(row, part.itemColumn[i], 1);
  part.earn(i, part.itemColumn[i], profit[i]);
}

/** The item earns its profit in `steps` equal steps: one under `threshold`, and one for each unit of its need under `proportional`. */
function addNeed(part: ItemSink, i: number, spare: number | null, steps: number): void {
  const { builder, problem } = part;
  const { profit, usable } = problem;
  const { byItem, need } = degreesOf(problem);
  if (byItem.start[i] === byItem.start[i + 1] && spare === null) return;
  const mayLack = steps === 1 ? 0 : Math.floor((Math.max(0, spare ?? 0) / profit[i]) * need[i] * (1 + 1e-9));
  const row = builder.addRow(-Infinity, spare === null ? 0 : mayLack - need[i]);
  part.itemRow[i] = row;
  for (let e = byItem.start[i]; e < byItem.start[i + 1]; e++)
    if (usable[byItem.index[e]]) builder.entries.add(row, byItem.index[e], -byItem.amount[e]);
  if (spare !== null) return;
  part.itemColumn[i] = builder.addColumn(0, 0, steps);
  builder.entries.add(row, part.itemColumn[i], need[i] / steps);
  part.earn(i, part.itemColumn[i], profit[i] / steps);
}

function addLevels(part: ItemSink, i: number): void {
  const { builder, problem } = part;
  const { start, index, amount } = degreesOf(problem).byItem;
  const end = start[i + 1];
  for (let e = start[i], previous = -1; e < end; ) {
    const deficit = amount[e];
    const row = builder.addRow(-Infinity, 0);
    const column = builder.addColumn(0, 0, 1);
    builder.entries.add(row, column, 1);
    if (previous >= 0) builder.entries.add(row, previous, -1);
    else [part.itemRow[i], part.itemColumn[i]] = [row, column];
    for (; e < end && amount[e] === deficit; e++) if (problem.usable[index[e]]) builder.entries.add(row, index[e], -1);
    part.earn(i, column, (e < end ? amount[e] : problem.profit[i]) - deficit);
    previous = column;
  }
}

/** An item's multiplier is the price of its whole need. */
const priceOfNeed: ItemRows["multiplierOf"] = (problem, i, dual) => dual * degreesOf(problem).need[i];

const ITEM_ROWS: Readonly<Record<Coverage, ItemRows>> = {
  any: { add: addCover, column: "covered", isUnit: true, earnsWholeUnits: true, multiplierOf: (_, _i, dual) => dual },
  threshold: {
    add: (part, i, spare) => addNeed(part, i, spare, 1),
    column: "met",
    isUnit: false,
    earnsWholeUnits: true,
    multiplierOf: priceOfNeed,
  },
  proportional: {
    add: (part, i, spare) => addNeed(part, i, spare, degreesOf(part.problem).need[i]),
    column: "held",
    isUnit: false,
    earnsWholeUnits: false,
    multiplierOf: priceOfNeed,
  },
  best: {
    add: addLevels,
    column: "level",
    isUnit: false,
    earnsWholeUnits: true,
    multiplierOf(problem, i, dual, profitWeight) {
      const { start, amount } = degreesOf(problem).byItem;
      return dual + profitWeight * amount[start[i]];
    },
  },
};

export function itemRowsOf(problem: Problem): ItemRows {
  return ITEM_ROWS[problem.coverage];
}
