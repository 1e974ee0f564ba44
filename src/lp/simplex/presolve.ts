/**
 * A light presolve: it removes rows and columns whose part in an optimal basis is known beforehand.
 *
 * It gives back a basis, not a solution. The simplex then starts on the original program from that basis, which
 * yields values and duals and rechecks optimality, so no step here needs a postsolve of its own. Infeasibility and
 * unboundedness are left for the simplex to find.
 */
import { AT_LOWER, AT_UPPER, BASIC } from "./engine.js";
import { Lines } from "./lines.js";
import { type Program, ProgramBuilder } from "./program.js";

/** Bounds closer than this are equal. */
const SAME = 1e-9;
const MAX_PASSES = 20;

export class Presolve {
  /** Set when the bounds of a row's columns seem unable to satisfy it. The caller must confirm that. */
  seemsInfeasible = false;
  private readonly n: number;
  private readonly columns: Lines;
  private readonly rows: Lines;
  /** To be minimised. */
  private readonly cost: Float64Array;
  /** Columns, then rows, as in a basis. */
  private readonly lower: Float64Array;
  private readonly upper: Float64Array;
  private readonly gone: Uint8Array;
  private readonly basis: Uint8Array;
  /** Run last to first, these complete the basis. */
  private readonly undo: (() => void)[] = [];
  private removed = 0;

  constructor(program: Program) {
    const { columnStart, rowIndex, values } = program;
    const [n, m] = [program.objective.length, program.rowLower.length];
    this.n = n;
    this.columns = new Lines(n);
    this.rows = new Lines(m);
    this.cost = program.objective.map((cost) => (program.sense === "maximize" ? -cost : cost));
    this.lower = new Float64Array(n + m);
    this.upper = new Float64Array(n + m);
    this.lower.set(program.lower);
    this.lower.set(program.rowLower, n);
    this.upper.set(program.upper);
    this.upper.set(program.rowUpper, n);
    this.gone = new Uint8Array(n + m);
    this.basis = new Uint8Array(n + m);
    const lengths = new Int32Array(m);
    for (let e = 0; e < rowIndex.length; e++) lengths[rowIndex[e]]++;
    for (let i = 0; i < m; i++) this.rows.open(i, lengths[i]);
    for (let j = 0; j < n; j++) {
      this.columns.open(j, columnStart[j + 1] - columnStart[j]);
      for (let e = columnStart[j]; e < columnStart[j + 1]; e++) this.#link(rowIndex[e], j, values[e]);
    }
  }

  /** The smaller program, or `null` if too little can go to be worth it. */
  reduce(): Program | null {
    const { n, gone } = this;
    if (this.lower.some((lower, v) => lower > this.upper[v])) return null;
    for (let pass = 0, before = -1; pass < MAX_PASSES && this.removed > before; pass++) {
      before = this.removed + (pass > 1 ? gone.length / 500 : 0);
      for (let i = 0; n + i < gone.length; i++) if (!gone[n + i]) this.#reduceRow(i);
      for (let j = 0; j < n; j++) if (!gone[j]) this.#reduceColumn(j);
    }
    return this.removed > 0.02 * gone.length ? this.#build() : null;
  }

  /** A basis of the original program from one of the smaller program. */
  restore(smaller: Uint8Array): Uint8Array {
    for (let v = 0, at = 0; v < this.gone.length; v++) if (!this.gone[v]) this.basis[v] = smaller[at++];
    for (let step = this.undo.length - 1; step >= 0; step--) this.undo[step]();
    return this.basis;
  }

