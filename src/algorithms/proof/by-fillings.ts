/**
 * A stronger bound, and a proof, for knapsacks that hold only a few sets.
 *
 * Column generation solves the relaxation over fillings. Its prices give each filling a regret: how far it falls short
 * of its knapsack's best. An answer is worth at most the bound less its fillings' regrets, so a better answer can use
 * only fillings of small regret. Those are listed and branched on (Baldacci, Christofides and Mingozzi, 2008). If they
 * are too many, the best are taken, which still rules out the top of the range, and the list grows for the next pass.
 */
import { type Box, dualBound } from "../../lp/dual-bound.js";
import { Engine } from "../../lp/simplex/engine.js";
import { indicesWhere, sequence } from "../../model/arrays.js";
import { emptyAssignment, type Problem } from "../../model/problem.js";
import { type Task, within } from "../../model/work.js";
import type { Run } from "../run.js";
import { BranchAndBound, type BranchModel, CLOSED } from "./branch.js";
import { type Filling, FillingProgram } from "./filling-program.js";
import { FillingSearch } from "./filling-search.js";

/** Pricing leans this far towards the best duals so far, which damps their swings (Wentges, 1997). */
const SMOOTHING = +(process.env.SM ?? 0.6);
const FIRST_LIST = +(process.env.FL ?? 6);
const MOST_LISTED = 200_000;

export function* proveByFillings(problem: Problem, run: Run): Task {
  const prover = new FillingProver(problem, run);
  yield* prover.generateColumns();
  if (process.env.DBG)
    console.log("cg", prover.bound, prover.rounds, prover.fillings.length, run.keeper.value, run.work.done / 1e6);
  for (
    let most = FIRST_LIST * (problem.knapsackCount + 20);
    prover.bound < Infinity;
    most = Math.min(MOST_LISTED, 3 * most)
  ) {
    const { fillings, floor } = yield* prover.list(most);
    const model = fillingModel(problem, fillings, run);
    const bb = new BranchAndBound(model, run.keeper, run.work);
    const isWhole = floor < run.keeper.target;
    yield* isWhole || most === MOST_LISTED
      ? bb.run(floor)
      : within(bb.run(floor), run.work, 40 * most * model.program.rowLower.length);
    if (process.env.DBG)
      console.log("bb", fillings.length, floor, bb.nodes, run.keeper.value, run.keeper.bound, run.work.done / 1e6);
    if (isWhole || most === MOST_LISTED) return;
  }
}

class FillingProver {
  /** The best bound, and its duals. */
  bound = Infinity;
  rounds = 0;
  private centre: Float64Array = new Float64Array(0);
  readonly fillings: Filling[] = [];
  private readonly known = new Set<string>();
  private readonly search: FillingSearch;
  /** The rows do not depend on the fillings, and a bound needs none of them. */
  private readonly rows: FillingProgram;

  constructor(
    private readonly problem: Problem,
    private readonly run: Run,
  ) {
    this.search = new FillingSearch(problem, run.work);
    this.rows = new FillingProgram(problem, [], false);
    const best = run.keeper.bestIn(problem);
    for (let k = 0; k < problem.knapsackCount; k++)
      this.add(
        k,
        indicesWhere(best.length, (j) => best[j] === k),
      );
  }

  private add(knapsack: number, sets: Int32Array): void {
    const key = `${knapsack}:${sets}`;
    if (!this.known.has(key)) this.fillings.push({ knapsack, sets });
    this.known.add(key);
  }

  *generateColumns(): Task {
    const { problem, run, fillings } = this;
    const rowCount = this.rows.program.rowLower.length;
    let previous: Uint8Array | null = null;
    for (;;) {
      const { program } = new FillingProgram(problem, fillings, false);
      const engine = new Engine(program, run.work);
      if (previous) {
        const basis = new Uint8Array(program.objective.length + rowCount);
        basis.set(previous.subarray(0, previous.length - rowCount));
        basis.set(previous.subarray(previous.length - rowCount), program.objective.length);
        engine.setBasis(basis, true);
      }
      if ((yield* engine.solve({ quick: true })) !== "optimal") return;
      this.rounds++;
      previous = engine.basis();
      const value = engine
        .readValues(new Float64Array(program.objective.length))
        .reduce((total, x, j) => total + x * program.objective[j], 0);
      const duals = engine.readDuals(new Float64Array(rowCount)).map((dual) => Math.max(0, dual));
      const before = fillings.length;
      for (const lean of this.bound < Infinity ? [SMOOTHING, 0] : [0]) {
        if (fillings.length === before)
          yield* this.price(duals.map((dual, row) => (lean > 0 ? dual + lean * (this.centre[row] - dual) : dual)));
      }
      if (fillings.length === before || this.bound - value < 0.05 + 1e-7 * value) return;
    }
  }

