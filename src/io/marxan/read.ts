/** Reads a Marxan project. Its planning units are the sets, and its features are items of profit 1 with a need. */

import { type AmountRows, positionsBy, rowOf } from "../../base/arrays.js";
import { DecimalSum, decimalOf, largestNumberUpTo, times } from "../../base/decimal-sum.js";
import { refuse } from "../../base/errors.js";
import { enforceSize } from "../../check/sizes.js";
import type { Context } from "../context.js";
import type { Draft, Entry } from "../draft.js";
import { counted } from "../figures.js";
import { type Content, decode } from "../syntax/text.js";
import { readFlag } from "../tables/cells.js";
import { readAmounts } from "./amounts.js";
import { type Columns, openColumns } from "./columns.js";
import { findMarxanTables, findSettingsFile, type MarxanTable, marxanSettings, noteOtherFiles } from "./project.js";

export function readMarxan(
  files: Readonly<Record<string, Content>>,
  inFolder: (file: string) => string,
  context: Context,
): Draft {
  const names = Object.keys(files);
  const settingsFile = findSettingsFile(names);
  // Its prose may be in any encoding, and is not read.
  const settings = marxanSettings(settingsFile ? decode(files[settingsFile], inFolder(settingsFile)) : "");
  const found = findMarxanTables(names, settings, context.name, context.note);
  noteOtherFiles(names, found, context.name, context.note);
  const open = (table: MarxanTable): Columns => {
    const name = inFolder(found[table]);
    const columns = openColumns(decode(files[found[table]], name, context.note), name, context);
    if (table !== "amounts") enforceSize(table === "units" ? "sets" : "items", columns.sheet.rowCount, name);
    return columns;
  };
  const [units, features, amounts] = [open("units"), open("features"), open("amounts")];
  const sets = readUnits(units);
  const name = features.find("name");
  const items = features.list(
    (row) => ({ profit: 1, ...(name >= 0 && { name: features.sheet.cell(row, name) }) }),
    "features",
    [["need", features.find("prop", "target", "amount")]],
  );
  const covers = readAmounts(amounts, sets, items);
  readNeeds(features, items.entries, covers);
  noteUnmodelled(settings, features, settingsFile ? inFolder(settingsFile) : context.name, context);
  return {
    kind: "a Marxan project",
    items,
    sets,
    covers,
    settings: { coverage: "proportional" },
    names: { sets: "planning units", items: "features" },
    remark: "It chooses among the planning units.",
  };
}

const [LOCKED_IN, LOCKED_OUT] = [2, 3];

function readUnits(units: Columns): ReturnType<Columns["list"]> {
  const { sheet, context } = units;
  const [status, x, y] = ["status", "xloc", "yloc"].map((name) => units.find(name));
  const [cost, required, excluded] = [
    units.findRole("cost", "cost"),
    units.findRole("required"),
    units.findRole("excluded"),
  ];
  if (units.find("prob") >= 0) context.note(`${sheet.name}: probabilities are not modelled`);
  const isSet = (row: number, column: number): boolean =>
    column >= 0 && (readFlag(sheet.cell(row, column)) ?? sheet.refuseCell(row, column, "true or false"));
  const entryOf = (row: number): Record<string, unknown> => {
    const state = units.number(row, status) ?? 0;
    if (![0, 1, LOCKED_IN, LOCKED_OUT].includes(state)) sheet.refuseCell(row, status, "a status from 0 to 3");
    return {
      cost: cost < 0 ? 1 : units.amount(row, cost),
      ...((state === LOCKED_IN || isSet(row, required)) && { required: true }),
      ...((state === LOCKED_OUT || isSet(row, excluded)) && { excluded: true }),
      ...(x >= 0 && y >= 0 && { x: units.number(row, x), y: units.number(row, y) }),
    };
  };
  const list = units.list(
    entryOf,
    "planning units",
    Object.entries({ cost, "required and excluded": status, required, excluded }),
  );
  units.noteUnread((header) =>
    cost < 0
      ? `, so each unit costs 1; ${context.spell("columns", { cost: header })} reads the cost`
      : `; ${context.spell("columns", { required: header })} locks units in, and ${context.spell("columns", { excluded: header })} locks them out`,
  );
  return list;
}

/** A positive `prop` overrides `target`, as a share of the amount in all units. prioritizr writes `amount` for the target. */
function readNeeds(features: Columns, entries: Entry[], covers: AmountRows): void {
  const { sheet, context } = features;
  const [prop, target] = [features.find("prop"), features.find("target", "amount")];
  if (prop < 0 && target < 0) refuse(sheet.place(-1), "no column for prop or target", "missing-column");
  const places = positionsBy(covers.index, entries.length);
  const total = new DecimalSum(covers.amount);
  let untargeted = 0;
  for (const [row, entry] of entries.entries()) {
    const share = features.number(row, prop) ?? 0;
    if (share > 1) refuse(sheet.place(row, prop), `expected a share from 0 to 1, found ${share}`);
    // Marxan marks a target that is left to the feature's block by −1.
    const stated = features.number(row, target) ?? 0;
    if (share <= 0 && stated < 0 && stated !== -1) features.amount(row, target);
    if (share <= 0 && stated === -1) untargeted++;
    if (share > 0) for (const place of rowOf(places, row)) total.add(place);
    entry.need = share > 0 ? largestNumberUpTo(times(decimalOf(share), total.takeExact())) : Math.max(0, stated);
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
  { note, spell }: Context,
): void {
  const { sheet } = features;
  const isPositive = (key: string): boolean => Number(settings.get(key)) > 0;
  if (isPositive("BLM") && (settings.has("BOUNDNAME") || settings.has("CONNECTIONNAME")))
    note(
      `${name}: the boundary term (BLM ${Number(settings.get("BLM"))}) is not modelled, so the reserve may be scattered`,
    );
  if (isPositive("COSTTHRESH"))
    note(`${name}: COSTTHRESH is not read; ${spell("budgets")} sets a hard limit on the cost`);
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
  // A feature's type only ties it to a block.
  features.find("type");
  features.noteUnread();
}
