/**
 * Branch and bound over the 0-1 columns of a maximisation, on the warm-started dual simplex.
 *
 * Every bound comes from `dualBound`, so a node whose LP failed or was cut short keeps a valid one, at worst its
 * parent's.
 */

import type { Task, Work } from "../../base/work.js";
import { type Domain, dualBound } from "../../lp/relaxation/dual-bound.js";
import type { Verdict } from "../../lp/simplex/engine.js";
import type { Snapshot, WarmEngine } from "../../lp/simplex/warm.js";
import type { Incumbent } from "../state/incumbent.js";
import type { TreeNode } from "./node-queue.js";
import { NodeQueue } from "./node-queue.js";
import { Pseudocosts } from "./pseudocosts.js";

/**
 * What becomes of a node whose 0-1 columns are all integral: the column to branch on, `closed` if the node holds no
 * better answer, or `undecided` if its packing must be tried again later with more work.
 */
export type LeafOutcome = number | "closed" | "undecided";

export interface BranchModel {
  /** The simplex on the model's program, with any warm start already set. */
  readonly engine: WarmEngine;
  /** The 0-1 columns by branching priority: an earlier class is branched on first. */
  readonly priorityClasses: readonly Int32Array[];
  /** The 0-1 columns that reduced costs may fix, if those are more than the priority classes hold. */
  readonly fixable?: Int32Array;
  /** Whether to use strong branching on a column until its pseudocosts are reliable. */
  readonly usesStrongBranching?: boolean;
  /** The columns that must also be 0 if this column is 0. */
  excludedWith?(column: number): Int32Array | null;
  /** Offers the answer of an integral LP solution, if it has one. `attempt` counts how often the node was left undecided. */
  evaluateLeaf(values: Float64Array, domain: Domain, attempt: number): Task<LeafOutcome>;
  /** Whether the columns fixed at 1 can be shown, cheaply, to rule each other out. */
  isInfeasible?(domain: Domain): Task<boolean>;
}

/** The column to branch on, or why there is none: no column is fractional, the domain has narrowed, or the node is closed. */
type Branching = number | "integral" | "narrowed" | "closed";

/** Strong branching evaluates at most this many candidates. */
const MAX_CANDIDATES = 12;
/** It stops after this many candidates in a row bring no improvement. */
const LOOKAHEAD = 4;
/** It gives each child at most this many pivots. */
const PIVOTS_PER_TRIAL = 25;
/** In all, strong branching may use this many pivots. */
const FREE_TRIAL_PIVOTS = 1000;
/** It may also use this fraction of all the tree's pivots. */
const TRIAL_PIVOT_FRACTION = 0.5;
/** The simplex's cost perturbation moves the objective by up to this fraction. */
const PERTURBATION_ERROR = 2e-6;
/** Waiting nodes keep a basis until those have this many rows together, which is some tens of megabytes. */
const MAX_KEPT_ROWS = 2e6;
/** After diving for this many nodes, the search jumps to the open node with the best bound. */
const DIVE_NODES = 100;
/** The bound of the tree is reported once in this many nodes. */
const BOUND_EVERY = 16;
/** The work that is counted for each wait, while other threads hold all the open nodes. */
const WAITING_WORK = 1e5;
/** The child that fixes a column at 1 is explored first if the column's LP value is above this. */
const UP_FIRST_FROM = 0.3;

export class BranchAndBound {
  nodes = 0;
  readonly queue = new NodeQueue();
  readonly pseudocosts: Pseudocosts;
  private readonly engine: WarmEngine;
  private readonly fixable: readonly Int32Array[];
  private readonly domain: Domain;
  private readonly values: Float64Array;
  private readonly duals: Float64Array;
  private readonly reduced: Float64Array;
  private readonly fixed: number[] = [];
  /** The node whose fixings the domain holds. */
  private current: TreeNode | null = null;
  private readonly candidates = new Int32Array(MAX_CANDIDATES);

  private strongBranchingPivots = 0;

  constructor(
    private readonly model: BranchModel,
    private readonly incumbent: Incumbent,
    private readonly work: Work,
  ) {
    this.engine = model.engine;
    this.fixable = model.fixable ? [model.fixable] : model.priorityClasses;
    const { program } = this.engine;
    this.domain = { lower: program.lower.slice(), upper: program.upper.slice() };
    this.values = new Float64Array(program.objective.length);
    this.reduced = new Float64Array(program.objective.length);
    this.duals = new Float64Array(program.rowLower.length);
    this.pseudocosts = new Pseudocosts(program.objective.length);
  }

