/** From picked or dropped files to a dataset, with a first guess at what each file is for. The page shows that guess. */

import type { DataFile, Dataset, FileRole } from "../protocol.js";

export interface Picked {
  /** With the name of its folder in front, if a folder was picked. */
  readonly path: string;
  readonly content: Blob;
}

const TABLE = /^(items|sets|covers|knapsacks|clusters|settings)\.(csv|tsv|txt)(\.csv|\.txt)?$/i;
const MARXAN = /(^|\/)(input|pu|puvspr)\.dat$/i;
const LCOV = /\.(info|lcov)$/i;
/** Other files of a folder are left unread. */
const READABLE = /\.(csv|tsv|txt|dat|info|lcov|xlsx?|ods)$/i;

let lastId = 0;

export function withFiles({ folder }: Pick<Dataset, "folder">, files: readonly DataFile[]): Dataset {
  return { id: ++lastId, folder, files };
}

export function sideRoleOf({ path }: Picked): FileRole {
  if (/exist|built|open/i.test(path)) return "existing";
  return /\.xml$|site|candidat|facilit|cost/i.test(path) ? "sites" : "items";
}

export function datasetOf(picked: readonly Picked[]): Dataset {
  const visible = picked.filter(({ path }) => !/(^|\/)\./.test(path));
  const top = visible[0]?.path.split("/")[0];
  const isOneFolder = visible.length > 0 && visible.every(({ path }) => path.startsWith(`${top}/`));
  const files = visible.map((file) => (isOneFolder ? { ...file, path: file.path.slice(top.length + 1) } : file));
  const count = (pattern: RegExp): number => files.filter(({ path }) => pattern.test(path)).length;
  if (count(TABLE) > (isOneFolder ? 0 : 1) || (count(MARXAN) > 0 && files.length > 1) || count(LCOV) > 1) {
    const roleOf = ({ path }: Picked): FileRole =>
      READABLE.test(path) ? "input" : /\.xml$/i.test(path) && count(LCOV) > 1 ? "sites" : "unused";
    return withFiles(
      { folder: isOneFolder ? top : "." },
      files.map((file) => ({ ...file, role: roleOf(file) })),
    );
  }
  const rank = ({ path, content }: Picked): number =>
    /\.xml$/i.test(path) ? -1 : /matri|distanc|minute|travel|coverage/i.test(path) ? Infinity : content.size;
  const input = files.reduce((best, file) => (rank(file) > rank(best) ? file : best), files[0]);
  const roleOf = (file: Picked): FileRole =>
    file === input ? "input" : files.length > 3 && rank(file) >= 0 ? "unused" : sideRoleOf(file);
  return withFiles(
    { folder: null },
    files.map((file) => ({ ...file, role: roleOf(file) })),
  );
}

export function pickedFrom(list: FileList | null): Picked[] {
  return Array.from(list ?? [], (file) => ({ path: file.webkitRelativePath || file.name, content: file }));
}

/** The entries must be taken while the event lasts, so this is called from its handler. */
export async function droppedFrom({ items, files }: DataTransfer): Promise<Picked[]> {
  const entries = Array.from(items, (item) => item.webkitGetAsEntry()).filter((entry) => entry !== null);
  return entries.some((entry) => entry.isDirectory)
    ? (await Promise.all(entries.map(filesBelow))).flat()
    : pickedFrom(files);
}

async function filesBelow(entry: FileSystemEntry): Promise<Picked[]> {
  if (entry.isFile) {
    const content = await new Promise<File>((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject));
    return [{ path: entry.fullPath.slice(1), content }];
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const found: Picked[][] = [];
  for (;;) {
    const batch = await new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
    if (batch.length === 0) return found.flat();
    found.push(...(await Promise.all(batch.map(filesBelow))));
  }
}
