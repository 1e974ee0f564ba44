/** The ballots of participatory budgeting, in Pabulib's format (Stolicki, Szufa and Talmon, 2020). */

import { decimalSum } from "../../base/decimal-sum.js";
import { abridge, InputError, refuse, show } from "../../base/errors.js";
import { isAmount } from "../../base/values.js";
import { enforceSize } from "../../check/sizes.js";
import type { Context } from "../context.js";
import { type CsvRecord, CsvScanner } from "../csv/records.js";
import { type Draft, type Entry, listOf, type Sourced } from "../draft.js";
import type { InputFile } from "../input-file.js";
import { counted } from "../output/wording.js";
import { Claims } from "../tables/claims.js";
import { type DecimalMark, readNumber } from "../tables/numbers.js";
import { fromTable, RULE_KEYS, slotOf } from "../tables/rows.js";
import { openTable } from "../tables/screening.js";
import type { Sheet } from "../tables/sheet.js";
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

/** Gives each project its voters, and returns those. */
function readVotes({ header, rows }: Section, projects: readonly Entry[], { name, note }: Context): Sourced {
  const [idColumn, voteColumn] = ["voter_id", "vote"].map((key) =>
    columnOf(header.cells, key, `${name}, line ${header.line}`),
  );
  if (header.cells.some((cell) => /^weight$/i.test(cell)))
    note(`${name}: the voters' column "weight" is not read, so each counts 1`);
  const votersOf = new Map(projects.map((project) => [project.id, [] as string[]]));
  for (const { line, cells } of rows) {
    for (const id of new Set(listIn(cells[voteColumn] ?? "")))
      (votersOf.get(id) ?? refuse(`${name}, line ${line}`, `${show(id)} is not among the projects`)).push(
        cells[idColumn],
      );
  }
  for (const project of projects) project.items = votersOf.get(project.id);
  const entries = rows.map(({ cells }) => ({ id: cells[idColumn] }));
  return { entries, label: "voter_id", roles: new Map(), place: (index) => `${name}, line ${rows[index].line}` };
}

/** By project: the points that it got, or `null` for ballots without points. */
function pointsOf({ header, rows }: Section, name: string): Map<string, number[]> | null {
  const [voteColumn, pointsColumn] = ["vote", "points"].map((key) =>
    header.cells.findIndex((cell) => cell.toLowerCase() === key),
  );
  if (pointsColumn < 0) return null;
  const pointsBy = new Map<string, number[]>();
  for (const { line, cells } of rows) {
    const [ids, points] = [
      listIn(cells[voteColumn] ?? ""),
      listIn(cells[pointsColumn] ?? "").map((cell) => readNumber(cell, ".")),
    ];
    if (ids.length !== points.length || !points.every(isAmount))
      refuse(
        `${name}, line ${line}`,
        `expected points of 0 or more for each of ${counted(ids.length, "project")}, found ${show(cells[pointsColumn])}`,
      );
    for (const [at, id] of ids.entries()) (pointsBy.get(id) ?? pointsBy.set(id, []).get(id))?.push(points[at]);
  }
  return pointsBy;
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
  const budgets = budgetsOf(meta, sheet, projects.entries);
  const voters = readVotes(ballots, projects.entries, context);
  context.apply("objective");
  if (context.options.objective !== "votes") {
    const remark = `It chooses among the projects, so that the most voters get one that they list; ${context.spell("objective", "votes")} counts every vote instead.`;
    return { kind, items: voters, sets: projects, ...budgets, remark };
  }
  const points = pointsOf(ballots, file.name);
  const entries = projects.entries.map(({ items, ...project }) => ({
    ...project,
    profit: points ? decimalSum(points.get(project.id) ?? []) : (items as string[]).length,
  }));
  projects.roles.set("profit", points ? "its points" : "the ballots that list it");
  return {
    kind,
    items: { ...projects, entries },
    ...budgets,
    remark: "It chooses among the projects, for the most votes.",
  };
}
