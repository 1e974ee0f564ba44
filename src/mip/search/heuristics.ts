/** The primal heuristics of one presolved program, and how much work each gets. */

import { Meter, type Task, within } from "../../base/work.js";
import type { Bounds } from "../../lp/simplex/dual-bound.js";
import { WarmEngine } from "../../lp/simplex/warm.js";
import { countLocks, type DerivedProgram } from "../mixed-program.js";
import type { RootLp } from "../root/formulation.js";
import { isFractional, TIGHT_FEASIBILITY } from "../tolerances.js";
import { dive } from "../tree/dive.js";
import { lowerSide, upperSide } from "../tree/domain.js";
import type { Pseudocosts } from "../tree/pseudocosts.js";
import { NO_CUTOFF, type Relaxation } from "../tree/relaxation.js";
import { offerPoint } from "./completion.js";
import { diveRules, type NamedRule } from "./dive-rules.js";
import { FirstFail, optimalFace } from "./first-fail.js";
import { agreements, roundings } from "./neighbourhoods.js";
import { addToTally, type MipRun } from "./run.js";

/** Searches a part of the program for answers, and proves nothing. */
export type SubSolver = (part: DerivedProgram) => Task;

const DIVE_EFFORT = { pivotsPerStep: 500, finishesLastLp: true };
/** The fractions of all work that each kind of heuristic gets in a tree while it finds nothing. */
const DIVE_SHARE = 0.05;
const SUB_MIP_SHARE = 0.1;
/** The share of the search by propagation, for as long as nothing else has found the best answer. */
const PROPAGATION_SHARE = 0.3;
/** The fraction that dives get at the root. */
const ROOT_DIVE_SHARE = 0.2;
/** A kind that always finds a better answer gets this many further shares. */
const REWARD = 4;
/** Before there is an answer, the shares are this many times as large. */
const URGENCY = 4;
/** A sub-MIP may do this much work, and this fraction of all the work so far. */
const SUB_MIP_WORK = { least: 5e6, fraction: 0.2 };

/** The work that one kind of heuristic has had, and what it has found. */
class Account {
  readonly meter: Meter;
  private calls = 0;
  private successes = 0;

  constructor(
    private readonly share: number,
    private readonly run: MipRun,
  ) {
    this.meter = new Meter(run.work);
  }

  isDue(totalWork: number): boolean {
    const reward = this.run.incumbent.values ? 1 + (REWARD * this.successes) / (this.calls + 1) : URGENCY;
    return this.meter.spent <= this.share * reward * totalWork;
  }

  *attempt(name: string, task: Task<unknown>): Task {
    const { incumbent } = this.run;
    const { cutoff } = incumbent;
    this.calls++;
    yield* this.meter.run(task);
    if (incumbent.cutoff - cutoff <= 1e-7 * Math.abs(cutoff)) return;
    this.successes++;
    addToTally(this.run, name);
  }
}

export class Heuristics {
  private readonly locks: Int32Array;
  private readonly rules: readonly NamedRule[];
  private readonly dives: Account;
  private readonly subMips: Account;
  private readonly startedAt: number;
  private readonly propagations: Meter;
  /** The searches of the whole program and of its optimal face. They exist only if the root's dives have found no answer. */
  private firstFails: readonly FirstFail[] = [];
  private restartCount = 0;
  private rootBound = Infinity;
  /** The cutoff that the search by propagation has last left. */
  private propagatedCutoff = NO_CUTOFF;
  private nextRule = 0;
  private subMipCount = 0;

  /** A sub-MIP's own search has no `subSolver`. */
  constructor(
    private readonly derived: DerivedProgram,
    private readonly run: MipRun,
    private readonly subSolver: SubSolver | null,
  ) {
    this.locks = countLocks(derived.program);
    this.rules = diveRules(derived, this.locks, run);
    this.dives = new Account(DIVE_SHARE, run);
    this.subMips = new Account(SUB_MIP_SHARE, run);
    this.propagations = new Meter(run.work);
    this.startedAt = run.work.done;
  }

  get isRootDiveDue(): boolean {
    return this.dives.meter.spent <= ROOT_DIVE_SHARE * (this.run.work.done - this.startedAt);
  }

