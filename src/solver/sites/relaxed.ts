/** The run without capacities, inside a run with them. Its bounds hold under capacities too, and its choices of sites are worth trying. */

import { emptyPacking, type Packing } from "../../algorithms/assignment/model/packing.js";
import { roomyFleet } from "../../algorithms/assignment/siting/roomy-fleet.js";
import type { Entry } from "../../algorithms/engine/judge.js";
import { Monitor } from "../../algorithms/engine/monitor.js";
import type { Run } from "../../algorithms/engine/run.js";
import { SHARE } from "../../algorithms/engine/share.js";
import { memoised } from "../../base/collections.js";
import { exceeds, nearestNumber } from "../../base/decimal-sum.js";
import type { Random } from "../../base/random.js";
import type { Task } from "../../base/work.js";
import type { Ending } from "../goal.js";
import type { SiteQuestion, SiteResult } from "./question.js";
import type { SiteRun } from "./run.js";
import { packingOf } from "./start.js";

export const RELAXED = "search without capacities";
/** Its answers are tried only after the run has gone on for this many times as long as the last trial took. */
const TRIALS_APART = 8;

export class RelaxedRun<R extends SiteResult> {
  /** The last trial, which may leave out what must be placed. */
  seed: Packing;
  hasEnded = false;
  private readonly run: Run;
  private readonly task: Task;
  private tried: Entry | undefined;
  private nextTrial = 0;

  constructor(
    private readonly question: Omit<SiteQuestion<R>, "planOf" | "resultOf">,
    private readonly owner: SiteRun,
    random: Random,
  ) {
    const { work, pacing, problem } = owner;
    const nested = pacing.nested();
    nested.ignoresLimits = true;
    this.run = question.plain.begin({ work, random, pacing: nested, monitor: new Monitor(work) }, null);
    this.task = question.plain.strategy(this.run);
    this.seed = emptyPacking(problem);
  }

  /** In the caller's units. */
  get bound(): number {
    return this.question.plain.figures(this.run.incumbent).bound;
  }

  get defaultWorkLimit(): number {
    return this.question.plain.defaultWorkLimit;
  }

  get hasAnswer(): boolean {
    return this.run.incumbent.hasAnswer;
  }

  get isInfeasible(): boolean {
    return this.run.incumbent.infeasibility !== null;
  }

  /** Whether the capacities have cost its last trial nothing. */
  get isUnhindered(): boolean {
    const { incumbent, judge, compiled } = this.owner;
    if (!this.tried || !incumbent.hasAnswer) return false;
    const [own, relaxed] = [judge.figureOf(incumbent.answers[0].packing), this.figureOf(this.tried)];
    return compiled.aim.seeks === "value" ? !exceeds(relaxed, own) : !exceeds(own, relaxed);
  }

  private readonly figureOf = memoised((entry: Entry) => this.question.figureOf(entry));

  /** It is the best hope while its answers fit, and of little use once the capacities have been shown to cost something. */
  get share(): number {
    if (this.isUnhindered) return SHARE.decisive;
    const isOvertaken =
      this.tried && this.owner.incumbent.bound > this.owner.chargeBelow(nearestNumber(this.figureOf(this.tried)));
    return isOvertaken ? 0 : SHARE.minor;
  }

  /** Runs until it has its first answer and has tried that, or has ended. */
  *begin(): Task {
    const { pacing } = this.owner;
    for (; !this.hasEnded && (this.run.pacing.ignoresLimits || !this.hasAnswer); this.#step()) {
      pacing.ignoresLimits = this.run.pacing.ignoresLimits;
      yield;
    }
    pacing.ignoresLimits = true;
    yield* this.#try();
    pacing.ignoresLimits = false;
  }

  /** Goes on while `isWanted`. */
  *resume(isWanted = (): boolean => true): Task {
    while (!this.hasEnded && !this.owner.incumbent.isOptimal && isWanted()) {
      this.#step();
      if (this.hasEnded || this.owner.work.done >= this.nextTrial) yield* this.#try();
      yield;
    }
    yield* this.#try();
  }

  #step(): void {
    const { incumbent } = this.owner;
    this.hasEnded = this.task.next().done === true;
    incumbent.infeasibility = this.run.incumbent.infeasibility;
    if (incumbent.infeasibility === null) this.owner.tightenTo(this.bound);
  }

  *#try(): Task {
    const { owner, question } = this;
    const { compiled, incumbent, work } = owner;
    const best = this.run.incumbent.entries.at(0);
    if (best && best !== this.tried) {
      const [before, assignment] = [work.done, question.assignmentOf(best)];
      compiled.placer.hints[+(owner.start !== null)] = assignment;
      this.seed = yield* owner.spread(packingOf(compiled, assignment, () => -1));
      incumbent.offer(this.seed);
      if (!incumbent.hasAnswer && compiled.checked.distances) yield* this.#tryRoomier();
      this.tried = best;
      this.nextTrial = work.done + TRIALS_APART * (work.done - before);
    }
    if (best) owner.tightenTo(this.bound);
    if (this.run.incumbent.isOptimal && this.isUnhindered) incumbent.tighten(Infinity);
  }

  /** The best sites without capacities may lack room for all items. */
  *#tryRoomier(): Task {
    const { owner } = this;
    const { problem, incumbent, random } = owner;
    incumbent.offer(yield* owner.spread(roomyFleet(problem, this.seed.facility, incumbent, random)));
  }

  /** Ends the run, and writes its result. */
  *result(ending: Ending): Task<R> {
    const { plain } = this.question;
    this.task.return();
    if (plain.fallback && !this.hasEnded) yield* plain.fallback(this.run);
    return yield* plain.result(this.run, ending);
  }
}
