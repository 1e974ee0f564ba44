import type { Work } from "./work.js";

/** Limits are planned at this rate. It is on the slow side, so that a plan ends before the clock does. */
export const WORK_PER_SECOND = 1.5e8;

/** The coarsest real clocks tick every 100 ms. One that has not moved during this much work stands still. */
const STILL_WORK = 0.2 * WORK_PER_SECOND;

/**
 * Milliseconds since a call began. Edge runtimes and fake timers hold the clock still during a call, and counted work
 * then stands in for it, so that a time limit still ends the run.
 */
export class Clock {
  private lastTick: number;
  private workAtTick: number;
  /** The latest reading, which never goes back. */
  private elapsed = 0;
  private elapsedAtTick = 0;
  private workAtReading = -1;

  constructor(
    private readonly work: Work,
    private readonly started = performance.now(),
  ) {
    this.lastTick = started;
    this.workAtTick = work.done;
  }

  /** The latest reading, if no work has been counted since. That spares a look at the clock between two slices. */
  recent(): number {
    return this.work.done === this.workAtReading ? this.elapsed : this.read();
  }

  read(): number {
    this.workAtReading = this.work.done;
    const now = performance.now();
    const sinceTick = this.work.done - this.workAtTick;
    if (now !== this.lastTick) {
      this.lastTick = now;
      this.workAtTick = this.work.done;
      this.elapsed = this.elapsedAtTick = Math.max(this.elapsed, now - this.started);
    } else if (sinceTick > STILL_WORK) this.elapsed = this.elapsedAtTick + (1000 * sinceTick) / WORK_PER_SECOND;
    return this.elapsed;
  }
}