  /** Explores the whole tree. `onBound` receives each bound on those of its answers that beat the incumbent. */
  *run(onBound: (bound: number) => void): Task {
    const { queue, incumbent } = this;
    queue.adopt([{ fixings: [], bound: Infinity, attempt: 0 }]);
    while (queue.size > 0 || queue.lentBound >= incumbent.cutoff) {
      if (queue.size === 0 || this.nodes % BOUND_EVERY === 0) onBound(queue.bound);
      if (queue.size > 0) yield* this.step();
      else if (this.work.due(WAITING_WORK)) yield;
    }
    onBound(-Infinity);
  }

  /** Explores one open node. */
  *step(): Task {
    const node = this.queue.next(++this.nodes % DIVE_NODES === 0);
    this.work.counts.nodes++;
    if (node.bound >= this.incumbent.cutoff) yield* this.#explore(node);
    this.queue.finishActive();
    if (this.work.due(50)) yield;
  }

  /** Applies a fixing, which is 2 × column + value. Returns false if the column is fixed at its other value. */
  #fix(fixing: number): boolean {
    const { lower, upper } = this.domain;
    const column = fixing >> 1;
    const value = fixing & 1;
    if (lower[column] === upper[column]) return lower[column] === value;
    lower[column] = value;
    upper[column] = value;
    this.engine.setBounds(column, value, value);
    this.fixed.push(column);
    const excluded = value === 0 ? this.model.excludedWith?.(column) : null;
    for (let at = 0; excluded && at < excluded.length; at++) if (!this.#fix(2 * excluded[at])) return false;
    return true;
  }

