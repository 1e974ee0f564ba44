/** From a command's arguments to an instance and the options of its solve. */

import { statSync } from "node:fs";
import { basename, dirname, resolve } from "node:path";
import { inflateRawSync } from "node:zlib";
import { attempted, InputError, refuse, show } from "../base/errors.js";
import { parseTarget } from "../check/parse-target.js";
import { mayShowAssign, showsAssign } from "../io/assign/signs.js";
import { Context } from "../io/context.js";
import { load, type OpenedInput } from "../io/load.js";
import { marxanSettings } from "../io/marxan/project.js";
import { ASSIGN_OPTIONS } from "../io/options/table.js";
import type { InnerOptions, ReadOptions } from "../io/options/types.js";
import { openFile, openFolder, readResult } from "../io/read.js";
import { decode } from "../io/syntax/text.js";
import type { Instance } from "../model/instance.js";
import type { Measure } from "../model/result.js";
import { threadsOf } from "../node/threads.js";
import { type AssignOptions, checkAssignOptions } from "../solver/assign/options.js";
import { ALGORITHMS, checkOptions } from "../solver/options.js";
import type { Arguments } from "./arguments.js";
import { displayName, listFolder, readBytes } from "./files.js";
import { asFlag, flagOf } from "./flags.js";
import { logReading } from "./log.js";
import { FILE_OPTIONS, readOptions } from "./read-options.js";
import { readFolder, readMarxanFolder, type Source, splitSheet } from "./sources.js";
import { clearStatus, readingProgress, sayWrapped, tellNotes } from "./terminal.js";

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

/** An input whose files are in memory. */
export interface OpenInput {
  readonly options: InnerOptions;
  /** The content of a lone file, or `null` for a folder. */
  readonly content: Uint8Array | null;
  readonly paths: readonly string[];
  open(context: Context): OpenedInput;
}

/** A larger file is one of a project's tables, or no part of a project. */
const MAX_SETTINGS_BYTES = 100_000;

async function isMarxanSettings(path: string): Promise<boolean> {
  return (
    /\.dat$/i.test(path) &&
    statSync(path).size < MAX_SETTINGS_BYTES &&
    marxanSettings(decode(await readBytes(path), path)).has("PUNAME")
  );
}

export async function openInput(args: Arguments, onNote: (note: string) => void): Promise<OpenInput> {
  const { path, sheet } = splitSheet(args.operands[0]);
  if ([path, ...FILE_OPTIONS.map((name) => args.text(flagOf(name)))].filter((file) => file === "-").length > 1)
    refuse("-", "only one file can come from standard input");
  if (sheet !== undefined && args.has("sheet"))
    refuse("--sheet", `the input names its sheet already, as ${show(sheet)}`);
  const given = await readOptions(args);
  const sidePaths = FILE_OPTIONS.flatMap((name) => (given[name] ?? []) as Source[]).map((side) => side.path);
  const options: InnerOptions = {
    ...given,
    name: displayName(path),
    sheet: sheet ?? given.sheet,
    inflate: inflateRawSync,
    spell: asFlag,
    keepProperties: /\.geojson$/i.test(args.text("out") ?? ""),
    onNote,
  };
  const names = listFolder(path);
  const isSettings =
    !names && path !== "-" && (options.format === "marxan" || (!options.format && (await isMarxanSettings(path))));
  if (names || isSettings) {
    const folder = isSettings ? dirname(path) : path;
    const { files, paths } =
      (await readMarxanFolder(folder, options.format, isSettings ? path : undefined)) ??
      (await readFolder(path, names ?? [], options));
    const open = (context: Context): OpenedInput => openFolder(files, context);
    return { options: { ...options, name: folder }, content: null, paths: [...paths, ...sidePaths], open };
  }
  const content = await readBytes(path);
  return { options, content, paths: [path, ...sidePaths], open: (context) => openFile(content, context) };
}

