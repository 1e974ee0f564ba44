/**
 * Draws the map. Points are stamped straight into the pixels, which keeps a hundred thousand of them within one frame. Each
 * kind of mark has a shape of its own, so that none is told by its colour alone.
 */

import { figure, roundStep } from "../figures.js";
import { CHOSEN, COVERED, EXISTING, type MapView, PARTLY, type Rule, SPARE, UNCOVERED } from "../protocol.js";
import type { Camera } from "./camera.js";

/** With more sites or lines in view than these, their names, circles or spokes are left out. */
const MAX_LABELS = 40;
const MAX_CIRCLES = 400;
const MAX_SPOKES = 3000;

export interface Scene {
  readonly view: MapView;
  readonly camera: Camera;
  /** By site. */
  readonly rules: ReadonlyMap<number, Rule["kind"]>;
  /** The site under the pointer, or −1. */
  readonly hovered: number;
  idsOf(): string[];
}

type Palette = Record<"good" | "warn" | "ink" | "soft" | "spare" | "card", string>;

/** Whether the pixel at (dx, dy) from the centre belongs to a mark of radius r. */
const SHAPES: Readonly<Record<number, (dx: number, dy: number, r: number) => boolean>> = {
  [COVERED]: (dx, dy, r) => Math.hypot(dx, dy) <= r + 0.2,
  [PARTLY]: (dx, dy, r) => Math.abs(Math.hypot(dx, dy) - r) <= Math.max(0.45, r / 5),
  [UNCOVERED]: (dx, dy, r) =>
    Math.abs(Math.abs(dx) - Math.abs(dy)) <= r / 5 && Math.max(Math.abs(dx), Math.abs(dy)) <= r,
};

/** A colour such as #1f6fc4 as the four bytes of a pixel. */
function pixelOf(colour: string): number {
  const digits = colour.length === 4 ? colour.replace(/\w/g, "$&$&") : colour;
  const bytes = Uint8Array.from([1, 3, 5], (at) => Number.parseInt(digits.slice(at, at + 2), 16));
  return new Uint32Array(Uint8Array.of(...bytes, 255).buffer)[0];
}

function countInView(positions: Float64Array, camera: Camera): number {
  const { scale, left, top } = camera.transform;
  let count = 0;
  for (let at = 0; at < positions.length; at += 2) {
    const x = left + scale * positions[at];
    const y = top - scale * positions[at + 1];
    if (x >= 0 && x < camera.width && y >= 0 && y < camera.height) count++;
  }
  return count;
}

/** Stamps each position whose state is `wanted`. `ratio` is the number of the image's pixels to a CSS pixel. */
function stamp(
  image: ImageData,
  camera: Camera,
  positions: Float64Array,
  states: Uint8Array,
  wanted: number,
  mark: { shape: number; radius: number; colour: string },
): void {
  const { width, height } = image;
  const ratio = width / camera.width;
  const pixels = new Uint32Array(image.data.buffer);
  const radius = Math.max(1, Math.round(mark.radius * ratio));
  const offsets: number[] = [];
  for (let dy = -radius - 1; dy <= radius + 1; dy++)
    for (let dx = -radius - 1; dx <= radius + 1; dx++)
      if (SHAPES[mark.shape](dx, dy, radius)) offsets.push(dy * width + dx);
  const colour = pixelOf(mark.colour);
  const { scale, left, top } = camera.transform;
  for (let at = 0; at < states.length; at++) {
    if (states[at] !== wanted) continue;
    const x = Math.round(ratio * (left + scale * positions[2 * at]));
    const y = Math.round(ratio * (top - scale * positions[2 * at + 1]));
    if (!(x > radius && x < width - radius - 1 && y > radius && y < height - radius - 1)) continue;
    for (let k = 0; k < offsets.length; k++) pixels[y * width + x + offsets[k]] = colour;
  }
}

export function drawMap(canvas: HTMLCanvasElement, scene: Scene): void {
  const { view, camera } = scene;
  const context = canvas.getContext("2d") as CanvasRenderingContext2D;
  const style = getComputedStyle(canvas);
  const names = ["good", "warn", "ink", "soft", "spare", "card"];
  const palette = Object.fromEntries(
    names.map((name) => [name, style.getPropertyValue(`--${name}`).trim()]),
  ) as Palette;
  const image = context.createImageData(canvas.width, canvas.height);
  new Uint32Array(image.data.buffer).fill(pixelOf(palette.card));
  const pointCount = countInView(view.points, camera);
  const radius = Math.max(
    1,
    Math.min(4, Math.sqrt((camera.width * camera.height) / (pointCount || countInView(view.sites, camera) || 1)) / 10),
  );
  stamp(image, camera, view.sites, view.siteState, SPARE, {
    shape: COVERED,
    radius: 0.75 * radius,
    colour: palette.spare,
  });
  for (const [state, colour] of [
    [UNCOVERED, palette.warn],
    [PARTLY, palette.good],
    [COVERED, palette.good],
  ] as const)
    stamp(image, camera, view.points, view.pointState, state, { shape: state, radius, colour });
  context.putImageData(image, 0, 0);
  const ratio = canvas.width / camera.width;
  context.setTransform(ratio, 0, 0, ratio, 0, 0);
  context.font = "12px system-ui, sans-serif";
  if (pointCount <= MAX_SPOKES) drawSpokes(context, scene, palette);
  drawSites(context, scene, palette);
  drawScaleBar(context, scene, palette);
}

