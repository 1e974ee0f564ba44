import { printable, refuse } from "../../base/errors.js";
import { counted } from "../../io/figures.js";
import { readResult } from "../../io/read.js";
import { type AnyResult, hasAnswer, isCheapest, isNearest } from "../../model/result.js";
import { type Verification, verify as verifyResult } from "../../verify/verify.js";
import type { Arguments, Command } from "../arguments.js";
import { displayName, readBytes } from "../files.js";
import { INPUT_FLAGS } from "../flags.js";
import { readInput } from "../inputs.js";
import { print, toJson } from "../terminal.js";

/** Says what was checked and, where the result claims more than that, what was not. */
function describe(verification: Verification, result: AnyResult): string[] {
  const { ok, problems, value, cost, distance, certifiedBound } = verification;
  if (!ok)
    return [`Not valid: ${counted(problems.length, "fault")}.`, ...problems.map((line) => `  ${printable(line)}`)];
  if (result.status && !hasAnswer(result))
    return [`Valid, with no answer to check: the status is ${result.status}.`, ...describeStatus(verification, result)];
  const found = isCheapest(result)
    ? `the value ${value} reaches the target ${result.target}, and the cost is ${cost}`
    : isNearest(result)
      ? `the ${result.measure ?? "total"} distance is ${distance}`
      : `the value is ${value}`;
  return [
    `Valid: every capacity and rule holds, and ${found}.`,
    ...describeBound(certifiedBound, result),
    ...describeStatus(verification, result),
  ];
}

function describeBound(certifiedBound: number | null, result: AnyResult): string[] {
  if (certifiedBound === null) return ["There is no certificate, so no bound was checked."];
  const [beyond, sharper, claimed] = isCheapest(result)
    ? ["that reaches the target costs less", "higher", Math.max(result.lowerBound, certifiedBound)]
    : isNearest(result)
      ? ["has a shorter distance", "higher", Math.max(result.lowerBound, certifiedBound)]
      : ["is worth more", "lower", Math.min(result.upperBound, certifiedBound)];
  const lines = [`The certificate proves that no answer ${beyond} than ${certifiedBound}.`];
  if (Math.abs(claimed - certifiedBound) > 0)
    lines.push(`The ${sharper} figure ${claimed} comes from the solver's search, which is not repeated here.`);
  return lines;
}

function describeStatus({ statusProved }: Verification, { status }: AnyResult): string[] {
  if (status !== "optimal" && status !== "infeasible") return [];
  if (statusProved) return [`The status "${status}" is proved by the certificate, in exact arithmetic.`];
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
    const { instance } = await readInput(args, isCheapest(result) || isNearest(result) ? result.goal : "solve");
    const verification = verifyResult(instance, result);
    print(args.has("json") ? toJson(verification) : `${describe(verification, result).join("\n")}\n`);
    return verification.ok ? 0 : 1;
  },
};
