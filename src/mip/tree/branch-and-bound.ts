/**
 * Branch and bound over the integer columns of a maximisation, on the warm-started dual simplex. Bounds may be negative
 * or infinite, but those of an integer column must be whole.
 *
 * A node is closed only by a proved bound, by propagation, or by the client's leaf check. A node whose LP failed keeps its
 * parent's bound, and is branched on like any other.
 */

import type { Task, Work } from "../../base/work.js";
import { WarmEngine } from "../../lp/simplex/warm.js";
import { NodeQueue, type TreeNode } from "./node-queue.js";
import { Pseudocosts } from "./pseudocosts.js";
import { fixByReducedCost } from "./reduced-cost-fixing.js";
import { type Cutoff, type LpEngine, Relaxation, type RelaxationTraits } from "./relaxation.js";
import { type Branching, ReliabilityBranching, type StrongBranching } from "./reliability-branching.js";

/**
 * What becomes of a node whose LP solution is integral:
 * - the column to branch on;
 * - `closed`, if the node holds no better answer;
 * - `undecided`, if it must be tried again later with more work;
 * - a bound, if nothing more can be learnt of it. The tree's bound then never falls below that one.
 */
export type LeafOutcome = number | "closed" | "undecided" | { readonly bound: number };

/** What a client brings to the tree. */
export interface BranchModel extends RelaxationTraits {
  /** The simplex on the model's program, with any warm start already set. */
  readonly engine: LpEngine;
  /** The integer columns by branching priority: an earlier class is branched on first. */
  readonly priorityClasses: readonly Int32Array[];
  /** The integer columns that reduced costs may fix, if those are more than the priority classes hold. */
  readonly fixable?: Int32Array;
  readonly strongBranching: StrongBranching | null;
  /** Offers the answer of an integral LP solution, if it has one. `attempt` counts how often the node was left undecided. */
  evaluateLeaf(lp: Relaxation, attempt: number): Task<LeafOutcome>;
  /** Whether the node can be shown, cheaply, to hold no answer. It is asked after each branch upwards. */
  isInfeasible?(lp: Relaxation): Task<boolean>;
  /** Heuristics from the fractional LP solution of a node that has been branched on. They must restore its domain and basis. */
  searchFrom?(lp: Relaxation, pseudocosts: Pseudocosts): Task;
}

