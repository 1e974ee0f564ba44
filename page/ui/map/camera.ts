/** The part of the map that is in view, and the pointer gestures that move it. */

import type { ShownMap } from "../../protocol.js";

/** The whole map fills this fraction of the view. */
const FILL = 0.88;
const MAX_ZOOM = 2 ** 14;
/** A pointer that moves less than this many pixels has clicked. */
const CLICK_SLOP = 5;

export class Camera {
  /** The size of the view, in CSS pixels. */
  width = 1;
  height = 1;
  private zoom = 1;
  private centre: [x: number, y: number] = [0, 0];
  private readonly low = [Infinity, Infinity];
  private readonly high = [-Infinity, -Infinity];

  constructor({ points, sites }: ShownMap) {
    for (const positions of [points, sites]) {
      for (let at = 0; at < positions.length; at++) {
        if (positions[at] < this.low[at & 1]) this.low[at & 1] = positions[at];
        if (positions[at] > this.high[at & 1]) this.high[at & 1] = positions[at];
      }
    }
    this.fit();
  }

  /** Pixels for each unit of the map. */
  get scale(): number {
    const { low, high } = this;
    const fitting = FILL * Math.min(this.width / (high[0] - low[0]), this.height / (high[1] - low[1]));
    return this.zoom * (Number.isFinite(fitting) ? fitting : 1);
  }

  /** The pixel of the position (x, y) is (left + scale × x, top − scale × y). */
  get transform(): { scale: number; left: number; top: number } {
    const { scale, centre } = this;
    return { scale, left: this.width / 2 - scale * centre[0], top: this.height / 2 + scale * centre[1] };
  }

  fit(): void {
    this.zoom = 1;
    this.centre = [(this.low[0] + this.high[0]) / 2, (this.low[1] + this.high[1]) / 2];
  }

  pan(right: number, down: number): void {
    this.centre = [this.centre[0] - right / this.scale, this.centre[1] + down / this.scale];
  }

  /** The pixel (x, y) stays where it is. */
  zoomBy(factor: number, x = this.width / 2, y = this.height / 2): void {
    this.pan(this.width / 2 - x, this.height / 2 - y);
    this.zoom = Math.max(0.5, Math.min(MAX_ZOOM, this.zoom * factor));
    this.pan(x - this.width / 2, y - this.height / 2);
  }
}

export interface GestureListener {
  onMove(): void;
  onHover(x: number, y: number): void;
  onClick(x: number, y: number): void;
}

/** Dragging pans, and the wheel or two fingers zoom. It lasts until `signal` is aborted. */
export function followGestures(
  element: HTMLElement,
  camera: Camera,
  listener: GestureListener,
  signal: AbortSignal,
): void {
  const pointers = new Map<number, { x: number; y: number }>();
  let travelled = 0;
  const on = <Name extends keyof HTMLElementEventMap>(
    name: Name,
    handler: (event: HTMLElementEventMap[Name]) => void,
  ): void => element.addEventListener(name, handler, { signal, passive: false });
  on("pointerdown", ({ pointerId, offsetX: x, offsetY: y, button }) => {
    if (button !== 0) return;
    travelled = pointers.size > 0 ? Infinity : 0;
    pointers.set(pointerId, { x, y });
    element.setPointerCapture(pointerId);
  });
  on("pointermove", ({ pointerId, offsetX: x, offsetY: y }) => {
    const before = pointers.get(pointerId);
    if (!before) return listener.onHover(x, y);
    const other = [...pointers.values()].find((pointer) => pointer !== before);
    pointers.set(pointerId, { x, y });
    travelled += Math.hypot(x - before.x, y - before.y);
    if (other)
      camera.zoomBy(
        Math.hypot(x - other.x, y - other.y) / (Math.hypot(before.x - other.x, before.y - other.y) || 1),
        other.x,
        other.y,
      );
    else camera.pan(x - before.x, y - before.y);
    listener.onMove();
  });
  on("pointerup", ({ pointerId, offsetX, offsetY }) => {
    if (pointers.delete(pointerId) && travelled < CLICK_SLOP) listener.onClick(offsetX, offsetY);
  });
  on("pointercancel", ({ pointerId }) => pointers.delete(pointerId));
  on("wheel", (event) => {
    // Until the map has the focus, the wheel scrolls the page past it.
    if (document.activeElement !== element && !event.ctrlKey) return;
    event.preventDefault();
    camera.zoomBy(
      2 ** (-Math.sign(event.deltaY) * Math.min(0.5, Math.abs(event.deltaY) / 100)),
      event.offsetX,
      event.offsetY,
    );
    listener.onMove();
  });
}
