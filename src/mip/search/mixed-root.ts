/** The general solver as a client of the cut loop. */

import { type Task, within } from "../../base/work.js";
import type { Bounds } from "../../lp/simplex/dual-bound.js";
import { chooseScaling } from "../../lp/simplex/scaling.js";
import type { WarmEngine } from "../../lp/simplex/warm.js";
import { aggregationCuts } from "../cuts/aggregation.js";
import { efficacyOf, MIN_EFFICACY } from "../cuts/finish-cut.js";
import { gomoryCuts } from "../cuts/gomory.js";
import { Implications } from "../cuts/implications.js";
import { LpPoint } from "../cuts/lp-point.js";
import { MixedRounding } from "../cuts/mixed-rounding.js";
import type { CutSink } from "../cuts/row-sums.js";
import { zeroHalfCuts } from "../cuts/zero-half.js";
import { integerColumns } from "../mixed-program.js";
import type { PresolvedProgram } from "../presolve/presolve.js";
import type { CutModel } from "../root/cut-loop.js";
import { type Cut, type Formulation, type RootLp, solveRootLp, warmEngine } from "../root/formulation.js";
import { selectCuts } from "../root/select-cuts.js";
import { maximization } from "../row-writer.js";
import { Domain } from "../tree/domain.js";
import { fixByReducedCost } from "../tree/reduced-cost-fixing.js";
import { Relaxation } from "../tree/relaxation.js";
import { RowPropagator } from "../tree/row-propagator.js";
import type { Heuristics } from "./heuristics.js";
import { traitsOf } from "./mixed-model.js";
import { addToTally, type MipRun } from "./run.js";
import { tolerantBound } from "./tolerant-bound.js";

/** How hard the cut loop tries. */
export interface CutEffort {
  readonly maxRounds: number;
  /** Cutting stops once `stallRounds` rounds together have closed less than the fraction `minGain` of the gap. */
  readonly stallRounds: number;
  readonly minGain: number;
  /** A cut may have this many nonzeros, and this fraction of the columns. Dense ones slow every node. */
  readonly maxEntries: number;
  readonly maxDensity: number;
}

const MAX_TABLEAU_ROWS = 100;
const SELECTION = { maxCuts: 200, minRelativeEfficacy: 0.05 };
/** A wider range is taken to stand for no bound at all. */
const MAX_MEANINGFUL_RANGE = 1e7;
/** The pool keeps this many cuts, which a later round may want again. */
const POOL_SIZE = 2000;
/** A bound that has moved by a smaller fraction has not moved. */
const NO_GAIN = 1e-7;
/** An early answer is often poor, so the gap is taken to be at most this many times what all rounds have gained. */
const ASSUMED_GAP = 2;
/** In each round, each family of cuts may do this much work for each nonzero of the model. */
const ROUND_EFFORT = 300;

export function engineOn(formulation: Formulation, { work }: MipRun): WarmEngine {
  const engine = warmEngine(formulation, work, chooseScaling(formulation.program));
  engine.perturbsOnlyNarrow = true;
  return engine;
}

export class MixedRoot implements CutModel<Formulation> {
  /** The bounds that every better answer keeps. */
  readonly domain: Domain;
  readonly propagator: RowPropagator;
  readonly uncut: Formulation;
  private readonly integers: Int32Array;
  private readonly implications: Implications;
  private pool: Cut[] = [];
  private rounds = 0;
  /** By family of cuts: the number of its last tries from which no cut was taken. */
  private failures: Record<string, number> = {};

  constructor(
    private readonly presolved: PresolvedProgram,
    private readonly heuristics: Heuristics,
    private effort: CutEffort,
    private readonly run: MipRun,
  ) {
    const { program, rows, isInteger } = presolved;
    this.uncut = { program, rows, modelRowCount: program.rowLower.length, start: null };
    this.integers = integerColumns(presolved);
    this.propagator = new RowPropagator(program, rows, isInteger, run.work);
    this.domain = new Domain(program, this.propagator);
    this.implications = new Implications(this.domain, isInteger, run.work);
  }

  /** Makes the next cut loop try harder, with every family of cuts. */
  intensify(effort: CutEffort): void {
    this.effort = effort;
    this.failures = {};
  }

  /** The fraction of the integer columns that the domain has fixed. */
  get fixedFraction(): number {
    const { integers, domain } = this;
    const fixed = integers.reduce((count, column) => count + +(domain.lower[column] === domain.upper[column]), 0);
    return fixed / Math.max(1, integers.length);
  }

  *round({ point }: RootLp): Task {
    this.heuristics.round(point);
    if (this.run.work.due(5 * point.length)) yield;
  }

