/** The one table of the readers' options. It drives their checks, the command line's parser and help, every offered command, and the page's fields. */

import { isAbsent } from "../../base/values.js";
import { COVERAGES } from "../../check/degrees.js";
import { NAME_KEYS } from "../../check/names.js";
import { FORMATS, type ReadOptions, SHAPES } from "./types.js";

/** What an option takes. An amount is 0 or more, a count is also whole, a length may have a unit, and a share is an amount or a percentage. */
export type ValueKind = "switch" | "text" | "choice" | "number" | "amount" | "count" | "length" | "share" | "file";

/** The headings of the help, in its order. */
export const TASKS = {
  question: "The question",
  assign: "Placing every item",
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
  /** What a form calls its field, and a sentence to go with that. */
  readonly label: string;
  readonly hint: string;
  readonly kind: ValueKind;
  /** Several values are a list, or an object by name. The flag is then repeatable, and for an object its value is NAME=VALUE. */
  readonly many?: "list" | "byName";
  /** For an object by name: the names that it may have, if not any. */
  readonly keys?: readonly string[];
  /** For an object by name: the name of a value that is given without one. */
  readonly defaultKey?: string;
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

/** In `groupTargets`, this name stands for every group that has no other target. */
export const EVERY_GROUP = "*";

const SPECS = {
  budgets: {
    flag: "budget",
    label: "Budget",
    hint: "What may be spent, or without costs how many may be chosen. For two separate budgets, write 8 + 7.",
    kind: "amount",
    many: "list",
    placeholder: "N",
    task: "question",
    help: "a knapsack of capacity N, for an input that has none",
  },
  radius: {
    flag: "radius",
    label: "Radius",
    hint: "How far a site reaches, such as 5km, or a number in the table's own unit.",
    kind: "length",
    placeholder: "R",
    task: "question",
    help: "how far a site reaches, as in 5km; a bare number is metres for lat and lon",
    mayNotApply: true,
  },
  innerRadius: {
    flag: "inner-radius",
    label: "Full coverage up to",
    hint: "Beyond this distance, coverage fades to nothing.",
    kind: "length",
    placeholder: "R",
    task: "question",
    help: "a site covers fully up to R, and less and less from there to its radius",
    mayNotApply: true,
  },
  coverage: {
    flag: "coverage",
    label: "Coverage",
    hint: "What is earned where several choices, or only a part of one, reach the same thing.",
    kind: "choice",
    choices: choicesOf(COVERAGES),
    placeholder: "NAME",
    task: "question",
    help: "what an item earns: any (default), best, proportional or threshold",
  },
  need: {
    flag: "need",
    label: "Need of each",
    hint: "2 asks for a second choice in reach of each.",
    kind: "amount",
    placeholder: "N",
    task: "question",
    help: "every item needs an amount of N, as in 2 for two sets",
  },
  siteCapacity: {
    flag: "site-capacity",
    label: "Capacity of each site",
    hint: "The most that one site can serve, such as a number of people.",
    kind: "amount",
    placeholder: "N",
    task: "question",
    help: "a site serves whole items, up to a load of N; an item's load is its profit, or --column load=HEADER, and --column siteCapacity=HEADER gives each site its own",
  },
  objective: {
    flag: "objective",
    label: "What counts",
    hint: "On a ballot: the voters who get a project, or every vote.",
    kind: "choice",
    choices: choicesOf(["voters", "votes"]),
    placeholder: "voters|votes",
    task: "question",
    help: "for ballots: count the voters who get a project (default), or every vote",
    mayNotApply: true,
  },

  charges: {
    flag: "charges",
    label: "Charges for each place",
    hint: "What each item pays in each vehicle or facility, as a matrix or as pairs.",
    kind: "file",
    placeholder: "FILE",
    task: "assign",
    help: "what each item pays in each knapsack, as a matrix or as pairs; it may go only where it has an amount",
  },
  costs: {
    flag: "costs",
    label: "Room taken in each place",
    hint: "What each item takes of each capacity, where that depends on the place.",
    kind: "file",
    placeholder: "FILE",
    task: "assign",
    help: "what each item takes of each knapsack's capacity, in the same forms",
  },
  distances: {
    flag: "distances",
    label: "Distances to each place",
    hint: "Such as road distances, as a matrix or as pairs. The charge for distance applies to them.",
    kind: "file",
    placeholder: "FILE",
    task: "assign",
    help: "each item's distance from each knapsack, in the same forms, for --rate",
  },
  rate: {
    flag: "rate",
    label: "Charge for distance",
    hint: "For one unit of weight over one unit of distance, which is a metre for latitudes and longitudes.",
    kind: "amount",
    placeholder: "R",
    task: "assign",
    help: "charge each item R × distance × cost; the distance is in metres for lat and lon",
  },
  optional: {
    flag: "optional",
    label: "Some may stay out",
    hint: "What stays out loses its worth, and that counts like a charge.",
    kind: "switch",
    task: "assign",
    help: "an item that is not required may stay out, at the loss of its profit",
  },
  maxKnapsacks: {
    flag: "max-knapsacks",
    label: "Use at most",
    hint: "A number of vehicles or facilities, in all.",
    kind: "count",
    placeholder: "N",
    task: "assign",
    help: "use at most N knapsacks in all",
  },

  maxSets: {
    flag: "max-sets",
    label: "Choose at most",
    hint: "A number, in all.",
    kind: "count",
    placeholder: "N",
    task: "limits",
    help: "choose at most N sets in all",
  },
  minSets: {
    flag: "min-sets",
    label: "Choose at least",
    hint: "A number, in all.",
    kind: "count",
    placeholder: "N",
    task: "limits",
    help: "choose at least N sets in all",
  },
  resources: {
    flag: "resource",
    label: "Further resources",
    hint: "The headers of amounts that are limited too, such as volume.",
    kind: "text",
    many: "list",
    placeholder: "NAME",
    task: "limits",
    help: "read the column NAME as a resource that sets use and knapsacks limit",
    mayNotApply: true,
  },
  limits: {
    flag: "limit",
    label: "Limits in all",
    hint: "The most that may be used of a column, as in volume=9.",
    kind: "amount",
    many: "byName",
    placeholder: "NAME=N",
    task: "limits",
    help: "the chosen sets may use at most N of the resource in the column NAME",
  },
  minimums: {
    flag: "minimum",
    label: "Minimums in all",
    hint: "The least that must be used of a column, as in plugs=2.",
    kind: "amount",
    many: "byName",
    placeholder: "NAME=N",
    task: "limits",
    help: "the chosen sets must use at least N of the resource in the column NAME",
  },
  maxPer: {
    flag: "max-per",
    label: "Most for each value",
    hint: "For each value in a column, as in region=2, or for one, as in region:South=2.",
    kind: "count",
    many: "byName",
    placeholder: "HEADER[:VALUE]=N",
    task: "limits",
    help: "choose at most N sets for each value in that column, or for that one",
    mayNotApply: true,
  },
  minPer: {
    flag: "min-per",
    label: "Fewest for each value",
    hint: "For each value in a column, as in role=1, or for one, as in role:nurse=2.",
    kind: "count",
    many: "byName",
    placeholder: "HEADER[:VALUE]=N",
    task: "limits",
    help: "choose at least N sets for each value in that column, or for that one",
    mayNotApply: true,
  },
  group: {
    flag: "group",
    label: "Groups to compare",
    hint: "The header of a column such as district. The answer then shows each group's share.",
    kind: "text",
    placeholder: "HEADER",
    task: "limits",
    help: "that column puts each item in a group, and the answer shows each group's share",
  },
  groupTargets: {
    flag: "group-target",
    label: "Least for each group",
    hint: "A share such as 65%, or an amount. For one group, write North=65%.",
    kind: "share",
    many: "byName",
    defaultKey: EVERY_GROUP,
    placeholder: "[NAME=]T",
    task: "limits",
    help: "every group, or that one, must earn T: an amount, or a share such as 65%",
  },
  required: {
    flag: "require",
    label: "Required",
    hint: "These must be chosen.",
    kind: "text",
    many: "list",
    placeholder: "ID",
    task: "limits",
    help: "this set must be chosen",
  },
  excluded: {
    flag: "exclude",
    label: "Excluded",
    hint: "These must not be chosen.",
    kind: "text",
    many: "list",
    placeholder: "ID",
    task: "limits",
    help: "this set must not be chosen",
  },

  knapsacks: {
    flag: "knapsacks",
    label: "Vehicles or budgets",
    hint: "What holds or pays for the choices, each with its capacity.",
    kind: "file",
    placeholder: "FILE",
    task: "files",
    help: "a table of the knapsacks, such as vehicles, with their capacities",
  },
  clusters: {
    flag: "clusters",
    label: "Shared limits",
    hint: "The ships, depots or regions that several vehicles or budgets share.",
    kind: "file",
    placeholder: "FILE",
    task: "files",
    help: "a table of the clusters that the knapsacks lie in",
  },
  constraints: {
    flag: "constraints",
    label: "Constraints",
    hint: "Sums that must stay within limits, with a row for each term.",
    kind: "file",
    placeholder: "FILE",
    task: "files",
    help: "a table of linear constraints, with a row for each term",
  },
  items: {
    flag: "items",
    label: "What each is worth",
    hint: "A worth or a quantity for each of the things to cover or to pack, joined by name.",
    kind: "file",
    placeholder: "FILE",
    task: "files",
    help: "a table of the items' profits, groups or quantities, joined by id",
    mayNotApply: true,
  },
  sites: {
    flag: "sites",
    label: "Candidate sites or costs",
    hint: "What may be chosen, with positions or costs. For tests, their times.",
    kind: "file",
    placeholder: "FILE",
    task: "files",
    help: "a table of sites and their costs, joined by id; for tests, JUnit XML",
    mayNotApply: true,
  },
  existing: {
    flag: "existing",
    label: "Sites that are open already",
    hint: "As names, or as points.",
    kind: "file",
    placeholder: "FILE",
    task: "files",
    help: "sites that are open already, as ids or as points",
    mayNotApply: true,
  },

  sheet: {
    flag: "sheet",
    label: "Sheet",
    hint: "The sheet of a workbook.",
    kind: "text",
    placeholder: "NAME",
    task: "format",
    help: "the sheet of a workbook; any file name may also end in #NAME",
    mayNotApply: true,
  },
  shape: {
    flag: "shape",
    label: "What a row is",
    hint: "For a table whose headers leave that open.",
    kind: "choice",
    choices: choicesOf(SHAPES),
    placeholder: "NAME",
    task: "columns",
    help: "what a lone table is: knapsack, lists, pairs, points or matrix",
    mayNotApply: true,
  },
  columns: {
    flag: "column",
    label: "Roles of columns",
    hint: "For any table that has the header, as in cost=kg. One column may have two.",
    kind: "text",
    many: "byName",
    placeholder: "KEY=HEADER",
    task: "columns",
    help: "read KEY from that column, as in profit=POP2000; KEY= turns it off",
    mayNotApply: true,
  },
  choose: {
    flag: "choose",
    label: "Columns to choose among",
    hint: "A header, a pattern with *, or a range such as Mint..Lemon.",
    kind: "text",
    many: "list",
    placeholder: "HEADER",
    task: "cells",
    help: "the columns to choose among, as a header, a pattern with *, or FIRST..LAST",
    mayNotApply: true,
  },
  perTable: {
    flag: "table",
    label: "Settings for one table",
    hint: "As in sites.lat=Breite.",
    kind: "text",
    many: "byName",
    placeholder: "TABLE.KEY=VALUE",
    task: "columns",
    help: "a role, delimiter, headerRow or decimal for one table, as in sites.lat=Breite",
    mayNotApply: true,
  },
  ignore: {
    flag: "ignore",
    label: "Set aside",
    hint: "Columns, or options in a list, that are not to be read. * matches any text.",
    kind: "text",
    many: "list",
    placeholder: "HEADER",
    task: "columns",
    help: "set a column, or an option in a list, aside; * matches any text",
    mayNotApply: true,
  },
  where: {
    flag: "where",
    label: "Keep only rows with",
    hint: "As in status=ready, or status!=cancelled.",
    kind: "text",
    many: "list",
    placeholder: "HEADER=VALUE",
    task: "columns",
    help: "keep only those rows, or with != only the others",
    mayNotApply: true,
  },
  mergeRepeats: {
    flag: "merge-repeats",
    label: "Merge repeated rows",
    hint: "Rows with one name are one entry, and their worth adds up.",
    kind: "switch",
    task: "columns",
    help: "rows with one id are one item, and their profits add up",
    mayNotApply: true,
  },

  yes: {
    flag: "yes",
    label: "Words that count",
    hint: "In a grid of answers, such as Likely.",
    kind: "text",
    many: "list",
    placeholder: "WORD",
    task: "cells",
    help: "in a grid of words, a word that covers its row",
    mayNotApply: true,
  },
  atLeast: {
    flag: "at-least",
    label: "Lowest rating that counts",
    hint: "A rating or a count of this much or more covers its row.",
    kind: "number",
    placeholder: "N",
    task: "cells",
    help: "a rating or a count covers its row when it is N or more",
    mayNotApply: true,
  },
  atMost: {
    flag: "at-most",
    label: "Last rank that counts",
    hint: "A rank of this or less covers its row.",
    kind: "number",
    placeholder: "N",
    task: "cells",
    help: "a rank covers its row when it is N or less",
    mayNotApply: true,
  },
  symmetric: {
    flag: "symmetric",
    label: "Distances hold both ways",
    hint: "A place is then also at 0 from itself.",
    kind: "switch",
    task: "cells",
    help: "each distance holds in both directions, and a place is at 0 from itself",
    mayNotApply: true,
  },
  transpose: {
    flag: "transpose",
    label: "Swap the two sides",
    hint: "Choose among the rows of a matrix, or among the other side of pairs.",
    kind: "switch",
    task: "cells",
    help: "swap the sets and the items of a matrix or a table of pairs",
    mayNotApply: true,
  },

  format: {
    flag: "format",
    label: "Format",
    hint: "For a file that is taken for the wrong one.",
    kind: "choice",
    choices: choicesOf(FORMATS),
    placeholder: "NAME",
    task: "format",
    help: `one of ${FORMATS.join(", ")}`,
  },
  delimiter: {
    flag: "delimiter",
    label: "Delimiter",
    hint: "The character between the cells.",
    kind: "text",
    placeholder: "CHAR",
    task: "format",
    help: "the character between the input's cells, or tab or space",
    mayNotApply: true,
  },
  headerRow: {
    flag: "header-row",
    label: "Header row",
    hint: "The line of the header, or 0 if there is none.",
    kind: "count",
    placeholder: "N",
    task: "format",
    help: "the line of the input's header, or 0 if it has none",
    mayNotApply: true,
  },
  decimal: {
    flag: "decimal",
    label: "Decimal mark",
    hint: "It settles numbers such as 1,234.",
    kind: "choice",
    choices: { point: ".", comma: "," },
    placeholder: "point|comma",
    task: "format",
    help: "the decimal mark, where a file leaves it open",
  },

  names: {
    flag: "name",
    label: "Your own words",
    hint: "A plural for each list, such as clinics, and a unit for each amount, such as kg.",
    kind: "text",
    many: "byName",
    keys: NAME_KEYS,
    placeholder: "KEY=WORD",
    task: "output",
    help: "your word for sets, items, knapsacks, clusters, profit or cost",
  },
} as const satisfies { [Name in keyof ReadOptions]?: OptionSpec };

export type OptionName = keyof typeof SPECS;
export type ReadFlag = (typeof SPECS)[OptionName]["flag"];

export const OPTIONS: Readonly<Record<OptionName, OptionSpec>> = SPECS;
export const OPTION_NAMES = Object.keys(SPECS) as readonly OptionName[];

/** The options that only `assign` takes, and those that it has no use for. */
export const ASSIGN_OPTIONS = OPTION_NAMES.filter((name) => OPTIONS[name].task === "assign");
export const COVERING_OPTIONS: readonly OptionName[] = [
  ...(["radius", "innerRadius", "coverage", "need", "siteCapacity", "objective", "sites"] as const),
  ...OPTION_NAMES.filter((name) => OPTIONS[name].task === "cells"),
];

/** One option of the readers, as a form needs it. */
export interface OptionField
  extends Pick<OptionSpec, "label" | "hint" | "kind" | "many" | "keys" | "defaultKey" | "choices" | "task"> {
  readonly name: OptionName;
}

/** The options of the readers that a user can set, in the order of the command line's help. */
export function optionFields(): OptionField[] {
  return OPTION_NAMES.map((name) => {
    const { label, hint, kind, many, keys, defaultKey, choices, task } = OPTIONS[name];
    return { name, label, hint, kind, many, keys, defaultKey, choices, task };
  });
}

/** The values that an option was given, one for each time that its flag would stand in a command. `key` is their name, if they have one. */
export function valuesOf(options: ReadOptions, name: OptionName): { key?: string; value: unknown }[] {
  const given: unknown = options[name];
  if (isAbsent(given) || (OPTIONS[name].kind === "switch" && !given)) return [];
  if (OPTIONS[name].many === "byName") return Object.entries(given as object).map(([key, value]) => ({ key, value }));
  return [given].flat().map((value) => ({ value }));
}
