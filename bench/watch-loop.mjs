/** Watches the event loop during an asynchronous call. It is JavaScript so that a fresh process can load it with no compiler. */

/**
 * @template R
 * @param {(signal: AbortSignal) => Promise<R>} call
 * @param {number} abortAfter Milliseconds from the moment at which the call returns its promise.
 * @returns {Promise<{ result: R, delays: import("./cold.js").Delays }>}
 */
export async function watchLoop(call, abortAfter) {
  const controller = new AbortController();
  const called = performance.now();
  const running = call(controller.signal);
  const started = performance.now();
  let [last, held, abortedAt, isDone] = [started, 0, Number.NaN, false];
  const tick = () => {
    const now = performance.now();
    [last, held] = [now, Math.max(held, now - last)];
    if (isDone) return;
    if (now - started > abortAfter && !controller.signal.aborted) {
      abortedAt = now;
      controller.abort();
    }
    setImmediate(tick);
  };
  tick();
  const result = await running.finally(() => {
    isDone = true;
    tick();
  });
  return { result, delays: { call: started - called, held, returned: last - abortedAt || 0 } };
}
