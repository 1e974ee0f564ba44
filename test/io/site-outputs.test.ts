/** The view, the summary, the report and the plan's files, where sites have capacities. */

import { parse } from "csv-parse/sync";
import { expect, it } from "vitest";
import { cheapest, explain, nearest, solve, sweep } from "../../src/index.js";
import {
  viewAnswer,
  writeGeoJson,
  writePlan,
  writeReport,
  writeSummary,
  writeSweepReport,
} from "../../src/io/index.js";
import { summaryOf } from "../../src/io/output/summary.js";
import { CLINICS, CLINICS_PLAN, LINE, LINE_PLAN, resultWith } from "../support/site-plans.js";

const cellsOf = (listing) => listing.rows(Infinity).rows.map(({ cells }) => cells.join("|"));
const linesOf = (csv) => parse(csv, { bom: true }).map(String);
const propertiesOf = (instance, result) =>
  Object.fromEntries(JSON.parse(writeGeoJson(instance, result)).features.map(({ properties: own }) => [own.id, own]));
const onEarth = (list) => list.map(({ x, y, ...entry }) => ({ ...entry, lon: x, lat: y }));

it("shows each site's load, and tells no room from out of reach", () => {
  const { headline, tiles, lists, map } = viewAnswer(CLINICS, CLINICS_PLAN).plan;
  expect(headline).toMatch(/ Of the clinics in the plan, 1 is full\.$/);
  expect(tiles.map(({ name }) => name)).toEqual(["Covered", "Chosen", "Not covered", "Full", "Proof"]);
  expect(tiles[2].detail).toBe("in 2 of 5 villages: 1 out of reach, 1 with no room");
  expect(cellsOf(lists.sites)).toEqual([
    "school|90|100|full|1|25",
    "hall|20|no limit|has room|0|0",
    "barn|0|50|has room|0|0",
  ]);
  expect(cellsOf(lists.chosen)).toEqual(["school|2|90|60", "barn|0|0|0"]);
  expect(lists.leftOut.sentence).toMatch(/Out of reach: 1, with 10 people\. No room: 1, with 25 people\.$/);
  expect(cellsOf(lists.leftOut)).toEqual(["Cole|25|no room|none of the others", "Fell|10|out of reach|hut"]);
  const { layers, servedBy, capacities } = map();
  const { missed, noRoom, full } = capacities.layers;
  expect([layers.missed, missed, noRoom, full, servedBy].map(String)).toEqual(["2,4", "4", "2", "0", "0,0,-1,1,-1"]);
  expect(capacities.loads).toMatchObject({ 0: "90 of 100 people, full", 1: "20 people, no limit" });
  expect(writeSummary(CLINICS, CLINICS_PLAN)).toMatch(/^Value 110 of 145 .*school +90 +100 +full.*Cole +25 +no room/s);
  expect(writeReport(CLINICS, CLINICS_PLAN)).toMatch(
    /villages out of reach \(1\).*villages with no room \(1\).*full clinics \(1\).*How full the clinics are/s,
  );
});

it("shows who is sent past a nearer site, and blames that only if it is full", () => {
  const { headline, lists, map } = viewAnswer(LINE, LINE_PLAN).plan;
  expect(headline).toMatch(/Of the places, 1 is sent past the nearest\.$/);
  expect([lists.farther.sentence, ...cellsOf(lists.farther)]).toEqual([
    "1 of 4 places. The nearest is full for each.",
    "c|east|7|west|2",
  ]);
  expect([...map().capacities.layers.farther]).toEqual([2]);
  expect(writeReport(LINE, LINE_PLAN)).not.toMatch(/If closed|to the nearest|with the nearest/);
  const loose = resultWith(LINE, ["west", "east"], { a: "west", b: "east", c: "east", d: "east" }, "worst");
  expect(cellsOf(viewAnswer(LINE, loose).plan.lists.farther)).toEqual(["b|east|8|west|1|yes", "c|east|7|west|2|yes"]);
});

it("writes a row for each item with its site, and one for a site that serves nobody", () => {
  expect(linesOf(writePlan(CLINICS, CLINICS_PLAN))).toEqual([
    "item,set,profit,knapsack,load,siteLoad,siteCapacity,full,reason,existing",
    "Ash,school,60,budget,60,90,100,true,,",
    "Brook,school,30,budget,30,90,100,true,,",
    "Cole,,25,,25,,,,no room,",
    "Dale,hall,20,,20,20,,false,,true",
    "Fell,,10,,10,,,,out of reach,",
    ",barn,,budget,,0,50,false,,",
  ]);
  expect(linesOf(writePlan(LINE, LINE_PLAN))[3]).toBe("c,east,7,1,budget,1,2,3,false,,west");
});

it("counts an item as covered in GeoJSON only if it is served", () => {
  expect(propertiesOf(CLINICS, CLINICS_PLAN)).toMatchObject({
    school: { siteLoad: 90, siteCapacity: 100, full: true },
    hut: { siteLoad: null, siteCapacity: 20, full: null },
    Brook: { covered: true, coveredBy: ["school"], servedBy: "school", load: 30, reason: null },
    Cole: { covered: false, coveredBy: [], servedBy: null, reason: "no room" },
  });
});

