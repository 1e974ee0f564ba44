/** The map with its controls and its legend. */

import type { JSX } from "preact";
import { useEffect, useLayoutEffect, useMemo, useRef } from "preact/hooks";
import { CHOSEN, COVERED, EXISTING, type MapView, PARTLY, UNCOVERED } from "../protocol.js";
import { Camera, followGestures } from "./camera.js";
import { drawMap, type Scene, siteAt } from "./draw-map.js";
import { toggle } from "./sets.js";
import type { SolverState } from "./use-solver.js";

/** An arrow key pans by this many pixels. */
const KEY_STEP = 60;
const ARROWS: Readonly<Record<string, [right: number, down: number]>> = {
  ArrowLeft: [KEY_STEP, 0],
  ArrowRight: [-KEY_STEP, 0],
  ArrowUp: [0, KEY_STEP],
  ArrowDown: [0, -KEY_STEP],
};
const ZOOM_STEP = 1.6;

interface Props {
  readonly view: MapView;
  /** The map keeps its place while this and the number of positions stay the same. */
  readonly title: string;
  readonly solver: SolverState;
  idsOf(): string[];
}

export function MapPanel({ view, title, solver, idsOf }: Props): JSX.Element {
  const canvas = useRef<HTMLCanvasElement>(null);
  const camera = useMemo(
    () => new Camera(view),
    [title, view.points.length, view.sites.length, view.points[0], view.sites[0]],
  );
  const rules = useMemo(
    () => new Map(solver.rules.map(({ id, kind }) => [idsOf().indexOf(id), kind])),
    [solver.rules, idsOf],
  );
  const latest = useRef({ frame: 0, hovered: -1 } as {
    frame: number;
    hovered: number;
    scene: Omit<Scene, "hovered">;
    solver: SolverState;
  }).current;
  Object.assign(latest, { scene: { view, camera, rules, idsOf }, solver });
  const sceneNow = (): Scene => ({ ...latest.scene, hovered: latest.hovered });

  function draw(): void {
    const element = canvas.current;
    latest.frame = 0;
    if (!element || element.clientWidth === 0) return;
    const ratio = Math.min(2, devicePixelRatio);
    Object.assign(latest.scene.camera, { width: element.clientWidth, height: element.clientHeight });
    const size = { width: Math.round(ratio * element.clientWidth), height: Math.round(ratio * element.clientHeight) };
    if (element.width !== size.width || element.height !== size.height) Object.assign(element, size);
    drawMap(element, sceneNow());
  }
  /** Drawing gets a task of its own, once a frame at most, so that it does not add to the page's layout. */
  function redraw(): void {
    latest.frame ||= requestAnimationFrame(() => setTimeout(draw));
  }
  const moved = (move: () => void) => (): void => {
    move();
    redraw();
  };

  useLayoutEffect(() => {
    latest.hovered = -1;
    redraw();
  }, [view, rules]);
  useEffect(() => {
    const element = canvas.current as HTMLCanvasElement;
    const listeners = new AbortController();
    const onHover = (x: number, y: number): void => {
      const site = siteAt(sceneNow(), x, y);
      if (site !== latest.hovered) redraw();
      latest.hovered = site;
      element.classList.toggle("pointing", site >= 0);
    };
    const onClick = (x: number, y: number): void => {
      const site = siteAt(sceneNow(), x, y);
      if (site >= 0) toggle(latest.solver, latest.scene.idsOf()[site], latest.scene.view.siteState[site] === CHOSEN);
    };
    followGestures(element, camera, { onMove: redraw, onHover, onClick }, listeners.signal);
    matchMedia("(prefers-color-scheme: dark)").addEventListener("change", redraw, listeners);
    const sizes = new ResizeObserver(redraw);
    sizes.observe(element);
    return () => {
      listeners.abort();
      sizes.disconnect();
    };
  }, [camera]);

  function onKeyDown(event: KeyboardEvent): void {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.key in ARROWS) camera.pan(...ARROWS[event.key]);
    else if (["+", "=", "-"].includes(event.key)) camera.zoomBy(event.key === "-" ? 1 / ZOOM_STEP : ZOOM_STEP);
    else return;
    event.preventDefault();
    redraw();
  }

  const hasPoints = view.points.some(Number.isFinite);
  const has = (state: number): boolean => hasPoints && view.pointState.includes(state);
  const keys = [
    ["◆", "ink", "chosen", true],
    ["▲", "ink", "open already", view.siteState.includes(EXISTING)],
    ["●", "good", view.servedBy ? "served" : "covered", has(COVERED)],
    ["○", "good", "covered in part", has(PARTLY)],
    ["✕", "warn", "not covered", has(UNCOVERED)],
    ["•", "soft", "other site", view.sites.length !== view.points.length],
    ["□", "ink", "required", solver.rules.some(({ kind }) => kind === "required")],
    ["☒", "ink", "excluded", solver.rules.some(({ kind }) => kind === "excluded")],
  ] as const;
  return (
    <>
      <div class="map">
        <canvas
          ref={canvas}
          tabIndex={0}
          aria-label="Map of the plan. The arrow keys pan, and plus and minus zoom."
          onKeyDown={onKeyDown}
        />
        <div class="zoom">
          <button type="button" aria-label="Zoom in" onClick={moved(() => camera.zoomBy(ZOOM_STEP))}>
            +
          </button>
          <button type="button" aria-label="Zoom out" onClick={moved(() => camera.zoomBy(1 / ZOOM_STEP))}>
            −
          </button>
          <button type="button" aria-label="Show all" onClick={moved(() => camera.fit())}>
            All
          </button>
        </div>
      </div>
      <p class="legend">
        {keys
          .filter(([, , , isShown]) => isShown)
          .map(([mark, colour, words]) => (
            <span key={words}>
              <b class={colour} aria-hidden="true">
                {mark}
              </b>{" "}
              {words}
            </span>
          ))}
        <span>Click a chosen site to exclude it, or any other to require it.</span>
      </p>
    </>
  );
}
