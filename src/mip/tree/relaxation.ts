/**
 * The LP relaxation of a maximisation under a changing domain. Every bound that it gives comes from `dualBound`, so an LP
 * that failed or was cut short gives a weak bound or none, and never a wrong one.
 */

import type { Task, Work } from "../../base/work.js";
import { type Bounds, dualBound } from "../../lp/simplex/dual-bound.js";
import type { Verdict } from "../../lp/simplex/engine.js";
import type { Program } from "../../lp/simplex/program.js";
import type { WarmEngine } from "../../lp/simplex/warm.js";
import { Domain, type Propagator } from "./domain.js";

/** What a tree needs of a simplex. Strong branching, and going back to a node's basis, need a `WarmEngine`. */
export type LpEngine = Pick<
  WarmEngine,
  "program" | "iterations" | "estimate" | "setBounds" | "reoptimize" | "solve" | "readValues" | "readDuals" | "readRay"
>;

/** What a search has to beat. */
export interface Cutoff {
  /** Only answers with at least this objective are of interest. It only rises. */
  readonly cutoff: number;
}

/** The cutoff before there is an answer. It is finite, so that the bound −∞ of an infeasible node lies below it. */
export const NO_CUTOFF = -1e300;

/** `dualBound`, or a stand-in for it that has tolerances. */
export type BoundFromDuals = (
  program: Program,
  bounds: Bounds,
  duals: Float64Array,
  reduced: Float64Array,
  weight: number,
) => number;

/** What a client says about its program's numbers and columns. */
export interface RelaxationTraits {
  /** About the least difference between two objectives that matters. The default is 1. */
  readonly resolution?: number;
  /** The default is `dualBound`, which is rigorous, and needs boxed columns. */
  readonly boundFrom?: BoundFromDuals;
  readonly propagator?: Propagator;
  /** By column: whether it is integer, if the propagator also tightens continuous columns. The LP implies their new bounds. */
  readonly isInteger?: Uint8Array;
}

/** The simplex's cost perturbation moves the objective by up to this fraction. */
const PERTURBATION_ERROR = 2e-6;

/** The bound that the engine's last solve proves, or −∞ if it proves that there is no point. Fills `duals` and `reduced`. */
export function provedBound(
  engine: LpEngine,
  verdict: Verdict,
  bounds: Bounds,
  duals: Float64Array,
  reduced: Float64Array,
  boundFrom: BoundFromDuals = dualBound,
): number {
  for (let weight = verdict === "infeasible" ? 0 : 1; ; weight++) {
    if (weight === 0) engine.readRay(duals);
    else engine.readDuals(duals);
    const bound = boundFrom(engine.program, bounds, duals, reduced, weight);
    if (weight === 1) return bound;
    if (bound < 0) return -Infinity;
  }
}

export class Relaxation {
  readonly domain: Domain;
  readonly resolution: number;
  /** The LP solution, as of the last `readValues`. */
  readonly values: Float64Array;
  /** The reduced costs that belong to the last proved bound. */
  readonly reduced: Float64Array;
  /** The bound that the last `solve` or `solveUnperturbed` proved. */
  bound = Infinity;
  private readonly duals: Float64Array;
  private readonly boundFrom?: BoundFromDuals;

  /** The domain starts from `bounds`, which the engine is given too. */
  constructor(
    readonly engine: LpEngine,
    { resolution = 1, boundFrom, propagator, isInteger }: RelaxationTraits,
    readonly incumbent: Cutoff,
    readonly work: Work,
    bounds: Bounds = engine.program,
  ) {
    const { objective, rowLower } = engine.program;
    this.domain = new Domain(bounds, propagator, (column) => {
      if (!isInteger || isInteger[column]) engine.setBounds(column, lower[column], upper[column]);
    });
    const { lower, upper } = this.domain;
    if (bounds !== engine.program) for (let j = 0; j < lower.length; j++) engine.setBounds(j, lower[j], upper[j]);
    this.resolution = resolution;
    this.boundFrom = boundFrom;
    this.values = new Float64Array(objective.length);
    this.reduced = new Float64Array(objective.length);
    this.duals = new Float64Array(rowLower.length);
  }

  /** Runs the dual simplex until the LP is solved, seems cut off, or has had its pivots. The verdict proves nothing. */
  reoptimize(iterations?: number): Task<Verdict> {
    const { cutoff } = this.incumbent;
    const margin = 0.01 * this.resolution + PERTURBATION_ERROR * Math.abs(cutoff);
    return this.engine.reoptimize({ cutoff: cutoff - margin, iterations });
  }

  /** A bound for the current domain from the simplex's last duals. */
  provedBound(verdict: Verdict): number {
    const { engine, reduced } = this;
    this.work.done += 2 * engine.program.values.length + 10 * reduced.length;
    return provedBound(engine, verdict, this.domain, this.duals, reduced, this.boundFrom);
  }

  /** Solves the LP, and returns a proved bound. Where the perturbed costs leave a doubt, it goes on with the true ones. */
  *solve(): Task<number> {
    const verdict = yield* this.reoptimize();
    const bound = this.provedBound(verdict);
    const { cutoff } = this.incumbent;
    this.bound = bound;
    const isClear = verdict === "optimal" && bound > cutoff + (PERTURBATION_ERROR * Math.abs(bound)) / 10;
    return bound < cutoff || isClear ? bound : yield* this.solveUnperturbed();
  }

  *solveUnperturbed(): Task<number> {
    this.bound = this.provedBound(yield* this.engine.solve({ quick: true }));
    return this.bound;
  }

  /** Reads the LP solution, and moves it into the domain. Returns false if the domain has since cut it off. */
  readValues(): boolean {
    const { values, domain } = this;
    this.engine.readValues(values);
    let isInside = true;
    // Only columns on the trail can be outside, but with unbounded integers the trail can be far longer than the program.
    const byTrail = domain.length < values.length;
    for (let at = 0; at < (byTrail ? domain.length : values.length); at++) {
      const column = byTrail ? domain.sides[at] >> 1 : at;
      const clamped = Math.max(domain.lower[column], Math.min(domain.upper[column], values[column]));
      if (Math.abs(values[column] - clamped) > 0.01) isInside = false;
      values[column] = clamped;
    }
    return isInside;
  }

  /**
   * The level at which to split an integer column into "at most the level" and "above it". Both parts are smaller than
   * its range, and its LP value is cut off or ends up at a bound.
   */
  splitLevel(column: number): number {
    const value = this.values[column];
    const level = Math.abs(value) < Number.MAX_SAFE_INTEGER ? Math.floor(value + 1e-9) : 0;
    return Math.max(this.domain.lower[column], Math.min(this.domain.upper[column] - 1, level));
  }
}
