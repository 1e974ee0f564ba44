/** One file: its role, its sheet, its layout and its columns. */

import type { ComponentChildren, JSX } from "preact";
import { figure } from "../../figures.js";
import type { ShownTable } from "../../protocol.js";
import {
  nameOf,
  type Question,
  type Role,
  SIDE_ROLES,
  type Source,
  tableNameOf,
  traitsOf,
} from "../../question/question.js";
import { PART_LABELS, ROLE_LABELS } from "../../question/roles.js";
import { call } from "../client.js";
import { save } from "../files.js";
import { edit, fail } from "../store.js";
import { ColumnTable } from "./column-table.js";
import { SettingMenu, Settings } from "./settings.js";

interface Props {
  readonly source: Source;
  readonly question: Question;
  readonly tables: readonly ShownTable[];
  /** The further resources that some column uses. */
  readonly resources: readonly string[];
  readonly hasProblem: boolean;
  readonly children?: ComponentChildren;
}

function rolesFor(source: Source, { folder }: Question): Role[] {
  const { kind } = traitsOf(source);
  const asPart: Role[] = source.role === "part" || (folder !== null && tableNameOf(source.file.path)) ? ["part"] : [];
  const own: Role[] =
    kind === "times"
      ? ["sites"]
      : kind === "plan"
        ? ["start"]
        : kind === "whole"
          ? ["input"]
          : ["input", ...SIDE_ROLES];
  return [...(source.role === "undecided" ? [source.role] : []), ...asPart, ...own, "unused"];
}

export function SourceCard({ source, question, tables, resources, hasProblem, children }: Props): JSX.Element {
  const { key, file, role, isGuessed, settings } = source;
  const name = nameOf(source);
  const isTable = role !== "unused" && (traitsOf(source).kind === "table" || tables.length > 0);
  const hasRoleMenu = question.sources.length > 1 || role !== "input";
  const siblings = question.sources.filter((own) => own.file === file);
  const unusedSheets =
    source === siblings[0]
      ? file.sheets.map((own) => own.name).filter((own) => !siblings.some((other) => other.settings.sheet === own))
      : [];
  const details = isTable && (
    <>
      {tables.map((table) => (
        <div key={table.table}>
          {tables.length > 1 && <h3>{table.name}</h3>}
          <ColumnTable source={source} table={table} resources={resources} />
        </div>
      ))}
      <Settings source={source} table={tables[0]} />
    </>
  );
  return (
    <fieldset class={role === "undecided" ? "source card asked" : "source card"} aria-label={name}>
      <div class="heading">
        <b>{file.path}</b>
        {tables.length === 1 && (
          <span class="soft">
            {figure(tables[0].rowCount)} {tables[0].rowCount === 1 ? "row" : "rows"}
          </span>
        )}
        {file.sheets.length > 1 && (
          <label>
            Sheet{" "}
            <select
              value={settings.sheet}
              onChange={({ currentTarget }) =>
                edit(
                  "the change of the sheet",
                  { type: "setting", source: key, setting: "sheet", text: currentTarget.value },
                  `sheet ${key}`,
                )
              }
            >
              {file.sheets.map((sheet) => (
                <option key={sheet.name} value={sheet.name}>
                  {sheet.name}
                </option>
              ))}
            </select>
          </label>
        )}
        {hasRoleMenu && (
          <label>
            {role === "undecided" ? "What is it for?" : "Role"}{" "}
            <select
              value={role}
              onChange={({ currentTarget }) =>
                edit(
                  `the role of ${name}`,
                  { type: "role", source: key, role: currentTarget.value as Role },
                  `role ${key}`,
                )
              }
            >
              {rolesFor(source, question).map((own) => (
                <option key={own} value={own}>
                  {own === "part" ? `${PART_LABELS[tableNameOf(file.path) ?? ""]}, by its name` : ROLE_LABELS[own]}
                </option>
              ))}
            </select>
          </label>
        )}
        {hasRoleMenu && isGuessed && <span class="badge">a guess</span>}
        <span class="actions">
          {question.story && (
            <button
              type="button"
              class="small"
              onClick={() => call("file", file.id).then((bytes) => save(bytes, file.path), fail)}
            >
              Save a copy
            </button>
          )}
          <button type="button" class="small" onClick={() => edit(`removing ${name}`, { type: "remove", source: key })}>
            Remove
          </button>
        </span>
      </div>
      {unusedSheets.length > 0 && (
        <p class="note">
          These sheets are not read. Click one to use it too:{" "}
          {unusedSheets.map((sheet) => (
            <button
              key={sheet}
              type="button"
              class="offer"
              onClick={() => edit(`adding the sheet “${sheet}”`, { type: "another sheet", source: key, sheet })}
            >
              {sheet}
            </button>
          ))}
        </p>
      )}
      {children}
      {!isTable && settings.decimal !== "" && (
        <div class="settings">
          <SettingMenu sources={[source]} setting="decimal" />
        </div>
      )}
      {role === "part" && details ? (
        <details open={hasProblem || source.choices.length > 0 || undefined}>
          <summary>
            {tables[0]?.columns
              .map(({ header }) => header)
              .slice(0, 8)
              .join(", ") ?? "Its layout"}
          </summary>
          {details}
        </details>
      ) : (
        details
      )}
    </fieldset>
  );
}
