/** Reads the data under the user's choices. The last reading is kept, so solving what has been previewed reads nothing again. */

import { InputError, type Instance, type ProblemCode } from "coverpack";
import type { Inspection, ReadOptions, TableReading } from "coverpack/io";
import type { Dataset, Job, Preview, Question } from "../protocol.js";
import { OpenFiles } from "./files.js";
import { budgetsIn, optionalNumber, questionOptions, refuse } from "./options.js";

export interface Read {
  readonly instance: Instance;
  readonly name: string;
  readonly options: ReadOptions;
  readonly roles: Map<string, string>;
  readonly account: string;
  readonly notes: string[];
}

let opened: { id: number; files: Promise<OpenFiles> } | undefined;
let last: { key: string; read: Read } | undefined;

function filesOf(dataset: Dataset): Promise<OpenFiles> {
  if (opened?.id !== dataset.id) opened = { id: dataset.id, files: OpenFiles.open(dataset) };
  return opened.files;
}

function readWith(files: OpenFiles, options: ReadOptions): Read {
  const key = JSON.stringify([files.dataset.id, options]);
  if (last?.key === key) return last.read;
  last = undefined;
  const roles = new Map<string, string>();
  const notes = new Set<string>();
  let account = "";
  const instance = files.read({
    ...options,
    onColumn: (header, role) => roles.set(header, role),
    onNote: (note) => notes.add(note),
    onRead: (sentence) => {
      account = sentence;
    },
  });
  last = { key, read: { instance, name: files.name, options, roles, account, notes: [...notes] } };
  return last.read;
}

/** The place of the reading that the command line would take, with a radius where it needs one, or `null` if none is clear. */
function clearReading(files: OpenFiles, { radius, goal }: Question): number | null {
  const { readings = [], isClear = false } = files.inspection(false) ?? {};
  const wantsDistances = goal === "nearest" || (!isClear && (readings[0]?.needsRadius || radius.trim() !== ""));
  const other = wantsDistances ? files.inspection(true) : null;
  const isSame = ({ options }: TableReading): boolean =>
    JSON.stringify(options) === JSON.stringify(other?.readings[0]?.options);
  const found = other?.isClear ? readings.findIndex((reading) => reading.needsRadius && isSame(reading)) : -1;
  return found >= 0 ? found : isClear ? 0 : null;
}

/** What is known of an input before it is read. */
function outline(
  files: OpenFiles,
  question: Question,
): Pick<Preview, "inspection" | "reading" | "options" | "needsRadius"> {
  const inspection = files.inspection(false);
  const reading = inspection && (question.reading ?? clearReading(files, question));
  const picked = reading === null ? undefined : inspection?.readings[reading];
  const options = question.edited ?? picked?.options ?? {};
  const isPlaced = options.shape === "points" && !picked?.options.shape?.includes("points");
  const hasDistances = Boolean(options.columns?.distance) || (isPlaced && !options.columns?.radius);
  const needsRadius = picked ? picked.needsRadius : inspection?.readings.some((own) => own.needsRadius);
  return { inspection, reading, options, needsRadius: hasDistances || Boolean(needsRadius) };
}

/** Whether an error says that the input needs this option, or has no use for it. */
const isAbout = (error: unknown, code: ProblemCode, option: string): boolean =>
  error instanceof InputError && error.problems[0].code === code && error.problems[0].option === option;

/** The traits of a dataset that only reading it shows. */
const learnt = new Map<number, { hasBudgets?: true; needsRadius?: true }>();

/** A table that is not read unasked has a fault, or else needs a reading picked. */
function refuseUnread({ problems: [problem], readings }: Inspection): never {
  if (problem.code !== "unclear-table" && problem.option !== "radius") throw new InputError([problem]);
  return refuse(
    "",
    readings.length > 0
      ? "This table can be read in several ways: pick one."
      : "No reading fits this table: give its columns their roles.",
  );
}

/** With `isTrial`, a missing budget or radius is stood in for, so that the columns and the notes can be shown. */
function readJob(files: OpenFiles, question: Question, isTrial: boolean): Read {
  const { inspection, reading, options: chosen, needsRadius } = outline(files, question);
  const traits = learnt.get(files.dataset.id) ?? {};
  learnt.set(files.dataset.id, traits);
  if (inspection && reading === null && !question.edited) refuseUnread(inspection);
  const takesRadius = needsRadius || traits.needsRadius === true;
  const isTakenUnasked = question.reading === null && !question.edited;
  const options: ReadOptions = {
    ...(isTakenUnasked ? {} : chosen),
    ...questionOptions(question, takesRadius, files.isBallot),
  };
  if (options.atLeast !== undefined)
    options.atLeast = optionalNumber(question.atLeast, "Lowest rating") ?? options.atLeast;
  if (takesRadius && options.goal !== "nearest" && options.radius === undefined) {
    if (!isTrial) refuse("Radius", "say how far a site reaches");
    Object.assign(options, chosen, { goal: "nearest", coverage: undefined, need: undefined });
  }
  if (options.goal !== "cheapest" && !traits.hasBudgets) {
    options.budgets = budgetsIn(question);
    if (options.budgets.length === 0 && options.maxSets === undefined) options.budgets = [1];
  }
  try {
    return readWith(files, options);
  } catch (error) {
    if (!traits.hasBudgets && isAbout(error, "unused-option", "budgets")) traits.hasBudgets = true;
    else if (!takesRadius && isAbout(error, "missing-option", "radius")) traits.needsRadius = true;
    else throw error;
    return readJob(files, question, isTrial);
  }
}

export async function readForSolving({ dataset, question }: Job): Promise<Read> {
  const read = readJob(await filesOf(dataset), question, false);
  if (read.options.budgets?.length && budgetsIn(question).length === 0)
    refuse("Budget", "say how much may be spent, or how many may be chosen");
  return read;
}

export async function preview({ dataset, question }: Job): Promise<Preview> {
  const files = await filesOf(dataset);
  let read: Read | undefined;
  let problem: string | null = null;
  try {
    read = readJob(files, question, true);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    problem = error.message;
  }
  const known = outline(files, question);
  const traits = learnt.get(dataset.id);
  const isStoodIn = read?.options.goal !== question.goal;
  return {
    ...known,
    roles: read?.roles ?? new Map(),
    // Without a radius, the reader's last sentence is not about the question.
    account: (isStoodIn ? read?.account.replace(/ It chooses .*$/s, "") : read?.account) ?? "",
    notes: read?.notes ?? [],
    problem,
    needsRadius: known.needsRadius || traits?.needsRadius === true,
    needsBudget: !traits?.hasBudgets,
    hasSets: !read || read.instance.sets !== undefined,
    isBallot: files.isBallot,
  };
}
