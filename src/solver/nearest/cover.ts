/**
 * Decides whether some answer serves every item from nearer than a radius. That is a covering problem, which is solved for
 * some of the items at a time: those that an answer leaves too far away are added (Chen and Chen, 2009).
 */

import type { Incumbent } from "../../algorithms/engine/incumbent.js";
import { keepsLimits } from "../../algorithms/state/loads.js";
import { indicesWhere, type Rows, selectRows, sortBy, sum, transpose } from "../../base/arrays.js";
import { decimalOf } from "../../base/decimal-sum.js";
import type { Task } from "../../base/work.js";
import type { Checked } from "../../model/checked.js";
import { COST, capacityLimits, SETS } from "../../model/limits.js";
import type { Assignment } from "../../model/problem.js";
import { unscale } from "../../model/scale.js";
import { withTarget } from "../../model/target.js";
import type { CertificatePrices } from "../certificate/bound.js";
import { PriceConverter } from "../certificate/write.js";
import type { Prepared } from "../prepare.js";
import { estimateEntries, listsWithin, sampleOf } from "./lists.js";
import { type NearestRun, prepareAsCoverage } from "./nearest-run.js";

export type Decision =
  | { readonly verdict: "yes"; readonly assignment: Assignment }
  /** `reason` is given where the rules rule out every answer, whatever the radius. */
  | { readonly verdict: "no"; readonly prices: CertificatePrices; readonly reason: string | null }
  | { readonly verdict: "undecided" };

/** A covering problem takes all items at once if that gives no more nonzeros than this. */
const CHEAP_ENTRIES = 300_000;
/** Otherwise each round adds the farthest item of each site, and `MIN_ADDED + GROWTH × included` random ones. */
const GROWTH = 0.05;
const MIN_ADDED = 3;

/** The one limit of an instance that has no other. Its covering problems are then set covering, where the bound is sharper. */
interface SoleLimit {
  readonly resource: typeof COST | typeof SETS;
  readonly capacity: number;
}

function soleLimitOf({ located, bare }: NearestRun): SoleLimit | null {
  const { limits, tree, cost } = located;
  const allCosts = sum(cost);
  const binding = indicesWhere(limits.capacity.length, (limit) =>
    limits.resource[limit] === COST
      ? limits.capacity[limit] < allCosts * (1 - 1e-9)
      : bare.problem.limits.capacity[limit] < Infinity,
  );
  if (tree.knapsackCount !== 1 || bare.problem.hasRoundedUses || binding.length !== 1) return null;
  const resource = limits.resource[binding[0]];
  return resource === COST || resource === SETS ? { resource, capacity: limits.capacity[binding[0]] } : null;
}

export class CoverDecisions {
  /** Is told of each answer to a covering problem. */
  onCover: ((assignment: Assignment) => Task) | null = null;
  /** By item: 1 once the covering problems include it. */
  private readonly isIncluded: Uint8Array;
  private readonly sole: SoleLimit | null;

  constructor(private readonly run: NearestRun) {
    this.isIncluded = new Uint8Array(run.located.profit.length);
    this.sole = soleLimitOf(run);
  }

  include(item: number): void {
    this.isIncluded[item] = 1;
  }

  /** It is `undecided` once it has done about `allowance` of work. Until there is an answer, each round at least tries greedy. */
  *decide(radius: number, allowance: number): Task<Decision> {
    const { run, isIncluded } = this;
    const { located, work, existingDistance } = run;
    const giveUpAt = work.done + allowance;
    const isOpen = (i: number): boolean => located.profit[i] > 0 && existingDistance[i] >= radius;
    const reachOf = (test: (i: number) => boolean): Float64Array =>
      existingDistance.map((_, i) => (isOpen(i) && test(i) ? radius : 0));
    const takesAll =
      radius < Infinity &&
      (yield* estimateEntries(
        located,
        run.usable,
        reachOf(() => true),
        run.random,
        work,
      )) <= CHEAP_ENTRIES;
    for (;;) {
      run.monitor.begin("setup", "neighbour search");
      run.outer.pacing.ignoresLimits = !run.incumbent.hasAnswer;
      const reach = reachOf((i) => takesAll || isIncluded[i] === 1);
      const lists = yield* listsWithin(located, run.usable, reach, 0, work);
      const items = indicesWhere(reach.length, (i) => reach[i] > 0);
      const decision = yield* this.#cover(items, selectRows(lists, items), giveUpAt);
      if (decision.verdict !== "yes") return decision;
      const service = run.judge.serviceOf(decision.assignment);
      run.offer(decision.assignment);
      const distance = existingDistance.map((_, i) => service.distance[2 * i]);
      const tooFar = indicesWhere(distance.length, (i) => isOpen(i) && distance[i] >= radius);
      if (this.onCover) yield* this.onCover(decision.assignment);
      if (tooFar.length === 0 || run.distance < radius) return decision;
      const farthestOf = new Map(Array.from(sortBy(tooFar, distance), (i) => [service.set[2 * i], i]));
      // Unserved items have no set to tell them apart, so more of them are added.
      const count = MIN_ADDED + (farthestOf.has(-1) ? 1 : GROWTH) * items.length;
      for (const i of [...farthestOf.values(), ...sampleOf(tooFar.sort(), count, run.random)]) isIncluded[i] = 1;
      if (run.incumbent.isSettled || work.done >= giveUpAt) return { verdict: "undecided" };
    }
  }

