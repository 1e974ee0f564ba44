/** What the sweeps of all goals share: the order of the scales, the instance and the start at each, and what enters and leaves. */

import { refuse, show } from "../base/errors.js";
import { amountFault, isAmount } from "../base/values.js";
import { countUnlimited } from "../check/unlimited.js";
import { changesBetween, copyNumbers } from "../model/changes.js";
import type { Checked } from "../model/checked.js";
import { hasAnswer, type Plan, type ResultBase, type SweepPointBase } from "../model/result.js";
import { type LimitTest, limitsOf, withScaledLimits } from "../model/scaled-limits.js";
import type { SolveOptions } from "./options.js";
import type { Name } from "./plan.js";
import { withChanges } from "./start.js";

/** How to sweep. */
export interface SweepOptions extends SolveOptions {
  /** The one knapsack, cluster or resource to scale, or `siteCapacity` for the sites' own capacities. Where an id could be several, write `knapsack:ID`, `cluster:ID` or `resource:NAME`. */
  only?: string | number;
}

function checkScales(scales: unknown): number[] {
  if (!Array.isArray(scales) || scales.length === 0)
    refuse("scales", `expected a list of at least one number, found ${show(scales)}`);
  for (let at = 0; at < scales.length; at++)
    if (!isAmount(scales[at])) refuse(`scales[${at}]`, amountFault(scales[at]));
  return [...scales].sort((a, b) => a - b);
}

/** A run keeps the numbers of the copies of the point before, which may leave gaps. This numbers them 1, 2, 3 again. */
function renumbered<P extends Plan<Name> & { alternatives?: Plan<Name>[] }>(plan: P): P {
  const numbers = copyNumbers(plan.knapsacks.map(({ id }) => ({ id })));
  return {
    ...plan,
    knapsacks: plan.knapsacks.map((entry, at) => (entry.copy ? { ...entry, copy: numbers[at] } : entry)),
    ...(plan.alternatives && { alternatives: plan.alternatives.map(renumbered) }),
  };
}

export class SweepSteps<C extends Checked, Options extends SweepOptions> {
  /** The smallest first. */
  readonly scales: readonly number[];
  private readonly isScaled: LimitTest;
  private last: ResultBase<Name> | undefined;

  constructor(
    private readonly checked: C,
    scales: unknown,
    readonly options: Options,
  ) {
    this.scales = checkScales(scales);
    this.isScaled = limitsOf(checked, options.only, "options.only");
  }

  /** The instance, the options and the clock for the run at the next scale. */
  argumentsAt(scale: number): [C, Options, number] {
    const { checked, options } = this;
    return [
      countUnlimited(withScaledLimits(checked, scale, this.isScaled)),
      { ...options, start: this.last ?? options.start },
      performance.now(),
    ];
  }

  /** Takes the result of that run. `figures` are those that the point repeats. */
  pointOf<Figures, R extends ResultBase<Name>>(
    scale: number,
    figures: Figures,
    given: R,
  ): SweepPointBase<Name> & Figures & { result: R } {
    const { only, start } = this.options;
    const found = start ? given : renumbered(given);
    const { added, dropped } = changesBetween(
      this.last ?? { knapsacks: [] },
      hasAnswer(found) ? found : { knapsacks: [] },
    );
    const namesOf = (changes: readonly { set: Name; copies: number }[]): Name[] =>
      changes.flatMap(({ set, copies }) => new Array<Name>(copies).fill(set));
    // A result's changes are against the caller's start, and not against the point before.
    const { changes: _, ...result } = found;
    this.last = found;
    return {
      scale,
      ...figures,
      ...(only !== undefined && { only }),
      entering: namesOf(added),
      leaving: namesOf(dropped),
      result: withChanges(result as R, this.checked, start),
    };
  }
}
