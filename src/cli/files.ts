/** Reading and writing files, with the system's errors put into words. */

import * as fs from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { refuse } from "../base/errors.js";
import { enforceSize } from "../check/sizes.js";

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: "no such file or folder",
  EACCES: "permission denied",
  EPERM: "permission denied",
  EISDIR: "it is a folder",
  ENOTDIR: "a part of the path is not a folder",
  ENOSPC: "the disk is full",
  EROFS: "the disk is read-only",
  EBUSY: "another program has it open",
  ENAMETOOLONG: "the name is too long",
};

function attempt<T>(path: string, verb: "read" | "written", action: () => T): T {
  try {
    return action();
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === undefined) throw error;
    return refuse(path, `cannot be ${verb}: ${CAUSES[code] ?? code}`);
  }
}

export function displayName(path: string): string {
  return path === "-" ? "standard input" : path;
}

/** The names in a folder, or `null` if the path is not one. */
export function listFolder(path: string): string[] | null {
  return attempt(path, "read", () => (path !== "-" && fs.statSync(path).isDirectory() ? fs.readdirSync(path) : null));
}

export async function readBytes(path: string): Promise<Uint8Array> {
  const stats = path === "-" ? null : attempt(path, "read", () => fs.statSync(path));
  if (stats) enforceSize("bytes", stats.size, path);
  if (stats?.isFile() || stats?.isDirectory()) return attempt(path, "read", () => fs.readFileSync(path));
  // A pipe does not tell its size, so the limit is applied as it is read.
  const source = stats
    ? fs.createReadStream("", { fd: attempt(path, "read", () => fs.openSync(path, "r")) })
    : process.stdin;
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of source) {
    size += chunk.length;
    enforceSize("bytes", size, displayName(path));
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/** Where a path leads once links are followed. */
function realPath(path: string): string {
  if (fs.existsSync(path)) return fs.realpathSync(path);
  return fs.existsSync(dirname(path)) ? join(fs.realpathSync(dirname(path)), basename(path)) : resolve(path);
}

function isDevice(path: string): boolean {
  const stats = fs.statSync(path, { throwIfNoEntry: false });
  return stats !== undefined && !stats.isFile() && !stats.isDirectory();
}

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
  const plain = files.filter(([path]) => !isDevice(path)).map(([path, text]) => [path, text, realPath(path)]);
  try {
    for (const [path, text, target] of plain) {
      const mode = fs.statSync(target, { throwIfNoEntry: false })?.mode;
      attempt(path, "written", () => fs.writeFileSync(draftOf(target), text, { mode }));
    }
    for (const [path, , target] of plain) attempt(path, "written", () => fs.renameSync(draftOf(target), target));
  } finally {
    for (const [, , target] of plain) fs.rmSync(draftOf(target), { force: true });
  }
  for (const [path, text] of files) if (isDevice(path)) attempt(path, "written", () => fs.writeFileSync(path, text));
}

export function makeFolder(path: string): void {
  if (fs.existsSync(path) && !listFolder(path)) refuse(path, "is a file, but CSV tables need a folder");
  attempt(path, "written", () => fs.mkdirSync(path, { recursive: true }));
}
