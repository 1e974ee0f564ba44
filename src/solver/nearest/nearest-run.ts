/** A run of `nearest`. Its incumbent judges answers on the true distances, and each stage is a sub-solve on a problem derived from them. */

import { auto } from "../../algorithms/auto.js";
import type { Incumbent } from "../../algorithms/engine/incumbent.js";
import type { Monitor } from "../../algorithms/engine/monitor.js";
import type { Run } from "../../algorithms/engine/run.js";
import { type SubSolve, subSolve } from "../../algorithms/engine/sub-solve.js";
import { stepsFor } from "../../algorithms/least-cost.js";
import { plainGreedy } from "../../algorithms/plain-greedy.js";
import { indicesWhere } from "../../base/arrays.js";
import type { Random } from "../../base/random.js";
import type { Task, Work } from "../../base/work.js";
import type { Checked } from "../../model/checked.js";
import { existingDistances, type Located } from "../../model/distances.js";
import type { Assignment } from "../../model/problem.js";
import { tiesOf, usableWithFollowers } from "../../model/together.js";
import type { CertificatePrices } from "../certificate/bound.js";
import { type Prepared, prepare } from "../prepare.js";
import type { DistanceJudge } from "./distance-judge.js";

/** A bound with the prices that prove it. */
export interface PricedBound {
  readonly bound: number;
  readonly prices: CertificatePrices;
}

export class NearestRun {
  readonly incumbent: Incumbent;
  readonly work: Work;
  readonly monitor: Monitor;
  readonly random: Random;
  /** The sets that could be chosen, with those that go together with one. As a list, and by set. */
  readonly usable: Int32Array;
  readonly isUsable: Uint8Array;
  /** By item: the distance of its nearest existing set. */
  readonly existingDistance: Float64Array;
  certificate: PricedBound | null = null;
  /** Offers the prices of a stage that has ended. That takes a pass over its lists, so a stopped run does it in slices too. */
  pendingCertificate: (() => Task) | null = null;

  /** `bare` is the instance without any covers, which says only what fits. It is the problem of `outer`. */
  constructor(
    readonly outer: Run,
    readonly located: Located,
    readonly bare: Prepared,
    readonly judge: DistanceJudge,
    readonly isGreedy: boolean,
  ) {
    ({ incumbent: this.incumbent, work: this.work, monitor: this.monitor, random: this.random } = outer);
    this.isUsable = usableWithFollowers(tiesOf(located), bare.problem.usable);
    this.usable = indicesWhere(located.cost.length, (j) => this.isUsable[j] === 1);
    this.existingDistance = existingDistances(located);
  }

  /** The best answer. There must be one. */
  get best(): Assignment {
    return this.incumbent.entries[0].assignment;
  }

  /** The distance of the best answer, or Infinity. */
  get distance(): number {
    return 0 - this.incumbent.objective;
  }

  /** No answer has a smaller distance. */
  get bound(): number {
    return 0 - this.incumbent.bound;
  }

  offer(assignment: Assignment): void {
    this.incumbent.offer(this.bare.problem, assignment);
  }

  /** Takes a proof that no answer has a distance below `bound`. */
  tighten(bound: number): void {
    this.incumbent.tighten(-bound);
  }

  offerPrices(priced: PricedBound): void {
    if (priced.bound >= (this.certificate?.bound ?? 0)) this.certificate = priced;
    this.tighten(priced.bound);
  }

  *completeCertificate(): Task {
    if (!this.pendingCertificate) return;
    this.monitor.begin("relaxation", "certificate");
    yield* this.pendingCertificate();
    this.pendingCertificate = null;
  }

  /** Runs one stage. It may use the threads, and its greedy may ignore the limits if the run still does. `trustsStart` is that of `auto`. */
  *solveStage(stage: Omit<SubSolve, "solver">, trustsStart = false): Task<Incumbent> {
    const { outer, isGreedy } = this;
    const settings = { team: outer.team, pacing: outer.pacing };
    const solver = (inner: Run): Task => {
      const steps = stepsFor(inner.problem);
      return isGreedy ? plainGreedy(inner, steps) : auto(inner, steps, trustsStart);
    };
    return (yield* subSolve(outer, { ...stage, solver, settings })).incumbent;
  }
}

/** The instance with other items and covers, as a problem of coverage. */
export function asCoverage(located: Located, changes: Pick<Checked, "covers" | "profit"> & Partial<Checked>): Checked {
  return { ...located, distances: undefined, groups: null, ...changes };
}

export function prepareAsCoverage(...derivation: Parameters<typeof asCoverage>): Prepared {
  return prepare(asCoverage(...derivation), "auto", Infinity);
}
