/** The answer on the page, and the rules that the user puts on it. */

import { expect, it } from "vitest";
import { button, fill, finalStatus, pick, solved } from "../../bench/browser.js";
import { country } from "../../bench/country.js";
import { dockOf, download, file, fixture, isInView, press, withChromium } from "../support/page.js";

const open = withChromium();
const rulesOn = (page) => page.getByTitle("Lift this rule").allTextContents();
const chosenOn = (page) => page.locator(".chosen tbody th").allTextContents();

async function withBudget(Budget) {
  const page = await open();
  await pick(page, ["residents.csv", "candidates.csv"].map(fixture));
  await fill(page, { Radius: "2.5km", Budget });
  await solved(page);
  return page;
}

async function withExample(name) {
  const page = await open();
  await press(page, name);
  await solved(page);
  return page;
}

it("says where the user is what a rule costs and what has changed, and gives the plan back when it is lifted", async () => {
  const page = await withBudget("4");
  const [free, id] = [await finalStatus(page), (await chosenOn(page)).at(-1)];
  await button(page, `Exclude ${id}`).click();
  await finalStatus(page);
  const effect = dockOf(page).locator(".effect p");
  expect([await effect.textContent(), await isInView(effect)]).toEqual([
    expect.stringMatching(/^Excluding “.*” lowers the value by [\d,]+ people/),
    true,
  ]);
  expect(await page.locator(".changes").textContent()).toMatch(new RegExp(`Added: Site.*Dropped: .*${id}`));
  expect(await download(page, "The report")).toMatch(/What has changed since the start.*Dropped/s);
  expect(await page.locator(".command").textContent()).toContain(`--exclude "${id}"`);
  await page.getByTitle("Lift this rule").click();
  expect(await finalStatus(page)).toBe(free);
});

it("keeps a rule that is set before the last has been solved", async () => {
  const page = await withBudget("4");
  const ids = (await chosenOn(page)).slice(0, 2);
  await page.evaluate((both) => {
    for (const id of both) document.querySelector(`[aria-label="Exclude ${id}"]`).click();
  }, ids);
  expect(await rulesOn(page)).toEqual(ids.map((id) => `Excluded: ${id} ✕`));
  await finalStatus(page);
  expect((await chosenOn(page)).filter((id) => ids.includes(id))).toEqual([]);
});

it("takes a double click for one rule", async () => {
  const page = await withBudget("4");
  await button(page, `Exclude ${(await chosenOn(page))[0]}`).dblclick({ delay: 150 });
  await finalStatus(page);
  expect(await rulesOn(page)).toHaveLength(1);
});

it("marks the answer as out of date once the question changes, and solves what the form says", async () => {
  const page = await withBudget("3");
  await fill(page, { Budget: "5" });
  expect([await finalStatus(page), await button(page, "The plan as CSV").isDisabled()]).toEqual([
    expect.stringMatching(/^Out of date/),
    true,
  ]);
  await fill(page, { Budget: "3" });
  expect(await finalStatus(page)).toMatch(/^Value/);
  await fill(page, { Budget: "5" });
  await button(page, `Exclude ${(await chosenOn(page))[0]}`).click();
  await finalStatus(page);
  expect(await chosenOn(page)).toHaveLength(5);
  expect(await dockOf(page).textContent()).not.toMatch(/raises|lowers/);
});

it("keeps rules that leave no plan, so that they can be lifted", async () => {
  const page = await withBudget("3");
  for (const id of await chosenOn(page)) await button(page, `Require ${id}`).click();
  await fill(page, { Budget: "2" });
  expect(await solved(page)).toMatch(/^Infeasible: the required candidates/);
  expect(await rulesOn(page)).toHaveLength(3);
  await page.getByTitle("Lift this rule").first().click();
  expect([await finalStatus(page), (await rulesOn(page)).length]).toEqual([expect.stringMatching(/^Value/), 2]);
});

