/**
 * The calling thread's side of an assignment on several threads. It runs the whole strategy, and between slices exchanges best answers with
 * helpers that search with seeds of their own. The exchanges follow counted work, as for the other goals, so a run repeats.
 */

import type { AssignmentRun } from "../../algorithms/assignment/incumbent.js";
import { Bell, helperSeed, JOIN_AT, Link, ORDERS_AHEAD, START_AT } from "../threads/link.js";
import { EPOCH, inSharedMemory, type Lead, type Threads } from "../threads/messages.js";
import type { Crew, Subject } from "./goal.js";
import type { AssignBriefing, AssignOrder, AssignReport } from "./helper.js";

type Member = Link<AssignBriefing, AssignOrder, AssignReport>;

export class AssignLeader implements Crew, Lead {
  readonly notes: string[] = [];
  private started: Member[] = [];
  /** Those that have joined, and are not lost. */
  private members: Member[] = [];
  private followed: { run: AssignmentRun; subject: Subject } | null = null;
  private epochEnd = Infinity;
  private readonly bell = new Bell();

  constructor(
    private readonly threads: Threads,
    private readonly seed: number,
  ) {}

  follow(run: AssignmentRun, subject: Subject): void {
    this.followed = { run, subject };
  }

  exchange(mayWait: boolean): boolean {
    if (!this.followed) return true;
    const { run, subject } = this.followed;
    const { work, incumbent, pacing } = run;
    if (work.done < START_AT || incumbent.isOptimal) return true;
    if (this.started.length === 0)
      this.started = Array.from({ length: this.threads.count - 1 }, () => new Link(this.threads, this.bell));
    if (this.epochEnd === Infinity && work.done >= JOIN_AT) this.#brief(run, subject);
    for (; work.done >= this.epochEnd; this.epochEnd += EPOCH) {
      const isAnyLate = this.members.some(({ isLate }) => isLate);
      if (isAnyLate && mayWait) return false;
      if (isAnyLate) pacing.noteClockDependence();
      for (const member of this.members) if (member.isDue && !member.isLate) this.#read(member, run);
      for (const member of this.members) if (!member.isDue) this.#order(member, run);
    }
    return true;
  }

  news(maxMs: number): Promise<void> {
    return this.bell.wait(maxMs);
  }

  async dismiss(): Promise<void> {
    for (const member of this.epochEnd === Infinity ? this.started : this.members)
      if (member.loss !== null) this.#noteLoss(member);
    await Promise.all(this.started.map(({ channel }) => channel?.close()));
  }

  #brief(run: AssignmentRun, subject: Subject): void {
    const common = inSharedMemory(subject);
    this.members = [...this.started];
    for (const [at, member] of this.members.entries()) {
      member.send({ ...common, seed: helperSeed(this.seed, at), horizon: run.pacing.horizon });
      for (let ahead = 0; ahead < ORDERS_AHEAD; ahead++) this.#order(member, run);
    }
    this.epochEnd = run.work.done + EPOCH;
  }

  #order(member: Member, { incumbent }: AssignmentRun): void {
    const best = incumbent.answers.at(0) ?? null;
    member.order({ kind: "order", best: best && member.best !== best ? best.packing : null });
    member.best = best;
  }

  #read(member: Member, { incumbent, monitor, work }: AssignmentRun): void {
    const report = member.inbox.shift();
    if (!report) {
      this.members = this.members.filter((other) => other !== member);
      this.#noteLoss(member);
      return;
    }
    member.pending.shift();
    const { best, foundBy = "helper threads" } = report;
    if (best) monitor.creditTo(foundBy, () => incumbent.offer(best));
    work.counts.nodes += report.nodeCount;
    work.counts.pivots += report.pivotCount;
  }

  #noteLoss(member: Member): void {
    this.notes.push(member.lossNote(this.started.indexOf(member)));
  }
}
