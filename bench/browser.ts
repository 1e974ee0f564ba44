/** Drives the built page in headless Chromium, from `file://`. The browser tests share this. */
import { execFileSync } from "node:child_process";
import { type Browser, type BrowserContextOptions, chromium, type Locator, type Page } from "playwright-core";

export const PAGE_URL = new URL("../dist/coverpack.html", import.meta.url);

export function launchChromium(): Promise<Browser> {
  const executablePath = process.env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim();
  return chromium.launch({ executablePath });
}

export async function openPage(browser: Browser, options: BrowserContextOptions = {}): Promise<Page> {
  const page = await browser.newPage(options);
  await page.goto(PAGE_URL.href);
  return page;
}

export const button = (page: Page, name: string): Locator => page.getByRole("button", { name, exact: true });
export const control = (page: Page, name: string): Locator => page.getByLabel(name, { exact: true });

/** Waits until the page has read the files and shows how, or has refused them. */
export async function settled(page: Page): Promise<void> {
  await page.locator("[aria-busy=true]").waitFor({ state: "detached" });
}

export async function pick(page: Page, files: Parameters<Locator["setInputFiles"]>[0]): Promise<void> {
  await control(page, "Data").setInputFiles(files);
  await settled(page);
}

/** The menu above the first column with this header, in the whole page or in one file's part of it. */
export const roleMenu = (within: Page | Locator, header: string): Locator =>
  within.getByTitle(header, { exact: true }).first().locator("..").locator("select");

/** Fills in fields by their labels. */
export async function fill(page: Page, fields: Record<string, string>): Promise<void> {
  for (const [name, text] of Object.entries(fields)) await control(page, name).fill(text);
}

/** Waits for the end of the run, and returns the status line. */
export async function finalStatus(page: Page): Promise<string> {
  await page.getByRole("status").filter({ hasText: "Solving…" }).waitFor({ state: "detached" });
  return (await page.getByRole("status").textContent()) ?? "";
}

export async function solved(page: Page): Promise<string> {
  await button(page, "Solve").click();
  return finalStatus(page);
}
