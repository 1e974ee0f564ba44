/** Sites with capacities on the page. */

import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { button, fill, finalStatus, pick, roleMenu, settled, solved } from "../../bench/browser.js";
import { scratchFolder } from "../support/files.js";
import { download, example, press, shell, withChromium } from "../support/page.js";

const folder = scratchFolder();
const open = withChromium();
cpSync(example("recipes"), folder, { recursive: true });

const rowsOf = async (page, list) =>
  (await page.locator(`.listing.${list} tbody tr`).allInnerTexts()).map((row) => row.trim().replace(/\s+/g, " "));

it("offers a column of capacities, shows the loads and the reasons, and keeps them under a rule", async () => {
  const page = await open();
  await pick(page, [join(folder, "hamlets.csv"), join(folder, "clinics.csv")]);
  await fill(page, { Radius: "4", Budget: "2" });
  await settled(page);
  await press(page, /“capacity” as “Site capacity”/);
  expect(await solved(page)).toMatch(/^Value 3,400 /);
  expect(await rowsOf(page, "sites")).toEqual(["Market 1,650 1,700 full 1 900", "School 1,750 1,900 full 1 250"]);
  expect((await rowsOf(page, "leftOut")).join()).toMatch(/^Alder 900 no room .*Ivy 200 out of reach/);
  expect(await page.locator(".map + .legend").textContent()).toMatch(/out of reach \(1\).*no room \(2\).*full .*\(2\)/);
  expect(await download(page, "The plan as CSV")).toMatch(/\r\nAlder,,900,.*no room\r\nBirch,Market,/);
  await button(page, "Exclude Market").click();
  const status = await finalStatus(page);
  expect(await page.locator(".changes").textContent()).toMatch(/Excluding “Market” lowers the value by 550 people/);
  expect(shell(await page.locator(".command").textContent(), folder).split("\n")[0]).toBe(status);
});

it("takes a column of loads, asks for the capacity, and shows who is sent farther", async () => {
  const [header, ...rows] = readFileSync(join(folder, "hamlets.csv"), "utf8").trim().split("\n");
  const visits = rows.map((row) => `${row},${row.split(",").at(-1) / 10}`);
  writeFileSync(join(folder, "visits.csv"), [`${header},visits`, ...visits].join("\n"));
  const page = await open();
  await pick(page, join(folder, "visits.csv"));
  await page.getByLabel("Be nearest").check();
  await roleMenu(page, "visits").selectOption("load");
  await settled(page);
  expect(await page.locator(".problem").first().textContent()).toMatch(/^Capacity of each site: say how much/);
  await fill(page, { Budget: "3", "Capacity of each site": "170" });
  await settled(page);
  const status = await solved(page);
  expect([status, await rowsOf(page, "farther")]).toEqual([
    expect.stringMatching(/^Total distance 7,421.48,/),
    ["Elm 350 Birch 4.12 Fir 3.61"],
  ]);
  expect(shell(await page.locator(".command").textContent(), folder).split("\n")[0]).toBe(status);
});
