/** The files of a folder, and the sheets of a workbook, that are none of its tables. */

import type { Context } from "./context.js";
import { NAMED_PAIR_TABLES } from "./options/types.js";
import { TABLE_NAMES } from "./tables/sheet.js";

/** Why a table under this name, in lower case, is not read. These are the words that follow "since". */
export function whyUnread(name: string, { isAssign, options, spell }: Context): string {
  if (name === "charges" || (name === "costs" && options.costs))
    return isAssign ? "another file is given in its place" : "it counts only for assign";
  if (isAssign && name === "distances" && !options.distances)
    return `distances count only with ${spell("distances")} and ${spell("rate")}`;
  return `it is none of the tables ${[...TABLE_NAMES, ...(isAssign ? NAMED_PAIR_TABLES : [])].join(", ")}`;
}
