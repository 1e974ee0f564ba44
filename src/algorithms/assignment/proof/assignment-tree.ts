/**
 * Depth-first branch and bound on where the items go, once the fleet is decided. At each node it raises the Lagrangian bound, removes the arcs
 * whose relative costs are too high, and branches on the number of copies that take one arc.
 *
 * Empty slots of one facility are interchangeable, so what a branch forbids in one of them, it forbids in all (orbital branching).
 */

import { sortEntries } from "../../../base/amount-rows.js";
import { firstAtLeast, indicesWhere, sum, tabulate } from "../../../base/arrays.js";
import type { Random } from "../../../base/random.js";
import { Meter, type Task, type Work, within } from "../../../base/work.js";
import { Ascent } from "../bound/ascent.js";
import { type AscentPlan, targetAbove } from "../bound/bundle-method.js";
import { Relaxation } from "../bound/relaxation.js";
import { type Client, OUT } from "../model/packing.js";
import type { AssignmentProblem } from "../model/problem.js";
import { Narrowing, type NodeDomain } from "./narrowing.js";
import { RelativeCosts } from "./relative-costs.js";
import { PackingWriter, tiedCompletion } from "./ties.js";

const AT_NODE: AscentPlan = { iterations: 20, farthest: 0.005, firstStep: 1, leastPromise: 0.1 };
const IN_DIVE: AscentPlan = { iterations: 60, farthest: 0.002, firstStep: 0.3, leastPromise: 0.01 };
/** Each step of a dive decides this fraction of the copies that are left. */
const DIVE_STRIDE = 0.1;
/** The shares by which a dive ranks the arcs get this much noise. */
const DIVE_NOISE = 0.1;
/** A dive takes no way with less than this share. */
const LEAST_DIVE_SHARE = 0.05;
/** An item that no way takes half of counts as at least this doubtful, on a scale up to a half. Noise breaks the ties. */
const SCATTERED_DOUBT = 0.3;
const DOUBT_NOISE = 0.01;
/** On its way back, a dive searches for this fraction of the work of the way down. */
const BACKTRACKING = 0.7;
/** A node whose bound is within this fraction of the cutoff may hold nothing but ties. */
const NEAR_TIE = 1e-6;
/** If fixing leaves no more than this fraction of the arcs, the node is bounded again before it branches. */
const REBOUND_FRACTION = 0.7;
/** The steps aim above the cutoff by this fraction of the node's gap. */
const OVERSHOOT = 0.3;

/** A branch: at least `copies` copies of an item go one way, or fewer do. */
interface Branch {
  readonly item: number;
  /** `OUT` stands for staying out, which has no arc. */
  readonly facility: number;
  readonly arc: number;
  readonly copies: number;
}

interface OpenNode {
  readonly narrowing: Narrowing;
  readonly prices: Float64Array;
  readonly bound: number;
}

export class AssignmentTree {
  readonly ascent: Ascent;
  private readonly relaxation: Relaxation;
  private readonly relativeCosts: RelativeCosts;
  private readonly bestArc: Int32Array;

  /** `twinOf` gives the slots of one facility the same number. Each facility of `problem` has one slot, which is open. */
  constructor(
    private readonly problem: AssignmentProblem,
    private readonly twinOf: Int32Array,
    private readonly client: Client,
    private readonly work: Work,
    private readonly random: Random,
  ) {
    this.relaxation = new Relaxation(problem, work);
    this.ascent = new Ascent(this.relaxation);
    this.relativeCosts = new RelativeCosts(this.relaxation);
    this.bestArc = new Int32Array(problem.itemCount);
  }

  /** Offers every answer that the client wants and whose charge is at most `target`. `bound` is a known bound on them. */
  *search(domain: NodeDomain, rootPrices: Float64Array, bound: number, target: number): Task {
    const { problem, work } = this;
    const root = new Narrowing(problem, domain, work);
    const stack: OpenNode[] = [{ narrowing: root, prices: rootPrices.slice(), bound }];
    for (let node = stack.pop(); node; node = stack.pop()) {
      if (node.bound <= Math.min(target, this.client.cutoff)) yield* this.#explore(node, target, stack);
      if (work.due(50)) yield;
    }
  }

