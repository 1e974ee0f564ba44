/** Reads a Marxan project. Its planning units are the sets, and its features are items of profit 1 with a need. */

import { decimalOf, decimalSum, largestNumberUpTo, plus, times, ZERO_DECIMAL } from "../../base/decimal-sum.js";
import { abridge, refuse, show } from "../../base/errors.js";
import type { Context } from "../context.js";
import { readSheet } from "../csv/sheet.js";
import type { Draft, Entry, Sourced } from "../draft.js";
import { counted } from "../output/wording.js";
import { type Content, decode } from "../syntax/text.js";
import { plainHeader } from "../tables/headers.js";
import { readNumber } from "../tables/numbers.js";
import type { Sheet } from "../tables/sheet.js";
import { findMarxanTables, MARXAN_SETTINGS, type MarxanTable, marxanSettings } from "./project.js";

/** A table whose columns go by Marxan's names. */
class Columns {
  constructor(readonly sheet: Sheet) {}

  find(...names: string[]): number {
    const plain = this.sheet.headers.map((header) => plainHeader(header));
    return names.map((name) => plain.indexOf(name)).find((column) => column >= 0) ?? -1;
  }

  require(name: string): number {
    const column = this.find(name);
    return column >= 0 ? column : refuse(this.sheet.place(-1), `no column for ${name}`);
  }

  /** It is `undefined` for an empty cell or a missing column. */
  number(row: number, column: number): number | undefined {
    const cell = column < 0 ? "" : this.sheet.cell(row, column);
    if (cell === "" || cell === "NA") return undefined;
    const byPoint = readNumber(cell, ".");
    const value = cell.includes(",") ? readNumber(cell, ",") : byPoint;
    return Number.isFinite(value) ? value : this.sheet.refuseCell(row, column, "a number");
  }

  amount(row: number, column: number): number {
    const value = this.number(row, column) ?? this.sheet.refuseCell(row, column, "a number");
    return value < 0 ? refuse(this.sheet.place(row, column), `must not be negative, found ${value}`) : value;
  }

  /** Programs write the id 100000 as 1e+05, or as 100000.0. */
  id(row: number, column: number): string {
    const cell = this.sheet.cell(row, column);
    if (cell === "") refuse(this.sheet.place(row, column), "is empty: give the row an id");
    return Number.isSafeInteger(readNumber(cell, ".")) ? String(readNumber(cell, ".")) : cell;
  }

  list(entryOf: (row: number) => Record<string, unknown>, label: string, roles: [string, number][]): Sourced {
    const { sheet } = this;
    const id = this.require("id");
    return {
      entries: Array.from({ length: sheet.rowCount }, (_, row) => ({ id: this.id(row, id), ...entryOf(row) })),
      label,
      roles: new Map(roles.filter(([, column]) => column >= 0).map(([key, column]) => [key, sheet.headers[column]])),
      place: (row) => sheet.place(row),
    };
  }
}

export function readMarxan(
  files: Readonly<Record<string, Content>>,
  inFolder: (file: string) => string,
  context: Context,
): Draft {
  const textOf = (file: string): string => decode(files[file], inFolder(file), context.note);
  const settingsFile = Object.keys(files).find((file) => MARXAN_SETTINGS.test(file));
  // Its prose may be in any encoding, and is not read.
  const settings = marxanSettings(settingsFile ? decode(files[settingsFile], inFolder(settingsFile)) : "");
  const found = findMarxanTables(Object.keys(files), settings, context.name);
  const open = (table: MarxanTable): Columns =>
    new Columns(readSheet(textOf(found[table]), inFolder(found[table]), context, {}));
  const features = open("features");
  const sets = readUnits(open("units"), context);
  const name = features.find("name");
  const items = features.list(
    (row) => ({ profit: 1, ...(name >= 0 && { name: features.sheet.cell(row, name) }) }),
    "features",
    [["need", features.find("prop", "target", "amount")]],
  );
  readNeeds(features, items.entries, readAmounts(open("amounts"), sets.entries, items.entries, context), context);
  noteUnmodelled(settings, features, settingsFile ? inFolder(settingsFile) : context.name, context);
  return {
    kind: "a Marxan project",
    items,
    sets,
    settings: { coverage: "proportional" },
    remark: "It chooses among the planning units.",
  };
}

const [LOCKED_IN, LOCKED_OUT] = [2, 3];

function readUnits(units: Columns, context: Context): Sourced {
  const [cost, status, x, y] = ["cost", "status", "xloc", "yloc"].map((name) => units.find(name));
  if (units.find("prob") >= 0) context.note(`${units.sheet.name}: probabilities are not modelled`);
  const entryOf = (row: number): Record<string, unknown> => {
    const state = units.number(row, status) ?? 0;
    if (![0, 1, LOCKED_IN, LOCKED_OUT].includes(state)) units.sheet.refuseCell(row, status, "a status from 0 to 3");
    return {
      cost: cost < 0 ? 1 : units.amount(row, cost),
      items: [],
      amounts: [],
      ...(state === LOCKED_IN && { required: true }),
      ...(state === LOCKED_OUT && { excluded: true }),
      ...(x >= 0 && y >= 0 && { x: units.number(row, x), y: units.number(row, y) }),
    };
  };
  return units.list(entryOf, "planning units", [
    ["cost", cost],
    ["required and excluded", status],
  ]);
}