/** Waiting nodes keep a basis until those have this many rows together, which is some tens of megabytes. */
const MAX_KEPT_ROWS = 2e6;
/** After plunging for this many nodes, the search jumps to the open node with the best bound. */
const PLUNGE_NODES = 100;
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
  private readonly lp: Relaxation;
  private readonly branching: ReliabilityBranching;
  private readonly fixable: readonly Int32Array[];
  /** The nodes whose changes the domain holds, from the root down, and the length of the trail before each. */
  private readonly path: TreeNode[] = [];
  private readonly trailLengths: number[] = [];

  constructor(
    private readonly model: BranchModel,
    private readonly incumbent: Cutoff,
    private readonly work: Work,
  ) {
    const { engine, priorityClasses, strongBranching } = model;
    this.lp = new Relaxation(engine, model, incumbent, work);
    this.fixable = model.fixable ? [model.fixable] : priorityClasses;
    this.pseudocosts = new Pseudocosts(engine.program.objective.length);
    this.branching = new ReliabilityBranching(this.lp, this.pseudocosts, priorityClasses, strongBranching, this.fix);
  }

  /** Explores the whole tree. `onBound` receives each bound on those of its answers that beat the incumbent. */
  *run(onBound: (bound: number) => void): Task {
    const { queue, incumbent } = this;
    queue.push({ parent: null, depth: 0, changes: [], bound: Infinity, distance: 0, attempt: 0, basis: null });
    while (queue.size > 0 || queue.lentBound >= incumbent.cutoff) {
      if (queue.size === 0 || this.nodes % BOUND_EVERY === 0) {
        onBound(queue.bound);
        this.work.done += this.path.length;
      }
      if (queue.size > 0) yield* this.step();
      else if (this.work.due(WAITING_WORK)) yield;
    }
    onBound(queue.unresolvedBound);
  }

  /** Explores one open node. */
  *step(): Task {
    const { queue, incumbent } = this;
    const node = queue.next(++this.nodes % PLUNGE_NODES === 0);
    this.work.counts.nodes++;
    if (node.bound >= incumbent.cutoff) yield* this.#explore(node);
    queue.finishActive();
    if (this.work.due(50)) yield;
  }

  /** Narrows the node that is being explored. Returns false if that leaves a column no value. */
  private readonly fix = (side: number, value: number): boolean => {
    this.work.counts.fixings++;
    this.path[this.path.length - 1].changes.push(side, value);
    return this.lp.domain.tighten(side, value);
  };

  /** Gives the domain the node's bounds. Returns false if they contradict each other. */
  #moveTo(node: TreeNode): boolean {
    const { path, trailLengths } = this;
    const { domain } = this.lp;
    let shared = node.parent;
    while (shared && path[shared.depth] !== shared) shared = shared.parent;
    const firstNew = shared ? shared.depth + 1 : 0;
    if (firstNew < path.length) domain.undo(trailLengths[firstNew]);
    path.length = node.depth + 1;
    for (let at: TreeNode | null = node; at && at !== shared; at = at.parent) path[at.depth] = at;
    for (let depth = firstNew; depth <= node.depth; depth++) {
      const { changes } = path[depth];
      trailLengths[depth] = domain.length;
      this.work.done += 2 * changes.length;
      let isFeasible = true;
      for (let at = 0; isFeasible && at < changes.length; at += 2)
        isFeasible = domain.tighten(changes[at], changes[at + 1]);
      if (isFeasible && domain.propagate()) continue;
      domain.undo(trailLengths[depth]);
      path.length = depth;
      return false;
    }
    return true;
  }

  *#explore(node: TreeNode): Task {
    const { model, incumbent, lp, queue } = this;
    const { basis } = node;
    node.basis = null;
    if (!this.#moveTo(node)) return;
    if (node.changes[0] % 2 === 1 && model.isInfeasible && (yield* model.isInfeasible(lp))) return;
    if (basis && lp.engine instanceof WarmEngine) yield* lp.engine.restore(basis);
    let branching: Branching = "narrowed";
    for (let isFirstSolve = node.attempt === 0; branching === "narrowed"; isFirstSolve = false)
      branching = yield* this.#solveAndChoose(node, isFirstSolve);
    const outcome = branching === "integral" ? yield* model.evaluateLeaf(lp, node.attempt) : branching;
    if (outcome === "closed" || node.bound < incumbent.cutoff) return;
    if (outcome === "undecided") {
      node.attempt++;
      queue.postpone(node);
    } else if (typeof outcome === "number") {
      this.#branch(node, outcome);
      if (model.searchFrom && branching !== "integral") yield* model.searchFrom(lp, this.pseudocosts);
    } else queue.leaveUnresolved(Math.min(node.bound, outcome.bound));
  }

  /** Solves the node's LP, fixes columns by reduced cost, and chooses a column to branch on. */
  *#solveAndChoose(node: TreeNode, isFirstSolve: boolean): Task<Branching> {
    const { incumbent, lp } = this;
    const bound = yield* lp.solve();
    if (node.distance > 0 && isFirstSolve) {
      const drop = node.bound - Math.max(bound, incumbent.cutoff - lp.resolution);
      this.pseudocosts.learn(node.changes[0], node.distance, drop);
    }
    node.bound = Math.min(node.bound, bound);
    if (node.bound < incumbent.cutoff) return "closed";
    for (const columns of this.fixable)
      if (!fixByReducedCost(columns, lp.reduced, lp.domain, bound - incumbent.cutoff, this.fix)) return "closed";
    if (!lp.domain.propagate()) return "closed";
    return !lp.readValues() && isFirstSolve ? "narrowed" : yield* this.branching.choose(bound);
  }

  #branch(node: TreeNode, column: number): void {
    const { lp, queue } = this;
    const { engine, values } = lp;
    const keepsBasis = this.model.strongBranching && queue.size * engine.program.rowLower.length < MAX_KEPT_ROWS;
    const level = lp.splitLevel(column);
    const first = values[column] - level > UP_FIRST_FROM ? 1 : 0;
    for (const up of [1 - first, first]) {
      const distance = Math.abs(level + up - values[column]);
      queue.push({
        parent: node,
        depth: node.depth + 1,
        changes: [2 * column + up, level + up],
        bound: node.bound,
        distance: distance > 1e-6 ? distance : 0,
        attempt: 0,
        basis: up !== first && keepsBasis && engine instanceof WarmEngine ? engine.save() : null,
      });
    }
  }
}
