import { readFileSync } from "node:fs";
import { join } from "node:path";
import { PassThrough } from "node:stream";
import { buffer } from "node:stream/consumers";
import ExcelJS from "exceljs";
import { describe, expect, it } from "vitest";
import writeXlsxFile from "write-excel-file/node";
import { solve } from "../../src/index.js";
import { XmlScanner } from "../../src/io/syntax/xml.js";
import { refusal } from "../support/checks.js";
import { ROOT } from "../support/files.js";
import { read } from "../support/reading.js";

async function byExcelJs(sheets, change = () => {}) {
  const book = new ExcelJS.Workbook();
  for (const [name, rows] of Object.entries(sheets)) book.addWorksheet(name).addRows(rows);
  change(book);
  return Buffer.from(await book.xlsx.writeBuffer());
}

async function streamed(sheets) {
  const stream = new PassThrough();
  const book = new ExcelJS.stream.xlsx.WorkbookWriter({ stream, useSharedStrings: false, zip: { forceZip64: true } });
  for (const [name, rows] of Object.entries(sheets)) {
    const sheet = book.addWorksheet(name);
    for (const row of rows) sheet.addRow(row).commit();
  }
  return (await Promise.all([buffer(stream), book.commit()]))[0];
}

const byWriteExcelFile = (sheets) =>
  writeXlsxFile(Object.entries(sheets).map(([sheet, data]) => ({ sheet, data }))).toBuffer();

const load = [
  ["id", "cost", "profit"],
  ["007", 1.234, 5],
  ['a <&"> b', 2, 3],
];
const items = [
  { id: "007", cost: 1.234, profit: 5 },
  { id: 'a <&"> b', cost: 2, profit: 3 },
];

describe.each([
  ["exceljs", byExcelJs],
  ["exceljs as a stream, in ZIP64", streamed],
  ["write-excel-file", byWriteExcelFile],
])("a workbook by %s", (_, write) => {
  it("keeps text as text and numbers as numbers", async () => {
    expect(read("a.xlsx", await write({ Load: load }))).toMatchObject({ instance: { items }, notes: [] });
  });

  it("may have a title, a margin and empty cells", async () => {
    const rows = [
      ["Survey 2026"],
      [null],
      [null, "Respondent", "Mint", "Lemon"],
      [null, 1, "x", null],
      [null, 2, null, true],
      [null, 3, 1, 0],
    ];
    expect(read("a.xlsx", await write({ Survey: rows })).instance.sets).toEqual([
      { id: "Mint", items: ["1", "3"] },
      { id: "Lemon", items: ["2"] },
    ]);
  });

  it("is a folder where its sheets are named like the tables", async () => {
    const { instance, notes } = read(
      "a.xlsx",
      await write({
        Items: load,
        knapsacks: [
          ["id", "capacity"],
          ["van", 2],
        ],
        About: [["ours"]],
      }),
    );
    expect([solve(instance).value, notes]).toEqual([5, [expect.stringContaining('"About" is not read')]]);
  });

  it("needs a sheet named where it has several", async () => {
    const book = await write({ Monday: load.slice(0, 2), Tuesday: load });
    expect(refusal(() => read("a.xlsx", book))).toContain('"Monday", "Tuesday": choose one with --sheet');
    expect(read("a.xlsx", book, { sheet: "tuesday" }).instance.items).toEqual(items);
    expect(refusal(() => read("a.xlsx", book, { sheet: "Friday" }))).toContain('has no sheet "Friday"');
  });

  it("names the place of a bad cell", async () => {
    const book = await write({ Load: [...load, ["c", "heavy", 1]] });
    expect(refusal(() => read("a.xlsx", book))).toContain(
      'a.xlsx, sheet "Load", row 4, column 2 (cost): expected a number',
    );
  });
});

const withCell = (cell, numFmt) =>
  byExcelJs({ Load: load }, (book) =>
    Object.assign(book.worksheets[0].getCell("B3"), { value: cell }, numFmt && { numFmt }),
  );

it("takes a formula's saved value as the sheet shows it, and refuses one without", async () => {
  expect(read("a.xlsx", await withCell({ formula: "0.1+0.2", result: 0.1 + 0.2 })).instance.items[1].cost).toBe(0.3);
  const [unsaved, failed] = [
    await withCell({ formula: "B2" }),
    await withCell({ formula: "1/0", result: { error: "#DIV/0!" } }),
  ];
  expect(refusal(() => read("a.xlsx", unsaved))).toContain("row 3, column 2 (cost): this formula has no saved value");
  expect(refusal(() => read("a.xlsx", failed))).toContain("found the error #DIV/0!");
});

it("does not take a time of day for a number", async () => {
  const book = await withCell(15 / 1440, "h:mm");
  expect(refusal(() => read("a.xlsx", book))).toContain('found "00:15:00"');
});

it("reads rich text and inline strings", async () => {
  expect(
    read("a.xlsx", await withCell({ richText: [{ text: "1" }, { text: "2", font: { bold: true } }] })).instance.items[1]
      .cost,
  ).toBe(12);
  const inline = readFileSync(join(ROOT, "test/fixtures/cases/items.xlsx"));
  expect(solve(read("items.xlsx", inline, { budgets: [3] }).instance).value).toBe(8);
});

it("refuses a workbook that is encrypted, cut short or too large unpacked", async () => {
  const book = await byExcelJs({ Load: load });
  const withSize = (size) => {
    const copy = Buffer.from(book);
    copy.writeUInt32LE(size, copy.lastIndexOf("xl/worksheets/sheet1.xml") - 46 + 24);
    return copy;
  };
  const locked = Buffer.concat([Buffer.from("d0cf11e0a1b11ae1", "hex"), Buffer.from("EncryptedPackage", "utf16le")]);
  expect(refusal(() => read("a.xlsx", locked))).toContain("is encrypted");
  expect(refusal(() => read("a.xlsx", book.subarray(0, 3000)))).toContain("cut short");
  expect(refusal(() => read("a.xlsx", withSize(4e9)))).toContain("over the limit of 500 MB");
  expect(refusal(() => read("a.xlsx", withSize(10)))).toContain("unpacks past the size");
});

it("expands the built-in entities of XML and no others", () => {
  const texts = (source) => {
    const found = [];
    for (const xml = new XmlScanner(source, "a.xml"); xml.next(); ) if (xml.kind === "text") found.push(xml.text);
    return found.join("");
  };
  expect(texts('<?xml version="1.0"?><x:a b=">">&lt;&#233;&#xe9;&amp;lt;<!-- c --><![CDATA[&d;]]></x:a>')).toBe(
    "<éé&lt;&d;",
  );
  expect(refusal(() => texts('<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>'))).toContain("no other is expanded");
});

it("reads the sheets charges and costs for assign, and says so under another goal", async () => {
  const inNorth = (amount) => [
    ["item", "north"],
    ["a", amount],
  ];
  const book = await byExcelJs({
    items: [
      ["id", "cost", "profit"],
      ["a", 1, 1],
    ],
    knapsacks: [
      ["id", "capacity"],
      ["north", 9],
    ],
    Charges: inNorth(7),
    costs: inNorth(3),
  });
  const { instance, notes } = read("b.xlsx", book, { goal: "assign" });
  expect([instance.items[0], notes]).toMatchObject([{ charges: { north: 7 }, costs: { north: 3 } }, []]);
  expect(read("b.xlsx", book).notes[0]).toMatch(/"Charges" is not read, since it counts only for assign/);
});
