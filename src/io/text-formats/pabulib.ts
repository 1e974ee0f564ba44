/** The ballots of participatory budgeting, in Pabulib's format (Stolicki, Szufa and Talmon, 2020). */

import { decimalOf, decimalSum, exceeds, minus, nearestNumber } from "../../base/decimal-sum.js";
import { abridge, InputError, refuse, show } from "../../base/errors.js";
import { enforceSize } from "../../check/sizes.js";
import type { Context } from "../context.js";
import { type CsvRecord, CsvScanner } from "../csv/records.js";
import { type Draft, type Entry, listOf, type Sourced } from "../draft.js";
import { counted } from "../figures.js";
import type { InputFile } from "../input-file.js";
import { Claims } from "../tables/claims.js";
import { type DecimalMark, readNumber } from "../tables/numbers.js";
import { fromTable, RULE_KEYS } from "../tables/rows.js";
import { openTable } from "../tables/screening.js";
import type { Sheet } from "../tables/sheet.js";
import { slotOf } from "../tables/slots.js";
import { typedSheet } from "../tables/typed-sheet.js";

const SECTIONS = ["META", "PROJECTS", "VOTES"] as const;
type Section = { readonly header: CsvRecord; readonly rows: CsvRecord[] };

export function isPabulib({ name, top }: InputFile): boolean {
  return /\.pb$/i.test(name) || /^"?META"?[;\s]*\n\s*"?key"?\s*;/i.test(top);
}

/**
 * Names are often written with bare quotes in them, so a line that is not valid CSV is split at each semicolon. So is a
 * line whose quote would swallow the next one, if that is a whole record itself.
 */
