import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { beforeAll, describe, expect, it } from "vitest";
import { generate } from "../../bench/generate.js";
import { ROOT, scratchFolder, textOf } from "../support/files.js";
import { marketSplit } from "../support/integer-programs.js";

const cwd = scratchFolder();
const bin = join(cwd, "dist/cli/bin.js");
const save = (name, text) => writeFileSync(join(cwd, name), text);
const load = (name) => readFileSync(join(cwd, name), "utf8");
const run = (line, input) =>
  spawnSync(process.execPath, [bin, ...line.split(" ").filter(Boolean)], { cwd, input, encoding: "utf8" });

beforeAll(() => {
  // One bundle starts faster than the source does through tsx.
  buildSync({
    entryPoints: [join(ROOT, "src/cli/bin.ts")],
    outfile: bin,
    bundle: true,
    platform: "node",
    format: "esm",
  });
  cpSync(join(ROOT, "examples"), cwd, { recursive: true });
  save("package.json", textOf("package.json"));
  save(
    "tight.json",
    JSON.stringify({ items: [{ id: "big", cost: 5, required: true }], knapsacks: [{ id: "k", capacity: 4 }] }),
  );
  save("hard.json", JSON.stringify(generate("random", 1000)));
});

describe("solve", () => {
  it("prints the answer alone on standard output", () => {
    const { status, stdout, stderr } = run("solve ships");
    expect([status, stderr]).toEqual([0, expect.stringMatching(/^Read a knapsack table: [^\n]*\n$/)]);
    expect(stdout).toMatch(
      /^Value 67,800 of [\d,]+ \([\d.]+%\), bound 67,800, gap 0%\nThe plan takes 15 of 25 containers.*kestrel .*kestrel-fore.*Left out: .*Optimal/s,
    );
  });

  it("logs each answer and bound with its method, on standard error alone", () => {
    const { stdout, stderr } = run("solve harbour.json --log --json");
    expect(JSON.parse(stdout).value).toBe(85);
    expect(stderr).toMatch(
      /Reading took .*value +85 +greedy\n.*bound +85 +plain branch and bound\nMethod +Work +Seconds +Improvements +Bounds\ngreedy /s,
    );
  });

  it("verify says whether the status is proved by the certificate or rests on a search", () => {
    run("solve harbour.json --out searched.json");
    expect(run("verify harbour.json searched.json").stdout).toMatch(/"optimal" is not proved by the certificate/);
    run("solve tight.json --out refused.json");
    expect(run("verify tight.json refused.json").stdout).toMatch(/"infeasible" is proved by the certificate/);
  });

  it("reads standard input, and takes its options", () => {
    const { stdout } = run(
      "solve - --json --algorithm=pipage --time-limit inf --gap 1% --seed 3 --budget 20 --budget 30",
      load("ships/items.csv"),
    );
    expect(JSON.parse(stdout)).toMatchObject({ algorithm: "pipage", knapsacks: [{ capacity: 20 }, { capacity: 30 }] });
  });

  it("saves a result that verify accepts and --start takes, a plan, and a report", () => {
    expect(run("solve masts --out masts.json --report masts.html").stdout).toMatch(/^Value 17,922 of .*, bound 17,922/);
    expect(run("verify masts masts.json")).toMatchObject({ status: 0, stdout: expect.stringMatching(/^Valid/) });
    expect(load("masts.html")).toContain("chosen masts (11)");
    expect(run("solve masts --start masts.json --work-limit 0 --out plan.csv").stdout).toMatch(/^Value 17,922/);
    expect(load("plan.csv")).toMatch(/^\ufeffset,knapsack,cluster.*\r\nmast-21,east-\w+,east,/s);
    save("masts.json", load("masts.json").replace('"value": 17922', '"value": 17923'));
    expect(run("verify masts masts.json")).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/value: is 17923/),
    });
    expect(readdirSync(cwd).filter((name) => name.startsWith("."))).toEqual([]);
  });

  it("exits with 1 and the reason when there is no answer", () => {
    expect(run("solve tight.json")).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/^Infeasible: .*"big".*capacity 4/),
    });
  });

  it.skipIf(process.platform === "win32")("prints and saves the best answer so far on Ctrl-C", async () => {
    // Posing as a terminal brings up the progress line, which says that the solve has begun.
    const terminal = "data:text/javascript,process.stderr.isTTY=true";
    const words = ["--import", terminal, bin, "solve", "hard.json", "--time-limit", "inf", "--out", "cut.json"];
    const child = spawn(process.execPath, words, { cwd, env: { ...process.env, TERM: "xterm" } });
    expect(String(await once(child.stderr, "data"))).toMatch(/value \d+ {2}bound \d+/);
    child.kill("SIGINT");
    expect(await once(child, "close")).toEqual([0, null]);
    expect(JSON.parse(load("cut.json"))).toMatchObject({ status: "feasible", stoppedBy: "abort" });
  });

  it.skipIf(process.platform === "win32")(
    "shows the progress of mip, and prints its best answer on Ctrl-C",
    async () => {
      const { objective, rows } = marketSplit(1);
      const attributesOf = (j) => ({
        miss: objective[j],
        ...Object.fromEntries(rows.map(({ values }, i) => [i, values[j]])),
      });
      const variables = objective.map((_, j) => [j, attributesOf(j)]);
      const constraints = rows.map(({ upper }, i) => [i, { equal: upper }]);
      const binaries = objective.flatMap((cost, j) => (cost === 0 ? [j] : []));
      save("split.json", JSON.stringify({ optimize: "miss", constraints, variables, binaries }));
      const words = ["--import", "data:text/javascript,process.stderr.isTTY=true", bin, "mip", "split.json"];
      const child = spawn(process.execPath, words, { cwd, env: { ...process.env, TERM: "xterm" } });
      const printed = once(child.stdout, "data");
      while (!/objective \d+ {2}bound/.test(await once(child.stderr, "data")));
      child.kill("SIGINT");
      expect(await once(child, "close")).toEqual([0, null]);
      expect(String(await printed)).toMatch(/^Status feasible, objective \d+.*was interrupted/s);
    },
  );
});

