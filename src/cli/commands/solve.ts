/** The commands of the four goals. */

import { extname } from "node:path";
import { once } from "../../base/collections.js";
import { refuse, show } from "../../base/errors.js";
import { explain } from "../../explain/explain.js";
import { writePlan } from "../../io/csv/write-plan.js";
import { screenPositions, writeGeoJson } from "../../io/geojson/write.js";
import type { ReadOptions } from "../../io/options/types.js";
import { writeChosen } from "../../io/output/chosen.js";
import { summaryOf } from "../../io/output/summary.js";
import { writeReport } from "../../io/report/page.js";
import type { ShownResult } from "../../io/shown.js";
import { viewAnswer } from "../../io/view/view.js";
import type { AssignInstance } from "../../model/assign-instance.js";
import type { Instance } from "../../model/instance.js";
import { hasAnswer } from "../../model/result.js";
import {
  assignParallel,
  cheapestParallel,
  nearestParallel,
  solveParallel,
  type ThreadOptions,
} from "../../node/parallel.js";
import type { SolveOptions } from "../../solver/options.js";
import type { Arguments, Command } from "../arguments.js";
import { ASSIGN_FLAGS, COVERING_FLAGS, type Flag, SOLVE_FLAGS, withFlags } from "../flags.js";
import { inFlags, readInput, readMeasure, readSolveOptions, readTarget, readThreads } from "../inputs.js";
import { logMethods, progressLogger } from "../log.js";
import { checkOutputs, deliver, writeWhole } from "../outputs.js";
import { attended, inertJson, print, progressLine, tell, tellNotes, toJson } from "../terminal.js";

const ANSWER_FLAGS: readonly Flag[] = ["explain", "json", "out", "report"];

export const solve: Command = {
  name: "solve",
  operands: ["INPUT"],
  purpose: "Cover the most within the limits, and print the answer with its proved bound",
  flags: [...COVERING_FLAGS, ...SOLVE_FLAGS, ...ANSWER_FLAGS],
  run: (args) => answer(args, "solve", solveParallel),
};

export const cheapest: Command = {
  name: "cheapest",
  operands: ["INPUT"],
  purpose: "Reach a target at the least cost, and print the answer with its proved bound",
  flags: ["target", ...COVERING_FLAGS, ...SOLVE_FLAGS, ...ANSWER_FLAGS],
  meanings: { algorithm: "auto (default) or greedy" },
  run(args) {
    const target = readTarget(args);
    return answer(args, "cheapest", (instance, options) => cheapestParallel(instance, { ...options, target }));
  },
};

export const nearest: Command = {
  name: "nearest",
  operands: ["INPUT"],
  purpose: "Choose the sites that make travel least, and print the answer with its proved bound",
  flags: ["worst", ...COVERING_FLAGS, ...SOLVE_FLAGS, ...ANSWER_FLAGS],
  meanings: {
    algorithm: "auto (default) or greedy",
    radius: "the longest distance allowed; by default there is none",
    explain: "also say what closing each site would cost",
    out: "also save the answer: FILE.json, FILE.csv with a row for each item, FILE.geojson, or FILE.txt with the chosen ids",
  },
  run: (args) =>
    answer(args, "nearest", (instance, options) =>
      nearestParallel(instance, { ...options, measure: readMeasure(args) }),
    ),
};

export const assign: Command = {
  name: "assign",
  operands: ["INPUT"],
  purpose: "Place every item at the least charge, and print the answer with its proved bound",
  flags: [...ASSIGN_FLAGS, ...SOLVE_FLAGS, ...ANSWER_FLAGS],
  meanings: {
    algorithm: "auto (default) or greedy",
    budget: "any number of knapsacks of capacity N, for an input that has none",
    knapsacks:
      "a table of the knapsacks, such as vehicles or facilities, with their capacity, charge, count and position",
    clusters: "a table of the clusters that the knapsacks lie in, with their capacity, charge and maxKnapsacks",
    items: "a table of the items' quantities or other figures, joined by id",
    existing: "the ids of items that need no place",
    require: "this item must be placed, even with --optional",
    exclude: "this item must stay out, at no loss",
    explain: "also say how full each knapsack is, which limits are full, and why an item stays out",
    out: "also save the answer: FILE.json, FILE.csv with a row for each item, FILE.geojson, or FILE.txt with the placed ids",
  },
  run: (args) => answer(args, "assign", (instance, options) => assignParallel(instance as AssignInstance, options)),
};

/** By the ending of `--out`: the forms that hold only a plan. Any other name gets the result as JSON. */
const PLAN_WRITERS: Partial<Record<string, (instance: Instance, result: ShownResult) => string>> = {
  ".csv": writePlan,
  ".geojson": (instance, result) => inertJson(writeGeoJson(instance, result)),
  ".txt": (_, result) => {
    const text = writeChosen(result);
    const dashed = /^-\D.*/m.exec(text)?.[0];
    if (dashed)
      tellNotes([
        `the chosen id ${show(dashed)} begins with "-", so a program that takes each line as an argument will read it as an option`,
      ]);
    return text;
  },
};

async function answer(
  args: Arguments,
  goal: ReadOptions["goal"],
  find: (instance: Instance, options: SolveOptions & ThreadOptions) => Promise<ShownResult>,
): Promise<number> {
  const [out, report] = [args.text("out"), args.text("report")];
  const writer = PLAN_WRITERS[extname(out ?? "").toLowerCase()];
  if (/\.(xlsx?|ods|html?|tsv)$/i.test(out ?? ""))
    refuse("--out", "writes FILE.json, FILE.csv, FILE.geojson or FILE.txt; --report writes a page");
  const options = { ...(await readSolveOptions(args)), threads: readThreads(args) };
  const { instance, paths, title, notes } = await readInput(args, goal);
  checkOutputs([out, report], paths);
  if (writer === PLAN_WRITERS[".geojson"]) screenPositions(instance, "--out");
  const logger = args.has("log") ? progressLogger() : undefined;
  const result = await attended((live) => inFlags(() => find(instance, { ...options, ...live })), progressLine, logger);
  if (logger) logMethods(result.stats);
  result.notes = withFlags(result.notes);
  tellNotes(result.notes);
  result.notes.unshift(...notes);
  const explains = args.has("explain") && hasAnswer(result);
  const json = once(() => toJson({ ...result, explanation: explains ? explain(instance, result) : undefined }));
  const summary = (): string => summaryOf(viewAnswer(instance, result), explains);
  deliver([
    () => print(args.has("json") ? json() : summary()),
    () => {
      if (out && writer && !hasAnswer(result)) tell(`there is no plan, so ${out} is not written`);
      else if (out) writeWhole([[out, writer ? writer(instance, result) : json()]]);
    },
    () => report && writeWhole([[report, writeReport(instance, result, { title: `Plan for ${title}` })]]),
  ]);
  return hasAnswer(result) ? 0 : 1;
}
