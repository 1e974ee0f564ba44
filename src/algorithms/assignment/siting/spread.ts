/** Spreads the items of a siting problem over a given fleet, within its capacities. */

import { rowOf, sum, tabulate } from "../../../base/arrays.js";
import type { Task, Work } from "../../../base/work.js";
import type { Frame } from "../../engine/run.js";
import type { Packing } from "../model/packing.js";
import { type AssignmentProblem, demandsOf, facilitiesWith, totalRoom } from "../model/problem.js";
import { Insertion } from "../search/insertion.js";
import { Loading, OUTSIDE } from "../search/loading.js";
import { relieve } from "../search/pack-fleet.js";
import { Descent } from "./descent.js";
import { Layout } from "./layout.js";
import { OutCharges } from "./out-charges.js";
import { reachOf } from "./reach.js";

/** An item may move among this many of its cheapest facilities. */
const WIDTH = 6;
/** A descent ends after this much work for each item, and this much more. */
const EFFORT = { perItem: 4000, fixed: 2e6 };
/** The first penalty on a unit of excess is this fraction of what a unit of load comes to, and each round raises it by this factor. */
const PENALTY = { first: 0.1, factor: 1.4 };

type Tools = Pick<Frame, "work" | "random">;

function* layoutOf(loading: Loading, work: Work): Task<Layout> {
  const { problem, slotsAt } = loading;
  const reach = yield* reachOf(problem, facilitiesWith(problem, slotsAt), WIDTH, () => 0, work);
  return new Layout(loading, reach, new OutCharges(problem, reach).charge);
}

/** Runs a descent on all slots. With `isSoft`, items first go where they would like to, and slowly rising penalties then drive the right ones away. */
function* descend(loading: Loading, isSoft: boolean, { work, random }: Tools): Task {
  const { itemCount, leastCost } = loading.problem;
  const layout = yield* layoutOf(loading, work);
  const { byItem, isCovering } = layout.reach;
  const worth = tabulate(itemCount, (item) =>
    isCovering || byItem.start[item] === byItem.start[item + 1]
      ? layout.outCharge[item] * +isCovering
      : byItem.amount[byItem.start[item + 1] - 1] / 2,
  );
  const descent = new Descent(layout, work, random);
  descent.begin(isSoft ? (PENALTY.first * sum(worth)) / sum(leastCost) || 1 : Infinity, Infinity);
  for (let slot = OUTSIDE + 1; slot < loading.slotCount; slot++) descent.touch(slot);
  yield* descent.settle(PENALTY.factor, Infinity, work.done + EFFORT.fixed + EFFORT.perItem * itemCount);
  relieve(loading);
}

/**
 * All facilities of `start` are opened, and the items that have no place there get one. Further facilities are opened only for items that must be placed. The
 * result may still leave some of those out.
 */
export function* spread(problem: AssignmentProblem, start: Packing, tools: Tools): Task<Packing> {
  const loading = Loading.of(problem, start);
  for (const k of start.facility) if (loading.slotsAt[k] === 0 && loading.mayOpen(k)) loading.open(k);
  relieve(loading);
  const { leaveCharge, facilityCount, arcs } = problem;
  const hasUnplaced = (): boolean => loading.unitsIn(OUTSIDE).some((item) => leaveCharge[item] === Infinity);
  if (loading.slotCount > 1 && loading.size[OUTSIDE] > 0) {
    yield* descend(loading, true, tools);
    const fleet = loading.slotsAt.slice(0, facilityCount);
    // With positions, an item that finds no room looks at every facility, so insertion is kept for where it may succeed.
    if (arcs.isListed || totalRoom(problem, fleet, 0) >= demandsOf(problem)[0])
      yield* new Insertion(loading, tools.work, fleet).run();
  }
  if (arcs.isListed && hasUnplaced()) yield* new Insertion(loading, tools.work).run();
  if (loading.slotCount > 1) yield* descend(loading, false, tools);
  return loading.toPacking();
}

/** An answer to a problem whose arcs have no charges, without the facilities whose items can all move to others. They are tried in the order of `facilities`. */
export function* withoutRedundant(
  problem: AssignmentProblem,
  answer: Packing,
  facilities: Int32Array,
  { work, random }: Tools,
): Task<Packing> {
  const loading = Loading.of(problem, answer);
  const layout = yield* layoutOf(loading, work);
  const descent = new Descent(layout, work, random);
  descent.begin(Infinity, 0);
  for (const k of facilities) {
    const slot = layout.slotOfFacility[k];
    if (slot === OUTSIDE) continue;
    const outside = loading.size[OUTSIDE];
    descent.evacuate(slot);
    layout.close(k);
    if (
      loading.size[OUTSIDE] === outside &&
      rowOf(problem.rows.byOpening, k).every((row) => loading.rowSlack[row] >= 0)
    )
      layout.commit();
    else layout.undo();
    if (work.due(1000)) yield;
  }
  return loading.toPacking();
}
