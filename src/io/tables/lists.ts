/** Lists of ids in one cell, as people and programs write them. */

import { refuse, show } from "../../base/errors.js";
import { enforceSize, SIZE_LIMITS } from "../../check/sizes.js";
import { quoteLongNumbers } from "../syntax/json.js";

/** Brackets as in JSON and Python, braces as in Python and PostgreSQL, and R's c(…). */
const WRAPPED = /^(?:\[(.*)\]|\{(.*)\}|(?:c|set|list)?\(([^()]*)\))$/s;
const QUOTED_OR_BARE = /\s*(?:"((?:[^"\\]|\\.)*)"|'((?:[^'\\]|\\.)*)'|([^,;"'\s](?:[^,;]*[^,;\s])?))\s*(?:[,;]|$)/y;

/** `null` where the inside of the brackets is not a list. */
function wrappedList(cell: string, inner: string): unknown[] | null {
  if (cell[0] === "[") {
    try {
      return JSON.parse(quoteLongNumbers(cell));
    } catch {
      // Not JSON, but it may still be one of the other forms.
    }
  }
  if (!/[,;"'[\]{}]/.test(inner)) return inner.split(/\s+/).filter(Boolean);
  const ids: string[] = [];
  const body = inner.trimEnd();
  for (QUOTED_OR_BARE.lastIndex = 0; QUOTED_OR_BARE.lastIndex < body.length; ) {
    const found = QUOTED_OR_BARE.exec(body);
    if (!found || /^[[{(]|^(np|numpy)\./.test(found[3] ?? "")) return null;
    ids.push(found[3] ?? (found[1] ?? found[2]).replace(/\\(["'\\])/g, "$1"));
  }
  return ids;
}

/** The entries of a cell such as `["a","b"]`, or `null` if it is no such list. */
export function bracketedList(cell: string): unknown[] | null {
  const [, inner] = WRAPPED.exec(cell) ?? [];
  return inner === undefined ? null : wrappedList(cell, inner);
}

const SEPARATORS = [";", "|", "\n", ","];

/** Counts the entries before any is made, if the cells are long enough to hold too many. */
function enforceListSize(cells: readonly (string | undefined)[], separator: string | undefined, name: string): void {
  if (cells.reduce((length, cell) => length + (cell?.length ?? 0), 0) <= SIZE_LIMITS["set–item pairs"]) return;
  const mark = separator ?? (cells.some((cell) => cell?.includes(",")) ? "," : " ");
  let count = 0;
  for (const cell of cells) count += entryCount(cell ?? "", mark);
  enforceSize("set–item pairs", count, name);
}

export function entryCount(cell: string, mark: string): number {
  const separator = mark.charCodeAt(0);
  let count = 0;
  for (let at = 0, isInEntry = false; at < cell.length; at++) {
    const isText = cell.charCodeAt(at) !== separator;
    if (isText && !isInEntry) count++;
    isInEntry = isText;
  }
  return count;
}

/**
 * Lists split at the first of ; | line end , that the column uses, else at spaces. A cell that is one known id stays
 * whole.
 */
export function readLists(
  cells: readonly (string | undefined)[],
  known: ReadonlySet<string>,
  name: string,
  place: (row: number) => string,
): (unknown[] | undefined)[] {
  const isPlain = (cell: string | undefined): cell is string =>
    cell !== undefined && !known.has(cell) && !WRAPPED.test(cell);
  const separator = SEPARATORS.find((mark) => cells.some((cell) => cell?.includes(mark) && isPlain(cell)));
  enforceListSize(cells, separator, name);
  const splitKnown = (part: string): string[] => {
    if (known.size === 0 || known.has(part)) return [part];
    const pieces = part.split(/[\s,;|]+/);
    return pieces.every((id) => known.has(id)) ? pieces : [part];
  };
  return cells.map((cell, row) => {
    if (cell === undefined) return undefined;
    if (known.has(cell)) return [cell];
    const wrapped = WRAPPED.exec(cell);
    // Among lists such as "(1,2);(3,4)", the parentheses belong to the ids.
    if (wrapped && !(cell[0] === "(" && separator !== undefined && separator !== ",")) {
      const list = wrappedList(cell, wrapped[1] ?? wrapped[2] ?? wrapped[3]);
      if (list) return list;
    } else if (!/^[[{]/.test(cell)) {
      const parts = cell.split(separator ?? /\s+/).map((part) => part.trim());
      return parts.filter(Boolean).flatMap(splitKnown);
    }
    return refuse(place(row), `expected a list such as a;b or ["a","b"], found ${show(cell)}`);
  });
}
