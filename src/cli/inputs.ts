/** From a command's arguments to an instance and the options of its solve. */

import { basename, join, resolve } from "node:path";
import { InputError, refuse, show } from "../base/errors.js";
import { FORMATS, type ReadOptions, readInstance, readResult, readTables, tableOf } from "../io/read.js";
import type { Instance } from "../model/instance.js";
import { ALGORITHMS, checkOptions, type SolveOptions } from "../solver/options.js";
import { type Arguments, parseNumber } from "./arguments.js";
import { displayName, listFolder, readBytes } from "./files.js";
import { tell } from "./terminal.js";

export interface Input {
  readonly instance: Instance;
  /** The files that it was read from. */
  readonly paths: readonly string[];
  readonly title: string;
}

function columnsOf(args: Arguments): Record<string, string> {
  const pairs = args.all("column").map((text) => {
    const [, key, header] =
      /^([^=]+)=(.+)$/s.exec(text) ?? refuse("--column", `expected KEY=HEADER, found ${show(text)}`);
    return [key, header];
  });
  const twice = pairs.find(([key], at) => pairs.findIndex(([other]) => other === key) < at);
  return twice ? refuse("--column", `${show(twice[0])} is mapped twice`) : Object.fromEntries(pairs);
}

export async function readInput(args: Arguments): Promise<Input> {
  const [path] = args.operands;
  const decimal = args.choice("decimal", ["point", "comma"]);
  const options: ReadOptions = {
    name: displayName(path),
    format: args.choice("format", FORMATS),
    budgets: args.all("budget").map((text) => parseNumber(text, "budget")),
    radius: args.number("radius"),
    columns: columnsOf(args),
    decimal: decimal && (decimal === "point" ? "." : ","),
    onNote: (note) => tell(`note: ${note}`),
  };
  const title = path === "-" ? displayName(path) : basename(resolve(path));
  const names = listFolder(path);
  if (!names) return { instance: readInstance(await readBytes(path), options), paths: [path], title };
  if ((options.format ?? "csv") !== "csv") refuse(path, `is a folder, so it cannot be read as ${options.format}`);
  const files: Record<string, Uint8Array> = {};
  for (const name of names) files[name] = tableOf(name) ? await readBytes(join(path, name)) : new Uint8Array();
  const paths = names.filter(tableOf).map((name) => join(path, name));
  return { instance: readTables(files, options), paths, title };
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