describe.skipIf(process.platform !== "linux")("nothing is lost", () => {
  const shell = (line) =>
    spawnSync("sh", ["-c", line.replace("coverpack", `"${process.execPath}" "${bin}"`)], { cwd, encoding: "utf8" });

  it("when the output is a log that standard output is appended to", () => {
    save("log", "earlier\n");
    shell("coverpack solve harbour.json --out /dev/stdout >> log");
    expect(load("log")).toMatch(/^earlier\nValue 85.*"version": 1/s);
  });

  it("through a dangling link, or of a file's mode", () => {
    shell(
      "ln -s target.json link.json; touch mode.json; chmod 666 mode.json; umask 077; coverpack solve harbour.json --out link.json --report mode.json",
    );
    expect(JSON.parse(load("target.json")).value).toBe(85);
    expect(shell("stat -c %a%F mode.json link.json").stdout).toBe("666regular file\n777symbolic link\n");
  });

  it("when standard output is full, or standard error is closed or full", () => {
    expect(shell("coverpack solve harbour.json --out a.json > /dev/full")).toMatchObject({
      status: 2,
      stderr: "coverpack: standard output: cannot be written: the disk is full\n",
    });
    expect(shell("coverpack solve ships --out b.json 2>&-").status).toBe(0);
    expect(shell("coverpack solve ships --out c.json 2>/dev/full").status).toBe(0);
    expect(["a", "b", "c"].map((name) => JSON.parse(load(`${name}.json`)).value)).toEqual([85, 67800, 67800]);
  });
});

it("sweep prints a table, JSON and a page", () => {
  expect(run("sweep harbour.json --scales 1,0.5 --report sweep.html").stdout).toMatch(
    /0\.5 +42 +42 +0% +optimal +mast-1\n +1 +85/,
  );
  expect(JSON.parse(run("sweep harbour.json --scales 2 --json").stdout)).toMatchObject([{ scale: 2, value: 93 }]);
  expect(load("sweep.html")).toContain("The value as all capacities grow");
});

