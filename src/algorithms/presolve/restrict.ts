import { selectAmountRows, selectRows, transpose } from "../../base/arrays.js";
import type { Task, Work } from "../../base/work.js";
import type { ScaledDegrees } from "../../model/earning/degrees.js";
import { valuesAt } from "../../model/indices.js";
import { mergeItems } from "../../model/merge.js";
import { assemble, type Problem } from "../../model/problem.js";
import { sideRowsOnSets } from "../../model/side-rows.js";

/** The problem on the listed sets alone. Items without a profit or a set are removed, and items with the same sets are merged. With degrees of
 * coverage, the items stay as they are.
 */
export function* restrict(problem: Problem, sets: Int32Array, work: Work): Task<Problem> {
  const { degrees } = problem;
  const { coveredBy, ...coverage } = yield* degrees
    ? restrictDegrees(degrees, sets, work)
    : restrictCovers(problem, sets, work);
  return assemble(
    {
      ...problem,
      ...coverage,
      sideRows: sideRowsOnSets(problem.sideRows, sets),
      cost: valuesAt(problem.cost, sets),
      uses: selectAmountRows(problem.uses, sets),
      copies: valuesAt(problem.copies, sets),
      origin: sets.map((j) => problem.origin[j]),
      access: sets.map((j) => problem.access[j]),
      required: new Uint8Array(sets.map((j) => problem.required[j])),
      excluded: new Uint8Array(sets.map((j) => problem.excluded[j])),
    },
    coveredBy,
  );
}

function* restrictCovers(
  problem: Problem,
  sets: Int32Array,
  work: Work,
): Task<Pick<Problem, "covers" | "coveredBy" | "profit" | "groupRows">> {
  const { groupRows } = problem;
  const kept = selectRows(problem.covers, sets);
  if (work.due(problem.nonzeroCount)) yield;
  const coveredBy = transpose(kept, problem.itemCount);
  if (work.due(3 * problem.nonzeroCount)) yield;
  const { items, profit } = mergeItems(coveredBy, problem.profit, groupRows?.rowOf);
  if (work.due(2 * problem.nonzeroCount + 20 * problem.itemCount)) yield;
  const merged = selectRows(coveredBy, items);
  const covers = transpose(merged, sets.length);
  if (work.due(6 * coveredBy.index.length + 3000)) yield;
  return {
    covers,
    coveredBy: merged,
    profit,
    groupRows: groupRows && { ...groupRows, rowOf: items.map((i) => groupRows.rowOf[i]) },
  };
}

function* restrictDegrees(
  degrees: ScaledDegrees,
  sets: Int32Array,
  work: Work,
): Task<Pick<Problem, "degrees" | "coveredBy">> {
  if (sets.length === degrees.bySet.start.length - 1) return { degrees, coveredBy: degrees.byItem };
  const bySet = selectAmountRows(degrees.bySet, sets);
  if (work.due(3 * bySet.index.length)) yield;
  const placeOf = new Int32Array(degrees.bySet.start.length - 1).fill(-1);
  for (let at = 0; at < sets.length; at++) placeOf[sets[at]] = at;
  // Filtering keeps each item's list in its order.
  const all = degrees.byItem;
  const start = new Int32Array(all.start.length);
  const [index, amount] = [new Int32Array(bySet.index.length), new Float64Array(bySet.index.length)];
  for (let i = 0, size = 0; i + 1 < start.length; i++) {
    for (let e = all.start[i], end = all.start[i + 1]; e < end; e++) {
      if (placeOf[all.index[e]] < 0) continue;
      index[size] = placeOf[all.index[e]];
      amount[size++] = all.amount[e];
    }
    start[i + 1] = size;
    if (work.due(2 * (all.start[i + 1] - all.start[i]) + 5)) yield;
  }
  const byItem = { start, index, amount };
  return { degrees: { ...degrees, bySet, byItem }, coveredBy: byItem };
}
