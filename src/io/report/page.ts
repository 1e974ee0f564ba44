/** The report: one page with no script and no outside resource. */

import { abridge, refuse } from "../../base/errors.js";
import { checkFor } from "../../check/for-result.js";
import { type Checked, totalProfit } from "../../model/checked.js";
import type { CheapestInstance, NamedInstance } from "../../model/instance.js";
import {
  type AnyResult,
  type AnySweepPoint,
  type CheapestResult,
  isCheapest,
  isNearest,
  type NearestResult,
  type Plan,
  type Result,
} from "../../model/result.js";
import {
  distanceText,
  ending,
  figure,
  gapText,
  hasAnswer,
  itemCount,
  missed,
  roundedFigure,
  shareText,
  shortFigure,
  sweepTable,
  verdict,
} from "../output/wording.js";
import { chart } from "./chart.js";
import { loadsSection } from "./loads.js";
import { mapSection } from "./map.js";
import { html, type Markup, type Part, table } from "./markup.js";
import { catchmentSection, closingSection, shareSection } from "./nearest.js";
import { needsSection } from "./needs.js";
import { STYLE } from "./style.js";
import { whySection } from "./why.js";

/** How to write a report. */
export interface ReportOptions {
  /** The page's heading. */
  title?: string;
}

const MAX_ROWS = 10;

function page(title: string, body: Part): string {
  return html`<!doctype html>
    <html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width,initial-scale=1">
    <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
    <title>${title}</title><style>${STYLE}</style>
    <body><h1>${title}</h1>${body}</body></html>
    `.text;
}

function headline(checked: Checked, result: AnyResult): Markup {
  const total = totalProfit(checked);
  const tile = (name: string, amount: string, meaning: string): Markup =>
    html`<div>${name}<b>${amount}</b><span class="soft">${meaning}</span></div>`;
  const covered = `of ${figure(total)} (${shareText(result.value, total)}) is covered by this plan`;
  const figures = isNearest(result)
    ? [
        tile("Mean distance", distanceText(checked, result.meanDistance), "to the nearest site, weighted by profit"),
        tile("Worst distance", distanceText(checked, result.worstDistance), "the longest trip"),
        ...(result.measure === "total"
          ? [tile("Total distance", roundedFigure(result.distance), "profit times distance")]
          : []),
        tile(
          "Gap",
          gapText(result.gap),
          `no plan has a ${result.measure} distance below ${roundedFigure(result.lowerBound, Math.floor)}`,
        ),
      ]
    : isCheapest(result)
      ? [
          tile("Cost", shortFigure(result.cost), `to reach the target of ${shortFigure(result.target)}`),
          tile("Lower bound", shortFigure(result.lowerBound, Math.floor), "no plan that reaches it can cost less"),
          tile("Gap", gapText(result.gap), "the most that could be saved"),
          tile("Value", shortFigure(result.value), covered),
        ]
      : [
          tile("Value", shortFigure(result.value), covered),
          tile("Bound", shortFigure(result.upperBound, Math.ceil), "no plan can be worth more"),
          tile("Gap", gapText(result.gap), "the most that could be missing"),
        ];
  const tiles = html`<div class="figures">${figures}</div>`;
  return html`${hasAnswer(result) && tiles}<p>${verdict(result)} <span class="soft">${ending(result)}</span></p>
    ${(result.notes ?? []).map((note) => html`<p class="soft">Note: ${note}.</p>`)}`;
}

function historySection({ stats, value, upperBound }: Result): Markup | false {
  const last = { at: stats.seconds, value, bound: upperBound };
  const moments = [...stats.history.map((moment) => ({ ...moment, at: moment.seconds })), last];
  const first = moments.findIndex((moment) => moment.value > 0);
  if (first < 0) return false;
  // The first bounds are loose, and would flatten everything that happens after them.
  const low = moments[first].value;
  const high = Math.min(moments[first].bound, upperBound + Math.max(upperBound - low, 0.01 * upperBound));
  return html`<h2>Value and bound over time</h2>${chart(moments.slice(first), [low, high], { label: "seconds", steps: true })}`;
}

/** For the goals that minimise. */
function fallingHistorySection(
  { stats, lowerBound }: CheapestResult | NearestResult,
  objective: "cost" | "distance",
  last: number,
): Markup {
  const moments = [
    ...stats.history.flatMap(({ seconds, bound, [objective]: value }) =>
      value === undefined ? [] : { at: seconds, value, bound },
    ),
    { at: stats.seconds, value: last, bound: lowerBound },
  ];
  // The first answer of `nearest` only serves everyone, and would flatten the rest.
  const high = moments.find(({ value }) => objective === "cost" || value <= 1.5 * last)?.value ?? last;
  const low = Math.max(moments[0].bound, lowerBound - Math.max(high - lowerBound, 0.01 * lowerBound));
  return html`<h2>${objective === "cost" ? "Cost" : "Distance"} and bound over time</h2>${chart(moments, [low, high], { label: "seconds", steps: true, objective })}`;
}

