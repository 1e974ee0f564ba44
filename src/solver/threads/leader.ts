/**
 * The calling thread's side of a run on several. It runs the whole strategy as one thread would, and between slices
 * exchanges answers, bounds and open nodes with the helpers. It alone holds the result.
 */

import type { PartJob, PartOutcome } from "../../algorithms/engine/part-job.js";
import type { Run, SharedTree, Team } from "../../algorithms/engine/run.js";
import type { TreeDescription } from "../../algorithms/formulations/tree-description.js";
import { lagrangianDecomposition } from "../../algorithms/methods/decomposition/decomposition.js";
import type { Task } from "../../base/work.js";
import type { BranchAndBound } from "../../mip/tree/branch-and-bound.js";
import type { Problem } from "../../model/problem.js";
import { Bell, helperSeed, JOIN_AT, Link, ORDERS_AHEAD, START_AT } from "./link.js";
import {
  type Briefing,
  EPOCH,
  inSharedMemory,
  type Lead,
  type Order,
  plain,
  type Report,
  type Threads,
} from "./messages.js";
import { adoptNodes, lendNodes, type PortableNode, portablePseudocosts } from "./portable-tree.js";

/** A tree is shared once it has explored this many nodes. */
const MIN_NODES = 4;
/** Its method must also have at least this scheduling weight. */
const MIN_TREE_WEIGHT = 0.5;
/** A thread with fewer open nodes than this gets more. */
const FEW_OPEN = 6;
/** It gets at most this many at a time. */
const MAX_LENT = 8;

/** A helper holds at most this many parts of a decomposition, which is enough to outlast the lag of the messages. */
const MAX_PARTS = 6;

/** A helper, as the leader keeps track of it. */
class Member extends Link<Briefing, Order, Report> {
  /**
   * Every node of the shared tree that it has taken since it last had none. The leader takes them back if the helper is
   * lost.
   */
  taken: PortableNode[] = [];
  openCount = 0;
  openBound = -Infinity;
  /** The tree that it has been told of. */
  tree = 0;
  /** The parts for its next order. */
  readonly unsentParts: PartJob[] = [];
  /** For each part that it holds, oldest first: what to call with the outcome. */
  readonly partListeners: ((outcome: PartOutcome | null) => void)[] = [];

  /** The nodes of a tree that are on their way to it. */
  coming(tree: number): PortableNode[] {
    return this.pending.flatMap((order) => (order.tree === tree ? order.nodes : []));
  }
}

export class Leader implements Team, Lead {
  private readonly trees = new Set<SharedTree>();
  turnWeight = 1;
  readonly notes: string[] = [];
  private started: Member[] = [];
  /** Those that have joined, and are not lost. */
  private members: Member[] = [];
  private presolved: Problem | null = null;
  /** The run that the threads help with, and the work that was done before it. */
  private run: Run | null = null;
  private workBefore = 0;
  /** For each thread that has been told to end: a promise of its end. */
  private readonly closings: unknown[] = [];
  private epochEnd = Infinity;
  private shared: SharedTree | null = null;
  private treeNumber = 0;
  private readonly bell = new Bell();

  constructor(
    private readonly threads: Threads,

    private readonly seed: number,
  ) {}

  get size(): number {
    return 1 + this.members.length;
  }

  /** The helpers know of one problem only, so each run gets new ones. */
  follow(run: Run | null): void {
    for (const member of this.epochEnd === Infinity ? this.started : this.members)
      if (member.loss !== null) this.#noteLoss(member);
    this.closings.push(...this.started.map(({ channel }) => channel?.close()));
    [this.started, this.members, this.presolved, this.shared, this.epochEnd] = [[], [], null, null, Infinity];
    [this.run, this.workBefore] = [run, run?.work.done ?? 0];
  }

  begin(problem: Problem): void {
    this.presolved = problem;
  }

  *runTree(tree: BranchAndBound, description: SharedTree["description"], onBound: (bound: number) => void): Task {
    const shared: SharedTree = { tree, description, weight: this.turnWeight };
    this.trees.add(shared);
    try {
      for (const _ of tree.run(onBound)) {
        shared.weight = this.turnWeight;
        yield;
      }
    } finally {
      this.trees.delete(shared);
    }
  }

  lendPart(job: PartJob, onDone: (outcome: PartOutcome | null) => void): boolean {
    const member = this.members.find(({ partListeners }) => partListeners.length < MAX_PARTS);
    member?.unsentParts.push(job);
    member?.partListeners.push(onDone);
    return member !== undefined;
  }

