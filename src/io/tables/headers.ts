/** Which header means which column. */

import { NAME_KEYS } from "../../check/names.js";

export type TableKind =
  | "items"
  | "points"
  | "sets"
  | "covers"
  | "itemRows"
  | "setRows"
  | "knapsacks"
  | "clusters"
  | "settings"
  | "constraints"
  | "charges"
  | "costs"
  | "distances";

const PROFIT = [
  "value",
  "values",
  "profits",
  "demand",
  "population",
  "pop",
  "benefit",
  "reward",
  "score",
  "revenue",
  "worth",
];
const COST = ["costs", "weights", "size", "price", "mass", "volume", "duration", "seconds", "time"];
export const NAME = ["name", "key", "label", "code"];
const NEED = ["target", "requirement"];
const CAPACITY = ["budget", "limit", "cap", "size", "maxweight"];
const POSITION = { lat: ["latitude"], lon: ["lng", "long", "longitude"], x: ["easting"], y: ["northing"] };
const RULES = {
  required: ["mandatory", "fixed"],
  excluded: ["forbidden"],
  existing: [],
  onlyKnapsacks: ["onlyknapsack"],
  onlyClusters: ["onlycluster"],
  requires: [],
  together: [],
};

const QUANTITY = ["quantity", "qty", "copies"];
const CHARGE = ["charges", "cost", "price", "fee", "rent", "fixedcost", "fixedcharge", "openingcost", "setupcost"];
const PAIR = {
  item: ["itemid", "customer", "client", "order", "job", "task"],
  knapsack: ["knapsackid", "facility", "site", "vehicle", "van", "bin", "machine", "agent"],
};

type Columns = Readonly<Record<string, readonly string[]>>;

/** For each kind of table: its columns, and the other headers that they go by. */
export const COLUMNS: Readonly<Record<TableKind, Columns>> = {
  items: {
    id: [...NAME, "item", "itemid"],
    profit: PROFIT,
    cost: [...COST, "weight"],
    count: QUANTITY,
    group: [],
    ...RULES,
    ...POSITION,
  },
  // Items that sets cover: here a weight is what a point is worth.
  points: {
    id: [...NAME, "item", "itemid", "point"],
    profit: [...PROFIT, "weight"],
    need: NEED,
    group: [],
    load: [],
    cost: ["price"],
    radius: [],
    siteCapacity: [],
    count: [],
    ...RULES,
    ...POSITION,
  },
  sets: {
    id: [...NAME, "set", "setid", "site", "facility"],
    cost: [...COST, "weight"],
    items: ["covers", "elements", "members"],
    radius: ["range", "reach"],
    siteCapacity: [],
    count: [],
    ...RULES,
    ...POSITION,
  },
  covers: {
    set: ["setid", "site", "facility", "origin", "from"],
    item: ["itemid", "element", "point", "destination", "to"],
    distance: ["dist"],
    amount: [],
    need: [],
    group: [],
    profit: PROFIT,
    load: [],
    cost: ["price"],
    siteCapacity: [],
    ...RULES,
  },
  // The two layouts of a matrix, whose other columns are the other side.
  itemRows: {
    id: [...NAME, "item", "itemid", "point"],
    profit: [...PROFIT, "weight"],
    need: NEED,
    group: [],
    load: [],
  },
  setRows: { id: [...NAME, "set", "setid", "site", "facility"], cost: [...COST, "weight"], siteCapacity: [], ...RULES },
  knapsacks: {
    id: [...NAME, "knapsack", "knapsackid"],
    capacity: CAPACITY,
    cluster: ["clusterid", "group"],
    maxSets: ["slots", "maxitems"],
    count: [],
  },
  clusters: {
    id: [...NAME, "cluster", "clusterid", "group"],
    capacity: CAPACITY,
    parent: ["parentid"],
    maxSets: ["slots", "maxitems"],
  },
  settings: {
    maxSets: [],
    minSets: [],
    coverage: [],
    ...Object.fromEntries(NAME_KEYS.map((key) => [`names.${key}`, [`names${key}`]])),
  },
  constraints: {
    constraint: ["constraintid", "id", "name", "rule"],
    set: ["setid", "item", "itemid", "term", "variable", "site"],
    coefficient: ["coef", "coeff", "factor"],
    min: ["minimum", "atleast", "lower"],
    max: ["maximum", "atmost", "upper"],
  },
  charges: { ...PAIR, charge: ["charges", "price", "fee", "amount"], cost: [] },
  costs: { ...PAIR, cost: [...COST, "weight", "load", "amount"] },
  distances: { ...PAIR, distance: ["distances", "dist"] },
};

