/** Coverage from positions and a radius. */

import type { AmountRows, Rows } from "../../base/arrays.js";
import { refuse, show } from "../../base/errors.js";
import { distanceBetween, type Geometry, geometryOf } from "../../model/geometry.js";
import type { Position } from "../../model/instance.js";
import type { Draft, Entry, Sourced } from "../draft.js";
import { addExisting } from "./existing.js";
import { coversWithin } from "./neighbours.js";
import { type Axes, axesOf, checkPositions } from "./positions.js";
import { convertRadii, decayOf, givenRadius, reachText, type Scale, unitSetting } from "./reach.js";
import type { Table } from "./table.js";
import { METRE } from "./units.js";

type Site = Position & { readonly radius?: number };
const asDegrees = (table: Table): string =>
  table.context.spell("columns", { lat: table.header("y"), lon: table.header("x") });

function scaleOf(pointTable: Table, siteTable: Table, axes: Axes): Scale {
  const place = siteTable.place(-1, axes[0]);
  if (axes[0] === "lat") return { unit: METRE, place, advice: "" };
  const units = new Set([pointTable, siteTable].flatMap((table) => axes.flatMap((key) => table.unit(key) ?? [])));
  const [unit, other] = units;
  if (other) refuse(place, `the coordinates are in both ${unit.name} and ${other.name}: give them in one unit`);
  if (unit?.measures === "angle")
    refuse(place, `these are degrees: use ${asDegrees(siteTable)}`, "unclear-table", "columns");
  const advice = `name it in the headers, as in "x (m)", or leave the radius' unit out; for degrees, use ${asDegrees(siteTable)}`;
  return { unit, place, advice };
}

/** GIS programs head degrees X and Y. A radius that was meant in metres or kilometres then spans every point. */
function screenDegrees(table: Table, lists: readonly (readonly Position[])[], sites: readonly Site[]): void {
  if (table.context.isApplied("columns", "x") || table.unit("x")) return;
  const span = (key: "x" | "y", max: number): number => {
    let low = Infinity;
    let high = -Infinity;
    for (const positions of lists) {
      for (let at = 0; at < positions.length && low >= -max && high <= max; at++) {
        low = Math.min(low, positions[at][key] ?? 0);
        high = Math.max(high, positions[at][key] ?? 0);
      }
    }
    return low < -max || high > max ? Infinity : high - low;
  };
  const width = Math.hypot(span("x", 360), span("y", 90));
  const spansAll = width > 0 && sites.every(({ radius = 0 }) => radius > 1 && radius >= width);
  if (!spansAll || lists.flat().every(({ x, y }) => Number.isInteger(x) && Number.isInteger(y))) return;
  refuse(
    table.place(-1, "x"),
    `these numbers could be degrees, and the radius spans them all: for degrees, use ${asDegrees(table)}; for a plane, ${table.context.spell("columns", { x: table.header("x") })}`,
    "unclear-table",
    "columns",
  );
}

/** Without a radius, nothing shows for sure that x and y are degrees. Fractions in a small range away from 0 suggest it. */
function noteDegrees(table: Table, points: readonly Position[]): void {
  if (table.context.isApplied("columns", "x") || table.unit("x") || points.length === 0) return;
  const [first] = points;
  const distanceFromZero = Math.hypot(first.x ?? 0, first.y ?? 0);
  const isNear = ({ x = 0, y = 0 }: Position): boolean =>
    Math.abs(x) <= 180 &&
    Math.abs(y) <= 90 &&
    Math.hypot(x - (first.x ?? 0), y - (first.y ?? 0)) < distanceFromZero / 2;
  if (points.every(isNear) && points.some(({ x }) => !Number.isInteger(x)))
    table.context.note(
      `${table.place(-1, "x")}: these numbers are taken as points in a plane; if they are degrees, use ${asDegrees(table)}`,
    );
}

/** The covers, with a figure for each distance. */
function measured(
  { start, index }: Rows,
  geometry: Geometry,
  figureOf: (distance: number, site: number) => number,
): AmountRows {
  const amount = new Float64Array(index.length);
  for (let j = 0; j + 1 < start.length; j++)
    for (let e = start[j]; e < start[j + 1]; e++) amount[e] = figureOf(distanceBetween(geometry, j, index[e]), j);
  return { start, index, amount };
}

/** Finds the points within each site's radius, and the remark for the line that says what was read. */
export function coverByRadius(
  pointTable: Table,
  points: Entry[],
  siteTable: Table,
  siteList: Sourced,
): Pick<Draft, "covers" | "remark" | "settings"> {
  const sites = siteList.entries;
  const axes = axesOf(siteTable) as Axes;
  checkPositions(siteTable, sites, axes);
  if (pointTable !== siteTable) checkPositions(pointTable, points, axes);
  const scale = scaleOf(pointTable, siteTable, axes);
  const radius = givenRadius(siteTable.context, scale);
  convertRadii(siteTable, sites, scale);
  const existing = addExisting(siteList, siteTable.context, axes);
  convertRadii(existing?.table, existing?.added ?? [], scale);
  const { context } = siteTable;
  const chosen = pointTable === siteTable ? "the points as sites" : "the sites";
  if (context.isNearest && radius === undefined && !siteTable.has("radius") && !existing?.table.has("radius")) {
    for (const site of existing?.added ?? []) sites.push(site);
    if (axes[0] === "x") noteDegrees(siteTable, points as Position[]);
    const hasCapacity = context.options.siteCapacity !== undefined || sites.some((site) => "siteCapacity" in site);
    const service = !hasCapacity
      ? "each point is served by the nearest."
      : points.some(({ profit }) => profit === 0)
        ? "each point with a profit is served by one with room for it. A point with a profit of 0 is served only if room is left."
        : "each point is served by one with room for it.";
    return {
      ...unitSetting(context, scale),
      remark: `It chooses among ${chosen}, and ${service}`,
    };
  }
  const noRadius = `has no radius: give it one, or use ${context.spell("radius")}`;
  for (const site of existing?.added ?? []) {
    site.radius ??=
      radius ?? refuse(existing?.table.sheet.name ?? "", `${show(site.id)} ${noRadius}`, "missing-option", "radius");
    sites.push(site);
  }
  sites.forEach((site, row) => {
    site.radius ??=
      radius ?? refuse(siteTable.place(row, "radius"), `this site ${noRadius}`, "missing-option", "radius");
  });
  const from = sites as Site[];
  const to = pointTable === siteTable && sites.length === points.length ? from : (points as Position[]);
  if (axes[0] === "x" && sites.length > 0) screenDegrees(siteTable, from === to ? [from] : [from, to], from);
  siteTable.context.report("finding the points near each site");
  const decay = decayOf(siteTable.context, scale);
  for (const [row, site] of decay ? from.entries() : [])
    decay?.check(site.radius as number, () =>
      site.radius === radius ? siteTable.sheet.name : siteTable.place(row, "radius"),
    );
  const within = coversWithin(to, from, axes[0] === "lat", siteTable.sheet.name);
  const figureOf = (distance: number, j: number): number =>
    decay?.amountAt(distance, from[j].radius as number) ?? distance;
  const covers =
    decay || context.isNearest ? measured(within, geometryOf(from, to, axes[0] === "lat"), figureOf) : within;
  return {
    // The map needs the unit of a plane, whatever the goal.
    ...(axes[0] === "x" && scale.unit ? { settings: { distanceUnit: scale.unit.name } } : unitSetting(context, scale)),
    covers,
    remark: `It chooses among ${chosen}, and each covers the points${reachText(radius, scale, siteTable.has("radius"))}.`,
  };
}