  *#cover(items: Int32Array, coveredBy: Rows, giveUpAt: number): Task<Decision> {
    const { run, sole } = this;
    const { located, work, incumbent } = run;
    const setCount = located.cost.length;
    const uncoverable = items.findIndex((_, at) => coveredBy.start[at] === coveredBy.start[at + 1]);
    if (uncoverable >= 0) return { verdict: "no", prices: this.pricesForItem(items[uncoverable]), reason: null };
    const covering = { covers: transpose(coveredBy, setCount), profit: new Float64Array(items.length).fill(1) };
    const isSetCover = sole !== null && incumbent.hasAnswer;
    const prepared = isSetCover ? this.#asSetCover(covering, sole) : prepareAsCoverage(located, covering);
    const { problem } = prepared;
    let found = null as Assignment | null;
    const isRefuted = ({ isSettled, bound }: Incumbent): boolean =>
      isSettled || (isSetCover ? unscale(problem.scales[COST], -bound) > sole.capacity : bound < items.length);
    const inner = yield* run.solveStage({
      problem,
      start: !isSetCover && incumbent.hasAnswer ? run.best : null,
      liftAnswer({ assignment, value }) {
        if (value === items.length && keepsLimits(run.bare.problem, assignment)) found = assignment;
      },
      isDone: (stage) =>
        found !== null || (isRefuted(stage) && (stage.hasAnswer || stage.isSettled)) || work.done >= giveUpAt,
    });
    if (found) return { verdict: "yes", assignment: found };
    if (!isRefuted(inner)) return { verdict: "undecided" };
    const { multipliers } = inner.certificate;
    const unit = isSetCover ? unscale(prepared.problem.scales[COST], 1) : 1;
    const itemPrices = Array.from(located.profit, () => 0);
    for (const [at, i] of items.entries()) itemPrices[i] = unit * multipliers.item[at];
    const limitPrices = {
      ...new PriceConverter(prepared, unit).convertLimits(multipliers),
      ...(isSetCover && this.#priceOnSoleLimit(sole)),
    };
    return { verdict: "no", prices: { ...limitPrices, itemPrices }, reason: inner.infeasibility };
  }

  /** The least use of the sole limit that covers all the items. */
  #asSetCover(covering: Pick<Checked, "covers" | "profit">, sole: SoleLimit): Prepared {
    const { located, isUsable } = this.run;
    const cost = sole.resource === COST ? located.cost : located.cost.map(() => 1);
    const prepared = prepareAsCoverage(located, {
      ...covering,
      cost,
      limits: capacityLimits(
        Float64Array.of(2 * sum(cost) + 1),
        new Float64Array(located.tree.root - 1).fill(Infinity),
      ),
      rules: { ...located.rules, excluded: isUsable.map((usable) => 1 - usable) },
    });
    const target = covering.profit.length;
    return { ...prepared, problem: withTarget(prepared.problem, decimalOf(target)), target };
  }

  #priceOnSoleLimit({ resource }: SoleLimit): Omit<CertificatePrices, "itemPrices"> {
    return { costPrices: [+(resource === COST)], slotPrices: resource === SETS ? [1] : null };
  }

  /** The prices in which one item alone pays. They prove a radius that no allowed set lies within. */
  pricesForItem(item: number): CertificatePrices {
    const { profit, tree } = this.run.located;
    return {
      itemPrices: Array.from(profit, (_, i) => +(i === item)),
      costPrices: new Array(tree.knapsackCount).fill(0),
      slotPrices: null,
    };
  }
}
