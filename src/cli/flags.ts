/** Every flag: those of the readers, from their table of options, and the command line's own. */

import { shellWord, writeFlags } from "../io/options/spelling.js";
import {
  ASSIGN_OPTIONS,
  COVERING_OPTIONS,
  OPTION_NAMES,
  OPTIONS,
  type OptionName,
  type OptionSpec,
  type ReadFlag,
} from "../io/options/table.js";
import type { Spelling } from "../io/options/types.js";

/** A flag without a placeholder is a switch. */
type FlagSpec = Pick<OptionSpec, "placeholder" | "many" | "task" | "help">;

const OWN_FLAGS = {
  target: {
    placeholder: "T",
    task: "question",
    help: "the value to reach, as in 1200 or 95%; by default all that can be covered",
  },
  nearest: { task: "question", help: "take the question of nearest: the least total distance" },
  assign: { task: "question", help: "take the question of assign: every item placed, at the least charge" },
  "move-charge": {
    placeholder: "X",
    task: "assign",
    help: "with --start: what each item pays that leaves the knapsack that it had there",
  },
  worst: { task: "question", help: "make the longest distance least, instead of the total" },
  scales: { placeholder: "LIST", task: "question", help: "the factors for all capacities, as in 0.5,1,2 or 1/3,2/3" },
  only: {
    placeholder: "ID",
    task: "question",
    help: "scale just this knapsack, cluster or resource, or with siteCapacity the sites' own capacities",
  },
  algorithm: { placeholder: "NAME", task: "search", help: "auto (default), pipage, greedy-lp, iterative or greedy" },
  "time-limit": { placeholder: "SECONDS", task: "search", help: "stop after this long; inf runs to proof" },
  "work-limit": {
    placeholder: "N",
    task: "search",
    help: "stop after this much counted work, the same on every machine",
  },
  "iteration-limit": { placeholder: "N", task: "search", help: "stop after this many pivots" },
  gap: { placeholder: "SHARE", task: "search", help: "stop once the proved gap is this small, as in 0.01 or 1%" },
  threads: { placeholder: "N|all", task: "search", help: "how many threads to use; default 1" },
  seed: { placeholder: "N", task: "search", help: "the seed of the search; default 1" },
  start: {
    placeholder: "FILE",
    task: "search",
    help: "an earlier result to start from, and to say what has changed against",
  },
  alternatives: {
    placeholder: "N",
    task: "search",
    help: "also keep the N best other answers that the search finds; it may miss better ones",
  },
  log: { task: "output", help: "write each new answer and bound, and a table of the methods, to standard error" },
  to: {
    placeholder: "FORM",
    task: "output",
    help: "json, csv (a folder of tables), lp, mps, or model (JSON for coverpack mip)",
  },
  explain: { task: "output", help: "also say what each chosen set adds, which limits bind, and what is missed" },
  json: { task: "output", help: "print JSON instead of a summary" },
  out: {
    placeholder: "PATH",
    task: "output",
    help: "also save the answer: FILE.json, FILE.csv with a row for each set, FILE.geojson, or FILE.txt with the chosen ids",
  },
  report: { placeholder: "FILE.html", task: "output", help: "write a self-contained page that shows the answer" },
} as const satisfies Record<string, FlagSpec>;

export type Flag = ReadFlag | keyof typeof OWN_FLAGS;

export const flagOf = (option: OptionName): Flag => OPTIONS[option].flag as Flag;

export const FLAGS = {
  ...Object.fromEntries(OPTION_NAMES.map((name) => [flagOf(name), OPTIONS[name]])),
  ...OWN_FLAGS,
} as Readonly<Record<Flag, FlagSpec>>;

export const INPUT_FLAGS: readonly Flag[] = OPTION_NAMES.map(flagOf);

const flagsWithout = (options: readonly OptionName[]): Flag[] =>
  OPTION_NAMES.filter((name) => !options.includes(name)).map(flagOf);

/** The readers' flags for the goals that choose sets, and those for `assign`. */
export const COVERING_FLAGS: readonly Flag[] = flagsWithout(ASSIGN_OPTIONS);
export const ASSIGN_FLAGS: readonly Flag[] = [...flagsWithout(COVERING_OPTIONS), "move-charge"];

export const SOLVE_FLAGS: readonly Flag[] = [
  "algorithm",
  "time-limit",
  "work-limit",
  "gap",
  "threads",
  "seed",
  "start",
  "alternatives",
  "log",
];

/** How the readers' messages write an option for a user of the command line. A goal is a command. */
export const asFlag: Spelling = (option, value) => {
  if (option === "goal") return `coverpack ${value}`;
  if (value === undefined) return `--${flagOf(option as OptionName)}`;
  return writeFlags({ [option]: value })
    .map(shellWord)
    .join(" ");
};

/** The solver's notes name the instance's key for the rate. A user of the command line needs the flag. */
export const withFlags = (notes: readonly string[]): string[] =>
  notes.map((note) => note.replace(/give a "rate"$/, `give ${asFlag("rate", "R")}`));
