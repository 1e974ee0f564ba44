/**
 * Best-first branch and bound on the fleet: first on which clusters are open, and then on the number of slots of each facility. Along the way, it turns the
 * nodes' average solutions into answers.
 *
 * In a large problem, deciding one facility would raise the bound less than further steps of the ascent do. So a node whose clusters are decided is just bounded again.
 */

import { indicesWhere, sum } from "../../../base/arrays.js";
import { addIfNew } from "../../../base/collections.js";
import { MaxHeap } from "../../../base/heap.js";
import type { Random } from "../../../base/random.js";
import { Meter, type Task, type Work } from "../../../base/work.js";
import { Bounder } from "../bound/bounder.js";
import { type Aim, type AscentPlan, targetAbove } from "../bound/bundle-method.js";
import type { Domain } from "../bound/domain.js";
import { FleetRanges } from "../bound/fleet-ranges.js";
import { PlainBound } from "../bound/plain-bound.js";
import { type Client, roundedUp } from "../model/packing.js";
import type { AssignmentProblem } from "../model/problem.js";
import { guideFrom } from "../search/guide.js";
import { Insertion } from "../search/insertion.js";
import { diveOnLoads } from "../search/load-diving.js";
import { packFleet, repairLoading } from "../search/pack-fleet.js";
import { fixByProbing, split } from "./fleet-branching.js";
import { FleetLeaf } from "./fleet-leaf.js";
import { OpenLeaves } from "./open-leaves.js";

export const FROM_SCRATCH: AscentPlan = { iterations: 200, farthest: 0.05, firstStep: 0.3, leastPromise: 0.01 };
const FROM_PARENT: AscentPlan = { iterations: 40, farthest: 0.05, firstStep: 0.3, leastPromise: 0.01 };

/** The ascents: for the first bound of all, for a node at which a cluster has just been decided, for the root after one with all clusters open, and for any other. */
const SMALL_PLANS = {
  first: FROM_SCRATCH,
  afterCluster: { ...FROM_SCRATCH, iterations: 80 },
  root: FROM_SCRATCH,
  next: FROM_PARENT,
};
const LARGE_PLANS = {
  first: { ...FROM_SCRATCH, iterations: 60 },
  afterCluster: { ...FROM_PARENT, iterations: 20, farthest: 0.02 },
  root: { ...FROM_PARENT, iterations: 8, farthest: 0.02 },
  next: { ...FROM_PARENT, iterations: 20, farthest: 0.02 },
};
/** In a large problem, a node with at most this many undecided clusters is split without a bound, which would cost more than it saves. */
const MAX_UNBOUNDED_LEVELS = 3;
/** Packing the fleets of the nodes may take this fraction of the other work. */
const PACKING_SHARE = 0.3;
/** One fleet's packing gets this many times the work of the first bound. */
const PACKING_EFFORT = 0.5;
/** Trying each decision out costs a choice of the fleet, so it is done only with at most this many facilities. */
const MAX_PROBED = 150;
/** Once the open nodes hold this many prices, new ones keep those of their parents. */
const MAX_STORED_PRICES = 2e7;

interface OpenNode {
  readonly ranges: FleetRanges;
  readonly prices: Float64Array;
  readonly bound: number;
  /** Whether a cluster has just been decided, which moves the prices far. */
  readonly followsCluster: boolean;
}

export class FleetTree {
  readonly bounder: Bounder;
  /** The prices of the latest node that gave a better answer. They fit the answers near it. */
  guidingPrices: Float64Array = new Float64Array(0);
  private readonly plans: typeof SMALL_PLANS;
  private rootPrices: Float64Array = new Float64Array(0);
  /** What the ascent has added to the first prices of the problem in which all clusters are open. */
  private priceRises: Float64Array | null = null;
  /** Whether the fleet was forced there. */
  private wasForced = false;
  private heap = new MaxHeap(64);
  private readonly nodes = new Map<number, OpenNode>();
  private nodeCount = 0;
  private plain: PlainBound | null = null;
  private readonly leaves: OpenLeaves;
  /** The bound of the node at work. */
  private activeBound = -Infinity;
  private readonly bounding: Meter;
  private readonly packing: Meter;
  private firstWork = 0;
  private readonly packedFleets = new Set<string>();

