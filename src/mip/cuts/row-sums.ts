import type { Work } from "../../base/work.js";
import type { Matrix } from "../../lp/simplex/program.js";
import type { SparseVector } from "../../lp/simplex/vector.js";
import type { Cut } from "../root/formulation.js";

/** Receives each cut that a separator has tried to make. */
export type CutSink = (cut: Cut | null) => void;

/**
 * Makes a cut of a weighted sum of rows. The separators only choose the weights, and any weights give a valid cut. A client
 * with integral data can so bring a rounding of its own, in exact integers.
 */
export interface RowSums {
  readonly rows: Matrix;
  /** The LP solution that is to be cut off. */
  readonly point: Float64Array;
  /** By row: how far the point is from the row's nearer side. */
  readonly slack: Float64Array;
  /** By row. A separator fills it, and then calls `roundSum`. */
  readonly weights: SparseVector;
  readonly work: Work;
  /** The row's nearer side, or NaN unless its columns, its coefficients and that side are all integers. */
  wholeSide(row: number): number;
  /** The column's bound that is nearer to the point. */
  nearerBound(column: number): number;
  /** The mixed-integer rounding of the sum, or `null` if the point does not violate it. */
  roundSum(): Cut | null;
}
