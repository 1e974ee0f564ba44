/** Calls into the Worker, as promises. */

import type { Calls, Reply, Request } from "../protocol.js";

interface Pending {
  resolve(result: never): void;
  reject(error: Error): void;
  onEvent?(event: never): void;
}

const pending = new Map<number, Pending>();
let lastId = 0;

// A page on disk may not load a Worker from a file, so the Worker's code is a part of the page.
const worker = new Worker(URL.createObjectURL(new Blob([WORKER_SOURCE], { type: "text/javascript" })));

worker.addEventListener("message", ({ data }: MessageEvent<Reply>) => {
  const waiting = pending.get(data.id);
  if ("event" in data) return waiting?.onEvent?.(data.event as never);
  pending.delete(data.id);
  if ("error" in data) waiting?.reject(new Error(data.error));
  else waiting?.resolve(data.result as never);
});

worker.addEventListener("error", ({ message }) => {
  for (const { reject } of pending.values())
    reject(new Error(`The solver stopped: ${message || "it could not start"}. Reload the page.`));
  pending.clear();
});

export function call<Name extends keyof Calls>(
  name: Name,
  argument: Calls[Name]["argument"],
  onEvent?: (event: Calls[Name]["event"]) => void,
): Promise<Calls[Name]["result"]> {
  return new Promise((resolve, reject) => {
    pending.set(++lastId, { resolve, reject, onEvent });
    worker.postMessage({ id: lastId, name, argument } satisfies Request);
  });
}
