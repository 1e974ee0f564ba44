/** Files that follow their format's own rules in ways that are easy to miss. Each gives the right value, or names the cause. */
import { linkSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { readInstance } from "../../src/io/index.js";
import { enforceListSizes } from "../../src/io/syntax/json-sizes.js";
import { refusal } from "../support/checks.js";
import { coverpack } from "../support/command.js";
import { ROOT, scratchFolder } from "../support/files.js";

const fixture = (name) => join(ROOT, "test/fixtures/formats", name);
const scratch = scratchFolder();
const wordsOf = (line) => line.split(" ").map((word) => (/^(\d\d-|two\.|tiny\.)/.test(word) ? fixture(word) : word));

it.each([
  ["solve 01-merged-cluster.xlsx", 0, /Value 8 of/],
  ["solve 01-merged-pairs.xlsx --budget 1", 0, /Value 2 of 3.*north/s],
  ["solve 02-placeholder-zero.xlsx --budget 10", 2, /row 2.*no saved value/],
  ["solve 03-error-id.xlsx --budget 1", 2, /row 2.*the error #N\/A/],
  ["solve 04-date1904.xlsx --budget 5", 0, /2024-06-19, 2024-06-20/],
  ["solve 04-elapsed.xlsx --budget 100", 2, /found "36:00:00"/],
  ["solve 05-asian-time.xlsx --budget 100", 2, /found "01:30:00"/],
  ["solve 06-hidden-column.xlsx --budget 1", 0, /hidden column \("Old"\)/],
  ["solve 06-hidden-sheet.xlsx", 0, /"settings" is hidden/],
  ["cheapest two.info --sites 07-comma.xml", 2, /"2,500" is ambiguous/],
  ["cheapest two.info --sites 07-comma.xml --decimal comma", 0, /Cost 1\.25,/],
  ["cheapest two.info --sites 08-skipped.xml", 0, /"slow".*Cost 1,/s],
  ["cheapest 09-names.json --sites 09-names.xml", 0, /abs\[-1\].*abs\[1\].*Cost 2,/s],
  ["cheapest 10-static.json", 0, /Cost 1,/],
  ["cheapest 11-nested", 0, /Cost 3,/],
  ["cheapest 11-merged", 0, /merged report.*Cost 2,/s],
  ["cheapest 11-many", 0, /t1, t2, t3/],
  ["lp 12-marker.mps", 0, /objective -9\n/],
  ["lp 12-huge.mps", 1, /unbounded/],
  ["lp 12-twice.mps", 0, /two entries in one row/],
  ["solve 13-long-code.geojson --radius 3km --budget 1", 0, /617700169958293503/],
  ["solve 13-some-ids.geojson --radius 3km --budget 1", 0, /Chosen: n2/],
  ["solve 14-literal-format.xlsx --budget 5", 0, /no. 7, no. 123456/],
  ["solve 15-quote.pb", 0, /3 sets/],
  ["cheapest two.info --sites 20-no-time.xml", 0, /Cost 1,/],
  ["cheapest 21-classes --sites 21-surefire.xml", 0, /Chosen: TaxTest\n/],
  ["cheapest two.info --sites 21-reports", 0, /Cost 1,/],
  ["solve 22-pairs.csv --items 22-both.xlsx --sites 22-both.xlsx --budget 2", 0, /Value 5 of/],
  ["solve 22-pairs.csv --items 22-both.xlsx#items --sites 22-both.xlsx#lots --budget 2", 2, /has no sheet "lots"/],
  ["solve 23-summary.xlsx", 0, /"Summary" is not read.*Value 12 of/s],
  ["solve 24-main-part.xlsx --budget 5", 0, /Value 12 of/],
  ["cheapest 24-kf.info", 0, /Cost 2,/],
  ["solve 24-null-id.geojson --radius 3km --budget 1", 0, /Chosen: b\n/],
  ["solve 24-id-last.csv --shape matrix --items 24-people.csv --radius 10 --budget 1", 0, /Value 50 of/],
  ["lp 24-lazy.mps", 0, /objective -5\n/],
  [
    "solve 24-id-last.csv --budget 1",
    2,
    /\n {3}coverpack solve \S+ --budget 1 --shape knapsack --column id=area --column cost=/,
  ],
  ["inspect 24-people.csv --json", 0, /"kind": "number"/],
])("coverpack %s", async (line, status, said) => {
  const run = await coverpack(...wordsOf(line));
  expect([run.status, run.err + run.out]).toEqual([status, expect.stringMatching(said)]);
});

it("an output follows a link before it goes up, never replaces its input, and may have a long name", async () => {
  const folder = scratch;
  mkdirSync(join(folder, "real/sub"), { recursive: true });
  symlinkSync("real/sub", join(folder, "link"));
  writeFileSync(join(folder, "p.txt"), "mine");
  writeFileSync(join(folder, "real/in.json"), readFileSync(fixture("tiny.json")));
  linkSync(join(folder, "real/in.json"), join(folder, "same.json"));
  const statusOf = async (out) =>
    (await coverpack("solve", `${folder}/link/../in.json`, "--out", `${folder}/${out}`)).status;
  const statuses = [];
  for (const out of ["link/../p.txt", "real/in.json", "same.json", `${"計".repeat(80)}.txt`])
    statuses.push(await statusOf(out));
  expect(statuses).toEqual([0, 2, 2, 0]);
  expect(["p.txt", "real/p.txt"].map((name) => readFileSync(join(folder, name), "utf8"))).toEqual(["mine", "a\n"]);
});

it("an id is never cut inside a character, and a control code never reaches a list of ids", async () => {
  const [list, report] = [join(scratch, "c.txt"), join(scratch, "r.html")];
  const { err } = await coverpack("solve", fixture("25-text.json"), "--out", list, "--report", report);
  expect(err).toContain("holds a control code");
  expect(readFileSync(report, "utf8")).not.toContain("\ufffd");
});

it("work follows the size of a file, however deep or long its parts are", () => {
  const deep = `{"type":"Feature","geometry":{"type":"Point","coordinates":[1,2]},"properties":{"note":${"[".repeat(1e4)}${"]".repeat(1e4)}}}`;
  expect(readInstance(deep, { radius: 1, budgets: [1] }).items).toHaveLength(1);
  const sites = {
    name: "j.xml",
    content: `<t><testcase name="${"ab.".repeat(5e4)}" time="1"/><testcase name="slow" time="3"/></t>`,
  };
  expect(readInstance(readFileSync(fixture("two.info")), { goal: "cheapest", sites }).sets[0].cost).toBe(3);
});

it("a list past its limit is refused before it is built", () => {
  const limits = `{"limits":{${'"r":1,'.repeat(99)}"r":1}},`;
  expect(refusal(() => enforceListSizes(`{"knapsacks":[${limits.repeat(50_001)}{}]}`, "f"))).toContain(
    "entries of limits",
  );
  const ballots = `META\nkey;value\nPROJECTS\nproject_id;cost\nVOTES\nvoter_id;vote\n${"1;1\n".repeat(5_000_001)}`;
  expect(refusal(() => readInstance(ballots))).toContain("limit of 5,000,000 items");
});
