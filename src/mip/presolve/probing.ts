/**
 * Probing (Savelsbergh, 1994): each binary column is set to 0 and to 1, and both are propagated. A value that fails fixes the
 * column. A bound that both imply holds in any case. A column that both fix is a linear function of the probed one.
 */

import { indicesWhere, sortBy, tabulate } from "../../base/arrays.js";
import type { Task } from "../../base/work.js";
import { Domain, lowerSide, upperSide } from "../tree/domain.js";
import { RowPropagator } from "../tree/row-propagator.js";
import type { EditableProgram } from "./editable-program.js";

/** Probing ends once it has done this much work for each nonzero without finding anything. */
const PATIENCE = 30;
/** It never does more than this for each nonzero. */
const MAX_EFFORT = 3000;
/** Two values of a continuous column that are nearer than this may differ by noise alone. */
const MIN_SLOPE = 1e-6;

export function* probe(editable: EditableProgram): Task {
  const { work } = editable;
  const { program, rows, isInteger, kept } = editable.build();
  const propagator = new RowPropagator(program, rows, isInteger, work);
  const domain = new Domain(program, propagator);
  const { lower, upper } = domain;
  const isBinary = (column: number): boolean => isInteger[column] === 1 && upper[column] - lower[column] === 1;
  const byLength = tabulate(kept.length, (column) => program.columnStart[column] - program.columnStart[column + 1]);
  const prober = new Prober(domain);
  const equations = new Map<number, Equation>();
  const size = program.values.length + 1000;
  const end = work.done + MAX_EFFORT * size;
  let patientUntil = work.done + PATIENCE * size;
  for (const column of sortBy(indicesWhere(kept.length, isBinary), byLength)) {
    if (work.done > Math.min(end, patientUntil)) break;
    if (!isBinary(column) || equations.has(column)) continue;
    const before = domain.length + equations.size;
    if (!prober.probe(column, equations)) {
      editable.isInfeasible = true;
      return;
    }
    if (domain.length + equations.size > before) patientUntil = work.done + PATIENCE * size;
    if (work.due()) yield;
  }
  for (let at = 0; at < domain.length; at++) {
    const column = domain.sides[at] >> 1;
    editable.lower[kept[column]] = lower[column];
    editable.upper[kept[column]] = upper[column];
    editable.changes++;
  }
  for (const [column, { binary, slope, constant }] of equations) {
    if (work.due()) yield;
    const isStillValid = editable.isFree(kept[column]) && editable.isFree(kept[binary]);
    const ends = [lower[binary], upper[binary]].map((value) => constant + slope * value);
    if (!isStillValid || Math.min(...ends) < lower[column] || Math.max(...ends) > upper[column]) continue;
    editable.substitute({
      column: kept[column],
      constant,
      index: Int32Array.of(kept[binary]),
      value: Float64Array.of(slope),
    });
  }
}

/** column = constant + slope × binary. */
interface Equation {
  readonly binary: number;
  readonly slope: number;
  readonly constant: number;
}

class Prober {
  /** By column: its bounds while the probed column is at its lower bound, if `probedBy` is that column. */
  private readonly lowerIfDown: Float64Array;
  private readonly upperIfDown: Float64Array;
  private readonly probedBy: Int32Array;

  constructor(private readonly domain: Domain) {
    const { length } = domain.lower;
    this.lowerIfDown = new Float64Array(length);
    this.upperIfDown = new Float64Array(length);
    this.probedBy = new Int32Array(length).fill(-1);
  }

  /** Tightens the domain, and adds to `equations`. Returns false if neither value is possible. */
  probe(binary: number, equations: Map<number, Equation>): boolean {
    const { domain, lowerIfDown, upperIfDown, probedBy } = this;
    const { lower, upper, length } = domain;
    const down = lower[binary];
    const canBeDown = domain.assume(upperSide(binary), down);
    for (let at = length + 1; at < domain.length; at++) {
      const column = domain.sides[at] >> 1;
      probedBy[column] = binary;
      lowerIfDown[column] = lower[column];
      upperIfDown[column] = upper[column];
    }
    domain.undo(length);
    const canBeUp = domain.assume(lowerSide(binary), down + 1);
    if (!canBeDown) return canBeUp;
    const common: [side: number, value: number][] = [];
    for (let at = length + 1; canBeUp && at < domain.length; at++) {
      const column = domain.sides[at] >> 1;
      if (probedBy[column] !== binary) continue;
      probedBy[column] = -1;
      common.push([lowerSide(column), Math.min(lower[column], lowerIfDown[column])]);
      common.push([upperSide(column), Math.max(upper[column], upperIfDown[column])]);
      const slope = lower[column] - lowerIfDown[column];
      const isFixedByBoth = lower[column] === upper[column] && lowerIfDown[column] === upperIfDown[column];
      if (isFixedByBoth && Math.abs(slope) > MIN_SLOPE && !equations.has(column))
        equations.set(column, { binary, slope, constant: lowerIfDown[column] - slope * down });
    }
    domain.undo(length);
    if (!canBeUp) return domain.assume(upperSide(binary), down);
    return common.every(([side, value]) => domain.tighten(side, value)) && domain.propagate();
  }
}
