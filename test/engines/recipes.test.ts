/** Every recipe on the page in Firefox and in WebKit, from `file://`, against the command line's first line in the manual. */

import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { PAGE_URL } from "../../bench/browser.js";
import { example, fixture } from "../support/page.js";
import { RECIPES } from "../support/page-recipes.js";
import { firefox, webkit } from "./drivers.js";

/** WebDriver picks no folders, so a folder's files are picked together. */
const filesOf = (path) =>
  statSync(path).isDirectory() ? readdirSync(path).flatMap((name) => filesOf(join(path, name))) : [path];

/** It runs in the page. It takes a recipe's steps and solves, and then excludes the first chosen set. */
async function follow({ goal, roles = {}, menus = {}, fields = {} }) {
  const until = async (find) => {
    const isIdle = () => !document.querySelector("[aria-busy=true]") && status() !== "Solving…";
    do await new Promise((resolve) => setTimeout(resolve, 30));
    while (!(isIdle() && find()));
    return find();
  };
  const status = () => document.querySelector("[role=status]").textContent;
  const labelled = (text) => () =>
    [...document.querySelectorAll("label")].find((own) => own.textContent.startsWith(text))?.control;
  const enter = async (find, value, type) =>
    Object.assign(await until(find), { value }).dispatchEvent(new Event(type, { bubbles: true }));
  await until(() => document.querySelector(".files"));
  for (const [header, role] of Object.entries(roles))
    await enter(() => document.querySelector(`th [title="${header}"] + select`), role, "change");
  if (goal) (await until(labelled(goal))).click();
  for (const [name, value] of Object.entries(menus)) await enter(labelled(name), value, "change");
  for (const [name, value] of Object.entries(fields)) await enter(labelled(name), value, "input");
  (await until(() => document.querySelector("[type=submit]"))).click();
  const firstLine = await until(() => status() || document.querySelector("[role=alert]")?.textContent);
  document.querySelector('.chosen [aria-label^="Exclude"]').click();
  return [firstLine, await until(() => document.querySelector(".dock .effect p")?.textContent)];
}

describe.each([firefox, webkit].map((launch) => [launch.name, launch]))("%s", (_engine, launch) => {
  let browser = null;
  beforeAll(async () => {
    browser = await launch();
  });
  afterAll(() => browser?.close());

  async function answerTo(paths, steps) {
    await browser.open(PAGE_URL.href);
    await browser.pick("input[aria-label=Data]", paths);
    return browser.run(follow, steps);
  }

  it.each(RECIPES)("answers as %s", async (_, firstLine, recipe) => {
    const answer = await answerTo(recipe.files.map(example).flatMap(filesOf), recipe);
    expect(answer).toEqual([firstLine, expect.stringMatching(/^Excluding|^There is no plan under these rules/)]);
  });

  it("reads two sheets of a workbook", async () => {
    const [firstLine] = await answerTo([fixture("planung.xlsx")], { fields: { Radius: "2.5km", Budget: "4" } });
    expect(firstLine).toMatch(/^Value 34,241 /);
  });
});
