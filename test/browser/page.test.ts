/** The page in headless Chromium, from `file://`, against the command line. */

import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { afterAll, afterEach, beforeAll, expect, it } from "vitest";
import writeExcelFile from "write-excel-file/node";
import {
  button,
  control,
  fill,
  finalStatus,
  launchChromium,
  openPage,
  PAGE_URL,
  pick,
  solved,
} from "../../bench/browser.js";
import { COMMAND } from "../../bench/cold.js";
import { country } from "../../bench/country.js";
import { ROOT, scratchFolder, textOf } from "../support/files.js";

const folder = scratchFolder();
const example = (path) => join(ROOT, "examples", path);
const file = (name, text) => ({ name, mimeType: "text/plain", buffer: Buffer.from(text) });
/** Runs a line as a shell would, with `coverpack` as the built command. */
const shell = (line, cwd) =>
  execFileSync("sh", ["-c", `coverpack() { "$NODE" "$BIN" "$@"; }; ${line}`], {
    cwd,
    encoding: "utf8",
    stdio: "pipe",
    env: { ...process.env, NODE: process.execPath, BIN: COMMAND },
  });

let browser = null;
const faults = [];

beforeAll(async () => {
  browser = await launchChromium();
});
afterAll(() => browser?.close());
afterEach(async () => {
  for (const context of browser.contexts()) await context.close();
  expect(faults.splice(0)).toEqual([]);
});

async function open(options = {}) {
  const page = await openPage(browser, { reducedMotion: "reduce", ...options });
  page.setDefaultTimeout(30_000);
  page.on("pageerror", ({ message }) => faults.push(message));
  page.on("request", (request) => request.url().startsWith("blob:") || faults.push(request.url()));
  return page;
}

const roleMenu = (page, header) =>
  page.locator("th", { has: page.getByTitle(header, { exact: true }) }).locator("select");

const CHEAPEST = "Reach a target cheaply";
const NEAREST = "Be nearest";
const VILLAGES = ["recipes/villages.geojson"];

