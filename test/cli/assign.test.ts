/** `assign`, and the other commands on its instances and results. */
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { coverpack } from "../support/command.js";
import { ROOT, scratchFolder, solverCase } from "../support/files.js";

const folder = scratchFolder();
const PLACES = { "@": join(ROOT, "examples/recipes"), "#": join(ROOT, "test/fixtures/assign"), "~": folder };

/** A word that begins with one of the signs above is a file in that folder. */
const run = (line) => coverpack(...line.split(" ").map((word) => word.replace(/^[@#~]/, (sign) => `${PLACES[sign]}/`)));
const saved = (name) => readFileSync(join(folder, name), "utf8");

const FLEET = "@parcels.csv --knapsacks @fleet.csv";
const SHOPS = "@shops.csv --knapsacks @depots.csv --clusters @warehouses.csv --rate 0.1";

it("finds the cheapest lorries for an order of parts", async () => {
  const { out, err } = await run("assign #parts --items #order.csv --column capacity=Weight");
  expect(out).toMatch(/^Charge 95, lower bound 95.*Blue .*Grey .*Lorries not used: Red/s);
  expect(err).toMatch(/count from Quantity.*has no row for 1 item \("K4"\), so each has no copies/s);
});

it("moves only what pays when an order is cancelled", async () => {
  const instance = solverCase("vans300");
  writeFileSync(join(folder, "vans.json"), JSON.stringify(instance));
  await run("solve ~vans.json --work-limit 5e6 --out ~before.json");
  const before = JSON.parse(saved("before.json"));
  const cancelled = instance.items.find(({ id }) => id === before.knapsacks[0].sets[0]);
  writeFileSync(
    join(folder, "vans.json"),
    JSON.stringify({ ...instance, items: instance.items.filter((item) => item !== cancelled) }),
  );
  const { out } = await run(
    "assign ~vans.json --optional --start ~before.json --move-charge 500 --work-limit 5e6 --out ~after.json",
  );
  const { moves, changes, value } = JSON.parse(saved("after.json"));
  expect([moves, changes.moved, changes.dropped.map(({ set }) => set)]).toEqual([0, [], [cancelled.id]]);
  expect(value).toBeGreaterThanOrEqual(before.value - cancelled.profit);
  expect(out).toContain("Nothing has to move.");
  expect((await run("verify ~vans.json ~after.json")).out).toMatch(/^Valid: .* the charge plus the loss is/);
});

it("writes every output, and verify finds a changed charge", async () => {
  const { out, err } = await run(`assign ${SHOPS} --explain --json --log --out ~plan.csv --report ~plan.html`);
  const result = JSON.parse(out);
  expect([result.explanation.assignment.charges.clusters, err]).toEqual([
    270,
    expect.stringMatching(/ s {2}charge +745\.79/),
  ]);
  expect(saved("plan.csv")).toMatch(/\nAlder,Hill,1,West,30,9\.48/);
  expect(saved("plan.html")).toMatch(/depots not used \(1\)/);
  writeFileSync(join(folder, "wrong.json"), JSON.stringify({ ...result, charge: 700 }));
  expect(await run(`verify ${SHOPS} ~wrong.json`)).toMatchObject({
    status: 1,
    out: expect.stringContaining("charge: is 700"),
  });
});

it("says why there is no plan", async () => {
  expect(await run("assign @parcels.csv --budget 450")).toMatchObject({
    status: 1,
    out: expect.stringMatching(/^Infeasible: .*boiler/),
  });
  expect((await run("assign @parcels.csv --budget 1000 --max-knapsacks 2")).out).toMatch(/^Infeasible/);
});

it("sweeps the capacities", async () => {
  const { out } = await run("sweep @parcels.csv --budget 1000 --assign --scales 0.25,1,3 --out ~sweep.csv");
  expect(out).toMatch(/knapsacks +charge +bound.*0.25 +- .*infeasible.*1 +3 +3 +3 +0% +optimal.*3 +1 +1 +1 +0%/s);
  expect(saved("sweep.csv")).toMatch(/scale,status,objective,charge,lost,lowerBound,gap/);
});

it("converts without losing a charge, and to a model with the same optimum", async () => {
  await run(`convert ${SHOPS} --to csv --out ~tables`);
  await run("convert ~tables --to json --out ~shops.json");
  expect((await run("assign ~shops.json")).out).toMatch(/^Charge 745.795,/);
  await run("convert ~shops.json --assign --to mps --out ~shops.mps");
  expect(JSON.parse((await run("mip ~shops.mps --json")).out).objective).toBeCloseTo(745.795, 2);
  expect((await run("convert ~shops.json --to lp")).err).toMatch(/the model of solve, which has no charges; --assign/);
  expect((await run(`convert ${FLEET} --start @loaded.json --move-charge 5 --to lp`)).out).toMatch(
    / charge:.*\+ 5 moved_1/s,
  );
});

it("inspect offers the command that fits", async () => {
  expect((await run(`inspect ${FLEET}`)).out).toMatch(
    /an item to place, which takes "weight".*\n {3}coverpack assign /,
  );
  expect((await run("inspect @parcels.csv --assign")).out).toMatch(/coverpack assign \S+ --shape knapsack --budget N/);
});

it.each([
  [`assign ${FLEET} --move-charge 5`, "--move-charge: needs --start"],
  [`solve ${FLEET} --optional`, "coverpack assign takes it"],
  ["assign @shops.csv --sites @depots.csv", "which --knapsacks takes"],
  ["assign @parcels.csv", "--budget N for any number of knapsacks"],
  ["assign @town.pb", "takes no sets"],
  ["assign @parcels.csv --budget 9 --charges @fleet.csv", "needs a table of them"],
  [`sweep ${SHOPS} --nearest --scales 1`, "belongs to another goal than --rate"],
  [`assign ${FLEET} --out ~plan.geojson`, "GeoJSON needs lat and lon"],
])("refuses %s", async (line, message) => {
  expect(await run(line)).toMatchObject({ status: 2, err: expect.stringContaining(message) });
});

it("points to the flags that would read more of the tables", async () => {
  const { err } = await run("assign @shops.csv --knapsacks @depots.csv");
  expect(err).toMatch(/"warehouse" is not read.*--clusters.*to charge it, give --rate R/s);
  writeFileSync(join(folder, "wide.csv"), "id,demand,small,large\na,40,10,90\nb,30,12,95\n");
  expect((await run("assign ~wide.csv --knapsacks @fleet.csv")).err).toMatch(/--charges \S*wide\.csv/);
});

it("leaves the figures of an infeasible scale empty", async () => {
  await run(`sweep ${SHOPS} --scales 0.01,1 --out ~scales.csv`);
  expect(saved("scales.csv").split(/\r?\n/)[1]).toMatch(/^0\.01,infeasible,*$/);
});

it("keeps writing numbers for an infeasible scale of solve", async () => {
  writeFileSync(join(folder, "needed.csv"), "id,cost,profit,required\na,5,3,yes\n");
  await run("sweep ~needed.csv --budget 10 --scales 0.1,1 --out ~values.csv");
  expect(saved("values.csv").split(/\r?\n/)[1]).toMatch(/^0\.1,infeasible,0,0,0/);
});

it.each(["Fixed Cost", "price"])("converts tables whose knapsacks have the column %s", async (header) => {
  writeFileSync(join(folder, "depots.csv"), `id,x,y,capacity,${header}\nHill,5,17,130,90\n`);
  const { out } = await run("convert @shops.csv --knapsacks ~depots.csv --to json");
  expect(JSON.parse(out).knapsacks[0].charge).toBe(90);
});

it("says what verify needs, and how it checks the bound", async () => {
  await run(`assign ${SHOPS} --out ~shops-plan.json`);
  const unrated = await run(`verify ${SHOPS.replace(" --rate 0.1", "")} ~shops-plan.json`);
  expect(unrated.out).toMatch(/^Not valid.*such as --rate/s);
  await run("assign @parcels.csv --budget 1000 --out ~bins-plan.json");
  expect((await run("verify @parcels.csv ~bins-plan.json --budget 1000")).out).toMatch(/in floating point/);
});
