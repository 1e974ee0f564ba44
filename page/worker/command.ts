/** The command line that asks the same question. */

import type { ReadOptions } from "coverpack/io";
import type { Job, Rule } from "../protocol.js";

/** A word as a shell takes it, so that a header or an id can never run as a command. */
function quoted(word: string): string {
  const text = word.replace(/\p{Cc}+/gu, " ");
  if (/^[\p{L}\p{N}_./=:%+-]+$/u.test(text)) return text;
  return /["$`\\!]/.test(text) ? `'${text.replaceAll("'", "'\\''")}'` : `"${text}"`;
}

const PLAIN_FLAGS = {
  sheet: "sheet",
  shape: "shape",
  choose: "choose",
  atLeast: "at-least",
  objective: "objective",
  radius: "radius",
  innerRadius: "inner-radius",
  coverage: "coverage",
  need: "need",
  budgets: "budget",
  maxSets: "max-sets",
  minSets: "min-sets",
} as const;

const NAMED_FLAGS = {
  columns: "column",
  limits: "limit",
  minimums: "minimum",
  maxPer: "max-per",
  minPer: "min-per",
} as const;

export function commandFor({ dataset, question }: Job, options: ReadOptions, rules: readonly Rule[]): string {
  const { goal, measure, target, timeLimit } = question;
  const flag = (name: string, value: unknown): string[] =>
    String(value).startsWith("--") ? [`--${name}=${value}`] : [`--${name}`, String(value)];
  const pathOf = (role: string): string[] => {
    const paths = dataset.files.filter((file) => file.role === role).map(({ path }) => path.replace(/^-/, "./-"));
    // Several JUnit reports are given as their folder.
    return paths.length > 1 ? ["."] : paths;
  };
  const words = [
    goal,
    dataset.folder?.replace(/^-/, "./-") ?? pathOf("input")[0],
    ...["items", "sites", "existing"].flatMap((role) => pathOf(role).flatMap((path) => flag(role, path))),
    ...(options.transpose ? ["--transpose"] : []),
    ...Object.entries(NAMED_FLAGS).flatMap(([key, name]) =>
      Object.entries(options[key as keyof typeof NAMED_FLAGS] ?? {}).flatMap((pair) => flag(name, pair.join("="))),
    ),
    ...Object.entries(PLAIN_FLAGS).flatMap(([key, name]) =>
      [options[key as keyof typeof PLAIN_FLAGS] ?? []].flat().flatMap((value) => flag(name, value)),
    ),
    ...(goal === "cheapest" && target.trim() ? flag("target", target.trim()) : []),
    ...(goal === "nearest" && measure === "worst" ? ["--worst"] : []),
    ...rules.flatMap(({ id, kind }) => flag(kind === "required" ? "require" : "exclude", id)),
    ...(timeLimit.trim() ? flag("time-limit", timeLimit.trim()) : []),
  ];
  return `coverpack ${words.map(quoted).join(" ")}`;
}
