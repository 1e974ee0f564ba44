/**
 * The readers' messages, with each option that they name as one of the page's controls. The readers call `spell` for every such option,
 * so nothing here depends on the wording of a message.
 */

import { InputError, type ProblemCode } from "coverpack";
import type { ReadOptions } from "coverpack/io";
import { type Message, type Offer, type Problem, plainText, type ShownTable } from "../protocol.js";
import { choiceOf, roleLabel, rolesFor } from "../question/columns.js";
import type { Edit } from "../question/edits.js";
import { type Field, fieldsOf, OPTIONS } from "../question/fields.js";
import {
  FILE_SETTINGS,
  type FileSetting,
  GOALS,
  type Goal,
  type Question,
  type SideRole,
  withRole,
} from "../question/question.js";

export function attempted<T>(action: () => T): T | InputError {
  try {
    return action();
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

/** An option stands in a text as its number between two of these. It is random, so that no user's text can hold it. */
const MARK = `\uE000${Math.random().toString(36).slice(2)}\uE000`;

/** A value that the user has to fill in. */
const isOpen = (value: unknown): boolean =>
  value === undefined ||
  [typeof value === "object" ? Object.values(value as object) : value]
    .flat()
    .some((own) => /^(N|R|WORD|HEADER(!=VALUE)?)$/.test(String(own)));

export class Messages {
  private readonly spelled: { option: string; value: unknown }[];

  /** `earlier` are the messages whose `spell` wrote the texts, if those come from a reading that was kept. */
  constructor(
    private readonly question: Question,
    private readonly tables: readonly ShownTable[] = [],
    earlier?: Messages,
  ) {
    this.spelled = earlier?.spelled ?? [];
  }

  readonly spell: NonNullable<ReadOptions["spell"]> = (option, value) =>
    `${MARK}${this.spelled.push({ option, value }) - 1}${MARK}`;

  message(text: string): Message {
    return text.split(MARK).map((part, at) => (at % 2 === 0 ? part : this.#offer(this.spelled[Number(part)])));
  }

  plain(text: string): string {
    return plainText(this.message(text));
  }

  /** The page lists the readings itself, so those that an error offers are left out. */
  problem({ problems }: InputError): Problem {
    const [{ code, place, option = /^options\.(\w+)/.exec(place)?.[1] }] = problems;
    const field = fieldsOf(this.question).find((own) => own.option === option);
    const lines = problems
      .filter((own) => own.code !== "offered-reading")
      .map((own) =>
        [own.place.startsWith("options.") ? (field?.label ?? own.place) : own.place, own.message]
          .filter(Boolean)
          .join(": "),
      );
    return {
      message: [...this.message(lines.join("\n")), ...this.#clearing(code, field)],
      code,
      field: field?.key,
    };
  }

  /** A button that empties a field which does not apply. */
  #clearing(code: ProblemCode, field: Field | undefined): Message {
    if (!field || !this.question.fields[field.key]?.trim() || (code !== "unused-option" && code !== "bad-option"))
      return [];
    return [" ", { text: `Clear “${field.label}”`, edits: [{ type: "field", key: field.key, text: "" }] }];
  }

  /** One file's setting, or with `table` undefined that of the main file or of a folder's parts. */
  #settingOffer(setting: FileSetting, value: unknown, table?: SideRole): Offer {
    const label = `“${OPTIONS.get(setting)?.label}”`;
    if (isOpen(value)) return { text: label };
    const text = setting === "decimal" ? (value === "," || value === "comma" ? "," : ".") : String(value);
    const sources = table ? withRole(this.question, table) : withRole(this.question, "input", "part");
    return {
      text: setting === "decimal" ? `a decimal ${text === "," ? "comma" : "point"}` : `${label} ${text}`,
      edits: sources.map(({ key }) => ({ type: "setting", source: key, setting, text })),
    };
  }

  #tableOffer(settings: Record<string, string> = {}): Offer {
    const [[key, value] = ["", ""]] = Object.entries(settings);
    const [table, name] = key.split(".");
    const setting = FILE_SETTINGS.find((own) => own === name);
    if (setting) return this.#settingOffer(setting, value, table as SideRole);
    if (!key) return { text: "the setting" };
    const role = key.slice(table.length + 1);
    const ownTables = this.tables.filter((own) => own.table === table);
    const edit = this.#columnEdit(role, value, ownTables);
    return { text: `the role “${roleLabel(role)}” for “${value}”`, ...(edit && { edits: [edit] }) };
  }

  #offer({ option, value }: { option: string; value: unknown }): Offer {
    if (option === "goal")
      return { text: `“${GOALS[value as Goal][0]}”`, edits: [{ type: "goal", goal: value as Goal }] };
    if (option === "columns") return this.#columnOffer(value as Record<string, string> | undefined);
    if (option === "group") return this.#columnOffer({ group: String(value ?? "HEADER") });
    if (option === "perTable") return this.#tableOffer(value as Record<string, string> | undefined);
    if (option === "shape" && value !== undefined) return { text: `the table taken as “${value}”` };
    const label = `“${OPTIONS.get(option)?.label ?? option}”`;
    if (OPTIONS.get(option)?.kind === "file") return { text: `a file in the role ${label}` };
    const setting = FILE_SETTINGS.find((own) => own === option);
    if (setting) return this.#settingOffer(setting, value);
    const field = fieldsOf(this.question).find((own) => own.option === option);
    if (!field || isOpen(value)) return { text: label, field: field?.key };
    const lines =
      field.many === "byName"
        ? Object.entries(value as object).map(([name, own]) =>
            name === field.defaultKey ? String(own) : `${name}=${own}`,
          )
        : [value].flat().map(String);
    const earlier = field.many
      ? (this.question.fields[field.key] ?? "").split("\n").filter((line) => line.trim() && !lines.includes(line))
      : [];
    return {
      text: `${label} ${lines.join(", ")}`,
      edits: [{ type: "field", key: field.key, text: [...earlier, ...lines].join("\n") }],
    };
  }

  #columnOffer(columns: Record<string, string> = { role: "HEADER" }): Offer {
    const entries = Object.entries(columns);
    if (isOpen(columns))
      return { text: entries.length > 1 ? "the menus above the columns" : "the menu above a column" };
    const texts = entries.map(([role, header]) => `${header ? `“${header}”` : "no column"} as “${roleLabel(role)}”`);
    const edits = entries.map(([role, header]) => this.#columnEdit(role, header));
    return { text: texts.join(" and "), edits: edits.every((own) => own !== undefined) ? edits : undefined };
  }

  /** Gives the role to that column of a table that can have it, or with an empty header takes the role away. The main table is tried first. */
  #columnEdit(role: string, header: string, tables = this.tables): Edit | undefined {
    const kindOf = (own: string): string =>
      own.startsWith("uses.") ? "resource" : own.startsWith("limits.") ? "capacity" : own;
    for (const table of tables.filter((own) => rolesFor(own.table, false).includes(kindOf(role)))) {
      const column = table.columns.find((own) =>
        header ? [own.selector, own.header].includes(header) : own.roles.includes(role),
      );
      if (column) return { type: "column", source: table.source, choice: choiceOf(table, column, header && role) };
    }
    return undefined;
  }
}