function leftOutSection(checked: Checked, result: Plan): Markup {
  const { names, profits, count, worth } = missed(checked, result, MAX_ROWS);
  const rows = names.map((name, at) => [name, figure(profits[at])]);
  const items = html`<div><p>${figure(result.uncovered.length)} of ${figure(itemCount(checked))} items, worth ${figure(worth)}.</p>
    ${rows.length > 0 && table([count > MAX_ROWS ? "Most valuable of them" : "Item", "Profit"], rows)}</div>`;
  const sets = html`<div><p>${figure(result.unassigned.length)} of ${figure(checked.cost.length)} sets are not chosen.</p>
    <p class="soft">${abridge(result.unassigned, 60)}</p></div>`;
  return html`<h2>Left out</h2><div class="pair">${items}${checked.hasSets && sets}</div>`;
}

function marginsSection({ hasSets }: Checked, { contributions, clusters, knapsacks }: AnyResult): Markup {
  const top = <T>(list: readonly T[], size: (entry: T) => number): T[] =>
    list
      .filter((entry) => size(entry) > 0)
      .sort((a, b) => size(b) - size(a))
      .slice(0, MAX_ROWS);
  const sole = top(hasSets ? contributions : [], (entry) => entry.soleProfit);
  const dear = top([...clusters, ...knapsacks], (entry) => entry.shadowPriceEstimate ?? 0);
  const blocks = [
    table(
      ["Where more capacity pays most", "Profit a unit, estimated"],
      dear.map(({ id, shadowPriceEstimate = 0 }) => [id, figure(Number(shadowPriceEstimate.toPrecision(3)))]),
    ),
    table(
      ["Sets that matter most", "Covered by it alone"],
      sole.map(({ id, soleProfit }) => [id, shortFigure(soleProfit)]),
    ),
  ].filter((_, at) => [dear, sole][at].length > 0);
  return html`${blocks.length > 0 && html`<h2>At the margin</h2><div class="pair">${blocks.map((block) => html`<div>${block}</div>`)}</div>`}`;
}

function planSections(instance: NamedInstance, result: AnyResult): Part {
  const checked = checkFor(instance, result);
  const opening = headline(checked, result);
  if (!hasAnswer(result)) return opening;
  if (isNearest(result)) {
    return [
      opening,
      catchmentSection(instance, result),
      shareSection(checked, result),
      closingSection(checked, result),
      loadsSection(checked, result),
      fallingHistorySection(result, "distance", result.distance),
    ];
  }
  return [
    opening,
    mapSection(instance as CheapestInstance, result),
    needsSection(instance, checked, result),
    whySection(checked, result),
    loadsSection(checked, result),
    isCheapest(result) ? fallingHistorySection(result, "cost", result.cost) : historySection(result),
    leftOutSection(checked, result),
    marginsSection(checked, result),
  ];
}

/** A self-contained HTML page that shows a result. */
export function writeReport(instance: NamedInstance, result: AnyResult, options: ReportOptions = {}): string {
  return page(options.title ?? "Coverage plan", planSections(instance, result));
}

/** A self-contained HTML page with a sweep's curve, and the plan at the scale nearest to 1. */
export function writeSweepReport(
  instance: NamedInstance,
  points: readonly AnySweepPoint[],
  options: ReportOptions = {},
): string {
  if (points.length === 0) refuse("points", "expected at least one point of a sweep");
  const solved = points.filter(hasAnswer);
  const objective = "distance" in points[0] ? "distance" : "value";
  const moments = solved.map((point) =>
    "distance" in point
      ? { at: point.scale, value: point.distance, bound: point.lowerBound }
      : { at: point.scale, value: point.value, bound: point.upperBound },
  );
  const high = moments.reduce((max, { value, bound }) => Math.max(max, value, bound), 0);
  const [[, ...header], ...rows] = sweepTable(points, figure);
  const shown = (solved.length > 0 ? solved : points).reduce((nearest, point) =>
    Math.abs(point.scale - 1) < Math.abs(nearest.scale - 1) ? point : nearest,
  );
  return page(options.title ?? "Capacity sweep", [
    html`<h2>${objective === "value" ? "Value" : "Distance"} as capacity grows</h2>`,
    moments.length > 0 && chart(moments, [0, high], { label: "factor on all capacities", steps: false, objective }),
    table(
      ["Capacity", ...header.map((word) => word[0].toUpperCase() + word.slice(1))],
      rows.map(([scale, ...rest]) => [`${scale} ×`, ...rest]),
    ),
    html`<h2>The plan at ${shown.scale} × capacity</h2>`,
    planSections(instance, shown.result),
  ]);
}
