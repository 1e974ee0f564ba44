/** The changes that a user can make to a question, apart from bringing files. */

import type { TableReading } from "coverpack/io";
import { READING_ROLES } from "./columns.js";
import type { ColumnChoice, FileSetting, Goal, Question, Role, Rule, Source, StoredFile } from "./question.js";

export type Edit =
  | { readonly type: "goal"; readonly goal: Goal }
  | { readonly type: "field"; readonly key: string; readonly text: string }
  /** With `null`, the rule on that set is lifted. */
  | { readonly type: "rule"; readonly id: string; readonly kind: Rule["kind"] | null }
  | SourceEdit;

/** An edit of the source with the key `source`. */
type SourceEdit = { readonly source: number } & (
  | { readonly type: "role"; readonly role: Role }
  | { readonly type: "setting"; readonly setting: FileSetting; readonly text: string }
  | { readonly type: "reading"; readonly reading: Pick<TableReading, "options" | "roles"> }
  | { readonly type: "column"; readonly choice: ColumnChoice }
  | { readonly type: "remove" }
  | { readonly type: "another sheet"; readonly sheet: string }
);

/** Another sheet has other columns, so nothing that was said of the last one holds for it. */
function untouched(sheet: string): Pick<Source, "settings" | "reading" | "choices"> {
  return { settings: { sheet, delimiter: "", headerRow: "", decimal: "" }, reading: null, choices: [] };
}

/** A sheet of a file, of which nothing has been said yet. */
export function newSource(key: number, file: StoredFile, sheet: string, role: Role = "undecided"): Source {
  return { key, file, role, isGuessed: false, ...untouched(sheet) };
}

export const nextKey = (sources: readonly Source[]): number =>
  sources.reduce((max, { key }) => Math.max(max, key + 1), 0);

function withChoice({ choices }: Source, choice: ColumnChoice): ColumnChoice[] {
  const earlier = choices.find(({ table, column }) => table === choice.table && column === choice.column);
  return [...choices.filter((own) => own !== earlier), earlier ? { ...choice, was: earlier.was } : choice];
}

/** A reading settles what a row is, and its cost and worth. The user's other choices stay, unless it needs their column or their role. */
function choicesBeside({ choices }: Source, { roles }: Pick<TableReading, "roles">): ColumnChoice[] {
  const isFree = ({ column, role }: ColumnChoice): boolean =>
    !READING_ROLES.includes(role) &&
    roles.every((own) => (own.header === column ? (own.role ?? role) === role : own.role !== role));
  return choices.filter(isFree).map((choice) => ({ ...choice, was: [] }));
}

/** What stands in the place of a source after an edit of it. */
function edited(source: Source, edit: SourceEdit, all: readonly Source[]): Source[] {
  switch (edit.type) {
    case "role":
      return [{ ...source, role: edit.role, isGuessed: false }];
    case "setting":
      return edit.setting === "sheet"
        ? [{ ...source, ...untouched(edit.text) }]
        : [{ ...source, settings: { ...source.settings, [edit.setting]: edit.text } }];
    case "reading":
      return [{ ...source, reading: edit.reading.options, choices: choicesBeside(source, edit.reading) }];
    case "column":
      return [{ ...source, choices: withChoice(source, edit.choice) }];
    case "remove":
      return [];
    case "another sheet":
      return [source, newSource(nextKey(all), source.file, edit.sheet)];
  }
}

export function withEdit(question: Question, edit: Edit): Question {
  const { fields, rules, sources } = question;
  if (edit.type === "goal") return { ...question, goal: edit.goal };
  if (edit.type === "field") return { ...question, fields: { ...fields, [edit.key]: edit.text } };
  if (edit.type === "rule") {
    const others = rules.filter(({ id }) => id !== edit.id);
    return { ...question, rules: edit.kind ? [...others, { id: edit.id, kind: edit.kind }] : others };
  }
  return {
    ...question,
    sources: sources.flatMap((own) => (own.key === edit.source ? edited(own, edit, sources) : own)),
  };
}
