/**
 * Parses JSON without the silent losses of the built-in parser, which rounds a long numeric id and keeps only the last
 * of two equal keys. A syntax error gets its line and column.
 */

import { refuse, show } from "../../base/errors.js";
import { endOfString, enforceListSizes } from "./json-sizes.js";
import { placeAt } from "./text.js";

export function parseJson(text: string, name: string): unknown {
  enforceListSizes(text, name);
  const faithful = screen(text, name);
  try {
    return JSON.parse(faithful);
  } catch {
    const { at, expected } = findFault(text);
    const found = at < text.length ? show(text.slice(at, at + 12).split("\n")[0]) : "the end of the file";
    return refuse(placeAt(name, text, at), `not valid JSON: expected ${expected}, found ${found}`, "bad-syntax");
  }
}

/** A whole number of this many digits may not survive as a double. */
const LONG = 16;
const isAltered = (figure: string): boolean => figure.length >= LONG && String(Number(figure)) !== figure;

/** For a flat list of ids: puts the numbers that a double would alter in quotes. */
export function quoteLongNumbers(list: string): string {
  return list.replace(/"(?:[^"\\]|\\.)*"|[-\d.]+/g, (token) =>
    token[0] !== '"' && isAltered(token) ? `"${token}"` : token,
  );
}

/** The keys whose values are ids, or lists of them. */
const ID_KEYS = new Set([
  "id",
  "items",
  "sets",
  "cluster",
  "parent",
  "onlyKnapsacks",
  "onlyClusters",
  "unassigned",
  "uncovered",
]);
/** Up to this many keys, a list finds a repeat sooner than a set does. */
const FEW_KEYS = 12;

/** An object or a list that is open. A list inherits the key that it stands under. */
interface Level {
  key: string;
  keys: string[];
  manyKeys: Set<string> | null;
  /** Whether it lies in the properties of a GeoJSON feature, any of which may be an id. */
  isProperty: boolean;
}

const [QUOTE, COLON, MINUS, ZERO, NINE] = Array.from('":-09', (mark) => mark.charCodeAt(0));
const [OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = Array.from("[]{}", (mark) => mark.charCodeAt(0));

function isRepeat(level: Level, key: string): boolean {
  if (level.keys.length < FEW_KEYS) {
    level.keys.push(key);
    return level.keys.indexOf(key) < level.keys.length - 1;
  }
  level.manyKeys ??= new Set(level.keys);
  return level.manyKeys.size === level.manyKeys.add(key).size;
}

/** One pass before parsing, which refuses a repeated key and puts long ids in quotes. Returns the text to parse. */
function screen(text: string, name: string): string {
  const open: Level[] = [];
  const pieces: string[] = [];
  let level: Level = { key: "", keys: [], manyKeys: null, isProperty: false };
  let [copied, stringStart, stringEnd] = [0, 0, 0];
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === QUOTE) {
      stringStart = at + 1;
      at = stringEnd = endOfString(text, at);
    } else if (code === COLON && stringStart > 0) {
      level.key = text.slice(stringStart, stringEnd);
      // Notes are often written under one repeated key, such as "//".
      if (isRepeat(level, level.key) && !/^(\/\/|#|[_$]*comments?$)/i.test(level.key))
        refuse(
          placeAt(name, text, stringStart - 1),
          `the key ${show(level.key)} is repeated, so one value would be lost`,
          "bad-syntax",
        );
      stringStart = 0;
    } else if (code === OPEN_LIST || code === OPEN_OBJECT) {
      open.push(level);
      level = { key: level.key, keys: [], manyKeys: null, isProperty: level.isProperty || level.key === "properties" };
    } else if (code === CLOSE_LIST || code === CLOSE_OBJECT) level = open.pop() ?? level;
    else if (code === MINUS || (code >= ZERO && code <= NINE)) {
      const from = at;
      while (isInNumber(text.charCodeAt(at + 1))) at++;
      if (at + 1 - from < LONG) continue;
      const isId = ID_KEYS.has(level.key) || (level.isProperty && /^\d+$/.test(text.slice(from, at + 1)));
      if (!isId || !isAltered(text.slice(from, at + 1))) continue;
      pieces.push(text.slice(copied, from), `"${text.slice(from, at + 1)}"`);
      copied = at + 1;
    }
  }
  return copied === 0 ? text : pieces.join("") + text.slice(copied);
}

const NUMBER_MARKS = Array.from(".eE+-", (mark) => mark.charCodeAt(0));
const isInNumber = (code: number): boolean => (code >= ZERO && code <= NINE) || NUMBER_MARKS.includes(code);

const SCALAR = /true|false|null|-?(0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?/y;
const ESCAPE = /\\(["\\/bfnrt]|u[0-9a-fA-F]{4})/y;

function findFault(text: string): { at: number; expected: string } {
  const closers: string[] = [];
  let at = 0;
  const take = (symbol: string): boolean => {
    while (at < text.length && " \t\n".includes(text[at])) at++;
    if (text[at] !== symbol) return false;
    at++;
    return true;
  };
  const match = (pattern: RegExp): boolean => {
    pattern.lastIndex = at;
    if (!pattern.test(text)) return false;
    at = pattern.lastIndex;
    return true;
  };
  const restOfString = (): boolean => {
    while (text[at] !== '"') {
      if (at >= text.length || text[at] < " ") return false;
      if (text[at] !== "\\") at++;
      else if (!match(ESCAPE)) return false;
    }
    return take('"');
  };
  const badString = (): { at: number; expected: string } => ({
    at,
    expected: "the rest of a string, with each backslash doubled",
  });
  for (;;) {
    if (closers[closers.length - 1] === "}") {
      if (!take('"')) return { at, expected: "a key in double quotes" };
      if (!restOfString()) return badString();
      if (!take(":")) return { at, expected: '":"' };
    }
    const closer = take("{") ? "}" : take("[") ? "]" : null;
    if (closer && !take(closer)) {
      closers.push(closer);
      continue;
    }
    if (!closer && take('"')) {
      if (!restOfString()) return badString();
    } else if (!closer && !match(SCALAR)) return { at, expected: "a value" };
    while (closers.length > 0 && take(closers[closers.length - 1])) closers.pop();
    if (closers.length === 0)
      return { at: text.length - text.slice(at).trimStart().length, expected: "the end of the file" };
    if (!take(",")) return { at, expected: `"," or "${closers[closers.length - 1]}"` };
  }
}
