/** The ranking of a table's readings, and the options that select one. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { inflateRawSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { solve, verify } from "../../src/index.js";
import { inspect } from "../../src/io/index.js";
import { shellWord } from "../../src/io/options/spelling.js";
import { refusal } from "../support/checks.js";
import { ROOT } from "../support/files.js";
import { read } from "../support/reading.js";

const side = (name) => ({ name, content: readFileSync(join(ROOT, "test/fixtures/tables", name.split("#")[0])) });

/** `input` is a fixture's name or a table's text. */
function answer(input, budget, options = {}) {
  const { name, content } = input.includes("\n") ? { name: "t.csv", content: input } : side(input);
  const { instance, notes } = read(name, content, { goal: "solve", budgets: budget ? [budget] : [], ...options });
  const result = solve(instance);
  return {
    instance,
    result,
    value: result.value,
    chosen: result.knapsacks.flatMap(({ sets }) => sets).sort(),
    notes: notes.join("\n"),
  };
}

const lots = { sites: side("site-ids/lots.csv"), radius: "1km" };
const squad = { columns: { cost: "Salary", profit: "Points" } };

it.each([
  ["forms-multiselect.csv", 2, {}, 7, ["Rooibos", "Sencha"]],
  ["forms-multiselect.csv", 2, { choose: ["which teas*"] }, 7, ["Rooibos", "Sencha"]],
  ["weight-wgt.csv", 1, {}, 3.8, ["plum"]],
  ["utilities.csv", 1, { choose: ["K*"], atLeast: 0.01 }, 2, ["K1"]],
  ["label-or-blank.csv", 2, { choose: ["Which soups?"] }, 6, ["Leek", "Pea"]],
  ["ratings.csv", 2, { atLeast: 7 }, 5, ["Oat", "Rye"]],
  ["abundance.csv", 2, { atLeast: 1, transpose: true }, 5, ["3", "4"]],
  ["spaces.txt", 1, {}, 3, ["lime"]],
  ["site-ids/blocks.csv", 1, lots, 500, ["LOT_45"]],
  ["site-ids/blocks.csv", 1, { ...lots, existing: side("site-ids/built.csv") }, 800, ["LOT_12"]],
  ["site-ids/blocks.csv", 1, { ...lots, existing: { name: "open.txt", content: "LOT_45\n" } }, 800, ["LOT_12"]],
  [
    "site-ids/blocks.csv",
    1,
    { ...lots, existing: { name: "open.csv", content: "site_id\nLOT_45\nLOT_12" } },
    1000,
    ["LOT_70"],
  ],
  ["site-ids/blocks.csv", 1, { radius: "1km", existing: side("site-ids/built.csv") }, 800, ["100200302"]],
  ["two-sheets.xlsx#demand", 1, { sites: side("two-sheets.xlsx#poles"), radius: 5 }, 9, ["p1"]],
  ["two-sheets.xlsx", 1, { sheet: "demand", sites: side("two-sheets.xlsx"), radius: 5 }, 9, ["p1"]],
  ["wards.geojson", 1, { radius: "3km" }, 450, ["Middle"]],
  ["cumulative.pb", 0, { objective: "votes" }, 12, ["2", "3"]],
  ["squad.csv", 75, { ...squad, maxSets: 2 }, 28, ["Ed", "Flo"]],
  ["requires.csv", 2, {}, 94, ["kiln", "shed"]],
  ["weight-wgt.csv", 0, { maxSets: 1 }, 3.8, ["plum"]],
  ["at,2,1,3\n2,0,9,9\n1,9,0,9\n3,9,4,0", 1, { radius: 5 }, 2, ["1"]],
  ["id,q1_1,q1_2\n1,Tea,Not selected\n2,Tea,Not selected\n3,Not selected,Jam", 1, {}, 2, ["q1_1"]],
  [
    'id,Income?\n1,"$5,000 or less"\n2,"$5,000 or less"\n3,"$5,001 or more"',
    1,
    { choose: ["Income?"] },
    2,
    ["$5,000 or less"],
  ],
])("%s with the budget %d, case %#", (input, budget, options, value, chosen) => {
  expect(answer(input, budget, options)).toMatchObject({ value, chosen });
});

