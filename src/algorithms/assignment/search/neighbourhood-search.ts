/**
 * Large neighbourhood search: it frees the units of a few slots, and lets the tree place them again, with a limit on its work. The
 * neighbourhoods grow while the tree ends in time, and shrink while it does not.
 */

import { addAmountsOfRow } from "../../../base/amount-rows.js";
import { tabulate } from "../../../base/arrays.js";
import { tally } from "../../../base/collections.js";
import { entryOf } from "../../../base/sorted-rows.js";
import { type Task, within } from "../../../base/work.js";
import type { AssignmentRun } from "../incumbent.js";
import { capacitiesOf, derive, type Selection } from "../model/derive.js";
import { type Client, measuringWork, OUT, type Packing, Usage } from "../model/packing.js";
import { type AssignmentProblem, isHeld, unitCount } from "../model/problem.js";
import { FleetTree } from "../proof/fleet-tree.js";
import { Loading, OUTSIDE } from "./loading.js";
import { type Neighbourhood, NeighbourhoodChooser } from "./neighbourhood.js";

const FIRST_SIZE = 40;
const MIN_SIZE = 16;
const MAX_SIZE = 400;
/** This fraction of the neighbourhoods are smaller. They cost far less, and often hold the same improvement. */
const SMALL_SHARE = 0.7;
const RESIZING = 1.05;
/** A neighbourhood gets between these amounts of work: what would let the run visit each unit `VISITS` times. */
const MIN_EFFORT = 1.5e6;
const MAX_EFFORT = 6e6;
const VISITS = 10;
/** Answers are handed in at most once in this many times the work of checking one. */
const CHECKS_APART = 100;
/** Where charges have no step, a neighbourhood must improve by this fraction. */
const LEAST_GAIN = 1e-7;
/** A facility may get this many slots more than it had in the neighbourhood. */
const EXTRA_SLOTS = 2;

/** The free units as a problem of their own. */
interface Part {
  readonly problem: AssignmentProblem;
  readonly selection: Selection;
  /** By unit of the part: the unit that it is. */
  readonly units: readonly number[];
  /** By facility of the part: the slot that it is, if that is still open. */
  readonly openSlots: readonly number[];
  /** Where the units were. */
  readonly before: Packing;
}

export class NeighbourhoodSearch {
  private size = FIRST_SIZE;

  constructor(
    private readonly owner: AssignmentRun,
    private readonly prices: () => Float64Array,
  ) {}

  *run(): Task {
    const { problem, incumbent, work, random } = this.owner;
    while (!incumbent.hasAnswer) if (work.due(1e4)) yield;
    const chooser = new NeighbourhoodChooser(problem, work, random);
    let loading = Loading.of(problem, incumbent.answers[0].packing);
    let [charge, offeredAt] = [incumbent.charge, -Infinity];
    /** It is kept apart, since the loading is incomplete while a part is being solved. */
    let unoffered = null as Packing | null;
    try {
      for (;;) {
        if (incumbent.charge < charge - LEAST_GAIN * Math.abs(charge)) {
          [loading, charge, unoffered] = [Loading.of(problem, incumbent.answers[0].packing), incumbent.charge, null];
          work.done += measuringWork(problem);
        }
        const isSmall = random.unit() < SMALL_SHARE;
        const size = isSmall ? MIN_SIZE + random.unit() * 0.5 * (this.size - MIN_SIZE) : this.size;
        const saving = yield* this.#improve(loading, chooser.choose(loading, size, this.prices()), !isSmall);
        charge -= saving;
        if (saving > 0) unoffered = loading.toPacking();
        if (unoffered && work.done > offeredAt + CHECKS_APART * measuringWork(problem)) {
          // On the caller's own numbers, the loading may be a trace over a limit. It is then given up.
          if (!incumbent.offer(unoffered)) charge = Number.MAX_VALUE;
          [unoffered, offeredAt] = [null, work.done];
        }
        if (work.due(1000)) yield;
      }
    } finally {
      if (unoffered) incumbent.offer(unoffered);
    }
  }

