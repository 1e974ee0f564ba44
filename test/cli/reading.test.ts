/** Files that invite a misreading, through the command line. Each gives the right value, or names the cause and the flag that settles it. */
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { coverpack } from "../support/command.js";
import { ROOT, scratchFolder } from "../support/files.js";

const FOLDER = join(ROOT, "test/fixtures/reading");

/** Splits a command as a shell does. A word that begins with @ is a fixture. */
const wordsOf = (line) =>
  line.match(/"[^"]*"|'[^']*'|\S+/g).map((word) => word.replace(/^(["'])(.*)\1$/, "$2").replace(/^@/, `${FOLDER}/`));

async function run(line) {
  const { status, out, err } = await coverpack(...wordsOf(line));
  const [answer, said] = [out, err].map((text) => text.replaceAll(`${FOLDER}/`, "@"));
  return { status, answer, said, notes: said.split("\n").filter((own) => own.includes("note:")) };
}

const CALLS =
  'nearest @repeated-weights/times.csv --budget 1 --items @repeated-weights/calls.csv --column "profit=Total Geral"';
const AREAS =
  "solve @split-areas/areas.geojson --items @split-areas/people.csv --radius 2km --budget 1 --column id=AREA_NAME";
const HOLDS = 'solve @hold-volume --column "cost=weight (kg)" --column "capacity=cargo mass" --resource volume';
const FLEET = "cheapest @minimums-only.csv --shape knapsack --minimum seats=11 --minimum drivers=3 --limit drivers=3";
const BARE = "solve @bare-matrix/distances.csv --items @bare-matrix/nodes.csv --radius 5 --budget 1";

it.each([
  ["solve @01-semicolons-title.csv --budget 1000 --column cost=Kosten --column profit=Nutzen", /^Value 1,975.73 /],
  ["solve @02-last-numeric.csv --max-sets 1", /^Value 3 of 5.* Pea\n/s],
  ["solve @02-last-numeric.csv --max-sets 1 --choose 'Which soups*'", /^Value 3 of 5.* Pea\n/s],
  ["solve @02-only-question.csv --budget 1", /^Value 3 of 5.* Green\n/s],
  [`${BARE} --header-row 0`, /^Value 60 /],
  ["solve @common-species.csv --budget 2 --at-least 1 --transpose", /^Value 29 of 40/],
  ["solve @long-option-names.csv --budget 2", /^Value 24 /],
  ["solve @13-no.csv --max-sets 1", /^Value 3 of 5.* NO\n/s],
  ["solve @13-text.csv --max-sets 1", /^Value 4 of 5.* Text message\n/s],
  ["solve @09-target.csv --max-sets 1 --coverage proportional", /^Value 1.4 of 2.* A\n/s],
  ["solve @own-names/crates_list.csv --knapsacks @own-names/vans_list.csv", /^Value 24 /],
  ["solve @fill-by-weight.csv --budget 19 --column cost=weight --column profit=weight", /^Value 19 /],
  [`${FLEET} --target 0`, /^Cost 86,/],
  ['solve @worded-ratings.csv --budget 2 --choose "Q4 | *" --yes LOVE', /^Value 24 /],
  ["solve @03-stray-mark.csv --max-sets 1 --choose 'Which soups*'", /^Value 5 of 7/],
  ["solve @03-json-list.csv --max-sets 1 --choose 'Which soups*'", /^Value 4 of 6/],
  ["solve @04-minus99.csv --max-sets 1", /^Value 3 of 8.* Pea\n/s],
  ["solve @11-grid.csv --max-sets 1 --choose 'When are you free?'", /^Value 3 of 6.* Tuesday Evening\n/s],
  ["solve @14-preview.csv --max-sets 1 --where 'Status=IP Address'", /^Value 4 of 4/],
  ["solve @18-codes.csv --max-sets 1 --choose Q1", /^Value 4 of 6.* 2\n/s],
  ["solve @10-clubs.csv --budget 8 --max-per club=1 --merge-repeats", /^Value 140 /],
  ["cheapest @05-thousands", /^Cost 1,300.75,/],
  ["cheapest @05-thousands --decimal point", /^Cost 1,300.75,/],
  ["cheapest @06-subfolder", /^Cost 12,/],
  ["cheapest @06-sibling/project", /^Cost 70,/],
  ["cheapest @08-cost-name --column cost=Cost_USD", /^Cost 7,/],
  ["cheapest @08-locked --column required=locked_in --column excluded=locked_out", /^Cost 9,/],
  ["cheapest @18-spaces", /^Cost 7,/],
  ["solve @15-ordinal.pb --objective votes", /^Value 9 .* pond\n/s],
  ["solve @15-zero.pb", /^Value 2 of 3.* pond\n/s],
  ["solve @15-negative.pb", /^Value 2 of 3.* pond\n/s],
  ["solve @15-negative.pb --objective votes", /^Value 2 of 3.* pond\n/s],
  ["solve @15-default.pb --objective votes", /^Value 9 .* path\n/s],
])("%s is right, with no note", async (line, answer) => {
  expect(await run(line)).toMatchObject({ status: 0, answer: expect.stringMatching(answer), notes: [] });
});

