/** Column generation: the restricted master problem over the patterns found so far, and the pricing of new ones. */

import { indicesWhere, largest, sortBy, sum } from "../../../base/arrays.js";
import type { Task } from "../../../base/work.js";
import { dualBound } from "../../../lp/simplex/dual-bound.js";
import { BASIC, Engine } from "../../../lp/simplex/engine.js";
import type { Problem } from "../../../model/problem.js";
import type { Run } from "../../engine/run.js";
import { type BestPattern, PatternSearch } from "./pricing.js";
import { type CountRange, type Pattern, PatternProgram } from "./program.js";

/** Dual smoothing (Wentges, 1997): pricing uses duals that lie this fraction of the way to the stability centre. */
const SMOOTHING = 0.8;

/** A solution of the restricted master problem. */
export interface MasterSolution {
  readonly value: number;
  readonly duals: Float64Array;
  /** By column. The first entries are the total shares of the sets. */
  readonly values: Float64Array;
  readonly used: readonly { pattern: Pattern; weight: number }[];
}

export function keyOf({ knapsack, sets }: Pattern): string {
  return `${knapsack}:${sets.slice().sort()}`;
}

export class Master {
  /** The best bound under the present decisions, and its duals. */
  bound = Infinity;
  stabilityCentre: Float64Array = new Float64Array(0);
  /**
   * The program without any patterns. Its rows are those of every restricted master, and are all that a bound needs.
   */
  rows: PatternProgram;
  private readonly patterns = new Map<string, Pattern>();
  /** The branching decisions on sets: 1 for chosen, and 0 for left out. */
  readonly decided = new Map<number, number>();
  /** The branching decision on the number of chosen sets. */
  count: CountRange = [0, Infinity];
  /** A bound on the answers in the branches that have yet to be searched. */
  boundElsewhere = -Infinity;
  private readonly bigM: number;
  private readonly search: PatternSearch;
  /** The last basis, and the patterns that it had columns for. */
  private last: { basis: Uint8Array; columns: readonly Pattern[] } | null = null;

  constructor(
    readonly problem: Problem,
    readonly run: Run,
    private readonly smoothing = SMOOTHING,
  ) {
    this.bigM = largest(problem.setProfit);
    this.search = new PatternSearch(problem, run.work);
    this.rows = new PatternProgram(problem, [], false, this.count);
    const best = run.incumbent.bestIn(problem);
    for (let k = 0; k < problem.knapsackCount; k++)
      this.#add({ knapsack: k, sets: indicesWhere(best.length, (j) => best[j] === k) });
  }

  decideCount(count: CountRange): void {
    this.count = count;
    this.rows = new PatternProgram(this.problem, [], false, count);
  }

  /** Tells the incumbent what a bound under the present decisions means for all answers. */
  report(bound: number): void {
    this.run.incumbent.tighten(Math.max(bound, this.boundElsewhere));
  }

