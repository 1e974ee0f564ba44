/** Reads the named models of javascript-lp-solver and YALPS into numbered columns and rows. */

import { abridge, refuse, show } from "../../base/errors.js";
import { isAbsent, isRow, type Row } from "../../base/values.js";
import { checkNumber } from "../../lp/simplex/check-program.js";
import { type Program, ProgramBuilder } from "../../lp/simplex/program.js";
import type { CheckedMip } from "./session.js";

export interface CheckedModel extends CheckedMip {
  /** By name: the variable's column, in the order of the columns. */
  readonly columnOf: ReadonlyMap<string, number>;
}

const KEYS = "optimize opType objective direction constraints variables ints integers binaries unrestricted name".split(
  " ",
);
const LIMITS_ADVICE = "give timeLimit, in seconds, or gap among the options of the solve";
const ADVICE: Readonly<Record<string, string>> = {
  timeout: LIMITS_ADVICE,
  tolerance: LIMITS_ADVICE,
  options: LIMITS_ADVICE,
};

const placeOf = (parent: string, name: string): string =>
  /^[A-Za-z_]\w*$/.test(name) ? `${parent}.${name}` : `${parent}[${show(name)}]`;

const isIterable = (value: unknown): value is Iterable<unknown> =>
  typeof value === "object" && value !== null && Symbol.iterator in value;

function nameAt(place: string, name: unknown): string {
  if (typeof name === "string" || typeof name === "number") return String(name);
  return refuse(place, `expected a name, found ${show(name)}`);
}

/** Visits the entries of an object, a Map or a list of pairs. */
function forEachEntry(place: () => string, holder: unknown, visit: (name: string, value: unknown) => void): void {
  if (isIterable(holder)) {
    for (const pair of holder) {
      if (!Array.isArray(pair) || pair.length !== 2)
        refuse(place(), `expected pairs of a name and a value, found ${show(pair)}`);
      visit(typeof pair[0] === "string" ? pair[0] : nameAt(place(), pair[0]), pair[1]);
    }
  } else if (isRow(holder)) for (const name of Object.keys(holder)) visit(name, holder[name]);
  else refuse(place(), `expected an object, found ${show(holder)}`);
}

/** The objective's name, the key that gave it, and the direction. Each library has a default direction of its own. */
function goalOf(model: Row): { key: string; name: string | null; sense: Program["sense"] } {
  const { optimize, opType, objective, direction } = model;
  if (!isAbsent(optimize) && !isAbsent(objective)) refuse("objective", 'give "optimize" or "objective", not both');
  const senses: Program["sense"][] = [];
  const readSense = (place: string, word: unknown, forMax: string, forMin: string): void => {
    if (isAbsent(word)) return;
    if (word !== forMax && word !== forMin) refuse(place, `expected "${forMax}" or "${forMin}", found ${show(word)}`);
    senses.push(word === forMax ? "maximize" : "minimize");
    if (senses[0] !== senses.at(-1)) refuse(place, "contradicts the direction that the model gives elsewhere");
  };
  readSense("opType", opType, "max", "min");
  readSense("direction", direction, "maximize", "minimize");
  const key = isAbsent(optimize) ? "objective" : "optimize";
  let name = model[key];
  if (isRow(optimize)) {
    const names = Object.keys(optimize);
    if (names.length !== 1) refuse(key, `expected one objective, found ${names.length}; several are not supported`);
    name = names[0];
    readSense(placeOf(key, names[0]), optimize[names[0]], "max", "min");
  }
  if (isAbsent(name) && !isAbsent(opType)) refuse("optimize", "is missing: name the attribute to optimize");
  const sense = senses[0] ?? (key === "optimize" ? "minimize" : "maximize");
  return { key, name: isAbsent(name) ? null : nameAt(key, name), sense };
}

/** A constraint that is listed twice must keep both of its entries. `unlimited` receives the places that lack a value. */
function readConstraints(constraints: unknown, builder: ProgramBuilder, unlimited: Set<string>): Map<string, number> {
  const rowOf = new Map<string, number>();
  const { rowLower, rowUpper } = builder;
  forEachEntry(
    () => "constraints",
    constraints ?? {},
    (name, limits) => {
      if (!isRow(limits))
        refuse(placeOf("constraints", name), `expected an object with min, max or equal, found ${show(limits)}`);
      if (!rowOf.has(name)) rowOf.set(name, builder.addRow(-Infinity, Infinity));
      const row = rowOf.get(name) as number;
      if (Object.keys(limits).length === 0) unlimited.add(placeOf("constraints", name));
      for (const key of Object.keys(limits)) {
        const limit = limits[key];
        if (isAbsent(limit)) {
          unlimited.add(placeOf(placeOf("constraints", name), key));
          continue;
        }
        const open = key === "min" ? -Infinity : key === "max" ? Infinity : 0;
        if (!Number.isFinite(limit) || (open === 0 && key !== "equal")) {
          const place = placeOf(placeOf("constraints", name), key);
          if (open === 0 && key !== "equal")
            refuse(place, "this key is not supported; the keys are min, max and equal");
          checkNumber(limit, place, -1, open);
        }
        if (key !== "max") rowLower[row] = Math.max(rowLower[row], limit as number);
        if (key !== "min") rowUpper[row] = Math.min(rowUpper[row], limit as number);
      }
    },
  );
  return rowOf;
}

