import { join } from "node:path";
import { refuse } from "../../base/errors.js";
import { hasAssignKeys } from "../../io/assign/signs.js";
import { writeTables } from "../../io/csv/write.js";
import { type ModelOptions, writeLp, writeModel, writeMps } from "../../io/models/write.js";
import type { ReadOptions } from "../../io/options/types.js";
import { pairTableOf, tableOf } from "../../io/read.js";
import type { Arguments, Command } from "../arguments.js";
import { listFolder } from "../files.js";
import { INPUT_FLAGS } from "../flags.js";
import {
  asksForAssign,
  type Input,
  isForAssign,
  type OpenInput,
  readInput,
  readMeasure,
  readSolveOptions,
  readTarget,
} from "../inputs.js";
import { checkOutputs, makeFolder, writeWhole } from "../outputs.js";
import { inFolder } from "../sources.js";
import { print, toJson } from "../terminal.js";

const WRITERS = { json: toJson, lp: writeLp, mps: writeMps, model: writeModel } as const;

function saveTables({ wholeInstance, paths }: Input, folder: string): void {
  const instance = wholeInstance();
  const tables = writeTables(instance);
  makeFolder(folder);
  // A table left from another instance would be read as a part of this one.
  const stray = listFolder(folder)?.find(
    (name) => (tableOf(name) ?? (hasAssignKeys(instance) && pairTableOf(name))) && !Object.hasOwn(tables, name),
  );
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
  flags: ["to", "out", "target", "nearest", "worst", "assign", ...INPUT_FLAGS, "move-charge", "start"],
  meanings: {
    out: "the file to write instead of printing; for csv, the folder",
    target: "write the model of cheapest for this target, as in 1200 or 95%",
    start: "for the model of assign: the earlier result from which moves are counted",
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
    const isAssign = asksForAssign(args);
    const isModel = to !== "json" && to !== "csv";
    if (args.has("start") && !(isModel && args.has("move-charge")))
      refuse("--start", "is no part of an instance: it needs --move-charge, and --to lp, mps or model");
    const { start, moveCharge } = await readSolveOptions(args);
    const goal = (input: OpenInput): ReadOptions["goal"] => {
      if (isAssign || measure || target !== undefined) return isAssign ? "assign" : measure ? "nearest" : "cheapest";
      if (!isForAssign(input)) return "solve";
      if (isModel)
        input.options.onNote?.("this is the model of solve, which has no charges; --assign writes that of assign");
      return isModel ? "solve" : "assign";
    };
    if (to === "csv") {
      const folder = out ?? refuse("--to csv", "writes several tables, so it needs --out FOLDER");
      saveTables(await readInput(args, goal, true), folder);
      return 0;
    }
    const { wholeInstance, paths } = await readInput(args, goal, to === "json");
    const instance = wholeInstance();
    checkOutputs([out], paths);
    const text = WRITERS[to](
      instance,
      isAssign ? { goal: "assign", moveCharge, start: start as ModelOptions["start"] } : { target, measure },
    );
    if (out) writeWhole([[out, text]]);
    else print(text);
    return 0;
  },
};
