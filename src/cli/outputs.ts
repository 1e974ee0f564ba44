/** Writing files whole or not at all, and writing to streams and devices without losing what they hold. */
import * as fs from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { isatty } from "node:tty";
import { InputError, refuse } from "../base/errors.js";
import { attempt, listFolder } from "./files.js";

export const STANDARD_OUTPUT = 1;
export const STANDARD_ERROR = 2;

/** How long to wait for a pipe that is full and does not block. */
const PIPE_WAIT_MS = 2;

/** Writes all of the text now, so that a fault surfaces here and not as an event after the exit status is set. */
export function writeToStream(descriptor: number, text: string, name: string): void {
  // On Windows, only the stream turns UTF-8 into what a console shows.
  if (isatty(descriptor) && descriptor <= STANDARD_ERROR) {
    (descriptor === STANDARD_ERROR ? process.stderr : process.stdout).write(text);
    return;
  }
  const bytes = Buffer.from(text);
  attempt(name, "written", () => {
    for (let at = 0; at < bytes.length; ) {
      try {
        at += fs.writeSync(descriptor, bytes, at);
      } catch (error) {
        const { code } = error as NodeJS.ErrnoException;
        // A reader that has seen enough, such as `head`, closes the pipe. That is not a fault.
        if (code === "EPIPE" || code === "EOF") return;
        if (code !== "EAGAIN") throw error;
        Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, PIPE_WAIT_MS);
      }
    }
  });
}

/** The paths that following the links from `path` goes through. The last need not exist. */
function linkChain(path: string): string[] {
  const chain = [resolve(path)];
  // This fails on links that go round in a circle, so the loop below ends.
  fs.statSync(path, { throwIfNoEntry: false });
  for (let last = chain[0]; fs.lstatSync(last, { throwIfNoEntry: false })?.isSymbolicLink(); chain.push(last))
    last = resolve(fs.realpathSync(dirname(last)), fs.readlinkSync(last));
  return chain;
}

function realPath(path: string): string {
  const target = linkChain(path).at(-1) as string;
  return fs.existsSync(dirname(target)) ? join(fs.realpathSync(dirname(target)), basename(target)) : target;
}

/**
 * The open descriptor that a path such as /dev/stdout stands for, or that is redirected to it. Replacing the file
 * behind it would lose what it holds, and what is printed later.
 */
function descriptorOf(path: string): number | undefined {
  const named = linkChain(path)
    .map((link) => /^\/(?:dev|proc\/(?:self|\d+))\/fd\/(\d+)$/.exec(link)?.[1])
    .find(Boolean);
  if (named !== undefined) return Number(named);
  const file = fs.statSync(path, { throwIfNoEntry: false });
  const isBehind = ({ dev, ino }: fs.Stats): boolean => ino !== 0 && ino === file?.ino && dev === file.dev;
  return file?.isFile()
    ? [STANDARD_OUTPUT, STANDARD_ERROR].find((descriptor) => isBehind(fs.fstatSync(descriptor)))
    : undefined;
}

function isDevice(path: string): boolean {
  const stats = fs.statSync(path, { throwIfNoEntry: false });
  return stats !== undefined && !stats.isFile() && !stats.isDirectory();
}

const isStream = (path: string): boolean => isDevice(path) || descriptorOf(path) !== undefined;

function draftOf(target: string): string {
  return join(dirname(target), `.coverpack-${process.pid}-${basename(target).slice(-100)}`);
}

/** Fails now, not after a long solve, if an output could not be written or would replace an input or another output. */
export function checkOutputs(outputs: readonly (string | undefined)[], inputs: readonly string[]): void {
  const taken = inputs.filter((path) => path !== "-" && !isDevice(path)).map(realPath);
  for (const path of outputs.filter((given) => given !== undefined)) {
    if (path === "-") refuse(path, "is not an output file: leave the flag out, and the answer is printed");
    attempt(path, "written", () => {
      if (isDevice(path)) return;
      const target = realPath(path);
      if (taken.includes(target)) refuse(path, "is also an input or another output: choose a different name");
      if (isStream(path)) return;
      taken.push(target);
      if (/[\\/]$/.test(path) || (fs.existsSync(target) && listFolder(target)))
        refuse(path, "is a folder: name a file");
      if (fs.existsSync(target)) fs.accessSync(target, fs.constants.W_OK);
      fs.writeFileSync(draftOf(target), "");
      fs.rmSync(draftOf(target));
    });
  }
}

/** Writes every file beside its place first and renames them only then, so that none is left half written. */
export function writeWhole(files: readonly (readonly [path: string, text: string])[]): void {
  const streams = files.filter(([path]) => isStream(path));
  const plain = files.filter((file) => !streams.includes(file)).map(([path, text]) => [path, text, realPath(path)]);
  try {
    for (const [path, text, target] of plain) {
      attempt(path, "written", () => {
        const mode = fs.statSync(target, { throwIfNoEntry: false })?.mode;
        fs.writeFileSync(draftOf(target), text, { mode });
        // The mode of a new file is cut by the umask.
        if (mode !== undefined) fs.chmodSync(draftOf(target), mode);
      });
    }
    for (const [path, , target] of plain) attempt(path, "written", () => fs.renameSync(draftOf(target), target));
  } finally {
    for (const [, , target] of plain) fs.rmSync(draftOf(target), { force: true });
  }
  for (const [path, text] of streams) {
    const descriptor = descriptorOf(path);
    if (descriptor === undefined) attempt(path, "written", () => fs.writeFileSync(path, text));
    else writeToStream(descriptor, text, path);
  }
}

/**
 * Tries every output of an answer before it reports those that failed, so that one full disk does not lose the answer.
 */
export function deliver(steps: readonly (() => unknown)[]): void {
  const problems = steps.flatMap((step) => {
    try {
      step();
      return [];
    } catch (error) {
      if (error instanceof InputError) return error.problems;
      throw error;
    }
  });
  if (problems.length > 0) throw new InputError(problems);
}

export function makeFolder(path: string): void {
  if (fs.existsSync(path) && !listFolder(path)) refuse(path, "is a file, but CSV tables need a folder");
  attempt(path, "written", () => fs.mkdirSync(path, { recursive: true }));
}
