/** Which header means which column. */

export type TableKind = "items" | "points" | "sets" | "covers" | "knapsacks" | "clusters" | "settings";

const PROFIT = ["value", "demand", "population", "pop", "benefit", "reward", "score", "revenue", "worth"];
const COST = ["size", "price", "mass", "volume", "duration", "seconds", "time"];
const NAME = ["name", "key", "label", "code"];
const CAPACITY = ["budget", "limit", "cap", "size", "maxweight"];
const POSITION = { lat: ["latitude"], lon: ["lng", "long", "longitude"], x: ["easting"], y: ["northing"] };
const RULES = {
  required: ["mandatory", "fixed"],
  excluded: ["forbidden"],
  onlyKnapsacks: ["onlyknapsack"],
  onlyClusters: ["onlycluster"],
};

/** For each kind of table: its columns, and the other headers that they go by. */
export const COLUMNS: Readonly<Record<TableKind, Readonly<Record<string, readonly string[]>>>> = {
  items: {
    id: [...NAME, "item", "itemid"],
    profit: PROFIT,
    cost: [...COST, "weight"],
    count: ["quantity", "qty", "copies"],
    ...RULES,
    ...POSITION,
  },
  // Items that sets cover: here a weight is what a point is worth.
  points: {
    id: [...NAME, "item", "itemid", "point"],
    profit: [...PROFIT, "weight"],
    cost: ["price"],
    radius: [],
    count: [],
    ...RULES,
    ...POSITION,
  },
  sets: {
    id: [...NAME, "set", "setid", "site", "facility"],
    cost: [...COST, "weight"],
    items: ["covers", "elements", "members"],
    radius: ["range", "reach"],
    count: [],
    ...RULES,
    ...POSITION,
  },
  covers: {
    set: ["setid", "site", "facility", "origin", "from"],
    item: ["itemid", "element", "point", "destination", "to"],
    distance: ["dist"],
    profit: PROFIT,
    cost: ["price"],
    ...RULES,
  },
  knapsacks: {
    id: [...NAME, "knapsack", "knapsackid"],
    capacity: CAPACITY,
    cluster: ["clusterid", "group"],
    maxSets: ["slots", "maxitems"],
  },
  clusters: { id: [...NAME, "cluster", "clusterid", "group"], capacity: CAPACITY, maxSets: ["slots", "maxitems"] },
  settings: { maxSets: [] },
};

export const ALL_KEYS: readonly string[] = [...new Set(Object.values(COLUMNS).flatMap(Object.keys))];

/** A header without its case, spaces and punctuation, and with `units` false without a unit in brackets. */
export function plainHeader(header: string, units = false): string {
  const text = header.slice(0, 200).normalize("NFKC").toLowerCase();
  return (units ? text : text.replace(/[([][^()[\]]*[)\]]\s*$/, "")).replace(/[^\p{L}\p{N}]/gu, "");
}

const KNOWN = new Set(
  Object.values(COLUMNS).flatMap((columns) =>
    Object.entries(columns).flatMap(([key, others]) => [key.toLowerCase(), ...others]),
  ),
);

/** How many different columns a record names, which is how the header is told from a title or from data. */
export function headerScore(cells: readonly string[], mapped: readonly string[]): number {
  const isKnown = (cell: string): boolean => KNOWN.has(plainHeader(cell)) || mapped.includes(plainHeader(cell, true));
  return new Set(cells.filter(isKnown)).size;
}
