import { refuse } from "../../base/errors.js";
import { writePlan } from "../../io/csv/write.js";
import { writeReport } from "../../io/report/page.js";
import { writeSummary } from "../../io/summary.js";
import { hasAnswer } from "../../io/wording.js";
import { solveAsync } from "../../solver/solve.js";
import type { Arguments, Command } from "../arguments.js";
import { INPUT_FLAGS, SOLVE_FLAGS } from "../flags.js";
import { inFlags, readInput, readSolveOptions } from "../inputs.js";
import { checkOutputs, deliver, writeWhole } from "../outputs.js";
import { attended, print, tell, tellNotes, toJson } from "../terminal.js";

export const solve: Command = {
  name: "solve",
  operands: ["INPUT"],
  purpose: "Solve an instance and print the answer with its proved bound",
  flags: [...INPUT_FLAGS, ...SOLVE_FLAGS, "json", "out", "report"],
  async run(args: Arguments): Promise<number> {
    const [out, report] = [args.text("out"), args.text("report")];
    const isPlan = /\.csv$/i.test(out ?? "");
    if (/\.(xlsx?|ods|html?|tsv)$/i.test(out ?? ""))
      refuse("--out", "writes FILE.json or FILE.csv; --report writes a page");
    const options = await readSolveOptions(args);
    const { instance, paths, title, notes } = await readInput(args);
    checkOutputs([out, report], paths);
    const result = await attended((live) => inFlags(() => solveAsync(instance, { ...options, ...live })));
    tellNotes(result.notes);
    result.notes.unshift(...notes);
    deliver([
      () => print(args.has("json") ? toJson(result) : writeSummary(instance, result)),
      () => {
        if (out && isPlan && !hasAnswer(result)) tell(`there is no plan, so ${out} is not written`);
        else if (out) writeWhole([[out, isPlan ? writePlan(instance, result) : toJson(result)]]);
      },
      () => report && writeWhole([[report, writeReport(instance, result, { title: `Plan for ${title}` })]]),
    ]);
    return hasAnswer(result) ? 0 : 1;
  },
};
