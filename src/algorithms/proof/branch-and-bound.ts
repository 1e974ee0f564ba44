/**
 * Branch and bound over the integer columns of a maximisation, on the warm-started dual simplex.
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
 * What becomes of a node whose LP solution is integral: the column to branch on, `closed` if the node holds no
 * better answer, or `undecided` if its packing must be tried again later with more work.
 */
export type LeafOutcome = number | "closed" | "undecided";

export interface BranchModel {
  /** The simplex on the model's program, with any warm start already set. */
  readonly engine: WarmEngine;
  /** The integer columns by branching priority: an earlier class is branched on first. */
  readonly priorityClasses: readonly Int32Array[];
  /** The integer columns that reduced costs may fix, if those are more than the priority classes hold. */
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
/** The up child is explored first if the fractional part of the column's LP value is above this. */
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
  /** For each change to the domain: the column, and its lower and upper bound before the change. */
  private readonly trail: number[] = [];
  /** Twice the number of columns. A fixing is 2 × column + side + `sideCount` × level. */
  private readonly sideCount: number;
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
    this.sideCount = 2 * program.objective.length;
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

  /** The fixing that keeps a column at `level` or below (side 0), or above `level` (side 1). */
  #fixing(column: number, side: number, level: number): number {
    return 2 * column + side + this.sideCount * level;
  }

  /** The level at which to split a column's range, so that its LP value is cut off or ends up at a bound. */
  #splitLevel(column: number): number {
    const { lower, upper } = this.domain;
    return Math.max(lower[column], Math.min(upper[column] - 1, Math.floor(this.values[column] + 1e-9)));
  }

  /** Applies a fixing. Returns false if it leaves the column no value. */
  #fix(fixing: number): boolean {
    const { lower, upper } = this.domain;
    const level = Math.floor(fixing / this.sideCount);
    const column = (fixing - level * this.sideCount) >> 1;
    const isUp = fixing % 2 === 1;
    if (isUp ? lower[column] > level : upper[column] <= level) return true;
    if (isUp ? upper[column] <= level : lower[column] > level) return false;
    this.trail.push(column, lower[column], upper[column]);
    if (isUp) lower[column] = level + 1;
    else upper[column] = level;
    this.engine.setBounds(column, lower[column], upper[column]);
    const excluded = upper[column] === 0 ? this.model.excludedWith?.(column) : null;
    for (let at = 0; excluded && at < excluded.length; at++) if (!this.#fix(2 * excluded[at])) return false;
    return true;
  }

  /** Undoes the changes to the domain, back to this length of the trail. */
  #undo(length: number): void {
    const { trail } = this;
    const { lower, upper } = this.domain;
    while (trail.length > length) {
      const upperBefore = trail.pop() as number;
      const lowerBefore = trail.pop() as number;
      const column = trail.pop() as number;
      lower[column] = lowerBefore;
      upper[column] = upperBefore;
      this.engine.setBounds(column, lowerBefore, upperBefore);
    }
  }

  /** Returns false if the node's fixings contradict each other. */
  #moveTo(node: TreeNode): boolean {
    const known = this.current !== null && node.parent === this.current ? this.current : null;
    if (!known) this.#undo(0);
    const before = this.trail.length;
    let isSound = true;
    for (let at: TreeNode | null = node; at && at !== known; at = at.parent)
      for (const fixing of at.fixings) isSound &&= this.#fix(fixing);
    this.current = node;
    this.work.done += 3 * (this.trail.length - before);
    return isSound;
  }

  *#explore(node: TreeNode): Task {
    const { model, incumbent, domain } = this;
    const { basis } = node;
    node.basis = null;
    if (!this.#moveTo(node)) return;
    if (node.fixings[0] % 2 === 1 && model.isInfeasible && (yield* model.isInfeasible(domain))) return;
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
      this.pseudocosts.learn(
        node.fixings[0] % this.sideCount,
        node.distance,
        node.bound - Math.max(bound, incumbent.cutoff - 1),
      );
    node.bound = Math.min(node.bound, bound);
    if (node.bound < incumbent.cutoff || !this.#fixByReducedCost(node, bound - incumbent.cutoff)) return "closed";
    this.engine.readValues(values);
    let breaksAFixing = false;
    for (let at = 0; at < this.trail.length; at += 3) {
      const column = this.trail[at];
      const clamped = Math.max(domain.lower[column], Math.min(domain.upper[column], values[column]));
      breaksAFixing ||= Math.abs(values[column] - clamped) > 0.01;
      values[column] = clamped;
    }
    return breaksAFixing && isFirstSolve ? "narrowed" : yield* this.#chooseColumn(node, bound);
  }

  #branch(node: TreeNode, column: number): void {
    const { model, values } = this;
    const keepsBasis = model.usesStrongBranching && this.queue.size * this.duals.length < MAX_KEPT_ROWS;
    const level = this.#splitLevel(column);
    const first = values[column] - level > UP_FIRST_FROM ? 1 : 0;
    for (const side of [1 - first, first]) {
      const distance = Math.abs(level + side - values[column]);
      this.queue.push({
        parent: node,
        fixings: [this.#fixing(column, side, level)],
        bound: node.bound,
        distance: distance > 1e-6 ? distance : 0,
        attempt: 0,
        basis: side !== first && keepsBasis ? this.engine.save() : null,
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
        const level = this.#splitLevel(column);
        for (let side = 1; side >= 0; side--) {
          const estimate = yield* this.#strongBranch(this.#fixing(column, side, level));
          yield* engine.restore(snapshot);
          const drop = bound - Math.max(estimate === "pruned" ? -Infinity : estimate, incumbent.cutoff - 1);
          pseudocosts.learn(2 * column + side, Math.abs(level + side - values[column]), drop);
          score *= Math.max(drop, 1e-6);
          if (estimate !== "pruned") continue;
          this.work.counts.fixings++;
          const otherSide = this.#fixing(column, 1 - side, level);
          node.fixings.push(otherSide);
          return this.#fix(otherSide) ? "narrowed" : "closed";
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
    const trailLength = this.trail.length;
    const pivots = engine.iterations;
    let estimate: number | "pruned" = "pruned";
    if (this.#fix(fixing)) {
      const verdict = yield* engine.reoptimize({ cutoff: this.#simplexCutoff(), iterations: PIVOTS_PER_TRIAL });
      const seemsPruned = verdict === "cutoff" || verdict === "infeasible" || engine.estimate < incumbent.cutoff;
      const isPruned = seemsPruned && this.#provedBound(verdict) < incumbent.cutoff;
      if (!isPruned) estimate = Number.isFinite(engine.estimate) ? engine.estimate : incumbent.cutoff;
    }
    this.#undo(trailLength);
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
        const rate = Math.abs(reduced[column]);
        if (rate * (domain.upper[column] - domain.lower[column]) <= slack) continue;
        // The column can move this many steps from its better bound before the bound falls below the cutoff.
        const steps = rate > slack ? 0 : Math.floor(slack / rate + 1e-9);
        const fixing =
          reduced[column] > 0
            ? this.#fixing(column, 1, domain.upper[column] - steps - 1)
            : this.#fixing(column, 0, domain.lower[column] + steps);
        if (steps >= domain.upper[column] - domain.lower[column]) continue;
        this.work.counts.fixings++;
        node.fixings.push(fixing);
        if (!this.#fix(fixing)) return false;
      }
    }
    return true;
  }
}
