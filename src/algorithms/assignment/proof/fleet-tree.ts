/** Best-first branch and bound on the fleet: first on which clusters are open, and then on the number of slots of each facility. */

import { MaxHeap } from "../../../base/heap.js";
import type { Random } from "../../../base/random.js";
import { advance, Meter, type Task, type Work } from "../../../base/work.js";
import { type Aim, type AscentPlan, targetAbove } from "../bound/ascent.js";
import { Bounder } from "../bound/bounder.js";
import type { Domain } from "../bound/domain.js";
import { FleetRanges } from "../bound/fleet-ranges.js";
import { type Client, roundedUp } from "../model/packing.js";
import type { AssignmentProblem } from "../model/problem.js";
import { guideFrom } from "../search/guide.js";
import { packFleet } from "../search/pack-fleet.js";
import { FleetLeaf } from "./fleet-leaf.js";

export const FROM_SCRATCH: AscentPlan = { iterations: 200, firstStep: 0.3, patience: 8, blend: 0.1 };
export const FROM_GOOD_PRICES: AscentPlan = { iterations: 40, firstStep: 0.3, patience: 4, blend: 0.2 };
/** Packing the fleets of the nodes may take this fraction of the work of bounding them. */
const PACKING_SHARE = 0.3;
/** One fleet's packing gets this many times the work of the root's bound. */
const PACKING_EFFORT = 0.5;
/** Trying each decision out costs a choice of the fleet, so it is done only with at most this many facilities. */
const MAX_PROBED = 150;
/** Once the open nodes hold this many prices, new ones keep those of their parents. */
const MAX_STORED_PRICES = 2e7;
const LEAF_TURN = 3e5;

interface OpenNode {
  readonly ranges: FleetRanges;
  readonly prices: Float64Array;
  readonly bound: number;
  /** Whether a cluster has just been decided, which moves the prices far. */
  readonly isUpset: boolean;
}

export class FleetTree {
  readonly bounder: Bounder;
  /** The best prices for the problem without any decision, once the root has been bounded. */
  rootPrices: Float64Array | null = null;
  /** The prices of the latest node that gave a better answer. They fit the answers near it. */
  guidingPrices: Float64Array | null = null;
  private heap = new MaxHeap(64);
  private readonly nodes = new Map<number, OpenNode>();
  private nodeCount = 0;
  private leaves: FleetLeaf[] = [];
  /** The bounds of the node at work, and of the leaves that are too large to search. */
  private activeBound = -Infinity;
  private unsearchedBound = Infinity;
  private readonly bounding: Meter;
  private readonly packing: Meter;
  private rootWork = 0;
  private leafWork = 0;
  private readonly packedFleets = new Set<string>();

  constructor(
    private readonly problem: AssignmentProblem,
    private readonly client: Client,
    private readonly work: Work,
    private readonly random: Random,
  ) {
    this.bounder = new Bounder(problem, work);
    this.bounding = new Meter(work);
    this.packing = new Meter(work);
  }

  /** No answer that the client wants has a lower charge. */
  get bound(): number {
    const open = Math.min(this.activeBound, this.unsearchedBound, -this.heap.topKey);
    return this.leaves.reduce((least, { bound }) => Math.min(least, bound), open);
  }

  /** Bounds the root from these prices, which it improves, or else from scratch. It leaves the relaxation's averages at the root. */
  *boundRoot(given: Float64Array | null, onEvaluation?: Aim["onEvaluation"]): Task {
    const { problem, bounder } = this;
    const ranges = FleetRanges.of(problem);
    const prices = given ?? (yield* bounder.firstPrices(ranges));
    this.activeBound = yield* this.#raise(ranges, prices, given ? FROM_GOOD_PRICES : FROM_SCRATCH, onEvaluation);
    this.rootPrices = this.guidingPrices = prices;
    this.rootWork = this.bounding.spent;
  }

  /** Goes on from the bounded root until nothing is left that it can search. */
  *search(): Task {
    const { client, work } = this;
    const prices = this.rootPrices as Float64Array;
    yield* this.#settle((this.bounder.domain as Domain).ranges, prices, prices);
    for (;;) {
      this.activeBound = Infinity;
      this.leaves = this.leaves.filter(({ bound }) => bound <= client.cutoff);
      const leaf = this.#leafDue();
      if (leaf) yield* this.#advance(leaf);
      else if (-this.heap.topKey <= client.cutoff) yield* this.#explore(this.#pop());
      else return;
      if (work.due(100 + 10 * this.leaves.length)) yield;
    }
  }

