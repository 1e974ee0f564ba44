/** How promptly `nearestAsync` stops on a large map, and how long it holds the event loop. */
import { Random } from "../../src/base/random.js";
import type { NearestInstance, NearestResult } from "../../src/index.js";
import { coldCall } from "../cold.js";
import { ensure, milliseconds, percent, type Suite, seconds } from "../measure.js";

const POINTS = 20_000;
const SITES = 50;
const SIDE = 100_000;

/** All in seconds. */
const RUNS: readonly { abortAfter: number; timeLimit: number }[] = [
  ...[0.2, 0.5, 1, 2, 4].map((abortAfter) => ({ abortAfter, timeLimit: Infinity })),
  { abortAfter: Infinity, timeLimit: 5 },
];

function uniformPoints(seed: number): NearestInstance {
  const random = new Random(seed);
  const items = Array.from({ length: POINTS }, (_, id) => ({ id, x: random.below(SIDE), y: random.below(SIDE) }));
  return { items, maxSets: SITES };
}

export const promptStopSuite: Suite = {
  name: "prompt-stop",
  run(_, { seed }) {
    const instance = uniformPoints(seed);
    return {
      header: ["Stopped by", "Wait for the result", "Longest hold of the event loop", "Peak memory", "Proved gap"],
      rows: RUNS.map(({ abortAfter, timeLimit }) => {
        const { status, stoppedBy, gap, stats, delays, megabytes } = coldCall<NearestResult>(
          "nearestAsync",
          instance,
          { timeLimit },
          { abortAfter: 1000 * abortAfter },
        );
        const isAborted = abortAfter < timeLimit;
        ensure([isAborted ? "abort" : "time", "proof"].includes(stoppedBy), `stopped by ${stoppedBy}`);
        if (!delays) throw new Error("the run did not watch the event loop");
        return [
          isAborted ? `An abort after ${seconds(abortAfter)}` : `A limit of ${seconds(timeLimit)}`,
          milliseconds(isAborted ? delays.returned : 1000 * Math.max(0, stats.seconds - timeLimit)),
          milliseconds(Math.max(delays.call, delays.held)),
          `${megabytes} MB`,
          status === "unknown" ? "no answer" : percent(gap),
        ];
      }),
    };
  },
};
