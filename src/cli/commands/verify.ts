import { printable, refuse } from "../../base/errors.js";
import { counted } from "../../io/figures.js";
import { readResult } from "../../io/read.js";
import type { ShownResult } from "../../io/shown.js";
import { hasAnswer } from "../../model/result.js";
import { type Verification, verify as verifyResult } from "../../verify/verify.js";
import type { Arguments, Command } from "../arguments.js";
import { displayName, readBytes } from "../files.js";
import { INPUT_FLAGS } from "../flags.js";
import { readInput } from "../inputs.js";
import { print, toJson } from "../terminal.js";

/** Says what was checked and, where the result claims more than that, what was not. */
function describe(verification: Verification, result: ShownResult): string[] {
  const { ok, problems, certifiedBound } = verification;
  if (!ok)
    return [
      `Not valid: ${counted(problems.length, "fault")}.`,
      ...problems.map((line) => `  ${printable(line)}`),
      ...readingHint(result),
    ];
  if (result.status && !hasAnswer(result))
    return [`Valid, with no answer to check: the status is ${result.status}.`, ...describeStatus(verification, result)];
  return [
    `Valid: every capacity and rule holds, and ${finding(verification, result)}.`,
    ...describeBound(certifiedBound, result),
    ...describeStatus(verification, result),
  ];
}

/** A result does not record how its input was read, and one of `assign` or with sites' capacities often depends on flags. */
function readingHint(result: ShownResult): string[] {
  const flags = goalOf(result) === "assign" ? "--rate, --charges" : "sites" in result ? "--site-capacity" : null;
  return flags
    ? [`If the run had flags that say how to read the input, such as ${flags} or --column, give the same ones here.`]
    : [];
}

/** A result from elsewhere may name a goal that is none of ours, and is then checked as one of `solve`. */
const goalOf = (result: ShownResult): keyof typeof BEYOND =>
  "goal" in result && Object.hasOwn(BEYOND, result.goal) ? result.goal : "solve";

/** By goal: what no answer does beyond the bound. */
const BEYOND = {
  solve: "is worth more",
  cheapest: "that reaches the target costs less",
  nearest: "has a shorter distance",
  assign: "pays and loses less",
} as const;

function finding({ value, cost, distance, objective }: Verification, result: ShownResult): string {
  const { target, measure = "total", optional } = result as { target?: number; measure?: string; optional?: boolean };
  return {
    solve: `the value is ${value}`,
    cheapest: `the value ${value} reaches the target ${target}, and the cost is ${cost}`,
    nearest: `the ${measure} distance is ${distance}`,
    assign: `the charge${optional ? " plus the loss" : ""} is ${objective}`,
  }[goalOf(result)];
}

function describeBound(certifiedBound: number | null, result: ShownResult): string[] {
  if (certifiedBound === null) return ["There is no certificate, so no bound was checked."];
  const { upperBound, lowerBound } = result as unknown as Record<string, number>;
  const [sharper, claimed] =
    goalOf(result) === "solve"
      ? ["lower", Math.min(upperBound, certifiedBound)]
      : ["higher", Math.max(lowerBound, certifiedBound)];
  const lines = [`The certificate proves that no answer ${BEYOND[goalOf(result)]} than ${certifiedBound}.`];
  if (Math.abs(claimed - certifiedBound) > 0)
    lines.push(`The ${sharper} figure ${claimed} comes from the solver's search, which is not repeated here.`);
  return lines;
}

function describeStatus({ statusProved }: Verification, result: ShownResult): string[] {
  const { status } = result;
  if (status !== "optimal" && status !== "infeasible") return [];
  const how =
    goalOf(result) === "assign"
      ? "whose bound is recomputed in floating point, less a margin for the error"
      : "in exact arithmetic";
  if (statusProved) return [`The status "${status}" is proved by the certificate, ${how}.`];
  return [`The status "${status}" is not proved by the certificate: it rests on the solver's search.`];
}

export const verify: Command = {
  name: "verify",
  operands: ["INPUT", "RESULT.json"],
  purpose: "Check a saved result against its instance, without solving",
  flags: [...INPUT_FLAGS, "json"],
  async run(args: Arguments): Promise<number> {
    const [input, path] = args.operands;
    if (input === "-" && path === "-") refuse("verify", "only one of its two files can come from standard input");
    const result = readResult(await readBytes(path), displayName(path));
    const { instance } = await readInput(args, goalOf(result));
    const verification = verifyResult(instance, result);
    print(args.has("json") ? toJson(verification) : `${describe(verification, result).join("\n")}\n`);
    return verification.ok ? 0 : 1;
  },
};
