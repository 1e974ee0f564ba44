/**
 * The simplex method in exact arithmetic, on the decimals that the program's numbers print as. It settles small
 * programs that floating point cannot.
 *
 * The tableau is dense and integral: `determinant` × the basic variable of row i = Σ tableau[i][c] × the nonbasic
 * variable of column c. Each pivot divides exactly by the determinant before it (Edmonds, 1967), so no fraction is ever
 * reduced. The last row is the objective. Bland's rule prevents cycling. Variables are the columns, then the rows'
 * activities.
 */

import { decimalPlaces, toUnits } from "../../base/decimal.js";
import type { Task, Work } from "../../base/work.js";
import { AT_LOWER, AT_UPPER, BASIC } from "./engine.js";
import { columnsOf, type Program, transposeMatrix } from "./program.js";

/** Two products and a quotient of BigInts, in units of counted work. */
const BIGINT_WORK = 200;

const scaled = (value: number, places: number): bigint =>
  value < 0 ? -toUnits(-value, places) : toUnits(value + 0, places);
const placesOf = (...lists: Float64Array[]): number =>
  decimalPlaces(...lists.map((list) => list.filter(Number.isFinite).map(Math.abs)));
const signOf = (value: bigint): number => (value > 0n ? 1 : value < 0n ? -1 : 0);

/** The number nearest to a fraction times 10^−places, whatever the size of its parts. */
function quotient(numerator: bigint, denominator: bigint, places: number): number {
  const shift = Math.max(0, 30 + String(denominator).length - String(numerator).length);
  return Number(`${(numerator * 10n ** BigInt(shift)) / denominator}e${-shift - places}`);
}

/** Where a step ends: after `room` / `rate`, when `variable` reaches `bound`. The row is −1 for the entering one. */
interface Stop {
  readonly room: bigint;
  readonly rate: bigint;
  readonly row: number;
  readonly variable: number;
  readonly bound: bigint;
}

export class ExactSimplex {
  iterations = 0;
  private readonly tableau: bigint[][];
  private determinant = 1n;
  private readonly basic: number[];
  private readonly nonbasic: number[];
  /** By variable, in units of 10^−`places` of it. `null` is no bound. */
  private readonly lower: (bigint | null)[];
  private readonly upper: (bigint | null)[];
  private readonly places: number[];
  /** The values of the nonbasic variables. */
  private readonly value: bigint[];
  /** The last row is the objective to minimise, in units of 10^−this. */
  private readonly objectivePlaces: number;

  constructor(
    private readonly program: Program,
    private readonly work: Work,
  ) {
    const { objective, rowLower, rowUpper } = program;
    const rows = transposeMatrix(columnsOf(program), rowLower.length);
    const boundPlaces = placesOf(program.lower, program.upper, rowLower, rowUpper);
    const rowPlaces = Array.from(rowLower, (_, i) => placesOf(rows.value.subarray(rows.start[i], rows.start[i + 1])));
    this.tableau = rowPlaces.map((places, i) => {
      const row = Array.from(objective, () => 0n);
      for (let e = rows.start[i]; e < rows.start[i + 1]; e++) row[rows.index[e]] = scaled(rows.value[e], places);
      return row;
    });
    const costPlaces = placesOf(objective);
    this.tableau.push(Array.from(objective, (cost) => scaled(program.sense === "maximize" ? -cost : cost, costPlaces)));
    this.objectivePlaces = costPlaces + boundPlaces;
    this.places = [...Array.from(objective, () => 0), ...rowPlaces].map((places) => places + boundPlaces);
    const exact = (bound: number, v: number): bigint | null =>
      Number.isFinite(bound) ? scaled(bound, this.places[v]) : null;
    this.lower = [...program.lower, ...rowLower].map(exact);
    this.upper = [...program.upper, ...rowUpper].map(exact);
    this.value = this.places.map(() => 0n);
    this.nonbasic = [...objective.keys()];
    this.basic = Array.from(rowLower, (_, i) => objective.length + i);
  }

