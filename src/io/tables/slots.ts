/** Where a column's value goes in an entry. */

import { isNestedKey } from "./headers.js";

/** The object that holds a key such as `uses.volume`, and its name there. */
export function slotOf(entry: Record<string, unknown>, key: string): [Record<string, unknown>, string] {
  if (!isNestedKey(key)) return [entry, key];
  const dot = key.indexOf(".");
  // With no prototype, a resource may have any name, `__proto__` included.
  entry[key.slice(0, dot)] ??= Object.create(null);
  return [entry[key.slice(0, dot)] as Record<string, unknown>, key.slice(dot + 1)];
}
