/** Whether an input was written for `assign`. A conversion must not lose what only that goal reads. */

import { isAbsent, isRow, type Row } from "../../base/values.js";
import type { Context } from "../context.js";
import type { OpenedInput } from "../load.js";
import { claimKnapsacks } from "../tables/claims.js";
import { columnsBy } from "../tables/lookup.js";
import type { Sheet } from "../tables/sheet.js";

const SETTINGS = ["rate", "optional", "maxKnapsacks"];
const KEYS = { items: ["charges", "costs"], knapsacks: ["charge"], clusters: ["charge", "maxKnapsacks"] };

/** The headers of a charge that mean nothing else. */
const CHARGES = ["charge", "charges", "fixedCost", "fixedCharge", "openingCost", "setupCost"];

export function hasAssignKeys(instance: unknown): boolean {
  if (!isRow(instance) || !isAbsent(instance.sets)) return false;
  const hasAny = (row: unknown, keys: readonly string[]): boolean =>
    isRow(row) && keys.some((key) => !isAbsent(row[key]));
  const listHas = (rows: Row[string], keys: readonly string[]): boolean =>
    Array.isArray(rows) && rows.some((row) => hasAny(row, keys));
  return hasAny(instance, SETTINGS) || Object.entries(KEYS).some(([list, keys]) => listHas(instance[list], keys));
}

/** The input was opened under `context`, whose goal is `assign`. */
export function showsAssign({ source }: OpenedInput, context: Context): boolean {
  const own = "sheets" in source ? source.sheets : {};
  const { items, knapsacks, clusters, settings, charges, costs } = { ...context.sideSheets, ...own };
  const heads = (sheet: Sheet | undefined, keys: readonly string[]): boolean =>
    keys.some((key) => sheet && columnsBy(sheet, "plain", key.toLowerCase()).length > 0);
  return (
    ("instance" in source && hasAssignKeys(source.instance)) ||
    Boolean(charges ?? costs ?? items?.headers.some((header) => /^(charges|costs)\../.test(header))) ||
    heads(knapsacks, CHARGES) ||
    heads(clusters, [...KEYS.clusters, ...CHARGES]) ||
    heads(settings, SETTINGS)
  );
}

/** Whether the knapsacks have a column that `assign` reads and that other inputs may carry as a remark, such as a price or a payload. */
export function mayShowAssign(context: Context): boolean {
  const knapsacks = claimKnapsacks(context);
  return Boolean(
    knapsacks?.has("charge") || (knapsacks?.has("capacity") && /^payload/.test(knapsacks.profile("capacity").plain)),
  );
}
