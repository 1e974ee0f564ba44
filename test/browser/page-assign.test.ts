/** The question "Place everything" on the page. */

import { cpSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { button, control, fill, finalStatus, pick, solved } from "../../bench/browser.js";
import { scratchFolder } from "../support/files.js";
import { dockOf, download, example, file, press, shell, withChromium } from "../support/page.js";

const folder = scratchFolder();
const open = withChromium();
cpSync(example("recipes"), folder, { recursive: true });

async function withFiles(...names) {
  const page = await open();
  await pick(
    page,
    names.map((name) => join(folder, name)),
  );
  return page;
}

it("plans again from the answer on the screen, and gives a command that does the same", async () => {
  const page = await withFiles("parcels.csv", "fleet.csv");
  expect(await solved(page)).toMatch(/^Charge 345,/);
  await button(page, "Plan again from this answer").click();
  await control(page, "Charge for each move").waitFor();
  await fill(page, { "Charge for each move": "100" });
  await button(page, "Exclude boiler").click();
  const status = await finalStatus(page);
  expect(await page.locator(".headline").textContent()).toMatch(/9 of 10 parcels .*Nothing has to move/);
  expect(await page.locator(".changes").textContent()).toMatch(/Dropped: boiler \(from \w+/);
  writeFileSync(join(folder, "earlier-plan.json"), await download(page, "The earlier plan, for the command"));
  const command = await page.locator(".command").textContent();
  expect([command, shell(command, folder).split("\n")[0]]).toEqual([
    expect.stringContaining("--move-charge 100"),
    status,
  ]);
  expect(await download(page, "The plan as CSV")).toMatch(/item,knapsack,copy,.*\r\nboiler,,,/);
});

it("asks for the earlier plan that a charge on moves needs", async () => {
  const page = await withFiles("parcels.csv", "fleet.csv");
  await page.getByText("More options").click();
  await fill(page, { "Charge for each move": "5" });
  await solved(page);
  expect(await page.getByRole("alert").textContent()).toMatch(/needs an earlier plan/);
});

it("takes a table of charges, and keeps its ids as text", async () => {
  const page = await open();
  await pick(page, [
    file("jobs.csv", "job,weight\n<b>mill,4\nfarm,3\n"),
    file("vans.csv", "van,capacity\nnorth,5\nsouth,9\n"),
    file("charges.csv", "job,north,south\n<b>mill,4,7\nfarm,,3\n"),
  ]);
  expect(await solved(page)).toMatch(/^Charge 7,/);
  expect(await page.locator(".load .entry").allTextContents()).toEqual(["<b>mill", "farm"]);
});

it("draws the depots, and offers no rule on one", async () => {
  const page = await withFiles("shops.csv", "depots.csv", "warehouses.csv");
  await fill(page, { "Charge for distance": "0.1" });
  await solved(page);
  expect(await page.locator(".legend").first().textContent()).toMatch(
    /depots in use \(4\).*depots not used \(1\).*see its name/,
  );
});

it("stops with the best plan so far", async () => {
  const items = Array.from({ length: 600 }, (_, i) => ({
    id: i,
    cost: 5 + ((i * 7) % 31),
    x: (i * 379) % 1000,
    y: (i * i) % 997,
  }));
  const knapsacks = items
    .slice(0, 150)
    .map(({ id, x, y }) => ({ id, x: y, y: x, capacity: 200 + id, charge: 500 + 2 * id }));
  const page = await open();
  await pick(page, file("large.json", JSON.stringify({ items, knapsacks, rate: 0.01 })));
  await page.getByText("More options").click();
  await fill(page, { "Time limit": "600" });
  await button(page, "Solve").click();
  await dockOf(page).getByText("could still be saved").waitFor();
  await press(page, "Stop");
  expect(await finalStatus(page)).toMatch(/^Charge [\d,.]+, lower bound/);
});
