/** Spreads the items of a siting problem over a given fleet, within its capacities. */

import { rowOf, sum } from "../../../base/arrays.js";
import type { Task, Work } from "../../../base/work.js";
import type { Packing } from "../model/packing.js";
import { type AssignmentProblem, facilitiesWith } from "../model/problem.js";
import { Insertion } from "../search/insertion.js";
import { Loading, OUTSIDE } from "../search/loading.js";
import { relieve } from "../search/pack-fleet.js";
import { Descent } from "./descent.js";
import { Layout } from "./layout.js";
import { OutCharges } from "./out-charges.js";
import { reachOf } from "./reach.js";

/** An item may move among this many of its cheapest facilities. */
const WIDTH = 6;
/** The descent ends after this much work for each item, and this much more. */
const EFFORT = { perItem: 1000, fixed: 2e6 };

function* layoutOf(loading: Loading, work: Work): Task<Layout> {
  const { problem, slotsAt } = loading;
  const reach = yield* reachOf(problem, facilitiesWith(problem, slotsAt), WIDTH, () => 0, work);
  return new Layout(loading, reach, new OutCharges(problem, reach).charge);
}

/** All facilities of `start` are opened, and its items stay where they fit. The result may leave out what must be placed. */
export function* spread(problem: AssignmentProblem, start: Packing, work: Work): Task<Packing> {
  const loading = Loading.of(problem, start);
  for (const k of start.facility) if (loading.slotsAt[k] === 0 && loading.mayOpen(k)) loading.open(k);
  relieve(loading);
  const fleet = loading.slotsAt.slice(0, problem.facilityCount);
  if (sum(fleet) === 0) return loading.toPacking();
  yield* new Insertion(loading, work, fleet).run();
  const layout = yield* layoutOf(loading, work);
  const descent = new Descent(layout, work);
  descent.begin(Infinity, Infinity);
  for (let slot = OUTSIDE + 1; slot < loading.slotCount; slot++) descent.touch(slot);
  for (let left = EFFORT.fixed + EFFORT.perItem * problem.itemCount; left > 0; ) {
    const before = work.done;
    if (!descent.step()) break;
    layout.commit();
    left -= work.done - before;
    if (work.due()) yield;
  }
  return loading.toPacking();
}

/** An answer to a problem whose arcs have no charges, without the facilities whose items can all move to others. They are tried in the order of `facilities`. */
export function* withoutRedundant(
  problem: AssignmentProblem,
  answer: Packing,
  facilities: Int32Array,
  work: Work,
): Task<Packing> {
  const loading = Loading.of(problem, answer);
  const layout = yield* layoutOf(loading, work);
  const descent = new Descent(layout, work);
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
