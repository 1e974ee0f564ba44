/** A copy of a vertex with its factors. Coming back to it costs a few block copies, where a saved basis must be factorised anew. */

import { withRoom } from "../../base/arrays.js";
import { Factor } from "./factor.js";
import type { Lines } from "./lines.js";
import type { PivotOrder } from "./triangle.js";
import type { Vertex } from "./vertex.js";

export class Checkpoint {
  private readonly factor: Factor;
  /** The vertex's arrays, and their copies. */
  private readonly arrays: readonly (Float64Array | Int32Array | Int8Array)[];
  private readonly copies: Checkpoint["arrays"];

  constructor(private readonly vertex: Vertex) {
    const { basic, position, move, basicWeight, value, cost, reducedCost, lower, upper } = vertex;
    this.factor = new Factor(vertex.columns, vertex.rowCount, vertex.work);
    this.arrays = [basic, position, move, basicWeight, value, cost, reducedCost, lower, upper];
    this.copies = this.arrays.map((array) => array.slice());
  }

  save(): void {
    this.#copy(this.arrays, this.vertex.factor, this.copies, this.factor);
  }

  restore(): void {
    this.#copy(this.copies, this.factor, this.arrays, this.vertex.factor);
  }

  #copy(fromArrays: Checkpoint["arrays"], from: Factor, toArrays: Checkpoint["arrays"], to: Factor): void {
    for (let at = 0; at < fromArrays.length; at++) toArrays[at].set(fromArrays[at]);
    // L changes only when the basis is factorised anew, which also replaces this list.
    if (to.lowerColumnRows !== from.lowerColumnRows) {
      copyOrder(from.lowerOrder, to.lowerOrder);
      copyLines(from.lowerColumns, to.lowerColumns);
      copyLines(from.lowerRows, to.lowerRows);
      to.lowerColumnRows = from.lowerColumnRows;
      to.lowerRowRows = from.lowerRowRows;
    }
    copyOrder(from.upperOrder, to.upperOrder);
    copyLines(from.upperColumns, to.upperColumns);
    copyLines(from.upperRows, to.upperRows);
    copyLines(from.etas, to.etas);
    to.etaRow.set(from.etaRow);
    to.updates = from.updates;
    to.buildWork = from.buildWork;
    to.addedEntries = from.addedEntries;
    to.wastedWork = from.wastedWork;
    this.vertex.work.done += 500 + this.vertex.size + ((from.upperColumns.used + from.upperRows.used) >> 2);
  }
}

function copyLines(from: Lines, to: Lines): void {
  const { used } = from;
  to.start.set(from.start);
  to.end.set(from.end);
  to.limit.set(from.limit);
  to.index = withRoom(to.index, used);
  to.value = withRoom(to.value, used);
  to.index.set(from.index.subarray(0, used));
  to.value.set(from.value.subarray(0, used));
  to.used = used;
}

function copyOrder(from: PivotOrder, to: PivotOrder): void {
  to.count = from.count;
  to.rowAt.set(from.rowAt);
  to.rankOf.set(from.rankOf);
  to.inverse.set(from.inverse);
}
