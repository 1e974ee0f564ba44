/** A thread that helps a run: the portfolio's searches with a seed of its own, and the subtrees and parts that it is lent. */

import { Incumbent } from "../../algorithms/engine/incumbent.js";
import { Monitor } from "../../algorithms/engine/monitor.js";
import { Pacing } from "../../algorithms/engine/pacing.js";
import type { PartJob, PartOutcome } from "../../algorithms/engine/part-job.js";
import { newRun, type Run } from "../../algorithms/engine/run.js";
import { runSchedule, type ScheduledMethod } from "../../algorithms/engine/schedule.js";
import { SHARE } from "../../algorithms/engine/share.js";
import { treeFrom } from "../../algorithms/formulations/tree-description.js";
import { lagrangianDecomposition } from "../../algorithms/methods/decomposition/decomposition.js";
import { solvePart } from "../../algorithms/methods/decomposition/solve-part.js";
import { PORTFOLIO } from "../../algorithms/portfolio.js";
import { Random } from "../../base/random.js";
import { type Task, Work } from "../../base/work.js";
import type { BranchAndBound } from "../../mip/tree/branch-and-bound.js";
import { ExactSums } from "../../model/exact.js";
import type { Assignment } from "../../model/problem.js";
import { type AssignBriefing, type AssignOrder, type AssignReport, assignHelper } from "../assign/helper.js";
import { epochOfHelper } from "./link.js";
import { type Briefing, EPOCH, type Order, type Report } from "./messages.js";
import { adoptNodes, adoptPseudocosts, lendNodes } from "./portable-tree.js";

export class Helper {
  private readonly run: Run;
  private readonly task: Task;
  private order: Order | null = null;
  private tree: BranchAndBound | null = null;
  /** The parts of a decomposition that it has yet to finish, and the outcomes that it has yet to report. */
  private readonly parts: PartJob[] = [];
  private readonly outcomes: PartOutcome[] = [];
  private epochs = 0;
  private epochEnd: number;
  /** The best answer that the leader knows of. */
  private known: unknown;

  constructor({ checked, certificate, best, seed, horizon, workDone, ...problems }: Briefing) {
    const exact = new ExactSums(checked);
    const [problem, presolved] = [problems.problem, problems.presolved].map((plainProblem) => ({
      ...plainProblem,
      exact,
    }));
    const work = new Work();
    work.done = workDone;
    const monitor = new Monitor(work);
    const incumbent = new Incumbent(problem, work, { onImprovement: (what) => monitor.noteImprovement(what) });
    this.#takeAnswer(incumbent, best);
    incumbent.offerMultipliers(certificate);
    this.epochEnd = work.done;
    this.run = newRun({
      problem,
      incumbent,
      work,
      monitor,
      random: new Random(seed),
      pacing: new Pacing(horizon, () => this.order?.usedFraction ?? 0),
    });
    const subtrees: ScheduledMethod = {
      name: "branch and bound",
      phase: "proof",
      needs: [],
      share: () => (this.tree && this.tree.queue.bound > -Infinity ? (this.order?.weight ?? 0) : 0),
      start: () => this.#explore(),
    };
    const parts: ScheduledMethod = {
      ...lagrangianDecomposition,
      appliesTo: () => true,
      share: () => (this.parts.length > 0 ? SHARE.decisive : 0),
      start: () => this.#solveParts(),
    };
    this.task = runSchedule(presolved, this.run, [
      ...PORTFOLIO.filter(({ phase }) => phase === "search"),
      subtrees,
      parts,
    ]);
  }

  *#solveParts(): Task {
    for (;;) {
      const job = this.parts.at(0);
      if (job) {
        this.outcomes.push(yield* solvePart(job, this.run));
        this.parts.shift();
      } else if (this.run.work.due(EPOCH / 10)) yield;
    }
  }

  *#explore(): Task {
    for (;;) {
      const { tree } = this;
      if (tree && tree.queue.size > 0) yield* tree.step();
      else if (this.run.work.due(EPOCH / 10)) yield;
    }
  }

  /**
   * This thread's problem lacks the lazy rows, so its incumbent may improve on the leader's answer by dropping a set that they
   * need. Nodes are pruned against that better answer, so it must be reported like any other.
   */
  #takeAnswer(incumbent: Incumbent, answer: Assignment): void {
    incumbent.offer(incumbent.problem, answer);
    const [best] = incumbent.entries;
    if (best?.assignment.every((k, j) => k === answer[j])) this.known = best;
  }

  /** Works for one epoch. */
  carryOut(order: Order): Report {
    const { incumbent, work } = this.run;
    const { nodes, pivots, cuts } = work.counts;
    if (order.best) this.#takeAnswer(incumbent, order.best);
    incumbent.tighten(order.bound);
    this.#takeTree(order);
    this.parts.push(...order.parts);
    this.epochEnd += epochOfHelper(this.epochs++);
    while (work.done < this.epochEnd && !this.task.next().done);

    const [best] = incumbent.entries;
    const isNews = best !== this.known;
    this.known = best;
    const queue = this.tree?.queue;
    const returned = queue ? lendNodes(queue, Math.min(order.wanted, Math.floor(queue.size / 2))) : [];
    return {
      best: isNews ? best.assignment : null,
      isClockDependent: this.run.pacing.isClockDependent,
      foundBy: this.run.monitor.foundBy,
      nodeCount: work.counts.nodes - nodes,
      pivotCount: work.counts.pivots - pivots,
      cutCount: work.counts.cuts - cuts,
      returned,
      openCount: queue?.size ?? 0,
      openBound: queue?.bound ?? -Infinity,
      outcomes: this.outcomes.splice(0),
    };
  }

  #takeTree(order: Order): void {
    const { incumbent, problem, work } = this.run;
    const { description } = order;
    if (order.tree !== this.order?.tree) this.tree = null;
    this.order = order;
    if (description) {
      this.tree = treeFrom(
        { ...description, problem: { ...description.problem, exact: problem.exact } },
        incumbent,
        work,
      );
      adoptPseudocosts(this.tree.pseudocosts, description.pseudocosts);
    }
    if (this.tree) adoptNodes(this.tree.queue, order.nodes);
  }
}

/** What a helper's thread does with each message. */
export function helperFor(
  reply: (report: Report | AssignReport) => void,
): (message: Briefing | AssignBriefing | Order | AssignOrder) => void {
  let carryOut: (order: never) => Report | AssignReport;
  return (message) => {
    if (message.kind === "order") reply(carryOut(message as never));
    else if (message.kind !== "briefing") carryOut = assignHelper(message);
    else {
      const helper = new Helper(message);
      carryOut = (order: Order) => helper.carryOut(order);
    }
  };
}