/** The columns go by position: feature, unit, amount. Returns all amounts of each feature. */
function readAmounts(
  table: Columns,
  units: readonly Entry[],
  features: readonly Entry[],
  context: Context,
): Map<string, number[]> {
  const { sheet } = table;
  if (sheet.headers.length < 3) refuse(sheet.place(-1), "expected three columns: feature, unit and amount");
  const [first, second] = sheet.headers.map((header) => plainHeader(header));
  if (first === "pu" && second !== "pu")
    refuse(sheet.place(-1), "Marxan reads these columns by position: feature, unit and amount");
  if (table.find("prob") >= 0) context.note(`${sheet.name}: probabilities are not modelled`);
  const unitOf = new Map(units.map((unit) => [unit.id, unit]));
  const amountsOf = new Map(features.map(({ id }): [string, number[]] => [id, []]));
  const unknown = new Set<string>();
  const placeOf = new Map<string, number>();
  let repeats = 0;
  for (let row = 0; row < sheet.rowCount; row++) {
    const [feature, id, amount] = [table.id(row, 0), table.id(row, 1), table.amount(row, 2)];
    const unit = unitOf.get(id) ?? refuse(sheet.place(row, 1), `${show(id)} is not in the table of planning units`);
    if (!amountsOf.has(feature)) unknown.add(feature);
    if (!amountsOf.has(feature) || amount === 0) continue;
    amountsOf.get(feature)?.push(amount);
    const amounts = unit.amounts as number[];
    const earlier = placeOf.get(`${feature} ${id}`);
    if (earlier === undefined) {
      (unit.items as string[]).push(feature);
      placeOf.set(`${feature} ${id}`, amounts.push(amount) - 1);
    } else {
      amounts[earlier] = decimalSum([amounts[earlier], amount]);
      repeats++;
    }
  }
  if (repeats > 0) context.note(`${sheet.name}: the amounts of ${counted(repeats, "repeated pair")} are added up`);
  if (unknown.size > 0)
    context.note(`${sheet.name}: ${abridge([...unknown].map(show))} left out, as none of the features with a target`);
  return amountsOf;
}

/** A positive `prop` overrides `target`, as a share of the amount in all units. prioritizr writes `amount` for the target. */
function readNeeds(
  features: Columns,
  entries: Entry[],
  amountsOf: ReadonlyMap<string, number[]>,
  context: Context,
): void {
  const { sheet } = features;
  const [prop, target] = [features.find("prop"), features.find("target", "amount")];
  if (prop < 0 && target < 0) refuse(sheet.place(-1), "no column for prop or target");
  let untargeted = 0;
  for (const [row, entry] of entries.entries()) {
    const share = features.number(row, prop) ?? 0;
    if (share > 1) refuse(sheet.place(row, prop), `expected a share from 0 to 1, found ${share}`);
    const total = (amountsOf.get(entry.id) ?? []).map(decimalOf).reduce(plus, ZERO_DECIMAL);
    // Marxan marks a target that is left to the feature's block by −1.
    const stated = features.number(row, target) ?? 0;
    if (share <= 0 && stated < 0 && stated !== -1) features.amount(row, target);
    if (share <= 0 && stated === -1) untargeted++;
    entry.need = share > 0 ? largestNumberUpTo(times(decimalOf(share), total)) : Math.max(0, stated);
  }
  if (untargeted > 0)
    context.note(
      `${sheet.name}: blocks are not modelled, so the target −1 of ${counted(untargeted, "feature")} counts as 0`,
    );
}

function noteUnmodelled(
  settings: ReadonlyMap<string, string>,
  features: Columns,
  name: string,
  { note }: Context,
): void {
  const { sheet } = features;
  const isPositive = (key: string): boolean => Number(settings.get(key)) > 0;
  if (isPositive("BLM") && (settings.has("BOUNDNAME") || settings.has("CONNECTIONNAME")))
    note(
      `${name}: the boundary term (BLM ${Number(settings.get("BLM"))}) is not modelled, so the reserve may be scattered`,
    );
  if (isPositive("COSTTHRESH")) note(`${name}: COSTTHRESH is not read; solve --budget sets a hard limit on the cost`);
  if (settings.has("BLOCKDEFNAME")) note(`${name}: the blocks of BLOCKDEFNAME are not modelled`);
  if (settings.has("ZONESNAME")) note(`${name}: zones are not modelled, so each unit is either in the reserve or not`);
  const valuesOf = (column: number): number[] =>
    Array.from({ length: sheet.rowCount }, (_, row) => features.number(row, column) ?? 0);
  const active = ["target2", "targetocc", "sepnum", "sepdistance", "ptarget1d", "ptarget2d"].filter((header) =>
    valuesOf(features.find(header)).some((value) => value > 0),
  );
  if (active.length > 0) note(`${sheet.name}: ${active.join(", ")} ${active.length > 1 ? "are" : "is"} not modelled`);
  if (new Set(valuesOf(features.find("spf"))).size > 1)
    note(`${sheet.name}: spf is not modelled, so every feature counts the same`);
}
