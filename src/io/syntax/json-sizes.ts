/** Refuses an instance in JSON whose lists are past their limits, by one pass that builds nothing. */

import { enforceSize, type SIZE_LIMITS } from "../../check/sizes.js";

const [QUOTE, BACKSLASH, COLON, COMMA] = Array.from('"\\:,', (mark) => mark.charCodeAt(0));
const [OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = Array.from("[]{}", (mark) => mark.charCodeAt(0));

type Size = keyof typeof SIZE_LIMITS;

/** By the key of a list in the instance, and by the key of a list or an object in one of its rows: the size that its entries add to. */
const TOP_SIZES = new Map<string, Size>([
  ["items", "items"],
  ["sets", "sets"],
  ["knapsacks", "knapsacks"],
  ["clusters", "clusters"],
]);
const ROW_SIZES = new Map<string, Size>([
  ["items", "set–item pairs"],
  ["uses", "entries of uses"],
  ["limits", "entries of limits"],
]);

/** The depth inside a list of the instance, and inside a list or an object of one of its rows. */
const IN_LIST = 2;
const IN_FIELD = 4;

/** A shorter text is parsed quickly, and the checks of the instance then apply the limits. */
const MIN_LENGTH = 20_000_000;

export function endOfString(text: string, opening: number): number {
  let at = opening + 1;
  for (let code = text.charCodeAt(at); code !== QUOTE && at < text.length; code = text.charCodeAt(at))
    at += code === BACKSLASH ? 2 : 1;
  return at;
}

export function enforceListSizes(text: string, name: string): void {
  if (text.length < MIN_LENGTH) return;
  const totals = new Map<Size, number>();
  const keys = ["", "", "", "", ""];
  const commas = new Int32Array(IN_FIELD + 1);
  let depth = 0;
  let stringStart = 0;
  let stringEnd = 0;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === COMMA) {
      if (depth >= 0 && depth <= IN_FIELD) commas[depth]++;
    } else if (code === QUOTE) {
      stringStart = at + 1;
      at = stringEnd = endOfString(text, at);
    } else if (code === COLON) {
      if (depth === IN_LIST - 1 || depth === IN_FIELD - 1) keys[depth + 1] = text.slice(stringStart, stringEnd);
    } else if (code === OPEN_LIST || code === OPEN_OBJECT) {
      if (++depth > 0 && depth <= IN_FIELD) commas[depth] = 0;
    } else if (code === CLOSE_LIST || code === CLOSE_OBJECT) {
      const sizes =
        depth === IN_LIST ? TOP_SIZES : depth === IN_FIELD && TOP_SIZES.has(keys[IN_LIST]) ? ROW_SIZES : null;
      const size = sizes?.get(keys[depth]);
      // A list without a comma may be empty, so it is left to the checks of the instance.
      if (size && commas[depth] > 0) {
        totals.set(size, (totals.get(size) ?? 0) + commas[depth] + 1);
        enforceSize(size, totals.get(size) as number, `${name} (counted so far)`);
      }
      depth--;
    }
  }
}
