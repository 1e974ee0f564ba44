/**
 * Branch and bound over the 0-1 columns of a maximisation, on the warm-started dual simplex.
 *
 * It dives depth-first and now and then jumps to the open node with the best bound. Once `MOST_OPEN` nodes wait it
 * only dives, which bounds its memory. Every bound comes from `dualBound`, so a node whose LP failed or was cut short
 * keeps a valid one, at worst its parent's.
 */

import { MaxHeap } from "../../base/heap.js";
import type { Task, Work } from "../../base/work.js";
import { type Box, dualBound } from "../../lp/relaxation/dual-bound.js";
import type { Engine } from "../../lp/simplex/engine.js";
import type { Incumbent } from "../state/incumbent.js";
import { Pseudocosts } from "./pseudocosts.js";

/** What a model says of a node whose 0-1 columns are all whole: a column to branch on, or one of these. */
export const CLOSED = -1;
export const UNDECIDED = -2;

export interface BranchModel {
  /** The simplex on the model's program, with any warm start already set. */
  readonly engine: Engine;
  /** The 0-1 columns in tiers: an earlier tier is branched on first. */
  readonly tiers: readonly Int32Array[];
  /** Offers what answer it can make of a whole point. `attempt` counts the node's earlier `UNDECIDED` verdicts. */
  settle(values: Float64Array, box: Box, attempt: number): Task<number>;
  /** Whether the columns fixed at 1 can be shown, cheaply, to rule each other out. */
  isHopeless?(box: Box): Task<boolean>;
}

interface Node {
  readonly parent: Node | null;
  /** 2 × column + value: the branching decision first, then what reduced costs fixed here. */
  readonly fixings: number[];
  bound: number;
  /** How far the decision moved its column in the parent's LP. */
  readonly distance: number;
  attempt: number;
}

const MOST_OPEN = 20_000;
const DIVE_NODES = 100;

export class BranchAndBound {
  nodes = 0;
  private readonly engine: Engine;
  private readonly box: Box;
  private readonly values: Float64Array;
  private readonly duals: Float64Array;
  private readonly reduced: Float64Array;
  private readonly pseudocosts: Pseudocosts;
  private readonly dive: Node[] = [];
  private readonly waiting = new MaxHeap(MOST_OPEN);
  private readonly slots: (Node | null)[] = [];
  private readonly freeSlots: number[] = [];
  private readonly fixed: number[] = [];

  constructor(
    private readonly model: BranchModel,
    private readonly incumbent: Incumbent,
    private readonly work: Work,
  ) {
    this.engine = model.engine;
    const { program } = this.engine;
    this.box = { lower: program.lower.slice(), upper: program.upper.slice() };
    this.values = new Float64Array(program.objective.length);
    this.reduced = new Float64Array(program.objective.length);
    this.duals = new Float64Array(program.rowLower.length);
    this.pseudocosts = new Pseudocosts(program.objective.length);
  }

  /** Explores the whole tree. `onBound` hears of each bound on the answers in it that beat the best one. */
  *run(onBound: (bound: number) => void): Task {
    const { dive, incumbent } = this;

    dive.push({ parent: null, fixings: [], bound: Infinity, distance: 0, attempt: 0 });
    while (dive.length > 0 || this.waiting.size > 0) {
      if (dive.length === 0 || this.nodes % DIVE_NODES === DIVE_NODES - 1) this.#jump(onBound);
      const node = dive.pop() as Node;
      if (node.bound >= incumbent.cutoff) yield* this.#explore(node);
      this.nodes++;
      if (this.work.due(50)) yield;
    }
    onBound(-Infinity);
  }