  /** Solves from as much of a guessed basis as is regular. */
  *solve(guess: Uint8Array, iterationLimit: number): Task<"optimal" | "infeasible" | "unbounded" | "limit"> {
    const { lower, upper, basic, nonbasic, tableau, value } = this;
    if (lower.some((lowerBound, v) => lowerBound !== null && lowerBound > (upper[v] ?? lowerBound)))
      return "infeasible";
    for (let column = 0; column < nonbasic.length; column++) {
      const row =
        guess[column] === BASIC ? basic.findIndex((v, i) => guess[v] !== BASIC && tableau[i][column] !== 0n) : -1;
      if (row >= 0) yield this.#pivot(row, column);
    }
    for (const v of nonbasic) value[v] = (guess[v] === AT_UPPER ? upper[v] : null) ?? lower[v] ?? upper[v] ?? 0n;
    for (; ; this.iterations++) {
      const levels = basic.map((_, row) => this.#level(row));
      const excess = levels.map((level, row) => this.#excess(basic[row], level));
      const isFeasible = excess.every((side) => side === 0);
      // Until the point is feasible, the objective is the sum of what the basic variables exceed their bounds by.
      const slopes = isFeasible
        ? tableau[basic.length]
        : nonbasic.map((_, column) =>
            excess.reduce((total, side, row) => total + BigInt(side) * tableau[row][column], 0n),
          );
      const column = this.#entering(slopes);
      if (column < 0) return isFeasible ? "optimal" : "infeasible";
      const stop = this.#firstStop(column, -signOf(slopes[column]), levels, excess);
      if (!stop) return "unbounded";
      if (this.iterations >= iterationLimit) return "limit";
      value[stop.variable] = stop.bound;
      if (stop.row >= 0) this.#pivot(stop.row, column);
      yield;
    }
  }

  /** The row's basic variable, times the determinant. */
  #level(row: number): bigint {
    return this.tableau[row].reduce((total, entry, column) => total + entry * this.value[this.nonbasic[column]], 0n);
  }

  /** 1 above the upper bound, −1 below the lower one, and 0 between them. */
  #excess(v: number, level: bigint): number {
    const [lower, upper] = [this.lower[v], this.upper[v]];
    if (upper !== null && level > upper * this.determinant) return 1;
    return lower !== null && level < lower * this.determinant ? -1 : 0;
  }

  #entering(slopes: readonly bigint[]): number {
    const { nonbasic, lower, upper, value } = this;
    let best = -1;
    nonbasic.forEach((v, column) => {
      const canImprove = slopes[column] !== 0n && value[v] !== (slopes[column] < 0n ? upper[v] : lower[v]);
      if (canImprove && (best < 0 || v < nonbasic[best])) best = column;
    });
    return best;
  }

  #firstStop(
    column: number,
    direction: number,
    levels: readonly bigint[],
    excess: readonly number[],
  ): Stop | undefined {
    const { lower, upper, determinant } = this;
    const entering = this.nonbasic[column];
    const stops: Stop[] = [];
    const far = direction > 0 ? upper[entering] : lower[entering];
    if (far !== null)
      stops.push({
        room: BigInt(direction) * (far - this.value[entering]),
        rate: 1n,
        row: -1,
        variable: entering,
        bound: far,
      });
    this.basic.forEach((variable, row) => {
      const heading = direction * signOf(this.tableau[row][column]);
      // A variable outside its bounds stops where it comes inside, and nowhere if it moves further out.
      const bound = (excess[row] || heading) > 0 ? upper[variable] : lower[variable];
      if (heading === 0 || heading === excess[row] || bound === null) return;
      const rate = BigInt(heading * direction) * this.tableau[row][column];
      stops.push({ room: BigInt(heading) * (bound * determinant - levels[row]), rate, row, variable, bound });
    });
    return stops.sort((a, b) => signOf(a.room * b.rate - b.room * a.rate) || a.variable - b.variable)[0];
  }

  #pivot(row: number, column: number): void {
    const { tableau, determinant, basic, nonbasic } = this;
    const tableauRow = tableau[row];
    const pivot = tableauRow[column];
    // The determinant is kept positive.
    const sign = BigInt(signOf(pivot));
    const divisor = sign * determinant;
    for (const other of tableau) {
      if (other === tableauRow) continue;
      const factor = other[column];
      for (let c = 0; c < other.length; c++) other[c] = (other[c] * pivot - factor * tableauRow[c]) / divisor;
      other[column] = sign * factor;
    }
    tableau[row] = tableauRow.map((entry, c) => (c === column ? divisor : -sign * entry));
    this.determinant = sign * pivot;
    this.work.done += BIGINT_WORK * tableau.length * tableauRow.length;
    [basic[row], nonbasic[column]] = [nonbasic[column], basic[row]];
  }

  basis(): Uint8Array {
    const basis = new Uint8Array(this.value.length).fill(BASIC);
    for (const v of this.nonbasic) basis[v] = this.value[v] === this.upper[v] ? AT_UPPER : AT_LOWER;
    return basis;
  }

  /** The vertex, each number rounded once. */
  read(): { objective: number; values: Float64Array; duals: Float64Array; reducedCosts: Float64Array } {
    const { program, basic, nonbasic, determinant, places, objectivePlaces } = this;
    const sign = program.sense === "maximize" ? -1n : 1n;
    const [values, prices] = [new Float64Array(places.length), new Float64Array(places.length)];
    for (const [row, v] of basic.entries()) values[v] = quotient(this.#level(row), determinant, places[v]);
    for (const [column, v] of nonbasic.entries()) {
      values[v] = quotient(this.value[v], 1n, places[v]);
      prices[v] = quotient(sign * this.tableau[basic.length][column], determinant, objectivePlaces - places[v]);
    }
    return {
      objective: quotient(sign * this.#level(basic.length), determinant, objectivePlaces) + program.offset,
      values: values.slice(0, nonbasic.length),
      duals: prices.slice(nonbasic.length),
      reducedCosts: prices.slice(0, nonbasic.length),
    };
  }
}
