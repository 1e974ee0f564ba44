/** The one table of the readers' options. It drives their checks, the command line's parser and help, and every offered command. */

import { isAbsent } from "../../base/values.js";
import { COVERAGES } from "../../check/degrees.js";
import { FORMATS, type ReadOptions, SHAPES } from "./types.js";

/** What an option takes. An amount is 0 or more, a count is also whole, and a length may have a unit. */
export type ValueKind = "switch" | "text" | "choice" | "number" | "amount" | "count" | "length" | "file";

/** The headings of the help, in its order. */
export const TASKS = {
  question: "The question",
  limits: "Limits and rules",
  files: "Further files",
  columns: "Columns and rows",
  cells: "Surveys and matrices",
  format: "The file's format",
  search: "The search",
  output: "Output",
} as const;

export interface OptionSpec {
  readonly flag: string;
  readonly kind: ValueKind;
  /** Several values are a list, or an object by name. The flag is then repeatable, and for an object its value is NAME=VALUE. */
  readonly many?: "list" | "byName";
  /** What stands for the value in the help. */
  readonly placeholder?: string;
  /** For a choice: each word of the command line, with the option's value. */
  readonly choices?: Readonly<Record<string, string>>;
  readonly task: keyof typeof TASKS;
  readonly help: string;
  /** Whether some inputs have no use for it. A reader then says that it has applied it, or else it is refused. */
  readonly mayNotApply?: true;
}

const choicesOf = (words: readonly string[]): Record<string, string> =>
  Object.fromEntries(words.map((word) => [word, word]));

