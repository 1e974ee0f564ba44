/** Bringing files to the page, and saying how they are read. No work may be lost, and no question changed in silence. */

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { button, control, fill, finalStatus, pick, roleMenu, settled, solved } from "../../bench/browser.js";
import { ROOT, scratchFolder } from "../support/files.js";
import {
  cardOf,
  dockOf,
  download,
  drop,
  example,
  file,
  fixture,
  isInView,
  press,
  roleOf,
  shell,
  withChromium,
} from "../support/page.js";

const open = withChromium();
const SITING = { Radius: "2.5km", Budget: "4" };

async function withCandidates() {
  const page = await open();
  await drop(page, fixture("residents.csv"), fixture("candidates.csv"));
  await fill(page, SITING);
  expect(await solved(page)).toMatch(/^Value 34,241 /);
  return page;
}

it("asks whether a second file adds or replaces, and can take either back", async () => {
  const page = await open();
  await drop(page, fixture("residents.csv"));
  await fill(page, SITING);
  await drop(page, fixture("candidates.csv"));
  await press(page, "Solve");
  expect(await page.getByRole("alert").textContent()).toMatch(/^First say what to do/);
  await press(page, "Add it as “Candidate sites or costs”");
  const status = await solved(page);
  expect(status).toMatch(/^Value 34,241 /);
  await drop(page, fixture("contacts.csv"));
  expect(await finalStatus(page)).toBe(status);
  await press(page, "Replace everything");
  expect([await finalStatus(page), await cardOf(page, "residents.csv").count()]).toEqual(["", 0]);
  await press(page, "Undo");
  expect([await finalStatus(page), await control(page, "Radius").inputValue()]).toEqual([status, "2.5km"]);
  expect(JSON.parse(await download(page, "The result as JSON")).value).toBe(34241);
});

it("tells the residents from the candidates by their columns, in either order and whatever their sizes", async () => {
  const page = await open();
  await drop(page, fixture("long-candidates/candidates.csv"), fixture("long-candidates/residents.csv"));
  await fill(page, SITING);
  expect(await solved(page)).toMatch(/^Value 34,241 /);
  expect(await page.locator(".guesses").textContent()).toMatch(/candidates.csv is taken as “Candidate sites/);
  await press(page, "That is right");
  expect([await page.locator(".guesses").count(), await finalStatus(page)]).toEqual([
    0,
    expect.stringMatching(/^Value/),
  ]);
});

it("takes no role from a part of a word, and asks where a name is unclear", async () => {
  const page = await open();
  await drop(page, fixture("residents.csv"), fixture("copenhagen_sites.csv"));
  expect(await roleOf(page, "copenhagen_sites.csv").inputValue()).toBe("sites");
  await fill(page, SITING);
  await drop(page, fixture("current_sites.csv"));
  await press(page, "Add it");
  await solved(page);
  expect(await dockOf(page).getByRole("alert").textContent()).toMatch(/^What is current_sites.csv for\?/);
  await roleOf(page, "current_sites.csv").selectOption("existing");
  expect(await solved(page)).toMatch(/^Value 47,828 /);
});

it("takes a file of the same name as a new version, and keeps its roles", async () => {
  const page = await open();
  await pick(page, file("goods.csv", "name,kg,euro\na,4,5\nb,4,6\n"));
  await roleMenu(page, "kg").selectOption("cost");
  await roleMenu(page, "euro").selectOption("profit");
  await fill(page, { Budget: "4" });
  await solved(page);
  await pick(page, file("goods.csv", "name,kg,euro\na,4,9\nb,4,6\n"));
  expect([await finalStatus(page), await solved(page)]).toEqual([
    expect.stringMatching(/^Out of date/),
    expect.stringMatching(/^Value 9 of 15/),
  ]);
});

it("reads a dropped folder, or points to the button that picks one", async () => {
  const page = await open();
  await drop(page, example("ships"));
  const alerts = await page.getByRole("alert").allTextContents();
  expect(alerts[0] ?? (await solved(page))).toMatch(/Pick a folder|^Value 67,800/);
});

