/** From the paths on a command line to the contents that the readers take. */

import { existsSync } from "node:fs";
import { basename, sep } from "node:path";
import { abridge, refuse } from "../base/errors.js";
import { enforceSize } from "../check/sizes.js";
import {
  findMarxanTables,
  findSettingsFile,
  marxanSettings,
  SCENARIO_FILE,
  statedPaths,
} from "../io/marxan/project.js";
import type { ReadOptions, SideFile } from "../io/options/types.js";
import { isFolderTable, isMarxanInput, lcovFilesAmong, pairTableOf, tableOf } from "../io/read.js";
import { decode } from "../io/syntax/text.js";
import { LCOV_NAME } from "../io/test-runs/lcov.js";
import { displayName, listFolder, readBytes } from "./files.js";

/** Unlike `join`, this leaves ".." for the system to apply after any link. */
export const inFolder = (folder: string, name: string): string => folder.replace(/[\\/]$/, "") + sep + name;

/** Splits `book.xlsx#camera` into the file and its sheet, unless a file has that whole name. */
export function splitSheet(given: string): { path: string; sheet?: string } {
  for (let at = existsSync(given) ? -1 : given.indexOf("#"); at > 0; at = given.indexOf("#", at + 1)) {
    const path = given.slice(0, at);
    if (existsSync(path) || /\.xls[xm]$/i.test(path)) return { path, sheet: given.slice(at + 1) };
  }
  return { path: given };
}

export interface Source extends SideFile {
  readonly path: string;
}

export async function readSource(given: string): Promise<Source> {
  const { path, sheet } = splitSheet(given);
  return { path, sheet, name: displayName(path), content: await readBytes(path) };
}

/** The file of `--sites`, or the JUnit reports in a folder, as Surefire writes one for each class. */
export async function readSites(given: string): Promise<Source[]> {
  const names = existsSync(given) ? listFolder(given) : null;
  if (!names) return [await readSource(given)];
  const reports = names.filter((name) => /^[^.].*\.xml$/i.test(name)).sort();
  if (reports.length === 0) refuse(given, "is a folder without JUnit XML: --sites takes a table, or such reports");
  const sources: Source[] = [];
  for (const name of reports) sources.push(await readSource(inFolder(given, name)));
  return sources;
}

/** Reports are looked for this many folders down. */
const MAX_DEPTH = 4;

/** The LCOV reports in the subfolders of a folder, since some tools give each test a folder of its own. */
function nestedReports(folder: string, names: readonly string[], depth = 0): string[] {
  return names
    .filter((name) => !/^(\.|node_modules$)/.test(name) && existsSync(inFolder(folder, name)))
    .flatMap((name) => {
      const inner = depth < MAX_DEPTH ? listFolder(inFolder(folder, name)) : null;
      if (inner) return nestedReports(inFolder(folder, name), inner, depth + 1).map((report) => `${name}/${report}`);
      return depth > 0 && LCOV_NAME.test(name) ? [name] : [];
    });
}

/** A Marxan project's tables are looked for this many folders down. */
const MAX_MARXAN_DEPTH = 2;

function namesBelow(folder: string, names: readonly string[], depth: number): string[] {
  return names.flatMap((name) => {
    const path = inFolder(folder, name);
    const inner = depth > 0 && !/^(\.|node_modules$)/.test(name) && existsSync(path) ? listFolder(path) : null;
    return inner ? namesBelow(path, inner, depth - 1).map((below) => `${name}/${below}`) : [name];
  });
}

export interface FolderFiles {
  readonly files: Record<string, Uint8Array>;
  readonly paths: string[];
}

/** The files of a Marxan project, or `null` if the folder is none. `settingsPath` is its `input.dat`, if the user named that. */
export async function readMarxanFolder(
  folder: string,
  format: ReadOptions["format"],
  settingsPath?: string,
): Promise<FolderFiles | null> {
  const top = listFolder(folder) ?? [];
  const shallow = top.flatMap((name) => (/^input$/i.test(name) ? namesBelow(folder, [name], 1) : name));
  if (settingsPath === undefined && !isMarxanInput(shallow, format)) return null;
  const own =
    settingsPath === undefined
      ? findSettingsFile(top)
      : SCENARIO_FILE.test(basename(settingsPath))
        ? basename(settingsPath)
        : "input.dat";
  const settingsAt = settingsPath ?? (own && inFolder(folder, own));
  const content = settingsAt ? await readBytes(settingsAt) : new Uint8Array();
  const settings = marxanSettings(decode(content, settingsAt ?? folder));
  const pathOf = (name: string): string => (name[0] === "/" ? name : inFolder(folder, name));
  // A scenario that the user has named is the only one.
  const below = namesBelow(folder, top, MAX_MARXAN_DEPTH).filter(
    (name) => settingsPath === undefined || !SCENARIO_FILE.test(name),
  );
  const names = [...statedPaths(settings).filter((name) => existsSync(pathOf(name))), ...below];
  const files: Record<string, Uint8Array> = Object.create(null);
  for (const name of names) files[name] = new Uint8Array();
  if (own) files[own] = content;
  const tables = Object.values(findMarxanTables(Object.keys(files), settings, folder));
  for (const name of tables) files[name] = await readBytes(pathOf(name));
  return { files, paths: [...(settingsAt ? [settingsAt] : []), ...tables.map(pathOf)] };
}

/** The files of a folder by name. Those that no reader wants are left empty. */
export async function readFolder(
  path: string,
  names: readonly string[],
  { format, onNote }: ReadOptions,
): Promise<FolderFiles> {
  if (!["csv", "lcov"].includes(format ?? "csv")) refuse(path, `is a folder, so it cannot be read as ${format}`);
  const nested = format !== "lcov" && names.some(isFolderTable) ? [] : nestedReports(path, names);
  const isOwnFolder = (name: string): boolean => name.endsWith("/lcov.info");
  const passed = nested.filter((name) => !isOwnFolder(name));
  if (passed.length > 0)
    onNote?.(`${path}: ${abridge(passed)} not read, since a report in a subfolder must be named lcov.info`);
  const all = [
    ...names.filter((name) => !nested.some((report) => report.startsWith(`${name}/`))),
    ...nested.filter(isOwnFolder),
  ];
  const wanted = new Set(lcovFilesAmong(all, format) ?? all.filter((name) => tableOf(name) ?? pairTableOf(name)));
  const files: Record<string, Uint8Array> = Object.create(null);
  let size = 0;
  for (const name of all) {
    files[name] = wanted.has(name) ? await readBytes(inFolder(path, name)) : new Uint8Array();
    size += files[name].length;
    if (wanted.has(name) && !tableOf(name)) enforceSize("bytes", size, path);
  }
  return { files, paths: [...wanted].map((name) => inFolder(path, name)) };
}