  /** Simple rounding: each fractional column goes the way that no row objects to, if every one has such a way. */
  round(point: Float64Array): void {
    const { derived, locks } = this;
    const rounded = point.slice();
    for (let column = 0; column < point.length; column++) {
      if (!derived.isInteger[column] || !isFractional(point[column])) continue;
      if (locks[upperSide(column)] === 0) rounded[column] = Math.ceil(point[column]);
      else if (locks[lowerSide(column)] === 0) rounded[column] = Math.floor(point[column]);
      else return;
    }
    this.run.incumbent.offer(derived.lift(rounded), TIGHT_FEASIBILITY);
  }

  /** Dives from `lp.values` by the next rule in turn, and restores those values and the basis. */
  *dive(lp: Relaxation, pseudocosts: Pseudocosts | null): Task {
    const { rules, derived, run } = this;
    const { name, rule: ruleFor } = rules[this.nextRule++ % rules.length];
    const rule = ruleFor(pseudocosts);
    if (!rule) return yield* this.dive(lp, pseudocosts);
    const { engine } = lp;
    const values = lp.values.slice();
    if (engine instanceof WarmEngine) engine.mark();
    const descend = function* (): Task {
      if (yield* dive(lp, rule, DIVE_EFFORT)) yield* offerPoint(derived.lift(lp.values), run);
      if (engine instanceof WarmEngine) engine.rewind();
    };
    yield* this.dives.attempt(name, descend());
    lp.values.set(values);
  }

  *#search(name: string, part: DerivedProgram | null): Task {
    const { incumbent, work } = this.run;
    work.done += 20 * this.derived.isInteger.length;
    if (!part || !this.subSolver) return;
    const fraction = SUB_MIP_WORK.fraction * (incumbent.values ? 1 : URGENCY);
    const allowance = SUB_MIP_WORK.least + fraction * (work.done - this.startedAt);
    yield* this.subMips.attempt(name, within(this.subSolver(part), work, allowance));
  }

  /** Restarts the search by propagation until it has had its share. Once there is an answer, it searches only the face. */
  *#propagate(): Task {
    const { derived, firstFails, propagations, run } = this;
    const { incumbent, work } = run;
    while (incumbent.cutoff === this.propagatedCutoff && incumbent.cutoff <= this.rootBound) {
      if (propagations.spent > PROPAGATION_SHARE * (work.done - this.startedAt)) return;
      const isWhole = ++this.restartCount % 4 === 0 && !incumbent.values;
      const point = yield* propagations.run(firstFails[isWhole ? 0 : 1].search());
      if (point) yield* propagations.run(offerPoint(derived.lift(point), run));
      if (incumbent.cutoff > this.propagatedCutoff) addToTally(run, "first-fail search");
      this.propagatedCutoff = incumbent.cutoff;
    }
  }

  /** After the cut loop. */
  *searchFromRoot(root: RootLp, bounds: Bounds): Task {
    const { derived, run } = this;
    const { incumbent, random, work } = run;
    if (!this.subSolver) return;
    if (!incumbent.values || this.firstFails.length > 0) {
      this.propagatedCutoff = incumbent.cutoff;
      const { program, rows } = root.formulation;
      this.firstFails = [program, optimalFace(root)].map(
        (own) => new FirstFail({ program: own, rows }, derived.isInteger, root.point, random, work),
      );
      this.rootBound = root.bound;
      yield* this.#propagate();
    }
    if (root.bound >= incumbent.cutoff) yield* this.#search("RENS", roundings(derived, bounds, root.point));
  }

  /** At a node of the tree: runs whichever kind is behind its share of the work. */
  *searchFrom(lp: Relaxation, pseudocosts: Pseudocosts): Task {
    const { incumbent, work } = this.run;
    const total = work.done - this.startedAt;
    if (this.firstFails.length > 0) yield* this.#propagate();
    if (this.dives.isDue(total)) yield* this.dive(lp, pseudocosts);
    else if (this.subSolver && this.subMips.isDue(total)) {
      const { derived } = this;
      const best = this.subMipCount++ % 3 === 2 ? null : incumbent.values;
      if (best) yield* this.#search("RINS", agreements(derived, lp.values, best));
      else yield* this.#search("RENS", roundings(derived, derived.program, lp.values));
    }
  }
}
