import fc from "fast-check";
import { expect, it } from "vitest";
import { generate } from "../../bench/generate.js";
import { Random } from "../../src/base/random.js";
import { solve, sweep } from "../../src/index.js";
import { gapText } from "../../src/io/figures.js";
import { readTables, writeReport, writeSummary, writeSweepReport } from "../../src/io/index.js";
import { tablesOf } from "../support/files.js";
import { AWKWARD, anyInstances } from "../support/instances.js";

it("ids stay text on the page and on the terminal", () => {
  const evil = '<script>"&\u001b[2J\u009b\u202e';
  const instance = JSON.parse(JSON.stringify(readTables(tablesOf("examples/masts"))), (_, value) =>
    typeof value === "string" ? evil + value : value,
  );
  const options = { algorithm: "greedy" };
  const result = solve(instance, options);
  for (const page of [
    writeReport(instance, result, { title: evil }),
    writeSweepReport(instance, sweep(instance, [1, 2], options)),
  ]) {
    expect(page).toContain("&#60;script&#62;");
    expect(page).toContain("<h2>Map</h2>");
    expect(page).not.toMatch(/<script|src=|href=|url\(/);
  }
  expect(writeSummary(instance, result)).toContain("\\u001b");
  expect(writeSummary(instance, result).replaceAll("\n", "")).not.toMatch(/[\p{Cc}\u202e]/u);
});

it("no result makes a page or a summary with a hole in it", () => {
  fc.assert(
    fc.property(anyInstances({ rules: true, numbers: AWKWARD }), (instance) => {
      const points = sweep(instance, [0, 1]);
      const { result } = points[1];
      const texts = [writeReport(instance, result), writeSweepReport(instance, points), writeSummary(instance, result)];
      expect(texts.join()).not.toMatch(/NaN|undefined|Infinity|\[object/);
    }),
    { numRuns: 150 },
  );
});

it("page and summary stay small at 20,000 sets", () => {
  const [{ items, sets, ...rest }, random] = [generate("sites", 20_000), new Random(1)];
  const placed = (row) => ({ ...row, x: random.unit(), y: random.unit(), radius: 0.01 });
  const instance = { ...rest, items: items.map(placed), sets: sets.map(placed) };
  const result = solve(instance, { algorithm: "greedy" });
  expect(writeReport(instance, result).length).toBeLessThan(400_000);
  expect(writeSummary(instance, result).split("\n").length).toBeLessThan(40);
});

it("a gap is never shown smaller than it is", () => {
  expect([0, 1e-20, 1.2e-6, 0.01, 0.012301].map(gapText)).toEqual(["0%", "0.0001%", "0.0002%", "1.00%", "1.24%"]);
});

it("the summary offers alternatives only as what the search found", () => {
  const items = [5, 3].map((profit) => ({ id: `worth-${profit}`, cost: 1, profit }));
  const instance = { items, knapsacks: [{ id: "van", capacity: 1 }] };
  const result = solve(instance, { alternatives: 1 });
  expect(writeSummary(instance, result)).toMatch(/\nBest others that the search found: 3\n/);
  expect(writeSummary(instance, { ...result, alternatives: [] })).toMatch(/the search found: none\n/);
});
