import { readdirSync } from "node:fs";
import { join, posix } from "node:path";
import { describe, expect, it } from "vitest";
import { ROOT, textOf } from "../support/files.js";

const files = readdirSync(join(ROOT, "src"), { recursive: true })
  .map((path) => path.replaceAll("\\", "/"))
  .filter((path) => path.endsWith(".ts"));
const named = (file) => [...textOf("src", file).matchAll(/(?:from|import) "([^"]+)"/g)].map(([, name]) => name);
const resolve = (file, name) => posix.join(posix.dirname(file), name).replace(/\.js$/, ".ts");
const importsOf = (file) =>
  named(file)
    .filter((name) => name.startsWith("."))
    .map((name) => resolve(file, name));

/** What each layer may import besides itself. */
const BELOW = {
  base: [],
  model: ["base"],
  check: ["model", "base"],
  graph: ["model", "base"],
  verify: ["check", "model", "base"],
  explain: ["verify", "check", "model", "base"],
  "lp/simplex": ["base"],
  mip: ["lp/simplex", "base"],
  "lp/relaxation": ["lp/simplex", "model", "base"],
  algorithms: ["mip", "lp/relaxation", "lp/simplex", "graph", "model", "base"],
  solver: ["algorithms", "mip", "lp/relaxation", "graph", "check", "model", "base"],
  io: ["explain", "lp/simplex", "check", "model", "base"],
  node: ["solver", "check", "model", "base"],
  cli: ["node", "verify", "io", "explain", "solver", "mip", "lp/simplex", "check", "model", "base"],
};
const layerOf = (file) => Object.keys(BELOW).find((layer) => file.startsWith(`${layer}/`));

describe("imports", () => {
  it("point one way", () => {
    const upward = files.filter(layerOf).flatMap((file) =>
      importsOf(file)
        .filter((other) => ![layerOf(file), ...BELOW[layerOf(file)]].includes(layerOf(other)))
        .map((other) => `${file} → ${other}`),
    );
    expect(files.length).toBeGreaterThan(50);
    expect(upward).toEqual([]);
  });

  it("point one way among the algorithms", () => {
    const order = ["state", "engine", "presolve", "construction", "packing", "formulations", "methods"];
    const rank = (file) => order.findIndex((folder) => file.startsWith(`algorithms/${folder}/`));
    const upward = files
      .filter((file) => rank(file) >= 0)
      .flatMap((file) =>
        importsOf(file)
          .filter((other) => rank(other) > rank(file))
          .map((other) => `${file} → ${other}`),
      );
    expect(upward).toEqual([]);
  });

  it("form no cycle, and reach every file from an entry", () => {
    const done = new Set();
    const visit = (file, path) => {
      expect(path).not.toContain(file);
      if (!done.has(file)) for (const other of importsOf(file)) visit(other, [...path, file]);
      done.add(file);
    };
    for (const entry of [...Object.keys(EXPORTS), "cli/bin.ts", "node/coverpack-worker.ts"]) visit(entry, []);
    expect(files.filter((file) => !done.has(file))).toEqual([]);
  });

  it("name no package, and Node only in the command line and its own entry", () => {
    const outside = (file) =>
      named(file).filter(
        (name) => !name.startsWith(".") && !(["cli", "node"].includes(layerOf(file)) && name.startsWith("node:")),
      );
    expect(files.flatMap(outside)).toEqual([]);
    expect(files.filter((file) => layerOf(file) !== "cli" && /\b(process|Buffer)\./.test(textOf("src", file)))).toEqual(
      [],
    );
    expect(JSON.parse(textOf("package.json")).dependencies).toBeUndefined();
  });
});