  exchange(mayWait: boolean): boolean {
    const { run } = this;
    if (!run) return true;
    const done = run.work.done - this.workBefore;
    if (done < START_AT || run.incumbent.isSettled) return true;
    if (this.started.length === 0)
      this.started = Array.from({ length: this.threads.count - 1 }, () => new Member(this.threads, this.bell));
    if (this.epochEnd === Infinity && this.presolved && done >= JOIN_AT) this.#brief(run, this.presolved);
    for (; run.work.done >= this.epochEnd; this.epochEnd += EPOCH) {
      const isAnyLate = this.members.some(({ isLate }) => isLate);
      if (isAnyLate && mayWait) return false;
      if (isAnyLate) run.pacing.noteClockDependence();
      this.#chooseTree();
      for (const member of this.members) if (member.isDue && !member.isLate) this.#read(member, run);
      for (const member of this.members) if (!member.isDue) member.order(this.#orderFor(member, run));
      this.#noteLentBound();
    }
    return true;
  }

  news(maxMs: number): Promise<void> {
    return this.bell.wait(maxMs);
  }

  async dismiss(): Promise<void> {
    this.follow(null);
    await Promise.all(this.closings);
  }

  #brief(run: Run, presolved: Problem): void {
    const { incumbent, work, problem } = run;
    const { horizon } = run.pacing;
    const common = inSharedMemory({
      checked: { ...problem.exact.checked, ids: null, notes: [] },
      problem: plain(problem),
      presolved: plain(presolved),
      certificate: incumbent.certificate,
      best: incumbent.entries[0].assignment,
    });
    this.members = [...this.started];
    for (const [at, member] of this.members.entries()) {
      const seed = helperSeed(this.seed, at);
      member.send({ kind: "briefing", ...common, seed, horizon, workDone: work.done });
      member.best = incumbent.entries[0];
      for (let n = 0; n < ORDERS_AHEAD; n++) member.order(this.#orderFor(member, run));
    }
    this.epochEnd = work.done + EPOCH;
  }

  #chooseTree(): void {
    if (this.shared && this.trees.has(this.shared)) return;
    this.shared =
      [...this.trees].find(({ tree, weight }) => tree.nodes >= MIN_NODES && weight >= MIN_TREE_WEIGHT) ?? null;
    this.treeNumber++;
    for (const member of this.members) [member.taken, member.openCount, member.openBound] = [[], 0, -Infinity];
  }

  #read(member: Member, run: Run): void {
    const queue = this.shared?.tree.queue;
    const report = member.inbox.shift();
    if (!report) {
      if (queue) adoptNodes(queue, [...member.taken, ...member.coming(this.treeNumber)]);
      this.members = this.members.filter((other) => other !== member);
      for (const listener of member.partListeners.splice(0)) listener(null);
      this.#noteLoss(member);
      return;
    }
    const order = member.pending.shift() as Order;
    const { best, foundBy = "helper threads" } = report;
    if (best) run.monitor.creditTo(foundBy, () => run.incumbent.offer(run.problem, best));
    for (const outcome of report.outcomes)
      run.monitor.creditTo(lagrangianDecomposition.name, () => member.partListeners.shift()?.(outcome));
    if (report.isClockDependent) run.pacing.noteClockDependence();
    run.work.counts.nodes += report.nodeCount;
    run.work.counts.pivots += report.pivotCount;
    run.work.counts.cuts += report.cutCount;
    if (!queue || order.tree !== this.treeNumber) return;
    adoptNodes(queue, report.returned);
    member.taken = report.openBound === -Infinity ? [] : [...member.taken, ...order.nodes];
    member.openCount = report.openCount;
    member.openBound = report.openBound;
  }

  #noteLoss(member: Member): void {
    this.notes.push(member.lossNote(this.started.indexOf(member)));
  }

  #orderFor(member: Member, { incumbent, pacing }: Run): Order {
    const { shared, treeNumber } = this;
    const [best] = incumbent.entries;
    const [leaderOpen, helperOpen] = [
      shared?.tree.queue.size ?? 0,
      member.openCount + member.coming(treeNumber).length,
    ];
    const half = (difference: number): number => Math.max(0, Math.min(MAX_LENT, Math.floor(difference / 2)));
    const isNewTree = shared !== null && member.tree !== treeNumber;
    const order: Order = {
      kind: "order",
      best: member.best === best ? null : best.assignment,
      bound: incumbent.bound,
      usedFraction: pacing.usedFraction(),
      tree: shared ? treeNumber : 0,
      description: isNewTree
        ? {
            ...(shared.description as TreeDescription),
            problem: plain(shared.description.problem) as Problem,
            pseudocosts: portablePseudocosts(shared.tree.pseudocosts),
          }
        : null,
      weight: (shared?.weight ?? 0) * this.size,
      nodes: shared && helperOpen < FEW_OPEN ? lendNodes(shared.tree.queue, half(leaderOpen + 1 - helperOpen)) : [],
      wanted:
        leaderOpen < FEW_OPEN && !member.pending.some(({ wanted }) => wanted > 0)
          ? half(member.openCount - leaderOpen)
          : 0,
      parts: member.unsentParts.splice(0),
    };
    member.best = best;
    member.tree = order.tree;
    return order;
  }

  #noteLentBound(): void {
    if (!this.shared) return;
    const bounds = this.members.flatMap((member) => [
      member.openBound,
      ...member.coming(this.treeNumber).map(({ bound }) => bound),
    ]);
    this.shared.tree.queue.lentBound = Math.max(...bounds);
  }
}
