/** The built package in headless Chromium, under a policy that allows neither eval nor WebAssembly. */

import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:http";
import { extname } from "node:path";
import { buildSync } from "esbuild";
import { chromium } from "playwright-core";
import { afterAll, beforeAll, expect, it } from "vitest";
import { solve } from "../../src/index.js";
import { readTables, writeReport } from "../../src/io/index.js";
import { ROOT, tablesOf, textOf } from "../support/files.js";

const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css" };

const ON_PAGE = `import { solveAsync } from "coverpack";
const blocked = async (attempt) => { try { await attempt(); return false; } catch { return true; } };
const { status, value } = await solveAsync(${textOf("examples/harbour.json")});
document.body.textContent = JSON.stringify({
  status,
  value,
  noEval: await blocked(() => new Function("")),
  noWasm: await blocked(() => WebAssembly.compile(Uint8Array.of(0, 97, 115, 109, 1, 0, 0, 0))),
});`;

const bundle = (contents) =>
  buildSync({
    stdin: { contents, loader: "ts", resolveDir: ROOT },
    bundle: true,
    format: "esm",
    platform: "browser",
    write: false,
  }).outputFiles[0].text;

let browser = null;
let server = null;

beforeAll(async () => {
  execFileSync("npm", ["run", "-s", "build"], { cwd: ROOT });
  const files = new Map([
    ["/index.html", textOf("examples/worker/index.html")],
    ["/style.css", textOf("examples/worker/style.css")],
    ["/page.js", bundle(textOf("examples/worker/page.ts"))],
    ["/worker.js", bundle(textOf("examples/worker/worker.ts"))],
    ["/plain.html", '<!doctype html><body><script type="module" src="plain.js"></script>'],
    ["/plain.js", bundle(ON_PAGE)],
  ]);
  server = createServer(({ url }, response) => {
    const headers = {
      "Content-Type": TYPES[extname(url)] ?? "text/plain",
      "Content-Security-Policy": "default-src 'self'",
    };
    response.writeHead(files.has(url) ? 200 : 404, headers).end(files.get(url));
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  const executablePath = process.env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim();
  browser = await chromium.launch({ executablePath });
});

afterAll(async () => {
  await browser?.close();
  server?.close();
});

async function open(path) {
  const page = await browser.newPage();
  await page.goto(`http://127.0.0.1:${server.address().port}/${path}`);
  return page;
}

const shown = (page, selector, pattern) => page.locator(selector, { hasText: pattern }).textContent();

it("solves on the page with solveAsync", async () => {
  const text = await shown(await open("plain.html"), "body", /status/);
  expect(JSON.parse(text)).toEqual({ status: "optimal", value: 85, noEval: true, noWasm: true });
});

it("the example solves in a Worker, shows progress, stops, and takes edits", async () => {
  const page = await open("index.html");
  await page.click("#solve");
  await shown(page, "#progress", /value [1-9]/);
  await page.click("#stop");
  expect(await shown(page, "#answer", /Value/)).toMatch(/was interrupted/);
  for (const [text, answer] of [
    [textOf("examples/harbour.json"), /^Value 85 of 93 \(91.4%\), bound 85/],
    ["{", /line 1, column 2/],
  ]) {
    await page.fill("#instance", text);
    await page.click("#solve");
    expect(await shown(page, "#answer", /\S/)).toMatch(answer);
  }
});

it("the report draws its map and fits a phone", async () => {
  const instance = readTables(tablesOf("examples/masts"));
  const page = await browser.newPage({ viewport: { width: 380, height: 800 } });
  await page.setContent(writeReport(instance, solve(instance)));
  expect(await page.locator(".map .site circle").count()).toBe(11);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(380);
});
