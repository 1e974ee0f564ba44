/** The overview of the commands, and each command's flags, grouped by task. */

import { TASKS } from "../io/options/table.js";
import type { Command } from "./arguments.js";
import { FLAGS, type Flag } from "./flags.js";
import { wrapped } from "./terminal.js";

const LINE_WIDTH = 110;

type HelpRow = readonly [left: string, right: string];

function columns(rows: readonly HelpRow[], width = Math.max(...rows.map(([left]) => left.length))): string {
  const indent = " ".repeat(width + 4);
  return rows
    .map(
      ([left, right]) => `  ${left.padEnd(width)}  ${wrapped(right, LINE_WIDTH - indent.length).join(`\n${indent}`)}`,
    )
    .join("\n");
}

const INPUT_NOTE =
  "INPUT is a file, a folder of CSV tables or of LCOV files, a Marxan project, or - for standard input.\n";
const REPEAT_NOTE = "A flag that ends in ... may be given several times.\n";
const EXIT_NOTE = "Exit status: 0 an answer; 1 no answer, or verify found a fault; 2 bad input or usage.\n";

export function overview(commands: readonly Command[]): string {
  const rows = commands.map(({ name, operands, purpose }): HelpRow => [`${name} ${operands.join(" ")}`, purpose]);
  return `coverpack: maximum coverage with knapsacks and clusters of knapsacks

Usage: coverpack COMMAND [options]

${columns([...rows, ["COMMAND --help", "List a command's options"], ["--version", "Print the version"]])}

${INPUT_NOTE}${EXIT_NOTE}`;
}

export function commandHelp({ name, operands, purpose, flags, meanings }: Command): string {
  const usageOf = (flag: Flag): string =>
    [`--${flag}`, FLAGS[flag].placeholder, FLAGS[flag].many && "..."].filter(Boolean).join(" ");
  const width = Math.max(...flags.map((flag) => usageOf(flag).length));
  const groups = Object.entries(TASKS).flatMap(([task, title]) => {
    const rows = flags
      .filter((flag) => FLAGS[flag].task === task)
      .map((flag): HelpRow => [usageOf(flag), meanings?.[flag] ?? FLAGS[flag].help]);
    return rows.length > 0 ? [`${title}:\n${columns(rows, width)}`] : [];
  });
  return `Usage: coverpack ${name} ${operands.join(" ")} [options]

${purpose}.

${groups.join("\n\n")}

${operands.includes("INPUT") ? INPUT_NOTE + REPEAT_NOTE : ""}${EXIT_NOTE}`;
}
