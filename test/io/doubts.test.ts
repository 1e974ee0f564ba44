import { expect, it } from "vitest";
import { solve } from "../../src/index.js";
import { readInstance } from "../support/reading.js";

function read(text, options) {
  const notes = [];
  const instance = readInstance(text, { budgets: [1], onNote: (note) => notes.push(note), ...options });
  return { ...solve(instance), notes: notes.join("\n") };
}
const points = (header) => `id,lat,lon,${header}\na,52,4,10\nb,52.05,4,10\n`;

it("a code fence is no row, and the lines keep their numbers", () => {
  expect(read("```csv\nid,Mint,Lemon\n1,1,0\n2,1,1\n```\n")).toMatchObject({ value: 2, total: 2, notes: "" });
  expect(() => read("```\nid,cost,profit\na,b,1\n```")).toThrow("line 3");
});

it("a unit counts in any brackets, and an unknown one gets a note", () => {
  expect(read(points("radius （km）"))).toMatchObject({ value: 2, notes: "" });
  expect(read(points("radius (furlongs)")).notes).toContain("no known unit");
});

it("a resource's header may differ in case from its flag", () => {
  expect(read("id,cost,profit,USES.VOLUME\na,1,5,3\nb,1,4,2", { limits: { volume: 2 } }).value).toBe(4);
});

it("input in which nothing can be covered gets a note", () => {
  expect(read("id,cost,profit\n").notes).toContain("nothing to choose from");
  expect(read("set,item,distance\na,b,900", { radius: 5 }).notes).toContain("check the unit of --radius");
});
