import { expect, it } from "vitest";
import { solve } from "../../src/index.js";
import { inspect } from "../../src/io/index.js";
import { textOf } from "../support/files.js";
import { readInstance } from "../support/reading.js";

const LOAD = "name,value,weight,colour\na,10,6,red\nb,7,5,red\nc,6,5,blue\n";

it.each([
  [{}, 13],
  [{ required: ["a"] }, 10],
  [{ excluded: ["b"] }, 10],
  [{ required: ["b"], excluded: ["c"] }, 7],
])("takes the rules %j by id", (rules, value) => {
  expect(solve(readInstance(LOAD, { name: "load.csv", budgets: [10], ...rules })).value).toBe(value);
});

it("refuses a rule on an id that the input lacks", () => {
  expect(() => readInstance(LOAD, { name: "load.csv", budgets: [10], required: ["z"] })).toThrow(/"z"/);
});

it("tells the role of each column that it reads", () => {
  const roles = {};
  readInstance(LOAD, { name: "load.csv", budgets: [10], onColumn: (header, role) => (roles[header] = role) });
  expect(roles).toEqual({ name: "id", value: "profit", weight: "cost" });
});

it.each([
  { items: { name: "residents.csv", content: textOf("examples/recipes/residents.csv") } },
  { sites: { name: "sites.csv", content: "site,cost\nDepot,1\nMarket,2\nSchool,1\nStation,3\n" } },
])("asks for the radius of a table of distances that has a side table", (side) => {
  const options = { name: "minutes.csv", budgets: [2], ...side };
  const minutes = textOf("examples/recipes/minutes.csv");
  expect(() => readInstance(minutes, options)).toThrow(/use --radius/);
  expect(inspect(minutes, options)).toMatchObject({ isClear: false, readings: { 0: { needsRadius: true } } });
});
