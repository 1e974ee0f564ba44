/** Inputs that invite a misreading: each gives the right value, or a message that names the cause. */
import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { solve } from "../../src/index.js";
import { readMps } from "../../src/io/index.js";
import { refusal } from "../support/checks.js";
import { ROOT, tablesOf, textOf } from "../support/files.js";
import { readInstance, readTables } from "../support/reading.js";

/** `input` is a fixture's name, a table's text, or a folder's files. */
function run(input, budget, given = {}) {
  const said = [];
  const hear = (line) => said.push(line);
  const options = { budgets: budget ? [budget] : [], onRead: hear, onNote: hear, ...given };
  const path = join("test/fixtures/cases", String(input));
  let instance = null;
  if (typeof input === "object") instance = readTables(input, options);
  else if (/[\n{]/.test(input)) instance = readInstance(input, options);
  else if (statSync(join(ROOT, path)).isDirectory()) instance = readTables(tablesOf(path), options);
  else instance = readInstance(readFileSync(join(ROOT, path)), { name: input, ...options });
  const { value, notes } = solve(instance);
  return { instance, value, said: [...said, ...notes].join("\n") };
}

const ONE_LINE = /^Read [^\n]*$/;

it.each([
  ["cluster-header", 0, {}, 1, /cluster from ship/],
  [
    "turf-wide.csv",
    2,
    {},
    6,
    /^Read a matrix: 7 items \(ID\), 4 sets \(the 0\/1 columns\); every profit 1, every cost 1\.[^\n]*$/,
  ],
  ["turf-wide.csv", 1, { transpose: true }, 2, /4 items \(the 0\/1 columns\), 7 sets \(ID\)/],
  ["turf-wide.csv", 2, { shape: "knapsack" }, 2, /Read a knapsack table/],
  ["od-homes-as-origins.csv", 1, { radius: 500 }, 2, /chooses among origin.*--transpose/],
  ["od-homes-as-origins.csv", 1, { radius: 500, transpose: true }, 4, /chooses among destination/],
  ["od-unknown-headers.csv", 1, { radius: 15, columns: { set: "academy", item: "pupil" } }, 2, /within 15 by time/],
  ["od-unreachable.csv", 1, { radius: 500 }, 2, ONE_LINE],
  ["xy-in-degrees.csv", 1, { radius: 1000, columns: { lat: "Y", lon: "X" } }, 300, ONE_LINE],
  ["xy-in-degrees.csv", 1, { radius: 1000, columns: { x: "X" } }, 600, ONE_LINE],
  ["arcgis-facilities", 2, { radius: 1000 }, 30, /cost from Weight/],
  ["arcgis-facilities", 2, { radius: 1000, columns: { cost: "" } }, 50, /every cost 1/],
  ["points-own-radius.csv", 5, {}, 30, /^Read points/],
  ["radius-km.csv", 1, { radius: 10 }, 2, ONE_LINE],
  ["id,lat,lon\na,52,13\nb,52.01,13", 1, { radius: "5km" }, 2, /within 5000 m/],
  ["id,lat,lon\na,52,13\nb,52.01,13", 1, { radius: "0.5 mi" }, 1, /within 804.672 m/],
  ["from,to,time_min\ns,a,30\ns,b,31", 1, { radius: "0.5h" }, 1, /within 30 min/],
  ["grouped-population.csv", 1, { radius: 1000, decimal: "," }, 12500, ONE_LINE],
  ["list-in-braces.csv", 2, {}, 3, ONE_LINE],
  ["id,items\na,\"['x y', 'z']\"\nb,\"c(z, w)\"", 2, {}, 3, ONE_LINE],
  ["sets-with-profit.csv", 1, {}, 2, /"profit" is not read/],
  ["nfd-id.csv", 1, {}, 2, ONE_LINE],
  ["set,item\nClinic,a\nclinic,b", 1, {}, 1, /"clinic" and "Clinic" look alike/],
  ["weight-and-volume.json", 0, {}, 12, /"volume" on knapsacks limits nothing.*"uses"/],
  ["repeated-names", 1, { radius: 200 }, 2, /repeated or empty on 3 rows/],
  ["travel-matrix-wide.csv", 2, { radius: 15 }, 4, ONE_LINE],
  [
    "Survey 2026\nperson;weight;Tea;Jam\nann;2;x;\nbo;3;x;x\ncy;4;;x",
    1,
    {},
    7,
    /3 items \(person\).*profit from weight/,
  ],
  ["name,score,age,height,rank\na,5,30,170,1\nb,4,31,180,2", 1, {}, 5, /no cost column/],
  [
    { "items.csv": "id,cost\na,1", "knapsacks.csv": "id,capacity\nk,1", "clusters.csv": "id,capacity\nc,0" },
    0,
    {},
    1,
    /"c" holds no knapsack/,
  ],
  [{ "items.csv": "id,cost,profit,m3\na,1,1,5", "knapsacks.csv": "id,capacity,m3\nk,1,2" }, 0, {}, 1, /--resource m3/],
])("reads %j with budget %d and %j", (input, budget, options, value, words) => {
  expect(run(input, budget, options)).toMatchObject({ value, said: expect.stringMatching(words) });
});

it.each([
  [
    "od-unknown-headers.csv",
    {},
    /look like pairs.*--radius R .*--column set=academy --column item=pupil --column distance=time/,
  ],
  ["xy-in-degrees.csv", { radius: 1000 }, /could be degrees.*--column lat=Y --column lon=X/],
  ["grouped-population.csv", { radius: 1000 }, /"12.500" is ambiguous.*--decimal/],
  ["total-row-no-id.csv", {}, /line 4.*total row/],
  ["name,cost\na,1\nb,2\n,3", {}, /line 4.*total row/],
  ["marxan/input/pu.dat", {}, /table of a Marxan project.*folder/],
  ["small.lp", {}, /LP text format/],
  ["travel-matrix-wide.csv", {}, /table of distances.*--radius R/],
  ["turf-wide.csv", { columns: { capacity: "Fig" } }, /--column capacity does not apply/],
  ["id,a,b\n1,0,1\n2,1,0\n3,2,1", {}, /line 4, column 2 \(a\): expected 0 or 1/],
  ["id,cost,a,b\np,3,0,1\nq,4,1,0", {}, /--transpose/],
  ["test,seconds,lines\nt,1,a;b\nu,2,b;c", {}, /--column items=lines/],
  ["id,colour,kilos\na,red,3\nb,blue,4", {}, /costs "kilos".*--column cost=kilos/],
  ["id,lat_dd,lon_dd\na,50.1,8.1\nb,50.2,8.3", { radius: 9 }, /--column lat=lat_dd --column lon=lon_dd/],
  ["set,item,distance\ns,a,3", { radius: "5km" }, /unit is not stated/],
  ["set,item,distance (km)\ns,a,3", { radius: "5min" }, /is in min, but the input is in km/],
  ["id,cost,profit\na,1,1", { transpose: true }, /--transpose does not apply/],
  ['{"items":[{"id":"a","cost":1,"cost":2}]}', {}, /column 30: the key "cost" is repeated/],
  [{ "items.csv": "id,weight (kg)\na,1", "knapsacks.csv": "id,capacity (t)\nk,1" }, { budgets: [] }, /is in t, but/],
])("refuses %j with %j", (input, options, message) => {
  expect(refusal(() => run(input, 30, options))).toMatch(message);
});

it("keeps long numeric ids as they were typed", () => {
  expect(refusal(() => run("big-number-ids.json"))).toMatch(/"9007199254740992" is not in items/);
  expect(run('{"items":[{"id":1234567890123456789}]}', 1).instance.items[0].id).toBe("1234567890123456789");
});

it("refuses an MPS file whose OBJNAME names no row, and LP text", () => {
  expect(refusal(() => readMps(textOf("test/fixtures/cases/objname-missing.mps")))).toMatch(/OBJNAME names "PROFIT"/);
  expect(refusal(() => readMps(textOf("test/fixtures/cases/small.lp")))).toMatch(/LP text format/);
});

it("refuses too many rows before it makes entries of them", () => {
  expect(refusal(() => run(`cost,profit\n${"1,1\n".repeat(5_000_001)}`, 1))).toMatch(/limit of 5,000,000 items/);
});