/** What `assign` reads besides, or under other headers. A customer's demand is what it takes of a capacity there. */
const ASSIGN_COLUMNS: Readonly<Partial<Record<TableKind, Columns>>> = {
  items: { profit: PROFIT.filter((header) => header !== "demand"), cost: [...COST, "weight", "demand", "load"] },
  knapsacks: { capacity: [...CAPACITY, "payload"], count: [...QUANTITY, "available"], charge: CHARGE, ...POSITION },
  clusters: { charge: CHARGE, maxKnapsacks: [] },
  settings: { rate: [], optional: [], maxKnapsacks: [] },
};

export function columnsFor(kind: TableKind, isAssign: boolean): Columns {
  return isAssign ? { ...COLUMNS[kind], ...ASSIGN_COLUMNS[kind] } : COLUMNS[kind];
}

/**
 * What QGIS, ArcGIS and r5 call the columns of an origin–destination table. These count only where no header above
 * does. Such a table may name a side twice, by id and by name, and then the first here is taken.
 */
export const ROUTE_HEADERS: Readonly<Record<string, readonly string[]>> = {
  set: ["originid", "fromid", "inputid", "infid", "originname", "originoid", "siteid", "facilityid"],
  item: ["destinationid", "toid", "targetid", "nearfid", "destinationname", "destinationoid", "destid", "dest"],
  distance: [
    ...["totalcost", "traveltime", "traveltimep50", "neardist", "totallength", "totaldistance", "totaltime"],
    ...["totaltraveltime", "totalwalktime", "totalminutes", "totalmeters", "totalkilometers", "totalmiles"],
  ],
};

/** In a table of pairs, these are the distance only beside a radius, since they may as well be a set's cost. */
export const MAYBE_DISTANCE = ["time", "duration", "minutes", "seconds", "length", "km", "metres", "meters", "miles"];

/** What those tools write beside the columns that matter. */
export const ROUTE_EXTRAS = /^((entry|network|exit)cost|(destination|near)rank|shapelength|traveltimep\d+)$/;

export const CONTAINERS: readonly TableKind[] = ["knapsacks", "clusters", "settings"];

/** For each kind of table that has no `uses.NAME`: what its headers with a name may begin with instead. */
const PREFIXES: Readonly<Partial<Record<TableKind, readonly string[]>>> = {
  knapsacks: ["limits"],
  clusters: ["limits"],
  settings: ["limits", "minimums", "groupTargets"],
  constraints: [],
  charges: [],
  costs: [],
  distances: [],
};

export function prefixesFor(kind: TableKind, isAssign: boolean): readonly string[] {
  return PREFIXES[kind] ?? (isAssign && kind === "items" ? ["uses", "charges", "costs"] : ["uses"]);
}

/** Whether a header gets this role only once the table's shape is known, and no other role has taken its column. */
export const isClaimedLast = (key: string, kind: TableKind): boolean =>
  key === "group" || (kind === "setRows" && (key === "requires" || key === "together"));

/** The roles whose header may end in a unit, as `radius_km` does. */
export const WITH_UNITS = ["distance", "radius", "cost", "capacity", "x", "y"];

const NUMBER_KEYS = [
  ...[...WITH_UNITS, "lat", "lon", "amount", "profit", "count", "maxSets", "minSets", "need"],
  ...["coefficient", "min", "max", "charge", "rate", "maxKnapsacks", "siteCapacity", "load"],
];

export const isNumberKey = (key: string): boolean =>
  NUMBER_KEYS.includes(key) || isResourceKey(key) || isTargetKey(key);

/** Whether a role is an amount under a name, which is that of a resource or of a knapsack. */
export const isResourceKey = (key: string): boolean => /^(uses|limits|minimums|charges|costs)\../.test(key);