  /** A leaf may be very hard, while a dearer one holds an answer. So leaves share the work with the open nodes, and with each other. */
  #leafDue(): FleetLeaf | undefined {
    const { leaves, client } = this;
    const open = -this.heap.topKey;
    const lowest = leaves.reduce((least, { bound }) => Math.min(least, bound), Infinity);
    const isNodesTurn = open <= client.cutoff && (open < lowest || this.leafWork > this.bounding.spent);
    if (leaves.length === 0 || isNodesTurn) return undefined;
    const span = client.cutoff - lowest || 1;
    const claim = ({ spent, bound }: FleetLeaf): number => (spent + LEAF_TURN) * (1 + (30 * (bound - lowest)) / span);
    return leaves.reduce((first, leaf) => (claim(leaf) < claim(first) ? leaf : first));
  }

  *#advance(leaf: FleetLeaf): Task {
    const meter = new Meter(this.work);
    const hasEnded = yield* meter.run(advance(leaf.task, this.work, LEAF_TURN));
    leaf.spent += meter.spent;
    this.leafWork += meter.spent;
    if (!hasEnded) return;
    this.unsearchedBound = Math.min(this.unsearchedBound, leaf.bound);
    this.leaves = this.leaves.filter((other) => other !== leaf);
  }

  #pop(): OpenNode {
    const id = this.heap.pop();
    const node = this.nodes.get(id) as OpenNode;
    this.nodes.delete(id);
    return node;
  }

  #push(node: OpenNode): void {
    if (!node.ranges.propagate(this.problem) || !this.bounder.relaxation.choice.hasRoom(node.ranges.most)) return;
    this.heap = this.heap.withRoom(this.heap.size + 1);
    this.heap.push(this.nodeCount, -node.bound);
    this.nodes.set(this.nodeCount++, node);
  }

  *#raise(
    ranges: FleetRanges,
    prices: Float64Array,
    plan: AscentPlan,
    onEvaluation?: Aim["onEvaluation"],
  ): Task<number> {
    const { cutoff } = this.client;
    const aim = { cutoff, target: targetAbove(cutoff, this.problem.step), onEvaluation };
    this.work.counts.nodes++;
    return yield* this.bounding.run(this.bounder.raise(ranges, prices, plan, aim));
  }

  *#explore({ ranges, prices: inherited, bound, isUpset }: OpenNode): Task {
    const prices = inherited.slice();
    this.activeBound = bound;
    if (isUpset) yield* this.bounder.raiseToShares(ranges, prices);
    this.activeBound = Math.max(bound, yield* this.#raise(ranges, prices, isUpset ? FROM_SCRATCH : FROM_GOOD_PRICES));
    yield* this.#settle(ranges, prices, this.nodes.size * prices.length > MAX_STORED_PRICES ? inherited : prices);
  }

  /** Deals with the node that has just been bounded: it packs its fleet, fixes what it can, and branches. `kept` are the children's prices. */
  *#settle(given: FleetRanges, prices: Float64Array, kept: Float64Array): Task {
    const { problem, client, bounder, activeBound: bound } = this;
    if (bound > client.cutoff) return;
    if (this.packing.spent <= PACKING_SHARE * (this.bounding.spent + this.leafWork) || bounder.isLarge)
      yield* this.packing.run(this.#pack(given, prices));
    if (bound > client.cutoff) return;
    const ranges = given.clone();
    if (problem.facilityCount <= MAX_PROBED && ranges.hasFree())
      yield* this.bounding.run(this.#fixByProbing(ranges, prices));
    if (!ranges.propagate(problem)) return;
    const node = this.#chooseNode(ranges);
    if (node < 0) {
      if (bounder.relaxation.choice.hasRoom(ranges.most))
        this.leaves.push(
          new FleetLeaf(problem, ranges, prices, roundedUp(bound, problem.step), client, this.work, this.random),
        );
      return;
    }
    const split = Math.max(
      ranges.fewest[node],
      Math.min(ranges.most[node] - 1, Math.floor(bounder.ascent.openShare[node])),
    );
    const [fewer, more] = [ranges, ranges.clone()];
    fewer.most[node] = split;
    more.fewest[node] = split + 1;
    for (const child of [fewer, more])
      this.#push({ ranges: child, prices: kept, bound, isUpset: node >= problem.facilityCount });
  }

  *#pack(ranges: FleetRanges, prices: Float64Array): Task {
    const { problem, client, bounder } = this;
    const guide = guideFrom(bounder, ranges);
    const key = guide.fleet.join();
    if (this.packedFleets.size === this.packedFleets.add(key).size) return;
    const before = client.cutoff;
    yield* packFleet(problem, guide, this.activeBound, PACKING_EFFORT * this.rootWork, client, this.work, this.random);
    if (client.cutoff < before) this.guidingPrices = prices;
  }

  /** Narrows each range by the ends at which the bound of these prices would pass the cutoff. */
  *#fixByProbing(ranges: FleetRanges, prices: Float64Array): Task {
    const { relaxation, domain } = this.bounder;
    const { choice } = relaxation;
    const { fewest, most } = ranges;
    const bound = yield* relaxation.evaluate(domain as Domain, prices);
    const allowed = choice.choose(ranges) + this.client.cutoff - bound + relaxation.margin;
    const opened = choice.opened.slice();
    for (let k = 0; k < this.problem.facilityCount; k++) {
      // The clusters above a facility are not opened along with it here, which can only lower the bound.
      const [low, high] = [fewest[k], most[k]];
      if (opened[k] < high && low < high) {
        fewest[k] = opened[k] + 1;
        if (choice.choose(ranges) > allowed) most[k] = opened[k];
        fewest[k] = low;
      }
      if (opened[k] > low && low < most[k]) {
        const highest = most[k];
        most[k] = opened[k] - 1;
        const isNeeded = choice.choose(ranges) > allowed;
        most[k] = highest;
        if (isNeeded) fewest[k] = opened[k];
      }
      if (this.work.due()) yield;
    }
  }

  /** The free node whose average is most in doubt, weighted by its charge, with clusters first. Returns −1 if none is free. */
  #chooseNode(ranges: FleetRanges): number {
    const { facilityCount, charge } = this.problem;
    const { openShare } = this.bounder.ascent;
    let [chosen, highest] = [-1, -1];
    for (let node = charge.length - 1; node >= (chosen >= facilityCount ? facilityCount : 0); node--) {
      if (!ranges.isFree(node)) continue;
      const fraction = openShare[node] - Math.floor(openShare[node]);
      const score = (Math.min(fraction, 1 - fraction) + 1e-3) * (charge[node] + 1e-9);
      if (score > highest) [chosen, highest] = [node, score];
    }
    return chosen;
  }
}
