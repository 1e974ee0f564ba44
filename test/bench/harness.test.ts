import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { gravestLosses, ratioToProof, tally } from "../../bench/against/compare.js";
import { readArguments } from "../../bench/arguments.js";
import { METHOD_NAMES, withoutMethods } from "../../bench/builds.js";
import { coldCall } from "../../bench/cold.js";
import { everyday } from "../../bench/everyday/families.js";
import { ensureConsistent, hasSameValue } from "../../bench/outcome.js";
import { publish } from "../../bench/tables.js";
import { solve } from "../../src/index.js";
import { scratchFolder } from "../support/files.js";

const folder = scratchFolder();

describe("two runs on one question", () => {
  const found = { status: "feasible", value: 100, bound: 110 };

  it.each([
    [1, { status: "feasible", value: 90, bound: 99 }, /the bound is 99/],
    [1, { status: "optimal", value: 99, bound: 110 }, /99 is optimal/],
    [1, { status: "infeasible", value: null, bound: 110 }, /no answer/],
    [1, { status: "feasible", value: 111, bound: 120 }, /the bound is 110/],
    [-1, { status: "feasible", value: 120, bound: 101 }, /the bound is/],
  ])("refute a false claim: direction %d, %j", (direction, claim, words) => {
    const peer = { ...found, bound: 100 + 10 * direction };
    expect(() => ensureConsistent("a case", direction, { peer, claim })).toThrow(words);
  });

  it("may differ by rounding, or in how far they got", () => {
    const rounded = { status: "optimal", value: 99.9999999, bound: 99.9999999 };
    const unknown = { status: "unknown", value: null, bound: Infinity };
    expect(() => ensureConsistent("a case", 1, { found, rounded, unknown })).not.toThrow();
    expect([rounded, unknown, { ...found, value: 99 }].map((run) => hasSameValue(found, run))).toEqual([
      true,
      false,
      false,
    ]);
  });

  it("are tallied by what is lost, and time is no loss", () => {
    const before = { status: "optimal", value: 10, bound: 10, work: 100, seconds: 1 };
    const pairs = Object.entries({
      slow: { seconds: 9 },
      laborious: { work: 400 },
      unproved: { status: "feasible", value: 11, bound: 9 },
    }).map(([name, change]) => ({ name, direction: -1, before, after: { ...before, ...change } }));
    expect(["proof", "value", "bound"].map((aspect) => tally(pairs, aspect))).toEqual(Array(3).fill([1, 0]));
    expect(gravestLosses(pairs)).toEqual(["unproved (proof lost)", "laborious (more work)"]);
    expect(ratioToProof(pairs, "work")).toBe("2.00×");
  });
});

it("a table is written on the page that has its marker", () => {
  const pages = ["main.md", "appendix.md"].map((name) => join(folder, name));
  const texts = [
    "<!-- a -->\nold\n<!-- end -->\n",
    "<!-- a-details -->\n<!-- end -->\n<!-- b -->\nkept\n<!-- end -->\n",
  ];
  for (const [at, page] of pages.entries()) writeFileSync(page, texts[at]);
  const table = { header: ["Cost"], rows: [["$1"]] };
  publish("a-details", table, pages);
  expect(pages.map((page) => readFileSync(page, "utf8"))).toEqual([
    texts[0],
    "<!-- a-details -->\n| Cost |\n| --- |\n| $1 |\n<!-- end -->\n<!-- b -->\nkept\n<!-- end -->\n",
  ]);
  expect(() => publish("c", table, pages)).toThrow("<!-- c -->");
});

describe("the benchmark's command line", () => {
  const read = (...words) => readArguments(words, ["everyday", "methods", "size"]);

  it("reports on other seeds than it compares on", () => {
    expect(read().selection.seed).toBe(701);
    expect(read("--against", "HEAD")).toMatchObject({ suites: [], against: { seed: 1 } });
  });

  it.each([
    [["--without", "luck"], `"luck" is not a method of the portfolio; choose from ${METHOD_NAMES.join(", ")}`],
    [["--family", "luck"], "is not an everyday family"],
    [["size", "--seed", "3"], "--seed applies only to"],
    [["--seeds", "0"], "expected a whole number from 1 on"],
    [["--write", "--without", METHOD_NAMES[0]], "cannot go with --without"],
  ])("refuses %j", (words, message) => expect(() => read(...words)).toThrow(message));
});

it("a build without some methods runs the others alone", () => {
  const { instance } = everyday("trucks-volume", 40, 1);
  const options = { workLimit: 3e7 };
  const usedBy = ({ stats }) => stats.methods.map(({ name }) => name).filter((name) => METHOD_NAMES.includes(name));
  const [off] = usedBy(solve(instance, options));
  const used = withoutMethods([off], (copy) =>
    usedBy(coldCall("solve", instance, options, { dist: join(copy, "dist") })),
  );
  expect(used).not.toContain(off);
  expect(used).not.toEqual([]);
});
