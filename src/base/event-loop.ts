/** How an asynchronous solve shares the event loop. */

/** How long an asynchronous driver works before it lets other tasks run. */
export const TURN_MS = 4;

/** Fake timers replace the global, and would then never call back. */
const realImmediate = globalThis.setImmediate as typeof setImmediate | undefined;

/** Waits for a new task of the event loop, without the 4 ms that browsers add to nested timers. */
export function nextTask(): Promise<void> {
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