  constructor(
    private readonly problem: AssignmentProblem,
    private readonly client: Client,
    private readonly work: Work,
    private readonly random: Random,
    /** The most work for one node's ascent. */
    private readonly maxAscentWork = Infinity,
  ) {
    this.bounder = new Bounder(problem, work);
    this.plans = this.bounder.isLarge ? LARGE_PLANS : SMALL_PLANS;
    this.leaves = new OpenLeaves(work);
    this.bounding = new Meter(work);
    this.packing = new Meter(work);
  }

  /** No answer that the client wants has a lower charge. */
  get bound(): number {
    return Math.min(this.activeBound, this.leaves.bound, -this.heap.topKey);
  }

  /** Bounds the root from these prices, which it improves, or else from scratch. `onBound` hears of each bound on the whole problem, with its prices if they prove it. */
  *boundRoot(given: Float64Array | null, onBound?: (bound: number, prices?: Float64Array) => void): Task {
    const { problem, plans } = this;
    const ranges = FleetRanges.of(problem);
    if (!given && ranges.hasFree(problem.facilityCount)) yield* this.#tryAllOpen(ranges, onBound);
    this.rootPrices = given ?? (yield* this.#pricesFor(ranges));
    const plan = given ? plans.next : this.priceRises ? plans.root : plans.first;
    this.activeBound = yield* this.#raise(ranges, this.rootPrices, plan, onBound);
    if (this.priceRises) return;
    this.guidingPrices = this.rootPrices;
    this.firstWork = this.bounding.spent;
  }

  /** With undecided clusters, the relaxation opens each of them in part, which says little about any answer. So this bounds and packs the problem with all open. */
  *#tryAllOpen(root: FleetRanges, onBound?: (bound: number) => void): Task {
    const { problem, bounder } = this;
    const ranges = root.clone();
    ranges.fewest.set(ranges.most.subarray(problem.facilityCount), problem.facilityCount);
    ranges.propagate(problem);
    const first = yield* bounder.firstPrices(ranges, this.client.cutoff);
    const prices = first.slice();
    // An answer may leave clusters empty, and then does not pay for them.
    const avoidable = sum(problem.charge.subarray(problem.facilityCount)) * (1 + 1e-12);
    const bound = yield* this.#raise(ranges, prices, this.plans.first, (own) => onBound?.(own - avoidable));
    this.wasForced = bounder.isFleetForced(ranges);
    this.priceRises = prices.map((price, at) => price - first[at]);
    this.guidingPrices = prices;
    this.firstWork = this.bounding.spent;
    yield* this.packing.run(this.#pack(ranges, prices, bound - avoidable));
  }

  *#pricesFor(ranges: FleetRanges): Task<Float64Array> {
    const { priceRises } = this;
    const prices = yield* this.bounder.firstPrices(ranges, this.client.cutoff);
    const isAlike = this.bounder.isFleetForced(ranges) === this.wasForced;
    return priceRises && isAlike ? prices.map((price, at) => price + priceRises[at]) : prices;
  }

  /** Goes on from the bounded root until nothing is left that it can search. */
  *search(): Task {
    const { client, work, leaves, rootPrices } = this;
    yield* this.#settle((this.bounder.domain as Domain).ranges, rootPrices, rootPrices, this.priceRises !== null);
    for (;;) {
      this.activeBound = Infinity;
      leaves.prune(client.cutoff);
      const open = -this.heap.topKey;
      if (open <= client.cutoff && (open < leaves.lowest || leaves.spent > this.bounding.spent))
        yield* this.#explore(this.#pop());
      else if (leaves.size > 0) yield* leaves.advance(client.cutoff);
      else return;
      if (work.due()) yield;
    }
  }