  *narrow({ formulation, bound, reduced }: RootLp): Task<Bounds | null> {
    const { domain } = this;
    const { incumbent, work } = this.run;
    const { length } = domain;
    const isFeasible =
      fixByReducedCost(this.integers, reduced, formulation.program, bound - incumbent.cutoff, (side, value) =>
        domain.tighten(side, value),
      ) && domain.propagate();
    work.counts.fixings += domain.length - length;
    if (work.due(5 * reduced.length)) yield;
    return isFeasible ? domain : null;
  }

  hasStalled(history: readonly number[]): boolean {
    const { maxRounds, stallRounds, minGain } = this.effort;
    const last = history.length - 1;
    const bound = history[last];
    const gained = history[0] - bound;
    // Where dives fail, the LP is often so degenerate that several rounds pass before the bound first moves.
    if (
      !this.run.incumbent.values &&
      gained <= NO_GAIN * Math.abs(bound) &&
      last < Math.min(maxRounds, 2 * stallRounds + 1)
    )
      return false;
    const gap = Math.min(bound - this.run.incumbent.cutoff, ASSUMED_GAP * gained);
    const isNothing = history[last - stallRounds] - bound <= minGain * gap + NO_GAIN * Math.abs(bound);
    return last >= maxRounds || bound === Infinity || isNothing;
  }

  *separate(root: RootLp): Task<Cut[]> {
    const { formulation, point } = root;
    const { work } = this.run;
    const maxEntries = this.effort.maxEntries + this.effort.maxDensity * point.length;
    const allowance = ROUND_EFFORT * (formulation.rows.start[formulation.modelRowCount] + 1000);
    const found = new Map<Cut, string>();
    for (const [name, separator] of Object.entries(this.#separators(root))) {
      const failures = this.failures[name] ?? 0;
      // A family whose cuts were not taken waits twice as long each time.
      if (this.rounds % 2 ** failures !== 0) continue;
      this.failures[name] = failures + 1;
      const offer: CutSink = (cut) => void (cut && cut.index.length <= maxEntries && found.set(cut, name));
      yield* within(separator(offer), work, allowance);
    }
    this.rounds++;
    const candidates = [...found.keys(), ...this.pool].filter((cut) => efficacyOf(cut, point) >= MIN_EFFICACY);
    const columnScale = this.#stepLengths(point);
    const taken = selectCuts(candidates, formulation, point, { ...SELECTION, columnScale }, work);
    for (const cut of taken) {
      const name = found.get(cut);
      if (!name) continue;
      this.failures[name] = 0;
      addToTally(this.run, name);
    }
    this.pool = [...new Set([...taken, ...this.pool])].slice(0, POOL_SIZE);
    return taken;
  }

  /** By column: 1 if it is integer, and otherwise its range, or its value if that range says nothing. */
  #stepLengths(point: Float64Array): Float64Array {
    const { program, isInteger } = this.presolved;
    return point.map((value, column) => {
      const range = program.upper[column] - program.lower[column];
      return isInteger[column] ? 1 : range < MAX_MEANINGFUL_RANGE ? range : 1 + Math.abs(value);
    });
  }

  #separators({ formulation, engine, point }: RootLp): Record<string, (offer: CutSink) => Task> {
    const { implications } = this;
    const { work, random } = this.run;
    const lp = new LpPoint(formulation, this.presolved.isInteger, point, work);
    const sums = new MixedRounding(lp, work);
    const tableauRows = { columns: this.integers, maxRows: MAX_TABLEAU_ROWS };
    return {
      "implied bound cuts": (offer) => implications.impliedBoundCuts(point, offer),
      "clique cuts": (offer) => implications.cliqueCuts(point, offer),
      "MIR cuts": (offer) => aggregationCuts(sums, random, offer),
      "zero-half cuts": (offer) => zeroHalfCuts(sums, random, offer),
      "Gomory cuts": (offer) => gomoryCuts(sums, engine, tableauRows, random, offer),
    };
  }

  *dive({ engine, point }: RootLp, bounds: Bounds): Task {
    const { run } = this;
    if (!this.heuristics.isRootDiveDue) return;
    const lp = new Relaxation(engine, traitsOf(this.presolved, this.propagator, run), run.incumbent, run.work, bounds);
    lp.values.set(point);
    yield* this.heuristics.dive(lp, null);
  }

  /** The program with the integer columns' bounds from `bounds`. Its rows imply those of the continuous ones. */
  restrict<P extends Pick<Formulation, "program">>(holder: P, bounds: Bounds): P {
    const [lower, upper] = [holder.program.lower.slice(), holder.program.upper.slice()];
    for (const column of this.integers) {
      lower[column] = bounds.lower[column];
      upper[column] = bounds.upper[column];
    }
    return { ...holder, program: maximization(holder.program, { lower, upper }) };
  }

  solve(formulation: Formulation, bounds: Bounds): Task<RootLp> {
    const restricted = this.restrict(formulation, bounds);
    return solveRootLp(restricted, engineOn(restricted, this.run), this.run.work, tolerantBound);
  }
}
