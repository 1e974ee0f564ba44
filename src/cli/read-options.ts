/** From a command's flags to the readers' options, by the table of options. */

import { refuse, show } from "../base/errors.js";
import { OPTION_NAMES, OPTIONS, type OptionName } from "../io/options/table.js";
import type { ReadOptions } from "../io/options/types.js";
import { type Arguments, parseNumber } from "./arguments.js";
import { flagOf } from "./flags.js";
import { readSites, readSource } from "./sources.js";

/** The options that name a file. */
export const FILE_OPTIONS = OPTION_NAMES.filter((name) => OPTIONS[name].kind === "file");

/** Reads the files that the flags name, too. */
export async function readOptions(args: Arguments): Promise<ReadOptions> {
  const given = OPTION_NAMES.filter((name) => args.has(flagOf(name)));
  const options: Record<string, unknown> = {};
  for (const name of given.filter((own) => !FILE_OPTIONS.includes(own))) options[name] = optionFrom(args, name);
  for (const name of given.filter((own) => FILE_OPTIONS.includes(own)))
    options[name] = await (name === "sites" ? readSites : readSource)(args.text(flagOf(name)) as string);
  return options;
}

function optionFrom(args: Arguments, name: OptionName): unknown {
  const { kind, many, choices, placeholder, defaultKey } = OPTIONS[name];
  const flag = flagOf(name);
  if (kind === "switch") return true;
  if (choices) return choices[args.choice(flag, Object.keys(choices)) as string];
  const parse = (text: string): unknown =>
    kind === "text" || kind === "length" || (kind === "share" && text.trim().endsWith("%"))
      ? text
      : parseNumber(text, flag, kind === "number");
  if (many !== "byName") return many ? args.all(flag).map(parse) : parse(args.all(flag)[0]);
  const byName = new Map<string, unknown>();
  for (const text of args.all(flag)) {
    // A text may hold "=" itself. A figure does not, so there the name may.
    const [, key = defaultKey, value = text] = (kind === "text" ? /^([^=]+)=(.*)$/s : /^(.+)=(.*)$/s).exec(text) ?? [];
    if (key === undefined) refuse(`--${flag}`, `expected ${placeholder}, found ${show(text)}`, "bad-option");
    if (byName.has(key))
      refuse(`--${flag}`, `${key === defaultKey ? "a value without a name" : show(key)} is given twice`, "bad-option");
    byName.set(key, parse(value));
  }
  return Object.fromEntries(byName);
}
