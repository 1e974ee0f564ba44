/** A site's own capacity and an item's load, from every kind of input, and back out as tables. */
import { describe, expect, it } from "vitest";
import writeExcelFile from "write-excel-file/node";
import { check } from "../../src/check/instance.js";
import { checkNearest } from "../../src/check/nearest.js";
import { inspect, writeTables } from "../../src/io/index.js";
import { refusal } from "../support/checks.js";
import { read, readTables } from "../support/reading.js";

const file = (name, content) => ({ name, content });
const figuresOf = ({ sites }) => sites && [[...sites.capacity], [...sites.load]];
const NEAREST = { goal: "nearest", maxSets: 1 };

/** The capacities and the loads that the solver would get. */
function figures(instance, { goal } = {}) {
  const whole = { knapsacks: [{ id: "all", capacity: 9 }], ...instance };
  return figuresOf(goal === "nearest" ? checkNearest(whole) : check("profits" in instance ? instance : whole));
}

const POINTS = "id,x,y,profit\na,0,0,3\nb,1,0,4";
const PAIRS = "site,point,distance,demand\nS,a,1,3\nS,b,1,4\nT,a,2,3";
const MATRIX = "id,profit,S,T\na,3,1,2\nb,4,2,1";
const SETS = { items: [{ id: "a", profit: 3 }], sets: ["S", "T"].map((id) => ({ id, items: ["a"] })) };
const TYPED = { profits: [3], costs: [1, 1], setStart: [0, 1, 2], setItems: [0, 0], capacities: [1] };
const withOwn = (...own) =>
  JSON.stringify({ ...SETS, sets: SETS.sets.map((set, j) => ({ ...set, siteCapacity: own[j] })) });
const geoJson = (...properties) =>
  JSON.stringify({
    type: "FeatureCollection",
    features: properties.map((own, at) => ({ properties: own, geometry: { type: "Point", coordinates: [at, 0] } })),
  });