  #add(pattern: Pattern): void {
    const key = keyOf(pattern);
    if (!this.patterns.has(key)) this.patterns.set(key, pattern);
  }

  /** Once the patterns are many, forgets the older half, apart from those in the basis. */
  forgetSome(): void {
    const { firstPattern, program } = this.rows;
    if (!this.last || this.patterns.size < 6 * program.rowLower.length) return;
    const { basis, columns } = this.last;
    const basic = new Set(columns.filter((_, f) => basis[firstPattern + f] === BASIC));
    for (const [key, pattern] of [...this.patterns].slice(0, this.patterns.size / 2))
      if (!basic.has(pattern)) this.patterns.delete(key);
  }

  /**
   * Branching decisions enter as big-M penalties, which keeps every program feasible and every bound valid. Returns the
   * constant that the objective then needs.
   */
  #applyDecisions(objective: Float64Array): number {
    const { bigM } = this;
    let offset = 0;
    for (const [j, side] of this.decided) {
      objective[j] += side === 1 ? bigM : -bigM;
      offset -= side * bigM;
    }
    return offset;
  }

  /** Solves the relaxation over all patterns. It reports each better bound. */
  *solveAll(): Task<MasterSolution | null> {
    this.bound = Infinity;
    this.forgetSome();
    if (this.problem.disjoint) yield* this.#tighten(this.#collapsedDuals());
    for (;;) {
      const solution = yield* this.#solveKnown([]);
      if (!solution) return null;
      const before = this.patterns.size;
      for (const smoothing of this.bound < Infinity ? [this.smoothing, 0] : [0]) {
        const duals = solution.duals.map((dual, row) =>
          smoothing > 0 ? dual + smoothing * (this.stabilityCentre[row] - dual) : dual,
        );
        if (this.patterns.size === before) yield* this.#tighten(duals);
      }
      if (this.patterns.size === before || this.bound - solution.value < 0.05 + 1e-7 * solution.value) return solution;
      if (this.bound < this.run.incumbent.cutoff) return solution;
    }
  }

  /**
   * For disjoint sets, the collapsed relaxation's multipliers are nearly optimal here too, so they are the first
   * stability centre.
   */
  #collapsedDuals(): Float64Array {
    const { problem, rows, run } = this;
    const { reducedCost } = run.incumbent.certificate;
    const duals = new Float64Array(rows.program.rowLower.length);
    for (let j = 0; j < problem.setCount; j++)
      duals[rows.firstSetRow + j] = Math.max(0, problem.setProfit[j] - Math.max(0, reducedCost[problem.origin[j]]));
    return duals;
  }

  /**
   * The same with some patterns fixed, until it is worth `enough`. Returns `null` if it cannot beat the best answer.
   */
  *solveWith(fixed: readonly Pattern[], enough: number): Task<MasterSolution | null> {
    const { incumbent } = this.run;
    for (;;) {
      const solution = yield* this.#solveKnown(fixed);
      if (!solution || solution.value >= Math.max(enough, incumbent.cutoff - 1e-3)) return solution;
      const before = this.patterns.size;
      const room = yield* this.#price(solution.duals.slice(), fixed);
      if (solution.value + room < incumbent.cutoff - 1e-3) return null;
      if (this.patterns.size === before || room < 0.5) return solution;
    }
  }

  /** What the patterns found so far would be worth with another number of sets. It changes nothing. */
  *estimateWith(other: CountRange): Task<number> {
    const { count, last } = this;
    this.decideCount(other);
    const solution = yield* this.#solveKnown([]);
    this.decideCount(count);
    this.last = last;
    return solution?.value ?? Infinity;
  }

  *#solveKnown(fixed: readonly Pattern[]): Task<MasterSolution | null> {
    const { problem, run, rows } = this;
    const { isTaken, isClosed } = this.#marksOf(fixed);
    const open = [...this.patterns.values()].filter(
      ({ knapsack, sets }) => !isClosed[knapsack] && !sets.some((j) => isTaken[j]),
    );
    const columns = [...fixed, ...open];
    const { program } = new PatternProgram(problem, columns, false, this.count);
    program.lower.fill(1, rows.firstPattern, rows.firstPattern + fixed.length);
    const offset = this.#applyDecisions(program.objective);
    const engine = new Engine(program, run.work);
    if (this.last)
      engine.setBasis(
        this.basisFor(columns, (pattern) => pattern),
        true,
      );
    run.work.done += 50 * this.patterns.size;
    const verdict = yield* engine.solve({ quick: true });
    this.last = { basis: engine.basis(), columns };
    if (verdict !== "optimal") return null;
    const values = engine.readValues(new Float64Array(program.objective.length));
    const duals = engine.readDuals(new Float64Array(program.rowLower.length));
    // Pricing with a NaN would find no pattern, which reads as a proof that there is none.
    if (!Number.isFinite(sum(values) + sum(duals))) return null;
    return {
      value: values.reduce((total, x, j) => total + x * program.objective[j], offset),
      values,
      duals: duals.map((dual, row) => (row === rows.countRow ? dual : Math.max(0, dual))),
      used: columns
        .map((pattern, f) => ({ pattern, weight: values[rows.firstPattern + f] }))
        .filter(({ weight }) => weight > 1e-6),
    };
  }

  /** The last basis, carried over to a program with other patterns. `identify` says which are the same. */
  basisFor(columns: readonly Pattern[], identify: (pattern: Pattern) => unknown): Uint8Array {
    const { firstPattern, program } = this.rows;
    const { basis, columns: old } = this.last as NonNullable<Master["last"]>;
    const status = new Map(old.map((pattern, f) => [identify(pattern), basis[firstPattern + f]]));
    const carried = new Uint8Array(firstPattern + columns.length + program.rowLower.length);
    carried.set(basis.subarray(0, firstPattern));
    carried.set(
      columns.map((pattern) => status.get(identify(pattern)) ?? 0),
      firstPattern,
    );
    carried.set(basis.subarray(firstPattern + old.length), firstPattern + columns.length);
    return carried;
  }

  #marksOf(fixed: readonly Pattern[]): { isTaken: Uint8Array; isClosed: Uint8Array } {
    const [isTaken, isClosed] = [new Uint8Array(this.problem.setCount), new Uint8Array(this.problem.knapsackCount)];
    for (const { knapsack, sets } of fixed) {
      isClosed[knapsack] = 1;
      for (const j of sets) isTaken[j] = 1;
    }
    return { isTaken, isClosed };
  }

  /** Calls `visit` for each knapsack that is not fixed, with the pricing search set up for these duals. */
  *eachKnapsack(
    duals: Float64Array,
    fixed: readonly Pattern[],
    visit: (k: number, search: PatternSearch) => Task,
  ): Task {
    const { problem, rows, search } = this;
    const { isTaken, isClosed } = this.#marksOf(fixed);
    let current: string | undefined;
    for (const k of sortBy(
      indicesWhere(problem.knapsackCount, (knapsack) => !isClosed[knapsack]),
      problem.tree.parent,
    )) {
      const key = rows.chargesKey(duals, k);
      if (key !== current)
        search.setWorth((j) => (isTaken[j] ? -Infinity : duals[rows.firstSetRow + j] - rows.charge(duals, j, k)));
      current = key;
      yield* visit(k, search);
    }
  }

  /** Adds each knapsack's best pattern, and makes its worth the knapsack's dual. Returns how far those duals rose. */
  *#price(duals: Float64Array, fixed: readonly Pattern[]): Task<number> {
    const step = 1e-9 * (1 + this.run.incumbent.value / this.problem.knapsackCount);
    const { firstKnapsackRow } = this.rows;
    const found: Pattern[] = [];
    const bestOf = new Map<number, BestPattern>();
    let rise = 0;
    yield* this.eachKnapsack(duals, fixed, function* (knapsack, search) {
      const twin = search.twinOf[knapsack];
      const { sets, bar } = bestOf.get(twin) ?? (yield* search.best(knapsack, step));
      bestOf.set(twin, { sets, bar });
      const gain = bar - duals[firstKnapsackRow + knapsack];
      if (sets && (fixed.length === 0 || gain > 1e3 * step)) found.push({ knapsack, sets });
      rise += Math.max(0, gain);
      duals[firstKnapsackRow + knapsack] = bar + step;
    });
    for (const pattern of found) this.#add(pattern);
    return rise;
  }

  /** Computes the Lagrangian bound of any duals, by making each knapsack's dual the worth of its best pattern. */
  *#tighten(duals: Float64Array): Task {
    const { program, firstPattern } = this.rows;
    yield* this.#price(duals, []);
    const objective = program.objective.slice();
    const offset = this.#applyDecisions(objective);
    const bound = offset + dualBound({ ...program, objective }, program, duals, new Float64Array(firstPattern));
    if (bound >= this.bound) return;
    this.bound = bound;
    this.stabilityCentre = duals;
    this.report(bound);
  }
}
