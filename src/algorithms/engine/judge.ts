/** What an answer is worth. The incumbent asks its judge, once it has checked the limits, the rules and their rows. */

import { sum } from "../../base/arrays.js";
import { type Decimal, exceeds } from "../../base/decimal-sum.js";
import { dropRedundantSets } from "../../model/earning/redundant.js";
import { tallyOf } from "../../model/earning/tally.js";
import { objectiveAt, objectiveOf } from "../../model/objective.js";
import type { Assignment, Problem } from "../../model/problem.js";
import { brokenRows } from "../../model/rule-rows.js";
import { unitsUpTo } from "../../model/scale.js";
import { costOf, reachesTarget } from "../../model/target.js";

export interface Entry {
  readonly assignment: Assignment;
  /** In scaled units, like `objective`. */
  readonly value: number;
  /** It is never above the truth. */
  readonly objective: number;
  /** The objective exactly, for comparing two answers. */
  readonly exact: Decimal;
  /** The least objective that a better answer could have. */
  readonly cutoff: number;
  /** Whether no answer could be better, whatever the limits are. */
  readonly isIdeal: boolean;
}

export interface Judge {
  /** No answer has a lower objective than `worst`, or a higher one than `ideal`. */
  readonly worst: number;
  readonly ideal: number;
  /** The objective of every answer is a multiple of this. It is 0 if there is no such number. */
  readonly step: number;
  /** The entry may have fewer sets than `assignment`. `no better` spares the exact objective where it is below `cutoff`. */
  evaluate(assignment: Assignment, cutoff: number): Entry | "no answer" | "no better";
}

/** Judges answers by the problem's own earning, objective and target. */
export class CoverageJudge implements Judge {
  readonly worst: number;
  readonly ideal: number;
  readonly step: number;

  /** `earnable` is the value of all usable sets together. The paper's algorithms keep their redundant sets. */
  constructor(
    private readonly problem: Problem,
    earnable: number,
    private readonly dropsRedundantSets: boolean,
  ) {
    this.worst = objectiveAt(problem, 0, sum(problem.cost));
    this.ideal = objectiveAt(problem, earnable, 0);
    this.step = objectiveOf(problem).step(problem);
  }

  evaluate(proposed: Assignment, cutoff: number): Entry | "no answer" | "no better" {
    const { problem } = this;
    const lean = proposed.slice();
    const tally = tallyOf(problem, lean);
    if (!reachesTarget(problem, proposed, tally.value)) return "no answer";
    const lost = this.dropsRedundantSets ? dropRedundantSets(problem, lean, tally, this.#spare(tally.value)) : 0;
    if (objectiveAt(problem, tally.value - lost, costOf(problem, lean)) < cutoff) return "no better";
    const entry = this.#entryOf(lean, tally.value - lost);
    if (lean.every((k, j) => k === proposed[j])) return entry;
    // With rounded amounts, a set that seems redundant may yet decide a near-tie.
    const whole = this.#entryOf(proposed, tally.value);
    const isAnswer = reachesTarget(problem, lean, entry.value) && brokenRows(problem, lean).length === 0;
    return isAnswer && !exceeds(whole.exact, entry.exact) ? entry : whole;
  }

  /** The value that an answer may lose without being any worse. */
  #spare(value: number): number {
    const { problem } = this;
    // Each rounded profit is up to a unit more than the truth.
    const error = problem.profitScale.isRounded ? problem.itemCount + sum(problem.copies) + 1 : 0;
    return Math.max(0, value - objectiveOf(problem).enoughValue(problem) - error);
  }

  #entryOf(assignment: Assignment, value: number): Entry {
    const { problem } = this;
    const definition = objectiveOf(problem);
    const scale = definition.scale(problem);
    const scaled = objectiveAt(problem, value, costOf(problem, assignment));
    if (!scale.isRounded) {
      const exact = { digits: BigInt(scaled), places: 0 };
      return {
        assignment,
        value,
        objective: scaled,
        exact,
        cutoff: scaled + this.step,
        isIdeal: scaled === this.ideal,
      };
    }
    // Rounding flatters an answer, and by much where a need seems met although it is not.
    const exact = definition.exact(problem, assignment);
    const objective = unitsUpTo(scale, exact);
    const cutoff = objective + Math.max(1, definition.leastGain(problem));
    return { assignment, value, objective, exact, cutoff, isIdeal: scaled === this.ideal && this.#isIdeal(exact) };
  }

  /** The ideal takes every usable set if value counts, and none if cost does. */
  #isIdeal(exact: Decimal): boolean {
    const { problem } = this;
    const definition = objectiveOf(problem);
    const ideal = Int32Array.from(problem.usable, (usable) => usable * definition.valueWeight - 1);
    return !exceeds(definition.exact(problem, ideal), exact);
  }
}
