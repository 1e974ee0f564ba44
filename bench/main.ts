/**
 * npm run bench -- [--data FOLDER] [--write] [--seed N] [--seeds COUNT] [SUITE ...]
 * npm run bench -- [--data FOLDER] [--seed N] --against COMMIT
 *
 * `--without METHOD`, `--family NAME` and `--method METHOD` may each be repeated. docs/benchmarks.md explains them.
 */

import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { cpus } from "node:os";
import { join } from "node:path";
import { solve } from "../src/index.js";
import { solveLp } from "../src/lp/index.js";
import { against } from "./against/against.js";
import { readArguments } from "./arguments.js";
import { withoutMethods } from "./builds.js";
import { nodes } from "./cold.js";
import { field } from "./field.js";
import { FAMILIES, generate } from "./generate.js";
import type { Suite } from "./measure.js";
import { nativeVersions } from "./native.js";
import { runHighs, runHighsMip } from "./peers.js";
import { ASSIGN_SUITES } from "./suites/assign.js";
import { CAPACITY_SUITES } from "./suites/capacities.js";
import { cheapestSuite } from "./suites/cheapest.js";
import { COMMAND_SUITES } from "./suites/command.js";
import { DEGREE_SUITES } from "./suites/degrees.js";
import { earlyAnswersSuite } from "./suites/early-answers.js";
import { EMBEDDING_SUITES } from "./suites/embedding.js";
import { everydaySuite } from "./suites/everyday.js";
import { fewSetsSuite } from "./suites/few-sets.js";
import { idleRulesSuite } from "./suites/idle-rules.js";
import { LIMIT_SUITES } from "./suites/limits.js";
import { collapsed, LP_SUITES } from "./suites/lp.js";
import { MEDIAN_SUITES } from "./suites/medians.js";
import { methodsSuite } from "./suites/methods.js";
import { MIP_SUITES } from "./suites/mip.js";
import { NATIVE_SUITES } from "./suites/native.js";
import { PAGE_SUITES } from "./suites/page.js";
import { promptStopSuite } from "./suites/prompt-stop.js";
import { QUALITY_SUITES } from "./suites/quality.js";
import { reading } from "./suites/reading.js";
import { RULE_SUITES } from "./suites/rules.js";
import { SCALING_SUITES } from "./suites/scaling.js";
import { THREAD_SUITES } from "./suites/threads.js";
import { aligned, markdown, publish } from "./tables.js";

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
          nodes()
            .map(({ version }) => version)
            .join(" and "),
          [nativeVersions() ?? "no native solvers", ...peers].join(", "),
        ],
      ],
    };
  },
};

const SUITES = [
  machine,
  ...NATIVE_SUITES,
  everydaySuite,
  fewSetsSuite,
  idleRulesSuite,
  ...COMMAND_SUITES,
  earlyAnswersSuite,
  ...QUALITY_SUITES,
  ...LIMIT_SUITES,
  cheapestSuite,
  ...DEGREE_SUITES,
  ...MEDIAN_SUITES,
  ...RULE_SUITES,
  ...ASSIGN_SUITES,
  ...CAPACITY_SUITES,
  ...LP_SUITES,
  ...MIP_SUITES,
  ...SCALING_SUITES,
  reading,
  ...THREAD_SUITES,
  ...EMBEDDING_SUITES,
  promptStopSuite,
  ...PAGE_SUITES,
  methodsSuite,
];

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

const words = process.argv.slice(2);
const {
  suites,
  selection,
  data,
  write,
  against: baseline,
  without,
} = readArguments(
  words,
  SUITES.map(({ name }) => name),
);

/** Why the suite cannot run, or `null` if it can. */
function obstacleTo({ needsData, needsNative, comparesNodes }: Suite): string | null {
  if (needsData && !data) return "it needs --data FOLDER.";
  if (needsNative && !nativeVersions())
    return "PEERS_PYTHON must name a Python with HiGHS, SCIP and CP-SAT. See docs/benchmarks.md.";
  if (comparesNodes && write && nodes().length < 2)
    return "it is published for two Nodes, so CURRENT_NODE must name a current one. See docs/benchmarks.md.";
  return null;
}

async function runSuite(suite: Suite): Promise<void> {
  const obstacle = obstacleTo(suite);
  if (obstacle) return console.log(`## ${suite.name}\n\nSkipped: ${obstacle}\n`);
  if (suite.isWarm) warmUp();
  const table = await suite.run(data ?? "", selection);
  const tables = Object.entries({
    [suite.name]: table,
    ...(table.details && { [`${suite.name}-details`]: table.details }),
  });
  for (const [name, own] of tables) console.log(`## ${name}\n\n${markdown(own)}\n`);
  if (write) for (const [name, own] of tables) publish(name, own);
}

function compare(dist?: string): void {
  if (baseline) console.log(aligned(against(baseline.commit, baseline.seed, data, dist)));
}

/** The copy's own benchmark runs the suites, so those that import the source lack the methods too. */
function runSuitesIn(folder: string): void {
  const others = words.filter((word, at) => !word.startsWith("--without") && words[at - 1] !== "--without");
  const command = [...process.execArgv, join(folder, "bench/main.ts"), ...others];
  process.exitCode = spawnSync(process.execPath, command, { stdio: "inherit" }).status ?? 1;
}

if (without.length > 0) {
  console.log(`The working tree runs without: ${without.join(", ")}.\n`);
  withoutMethods(without, baseline ? (folder) => compare(join(folder, "dist")) : runSuitesIn);
} else {
  compare();
  for (const suite of SUITES) if (suites.includes(suite.name)) await runSuite(suite);
}
