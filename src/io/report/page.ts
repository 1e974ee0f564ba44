/** The report: the view of an answer as one page, with no script and no outside resource. */

import { refuse } from "../../base/errors.js";
import { checkForAnyGoal } from "../../check/for-result.js";
import { isAssign } from "../../model/assign-result.js";
import type { Checked } from "../../model/checked.js";
import { hasAnswer } from "../../model/result.js";
import { limitsOf, withScaledLimits } from "../../model/scaled-limits.js";
import { shortFigure } from "../figures.js";
import type { ShownInstance, ShownPoint, ShownResult } from "../shown.js";
import { viewSweep } from "../view/sweep.js";
import { viewChecked } from "../view/view.js";
import { capitalised } from "../view/words.js";
import { historyChart, shareSection } from "./charts.js";
import { listSection } from "./lists.js";
import { loadsSection, rosters } from "./loads.js";
import { mapSection } from "./map.js";
import { html, type Part, table } from "./markup.js";
import { chart } from "./plot.js";
import { STYLE } from "./style.js";

/** How to write a report. */
export interface ReportOptions {
  /** The page's heading. */
  title?: string;
}

function page(title: string, body: Part): string {
  return html`<!doctype html>
    <html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width,initial-scale=1">
    <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
    <title>${title}</title><style>${STYLE}</style>
    <body><h1>${title}</h1>${body}</body></html>
    `.text;
}

/** What was asked comes first, then the proof, and last the search. */
function planSections(instance: ShownInstance, result: ShownResult, checked = checkForAnyGoal(instance, result)): Part {
  const { plan, firstLine, proof, search } = viewChecked(instance, checked, result);
  const notes = (result.notes ?? []).map((note) => html`<p class="soft">Note: ${note}.</p>`);
  if (!plan) return html`<p class="headline">${proof}</p><p class="soft">${search}</p>${notes}`;
  const { headline, tiles, changes, loads, remarks, lists } = plan;
  const map = plan.map();
  return [
    html`<p class="headline">${headline}</p>
    <div class="figures">${tiles.map(({ name, text, detail }) => html`<div>${name}<b>${text}</b><span class="soft">${detail}</span></div>`)}</div>`,
    notes,
    rosters(remarks),
    changes !== null &&
      html`<h2>What has changed since the start</h2>${changes.length > 0 ? rosters(changes) : html`<p>Nothing.</p>`}`,
    map !== null && mapSection(map),
    listSection(lists.sites),
    listSection(lists.farther),
    listSection(lists.groups),
    loadsSection(loads),
    listSection(lists.knapsacks),
    listSection(lists.chosen, lists.knapsacks && { openRows: 0 }),
    listSection(lists.needed),
    listSection(lists.leftOut, { isAlwaysShown: !lists.trips }),
    listSection(lists.needs),
    "measure" in result && shareSection(checked, result),
    listSection(lists.trips),
    listSection(lists.unchosen, { openRows: 0 }),
    html`<h2>The proof</h2><p>${proof}</p><p class="soft">${firstLine}</p>`,
    html`<div class="pair">${[lists.tight, lists.prices].map((listing) => html`<div>${listSection(listing)}</div>`)}</div>`,
    listSection(lists.tightRules),
    html`<h2>The search</h2><p>${search}</p>${historyChart(result, plan.objective)}`,
  ];
}

/** A self-contained HTML page that shows a result. */
export function writeReport(instance: ShownInstance, result: ShownResult, options: ReportOptions = {}): string {
  return page(options.title ?? "Plan", planSections(instance, result));
}

/** A result of `assign` states no limits for the knapsacks that it leaves unused, so its instance is scaled here. So are the capacities of the sites that are not chosen. */
function checkedAt(instance: ShownInstance, { result, scale, only }: ShownPoint): Checked {
  const checked = checkForAnyGoal(instance, result);
  const scaled = (): Checked => withScaledLimits(checked, scale, limitsOf(checked, only, "only"));
  if (isAssign(result)) return scaled();
  return checked.sites && only === "siteCapacity" ? { ...checked, sites: scaled().sites } : checked;
}

/** A self-contained HTML page with a sweep's curve, and the plan at the scale nearest to 1. */
export function writeSweepReport(
  instance: ShownInstance,
  points: readonly ShownPoint[],
  options: ReportOptions = {},
): string {
  if (points.length === 0) refuse("points", "expected at least one point of a sweep");
  const { subject, header, rows, objective, curve } = viewSweep(instance, points);
  const high = curve.reduce((max, { value, bound }) => Math.max(max, value, bound), 0);
  const solved = points.filter(hasAnswer);
  const shown = (solved.length > 0 ? solved : points).reduce((nearest, point) =>
    Math.abs(point.scale - 1) < Math.abs(nearest.scale - 1) ? point : nearest,
  );
  return page(options.title ?? "Capacity sweep", [
    html`<h2>The ${objective} as ${subject} grow</h2>`,
    curve.length > 0 && chart(curve, [0, high], { label: `factor on ${subject}`, steps: false, objective }),
    table(
      header.map(capitalised),
      rows.map(([scale, ...rest]) => [`${scale} ×`, ...rest]),
    ),
    html`<h2>The plan at ${shortFigure(shown.scale)} × ${subject}</h2>`,
    planSections(instance, shown.result, checkedAt(instance, shown)),
  ]);
}
