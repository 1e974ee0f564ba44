import { printable, refuse } from "../../base/errors.js";
import { counted, hasAnswer } from "../../io/output/wording.js";
import { readResult } from "../../io/read.js";
import type { AnyResult } from "../../model/result.js";
import { isCheapest } from "../../model/result.js";
import { type Verification, verify as verifyResult } from "../../verify/verify.js";
import type { Arguments, Command } from "../arguments.js";
import { displayName, readBytes } from "../files.js";
import { INPUT_FLAGS } from "../flags.js";
import { readInput } from "../inputs.js";
import { print, toJson } from "../terminal.js";

/** Says what was checked and, where the result claims more than that, what was not. */
function describe({ ok, problems, value, cost, certifiedBound }: Verification, result: AnyResult): string[] {
  if (!ok)
    return [`Not valid: ${counted(problems.length, "fault")}.`, ...problems.map((line) => `  ${printable(line)}`)];
  if (result.status && !hasAnswer(result)) return [`Valid, with no answer to check: the status is ${result.status}.`];
  const found = isCheapest(result)
    ? `the value ${value} reaches the target ${result.target}, and the cost is ${cost}`
    : `the value is ${value}`;
  const lines = [`Valid: every capacity and rule holds, and ${found}.`];
  if (certifiedBound === null) return [...lines, "There is no certificate, so no bound was checked."];
  const [proved, sharper, claimed] = isCheapest(result)
    ? ["that reaches the target costs less", "higher", Math.max(result.lowerBound, certifiedBound)]
    : ["is worth more", "lower", Math.min(result.upperBound, certifiedBound)];
  lines.push(`The certificate proves that no answer ${proved} than ${certifiedBound}.`);
  if (Math.abs(claimed - certifiedBound) > 0 && result.certificate.boundSource === "search")
    lines.push(`The ${sharper} figure ${claimed} comes from the solver's search, which is not repeated here.`);
  return lines;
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
    const { instance } = await readInput(args, isCheapest(result) ? "cheapest" : "solve");
    const verification = verifyResult(instance, result);
    print(args.has("json") ? toJson(verification) : `${describe(verification, result).join("\n")}\n`);
    return verification.ok ? 0 : 1;
  },
};
