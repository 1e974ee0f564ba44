/** Finds the tables of a Marxan project among the files of its folder, as `input.dat` names them. */

import { refuse } from "../../base/errors.js";
import { plainHeader } from "../tables/headers.js";
import type { Sheet } from "../tables/sheet.js";

export const MARXAN_SETTINGS = /^input\.dat$/i;

const TABLES = {
  units: { key: "PUNAME", usual: "pu.dat" },
  features: { key: "SPECNAME", usual: "spec.dat" },
  amounts: { key: "PUVSPRNAME", usual: "puvspr.dat" },
} as const;

export type MarxanTable = keyof typeof TABLES;

/** `names` are the files of a folder and of its subfolders. */
export function isMarxanFolder(names: readonly string[]): boolean {
  return names.some((name) => MARXAN_SETTINGS.test(name) || /^(input\/)?(pu|puvspr)\.dat$/i.test(name));
}

/** The `KEY value` lines of `input.dat`. The other lines are prose. */
export function marxanSettings(text: string): Map<string, string> {
  return new Map(
    Array.from(text.matchAll(/^[ \t]*([A-Z][A-Z0-9_]+)[ \t]+(\S.*)$/gm), ([, key, value]) => [key, value.trim()]),
  );
}

/** INPUTDIR is often a path on someone else's machine, so its last part, `input` and the folder itself are tried too. */
export function findMarxanTables(
  names: readonly string[],
  settings: ReadonlyMap<string, string>,
  folder: string,
): Record<MarxanTable, string> {
  const parts = (path: string): string[] => path.split(/[\\/]+/).filter((part) => part !== "" && part !== ".");
  const stated = parts(settings.get("INPUTDIR") ?? "input");
  const folders = [stated, stated.slice(-1), ["input"], []];
  const find = (table: MarxanTable): string => {
    const { key, usual } = TABLES[table];
    const file = parts(settings.get(key) ?? usual).at(-1) ?? usual;
    for (const path of folders.map((within) => [...within, file].join("/"))) {
      const found =
        names.find((name) => name === path) ?? names.find((name) => name.toLowerCase() === path.toLowerCase());
      if (found !== undefined) return found;
    }
    return refuse(
      folder,
      `this Marxan project lacks its table ${file}${settings.has(key) ? `, which ${key} names` : ""}`,
    );
  };
  return { units: find("units"), features: find("features"), amounts: find("amounts") };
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
