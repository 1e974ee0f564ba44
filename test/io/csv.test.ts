import { parse } from "csv-parse/sync";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { check } from "../../src/check/instance.js";
import { solve } from "../../src/index.js";
import { CsvScanner } from "../../src/io/csv/records.js";
import { writePlan, writeTables } from "../../src/io/index.js";
import { refusal } from "../support/checks.js";
import { tablesOf } from "../support/files.js";
import { AWKWARD, anyInstances } from "../support/instances.js";
import { readInstance, readTables } from "../support/reading.js";

const read = (text, options = {}) => readInstance(text, { name: "t.csv", budgets: [10], ...options });
const textFrom = (letters, minLength = 0) => fc.string({ unit: fc.constantFrom(...letters), minLength, maxLength: 6 });

it("splits records as csv-parse does", () => {
  const cell = fc.oneof(
    textFrom("ab1é"),
    textFrom('a,;\t"\n é').map((text) => `"${text.replaceAll('"', '""')}"`),
  );
  fc.assert(
    fc.property(fc.array(fc.array(cell, { minLength: 2 })), fc.constantFrom(",", ";", "\t"), (rows, delimiter) => {
      const text = rows.map((row) => `${row.join(delimiter)}\n`).join("");
      expect([...new CsvScanner(text, delimiter, "t").records()].map(({ cells }) => cells)).toEqual(
        parse(text, { delimiter, relax_column_count: true }),
      );
    }),
    { numRuns: 500 },
  );
});

