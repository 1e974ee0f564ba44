/** What the readers make of a question, before it is solved. */

import { InputError } from "coverpack";
import type { TableReading } from "coverpack/io";
import { type Message, type Offer, type Preview, type Problem, Refusal, type ShownTable } from "../protocol.js";
import { overridesReading, placeOfPicked, READING_ROLES, SHAPE_OF } from "../question/columns.js";
import { type Question, type Source, type Traits, traitsOf, withRole } from "../question/question.js";
import { type Options, optionsOf } from "./options.js";
import { type Reading, read, readingsOf } from "./reading.js";

/** The page's own words for the two fields that most data calls for. */
const ASKS: Readonly<Record<string, string>> = {
  budgets:
    "Budget: say how much may be spent, or how many may be chosen. For vehicles, you can also add a file that lists them.",
  radius: "Radius: say how far a site reaches.",
};

const ASK_FOR_BINS = "Capacity of each: say how much one vehicle or bin holds, or add a file that lists them.";

const isAsk = ({ code, field = "" }: Problem): boolean => code === "missing-option" && field in ASKS;

const NO_DISTANCES =
  "“Be nearest” needs distances, and this table shows none. Give two of its columns the roles of a position, or choose another goal.";

/** The readers would try to take any numbers for a matrix of distances, and report why that fails. */
function lacksDistances(question: Question, tables: readonly ShownTable[]): boolean {
  const [input] = withRole(question, "input");
  if (question.goal !== "nearest" || !input || input.choices.some(({ role }) => role in SHAPE_OF)) return false;
  const { hasPositions, saysWhatCovers, hasCosts, namesProfits } = traitsOf(input);
  return (
    !hasPositions &&
    !saysWhatCovers &&
    Boolean(hasCosts || namesProfits) &&
    tables.some(({ table }) => table === "input")
  );
}

const ASK_FOR_CAPACITY =
  "Capacity of each site: say how much load one site can serve, or give a column the role “Site capacity”.";

/** Whether the user has given a column of loads, and nothing yet that they count against. */
function lacksSiteCapacity({ goal, sources, fields }: Question): boolean {
  const roles = sources.flatMap(({ choices }) => choices.map(({ role }) => role));
  return goal !== "assign" && roles.includes("load") && !roles.includes("siteCapacity") && !fields.siteCapacity?.trim();
}

/** If the files can be read without the user's rules, those are at fault. */
function liftingOffers(question: Question): Message {
  const bare = { ...question, rules: [] };
  if (question.rules.length === 0 || read(bare, optionsOf(bare).read).outcome instanceof InputError) return [];
  const offers = question.rules.map(
    ({ id }): Offer => ({ text: `Lift the rule on “${id}”`, edits: [{ type: "rule", id, kind: null }] }),
  );
  return ["\nThis comes from one of your rules.", ...offers.flatMap((offer) => [" ", offer])];
}

export function problemIn(question: Question, { outcome, messages, tables }: Reading): Problem | null {
  if (!(outcome instanceof InputError)) return null;
  const problem = messages.problem(outcome);
  if (problem.code === "unclear-table" && lacksDistances(question, tables)) return { message: [NO_DISTANCES] };
  if (problem.code === "unused-option" && problem.field === "columns" && lacksSiteCapacity(question))
    return { message: [ASK_FOR_CAPACITY], field: "siteCapacity" };
  if (isAsk(problem))
    return { ...problem, message: [question.goal === "assign" ? ASK_FOR_BINS : ASKS[problem.field as string]] };
  return { ...problem, message: [...problem.message, ...liftingOffers(question)] };
}

/** Readings differ in these roles alone. */
const coreRole = (role?: string | null): string => (role && READING_ROLES.includes(role) ? role : "");

function placeOfReading(
  readings: readonly TableReading[],
  input: Source | undefined,
  table: ShownTable | undefined,
  lacksRadius: boolean,
): number {
  if (!input || !table || overridesReading(input)) return -1;
  if (input.reading) return placeOfPicked(input, readings);
  if (!table.isMapped) return lacksRadius && readings[0]?.needsRadius ? 0 : -1;
  return readings.findIndex(({ roles }) =>
    roles.every(({ role }, at) => coreRole(role) === coreRole(table.columns[at]?.roles[0])),
  );
}

