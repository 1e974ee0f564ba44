/** The two drivers of a session: one that blocks, and one that shares the event loop. */

import { finish } from "../base/work.js";
import type { AnyResult } from "../model/result.js";
import type { Admitted } from "./admit.js";
import type { SolveOptions } from "./options.js";
import type { Name } from "./plan.js";
import { Session } from "./session.js";

/** How long the asynchronous driver works before it lets other tasks run. */
const TURN_MS = 4;

/** `started` is the clock at the call. */
export function drive(admitted: Admitted, options: SolveOptions, started: number): AnyResult<Name> {
  const session = new Session(admitted, options, started);
  session.advance(Infinity);
  return finish(session.conclude());
}

export async function driveAsync(admitted: Admitted, options: SolveOptions, started: number): Promise<AnyResult<Name>> {
  await nextTask();
  const session = new Session(admitted, options, started);
  do await nextTask();
  while (!session.advance(TURN_MS));
  for (const ending = session.conclude(); ; await nextTask()) {
    const step = ending.next();
    if (step.done) return step.value;
  }
}

/** Fake timers replace the global, and would then never call back. */
const realImmediate = globalThis.setImmediate as typeof setImmediate | undefined;

/** Waits for a new task of the event loop, without the 4 ms that browsers add to nested timers. */
function nextTask(): Promise<void> {
  return new Promise((resolve) => {
    if (realImmediate) realImmediate(resolve);
    else if (typeof MessageChannel !== "function") setTimeout(resolve, 0);
    else {
      const { port1, port2 } = new MessageChannel();
      port1.addEventListener("message", () => {
        port1.close();
        resolve();
      });
      port1.start();
      port2.postMessage(null);
    }
  });
}
