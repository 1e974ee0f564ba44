/** Coverage from positions and a radius. */
import { refuse } from "../../base/errors.js";
import type { Position } from "../../model/instance.js";
import type { Entry } from "../draft.js";
import { shellWord } from "./contents.js";
import { coveredNames } from "./neighbours.js";
import { convertRadii, givenRadius, reachText, type Scale } from "./reach.js";
import type { Table } from "./table.js";
import { METRE } from "./units.js";

type Site = Position & { readonly radius?: number };
type Axes = readonly ["lat", "lon"] | readonly ["x", "y"];

/** The pair of coordinates that a table has, or `null`. */
export function axesOf(table: Table): Axes | null {
  if (table.has("lat") || table.has("lon")) return ["lat", "lon"];
  return table.has("x") || table.has("y") ? ["x", "y"] : null;
}

function checkPositions(table: Table, entries: readonly Entry[], axes: Axes): void {
  for (const key of axes) {
    table.require(key);
    const max = key === "lat" ? 90 : key === "lon" ? 360 : 1e150;
    entries.forEach((entry, row) => {
      const value = entry[key] as number | undefined;
      if (value === undefined) refuse(table.place(row, key), "is empty: every row needs a position");
      if (Math.abs(value) > max)
        refuse(table.place(row, key), `expected a ${key} from −${max} to ${max}, found ${value}`);
    });
  }
}

const asDegrees = (table: Table): string =>
  `--column lat=${shellWord(table.header("y"))} --column lon=${shellWord(table.header("x"))}`;

function scaleOf(pointTable: Table, siteTable: Table, axes: Axes): Scale {
  const place = siteTable.place(-1, axes[0]);
  if (axes[0] === "lat") return { unit: METRE, place, advice: "" };
  const units = new Set([pointTable, siteTable].flatMap((table) => axes.flatMap((key) => table.unit(key) ?? [])));
  const [unit, other] = units;
  if (other) refuse(place, `the coordinates are in both ${unit.name} and ${other.name}: give them in one unit`);
  if (unit?.measures === "angle") refuse(place, `these are degrees: pass ${asDegrees(siteTable)}`);
  const advice = `name it in the headers, as in "x (m)", or leave the radius' unit out; for degrees, pass ${asDegrees(siteTable)}`;
  return { unit, place, advice };
}

/** GIS programs head degrees X and Y. A radius that was meant in metres or kilometres then spans every point. */
function screenDegrees(table: Table, positions: readonly Position[], sites: readonly Site[]): void {
  if (table.reading.applied.has("--column x") || table.unit("x")) return;
  const span = (key: "x" | "y", max: number): number => {
    let [low, high] = [Infinity, -Infinity];
    for (const { [key]: value = 0 } of positions) [low, high] = [Math.min(low, value), Math.max(high, value)];
    return low < -max || high > max ? Infinity : high - low;
  };
  const width = Math.hypot(span("x", 360), span("y", 90));
  const spansAll = width > 0 && sites.every(({ radius = 0 }) => radius > 1 && radius >= width);
  if (!spansAll || positions.every(({ x, y }) => Number.isInteger(x) && Number.isInteger(y))) return;
  refuse(
    table.place(-1, "x"),
    `these numbers could be degrees, and the radius spans them all: for degrees, pass ${asDegrees(table)}; for a plane, --column x=${shellWord(table.header("x"))}`,
  );
}

/** Gives each site the points within its radius. Returns the remark for the line that says what was read. */
export function coverByRadius(pointTable: Table, points: Entry[], siteTable: Table, sites: Entry[]): string {
  const axes = axesOf(siteTable) as Axes;
  checkPositions(siteTable, sites, axes);
  checkPositions(pointTable, points, axes);
  const scale = scaleOf(pointTable, siteTable, axes);
  const radius = givenRadius(siteTable.reading, scale);
  convertRadii(siteTable, sites, scale);
  sites.forEach((site, row) => {
    site.radius ??=
      radius ?? refuse(siteTable.place(row, "radius"), "this site has no radius: give it one, or pass --radius");
  });
  const positionOf = ({ lat, lon, x, y, radius: siteRadius }: Entry): Site =>
    (axes[0] === "lat" ? { lat, lon, radius: siteRadius } : { x, y, radius: siteRadius }) as Site;
  const [from, to] = [sites.map(positionOf), points.map(positionOf)];
  if (axes[0] === "x" && sites.length > 0) screenDegrees(siteTable, [from, to].flat(), from);
  const names = points.map(({ id }) => id);
  const lists = coveredNames(to, names, from, siteTable.sheet.name);
  for (const [j, site] of sites.entries()) site.items = lists[j];
  const chosen = pointTable === siteTable ? "the points as sites" : "the sites";
  return `It chooses among ${chosen}, and each covers the points${reachText(radius, scale, siteTable.has("radius"))}.`;
}
