import { selectAmountRows, selectRows, tabulate, transpose } from "../../base/arrays.js";
import type { Task, Work } from "../../base/work.js";
import { mergeItems } from "../../model/merge.js";
import { assemble, type Problem } from "../../model/problem.js";

/** The problem on the listed sets alone. Items without a profit or a set are removed, and items with the same sets are merged. */
export function* restrict(problem: Problem, sets: Int32Array, work: Work): Task<Problem> {
  const kept = selectRows(problem.covers, sets);
  if (work.due(problem.nonzeroCount)) yield;
  const coveredBy = transpose(kept, problem.itemCount);
  if (work.due(3 * problem.nonzeroCount)) yield;
  const { items, profit } = mergeItems(coveredBy, problem.profit);
  if (work.due(2 * problem.nonzeroCount + 20 * problem.itemCount)) yield;
  const merged = selectRows(coveredBy, items);
  const covers = transpose(merged, sets.length);
  if (work.due(6 * coveredBy.index.length + 3000)) yield;
  return assemble(
    {
      ...problem,
      covers,
      profit,
      cost: tabulate(sets.length, (at) => problem.cost[sets[at]]),
      uses: selectAmountRows(problem.uses, sets),
      copies: tabulate(sets.length, (at) => problem.copies[sets[at]]),
      origin: sets.map((j) => problem.origin[j]),
      access: sets.map((j) => problem.access[j]),
      required: new Uint8Array(sets.map((j) => problem.required[j])),
      excluded: new Uint8Array(sets.map((j) => problem.excluded[j])),
    },
    merged,
  );
}