describe.each(["examples/ships", "examples/masts"])("%s, as people save it", (folder) => {
  const tables = tablesOf(folder);
  const cells =
    (change, delimiter = ",") =>
    (text) =>
      text
        .trimEnd()
        .split("\n")
        .map((line, row) =>
          line
            .split(",")
            .map((cell) => change(cell, row))
            .join(delimiter),
        )
        .join("\n");
  const local = (locale) => (cell) =>
    /^-?[\d.]+$/.test(cell) ? Number(cell).toLocaleString(locale, { minimumFractionDigits: 4 }) : cell;
  const utf16 = (text) => Buffer.from(`\ufeff${text}`, "utf16le");

  it.each([
    ["a byte-order mark and CRLF", (text) => Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`)],
    ["CR alone", (text) => text.replaceAll("\n", "\r")],
    ["UTF-16 with tabs", (text) => utf16(text.replaceAll(",", "\t"))],
    ["big-endian UTF-16", (text) => utf16(text).swap16()],
    ["a sep line", (text) => `sep=;\n${text.replaceAll(",", ";")}`],
    ["quotes everywhere", cells((cell) => `"${cell}"`)],
    ["German numbers", cells(local("de-DE"), ";")],
    ["French numbers", cells(local("fr-FR"), ";")],
    ["English numbers in quotes", cells((cell) => `"${local("en-US")(cell)}"`)],
    ["loud and padded headers", cells((cell, row) => (row === 0 ? ` ${cell.toUpperCase()} ` : cell))],
    ["an extra column", (text) => text.replace(/^(?=.)/gm, "remark,")],
    ["empty rows", (text) => text.replaceAll("\n", "\n,,\n\n")],
    ["a title", (text) => `Budget and cost plan, 2026\n\n${text}`],
  ])("%s", (_, save) => {
    const saved = Object.fromEntries(Object.entries(tables).map(([name, text]) => [name, save(text)]));
    expect(readTables(saved)).toEqual(readTables(tables));
  });
});

describe("one table", () => {
  it("keeps ids as text, and knows the usual headers and Windows-1252", () => {
    const bytes = Buffer.from("Name;Weight (kg);Value\n007;1,5;1.200,5\n060750479.01;2;3\nCaf\xe9 \x80;1;1", "latin1");
    const notes = [];
    expect(read(bytes, { onNote: (note) => notes.push(note) }).items).toEqual([
      { id: "007", cost: 1.5, profit: 1200.5 },
      { id: "060750479.01", cost: 2, profit: 3 },
      { id: "Café €", cost: 1, profit: 1 },
    ]);
    expect(notes).toEqual([expect.stringMatching(/read as Windows-1252/)]);
  });

  it("reads sets with a list in one cell", () => {
    expect(read('id,cost,items\na,2,x;y\nb,3,"y; z"').sets.map(({ items }) => items)).toEqual([
      ["x", "y"],
      ["y", "z"],
    ]);
  });

  it("reads a distance table through mapped headers, with the boundary included", () => {
    const text = "store,tract,distance,POP\ns,a,5,10\ns,b,6,20\nt,b,1,20";
    expect(read(text, { radius: 5, columns: { set: "store", item: "tract", profit: "POP" } })).toMatchObject({
      items: [
        { id: "a", profit: 10 },
        { id: "b", profit: 20 },
      ],
      sets: [
        { id: "s", items: ["a"] },
        { id: "t", items: ["b"] },
      ],
    });
  });

  it("settles an ambiguous number by the option", () => {
    expect([".", ","].map((decimal) => read("id;cost\na;1,234", { decimal }).items[0].cost)).toEqual([1234, 1.234]);
  });

  it.each([
    ["id;cost\na;1,234", /t\.csv, line 2, column 2 \(cost\): "1,234" is ambiguous/],
    ["id,cost\na,1\nb,2\nTotal,3", /line 4, column 1 \(id\): "Total" looks like a total row/],
    ["id,cost\na,1\nb,2\n,3", /line 4, column 1 \(id\): is empty/],
    ["id,cost\na,1\na,2", /line 3, column 1 \(id\): "a" is repeated/],
    ["id,cost\na,ten", /line 2, column 2 \(cost\): expected a number/],
    ["id,cost\na,-1", /must not be negative/],
    ["id,cost\na,1,5", /line 2, column 3: this row has more cells/],
    ['id,cost\n"a,1', /line 2, column 1: this quote is never closed/],
    ["id,cost,proft\na,1,2", /--column profit=proft/],
    ["id,size,weight\na,1,2", /both "size" and "weight" could be cost/],
    ["id,lat,lon\na,1,2", /use --radius/],
    [
      Buffer.concat([Buffer.from("id,cost\nété,1\n"), Buffer.from("\xe9,2", "latin1")]),
      /line 3, column 1: this byte is not UTF-8/,
    ],
    [Buffer.from("PK\x03\x04rest"), /workbook.*CSV/],
  ])("refuses %j", (text, message) => {
    expect(refusal(() => read(text))).toMatch(message);
  });
});

it("a misnamed table in a folder is not left out in silence", () => {
  const { "knapsacks.csv": text, ...rest } = tablesOf("examples/ships");
  expect(refusal(() => readTables({ ...rest, "knapsack.csv": text }))).toMatch(/did you mean knapsacks\.csv/);
  expect(refusal(() => readTables({ ...rest, "knapsacks.xlsx": "" }))).toMatch(/workbook/);
});

describe("writing", () => {
  const prefix = textFrom("=+-@'\"\t\n,;|[] 0aé😀");
  const renamed = fc
    .tuple(anyInstances({ rules: true, numbers: AWKWARD }), prefix)
    .map(([instance, text]) =>
      JSON.parse(JSON.stringify(instance), (_, value) => (typeof value === "string" ? text + value : value)),
    );

  /** The checked instance, with resources by name, since their order depends on where each first appears. */
  function meaningOf(instance) {
    const { uses, limits, resources, notes: _, ...rest } = check(instance);
    const owner = (e) => uses.start.findIndex((start) => start > e);
    return {
      ...rest,
      uses: Array.from(uses.index, (r, e) => `${owner(e)} ${resources[r]} ${uses.amount[e]}`).sort(),
      limits: Array.from(
        limits.resource,
        (r, at) => `${limits.node[at]} ${resources[r]} ${limits.capacity[at]}`,
      ).sort(),
    };
  }

  it("tables read back as the same instance, whatever the ids", () => {
    fc.assert(
      fc.property(renamed, (instance) => {
        expect(meaningOf(readTables(writeTables(instance)))).toEqual(meaningOf(instance));
      }),
      { numRuns: 400 },
    );
  });

  it("a plan has a row for each set, and no cell that a spreadsheet would run", () => {
    fc.assert(
      fc.property(renamed, (instance) => {
        const result = solve(instance, { algorithm: "greedy" });
        const [, ...rows] = parse(writePlan(instance, result), { bom: true });
        expect(rows.filter(([, knapsack]) => knapsack === "").length).toBe(
          result.unassigned.length + (result.existing?.length ?? 0),
        );
        expect(rows.filter(([, knapsack]) => knapsack !== "").length).toBe(result.contributions.length);
        expect(rows.flat().filter((cell) => /^(\s*[=+\-@]|\t)/.test(cell))).toEqual([]);
      }),
      { numRuns: 200 },
    );
  });
});