it("keeps the best plan so far when it is stopped, and claims nothing for a rule after that", async () => {
  const page = await open();
  const stopped = async () => {
    await page.getByText("The best plan so far is within").waitFor();
    await button(page, "Stop").click();
    return finalStatus(page);
  };
  await pick(page, file("points.csv", country(10_000, 1)));
  await page.getByText("More options").click();
  await fill(page, { Radius: "2500", Budget: "200", "Time limit": "600" });
  await button(page, "Solve").click();
  expect(await stopped()).toMatch(/^Value [1-9]/);
  expect(await page.getByText(/interrupted/).count()).toBe(1);
  await page.locator(".chosen").getByRole("button", { name: "Exclude" }).first().click();
  expect(await page.locator(".answer h2").textContent()).toContain("out of date");
  await stopped();
  expect(await page.locator(".dock .effect").textContent()).toMatch(/^The value is now .* not both proved/);
});

it("shows what goes into each hold, and says that a rule is for all copies", async () => {
  const page = await withExample("Containers on ships");
  const lines = (await page.locator(".load").allInnerTexts()).map((text) => text.replace(/\s+/g, " "));
  expect([lines.length, lines[0], lines[1]]).toEqual([
    7,
    expect.stringMatching(/^kestrel [\d.]+ of 140 t$/),
    expect.stringMatching(/^kestrel-fore [\d.]+ of 52 t .*\w/),
  ]);
  expect(await page.locator(".leftOut p").textContent()).toBe("10 of 25 containers, worth 27,100 €.");
  await button(page, "Require all 3 timber").click();
  await finalStatus(page);
  expect(await page.locator(".chosen tr", { hasText: "timber" }).textContent()).toContain("3 of 3");
});

it("marks the data's own rules, and takes two clicks to overrule one", async () => {
  const page = await withExample("Masts from regional funds");
  expect(await page.locator(".legend").first().textContent()).toMatch(/required \(1\).*excluded \(1\)/);
  expect(await page.locator(".chosen tr", { hasText: "mast-21" }).textContent()).toContain("required in the file");
  await button(page, "Overrule mast-21").click();
  expect(await rulesOn(page)).toEqual([]);
  await button(page, "Exclude mast-21 anyway").click();
  await finalStatus(page);
  expect(await chosenOn(page)).not.toContain("mast-21");
});

it("lists who is left out, to search and to save", async () => {
  const page = await withBudget("4");
  const [, count] = /^(\d+) of 200 places, with 60,684 people/.exec(await page.locator(".leftOut p").textContent());
  const rows = (await download(page, "Save “Not covered” as CSV")).trim().split("\r\n");
  expect(rows).toHaveLength(Number(count) + 1);
  const [last] = rows.at(-1).split(",");
  await page.getByLabel("Find in “Not covered”").fill(last);
  await page.locator(".leftOut tbody th").getByText(last, { exact: true }).waitFor();
});

it("gives nearest in one unit, led by the mean", async () => {
  const page = await open();
  await pick(page, fixture("towns.csv"));
  await page.getByLabel("Be nearest").check();
  await fill(page, { Budget: "3" });
  await solved(page);
  await button(page, "Exclude Town 7").click();
  await finalStatus(page);
  expect(await page.locator(".dock .effect p").textContent()).toMatch(
    /^Excluding “Town 7” raises the mean distance by 0\.\d+ km \([\d.]+%\), to [\d.]+ km\.$/,
  );
  expect(await page.locator(".tiles .card").first().textContent()).toMatch(/^Mean distance[\d.]+ km/);
  expect(await page.getByText("The mean distance (km), from short runs").count()).toBe(1);
});

it("offers the rules for a site that is clicked on the map", async () => {
  const page = await open();
  await pick(page, file("three.csv", "name,x,y,demand\nwest,0,0,1\nmiddle,10,10,5\neast,20,20,2\n"));
  await fill(page, { Radius: "1", Budget: "1" });
  await solved(page);
  await page.locator("canvas").click();
  await page.locator(".site").getByRole("button", { name: "Exclude" }).click();
  await finalStatus(page);
  expect(await page.locator(".dock .effect p").textContent()).toBe(
    "Excluding “middle” lowers the value by 3 demand (60%), to 2 demand.",
  );
});

it("credits a rule with no saving where it has only lowered the target", async () => {
  const page = await open();
  await pick(page, file("tests.csv", "name,cost,items\nA,5,p;r\nB,7,q;r\n"));
  await page.getByLabel("Reach a target cheaply").check();
  await solved(page);
  await button(page, "Exclude B").click();
  await finalStatus(page);
  expect(await page.locator(".dock .effect p").textContent()).toMatch(
    /^Excluding “B” changes how much can be covered at all/,
  );
});
