/** From a field as it was typed to its value, with the words that say how it was understood. Nothing ambiguous is guessed. */

import { readNumber } from "coverpack/io";
import type { Field } from "./fields.js";

/** The whole field, written so that it can mean only this. */
export interface Meaning {
  readonly words: string;
  readonly text: string;
}

export type Understood =
  | { readonly value: unknown; readonly words: string }
  | { readonly fault: string; readonly meanings?: readonly Meaning[] };

const GROUPED = new Intl.NumberFormat("en-US", { maximumSignificantDigits: 17 });

/** 1,500 would leave the very doubt that it is meant to end, so such a number goes without its comma. */
const inWords = (value: number): string => GROUPED.format(value).replace(/^(\d+),(\d{3})$/, "$1$2");

/** A number that no reader takes for thousands: 1.125 gets a further zero. */
const plainly = (value: number): string => String(value).replace(/^[1-9]\d{0,2}\.\d{3}$/, "$&0");

/** A length may end in a unit, and a share in a percent sign. */
function splitUnit(text: string, kind: Field["kind"]): [digits: string, unit: string] {
  const pattern = kind === "length" ? /^(.*\d\.?)\s*(\p{L}[\p{L} ]*)$/u : kind === "share" ? /^(.*\d\.?)\s*(%)$/ : null;
  const [, digits = text, unit = ""] = pattern?.exec(text) ?? [];
  return [digits, unit];
}

/** `rewrite` gives the whole field with this part replaced. */
function understandOne(text: string, { kind }: Field, rewrite: (part: string) => string): Understood {
  if (kind === "text") return { value: text, words: `“${text}”` };
  const [digits, unit] = splitUnit(text, kind);
  const values = [...new Set([readNumber(digits, "."), readNumber(digits, ",")])].filter(Number.isFinite);
  const withUnit = (number: string): string => (unit === "" || unit === "%" ? number + unit : `${number} ${unit}`);
  if (values.length === 0) return { fault: `“${text}” is not a number. Write one such as 1500 or 2.5.` };
  if (values.length > 1) {
    const meanings = values.map((value) => ({ words: withUnit(String(value)), text: rewrite(plainly(value) + unit) }));
    return { fault: `“${text}” could be ${meanings[0].words} or ${meanings[1].words}. Which is meant?`, meanings };
  }
  const [value] = values;
  if (value < 0 && kind !== "number") return { fault: `“${text}” must not be negative.` };
  if (kind === "count" && !Number.isInteger(value)) return { fault: `“${text}” must be a whole number.` };
  return { value: unit === "" ? value : value + unit, words: withUnit(inWords(value)) };
}

/** It is `null` for an empty field. Several amounts are joined by "+", and any other entries stand on a line each. */
export function understand(field: Field, typed = ""): Understood | null {
  const text = typed.trim();
  if (text === "") return null;
  if (field.kind === "switch" || field.kind === "choice") return { value: field.kind === "switch" || text, words: "" };
  if (!field.many) return understandOne(text, field, (part) => part);
  const isSum = field.many === "list" && field.kind === "amount";
  const parts = text
    .split(isSum ? /(?<![eE])\+/ : "\n")
    .map((part) => part.trim())
    .filter((part) => isSum || part !== "");
  const entries: [name: string, value: unknown][] = [];
  const words: string[] = [];
  for (const [at, part] of parts.entries()) {
    const [, name = "", own = part] = (field.many === "byName" && /^([^=]+?)\s*=\s*(.*)$/.exec(part)) || [];
    const key = name || field.defaultKey;
    if (field.many === "byName" && key === undefined)
      return { fault: `“${part}” needs a name and a value, with = between them.` };
    if (key !== undefined && entries.some(([other]) => other === key))
      return { fault: name ? `“${name}” is given twice.` : "Only one line may be without a name." };
    const rewrite = (mended: string): string =>
      parts.with(at, name ? `${name}=${mended}` : mended).join(isSum ? " + " : "\n");
    const one = understandOne(own, field, rewrite);
    if ("fault" in one) return one;
    entries.push([key ?? "", one.value]);
    words.push(name ? `${name} = ${one.words}` : `${one.words}${key ? " for each" : ""}`);
  }
  return {
    value: field.many === "byName" ? Object.fromEntries(entries) : entries.map(([, value]) => value),
    words:
      isSum && words.length > 1
        ? `${words.length} ${field.goals?.includes("assign") ? "sizes" : "separate budgets"}, of ${words.join(" and ")}`
        : words.join("; "),
  };
}
