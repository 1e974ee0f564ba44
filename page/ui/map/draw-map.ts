/**
 * Draws the map. Points are stamped straight into the pixels, which keeps a hundred thousand of them within one frame. Each
 * kind of mark has a shape of its own, so that none is told by its colour alone.
 */

import { figure, roundStep } from "../../figures.js";
import type { ShownMap } from "../../protocol.js";
import type { Rule } from "../../question/question.js";
import type { Camera } from "./camera.js";

/** With more sites or lines in view than these, their names, circles, spokes or further marks of a rule are left out. */
const MAX_LABELS = 40;
const MAX_CIRCLES = 400;
const MAX_SPOKES = 3000;
const MAX_RULES = 3000;

export interface Scene {
  readonly view: ShownMap;
  readonly camera: Camera;
  /** By site: the rules of the data, and those of the user, which may be newer than the plan. */
  readonly rules: ReadonlyMap<number, Rule["kind"]>;
  /** The site under the pointer and the one that was clicked, or −1. */
  readonly hovered: number;
  readonly selected: number;
  idsOf(): string[];
}

type Palette = Record<"good" | "warn" | "full" | "ink" | "soft" | "spare" | "card", string>;

/** Whether the pixel at (dx, dy) from the centre belongs to a mark of radius r. */
const SHAPES: Readonly<Record<"dot" | "ring" | "cross" | "square", (dx: number, dy: number, r: number) => boolean>> = {
  dot: (dx, dy, r) => Math.hypot(dx, dy) <= r + 0.2,
  ring: (dx, dy, r) => Math.abs(Math.hypot(dx, dy) - r) <= Math.max(0.45, r / 5),
  cross: (dx, dy, r) => Math.abs(Math.abs(dx) - Math.abs(dy)) <= r / 5 && Math.max(Math.abs(dx), Math.abs(dy)) <= r,
  square: (dx, dy, r) => Math.max(Math.abs(dx), Math.abs(dy)) <= r,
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

/** Stamps the positions of one layer. `ratio` is the number of the image's pixels to a CSS pixel. */
function stamp(
  image: ImageData,
  camera: Camera,
  positions: Float64Array,
  layer: Int32Array,
  mark: { shape: keyof typeof SHAPES; radius: number; colour: string },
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
  for (let n = 0; n < layer.length; n++) {
    const at = layer[n];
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
  const names = ["good", "warn", "full", "ink", "soft", "spare", "card"];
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
  const { capacities } = view;
  const { layers } = capacities ?? view;
  stamp(image, camera, view.sites, layers.spare, { shape: "dot", radius: 0.75 * radius, colour: palette.spare });
  stamp(image, camera, view.points, layers.missed, { shape: "cross", radius, colour: palette.warn });
  if (capacities) {
    const { noRoom, farther } = capacities.layers;
    stamp(image, camera, view.points, noRoom, { shape: "square", radius, colour: palette.full });
    stamp(image, camera, view.points, farther, { shape: "ring", radius: 1.7 * radius, colour: palette.ink });
  }
  stamp(image, camera, view.points, layers.partly, { shape: "ring", radius, colour: palette.good });
  stamp(image, camera, view.points, layers.covered, { shape: "dot", radius, colour: palette.good });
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

/** The corners of a site's mark, for a size of 1. */
const DIAMOND = [
  [0, -1],
  [1, 0],
  [0, 1],
  [-1, 0],
];
const TRIANGLE = [
  [0, -1],
  [1, 0.8],
  [-1, 0.8],
];

function drawSites(context: CanvasRenderingContext2D, scene: Scene, palette: Palette): void {
  const {
    camera,
    view: { sites, layers, reach, capacities },
  } = scene;
  const { scale } = camera;
  const inView = (layer: Int32Array): number[] =>
    Array.from(layer).filter((j) => isInView(camera, pixelAt(camera, sites, j), 10 + scale * reach[2 * j]));
  const [chosen, existing] = [inView(layers.chosen), inView(layers.existing)];
  const shown = [...existing, ...chosen];
  Object.assign(context, { strokeStyle: palette.good, fillStyle: palette.good, lineWidth: 1 });
  for (const j of shown.length <= MAX_CIRCLES ? shown : []) {
    context.beginPath();
    context.ellipse(...pixelAt(camera, sites, j), scale * reach[2 * j], scale * reach[2 * j + 1], 0, 0, 2 * Math.PI);
    context.globalAlpha = 0.07;
    context.fill();
    context.globalAlpha = 0.5;
    context.stroke();
  }
  const size = shown.length > MAX_CIRCLES ? 3 : shown.length > 100 ? 5 : 8;
  const drawMarks = (
    indices: readonly number[],
    corners: readonly number[][],
    fillStyle: string,
    strokeStyle: string,
  ): void => {
    Object.assign(context, { globalAlpha: 1, fillStyle, strokeStyle, lineWidth: 1.5 });
    for (const j of indices) {
      const [x, y] = pixelAt(camera, sites, j);
      context.beginPath();
      for (const [dx, dy] of corners) context.lineTo(x + size * dx, y + size * dy);
      context.closePath();
      context.fill();
      if (size > 3 || corners === TRIANGLE) context.stroke();
    }
  };
  drawMarks(existing, TRIANGLE, palette.card, palette.ink);
  drawMarks(chosen, DIAMOND, palette.ink, palette.card);
  Object.assign(context, { strokeStyle: palette.full, lineWidth: size > 3 ? 2 : 1 });
  for (const j of capacities ? inView(capacities.layers.full) : []) {
    context.beginPath();
    context.arc(...pixelAt(camera, sites, j), size + 2, 0, 2 * Math.PI);
    context.stroke();
  }
  drawRules(context, scene, palette);
  const unused = scene.view.sitesAreKnapsacks ? inView(layers.spare) : [];
  const named = [...chosen, ...existing, ...(shown.length + unused.length <= MAX_LABELS ? unused : [])];
  drawNames(context, scene, named.length <= MAX_LABELS ? named : [], palette);
}

function drawRules(
  context: CanvasRenderingContext2D,
  { view, camera, rules, hovered, selected }: Scene,
  palette: Palette,
): void {
  const inView = [...rules].filter(([j]) => isInView(camera, pixelAt(camera, view.sites, j), 10));
  const r = inView.length > MAX_LABELS ? 4 : 10;
  Object.assign(context, { strokeStyle: palette.ink, lineWidth: r > 4 ? 1.5 : 1 });
  for (const [j, kind] of inView.slice(0, MAX_RULES)) {
    const [x, y] = pixelAt(camera, view.sites, j);
    context.strokeRect(x - r, y - r, 2 * r, 2 * r);
    if (kind === "excluded")
      context.stroke(new Path2D(`M${x - r} ${y + r}l${2 * r} ${-2 * r}m${-2 * r} 0l${2 * r} ${2 * r}`));
  }
  for (const j of [hovered, selected].filter((own) => own >= 0)) {
    context.beginPath();
    context.arc(...pixelAt(camera, view.sites, j), 13, 0, 2 * Math.PI);
    context.stroke();
  }
}

/** A name that would lie over an earlier one is left out. */
function drawNames(
  context: CanvasRenderingContext2D,
  scene: Scene,
  present: readonly number[],
  palette: Palette,
): void {
  const { view, camera, rules, hovered, selected, idsOf } = scene;
  context.textAlign = "center";
  const boxes: { x: number; y: number; width: number }[] = [];
  for (const j of new Set(
    [hovered, selected, ...present, ...(rules.size <= MAX_LABELS ? rules.keys() : [])].filter((own) => own >= 0),
  )) {
    const [x, y] = pixelAt(camera, view.sites, j);
    const name = idsOf()[j].slice(0, 40);
    const { width } = context.measureText(name);
    if (boxes.some((box) => Math.abs(box.y - y) < 15 && Math.abs(box.x - x) < (box.width + width) / 2)) continue;
    boxes.push({ x, y, width });
    Object.assign(context, { fillStyle: palette.card, globalAlpha: 0.85 });
    context.fillRect(x - width / 2 - 3, y - 26, width + 6, 15);
    Object.assign(context, { fillStyle: palette.ink, globalAlpha: 1 });
    context.fillText(name, x, y - 15);
  }
}

function drawScaleBar(context: CanvasRenderingContext2D, { view, camera }: Scene, palette: Palette): void {
  const length = roundStep(50 / camera.scale);
  const words = view.unit === "m" && length >= 1000 ? `${figure(length / 1000)} km` : `${figure(length)} ${view.unit}`;
  context.fillStyle = palette.card;
  context.fillRect(0, camera.height - 38, 24 + length * camera.scale, 38);
  Object.assign(context, { strokeStyle: palette.soft, fillStyle: palette.soft, lineWidth: 1, textAlign: "left" });
  context.stroke(new Path2D(`M12 ${camera.height - 16}v4h${length * camera.scale}v-4`));
  context.fillText(words, 12, camera.height - 22);
}

/** A site that stands out is hit from this many pixels, and any other from half as many. */
const HIT_RADIUS = 12;

/** The site nearest to a pixel, or −1. */
export function siteAt({ view: { sites, layers }, camera, rules }: Scene, x: number, y: number): number {
  const { scale, left, top } = camera.transform;
  let best = -1;
  let least = HIT_RADIUS;
  for (const layer of [layers.chosen, layers.existing, layers.spare]) {
    for (let n = 0; n < layer.length; n++) {
      const j = layer[n];
      const dx = left + scale * sites[2 * j] - x;
      const dy = top - scale * sites[2 * j + 1] - y;
      if (!(Math.abs(dx) < HIT_RADIUS && Math.abs(dy) < HIT_RADIUS)) continue;
      const distance = Math.hypot(dx, dy) + (layer !== layers.spare || rules.has(j) ? 0 : HIT_RADIUS / 2);
      if (distance >= least) continue;
      best = j;
      least = distance;
    }
  }
  return best;
}
