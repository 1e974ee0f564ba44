/** The instance's `names`: the user's own words for its lists and its amounts. */

import { isAbsent, isRow, type Row } from "../base/values.js";
import type { Names } from "../model/instance.js";

export const NAME_KEYS: readonly (keyof Names)[] = ["sets", "items", "knapsacks", "clusters", "profit", "cost"];

export function areNames(given: unknown): given is Names {
  const isName = ([key, word]: [string, unknown]): boolean =>
    NAME_KEYS.includes(key as keyof Names) && (isAbsent(word) || typeof word === "string");
  return isRow(given) && Object.entries(given).every(isName);
}

/** Earlier releases ignored the key, so a file may use it for something else. That gets a note, and is no error. */
export function readNames({ names }: Row, notes: string[]): Names | undefined {
  if (areNames(names)) return names;
  if (!isAbsent(names))
    notes.push(`"names" on the instance is not read, since it is not an object of words for ${NAME_KEYS.join(", ")}`);
  return undefined;
}
