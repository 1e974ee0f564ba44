/** A map of the chosen sites and of the covered and uncovered points. Its size is capped, whatever the instance's. */

import { clipped } from "../../base/errors.js";
import { figure } from "../figures.js";
import type { CapacityLayer, CapacityMap, MapLayer, MapView } from "../view/types.js";
import { html, legend, type Markup, px, roundStep } from "./markup.js";
import { CAPACITY_STYLE } from "./style.js";

const [WIDTH, TALLEST, MARGIN] = [960, 640, 28];
const MAX_DOTS = 9000;
const MAX_SITES = 2000;
/** With more sites than these, their circles or their names would hide the map. */
const MAX_CIRCLES = 400;
const MAX_LABELS = 30;
/** With more sites than these, their marks are smaller. */
const MANY_SITES = 200;
/** Up to this many points, a line joins each to its site. */
const MAX_SPOKES = 4000;
/** Catchments take these many colours in turn, from west to east. */
const TINTS = 6;

type Pixel = readonly [x: number, y: number];

/**
 * One path for all dots. Those that share a cell of the grid are drawn once, and the grid coarsens until few are left.
 */
function dots(pixels: readonly Pixel[], kind: string, size: number, layerCount = 1): Markup {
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

/** Fits the positions, each site with its reach, into the picture. */
class Frame {
  readonly scale: number;
  readonly height: number;
  private readonly centre: Pixel;

  constructor({ points, sites, reach }: MapView) {
    const [low, high] = [
      [Infinity, Infinity],
      [-Infinity, -Infinity],
    ];
    for (const positions of [points, sites]) {
      for (let at = 0; at < positions.length; at++) {
        const margin = positions === sites ? reach[at] : 0;
        if (positions[at] - margin < low[at & 1]) low[at & 1] = positions[at] - margin;
        if (positions[at] + margin > high[at & 1]) high[at & 1] = positions[at] + margin;
      }
    }
    const widest = Math.min((WIDTH - 2 * MARGIN) / (high[0] - low[0]), (TALLEST - 2 * MARGIN) / (high[1] - low[1]));
    this.scale = widest < Infinity ? widest : 1;
    this.height = Math.max(200, Math.ceil((high[1] - low[1]) * this.scale + 2 * MARGIN));
    this.centre = [(low[0] + high[0]) / 2, (low[1] + high[1]) / 2];
  }

  pixelOf(positions: Float64Array, index: number): Pixel {
    const { scale, centre } = this;
    return [
      px(WIDTH / 2 + (positions[2 * index] - centre[0]) * scale),
      px(this.height / 2 - (positions[2 * index + 1] - centre[1]) * scale),
    ];
  }

  pixelsOf(positions: Float64Array, indices: Iterable<number>): Pixel[] {
    return Array.from(indices, (index) => this.pixelOf(positions, index));
  }
}

function scaleBar({ scale, height }: Frame, unit: string): Markup {
  const length = Number(roundStep(60 / scale).toPrecision(1));
  const words = unit === "m" && length >= 1000 ? `${figure(length / 1000)} km` : `${figure(length)} ${unit}`;
  return html`<path class="rule" d="M14 ${height - 16}v4h${px(length * scale)}v-4"/><text x="14" y="${height - 22}">${words}</text>`;
}

/** Each point in the colour of the site that serves it, and joined to that. Where colours tell why points are unserved, all sites have the same. */
function catchments(
  { points, sites, layers, capacities }: MapView,
  servedBy: Int32Array,
  frame: Frame,
  size: number,
): Markup[] {
  const tintCount = capacities && layers.missed.length > 0 ? 1 : TINTS;
  const westToEast = [...layers.chosen, ...layers.existing].sort((a, b) => sites[2 * a] - sites[2 * b]);
  const tintOf = new Map(westToEast.map((j, at) => [j, at % tintCount]));
  return Array.from({ length: tintCount }, (_, tint) => {
    const members = layers.covered.filter((i) => (tintOf.get(servedBy[i]) ?? 0) === tint);
    const joined = layers.covered.length <= MAX_SPOKES ? members.filter((i) => servedBy[i] >= 0) : [];
    const spokes = Array.from(
      joined,
      (i) => `M${frame.pixelOf(points, i).join(" ")}L${frame.pixelOf(sites, servedBy[i]).join(" ")}`,
    );
    return html`<path class="tint${tint}" stroke-opacity=".35" d="${spokes.join("")}"/>${dots(frame.pixelsOf(points, members), `tint${tint}`, size, tintCount)}`;
  });
}

/** The mark of each kind of site, as a path from its centre, for a size of r pixels. */
const MARKS = {
  chosen: (r: number) => `m0 ${-r}l${r} ${r}l${-r} ${r}l${-r} ${-r}z`,
  existing: (r: number) => `m0 ${-r}l${r} ${1.75 * r}h${-2 * r}z`,
  required: (r: number) => `m${-r} ${-r}h${2 * r}v${2 * r}h${-2 * r}z`,
  excluded: (r: number) => `m${-r} ${-r}h${2 * r}v${2 * r}h${-2 * r}zl${2 * r} ${2 * r}m0 ${-2 * r}l${-2 * r} ${2 * r}`,
} as const;

function siteMarks({ sites, layers, reach, siteIds, sitesAreKnapsacks }: MapView, frame: Frame): Markup {
  const present = [...layers.chosen, ...layers.existing];
  const named = sitesAreKnapsacks && siteIds.length <= MAX_LABELS ? [...present, ...layers.spare] : present;
  const size = present.length > MANY_SITES ? 3 : 7;
  const marks = (layer: keyof typeof MARKS, kind: string, r: number): Markup =>
    html`<path class="${kind}" d="${frame.pixelsOf(sites, layers[layer].subarray(0, MAX_SITES)).map(([x, y]) => `M${x} ${y}${MARKS[layer](r)}`)}"/>`;
  const circles = (present.length <= MAX_CIRCLES ? present : [])
    .filter((j) => reach[2 * j] > 0)
    .map((j) => {
      const [x, y] = frame.pixelOf(sites, j);
      return html`<ellipse cx="${x}" cy="${y}" rx="${px(reach[2 * j] * frame.scale)}" ry="${px(reach[2 * j + 1] * frame.scale)}"/>`;
    });
  const label = (j: number): Markup => {
    const [x, y] = frame.pixelOf(sites, j);
    return html`<text class="name" x="${x}" y="${px(y - 13)}" text-anchor="middle">${clipped(siteIds[j], 40)}</text>`;
  };
  return html`<g class="reach">${circles}</g>${marks("existing", "site existing", size)}${marks("chosen", "site", size)}
    ${marks("required", "ruled", size + 2)}${marks("excluded", "ruled", size + 2)}${named.length <= MAX_LABELS && named.map(label)}`;
}

/** A square for each point that there was no room for, and a ring round each full site. */
function capacityMarks({ points, sites }: MapView, { layers }: CapacityMap, frame: Frame, size: number): Markup {
  const r = layers.chosen.length + layers.existing.length > MANY_SITES ? 5 : 11;
  const rings = frame
    .pixelsOf(sites, layers.full.subarray(0, MAX_SITES))
    .map(([x, y]) => `M${px(x - r)} ${y}a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0`);
  return html`<style>${CAPACITY_STYLE}</style>${dots(frame.pixelsOf(points, layers.noRoom), KEYS.noRoom, size)}<path class="${KEYS.full}" d="${rings}"/>`;
}

/** The class of each layer's mark in the legend. */
const KEYS: Readonly<Record<MapLayer | CapacityLayer, string>> = {
  covered: "good",
  partly: "partly",
  missed: "warn",
  spare: "spare",
  chosen: "key-chosen",
  existing: "key-existing",
  required: "key-required",
  excluded: "key-excluded",
  noRoom: "no-room",
  farther: "farther",
  full: "full",
};

export function mapSection(map: MapView): Markup {
  const { points, sites, layers, servedBy, capacities } = map;
  const shown: Pick<CapacityMap, "legend"> & Pick<MapView, "layers"> = capacities ?? map;
  const frame = new Frame(map);
  const pointCount = layers.covered.length + layers.partly.length + layers.missed.length;
  const size = px(Math.max(2, Math.min(7, 160 / Math.sqrt((pointCount || layers.spare.length) + 1))));
  const layerDots = (layer: MapLayer): Markup => dots(frame.pixelsOf(points, shown.layers[layer]), KEYS[layer], size);
  const showsSpare = map.legend.some(({ layer }) => layer === "spare");
  const isThinned = [layers.chosen, layers.existing, layers.required, layers.excluded].some(
    ({ length }) => length > MAX_SITES,
  );
  return html`<h2>Map</h2>
    <svg class="map" viewBox="0 0 ${WIDTH} ${frame.height}" role="img" aria-label="Map of the plan">
    ${showsSpare && dots(frame.pixelsOf(sites, layers.spare), KEYS.spare, size)}
    ${capacities && dots(frame.pixelsOf(points, capacities.layers.farther), KEYS.farther, px(1.7 * size))}${servedBy ? catchments(map, servedBy, frame, size) : layerDots("covered")}${layerDots("partly")}${layerDots("missed")}${capacities && capacityMarks(map, capacities, frame, size)}
    ${siteMarks(map, frame)}${scaleBar(frame, map.unit)}</svg>
    ${legend(shown.legend.map(({ layer, text }) => [KEYS[layer], text]))}
    ${map.reach.some(Boolean) && html`<p class="soft">A circle shows how far a site reaches.</p>`}${isThinned && html`<p class="soft">At most ${figure(MAX_SITES)} marks of each kind are drawn.</p>`}`;
}
