/** The page in Chromium: its start, users' files beside the command line, and a large map. */
import { mkdtempSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Browser, Page } from "playwright-core";
import { button, control, fill, finalStatus, launchChromium, openPage, PAGE_URL, pick, roleMenu } from "../browser.js";
import { COMMAND, runNode } from "../cold.js";
import { country } from "../country.js";
import { ensure, median, REPORTING_SEED, type Suite, seconds, times } from "../measure.js";

interface UserCase {
  /** The input, and perhaps a table of its items. */
  files: string[];
  fields: Record<string, string>;
  /** The column that says what each row is worth, where the reader needs to be told. */
  profit?: string;
}

const USER_CASES: readonly UserCase[] = [
  { files: ["survey/sides.csv"], fields: { Budget: "3" } },
  {
    files: ["travel/brighton_travel_matrix_driving.csv", "travel/brighton_demand.csv"],
    fields: { Budget: "2", Radius: "480" },
  },
  {
    files: ["places/ne_50m_populated_places_simple.geojson"],
    fields: { Budget: "20", Radius: "1000km" },
    profit: "pop_max",
  },
  { files: ["tests/toolz-contexts.json"], fields: { Budget: "5" } },
  { files: ["tests/toolz-per-test.lcov"], fields: { Budget: "50" } },
  { files: ["ballots/France_Toulouse_2022.pb"], fields: {} },
];

/** Notes, on the page's own clock, when files are picked and read, and when a run starts, first answers and ends. */
const STOPWATCH = `{
  const marks = (window.marks = { tasks: [] });
  addEventListener("change", ({ target }) => { if (target.type === "file") marks.picked = performance.now(); }, true);
  addEventListener("submit", () => { marks.started = performance.now(); }, true);
  new MutationObserver(() => {
    if (document.querySelector("[aria-busy=false] .files")) marks.read ??= performance.now();
    if (document.querySelector(".tiles")) marks.answered ??= performance.now();
  }).observe(document.body, { childList: true, subtree: true, attributeFilter: ["aria-busy"] });
  new PerformanceObserver((list) => marks.tasks.push(...list.getEntries().map((task) => task.duration))).observe({ type: "longtask" });
}`;

/** The seconds that reading and solving took up to the first answer, without the time spent filling in the form. */
async function secondsToAnswer(page: Page): Promise<number> {
  await page.locator(".tiles").waitFor();
  return page.evaluate("(marks.read - marks.picked + marks.answered - marks.started) / 1000");
}

async function onPage(browser: Browser, paths: string[], { fields, profit }: Omit<UserCase, "files">): Promise<Page> {
  const page = await openPage(browser);
  await page.evaluate(STOPWATCH);
  await pick(page, paths);
  await fill(page, fields);
  if (profit) await roleMenu(page, profit).selectOption("profit");
  await button(page, "Solve").click();
  return page;
}

async function withChromium<T>(action: (browser: Browser) => Promise<T>): Promise<T> {
  const browser = await launchChromium();
  try {
    return await action(browser);
  } finally {
    await browser.close();
  }
}

const pageFiles: Suite = {
  name: "page-files",
  needsData: true,
  run: (data) =>
    withChromium(async (browser) => {
      const rows = [];
      for (const own of USER_CASES) {
        const paths = own.files.map((file) => join(data, "users", file));
        const flags = [
          ...paths.slice(1).flatMap((path) => ["--items", path]),
          ...Object.entries(own.fields).flatMap(([name, text]) => [`--${name.toLowerCase()}`, text]),
          ...(own.profit ? ["--column", `profit=${own.profit}`] : []),
        ];
        const [pageTimes, commandTimes]: number[][] = [[], []];
        for (let round = 0; round < 3; round++) {
          const command = runNode(COMMAND, "solve", paths[0], ...flags);
          const page = await onPage(browser, paths, own);
          pageTimes.push(await secondsToAnswer(page));
          commandTimes.push(command.seconds);
          const status = await finalStatus(page);
          ensure(status === command.output.split("\n")[0], `${own.files[0]}: the page says "${status}"`);
          await page.close();
        }
        const [ours, theirs] = [median(pageTimes), median(commandTimes)];
        rows.push([`\`${own.files[0]}\``, seconds(ours), seconds(theirs), times(ours / theirs)]);
      }
      return {
        header: ["File", "The page", "The command line", "Ratio"],
        rows,
        summary: "The page gives the command line's value and bound on each.",
      };
    }),
};

async function readySeconds(browser: Browser): Promise<number> {
  const page = await openPage(browser);
  await control(page, "Data").waitFor({ state: "attached" });
  const time: number = await page.evaluate(`performance.getEntriesByType("navigation")[0].loadEventEnd / 1000`);
  await page.close();
  return time;
}

async function panAndZoom(page: Page): Promise<void> {
  await page.locator("canvas").hover();
  for (let round = 0; round < 4; round++) {
    const { x = 0, y = 0 } = (await page.locator("canvas").boundingBox()) ?? {};
    await page.mouse.move(x + 400, y + 250);
    await page.mouse.down();
    await page.mouse.move(x + 400 + (round % 2 ? 150 : -150), y + 280, { steps: 15 });
    await page.mouse.up();
    await page.getByLabel("Zoom in").click();
  }
}

const pageMap: Suite = {
  name: "page",
  run: () =>
    withChromium(async (browser) => {
      const starts = [];
      for (let round = 0; round < 5; round++) starts.push(await readySeconds(browser));
      const folder = mkdtempSync(join(tmpdir(), "coverpack-"));
      const file = join(folder, "points.csv");
      writeFileSync(file, country(100_000, REPORTING_SEED));
      const page = await onPage(browser, [file], { fields: { Budget: "2000", Radius: "2500" } });
      const first = await secondsToAnswer(page);
      await panAndZoom(page);
      await finalStatus(page);
      await panAndZoom(page);
      await page.getByText("Not chosen").click();
      await page.getByLabel("Find in “Not covered”").fill("1");
      await page.locator(".chosen").getByRole("button", { name: "Exclude" }).first().click();
      await finalStatus(page);
      await panAndZoom(page);
      const longest: number = await page.evaluate("Math.max(0, ...marks.tasks)");
      rmSync(folder, { recursive: true });
      return {
        header: [`In Chromium ${browser.version().split(".")[0]}`, "Figure"],
        rows: [
          ["The file", `${Math.round(statSync(PAGE_URL).size / 1000)} kB`],
          ["Ready for input", seconds(median(starts))],
          ["100,000 points: reading and solving, up to the first answer on the map", seconds(first)],
          [
            "The longest task on the main thread, while solving, panning, zooming, searching and solving again under a rule",
            longest ? `${longest} ms` : "under 50 ms",
          ],
        ],
      };
    }),
};

export const PAGE_SUITES = [pageMap, pageFiles];