it("asks about a number that has two meanings, and shows how each is understood", async () => {
  const page = await open();
  await drop(page, fixture("projekte_en.csv"));
  await fill(page, { Budget: "1.500" });
  expect(await solved(page)).toBe("");
  expect(await page.getByRole("alert").textContent()).toMatch(/^Budget: “1.500” could be 1.5 or 1500/);
  await press(page, "1500");
  expect(await control(page, "Budget").inputValue()).toBe("1500");
  await fill(page, { Budget: "1.500,50" });
  expect(await page.locator(".understood").textContent()).toBe("Understood as 1,500.5.");
  expect(await solved(page)).toMatch(/^Value 6,597.76 /);
});

it("counts only the final choice in a column's menu", async () => {
  const page = await open();
  await pick(page, file("goods.csv", "name,note,value,weight\na,x,10,6\nb,y,7,5\nc,z,6,5\n"));
  await fill(page, { Budget: "10" });
  await roleMenu(page, "note").focus();
  for (const key of [...Array(5).fill("ArrowDown"), ...Array(5).fill("ArrowUp")]) {
    await page.keyboard.press(key);
    await settled(page);
  }
  expect(await page.locator(".columns select").evaluateAll((menus) => menus.map(({ value }) => value))).toEqual([
    "id",
    "",
    "profit",
    "cost",
  ]);
  expect(await solved(page)).toMatch(/^Value 13 of 23/);
});

it("shows the columns of the sheet that is picked", async () => {
  const page = await open();
  await drop(page, fixture("mappe.xlsx"));
  for (const [sheet, header] of [
    ["Hinweise", "Hinweis"],
    ["Projekte", "Kosten"],
  ]) {
    await page.locator(".heading select").selectOption(sheet);
    await settled(page);
    expect(await page.locator(".columns th span").allTextContents()).toContain(header);
  }
  await page.getByLabel('costs "Kosten" and is worth "Nutzen"').check();
  await fill(page, { Budget: "3000" });
  const status = await solved(page);
  expect(shell(await page.locator(".command").textContent(), fixture("")).split("\n")[0]).toBe(status);
});

it("takes two sheets of one workbook in two roles", async () => {
  const page = await open();
  await drop(page, fixture("planung.xlsx"));
  await fill(page, SITING);
  expect(await solved(page)).toMatch(/^Value 34,241 /);
  await cardOf(page, "planung.xlsx, sheet “Candidates”").getByRole("button", { name: "Remove" }).click();
  await press(page, "Candidates");
  await roleOf(page, "planung.xlsx, sheet “Candidates”").selectOption("sites");
  expect(await solved(page)).toMatch(/^Value 34,241 /);
  expect(shell(await page.locator(".command").textContent(), fixture(""))).toMatch(/^Value 34,241 /);
});

it("gives roles to the columns of a side table", async () => {
  const page = await open();
  await drop(page, fixture("long-candidates/residents.csv"), fixture("long-candidates/standorte_sites.csv"));
  await roleMenu(page, "Breite").selectOption("lat");
  await roleMenu(page, "Länge").selectOption("lon");
  await fill(page, SITING);
  expect(await solved(page)).toMatch(/^Value 34,241 /);
  expect(shell(await page.locator(".command").textContent(), fixture("long-candidates"))).toMatch(/^Value 34,241 /);
});

it("has a control for the decimal mark, which a message offers", async () => {
  const page = await open();
  await drop(page, fixture("tausender.csv"));
  await press(page, "a decimal comma");
  expect(await page.getByLabel("Decimal mark").inputValue()).toBe(",");
  await fill(page, { Budget: "5000" });
  expect(await solved(page)).toBe(
    shell("coverpack solve tausender.csv --decimal comma --budget 5000", fixture("")).split("\n")[0],
  );
});

