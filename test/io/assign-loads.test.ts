/** Which column `assign` compares with a capacity, and when it refuses to. */

import { expect, it } from "vitest";
import { refusal } from "../support/checks.js";
import { read } from "../support/reading.js";

/** The first item's amounts are 10, 20 and so on, in the order of the headers. */
function tableOf(headers) {
  const row = (id, step) => [id, ...headers.split(",").map((_, at) => step * (at + 1))].join(",");
  return `id,${headers}\n${row("a", 10)}\n${row("b", 13)}\n`;
}

function costOf(items, knapsacks, options = {}) {
  const room = knapsacks ? { knapsacks: { name: "k.csv", content: tableOf(knapsacks) } } : { budgets: [99] };
  return read("i.csv", tableOf(items), { goal: "assign", ...room, ...options }).instance.items[0].cost;
}

it.each([
  ["Cost (EUR),Weight (kg)", "capacity (kg)"],
  ["Price,Gross Weight (kg)", "capacity (kg)"],
  ["price per kg,kg", "capacity (kg)"],
  ["Volume (m3),Weight (kg)", "Payload (kg),Volume (m3)"],
  ["weight,pallets", "capacity (pallets)"],
  ["weight,Crates", "capacity (crates)"],
  ["weight,Price", "budget"],
])("takes the second of %s for %s", (items, knapsacks) => expect(costOf(items, knapsacks)).toBe(20));

it("reads a lone cost against any capacity", () => {
  expect([costOf("cost", "capacity (kg)"), costOf("cost,uses.weight", "capacity"), costOf("cost")]).toEqual([
    10, 10, 10,
  ]);
});

it.each([
  ["Cost,Demand", "capacity"],
  ["Price,Demand", "capacity"],
  ["cost,weight", undefined],
  ["Price,Boxes", undefined],
])("offers the load before the money in %s", (items, knapsacks) => {
  const [money, load] = items.split(",");
  expect(refusal(() => costOf(items, knapsacks))).toMatch(new RegExp(`cost=${load}\n.*cost=${money}$`, "s"));
  expect(costOf(items, knapsacks, { columns: { cost: money } })).toBe(10);
});

it("keeps the load where a side table has prices", () => {
  expect(costOf("Fee,weight", "capacity", { items: { name: "o.csv", content: "id,qty,price\na,2,7\nb,1,8\n" } })).toBe(
    20,
  );
});

it.each([
  ["Weight (kg),Volume (m3)", "Payload (t),Volume (m3)", {}, /is in t, but "Weight \(kg\)" is in kg/],
  ["Weight (kg),Volume (m3)", "Payload (kg),Volume (m3)", { cost: "Volume (m3)" }, /"capacity=Volume \(m3\)"/],
  ["volume (l)", "capacity (m3)", {}, /is in m3, but "volume \(l\)" is in l/],
  ["Price", "capacity (kg)", {}, /is in kg, but "Price" measures money/],
  ["weight", "capacity (pallets)", {}, /measures pallets, but "weight" measures mass/],
])("does not compare %s with %s", (items, knapsacks, columns, message) => {
  expect(refusal(() => costOf(items, knapsacks, { columns }))).toMatch(message);
});

it("lets the user overrule a word", () => {
  expect(costOf("weight", "capacity (h)", { columns: { cost: "weight", capacity: "capacity (h)" } })).toBe(10);
});