  /**
   * A heuristic. It places the copies that the average solution is surest of, a few at a time, and bounds what is left again, until nothing is left
   * or no wanted answer is. Then it searches the last of those steps in full, and earlier ones while its work lasts.
   */
  *dive(root: NodeDomain, rootPrices: Float64Array): Task {
    const { work, client } = this;
    const meter = new Meter(work);
    const path = yield* meter.run(this.#descend(root, rootPrices.slice()));
    const tree = this;
    function* backtrack(): Task {
      for (const { domain, prices, bound } of path.reverse()) yield* tree.search(domain, prices, bound, client.cutoff);
    }
    yield* within(backtrack(), work, BACKTRACKING * meter.spent);
  }

  *#descend(
    root: NodeDomain,
    prices: Float64Array,
  ): Task<{ domain: NodeDomain; prices: Float64Array; bound: number }[]> {
    const { problem, relaxation, client } = this;
    const path = [];
    for (let domain: NodeDomain | null = root; domain; ) {
      const current: NodeDomain = domain;
      const { cutoff } = client;
      const aim = {
        cutoff,
        target: targetAbove(cutoff, problem.step),
        onEvaluation: () => this.#offerIfComplete(current),
      };
      const bound = yield* this.ascent.run(current, prices, IN_DIVE, aim);
      if (bound > client.cutoff || sum(current.left) === 0) break;
      path.push({ domain: current, prices: prices.slice(), bound });
      const slack = client.cutoff - (yield* relaxation.evaluate(current, prices)) + relaxation.margin;
      this.relativeCosts.compute(current, prices);
      const narrowing = this.#withoutDearWays(current, slack);
      domain = this.#placeSurest(current, narrowing) ? narrowing.finish() : null;
    }
    return path;
  }

