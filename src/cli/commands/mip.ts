import { printable, refuse } from "../../base/errors.js";
import { isRow } from "../../base/values.js";
import { counted, gapText } from "../../io/figures.js";
import { readMpsFile } from "../../io/models/read-mps.js";
import { parseJson } from "../../io/syntax/json.js";
import { decode } from "../../io/syntax/text.js";
import { checkMip, checkMipOptions } from "../../mip/api/check-mip.js";
import { checkModel } from "../../mip/api/named-model.js";
import { type CheckedMip, MipSession } from "../../mip/api/session.js";
import { nonzerosByName } from "../../mip/api/solve-model.js";
import type { MipProgress, MipResult, MipStopReason } from "../../mip/api/types.js";
import type { Arguments, Command } from "../arguments.js";
import { displayName, readBytes } from "../files.js";
import { inFlags } from "../inputs.js";
import { attended, print, tellNotes, toJson } from "../terminal.js";

/** The summary lists this many values. */
const MAX_LISTED = 50;

const ENDINGS: Readonly<Record<MipStopReason, string>> = {
  proof: "ended with a proof",
  gap: "reached a small enough gap",
  time: "stopped at the time limit",
  work: "stopped at the work limit",
  abort: "was interrupted",
  precision: "ended without a proof",
};

export const mip: Command = {
  name: "mip",
  operands: ["FILE"],
  purpose: "Solve a mixed-integer program in MPS form, or a JSON model of javascript-lp-solver or YALPS",
  flags: ["time-limit", "work-limit", "gap", "seed", "json"],
  meanings: {
    "time-limit": "stop after this long; by default it runs to its end",
    json: "print JSON, with each column's value",
  },
  async run(args: Arguments): Promise<number> {
    const [path] = args.operands;
    const given = {
      timeLimit: args.number("time-limit"),
      workLimit: args.number("work-limit"),
      gap: args.number("gap"),
      seed: args.number("seed"),
    };
    const { start: _, ...limits } = await inFlags(async () => checkMipOptions(given));
    const { checked, names } = readProgram(await readBytes(path), displayName(path));
    tellNotes(checked.notes);
    const result = await attended(
      (live) => new MipSession(checked, { ...limits, ...live }, performance.now()).runAsync(),
      progressLine,
    );
    tellNotes(result.notes.slice(checked.notes.length));
    const { values } = result;
    const variables = nonzerosByName(names, result);
    const byName = values && Object.fromEntries(names.map((name, column) => [name, values[column]]));
    print(args.has("json") ? toJson({ ...result, values: byName, variables }) : summary(result, names));
    return values ? 0 : 1;
  },
};

function readProgram(bytes: Uint8Array, name: string): { checked: CheckedMip; names: string[] } {
  const text = decode(bytes, name);
  if (!/^\s*[{[]/.test(text)) {
    const { program, integers, columnNames, notes } = readMpsFile(text, name);
    return { checked: { ...checkMip({ ...program, integers }), notes }, names: columnNames };
  }
  const model = parseJson(text, name);
  if (isRow(model) && !("variables" in model) && ("items" in model || "knapsacks" in model))
    refuse(
      name,
      "this is an instance, not a model: solve it with coverpack solve, or use coverpack convert --to model",
    );
  const checked = checkModel(model);
  return { checked, names: [...checked.columnOf.keys()] };
}

const figure = (value: number): number => Number(value.toPrecision(12));

function progressLine({ seconds, objective, bound, gap, nodes }: MipProgress): string {
  const answer = objective === null ? "no answer yet" : `objective ${figure(objective)}`;
  const proof = Number.isFinite(bound)
    ? [`bound ${figure(bound)}`, ...(objective === null ? [] : [`gap ${gapText(gap)}`])]
    : [];
  return [`${seconds.toFixed(1)} s`, answer, ...proof, counted(nodes, "node")].join("  ");
}

function summary({ status, stoppedBy, objective, values, bound, gap, stats }: MipResult, names: string[]): string {
  const lines = [`Status ${status}${objective === null ? "" : `, objective ${figure(objective)}`}`];
  if (status !== "optimal" && Number.isFinite(bound))
    lines.push(`No answer is better than ${figure(bound)}${objective === null ? "" : `, a gap of ${gapText(gap)}`}.`);
  lines.push(
    `The search ${ENDINGS[stoppedBy]} after ${stats.seconds.toFixed(3)} s and ${counted(stats.nodes, "node")}.`,
  );
  const nonzeros = names.flatMap((name, column) =>
    values?.[column] ? `  ${printable(name)} = ${figure(values[column])}` : [],
  );
  if (values) lines.push(nonzeros.length > 0 ? "The values that are not 0:" : "All values are 0.");
  lines.push(...nonzeros.slice(0, MAX_LISTED));
  if (nonzeros.length > MAX_LISTED) lines.push(`  and ${nonzeros.length - MAX_LISTED} more, which --json lists`);
  return `${lines.join("\n")}\n`;
}
