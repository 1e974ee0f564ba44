/** The map with its controls and its legend. */

import type { JSX } from "preact";
import { useEffect, useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import type { ShownMap } from "../../protocol.js";
import { RuleButtons, type Ruling } from "../answer/rules.js";
import { Camera, followGestures } from "./camera.js";
import { drawMap, type Scene, siteAt } from "./draw-map.js";

/** An arrow key pans by this many pixels. */
const KEY_STEP = 60;
const ARROWS: Readonly<Record<string, [right: number, down: number]>> = {
  ArrowLeft: [KEY_STEP, 0],
  ArrowRight: [-KEY_STEP, 0],
  ArrowUp: [0, KEY_STEP],
  ArrowDown: [0, -KEY_STEP],
};
const ZOOM_STEP = 1.6;

type Layer = keyof NonNullable<ShownMap["capacities"]>["layers"];

/** The sign and the colour of each layer in the legend. */
const KEYS: Readonly<Record<Layer, [sign: string, colour: string]>> = {
  chosen: ["◆", "ink"],
  existing: ["△", "ink"],
  spare: ["●", "spare"],
  covered: ["●", "good"],
  partly: ["○", "good"],
  missed: ["✕", "warn"],
  required: ["□", "ink"],
  excluded: ["☒", "ink"],
  noRoom: ["■", "full"],
  farther: ["◉", "ink"],
  full: ["◯", "full"],
};

/** The rules that were solved with, but without those that the user has lifted since, and with those that are new. */
function rulesOn(
  { layers, sitesAreKnapsacks }: ShownMap,
  { solvedWith, current }: Ruling,
  idsOf: () => string[],
): Scene["rules"] {
  if (sitesAreKnapsacks) return new Map();
  const rules = new Map(
    (["required", "excluded"] as const).flatMap((kind) => Array.from(layers[kind], (j) => [j, kind] as const)),
  );
  for (const { id } of solvedWith) rules.delete(idsOf().indexOf(id));
  for (const { id, kind } of current) rules.set(idsOf().indexOf(id), kind);
  rules.delete(-1);
  return rules;
}

/** The site that was clicked, with its rules. */
function SiteCard({
  view: { layers, sitesAreKnapsacks, capacities },
  site,
  id,
  ruling,
  onClose,
}: {
  view: ShownMap;
  site: number;
  id: string;
  ruling: Ruling;
  onClose(): void;
}): JSX.Element {
  const isExisting = layers.existing.includes(site);
  const rule = (["required", "excluded"] as const).find((kind) => layers[kind].includes(site));
  return (
    <div class="site card">
      <b>{id}</b>
      <span class="soft">
        {isExisting
          ? "is there already"
          : `is ${layers.chosen.includes(site) ? "" : "not "}${sitesAreKnapsacks ? "in use" : "chosen"}`}
      </span>
      {capacities?.loads[site] && <span>{capacities.loads[site]}</span>}
      {!isExisting && !sitesAreKnapsacks && <RuleButtons key={id} row={{ id, rule }} ruling={ruling} />}
      <button type="button" class="small" aria-label="Close" onClick={onClose}>
        ✕
      </button>
    </div>
  );
}

export function MapPanel({ view, ruling }: { view: ShownMap; ruling: Ruling }): JSX.Element {
  const canvas = useRef<HTMLCanvasElement>(null);
  // The map keeps its place from one answer to the next, while the positions seem to be the same.
  const identity = [view.points.length, view.sites.length, view.points[0], view.sites[0], view.sites.at(-1)].join();
  const camera = useMemo(() => new Camera(view), [identity]);
  // The ids are parsed only once one is needed.
  const idsOf = useMemo(() => {
    let ids: string[] | undefined;
    return (): string[] => {
      ids ??= JSON.parse(view.siteIds) as string[];
      return ids;
    };
  }, [view.siteIds]);
  const rules = useMemo(() => rulesOn(view, ruling, idsOf), [view, ruling.current]);
  const [clicked, setClicked] = useState({ camera, site: -1 });
  const selected = clicked.camera === camera ? clicked.site : -1;
  const latest = useRef({ frame: 0, hovered: -1 } as {
    frame: number;
    hovered: number;
    scene: Omit<Scene, "hovered">;
  }).current;
  latest.scene = { view, camera, rules, selected, idsOf };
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
  }, [view, rules, selected]);
  useEffect(() => {
    const element = canvas.current as HTMLCanvasElement;
    const listeners = new AbortController();
    const onHover = (x: number, y: number): void => {
      const site = siteAt(sceneNow(), x, y);
      if (site !== latest.hovered) redraw();
      latest.hovered = site;
      element.classList.toggle("pointing", site >= 0);
    };
    const onClick = (x: number, y: number): void => setClicked({ camera, site: siteAt(sceneNow(), x, y) });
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
        {selected >= 0 && (
          <SiteCard
            view={view}
            site={selected}
            id={idsOf()[selected]}
            ruling={ruling}
            onClose={() => setClicked({ camera, site: -1 })}
          />
        )}
      </div>
      <p class="legend">
        {(view.capacities ?? view).legend.map(({ layer, text }) => (
          <span key={layer}>
            <b class={KEYS[layer][1]} aria-hidden="true">
              {KEYS[layer][0]}
            </b>{" "}
            {text}
          </span>
        ))}
        {view.layers.chosen.some((j) => view.reach[2 * j] > 0) && <span>A circle shows how far one reaches.</span>}
        <span>{view.sitesAreKnapsacks ? "Click one to see its name." : "Click one to require or exclude it."}</span>
      </p>
    </>
  );
}
