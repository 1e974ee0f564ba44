/** The question on the page: the files, how each is read, the fields as they were typed, and the rules. It is one immutable value. */

import type { ReadOptions } from "coverpack/io";

export type Goal = "solve" | "cheapest" | "nearest" | "assign";

export const GOALS: Readonly<Record<Goal, readonly [name: string, meaning: string]>> = {
  solve: ["Cover the most", "Or load the most: the best result within your limits."],
  cheapest: ["Reach a target cheaply", "Meet your goal at the lowest cost."],
  nearest: ["Be nearest", "The sites that keep travel shortest."],
  assign: ["Place everything", "In the fewest or the cheapest vehicles or facilities."],
};

/** The name under which an answer on the screen becomes the earlier plan. */
export const EARLIER_PLAN = "earlier-plan.json";

/** The roles that are options of the readers. */
export const SIDE_ROLES = [
  "sites",
  "existing",
  "items",
  "knapsacks",
  "clusters",
  "constraints",
  "charges",
  "costs",
  "distances",
] as const;
export type SideRole = (typeof SIDE_ROLES)[number];

/** What a file is for. A `part` is read together with the other parts, as a folder. Nothing is solved while a role is `undecided`. */
export type Role = "input" | "part" | SideRole | "start" | "unused" | "undecided";

/** What a file, or one sheet of it, shows of itself. The first guess at its role goes by this. */
export interface Traits {
  /** A `whole` input, such as JSON or a ballot, is no table. `times` are JUnit XML, and a `plan` is an earlier result. */
  readonly kind: "table" | "whole" | "times" | "plan";
  /** A matrix, pairs or lists say what covers what. */
  readonly saysWhatCovers?: boolean;
  readonly hasPositions?: boolean;
  /** Its likeliest reading has a worth, and for `namesProfits` a header says so. */
  readonly hasProfits?: boolean;
  readonly namesProfits?: boolean;
  readonly hasCosts?: boolean;
  readonly hasCapacities?: boolean;
  /** A header says `siteCapacity`, so the rows are sites and no vehicles. */
  readonly hasSiteCapacities?: boolean;
  /** A header says what using a row costs. */
  readonly hasCharges?: boolean;
  /** Its capacity has a header that only `assign` reads. */
  readonly hasPayloads?: boolean;
  /** Its headers are those of a table of constraints. */
  readonly hasTerms?: boolean;
  /** Its headers, joined. A file with the same ones may be a new version of it. */
  readonly headers?: string;
  /** A column of names, where the readers would number the rows. */
  readonly nameColumn?: string;
  /** The goal that a whole input is for, if not any. */
  readonly goal?: Goal;
}

/** A file that the Worker holds. */
export interface StoredFile {
  readonly id: number;
  /** Its path below the folder, or its name. */
  readonly path: string;
  /** One for each sheet that could be a table, or else one without a name. */
  readonly sheets: readonly { readonly name: string; readonly traits: Traits }[];
}

/** The settings that each file has for itself. An empty text leaves one to be detected. */
export const FILE_SETTINGS = ["sheet", "delimiter", "headerRow", "decimal"] as const;
export type FileSetting = (typeof FILE_SETTINGS)[number];

/**
 * The role that the user has picked for one column. A later choice of the same role comes first, but takes nothing away, so a
 * menu that passes over a role leaves no trace.
 */
export interface ColumnChoice {
  /** As in `TableSummary`. */
  readonly table: string;
  readonly column: string;
  /** A role of the readers, `quota`, `resource`, or an empty text for none. */
  readonly role: string;
  /** The roles that the column had before its first choice, and the columns that were a matrix's options before its last. */
  readonly was: readonly string[];
  readonly options: readonly string[];
}

/** A file in a role. A workbook may stand several times, for different sheets. */
export interface Source {
  readonly key: number;
  readonly file: StoredFile;
  readonly role: Role;
  /** Whether the role is the page's guess, which the user has yet to confirm. */
  readonly isGuessed: boolean;
  readonly settings: Readonly<Record<FileSetting, string>>;
  /** The options of the reading that the user has picked. */
  readonly reading: ReadOptions | null;
  readonly choices: readonly ColumnChoice[];
}

export interface Rule {
  readonly id: string;
  readonly kind: "required" | "excluded";
}

export interface Question {
  readonly sources: readonly Source[];
  /** The folder that was picked, if one was. */
  readonly folder: string | null;
  /** The paths of the files that came first, and so are known to lie in one folder. */
  readonly folderFiles: readonly string[];
  /** For an example: what it is about. It is empty for the user's own files. */
  readonly story: string;
  readonly goal: Goal;
  /** By the key of a field. */
  readonly fields: Readonly<Record<string, string>>;
  readonly rules: readonly Rule[];
}

export const BLANK: Question = {
  sources: [],
  folder: null,
  folderFiles: [],
  story: "",
  goal: "solve",
  fields: {},
  rules: [],
};

export const traitsOf = ({ file: { sheets }, settings }: Source): Traits =>
  (sheets.find(({ name }) => name === settings.sheet) ?? sheets[0]).traits;

export const nameOf = ({ file, settings }: Source): string =>
  settings.sheet ? `${file.path}, sheet “${settings.sheet}”` : file.path;

export const withRole = ({ sources }: Pick<Question, "sources">, ...roles: Role[]): Source[] =>
  sources.filter(({ role }) => roles.includes(role));

export function titleOf(question: Question): string {
  const [input] = withRole(question, "input");
  return input ? nameOf(input) : (question.folder ?? "these files");
}

/** The name of a folder's table, such as `knapsacks` for knapsacks.csv. */
export function tableNameOf(path: string): string | undefined {
  return /^(items|sets|covers|knapsacks|clusters|settings|constraints(?!\.txt$))\.(csv|tsv|txt)(\.csv|\.txt)?$/i
    .exec(path)?.[1]
    .toLowerCase();
}

/** Whether a source is a part that is no table of ours, such as a file of a Marxan project. */
export const isInProject = ({ role, file }: Source): boolean => role === "part" && !tableNameOf(file.path);

/** A Marxan project may have several files of settings, one for each scenario. */
export const isScenario = ({ file }: Source): boolean => /^input[^/]*\.dat$/i.test(file.path);

/** The scenario that is read: the only one in use, or else input.dat. */
export function scenarioOf(question: Question): string | undefined {
  const paths = withRole(question, "part")
    .filter(isScenario)
    .map(({ file }) => file.path);
  return paths.length === 1 ? paths[0] : paths.find((path) => path.toLowerCase() === "input.dat");
}