function* recordsOf({ text, name }: InputFile): Generator<CsvRecord> {
  const lineAt = (at: number): string => text.slice(at, text.indexOf("\n", at) + 1 || text.length);
  for (const scanner = new CsvScanner(text, ";", name); !scanner.isDone; ) {
    const { at, line } = scanner;
    let record: CsvRecord | null = null;
    try {
      record = scanner.record();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
    const swallows = (): boolean => {
      const width = lineAt(at + lineAt(at).length).split(";").length;
      return width > 1 && width === lineAt(at).split(";").length;
    };
    if (record && !(scanner.line > line + 1 && swallows())) yield record;
    else {
      scanner.at = at + lineAt(at).length;
      scanner.line = line + 1;
      yield {
        line,
        cells: lineAt(at)
          .split(";")
          .map((cell) => cell.trim()),
      };
    }
  }
}

/** Counts the ballots before any is read. */
function enforceVoterLimit({ text, name }: InputFile): void {
  let lines = 0;
  for (let at = text.search(/^"?VOTES/im); at >= 0; at = text.indexOf("\n", at + 1))
    lines += +(at + 1 < text.length && text[at + 1] !== "\n");
  // The section's title and its header are no ballots.
  enforceSize("items", lines - 2, name);
}

function sectionsOf(file: InputFile): Section[] {
  enforceVoterLimit(file);
  const found = new Map<string, CsvRecord[]>();
  let current: CsvRecord[] | undefined;
  for (const record of recordsOf(file)) {
    const filled = record.cells.filter(Boolean);
    const title = SECTIONS.find((section) => filled.length === 1 && section === filled[0].toUpperCase());
    if (title && found.has(title)) refuse(`${file.name}, line ${record.line}`, `the section ${title} is repeated`);
    if (title) {
      current = [];
      found.set(title, current);
    } else if (filled.length > 0)
      (current ?? refuse(`${file.name}, line ${record.line}`, "expected META, as a Pabulib file begins")).push(record);
  }
  return SECTIONS.map((title) => {
    const [header, ...rows] = found.get(title) ?? [];
    return header ? { header, rows } : refuse(file.name, `has no section ${title}, so it may be cut short`);
  });
}

const listIn = (cell: string): string[] =>
  cell
    .split(",")
    .map((part) => part.trim())
    .filter(Boolean);

class Meta {
  private readonly records: Map<string, CsvRecord>;

  constructor(
    { header, rows }: Section,
    private readonly file: string,
  ) {
    this.records = new Map([header, ...rows].map((record) => [record.cells[0].toLowerCase(), record]));
  }

  place(key: string): string {
    return this.records.has(key) ? `${this.file}, line ${this.records.get(key)?.line} (${key})` : `${this.file}: META`;
  }

  text(key: string): string | undefined {
    return this.records.get(key)?.cells[1];
  }

  amount(key: string, text = this.text(key)): number {
    const amount = [".", ","].map((mark) => readNumber(text ?? "", mark as DecimalMark)).find((value) => value >= 0);
    return amount ?? refuse(this.place(key), `expected a ${key} of 0 or more, found ${show(text)}`);
  }

  /** Each group's own budget, where `budget_per_KIND` gives them. */
  budgetsPer(kind: string, plural: string): Map<string, number> | null {
    const key = `budget_per_${kind}`;
    if (!this.text(key)) return null;
    const [names, amounts] = [listIn(this.text(plural) ?? ""), listIn(this.text(key) ?? "")];
    if (names.length !== amounts.length)
      refuse(this.place(key), `has ${amounts.length} amounts, but ${plural} has ${names.length} names`);
    return new Map(names.map((name, at) => [name, this.amount(key, amounts[at])]));
  }
}

function sheetOf({ header, rows }: Section, name: string): Sheet {
  const typed = rows.map(({ line, cells }) => ({
    line,
    cells: cells.map((cell) => (/^[1-9]\d{0,11}\.\d+$/.test(cell) ? Number(cell) : cell)),
  }));
  return typedSheet({ name, rowWord: "line", headerLine: header.line }, header.cells, typed);
}

function columnOf(headers: readonly string[], wanted: string, place: string): number {
  const column = headers.findIndex((header) => header.toLowerCase() === wanted);
  return column >= 0 ? column : refuse(place, `no column ${wanted} among ${abridge(headers.map(show))}`);
}

/** Ties each project to its one group, among those that have a budget. */
function groupsOf(sheet: Sheet, kind: string, budgets: Map<string, number>): string[] {
  const column = columnOf(sheet.headers, kind, sheet.place(-1));
  return sheet
    .column(column)
    .map((cell, row) =>
      budgets.has(cell)
        ? cell
        : refuse(
            sheet.place(row, column),
            `expected one of ${abridge([...budgets.keys()].map(show))}, which have a budget each, found ${show(cell)}`,
          ),
    );
}

/** The knapsacks: one budget, or one for each category under it. Budgets by neighbourhood are resources beside those. */
function budgetsOf(
  meta: Meta,
  sheet: Sheet,
  projects: readonly Entry[],
): Pick<Draft, "knapsacks" | "clusters" | "settings"> {
  const budgetKnapsack = listOf([{ id: "budget", capacity: meta.amount("budget") }], sheet.name, "budget");
  const [categories, areas] = [
    meta.budgetsPer("category", "categories"),
    meta.budgetsPer("neighborhood", "neighborhoods"),
  ];
  for (const [row, area] of (areas ? groupsOf(sheet, "neighborhood", areas) : []).entries()) {
    const [uses, name] = slotOf(projects[row], `uses.${area}`);
    uses[name] = projects[row].cost;
  }
  const settings = areas ? { limits: Object.fromEntries(areas) } : {};
  if (!categories) return { knapsacks: budgetKnapsack, settings };
  for (const [row, category] of groupsOf(sheet, "category", categories).entries())
    projects[row].onlyKnapsacks = [category];
  const knapsacks = Array.from(categories, ([id, capacity]) => ({ id, capacity, cluster: "budget" }));
  return { knapsacks: listOf(knapsacks, sheet.name, "budget_per_category"), clusters: budgetKnapsack, settings };
}

/** One voter's projects, each with the points that it gets. */
interface Ballot {
  readonly line: number;
  readonly voter: string;
  readonly points: ReadonlyMap<string, number>;
}

/** `pointsAt` gives the points for each place on a ballot that states none. */
function* ballotsOf(
  { header, rows }: Section,
  known: ReadonlySet<string>,
  pointsAt: (place: number) => number,
  name: string,
): Generator<Ballot> {
  const [idColumn, voteColumn] = ["voter_id", "vote"].map((key) =>
    columnOf(header.cells, key, `${name}, line ${header.line}`),
  );
  const pointsColumn = header.cells.findIndex((cell) => cell.toLowerCase() === "points");
  for (const { line, cells } of rows) {
    const ids = listIn(cells[voteColumn] ?? "");
    const stray = ids.find((id) => !known.has(id));
    if (stray !== undefined) refuse(`${name}, line ${line}`, `${show(stray)} is not among the projects`, "unknown-id");
    const stated = pointsColumn < 0 ? null : listIn(cells[pointsColumn] ?? "").map((cell) => readNumber(cell, "."));
    if (stated && (stated.length !== ids.length || !stated.every(Number.isFinite)))
      refuse(
        `${name}, line ${line}`,
        `expected points for each of ${counted(ids.length, "project")}, found ${show(cells[pointsColumn])}`,
      );
    const points = new Map<string, number>();
    for (const [at, id] of ids.entries())
      points.set(id, stated ? (points.get(id) ?? 0) + stated[at] : (points.get(id) ?? pointsAt(at)));
    yield { line, voter: cells[idColumn], points };
  }
}

/** Gives each project the voters who support it, and returns all voters. No points, or a vote against, is no support. */
function readVoters(ballots: Iterable<Ballot>, projects: readonly Entry[], name: string): Sourced {
  const votersOf = new Map(projects.map((project) => [project.id, [] as string[]]));
  const [entries, lines]: [Entry[], number[]] = [[], []];
  for (const { line, voter, points } of ballots) {
    for (const [id, given] of points) if (given > 0) votersOf.get(id)?.push(voter);
    entries.push({ id: voter });
    lines.push(line);
  }
  for (const project of projects) project.items = votersOf.get(project.id);
  return { entries, label: "voter_id", roles: new Map(), place: (index) => `${name}, line ${lines[index]}` };
}

/** Puts each voter in a group, if the option `group` names a column of the ballots, such as their district. */
function groupVoters(voters: Sourced, { header, rows }: Section, context: Context): void {
  const wanted = context.columns.get("group");
  if (!wanted) return;
  const column = columnOf(header.cells, wanted.toLowerCase(), `${context.name}, line ${header.line}`);
  for (const [at, { cells }] of rows.entries()) if (cells[column]) voters.entries[at].group = cells[column];
  voters.roles.set("group", header.cells[column]);
  context.apply("columns", "group");
}

/** Makes each project's points its profit. A ballot that does not list a project gives it `unlisted`. */
function addUpPoints(ballots: Iterable<Ballot>, projects: readonly Entry[], unlisted: number): void {
  const pointsOf = new Map(projects.map((project) => [project.id, [] as number[]]));
  let count = 0;
  for (const { points } of ballots) {
    for (const [id, given] of points) pointsOf.get(id)?.push(given);
    count++;
  }
  for (const project of projects) {
    const given = pointsOf.get(project.id) ?? [];
    const all = [...given, ...new Array<number>(unlisted === 0 ? 0 : count - given.length).fill(unlisted)];
    const [inFavour, against] = [1, -1].map((sign) =>
      decimalOf(decimalSum(all.map((points) => Math.max(0, sign * points)))),
    );
    // A project with more points against it than for it could only lower the total.
    Object.assign(
      project,
      exceeds(against, inFavour)
        ? { profit: 0, excluded: !project.required }
        : { profit: nearestNumber(minus(inFavour, against)) },
    );
  }
}

const VOTE_TYPES = ["approval", "choose-1", "cumulative", "ordinal", "scoring"];

export function readPabulib(file: InputFile, context: Context): Draft {
  const [facts, listed, ballots] = sectionsOf(file);
  const meta = new Meta(facts, file.name);
  const type = meta.text("vote_type")?.toLowerCase();
  if (!VOTE_TYPES.includes(type ?? ""))
    refuse(meta.place("vote_type"), `expected one of ${VOTE_TYPES.join(", ")}, found ${show(type)}`);
  const kind = `${type === "choose-1" ? "approval" : type} ballots`;
  for (const [key, { rows }] of [
    ["num_projects", listed],
    ["num_votes", ballots],
  ] as const) {
    if (meta.text(key) && Number(meta.text(key)) !== rows.length)
      context.note(`${meta.place(key)} says ${meta.text(key)}, but the file has ${rows.length}`);
  }
  const sheet = sheetOf(listed, file.name);
  const claims = new Claims(sheet, "setRows", context);
  claims.assign("id", columnOf(sheet.headers, "project_id", sheet.place(-1)));
  const table = openTable(claims);
  table.require("cost");
  const projects = fromTable(table, ["cost", "uses", ...RULE_KEYS]);
  const nameColumn = sheet.headers.indexOf("name");
  for (const [row, project] of nameColumn < 0 ? [] : projects.entries.entries())
    project.name = table.sheet.cell(row, nameColumn);
  const budgets = budgetsOf(meta, sheet, projects.entries);
  const isRanking = type === "ordinal" && !ballots.header.cells.some((cell) => /^points$/i.test(cell));
  const topPoints = Math.min(
    projects.entries.length,
    isRanking && meta.text("max_length") ? meta.amount("max_length") : Infinity,
  );
  const known = new Set(projects.entries.map(({ id }) => id));
  const votes = ballotsOf(ballots, known, (place) => (isRanking ? Math.max(1, topPoints - place) : 1), file.name);
  const unlisted = type === "scoring" ? readNumber(meta.text("default_score") || "0", ".") : 0;
  if (Number.isNaN(unlisted))
    refuse(meta.place("default_score"), `expected a number, found ${show(meta.text("default_score"))}`);
  if (ballots.header.cells.some((cell) => /^weight$/i.test(cell)))
    context.note(`${file.name}: the voters' column "weight" is not read, so each counts 1`);
  context.apply("objective");
  if (context.options.objective !== "votes") {
    if (unlisted > 0)
      context.note(
        `${meta.place("default_score")} is not read, since only a project that a voter lists covers that voter`,
      );
    const remark = `It chooses among the projects, so that the most voters get one that they support; ${context.spell("objective", "votes")} counts every vote instead.`;
    const names = { sets: "projects", items: "voters", knapsacks: "budgets", clusters: "budgets" };
    const voters = readVoters(votes, projects.entries, file.name);
    groupVoters(voters, ballots, context);
    return { kind, items: voters, sets: projects, ...budgets, names, remark };
  }
  if (isRanking && !/^(borda)?$/i.test(meta.text("scoring_fn") ?? ""))
    context.note(`${meta.place("scoring_fn")}: only Borda's count is known, so that is used`);
  addUpPoints(votes, projects.entries, unlisted);
  const hasPoints = type !== "approval" && type !== "choose-1";
  projects.roles.set(
    "profit",
    isRanking
      ? `Borda's count, with ${topPoints} points for a first place`
      : hasPoints
        ? "its points"
        : "the ballots that list it",
  );
  const names = {
    items: "projects",
    knapsacks: "budgets",
    clusters: "budgets",
    profit: hasPoints ? "points" : "votes",
  };
  return { kind, items: projects, ...budgets, names, remark: "It chooses among the projects, for the most votes." };
}
