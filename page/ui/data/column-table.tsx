/** The first rows of a table, with a menu for the role of each column. */

import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { ShownTable } from "../../protocol.js";
import { choiceOf, roleLabel, rolesFor } from "../../question/columns.js";
import type { Source } from "../../question/question.js";
import { edit } from "../store.js";

/** A wide table shows this many columns at a time. */
const PAGE = 40;
const SHOWN_ROWS = 3;

type Column = ShownTable["columns"][number];

/** A column's own choice holds unless a later one has taken its role. Otherwise it has the role that the reader gave it. */
function roleOf({ selector, roles }: Column, { choices }: Source, table: string): string {
  const own = choices.filter((choice) => choice.table === table);
  const holderOf = (role: string): string | undefined =>
    ["", "choose", "quota", "resource"].includes(role)
      ? selector
      : (own.findLast((choice) => choice.role === role)?.column ?? selector);
  const role = own.find(({ column }) => column === selector)?.role ?? roles[0] ?? "";
  return holderOf(role) === selector ? role : "";
}

export function ColumnTable({
  source,
  table,
  resources,
}: {
  source: Source;
  table: ShownTable;
  resources: readonly string[];
}): JSX.Element {
  const [from, setFrom] = useState(0);
  const all = table.columns.map((column, at) => ({ column, at, role: roleOf(column, source, table.table) }));
  const first = from < all.length ? from : 0;
  const columns = all.slice(first, first + PAGE);
  // A table whose file has no role yet is only shown.
  const offered = table.table === "" ? null : rolesFor(table.table, source.role === "items", resources);
  const choose = (column: Column, role: string): void =>
    edit(
      `the role of “${column.header}”`,
      { type: "column", source: source.key, choice: choiceOf(table, column, role) },
      `column ${source.key} ${table.table} ${column.selector}`,
    );
  return (
    <>
      <div class="scroll">
        <table class="columns">
          <thead>
            <tr>
              {columns.map(({ column, at, role }) => (
                <th key={at} scope="col" class={role ? "" : "unread"}>
                  <span title={column.header}>{column.header || "(no header)"}</span>
                  {offered && (
                    <select
                      aria-label={`Role of column ${at + 1}`}
                      value={role}
                      disabled={column.header === ""}
                      onChange={({ currentTarget }) => choose(column, currentTarget.value)}
                    >
                      {[...new Set([...offered, role])].map((own) => (
                        <option key={own} value={own}>
                          {roleLabel(own, table.table)}
                        </option>
                      ))}
                    </select>
                  )}
                  {offered && role === column.roles[0] && column.roles.length > 1 && (
                    <small>
                      and{" "}
                      {column.roles
                        .slice(1)
                        .map((own) => roleLabel(own))
                        .join(", ")}
                    </small>
                  )}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {table.rows.slice(0, SHOWN_ROWS).map((row, line) => (
              <tr key={line}>
                {columns.map(({ at, role }) => (
                  <td key={at} class={role || !offered ? "" : "unread"}>
                    {row[at].slice(0, 200)}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      {all.length > PAGE && (
        <p class="soft">
          Columns {first + 1} to {first + columns.length} of {all.length}.{" "}
          <button type="button" class="small" disabled={first === 0} onClick={() => setFrom(first - PAGE)}>
            Earlier columns
          </button>
          <button
            type="button"
            class="small"
            disabled={first + PAGE >= all.length}
            onClick={() => setFrom(first + PAGE)}
          >
            Later columns
          </button>
        </p>
      )}
    </>
  );
}
