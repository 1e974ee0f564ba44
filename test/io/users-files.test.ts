import { describe, expect, it } from "vitest";
import { cheapest, solve } from "../../src/index.js";
import { readTables, writeChosen, writeGeoJson } from "../../src/io/index.js";
import { refusal } from "../support/checks.js";
import { textOf } from "../support/files.js";
import { read } from "../support/reading.js";

const sample = (name) => textOf("test/fixtures/cases", name);
const chosenOf = ({ knapsacks }) => knapsacks.flatMap(({ sets }) => sets);
const file = (name, content) => ({ name, content });

it.each([
  ["bit-matrix.txt", { format: "bits", budgets: [1] }, 4, ["3"]],
  ["points.geojson", { budgets: [1], radius: 1000 }, 300, ["Ash"]],
  ["town.pb", {}, 5, ["2", "3"]],
  ["town.pb", { objective: "votes" }, 6, ["1", "2"]],
  ["per-test.info", { budgets: [1] }, 3, ["large"]],
  ["coveragepy-contexts.json", { budgets: [1] }, 4, ["test_shop.py::test_ab"]],
])("%s with %j", (name, options, value, sets) => {
  for (const text of [sample(name), `\ufeff${sample(name).replaceAll("\n", "\r\n")}\r\n`]) {
    const { instance, notes, account } = read(options.format ? name : "input", text, options);
    const result = solve(instance);
    expect([result.value, chosenOf(result).sort(), notes, result.notes]).toEqual([value, sets, [], []]);
    expect(account).toMatch(/^Read .*It chooses among/);
  }
});

describe("GeoJSON", () => {
  const point = (coordinates, properties = {}, type = "Point") => ({
    type: "Feature",
    properties,
    geometry: { type, coordinates },
  });
  const collection = (features, more) => JSON.stringify({ type: "FeatureCollection", features, ...more });
  const near = { radius: 1000, budgets: [1] };

  it.each([
    [
      collection([point([1, 2])], { crs: { properties: { name: "urn:ogc:def:crs:EPSG::27700" } } }),
      "crs: the coordinate system is",
    ],
    [collection([point([1, 2]), point([530000, 180000])]), "feature 2: [530000, 180000] is no longitude"],
    [
      collection([point(["n/a", null])]),
      'feature 1: expected a longitude and a latitude as numbers, found "n/a" and null',
    ],
    [collection([point([35, 139])]), "longitude must come first"],
    [collection([point([[1, 2]], {}, "LineString")]), 'feature 1: has the type "LineString"'],
    [collection([point([[]], {}, "Polygon")]), "feature 1: this Polygon has no rings"],
    [
      collection([point([1, 2], { population: 1 }), point([1, 2], { population: null })]),
      "feature 2, population: is empty",
    ],
  ])("refuses what it cannot place or count", (text, cause) => {
    expect(refusal(() => read("a.geojson", text, near))).toContain(cause);
  });

  it("reads coordinates in quotes", () => {
    expect(read("a.geojson", collection([point(["-1.5", "52"])]), near).instance.items[0]).toMatchObject({
      lon: -1.5,
      lat: 52,
    });
  });

  it("leaves an instance alone that speaks of features", () => {
    const instance = { type: "plan", features: [], items: [{ id: "a", type: "Feature" }] };
    expect(read("a.json", JSON.stringify(instance)).instance).toEqual(instance);
  });

  it("takes candidates from a side table, and writes the answer", () => {
    const sites = file("masts.csv", 'name,latitude,longitude\n"</b>",50.3,10.501\nfar,0,0');
    const { instance } = read("a.geojson", sample("points.geojson"), { ...near, sites });
    const { features } = JSON.parse(writeGeoJson(instance, solve(instance)));
    expect(features.map(({ properties: { id, chosen, coveredBy } }) => [id, chosen ?? coveredBy])).toEqual([
      ["</b>", true],
      ["far", false],
      ["Ash", []],
      ["Birch", []],
      ["Cedar", ["</b>"]],
    ]);
    expect(features[4]).toMatchObject({ properties: { covered: true }, geometry: { coordinates: [10.5, 50.3] } });
  });
});

describe("side tables", () => {
  const matrix = "zone,1,2,3\nA,5,50,50\nB,50,5,50\nC,50,50,5";
  const joined = (options) => read("times.csv", matrix, { radius: 10, budgets: [3], ...options });

  it("join by the column that holds the ids, and count what is on one side only", () => {
    const { instance, notes } = joined({
      items: file("people.txt", "district;people\nA;10\nB;20\nZ;5"),
      columns: { profit: "people" },
      sites: file("rents.csv", "plot no,cost\n1,3\n2,2\n9,1"),
    });
    expect(solve(instance)).toMatchObject({ value: 20, total: 35 });
    expect(notes.join("\n")).toMatch(
      /no row for 1 item \("C"\).*1 item \("Z"\).*nothing on 1 set \("3"\).*1 set \("9"\)/s,
    );
  });

  it("give the items of plain lists their profits", () => {
    const { instance, notes } = read("a.csv", "id,items\nx,a;b\ny,c", {
      budgets: [1],
      items: file("p.csv", "id,value\na,1\nb,1\nc,3"),
    });
    expect([solve(instance).value, notes]).toEqual([3, []]);
  });

  it.each([
    ["id,profit\nX,1", 'has no id in common with the items of times.csv: it has "X"'],
    ["id,profit\nA,1\nA,2", 'line 3, column 1 (id): "A" is repeated'],
    ["id,homes\nA,1", "--column profit=homes"],
  ])("refuse %j", (text, cause) => {
    expect(refusal(() => joined({ items: file("p.csv", text) }))).toContain(cause);
  });
});

