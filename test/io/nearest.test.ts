import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { nearest } from "../../src/index.js";
import {
  readMps,
  writeGeoJson,
  writeMps,
  writePlan,
  writeReport,
  writeSummary,
  writeTables,
} from "../../src/io/index.js";
import { solveLp } from "../../src/lp/index.js";
import { refusal } from "../support/checks.js";
import { coverpack } from "../support/command.js";
import { ROOT, scratchFolder } from "../support/files.js";
import { readInstance, readTables } from "../support/reading.js";

const read = (text, options) => readInstance(text, { name: "table.csv", goal: "nearest", budgets: [1], ...options });

const SAME_QUESTION = {
  points: "id,x (km),y (km)\na,0,0\nb,3,0\nc,7,0",
  pairs: "origin,destination,distance (km)\na,a,0\na,b,3\na,c,7\nb,a,9\nb,a,3\nb,b,0\nb,c,4\nc,a,\nc,b,4\nc,c,0",
  matrix: "id (km),a,b,c\na,0,3,7\nb,3,0,4\nc,7,4,0",
};

it.each(Object.entries(SAME_QUESTION))(
  "reads %s with no radius, and takes a radius as the longest distance allowed",
  (_, text) => {
    const instance = read(text);
    const result = nearest(instance);
    expect([result.distance, result.knapsacks[0].sets]).toEqual([7, ["b"]]);
    expect(writeSummary(instance, result)).toContain("The mean distance is 2.33 km, and the worst is 4 km.");
    expect(writePlan(instance, result).split("\r\n")[3]).toBe("c,b,4,1,budget-1");
    expect([4, 3.5].map((radius) => nearest(read(text, { radius })).status)).toEqual(["optimal", "infeasible"]);
    expect(nearest(readTables(writeTables(instance), { goal: "nearest" })).distance).toBe(7);
    const relaxed = (measure) => solveLp(readMps(writeMps(instance, { measure })).program).objective;
    expect(relaxed("total")).toBeCloseTo(7);
    expect(relaxed("worst")).toBeGreaterThanOrEqual(3.5 - 1e-9);
    expect(relaxed("worst")).toBeLessThanOrEqual(4);
  },
);

it("reads OR-Library's graphs, where a repeated edge takes its last length", () => {
  expect(nearest(readInstance("3 3 1\n1 2 9\n2 3 4\n2 1 3\n", { goal: "nearest" })).distance).toBe(7);
});

it.each([
  [SAME_QUESTION.pairs, { goal: "solve" }, /use --radius.*coverpack nearest/],
  [SAME_QUESTION.matrix, { goal: "solve" }, /coverpack nearest/],
  ["origin,destination,distance\na,b,-1", {}, /line 2, column 3 \(distance\): must not be negative/],
  ["id,x,y\na,0,0\nb,,1", {}, /line 3, column 2 \(x\): is empty/],
  ["set,item\na,b", {}, /no column for distance/],
  [SAME_QUESTION.points, { need: 2 }, /--need: does not apply to nearest/],
])("refuses %j with %j", (text, options, message) => {
  expect(refusal(() => read(text, options))).toMatch(message);
});

const villages = join(ROOT, "examples/recipes/villages.geojson");

it("says on a map and for a GIS which site serves each item", () => {
  const instance = readInstance(readFileSync(villages), { goal: "nearest", budgets: [2] });
  const result = nearest(instance);
  const items = JSON.parse(writeGeoJson(instance, result)).features.filter(
    ({ properties }) => properties.kind === "item",
  );
  expect(items.map(({ properties: { id, servedBy, distance } }) => ({ item: id, set: servedBy, distance }))).toEqual(
    result.served,
  );
  expect(writeReport(instance, result)).toMatch(
    /<h2>Map.*If closed.*Share served within each distance.*Longest trips/s,
  );
});

it("has the commands of the other goals", async () => {
  const saved = join(scratchFolder(), "result.json");
  const first = await coverpack("nearest", villages, "--budget", "2", "--worst", "--explain", "--out", saved);
  expect(first.out).toMatch(/^Worst distance .*what closing it would add/s);
  expect((await coverpack("verify", villages, saved, "--budget", "2")).out).toMatch(/^Valid: .*the worst distance is/);
  const swept = await coverpack("sweep", villages, "--nearest", "--budget", "1", "--scales", "1,2,3");
  expect(swept.out).toMatch(/^scale +sites +mean +bound +worst +gap +status +enter +leave\n +1 +1 .*\n +3 +3 /s);
  expect((await coverpack("convert", villages, "--worst", "--budget", "2", "--to", "lp")).out).toMatch(
    /Minimize\n distance:\n +\+ 1 worst/,
  );
});