it("leads from two lists to a loading plan, with a layout for each and a second limit", async () => {
  const page = await open();
  await pick(page, [
    file("goods.csv", "name,kg,m3,value\na,400,5,9\nb,300,5,8\nc,300,1,2\n"),
    file("vans.txt", "small:1.000:6\n"),
  ]);
  const vans = cardOf(page, "vans.txt");
  await vans.getByLabel("Delimiter").selectOption(":");
  await vans.getByLabel("Header row").fill("0");
  await vans.getByLabel("Decimal mark").selectOption(",");
  for (const [header, role] of [
    ["kg", "cost"],
    ["m3", "resource"],
    ["2", "capacity"],
    ["3", "limits.m3"],
  ])
    await roleMenu(page, header).selectOption(role);
  expect(await solved(page)).toMatch(/^Value 11 of 19/);
  expect((await page.locator(".load").innerText()).split(/\n+/)).toEqual([
    "small",
    "700 of 1,000 kg",
    "m3 6 of 6",
    "a c",
  ]);
});

it.each([
  ["scan.pdf", "%PDF-1.4\n\0\0\0", /^scan.pdf: /],
  ["broken.json", "{", /line 1, column 2/],
  ["empty.csv", "", /is empty/],
])("keeps the work when %s is refused, and says so in view", async (name, text, message) => {
  const page = await withCandidates();
  const path = join(scratchFolder(), name);
  writeFileSync(path, text);
  await page.locator("footer").scrollIntoViewIfNeeded();
  await drop(page, path);
  const alert = page.getByRole("alert");
  expect([await alert.textContent(), await isInView(alert)]).toEqual([expect.stringMatching(message), true]);
  await press(page, "Dismiss");
  expect([await alert.count(), await finalStatus(page)]).toEqual([0, expect.stringMatching(/^Value 34,241 /)]);
});

it("starts from a saved result, and says what has changed", async () => {
  const page = await withCandidates();
  await pick(page, file("result.json", await download(page, "The result as JSON")));
  await press(page, "Add it as “An earlier plan to start from”");
  await fill(page, { Budget: "5" });
  await solved(page);
  expect(await page.locator(".changes").textContent()).toMatch(/Added: Site \d+/);
  expect(await page.locator(".command").textContent()).toContain("--start result.json");
});

it("gives the input's other columns back in GeoJSON", async () => {
  const page = await open();
  await pick(
    page,
    file(
      "places.csv",
      readFileSync(fixture("towns.csv"), "utf8")
        .replace(/(\r?\n)/g, ",007$1")
        .replace(",007", ",code2"),
    ),
  );
  await fill(page, { Radius: "5km", Budget: "1" });
  await solved(page);
  expect(JSON.parse(await download(page, "The plan as GeoJSON")).features[0].properties).toMatchObject({
    kind: "site",
    code2: "007",
  });
  expect(await button(page, "The plan as CSV").isEnabled()).toBe(true);
});

const GOODS = "Consignment,weight,value,Volume\npiano,400,9,5\nsofa,300,8,5\nlamp,300,2,1\n";

async function withVolumes() {
  const page = await open();
  await pick(page, [file("goods.csv", GOODS), file("vans.csv", "name,payload,room\nsmall,1000,6\n")]);
  await roleMenu(page, "payload").selectOption("capacity");
  await roleMenu(page, "Volume").selectOption("resource");
  await roleMenu(page, "room").selectOption("limits.Volume");
  await page.getByLabel('costs "weight" and is worth "value"').dispatchEvent("change");
  expect(await solved(page)).toMatch(/^Value 11 of 19/);
  return page;
}

it("names the rows by a column of names, and keeps a second limit when a reading is picked", async () => {
  const page = await withVolumes();
  expect(await page.locator(".load .entry").allTextContents()).toEqual(["piano", "lamp"]);
  expect(await page.locator(".meters").textContent()).toContain("Volume 6 of 6");
});

it("keeps the main file's menus from the other tables", async () => {
  const page = await open();
  await pick(page, [
    file("goods.csv", "name;cost;value\na;1.500;2\n"),
    file("vans.csv", "name,capacity\nbig,2000.5\nsmall,0.5\n"),
  ]);
  await cardOf(page, "goods.csv").getByLabel("Decimal mark").selectOption(",");
  await roleMenu(cardOf(page, "goods.csv"), "name").selectOption("");
  await solved(page);
  expect((await page.locator(".load").first().innerText()).split(/\n+/)).toEqual(["big", "1,500 of 2,000.5", "no. 1"]);
  await press(page, "Require 1");
  await pick(page, file("goods.csv", "name;cost;value\nnew;1;1\na;1.500;2\n"));
  expect(await dockOf(page).textContent()).toContain("Your rules on 1 stay. If those are the numbers of rows");
});

