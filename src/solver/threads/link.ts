/** What the leaders of all goals share: the pace of the exchanges, and the line to one helper. */

import { mix } from "../../base/random.js";
import { type Channel, EPOCH, type Threads } from "./messages.js";

/** Helpers start once a run has done this much work, so that a quick run starts none. */
export const START_AT = 5e7;
/** They join the search once it has done this much. */
export const JOIN_AT = 7e7;
/** A helper starts with this many orders in hand. */
export const ORDERS_AHEAD = 2;
/** The leader reads a report once this many orders are unanswered. The lag absorbs the threads' uneven pace. */
const IN_FLIGHT = 5;

/** A new thread's code is not compiled yet, so its first epoch has only this fraction of the leader's work. */
const FIRST_PACE = 0.25;
/** Its epochs grow by one part in this many each time, until they are as long as the leader's. */
const WARMING_EPOCHS = 50;

/** The work of a helper's epoch, after it has done so many. */
export function epochOfHelper(epochs: number): number {
  return EPOCH * Math.min(1, FIRST_PACE + epochs / WARMING_EPOCHS);
}

/** `helper` counts from 0. */
export function helperSeed(seed: number, helper: number): number {
  return mix(mix(seed | 0) + helper + 1);
}

/** Wakes a leader that waits for its helpers. */
export class Bell {
  ring = (): void => {};

  wait(maxMs: number): Promise<void> {
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, maxMs);
      this.ring = () => {
        clearTimeout(timer);
        resolve();
      };
    });
  }
}

/** The line to one helper, which gets one briefing, and answers each order with a report. */
export class Link<Briefing extends object, Order extends object, Report> {
  readonly inbox: Report[] = [];
  /** The orders whose reports have not been read. */
  readonly pending: Order[] = [];
  readonly channel: Channel | null = null;
  /** Why its thread has ended, once it has. */
  loss: string | null = null;
  /** The best answer that it has been told of. */
  best: unknown = null;

  constructor(threads: Threads, bell: Bell) {
    const lose = (cause: string): void => {
      this.loss ??= cause;
      bell.ring();
    };
    try {
      this.channel = threads.start((report: Report) => {
        this.inbox.push(report);
        bell.ring();
      }, lose);
    } catch (error) {
      lose(error instanceof Error ? error.message : String(error));
    }
  }

  /** Its oldest report must be read before it gets another order. */
  get isDue(): boolean {
    return this.pending.length >= IN_FLIGHT;
  }

  get isLate(): boolean {
    return this.isDue && this.inbox.length === 0 && this.loss === null;
  }

  order(order: Order): void {
    this.pending.push(order);
    this.send(order);
  }

  send(message: Briefing | Order): void {
    try {
      if (this.loss === null) this.channel?.send(message);
    } catch (error) {
      this.loss = String(error);
    }
  }

  /** `helper` counts from 0. */
  lossNote(helper: number): string {
    return `thread ${helper + 2} stopped early (${this.loss}), so the others did its share of the search`;
  }
}