/** Reads the input, and prints first what it was taken for and then the notes on it. A function may pick the goal once the files are in memory. */
export async function readInput(
  args: Arguments,
  goal?: ReadOptions["goal"] | ((input: OpenInput) => ReadOptions["goal"]),
  mayLackKnapsacks = false,
): Promise<Input> {
  const started = performance.now();
  const notes = new Set<string>();
  try {
    const opened = await openInput(args, (note) => notes.add(note));
    const { options, paths, open } = opened;
    const context = new Context({
      ...options,
      goal: typeof goal === "function" ? goal(opened) : goal,
      mayLackKnapsacks,
      onRead: sayWrapped,
      onProgress: readingProgress(options.name as string, started),
    });
    const loaded = load(open(context), context);
    if (args.has("log")) logReading((performance.now() - started) / 1000);
    const title = args.operands[0] === "-" ? displayName("-") : basename(resolve(args.operands[0]));
    return { instance: loaded.outline, wholeInstance: loaded.instance, paths, notes: [...notes], title };
  } finally {
    clearStatus();
    tellNotes(notes);
  }
}

/** Whether the flags ask for `assign`: by `--assign`, or by one that only that goal takes. */
export function asksForAssign(args: Arguments): boolean {
  const flag = (["assign", "move-charge", ...ASSIGN_OPTIONS.map(flagOf)] as const).find((own) => args.has(own));
  const other = (["nearest", "worst", "target"] as const).find((own) => args.has(own));
  if (flag && other)
    refuse(`--${other}`, `belongs to another goal than --${flag} does: give one of them`, "bad-option");
  return flag !== undefined;
}

/** Whether an input has what only `assign` reads, and can be read for it. A weaker sign counts only if `solve` cannot read the input. */
export function isForAssign({ options, open }: OpenInput): boolean {
  const contextFor = (goal: ReadOptions["goal"]): Context =>
    new Context({ ...options, onNote: undefined, goal, mayLackKnapsacks: true });
  const isForSolve = (): boolean => {
    const context = contextFor("solve");
    return !(attempted(() => load(open(context), context)) instanceof InputError);
  };
  const outcome = attempted(() => {
    const context = contextFor("assign");
    const input = open(context);
    return (showsAssign(input, context) || (mayShowAssign(context) && !isForSolve())) && Boolean(load(input, context));
  });
  return outcome === true;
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

export async function readSolveOptions(args: Arguments): Promise<AssignOptions> {
  const start = args.text("start");
  if (args.has("move-charge") && start === undefined)
    refuse("--move-charge", "needs --start, which is the plan from which moves are counted", "missing-option");
  const options = {
    algorithm: args.choice("algorithm", ALGORITHMS),
    timeLimit: args.number("time-limit"),
    workLimit: args.number("work-limit"),
    gap: args.number("gap"),
    seed: args.number("seed"),
    alternatives: args.number("alternatives"),
    start: start === undefined ? undefined : readResult(await readBytes(start), displayName(start)),
  };
  const moveCharge = args.number("move-charge");
  return await inFlags(async () =>
    moveCharge === undefined ? checkOptions(options) : checkAssignOptions({ ...options, moveCharge }),
  );
}

/** Runs a library call, and names the flag where its error names an option. */
export async function inFlags<T>(call: () => Promise<T>): Promise<T> {
  try {
    return await call();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const withFlag = (place: string): string =>
      place.replace(/^options\.(\w+)/, (_, key) => `--${key.replace(/[A-Z]/, "-$&").toLowerCase()}`);
    throw new InputError(error.problems.map((problem) => ({ ...problem, place: withFlag(problem.place) })));
  }
}

/** The measure that `--nearest` or `--worst` asks for, if either is given. */
export function readMeasure(args: Arguments): Measure | undefined {
  return args.has("worst") ? "worst" : args.has("nearest") ? "total" : undefined;
}
