/** The option `perTable`: roles and a layout for one table alone. */

import { refuse, show } from "../../base/errors.js";
import { ALL_KEYS, isResourceKey, plainHeader } from "../tables/headers.js";
import { TABLE_NAMES } from "../tables/sheet.js";
import { type Layout, PAIR_TABLES, type ReadOptions, type Spelling } from "./types.js";

export interface TableSettings extends Layout {
  readonly decimal?: "." | ",";
  /** Role to header. */
  readonly columns: ReadonlyMap<string, string>;
  /** By role or setting: its key in the option, as the user wrote it. */
  readonly keys: ReadonlyMap<string, string>;
}

const TABLES: readonly string[] = ["input", ...TABLE_NAMES, "sites", "existing", ...PAIR_TABLES];

export const isDelimiter = (text: string): boolean => /^([^"\n\r]|tab|space|\\t)$/.test(text);

/** The role that a user means, in any letter case, if there is one. */
export function roleNamed(given: string): string | undefined {
  return isResourceKey(given) ? given : ALL_KEYS.find((known) => known.toLowerCase() === plainHeader(given));
}

const MARKS: ReadonlyMap<string, "." | ","> = new Map([
  [".", "."],
  ["point", "."],
  [",", ","],
  ["comma", ","],
]);

/** Each setting's words for a message, and its value in a text or else `undefined`. */
const SETTINGS: Readonly<Record<string, readonly [expected: string, parse: (text: string) => unknown]>> = {
  delimiter: ["one character other than a quote, or tab or space", (text) => (isDelimiter(text) ? text : undefined)],
  headerRow: ["a whole number, 0 or more", (text) => (/^\d+$/.test(text) ? Number(text) : undefined)],
  decimal: ["point or comma", (text) => MARKS.get(text)],
};

export function settingsByTable({ perTable }: ReadOptions, spell: Spelling): Map<string, TableSettings> {
  const byTable = new Map<string, TableSettings & { columns: Map<string, string>; keys: Map<string, string> }>();
  for (const [key, value] of Object.entries(perTable ?? {})) {
    const reject = (message: string): never => refuse(`${spell("perTable")} ${key}`, message, "bad-option", "perTable");
    const [, table = "", given = ""] = /^([^.]*)\.(.*)$/s.exec(key) ?? [];
    if (!TABLES.includes(table)) reject(`expected one of ${TABLES.join(", ")} before the point, as in sites.lat`);
    const setting = Object.keys(SETTINGS).find((own) => own.toLowerCase() === plainHeader(given));
    const name =
      setting ??
      roleNamed(given) ??
      reject(`${show(given)} is no role of a column, and none of ${Object.keys(SETTINGS).join(", ")}`);
    const settings = byTable.get(table) ?? { table, columns: new Map(), keys: new Map() };
    byTable.set(table, settings);
    settings.keys.set(name, key);
    if (setting) {
      const [expected, parse] = SETTINGS[setting];
      Object.assign(settings, {
        [setting]: parse(String(value)) ?? reject(`expected ${expected}, found ${show(value)}`),
      });
    } else settings.columns.set(name, String(value));
  }
  return byTable;
}
