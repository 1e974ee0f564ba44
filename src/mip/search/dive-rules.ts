/** The rules by which dives choose their next step (Berthold, 2006). */

import { type DerivedProgram, integerColumns } from "../mixed-program.js";
import { isFractional } from "../tolerances.js";
import type { DiveRule } from "../tree/dive.js";
import { lowerSide, upperSide } from "../tree/domain.js";
import type { Pseudocosts } from "../tree/pseudocosts.js";
import type { MipRun } from "./run.js";

/** How unattractive it is to tighten this side of a column, which moves the column by `distance`. */
type Penalty = (side: number, distance: number, value: number) => number;

export interface NamedRule {
  readonly name: string;
  /** `null` if the rule does not apply yet. */
  rule(pseudocosts: Pseudocosts | null): DiveRule | null;
}

/** `locks` are those of `countLocks`. */
export function diveRules(
  derived: DerivedProgram,
  locks: Int32Array,
  { incumbent, random, work }: MipRun,
): NamedRule[] {
  const { objective, columnStart } = derived.program;
  const integers = integerColumns(derived);
  // Raising the lower bound moves a column towards its upper one, and the other way round.
  const locksAgainst = (side: number): number => locks[side ^ 1];

  const ruleOf =
    (penalty: Penalty): DiveRule =>
    ({ values, domain }) => {
      let best = -1;
      let least = Infinity;
      work.done += 4 * integers.length;
      for (let at = 0; at < integers.length; at++) {
        const column = integers[at];
        const value = values[column];
        if (!isFractional(value) || domain.lower[column] === domain.upper[column]) continue;
        const fraction = value - Math.floor(value);
        const down = penalty(upperSide(column), fraction, value);
        const up = penalty(lowerSide(column), 1 - fraction, value);
        const own = Math.min(down, up) * (1 + 0.05 * random.unit());
        if (best >= 0 && !(own < least)) continue;
        least = own;
        best = down < up ? upperSide(column) : lowerSide(column);
      }
      return best;
    };

  const vectorLength: Penalty = (side, distance) => {
    const column = side >> 1;
    const loss = side & 1 ? -objective[column] : objective[column];
    if (loss < 0 || (loss === 0 && (side & 1) === 0)) return Infinity;
    return ((loss + 1e-6) * distance) / (columnStart[column + 1] - columnStart[column] + 1);
  };
  const fewestLocks: Penalty = (side, distance) => (locksAgainst(side) || 1000) + distance;
  const upwards: Penalty = (side, distance) => (side & 1 ? distance : Infinity);
  const guided =
    (best: Float64Array): Penalty =>
    (side, distance, value) =>
      best[derived.origin[side >> 1]] > value === ((side & 1) === 1) ? distance : Infinity;
  const cheapest =
    (pseudocosts: Pseudocosts): Penalty =>
    (side, distance) =>
      distance > 0.7
        ? Infinity
        : (Math.sqrt(distance) * (1 + pseudocosts.estimate(side))) / (1 + pseudocosts.estimate(side ^ 1));

  return [
    { name: "upward dive", rule: () => ruleOf(upwards) },
    { name: "vector length dive", rule: () => ruleOf(vectorLength) },
    { name: "coefficient dive", rule: () => ruleOf(fewestLocks) },
    { name: "pseudocost dive", rule: (pseudocosts) => pseudocosts && ruleOf(cheapest(pseudocosts)) },
    { name: "guided dive", rule: () => incumbent.values && ruleOf(guided(incumbent.values)) },
  ];
}
