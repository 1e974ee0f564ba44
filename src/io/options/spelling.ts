/** Options as a program writes them, and as the flags of a command. */

import { OPTION_NAMES, OPTIONS, type OptionName, valuesOf } from "./table.js";
import type { ReadOptions, SideFile, Spelling } from "./types.js";

/** As in `radius`, or `columns: {"cost":"kg"}`. */
export const asOption: Spelling = (option, value) => {
  if (value === undefined) return `\`${option}\``;
  // A capital letter stands for a number that the user fills in.
  const text =
    OPTIONS[option as OptionName]?.kind === "text"
      ? JSON.stringify(value)
      : JSON.stringify(value).replace(/"([A-Z])"(?=}?$)/, "$1");
  return `\`${option}: ${text}\``;
};

/** The arguments that give these options on the command line. A file stands by its name. */
export function writeFlags(options: ReadOptions): string[] {
  return OPTION_NAMES.flatMap((name) =>
    valuesOf(options, name).flatMap(({ key, value }) => {
      const flag = `--${OPTIONS[name].flag}`;
      if (OPTIONS[name].kind === "switch") return [flag];
      // Headers and words are matched without their control codes, which no command could hold.
      const text =
        `${key === undefined || key === OPTIONS[name].defaultKey ? "" : `${key}=`}${wordFor(name, value)}`.replace(
          /\p{Cc}+/gu,
          " ",
        );
      return text.startsWith("--") ? [`${flag}=${text}`] : [flag, text];
    }),
  );
}

function wordFor(name: OptionName, value: unknown): string {
  const { kind, choices = {} } = OPTIONS[name];
  if (name === "delimiter" && value === "\t") return "tab";
  if (kind === "file" && typeof value === "object") {
    const file = value as SideFile;
    return file.sheet === undefined ? file.name : `${file.name}#${file.sheet}`;
  }
  return Object.keys(choices).find((word) => choices[word] === value) ?? String(value);
}

/** A word as a shell takes it, so that a header can never run as a command. Double quotes are preferred, since they also work on Windows. */
export function shellWord(word: string): string {
  const text = word.replace(/\p{Cc}+/gu, " ");
  if (/^[\p{L}\p{N}_./=:%+-]+$/u.test(text)) return text;
  return /["$`\\!]/.test(text) ? `'${text.replaceAll("'", "'\\''")}'` : `"${text}"`;
}

/** Several options in one spelling. */
export function spellAll(options: ReadOptions, spell: Spelling): string {
  return OPTION_NAMES.filter((name) => valuesOf(options, name).length > 0)
    .map((name) => spell(name, options[name]))
    .join(spell === asOption ? " and " : " ");
}
