/** From a question to the options of the readers and of the solver. The files stand by their names, and have no content yet. */

import type { Measure } from "coverpack";
import type { ReadOptions, SideFile } from "coverpack/io";
import { type Problem, Refusal } from "../protocol.js";
import { SHAPE_OF } from "../question/columns.js";
import { fieldsOf } from "../question/fields.js";
import {
  type ColumnChoice,
  isInProject,
  nameOf,
  type Question,
  SIDE_ROLES,
  type Source,
  tableNameOf,
  traitsOf,
  withRole,
} from "../question/question.js";
import { ROLE_LABELS } from "../question/roles.js";
import { understand } from "../question/understand.js";

export interface SolverOptions {
  readonly target?: number | string;
  readonly measure?: Measure;
  readonly moveCharge?: number;
  readonly timeLimit?: number;
}

export interface Options {
  readonly read: ReadOptions;
  /** Those of `read` that settle the tables' cells, and leave open how the main one is read. */
  readonly layout: ReadOptions;
  readonly solver: SolverOptions;
  /** The first field that cannot be understood. The options go without it. */
  readonly fault: Problem | undefined;
}

function refuse(text: string): never {
  throw new Refusal({ message: [text] });
}

function checkRoles(question: Question): void {
  const [open] = withRole(question, "undecided");
  if (open) refuse(`What is ${nameOf(open)} for? Choose its role, or remove it.`);
  const [inputs, parts] = [withRole(question, "input"), withRole(question, "part")];
  if (inputs.length + parts.length === 0) refuse(`One of the files must have the role “${ROLE_LABELS.input}”.`);
  if (inputs.length > 0 && parts.length > 0)
    refuse(`The folder is read as a whole, so ${nameOf(inputs[0])} needs another role.`);
  for (const role of ["input", "start", ...SIDE_ROLES] as const) {
    const sources = withRole(question, role);
    if (sources.length > 1 && sources.some((own) => traitsOf(own).kind !== "times"))
      refuse(
        `${sources.map(nameOf).join(" and ")} have the same role, “${ROLE_LABELS[role]}”. Give it to one of them.`,
      );
  }
}

/** The keys of the readers that the choices give, each with its column. A role that a column has lost is turned off, unless another has it now. */
function columnsOf(choices: readonly ColumnChoice[]): Record<string, string> {
  const keyOf = ({ role, column }: ColumnChoice): string => (role === "resource" ? `uses.${column}` : role);
  const given = choices.map((choice) => [keyOf(choice), choice.column]);
  const lost = choices.flatMap(({ was }) => was.map((role) => [role, ""]));
  return Object.fromEntries([...lost, ...given].filter(([key]) => !["", "choose", "quota"].includes(key)));
}

/** The readers number the rows unless a known header names them. A plan is of more use with names, so the page takes a column of them. */
function nameColumnOf(source: Source, reading: ReadOptions = {}): Record<string, string> {
  const { nameColumn } = traitsOf(source);
  const isFree = source.choices.every(
    ({ column, role }) => column !== nameColumn && !["pairs", "matrix"].includes(SHAPE_OF[role]),
  );
  const rowsAreEntries = !reading.choose && ["knapsack", "points"].includes(reading.shape ?? "knapsack");
  return nameColumn !== undefined && isFree && rowsAreEntries ? { id: nameColumn } : {};
}

/** The reading that was picked for the main table, with the roles that the user has given its columns since. */
function mappingOf({ sources, goal }: Question, source: Source, typedRoles: readonly string[]): ReadOptions {
  const { choices: all } = source;
  // To place everything, each row is an item, whatever it was taken for under another goal.
  const picked = goal === "assign" && source.reading?.shape !== "knapsack" ? null : source.reading;
  const choices = all.filter(({ table }) => table === "input");
  // Setting a header aside holds for every table that has it.
  const isShared = (header: string): boolean =>
    sources.some(
      (own) => own !== source && traitsOf(own).headers?.toLowerCase().split("\n").includes(header.toLowerCase()),
    );
  const shape = picked?.shape ?? (picked?.choose && "matrix");
  const reading =
    goal !== "assign" && choices.some(({ role }) => (SHAPE_OF[role] ?? shape) !== shape) ? {} : (picked ?? {});
  const others = choices.filter(({ role }) => role !== "choose");
  const added = choices.filter(({ was, role }) => !was.includes("choose") && role === "choose");
  const options = [...new Set(added.flatMap((own) => [...own.options, own.column]))].filter(
    (column) => !others.some((own) => own.column === column),
  );
  // A column without a role of the readers might still be taken for an option, or asked about, unless it is set aside.
  const aside = others.filter(
    ({ role, was, column }) =>
      (role === "" || role === "quota") && (was.includes("choose") || (role === "" && !isShared(column))),
  );
  const ignore = [...(reading.ignore ?? []), ...aside.map(({ column }) => column)];
  const proposed = Object.entries({ ...nameColumnOf(source, reading), ...reading.columns }).filter(
    ([role]) => !typedRoles.includes(role),
  );
  return {
    ...reading,
    columns: { ...Object.fromEntries(proposed), ...columnsOf(choices) },
    ...(options.length > 0 && { choose: options }),
    ignore: ignore.filter((column) => !options.includes(column)),
  };
}

