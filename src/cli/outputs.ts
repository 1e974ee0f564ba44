/** Writing files whole or not at all, and writing to streams and devices without losing what they hold. */
import * as fs from "node:fs";
import { basename, dirname, isAbsolute, join, sep } from "node:path";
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

/**
 * The path with the links in its folder followed. The system follows a link before it applies "..", which the functions
 * of `node:path` do not.
 */
function inRealFolder(path: string): string {
  return fs.existsSync(dirname(path)) ? join(fs.realpathSync.native(dirname(path)), basename(path)) : path;
}

/** The paths that following the links from `path` goes through. The last need not exist. */
function linkChain(path: string): string[] {
  const chain = [inRealFolder(path)];
  // This fails on links that go round in a circle, so the loop below ends.
  fs.statSync(path, { throwIfNoEntry: false });
  for (let last = chain[0]; fs.lstatSync(last, { throwIfNoEntry: false })?.isSymbolicLink(); chain.push(last)) {
    const target = fs.readlinkSync(last);
    last = inRealFolder(isAbsolute(target) ? target : dirname(last) + sep + target);
  }
  return chain;
}

const realPath = (path: string): string => linkChain(path).at(-1) as string;

const isSameFile = (a: fs.Stats | undefined, b: fs.Stats | undefined): boolean =>
  a?.isFile() === true && a.ino !== 0 && a.ino === b?.ino && a.dev === b.dev;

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
  return [STANDARD_OUTPUT, STANDARD_ERROR].find((descriptor) => isSameFile(file, fs.fstatSync(descriptor)));
}

function isDevice(path: string): boolean {
  const stats = fs.statSync(path, { throwIfNoEntry: false });
  return stats !== undefined && !stats.isFile() && !stats.isDirectory();
}

const isStream = (path: string): boolean => isDevice(path) || descriptorOf(path) !== undefined;

const draftNumbers = new Map<string, number>();

/** A short name beside the target, since the target's own may already be as long as a name can be. */
function draftOf(target: string): string {
  if (!draftNumbers.has(target)) draftNumbers.set(target, draftNumbers.size);
  return join(dirname(target), `.coverpack-${process.pid}-${draftNumbers.get(target)}`);
}

/** Gives a new file the mode and, where the system allows it, the owner of the file that it replaces. */
function inherit(path: string, { mode, uid, gid }: fs.Stats): void {
  try {
    fs.chownSync(path, uid, gid);
  } catch {
    // Only root may give a file away. For anyone else, it becomes the writer's.
  }
  // The mode of a new file is cut by the umask.
  fs.chmodSync(path, mode);
}

/** Fails now, not after a long solve, if an output could not be written or would replace an input or another output. */
export function checkOutputs(outputs: readonly (string | undefined)[], inputs: readonly string[]): void {
  const taken = inputs.filter((path) => path !== "-" && !isDevice(path)).map(realPath);
  const inputFiles = inputs.map((path) =>
    path === "-" ? fs.fstatSync(0) : fs.statSync(path, { throwIfNoEntry: false }),
  );
  for (const path of outputs.filter((given) => given !== undefined)) {
    if (path === "-")
      refuse(path, "is not an output file: leave the flag out, and the answer is printed", "file-error");
    attempt(path, "written", () => {
      if (isDevice(path)) return;
      const target = realPath(path);
      const file = fs.statSync(path, { throwIfNoEntry: false });
      if (taken.includes(target) || inputFiles.some((input) => isSameFile(input, file)))
        refuse(path, "is also an input or another output: choose a different name", "file-error");
      if (isStream(path)) return;
      taken.push(target);
      if (/[\\/]$/.test(path) || (fs.existsSync(target) && listFolder(target)))
        refuse(path, "is a folder: name a file", "file-error");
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
        const old = fs.statSync(target, { throwIfNoEntry: false });
        fs.writeFileSync(draftOf(target), text, { mode: old?.mode });
        if (old) inherit(draftOf(target), old);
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
  if (fs.existsSync(path) && !listFolder(path)) refuse(path, "is a file, but CSV tables need a folder", "file-error");
  attempt(path, "written", () => fs.mkdirSync(path, { recursive: true }));
}