  #build(): Program {
    const { n, gone, lower, upper, columns } = this;
    const builder = new ProgramBuilder();
    const rowOf = new Int32Array(gone.length - n);
    for (let v = n; v < gone.length; v++) if (!gone[v]) rowOf[v - n] = builder.addRow(lower[v], upper[v]);
    for (let j = 0; j < n; j++) {
      if (gone[j]) continue;
      const column = builder.addColumn(this.cost[j], lower[j], upper[j]);
      for (let e = columns.start[j]; e < columns.end[j]; e++)
        builder.entries.add(rowOf[columns.index[e]], column, columns.value[e]);
    }
    return builder.build("minimize");
  }

  #link(i: number, j: number, value: number): void {
    this.columns.push(j, i, value);
    this.rows.push(i, j, value);
  }

  #drop(v: number, status: number): void {
    this.gone[v] = 1;
    this.basis[v] = status;
    this.removed++;
  }

  #dropRow(i: number, status: number): void {
    const { rows } = this;
    for (let e = rows.start[i]; e < rows.end[i]; e++) this.columns.take(rows.index[e], i);
    this.#drop(this.n + i, status);
  }

  /** Removes column j, moving `value` of it into the rows' bounds. */
  #dropColumn(j: number, value: number, status: number): void {
    const { columns, n } = this;
    for (let e = columns.start[j]; e < columns.end[j]; e++) {
      const i = columns.index[e];
      this.lower[n + i] -= value * columns.value[e];
      this.upper[n + i] -= value * columns.value[e];
      this.rows.take(i, j);
    }
    this.#drop(j, status);
  }

  /** The least (`side` −1) or greatest (1) activity of row i. */
  #extreme(i: number, side: number): number {
    const { start, end, index, value } = this.rows;
    let total = 0;
    for (let e = start[i]; e < end[i] && Number.isFinite(total); e++) {
      total += value[e] * (value[e] * side > 0 ? this.upper[index[e]] : this.lower[index[e]]);
    }
    return total;
  }

  #reduceRow(i: number): void {
    const { rows, lower, upper } = this;
    const v = this.n + i;
    const [min, max] = [this.#extreme(i, -1), this.#extreme(i, 1)];
    const first = rows.start[i];
    if (min >= lower[v] - SAME && max <= upper[v] + SAME) this.#dropRow(i, BASIC);
    else if (min > upper[v] + SAME || max < lower[v] - SAME) this.seemsInfeasible = true;
    else if (rows.length(i) === 1) {
      const a = rows.value[first];
      this.#inheritBounds(rows.index[first], v, 0, 1 / a);
      this.#dropRow(i, BASIC);
    } else if (min >= upper[v] - SAME || max <= lower[v] + SAME) this.#force(i, min >= upper[v] - SAME ? -1 : 1);
    else if (rows.length(i) === 2 && lower[v] === upper[v]) this.#substitute(i);
  }

  /**
   * Column j equals `shift` + `slope` × the variable `source`, which is about to go as basic: j takes over its bounds.
   * If j ends on a bound that it took over, the two change places in the basis.
   */
  #inheritBounds(j: number, source: number, shift: number, slope: number): void {
    const { lower, upper, basis } = this;
    const min = shift + slope * (slope > 0 ? lower[source] : upper[source]);
    const max = shift + slope * (slope > 0 ? upper[source] : lower[source]);
    const [tookLower, tookUpper] = [min > lower[j], max < upper[j]];
    if (tookLower) lower[j] = Math.min(min, upper[j]);
    if (tookUpper) upper[j] = Math.max(max, lower[j]);
    this.undo.push(() => {
      if (basis[j] === BASIC || !(basis[j] === AT_LOWER ? tookLower : tookUpper)) return;
      basis[source] = (basis[j] === AT_LOWER) === slope > 0 ? AT_LOWER : AT_UPPER;
      basis[j] = BASIC;
    });
  }

  /** Row i can only be met with every column at the bound that makes its activity extreme. */
  #force(i: number, side: number): void {
    const { rows } = this;
    while (rows.length(i) > 0) {
      const j = rows.index[rows.end[i] - 1];
      const atUpper = rows.value[rows.end[i] - 1] * side > 0;
      this.#dropColumn(j, atUpper ? this.upper[j] : this.lower[j], atUpper ? AT_UPPER : AT_LOWER);
    }
    this.#dropRow(i, BASIC);
  }

  /** An equation a·x + b·y = c removes the column with fewer entries. */
  #substitute(i: number): void {
    const { rows, columns } = this;
    const first = rows.start[i];
    const shorter = columns.length(rows.index[first]) <= columns.length(rows.index[first + 1]) ? 0 : 1;
    const [x, a] = [rows.index[first + shorter], rows.value[first + shorter]];
    const [y, b] = [rows.index[first + 1 - shorter], rows.value[first + 1 - shorter]];
    if (Math.abs(a) < 1e-3 * Math.abs(b) || Math.abs(b) < 1e-3 * Math.abs(a)) return;
    const side = this.lower[this.n + i];
    this.#inheritBounds(y, x, side / b, -a / b);
    this.#dropRow(i, AT_LOWER);
    this.cost[y] -= (this.cost[x] * b) / a;
    for (let e = columns.start[x]; e < columns.end[x]; e++)
      this.#addEntry(columns.index[e], y, (-columns.value[e] * b) / a);
    this.#dropColumn(x, side / a, BASIC);
  }

  #addEntry(i: number, j: number, amount: number): void {
    const { columns } = this;
    let total = amount;
    for (let e = columns.start[j]; e < columns.end[j]; e++) {
      if (columns.index[e] !== i) continue;
      total += columns.take(j, i);
      this.rows.take(i, j);
      break;
    }
    if (Math.abs(total) > SAME * Math.abs(amount)) this.#link(i, j, total);
  }

  #reduceColumn(j: number): void {
    const { columns, lower, upper, n, cost } = this;
    let [mayFall, mayRise] = [cost[j] >= 0, cost[j] <= 0];
    for (let e = columns.start[j]; e < columns.end[j] && (mayFall || mayRise); e++) {
      const v = n + columns.index[e];
      const positive = columns.value[e] > 0;
      if (Number.isFinite(positive ? lower[v] : upper[v])) mayFall = false;
      if (Number.isFinite(positive ? upper[v] : lower[v])) mayRise = false;
    }
    if (lower[j] === upper[j]) this.#dropColumn(j, lower[j], cost[j] >= 0 ? AT_LOWER : AT_UPPER);
    else if (mayFall && lower[j] > -Infinity) this.#dropColumn(j, lower[j], AT_LOWER);
    else if (mayRise && upper[j] < Infinity) this.#dropColumn(j, upper[j], AT_UPPER);
    else if (columns.length(j) === 1) this.#absorbSlack(j);
  }

  /** A column that appears only in one equation is that row's slack: the row takes over its bounds and its cost. */
  #absorbSlack(j: number): void {
    const { rows, columns, lower, upper, basis, cost } = this;
    const [i, a] = [columns.index[columns.start[j]], columns.value[columns.start[j]]];
    const v = this.n + i;
    if (lower[v] !== upper[v] || Math.abs(a) < 1e-3) return;
    const price = cost[j] / a;
    this.#dropColumn(j, 0, BASIC);
    for (let e = rows.start[i]; e < rows.end[i]; e++) cost[rows.index[e]] -= price * rows.value[e];
    const side = lower[v];
    lower[v] = side - a * (a > 0 ? upper[j] : lower[j]);
    upper[v] = side - a * (a > 0 ? lower[j] : upper[j]);
    this.undo.push(() => {
      if (basis[v] !== BASIC) basis[j] = (basis[v] === AT_LOWER) === a > 0 ? AT_UPPER : AT_LOWER;
      basis[v] = AT_LOWER;
    });
  }
}
