/** The command line that asks the same question. */

import { type ReadOptions, type SideFile, writeFlags } from "coverpack/io";
import type { FileRole, Job, Rule } from "../protocol.js";

/** A word as a shell takes it, so that a header or an id can never run as a command. */
function quoted(word: string): string {
  const text = word.replace(/\p{Cc}+/gu, " ");
  if (/^[\p{L}\p{N}_./=:%+-]+$/u.test(text)) return text;
  return /["$`\\!]/.test(text) ? `'${text.replaceAll("'", "'\\''")}'` : `"${text}"`;
}

export function commandFor({ dataset, question }: Job, options: ReadOptions, rules: readonly Rule[]): string {
  const { goal, measure, target, timeLimit } = question;
  const asOperand = (path: string): string => path.replace(/^-/, "./-");
  const fileFor = (role: FileRole): SideFile | undefined => {
    const paths = dataset.files.filter((file) => file.role === role).map(({ path }) => asOperand(path));
    // Several JUnit reports are given as their folder.
    return paths.length > 0 ? { name: paths.length > 1 ? "." : paths[0], content: "" } : undefined;
  };
  const idsOf = (kind: Rule["kind"]): string[] => rules.filter((rule) => rule.kind === kind).map(({ id }) => id);
  const words = [
    goal,
    dataset.folder === null ? (fileFor("input") as SideFile).name : asOperand(dataset.folder),
    ...writeFlags({
      ...options,
      items: fileFor("items"),
      sites: fileFor("sites"),
      existing: fileFor("existing"),
      required: idsOf("required"),
      excluded: idsOf("excluded"),
    }),
    ...(goal === "cheapest" && target.trim() ? ["--target", target.trim()] : []),
    ...(goal === "nearest" && measure === "worst" ? ["--worst"] : []),
    ...(timeLimit.trim() ? ["--time-limit", timeLimit.trim()] : []),
  ];
  return `coverpack ${words.map(quoted).join(" ")}`;
}
