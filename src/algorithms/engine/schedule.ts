/**
 * The schedule, which gives the methods turns until there is a proof. A method's weight is its prior share times a reward
 * for how fast it has lately closed the gap, by answers or by bounds, for its counted work. Turns follow the weights by
 * stride scheduling, so every method with a share gets work, and a run repeats.
 */

import { advance, type Task } from "../../base/work.js";
import type { Problem } from "../../model/problem.js";
import { meetsNeeds } from "../../model/properties.js";
import { type Method, type Structure, structureOf } from "./method.js";
import type { BaseRun, Run } from "./run.js";

/** A method with its prior share of the work, which is asked before every turn. With 0, it waits, and with Infinity it runs alone. */
export interface ScheduledMethod extends Method {
  /** `elapsed` is the work of all methods so far. */
  readonly share: (structure: Structure, run: Run, elapsed: number) => number;
}

/** A method that has been started, for any goal. */
export interface Entrant extends Pick<Method, "name" | "phase"> {
  readonly task: Task;
  readonly share: (elapsed: number) => number;
}

/** The work of the first turn. Turns grow with the run, since switching methods empties the caches. */
const FIRST_TURN = 1e5;
/** A turn is longer than the first by this fraction of the work done so far. */
const TURN_GROWTH = 1 / 200;
/** What a method did counts for less as the run grows, by this power of the ratio of the run's work then and now. */
const FORGETTING = 6;
/** The reward grows by this much for each factor of e by which a method would shrink the gap in as much work as the run has done. */
const REWARD_RATE = 15;
const MAX_REWARD = 16;

class Contender {
  /** Its work so far divided by its weight. The one that would have the least after its turn goes next. */
  pass = 0;
  hasRun = false;
  private ownWork = 0;
  /** The logarithm of the factor by which it has shrunk the gap, and the work that it has spent, both fading. */
  private gain = 0;
  private spent = 0;

  constructor(readonly method: Entrant) {}

  /** The length of its next turn. Its own work caps the growth, or the turn of a method with a tiny weight would never fall due. */
  turn(elapsed: number): number {
    return FIRST_TURN + Math.min(TURN_GROWTH * elapsed, this.ownWork);
  }

  /** `elapsed` is the work of all methods so far. */
  reward(elapsed: number): number {
    return Math.min(MAX_REWARD, 1 + (REWARD_RATE * this.gain * elapsed) / (this.spent + FIRST_TURN));
  }

  record(gain: number, spent: number): void {
    this.gain += gain;
    this.spent += spent;
    this.ownWork += spent;
  }

  fade(factor: number): void {
    this.gain *= factor;
    this.spent *= factor;
  }
}

export function* runSchedule(problem: Problem, run: Run, methods: readonly ScheduledMethod[]): Task {
  const structure = structureOf(problem, run);
  const entrants = methods
    .filter((method) => meetsNeeds(problem, method) && (method.appliesTo?.(structure, run) ?? true))
    .map((method) => ({
      ...method,
      task: method.start(problem, run),
      share: (elapsed: number) => method.share(structure, run, elapsed),
    }));
  run.team?.begin(problem);
  yield* takeTurns(run, entrants, run.team);
}

export function* takeTurns(run: BaseRun, entrants: readonly Entrant[], team?: Run["team"]): Task {
  const { incumbent, work } = run;
  const contenders = entrants.map((entrant) => new Contender(entrant));
  const openGap = (): number => Math.max(incumbent.step, incumbent.openGap);
  try {
    for (let elapsed = 0; !incumbent.isOptimal && contenders.length > 0; ) {
      const turns = contenders.map((each) => each.turn(elapsed));
      const weights = contenders.map((each) => each.method.share(elapsed) * each.reward(elapsed));
      // Other threads search too, but only this one can start a proof.
      const strides = weights.map(
        (weight, at) => 1 / weight / (contenders[at].method.phase === "search" ? 1 : (team?.size ?? 1) ** 2),
      );
      const due = contenders.map(({ pass }, at) => pass + turns[at] * strides[at]);
      const at = due.indexOf(Math.min(...due));
      const next = contenders[at];
      const [workBefore, gapBefore] = [work.done, openGap()];
      run.monitor.begin(next.method.phase, next.method.name);
      next.hasRun = true;
      if (team) team.turnWeight = weights[at];
      const hasEnded = yield* advance(next.method.task, work, turns[at], () => incumbent.isOptimal);
      const spent = work.done - workBefore + 1;
      next.pass += spent * (weights[at] > 0 ? strides[at] : 1);
      next.record(Math.log(gapBefore / openGap()), spent);
      const fading = ((elapsed + FIRST_TURN) / (elapsed + FIRST_TURN + spent)) ** FORGETTING;
      for (const [other, contender] of contenders.entries()) {
        // A waiting method does not save up turns.
        if (weights[other] === 0 && due[at] < Infinity) contender.pass = due[at];
        contender.fade(fading);
      }
      elapsed += spent;
      if (hasEnded) contenders.splice(at, 1);
    }
  } finally {
    // A method that is stopped may still hand in an answer.
    for (const { method } of contenders.filter(({ hasRun }) => hasRun))
      run.monitor.creditTo(method.name, () => method.task.return());
  }
}
