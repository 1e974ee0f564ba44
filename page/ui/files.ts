/** From picked or dropped files to the Worker. Their bytes are read here, since on a page from disk WebKit lets no Worker read them. */

import { type FileBytes, type Problem, problemOf } from "../protocol.js";
import type { Arrival } from "../question/arrival.js";
import { tableNameOf } from "../question/question.js";
import { call } from "./client.js";
import { currentState, dispatch, inUse } from "./store.js";

export interface Picked {
  /** With the name of its folder in front, if a folder was picked. */
  readonly path: string;
  readonly content: Blob | string;
}

const MARXAN = /(^|\/)(input[^/]*|([^/]*[^\p{L}/])?(pu|puvspr))\.dat$/iu;
const LCOV = /\.(info|lcov)$/i;
/** Other files of a folder are left unread. */
const READABLE = /\.(csv|tsv|txt|dat|info|lcov|xlsx?|ods|xml|(geo)?json|pb)$/i;
/** The readers refuse a larger file too, but only once it is in memory. */
const MAX_BYTES = 500_000_000;

let lastId = 0;
/** Picks are opened in their order, however long each takes to read. */
let queue = Promise.resolve();

/** Which of these files are read together, as the command line reads a folder. */
function partTest(paths: readonly string[], isFolder: boolean): (path: string) => boolean {
  const count = (test: (path: string) => unknown): number => paths.filter(test).length;
  const hasMainTable = paths.some((path) => ["items", "sets", "covers"].includes(tableNameOf(path) ?? ""));
  if (hasMainTable && count(tableNameOf) > (isFolder ? 0 : 1)) return (path) => tableNameOf(path) !== undefined;
  if (paths.length > 1 && count((path) => MARXAN.test(path)) > 0) return (path) => /\.(dat|csv|tsv|txt)$/i.test(path);
  return count((path) => LCOV.test(path)) > (isFolder ? 0 : 1) ? (path) => LCOV.test(path) : () => false;
}

/** A Marxan project may name tables beside its own folder. Where the folder above it was picked, the paths are made to start at the project. */
function fromProject(files: readonly Picked[], folder: string | null): [Picked[], string | null] {
  const projects = files.flatMap(({ path }) => /^([^/]+)\/input\.dat$/i.exec(path)?.[1] ?? []);
  const isAbove =
    folder !== null &&
    projects.length === 1 &&
    files.every(({ path }) => path.includes("/") || !(MARXAN.test(path) || tableNameOf(path)));
  if (!isAbove) return [[...files], folder];
  const prefix = `${projects[0]}/`;
  const moved = files.map((file) => ({
    ...file,
    path: file.path.startsWith(prefix) ? file.path.slice(prefix.length) : `../${file.path}`,
  }));
  return [moved, projects[0]];
}

async function bytesOf({ path, content }: Picked): Promise<Uint8Array> {
  if (typeof content === "string") return new TextEncoder().encode(content);
  try {
    return new Uint8Array(await content.arrayBuffer());
  } catch {
    throw new Error(`${path} cannot be read. If it is a folder, use “Pick a folder…”.`);
  }
}

async function store(picked: readonly Picked[]): Promise<{ arrival: Arrival | null; problem: Problem | null }> {
  const top = picked[0]?.path.split("/")[0];
  const outer = picked.length > 0 && picked.every(({ path }) => path.startsWith(`${top}/`)) ? top : null;
  const readable = picked
    .map((file) => (outer === null ? file : { ...file, path: file.path.slice(outer.length + 1) }))
    .filter(({ path }) => outer === null || (READABLE.test(path) && !/(^|\/)(\.|node_modules\/)/.test(path)))
    .sort((a, b) => (outer === null ? 0 : a.path.localeCompare(b.path)));
  const [wanted, folder] = fromProject(readable, outer);
  if (wanted.length === 0) throw new Error(`${folder ?? "That"} holds no file that can be read.`);
  if (wanted.reduce((size, { content }) => size + (typeof content === "string" ? 0 : content.size), 0) > MAX_BYTES)
    throw new Error("These files are over the limit of 500 MB.");
  const isPart = partTest(
    wanted.map(({ path }) => path),
    folder !== null,
  );
  const read = async (file: Picked): Promise<FileBytes> => ({
    id: ++lastId,
    path: file.path,
    isPart: isPart(file.path),
    bytes: await bytesOf(file),
  });
  const sent = await Promise.all(wanted.map(read));
  const { files, refusals } = await call("open", { files: sent, keep: inUse().files });
  const parts = sent.filter((file) => file.isPart).map(({ id }) => id);
  const message = refusals.flatMap((refusal, at) => (at > 0 ? ["\n", ...refusal] : refusal));
  return {
    arrival: files.length > 0 ? { files, parts, folder } : null,
    problem: refusals.length > 0 ? { message } : null,
  };
}

/** With `adds`, the files join the present data without a question. The promise is settled once they have been opened or refused. */
export function open(
  picked: readonly Picked[] | Promise<readonly Picked[]>,
  { adds = false, example }: { adds?: boolean; example?: Arrival["example"] } = {},
): Promise<void> {
  const common = { type: "opened", adds, fieldsThen: currentState().question.fields } as const;
  const outcome = Promise.allSettled([picked]);
  dispatch({ type: "opening" });
  queue = queue.then(async () => {
    try {
      const [files] = await outcome;
      if (files.status === "rejected")
        throw new Error("This browser does not let a page on disk open a dropped folder. Use “Pick a folder…”.");
      const { arrival, problem } = await store(files.value);
      dispatch({ ...common, arrival: arrival && { ...arrival, example }, problem });
    } catch (error) {
      dispatch({ ...common, arrival: null, problem: problemOf(error) });
    }
  });
  return queue;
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

/** A download has long since begun after this time. */
const KEEP_URL_MS = 60_000;

export function save(content: string | Uint8Array, name: string): void {
  const href = URL.createObjectURL(new Blob([content as BlobPart], { type: "application/octet-stream" }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEEP_URL_MS);
}
