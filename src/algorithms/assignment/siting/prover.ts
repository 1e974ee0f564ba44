/** The bounds of a siting problem: a long ascent at the root, and then the tree, unless the problem is too large for one. */

import { sum } from "../../../base/arrays.js";
import type { Task } from "../../../base/work.js";
import { SHARE } from "../../engine/share.js";
import { type AscentPlan, targetAbove } from "../bound/bundle-method.js";
import type { Domain } from "../bound/domain.js";
import { FleetRanges } from "../bound/fleet-ranges.js";
import { rootOpeningRow } from "../bound/opening-price.js";
import type { AssignmentRun } from "../incumbent.js";
import { ListedArcs } from "../model/arc-source.js";
import { FleetTree } from "../proof/fleet-tree.js";
import { searchTree } from "../strategy.js";
import { coveringPrices } from "./covering-prices.js";
import { SmoothedAscent } from "./smoothed-ascent.js";

/** With more listed arcs than this there is no tree, and with more facilities than this it is unlikely to end. */
const MANY_ARCS = 3e5;
const MANY_FACILITIES = 500;
/** Where a facility has room for more items than this, the tree too takes the LP bounds of its knapsack problems in covering. */
const MANY_ITEMS = 15;
const BUNDLE_ROUND: AscentPlan = { iterations: 200, farthest: 0.05, firstStep: 0.3, leastPromise: 1e-3 };
/** The first round of the smoothed ascent has this many iterations, and each further one more. Those start this far along its ranges. */
const SMOOTHED_ROUND = { iterations: 100, growth: 1.5, restart: 0.5, bundleSteps: 10 };
/** The ascent has stalled once a round closes less than this fraction of the gap. */
const STALLED = 0.05;

export class Prover {
  readonly tree: FleetTree;
  /** The rounds of the ascent that have ended, and whether one has stalled. */
  private rounds = 0;
  private hasStalled = false;
  private readonly isTooLarge: boolean;
  private readonly ranges: FleetRanges;
  /** The arcs, if none has a charge. */
  private readonly coveringArcs: ListedArcs | null;

  constructor(private readonly owner: AssignmentRun) {
    const { problem, incumbent, work, random } = owner;
    this.tree = new FleetTree(problem, incumbent, work, random);
    const { relaxation } = this.tree.bounder;
    relaxation.isLazy = true;
    relaxation.choice.makesRoom = rootOpeningRow(problem) === null;
    this.isTooLarge =
      this.tree.bounder.isLarge || (problem.arcs instanceof ListedArcs && problem.arcs.size > MANY_ARCS);
    this.ranges = FleetRanges.of(problem);
    this.coveringArcs = problem.arcs instanceof ListedArcs && problem.arcs.isCovering ? problem.arcs : null;
  }

  /** Whether all facilities together have room for what must be placed. */
  get hasRoom(): boolean {
    return this.tree.bounder.relaxation.choice.hasRoom(this.ranges.most);
  }

  get share(): number {
    const { problem, incumbent } = this.owner;
    if (this.isTooLarge) {
      // The smoothed ascent shows little until its first round ends, and adds little after that.
      if (this.coveringArcs) return this.rounds === 0 ? SHARE.leading : SHARE.minor;
      // With distances, good answers take long too, so they come first once there is some bound.
      return this.hasStalled ? SHARE.minor : incumbent.bound > 0 ? SHARE.helping : SHARE.main;
    }
    if (this.hasStalled && problem.facilityCount > MANY_FACILITIES) return SHARE.helping;
    return this.hasStalled && !this.coveringArcs ? SHARE.leading : SHARE.main;
  }

  private readonly onBound = (bound: number, prices?: Float64Array): void => {
    const { incumbent } = this.owner;
    const { bounder } = this.tree;
    if (prices)
      incumbent.offerPrices(
        bound,
        prices,
        () => bounder.limitWeights(),
        bounder.relaxation.pricing.knapsack.isFractional,
      );
    else incumbent.tighten(bound);
  };

  *run(): Task {
    const { tree, owner, coveringArcs } = this;
    const { bounder } = tree;
    const { knapsack } = bounder.relaxation.pricing;
    const { capacity, leastCost } = owner.problem;
    const prices = coveringArcs
      ? coveringPrices(owner.problem, coveringArcs)
      : yield* bounder.firstPrices(this.ranges, owner.incumbent.cutoff);
    // In covering, the items are about equally good for their loads. So the knapsack problems are hard, and their LP bounds nearly exact.
    const hasManyItems = sum(capacity) / capacity.length > (MANY_ITEMS * sum(leastCost)) / leastCost.length;
    knapsack.isFractional = coveringArcs !== null;
    if (coveringArcs) bounder.ascent.scaleBy(leastCost);
    // The network of a large problem lets the prices move only a little, which suits the bundle method alone.
    yield* this.#untilStalled(() =>
      bounder.isLarge ? this.#raise(prices, BUNDLE_ROUND) : this.#ascendSmoothly(prices),
    );
    knapsack.isFractional &&= hasManyItems;
    if (!coveringArcs) yield* this.#raise(prices, BUNDLE_ROUND);
    yield* tree.boundRoot(prices, this.onBound);
    yield* searchTree(tree, owner);
  }

  /** Runs rounds, each of which returns the best bound so far. In a problem that is too large for a tree, it never ends. */
  *#untilStalled(round: () => Task<number>): Task {
    for (let before = -Infinity; this.isTooLarge || !this.hasStalled; this.rounds++) {
      const bound = yield* round();
      this.hasStalled ||= !(bound - before > STALLED * (this.owner.incumbent.cutoff - bound));
      before = bound;
      yield;
    }
  }

  #raise(prices: Float64Array, plan: AscentPlan): Task<number> {
    const { cutoff, step } = this.owner.incumbent;
    return this.tree.bounder.raise(this.ranges, prices, plan, {
      cutoff,
      target: targetAbove(cutoff, step),
      onEvaluation: this.onBound,
    });
  }

  /** A few steps of the bundle method go first, which renew the network if it holds the prices back. */
  *#ascendSmoothly(prices: Float64Array): Task<number> {
    const { bounder } = this.tree;
    let best = yield* this.#raise(prices, {
      ...BUNDLE_ROUND,
      iterations: this.coveringArcs ? 0 : SMOOTHED_ROUND.bundleSteps,
    });
    const trial = prices.slice();
    const ascent = new SmoothedAscent(bounder.relaxation, bounder.domain as Domain, trial);
    yield* ascent.run(
      SMOOTHED_ROUND.iterations * SMOOTHED_ROUND.growth ** this.rounds,
      this.rounds > 0 ? SMOOTHED_ROUND.restart : 0,
      (bound) => {
        this.onBound(bound, trial);
        if (bound > best) prices.set(trial);
        best = Math.max(best, bound);
      },
    );
    return best;
  }
}