/** Ways to ask for the goal, or whether coverage has degrees. Declaring `needs` and looking a part up in a table are not among them. */
const BRANCHES_ON_PARTS = [
  /\b(objective|goal) [!=]== "/,
  /\btarget (>|[!=]==) (0|null)\b/,
  /\b(value|cost)Weight (>|[!=]==) [01]\b/,
  /\bdegrees( \?| &&| \|\|| [!=]==|$)|if \([^()]*\bdegrees\)/,
  /(meetsNeeds|has)\(.*"(binary|most value|least cost)"/,
];

describe("the solver", () => {
  it("leaves the goal and the degrees of coverage to the model's parts, except on a few lines", () => {
    const branches = files
      .filter((file) => ["graph", "lp/relaxation", "algorithms", "solver", "node"].includes(layerOf(file)))
      .flatMap((file) =>
        textOf("src", file)
          .split("\n")
          .filter((line) => !/^\s*(\/\/|\/?\*)/.test(line) && BRANCHES_ON_PARTS.some((way) => way.test(line)))
          .map((line) => `${file}: ${line.trim()}`),
      );
    expect(branches.length).toBeGreaterThan(0);
    expect(branches.length, branches.join("\n")).toBeLessThanOrEqual(30);
  });
});

/** Programs rely on these, so a name may be added here but never taken away. */
const EXPORTS = {
  "index.ts": `Algorithm Amounts AssignCertificate AssignCluster AssignInstance AssignItem AssignKnapsack AssignOptions AssignPlan
    AssignResult AssignSweepPoint AssignedKnapsack Certificate Changes CheapestInstance CheapestOptions CheapestResult Cluster ClusterLoad
    Constraint CoverSet Coverage Explanation GroupShare Id InputError InputProblem Instance Item Knapsack KnapsackLoad LimitPrice Measure MethodStats
    Names NearestInstance NearestOptions NearestPlan NearestResult NearestSweepPoint Plan Position ProblemCode Progress Result SetRules Site SiteLoad
    SolveOptions Start Stats Status StopReason SweepOptions SweepPoint Trace TypedInstance Verification WithUnlimited assign assignAsync cheapest cheapestAsync explain
    nearest nearestAsync solve solveAsync sweep sweepAssign sweepNearest verify`,
  "lp/index.ts": `ColumnProgram Columns Constraint InputError InputProblem LinearProgram LpOptions LpResult LpStatus
    RowProgram Simplex solveLp`,
  "mip/index.ts": `ByName InputError InputProblem IntegerProgram MipOptions MipProgress MipResult MipStats MipStatus MipStopReason
    ModelResult NamedModel NamedModelOptions VariableMarks solveMip solveMipAsync solveModel solveModelAsync`,
  "node/index.ts":
    "InputError InputProblem ThreadOptions assignParallel cheapestParallel nearestParallel solveParallel",
  "rounding.ts": `FractionalAssignment InputError InputProblem ReducedCapacity Rounded Share cancelCycles
    expectedCoverage linearCoverage reducedCapacities removeSetToSetPaths round saturateSets solveRelaxation`,
  "io/index.ts": `AnswerView ColumnKind ColumnRole ColumnSummary Content Format InputError InputProblem Inspection ListRow Listing Load MapLayer MapView
    ModelOptions MpsModel OptionField PlanView ProblemCode ReadOptions
    ReportOptions Roster Shape SideFile TableReading TableSummary inspect optionFields readInstance readMps
    readNumber readResult readTables sheetsOf shellWord viewAnswer writeChosen writeFlags writeGeoJson writeLp writeModel writeMps writePlan writeReport writeSummary writeSweepReport writeTables`,
};

describe.each(Object.entries(EXPORTS))("the entry %s", (entry, pinned) => {
  const exported = [...textOf("src", entry).matchAll(/export (?:type )?\{([^}]+)\} from "(.+)"/g)].flatMap(
    ([, names, from]) =>
      names
        .replace(/\btype /g, "")
        .match(/\w+/g)
        .map((name) => [name, resolve(entry, from)]),
  );

  it("exports exactly the pinned names", () => {
    expect(exported.map(([name]) => name).sort()).toEqual(pinned.split(/\s+/));
  });

  it("has a doc comment on each, and each function is in the manual", () => {
    const isDocumented = ([name, file]) =>
      new RegExp(`\\*/\\nexport (async )?\\w+ ${name}\\b`).test(textOf("src", file));
    expect(exported.filter((own) => !isDocumented(own))).toEqual([]);
    expect(exported.filter(([name]) => /^[a-z]/.test(name) && !textOf("docs/api.md").includes(`\`${name}(`))).toEqual(
      [],
    );
  });
});
