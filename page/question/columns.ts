/** The roles that a column can be given, in the page's words. */

import type { Shape, TableReading, TableSummary } from "coverpack/io";
import type { ColumnChoice, Source } from "./question.js";

const LABELS: Readonly<Record<string, string>> = {
  "": "Not read",
  id: "Name",
  profit: "Worth",
  cost: "Cost or weight",
  count: "Copies",
  capacity: "Capacity",
  charge: "Charge",
  maxKnapsacks: "Most in use",
  rate: "Charge for distance",
  optional: "Some may stay out",
  knapsack: "Where it goes",
  cluster: "Shared limit",
  parent: "Lies in",
  maxSets: "Most choices",
  minSets: "Fewest choices",
  coverage: "Coverage",
  choose: "An option",
  lat: "Latitude",
  lon: "Longitude",
  x: "East (x)",
  y: "North (y)",
  radius: "Own reach",
  siteCapacity: "Site capacity",
  load: "Load on a site",
  set: "Pair: chosen side",
  item: "Pair: covered side",
  distance: "Distance",
  items: "What it covers",
  amount: "Amount",
  need: "Need",
  required: "Required",
  excluded: "Excluded",
  existing: "Open already",
  onlyKnapsacks: "Only in",
  onlyClusters: "Only under",
  requires: "Prerequisites",
  together: "Goes together",
  group: "Group, for shares",
  quota: "Kind, for quotas",
  constraint: "Constraint",
  coefficient: "Coefficient",
  min: "At least",
  max: "At most",
  resource: "Further resource",
  where: "Picks the rows",
  maxPer: "Kind, for quotas",
  minPer: "Kind, for quotas",
};

const PREFIXES: Readonly<Record<string, string>> = {
  uses: "Uses",
  limits: "Limit on",
  minimums: "Minimum of",
  groupTargets: "Target of",
  names: "Word for",
  charges: "Charge in",
  costs: "Room taken in",
};

export function roleLabel(role: string, table?: string): string {
  if (table === "constraints" && role === "set") return "Term";
  if (["charges", "costs", "distances"].includes(table ?? "") && role === "item") return "What is placed";
  const [, prefix, name] = /^(\w+)\.(.*)$/s.exec(role) ?? [];
  return prefix ? `${PREFIXES[prefix] ?? prefix} ${name}` : (LABELS[role] ?? role);
}

/** Some roles say what a row is. */
export const SHAPE_OF: Readonly<Record<string, Shape>> = {
  lat: "points",
  lon: "points",
  x: "points",
  y: "points",
  set: "pairs",
  item: "pairs",
  items: "lists",
  choose: "matrix",
};

/** A choice of one of these departs from the reading that was picked. */
export const READING_ROLES: readonly string[] = ["", "cost", "profit", "distance", ...Object.keys(SHAPE_OF)];

const POSITIONS = ["lat", "lon", "x", "y"];
const CHOOSING = [
  ...["cost", "resource", "quota", "required", "excluded", "existing"],
  ...["requires", "together", "onlyKnapsacks", "onlyClusters"],
];
const SITES = ["id", ...CHOOSING, ...POSITIONS, "radius", "siteCapacity"];
const PAIRS = ["set", "item", "distance", "amount"];

const ROLES_BY_TABLE: Readonly<Record<string, readonly string[]>> = {
  input: ["id", "profit", "count", "group", ...SITES.slice(1), "choose", "items", ...PAIRS, "need", "load"],
  items: ["id", "profit", "count", "cost", "group", "need", "load", ...POSITIONS],
  sites: SITES,
  sets: [...SITES, "items"],
  covers: [...PAIRS, "need", "profit", "group", "cost", "load", "siteCapacity"],
  existing: ["id", ...POSITIONS, "radius", "siteCapacity"],
  knapsacks: ["id", "capacity", "cluster", "maxSets", "count", "charge", ...POSITIONS],
  clusters: ["id", "capacity", "parent", "maxSets", "charge", "maxKnapsacks"],
  charges: ["item", "knapsack", "charge", "cost"],
  costs: ["item", "knapsack", "cost"],
  distances: ["item", "knapsack", "distance"],
  constraints: ["constraint", "set", "coefficient", "min", "max"],
  settings: ["maxSets", "minSets", "coverage", "rate", "optional", "maxKnapsacks"],
};

/** The roles of a table's columns. `resources` are those that some column uses, and which a knapsack or a cluster may limit. */
export function rolesFor(table: string, isSideTable: boolean, resources: readonly string[] = []): string[] {
  const own = ROLES_BY_TABLE[table === "items" && !isSideTable ? "input" : table];
  return ["", ...own, ...(own.includes("capacity") ? resources.map((name) => `limits.${name}`) : [])];
}

export function choiceOf(
  { table, columns }: TableSummary,
  column: TableSummary["columns"][number],
  role: string,
): ColumnChoice {
  const options = columns.filter(({ roles }) => roles.includes("choose")).map(({ selector }) => selector);
  const was = column.roles.filter((own) => !["where", "maxPer", "minPer"].includes(own));
  return { table, column: column.selector, role, was, options };
}

/** Whether the user has given a column a role that is a reading's to give. No reading is then in use. */
export const overridesReading = ({ choices }: Source): boolean =>
  choices.some(({ role }) => READING_ROLES.includes(role));

/** Where the reading that the user has picked stands among these, or −1. */
export const placeOfPicked = ({ reading }: Source, readings: readonly Pick<TableReading, "options">[]): number =>
  readings.findIndex(({ options }) => JSON.stringify(options) === JSON.stringify(reading));
