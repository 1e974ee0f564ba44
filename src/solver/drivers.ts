/** The drivers of a session: one that blocks, and one that shares the event loop, alone or as the leader of other threads. */

import type { BaseRun } from "../algorithms/engine/run.js";
import { nextTask, TURN_MS } from "../base/event-loop.js";
import { finish } from "../base/work.js";
import type { ResultBase } from "../model/result.js";
import { AssignLeader } from "./assign/leader.js";
import type { AnyGoal, Goal } from "./goal.js";
import type { SolveOptions } from "./options.js";
import type { Name } from "./plan.js";
import { Session } from "./session.js";
import { Leader } from "./threads/leader.js";
import type { Lead, Threads } from "./threads/messages.js";

/** How long the asynchronous driver waits for a helper before it looks at the clock and the signal again. */
const WAIT_MS = 10;

/** `started` is the clock at the call. */
export function drive<R extends ResultBase<Name>, G extends BaseRun, T>(
  goal: Goal<R, G, T>,
  options: SolveOptions,
  started: number,
): R {
  const session = new Session(goal, options, started);
  session.advance(Infinity);
  return finish(session.conclude());
}

/** Whether a run gets helper threads. */
export function isShared({ algorithm = "auto" }: SolveOptions, threads: Threads | undefined): threads is Threads {
  return threads !== undefined && threads.count > 1 && algorithm === "auto";
}

export function driveAsync<R extends ResultBase<Name>>(
  goal: AnyGoal<R>,
  options: SolveOptions,
  started: number,
  threads?: Threads,
): Promise<R> {
  const Kind = goal.engine === "assignment" ? AssignLeader : Leader;
  return driveLed(goal, options, started, isShared(options, threads) ? new Kind(threads, options.seed ?? 1) : null);
}

export async function driveLed<R extends ResultBase<Name>, G extends BaseRun, T>(
  goal: Goal<R, G, T>,
  options: SolveOptions,
  started: number,
  leader: (T & Lead) | null,
): Promise<R> {
  await nextTask();
  const session = new Session(goal, options, started, leader);
  try {
    for (let state = "paused", waitedMs = 0; state !== "ended"; state = session.advance(TURN_MS, waitedMs)) {
      const before = performance.now();
      await (state === "waiting" ? leader?.news(WAIT_MS) : nextTask());
      if (state === "waiting") waitedMs += performance.now() - before;
    }
  } finally {
    await leader?.dismiss();
  }
  for (const ending = session.conclude(); ; ) {
    await nextTask();
    const step = ending.next();
    if (step.done) return { ...step.value, notes: [...step.value.notes, ...(leader?.notes ?? [])] };
  }
}
