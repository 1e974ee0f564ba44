import { refuse, show } from "../../base/errors.js";
import { writeSweepTable } from "../../io/csv/write-plan.js";
import { writeSweepSummary } from "../../io/output/summary.js";
import { writeSweepReport } from "../../io/report/page.js";
import type { ShownPoint } from "../../io/shown.js";
import type { AssignInstance } from "../../model/assign-instance.js";
import { hasAnswer } from "../../model/result.js";
import { threadsOf } from "../../node/threads.js";
import { sweepAssignAsync } from "../../solver/assign/assign.js";
import { sweepNearestAsync } from "../../solver/nearest/nearest.js";
import type { SolveOptions } from "../../solver/options.js";
import { sweepAsync } from "../../solver/sweep.js";
import { type Arguments, type Command, parseNumber } from "../arguments.js";
import { INPUT_FLAGS, SOLVE_FLAGS, withFlags } from "../flags.js";
import { asksForAssign, inFlags, readInput, readMeasure, readSolveOptions, readThreads } from "../inputs.js";
import { logMethods, progressLogger } from "../log.js";
import { checkOutputs, deliver, writeWhole } from "../outputs.js";
import { attended, print, progressLine, say, tellNotes, toJson } from "../terminal.js";

/** Reads a number, or a fraction such as 1/3. */
function parseScale(text: string): number {
  const fraction = /^([^/]+)\/([^/]+)$/.exec(text);
  if (!fraction) return parseNumber(text, "scales");
  const scale = parseNumber(fraction[1], "scales") / parseNumber(fraction[2], "scales");
  return Number.isFinite(scale) ? scale : refuse("--scales", `the fraction ${show(text)} has no finite value`);
}

export const sweep: Command = {
  name: "sweep",
  operands: ["INPUT"],
  purpose: "Show what more or less capacity buys, in value, with --nearest in distance, or with --assign in charge",
  flags: [
    "scales",
    "only",
    "nearest",
    "worst",
    "assign",
    ...INPUT_FLAGS,
    "move-charge",
    ...SOLVE_FLAGS,
    "json",
    "out",
    "report",
  ],
  meanings: {
    "time-limit": "stop each point after this long; inf runs to proof",
    out: "also save the points: FILE.json, or FILE.csv with a row for each scale",
  },
  async run(args: Arguments): Promise<number> {
    const list = args.text("scales") ?? refuse("sweep", "needs --scales, as in --scales 0.5,1,2");
    const scales = list.split(",").map(parseScale);
    const [measure, isAssign] = [readMeasure(args), asksForAssign(args)];
    const [out, report] = [args.text("out"), args.text("report")];
    const [options, threads] = [
      { ...(await readSolveOptions(args)), only: args.text("only") },
      threadsOf(readThreads(args)),
    ];
    const { instance, paths, title, notes } = await readInput(args, isAssign ? "assign" : measure && "nearest");
    checkOutputs([out, report], paths);
    const logger = args.has("log") ? progressLogger() : undefined;
    const run = (live: SolveOptions): Promise<readonly ShownPoint[]> =>
      isAssign
        ? sweepAssignAsync(instance as AssignInstance, scales, { ...options, ...live }, threads)
        : measure
          ? sweepNearestAsync(instance, scales, { ...options, ...live, measure }, threads)
          : sweepAsync(instance, scales, { ...options, ...live }, threads);
    const points = await attended((live) => inFlags(() => run(live)), progressLine, logger);
    for (const { scale, result } of logger ? points : []) {
      say(`At scale ${scale}:`);
      logMethods(result.stats);
    }
    for (const { result } of points) result.notes = withFlags(result.notes);
    tellNotes(points[0].result.notes);
    for (const { result } of points) result.notes.unshift(...notes);
    deliver([
      () => print(args.has("json") ? toJson(points) : writeSweepSummary(instance, points)),
      () => out && writeWhole([[out, /\.csv$/i.test(out) ? writeSweepTable(points) : toJson(points)]]),
      () =>
        report && writeWhole([[report, writeSweepReport(instance, points, { title: `Capacity sweep for ${title}` })]]),
    ]);
    return points.some(hasAnswer) ? 0 : 1;
  },
};
