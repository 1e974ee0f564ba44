/** Solves a program whose columns have numbers. */

import { checkMip, checkMipOptions, checkStart } from "./check-mip.js";
import { MipSession } from "./session.js";
import type { IntegerProgram, MipOptions, MipResult } from "./types.js";

function sessionOf(program: IntegerProgram, given: MipOptions | undefined): MipSession {
  const started = performance.now();
  const checked = checkMip(program);
  const { start, ...options } = checkMipOptions(given);
  return new MipSession(
    checked,
    start === undefined ? options : { ...options, start: checkStart(start, checked) },
    started,
  );
}

/** Solves a mixed-integer program. Infeasible, unbounded and a limit are statuses; only malformed input throws. */
export function solveMip(program: IntegerProgram, options?: MipOptions): MipResult {
  return sessionOf(program, options).run();
}

/** The same, in short turns between which other tasks run. */
export async function solveMipAsync(program: IntegerProgram, options?: MipOptions): Promise<MipResult> {
  return sessionOf(program, options).runAsync();
}
