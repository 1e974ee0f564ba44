/** Standard output holds the answer alone. Progress, notes and errors go to standard error. */

import { InputError, printable } from "../base/errors.js";
import { gapText } from "../io/figures.js";
import type { Progress } from "../model/result.js";
import { STANDARD_ERROR, STANDARD_OUTPUT, writeToStream } from "./outputs.js";

const CLEAR_LINE = "\r\u001b[K";
const REDRAW_MS = 100;
/** A shell and a script runner may each pass the same Ctrl-C on, so only a later one counts as a second. */
const SAME_PRESS_MS = 500;

export function print(text: string): void {
  writeToStream(STANDARD_OUTPUT, text, "standard output");
}

/** A closed or full standard error must not cost the answer, and leaves nowhere to report it. */
export function writeAside(text: string): void {
  try {
    writeToStream(STANDARD_ERROR, text, "standard error");
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
}

const isTerminal = (): boolean => process.stderr.isTTY && process.env.TERM !== "dumb";

let hasStatus = false;

/** Draws a line that the next one replaces. */
function drawStatus(line: string): void {
  writeAside(CLEAR_LINE + printable(line).slice(0, (process.stderr.columns || 80) - 1));
  hasStatus = true;
}

export function clearStatus(): void {
  if (hasStatus) writeAside(CLEAR_LINE);
  hasStatus = false;
}

/** A file that is read sooner than this shows no progress. */
const QUIET_MS = 200;

/** Shows on a terminal what the reader is doing. No handler for Ctrl-C is installed yet, so that ends the process at once. */
export function readingProgress(name: string, started: number): (step: string, fraction?: number) => void {
  return (step, fraction) => {
    if (performance.now() - started > QUIET_MS && isTerminal())
      drawStatus(`Reading ${name}: ${step}${fraction === undefined ? "" : `, ${Math.floor(100 * fraction)}%`}`);
  };
}

export function say(line: string): void {
  clearStatus();
  writeAside(`${printable(line)}\n`);
}

/** Breaks a text at spaces into lines of at most `width` characters, where its words allow. */
export function wrapped(text: string, width: number): string[] {
  const lines: string[] = [];
  for (const word of text.split(" ")) {
    if (lines.length > 0 && lines[lines.length - 1].length + word.length < width) lines[lines.length - 1] += ` ${word}`;
    else lines.push(word);
  }
  return lines;
}

const INDENT = "  ";

/** On a terminal, a long message is broken at its clauses, so that flags stay whole for copying. A script gets it as one line. */
export function sayWrapped(message: string): void {
  const width = isTerminal() ? process.stderr.columns || Infinity : Infinity;
  const [first, ...rest] = message.length > width ? message.split(/(?<=; (?=\p{L})|\. (?=\p{Lu}))/u) : [message];
  say(first.trimEnd());
  for (const clause of rest) say(INDENT + clause.trimEnd());
}

export function tell(line: string): void {
  sayWrapped(`coverpack: ${line}`);
}

export function tellNotes(notes: Iterable<string>): void {
  for (const note of notes) tell(`note: ${note}`);
}

/**
 * Escapes the C1 control codes and direction overrides that `JSON.stringify` leaves raw, so that a terminal cannot act
 * on them.
 */
export function inertJson(text: string): string {
  return text.replace(/[\u007f-\u009f\u2028-\u202e\u2066-\u2069]/g, printable);
}

export function toJson(value: unknown): string {
  return `${inertJson(JSON.stringify(value, null, 2))}\n`;
}

export function progressLine({
  phase,
  seconds,
  value,
  bound,
  distance,
  objective,
  cost = distance ?? objective,
}: Progress): string {
  const [low, high] = cost === undefined ? [Math.min(value, bound), bound] : [bound, cost];
  const gap = gapText(high > 0 ? (high - low) / high : 0);
  const best =
    cost === undefined
      ? `value ${value}`
      : `${objective !== undefined ? "charge" : distance === undefined ? "cost" : "distance"} ${cost}`;
  return `${seconds.toFixed(1)} s  ${best}  bound ${bound}  gap ${gap}  ${phase}`;
}

/**
 * Runs a solve with a live progress line on a terminal, or with `logger` in its place. Ctrl-C ends the solve with the
 * best answer so far, and a second Ctrl-C quits.
 */
export async function attended<T, P>(
  run: (options: { signal: AbortSignal; onProgress?: (progress: P) => void }) => Promise<T>,
  lineOf: (progress: P) => string,
  logger?: (progress: P) => void,
): Promise<T> {
  const controller = new AbortController();
  const isLive = !logger && isTerminal();
  let [drawnAt, pressedAt] = [-Infinity, Infinity];
  const draw = (progress: P): void => {
    if (performance.now() - drawnAt < REDRAW_MS) return;
    drawnAt = performance.now();
    drawStatus(lineOf(progress));
  };
  const interrupt = (): void => {
    if (performance.now() - pressedAt > SAME_PRESS_MS) process.exit(130);
    pressedAt = Math.min(pressedAt, performance.now());
    controller.abort();
  };
  // The handler stays for the rest of the process, so that a repeated signal cannot cut the saving short.
  process.on("SIGINT", interrupt);
  try {
    return await run({ signal: controller.signal, onProgress: isLive ? draw : logger });
  } finally {
    clearStatus();
  }
}