describe("coverage reports", () => {
  const record = (...lines) => `SF:a.js\n${lines.map((line) => `DA:${line},1\n`).join("")}end_of_record\n`;
  const report = (contexts) => JSON.stringify({ meta: {}, files: { "a.py": { contexts } } });
  const junit = (...cases) =>
    file(
      "junit.xml",
      `<testsuites>${cases.map(([group, name, time]) => `<testcase classname="${group}" name="${name}" time="${time}"/>`).join("")}</testsuites>`,
    );

  it("may be a folder with a file for each test", () => {
    const files = { "one.info": `TN:\n${record(1)}`, "two/lcov.info": record(1, 2), "index.html": "" };
    expect(chosenOf(cheapest(readTables(files, { goal: "cheapest" })))).toEqual(["two"]);
  });

  it.each([
    [`TN:\n${record(1)}`, "has no test names (TN)"],
    ["TN:a\nSF:a.js\nDA:1,1\n", "may be cut short"],
    ["TN:a\nSF:a.js\nDA:x,1\n", "line 3: expected DA:LINE,COUNT"],
    [report(undefined), "--show-contexts"],
    [report({ 1: [""] }), "--cov-context=test"],
    [junit(["a", "b", 1]).content, "give it with --sites"],
  ])("say how to record them", (text, cause) => {
    expect(refusal(() => read("report", text))).toContain(cause);
  });

  it("make one set of a test's phases, with its time from JUnit", () => {
    const [one, two] = ["t/test_a.py::Box::test_b[1.5-a/b]", "t/test_a.py::Box::test_b[1.5-a_b]"];
    const text = report({ 1: ["", `${one}|setup`], 2: [`${one}|run`, `${two}|run`] });
    const sites = junit(
      ["t.test_a.Box", "test_b[1.5-a_b]", 2],
      ["t.test_a.Box", "test_b[1.5-a/b]", 0.5],
      ["t.test_a", "test_c", 1],
    );
    const { instance, notes } = read("c.json", text, { sites });
    expect(instance.sets).toEqual([
      { id: one, cost: 0.5, items: ["a.py:1", "a.py:2"] },
      { id: two, cost: 2, items: ["a.py:2"] },
    ]);
    expect(notes).toEqual([expect.stringContaining("1 test")]);
  });

  it("add up the times of all parameters under one name", () => {
    const sites = junit(["t.test_a", "test_b[1]", 0.1], ["t.test_a", "test_b[2]", 0.2]);
    for (const text of [report({ 1: ["test_a.test_b"] }), `TN:test_a_test_b\n${record(1)}`])
      expect(read("c", text, { sites }).instance.sets[0].cost).toBe(0.3);
    expect(refusal(() => read("c", report({ 1: ["other"] }), { sites }))).toContain("no test in common");
  });
});

describe("ballots", () => {
  const town = textOf("examples/recipes/town.pb");

  it("give each category a knapsack in one cluster", () => {
    const { instance } = read("a.pb", town.replace("Pond", '"Big" pond'));
    expect(instance.knapsacks.map(({ id, capacity }) => [id, capacity])).toEqual([
      ["Parks", 70000],
      ["Youth", 50000],
    ]);
    expect(instance.clusters).toEqual([{ id: "budget", capacity: 100000 }]);
    expect(instance.sets[3]).toEqual({
      id: "4",
      name: "Skate ramp",
      cost: 40000,
      onlyKnapsacks: ["Youth"],
      items: ["6", "7"],
    });
  });

  it.each([
    ["approval", "lottery", "line 7 (vote_type): expected one of approval"],
    ["8;5", "8;6", 'line 26: "6" is not among the projects'],
    ["Pond;Parks", "Pond;Parks,Youth", "line 12, column 5 (category)"],
    ["VOTES", "", "has no section VOTES"],
  ])("refuse %j changed to %j", (from, to, cause) => {
    expect(refusal(() => read("a.pb", town.replace(from, to)))).toContain(cause);
  });
});

it("bits name the place of a fault, and are never guessed", () => {
  expect(refusal(() => read("a.txt", "101\n10", { format: "bits" }))).toContain("line 2: has 2 columns");
  expect(refusal(() => read("a.txt", sample("bit-matrix.txt")))).toContain("--format bits");
});

it("a flag that belongs to another format is refused", () => {
  expect(refusal(() => read("a.csv", "id,cost\na,1", { objective: "votes" }))).toContain("--objective does not apply");
});

it("the chosen ids stand one a line", () => {
  expect(writeChosen({ knapsacks: [{ sets: ["a b", "=c"] }, { sets: ["d"] }] })).toBe("a b\n=c\nd\n");
  expect(refusal(() => writeChosen({ knapsacks: [{ sets: ["a\nb"] }] }))).toContain("line break");
});

it("a matrix without rows is refused", () => {
  expect(refusal(() => read("m.csv", "area,Depot,Market", { budgets: [1], radius: 5, shape: "matrix" }))).toContain(
    "no rows",
  );
});

it("a no-break space does not keep an id from its side table's row", () => {
  const items = { name: "p.csv", content: "id,population\nOld\u00a0Town,7" };
  const { instance, notes } = read("c.csv", "set,item\nDepot,Old Town", { budgets: [1], items });
  expect([instance.items, notes]).toEqual([[{ id: "Old Town", profit: 7 }], []]);
});
