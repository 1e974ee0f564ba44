/** Files that users bring and that no reader takes. Each is named, with the nearest way forward. */

import { refuse } from "../base/errors.js";
import { isRow, type Row } from "../base/values.js";
import type { InputFile } from "./input-file.js";
import { LP_TEXT, LP_TEXT_ADVICE } from "./models/read-mps.js";
import type { Spelling } from "./options/types.js";

const PER_TEST = "write LCOV with test names, or coverage.py JSON with contexts";
const AS_PAIRS = "export a CSV table with the columns set (the test) and item (a mutant that it kills)";
const TO_GEOJSON = "save it as GeoJSON or CSV, as ogr2ogr and QGIS can";
const totals = (tool: string): string =>
  `this is ${tool} report, which does not say which test hit which line: ${PER_TEST}`;

/** By the beginning of the text. */
const TEXTS: readonly (readonly [start: RegExp, advice: string])[] = [
  [/^<.*<mutations[\s>]|^<mutations[\s>]/s, `this is a PIT mutation report, which is not read: ${AS_PAIRS}`],
  [/^(<.*)?<report\s/s, totals("a JaCoCo")],
  [/^(<.*)?<coverage\s[^>]*clover/s, totals("a Clover")],
  [/^(<.*)?<coverage[\s>]/s, totals("a Cobertura")],
  [/^mode: (set|count|atomic)\n/, totals("a Go coverage")],
  [/^(<.*)?<(kml|gpx|osm)[\s>]/s, `this is KML, GPX or OpenStreetMap XML, which is not read: ${TO_GEOJSON}`],
  [/^<(\?xml|!doctype|html|table)/i, "this is XML or HTML: if it is a workbook, save it as xlsx or CSV and use that"],
  [/^ROWS\s*$/m, "this is an MPS file: solve it with coverpack lp, or with its integer columns by coverpack mip"],
  [LP_TEXT, LP_TEXT_ADVICE],
];

export function screenForeignText({ name, top }: InputFile, spell: Spelling): void {
  if (/<testsuites?[\s>]/.test(top))
    refuse(
      name,
      `this is JUnit XML, which has no coverage: give it with ${spell("sites")}, beside an LCOV or coverage.py report`,
      "unsupported-format",
      "sites",
    );
  for (const [start, advice] of TEXTS) if (start.test(top)) refuse(name, advice, "unsupported-format");
}

const someValueHas = (object: unknown, key: string): boolean =>
  isRow(object) && Object.values(object).some((value) => isRow(value) && key in value);

/** By the keys of a JSON object that is no instance. */
const OBJECTS: readonly (readonly [test: (json: Row) => boolean, advice: string])[] = [
  [(json) => someValueHas(json.files, "mutants"), `this is a Stryker mutation report, which is not read: ${AS_PAIRS}`],
  [
    (json) => someValueHas(json, "statementMap") || someValueHas(json, "statements") || "coverageMap" in json,
    totals("an Istanbul"),
  ],
  [(json) => json.type === "Topology", `this is TopoJSON, which is not read: ${TO_GEOJSON}`],
  [
    (json) => "features" in json && ("geometryType" in json || "spatialReference" in json),
    `this is Esri JSON, which is not read: ${TO_GEOJSON}`,
  ],
];

export function screenForeignJson(json: Row, name: string): void {
  if ("items" in json || "sets" in json || "profits" in json) return;
  for (const [test, advice] of OBJECTS) if (test(json)) refuse(name, advice, "unsupported-format");
}
