/** Settings for one table alone, and what `onTable` hears. */

import { expect, it } from "vitest";
import { attempted } from "../../src/base/errors.js";
import { readInstance, readTables } from "../support/reading.js";

const POINTS = "Nr,Breitengrad,Laengengrad,population\n1,52.5,13.4,1.5\n2,52.6,13.5,2\n";
const SITES = "Stand 2025\nNr|Breite|Länge|Miete\nA|52,5|13,4|1.500\nB|52,6|13,5|2.000\n";
const OPTIONS = {
  radius: 100,
  budgets: [2000],
  columns: { lat: "Breitengrad", lon: "Laengengrad" },
  sites: { name: "sites.txt", content: SITES },
};
const OWN = {
  "sites.lat": "Breite",
  "sites.lon": "Länge",
  "sites.id": "Nr",
  "sites.cost": "Miete",
  "sites.decimal": "comma",
  "sites.delimiter": "|",
  "sites.header-row": "2",
};

it("gives a side table its own roles, layout and decimal mark, and leaves the input's as they are", () => {
  const tables = [];
  const { items, sets } = readInstance(POINTS, { ...OPTIONS, perTable: OWN, onTable: (table) => tables.push(table) });
  expect(items.map(({ profit }) => profit)).toEqual([1.5, 2]);
  expect(sets).toMatchObject([
    { id: "A", cost: 1500, items: ["1"] },
    { id: "B", cost: 2000, items: ["2"] },
  ]);
  expect(tables).toMatchObject([
    { table: "sites", delimiter: "|", headerRow: 2, decimal: ",", rowCount: 2, isMapped: true },
    { table: "input", delimiter: ",", headerRow: 1, decimal: "." },
  ]);
  expect(tables[0].columns.map(({ roles }) => roles)).toEqual([["id"], ["lat"], ["lon"], ["cost"]]);
});

it("turns a role off in one table of a folder, and reads another without a header", () => {
  const files = { "items.csv": "id,cost,profit\na,2,3\n", "knapsacks.csv": "van;5\nbike;1\n" };
  const perTable = { "items.cost": "", "knapsacks.headerRow": "0", "knapsacks.id": "1", "knapsacks.capacity": "2" };
  const { items, knapsacks } = readTables(files, { perTable });
  expect([items, knapsacks]).toEqual([
    [{ id: "a", profit: 3 }],
    [
      { id: "van", capacity: 5 },
      { id: "bike", capacity: 1 },
    ],
  ]);
});

it.each([
  [{ "site.lat": "Breite" }, "bad-option", /expected one of input, items/],
  [{ "sites.height": "Breite" }, "bad-option", /"height" is no role/],
  [{ "sites.decimal": "dot" }, "bad-option", /expected point or comma/],
  [
    { ...OWN, "sites.cost": "population" },
    "unknown-header",
    /sites.txt, line 2: --table sites.cost=population matches none/,
  ],
  [{ ...OWN, "sites.capacity": "Miete" }, "unused-option", /--table sites.capacity=Miete does not apply/],
  [{ ...OWN, "knapsacks.delimiter": ";" }, "unused-option", /--table "knapsacks.delimiter=;" does not apply/],
])("refuses %j", (perTable, code, message) => {
  const error = attempted(() => readInstance(POINTS, { ...OPTIONS, perTable }));
  expect([error.problems[0].code, error.problems[0].option, error.message]).toEqual([
    code,
    "perTable",
    expect.stringMatching(message),
  ]);
});

it("describes the tables of an input that is refused", () => {
  const tables = [];
  const knapsacks = { name: "vans.csv", content: "van,payload\nsmall,700\n" };
  const error = attempted(() =>
    readInstance("name,cost,value\na,1,2\n", { knapsacks, onTable: (table) => tables.push(table) }),
  );
  expect(error.problems[0].code).toBe("missing-column");
  expect(tables.map(({ table, isMapped, rows }) => [table, isMapped, rows])).toEqual([
    ["knapsacks", true, [["small", "700"]]],
    ["input", false, [["a", "1", "2"]]],
  ]);
});

it("keeps the input's own roles and decimal mark from the tables beside it, and advises a side table's mark for it alone", () => {
  const read = (vans, perTable) =>
    readInstance("Stand\nname|cost|value\na|1.500|2\n", { knapsacks: { name: "vans.csv", content: vans }, perTable });
  const own = { "input.id": "", "input.decimal": "comma", "input.delimiter": "|", "input.headerRow": "2" };
  expect(read("name,capacity\nbig,0.5\n", own)).toMatchObject({
    items: [{ id: "1", cost: 1500 }],
    knapsacks: [{ id: "big", capacity: 0.5 }],
  });
  expect(attempted(() => read("name;capacity\nbig;2.000\n", own)).message).toMatch(
    /or --table knapsacks.decimal=comma$/,
  );
});