export const isTargetKey = (key: string): boolean => key.startsWith("groupTargets.");

/** Whether a role is a key of an inner object, as `uses.volume` and `names.sets` are. */
export const isNestedKey = (key: string): boolean => isResourceKey(key) || isTargetKey(key) || key.startsWith("names.");

export const ALL_KEYS: readonly string[] = [
  ...new Set([COLUMNS, ASSIGN_COLUMNS].flatMap(Object.values).flatMap(Object.keys)),
].filter((key) => !isNestedKey(key));

/** A header without its case, spaces and punctuation, and with `units` false without a unit in brackets. */
export function plainHeader(header: string, units = false): string {
  const text = header.slice(0, 200).normalize("NFKC").toLowerCase();
  return (units ? text : text.replace(/[([][^()[\]]*[)\]]\s*$/, "")).replace(/[^\p{L}\p{N}]/gu, "");
}

// Words such as "min", "upper" and "load" stand in the cells of other tables too, so they show no header.
const KNOWN = new Set(
  [...Object.values({ ...COLUMNS, constraints: {}, charges: {}, costs: {}, distances: {} }), ROUTE_HEADERS].flatMap(
    (columns: typeof ROUTE_HEADERS) =>
      Object.entries(columns).flatMap(([key, others]) => (key === "load" ? [] : [key.toLowerCase(), ...others])),
  ),
);

export function isKnownHeader(cell: string): boolean {
  return KNOWN.has(plainHeader(cell)) || /^(uses|limits|minimums|groupTargets)\./i.test(cell);
}

/** Whether a header names an identifier, which is no amount even where it is a number. */
export function isIdHeader(header: string): boolean {
  return (
    /(^|[\s_.-])(id|fid|oid|no|nr|number|code|index|zip)\.?$|^(objectid|unnamed.*|#)$/i.test(header) ||
    /[a-z](Id|ID|OID)$/.test(header)
  );
}

/** Further headers of a column that names the rows, if its cells all differ. */
export const NAMES_ROWS =
  /(^|[\s_.-])name$|[a-z]Name$|^(geoid\d*|fips|gid|uuid|guid|sku|(resp|respondent|case|osm|stop|node|store)id)$/i;

/** In a matrix of numbers, a column under such a plain header is more likely the rows' weight than a site. */
export const COUNTS_PEOPLE =
  /^(total|num(ber)?(of)?|n)?(households?|residents|inhabitants|people|persons|customers|pupils|students|patients|calls|incidents|visits|trips|count|weights?|population\d*|demand)$/;

/** Words in a header that suggest its role. They order what is offered, and never settle a reading. */
const HINTS = {
  cost: /[ck]ost|co[uû]t|custo|pri[cx]|prec|preis|weight|gewicht|peso|poids|salary|wage|size|volume|mass|effort|duration|hours|minutes|\bkg|_kg|gram|[$€£]|budget|fee|spend|invest/i,
  profit:
    /val[euo]|price|profit|point|score|pop|demand|b[eé]n[eé]f|gain|rating|vote|util|revenue|return|npv|priorit|people|resident|household|inhabit|calor|wert|nutz|lucro|retorno|ganancia|gewinn/i,
  distance: /dist|time|min|sec|dur|length|km|met|mile|travel|cost/i,
  lat: /(^|[^a-z])lat([^a-z]|$)|latit|breite/i,
  lon: /(^|[^a-z])(lon|lng|long)([^a-z]|$)|longit|länge/i,
  x: /(^|[^a-z])x([^a-z]|$)|east|^x(co|loc|pos)/i,
  y: /(^|[^a-z])y([^a-z]|$)|north|^y(co|loc|pos)/i,
} as const;

export type SuggestedRole = keyof typeof HINTS;

export const suggests = (role: SuggestedRole, header: string): boolean =>
  HINTS[role].test(header.slice(0, 200).replace(/([a-z])([A-Z])/g, "$1 $2"));

export const isPositionHeader = (plain: string): boolean =>
  /^(point|coord|pos)?[xy](coord\w*|loc|pos)?$|^(east|north)ing$|^(lat|lon|lng|long)(dd|deg)?$|latitud|longitude/.test(
    plain,
  );
