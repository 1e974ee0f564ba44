/** A map of the chosen sites and of the covered and uncovered points. Its size is capped, whatever the instance's. */

import type { CheapestInstance, CoverSet, Id } from "../../model/instance.js";
import type { Plan } from "../../model/result.js";
import { figure } from "../output/wording.js";
import { html, legend, type Markup, px, roundStep } from "./markup.js";
import { flatten, isPlaced } from "./projection.js";

export const WIDTH = 960;
const [TALLEST, MARGIN] = [640, 28];
const MAX_DOTS = 9000;
export const MAX_SITES = 2000;
const MAX_LABELS = 30;

export type Pixel = readonly [x: number, y: number];

/**
 * One path for all dots. Those that share a cell of the grid are drawn once, and the grid coarsens until few are left.
 */
export function dots(pixels: readonly Pixel[], kind: string, size: number, layerCount = 1): Markup {
  for (let cell = 1; ; cell++) {
    const cells = new Set(pixels.map(([x, y]) => Math.round(y / cell) * 2 * WIDTH + Math.round(x / cell)));
    if (cells.size > MAX_DOTS / Math.sqrt(layerCount)) continue;
    let [lastX, lastY] = [0, 0];
    const moves = Array.from(Int32Array.from(cells).sort(), (key) => {
      const [x, y] = [(key % (2 * WIDTH)) * cell, Math.floor(key / (2 * WIDTH)) * cell];
      const move = `m${x - lastX} ${y - lastY}h0`;
      [lastX, lastY] = [x, y];
      return move;
    });
    return html`<path class="${kind}" stroke-width="${size}" d="M0 0${moves.join("")}"/>`;
  }
}

/** Fits flat positions, each with the reach around it, into the picture. */
export function frame(
  flat: readonly Pixel[],
  radiusOf: (at: number) => number,
): { pixels: Pixel[]; scale: number; height: number } {
  const extreme = (side: 0 | 1, sign: number): number =>
    sign * flat.reduce((max, point, at) => Math.max(max, sign * point[side] + radiusOf(at)), -Infinity);
  const [left, right, bottom, top] = [extreme(0, -1), extreme(0, 1), extreme(1, -1), extreme(1, 1)];
  const widest = Math.min((WIDTH - 2 * MARGIN) / (right - left), (TALLEST - 2 * MARGIN) / (top - bottom));
  const scale = widest < Infinity ? widest : 1;
  const height = Math.max(200, Math.ceil((top - bottom) * scale + 2 * MARGIN));
  const pixels = flat.map(
    ([x, y]): Pixel => [WIDTH / 2 + (x - (left + right) / 2) * scale, height / 2 - (y - (bottom + top) / 2) * scale],
  );
  return { pixels, scale, height };
}

export function scaleBar(scale: number, height: number, onEarth: boolean): Markup {
  const length = Number(roundStep(60 / scale).toPrecision(1));
  const words = !onEarth ? figure(length) : length >= 1000 ? `${figure(length / 1000)} km` : `${length} m`;
  return html`<path class="rule" d="M14 ${height - 16}v4h${px(length * scale)}v-4"/><text x="14" y="${height - 22}">${words}</text>`;
}

export function siteMarks(sites: readonly { id: Id }[], pixels: readonly Pixel[], radii: readonly number[]): Markup {
  const centre = (at: number): Markup => html`cx="${px(pixels[at][0])}" cy="${px(pixels[at][1])}"`;
  const size = sites.length > 200 ? 2 : 4.5;
  const label = ({ id }: { id: Id }, at: number): Markup =>
    html`<text class="name" x="${px(pixels[at][0])}" y="${px(pixels[at][1] - 9)}" text-anchor="middle">${Array.from(String(id).slice(0, 80)).slice(0, 40).join("")}</text>`;
  return html`<g class="reach">${radii.map((radius, at) => radius > 0 && html`<circle ${centre(at)} r="${px(radius)}"/>`)}</g>
    <g class="site">${sites.map(({ id }, at) => html`<circle ${centre(at)} r="${size}"><title>${id}</title></circle>`)}</g>
    ${sites.length <= MAX_LABELS && sites.map(label)}`;
}

