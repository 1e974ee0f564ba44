/** Reading files and folders, with the system's errors put into words. */

import * as fs from "node:fs";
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
  EDQUOT: "the disk quota is used up",
  EBADF: "it is closed",
  ELOOP: "its links go round in a circle",
  ENAMETOOLONG: "the name is too long",
};

export function attempt<T>(path: string, verb: "read" | "written", action: () => T): T {
  try {
    return action();
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === undefined) throw error;
    return refuse(path, `cannot be ${verb}: ${CAUSES[code] ?? code}`, "file-error");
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

/** The built page. The source of this file and the built command lie equally deep in the package. */
export function readPage(): string {
  return attempt("dist/coverpack.html", "read", () =>
    fs.readFileSync(new URL("../../dist/coverpack.html", import.meta.url), "utf8"),
  );
}