it.each([
  ["solve @02-last-question.csv --max-sets 1", /^Value 3 of 5.* Pea\n/s, /specify\)" is not read/],
  ["solve @02-last-question.csv --max-sets 1 --choose 'Which soups*'", /^Value 3 of 5/, /specify\)" is not read/],
  ["solve @tokens.json", /^Value/, /"tokens" on items is not read, and every cost is 1/],
  ["solve @silent-rules.json", /^Value/, /"fixedCost".*"maxKnapsacks"/s],
  [HOLDS, /^Value 6 /, /"cargo volume" limits nothing.*--column "limits.volume=cargo volume"/],
  [`${HOLDS} --column "limits.volume=cargo volume"`, /^Value 4 /, /"base cost" is not read/],
  ["nearest @09-min.csv --max-sets 1", / South\n/, /"Min" is not read, since it sums up/],
  [
    "solve @16-empty-amount.csv --max-sets 1 --coverage proportional",
    /^Value 0.4 .* South\n/s,
    /empty amount counts 0/,
  ],
  [
    "solve @10-clubs.csv --budget 8 --max-per club=1",
    /^Value /,
    /"rovers" and "Rovers" look alike.* --merge-repeats makes them one/,
  ],
  [FLEET, /^Infeasible.*no target was given.*a target of 0/, /^Read/],
  [`${CALLS} --merge-repeats`, /^Infeasible/, /--where 'Zona!=Fora'/],
  [`${CALLS} --merge-repeats --where Zona!=Fora`, /^Total distance 43,750,/, /and 1 row\./],
  [`${AREAS} --merge-repeats`, /^Value 500 of 800/, /centroid/],
  ["solve @03-dates.csv --max-sets 1", /^Value 4 of 7/, /"Monday, March 9" \(4\).*is read as one option/s],
  ["solve @03-towns.csv --max-sets 1", /^Value 4 of 8/, /"Portland, Maine" is read as one option/],
  ["solve @04-minus99-split.csv --max-sets 1", /^Value 3 of 6.* Pea\n/s, /"-99" counts as no/],
  ["solve @04-other.csv --max-sets 1", /^Value 3 of 6/, /"Other \(please specify\)" is not read as an option/],
  ["solve @04-other.csv --max-sets 1 --choose Q1 --choose 'Other (please specify)'", /^Value 4 of 6/, /^Read/],
  ["solve @04-none.csv --max-sets 1", /^Value 2 of 5/, /None" is not read/],
  ["solve @04-none.csv --max-sets 1 --choose 'Which soups*' --choose None", /^Value 3 of 5.* None\n/s, /^Read/],
  ["solve @11-display-order.csv --max-sets 1 --choose 'Q1*'", /^Value 4 of 7.* Pea\n/s, /Display Order" is not read/],
  ["solve @14-preview.csv --max-sets 1", /^Value/, /--where 'Status!=Survey Preview'.*'Status!=Spam'/],
  ["cheapest @07-repeated", /^Cost 7,/, /the last amount counts/],
  ["cheapest @08-no-header", /^Cost 7,/, /has no header/],
  ["cheapest @08-locked", /^Cost/, /"locked_in", "locked_out" are not read/],
  ["cheapest @08-cost-name", /^Cost/, /each unit costs 1; --column cost=Cost_USD/],
  ["cheapest @marxan-prefix", /^Cost 60,/, /Marsh_specHigh.dat/],
  ["cheapest @marxan-scenarios", /^Cost 60,/, /"input_high.dat", "input_low.dat" are not read/],
  ["cheapest @marxan-scenarios/input_high.dat", /^Cost 90,/, /boundary term/],
])("%s says what it has done", async (line, answer, said) => {
  const found = await run(line);
  expect(found).toMatchObject({ answer: expect.stringMatching(answer), said: expect.stringMatching(said) });
  for (const note of found.notes) expect(note.length).toBeLessThan(250);
});

it.each([
  [BARE, /no header row.*--header-row 0/],
  ["solve @own-names/crates_list.csv @own-names/vans_list.csv", /--knapsacks @own-names\/vans_list.csv/],
  ["solve @own-names/crates_list.csv", /--budget N.*--knapsacks/],
  [CALLS, /"Baixo" is repeated; --merge-repeats/],
  [AREAS, /"MILL" is repeated; --merge-repeats/],
  ['solve @worded-ratings.csv --budget 2 --choose "Q4 | *"', /"LOVE".*--yes WORD/],
  ["solve @12-ranking.csv --max-sets 1 --choose 'Put these*'", /every cell lists every option.*--at-most 1/],
])("%s is refused with the flag that settles it", async (line, said) => {
  expect(await run(line)).toMatchObject({ status: 2, said: expect.stringMatching(said) });
});

describe("the first command that is offered", () => {
  it.each([
    ["solve @01-semicolons.csv --budget 1000", /^Value 1,975.73 .*Dach/s],
    ["nearest @store-pairs.csv --budget 1", /^Total distance 99,800,.* Store_2\n/s],
    ["nearest @09-households.csv --max-sets 1", / South\n/],
    ["solve @11-likert.csv --max-sets 2", /^Value 5 of 6.* Leek, Pea\n/s],
    ["solve @04-unavailable.csv --max-sets 1", /^Value 2 of 5/],
    ["solve @12-ranking.csv --max-sets 1", /^Value 3 of 5.* Pea\n/s],
    ["inspect @12-ranks.csv --max-sets 1", /^Value 3 of 5.* Pea\n/s],
    ["inspect @18-project", /^Cost 7,/],
  ])("by %s is right", async (line, answer) => {
    const first = await run(line);
    const [, offered] = /^ {3}coverpack (.*)$/m.exec(first.said + first.answer);
    expect((await run(offered)).answer).toMatch(answer);
  });
});

it("convert writes the tables of an instance without knapsacks", async () => {
  const folder = join(scratchFolder(), "tables");
  expect((await run(`convert @own-names/crates_list.csv --to csv --out "${folder}"`)).status).toBe(0);
  expect((await run(`solve "${folder}" --knapsacks @own-names/vans_list.csv`)).answer).toMatch(/^Value 24 /);
});

it("the help groups the flags by task, in short lines", async () => {
  const { answer } = await run("solve --help");
  expect(answer).toMatch(/Further files:\n {2}--knapsacks FILE.*Columns and rows:.*--where.*The search:/s);
  expect(Math.max(...answer.split("\n").map(({ length }) => length))).toBeLessThanOrEqual(110);
});