  #pop(): OpenNode {
    const id = this.heap.pop();
    const node = this.nodes.get(id) as OpenNode;
    this.nodes.delete(id);
    return node;
  }

  #push(node: OpenNode): void {
    if (!node.ranges.propagate(this.problem) || !this.bounder.relaxation.choice.hasRoom(node.ranges.most)) return;
    const bound = Math.max(node.bound, this.#plainBound(node.ranges));
    if (bound > this.client.cutoff) return;
    this.heap = this.heap.withRoom(this.heap.size + 1);
    this.heap.push(this.nodeCount, -bound);
    this.nodes.set(this.nodeCount++, { ...node, bound });
  }

  #plainBound(ranges: FleetRanges): number {
    if (this.bounder.isLarge) return -Infinity;
    this.plain ??= new PlainBound(this.problem, this.work);
    return this.plain.of(ranges);
  }

  *#raise(
    ranges: FleetRanges,
    prices: Float64Array,
    plan: AscentPlan,
    onEvaluation?: Aim["onEvaluation"],
  ): Task<number> {
    const { cutoff } = this.client;
    const aim = {
      cutoff,
      target: targetAbove(cutoff, this.problem.step),
      endOfWork: this.work.done + this.maxAscentWork,
      onEvaluation,
    };
    this.work.counts.nodes++;
    return yield* this.bounding.run(this.bounder.raise(ranges, prices, plan, aim));
  }

  *#explore({ ranges, prices: inherited, bound, followsCluster }: OpenNode): Task {
    const freeClusters = ranges.most.reduce(
      (count, _, node) => count + +(node >= this.problem.facilityCount && ranges.isFree(node)),
      0,
    );
    this.activeBound = bound;
    if (this.bounder.isLarge && freeClusters > 0 && freeClusters <= MAX_UNBOUNDED_LEVELS)
      return this.#branch(ranges, inherited);
    const prices = followsCluster ? yield* this.#pricesFor(ranges) : inherited.slice();
    this.activeBound = Math.max(
      bound,
      yield* this.#raise(ranges, prices, followsCluster ? this.plans.afterCluster : this.plans.next),
    );
    yield* this.#settle(
      ranges,
      prices,
      this.nodes.size * prices.length > MAX_STORED_PRICES ? inherited : prices,
      followsCluster,
    );
  }

  /** Packs the node that has just been bounded, narrows it and splits it. `kept` are the children's prices. A large problem's prices are still rough if `followsCluster`. */
  *#settle(given: FleetRanges, prices: Float64Array, kept: Float64Array, followsCluster: boolean): Task {
    const { problem, client, bounder, activeBound: bound } = this;
    const isPackingDue = this.packing.spent <= PACKING_SHARE * (this.bounding.spent + this.leaves.spent);
    if (bound <= client.cutoff && isPackingDue && !(bounder.isLarge && followsCluster))
      yield* this.packing.run(this.#pack(given, prices, bound));
    if (bound > client.cutoff) return;
    const ranges = given.clone();
    if (problem.facilityCount <= MAX_PROBED && ranges.hasFree())
      yield* this.bounding.run(fixByProbing(bounder, ranges, prices, client.cutoff));
    if (!ranges.propagate(problem) || !bounder.relaxation.choice.hasRoom(ranges.most)) return;
    const fleet = client.fleets && indicesWhere(problem.facilityCount, (k) => ranges.fewest[k] > 0);
    if (fleet && (yield* client.fleets.refutes(fleet, !ranges.hasFree()))) return;
    if (bounder.isLarge && !ranges.hasFree(problem.facilityCount))
      this.#push({ ranges, prices: kept, bound, followsCluster: false });
    else if (ranges.hasFree()) this.#branch(ranges, kept);
    else
      this.leaves.add(
        new FleetLeaf(
          problem,
          ranges,
          prices,
          roundedUp(Math.max(bound, this.#plainBound(ranges)), problem.step),
          client,
          this.work,
          this.random,
        ),
      );
  }

  #branch(ranges: FleetRanges, prices: Float64Array): void {
    const { node, children } = split(this.bounder, ranges);
    for (const child of children)
      this.#push({
        ranges: child,
        prices,
        bound: this.activeBound,
        followsCluster: node >= this.problem.facilityCount,
      });
  }

  *#pack(ranges: FleetRanges, prices: Float64Array, bound: number): Task {
    const { problem, client, bounder, work, packedFleets } = this;
    const before = client.cutoff;
    if (bounder.isLarge) {
      const loading = yield* diveOnLoads(bounder, prices, work);
      if (yield* new Insertion(loading, work, ranges.most).run()) client.offer(loading.toPacking());
      yield* repairLoading(loading, bound, 0, client, work, this.random);
    } else {
      const guide = guideFrom(bounder, ranges);
      if (addIfNew(packedFleets, guide.fleet.join()))
        yield* packFleet(problem, guide, bound, PACKING_EFFORT * this.firstWork, client, work, this.random);
    }
    if (client.cutoff < before) this.guidingPrices = prices;
  }
}