function pixelAt(camera: Camera, positions: Float64Array, at: number): [x: number, y: number] {
  const { scale, left, top } = camera.transform;
  return [left + scale * positions[2 * at], top - scale * positions[2 * at + 1]];
}

const isInView = ({ width, height }: Camera, [x, y]: readonly number[], margin: number): boolean =>
  x > -margin && x < width + margin && y > -margin && y < height + margin;

function drawSpokes(context: CanvasRenderingContext2D, { view, camera }: Scene, palette: Palette): void {
  Object.assign(context, { strokeStyle: palette.good, lineWidth: 1, globalAlpha: 0.3 });
  for (const [i, j] of view.servedBy?.entries() ?? []) {
    const from = pixelAt(camera, view.points, i);
    if (j < 0 || !isInView(camera, from, 0)) continue;
    context.beginPath();
    context.moveTo(...from);
    context.lineTo(...pixelAt(camera, view.sites, j));
    context.stroke();
  }
  context.globalAlpha = 1;
}

function drawSites(
  context: CanvasRenderingContext2D,
  { view, camera, rules, hovered, idsOf }: Scene,
  palette: Palette,
): void {
  const { sites, siteState, reach } = view;
  const { scale } = camera;
  const shown: number[] = [];
  for (let j = 0; j < siteState.length; j++)
    if (siteState[j] !== SPARE && isInView(camera, pixelAt(camera, sites, j), 10 + scale * reach[2 * j])) shown.push(j);
  Object.assign(context, { strokeStyle: palette.good, fillStyle: palette.good, lineWidth: 1 });
  for (const j of shown.length <= MAX_CIRCLES ? shown : []) {
    context.beginPath();
    context.ellipse(...pixelAt(camera, sites, j), scale * reach[2 * j], scale * reach[2 * j + 1], 0, 0, 2 * Math.PI);
    context.globalAlpha = 0.07;
    context.fill();
    context.globalAlpha = 0.5;
    context.stroke();
  }
  Object.assign(context, {
    globalAlpha: 1,
    strokeStyle: palette.card,
    fillStyle: palette.ink,
    lineWidth: 1.5,
    textAlign: "center",
  });
  const size = shown.length > MAX_CIRCLES ? 3 : shown.length > 100 ? 5 : 8;
  for (const j of shown) {
    const [x, y] = pixelAt(camera, sites, j);
    const corners =
      siteState[j] === EXISTING
        ? [
            [0, -1],
            [1, 0.8],
            [-1, 0.8],
          ]
        : [
            [0, -1],
            [1, 0],
            [0, 1],
            [-1, 0],
          ];
    context.beginPath();
    for (const [dx, dy] of corners) context.lineTo(x + size * dx, y + size * dy);
    context.closePath();
    context.fill();
    if (size > 3) context.stroke();
  }
  context.lineWidth = 3;
  const labelled = shown.length <= MAX_LABELS ? shown.filter((j) => siteState[j] === CHOSEN) : [];
  for (const j of new Set([...labelled, ...rules.keys(), ...(hovered >= 0 ? [hovered] : [])])) {
    const [x, y] = pixelAt(camera, sites, j);
    const name = idsOf()[j].slice(0, 40);
    context.strokeText(name, x, y - 15);
    context.fillText(name, x, y - 15);
  }
  Object.assign(context, { strokeStyle: palette.ink, lineWidth: 1.5 });
  for (const [j, kind] of rules) {
    const [x, y] = pixelAt(camera, sites, j);
    context.strokeRect(x - 10, y - 10, 20, 20);
    if (kind === "excluded") context.stroke(new Path2D(`M${x - 10} ${y + 10}l20 -20m-20 0l20 20`));
  }
  if (hovered < 0) return;
  context.beginPath();
  context.arc(...pixelAt(camera, sites, hovered), 11, 0, 2 * Math.PI);
  context.stroke();
}

function drawScaleBar(context: CanvasRenderingContext2D, { view, camera }: Scene, palette: Palette): void {
  const length = roundStep(50 / camera.scale);
  const words = !view.onEarth ? figure(length) : length >= 1000 ? `${figure(length / 1000)} km` : `${figure(length)} m`;
  context.fillStyle = palette.card;
  context.fillRect(0, camera.height - 38, 24 + length * camera.scale, 38);
  Object.assign(context, { strokeStyle: palette.soft, fillStyle: palette.soft, lineWidth: 1, textAlign: "left" });
  context.stroke(new Path2D(`M12 ${camera.height - 16}v4h${length * camera.scale}v-4`));
  context.fillText(words, 12, camera.height - 22);
}

/** A chosen or ruled site is hit from this many pixels, and any other from a little less. */
const HIT_RADIUS = 12;

/** The site nearest to a pixel, or −1. Sites that are open already cannot be ruled on. */
export function siteAt({ view: { sites, siteState }, camera, rules }: Scene, x: number, y: number): number {
  const { scale, left, top } = camera.transform;
  let best = -1;
  let least = HIT_RADIUS;
  for (let j = 0; j < siteState.length; j++) {
    const dx = left + scale * sites[2 * j] - x;
    const dy = top - scale * sites[2 * j + 1] - y;
    if (!(Math.abs(dx) < HIT_RADIUS && Math.abs(dy) < HIT_RADIUS) || siteState[j] === EXISTING) continue;
    const distance = Math.hypot(dx, dy) + (siteState[j] === CHOSEN || rules.has(j) ? 0 : HIT_RADIUS / 2);
    if (distance >= least) continue;
    best = j;
    least = distance;
  }
  return best;
}
