/** The page against the command line, and what holds for all of it. */

import { cpSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, it } from "vitest";
import writeExcelFile from "write-excel-file/node";
import { button, control, fill, finalStatus, PAGE_URL, pick, roleMenu, settled, solved } from "../../bench/browser.js";
import { scratchFolder } from "../support/files.js";
import { download, example, file, shell, withChromium } from "../support/page.js";
import { RECIPES } from "../support/page-recipes.js";

const folder = scratchFolder();
const open = withChromium();
cpSync(example(""), folder, { recursive: true });

it.each(RECIPES)(
  "answers as %s, and gives commands that repeat and check that",
  async (_, firstLine, { files, goal, roles, menus, fields }) => {
    const page = await open();
    const paths = files.map((path) => join(folder, path));
    const isFolder = statSync(paths[0]).isDirectory();
    if (isFolder) await page.locator("[webkitdirectory]").setInputFiles(paths[0]);
    else await pick(page, paths);
    await page.locator(".files").waitFor();
    for (const [header, role] of Object.entries(roles)) await roleMenu(page, header).selectOption(role);
    if (goal) await page.getByLabel(goal).check();
    await page.getByText("More options").click();
    for (const [name, choice] of Object.entries(menus)) await control(page, name).selectOption(choice);
    await fill(page, fields);
    await settled(page);
    expect([await solved(page), await page.getByRole("alert").allTextContents()]).toEqual([firstLine, []]);
    const place = isFolder ? paths[0] : dirname(paths[0]);
    if (isFolder) expect(await page.getByText(`in the folder “${place.split("/").at(-1)}”`).count()).toBe(1);
    writeFileSync(join(place, "result.json"), await download(page, "The result as JSON"));
    expect(shell(await page.locator(".command").textContent(), place).split("\n")[0]).toBe(firstLine);
    expect(shell(await page.locator(".verify").textContent(), place)).toMatch(/^Valid: /);
  },
);

it("`coverpack page` writes the page that the package ships, within its size", () => {
  shell("coverpack page && coverpack page --out other.html", folder);
  for (const name of ["coverpack.html", "other.html"])
    expect(readFileSync(join(folder, name)).equals(readFileSync(PAGE_URL))).toBe(true);
  expect(statSync(PAGE_URL).size).toBeLessThanOrEqual(800_000);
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
    // Solve is pressed at once, perhaps before the files have been read.
    await fill(page, fields);
    await control(page, "Data").setInputFiles(paths);
    expect(await solved(page)).toMatch(start);
  }
});

it("keeps users' text as text, on the page and in the command", async () => {
  const id = `<img src=x>$(echo it's)`;
  const table = `name,value,weight,<b>note\n${id},10,6,1\nb,7,5,4\nc,6,5,2\n`;
  writeFileSync(join(folder, "a b.csv"), table);
  const page = await open();
  await pick(page, file("a b.csv", table));
  await fill(page, { Budget: "10" });
  await solved(page);
  await button(page, `Require ${id}`).click();
  await finalStatus(page);
  expect(await page.locator("img, .note b").count()).toBe(0);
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

it.each([
  ["Clinics in a county", /^Value 94,695 /],
  ["Masts from regional funds", /^Value 17,922 /],
  ["Flavours from a survey", /^Value 7 /],
  ["Containers on ships", /^Value 67,800 /],
  ["A nature reserve", /^Cost 20,/],
  ["Depots for shops", /^Charge 745.795,/],
])("shows %s by keyboard, at 400 px and in dark mode, without the solver's terms", async (name, firstLine) => {
  const page = await open({ viewport: { width: 400, height: 800 }, colorScheme: "dark" });
  const tabTo = async (target) => {
    for (let n = 0; n < 60 && !(await target.evaluate((own) => own === document.activeElement)); n++)
      await page.keyboard.press("Tab");
  };
  await tabTo(button(page, name));
  await page.keyboard.press("Enter");
  await settled(page);
  await tabTo(button(page, "Solve"));
  await page.keyboard.press("Enter");
  expect(await finalStatus(page)).toMatch(firstLine);
  expect(await page.locator(".answer").innerText()).not.toMatch(
    /\b(sets?|items?|knapsacks?|clusters?|algorithm|money)\b|\.\d{5}/i,
  );
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(400);
  expect(await page.evaluate(() => getComputedStyle(document.body).backgroundColor)).toBe("rgb(20, 24, 30)");
});
