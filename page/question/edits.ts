/** The changes that a user can make to a question, apart from bringing files. */

import type { ReadOptions } from "coverpack/io";
import type { ColumnChoice, FileSetting, Goal, Question, Role, Rule, Source } from "./question.js";

export type Edit =
  | { readonly type: "goal"; readonly goal: Goal }
  | { readonly type: "field"; readonly key: string; readonly text: string }
  /** With `null`, the rule on that set is lifted. */
  | { readonly type: "rule"; readonly id: string; readonly kind: Rule["kind"] | null }
  | SourceEdit;

/** `source` is the key of one. */
type SourceEdit = { readonly source: number } & (
  | { readonly type: "role"; readonly role: Role }
  | { readonly type: "setting"; readonly setting: FileSetting; readonly text: string }
  | { readonly type: "reading"; readonly reading: ReadOptions }
  | { readonly type: "column"; readonly choice: ColumnChoice }
  | { readonly type: "remove" }
  | { readonly type: "another sheet" }
);

export const NO_SETTINGS: Source["settings"] = { sheet: "", delimiter: "", headerRow: "", decimal: "" };

export const nextKey = (sources: readonly Source[]): number =>
  sources.reduce((max, { key }) => Math.max(max, key + 1), 0);

function withChoice({ choices }: Source, choice: ColumnChoice): ColumnChoice[] {
  const earlier = choices.find(({ table, column }) => table === choice.table && column === choice.column);
  return [...choices.filter((own) => own !== earlier), earlier ? { ...earlier, role: choice.role } : choice];
}

/** What stands in the place of a source after an edit of it. */
function edited(source: Source, edit: SourceEdit, all: readonly Source[]): Source[] {
  switch (edit.type) {
    case "role":
      return [{ ...source, role: edit.role, isGuessed: false }];
    case "setting":
      // Another sheet has other columns.
      return edit.setting === "sheet"
        ? [{ ...source, settings: { ...NO_SETTINGS, sheet: edit.text }, reading: null, choices: [] }]
        : [{ ...source, settings: { ...source.settings, [edit.setting]: edit.text } }];
    case "reading":
      return [{ ...source, reading: edit.reading, choices: [] }];
    case "column":
      return [{ ...source, choices: withChoice(source, edit.choice) }];
    case "remove":
      return [];
    case "another sheet": {
      const inUse = all.filter(({ file }) => file === source.file).map(({ settings }) => settings.sheet);
      const sheet = source.file.sheets.find(({ name }) => !inUse.includes(name))?.name ?? source.settings.sheet;
      const settings = { ...NO_SETTINGS, sheet };
      return [
        source,
        {
          key: nextKey(all),
          file: source.file,
          role: "undecided",
          isGuessed: false,
          settings,
          reading: null,
          choices: [],
        },
      ];
    }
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