/** Where only the sets have positions, as the planning units of a reserve do: all of them, chosen or not. */
function unitMap(units: readonly CoverSet[], chosen: ReadonlySet<string>, onEarth: boolean): Markup {
  const { pixels, scale, height } = frame(flatten(units, onEarth), () => 0);
  const layer = (test: (unit: CoverSet) => boolean): Pixel[] => pixels.filter((_, at) => test(units[at]));
  const isChosen = ({ id }: CoverSet): boolean => chosen.has(String(id));
  const isGiven = ({ required, existing }: CoverSet): boolean => required === true || existing === true;
  const [given, added, others] = [
    layer(isGiven),
    layer((unit) => isChosen(unit) && !isGiven(unit)),
    layer((unit) => !isChosen(unit)),
  ];
  const size = px(Math.max(2, Math.min(12, 360 / Math.sqrt(units.length))));
  return html`<h2>Map</h2>
<svg class="map" viewBox="0 0 ${WIDTH} ${height}" role="img" aria-label="Chosen and other sets">
${dots(others, "spare", px(0.6 * size))}${dots(given, "partly", size)}${dots(added, "good", size)}${scaleBar(scale, height, onEarth)}</svg>
${legend([
  ["good", `chosen (${figure(added.length)})`],
  ...(given.length > 0 ? [["partly", `required or existing (${figure(given.length)})`] as const] : []),
  ["spare", `not chosen (${figure(others.length)})`],
])}`;
}

export function mapSection({ items, sets }: CheapestInstance, result: Plan): Markup | false {
  const chosen = new Set([...result.knapsacks.flatMap((knapsack) => knapsack.sets), ...(result.existing ?? [])]);
  const onEarth = [items, sets].some((list) => list?.some((entry) => isPlaced(entry, true)));
  const points = (items ?? []).filter((item) => isPlaced(item, onEarth));
  const placed = (sets ?? []).filter((set) => chosen.has(String(set.id)) && isPlaced(set, onEarth));
  const sites = placed.slice(0, MAX_SITES);
  if (points.length + sites.length === 0) return false;
  if (points.length === 0 && sites.every(({ radius }) => !radius) && sites.length > MAX_LABELS)
    return unitMap(
      (sets ?? []).filter((set) => isPlaced(set, onEarth)),
      chosen,
      onEarth,
    );
  const radii = sites.map(({ radius }) => (typeof radius === "number" && radius > 0 && radius < 1e150 ? radius : 0));
  const { pixels, scale, height } = frame(flatten([...sites, ...points], onEarth), (at) => radii[at] ?? 0);
  const uncovered = new Set(result.uncovered);
  const short = new Set(result.short?.map(({ item }) => item));
  const kindOf = (id: string): string => (uncovered.has(id) ? "warn" : short.has(id) ? "partly" : "good");
  const [covered, partly, missed] = ["good", "partly", "warn"].map((kind) =>
    pixels.slice(sites.length).filter((_, at) => kindOf(String(points[at].id)) === kind),
  );
  const size = px(Math.max(2, Math.min(7, 160 / Math.sqrt(points.length + 1))));
  const shown = placed.length > sites.length ? `, the first ${MAX_SITES} drawn` : "";
  return html`<h2>Map</h2>
    <svg class="map" viewBox="0 0 ${WIDTH} ${height}" role="img" aria-label="Chosen sites, and covered and uncovered points">
    ${dots(covered, "good", size)}${partly.length > 0 && dots(partly, "partly", size)}${dots(missed, "warn", size)}
    ${siteMarks(
      sites,
      pixels,
      radii.map((radius) => radius * scale),
    )}${scaleBar(scale, height, onEarth)}</svg>
    ${legend([
      ["site", `chosen ${result.existing ? "and existing " : ""}sites (${figure(placed.length)}${shown})`],
      ["good", `covered points (${figure(covered.length)})`],
      ...(partly.length > 0 ? [["partly", `covered in part (${figure(partly.length)})`] as const] : []),
      ["warn", `uncovered points (${figure(missed.length)})`],
    ])}`;
}