describe("capacities and loads are read", () => {
  // biome-ignore format: a case on each line is easier to compare
  it.each([
    ["for all points", POINTS, { radius: 2, siteCapacity: 5 }, [5, 5], [3, 4]],
    ["for all points under nearest", POINTS, { ...NEAREST, siteCapacity: 5 }, [5, 5], [3, 4]],
    ["of points, where an empty cell is no limit", "id,x,y,Site Capacity,load\na,0,0,5,1\nb,1,0,,2", { radius: 2 }, [5, Infinity], [1, 2]],
    ["under named headers", "id,x,y,beds,ill\na,0,0,5,1\nb,1,0,0,2", { ...NEAREST, columns: { siteCapacity: "beds", load: "ill" } }, [5, 0], [1, 2]],
    ["of candidate sites", POINTS, { radius: 2, sites: file("s.csv", "id,x,y,site_capacity\nS,0,0,6") }, [6], [3, 4]],
    ["of points, from a joined table", POINTS, { radius: 2, sites: file("s.csv", "id,siteCapacity\nb,6\na,7") }, [7, 6], [3, 4]],
    ["for all pairs", PAIRS, { radius: 2, siteCapacity: 5 }, [5, 5], [3, 4]],
    ["of pairs", "set,item,siteCapacity,load\nS,a,5,1\nS,b,5,2\nT,a,,1", {}, [5, Infinity], [1, 2]],
    ["of pairs, from side tables", PAIRS, { radius: 2, sites: file("s.csv", "id,capacity\nS,5\nT,6"), items: file("i.csv", "id,load\na,1\nb,2"), columns: { siteCapacity: "capacity" } }, [5, 6], [1, 2]],
    ["of lists", "id,items,siteCapacity\nS,a;b,1\nT,b,2", {}, [1, 2], [1, 1]],
    ["of a matrix", "id,load,S,T\na,7,1,2\nb,8,2,1", { radius: 2, shape: "matrix", siteCapacity: 9 }, [9, 9], [7, 8]],
    ["of a matrix, from a table of sites", MATRIX, { ...NEAREST, shape: "matrix", sites: file("s.csv", "id,siteCapacity\nS,5\nT,6") }, [5, 6], [3, 4]],
    ["of a transposed matrix", "id,siteCapacity,a,b\nS,5,1,2\nT,6,2,1", { radius: 2, transpose: true, shape: "matrix" }, [5, 6], [1, 1]],
    ["of GeoJSON", geoJson({ id: "a", siteCapacity: 5, load: 2 }, { id: "b", siteCapacity: null, load: 3 }), { radius: 9 }, [5, Infinity], [2, 3]],
    ["of merged rows", "id,x,y,load,siteCapacity\na,0,0,1,5\na,0,0,2,5", { radius: 2, mergeRepeats: true }, [5], [3]],
    ["for existing sites too", POINTS, { radius: 2, siteCapacity: 5, existing: file("e.csv", "id,x,y\nE,1,1") }, [5, 5, 5], [3, 4]],
    ["of existing points alone", "id,x,y,load\na,0,0,7\nb,1,0,8", { radius: 2, existing: file("e.csv", "id,x,y,beds\nE,1,1,9\nb,1,0,6"), columns: { siteCapacity: "beds" } }, [Infinity, 6, 9], [7, 8]],
    ["of existing ids", PAIRS, { radius: 2, existing: file("e.csv", "id,siteCapacity\nT,9") }, [Infinity, 9], [3, 4]],
    ["for all sets in JSON", JSON.stringify(SETS), { siteCapacity: 5 }, [5, 5], [3]],
    ["for the items in JSON under nearest", '{"items":[{"id":"a","x":0,"y":0}]}', { ...NEAREST, siteCapacity: 5 }, [5], [1]],
    ["for the typed form", JSON.stringify(TYPED), { goal: "solve", siteCapacity: 5 }, [5, 5], [3]],
    ["for a benchmark format", "1 2\n1 1\n2 1 2", { format: "scp", siteCapacity: 1 }, [1, 1], [1]],
  ])("%s", (_, text, options, capacities, loads) => {
    const { instance, notes } = read("input", text, options);
    expect([figures(instance, options), notes]).toEqual([[capacities, loads], []]);
  });

  it("of a folder, and of a workbook with the same tables", async () => {
    const tables = { items: "id,profit,load\na,3,1\nb,4,2", sets: "id,items,siteCapacity\nS,a;b,2" };
    const folder = readTables({ "items.csv": tables.items, "sets.csv": tables.sets }, { goal: "cheapest" });
    const sheets = Object.entries(tables).map(([sheet, text]) => ({
      sheet,
      data: text.split("\n").map((line) => line.split(",").map((cell) => ({ value: Number(cell) || cell }))),
    }));
    const book = read("book.xlsx", await writeExcelFile(sheets).toBuffer()).instance;
    for (const instance of [folder, book]) expect(figures(instance)).toEqual([[2], [1, 2]]);
  });
});

it("lets a site's own capacity come before the option, and says so", () => {
  const { instance, notes } = read("a.json", withOwn(2), { siteCapacity: 5 });
  expect(figures(instance)[0]).toEqual([2, 5]);
  expect(notes).toEqual(["--site-capacity holds for 1 site, and not for the one that has a siteCapacity already"]);
});

it.each([
  [POINTS, { siteCapacity: 5 }, "5, and an item's load is its profit."],
  [
    "id,x,y,beds,load\na,0,0,5,1\nb,1,0,,2",
    { columns: { siteCapacity: "beds" } },
    "from beds (no limit for 1 site), and an item's load is from load.",
  ],
])("says what limits the sites of %j", (text, options, sentence) => {
  expect(read("t.csv", text, { radius: 2, ...options }).account).toContain(` A site's capacity is ${sentence}`);
});

it("does not promise to serve a point without a profit", () => {
  const accountOf = (text) => read("t.csv", text, { ...NEAREST, siteCapacity: 9 }).account;
  expect(accountOf(POINTS)).toContain("each point is served by one with room for it.");
  expect(accountOf(`${POINTS}\nc,2,0,0`)).toMatch(/each point with a profit is served .* only if room is left\./);
});

it("shows the roles in an inspection", () => {
  const [{ roles }] = inspect("x,y,siteCapacity,load\n0,0,5,1\n1,0,6,2", { radius: 2 }).readings;
  expect(roles.map(({ role }) => role)).toEqual(["x", "y", "siteCapacity", "load"]);
});