function wantedFields(
  { outcome, tables }: Reading,
  { read: options }: Options,
  reading: TableReading | undefined,
  problem: Problem | null,
): string[] {
  const isOpen = options.goal === "cheapest" || options.budgets !== undefined || options.maxSets !== undefined;
  const hasPlaces = tables.some(
    ({ table, columns }) =>
      table === "knapsacks" && columns.some(({ roles }) => roles.includes("lat") || roles.includes("x")),
  );
  const hasKnapsacks = tables.some(({ table }) => table === "knapsacks") || !(outcome instanceof InputError || isOpen);
  return [
    ...(hasKnapsacks ? [] : ["budgets"]),
    ...((hasPlaces && !options.charges) || options.distances ? ["rate"] : []),
    ...(reading?.needsRadius || problem?.field === "radius" ? ["radius"] : []),
    ...(tables.some(({ columns }) => columns.some(({ roles }) => roles.includes("group"))) ? ["groupTargets"] : []),
    ...["atLeast", "atMost", "yes"].filter((key) => reading && key in reading.options),
  ];
}

function previewOf(question: Question): Preview {
  const options = optionsOf(question);
  const [input] = withRole(question, "input");
  const readings = input && traitsOf(input).kind === "table" ? readingsOf(question, options.layout) : [];
  const whole = read(question, options.read);
  // Options that contradict each other are refused before any table is opened.
  const reading =
    whole.tables.length === 0 && whole.outcome instanceof InputError
      ? { ...whole, tables: read(question, options.layout).tables }
      : whole;
  const { messages } = reading;
  const problem = problemIn(question, reading);
  const main = reading.tables.find(({ table }) => table === "input");
  const readingInUse = placeOfReading(readings, input, main, problem?.field === "radius");
  const inUse = readings[readingInUse];
  // A table that only waits for its radius has the roles of its reading.
  const withRoles = (table: ShownTable): ShownTable =>
    table === main && !table.isMapped && inUse
      ? {
          ...table,
          columns: table.columns.map((column, at) => ({
            ...column,
            roles: inUse.roles[at]?.role
              ? [inUse.roles[at].role]
              : column.roles.filter((role) => coreRole(role) === ""),
          })),
        }
      : table;
  const tables = reading.tables.map(withRoles);
  const { hasPositions, saysWhatCovers } = input ? traitsOf(input) : ({} as Partial<Traits>);
  // A fault in a side table leaves the main one without readings.
  const mayNeedRadius =
    readings.length === 0 && (hasPositions || (saysWhatCovers && withRole(question, "knapsacks").length === 0));
  const likely = inUse ?? (main?.isMapped ? undefined : readings.find(({ needsRadius }) => needsRadius));
  return {
    tables,
    readings: readings.map(({ description, options: own, roles }) => ({ description, options: own, roles })),
    readingInUse,
    account: messages.message(reading.account),
    notes: reading.notes.map((note) => messages.message(note)),
    problem: problem && isAsk(problem) ? null : problem,
    wanted: [...wantedFields(reading, options, likely, problem), ...(problem && mayNeedRadius ? ["radius"] : [])],
    isOnEarth: tables.some(({ columns }) => columns.some(({ roles }) => roles.includes("lat"))),
  };
}

/** While the files' roles are open, each table is shown by itself, so that the user can see what it holds. */
function unsettledPreview(question: Question, problem: Problem): Preview {
  const tables = question.sources
    .filter((source) => source.role !== "part" && source.role !== "unused" && traitsOf(source).kind === "table")
    .flatMap((source) => {
      const alone: Question = {
        ...question,
        sources: [{ ...source, role: "input", reading: null, choices: [] }],
        fields: {},
        rules: [],
      };
      return read(alone, optionsOf(alone).layout).tables.map((table) => ({ ...table, table: "" }));
    });
  return {
    tables,
    readings: [],
    readingInUse: -1,
    account: [],
    notes: [],
    problem,
    wanted: ["budgets", "radius"],
    isOnEarth: false,
  };
}

export function preview(question: Question): Preview {
  try {
    return previewOf(question);
  } catch (error) {
    if (error instanceof Refusal) return unsettledPreview(question, error.problem);
    throw error;
  }
}
