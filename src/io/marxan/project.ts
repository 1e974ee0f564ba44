/** Finds the tables of a Marxan project among the files of its folder, as `input.dat` names them. */

import { refuse } from "../../base/errors.js";
import { plainHeader } from "../tables/headers.js";
import { someNames } from "../tables/mapping.js";
import type { Sheet } from "../tables/sheet.js";

/** Beside `input.dat`, a project may have a file for each scenario, such as `input_high.dat`. */
export const SCENARIO_FILE = /^input[^/]*\.dat$/i;

const TABLES = {
  units: { key: "PUNAME", usual: "pu.dat" },
  features: { key: "SPECNAME", usual: "spec.dat" },
  amounts: { key: "PUVSPRNAME", usual: "puvspr.dat" },
} as const;

export type MarxanTable = keyof typeof TABLES;

/** `names` are the files of a folder and of its subfolders. Without settings, the tables' names may share a prefix. */
export function isMarxanFolder(names: readonly string[]): boolean {
  return names.some((name) => SCENARIO_FILE.test(name) || /^(input\/)?([^/]*[^\p{L}/])?(pu|puvspr)\.dat$/iu.test(name));
}

/** The project's settings: `input.dat`, or else its only scenario. */
export function findSettingsFile(names: readonly string[]): string | undefined {
  const scenarios = names.filter((name) => SCENARIO_FILE.test(name));
  return (
    scenarios.find((name) => name.toLowerCase() === "input.dat") ?? (scenarios.length === 1 ? scenarios[0] : undefined)
  );
}

/** The `KEY value` lines of `input.dat`. The other lines are prose. */
export function marxanSettings(text: string): Map<string, string> {
  return new Map(
    Array.from(text.matchAll(/^[ \t]*([A-Z][A-Z0-9_]+)[ \t]+(\S.*)$/gm), ([, key, value]) => [key, value.trim()]),
  );
}

const partsOf = (path: string): string[] => path.split(/[\\/]+/).filter((part) => part !== "" && part !== ".");
const isAbsolute = (path: string): boolean => /^([a-z]:|[\\/~])/i.test(path);

/** The path that the settings give each table, from the project's folder unless it is absolute. */
export function statedPaths(settings: ReadonlyMap<string, string>): string[] {
  const folder = settings.get("INPUTDIR") ?? "input";
  return Object.values(TABLES).map(
    ({ key, usual }) => (folder[0] === "/" ? "/" : "") + partsOf(`${folder}/${settings.get(key) ?? usual}`).join("/"),
  );
}

/**
 * Finds the files that the settings name. INPUTDIR is often a path on someone else's machine, and then its last part, `input` and the
 * folder itself are tried. A table that the settings do not name has its usual name, perhaps after a prefix.
 */
export function findMarxanTables(
  names: readonly string[],
  settings: ReadonlyMap<string, string>,
  folder: string,
  note?: (sentence: string) => void,
): Record<MarxanTable, string> {
  const stated = settings.get("INPUTDIR") ?? "input";
  // A folder outside the project may hold other data under the same names, so nothing stands in for it.
  const standIns =
    !isAbsolute(stated) && partsOf(stated)[0] === ".." && partsOf(stated).at(-1) !== "input"
      ? []
      : [partsOf(stated).slice(-1), ["input"], []];
  const named = (path: string): string | undefined =>
    names.find((name) => name === path) ?? names.find((name) => name.toLowerCase() === path.toLowerCase());
  const find = (table: MarxanTable, statedPath: string): string => {
    const { key, usual } = TABLES[table];
    const given = settings.get(key) ?? usual;
    const file = partsOf(given).slice(isAbsolute(given) ? -1 : 0);
    const found = named(statedPath) ?? standIns.map((within) => named([...within, ...file].join("/"))).find(Boolean);
    if (found && found !== named(statedPath) && settings.has("INPUTDIR") && !isAbsolute(stated))
      note?.(`${folder} lacks ${statedPath}, so ${found} is read`);
    const prefixed = settings.has(key)
      ? []
      : names.filter((name) => new RegExp(`^(input/)?[^/]*[^\\p{L}/]${usual.replace(".", "\\.")}$`, "iu").test(name));
    if (found ?? prefixed.length === 1) return found ?? prefixed[0];
    const scenarios = settings.size > 0 ? [] : names.filter((name) => SCENARIO_FILE.test(name));
    if (scenarios.length > 1)
      refuse(folder, `has the scenarios ${someNames(scenarios)}: give one of them as the input`, "unclear-table");
    if (prefixed.length > 1)
      refuse(
        folder,
        `${someNames(prefixed)} could each be ${usual}: name one in input.dat, as ${key}`,
        "unclear-table",
      );
    return refuse(
      folder,
      `this Marxan project lacks its table ${settings.has(key) ? `${statedPath}, which ${key} names` : usual}`,
      "file-error",
    );
  };
  const [units, features, amounts] = statedPaths(settings);
  return { units: find("units", units), features: find("features", features), amounts: find("amounts", amounts) };
}

/** Notes the scenarios that are not read, and where no settings choose, the other tables of features. */
export function noteOtherFiles(
  names: readonly string[],
  found: Record<MarxanTable, string>,
  folder: string,
  note: (sentence: string) => void,
): void {
  const settingsFile = findSettingsFile(names);
  const scenarios = names.filter((name) => SCENARIO_FILE.test(name) && name !== settingsFile);
  if (scenarios.length > 0)
    note(
      `${folder}: the scenarios in ${someNames(scenarios)} are not read; give one of those files as the input to solve it`,
    );
  const others =
    settingsFile || scenarios.length > 0
      ? []
      : names.filter((name) => /spec[^/]*\.dat$/i.test(name) && name !== found.features);
  if (others.length > 0)
    note(
      `${folder}: the targets come from ${found.features}, and not from ${someNames(others)}; SPECNAME in input.dat chooses`,
    );
}

/** Refuses a lone table that has the columns of one of Marxan's. */
export function screenMarxanTable(sheet: Sheet): void {
  const plain = sheet.headers.filter(Boolean).map((header) => plainHeader(header));
  const has = (...headers: string[]): boolean => headers.every((header) => plain.includes(header));
  const hasStatuses = (): boolean =>
    has("status") && sheet.column(plain.indexOf("status"), 200).every((cell) => /^[0-3]$/.test(cell));
  const isUnits =
    has("id") &&
    plain.every((header) => ["id", "cost", "status", "xloc", "yloc"].includes(header)) &&
    (/(^|[\\/])pu\.\w+$/i.test(sheet.name) || hasStatuses());
  if (isUnits || has("species", "pu", "amount") || has("id", "spf") || has("id1", "id2", "boundary"))
    refuse(
      sheet.name,
      "this is one table of a Marxan project: give the project's folder, or its input.dat",
      "unsupported-format",
    );
}
