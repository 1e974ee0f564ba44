/** Reads a key that sorts the rows of a list by a label, as `group` and `together` do. */

import { abridge, show } from "../base/errors.js";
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
 * An empty text is no label. Nor is anything but a text or a number, for which the file may use the key in another sense. That gets a
 * note that ends with `advice`.
 */
export function readLabels(list: RowList, key: string, notes: string[], advice = ""): Labels | null {
  if (!list.hasKey(key)) return null;
  const others = list.rows.filter((row) => !isAbsent(row[key]) && idOf(row[key]) === null);
  if (others.length > 0) {
    const where = list.rows.some((row) => idOf(row[key]) !== null)
      ? `${abridge(
          others.slice(0, 8).map(({ id }) => show(id)),
          8,
          others.length,
        )} of the ${list.name}`
      : list.name;
    notes.push(`"${key}" on ${where} is not read, since it holds ${show(others[0][key])}, not a label${advice}`);
  }
  const names: string[] = [];
  const indexOf = new Map<string, number>();
  const of = Int32Array.from(list.rows, (row) => {
    const label = idOf(row[key]);
    if (label === null || label === "") return -1;
    const index = indexOf.get(label) ?? indexOf.get(labelKey(label)) ?? names.push(label) - 1;
    if (!indexOf.has(label)) indexOf.set(label, index).set(labelKey(label), index);
    return index;
  });
  return names.length > 0 ? { names, of } : null;
}
