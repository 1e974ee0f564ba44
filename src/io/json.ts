/** JSON with the line and column of a syntax error, which the built-in parser does not always give. */
import { refuse, show } from "../base/errors.js";
import { placeAt } from "./text.js";

export function parseJson(text: string, name: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    const { at, expected } = findFault(text);
    const found = at < text.length ? show(text.slice(at, at + 12).split("\n")[0]) : "the end of the file";
    return refuse(placeAt(name, text, at), `not valid JSON: expected ${expected}, found ${found}`);
  }
}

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
