/** The view of an answer, and the summary and the report that show it. */

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { cheapest, nearest, solve } from "../../src/index.js";
import { shortFigure } from "../../src/io/figures.js";
import {
  readInstance,
  readTables,
  viewAnswer,
  writeGeoJson,
  writeReport,
  writeSummary,
  writeTables,
} from "../../src/io/index.js";
import { boundText } from "../../src/io/view/proof.js";
import { refusal } from "../support/checks.js";
import { coverpack } from "../support/command.js";
import { ROOT, scratchFolder, tablesOf, textOf } from "../support/files.js";
import { AWKWARD, anyInstances } from "../support/instances.js";

const ships = readTables(tablesOf("examples/ships"));
const VILLAGES = textOf("examples/recipes/villages.geojson");
const numberOf = (text) => Number(text.replaceAll(",", ""));
const copiesIn = ({ rows }) => rows(Infinity).rows.flatMap(({ id, listedCopies = 1 }) => Array(listedCopies).fill(id));

it("accounts for every set and item of any result, in its lists and in its tree", () => {
  fc.assert(
    fc.property(anyInstances({ rules: true, numbers: AWKWARD }), (instance) => {
      const result = solve(instance);
      const { plan } = viewAnswer(instance, result);
      expect(plan === null).toBe(result.status === "infeasible");
      if (!plan) return;
      const { chosen, leftOut, unchosen = leftOut } = plan.lists;
      expect(copiesIn(chosen).sort()).toEqual(result.knapsacks.flatMap(({ sets }) => sets).sort());
      expect(copiesIn(leftOut).sort()).toEqual([...result.uncovered].sort());
      expect(copiesIn(unchosen).sort()).toEqual([...result.unassigned].sort());
      const counts = plan.loads.lines.filter(({ kind }) => kind === "knapsack").map(({ count }) => count);
      expect(counts.sort()).toEqual(result.knapsacks.map(({ sets }) => new Set(sets).size).sort());
    }),
    { numRuns: 150 },
  );
});

it("never rounds a bound towards the answer", () => {
  const amounts = fc.double({ min: 1e-6, max: 1e12, noNaN: true });
  fc.assert(
    fc.property(amounts, amounts, (bound, answer) => {
      expect((numberOf(boundText(bound, answer)) - bound) * Math.sign(bound - answer)).toBeGreaterThanOrEqual(
        -1e-15 * bound,
      );
    }),
    { numRuns: 2000 },
  );
  // A proved optimum that the user's own digits give is its own bound, in full.
  expect([12.345649, 123456.78912].map((own) => boundText(own, own))).toEqual(["12.345649", "123,456.78912"]);
  expect([1234567.89, 28547101.36824152, 2 / 3, 0.000125].map((own) => shortFigure(own))).toEqual([
    "1,234,567.89",
    "28,547,101",
    "0.666667",
    "0.000125",
  ]);
});

it("counts copies against copies, in the data's words, and puts the proof after the plan", () => {
  const result = solve(ships);
  for (const text of [writeSummary(ships, result), writeReport(ships, result)]) {
    expect(text).toMatch(
      /takes 15 of 25 containers.*What goes into the holds.*kestrel.* of 140 t.*kestrel-fore.*Left out.*Optimal: it is proved.*The search/s,
    );
    expect(text.replace(/<style>.*<\/style>|<[^>]*>/gs, " ")).not.toMatch(/\b(sets?|items?|knapsacks?|algorithm)\b/);
  }
});

it("leads nearest with the mean, and gives all distances one unit", () => {
  const instance = readInstance(VILLAGES, { goal: "nearest", budgets: [2] });
  const result = nearest(instance);
  const { firstLine, plan } = viewAnswer(instance, result);
  expect(firstLine).toBe("Total distance 28,547,101, lower bound 28,547,101, gap 0%");
  expect(plan.tiles[0]).toMatchObject({ name: "Mean distance", text: "4.8 km" });
  const closings = plan.lists.chosen.rows(9).rows.map(({ cells }) => cells.at(-1));
  expect(
    [...closings, ...plan.lists.trips.rows(9).rows.map(({ cells }) => cells.at(-1))].filter(
      (text) => !/^\+?[\d.]{1,5} km$/.test(text),
    ),
  ).toEqual([]);
  const [header, longest] = parse(plan.lists.trips.toCsv(), { bom: true });
  expect([header.at(-1), Number(longest.at(-1))]).toEqual(["Distance (m)", result.worstDistance]);
});