  #jump(onBound: (bound: number) => void): void {
    const { dive, waiting, slots, freeSlots } = this;
    onBound(dive.reduce((most, { bound }) => Math.max(most, bound), waiting.topKey));
    if (dive.length > 0 && waiting.size + dive.length > MOST_OPEN) return;
    for (const node of dive.splice(0)) {
      const slot = freeSlots.pop() ?? slots.length;
      slots[slot] = node;
      waiting.push(slot, node.bound);
    }
    const slot = waiting.pop();
    dive.push(slots[slot] as Node);
    slots[slot] = null;
    freeSlots.push(slot);
  }

  #fix(fixing: number): void {
    const column = fixing >> 1;
    this.box.lower[column] = fixing & 1;
    this.box.upper[column] = fixing & 1;
    this.engine.setBounds(column, fixing & 1, fixing & 1);
    this.fixed.push(column);
  }

  #moveTo(node: Node): void {
    const { lower, upper } = this.engine.program;
    for (const column of this.fixed) {
      this.box.lower[column] = lower[column];
      this.box.upper[column] = upper[column];
      this.engine.setBounds(column, lower[column], upper[column]);
    }
    this.fixed.length = 0;
    for (let at: Node | null = node; at; at = at.parent) for (const fixing of at.fixings) this.#fix(fixing);
    this.work.done += 8 * this.fixed.length;
  }

  *#explore(node: Node): Task {
    const { model, incumbent, box } = this;
    this.#moveTo(node);
    if (node.fixings[0] & 1 && model.isHopeless && (yield* model.isHopeless(box))) return;
    const bound = yield* this.#solveNode();
    if (node.distance > 0 && node.attempt === 0)
      this.pseudocosts.learn(node.fixings[0], node.distance, node.bound - Math.max(bound, incumbent.cutoff - 1));
    node.bound = Math.min(node.bound, bound);
    if (node.bound < incumbent.cutoff) return;
    this.#fixByReducedCost(node, bound - incumbent.cutoff);

    const values = this.engine.readValues(this.values);
    for (const column of this.fixed) values[column] = box.lower[column];
    let column = this.pseudocosts.choose(model.tiers, values, box);
    if (column < 0) column = yield* model.settle(values, box, node.attempt);
    if (column === CLOSED || node.bound < incumbent.cutoff) return;
    if (column === UNDECIDED) {
      node.attempt++;
      // It goes to the back of the line, unless that is full.
      this.dive.splice(this.dive.length < MOST_OPEN ? 0 : this.dive.length, 0, node);
      return;
    }
    const first = values[column] > 0.3 ? 1 : 0;
    for (const value of [1 - first, first]) {
      const distance = Math.abs(value - values[column]);
      this.dive.push({
        parent: node,
        fixings: [2 * column + value],
        bound: node.bound,
        distance: distance > 1e-6 ? distance : 0,
        attempt: 0,
      });
    }
  }

  /** A proved bound for the current box, with `reduced` to match. */
  *#solveNode(): Task<number> {
    const { engine, duals, reduced, box, incumbent } = this;
    const { program } = engine;
    for (
      let cutoff: number | undefined = incumbent.cutoff - 0.01 - 1e-5 * Math.abs(incumbent.cutoff);
      ;
      cutoff = undefined
    ) {
      const verdict = yield* engine.solve({ cutoff, quick: true });
      this.work.done += 2 * program.values.length + 10 * reduced.length;
      if (verdict === "infeasible" && dualBound(program, box, engine.readRay(duals), reduced, 0) < 0) return -Infinity;
      const bound = dualBound(program, box, engine.readDuals(duals), reduced);
      if (verdict !== "cutoff" || bound < incumbent.cutoff) return bound;
    }
  }

  #fixByReducedCost(node: Node, slack: number): void {
    const { reduced, box } = this;
    for (const tier of this.model.tiers) {
      for (let at = 0; at < tier.length; at++) {
        const column = tier[at];
        if (Math.abs(reduced[column]) <= slack || box.lower[column] === box.upper[column]) continue;
        const fixing = 2 * column + (reduced[column] > 0 ? 1 : 0);
        node.fixings.push(fixing);
        this.#fix(fixing);
      }
    }
  }
}