  /** Runs `visit` for each knapsack, with the search set to that knapsack's worths. */
  private *eachKnapsack(duals: Float64Array, visit: (k: number) => Task): Task {
    const { problem, rows } = this;
    let current = "";
    for (const k of problem.members.index) {
      const [perCost, perSlot] = rows.charges(duals, k);
      if (current !== `${perCost} ${perSlot}`)
        this.search.setWorth((j) => duals[rows.firstSetRow + j] - perCost * problem.cost[j] - perSlot);
      current = `${perCost} ${perSlot}`;
      yield* visit(k);
    }
  }

  /** Adds each knapsack's best filling. With its worth as the knapsack's dual, the duals bound all fillings. */
  private *price(duals: Float64Array): Task {
    const { search, rows } = this;
    const self = this;
    const step = 1e-9 * (1 + this.run.keeper.value / this.problem.knapsackCount);
    yield* this.eachKnapsack(duals, function* (k) {
      let best: Int32Array | null = null;
      let bar = step;
      // The table is usually exact, so a first search right at its figure goes straight to the best filling.
      for (const threshold of [Math.max(step, search.ceiling(k) - step), step]) {
        if (best) break;
        yield* search.search(k, threshold, (sets, worth) => {
          best = sets;
          bar = worth + step;
          return bar;
        });
      }
      if (best) self.add(k, best);
      duals[rows.firstKnapsackRow + k] = bar + step;
    });
    const bound = dualBound(rows.program, rows.program, duals, new Float64Array(rows.firstFilling));
    if (bound >= this.bound) return;
    this.bound = bound;
    this.centre = duals;
    this.run.keeper.tighten(bound);
  }

  /** About `most` fillings of least regret, and a bound on any answer that uses another. */
  *list(most: number): Task<{ fillings: Filling[]; floor: number }> {
    const { centre, rows, search } = this;
    let allowed = this.bound - this.run.keeper.target + 1e-3;
    let listed: (Filling & { regret: number })[] = [];
    const trim = (): void => {
      listed.sort((a, b) => a.regret - b.regret);
      allowed = listed[most].regret - 1e-9 * (1 + listed[most].regret);
      listed = listed.slice(0, most);
    };
    yield* this.eachKnapsack(centre, (knapsack) => {
      const best = centre[rows.firstKnapsackRow + knapsack];
      return search.search(knapsack, best - allowed, (sets, worth) => {
        if (listed.push({ knapsack, sets, regret: best - worth }) > 2 * most) trim();
        this.run.work.done += 200;
        return best - allowed;
      });
    });
    if (listed.length > most) trim();
    const keys = new Set(listed.map(({ knapsack, sets }) => `${knapsack}:${sets}`));
    const isPartial = this.bound - allowed >= this.run.keeper.target;
    const generated = isPartial ? this.fillings.filter(({ knapsack, sets }) => !keys.has(`${knapsack}:${sets}`)) : [];
    return { fillings: [...listed, ...generated], floor: this.bound - allowed + 1e-6 };
  }
}

function fillingModel(problem: Problem, fillings: readonly Filling[], { keeper }: Run): BranchModel {
  const { program, firstFilling } = new FillingProgram(problem, fillings, true);
  const columns = sequence(fillings.length).map((f) => firstFilling + f);
  return {
    program,
    tiers: [sequence(problem.setCount), columns],
    *settle(values: Float64Array, { lower, upper }: Box): Task<number> {
      const assignment = emptyAssignment(problem);
      const used = columns.filter((column) => values[column] > 0.5);
      for (const column of used)
        for (const j of fillings[column - firstFilling].sets) assignment[j] = fillings[column - firstFilling].knapsack;
      keeper.offer(problem, assignment);
      yield;
      const isFree = (column: number): boolean => lower[column] < upper[column];
      return used.find(isFree) ?? columns.find(isFree) ?? CLOSED;
    },
  };
}