it("reads no load where no site has a capacity", () => {
  const { instance } = read("t.csv", "id,load,road\na,1,2\nb,2,1", { radius: 1, shape: "matrix" });
  expect(instance.sets.map(({ id }) => id)).toEqual(["load", "road"]);
  const text = "id,x,y,profit,load,siteCapacity\na,0,0,1,heavy,5";
  for (const options of [{ columns: { siteCapacity: "" } }, { ignore: ["siteCapacity"] }])
    expect(figures(read("t.csv", text, { radius: 1, ...options }).instance)).toBeUndefined();
  expect(figures(read("t.csv", text.replace(/5$/, ""), { radius: 1 }).instance)).toBeUndefined();
});

// biome-ignore format: a case on each line is easier to compare
it.each([
  ["id,x,y,profit,capacity\na,0,0,1,5", { radius: 1 }, /"capacity" is not read.*--column siteCapacity=capacity$/],
  [PAIRS, { radius: 2, sites: file("s.csv", "id,bed capacity\nS,5\nT,6") }, /--column "siteCapacity=bed capacity"/],
  [POINTS, { radius: 2, existing: file("e.csv", "id,x,y,capacity\nE,1,1,9") }, /^e.csv: .*--table existing.siteCapacity=capacity$/],
  [POINTS, { radius: 2, existing: file("e.csv", "id,x,y,beds\nE,1,1,9") }, /--table existing.siteCapacity=beds$/],
  [POINTS, { radius: 2, sites: file("s.csv", "id,x,y,capacity\nS,1,1,9"), existing: file("e.csv", "id,x,y,beds\nE,1,1,9"), columns: { siteCapacity: "beds" } }, /--table sites.siteCapacity=capacity$/],
  ["id,x,y,profit,beds,capacity\na,0,0,1,4,5", { radius: 1, columns: { siteCapacity: "beds" } }, /since "beds" gives each site's capacity$/],
  [POINTS, { radius: 2, sites: file("s.csv", "id,x,y,cost,staff\nS,0,0,2,50\nT,1,0,3,20") }, /--column siteCapacity=staff .*--limit staff=N/],
  [POINTS, { radius: 2, sites: file("s.csv", "id,x,y,places\nS,0,0,50\nT,1,0,20") }, /no cost column.*--column siteCapacity=places/],
  ["id,x,y,profit,cost,seats\na,0,0,1,1,50\nb,1,0,1,1,20", { radius: 1 }, /--column siteCapacity=seats gives each site's capacity, and --ignore/],
  ["id,x,y,profit,cost,pupils\na,0,0,1,1,50\nb,1,0,1,1,20", { radius: 1, siteCapacity: 60 }, /--column load=pupils/],
  ["id,x,y,profit,cost,pupils\na,0,0,1,1,50\nb,1,0,1,1,20", { radius: 1 }, /for its numbers; --ignore pupils/],
  ["id,cost,profit,siteCapacity\na,1,1,5", {}, /"siteCapacity" is not read, since these rows are items to pack/],
  ["id,siteCapacity,S,T\na,7,1,2\nb,8,2,1", { radius: 2, shape: "matrix" }, /"siteCapacity" is not read.*--transpose/],
  ["id,capacity,a\nS,5,1\nT,6,2", { radius: 2, transpose: true, shape: "matrix" }, /read as a place.*siteCapacity=capacity/],
  ["id,S,T\na,1,2\nb,2,1\nCapacity,5,6", { radius: 2, shape: "matrix" }, /line 4.*read as a place.*--sites/],
  [PAIRS, { radius: 2, siteCapacity: 5, columns: { load: "demand" } }, /every profit is 1; --column profit=demand/],
])("has a note on %j with %j", (text, options, note) => {
  expect(read("t.csv", text, options).notes).toContainEqual(expect.stringMatching(note));
});

// biome-ignore format: a case on each line is easier to compare
it.each([
  ["x,y,siteCapacity\n0,0,5\n1,0,-5", { radius: 1 }, /^t, line 3, column 3 \(siteCapacity\): must not be negative/],
  ["x,y,siteCapacity\n0,0,5\n1,0,large", { radius: 1 }, /^t, line 3, column 3 \(siteCapacity\): expected a number/],
  ["x,y,load\n0,0,5\n1,0,-1", { radius: 1, siteCapacity: 5 }, /^t, line 3, column 3 \(load\): must not be negative/],
  ["x,y,load\n0,0,5\n1,0,", { radius: 1, siteCapacity: 5 }, /^t, line 3, column 3 \(load\): is empty, but every row needs a load/],
  [PAIRS, { radius: 2, existing: file("e.csv", "id,siteCapacity\nT,-9") }, /^e.csv, line 2, column 2.*negative/],
  ["set,item,siteCapacity\nS,a,5\nS,b,6", {}, /^t, line 3, column 3.*"S" has the siteCapacity 6 here, but 5 before/],
  ["set,item,siteCapacity\nS,a,5\nS,b,", {}, /^t, line 3, column 3.*an empty cell, which means no limit/],
  ["set,item,load\nS,a,1\nT,a,2", { siteCapacity: 5 }, /^t, line 3, column 3.*"a" has the load 2 here, but 1 before/],
  ["id,x,y,siteCapacity\na,0,0,5\na,0,0,6", { radius: 1, mergeRepeats: true }, /line 3.*cannot be merged/],
  ["set,item,siteCapacity\nS,a,5", { sites: file("s.csv", "id,siteCapacity\nS,6") }, /^s.csv, line 2.*6 here, but 5/],
  ["set,item,siteCapacity\nS,a,5", { existing: file("e.csv", "id,siteCapacity\nS,6") }, /^e.csv, line 2.*6 here, but 5/],
  [PAIRS, { radius: 2, siteCapacity: 5, items: file("i.csv", "id,load\na,1") }, /no row gives the load of 1 item \("b"\)/],
  ["x,y,load (kg),siteCapacity (t)\n0,0,1,5", { radius: 1 }, /is in t, but "load \(kg\)" is in kg/],
  [withOwn(2, 3), { siteCapacity: 5 }, /gives every site a capacity of its own, so --site-capacity does not apply$/],
  [JSON.stringify({ ...TYPED, siteCapacities: [1, 2] }), { siteCapacity: 5 }, /capacity of its own/],
  ["x,y,siteCapacity\n0,0,5", { radius: 1, siteCapacity: 6 }, /--column siteCapacity= turns those off/],
  ["id,cost,profit\na,1,1", { siteCapacity: 5 }, /has items to pack and no sites, so --site-capacity does not apply/],
  ['{"items":[{"id":"a"}]}', { siteCapacity: 5 }, /no sites/],
  ["id,cost,profit,beds\na,1,1,5", { columns: { siteCapacity: "beds" } }, /does not apply to a knapsack table/],
  [MATRIX, { radius: 2, shape: "matrix", columns: { siteCapacity: "T" } }, /does not apply to this matrix.*--sites/],
  [POINTS, { radius: 2, columns: { load: "profit" } }, /--column load does not apply unless some site has a capacity/],
  [POINTS, { radius: 2, need: 2, siteCapacity: 5 }, /has the coverage threshold, so --site-capacity does not apply/],
  ["x,y,siteCapacity\n0,0,5", { radius: 2, innerRadius: 1 }, /needs the coverage any, not best/],
  ["id,cost\na,1", { goal: "assign", siteCapacity: 5 }, /^--site-capacity: does not apply to assign/],
  ["id,cost,kg\na,1,2", { goal: "assign", budgets: [5], columns: { load: "kg" } }, /to assign, where --column cost=HEADER/],
  [POINTS, { radius: 2, siteCapacity: -1 }, /^--site-capacity: expected a number, 0 or more/],
])("refuses %j with %j", (text, options, message) => {
  expect(refusal(() => read("t", text, options))).toMatch(message);
});

describe("tables keep capacities and loads", () => {
  const items = [
    { id: "a", profit: 3, load: 0.5, x: 0, y: 0 },
    { id: "b", profit: 4, x: 1, y: 0 },
  ];
  const sets = [
    { id: "S", items: ["a", "b"], siteCapacity: 0 },
    { id: "T", items: ["a"] },
  ];

  it.each([
    ["of sets", { items, sets }, {}],
    [
      "of sites with distances",
      { items, sets: sets.map((set) => ({ ...set, x: 2, y: 2, items: undefined })) },
      NEAREST,
    ],
    ["of items that are sites", { items: [{ ...items[0], siteCapacity: 0 }, items[1]] }, NEAREST],
  ])("%s", (_, instance, options) => {
    const copy = readTables(writeTables(instance), { goal: "cheapest", ...options });
    expect(figures(copy, options)).toEqual([
      [0, Infinity],
      [0.5, 4],
    ]);
  });

  it("but not a load that nothing reads", () => {
    expect(writeTables({ items, sets: [sets[1]] })["items.csv"]).not.toContain("load");
  });
});