const SPECS = {
  budgets: {
    flag: "budget",
    kind: "amount",
    many: "list",
    placeholder: "N",
    task: "question",
    help: "a knapsack of capacity N, for an input that has none",
  },
  radius: {
    flag: "radius",
    kind: "length",
    placeholder: "R",
    task: "question",
    help: "how far a site reaches, as in 5km; a bare number is metres for lat and lon",
    mayNotApply: true,
  },
  innerRadius: {
    flag: "inner-radius",
    kind: "length",
    placeholder: "R",
    task: "question",
    help: "a site covers fully up to R, and less and less from there to its radius",
    mayNotApply: true,
  },
  coverage: {
    flag: "coverage",
    kind: "choice",
    choices: choicesOf(COVERAGES),
    placeholder: "NAME",
    task: "question",
    help: "what an item earns: any (default), best, proportional or threshold",
  },
  need: {
    flag: "need",
    kind: "amount",
    placeholder: "N",
    task: "question",
    help: "every item needs an amount of N, as in 2 for two sets",
  },
  objective: {
    flag: "objective",
    kind: "choice",
    choices: choicesOf(["voters", "votes"]),
    placeholder: "voters|votes",
    task: "question",
    help: "for ballots: count the voters who get a project (default), or every vote",
    mayNotApply: true,
  },

  maxSets: { flag: "max-sets", kind: "count", placeholder: "N", task: "limits", help: "choose at most N sets in all" },
  minSets: { flag: "min-sets", kind: "count", placeholder: "N", task: "limits", help: "choose at least N sets in all" },
  resources: {
    flag: "resource",
    kind: "text",
    many: "list",
    placeholder: "NAME",
    task: "limits",
    help: "read the column NAME as a resource that sets use and knapsacks limit",
    mayNotApply: true,
  },
  limits: {
    flag: "limit",
    kind: "amount",
    many: "byName",
    placeholder: "NAME=N",
    task: "limits",
    help: "the chosen sets may use at most N of the resource in the column NAME",
  },
  minimums: {
    flag: "minimum",
    kind: "amount",
    many: "byName",
    placeholder: "NAME=N",
    task: "limits",
    help: "the chosen sets must use at least N of the resource in the column NAME",
  },
  maxPer: {
    flag: "max-per",
    kind: "count",
    many: "byName",
    placeholder: "HEADER=N",
    task: "limits",
    help: "choose at most N sets for each value in that column",
    mayNotApply: true,
  },
  minPer: {
    flag: "min-per",
    kind: "count",
    many: "byName",
    placeholder: "HEADER=N",
    task: "limits",
    help: "choose at least N sets for each value in that column",
    mayNotApply: true,
  },
  required: {
    flag: "require",
    kind: "text",
    many: "list",
    placeholder: "ID",
    task: "limits",
    help: "this set must be chosen",
  },
  excluded: {
    flag: "exclude",
    kind: "text",
    many: "list",
    placeholder: "ID",
    task: "limits",
    help: "this set must not be chosen",
  },

  knapsacks: {
    flag: "knapsacks",
    kind: "file",
    placeholder: "FILE",
    task: "files",
    help: "a table of the knapsacks, such as vehicles, with their capacities",
  },
  clusters: {
    flag: "clusters",
    kind: "file",
    placeholder: "FILE",
    task: "files",
    help: "a table of the clusters that the knapsacks lie in",
  },
  items: {
    flag: "items",
    kind: "file",
    placeholder: "FILE",
    task: "files",
    help: "a table of the items' profits, joined by id",
    mayNotApply: true,
  },
  sites: {
    flag: "sites",
    kind: "file",
    placeholder: "FILE",
    task: "files",
    help: "a table of sites and their costs, joined by id; for tests, JUnit XML",
    mayNotApply: true,
  },
  existing: {
    flag: "existing",
    kind: "file",
    placeholder: "FILE",
    task: "files",
    help: "sites that are open already, as ids or as points",
    mayNotApply: true,
  },

  sheet: {
    flag: "sheet",
    kind: "text",
    placeholder: "NAME",
    task: "format",
    help: "the sheet of a workbook; any file name may also end in #NAME",
    mayNotApply: true,
  },
  shape: {
    flag: "shape",
    kind: "choice",
    choices: choicesOf(SHAPES),
    placeholder: "NAME",
    task: "columns",
    help: "what a lone table is: knapsack, lists, pairs, points or matrix",
    mayNotApply: true,
  },
  columns: {
    flag: "column",
    kind: "text",
    many: "byName",
    placeholder: "KEY=HEADER",
    task: "columns",
    help: "read KEY from that column, as in profit=POP2000; KEY= turns it off",
    mayNotApply: true,
  },
  choose: {
    flag: "choose",
    kind: "text",
    many: "list",
    placeholder: "HEADER",
    task: "cells",
    help: "the columns to choose among, as a header, a pattern with *, or FIRST..LAST",
    mayNotApply: true,
  },
  ignore: {
    flag: "ignore",
    kind: "text",
    many: "list",
    placeholder: "HEADER",
    task: "columns",
    help: "set a column, or an option in a list, aside; * matches any text",
    mayNotApply: true,
  },
  where: {
    flag: "where",
    kind: "text",
    many: "list",
    placeholder: "HEADER=VALUE",
    task: "columns",
    help: "keep only those rows, or with != only the others",
    mayNotApply: true,
  },
  mergeRepeats: {
    flag: "merge-repeats",
    kind: "switch",
    task: "columns",
    help: "rows with one id are one item, and their profits add up",
    mayNotApply: true,
  },

  yes: {
    flag: "yes",
    kind: "text",
    many: "list",
    placeholder: "WORD",
    task: "cells",
    help: "in a grid of words, a word that covers its row",
    mayNotApply: true,
  },
  atLeast: {
    flag: "at-least",
    kind: "number",
    placeholder: "N",
    task: "cells",
    help: "a rating or a count covers its row when it is N or more",
    mayNotApply: true,
  },
  atMost: {
    flag: "at-most",
    kind: "number",
    placeholder: "N",
    task: "cells",
    help: "a rank covers its row when it is N or less",
    mayNotApply: true,
  },
  symmetric: {
    flag: "symmetric",
    kind: "switch",
    task: "cells",
    help: "each distance holds in both directions, and a place is at 0 from itself",
    mayNotApply: true,
  },
  transpose: {
    flag: "transpose",
    kind: "switch",
    task: "cells",
    help: "swap the sets and the items of a matrix or a table of pairs",
    mayNotApply: true,
  },

  format: {
    flag: "format",
    kind: "choice",
    choices: choicesOf(FORMATS),
    placeholder: "NAME",
    task: "format",
    help: `one of ${FORMATS.join(", ")}`,
  },
  delimiter: {
    flag: "delimiter",
    kind: "text",
    placeholder: "CHAR",
    task: "format",
    help: "the character between the input's cells, or tab or space",
    mayNotApply: true,
  },
  headerRow: {
    flag: "header-row",
    kind: "count",
    placeholder: "N",
    task: "format",
    help: "the line of the input's header, or 0 if it has none",
    mayNotApply: true,
  },
  decimal: {
    flag: "decimal",
    kind: "choice",
    choices: { point: ".", comma: "," },
    placeholder: "point|comma",
    task: "format",
    help: "the decimal mark, where a file leaves it open",
  },
} as const satisfies { [Name in keyof ReadOptions]?: OptionSpec };

export type OptionName = keyof typeof SPECS;
export type ReadFlag = (typeof SPECS)[OptionName]["flag"];

export const OPTIONS: Readonly<Record<OptionName, OptionSpec>> = SPECS;
export const OPTION_NAMES = Object.keys(SPECS) as readonly OptionName[];

/** The values that an option was given, one for each time that its flag would stand in a command. `key` is their name, if they have one. */
export function valuesOf(options: ReadOptions, name: OptionName): { key?: string; value: unknown }[] {
  const given: unknown = options[name];
  if (isAbsent(given) || (OPTIONS[name].kind === "switch" && !given)) return [];
  if (OPTIONS[name].many === "byName") return Object.entries(given as object).map(([key, value]) => ({ key, value }));
  return [given].flat().map((value) => ({ value }));
}
