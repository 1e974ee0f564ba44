/** The first rows of a table, with a menu for the role of each column. */

import type { ReadOptions, Shape } from "coverpack/io";
import type { JSX } from "preact";
import type { Preview, Question } from "../protocol.js";

const ROLES: Readonly<Record<string, string>> = {
  "": "Not read",
  id: "Name",
  profit: "Worth",
  cost: "Cost",
  choose: "An option",
  lat: "Latitude",
  lon: "Longitude",
  x: "East (x)",
  y: "North (y)",
  radius: "Own reach",
  set: "Pair: chosen side",
  item: "Pair: covered side",
  distance: "Distance",
  items: "List of items",
  amount: "Amount",
  need: "Need",
  count: "Copies",
  required: "Required",
  excluded: "Excluded",
  existing: "Open already",
  group: "Group",
  resource: "Other resource",
};

/** Some roles say what a row is. */
const SHAPE_OF: Readonly<Record<string, Shape>> = {
  lat: "points",
  lon: "points",
  x: "points",
  y: "points",
  set: "pairs",
  item: "pairs",
  items: "lists",
  choose: "matrix",
};

/** A wider table shows only this many columns. */
const MAX_COLUMNS = 120;

const without = <T,>(record: Readonly<Record<string, T>>, header: string): Record<string, T> =>
  Object.fromEntries(Object.entries(record).filter(([key]) => key !== header));

function roleOf(header: string, { roles }: Preview, { edited, groups, resources }: Question): string {
  if (Object.hasOwn(groups, header)) return "group";
  if (Object.hasOwn(resources, header)) return "resource";
  const named = Object.entries(edited?.columns ?? {}).find(([, own]) => own === header && own !== "");
  if (named) return named[0];
  if (edited?.choose?.includes(header)) return "choose";
  const role = roles.get(header) ?? "";
  const hasMoved =
    role === "choose"
      ? edited?.choose?.every((pattern) => !pattern.includes("*"))
      : edited?.columns?.[role] !== undefined;
  return hasMoved ? "" : role;
}

/** The choices once a column has another role. */
function withRole(header: string, role: string, preview: Preview, question: Question): Partial<Question> {
  const old = roleOf(header, preview, question);
  const base = question.edited ?? preview.options;
  const columns = { ...base.columns };
  const isKey = (own: string): boolean => !["", "choose", "group", "resource"].includes(own);
  if (isKey(old)) columns[old] = "";
  if (isKey(role)) columns[role] = header;
  const edited: ReadOptions = { ...base, columns, shape: SHAPE_OF[role] ?? base.shape };
  if (old === "choose" || role === "choose") {
    const headers = (preview.inspection?.columns ?? []).map((column) => column.header);
    const chosen = headers.filter((own) => (own === header ? role : roleOf(own, preview, question)) === "choose");
    edited.choose = chosen.length > 0 ? chosen : undefined;
  }
  if (edited.shape && edited.shape !== "matrix")
    for (const option of ["choose", "atLeast", "atMost", "yes"] as const) edited[option] = undefined;
  return {
    edited,
    groups: { ...without(question.groups, header), ...(role === "group" && { [header]: { least: "", most: "1" } }) },
    resources: {
      ...without(question.resources, header),
      ...(role === "resource" && { [header]: { least: "", most: "" } }),
    },
  };
}

export function ColumnTable(props: {
  preview: Preview;
  question: Question;
  onChange(changes: Partial<Question>): void;
}): JSX.Element | null {
  const { preview, question, onChange } = props;
  if (!preview.inspection) return null;
  const { rows, columns: all } = preview.inspection;
  const columns = all
    .slice(0, MAX_COLUMNS)
    .map(({ header }, at) => ({ header, at, role: roleOf(header, preview, question) }));
  return (
    <>
      <div class="scroll">
        <table class="columns">
          <thead>
            <tr>
              {columns.map(({ header, at, role }) => (
                <th key={at} scope="col" class={role ? "" : "unread"}>
                  <span title={header}>{header || "(no header)"}</span>
                  <select
                    aria-label={`Role of column ${at + 1}`}
                    value={role}
                    disabled={header === ""}
                    onChange={({ currentTarget }) => onChange(withRole(header, currentTarget.value, preview, question))}
                  >
                    {Object.entries(Object.hasOwn(ROLES, role) ? ROLES : { ...ROLES, [role]: role }).map(
                      ([key, words]) => (
                        <option key={key} value={key}>
                          {words}
                        </option>
                      ),
                    )}
                  </select>
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.slice(0, 4).map((row, line) => (
              <tr key={line}>
                {columns.map(({ at, role }) => (
                  <td key={at} class={role ? "" : "unread"}>
                    {row[at].slice(0, 200)}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      {all.length > MAX_COLUMNS && (
        <p class="soft">
          The first {MAX_COLUMNS} of {all.length} columns are shown.
        </p>
      )}
    </>
  );
}
