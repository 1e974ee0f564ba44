/** Coverage from a long table with a row for each set and item, and perhaps their distance. */

import { refuse, show } from "../../base/errors.js";
import { enforceSize } from "../../check/sizes.js";
import type { Draft, Entry, Sourced } from "../draft.js";
import { isNoRoute } from "./cells.js";
import { shellWord } from "./contents.js";
import { enforceDistinct } from "./distinct.js";
import { convertRadii, givenRadius, reachText } from "./reach.js";
import { cellReader, type KnownIds, keysIn, RULE_KEYS, readGroups, slotOf } from "./rows.js";
import { Spellings } from "./spellings.js";
import type { Table } from "./table.js";

/** One side of the pairs: the entries of its own table if there is one, else those that the pairs name. */
interface Side {
  readonly list: Sourced;
  /** Each row's entry. */
  readonly byRow: Int32Array;
}

function resolve(pairs: Table, side: "set" | "item", listed: Sourced | undefined): Side {
  const entries = listed?.entries ?? [];
  const firstRows: number[] = [];
  const indexOf = new Map(entries.map(({ id }, index) => [id, index]));
  const spellings = new Spellings(pairs.reading, indexOf.keys());
  const byRow = new Int32Array(pairs.rowCount);
  for (let row = 0; row < byRow.length; row++) {
    const id = pairs.id(row, side);
    let index = indexOf.get(id);
    if (index === undefined) {
      index = indexOf.get(spellings.settle(id, () => pairs.place(row, side)));
      if (index === undefined && listed) refuse(pairs.place(row, side), `${show(id)} is not in the table of ${side}s`);
      if (index === undefined) {
        index = entries.push({ id }) - 1;
        firstRows.push(row);
        enforceSize(`${side}s`, entries.length, pairs.sheet.name);
      }
      indexOf.set(id, index);
    }
    byRow[row] = index;
  }
  const place = (index: number, key: string): string => pairs.place(firstRows[index], key === "id" ? side : key);
  return { list: listed ?? { entries, place, label: pairs.header(side), roles: new Map() }, byRow };
}

/** Reads the columns that describe one side. All the rows of an entry must agree. */
function readAttributes(pairs: Table, { list, byRow }: Side, keys: readonly string[], known: KnownIds): void {
  for (const key of keysIn(pairs, keys)) {
    const read = cellReader(pairs, key, known);
    list.roles.set(key, pairs.header(key));
    for (let row = 0; row < byRow.length; row++) {
      const [value, entry] = [read(row), list.entries[byRow[row]]];
      if (value === undefined) continue;
      const [holder, name] = slotOf(entry, key);
      holder[name] ??= value;
      if (holder[name] === value || String(holder[name]) === String(value)) continue;
      const ways = pairs.has("distance")
        ? ""
        : `if it is their distance, pass --column distance=${shellWord(pairs.header(key))}; `;
      refuse(
        pairs.place(row, key),
        `${show(entry.id)} has ${key} ${value} here, but ${holder[name]} before; ${ways}if it belongs to the other side, pass --transpose`,
      );
    }
  }
}

/** NaN where there is no route. */
function distanceAt(pairs: Table, row: number): number {
  const distance = pairs.tryNumber(row, "distance");
  if (distance >= 0 || isNoRoute(pairs.sheet.cell(row, pairs.columnOf.get("distance") as number))) return distance;
  return refuse(pairs.place(row, "distance"), `must not be negative, found ${pairs.number(row, "distance")}`);
}

export function fromPairs(
  pairs: Table,
  listed: { items?: Sourced; sets?: Sourced; setTable?: Table },
  known: KnownIds,
): Draft {
  const { reading, columnOf } = pairs;
  for (const side of ["set", "item"]) pairs.require(side);
  if (reading.options.transpose) {
    const [set, item] = [columnOf.get("set"), columnOf.get("item")] as number[];
    columnOf.set("set", item).set("item", set);
    reading.applied.add("--transpose");
  }
  for (const side of ["set", "item"] as const) enforceDistinct(pairs.sheet, columnOf.get(side) as number, `${side}s`);
  const [sets, items] = [resolve(pairs, "set", listed.sets), resolve(pairs, "item", listed.items)];
  const setAt = (row: number): Entry => sets.list.entries[sets.byRow[row]];
  readAttributes(pairs, sets, ["cost", "uses", ...RULE_KEYS], known);
  readAttributes(pairs, items, ["profit"], known);
  readGroups(pairs, setAt, sets.list.roles);

  if (reading.radius) pairs.require("distance");
  const hasDistances = pairs.has("distance");
  const place = pairs.place(-1, "distance");
  const scale = {
    unit: pairs.unit("distance"),
    place,
    advice: 'name it in the header, as in "distance (m)", or leave the radius\' unit out',
  };
  const radius = givenRadius(reading, scale);
  if (hasDistances) convertRadii(listed.setTable, sets.list.entries, scale);
  for (const set of sets.list.entries) set.items = [];
  for (let row = 0; row < pairs.rowCount; row++) {
    const set = setAt(row);
    if (hasDistances) {
      const radiusOfSet = (set.radius as number | undefined) ?? radius;
      if (radiusOfSet === undefined) refuse(place, "distances need --radius, which says how far a set reaches");
      if (!(distanceAt(pairs, row) <= radiusOfSet)) continue;
    }
    (set.items as string[]).push(items.list.entries[items.byRow[row]].id);
  }
  const [chosen, covered] = [pairs.header("set"), pairs.header("item")];
  const within = hasDistances
    ? `${reachText(radius, scale, listed.setTable?.has("radius"))} by ${pairs.header("distance")}`
    : "";
  const swap = `${reading.options.transpose ? "without" : "with"} --transpose`;
  const remark = `It chooses among ${chosen}, to cover ${covered}${within}; ${swap} it chooses among ${covered}.`;
  return { kind: "pairs", items: items.list, sets: sets.list, remark };
}