  /** Frees the columns that were fixed after the first `count`. */
  #undo(count: number): void {
    const { lower, upper } = this.engine.program;
    while (this.fixed.length > count) {
      const column = this.fixed.pop() as number;
      this.domain.lower[column] = lower[column];
      this.domain.upper[column] = upper[column];
      this.engine.setBounds(column, lower[column], upper[column]);
    }
  }

  /** Returns false if the node's fixings contradict each other. */
  #moveTo(node: TreeNode): boolean {
    const known = this.current !== null && node.parent === this.current ? this.current : null;
    if (!known) this.#undo(0);
    const before = this.fixed.length;
    let isSound = true;
    for (let at: TreeNode | null = node; at && at !== known; at = at.parent)
      for (const fixing of at.fixings) isSound &&= this.#fix(fixing);
    this.current = node;
    this.work.done += 8 * (this.fixed.length - before);
    return isSound;
  }

  *#explore(node: TreeNode): Task {
    const { model, incumbent, domain } = this;
    const { basis } = node;
    node.basis = null;
    if (!this.#moveTo(node)) return;
    if (node.fixings[0] & 1 && model.isInfeasible && (yield* model.isInfeasible(domain))) return;
    if (basis) yield* this.engine.restore(basis);
    let branching: Branching = "narrowed";
    for (let isFirstSolve = node.attempt === 0; branching === "narrowed"; isFirstSolve = false)
      branching = yield* this.#solveAndChoose(node, isFirstSolve);
    const outcome = branching === "integral" ? yield* model.evaluateLeaf(this.values, domain, node.attempt) : branching;
    if (outcome === "closed" || node.bound < incumbent.cutoff) return;
    if (outcome !== "undecided") return this.#branch(node, outcome);
    node.attempt++;
    this.queue.postpone(node);
  }

  /** Solves the node's LP, fixes columns by reduced cost, and chooses a column to branch on. */
  *#solveAndChoose(node: TreeNode, isFirstSolve: boolean): Task<Branching> {
    const { incumbent, domain, values } = this;
    const bound = yield* this.#solveNode();
    if (node.distance > 0 && isFirstSolve)
      this.pseudocosts.learn(node.fixings[0], node.distance, node.bound - Math.max(bound, incumbent.cutoff - 1));
    node.bound = Math.min(node.bound, bound);
    if (node.bound < incumbent.cutoff || !this.#fixByReducedCost(node, bound - incumbent.cutoff)) return "closed";
    this.engine.readValues(values);
    let breaksAFixing = false;
    for (const fixed of this.fixed) {
      breaksAFixing ||= Math.abs(values[fixed] - domain.lower[fixed]) > 0.01;
      values[fixed] = domain.lower[fixed];
    }
    return breaksAFixing && isFirstSolve ? "narrowed" : yield* this.#chooseColumn(node, bound);
  }

  #branch(node: TreeNode, column: number): void {
    const { model, values } = this;
    const keepsBasis = model.usesStrongBranching && this.queue.size * this.duals.length < MAX_KEPT_ROWS;
    const first = values[column] > UP_FIRST_FROM ? 1 : 0;
    for (const value of [1 - first, first]) {
      const distance = Math.abs(value - values[column]);
      this.queue.push({
        parent: node,
        fixings: [2 * column + value],
        bound: node.bound,
        distance: distance > 1e-6 ? distance : 0,
        attempt: 0,
        basis: value !== first && keepsBasis ? this.engine.save() : null,
      });
    }
  }

  /** Reliability branching (Achterberg, Koch and Martin, 2005): strong branching on a column until it has pseudocosts. */
  *#chooseColumn(node: TreeNode, bound: number): Task<Branching> {
    const { engine, pseudocosts, candidates, values, incumbent } = this;
    const count = pseudocosts.list(this.model.priorityClasses, values, this.domain, candidates);
    if (count === 0) return "integral";
    const mayStrongBranch =
      this.model.usesStrongBranching &&
      this.strongBranchingPivots < TRIAL_PIVOT_FRACTION * engine.iterations + FREE_TRIAL_PIVOTS;
    let [best, bestScore] = [candidates[0], 0];
    let snapshot: Snapshot | null = null;
    for (let at = 0, misses = 0; mayStrongBranch && at < count && misses < LOOKAHEAD; at++) {
      const column = candidates[at];
      let score = pseudocosts.score(column, values[column]);
      if (!pseudocosts.knows(column)) {
        snapshot ??= engine.save();
        score = 1;
        for (const value of [1, 0]) {
          const estimate = yield* this.#strongBranch(2 * column + value);
          yield* engine.restore(snapshot);
          const drop = bound - Math.max(estimate === "pruned" ? -Infinity : estimate, incumbent.cutoff - 1);
          pseudocosts.learn(2 * column + value, Math.abs(value - values[column]), drop);
          score *= Math.max(drop, 1e-6);
          if (estimate !== "pruned") continue;
          this.work.counts.fixings++;
          node.fixings.push(2 * column + 1 - value);
          return this.#fix(2 * column + 1 - value) ? "narrowed" : "closed";
        }
      }
      misses = score > bestScore ? 0 : misses + 1;
      if (score > bestScore) [best, bestScore] = [column, score];
    }
    return best;
  }

  /** Estimates a child's objective by a few pivots. It is `pruned` only if a checked bound shows that it holds no better answer. */
  *#strongBranch(fixing: number): Task<number | "pruned"> {
    const { engine, incumbent } = this;
    const [count, pivots] = [this.fixed.length, engine.iterations];
    let estimate: number | "pruned" = "pruned";
    if (this.#fix(fixing)) {
      const verdict = yield* engine.reoptimize({ cutoff: this.#simplexCutoff(), iterations: PIVOTS_PER_TRIAL });
      const seemsPruned = verdict === "cutoff" || verdict === "infeasible" || engine.estimate < incumbent.cutoff;
      const isPruned = seemsPruned && this.#provedBound(verdict) < incumbent.cutoff;
      if (!isPruned) estimate = Number.isFinite(engine.estimate) ? engine.estimate : incumbent.cutoff;
    }
    this.#undo(count);
    this.strongBranchingPivots += engine.iterations - pivots + 10;
    return estimate;
  }

  #simplexCutoff(): number {
    const { cutoff } = this.incumbent;
    return cutoff - 0.01 - PERTURBATION_ERROR * Math.abs(cutoff);
  }

  /** A bound for the current domain from the simplex's last duals, with `reduced` to match. */
  #provedBound(verdict: Verdict): number {
    const { engine, duals, reduced, domain } = this;
    const { program } = engine;
    this.work.done += 2 * program.values.length + 10 * reduced.length;
    if (verdict === "infeasible" && dualBound(program, domain, engine.readRay(duals), reduced, 0) < 0) return -Infinity;
    return dualBound(program, domain, engine.readDuals(duals), reduced);
  }

  *#solveNode(): Task<number> {
    const { engine, incumbent } = this;
    const verdict = yield* engine.reoptimize({ cutoff: this.#simplexCutoff() });
    const bound = this.#provedBound(verdict);
    const isClear = verdict === "optimal" && bound > incumbent.cutoff + (PERTURBATION_ERROR * Math.abs(bound)) / 10;
    return bound < incumbent.cutoff || isClear ? bound : this.#provedBound(yield* engine.solve({ quick: true }));
  }

  /** Returns false if the fixings contradict each other. */
  #fixByReducedCost(node: TreeNode, slack: number): boolean {
    const { reduced, domain } = this;
    for (const columns of this.fixable) {
      for (let at = 0; at < columns.length; at++) {
        const column = columns[at];
        if (Math.abs(reduced[column]) <= slack || domain.lower[column] === domain.upper[column]) continue;
        const fixing = 2 * column + (reduced[column] > 0 ? 1 : 0);
        this.work.counts.fixings++;
        node.fixings.push(fixing);
        if (!this.#fix(fixing)) return false;
      }
    }
    return true;
  }
}
