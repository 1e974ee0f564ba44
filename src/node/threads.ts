/** A run's threads, from `node:worker_threads`. */

import { existsSync } from "node:fs";
import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import { refuse, show } from "../base/errors.js";
import { isAbsent } from "../base/values.js";
import type { Threads } from "../solver/threads/messages.js";

/** Each has a heap of its own, so a slip of the finger must not start thousands. */
const MAX_THREADS = 256;

/**
 * The file that a worker starts from. A worker does not inherit the loader that runs the source, so it then starts from a
 * file that registers one. In a bundle, `import.meta.url` is the application's own file or is missing. The name is one
 * that no application would use, so none of its files is ever started.
 */
function workerEntry(): URL {
  const here: string | undefined = import.meta.url;
  const entry =
    here && new URL(here.endsWith("/node/threads.ts") ? "worker-from-source.mjs" : "../node/coverpack-worker.js", here);
  if (entry && existsSync(entry)) return entry;
  throw new Error("its file is missing, as it is when coverpack/node is bundled");
}

export function threadsOf(given: unknown, place = "options.threads"): Threads {
  const count = given === "all" || isAbsent(given) ? Math.min(MAX_THREADS, availableParallelism()) : given;
  if (typeof count !== "number" || !Number.isInteger(count) || count < 1 || count > MAX_THREADS)
    refuse(place, `expected a whole number from 1 to ${MAX_THREADS}, or all, found ${show(given)}`);
  return {
    count,
    start(onReport, onLoss) {
      // Flags such as --eval and --input-type are the caller's own, and would keep a worker from starting.
      const worker = new Worker(workerEntry(), { execArgv: [] });
      worker.on("message", onReport);
      worker.on("error", (error) => onLoss(String(error?.message ?? error)));
      worker.on("messageerror", (error) => onLoss(error.message));
      worker.on("exit", (status) => onLoss(`it exited with status ${status}`));
      return { send: (message) => worker.postMessage(message), close: () => worker.terminate() };
    },
  };
}
