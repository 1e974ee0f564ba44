import { helperFor } from "../../src/solver/threads/helper.js";

/** Threads without Node: each helper runs in this thread, behind a channel that copies and delays its messages. */
export function fakeThreads(count, { delay = () => 0, diesAfter = Infinity, hangs = false } = {}) {
  const seen = { started: 0, closed: 0, lent: 0, parts: 0, shared: 0 };
  const start = (onReport, onLoss) => {
    const isFirst = seen.started++ === 0;
    const receive = helperFor((report) => onReport(structuredClone(report)));
    let [queue, isOpen, loans] = [Promise.resolve(), true, 0];
    const deliver = async (message) => {
      for (let turns = delay(); turns >= 0; turns--) await new Promise(setImmediate);
      if (!isOpen || hangs) return;
      loans += Number(message.nodes?.length > 0 || message.parts?.length > 0);
      isOpen = !(isFirst && loans > diesAfter);
      if (isOpen) receive(message);
      else onLoss("out of memory");
    };
    return {
      send(message) {
        const copy = structuredClone(message);
        seen.lent += copy.nodes?.length ?? 0;
        seen.parts += copy.parts?.length ?? 0;
        seen.shared += Number(copy.problem?.covers.index.buffer instanceof SharedArrayBuffer);
        queue = queue.then(() => deliver(copy));
      },
      async close() {
        isOpen = false;
        seen.closed++;
      },
    };
  };
  return { count, start, seen };
}