  /** Returns false if it can decide no copy. */
  #placeSurest({ network, left }: NodeDomain, narrowing: Narrowing): boolean {
    const { share, outShare } = this.ascent.averages;
    const { start, size } = network.arcs;
    // The ways are the arcs, and then staying out for each item.
    const shareOf = (way: number): number => (way < size ? share[way] : outShare[way - size]);
    const ways = indicesWhere(size + left.length, (way) => shareOf(way) > LEAST_DIVE_SHARE);
    const rank = tabulate(ways.length, (at) => -Math.min(1, shareOf(ways[at])) - DIVE_NOISE * this.random.unit());
    sortEntries(ways, rank, 0, ways.length);
    this.work.done += 10 * size + 60 * ways.length;
    const stride = Math.ceil(DIVE_STRIDE * sum(left));
    let decided = 0;
    for (let at = 0; at < ways.length && decided < stride; at++) {
      const way = ways[at];
      const copies = Math.max(1, Math.floor(shareOf(way)));
      if (
        way < size
          ? narrowing.place(firstAtLeast(start, way + 1) - 1, way, copies)
          : narrowing.leave(way - size, copies)
      )
        decided += copies;
    }
    return decided > 0;
  }

  *#explore({ narrowing, prices, bound: inherited }: OpenNode, target: number, stack: OpenNode[]): Task {
    const { problem, relaxation, client, work } = this;
    work.counts.nodes++;
    for (let domain = narrowing.finish(); domain; ) {
      const current: NodeDomain = domain;
      if (current.left.every((copies) => copies === 0)) return this.#offer(current, false);
      const cutoff = Math.min(target, client.cutoff);
      const bound = yield* this.ascent.run(current, prices, AT_NODE, {
        cutoff,
        target: targetAbove(cutoff, Math.max(problem.step, OVERSHOOT * (cutoff - inherited))),
        onEvaluation: () => this.#offerIfComplete(current),
      });
      if (bound > Math.min(target, client.cutoff) || this.#isTied(current, Math.max(bound, inherited))) return;
      const slack = Math.min(target, client.cutoff) - (yield* relaxation.evaluate(current, prices)) + relaxation.margin;
      this.relativeCosts.compute(current, prices);
      const fixed = this.#withoutDearWays(current, slack);
      const kept = fixed.most.reduce((count, most) => count + +(most > 0), 0);
      const branch = kept < REBOUND_FRACTION * fixed.most.length ? null : this.#chooseBranch(current, fixed, prices);
      if (!branch) {
        domain = fixed.finish();
        continue;
      }
      const down = this.#withoutDearWays(current, slack);
      this.#forbid(current, down, branch);
      stack.push({ narrowing: down, prices: prices.slice(), bound });
      if (branch.facility === OUT) fixed.leave(branch.item, branch.copies);
      else if (!fixed.place(branch.facility, branch.arc, branch.copies)) return;
      stack.push({ narrowing: fixed, prices, bound });
      return;
    }
  }

  #withoutDearWays(domain: NodeDomain, slack: number): Narrowing {
    const narrowing = new Narrowing(this.problem, domain, this.work);
    const { most, leavable } = narrowing;
    const { ofArc, ofLeaving } = this.relativeCosts;
    for (let arc = 0; arc < most.length; arc++) if (ofArc[arc] > slack) most[arc] = 0;
    for (let item = 0; item < leavable.length; item++)
      if (leavable[item] > 0 && ofLeaving[item] > slack) leavable[item] = 0;
    return narrowing;
  }

  /**
   * Takes the item whose average solution is most in doubt, weighted by its price, and the way that it takes most. Returns `null` if no item
   * has two ways left, so that propagation decides the rest.
   */
  #chooseBranch({ network, left }: NodeDomain, { most, leavable }: Narrowing, prices: Float64Array): Branch | null {
    const { bestArc, random } = this;
    const { share, outShare } = this.ascent.averages;
    const { item: itemOf, start, charge } = network.arcs;
    const ways = leavable.map((copies) => +(copies > 0));
    bestArc.fill(-1);
    for (let arc = 0; arc < most.length; arc++) {
      if (most[arc] === 0) continue;
      ways[itemOf[arc]]++;
      if (bestArc[itemOf[arc]] < 0 || share[arc] > share[bestArc[itemOf[arc]]]) bestArc[itemOf[arc]] = arc;
    }
    let [item, highest] = [-1, -1];
    for (let i = 0; i < left.length; i++) {
      if (ways[i] < 2) continue;
      const arc = bestArc[i];
      const taken = Math.max(share[arc], leavable[i] > 0 ? outShare[i] : 0);
      const fraction = taken - Math.floor(taken);
      const doubt =
        Math.max(Math.min(fraction, 1 - fraction), taken < 0.5 ? SCATTERED_DOUBT : 0) + DOUBT_NOISE * random.unit();
      const size = Math.abs(prices[i] - charge[arc]);
      const score = doubt * (size + Number.EPSILON);
      if (score > highest) [item, highest] = [i, score];
    }
    if (item < 0) return null;
    const arc = bestArc[item];
    const copiesFor = (taken: number, limit: number): number => Math.max(1, Math.min(limit, Math.round(taken)));
    if (leavable[item] > 0 && outShare[item] > share[arc])
      return { item, facility: OUT, arc: -1, copies: copiesFor(outShare[item], leavable[item]) };
    return { item, facility: firstAtLeast(start, arc + 1) - 1, arc, copies: copiesFor(share[arc], most[arc]) };
  }

  #forbid(
    { network, placed }: NodeDomain,
    { most, leavable }: Narrowing,
    { item, facility, arc, copies }: Branch,
  ): void {
    if (facility === OUT) {
      leavable[item] = copies - 1;
      return;
    }
    most[arc] = copies - 1;
    const { twinOf } = this;
    if (twinOf[facility - 1] !== twinOf[facility] && twinOf[facility + 1] !== twinOf[facility]) return;
    const { start, item: itemOf } = network.arcs;
    const isEmpty = new Uint8Array(twinOf.length).fill(1);
    for (let entry = placed; entry; entry = entry.before) if (entry.facility !== OUT) isEmpty[entry.facility] = 0;
    for (let k = 0; k < twinOf.length && isEmpty[facility]; k++) {
      if (twinOf[k] !== twinOf[facility] || !isEmpty[k]) continue;
      for (let other = start[k]; other < start[k + 1]; other++)
        if (itemOf[other] === item) most[other] = Math.min(most[other], copies - 1);
    }
  }

  /** A solution of the relaxation is an answer if it takes no copy twice, and leaves out only what may stay out. */
  #offerIfComplete(domain: NodeDomain): void {
    const { subgradient, out } = this.relaxation;
    for (let item = 0; item < out.length; item++) {
      const unplaced = subgradient[item] + out[item];
      if (unplaced < 0 || unplaced > domain.leavable[item]) return;
    }
    this.#offer(domain, true);
  }

  #offer({ placed, network }: NodeDomain, withLoads: boolean): void {
    const { loadStart, loadEnd, loadArc, loadCopies } = this.relaxation;
    const writer = new PackingWriter(this.problem, placed);
    for (let k = 0; k < this.problem.facilityCount && withLoads; k++)
      for (let at = loadStart[k]; at < loadEnd[k]; at++) writer.put(network.arcs.item[loadArc[at]], k, loadCopies[at]);
    this.client.offer(writer.packing);
  }

  /** Whether all answers below a node tie, and are no better than the best. */
  #isTied(domain: NodeDomain, bound: number): boolean {
    const { problem, client } = this;
    if (problem.step > 0 || !client.isNoBetter || client.cutoff - bound > NEAR_TIE * Math.abs(bound)) return false;
    const completion = tiedCompletion(problem, domain);
    return completion !== null && client.isNoBetter(completion);
  }
}
