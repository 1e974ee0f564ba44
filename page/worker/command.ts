/** The command lines that ask the same question, and that check its answer. They run in the folder that holds the files. */

import { type SideFile, shellWord, writeFlags } from "coverpack/io";
import type { Answer } from "../protocol.js";
import { type Question, SIDE_ROLES, scenarioOf, withRole } from "../question/question.js";
import type { Options } from "./options.js";

const asOperand = (path: string): string => path.replace(/^-/, "./-");

export function commandsFor(question: Question, { read, solver }: Options): Answer["commands"] {
  const sides = SIDE_ROLES.flatMap((role) => {
    const files = [read[role] ?? []].flat() as SideFile[];
    // Several JUnit reports are given as their folder.
    const name = files.length > 1 ? files[0].name.replace(/\/?[^/]*$/, "") || "." : files[0]?.name;
    return files.length > 0 ? [[role, { ...files[0], name: asOperand(name) }]] : [];
  });
  const scenario = scenarioOf(question) ?? ".";
  const input = asOperand(
    withRole(question, "input")[0]?.file.path ?? (/^input\.dat$/i.test(scenario) ? "." : scenario),
  );
  const flags = writeFlags({ ...read, ...Object.fromEntries(sides) });
  const [start] = withRole(question, "start");
  // The result must not overwrite the one that it started from.
  const resultName = question.sources.some(({ file }) => file.path === "result.json")
    ? "new-result.json"
    : "result.json";
  const search = [
    ...(solver.target === undefined ? [] : ["--target", String(solver.target)]),
    ...(solver.measure === "worst" ? ["--worst"] : []),
    ...(solver.moveCharge === undefined ? [] : ["--move-charge", String(solver.moveCharge)]),
    ...(solver.timeLimit === undefined ? [] : ["--time-limit", String(solver.timeLimit)]),
    ...(start ? ["--start", asOperand(start.file.path)] : []),
  ];
  const lineOf = (words: readonly string[]): string => ["coverpack", ...words].map(shellWord).join(" ");
  return {
    solve: lineOf([question.goal, input, ...flags, ...search]),
    verify: lineOf(["verify", input, resultName, ...flags]),
    resultName,
  };
}
