/** The built package in headless Chromium, under a policy that allows neither eval nor WebAssembly. */

import { once } from "node:events";
import { createServer } from "node:http";
import { extname } from "node:path";
import { buildSync } from "esbuild";
import { afterAll, beforeAll, expect, it } from "vitest";
import { launchChromium } from "../../bench/browser.js";
import { solve } from "../../src/index.js";
import { readTables, writeReport } from "../../src/io/index.js";
import { ROOT, tablesOf, textOf } from "../support/files.js";

const TYPES = { ".html": "text/html", ".js": "text/javascript" };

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
  const files = new Map([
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
  browser = await launchChromium();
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

it("the report draws its map and fits a phone", async () => {
  const instance = readTables(tablesOf("examples/masts"));
  const page = await browser.newPage({ viewport: { width: 380, height: 800 } });
  await page.setContent(writeReport(instance, solve(instance)));
  expect(await page.locator(".map .reach ellipse").count()).toBe(11);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(380);
});