/** In the manual's order. */
const RECIPES = [
  { files: VILLAGES, fields: { Radius: "3km", Budget: "2" } },
  { files: ["recipes/minutes.csv", "recipes/residents.csv"], goal: CHEAPEST, fields: { Radius: "10", Target: "90%" } },
  { files: VILLAGES, goal: NEAREST, fields: { Budget: "2" } },
  { files: ["recipes/minutes.csv"], goal: NEAREST, fields: { Budget: "2" }, menus: { "Make least": "worst" } },
  { files: VILLAGES, fields: { Radius: "4km", "Full coverage up to": "1km", Budget: "2" } },
  { files: VILLAGES, fields: { Radius: "5km", "Need of each item": "2", Budget: "3" } },
  { files: ["recipes/reserve"], goal: CHEAPEST },
  {
    files: ["recipes/players.csv"],
    roles: { salary: "cost", points: "profit", role: "group" },
    fields: { Budget: "75", "At least, for each role": "1" },
  },
  { files: ["recipes/flavours.csv"], fields: { Budget: "2" } },
  { files: ["recipes/coverage.json", "recipes/junit.xml"], goal: CHEAPEST },
  { files: ["recipes/town.pb"] },
  { files: ["freight"] },
];
// The page takes no table of knapsacks beside the input.
const PRINTED = Array.from(textOf("docs/recipes.md").matchAll(/^(coverpack (?!.*--knapsacks).*)\n# (.*)$/gm), (match) =>
  match.slice(1),
);

it.each(PRINTED.map((pair, at) => [...pair, RECIPES[at]]))("answers as %s", async (_, firstLine, recipe) => {
  const { files, goal, roles = {}, menus = {}, fields = {} } = recipe;
  const page = await open();
  const paths = files.map(example);
  if (statSync(paths[0]).isDirectory()) await page.locator("[webkitdirectory]").setInputFiles(paths[0]);
  else await pick(page, paths);
  await page.locator(".files").waitFor();
  for (const [header, role] of Object.entries(roles)) await roleMenu(page, header).selectOption(role);
  if (goal) await page.getByLabel(goal).check();
  await page.getByText("More options").click();
  for (const [name, choice] of Object.entries(menus)) await control(page, name).selectOption(choice);
  await fill(page, fields);
  expect([await solved(page), await page.getByRole("alert").allTextContents()]).toEqual([firstLine, []]);
  const command = await page.locator(".command").textContent();
  expect(shell(command, dirname(paths[0])).split("\n")[0]).toBe(firstLine);
});

it("`coverpack page` writes the page that the package ships", () => {
  shell("coverpack page && coverpack page --out other.html", folder);
  for (const name of ["coverpack.html", "other.html"])
    expect(readFileSync(join(folder, name)).equals(readFileSync(PAGE_URL))).toBe(true);
});

it("reads an instance file, the tables of a folder picked together, and a workbook", async () => {
  const sheet = [
    ["name", "value", "weight"],
    ["a", 10, 6],
    ["b", 7, 5],
    ["c", 6, 5],
  ];
  await writeExcelFile(sheet.map((row) => row.map((value) => ({ value })))).toFile(join(folder, "load.xlsx"));
  for (const [paths, fields, start] of [
    [[example("harbour.json")], {}, /^Value 85 of 93/],
    [readdirSync(example("ships")).map((name) => example(`ships/${name}`)), {}, /^Value 67,800 /],
    [[join(folder, "load.xlsx")], { Budget: "10" }, /^Value 13 of 23/],
  ]) {
    const page = await open();
    await pick(page, paths);
    await fill(page, fields);
    expect(await solved(page)).toMatch(start);
  }
});

it("keeps the earlier work when a file or a field cannot be read", async () => {
  const page = await open();
  await pick(page, example("recipes/flavours.csv"));
  await fill(page, { Budget: "2" });
  const status = await solved(page);
  await pick(page, file("broken.json", "{"));
  expect(await page.getByRole("alert").textContent()).toMatch(/line 1, column 2/);
  await fill(page, { Budget: "1,5" });
  await button(page, "Solve").click();
  expect(await page.locator("form [role=alert]").textContent()).toMatch(/^Budget: expected a number/);
  expect([await finalStatus(page), await page.locator(".files b").textContent()]).toEqual([status, "flavours.csv"]);
});

it("solves again under a rule, says what it cost, and gives files that verify", async () => {
  const page = await open();
  await pick(page, VILLAGES.map(example));
  await fill(page, { Radius: "3km", Budget: "2" });
  const free = await solved(page);
  const id = await page.locator(".sets tbody th").first().textContent();
  await button(page, `Exclude ${id}`).click();
  expect(await page.locator(".effect").textContent()).toMatch(/^Excluding “.*” (lowered|left) the value/);
  expect(await page.locator(".sets tbody th").allTextContents()).not.toContain(id);
  const saved = {};
  for (const name of ["The plan as CSV", "The plan as GeoJSON", "The result as JSON", "The report"]) {
    const [download] = await Promise.all([page.waitForEvent("download"), button(page, name).click()]);
    saved[download.suggestedFilename()] = readFileSync(await download.path(), "utf8");
  }
  expect(Object.keys(saved)).toEqual(["plan.csv", "plan.geojson", "result.json", "report.html"]);
  expect(JSON.parse(saved["plan.geojson"]).type).toBe("FeatureCollection");
  writeFileSync(join(folder, "result.json"), saved["result.json"]);
  const command = await page.locator(".command").textContent();
  expect(command).toContain("--exclude");
  expect(shell(command, example("recipes")).split("\n")[0]).toBe(await finalStatus(page));
  shell(`${command.replace("solve", "verify")} '${join(folder, "result.json")}'`, example("recipes"));
  await page.getByTitle("Lift this rule").click();
  await page.locator(".effect", { hasText: "Lifting" }).waitFor();
  expect(await finalStatus(page)).toBe(free);
});

it("takes a click on the map as a rule", async () => {
  const page = await open();
  await pick(page, file("three.csv", "name,x,y,demand\nwest,0,0,1\nmiddle,10,10,5\neast,20,20,2\n"));
  await fill(page, { Radius: "1", Budget: "1" });
  await solved(page);
  await page.locator("canvas").click();
  expect(await page.locator(".effect").textContent()).toBe("Excluding “middle” lowered the value by 3 (60%), to 2.");
});

it("keeps users' text as text, on the page and in the command", async () => {
  const id = `<img src=x>$(echo it's)`;
  const table = `name,value,weight\n${id},10,6\nb,7,5\nc,6,5\n`;
  writeFileSync(join(folder, "a b.csv"), table);
  const page = await open();
  await pick(page, file("a b.csv", table));
  await fill(page, { Budget: "10" });
  await solved(page);
  await page.getByLabel("Find any set by name").fill("img");
  await button(page, `Require ${id}`).click();
  await page.locator(".effect").waitFor();
  expect(await page.locator("img").count()).toBe(0);
  expect(shell(await page.locator(".command").textContent(), folder)).toMatch(/^Value 10 of 23/);
});

it("has a policy that forbids connections", async () => {
  const page = await open();
  const directive = await page.evaluate(
    () =>
      new Promise((resolve) => {
        addEventListener("securitypolicyviolation", (event) => resolve(event.effectiveDirective));
        fetch("data:,text").then(() => resolve("allowed"), String);
      }),
  );
  expect(directive).toBe("connect-src");
});

it("keeps the best plan so far when it is stopped", async () => {
  const page = await open();
  await pick(page, file("points.csv", country(10_000, 1)));
  await page.getByText("More options").click();
  await fill(page, { Radius: "2500", Budget: "200", "Time limit": "600" });
  await button(page, "Solve").click();
  await page.getByText("How the value and its bound closed").waitFor();
  await button(page, "Stop").click();
  expect(await finalStatus(page)).toMatch(/^Value [1-9]/);
  expect(await page.getByText(/interrupted/).count()).toBe(1);
});

it("works by keyboard, at 400 px and in dark mode", async () => {
  const page = await open({ viewport: { width: 400, height: 800 }, colorScheme: "dark" });
  const tabTo = async (target) => {
    await target.waitFor();
    for (let n = 0; n < 40 && !(await target.evaluate((own) => own === document.activeElement)); n++)
      await page.keyboard.press("Tab");
  };
  await tabTo(button(page, "Clinics in a county"));
  await page.keyboard.press("Enter");
  await page.locator(".files").waitFor();
  await tabTo(button(page, "Solve"));
  await page.keyboard.press("Enter");
  expect(await finalStatus(page)).toMatch(/^Value 94,695 /);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(400);
  expect(await page.evaluate(() => getComputedStyle(document.body).backgroundColor)).toBe("rgb(20, 24, 30)");
});
