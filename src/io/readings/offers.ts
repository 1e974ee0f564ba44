/** Readings as users see them. Each is tried before it is offered, and is described from the mapping that its options give. */

import { attempted, clipped, InputError, type InputProblem, printable, refuse, show } from "../../base/errors.js";
import type { Context } from "../context.js";
import { spellAll, writeFlags } from "../options/spelling.js";
import type { ReadOptions } from "../options/types.js";
import { headerMayBeData } from "../tables/find-header.js";
import { type Mapping, rolesByColumn, someHeaders, someNames } from "../tables/mapping.js";
import { wordsOf } from "../tables/matrix-body.js";
import { thresholdText } from "../tables/matrix-cells.js";
import { isNumeric } from "../tables/numbers.js";
import { profilesOf } from "../tables/profile.js";
import { isNoOption, isQuestion, optionNames } from "../tables/questions.js";
import { nearestAdvice } from "../tables/reach.js";
import { reasonsByColumn } from "../tables/reasons.js";
import { hasCostsByKnapsack } from "../tables/rows.js";
import type { Sheet } from "../tables/sheet.js";
import { selecting } from "./families.js";
import { claimLone } from "./map-input.js";
import { type Proposal, settles } from "./proposal.js";
import { clearReading } from "./rank.js";

/** What one column is read as, or why it is not read. `otherRoles` are there if it has more than one. */
export type ColumnRole =
  { header: string; role: string; otherRoles?: string[] } | { header: string; role: null; reason: string };

/** One way to read a table. */
export interface TableReading {
  /** A plain sentence. */
  description: string;
  /** The arguments that select it on the command line. They leave out what only the user knows, such as the budget and the radius. */
  flags: string[];
  /** The same, as options of `readInstance`. */
  options: ReadOptions;
  /** Whether it also needs a radius. */
  needsRadius: boolean;
  /** An entry for every column, in the table's order. */
  roles: ColumnRole[];
}

function rolesOf(mapping: Mapping, context: Context): ColumnRole[] {
  const [roles, reasons] = [rolesByColumn(mapping), reasonsByColumn(mapping, context)];
  return mapping.sheet.headers.map((header, column) => {
    const [role, ...otherRoles] = roles.get(column) ?? [];
    return role
      ? { header, role, ...(otherRoles.length > 0 && { otherRoles }) }
      : { header, role: null, reason: reasons.get(column)?.text as string };
  });
}

const LONGEST_QUESTION = 200;