it("keeps an item's own load apart from its load as a site", () => {
  const items = onEarth(LINE.items).map((item) => ({ ...item, cost: 1, siteCapacity: 2 }));
  const served = ["a", "a", "d", "d"].map((set, i) => ({ item: items[i].id, set }));
  const result = { ...LINE_PLAN, knapsacks: [{ id: "budget", sets: ["a", "d"] }], served };
  expect(propertiesOf({ items, knapsacks: LINE.knapsacks }, result)).toMatchObject({
    a: { load: 1, siteLoad: 2, full: true },
    c: { load: 1, siteLoad: null, servedBy: "d", sentPast: "a" },
  });
});

it("says so where a result takes no account of the capacities", () => {
  const placedLine = { ...LINE, items: onEarth(LINE.items), sets: onEarth(LINE.sets) };
  for (const [instance, { served: _, ...result }] of [
    [CLINICS, CLINICS_PLAN],
    [placedLine, LINE_PLAN],
  ]) {
    for (const text of [summaryOf(viewAnswer(instance, result), true), writeReport(instance, result)])
      expect(text).toMatch(/does not say who is served where/);
    expect(propertiesOf(instance, result)[instance.items[0].id].covered).toBe(null);
    expect(writePlan(instance, result)).not.toMatch(/siteLoad/);
    for (const status of ["infeasible", "unknown"])
      for (const write of [writeSummary, writeReport, writePlan, writeGeoJson])
        expect(write(instance, { ...result, status })).toBeTypeOf("string");
  }
  const overloaded = resultWith(LINE, ["west", "east"], { a: "west", b: "west", c: "west", d: "east" }, "total");
  expect(writeSummary(LINE, overloaded)).toMatch(/is overloaded, so the plan is not valid.*west +3 +2 +overloaded/s);
});

it("takes the capacities that a point of a sweep states", () => {
  const point = { ...CLINICS_PLAN, sites: [{ set: "school", load: 90, siteCapacity: 90 }] };
  expect(cellsOf(viewAnswer(CLINICS, point).plan.lists.sites)[0]).toMatch(/^school\|90\|90\|/);
  expect(linesOf(writePlan(CLINICS, point))[1]).toMatch(/,90,90,true,/);
  expect(propertiesOf(CLINICS, point).school.siteCapacity).toBe(90);
});

it("agrees with the solver's own figures for every goal, and shows its sweeps", () => {
  const grouped = (instance) => ({ ...instance, items: instance.items.map((item, i) => ({ ...item, group: i % 2 })) });
  const [clinics, line] = [grouped(CLINICS), grouped(LINE)];
  for (const [instance, result] of [
    [clinics, solve(clinics, { alternatives: 2 })],
    [clinics, cheapest(clinics, { target: 115 })],
    [line, nearest(line)],
    [line, nearest(line, { measure: "worst" })],
  ]) {
    const sites = explain(instance, result).sites.map(({ set, load, siteCapacity }) => ({ set, load, siteCapacity }));
    expect(new Set(sites)).toEqual(new Set(result.sites));
    const { rows } = viewAnswer(instance, result).plan.lists.chosen.rows(Infinity);
    expect(new Set(rows.map(({ id, cells }) => ({ id, soleProfit: Number(cells.at(-1)) })))).toEqual(
      new Set(result.contributions),
    );
    expect(writeReport(instance, result)).not.toMatch(/NaN|undefined|Infinity/);
  }
  const report = writeSweepReport(CLINICS, sweep(CLINICS, [1.25, 2], { only: "siteCapacity" }));
  expect(report).toMatch(/The plan at 1.25 × the capacities of the clinics.*<td>125<\/td>/s);
});

it("keeps users' text as text", () => {
  const renamed = (value) =>
    JSON.parse(JSON.stringify(value).replace(/"(west|c)"/g, (_, id) => JSON.stringify(`=<img ${id}>\u001b`)));
  const [instance, result] = [{ ...renamed(LINE), names: { sets: "<img>" } }, renamed(LINE_PLAN)];
  expect(writeReport(instance, result)).not.toContain("<img");
  expect(writeSummary(instance, result)).not.toContain("\u001b");
  expect(writePlan(instance, result)).not.toMatch(/(^|,)=/m);
});

it("says in every output that an item is too large", () => {
  const items = CLINICS.items.map((item, x) => ({ ...item, lon: x, lat: 0, x: undefined, y: undefined }));
  const sets = CLINICS.sets.map((set, x) => ({ ...set, lon: x, lat: 1, x: undefined, y: undefined }));
  const instance = {
    ...CLINICS,
    sets,
    items: items.map((item) => (item.id === "Cole" ? { ...item, load: 101 } : item)),
  };
  const { tiles, headline } = viewAnswer(instance, CLINICS_PLAN).plan;
  expect([tiles[2].detail, headline]).toEqual([
    "in 2 of 5 villages: 1 too large, 1 out of reach",
    expect.stringMatching(/none is full/),
  ]);
  for (const write of [writeSummary, writeReport, writePlan, writeGeoJson])
    expect(write(instance, CLINICS_PLAN)).toContain("too large");
});

it("does not call the nearest site full for an item that it could never hold", () => {
  const instance = {
    items: [{ id: "a", x: 0, y: 0, profit: 5 }],
    sets: [4, 9].map((siteCapacity, x) => ({ id: `s${x}`, cost: 1, x, y: 0, siteCapacity })),
    knapsacks: [{ id: "budget", capacity: 2 }],
  };
  const report = writeReport(instance, resultWith(instance, ["s0", "s1"], { a: "s1" }, "total"));
  expect(report).toMatch(/none is full.*The nearest is too small for each\./s);
});
