/** GeoJSON points and polygons (RFC 7946) as a table: a row for each feature, and a column for each property. */

import { refuse, show } from "../../base/errors.js";
import { isAbsent, isRow, type Row } from "../../base/values.js";
import { enforceSize } from "../../check/sizes.js";
import type { Context } from "../context.js";
import { counted } from "../figures.js";
import { screenForeignJson } from "../foreign.js";
import type { InputFile } from "../input-file.js";
import { NAME, plainHeader } from "../tables/headers.js";
import type { Sheet } from "../tables/sheet.js";
import { type TypedCell, typedSheet } from "../tables/typed-sheet.js";
import { centroidOf, type LonLat, type Placed } from "./centroid.js";

export function isGeoJson(file: InputFile): boolean {
  return /\.geojson$/i.test(file.name) || file.isJsonWith("type", "features") || file.isJsonWith("type", "geometry");
}

const REPROJECT = "save it in WGS 84 (EPSG:4326), as ogr2ogr -t_srs EPSG:4326 does";

/** The first specification let a file name its coordinate system, and GIS programs still write that. */
function screenSystem({ crs }: Row, name: string): void {
  if (isAbsent(crs)) return;
  const properties = isRow(crs) && isRow(crs.properties) ? crs.properties : {};
  const system = String(properties.name ?? properties.code ?? properties.href ?? "unnamed");
  if (!/(CRS:?84h?|(^|\D)(4326|4979))$/i.test(system))
    refuse(`${name}: crs`, `the coordinate system is ${show(system)}: ${REPROJECT}`);
}

const isPolygon = ({ geometry }: Row): boolean =>
  isRow(geometry) && (geometry.type === "Polygon" || geometry.type === "MultiPolygon");

function positionOf(feature: Row, place: string): Placed {
  const { geometry } = feature;
  if (!isRow(geometry)) refuse(place, "has no geometry: give it a point, or delete it");
  const { type, coordinates } = geometry;
  if (isPolygon(feature)) {
    const listOf = (value: unknown): unknown[] =>
      Array.isArray(value) && value.length > 0
        ? value
        : refuse(place, `this ${type} has no rings of positions: mend it, or delete it`);
    const polygons = type === "Polygon" ? [coordinates] : listOf(coordinates);
    return centroidOf(
      polygons.map((rings) => listOf(rings).map((ring) => listOf(ring).map((vertex) => lonLatOf(vertex, place)))),
    );
  }
  if (type === "MultiPoint" && Array.isArray(coordinates) && coordinates.length === 1)
    return { position: lonLatOf(coordinates[0], place), area: 0 };
  if (type !== "Point")
    refuse(place, `has the type ${show(type)}, but only points and polygons can be read: replace it by one point`);
  return { position: lonLatOf(coordinates, place), area: 0 };
}

function lonLatOf(position: unknown, place: string): LonLat {
  const given: unknown[] = Array.isArray(position) ? position.slice(0, 2) : [position];
  // Exports from databases often put numbers in quotes.
  const [lon, lat] = given.map((part) =>
    typeof part === "string" && /^-?\d+(\.\d+)?$/.test(part) ? Number(part) : part,
  );
  if (typeof lon !== "number" || typeof lat !== "number")
    refuse(place, `expected a longitude and a latitude as numbers, found ${given.map(show).join(" and ") || "none"}`);
  if (Math.abs(lon) > 360 || Math.abs(lat) > 90) {
    const isSwapped = Math.abs(lon) <= 90 && Math.abs(lat) <= 180;
    const advice = isSwapped ? "the longitude must come first" : `this is another coordinate system, so ${REPROJECT}`;
    refuse(place, `[${lon}, ${lat}] is no longitude and latitude: ${advice}`);
  }
  return [lon, lat];
}

/** A property may be any JSON value. A list of plain values can be a list of ids, and no column reads anything deeper. */
function cellOf(value: unknown): TypedCell {
  if (isAbsent(value) || value === "") return undefined;
  if (typeof value === "number" || typeof value === "string") return value;
  const isNested =
    typeof value === "object" && Object.values(value).some((part) => typeof part === "object" && part !== null);
  return isNested ? show(value) : JSON.stringify(value);
}

export function readGeoJson({ json, name }: InputFile, context: Context): Sheet {
  if (isRow(json)) screenForeignJson(json, name);
  const listed = isRow(json) ? (json.type === "Feature" ? [json] : json.features) : null;
  if (!isRow(json) || !Array.isArray(listed))
    refuse(name, 'expected a GeoJSON FeatureCollection, with a list "features"');
  screenSystem(json, name);
  const features = listed.map(
    (feature, at): Row =>
      isRow(feature) ? feature : refuse(`${name}, feature ${at + 1}`, `expected an object, found ${show(feature)}`),
  );
  const propertiesOf = ({ properties }: Row): Row => (isRow(properties) ? properties : {});
  const seen = new Set<string>();
  for (const feature of features) for (const key of Object.keys(propertiesOf(feature))) seen.add(key);
  // A GIS program may add an id to every feature, and leave it empty.
  for (const key of seen)
    if (["id", ...NAME].includes(plainHeader(key)) && features.every((feature) => isAbsent(propertiesOf(feature)[key])))
      seen.delete(key);
  // The geometry is the position, whatever a property says.
  const keys = [...seen].filter(
    (key) => !/^(lat|lon|latitude|longitude|lng|long|x|y|easting|northing)$/.test(plainHeader(key)),
  );
  enforceSize("set–item pairs", keys.length * features.length, `${name} (features × properties)`);
  const has = (headers: readonly string[]): boolean => keys.some((key) => headers.includes(plainHeader(key)));
  // Some programs number their features. A name says more, so it is preferred.
  const isNumbered = features.every(({ id }, at) => Number(id) === at + Number(features[0].id));
  const withoutId = features.filter(({ id }) => isAbsent(id)).length;
  const takesIds = withoutId < features.length && !has(["id"]) && !((isNumbered || withoutId > 0) && has(NAME));
  if (takesIds && withoutId > 0)
    context.note(
      `${name} has ${counted(withoutId, "feature")} without an id, which are named by their number, as in "feature 3"`,
    );
  const polygonCount = features.filter(isPolygon).length;
  if (polygonCount > 0)
    context.note(`${name} has ${counted(polygonCount, "polygon")}, and each stands for its centroid`);
  const placed = features.map((feature, at) => positionOf(feature, `${name}, feature ${at + 1}`));
  const rows = features.map((feature, at) => {
    const properties = propertiesOf(feature);
    const cells = keys.map((key) => cellOf(Object.hasOwn(properties, key) ? properties[key] : null));
    return {
      line: at + 1,
      cells: [...(takesIds ? [cellOf(feature.id) ?? `feature ${at + 1}`] : []), ...cells, ...placed[at].position],
    };
  });
  return typedSheet(
    {
      name,
      rowWord: "feature",
      headerLine: 0,
      areas: placed.map(({ area }) => area),
      properties: features.map(propertiesOf),
    },
    [...(takesIds ? ["id"] : []), ...keys, "lon", "lat"],
    rows,
  );
}
