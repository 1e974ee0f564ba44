/**
 * The LU factors of a basis, with Forrest–Tomlin updates: B⁻¹ = U⁻¹ R_t … R_1 L⁻¹, where each R changes one entry.
 *
 * A basic variable's position is its pivot row, so one index space serves rows and positions. L and U are each kept
 * by column and by row, so that solves with B and with its transpose can both skip zeros. `Checkpoint` copies the fields
 * that are not private.
 */
import type { Task, Work } from "../../base/work.js";
import { Lines } from "./lines.js";
import { Markowitz } from "./markowitz.js";
import { Pivots } from "./pivots.js";
import type { Entries, Matrix } from "./program.js";
import { Singletons } from "./singletons.js";
import { DROP, LU_THRESHOLD } from "./tolerances.js";
import { PivotOrder } from "./triangle.js";
import { SparseVector } from "./vector.js";

const MAX_UPDATES = 400;

export class Factor {
  updates = 0;
  private readonly pivots: Pivots;
  private readonly singletons: Singletons;
  private readonly markowitz: Markowitz;
  readonly lowerOrder: PivotOrder;
  readonly upperOrder: PivotOrder;
  readonly lowerColumns: Lines;
  readonly lowerRows: Lines;
  readonly upperColumns: Lines;
  readonly upperRows: Lines;
  readonly etas = new Lines(MAX_UPDATES);
  readonly etaRow = new Int32Array(MAX_UPDATES);
  /** The entering column just before U⁻¹, and the leaving row just after it: what an update is made of. */
  private readonly spike: SparseVector;
  private readonly inverseRow: SparseVector;
  private readonly lengths: Int32Array;
  /** The rows whose line of L is not empty, in the order of each solve. */
  lowerColumnRows: Int32Array = new Int32Array(0);
  lowerRowRows: Int32Array = new Int32Array(0);
  buildWork = 0;
  addedEntries = 0;
  wastedWork = 0;

  /** `matrix` ends with the unit columns of the `rowCount` slacks. */
  constructor(
    private readonly matrix: Matrix,
    private readonly rowCount: number,
    private readonly work: Work,
  ) {
    this.pivots = new Pivots(rowCount, matrix.start.length - 1);
    this.singletons = new Singletons(matrix, this.pivots);
    this.markowitz = new Markowitz(matrix, this.pivots, work);
    this.lowerOrder = new PivotOrder(rowCount, 0);
    this.upperOrder = new PivotOrder(rowCount, MAX_UPDATES);
    this.lowerColumns = new Lines(rowCount);
    this.lowerRows = new Lines(rowCount);
    this.upperColumns = new Lines(rowCount);
    this.upperRows = new Lines(rowCount);
    this.spike = new SparseVector(rowCount);
    this.inverseRow = new SparseVector(rowCount);
    this.lengths = new Int32Array(rowCount);
  }

  /** Whether the updates have cost more than factorising afresh would. */
  get isStale(): boolean {
    return this.updates >= MAX_UPDATES || this.wastedWork > this.buildWork;
  }

  /** Trades sparsity for accuracy from now on. */
  tighten(): void {
    this.markowitz.threshold = Math.min(0.7, 2 * this.markowitz.threshold);
  }

  /** Undoes `tighten`: dependent columns in a guessed basis are no sign of numerical trouble. */
  relax(): void {
    this.markowitz.threshold = LU_THRESHOLD;
  }

  /**
   * Factorises as many of `variables` as are independent, fills the rows left over with their slacks, and writes
   * each position's variable into `basic`.
   */
  *build(variables: Int32Array, basic: Int32Array): Task {
    const { pivots, work } = this;
    const before = work.done;
    pivots.reset(variables.length);
    if (work.due(this.singletons.eliminate(variables))) yield;
    yield* this.markowitz.eliminate(variables);
    this.#assemble(variables, basic);
    work.done += 30 * this.rowCount + 15 * (pivots.lower.size + pivots.upper.size);
    this.buildWork = work.done - before + 3 * this.matrix.index.length + 2000;
    if (work.due()) yield;
  }