  /** Returns what it has saved. */
  *#improve(loading: Loading, neighbourhood: Neighbourhood, isFullSize: boolean): Task<number> {
    const { work, random, pacing, problem: whole } = this.owner;
    const part = this.#takeOut(loading, neighbourhood);
    const { problem } = part;
    const before = new Usage(problem, part.before).charge;
    let [best, charge] = [part.before, before];
    const client: Client = {
      get cutoff() {
        return charge - (problem.step || LEAST_GAIN * Math.abs(charge) || LEAST_GAIN);
      },
      offer(packing) {
        const usage = new Usage(problem, packing);
        work.done += measuringWork(problem);
        if (!usage.fits()) return false;
        if (usage.charge <= this.cutoff) [best, charge] = [packing, usage.charge];
        return true;
      },
    };
    const known = this.prices();
    const { items } = part.selection;
    const prices = tabulate(items.length + problem.rows.capacity.length, (at) =>
      at < items.length ? known[items[at]] : known[whole.itemCount + at - items.length],
    );
    const tree = new FleetTree(problem, client, work, random);
    function* solve(): Task<true> {
      yield* tree.boundRoot(prices);
      yield* tree.search();
      return true;
    }
    const affordable = (pacing.horizon * this.size) / (VISITS * unitCount(whole));
    const hasEnded = yield* within(solve(), work, Math.max(MIN_EFFORT, Math.min(MAX_EFFORT, affordable)));
    if (isFullSize)
      this.size = Math.max(
        MIN_SIZE,
        Math.min(MAX_SIZE, unitCount(whole), hasEnded ? this.size * RESIZING : this.size / RESIZING),
      );
    putBack(loading, part, best);
    return before - charge;
  }

  #takeOut(loading: Loading, { units: given, slots, newcomers }: Neighbourhood): Part {
    const { problem, work } = this.owner;
    const { facilityCount, localCount, rows, charge } = problem;
    const units = [...given].sort((a, b) => a - b);
    const slotsBefore = units.map((unit) => loading.slotOf[unit]);
    for (const unit of units) loading.takeOut(unit);
    const openSlots = slots.filter((slot) => loading.size[slot] > 0);
    const emptied = slots.filter((slot) => loading.size[slot] === 0);
    const hadSlots = tally(emptied.map((slot) => loading.facility[slot]));
    for (const slot of emptied) loading.close(slot);
    const kinds = [...new Set([...hadSlots.keys(), ...newcomers])];
    const facilities = Int32Array.from([...openSlots.map((slot) => loading.facility[slot]), ...kinds]);
    const capacity = capacitiesOf(problem, facilities);
    for (const [k, slot] of openSlots.entries())
      capacity.set(loading.slack.subarray(slot * localCount, (slot + 1) * localCount), k * localCount);
    const copies = tally(units.map((unit) => loading.itemOf[unit]));
    const rowCapacity = loading.rowSlack.slice();
    for (const [item, count] of copies) addAmountsOfRow(rowCapacity, rows.byLeaving, item, count);
    const countOf = (k: number): number =>
      Math.min(problem.count[k] - loading.slotsAt[k], (hadSlots.get(k) ?? 0) + EXTRA_SLOTS);
    const selection: Selection = {
      items: Int32Array.from(copies.keys()),
      copies: Int32Array.from(copies.values()),
      facilities,
      count: facilities.map((k, at) => (at < openSlots.length ? 1 : countOf(k))),
      isOpen: new Uint8Array(facilities.length).fill(1, 0, openSlots.length),
      capacity,
      clusterCharge: charge.slice(facilityCount).map((each, l) => (loading.slotsAt[facilityCount + l] > 0 ? 0 : each)),
      rowCapacity,
      rebatesLeft: rebatesLeft(loading, copies.keys()),
      offset: 0,
    };
    const order = [...openSlots, ...emptied];
    const before = {
      facility: Int32Array.from(order, (slot, at) =>
        at < openSlots.length ? at : openSlots.length + kinds.indexOf(loading.facility[slot]),
      ),
      slotOf: Int32Array.from(slotsBefore, (slot) => (slot === OUTSIDE ? OUT : order.indexOf(slot))),
    };
    work.done += 30_000 + 300 * units.length;
    return { problem: derive(problem, selection, work), selection, units, openSlots, before };
  }
}

/** By entry of the stays of these items: the rebates that the units still in their slots do not take. */
function rebatesLeft({ problem, facility, slotOf }: Loading, items: Iterable<number>): Float64Array {
  const { stays, firstUnit } = problem;
  const left = stays.amount.slice();
  for (const item of left.length > 0 ? items : []) {
    for (let unit = firstUnit[item]; unit < firstUnit[item + 1]; unit++) {
      const at = entryOf(stays, item, facility[slotOf[unit]]);
      if (at >= 0) left[at]--;
    }
  }
  return left;
}

function putBack(loading: Loading, { selection, units, openSlots }: Part, { facility, slotOf }: Packing): void {
  const { arcs } = loading.problem;
  const slots = Array.from(
    facility,
    (k) =>
      openSlots[k] ??
      (isHeld(loading.problem, selection.facilities[k]) ? loading.open(selection.facilities[k]) : OUTSIDE),
  );
  for (const [at, unit] of units.entries()) {
    const slot = slotOf[at];
    if (slot === OUT) continue;
    const [item, k] = [loading.itemOf[unit], selection.facilities[facility[slot]]];
    slots[slot] ||= loading.open(k);
    loading.move(unit, slots[slot], arcs.chargeOf(item, k), arcs.costOf(item, k));
  }
}
