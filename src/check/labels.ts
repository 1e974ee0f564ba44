/** Reads a key that sorts the rows of a list by a label, as `group` and `together` do. */

import { show } from "../base/errors.js";
import { isAbsent } from "../base/values.js";
import { idOf, type RowList } from "./fields.js";

export interface Labels {
  readonly names: readonly string[];
  /** By row: its label, or −1. */
  readonly of: Int32Array;
}

/** Labels that Unicode can write in two ways are one. */
export const labelKey = (label: string): string => label.normalize("NFC");

/**
 * An empty text is no label. Where no row has a text or a number there, the file uses the key for something else, which gets a
 * note that ends with `advice`.
 */
export function readLabels(list: RowList, key: string, notes: string[], advice = ""): Labels | null {
  if (!list.hasKey(key)) return null;
  const given = list.rows.find((row) => !isAbsent(row[key]));
  if (!given) return null;
  if (list.rows.every((row) => idOf(row[key]) === null)) {
    notes.push(`"${key}" on ${list.name} is not read, since it holds ${show(given[key])}, not a label${advice}`);
    return null;
  }
  const names: string[] = [];
  const indexOf = new Map<string, number>();
  const of = Int32Array.from(list.rows, (row, at) => {
    const label = idOf(row[key]);
    if (label === null && !isAbsent(row[key])) list.fault(at, key, `expected a label, found ${show(row[key])}`);
    if (label === null || label === "") return -1;
    const index = indexOf.get(label) ?? indexOf.get(labelKey(label)) ?? names.push(label) - 1;
    if (!indexOf.has(label)) indexOf.set(label, index).set(labelKey(label), index);
    return index;
  });
  return names.length > 0 ? { names, of } : null;
}
