/**
 * A node at which the fleet is decided. It is searched in rounds, each for the answers up to a target a little above its bound. A low target lets
 * many arcs be removed, so the first rounds are quick, and each one that ends raises the bound.
 */

import { addAmountsOfRow } from "../../../base/amount-rows.js";
import { sequence, sum } from "../../../base/arrays.js";
import type { Random } from "../../../base/random.js";
import { advance, Meter, type Task, type Work } from "../../../base/work.js";
import { type AscentPlan, targetAbove } from "../bound/bundle-method.js";
import { buildNetwork, openDomain } from "../bound/domain.js";
import { FleetRanges } from "../bound/fleet-ranges.js";
import { capacitiesOf, derive } from "../model/derive.js";
import { type Client, roundedUp } from "../model/packing.js";
import type { AssignmentProblem } from "../model/problem.js";
import { AssignmentTree } from "./assignment-tree.js";
import { Narrowing, type NodeDomain } from "./narrowing.js";

/** A leaf with more pairs of an item and a slot than this is not searched, and keeps the bound that it has. */
const MAX_PAIRS = 1e6;
const AT_ROOT: AscentPlan = { iterations: 60, farthest: 0.002, firstStep: 0.1, leastPromise: 0.01 };
/** Dives get as much work as the rounds while they find better answers. Each dive that fails lowers their share by this factor. */
const DIVING_DECAY = 0.93;
/** The first round covers this fraction of the gap. */
const FIRST_REACH = 1 / 8;
/** It reaches at most this fraction of the items' charges above the bound, since the best answer may still be far off. */
const FARTHEST_FIRST_REACH = 2e-4;
/** A round goes all the way if the cutoff is within this many times its reach. */
const LAST_STRETCH = 1.5;
/** A round reaches twice as far as the last, unless that took this many times the work of the one before it. */
const STEEP_GROWTH = 3;
/** If it took less than this many times, the target has hardly mattered, and the next reaches five times as far. */
const FLAT_GROWTH = 1.2;

export class FleetLeaf {
  /** It holds for the answers that the client wants. It is Infinity once there are none. */
  bound: number;
  /** The search, which ends early if the leaf is too large. */
  readonly task: Task;

  constructor(
    private readonly problem: AssignmentProblem,
    private readonly ranges: FleetRanges,
    prices: Float64Array,
    bound: number,
    private readonly client: Client,
    private readonly work: Work,
    private readonly random: Random,
  ) {
    this.bound = bound;
    this.task = this.#search(prices.slice());
  }

  /** The problem in which each slot is a facility of its own, and all that is open is paid for. */
  #withSlots(facilities: Int32Array): AssignmentProblem {
    const { problem, ranges } = this;
    const { rows, charge, facilityCount } = problem;
    const rowCapacity = rows.capacity.slice();
    for (const k of facilities) addAmountsOfRow(rowCapacity, rows.byOpening, k, -1);
    return derive(
      problem,
      {
        items: sequence(problem.itemCount),
        copies: problem.copies,
        facilities,
        count: new Int32Array(facilities.length).fill(1),
        isOpen: new Uint8Array(facilities.length).fill(1),
        capacity: capacitiesOf(problem, facilities),
        clusterCharge: new Float64Array(charge.length - facilityCount),
        rowCapacity,
        rebatesLeft: problem.stays.amount,
        offset: problem.offset + sum(charge.map((each, node) => each * ranges.most[node])),
      },
      this.work,
    );
  }

  *#search(prices: Float64Array): Task {
    const { client, work } = this;
    const counts = this.ranges.most.subarray(0, this.problem.facilityCount);
    if (sum(counts) * this.problem.itemCount > MAX_PAIRS) return;
    const facilities = Int32Array.from(Array.from(counts).flatMap((count, k) => new Array<number>(count).fill(k)));
    const problem = this.#withSlots(facilities);
    const { step } = problem;
    const lifted: Client = {
      get cutoff() {
        return client.cutoff;
      },
      offer: ({ slotOf }) => client.offer({ facility: facilities, slotOf }),
      isNoBetter: ({ slotOf }) => client.isNoBetter?.({ facility: facilities, slotOf }) ?? false,
    };
    const tree = new AssignmentTree(problem, facilities, lifted, work, this.random);

    const network = yield* buildNetwork(problem, new Uint8Array(facilities.length).fill(1), null, null, work);
    const domain = new Narrowing(
      problem,
      { ...openDomain(problem, network, FleetRanges.of(problem)), placed: null },
      work,
    ).finish();
    if (!domain) {
      this.bound = Infinity;
      return;
    }
    const aim = { cutoff: client.cutoff, target: targetAbove(client.cutoff, step) };
    const rootBound = yield* tree.ascent.run(domain, prices, AT_ROOT, aim);
    this.bound = Math.max(this.bound, roundedUp(rootBound, step));
    const [diving, proving] = [new Meter(work), new Meter(work)];
    const rounds = proving.run(this.#deepen(tree, domain, prices, Math.max(rootBound, this.bound)));
    const diver = new AssignmentTree(problem, facilities, lifted, work, this.random);
    for (let share = 1; this.bound <= client.cutoff; ) {
      const before = client.cutoff;
      if (diving.spent < share * proving.spent) {
        yield* diving.run(diver.dive(domain, prices));
        share = client.cutoff < before ? 1 : DIVING_DECAY * share;
      } else yield* advance(rounds, work, 0);
    }
    this.bound = Infinity;
  }

  *#deepen(tree: AssignmentTree, domain: NodeDomain, prices: Float64Array, rootBound: number): Task {
    const { client, work } = this;
    const { step } = this.problem;
    let reach = Math.min(
      FIRST_REACH * (client.cutoff - this.bound),
      FARTHEST_FIRST_REACH * Math.abs(this.bound - domain.paid) || Infinity,
    );
    for (let lastWork = Infinity; this.bound <= client.cutoff; ) {
      const isLast = this.bound + LAST_STRETCH * reach >= client.cutoff;
      const target = isLast ? client.cutoff : this.bound + (step > 0 ? step * Math.floor(reach / step) : reach);
      const round = new Meter(work);
      yield* round.run(tree.search(domain, prices, rootBound, target));
      this.bound = target >= client.cutoff ? Infinity : target + step;
      if (round.spent < STEEP_GROWTH * lastWork)
        reach *= round.spent < FLAT_GROWTH * lastWork && lastWork < Infinity ? 5 : 2;
      lastWork = round.spent;
    }
  }
}
