import type { Command } from "./arguments.js";
import { FLAGS } from "./flags.js";

function columns(rows: readonly (readonly [string, string])[]): string {
  const width = Math.max(...rows.map(([left]) => left.length));
  return rows.map(([left, right]) => `  ${left.padEnd(width)}  ${right}`).join("\n");
}

const INPUT_NOTE =
  "INPUT is a file, a folder of CSV tables or of LCOV files, a Marxan project, or - for standard input.\n";
const EXIT_NOTE = "Exit status: 0 an answer; 1 no answer, or verify found a fault; 2 bad input or usage.\n";

export function overview(commands: readonly Command[]): string {
  const rows = commands.map(({ name, operands, purpose }) => [`${name} ${operands.join(" ")}`, purpose] as const);
  return `coverpack: maximum coverage with knapsacks and clusters of knapsacks

Usage: coverpack COMMAND [options]

${columns([...rows, ["COMMAND --help", "List a command's options"], ["--version", "Print the version"]])}

${INPUT_NOTE}${EXIT_NOTE}`;
}

export function commandHelp({ name, operands, purpose, flags, meanings }: Command): string {
  const rows = flags.map((flag) => [`--${flag} ${FLAGS[flag][0]}`, meanings?.[flag] ?? FLAGS[flag][1]] as const);
  return `Usage: coverpack ${name} ${operands.join(" ")} [options]

${purpose}.

${columns(rows)}

${operands.includes("INPUT") ? INPUT_NOTE : ""}${EXIT_NOTE}`;
}
