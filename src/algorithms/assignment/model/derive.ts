/** Builds a smaller problem from some of the items and some of the facilities of another. */

import { selectAmountRows, tabulate } from "../../../base/arrays.js";
import { entryOf } from "../../../base/sorted-rows.js";
import type { Work } from "../../../base/work.js";
import { valuesAt } from "../../../model/indices.js";
import { ListedArcs } from "./arc-source.js";
import { type AssignmentProblem, assignmentProblem, type Stays } from "./problem.js";

export interface Selection {
  /** The items, and how many copies of each. */
  readonly items: Int32Array;
  readonly copies: Int32Array;
  /** The facilities, and how many copies of each. One may be listed several times. */
  readonly facilities: Int32Array;
  readonly count: Int32Array;
  /** By listed facility: 1 if it is open already, so that it pays no charge and adds nothing to the rows. */
  readonly isOpen: Uint8Array;
  /** By listed facility × `localCount` + resource: what is left of its capacity. */
  readonly capacity: Float64Array;
  /** By cluster: what it still has to pay. */
  readonly clusterCharge: Float64Array;
  readonly rowCapacity: Float64Array;
  /** By entry of the problem's `stays`: the rebates that are still to be had. */
  readonly rebatesLeft: Float64Array;
  readonly offset: number;
}

/** The capacities of some facilities, one after the other. */
export function capacitiesOf({ capacity, localCount }: AssignmentProblem, facilities: Int32Array): Float64Array {
  return tabulate(
    facilities.length * localCount,
    (at) => capacity[facilities[Math.floor(at / localCount)] * localCount + (at % localCount)],
  );
}

/** Clusters, resources and rows keep their order, so the prices of the rows carry over. */
export function derive(problem: AssignmentProblem, selection: Selection, work: Work): AssignmentProblem {
  const { items, facilities, isOpen, capacity } = selection;
  const { rows, localCount } = problem;
  const arcs = new ListedArcs(items.length);
  const leastCost = new Float64Array(items.length);
  for (let at = 0; at < items.length; at++) {
    let least = Infinity;
    for (let k = 0; k < facilities.length; k++) {
      const cost = problem.arcs.costOf(items[at], facilities[k]);
      const charge = cost <= capacity[k * localCount] ? problem.arcs.chargeOf(items[at], facilities[k]) : Infinity;
      arcs.add(k, charge, cost);
      if (charge < Infinity) least = Math.min(least, cost);
    }
    arcs.endItem();
    leastCost[at] = least < Infinity ? least : 0;
  }
  work.done += 10_000 + 25 * items.length * facilities.length;

  const shift = facilities.length - problem.facilityCount;
  const byOpening = selectAmountRows(rows.byOpening, facilities);
  for (let k = 0; k < facilities.length; k++)
    if (isOpen[k]) byOpening.amount.fill(0, byOpening.start[k], byOpening.start[k + 1]);
  const parent = new Int32Array(problem.parent.length + shift).map((_, node) => {
    const above = problem.parent[node < facilities.length ? facilities[node] : node - shift];
    return above < 0 ? above : above + shift;
  });
  const charge = new Float64Array(parent.length);
  for (let k = 0; k < facilities.length; k++) charge[k] = isOpen[k] ? 0 : problem.charge[facilities[k]];
  charge.set(selection.clusterCharge, facilities.length);
  return assignmentProblem({
    copies: selection.copies,
    leaveCharge: valuesAt(problem.leaveCharge, items),
    arcs,
    leastCost,
    stays: staysOf(problem.stays, selection),
    resourceCount: problem.resourceCount,
    localCount,
    uses: selectAmountRows(problem.uses, items),
    capacity,
    count: selection.count,
    parent,
    charge,
    rows: {
      capacity: selection.rowCapacity,
      node: rows.node.map((node) => node + shift),
      byUse: rows.byUse,
      byOpening,
      byLeaving: selectAmountRows(rows.byLeaving, items),
    },
    offset: selection.offset,
    step: problem.step,
  });
}

function staysOf(stays: Stays, { items, facilities, rebatesLeft }: Selection): Stays {
  const start = new Int32Array(items.length + 1);
  const [index, amount]: number[][] = [[], []];
  for (let at = 0; at < items.length; at++) {
    for (let k = 0; k < facilities.length && stays.start[items[at]] < stays.start[items[at] + 1]; k++) {
      const entry = entryOf(stays, items[at], facilities[k]);
      if (entry < 0 || rebatesLeft[entry] <= 0) continue;
      index.push(k);
      amount.push(rebatesLeft[entry]);
    }
    start[at + 1] = index.length;
  }
  return { start, index: new Int32Array(index), amount: new Float64Array(amount), rebate: stays.rebate };
}