it("prints a short answer whole, and a long one abridged", () => {
  const summaryOf = (count) => {
    const items = Array.from({ length: count }, (_, at) => ({ id: `site ${at}`, cost: 1 }));
    const instance = { items, knapsacks: [{ id: "budget", capacity: count }] };
    return writeSummary(instance, solve(instance));
  };
  expect(summaryOf(100).match(/site \d+/g)).toHaveLength(100);
  expect(summaryOf(101)).toContain("site 5 and 95 more");
});

it("says what has changed since the start, in the summary and the report", () => {
  const result = solve(readTables(tablesOf("examples/ships"), { excluded: ["coffee"] }), { start: solve(ships) });
  for (const write of [writeSummary, writeReport])
    expect(write(ships, result)).toMatch(/Added.*\(to .*Dropped.*coffee \(from /s);
  expect(writeSummary(ships, solve(ships, { start: solve(ships) }))).toContain("Nothing has changed since the start.");
});

it("finds a row by its whole name before those that only hold it, and saves users' text as text", () => {
  const items = ["=cmd", "Site 10", "Site 1"].map((id, at) => ({ id, cost: 2, profit: 9 - at }));
  const instance = { items, knapsacks: [{ id: "van", capacity: 1 }] };
  const { leftOut } = viewAnswer(instance, solve(instance)).plan.lists;
  expect(leftOut.rows(1, " site 1")).toMatchObject({ rows: [{ id: "Site 1" }], count: 2 });
  expect(leftOut.toCsv()).toContain("'=cmd");
});

describe("the map", () => {
  const mapOf = (positions, more = {}) => {
    const items = positions.map((position, at) => ({ id: `p${at}`, ...position }));
    const instance = { items, sets: items.map((item) => ({ ...item, items: [item.id], ...more[item.id] })) };
    const result = cheapest(instance, { target: 2 });
    return { ...viewAnswer(instance, result).plan.map(), report: writeReport(instance, result) };
  };

  it("keeps neighbours together across the date line and across a pole, with north up", () => {
    const { points } = mapOf([
      { lat: 0, lon: 179.5 },
      { lat: 0, lon: -179.5 },
      { lat: 1, lon: 180 },
    ]);
    expect([points[2] - points[0], points[5] - points[1]].map((metres) => (metres / 111_195).toFixed(2))).toEqual([
      "1.00",
      "1.00",
    ]);
    const polar = mapOf([
      { lat: -89.5, lon: 0 },
      { lat: -89.5, lon: 180 },
    ]).points;
    expect((polar[1] - polar[3]) / 111_195).toBeCloseTo(1, 3);
  });

  it("tells existing, required and excluded sites from the others", () => {
    const rules = { p0: { existing: true }, p1: { required: true }, p2: { excluded: true } };
    const { layers, report } = mapOf(
      [0, 1, 2].map((x) => ({ x, y: 0 })),
      rules,
    );
    expect(["existing", "chosen", "required", "excluded"].map((layer) => [...layers[layer]])).toEqual([
      [0],
      [1],
      [1],
      [2],
    ]);
    expect(report).toMatch(/class="site existing" d="M.*chosen sets \(1\).*there already \(1\)/s);
  });
});

describe("names", () => {
  const namesOf = (name, text, options) => readInstance(text, { name, goal: "cheapest", ...options }).names;

  it.each([
    ["crates.csv", "name,weight (kg),value\na,1,2", {}, { items: "crates", cost: "kg" }],
    ["a.csv", "order_id,price,benefit (€)\na,1,2", {}, { items: "orders", profit: "€" }],
    [
      "a.csv",
      "Projekt,Kosten,Nutzen\na,1,2",
      { columns: { id: "Projekt", cost: "Kosten", profit: "Nutzen" } },
      { profit: "Nutzen", cost: "Kosten" },
    ],
    // A row of this file is a block, and not a resident.
    [
      "residents.csv",
      "name,lat,lon,population\na,1,2,30",
      { radius: 5 },
      { sets: "sites", items: "places", profit: "people" },
    ],
    // The rows of a matrix are not what its file is called after.
    ["products.csv", "respondent,A,B\n1,1,0\n2,0,1", {}, { sets: "options", items: "respondents" }],
    ["a.csv", "name,cost,profit\na,1,2", {}, undefined],
    // Brackets may hold anything.
    ["a.csv", "name,weight,value (optional)\na,1,2", {}, undefined],
    ["a.csv", "name,cost (k€),population (2020)\na,1,2", {}, { profit: "people", cost: "k€" }],
    [
      "crates.csv",
      "name,cost,profit\na,1,2",
      { names: { items: "pallets", cost: "m³" } },
      { items: "pallets", cost: "m³" },
    ],
  ])("%s with %j", (name, text, options, names) => {
    expect(namesOf(name, text, options)).toEqual(names);
  });

  it("survive as tables, and come before the headers' words there", () => {
    const names = { ...ships.names, profit: "=€, net", sets: "007" };
    expect(readTables(writeTables({ ...ships, names })).names).toEqual(names);
  });

  it.each([[["Ann", "Bo"]], [{ a: "Ann", items: "crates" }], [{ items: 3 }]])(
    "%j is another use of the word, and gets a note",
    (names) => {
      const result = solve({ ...ships, names });
      expect(result.notes).toEqual([expect.stringMatching(/^"names" on the instance is not read/)]);
      expect(writeSummary({ ...ships, names }, result)).toContain("15 of 25 items");
    },
  );

  it("have a flag, which refuses an unknown key", async () => {
    const { out } = await coverpack(
      "solve",
      join(ROOT, "examples/harbour.json"),
      "--name",
      "sets=masts",
      "--name",
      "profit=people",
    );
    expect(out).toMatch(/^Value 85 of 93 \(91.4%\), bound 85, gap 0%\nThe plan chooses 2 of 4 masts.*85 of 93 people/);
    expect(refusal(() => namesOf("a.csv", "name,cost\na,1", { names: { site: "x" } }))).toMatch(
      /"site" is none of sets, items/,
    );
  });
});

describe("GeoJSON keeps the input's other properties", () => {
  const propertiesOf = (text) => JSON.parse(text).features.map(({ properties }) => properties);

  it("as they stand, and under another name where they clash", () => {
    const given = JSON.parse(
      '{ "name": "a", "kind": "school", "input_kind": 1, "tags": { "roof": true }, "note": null, "__proto__": 2 }',
    );
    const text = JSON.stringify({
      type: "Feature",
      properties: given,
      geometry: { type: "Point", coordinates: [1, 2] },
    });
    const instance = readInstance(text, { radius: 1, budgets: [1] });
    const { kind, ...others } = given;
    for (const [at, properties] of propertiesOf(writeGeoJson(instance, solve(instance))).entries())
      expect(properties).toMatchObject({ ...others, kind: ["site", "item"][at], input_input_kind: kind });
  });

  it("from the unread keys of an instance", () => {
    const instance = { items: [{ id: "a", ward: "North", lat: 1, lon: 2 }], knapsacks: [{ id: "k", capacity: 1 }] };
    expect(propertiesOf(writeGeoJson(instance, solve(instance)))).toMatchObject([{ id: "a", ward: "North" }]);
  });

  it("from a table too, without changing a postcode", async () => {
    const [input, out] = ["a.csv", "plan.geojson"].map((name) => join(scratchFolder(), name));
    writeFileSync(input, "name,lat,lon,zip,year\na,1,2,01067,1990\nb,3,4,10115,\n");
    await coverpack("solve", input, "--radius", "1km", "--budget", "1", "--out", out);
    expect(propertiesOf(readFileSync(out, "utf8")).slice(0, 2)).toMatchObject([
      { zip: "01067", year: 1990 },
      { zip: "10115", year: null },
    ]);
  });
});

it("a sweep's table names what enters and leaves", async () => {
  const { out } = await coverpack("sweep", join(ROOT, "examples/ships"), "--scales", "1,2", "--only", "petrel");
  expect(out).toMatch(/enter +leave\n.*\n +2 +70,100 .*optimal +steel-coils +textiles\n$/);
});

it("says of a minimised objective what could be saved, since the gap is no distance from the best", () => {
  const result = { ...cheapest(ships, { target: 20_000 }), status: "feasible", gap: 0.5 };
  const { proof, plan } = viewAnswer(ships, { ...result, lowerBound: result.cost / 2 });
  expect([proof, plan.tiles.at(-1).text]).toEqual([
    expect.stringMatching(/so at most 50.00% could still be saved/),
    "At most 50.00%",
  ]);
});

it("marks ids that are bare numbers, and room that a cluster does not allow", () => {
  const instance = {
    items: [
      { id: 5, cost: 2.1, required: true, name: "piano" },
      { id: 8, cost: 3 },
    ],
    knapsacks: [{ id: "hold", capacity: 9, cluster: "ship" }],
    clusters: [{ id: "ship", capacity: 2.4 }],
  };
  const { loads, lists } = viewAnswer(instance, solve(instance)).plan;
  expect(loads.lines[1]).toMatchObject({ entries: ["piano (no. 5)"], meters: [{ note: "ship allows only 0.3 more" }] });
  expect(lists.leftOut.rows(1).rows).toMatchObject([{ id: "8", cells: ["no. 8", "3"] }]);
});