  #assemble(variables: Int32Array, basic: Int32Array): void {
    const { pivots, lowerOrder, upperOrder, rowCount } = this;
    const { sequence, lower, upper, rowOf, rowDone } = pivots;
    const firstSlack = this.matrix.start.length - 1 - rowCount;
    for (let r = 0; r < rowCount; r++) if (!rowDone[r]) sequence.add(r, -1, 1);
    lowerOrder.count = 0;
    upperOrder.count = 0;
    for (let p = 0; p < rowCount; p++) {
      const row = sequence.row[p];
      lowerOrder.append(row, 1);
      upperOrder.append(row, sequence.value[p]);
      basic[row] = sequence.column[p] < 0 ? firstSlack + row : variables[sequence.column[p]];
    }
    let kept = 0;
    for (let e = 0; e < upper.size; e++) {
      if (rowOf[upper.column[e]] < 0) continue;
      upper.row[kept] = upper.row[e];
      upper.value[kept] = upper.value[e];
      upper.column[kept++] = rowOf[upper.column[e]];
    }
    upper.size = kept;
    this.#spread(lower, lower.column, lower.row, this.lowerColumns, 0);
    this.#spread(lower, lower.row, lower.column, this.lowerRows, 0);
    this.#spread(upper, upper.column, upper.row, this.upperColumns, 0);
    this.#spread(upper, upper.row, upper.column, this.upperRows, 3);
    this.lowerColumnRows = lowerOrder.rowsInUse(this.lowerColumns);
    this.lowerRowRows = lowerOrder.rowsInUse(this.lowerRows).reverse();
    this.etas.reset();
    this.updates = 0;
    this.addedEntries = 0;
    this.wastedWork = 0;
  }

  #spread({ size, value }: Entries, line: Int32Array, at: Int32Array, lines: Lines, spare: number): void {
    const lengths = this.lengths.fill(spare);
    for (let e = 0; e < size; e++) lengths[line[e]]++;
    lines.reset();
    for (let r = 0; r < lengths.length; r++) lines.open(r, lengths[r]);
    const { end, index, value: stored } = lines;
    for (let e = 0; e < size; e++) {
      const to = end[line[e]]++;
      index[to] = at[e];
      stored[to] = value[e];
    }
  }

  /** vector ← B⁻¹ vector. With `entering`, it is the column that the next update brings in. */
  solve(vector: SparseVector, entering = false): void {
    let work = this.lowerOrder.solve(this.lowerColumns, vector, 1, this.lowerColumnRows);
    const { start, end, index, value } = this.etas;
    const x = vector.value;
    for (let t = 0; t < this.updates; t++) {
      let total = 0;
      for (let e = start[t], last = end[t]; e < last; e++) total += value[e] * x[index[e]];
      if (Math.abs(total) > DROP) vector.add(this.etaRow[t], total);
      work += 2 + end[t] - start[t];
    }
    if (entering) this.spike.copyFrom(vector);
    work += this.upperOrder.solve(this.upperColumns, vector, -1);
    this.#account(vector, work);
  }

  /** vector ← B⁻ᵀ vector. With `leaving`, it is the unit row of the position that the next update replaces. */
  solveTransposed(vector: SparseVector, leaving = false): void {
    let work = this.upperOrder.solve(this.upperRows, vector, 1);
    if (leaving) this.inverseRow.copyFrom(vector);
    const { start, end, index, value } = this.etas;
    for (let t = this.updates - 1; t >= 0; t--) {
      const amount = vector.value[this.etaRow[t]];
      if (Math.abs(amount) <= DROP) continue;
      for (let e = start[t], last = end[t]; e < last; e++) vector.add(index[e], amount * value[e]);
      work += 2 * (end[t] - start[t]);
    }
    work += this.lowerOrder.solve(this.lowerRows, vector, -1, this.lowerRowRows);
    this.#account(vector, work);
  }

  #account(vector: SparseVector, work: number): void {
    vector.density += 0.1 * (vector.count / (this.rowCount + 1) - vector.density);
    this.work.done += work + 50;
  }

  /** Replaces the column at `position` with the entering one, whose solved entry there is `pivot`. */
  update(position: number, pivot: number): void {
    const { upperColumns: columns, upperRows: rows, upperOrder: order, spike, inverseRow, etas } = this;
    for (let e = columns.start[position]; e < columns.end[position]; e++) rows.take(columns.index[e], position);
    for (let e = rows.start[position]; e < rows.end[position]; e++) columns.take(rows.index[e], position);
    const removed = columns.length(position) + rows.length(position);
    rows.end[position] = rows.start[position];
    columns.open(position, spike.count);
    for (let e = 0; e < spike.count; e++) {
      const r = spike.index[e];
      if (r === position || Math.abs(spike.value[r]) <= DROP) continue;
      columns.push(position, r, spike.value[r]);
      rows.push(r, position, spike.value[r]);
    }
    const diagonal = 1 / order.inverse[position];
    etas.open(this.updates, inverseRow.count);
    for (let e = 0; e < inverseRow.count; e++) {
      const r = inverseRow.index[e];
      if (r !== position) etas.push(this.updates, r, inverseRow.value[r] * diagonal);
    }
    this.etaRow[this.updates++] = position;
    order.rowAt[order.rankOf[position]] = -1;
    order.append(position, diagonal * pivot);
    this.addedEntries += spike.count + inverseRow.count - removed + 2;
    this.wastedWork += 6 * Math.max(0, this.addedEntries);
    this.work.done += 10 * (spike.count + removed) + 4 * inverseRow.count;
  }
}
