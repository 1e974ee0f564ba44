/**
 * A node at which the fleet is decided. It is searched in rounds, each for the answers up to a target a little above its bound. A low target lets
 * many arcs be removed, so the first rounds are quick, and each one that ends raises the bound.
 */

import { addAmountsOfRow } from "../../../base/amount-rows.js";
import { sequence, sum } from "../../../base/arrays.js";
import type { Random } from "../../../base/random.js";
import { Meter, type Task, type Work, within } from "../../../base/work.js";
import { type AscentPlan, targetAbove } from "../bound/ascent.js";
import { buildNetwork, openDomain } from "../bound/domain.js";
import { FleetRanges } from "../bound/fleet-ranges.js";
import { capacitiesOf, derive } from "../model/derive.js";
import { type Client, roundedUp } from "../model/packing.js";
import type { AssignmentProblem } from "../model/problem.js";
import { AssignmentTree } from "./assignment-tree.js";

/** A leaf with more pairs of an item and a slot than this is not searched, and keeps the bound that it has. */
const MAX_PAIRS = 1e6;
const AT_ROOT: AscentPlan = { iterations: 60, firstStep: 0.1, patience: 8, blend: 0.1 };
/** Before the rounds, a search for all wanted answers gets this many times the work of the root. It often ends, or finds a better answer. */
const FIRST_TRY = 3;
/** The first round covers this fraction of the gap. */
const FIRST_REACH = 1 / 8;
/** A round reaches twice as far as the last, unless that took this many times the work of the one before it. */
const STEEP_GROWTH = 3;

export class FleetLeaf {
  /** It holds for the answers that the client wants. It is Infinity once there are none. */
  bound: number;
  /** The search, which ends early if the leaf is too large. */
  readonly task: Task;
  /** The work that it has had. */
  spent = 0;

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
    };
    const tree = new AssignmentTree(problem, facilities, lifted, work, this.random);
    const meter = new Meter(work);
    const network = yield* buildNetwork(problem, new Uint8Array(facilities.length).fill(1), null, 0, work);
    const domain = openDomain(problem, network, FleetRanges.of(problem));
    const aim = { cutoff: client.cutoff, target: targetAbove(client.cutoff, step) };
    const rootBound = yield* meter.run(tree.ascent.run(domain, prices, AT_ROOT, aim));
    this.bound = Math.max(this.bound, roundedUp(rootBound, step));
    function* searchUpTo(target: number): Task<true> {
      yield* tree.search(domain, prices, rootBound, target);
      return true;
    }
    if (yield* within(searchUpTo(Infinity), work, FIRST_TRY * meter.spent)) this.bound = Infinity;
    for (let reach = FIRST_REACH * (client.cutoff - this.bound), lastWork = Infinity; this.bound <= client.cutoff; ) {
      const isLast = this.bound + 1.5 * reach >= client.cutoff;
      const target = isLast ? client.cutoff : this.bound + (step > 0 ? step * Math.floor(reach / step) : reach);
      const round = new Meter(work);
      yield* round.run(searchUpTo(target));
      this.bound = target >= client.cutoff ? Infinity : target + step;
      if (round.spent < STEEP_GROWTH * lastWork) reach *= 2;
      lastWork = round.spent;
    }
  }
}
