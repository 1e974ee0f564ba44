/** The tables of `assign`: what they mean, and where a fault in them is reported. */

import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { checkAssign } from "../../src/check/assign.js";
import { assign, solve } from "../../src/index.js";
import { inspect, writeTables } from "../../src/io/index.js";
import { tiesOf } from "../../src/model/together.js";
import { AWKWARD, assignments } from "../support/assignments.js";
import { refusal } from "../support/checks.js";
import { readInstance, readTables } from "../support/reading.js";

const ITEMS = "id,demand\nmill,4\nfarm,3\n";
const SITES = "id,capacity\nnorth,5\nsouth,9\n";

/** Reads a folder for `assign`, and keeps the notes. */
function read(files, options = {}) {
  const notes = [];
  const all = { "items.csv": ITEMS, "knapsacks.csv": SITES, ...files };
  const instance = readTables(all, { goal: "assign", onNote: (note) => notes.push(note), ...options });
  return { ...JSON.parse(JSON.stringify(instance)), notes };
}

describe("a table of charges", () => {
  it.each([
    ["a row for each item", "item,north,south\nmill,4,7\nfarm,,3\n"],
    ["a row for each knapsack", ",mill,farm\nnorth,4,-\nsouth,7,3\n"],
    ["pairs", "item,knapsack,charge\nmill,north,4\nmill,south,7\nfarm,south,3\n"],
    ["pairs whose money is a cost", "facility,customer,cost\nnorth,mill,4\nsouth,mill,7\nsouth,farm,3\nnorth,farm,\n"],
    ["pairs under other headers", "Lager;Kunde;EUR\nnorth;mill;4,0\nsouth;mill;7,0\nsouth;farm;3,0\n"],
  ])("may have %s", (_, charges) => {
    const { items, notes } = read({ "charges.csv": charges });
    expect([items, notes]).toEqual([
      [
        { id: "mill", cost: 4, charges: { north: 4, south: 7 } },
        { id: "farm", cost: 3, charges: { south: 3 }, onlyKnapsacks: ["south"] },
      ],
      [],
    ]);
  });

  it("gives the costs too, or leaves them to a table of their own", () => {
    const items = "id\nmill\nfarm\n";
    const both = "item,knapsack,charge,cost\nmill,north,4,5\nmill,south,7,2\nfarm,north,1,1\nfarm,south,3,8\n";
    const apart = {
      "charges.csv": "item,north,south\nmill,4,7\nfarm,1,3\n",
      "costs.csv": "x,mill,farm\nnorth,5,1\nsouth,2,8\n",
    };
    const instance = read({ "items.csv": items, "charges.csv": both });
    expect(read({ "items.csv": items, ...apart }).items).toEqual(instance.items);
    expect([instance.items[1].costs, assign(instance).charge]).toEqual([{ north: 1, south: 8 }, 7]);
  });

  it("narrows an item's own places, and never widens them", () => {
    const { items } = read({
      "items.csv": "id,cost,onlyClusters\nmill,4,west\nfarm,3,\n",
      "knapsacks.csv": "id,capacity,cluster\nnorth,5,west\nsouth,9,\nhill,9,west\n",
      "clusters.csv": "id,charge\nwest,2\n",
      "charges.csv": "item,north,south,hill\nmill,4,1,\nfarm,1,1,1\n",
    });
    expect(items.map(({ onlyKnapsacks, onlyClusters }) => [onlyKnapsacks, onlyClusters])).toEqual([
      [["north"], undefined],
      [undefined, undefined],
    ]);
  });

  it("is not turned by guess where both sides have the same ids", () => {
    const files = { "items.csv": "id,cost\n1,1\n2,1\n", "knapsacks.csv": "id,capacity\n1,5\n2,5\n" };
    const chargesOf = (corner) =>
      read({ ...files, "charges.csv": `${corner},1,2\n1,10,20\n2,30,40\n` }).items[0].charges;
    expect(refusal(() => chargesOf(""))).toMatch(
      /charges.csv, line 1, column 1: the rows could be the items or the knapsacks/,
    );
    const wider = {
      ...files,
      "items.csv": "id,cost\n1,1\n2,1\n3,1\n",
      "charges.csv": "item,1,2,3\n1,5,6,7\n2,8,9,9\n",
    };
    expect(refusal(() => read(wider))).toMatch(/"3" is none of the knapsacks/);
    expect([chargesOf("item"), chargesOf("knapsack")]).toEqual([
      { 1: 10, 2: 20 },
      { 1: 10, 2: 30 },
    ]);
  });

  it("passes over the rows that --where leaves out, and names what has no amount", () => {
    const files = { "charges.csv": "item,north,south\nmill,4,\nfarm,,3\n" };
    expect(read(files, { where: ["id!=farm"] })).toMatchObject({
      items: [{ id: "mill" }],
      notes: [expect.stringMatching(/no amount for 1 knapsack \("south"\)/)],
    });
    const instance = read({ "charges.csv": "item,north,south\nmill,4,5\n" });
    expect(instance.notes).toEqual([expect.stringMatching(/no amount for 1 item \("farm"\)/)]);
    expect(assign(instance)).toMatchObject({ status: "infeasible", reason: expect.stringContaining("farm") });
  });

  it("may be the input itself", () => {
    const [name, content, notes] = ["shops.csv", "shop,demand,north,south\nmill,4,4,7\nfarm,3,,3\n", []];
    const sides = { knapsacks: { name: "sites.csv", content: SITES }, charges: { name, content } };
    const instance = readInstance(content, { goal: "assign", name, ...sides, onNote: (note) => notes.push(note) });
    expect([instance.items[0].cost, assign(instance).charge, notes]).toEqual([4, 7, []]);
  });

  it("may stand beside JSON", () => {
    const json = JSON.stringify({
      items: [{ id: 7, cost: 1 }],
      knapsacks: [
        { id: "a", capacity: 1 },
        { id: "b", capacity: 1 },
      ],
    });
    const charges = { name: "c.csv", content: "item,a,b\n7,5,2\n" };
    expect(assign(readInstance(json, { goal: "assign", charges })).charge).toBe(2);
    expect(refusal(() => readInstance(json, { charges }))).toBe("--charges: applies only to coverpack assign");
  });
});