it("a stray column is left out with a note", () => {
  expect(answer("stray-column.csv", 2)).toMatchObject({ value: 5, notes: expect.stringContaining('"Gender"') });
});

it.each([
  ["two-blocks.csv", { shape: "knapsack" }, "no header row"],
  ["stryker.json", {}, "Stryker"],
  ["Timestamp,Are you a member?,Would you come again?\n9:00,Yes,No\n9:01,No,Yes", {}, "do not settle"],
  ["ratings.csv", { choose: ["Oat", "Rye"] }, "use --at-least"],
  ["ratings.csv", { choose: ["Rice"] }, "--choose Rice matches none"],
  ["squad.csv", { ...squad, existing: { name: "e.csv", content: "Name\nZed" } }, '"Zed" is none of the sites'],
  ["id,all,a,b\n1,1,1,0\n2,1,0,1\n3,1,0,0\n4,1,1,1", {}, '"all" says yes in every row'],
])("refuses %j with %j", (input, options, cause) => {
  expect(refusal(() => answer(input, 2, options))).toContain(cause);
});

describe("an unclear table", () => {
  it.each([
    ["utilities.csv", 1, {}, 2],
    ["journeys.csv", 1, { radius: 45 }, 3],
    ["label-or-blank.csv", 2, {}, 6],
    ["ratings.csv", 2, {}, 5],
    ["squad.csv", 75, {}, 33],
    ["id,Q1_1,Q1_2,Q2_1,Q2_2\n1,1,0,1,0\n2,0,1,1,0\n3,0,0,1,1", 1, {}, 1],
    ["name,weight,calories\nnuts,2,600\nrice,1,350\ntea,1,1", 2, {}, 600],
  ])("%j is refused with its readings, of which the first is right", (input, budget, given, value) => {
    const content = input.includes("\n") ? input : side(input).content;
    const { readings, isClear } = inspect(content);
    const message = refusal(() => answer(input, budget));
    expect(isClear).toBe(false);
    for (const { description } of readings.slice(0, 3)) expect(message).toContain(description);
    expect(answer(input, budget, { ...readings[0].options, ...given }).value).toBe(value);
  });
});

it("inspect describes the columns, and lists each sheet's readings", () => {
  expect(inspect(side("forms-multiselect.csv").content).columns.map(({ kind }) => kind)).toEqual([
    "id",
    "flag",
    "list",
    "flag",
  ]);
  const { readings } = inspect(side("two-sheets.xlsx").content, { inflate: inflateRawSync });
  expect(new Set(readings.map(({ flags }) => flags.slice(0, 2).join(" ")))).toEqual(
    new Set(["--sheet demand", "--sheet poles"]),
  );
});

const EXPORTS = {
  "Google Forms": `Timestamp,Which teas?,Age\n1/2/2026 9:00,"Mint, Green (hot, no milk)",30\n1/2/2026 9:00,"Black, strong",40\n1/2/2026 9:01,"Green (hot, no milk), Black, strong",50\n1/2/2026 9:02,"Mint, my own blend",20\n1/2/2026 9:03,Mint,20\n1/2/2026 9:04,None of these,20`,
  "Microsoft Forms": `ID,Start time,Completion time,Email,Name,Which teas?\n1,9:00,9:01,anonymous,,Mint;Green;\n2,9:00,9:02,anonymous,,Black;\n3,9:03,9:04,anonymous,,Green;Black;\n4,9:05,9:06,anonymous,,Mint;\n5,9:07,9:08,anonymous,,Mint;\n6,9:09,9:10,anonymous,,`,
  SurveyMonkey: `Respondent ID,Collector ID,Which teas?,,,,Your age?\n,,Mint,Green,Black,Other (please specify),Response\n1.1E+11,7,Mint,Green,,,30-39\n1.1E+11,7,,,Black,,40-49\n1.1E+11,7,,Green,Black,,30-39\n1.1E+11,7,Mint,,,Mate,18-29\n1.1E+11,7,Mint,,,,18-29\n1.1E+11,7,,,,,18-29`,
  Qualtrics: `StartDate,Duration (in seconds),Finished,ResponseId,Q1_1,Q1_2,Q1_3\nStart Date,Duration (in seconds),Finished,Response ID,Which teas? - Selected Choice Mint,Which teas? - Selected Choice Green,Which teas? - Selected Choice Black\n${["startDate", "duration", "finished", "_recordId", "QID1", "QID1", "QID1"].map((id) => `"{""ImportId"":""${id}""}"`)}\n${["1,1,", ",,1", ",1,1", "1,,", "1,,", ",,"].map((cells, row) => `2026-01-02,${30 + row},1,R_${row},${cells}`).join("\n")}`,
};

