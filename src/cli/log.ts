/** The log of `--log`, on standard error: the time spent reading, each new answer and bound, and the table of methods. */

import { counted, figure } from "../io/figures.js";
import type { Progress, Stats } from "../model/result.js";
import { say } from "./terminal.js";

export function logReading(seconds: number): void {
  say(`Reading took ${seconds.toFixed(3)} s.`);
}

/** Returns a listener that writes a line for each new best answer and each new bound. */
export function progressLogger(): (progress: Progress) => void {
  let last: Progress | undefined;
  return (progress) => {
    const { seconds, value, cost, distance, objective, bound, foundBy, provedBy } = progress;
    const write = (label: string, amount: number, method: string): void =>
      say(`${seconds.toFixed(3).padStart(9)} s  ${label.padEnd(5)}  ${String(amount).padStart(14)}  ${method}`);
    // The clock starts again with each point of a sweep.
    if (last && seconds < last.seconds) last = undefined;
    if (objective !== undefined) {
      if (foundBy && objective !== last?.objective) write("charge", objective, foundBy);
    } else if (foundBy && distance !== last?.distance) write("distance", distance as number, foundBy);
    else if (foundBy && (value !== last?.value || cost !== last?.cost))
      write(cost === undefined ? "value" : "cost", cost ?? value, foundBy);
    if (bound !== last?.bound) write("bound", bound, provedBy ?? "trivial bound");
    last = progress;
  };
}

export function logMethods({ methods, phases, nodes, pivots, cuts }: Stats): void {
  const width = Math.max("Method".length, ...methods.map(({ name }) => name.length));
  const row = (name: string, work: string, seconds: string, answers: string, bounds: string): void =>
    say(
      `${name.padEnd(width)}  ${work.padStart(15)}  ${seconds.padStart(8)}  ${answers.padStart(12)}  ${bounds.padStart(8)}`,
    );
  row("Method", "Work", "Seconds", "Improvements", "Bounds");
  for (const { name, work, seconds, improvements, bounds = 0 } of methods)
    row(name, figure(work), seconds.toFixed(3), figure(improvements), figure(bounds));
  say(
    `Phases: ${Object.entries(phases)
      .map(([phase, seconds]) => `${phase} ${seconds.toFixed(3)} s`)
      .join(", ")}.`,
  );
  say(`In all: ${counted(nodes, "node")}, ${counted(pivots, "pivot")} and ${counted(cuts, "cut")}.`);
}