it.each([
  [
    { "charges.csv": "item,north,east\nmill,4,7\n" },
    {},
    /^charges.csv, line 1, column 3 \(east\): "east" is none of the knapsacks/,
  ],
  [
    { "costs.csv": "item,knapsack,cost\nmill,north,1\nmill,east,1\n" },
    {},
    /^costs.csv, line 3, column 2 .*"east" is none of the knapsacks/,
  ],
  [
    { "charges.csv": "item,north\nmill,4\nbarn,1\n" },
    {},
    /^charges.csv, line 3, column 1 .*"barn" is none of the items/,
  ],
  [{ "charges.csv": "item,north,south\nmill,4,-7\n" }, {}, /^charges.csv, line 2, column 3 .*must not be negative/],
  [{ "charges.csv": "item,north,south\nmill,4,dear\n" }, {}, /^charges.csv, line 2, column 3 .*expected a number/],
  [
    { "charges.csv": "item,knapsack,charge\nmill,north,4\nmill,north,5\n" },
    {},
    /^charges.csv, line 3, .*a second charge/,
  ],
  [{ "charges.csv": "item,knapsack,km,hours\nmill,north,4,2\n" }, {}, /"km", "hours" could each hold the charge/],
  [
    { "items.csv": "id,cost,charges.east\nmill,1,2\n" },
    {},
    /^items.csv, line 2, column 3 .*"east" is not in knapsacks/,
  ],
  [
    { "knapsacks.csv": "id,capacity,charge\nnorth,5,-1\n" },
    {},
    /^knapsacks.csv, line 2, column 3 .*must not be negative/,
  ],
  [{ "knapsacks.csv": "id,capacity,count\nnorth,5,1.5\n" }, {}, /^knapsacks.csv, line 2, column 3 .*a whole number/],
  [{}, { rate: 2 }, /^--rate: needs positions/],
  [{ "settings.csv": "rate\n2\n" }, {}, /^settings.csv, line 2, column 1 \(rate\): needs positions/],
  [{ "items.csv": "id,cost,x,y\nmill,1,0,0\n" }, { rate: 2 }, /^knapsacks.csv, line 2: has no position/],
  [
    { "items.csv": "id,cost,x (km),y (km)\nmill,1,0,0\n", "knapsacks.csv": "id,capacity,x (m),y (m)\nn,1,0,0\n" },
    {},
    /in one unit/,
  ],
  [{ "sets.csv": "id,items\na,mill\n" }, {}, /^sets.csv: is a table of sets/],
  [{ "items.csv": "id,cost,covers\na,1,x;y\nb,1,y;z\n" }, {}, /^items.csv, line 1, column 3 .*takes no sets/],
  [{ "items.csv": "id,tea,coffee\na,1,0\nb,0,1\nc,1,1\n" }, {}, /a matrix of yes and no/],
  [{ "items.csv": "id,kg,litres\nmill,4,7\nfarm,3,12\n" }, {}, /do not settle what an item takes.*--column cost=kg/s],
  [{}, { radius: 3 }, /^--radius: does not apply to assign/],
])("refuses %j with %j", (files, options, message) => {
  expect(refusal(() => read(files, options))).toMatch(message);
});

it("offers each column that could be the cost", () => {
  const { readings, isClear } = inspect("name,floor,kg\nmill,4,70\nfarm,9,12\n", { goal: "assign" });
  expect([isClear, ...readings.map(({ options }) => options.columns.cost)]).toEqual([false, "kg", "floor", ""]);
});

