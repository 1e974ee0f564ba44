/** The command lines that ask the same question, and that check its answer. They run in the folder that holds the files. */

import { type SideFile, writeFlags } from "coverpack/io";
import type { Answer } from "../protocol.js";
import { type Question, SIDE_ROLES, withRole } from "../question/question.js";
import type { Options } from "./options.js";

/** A word as a shell takes it, so that a header or an id can never run as a command. */
function quoted(word: string): string {
  const text = word.replace(/\p{Cc}+/gu, " ");
  if (/^[\p{L}\p{N}_./=:%+-]+$/u.test(text)) return text;
  return /["$`\\!]/.test(text) ? `'${text.replaceAll("'", "'\\''")}'` : `"${text}"`;
}

const asOperand = (path: string): string => path.replace(/^-/, "./-");

export function commandsFor(question: Question, { read, solver }: Options): Answer["commands"] {
  const sides = SIDE_ROLES.flatMap((role) => {
    const files = [read[role] ?? []].flat() as SideFile[];
    // Several JUnit reports are given as their folder.
    const name = files.length > 1 ? files[0].name.replace(/\/?[^/]*$/, "") || "." : files[0]?.name;
    return files.length > 0 ? [[role, { ...files[0], name: asOperand(name) }]] : [];
  });
  const input = asOperand(withRole(question, "input")[0]?.file.path ?? ".");
  const flags = writeFlags({ ...read, ...Object.fromEntries(sides) });
  const [start] = withRole(question, "start");
  const search = [
    ...(solver.target === undefined ? [] : ["--target", String(solver.target)]),
    ...(solver.measure === "worst" ? ["--worst"] : []),
    ...(solver.timeLimit === undefined ? [] : ["--time-limit", String(solver.timeLimit)]),
    ...(start ? ["--start", asOperand(start.file.path)] : []),
  ];
  const lineOf = (words: readonly string[]): string => ["coverpack", ...words].map(quoted).join(" ");
  return {
    solve: lineOf([question.goal, input, ...flags, ...search]),
    verify: lineOf(["verify", input, "result.json", ...flags]),
  };
}
