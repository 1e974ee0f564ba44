import { counted } from "../../io/figures.js";
import { readMps } from "../../io/models/read-mps.js";
import { solveLp } from "../../lp/simplex/api.js";
import type { Arguments, Command } from "../arguments.js";
import { displayName, readBytes } from "../files.js";
import { print, tellNotes, toJson } from "../terminal.js";

export const lp: Command = {
  name: "lp",
  operands: ["FILE.mps"],
  purpose: "Solve a linear program in fixed or free MPS form; mip keeps integer columns whole",
  flags: ["time-limit", "iteration-limit", "json"],
  meanings: { "time-limit": "stop after this long", json: "print JSON, with each column's value" },
  async run(args: Arguments): Promise<number> {
    const [path] = args.operands;
    const limits = { timeLimit: args.number("time-limit"), iterationLimit: args.number("iteration-limit") };
    const { program, columnNames, notes } = readMps(await readBytes(path), displayName(path));
    tellNotes(notes);
    const { status, reason, objective, values, stats } = solveLp(program, limits);
    const isOptimal = status === "optimal";
    if (args.has("json")) {
      const byName = isOptimal ? Object.fromEntries(columnNames.map((name, j) => [name, values[j]])) : null;
      print(toJson({ status, reason, objective, stats, values: byName }));
    } else {
      print(
        `Status ${status}${isOptimal ? `, objective ${Number(objective?.toPrecision(12))}` : ""}${reason ? `: ${reason}` : ""}\n`,
      );
      print(`${counted(stats.iterations, "iteration")} in ${stats.seconds.toFixed(3)} s\n`);
    }
    return isOptimal ? 0 : 1;
  },
};
