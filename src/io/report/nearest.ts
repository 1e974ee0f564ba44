/** The parts of the report that only `nearest` has: the catchments, the share served within each distance, and the sites. */

import { sequence, sortBy, sum } from "../../base/arrays.js";
import { explainChecked } from "../../explain/explain.js";
import { type Checked, nameOf } from "../../model/checked.js";
import type { NamedInstance, Position } from "../../model/instance.js";
import type { NearestResult } from "../../model/result.js";
import { counted, distanceText, figure, roundedFigure } from "../output/wording.js";
import { curve } from "./chart.js";
import { dots, frame, MAX_SITES, type Pixel, scaleBar, siteMarks, WIDTH } from "./map.js";
import { html, legend, type Markup, px, table } from "./markup.js";
import { flatten, isPlaced } from "./projection.js";
import { withLimitsOf } from "./why.js";

/** Up to this many points, a line joins each to its site. */
const MAX_SPOKES = 4000;
/** Catchments take these many colours in turn, from west to east. */
const TINTS = 6;
const MAX_ROWS = 20;
/** The curve has about this many steps. */
const CURVE_STEPS = 200;

export function catchmentSection(
  { items = [], sets = items }: NamedInstance,
  { served }: NearestResult,
): Markup | false {
  const onEarth = items.some((item) => isPlaced(item, true));
  const siteOf = new Map(served.map(({ item, set }) => [item, set]));
  const inUse = new Set(siteOf.values());
  const sites = sets.filter((set) => inUse.has(String(set.id)) && isPlaced(set, onEarth));
  const points = items.filter((item) => siteOf.has(String(item.id)) && isPlaced(item, onEarth));
  if (points.length === 0) return false;
  const { pixels, scale, height } = frame(flatten([...sites, ...points] as Position[], onEarth), () => 0);
  const placeOf = new Map(sites.map(({ id }, at) => [String(id), at]));
  const tintOf = new Map(
    [...inUse]
      .sort((a, b) => (pixels[placeOf.get(a) ?? 0][0] ?? 0) - pixels[placeOf.get(b) ?? 0][0])
      .map((id, at) => [id, at % TINTS]),
  );
  const size = px(Math.max(2, Math.min(7, 160 / Math.sqrt(points.length + 1))));
  const layers = Array.from({ length: TINTS }, (): { spots: Pixel[]; spokes: string[] } => ({ spots: [], spokes: [] }));
  for (const [at, { id }] of points.entries()) {
    const site = siteOf.get(String(id)) as string;
    const { spots, spokes } = layers[tintOf.get(site) as number];
    const [spot, hub] = [pixels[sites.length + at], pixels[placeOf.get(site) ?? -1]];
    spots.push(spot);
    if (hub && points.length <= MAX_SPOKES) spokes.push(`M${spot.map(px).join(" ")}L${hub.map(px).join(" ")}`);
  }
  return html`<h2>Catchments</h2>
<svg class="map" viewBox="0 0 ${WIDTH} ${height}" role="img" aria-label="Each point, joined to the site that serves it">
${layers.map(({ spots, spokes }, tint) => html`<path class="tint${tint}" stroke-opacity=".35" d="${spokes.join("")}"/>${dots(spots, `tint${tint}`, size, TINTS)}`)}
${siteMarks(sites.slice(0, MAX_SITES), pixels, [])}${scaleBar(scale, height, onEarth)}</svg>
${legend([
  ["site", `sites (${figure(inUse.size)})`],
  ["tint0", `points (${figure(points.length)}), in the colour of their site`],
])}`;
}

export function shareSection(checked: Checked, { served, worstDistance }: NearestResult): Markup | false {
  const profitOf = new Map(Array.from(checked.profit, (profit, i) => [nameOf(checked, "items", i), profit]));
  const weights = served.map(({ item }) => profitOf.get(item) ?? 0);
  const total = sum(weights);
  if (total === 0) return false;
  const steps: [distance: number, percent: number][] = [[0, 0]];
  let reached = 0;
  for (const at of sortBy(
    sequence(served.length),
    served.map(({ distance }) => distance),
  ).filter((own) => weights[own] > 0)) {
    reached += weights[at];
    const { distance } = served[at];
    if (steps.length > 1 && distance - steps[steps.length - 2][0] < worstDistance / CURVE_STEPS) steps.pop();
    steps.push([distance, (100 * reached) / total]);
  }
  const within = (percent: number): string =>
    distanceText(checked, steps.find(([, share]) => share >= percent)?.[0] ?? worstDistance);
  const unit = checked.distances?.unit;
  return html`<h2>Share served within each distance</h2>
<p class="soft">By profit, in percent. Half is served within about ${within(50)}, and nine tenths within about ${within(90)}.</p>
${curve(steps, unit ? `distance (${unit})` : "distance")}`;
}

export function closingSection(checked: Checked, result: NearestResult): Markup {
  const { closing = [] } = explainChecked(withLimitsOf(checked, result), result);
  const rows = closing
    .slice(0, MAX_ROWS)
    .map(({ set, items, profit, increase }) => [
      set,
      figure(items),
      figure(profit),
      increase === null ? "unserved items" : roundedFigure(increase),
    ]);
  return html`<h2>What closing each site would cost</h2>${table(["Site", "Items", "Profit", `Adds to the ${result.measure} distance`], rows)}
${closing.length > MAX_ROWS && html`<p class="soft">and ${counted(closing.length - MAX_ROWS, "more site")}</p>`}`;
}
