/** Presolve: named reductions, applied in rounds until they find little. Each keeps at least one optimum, if there is one. */

import type { Task, Work } from "../../base/work.js";
import type { DerivedProgram } from "../mixed-program.js";
import type { ProgramWithRows } from "../row-writer.js";
import { fixUnlockedColumns, markImpliedIntegers } from "./column-reductions.js";
import { EditableProgram } from "./editable-program.js";
import { mergeParallelRows } from "./parallel-rows.js";
import { probe } from "./probing.js";
import { dropRedundantSides, roundSides, tightenBounds, tightenCoefficients } from "./row-reductions.js";
import { substituteColumns } from "./substitution.js";

interface Reduction {
  readonly name: string;
  apply(program: EditableProgram): Task | undefined;
}

export type PresolvedProgram = DerivedProgram & ProgramWithRows;

type RowReduction = (program: EditableProgram, row: number) => void;

const ROWS_PER_SLICE = 1000;

function onEachRow(name: string, reduce: RowReduction): Reduction {
  return {
    name,
    *apply(program) {
      for (let row = 0; row < program.rowLower.length && !program.isInfeasible; ) {
        row = reduceSomeRows(program, row, reduce);
        if (program.work.due()) yield;
      }
    },
  };
}

/** Returns the row to go on with. The loop stands apart from the generator, which V8 is slow to compile. */
function reduceSomeRows(program: EditableProgram, from: number, reduce: RowReduction): number {
  const end = Math.min(program.rowLower.length, from + ROWS_PER_SLICE);
  for (let row = from; row < end && !program.isInfeasible; row++) if (program.compact(row)) reduce(program, row);
  return end;
}

/** It also finds the rows that cannot hold. */
const impliedBounds = (movesContinuous: boolean): Reduction =>
  onEachRow("implied bounds", (program, row) => tightenBounds(program, row, movesContinuous));

const reductionsOf = (movesContinuous: boolean): readonly Reduction[] => [
  impliedBounds(movesContinuous),
  onEachRow("redundant rows", dropRedundantSides),
  onEachRow("tightened coefficients", tightenCoefficients),
  onEachRow("rounded sides", roundSides),
  { name: "dual fixing", apply: (program) => void fixUnlockedColumns(program) },
  { name: "parallel rows", apply: (program) => void mergeParallelRows(program) },
  { name: "substitution", apply: substituteColumns },
  { name: "implied integers", apply: (program) => void markImpliedIntegers(program) },
];

const PROBING: Reduction = { name: "probing", apply: probe };

/** Rounds go on while each changes more than this fraction of the rows and columns. */
const MIN_CHANGES = 0.02;
const MAX_ROUNDS = 25;
const MAX_PROBING_ROUNDS = 2;

/** Returns `null` if the program has no feasible point. `work.counts.reductions` counts what each reduction did. */
export function* presolve(source: DerivedProgram, work: Work, probes: boolean): Task<PresolvedProgram | null> {
  const program = new EditableProgram(source, work);
  const minChanges = MIN_CHANGES * (program.lower.length + program.rowLower.length);

  /** Returns whether the reductions found enough to go on. */
  function* apply(reductions: readonly Reduction[]): Task<boolean> {
    const first = program.changes;
    const counts = work.counts.reductions;
    for (const { name, apply: reduce } of reductions) {
      if (program.isInfeasible) return false;
      const before = program.changes;
      yield* reduce(program) ?? [];
      counts[name] = (counts[name] ?? 0) + program.changes - before;
      if (work.due()) yield;
    }
    return program.changes - first > minChanges;
  }

  function* exhaust(movesContinuous: boolean): Task {
    for (let round = 0; round < MAX_ROUNDS && (yield* apply(reductionsOf(movesContinuous))); round++);
  }

  yield* exhaust(false);
  yield* exhaust(true);
  for (let round = 0; probes && round < MAX_PROBING_ROUNDS && (yield* apply([PROBING])); round++) yield* exhaust(true);
  // A row whose columns have all just been fixed must still be checked.
  yield* apply([impliedBounds(true)]);
  return program.isInfeasible ? null : program.build();
}