it("reads a knapsack's count for every goal, and gives the columns of assign a note elsewhere", () => {
  const files = {
    "items.csv": "id,cost,profit,count\ncrate,4,1,9\n",
    "knapsacks.csv": "id,capacity,count,charge,country\nvan,8,2,50,DE\ncart,4,,,FR\n",
    "settings.csv": "maxKnapsacks\n1\n",
  };
  const { notes, ...instance } = read(files, { goal: "solve" });
  expect(solve(instance).value).toBe(5);
  expect(notes).toEqual([
    expect.stringMatching(/"charge" is not read, since only coverpack assign/),
    expect.stringMatching(/"maxKnapsacks" is not read, since it counts only for coverpack assign/),
  ]);
  expect(read(files)).toMatchObject({
    maxKnapsacks: 1,
    knapsacks: [{ count: 2, charge: 50 }, { id: "cart" }],
    notes: [expect.stringMatching(/is empty for 1 knapsack \("cart"\), so each is free/)],
  });
  const older = read({ ...files, "knapsacks.csv": "id,capacity,count\nvan,8,many\n" }, { goal: "solve" });
  expect([older.knapsacks, older.notes[0]]).toEqual([
    [{ id: "van", capacity: 8 }],
    expect.stringMatching(/"count" is not read/),
  ]);
});

describe("a table of quantities", () => {
  const files = { "items.csv": "id,cost,profit\nmill,4,1\nfarm,3,1\n" };
  const countsOf = (content, options) =>
    read(files, { items: { name: "order.csv", content }, ...options }).items.map(({ count }) => count);

  it.each(["assign", "solve"])("gives the copies under %s", (goal) => {
    expect(countsOf("part,qty\nfarm,3\n", { goal })).toEqual([0, 3]);
    expect(countsOf("id,qty\nfarm,3\nmill,1\nfarm,2\n", { goal, mergeRepeats: true })).toEqual([1, 5]);
  });

  it.each([
    ["id,qty\nfarm,3\nbarn,1\n", /^order.csv, line 3, column 1 .*"barn" is not in/],
    ["id,qty\nfarm,3\nmill,\n", /^order.csv, line 3, column 2 .*needs a quantity/],
    ["id,qty\nfarm,2.5\n", /^order.csv, line 2, column 2 /],
  ])("refuses %j", (content, message) => expect(refusal(() => countsOf(content))).toMatch(message));

  it("counts beside a worth only if it is named, as saved results need", () => {
    const content = "id,value,qty\nfarm,5,3\nmill,6,2\n";
    expect(countsOf(content, { goal: "solve" })).toEqual([undefined, undefined]);
    expect(countsOf(content, { goal: "solve", columns: { count: "qty" } })).toEqual([2, 3]);
  });
});

it("tables read back as the same instance", () => {
  // A label that ties nothing together is not written, and a table's file name gives it words of its own.
  const meaningOf = (instance) => {
    const { names, notes, together, ...checked } = checkAssign(instance);
    return { ...checked, ties: tiesOf({ together })?.leaderOf };
  };
  fc.assert(
    fc.property(assignments({ numbers: AWKWARD }), ({ instance: given, options: { optional } }) => {
      const instance = { ...given, optional };
      expect(meaningOf(readTables(writeTables(instance), { goal: "assign" }))).toEqual(meaningOf(instance));
    }),
    { numRuns: 60 },
  );
});

describe("a table of distances", () => {
  const KM = "from,to,km\nnorth,mill,50\nsouth,mill,7\nsouth,farm,3\n";
  const distances = { name: "roads.csv", content: KM };

  it("gives charges of rate × distance × cost, and leaves no rate", () => {
    const { items, rate } = read({}, { distances, rate: 0.1 });
    expect([items.map(({ charges }) => charges), rate]).toEqual([
      [{ north: 20, south: 2.8 }, { south: 0.9 }],
      undefined,
    ]);
    const own = read(
      { "settings.csv": "rate\n2\n", "costs.csv": "item,north,south\nmill,1,2\nfarm,3,4\n" },
      { distances },
    );
    expect([own.items[0].charges, own.rate]).toEqual([{ north: 100, south: 28 }, undefined]);
  });

  it("needs a rate, and no other charges", () => {
    expect(refusal(() => read({}, { distances }))).toMatch(/^--distances: needs --rate R/);
    expect(refusal(() => read({ "charges.csv": KM }, { distances, rate: 1 }))).toMatch(/keep one of the two/);
  });

  it.each([
    [{ "charges.csv": KM }],
    [{ "items.csv": "id,charges.north\nmill,4\n", "knapsacks.csv": "id,capacity,x,y\nnorth,5,0,0\n" }],
    [{}],
  ])("is offered where a rate has nothing to apply to", (files) => {
    expect(refusal(() => read(files, { rate: 1 }))).toMatch(/^--rate: .*--distances$/);
  });

  it.each([
    ["km", /looks like a distance.*--distances and --rate R/],
    ["Cost per unit", /price for each unit.*--distances and --rate 1/],
    ["EUR/t", /price for each unit/],
  ])("is offered for charges under the header %s", (header, note) => {
    expect(read({ "charges.csv": KM.replace("km", header) }).notes.join()).toMatch(note);
  });
});