it("convert keeps the instance through CSV and JSON, and lp reads its MPS", () => {
  expect(run("convert harbour.json --to csv --out tables").status).toBe(0);
  expect(JSON.parse(run("convert tables --to json").stdout)).toEqual(JSON.parse(load("harbour.json")));
  expect(run("convert ships --to csv --out tables").stderr).toMatch(/belongs to another instance/);
  const { stdout, stderr } = run("lp - --json", run("convert harbour.json --to mps").stdout);
  expect(stderr).toMatch(/LP relaxation is solved/);
  expect(JSON.parse(stdout).objective).toBeCloseTo(JSON.parse(run("solve harbour.json --json").stdout).lpValue, 6);
});

it("has help and a version", () => {
  expect(run("--help").stdout).toMatch(/solve INPUT.*verify.*sweep.*convert.*lp FILE/s);
  expect(run("solve --help").stdout).toContain("--time-limit SECONDS");
  expect(run("--version").stdout.trim()).toBe(JSON.parse(textOf("package.json")).version);
});

it.each([
  ["", /Usage/],
  ["resolve x", /"resolve" is not a command/],
  ["solve", /INPUT is missing/],
  ["solve nowhere.json", /nowhere\.json: cannot be read: no such file/],
  ["solve ships --threads 0", /--threads: expected a whole number from 1/],
  ["cheapest ships --threads 1.5", /--threads: expected a whole number from 1/],
  ["solve ships --timelimit 1", /did you mean --time-limit/],
  ["solve ships --time-limit soon", /--time-limit: expected a number/],
  ["solve ships --gap 5", /--gap: expected a share/],
  ["solve ships --out", /--out: needs a value/],
  ["solve masts --algorithm pipage", /--algorithm: pipage cannot honour/],
  ["solve hard.json --time-limit inf --out no/folder/x.json", /cannot be written: no such file or folder/],
  ["solve harbour.json --out harbour.json", /is also an input/],
  ["solve ships --out ships/items.csv", /is also an input/],
  ["solve ships/knapsacks.csv --budget 1 --column profit=x", /matches none of the headers/],
  ["verify ships harbour.json --format xml", /--format: expected one of/],
  ["sweep ships", /needs --scales/],
  ["convert ships --to csv", /needs --out/],
  ["lp harbour.json", /harbour\.json, line 1/],
])("coverpack %s exits with 2 and one clear message", (line, message) => {
  const { status, stdout, stderr } = run(line);
  expect([status, stdout]).toEqual([2, ""]);
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/^\s+at /m);
  expect(existsSync(join(cwd, "no"))).toBe(false);
});

describe("cheapest", () => {
  beforeAll(() => save("tests.csv", textOf("test/fixtures/cases/fewest-tests.csv")));

  it("needs no budget, and its result passes verify", () => {
    const { status, stdout } = run("cheapest tests.csv --explain --out least.json --report least.html");
    expect(status).toBe(0);
    expect(stdout).toMatch(
      /^Cost 3, lower bound 3, gap 0%\nThe plan .*6 of 6 \w+ \(100%\).*a target of all the .*Adds +Running total.*Optimal/s,
    );
    expect(JSON.parse(load("least.json")).explanation.ranking).toHaveLength(3);
    expect(load("least.html")).toContain("lower bound 3");
    expect(run("verify tests.csv least.json").stdout).toContain("reaches the target 6, and the cost is 3");
  });

  it("tells a target out of reach from one that is bad or doubtful", () => {
    const outcome = (target) => run(`cheapest ships --target ${target}`);
    expect(outcome("100%")).toMatchObject({ status: 1, stdout: expect.stringContaining("at most 67800") });
    expect(outcome("120%")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("--target: must not be over 100%"),
    });
    expect(outcome("0.95")).toMatchObject({ status: 0, stderr: expect.stringContaining("write 95%") });
  });

  it("has a model for other solvers", () => {
    expect(run("convert tests.csv --to lp --target 50%").stdout).toMatch(/Minimize.* target:.*>= 3\n/s);
    expect(run("convert tests.csv --to json --target 5").stderr).toContain("needs --to lp or mps");
  });
});
