/** What a reader makes: the lists of an instance that is not yet validated, and where each part came from. */

import type { AmountRows } from "../base/arrays.js";
import { abridge, printable } from "../base/errors.js";
import type { Names } from "../model/instance.js";
import type { OrderedCovers } from "../model/renumber.js";
import { counted } from "./figures.js";
import { LONGEST_NAME, someNames } from "./tables/mapping.js";

export type Entry = Record<string, unknown> & { id: string };

/** A column whose cells all differ, with a cell for each entry. */
export interface KeyColumn {
  readonly header: string;
  readonly cells: readonly string[];
}

/** One list of an instance. */
export interface Sourced {
  readonly entries: Entry[];
  /** The place in the files of an entry's key. */
  readonly place: (index: number, key: string) => string;
  /** What the entries are, for the line that says what was read: the header of their ids, or a few words. */
  readonly label: string;
  /** For a list from a table: its file, and the header of its ids. Its roles are then headers too. */
  readonly namedBy?: { readonly file: string; readonly header?: string };
  /** The other columns by which a rule could name the entries. */
  readonly otherKeys?: () => readonly KeyColumn[];
  /** For each key that was read, its header or its source. */
  readonly roles: Map<string, string>;
  /** What earlier releases called the entries, if that differs: their row numbers, or other names. */
  readonly formerIds?: "rows" | readonly string[];
  /** The columns or options that earlier releases may have read as entries. */
  readonly formerEntries?: readonly string[];
  /** The ids of the rows that `where` has left out. */
  readonly leftOut?: ReadonlySet<string>;
}

export interface Draft {
  /** What the input was taken for, such as "a matrix". */
  readonly kind: string;
  items?: Sourced;
  sets?: Sourced;
  /** Each set's items by their positions in `items`. A reader that gives these leaves the lists of ids out of the sets. */
  covers?: OrderedCovers | AmountRows;
  knapsacks?: Sourced;
  clusters?: Sourced;
  constraints?: Sourced;
  /** The instance's own keys, such as `maxSets`. */
  settings?: Record<string, unknown>;
  /** The place of such a key, if a table gives it. */
  placeOfSetting?: (key: string) => string | undefined;
  /** What the shape or the format says that the entries and the amounts are. */
  names?: Names;
  /** A last sentence for the line that says what was read, such as which side is chosen or what the radius is. */
  remark?: string;
  /** The headers of the columns that hold something and have no role. */
  unread?: readonly string[];
  /** How many rows `where` has left out. */
  leftOutRows?: number;
}

export const LISTS = ["items", "sets", "knapsacks", "clusters", "constraints"] as const;

/** What the two sides are wherever there are distances. */
export const SITING: Names = { sets: "sites", items: "places" };

/** A list from a format that has no columns. `roles` names the source of each key. */
export function listOf(entries: Entry[], name: string, label: string, roles: Record<string, string> = {}): Sourced {
  return { entries, label, roles: new Map(Object.entries(roles)), place: (index) => `${name}: ${entries[index].id}` };
}

/** One line that says what was read, with the header behind each role. Capacities and loads get a sentence of their own. */
export function describeDraft(draft: Draft): string {
  const { items, sets, kind, remark } = draft;
  const itemCount = items?.entries.length ?? new Set(sets?.entries.flatMap((set) => set.items)).size;
  const sizes = LISTS.flatMap((list) => {
    const { entries, label } = draft[list] ?? { label: sets?.roles.get("items") };
    const count = list === "items" ? itemCount : entries?.length;
    return count === undefined ? [] : [`${counted(count, list.slice(0, -1))} (${label})`];
  });
  const source = (key: string, list: Sourced | undefined): string =>
    list?.roles.has(key) ? `${key} from ${list.roles.get(key)}` : `every ${key} 1`;
  const others = LISTS.flatMap((list) => [...(draft[list]?.roles ?? [])])
    .filter(([key]) => !["profit", "cost", "items", "siteCapacity", "load"].includes(key))
    .map(([key, header]) => `${key} from ${header}`);
  const hasOwnCosts = [...(items?.roles.keys() ?? [])].some((key) => key.startsWith("costs"));
  const roles = [
    source("profit", items),
    ...(hasOwnCosts && !items?.roles.has("cost") ? [] : [source("cost", sets ?? items)]),
    ...(others.length > 0 ? [abridge([...new Set(others)])] : []),
  ];
  const chosen = remark ?? `It chooses among the ${sets ? "sets" : "items"}.`;
  const { unread = [], leftOutRows = 0 } = draft;
  // A column that could have been the question is named in a note, and `inspect` names them all.
  const columns =
    String(unread).length > LONGEST_NAME ? counted(unread.length, "column") : someNames([...new Set(unread)]);
  const omitted = [columns, leftOutRows > 0 && counted(leftOutRows, "row")].filter(Boolean);
  const omission = omitted.length > 0 ? ` Not read: ${omitted.join(" and ")}.` : "";
  return printable(`Read ${kind}: ${sizes.join(", ")}; ${roles.join(", ")}.${omission} ${chosen}`);
}
