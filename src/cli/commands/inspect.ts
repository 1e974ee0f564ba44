/** The command that shows a table's columns and its readings. */

import { largest } from "../../base/arrays.js";
import { printable } from "../../base/errors.js";
import { type ColumnSummary, inspect as inspectFile, inspectWhole } from "../../io/inspect.js";
import { shellWord } from "../../io/options/spelling.js";
import type { ReadOptions } from "../../io/options/types.js";
import { flagsText, type TableReading } from "../../io/readings/unclear.js";
import type { Arguments, Command } from "../arguments.js";
import { INPUT_FLAGS } from "../flags.js";
import { openInput } from "../inputs.js";
import { print, tellNotes, toJson } from "../terminal.js";

/** Each reading as a sentence and a command to copy. `words` are the arguments that the reading's flags are added to. */
export function readingLines(readings: readonly TableReading[], words: readonly string[], ending = ""): string[] {
  return readings.flatMap((reading, at) => [
    `${at + 1}. ${reading.description}`,
    `   ${["coverpack", ...words.map(shellWord), flagsText(reading), ending].filter(Boolean).join(" ")}`,
  ]);
}

const MAX_WIDTH = 48;

const clipped = (text: string): string => {
  const marks = Array.from(printable(text));
  return marks.length > MAX_WIDTH ? `${marks.slice(0, MAX_WIDTH - 1).join("")}…` : marks.join("");
};

function columnLines(columns: readonly ColumnSummary[]): string[] {
  const rows = [
    ["Column", "Holds", "Examples"],
    ...columns.map(({ header, kind, examples }) => [clipped(header), kind, examples.map(clipped).join(" | ")]),
  ];
  const width = largest(rows.map(([header]) => header.length));
  return rows.map(([header, kind, examples]) => `${header.padEnd(width)}  ${kind.padEnd(8)}  ${examples}`.trimEnd());
}

export const inspect: Command = {
  name: "inspect",
  operands: ["INPUT"],
  purpose: "Show a table's columns and the ways to read it, the likeliest first",
  flags: [...INPUT_FLAGS, "nearest", "json"],
  async run(args: Arguments): Promise<number> {
    const { options: given, content, load } = await openInput(args, (note) => tellNotes([note]));
    const options: ReadOptions = args.has("nearest") ? { ...given, goal: "nearest" } : given;
    const inspection = content ? inspectFile(content, options) : inspectWhole(load, options);
    const { columns, readings, isClear } = inspection;
    if (args.has("json")) {
      print(toJson(inspection));
      return 0;
    }
    const needsBudget = columns.length > 0 && !args.has("budget") && !args.has("max-sets");
    const verdict =
      readings.length === 0
        ? "No reading fits this table. --column KEY=HEADER names a column."
        : isClear
          ? "The first reading is taken without its flags."
          : "No reading is clear, so pick one.";
    const lines = [
      ...(columns.length > 0 ? [...columnLines(columns), ""] : []),
      ...readingLines(
        readings,
        [options.goal ?? "solve", ...args.words.filter((word) => word !== "--nearest")],
        needsBudget ? "--budget N" : "",
      ),
      ...(columns.length > 0 ? ["", verdict] : []),
    ];
    print(`${lines.map(printable).join("\n")}\n`);
    return 0;
  },
};
