/** The command that shows a table's columns and its readings. */

import { largest } from "../../base/arrays.js";
import { printable } from "../../base/errors.js";
import { type ColumnSummary, inspectContent, inspectInput } from "../../io/inspect.js";
import { shellWord } from "../../io/options/spelling.js";
import type { InnerOptions } from "../../io/options/types.js";
import type { ColumnRole, TableReading } from "../../io/readings/offers.js";
import type { Instance } from "../../model/instance.js";
import type { Arguments, Command } from "../arguments.js";
import { type Flag, INPUT_FLAGS } from "../flags.js";
import { asksForAssign, isForAssign, openInput } from "../inputs.js";
import { print, tellNotes, toJson } from "../terminal.js";

/** Each reading as a sentence and a command to copy. `words` are the arguments that the reading's flags are added to. */
export function readingLines(
  readings: readonly TableReading[],
  words: readonly string[],
  ending: readonly string[] = [],
): string[] {
  return readings.flatMap(({ description, flags, needsRadius }, at) => [
    `${at + 1}. ${description}`,
    `   ${["coverpack", ...words, ...flags, ...(needsRadius ? ["--radius", "R"] : []), ...ending].map(shellWord).join(" ")}`,
  ]);
}

const MAX_WIDTH = 48;

const clipped = (text: string): string => {
  const marks = Array.from(printable(text));
  return marks.length > MAX_WIDTH ? `${marks.slice(0, MAX_WIDTH - 1).join("")}…` : marks.join("");
};

/** A wider table is shown in full only by `--json`. */
const MAX_COLUMNS = 100;

function columnLines(columns: readonly ColumnSummary[], roles: readonly ColumnRole[] = []): string[] {
  const roleText = (own?: ColumnRole): string => (own?.role ? [own.role, ...(own.otherRoles ?? [])].join(", ") : "-");
  const rows = [
    ["Column", "Holds", "In reading 1", "Examples"],
    ...columns
      .slice(0, MAX_COLUMNS)
      .map(({ header, kind, examples }, at) => [
        clipped(header),
        kind,
        roleText(roles[at]),
        clipped(examples.join(" | ")),
      ]),
  ];
  const widths = rows[0].map((_, at) => largest(rows.map((row) => row[at].length)));
  const more = columns.length > MAX_COLUMNS ? [`and ${columns.length - MAX_COLUMNS} more; --json lists them all`] : [];
  return [
    ...rows.map((row) =>
      row
        .map((cell, at) => cell.padEnd(widths[at]))
        .join("  ")
        .trimEnd(),
    ),
    ...more,
  ];
}

export const inspect: Command = {
  name: "inspect",
  operands: ["INPUT"],
  purpose: "Show a table's columns and the ways to read it, the likeliest first",
  flags: [...INPUT_FLAGS, "nearest", "assign", "json"],
  async run(args: Arguments): Promise<number> {
    const notes = new Set<string>();
    const opened = await openInput(args, (note) => notes.add(note));
    const { options: given, content, open } = opened;
    const isAssign = asksForAssign(args) || (!args.has("nearest") && isForAssign(opened));
    const options: InnerOptions = { ...given, goal: isAssign ? "assign" : args.has("nearest") ? "nearest" : undefined };
    let hasKnapsacks = ["budget", "max-sets", "knapsacks"].some((flag) => args.has(flag as Flag));
    const onLoaded = (instance: Instance): void => {
      hasKnapsacks ||= instance.knapsacks !== undefined || "capacities" in instance;
    };
    const inspection = content ? inspectContent(content, options, onLoaded) : inspectInput(open, options, onLoaded);
    tellNotes(notes);
    const { columns, readings, isClear, problems } = inspection;
    if (args.has("json")) {
      print(toJson(inspection));
      return 0;
    }
    // A whole input without knapsacks, such as a Marxan project, asks for the least cost.
    const goal = options.goal ?? (hasKnapsacks || columns.length > 0 ? "solve" : "cheapest");
    const words = [goal, ...args.words.filter((word) => word !== "--nearest" && word !== "--assign")];
    const verdict = isClear
      ? ["The first reading is taken without its flags."]
      : [
          "It is not read without further flags:",
          ...problems.map(({ place, message }) => `  ${place && `${place}: `}${message}`),
        ];
    const lines = [
      ...(columns.length > 0 ? [...columnLines(columns, readings[0]?.roles), ""] : []),
      ...readingLines(readings, words, hasKnapsacks || goal === "cheapest" ? [] : ["--budget", "N"]),
      ...(columns.length > 0 ? ["", ...verdict] : []),
    ];
    print(`${lines.map(printable).join("\n")}\n`);
    return 0;
  },
};