it("lets a second download take the place of the first, and offers to lift a rule on what is gone", async () => {
  const page = await withVolumes();
  await press(page, "Exclude sofa");
  await pick(page, file("goods (1).csv", GOODS.replace("sofa", "desk")));
  await press(page, "Use it instead of goods.csv");
  await press(page, "Lift the rule on “sofa”");
  expect(await finalStatus(page)).toMatch(/^Value 11 of 19/);
});

it("asks again when a new version of a workbook lacks the sheets in use, and names the sheets that are not read", async () => {
  const page = await open();
  await drop(page, fixture("planung.xlsx"));
  await pick(page, { ...file("planung.xlsx", ""), buffer: readFileSync(fixture("mappe.xlsx")) });
  expect(await page.getByRole("alert").textContent()).toMatch(/^What is planung.xlsx, sheet “Hinweise” for/);
  expect(await page.locator(".source .note").textContent()).toMatch(/not read.*Projekte/);
});

it("says which file must leave the folder before its command asks the same question", async () => {
  const page = await open();
  await press(page, "Containers on ships");
  await cardOf(page, "settings.csv").getByRole("button", { name: "Remove" }).click();
  await solved(page);
  expect(await page.getByText("The commands read the whole folder").textContent()).toMatch(/settings.csv\.$/);
});

it("says in what unit a radius is understood, and that a list of goods has no distances", async () => {
  const page = await withCandidates();
  await fill(page, { Radius: "5" });
  expect(await page.locator(".length .understood").textContent()).toBe("Understood as 5 m.");
  const goods = await withVolumes();
  await goods.getByLabel("Be nearest").check();
  expect(await goods.getByRole("alert").textContent()).toMatch(/(has no|needs) distances/);
});

it.each([
  ["marxan-prefix", "", "", 60],
  ["marxan-scenarios", "", "input_high.dat", 90],
  ["06-sibling", "project", "", 70],
])("reads the Marxan project %s, and gives a command for it", async (name, inner, scenario, cost) => {
  const page = await open();
  const folder = join(ROOT, "test/fixtures/reading", name);
  await page.locator("[webkitdirectory]").setInputFiles(folder);
  await page.locator(".files").waitFor();
  if (scenario) await page.getByLabel("Scenario").selectOption(scenario);
  const expected = new RegExp(`^Cost ${cost},`);
  expect(await solved(page)).toMatch(expected);
  expect(shell(await page.locator(".command").textContent(), join(folder, inner))).toMatch(expected);
});

it("settles the decimal mark of a Marxan project", async () => {
  const page = await open();
  const tables = {
    "pu.dat": "id\tcost\n1\t1,500\n",
    "spec.dat": "id,target\n1,1\n",
    "puvspr.dat": "species,pu,amount\n1,1,1\n",
  };
  await pick(
    page,
    Object.entries(tables).map((table) => file(...table)),
  );
  await press(page, "a decimal point");
  expect([await page.getByLabel("Decimal mark").inputValue(), await solved(page)]).toEqual([
    ".",
    expect.stringMatching(/^Cost 1,500,/),
  ]);
});

it("reads as options just the columns whose menus say so, and keeps a rating from becoming a distance", async () => {
  const page = await open();
  await pick(page, file("ratings.csv", "who^Mint^Lemon^Mango\na^5^1^5\nb^1^4^5\nc^4^2^5\n"));
  await page.getByLabel("Delimiter").selectOption("other");
  await control(page, "The character between the cells").fill("^");
  await page.getByText("More options").click();
  await fill(page, { Budget: "1", "Lowest rating that counts": "4" });
  for (const [header, role] of [
    ["Mango", "choose"],
    ["Mint", "choose"],
    ["Lemon", "choose"],
    ["Mango", ""],
  ]) {
    await roleMenu(page, header).selectOption(role);
    await settled(page);
  }
  expect(await solved(page)).toMatch(/^Value 2 of 3/);
  await page.getByLabel("Be nearest").check();
  await page.getByRole("button", { name: "Clear “Lowest rating that counts”" }).waitFor();
});
