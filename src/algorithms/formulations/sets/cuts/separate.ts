/** One round of separation for branch and cut on sets. All its cuts have integer coefficients, and are exact. */

import { indicesWhere } from "../../../../base/arrays.js";
import type { Task } from "../../../../base/work.js";
import { gomoryCuts } from "../../../../mip/cuts/gomory.js";
import type { CutSink } from "../../../../mip/cuts/row-sums.js";
import { zeroHalfCuts } from "../../../../mip/cuts/zero-half.js";
import type { Cut } from "../../../../mip/root/formulation.js";
import { selectCuts } from "../../../../mip/root/select-cuts.js";
import type { Run } from "../../../engine/run.js";
import { LOAD, SET, type SetRoot } from "../program.js";
import { knapsackCuts } from "./knapsack-cuts.js";
import { Aggregation } from "./mir.js";
import { prerequisiteCuts } from "./prerequisite-cuts.js";

const MAX_TABLEAU_ROWS = 60;
const SELECTION = { maxCuts: 100, minRelativeEfficacy: 0.1 };

export function* separate({ formulation, engine, point }: SetRoot, { work, random }: Run): Task<Cut[]> {
  const { kind, program } = formulation;
  const sums = new Aggregation(formulation, point, work);
  const found: Cut[] = [];
  const offer: CutSink = (cut) => void (cut && found.push(cut));
  const tableauRows = {
    columns: indicesWhere(kind.length, (column) => kind[column] !== LOAD),
    maxRows: MAX_TABLEAU_ROWS,
    preference: (column: number): number => +(kind[column] === SET) / 4,
  };
  yield* prerequisiteCuts(formulation, point, work, offer);
  yield* knapsackCuts(sums, offer);
  yield* zeroHalfCuts(sums, random, offer);
  yield* gomoryCuts(sums, engine, tableauRows, random, offer);
  return selectCuts(found, formulation, point, { ...SELECTION, columnScale: program.upper }, work);
}
