/** The built page in headless Chromium, from `file://`. */

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, afterEach, beforeAll, expect } from "vitest";
import { button, launchChromium, openPage, settled } from "../../bench/browser.js";
import { COMMAND } from "../../bench/cold.js";
import { ROOT } from "./files.js";

export const example = (path) => join(ROOT, "examples", path);
export const fixture = (path) => join(ROOT, "test/fixtures/page", path);
export const file = (name, text) => ({ name, mimeType: "text/plain", buffer: Buffer.from(text) });

/** Runs a line as a shell would, with `coverpack` as the built command. */
export const shell = (line, cwd) =>
  execFileSync("sh", ["-c", `coverpack() { "$NODE" "$BIN" "$@"; }; ${line}`], {
    cwd,
    encoding: "utf8",
    stdio: "pipe",
    env: { ...process.env, NODE: process.execPath, BIN: COMMAND },
  });

/** Returns a function that opens the page. After each test, no page may have thrown, asked for a resource, or named a flag. */
export function withChromium() {
  let browser = null;
  const faults = [];
  beforeAll(async () => {
    browser = await launchChromium();
  });
  afterAll(() => browser?.close());
  afterEach(async () => {
    for (const context of browser.contexts()) {
      const texts = await context
        .pages()[0]
        .locator(".problem, .note, .account, .dock, [role=status]")
        .allTextContents();
      faults.push(...texts.filter((text) => /(^|\s)--[a-z]|`|\uE000/.test(text)));
      await context.close();
    }
    expect(faults.splice(0)).toEqual([]);
  });
  return async (options = {}) => {
    const page = await openPage(browser, options);
    page.setDefaultTimeout(30_000);
    page.on("pageerror", ({ message }) => faults.push(message));
    page.on("request", (request) => request.url().startsWith("blob:") || faults.push(request.url()));
    return page;
  };
}

/** Drags files from outside the browser and drops them, as a file manager does. */
export async function drop(page, ...files) {
  const session = await page.context().newCDPSession(page);
  await page.evaluate(() => {
    window.dropped = new Promise((resolve) => addEventListener("drop", () => setTimeout(resolve), { once: true }));
  });
  for (const type of ["dragEnter", "dragOver", "drop"])
    await session.send("Input.dispatchDragEvent", {
      type,
      x: 200,
      y: 200,
      data: { items: [], files, dragOperationsMask: 1 },
    });
  await page.evaluate(() => window.dropped);
  await settled(page);
}

/** Clicks a button, and waits until the data has been read again. */
export async function press(page, name) {
  await (typeof name === "string" ? button(page, name) : page.getByRole("button", { name })).first().click();
  await settled(page);
}

export async function download(page, name) {
  const [saved] = await Promise.all([page.waitForEvent("download"), button(page, name).click()]);
  return readFileSync(await saved.path(), "utf8");
}

export const cardOf = (page, name) => page.getByRole("group", { name, exact: true });
export const roleOf = (page, name) => cardOf(page, name).locator(".heading select").last();
export const dockOf = (page) => page.locator(".dock");

export async function isInView(locator) {
  const { y, height } = await locator.boundingBox();
  return y >= 0 && y + height <= locator.page().viewportSize().height;
}
