/** Tables as text, for a terminal and for the manual. */
import { readFileSync, writeFileSync } from "node:fs";
import { besideBench } from "./cold.js";
import { ensure, type Table } from "./measure.js";

const PAGES = ["benchmarks.md", "benchmark-appendix.md"].map((name) => besideBench(`../docs/${name}`));

/** The table with its columns lined up, for a terminal. */
export function aligned({ header, rows, summary }: Table): string {
  const lines = [header, ...rows].map((cells) => cells.map(String));
  const widths = header.map((_, column) => Math.max(...lines.map((cells) => cells[column].length)));
  const padded = lines.map((cells) => cells.map((cell, column) => cell.padEnd(widths[column])).join("  "));
  return [...padded.map((line) => line.trimEnd()), "", summary].join("\n");
}

export function markdown({ header, rows, summary }: Table): string {
  const lines = [header, header.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`);
  return [...lines, ...(summary ? ["", summary] : [])].join("\n");
}

/** Replaces what stands between `<!-- name -->` and the next `<!-- end -->`, on whichever page has those markers. */
export function publish(name: string, table: Table, pages: readonly string[] = PAGES): void {
  const section = new RegExp(`(<!-- ${name} -->\n).*?(<!-- end -->)`, "s");
  const holders = pages.filter((page) => section.test(readFileSync(page, "utf8")));
  ensure(
    holders.length === 1,
    `--write: expected the marker <!-- ${name} --> on one page, found it on ${holders.length}`,
  );
  const text = readFileSync(holders[0], "utf8");
  writeFileSync(
    holders[0],
    text.replace(section, (_, open, close) => `${open}${markdown(table)}\n${close}`),
  );
}
