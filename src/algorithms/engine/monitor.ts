/** Keeps the accounts of a run: which phase and which method is at work, and what each has spent and found. */

import { Clock } from "../../base/clock.js";
import type { Work } from "../../base/work.js";
import type { MethodStats, Progress, Stats } from "../../model/result.js";

export type Phase = Progress["phase"] | "setup" | "presolve" | "result";

export class Monitor {
  /** The latest of the phases that `Progress` reports. */
  progressPhase: Progress["phase"] = "greedy";
  /** The methods that found the best answer and the best bound. */
  foundBy: string | undefined;
  provedBy: string | undefined;
  private readonly phases: Record<string, number> = {};
  private readonly methods = new Map<string, Required<MethodStats>>();
  private phase: Phase = "setup";
  private method: Required<MethodStats> | null = null;
  private accountedMs = 0;
  private accountedWork = 0;

  constructor(
    private readonly work: Work,
    private readonly clock = new Clock(work),
  ) {}

  /** From now on, time and work count for this phase and this method. */
  begin(phase: Phase, methodName?: string): void {
    this.#settle(this.clock.recent());
    this.phase = phase;
    if (phase !== "setup" && phase !== "presolve" && phase !== "result") this.progressPhase = phase;
    this.method = methodName === undefined ? null : this.#statsOf(methodName);
  }

  get methodName(): string | undefined {
    return this.method?.name;
  }

  /** Credits what `action` finds to another method, without changing whose time is running. */
  creditTo(methodName: string | undefined, action: () => void): void {
    const { method } = this;
    if (methodName !== undefined) this.method = this.#statsOf(methodName);
    action();
    this.method = method;
  }

  noteImprovement(what: "answer" | "bound"): void {
    if (!this.method) return;
    if (what === "bound") {
      this.provedBy = this.method.name;
      this.method.bounds++;
    } else {
      this.foundBy = this.method.name;
      this.method.improvements++;
    }
  }

  /** The accounts up to now. The phases add up to `seconds`, and the methods to `work`. */
  report(): Omit<Stats, "history"> {
    this.#settle(this.clock.read());
    const { nodes, pivots, cuts } = this.work.counts;
    return {
      seconds: this.accountedMs / 1000,
      work: this.accountedWork,
      phases: { ...this.phases },
      methods: Array.from(this.methods.values(), (method) => ({ ...method })),
      nodes,
      pivots,
      cuts,
    };
  }

  #statsOf(name: string): Required<MethodStats> {
    const stats = this.methods.get(name) ?? { name, work: 0, seconds: 0, improvements: 0, bounds: 0 };
    this.methods.set(name, stats);
    return stats;
  }

  #settle(now: number): void {
    const seconds = (now - this.accountedMs) / 1000;
    this.accountedMs = now;
    this.phases[this.phase] = (this.phases[this.phase] ?? 0) + seconds;
    if (!this.method) return;
    const done = Math.round(this.work.done);
    this.method.seconds += seconds;
    this.method.work += done - this.accountedWork;
    this.accountedWork = done;
  }
}
