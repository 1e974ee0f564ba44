/** Files that have just been brought: as a question of their own, or as a part of the present one. */

import { newSource, nextKey } from "./edits.js";
import {
  BLANK,
  type Goal,
  type Question,
  type Role,
  type Source,
  type StoredFile,
  traitsOf,
  withRole,
} from "./question.js";
import { withGuessedRoles, withRoleForAssign } from "./roles.js";

export interface Arrival {
  readonly files: readonly StoredFile[];
  /** The ids of those that are read together, as the tables of a folder or a Marxan project are. */
  readonly parts: readonly number[];
  readonly folder: string | null;
  /** An example brings its question. */
  readonly example?: Pick<Question, "story"> & Partial<Pick<Question, "goal" | "fields">>;
}

function sourcesOf({ files, parts }: Arrival, firstKey: number): Source[] {
  return files
    .flatMap((file) => file.sheets.map(({ name }) => ({ file, sheet: name })))
    .map(({ file, sheet }, at) =>
      newSource(firstKey + at, file, sheet, parts.includes(file.id) ? "part" : "undecided"),
    );
}

/**
 * Guesses the roles of the new sources. Nobody picked a workbook's sheets or a folder's files one by one, so those that suggest no
 * role are not asked about: such a file is listed as unused, and such a sheet as not read.
 */
function withNewSources(old: readonly Source[], arrival: Arrival): Source[] {
  const firstKey = nextKey(old);
  const all = withGuessedRoles([...old, ...sourcesOf(arrival, firstKey)]);
  return all.flatMap((source): Source[] => {
    if (source.key < firstKey || source.role !== "undecided") return [source];
    const sheets = all.filter(({ file }) => file === source.file);
    if (source !== sheets[0] || sheets.some(({ role }) => role !== "undecided")) return [];
    return [arrival.folder === null ? source : { ...source, role: "unused" }];
  });
}

const isMarxan = (sources: readonly Source[]): boolean =>
  sources.some(({ role, file }) => role === "part" && /\.dat$/i.test(file.path));

/** The question that these files start, with empty fields. */
export function questionOf(arrival: Arrival): Question {
  const sources = withNewSources([], arrival).sort((a, b) => Number(b.role === "input") - Number(a.role === "input"));
  const [input] = withRole({ sources }, "input");
  const fleets = withRole({ sources }, "knapsacks").map(traitsOf);
  // Vehicles without a charge may as well be filled with the most valuable goods.
  const hasValues = input !== undefined && traitsOf(input).namesProfits;
  const isForAssign =
    sources.some(({ role }) => role === "charges") ||
    fleets.some(({ hasCharges, hasPayloads }) => hasCharges || (hasPayloads && !hasValues));
  const goal: Goal =
    (input && traitsOf(input).goal) ?? (isMarxan(sources) ? "cheapest" : isForAssign ? "assign" : "solve");
  return {
    ...BLANK,
    sources: goal === "assign" ? sources.map(withRoleForAssign) : sources,
    folder: arrival.folder,
    folderFiles: arrival.files.map(({ path }) => path),
    goal,
    ...arrival.example,
  };
}

/** Whether each file has the name of one that is in use, and so is a new version of that. */
export const isNewVersion = ({ sources, story }: Question, { files }: Arrival): boolean =>
  story === "" && files.every(({ path }) => sources.some(({ file }) => file.path === path));

/** A source with a new version of its file. It keeps its role and its settings, unless its sheet is gone. */
function renewed(source: Source, file: StoredFile): Source {
  if (file.sheets.some(({ name }) => name === source.settings.sheet)) return { ...source, file };
  return newSource(source.key, file, file.sheets[0].name);
}

/** The file in use that one new file could take the place of, since the two have the same headers. */
export function predecessorOf({ sources }: Question, { files: [file, ...others] }: Arrival): StoredFile | undefined {
  const headersOf = ({ sheets }: StoredFile): string =>
    JSON.stringify(sheets.map(({ name, traits }) => [name, traits.headers]));
  const alike = new Set(sources.map((source) => source.file).filter((own) => headersOf(own) === headersOf(file)));
  return others.length === 0 && alike.size === 1 && file.sheets[0].traits.headers !== undefined
    ? [...alike][0]
    : undefined;
}

/** Adds the files to a question. One that has the name of an earlier file takes its place, and so does the first for `predecessor`. */
export function withArrival(question: Question, arrival: Arrival, predecessor?: StoredFile): Question {
  const old = question.sources.map((source) => {
    const file =
      source.file === predecessor ? arrival.files[0] : arrival.files.find(({ path }) => path === source.file.path);
    return file ? renewed(source, file) : source;
  });
  const files = arrival.files.filter((file) => !old.some((source) => source.file === file));
  const parts = withRole(question, "input").length > 0 ? [] : arrival.parts;
  const sources = files.length > 0 ? withNewSources(old, { ...arrival, files, parts }) : old;
  return { ...question, sources: question.goal === "assign" ? sources.map(withRoleForAssign) : sources };
}

/** Whether the files could stand beside others, and are no whole input. */
export const mayBeAdded = ({ files, parts }: Arrival): boolean =>
  parts.length === 0 && files.every(({ sheets }) => sheets[0].traits.kind !== "whole");

/** The role that one new file would get. */
export function roleIfAdded(question: Question, arrival: Arrival): Role {
  const added = withArrival(question, arrival).sources.filter(({ file }) => arrival.files.includes(file));
  return added.length === 1 ? added[0].role : "undecided";
}