/** A survey's readings differ in their question, which the names of the options leave out. It is empty unless the columns share one. */
function questionOf(sheet: Sheet, columns: readonly number[]): string {
  const { header = "", stem = null } = profilesOf(sheet)[columns[0]] ?? {};
  const isShared = stem !== null && optionNames(sheet, columns)[0] !== header;
  const text = isShared
    ? stem.prefix.replace(/(\(choice=|[\s[/_–—-])+$/, "")
    : columns.length === 1 && isQuestion(header)
      ? header
      : "";
  return text && `"${printable(clipped(text, LONGEST_QUESTION))}"`;
}

function describe({ sheet, kind, columnOf, body }: Mapping, context: Context): string {
  const named = (key: string): string => {
    if (!columnOf.has(key)) return "1";
    const { selector } = profilesOf(sheet)[columnOf.get(key) as number];
    return `${isNumeric(selector) ? "the column " : ""}${show(selector)}`;
  };
  const reach = context.isNearest ? "" : " within a radius";
  if (kind === "items" && context.isAssign)
    return `Each row is an item to place, which takes ${hasCostsByKnapsack({ columnOf, context }) ? "an amount of its own of each" : `${named("cost")} of a`} capacity.`;
  if (kind === "items")
    return `Each row is an item to pack, which costs ${named("cost")} and is worth ${named("profit")}.`;
  if (kind === "sets") return `Each row is something to choose, and ${named("items")} lists what it covers.`;
  if (kind === "points") {
    const position = ["lat", "lon", "x", "y"]
      .filter((key) => columnOf.has(key))
      .map(named)
      .join(" and ");
    return `The rows are points at ${position}, each worth ${named("profit")}: choose sites that ${context.isNearest ? "are nearest to them" : `reach them${reach}`}.`;
  }
  if (!body) {
    const distance = columnOf.has("distance")
      ? `, where ${named("distance")} is ${reach.trim() || "the distance"}`
      : "";
    return `The rows look like pairs: choose among ${named("set")} to cover ${named("item")}${distance}.`;
  }
  const { columns, cells } = body;
  const words = (): string =>
    someNames(
      [...new Set(columns.flatMap((column) => wordsOf(profilesOf(sheet)[column])))].filter(
        (word) => cells === "words" || !isNoOption(word),
      ),
      5,
    );
  const question = questionOf(sheet, columns);
  // Options that are mere numbers do not tell one question from another.
  const options = optionNames(sheet, columns);
  const names = options.every(isNumeric) ? columns.map((column) => sheet.headers[column]) : options;
  const heads =
    cells === "options" || cells === "grid"
      ? `${question ? "its options" : `the options in ${someHeaders(sheet, columns, 1)}`} (${words()})`
      : `the columns ${someNames(names, 3)}`;
  const condition =
    cells === "distances"
      ? reach
      : cells === "amounts"
        ? " by the amounts in the cells"
        : thresholdText(context.options);
  const scale = cells === "words" ? ` The words are ${words()}.` : "";
  const [chosen, covered] = kind === "setRows" ? ["the rows", heads] : [heads, "the rows"];
  return `${cells === "distances" ? "This is a table of distances. " : question && `The question is ${question}. `}Choose among ${chosen}, to cover ${covered}${condition}.${scale}`;
}

/** A table whose shape is to be settled. */
export interface LoneTable {
  readonly sheet: Sheet;
  readonly context: Context;
  readonly ranked: readonly Proposal[];
  /** Reads the whole input under another context. */
  read(context: Context): unknown;
}

/** The readings of a table with more characters than this are offered untried, since each trial reads it all. */
const MAX_TRIED_LENGTH = 1_000_000;
/** A less likely reading is offered only if this many headers and patterns select it. */
const MAX_SELECTORS = 6;
/** A refusal lists at most this many readings. */
const MAX_LISTED = 5;

/** Each reading accounts for every column, so a wide table gets fewer of them. */
const maxReadings = ({ headers }: Sheet): number =>
  Math.min(100, Math.max(MAX_LISTED + 1, Math.floor(10_000 / headers.length)));

/** The options that a proposal adds to the user's, and the context under which they are tried. */
function spelledOut({ sheet, context, ranked }: LoneTable, proposal: Proposal): { added: ReadOptions; trial: Context } {
  const { options, body, needsRadius } = proposal;
  const { shape, ...others } = Object.fromEntries(
    Object.entries(options).filter(([key]) => key === "columns" || !context.options[key as keyof ReadOptions]),
  ) as ReadOptions;
  const reach = needsRadius && !context.readsDistances ? { radius: context.options.innerRadius ?? 0 } : {};
  const selection: ReadOptions = body ? selecting(sheet, context.forTrial({ ...others, ...reach }), body) : { shape };
  if (selection.choose && proposal === clearReading(ranked, context)) {
    // Choosing columns changes which headers name the rows, and this reading must be the very one that is taken unasked.
    const [unasked, chosen] = [
      claimLone(sheet, context, "matrix", body),
      claimLone(sheet, context.forTrial(selection), "matrix"),
    ];
    for (const key of ["id", "profit"].filter((own) => unasked.columnOf.get(own) !== chosen.columnOf.get(own)))
      others.columns = { ...others.columns, [key]: unasked.has(key) ? unasked.profile(key).header : "" };
  }
  const added = JSON.parse(
    JSON.stringify({ ...selection, ...(context.options.shape && { shape: undefined }), ...others }),
  );
  return { added, trial: context.forTrial({ ...added, ...reach }) };
}

/** The first `max` readings that run. `fault` is what stops the likeliest reading, if that does not. */
export function offersFor(table: LoneTable, max = Infinity): { readings: TableReading[]; fault?: InputProblem } {
  const { sheet, context } = table;
  const readings = new Map<string, TableReading>();
  const mayLackHeader = headerMayBeData(sheet, context);
  let fault: InputProblem | undefined;
  for (const proposal of table.ranked.slice(0, maxReadings(sheet))) {
    // A line that may be data can name a matrix's columns, but gives no column a role.
    if (!proposal.body && proposal.options.columns && mayLackHeader) continue;
    const spelled = attempted(() => spelledOut(table, proposal));
    if (spelled instanceof InputError) continue;
    const { added, trial } = spelled;
    // Columns that no pattern and no few ranges select are seldom one question.
    if (readings.size > 0 && [...(added.choose ?? []), ...(added.ignore ?? [])].length > MAX_SELECTORS) continue;
    const needsRadius = Boolean(proposal.needsRadius) && !context.readsDistances;
    const mapping = attempted(() => {
      if (sheet.text.length <= MAX_TRIED_LENGTH) table.read(trial);
      return claimLone(sheet, trial, trial.options.shape ?? "matrix").accept();
    });
    if (!(mapping instanceof InputError)) {
      const reading = {
        description: describe(mapping, trial),
        flags: writeFlags(added),
        options: added,
        needsRadius,
        roles: rolesOf(mapping, trial),
      };
      if (readings.set(JSON.stringify([added, needsRadius]), reading).size === max) break;
    } else if (proposal === table.ranked[0]) {
      const [problem] = mapping.problems;
      const given = spellAll(added, context.spell);
      fault = { ...problem, message: `${given && `with ${given}: `}${problem.message}` };
    }
  }
  return { readings: [...readings.values()], fault };
}

/** The refusal of a table that has no one clear reading. Its problems are the cause, each reading, and any fault of the likeliest. */
export class UnclearTable extends InputError {
  constructor(
    cause: InputProblem,
    readonly readings: readonly TableReading[],
    readonly fault: InputProblem | undefined,
    /** Whether `inspect` may list further readings. */
    readonly hasMore: boolean,
    { spell }: Context,
  ) {
    const offered = readings.map(({ description, options, needsRadius }): InputProblem => {
      const given = spellAll({ ...options, ...(needsRadius && { radius: "R" }) }, spell);
      return { place: "", message: `${description} Use ${given}`, code: "offered-reading" };
    });
    super([cause, ...offered, ...(fault ? [fault] : [])]);
  }
}

function causeOf({ sheet, context, ranked }: LoneTable): InputProblem {
  const { spell, readsDistances } = context;
  const place = sheet.place(-1);
  const unclear = (message: string, option = "shape"): InputProblem => ({
    place,
    message,
    code: "unclear-table",
    option,
  });
  const likely = ranked.filter(({ ground }) => ground === ranked[0].ground);
  const { doubt } = ranked.find((own) => own.doubt && (settles(own.ground) || likely.includes(own))) ?? {};
  const headers = someNames(sheet.headers.filter(Boolean), 6);
  if (headerMayBeData(sheet, context))
    return unclear(`this line may be data; if the table has no header, use ${spell("headerRow", 0)}`, "headerRow");
  if (doubt) return { ...unclear(doubt.message), place: doubt.place ?? place };
  if (likely.length > 0 && likely.every(({ needsRadius }) => needsRadius) && !readsDistances)
    return {
      place,
      message: `use ${spell("radius")} to say how far a site reaches; ${nearestAdvice(context)}`,
      code: "missing-option",
      option: "radius",
    };
  if (readsDistances && !ranked.some(({ ground }) => settles(ground)))
    return unclear(
      `no column for lat and lon, x and y or a distance among ${headers}; ${spell("columns", { KEY: "HEADER" })} names one`,
      "columns",
    );
  if (ranked.length === 0)
    return unclear(
      `no reading fits the columns ${headers}; ${spell("columns", { KEY: "HEADER" })} gives one its role`,
      "columns",
    );
  if (context.isAssign)
    return unclear(
      `the headers do not settle what an item takes of a capacity, which ${spell("columns", { cost: "HEADER" })} gives`,
      "columns",
    );
  if (likely[0].options.yes) return unclear(`say which words cover a row, with ${spell("yes")} once for each`, "yes");
  if (likely.every(({ options }) => (options.atLeast ?? options.atMost) !== undefined))
    return unclear(
      `say which numbers cover a row, with ${spell("atLeast")} for ratings or ${spell("atMost")} for ranks`,
      likely[0].options.atMost ? "atMost" : "atLeast",
    );
  if (likely[0].options.shape === "knapsack")
    return unclear(
      `the headers do not settle the cost and the profit, which ${spell("columns", { cost: "HEADER", profit: "HEADER" })} give`,
      "columns",
    );
  const mayBeDistances = !readsDistances && likely.some(({ needsRadius }) => needsRadius);
  return unclear(
    `the headers do not settle how to read this table${mayBeDistances ? ` (${spell("goal", "nearest")} needs no radius)` : ""}`,
  );
}

export function refuseUnclear(table: LoneTable): never {
  if (table.sheet.rowCount === 0) refuse(table.sheet.place(-1), "this table has a header, but no rows");
  const { readings, fault } = offersFor(table, MAX_LISTED + 1);
  if (fault && readings.length === 0 && !headerMayBeData(table.sheet, table.context)) throw new InputError([fault]);
  throw new UnclearTable(
    causeOf(table),
    readings.slice(0, MAX_LISTED),
    fault,
    readings.length > MAX_LISTED,
    table.context,
  );
}
