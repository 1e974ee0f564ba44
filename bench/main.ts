/**
 * npm run bench -- [--data FOLDER] [--write] [SUITE ...]
 * npm run bench -- [--data FOLDER] [--seed N] --against COMMIT
 */

import { readFileSync, writeFileSync } from "node:fs";
import { cpus } from "node:os";
import { parseArgs } from "node:util";
import { solve } from "../src/index.js";
import { solveLp } from "../src/lp/index.js";
import { against } from "./against/against.js";
import { field } from "./field.js";
import { FAMILIES, generate } from "./generate.js";
import type { Suite, Table } from "./measure.js";
import { nativeVersions } from "./native.js";
import { runHighs, runHighsMip } from "./peers.js";
import { cheapestSuite } from "./suites/cheapest.js";
import { COMMAND_SUITES } from "./suites/command.js";
import { DEGREE_SUITES } from "./suites/degrees.js";
import { EMBEDDING_SUITES } from "./suites/embedding.js";
import { LIMIT_SUITES } from "./suites/limits.js";
import { collapsed, LP_SUITES } from "./suites/lp.js";
import { MEDIAN_SUITES } from "./suites/medians.js";
import { MIP_SUITES } from "./suites/mip.js";
import { NATIVE_SUITES } from "./suites/native.js";
import { PAGE_SUITES } from "./suites/page.js";
import { QUALITY_SUITES } from "./suites/quality.js";
import { reading } from "./suites/reading.js";
import { SCALING_SUITES } from "./suites/scaling.js";
import { THREAD_SUITES } from "./suites/threads.js";

const PAGE = new URL("../docs/benchmarks.md", import.meta.url);

const machine: Suite = {
  name: "machine",
  run() {
    const { packages } = JSON.parse(readFileSync(new URL("package-lock.json", import.meta.url), "utf8"));
    const peers = ["highs", "glpk.js", "yalps", "javascript-lp-solver"].map(
      (name) => `\`${name}\` ${packages[`node_modules/${name}`].version}`,
    );
    return {
      header: ["Processor", "Cores", "Node", "Peers"],
      rows: [
        [
          cpus()[0].model.trim(),
          cpus().length,
          process.version,
          [nativeVersions() ?? "no native solvers", ...peers].join(", "),
        ],
      ],
    };
  },
};

const SUITES = [
  machine,
  ...NATIVE_SUITES,
  ...COMMAND_SUITES,
  ...QUALITY_SUITES,
  ...LIMIT_SUITES,
  cheapestSuite,
  ...DEGREE_SUITES,
  ...MEDIAN_SUITES,
  ...LP_SUITES,
  ...MIP_SUITES,
  ...SCALING_SUITES,
  reading,
  ...THREAD_SUITES,
  ...EMBEDDING_SUITES,
  ...PAGE_SUITES,
];

/** The same table with its columns lined up, for a terminal. */
function aligned({ header, rows, summary }: Table): string {
  const lines = [header, ...rows].map((cells) => cells.map(String));
  const widths = header.map((_, column) => Math.max(...lines.map((cells) => cells[column].length)));
  const padded = lines.map((cells) => cells.map((cell, column) => cell.padEnd(widths[column])).join("  "));
  return [...padded.map((line) => line.trimEnd()), "", summary].join("\n");
}

function markdown({ header, rows, summary }: Table): string {
  const lines = [header, header.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`);
  return [...lines, ...(summary ? ["", summary] : [])].join("\n");
}

/** Lets both sides' compilers see the hot code before anything is timed. */
function warmUp(): void {
  for (const family of ["clinics", "districts"]) solve(field(family, 300, 2), { timeLimit: 1 });
  for (const family of FAMILIES) {
    const instance = generate(family, 300, 2);
    solve(instance, { timeLimit: 0.3 });
    solveLp(collapsed(instance));
    for (const solver of ["simplex", "ipm"]) runHighs(collapsed(instance), { solver });
    runHighsMip(generate(family, 40, 2), 0.3);
  }
}

const { values, positionals } = parseArgs({
  options: {
    data: { type: "string" },
    write: { type: "boolean" },
    against: { type: "string" },
    seed: { type: "string" },
  },
  allowPositionals: true,
});
const unknown = positionals.find((name) => !SUITES.some((suite) => suite.name === name));
if (unknown) throw new Error(`"${unknown}" is not a suite; choose from ${SUITES.map(({ name }) => name).join(", ")}`);

const seed = Number(values.seed ?? 1);
if (!Number.isInteger(seed)) throw new Error(`--seed: expected a whole number, found "${values.seed}"`);
if (values.seed && !values.against) throw new Error("--seed applies only with --against");
if (values.against) console.log(aligned(against(values.against, seed, values.data)));

const runsAll = positionals.length === 0 && !values.against;
for (const { name, needsData, needsNative, isWarm, run } of SUITES.filter(
  (suite) => runsAll || positionals.includes(suite.name),
)) {
  if (needsData && !values.data) {
    console.log(`## ${name}\n\nSkipped: it needs --data FOLDER.\n`);
    continue;
  }
  if (needsNative && !nativeVersions()) {
    console.log(
      `## ${name}\n\nSkipped: PEERS_PYTHON must name a Python with HiGHS, SCIP and CP-SAT. See docs/benchmarks.md.\n`,
    );
    continue;
  }
  if (isWarm) warmUp();
  const table = markdown(await run(values.data ?? ""));
  console.log(`## ${name}\n\n${table}\n`);
  const section = new RegExp(`(<!-- ${name} -->\n).*?(<!-- end -->)`, "s");
  if (values.write)
    writeFileSync(
      PAGE,
      readFileSync(PAGE, "utf8").replace(section, (_, open, close) => `${open}${table}\n${close}`),
    );
}