it.each(Object.entries(EXPORTS))("an export of %s is read as it comes, and by its question", (_, text) => {
  for (const options of [{}, { choose: ["Which teas?"] }]) {
    const { result, chosen } = answer(text, 2, options);
    expect([result.value, result.total, chosen]).toEqual([5, 6, [expect.stringMatching(/^Black(, strong)?$/), "Mint"]]);
  }
});

describe("a result that was saved under former ids", () => {
  const asEarly = (result, former) => {
    const renamed = JSON.parse(
      JSON.stringify(result, (_, value) => (typeof value === "string" ? (former[value] ?? value) : value)),
    );
    return { ...renamed, stats: { seconds: 0, work: 0, history: [] } };
  };

  it.each([
    ["row numbers", "site_id,cost,profit\nA,1,1\nB,1,5\nC,1,2", { A: "1", B: "2", C: "3" }],
    ["row numbers that are also ids", "site_id,cost,profit\n2,1,1\n3,1,5\n1,1,2", { 2: "1", 3: "2", 1: "3" }],
    [
      "whole headers",
      "id,Which? - Tea,Which? - Jam\nx,1,0\ny,0,1\nz,0,1",
      { Tea: "Which? - Tea", Jam: "Which? - Jam" },
    ],
  ])("such as %s still verifies, and serves as a start", (_, text, former) => {
    const { instance, result, value } = answer(text, 1);
    const early = asEarly(result, former);
    expect(early.knapsacks).not.toEqual(result.knapsacks);
    expect([verify(instance, result).problems, verify(instance, early).problems]).toEqual([[], []]);
    const seen = [];
    solve(instance, { start: early, onProgress: (progress) => seen.push([progress.foundBy, progress.value]) });
    expect(seen[0]).toEqual(["warm start", value]);
  });
});

it("a header cannot run as a command", () => {
  expect(["plain_1", "two words", "it's $(x)", "a\nb"].map(shellWord)).toEqual([
    "plain_1",
    '"two words"',
    "'it'\\''s $(x)'",
    '"a b"',
  ]);
});

it("names a survey's readings by their questions, and takes no free text for lists", () => {
  const header =
    "id,Other (please specify),Which pies do you serve? [Apple],Which pies do you serve? [Plum],Which drinks do you serve?";
  const rows = [
    '1,"a, b",Apple,,"Tea, Coffee"',
    '2,"b, c",,Plum,Tea',
    '3,"a, c",Apple,Plum,"Coffee, Juice"',
    '4,a,Apple,,"Tea, Juice"',
  ];
  const descriptions = inspect([header, ...rows].join("\n")).readings.map(({ description }) => description);
  expect(
    descriptions
      .slice(0, 2)
      .map((text) => /^The question is "(.*?)"/.exec(text)?.[1])
      .sort(),
  ).toEqual(["Which drinks do you serve?", "Which pies do you serve?"]);
  expect(descriptions.join()).not.toContain("please specify");
});
