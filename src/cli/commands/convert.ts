import { join } from "node:path";
import { refuse } from "../../base/errors.js";
import { writeTables } from "../../io/csv/write.js";
import { writeLp, writeModel, writeMps } from "../../io/models/write.js";
import { tableOf } from "../../io/read.js";
import type { Arguments, Command } from "../arguments.js";
import { listFolder } from "../files.js";
import { INPUT_FLAGS } from "../flags.js";
import { type Input, readInput, readMeasure, readTarget } from "../inputs.js";
import { checkOutputs, makeFolder, writeWhole } from "../outputs.js";
import { inFolder } from "../sources.js";
import { print, toJson } from "../terminal.js";

const WRITERS = { json: toJson, lp: writeLp, mps: writeMps, model: writeModel } as const;

function saveTables({ wholeInstance, paths }: Input, folder: string): void {
  const tables = writeTables(wholeInstance());
  makeFolder(folder);
  // A table left from another instance would be read as a part of this one.
  const stray = listFolder(folder)?.find((name) => tableOf(name) && !Object.hasOwn(tables, name));
  if (stray) refuse(join(folder, stray), "belongs to another instance: move it, or choose another folder");
  const files = Object.entries(tables).map(([name, text]) => [inFolder(folder, name), text] as const);
  checkOutputs(
    files.map(([path]) => path),
    paths,
  );
  writeWhole(files);
}

export const convert: Command = {
  name: "convert",
  operands: ["INPUT"],
  purpose: "Write an instance as JSON, as CSV tables, or as an integer model to extend",
  flags: ["to", "out", "target", "nearest", "worst", ...INPUT_FLAGS],
  meanings: {
    out: "the file to write instead of printing; for csv, the folder",
    target: "write the model of cheapest for this target, as in 1200 or 95%",
  },
  async run(args: Arguments): Promise<number> {
    const to =
      args.choice("to", ["json", "csv", "lp", "mps", "model"]) ??
      refuse("convert", "needs --to json, csv, lp, mps or model");
    const out = args.text("out");
    const target = readTarget(args);
    if (target !== undefined && (to === "json" || to === "csv"))
      refuse("--target", "is no part of an instance: it needs --to lp or mps, or --to model");
    const measure = readMeasure(args);
    if (measure && target !== undefined) refuse("--target", "is for cheapest, and does not apply to nearest");
    const goal = measure ? "nearest" : target === undefined ? "solve" : "cheapest";
    if (to === "csv") {
      const folder = out ?? refuse("--to csv", "writes several tables, so it needs --out FOLDER");
      saveTables(await readInput(args, goal, true), folder);
      return 0;
    }
    const { wholeInstance, paths } = await readInput(args, goal, to === "json");
    const instance = wholeInstance();
    checkOutputs([out], paths);
    if (out) writeWhole([[out, WRITERS[to](instance, { target, measure })]]);
    else print(WRITERS[to](instance, { target, measure }));
    return 0;
  },
};
