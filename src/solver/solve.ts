/** The two drivers of a session: one that blocks, and one that shares the event loop. */

import { finish } from "../base/work.js";
import { check } from "../check/instance.js";
import type { Checked } from "../model/checked.js";
import type { Instance, TypedInstance } from "../model/instance.js";
import type { Result } from "../model/result.js";
import { admit } from "./admit.js";
import { checkOptions, type SolveOptions } from "./options.js";
import { Session } from "./session.js";

/** How long `solveAsync` works before it lets other tasks run. */
const TURN_MS = 4;

/** Solves an instance and returns a checked answer with a proved bound. Throws `InputError` for bad input. */
export function solve(instance: Instance, options?: SolveOptions): Result;
/** Solves an instance given as arrays. The result names everything by index. */
export function solve(instance: TypedInstance, options?: SolveOptions): Result<number>;
export function solve(instance: Instance | TypedInstance, options?: SolveOptions): Result<string | number> {
  const started = performance.now();
  return solveChecked(check(instance), checkOptions(options), started);
}

export function solveChecked(checked: Checked, options: SolveOptions, started: number): Result<string | number> {
  const session = new Session(admit(checked, options.algorithm), options, started);
  session.advance(Infinity);
  return finish(session.conclude());
}

/** Like `solve`, but in turns of a few milliseconds. On `options.signal` it resolves with the best answer so far. */
export function solveAsync(instance: Instance, options?: SolveOptions): Promise<Result>;
/** Like `solve` on arrays, but in turns of a few milliseconds. */
export function solveAsync(instance: TypedInstance, options?: SolveOptions): Promise<Result<number>>;
export async function solveAsync(
  instance: Instance | TypedInstance,
  options?: SolveOptions,
): Promise<Result<string | number>> {
  const started = performance.now();
  return solveCheckedAsync(check(instance), checkOptions(options), started);
}

export async function solveCheckedAsync(
  checked: Checked,
  options: SolveOptions,
  started: number,
): Promise<Result<string | number>> {
  const admitted = admit(checked, options.algorithm);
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
