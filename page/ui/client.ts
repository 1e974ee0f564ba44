/** Calls into the Worker, as promises. */

import { inflateSync } from "fflate";
import { type Calls, Refusal, type Reply, type Request } from "../protocol.js";

interface Pending {
  resolve(result: never): void;
  reject(error: Error): void;
  onEvent?(event: never): void;
}

const pending = new Map<number, Pending>();
let lastId = 0;

/** A page on disk may not load a Worker from a file, so the Worker's code is a part of the page. It is packed, being most of that. */
function workerCode(): BlobPart {
  const text = atob(PACKED_WORKER);
  const packed = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) packed[at] = text.charCodeAt(at);
  return inflateSync(packed);
}

const worker = new Worker(URL.createObjectURL(new Blob([workerCode()], { type: "text/javascript" })));

worker.addEventListener("message", ({ data }: MessageEvent<Reply>) => {
  const waiting = pending.get(data.id);
  if ("event" in data) return waiting?.onEvent?.(data.event as never);
  pending.delete(data.id);
  if ("problem" in data) waiting?.reject(new Refusal(data.problem));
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