/** The columns that a key marks: all for `true`, or those in a list of names or in an object of flags. */
function markedColumns(model: Row, key: string, columnOf: ReadonlyMap<string, number>): number[] {
  const marks = model[key];
  if (isAbsent(marks) || typeof marks === "boolean") return marks ? [...columnOf.values()] : [];
  const columnAt = (place: () => string, name: string): number =>
    columnOf.get(name) ?? refuse(place(), `the model has no variable ${show(name)}`);
  if (isIterable(marks))
    return Array.from(marks, (name, at) => columnAt(() => `${key}[${at}]`, nameAt(`${key}[${at}]`, name)));
  if (!isRow(marks)) refuse(key, `expected true, a list of names or an object of flags, found ${show(marks)}`);
  const columns: number[] = [];
  for (const name of Object.keys(marks)) {
    const column = columnAt(() => placeOf(key, name), name);
    const flag = marks[name];
    if (flag === true || flag === 1) columns.push(column);
    else if (flag !== false && flag !== 0 && !isAbsent(flag))
      refuse(placeOf(key, name), `expected 1, 0, true or false, found ${show(flag)}`);
  }
  return columns;
}

export function checkModel(model: unknown): CheckedModel {
  if (!isRow(model)) refuse("model", `expected an object, found ${show(model)}`);
  for (const key of Object.keys(model)) {
    if (KEYS.includes(key) || isAbsent(model[key])) continue;
    refuse(
      key,
      `this key is not supported; ${Object.hasOwn(ADVICE, key) ? ADVICE[key] : `the keys are ${KEYS.join(", ")}`}`,
    );
  }
  const goal = goalOf(model);
  const builder = new ProgramBuilder();
  const unlimited = new Set<string>();
  const rowOf = readConstraints(model.constraints, builder, unlimited);
  const { columnOf, used, unread } = readVariables(model.variables, goal.name, rowOf, builder);
  if (goal.name !== null && !used.has(goal.name) && columnOf.size > 0) {
    // javascript-lp-solver lets the objective name a variable.
    const column = goal.key === "optimize" ? columnOf.get(goal.name) : undefined;
    builder.objective[column ?? refuse(goal.key, `no variable has the attribute ${show(goal.name)}`)] = 1;
  }
  const isInteger = new Uint8Array(columnOf.size);
  for (const column of markedColumns(model, "unrestricted", columnOf)) builder.lower[column] = -Infinity;
  for (const key of ["ints", "integers", "binaries"]) {
    for (const column of markedColumns(model, key, columnOf)) {
      isInteger[column] = 1;
      if (key !== "binaries") continue;
      if (builder.lower[column] < 0) refuse(key, `${show([...columnOf.keys()][column])} is also unrestricted`);
      builder.upper[column] = 1;
    }
  }
  const rowNames = [...rowOf.keys()];
  const listed = (names: Iterable<string>): string => abridge(Array.from(names, show));
  const idle = rowNames.filter((name) => !used.has(name));
  const notes: string[] = [];
  if (idle.length > 0)
    notes.push(`no variable has an attribute for these constraints, so each limits a sum of 0: ${listed(idle)}`);
  if (unlimited.size > 0) notes.push(`these have no value, so they limit nothing: ${abridge([...unlimited])}`);
  if (unread.size > 0)
    notes.push(`these attributes are neither a constraint nor the objective, so they are not read: ${listed(unread)}`);
  const nameOfRow = (row: number): string => `the constraint ${show(rowNames[row])}`;
  return { program: builder.build(goal.sense), isInteger, columnOf, notes, nameOfRow };
}

/** `used` has the attributes that were read, and `unread` the other numeric ones. */
function readVariables(
  variables: unknown,
  objective: string | null,
  rowOf: ReadonlyMap<string, number>,
  builder: ProgramBuilder,
): { columnOf: Map<string, number>; used: Set<string>; unread: Set<string> } {
  const columnOf = new Map<string, number>();
  const used = new Set<string>();
  const unread = new Set<string>();
  // By row, and last for the objective: the latest column that had an entry there.
  const lastColumn = new Int32Array(rowOf.size + 1).fill(-1);
  forEachEntry(
    () => "variables",
    variables,
    (name, attributes) => {
      const place = (): string => placeOf("variables", name);
      if (columnOf.has(name)) refuse(place(), "this variable is repeated");
      const column = builder.addColumn(0, 0, Infinity);
      columnOf.set(name, column);
      forEachEntry(place, attributes, (attribute, value) => {
        const row = rowOf.get(attribute);
        if (row === undefined && attribute !== objective)
          return void (typeof value === "number" && unread.add(attribute));
        if (!Number.isFinite(value)) checkNumber(value, placeOf(place(), attribute));
        if (lastColumn[row ?? rowOf.size] === column) refuse(placeOf(place(), attribute), "this attribute is repeated");
        lastColumn[row ?? rowOf.size] = column;
        used.add(attribute);
        if (row !== undefined) builder.entries.add(row, column, value as number);
        if (attribute === objective) builder.objective[column] = value as number;
      });
    },
  );
  return { columnOf, used, unread };
}

/** The values of a start by name, in which a variable that is left out is 0. */
export function startOf(start: unknown, { columnOf }: CheckedModel): Float64Array {
  const values = new Float64Array(columnOf.size);
  forEachEntry(
    () => "options.start",
    start,
    (name, value) => {
      const place = placeOf("options.start", name);
      values[columnOf.get(name) ?? refuse(place, `the model has no variable ${show(name)}`)] = checkNumber(
        value,
        place,
      );
    },
  );
  return values;
}
