/** The drivers of a session: one that blocks, and one that shares the event loop, alone or as the leader of other threads. */

import { nextTask, TURN_MS } from "../base/event-loop.js";
import { finish } from "../base/work.js";
import type { CoverageResult } from "../model/result.js";
import type { SolveOptions } from "./options.js";
import type { Name } from "./plan.js";
import type { Prepared } from "./prepare.js";
import type { Stage } from "./session.js";
import { Session } from "./session.js";
import { Leader } from "./threads/leader.js";
import type { Threads } from "./threads/messages.js";

/** How long the asynchronous driver waits for a helper before it looks at the clock and the signal again. */
const WAIT_MS = 10;

/** `started` is the clock at the call. */
export function drive(prepared: Prepared, options: SolveOptions, started: number): CoverageResult<Name> {
  const session = new Session(prepared, options, started);
  session.advance(Infinity);
  return finish(session.conclude());
}

export async function driveAsync(
  prepared: Prepared,
  options: SolveOptions,
  started: number,
  threads?: Threads,
): Promise<CoverageResult<Name>> {
  const { session, notes } = await advanceAsync(prepared, options, started, threads);
  for (const ending = session.conclude(); ; await nextTask()) {
    const step = ending.next();
    if (step.done) return { ...step.value, notes: [...step.value.notes, ...notes] };
  }
}

/** Runs a session until it has ended. `notes` are about helpers that were lost. */
export async function advanceAsync(
  prepared: Prepared,
  options: SolveOptions,
  started: number,
  threads?: Threads,
  stage?: Stage,
): Promise<{ session: Session; notes: readonly string[] }> {
  const isShared = threads !== undefined && threads.count > 1 && (options.algorithm ?? "auto") === "auto";
  const leader = isShared ? new Leader(threads, options.seed ?? 1) : null;
  await nextTask();
  const session = new Session(prepared, options, started, leader, stage);
  try {
    for (let state = "paused"; state !== "ended"; state = session.advance(TURN_MS))
      await (state === "waiting" ? leader?.news(WAIT_MS) : nextTask());
  } finally {
    await leader?.dismiss();
  }
  return { session, notes: leader?.notes ?? [] };
}
