/** Checks the readers' options: each by its kind in the table, and then those that rule each other out. */

import { attempted, InputError, refuse, show } from "../../base/errors.js";
import { isAbsent, isAmount, isRow } from "../../base/values.js";
import { parseTarget } from "../../check/parse-target.js";
import { parseLength } from "../tables/units.js";
import { isDelimiter } from "./per-table.js";
import {
  ASSIGN_OPTIONS,
  COVERING_OPTIONS,
  OPTION_NAMES,
  OPTIONS,
  type OptionSpec,
  type ValueKind,
  valuesOf,
} from "./table.js";
import type { ReadOptions, Spelling } from "./types.js";

type Expectation = readonly [words: string, test: (value: unknown) => boolean];

const EXPECTED: Readonly<Record<Exclude<ValueKind, "choice">, Expectation>> = {
  switch: ["true or false", () => true],
  // An id may be a number, which is read as its text.
  text: ["a text", (value) => typeof value === "string" || typeof value === "number"],
  number: ["a number", Number.isFinite],
  amount: ["a number, 0 or more", isAmount],
  count: ["a whole number, 0 or more", (value) => isAmount(value) && Number.isInteger(value)],
  length: [
    "a number, 0 or more, such as 1500, 5km, 3mi or 20min",
    (value) => (typeof value === "string" ? parseLength(value) !== null : isAmount(value)),
  ],
  share: [
    "an amount such as 1200, or a share from 0% to 100%",
    (value) => !(attempted(() => parseTarget(value)) instanceof InputError),
  ],
  file: ["{ name, content }", (value) => isRow(value) && typeof value.name === "string"],
};

function expectationOf({ kind, choices = {} }: OptionSpec): Expectation {
  const values = Object.values(choices);
  return kind === "choice"
    ? [`one of ${values.map(show).join(", ")}`, (value) => values.includes(value as string)]
    : EXPECTED[kind];
}

export function checkReadOptions(options: ReadOptions, spell: Spelling): void {
  const reject = (option: keyof ReadOptions, message: string): never =>
    refuse(spell(option), message, "bad-option", option);
  for (const name of OPTION_NAMES.filter((own) => !isAbsent(options[own]))) {
    const [given, { many }] = [options[name], OPTIONS[name]];
    const [words, test] = expectationOf(OPTIONS[name]);
    if (many === "list" && !Array.isArray(given)) reject(name, `expected a list, found ${show(given)}`);
    if (many === "byName" && !isRow(given)) reject(name, `expected an object, found ${show(given)}`);
    const { keys } = OPTIONS[name];
    const stray = keys && Object.keys(given as object).find((key) => !keys.includes(key));
    if (stray !== undefined) reject(name, `${show(stray)} is none of ${keys?.join(", ")}`);
    // Only the sites may be several files, which are reports of JUnit.
    const values = many || name === "sites" ? valuesOf(options, name).map(({ value }) => value) : [given];
    if (values.length === 0 && (name === "choose" || name === "sites")) reject(name, "expected at least one entry");
    const isPattern = ["where", "ignore", "choose", "yes", "names"].includes(name);
    for (const value of values)
      if (!test(value) || (isPattern && typeof value !== "string"))
        reject(name, `expected ${words}, found ${show(value)}`);
  }

  const { goal, coverage, need, innerRadius, delimiter } = options;
  const isGiven = (name: keyof typeof OPTIONS): boolean => valuesOf(options, name).length > 0;
  if (![undefined, "solve", "cheapest", "nearest", "assign"].includes(goal))
    reject("goal", `expected solve, cheapest, nearest or assign, found ${show(goal)}`);
  const [misplaced] = (goal === "assign" ? COVERING_OPTIONS : ASSIGN_OPTIONS).filter(isGiven);
  if (misplaced && goal !== "assign") reject(misplaced, `applies only to ${spell("goal", "assign")}`);
  if (misplaced === "sites")
    reject(misplaced, `does not apply to assign, where the facilities are knapsacks: use ${spell("knapsacks")}`);
  if (misplaced === "siteCapacity")
    reject(
      misplaced,
      `does not apply to assign, where the facilities are knapsacks: their capacity comes from ${spell("knapsacks")} or ${spell("budgets")}`,
    );
  if (misplaced) reject(misplaced, "does not apply to assign, which places items and has no sets to cover them");
  if (goal === "assign" && (options.shape ?? "knapsack") !== "knapsack")
    reject("shape", "must be knapsack for assign, where each row is an item to place");
  if (delimiter !== undefined && !isDelimiter(delimiter))
    reject("delimiter", `expected one character other than a quote, or tab or space, found ${show(delimiter)}`);
  for (const name of (["coverage", "need", "innerRadius", "atLeast", "atMost", "yes"] as const).filter(isGiven))
    if (goal === "nearest") reject(name, "does not apply to nearest, where every item is served by one set");
  if (goal === "nearest" && isGiven("groupTargets"))
    reject("groupTargets", "does not apply to nearest, where every item is served");
  if (isGiven("group") && (options.columns?.group ?? options.group) !== options.group)
    reject(
      "group",
      `names one column, and ${spell("columns", { group: String(options.columns?.group) })} another: give one of them`,
    );
  for (const name of (["atLeast", "atMost", "yes"] as const).filter(isGiven)) {
    if (isGiven("radius"))
      reject(name, `is for a survey's cells, and ${spell("radius")} is for distances: give one of them`);
    if (isGiven("yes") && name !== "yes")
      reject(name, `is for numbers, and ${spell("yes")} is for words: give one of them`);
  }
  if (isGiven("budgets") && isGiven("knapsacks"))
    reject("budgets", `gives knapsacks, and so does ${spell("knapsacks")}: give one of them`);
  if (need !== undefined && (coverage === "any" || coverage === "best"))
    reject("need", `applies to the coverages proportional and threshold, not to ${coverage}`);
  if (innerRadius !== undefined && coverage === "any")
    reject("innerRadius", "gives degrees of coverage, which the coverage any does not have");
  if (innerRadius !== undefined && need !== undefined && coverage === undefined)
    reject(
      "innerRadius",
      `means the coverage best, which has no needs; to add its amounts up, use ${spell("coverage", "proportional")} or threshold`,
    );
}
