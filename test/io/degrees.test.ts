import { join } from "node:path";
import { expect, it } from "vitest";
import { cheapest, solve } from "../../src/index.js";
import { readMps, writeGeoJson, writeLp, writeMps, writeReport, writeTables } from "../../src/io/index.js";
import { solveLp } from "../../src/lp/index.js";
import { refusal } from "../support/checks.js";
import { coverpack } from "../support/command.js";
import { ROOT, textOf } from "../support/files.js";
import { read, readInstance, readTables } from "../support/reading.js";

const fixture = (name) => textOf("test/fixtures/tables", name);
const chosen = (result) => result.knapsacks.flatMap(({ sets }) => sets);

it("--need counts the rows that two sets reach, and --min-per fills each role", () => {
  expect(chosen(solve(readInstance(fixture("twice.csv"), { need: 2, budgets: [2] })))).toEqual(["lime", "plum"]);
  const options = {
    budgets: [75],
    columns: { cost: "Salary", profit: "Points" },
    maxPer: { Role: 1 },
    minPer: { Role: 1 },
  };
  expect(chosen(solve(readInstance(fixture("squad.csv"), options)))).toEqual(["Ash", "Cy", "Ed"]);
});

it.each([
  ["id,x,y\nhome,0,0\nfar,30,0\nout,50,0", { radius: 40, innerRadius: 20 }],
  ["set,item,distance\nhome,home,0\nhome,far,35\nhome,far,30\nhome,out,50", { radius: 40, innerRadius: 20 }],
  ["id,home,other\nhome,0,99\nfar,30,99\nout,50,99", { radius: 40, innerRadius: 20, shape: "matrix" }],
  ["set,item,amount\nhome,home,1\nhome,far,0.5", { coverage: "best" }],
  ["id,home,other\nhome,1,0\nfar,0.5,0.25\nout,0,", { coverage: "best" }],
])("reads amounts from %j", (text, options) => {
  const { instance, notes } = read("table.csv", text, options);
  expect(instance).toMatchObject({ coverage: "best" });
  expect([instance.sets[0], notes]).toEqual([
    expect.objectContaining({ items: ["home", "far"], amounts: [1, 0.5] }),
    [],
  ]);
});

it.each([
  ["id,x,y\na,0,0", { radius: 1, innerRadius: 2 }, /--inner-radius 2 is beyond the radius 1/],
  ["set,item,amount\na,b,-1", { coverage: "threshold" }, /line 2, column 3 \(amount\): must not be negative/],
  ["set,item,amount\na,b,2", { coverage: "best" }, /line 2, column 3 \(amount\): must be at most 1/],
  ["set,item,amount\na,b,2\na,b,3", { coverage: "threshold" }, /line 3.*paired twice/],
  ["set,item,need\na,b,2", { need: 3 }, /has needs of its own/],
  ["set,item\na,b", { innerRadius: 3 }, /no column for distance/],
  ["id,cost,profit,kind\na,1,1,x", { minPer: { kind: 2 }, maxPer: { kind: 1 } }, /2 is above its own limit, 1/],
  ["id,cost,profit\na,1,1", { minimums: { area: 2 } }, /--minimum area: no set uses any/],
])("refuses %j with %j", (text, options, message) => {
  expect(refusal(() => read("table.csv", text, options))).toMatch(message);
});

it("notes amounts and needs that no coverage reads", () => {
  expect(read("pairs.csv", "set,item,amount,need\na,b,2,3").notes.join()).toMatch(
    /"amount" is not read.*"need" is not read/,
  );
});

const graded = (coverage) => ({
  coverage,
  items: [
    { id: "a", profit: 4, need: coverage === "best" ? undefined : 1.5, lat: 1, lon: 1 },
    { id: "b", profit: 6, need: coverage === "best" ? undefined : 0.5, lat: 2, lon: 1 },
  ],
  sets: [
    { id: "s", cost: 1, items: ["a", "b"], amounts: [0.75, 0.25], uses: { crew: 1 } },
    { id: "t", cost: 1, items: ["b"], amounts: [1] },
  ],
  knapsacks: [{ id: "k", capacity: 1 }],
  minimums: { crew: 1 },
  minSets: 1,
});

it.each([
  ["best", 4.5],
  ["proportional", 5],
  ["threshold", 0],
])("writes %s as tables, as a model and for a GIS", (coverage, value) => {
  const instance = graded(coverage);
  const result = solve(instance);
  expect([result.value, solve(readTables(writeTables(instance))).value]).toEqual([value, value]);
  // The minimum leaves one selection, so only the integrality of a threshold separates the relaxation from the optimum.
  expect(solveLp(readMps(writeMps(instance)).program).objective).toBeCloseTo(coverage === "threshold" ? 5 : value);
  expect(/General.*y_1/s.test(writeLp(instance))).toBe(coverage === "threshold");
  expect(JSON.parse(writeGeoJson(instance, result)).features[2].properties).toMatchObject({
    held: 0.75,
    covered: value > 0,
  });
  expect(writeReport(instance, result)).toMatch(
    coverage === "best" ? /Covered in part.*2 of /s : /only 0\.75<\/td><td>1\.5/,
  );
});

const project = {
  "input.dat":
    "Some prose.\n BLM 1.0E+0000\nINPUTDIR C:\\Users\\someone\\data\nPUVSPRNAME amounts.dat\nBOUNDNAME bound.dat\n",
  "data/pu.dat": "id\tcost\tstatus\n1\t4\t0\n2\t3\t2.0\n3\t1\t3\n100000\t2\t1\n",
  "data/spec.dat": '"id","target","prop","spf","target2"\n7,99,0.5,1,0\n8,2,0,5,1\n',
  "data/amounts.dat": "species,pu,amount\n7,1,5\n7,3,4\n7,2,1\n8,1e+05,2\n8,1,1\n9,1,1\n",
};

it("reads a Marxan project as it is published, and notes what is not modelled", () => {
  const notes = [];
  const instance = readTables(project, { goal: "cheapest", onNote: (note) => notes.push(note) });
  expect(instance.items.map(({ need }) => need)).toEqual([5, 2]);
  expect(chosen(cheapest(instance))).toEqual(["1", "2", "100000"]);
  expect(notes.join("\n")).toMatch(/"9" left out.*boundary term.*target2.*spf/s);
  const { "data/spec.dat": _, ...lacking } = project;
  expect(refusal(() => readTables(lacking))).toMatch(/lacks its table spec.dat/);
  expect(refusal(() => readTables({ ...project, "data/amounts.dat": "species,pu,amount\n7,5,1" }))).toMatch(
    /amounts.dat, line 2, column 2 \(pu\): "5" is not in the table of planning units/,
  );
});

it.each(["", "input.dat", "input"])("the command takes a Marxan project at %j", async (part) => {
  const { out } = await coverpack("cheapest", join(ROOT, "examples/recipes/reserve", part));
  expect(out).toMatch(/^Cost \d+, lower bound \d+, gap 0%.*Needs met: 3 of 3/s);
});