const ofTable = (table: string, settings: Readonly<Record<string, string>>): [string, string][] =>
  Object.entries(settings).map(([key, value]) => [`${table}.${key}`, value]);

/** The settings and the roles of every table but the main one. */
function perTableOf({ sources }: Question): Record<string, string> {
  const entries = sources.flatMap((source) => {
    const {
      role,
      file,
      choices,
      settings: { sheet: _, ...settings },
    } = source;
    const rolesIn = (table: string): Record<string, string> =>
      columnsOf(choices.filter((choice) => choice.table === table));
    // A workbook that is read as a folder has several tables.
    if (role === "input" && traitsOf(source).kind === "whole")
      return [...new Set(choices.map(({ table }) => table))].flatMap((table) => ofTable(table, rolesIn(table)));
    const table = role === "part" ? tableNameOf(file.path) : SIDE_ROLES.find((side) => side === role);
    if (table === undefined) return [];
    // Any other side table is joined by whichever column holds the ids.
    const names =
      role === "sites" &&
      traitsOf(source).hasPositions &&
      traitsOf(withRole({ sources }, "input")[0] ?? source).hasPositions
        ? nameColumnOf(source)
        : {};
    const layout = Object.fromEntries(Object.entries(settings).filter(([, text]) => text.trim() !== ""));
    return ofTable(table, { ...layout, ...names, ...rolesIn(table) });
  });
  return Object.fromEntries(entries);
}

/** The main table's roles and decimal mark would hold for the tables beside it too, so where there are any, they are given for it alone. */
function forInputAlone(question: Question, options: ReadOptions): ReadOptions {
  const [input] = withRole(question, "input");
  if (!input || traitsOf(input).kind !== "table" || withRole(question, ...SIDE_ROLES).length === 0) return options;
  const { columns, decimal, perTable, ...others } = options;
  const own = ofTable("input", { ...columns, ...(decimal && { decimal }) });
  return { ...others, perTable: { ...Object.fromEntries(own), ...perTable } };
}

function layoutOf(question: Question): ReadOptions {
  const { sheet, delimiter, headerRow, decimal } =
    (withRole(question, "input")[0] ?? question.sources.find(isInProject))?.settings ?? {};
  const sideFile = ({ file, settings }: Source): SideFile => ({
    name: file.path,
    content: "",
    sheet: settings.sheet || undefined,
  });
  const sides = SIDE_ROLES.map((role) => [role, withRole(question, role).map(sideFile)] as const).filter(
    ([, files]) => files.length > 0,
  );
  return {
    ...Object.fromEntries(sides.map(([role, files]) => [role, role === "sites" ? files : files[0]])),
    sheet: sheet || undefined,
    delimiter: delimiter || undefined,
    headerRow: headerRow?.trim() ? Number(headerRow) : undefined,
    decimal: (decimal as ReadOptions["decimal"]) || undefined,
    perTable: perTableOf(question),
  };
}

function typedOptions(question: Question): { typed: ReadOptions & SolverOptions; fault: Problem | undefined } {
  const typed: Record<string, unknown> = {};
  let fault: Problem | undefined;
  for (const field of fieldsOf(question)) {
    const { key, label, option, entry } = field;
    const understood = understand(field, question.fields[key]);
    if (!understood) continue;
    if ("value" in understood)
      typed[option] =
        entry === undefined ? understood.value : { ...(typed[option] as object), [entry]: understood.value };
    else {
      const offers = (understood.meanings ?? []).flatMap(({ words, text }) => [
        " ",
        { text: words, edits: [{ type: "field", key, text }] } as const,
      ]);
      fault ??= { message: [`${label}: ${understood.fault}`, ...offers], field: key };
    }
  }
  return { typed, fault };
}

/** Throws a `Refusal` while the files' roles are not settled. A field comes before the reading that was picked, and a column's menu before both. */
export function optionsOf(question: Question): Options {
  checkRoles(question);
  const [input] = withRole(question, "input");
  const {
    typed: { target, measure, moveCharge, timeLimit, ...typed },
    fault,
  } = typedOptions(question);
  const layout = layoutOf(question);
  const mapping = input ? mappingOf(question, input, Object.keys(typed.columns ?? {})) : {};
  const files = forInputAlone(question, { ...layout, ...mapping });
  const idsOf = (kind: string): string[] => question.rules.filter((rule) => rule.kind === kind).map(({ id }) => id);
  const read: ReadOptions = {
    ...files,
    ...typed,
    columns: { ...typed.columns, ...files.columns },
    ignore: [...(files.ignore ?? []), ...(typed.ignore ?? [])],
    goal: question.goal,
    required: idsOf("required"),
    excluded: idsOf("excluded"),
  };
  const { format, where, mergeRepeats } = typed;
  const goal = question.goal === "nearest" || question.goal === "assign" ? question.goal : undefined;
  return {
    read,
    layout: { ...forInputAlone(question, layout), format, where, mergeRepeats, goal },
    solver: { target, measure, moveCharge, timeLimit },
    fault,
  };
}
