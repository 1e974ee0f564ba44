/** From a command's arguments to an instance and the options of its solve. */

import { existsSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { inflateRawSync } from "node:zlib";
import { InputError, refuse, show } from "../base/errors.js";
import { enforceSize } from "../check/sizes.js";
import { parseTarget } from "../check/target.js";
import type { Loaded } from "../io/complete.js";
import { FORMATS } from "../io/formats.js";
import { lcovFilesAmong, loadFile, loadFolder, readResult, tableOf } from "../io/read.js";
import { type ReadOptions, SHAPES } from "../io/reading.js";
import type { Instance } from "../model/instance.js";
import { threadsOf } from "../node/threads.js";
import { ALGORITHMS, checkOptions, type SolveOptions } from "../solver/options.js";
import { type Arguments, parseNumber } from "./arguments.js";
import { displayName, listFolder, readBytes } from "./files.js";
import type { Flag } from "./flags.js";
import { FLAGS } from "./flags.js";
import { logReading } from "./log.js";
import { say, tellNotes } from "./terminal.js";

export interface Input {
  /** It stands in for the instance in the solver and the outputs. Its sets may lack their lists of items. */
  readonly instance: Instance;
  /** Builds the instance with every list of ids. */
  readonly wholeInstance: () => Instance;
  /** The files that it was read from. */
  readonly paths: readonly string[];
  readonly title: string;
  /** The reader's notes, which have been printed. */
  readonly notes: readonly string[];
}

/** The values of a repeatable flag that is written NAME=VALUE. */
function assignments(args: Arguments, flag: Flag): [string, string][] {
  const pairs = args.all(flag).map((text): [string, string] => {
    const [, name, value] =
      /^([^=]+)=(.*)$/s.exec(text) ?? refuse(`--${flag}`, `expected ${FLAGS[flag][0]}, found ${show(text)}`);
    return [name, value];
  });
  const twice = pairs.find(([name], at) => pairs.findIndex(([other]) => other === name) < at);
  return twice ? refuse(`--${flag}`, `${show(twice[0])} is given twice`) : pairs;
}

function readOptions(args: Arguments): ReadOptions {
  const decimal = args.choice("decimal", ["point", "comma"]);
  const amounts = (flag: Flag): Record<string, number> =>
    Object.fromEntries(assignments(args, flag).map(([name, text]) => [name, parseNumber(text, flag)]));
  return {
    name: displayName(args.operands[0]),
    format: args.choice("format", FORMATS),
    shape: args.choice("shape", SHAPES),
    transpose: args.has("transpose"),
    budgets: args.all("budget").map((text) => parseNumber(text, "budget")),
    radius: args.text("radius"),
    columns: Object.fromEntries(assignments(args, "column")),
    resources: args.all("resource"),
    limits: amounts("limit"),
    maxPer: amounts("max-per"),
    sheet: args.text("sheet"),
    objective: args.choice("objective", ["voters", "votes"]),
    inflate: inflateRawSync,
    decimal: decimal && (decimal === "point" ? "." : ","),
  };
}

async function readPath(path: string, options: ReadOptions): Promise<{ loaded: Loaded; paths: string[] }> {
  const names = listFolder(path);
  if (!names) return { loaded: loadFile(await readBytes(path), options), paths: [path] };
  if (!["csv", "lcov"].includes(options.format ?? "csv"))
    refuse(path, `is a folder, so it cannot be read as ${options.format}`);
  // Some tools give each test a folder of its own.
  const all = names.map((name) => (existsSync(join(path, name, "lcov.info")) ? `${name}/lcov.info` : name));
  const wanted = new Set(lcovFilesAmong(all, options.format) ?? all.filter(tableOf));
  const files: Record<string, Uint8Array> = Object.create(null);
  let size = 0;
  for (const name of all) {
    files[name] = wanted.has(name) ? await readBytes(join(path, name)) : new Uint8Array();
    size += files[name].length;
    if (wanted.has(name) && !tableOf(name)) enforceSize("bytes", size, path);
  }
  return { loaded: loadFolder(files, options), paths: [...wanted].map((name) => join(path, name)) };
}

/** Reads the input, and prints first what it was taken for and then the notes on it. */
export async function readInput(args: Arguments, goal?: ReadOptions["goal"]): Promise<Input> {
  const started = performance.now();
  const [path] = args.operands;
  const notes = new Set<string>();
  const sidePaths = [args.text("items"), args.text("sites")];
  if ([path, ...sidePaths].filter((file) => file === "-").length > 1)
    refuse("-", "only one file can come from standard input");
  const [items, sites] = await Promise.all(
    sidePaths.map(async (file) =>
      file === undefined ? file : { name: displayName(file), content: await readBytes(file) },
    ),
  );
  const options = { ...readOptions(args), items, sites, goal, onRead: say, onNote: (note: string) => notes.add(note) };
  try {
    const { loaded, paths } = await readPath(path, options);
    if (args.has("log")) logReading((performance.now() - started) / 1000);
    return {
      instance: loaded.outline,
      wholeInstance: loaded.instance,
      paths: [...paths, ...sidePaths.filter((file) => file !== undefined)],
      notes: [...notes],
      title: path === "-" ? displayName(path) : basename(resolve(path)),
    };
  } finally {
    tellNotes(notes);
  }
}

/** It is checked before the input is read, which may take long. */
export function readTarget(args: Arguments): string | undefined {
  const target = args.text("target");
  if (target !== undefined) parseTarget(target, "--target");
  return target;
}

export function readThreads(args: Arguments): number {
  const text = args.text("threads") ?? "1";
  return threadsOf(/^\d+$/.test(text) ? Number(text) : text, "--threads").count;
}

export async function readSolveOptions(args: Arguments): Promise<SolveOptions> {
  const start = args.text("start");
  const options = {
    algorithm: args.choice("algorithm", ALGORITHMS),
    timeLimit: args.number("time-limit"),
    workLimit: args.number("work-limit"),
    gap: args.number("gap"),
    seed: args.number("seed"),
    alternatives: args.number("alternatives"),
    start: start === undefined ? undefined : readResult(await readBytes(start), displayName(start)),
  };
  return await inFlags(async () => checkOptions(options));
}

/** Runs a library call, and names the flag where its error names an option. */
export async function inFlags<T>(call: () => Promise<T>): Promise<T> {
  try {
    return await call();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const flagOf = (place: string): string =>
      place.replace(/^options\.(\w+)/, (_, key) => `--${key.replace(/[A-Z]/, "-$&").toLowerCase()}`);
    throw new InputError(error.problems.map(({ place, message }) => ({ place: flagOf(place), message })));
  }
}
