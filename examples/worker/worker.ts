/** The Worker. It uses `solveAsync`, not `solve`, so that it can hear the stop button between turns. */
import { solveAsync } from "coverpack";
import { readInstance, writeSummary } from "coverpack/io";

let controller = new AbortController();

self.onmessage = async ({ data }: MessageEvent): Promise<void> => {
  controller.abort();
  if (data.stop) return;
  controller = new AbortController();
  try {
    const instance = readInstance(data.text, { name: "instance", format: "json" });
    const result = await solveAsync(instance, {
      timeLimit: Infinity,
      signal: controller.signal,
      onProgress: (progress) => postMessage({ progress }),
    });
    postMessage({ text: writeSummary(instance, result) });
  } catch (error) {
    postMessage({ text: (error as Error).message });
  }
};
