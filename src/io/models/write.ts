/** Writes the integer model in the two forms that every MIP solver reads, and as a named model. */

import { isAbsent } from "../../base/values.js";
import { checkAssign } from "../../check/assign.js";
import { questionOf } from "../../check/assign-question.js";
import { requireStartForMoves } from "../../check/assign-start.js";
import { check } from "../../check/instance.js";
import { checkNearest } from "../../check/nearest.js";
import { parseTarget } from "../../check/parse-target.js";
import { amountOf, checkOpen } from "../../check/target.js";
import { columnsOf, type Program, transposeMatrix } from "../../lp/simplex/program.js";
import type { AssignInstance } from "../../model/assign-instance.js";
import type { Placement } from "../../model/changes.js";
import type { AnyInstance } from "../../model/instance.js";
import type { Measure } from "../../model/result.js";
import { assignModel } from "./assign-model.js";
import type { IntegerModel } from "./builder.js";
import { integerModel } from "./integer-model.js";

/** Which model to write. */
export interface ModelOptions {
  /** The model of `cheapest` for this target, such as 1200 or `"95%"`. Without it, that of `solve`. */
  target?: number | string;
  /** The model of `nearest` for this measure. */
  measure?: Measure;
  /** The model of `assign`, with its options of the same names. */
  goal?: "assign";
  optional?: boolean;
  moveCharge?: number;
  start?: Placement<string>;
}

const titleOf = (options?: ModelOptions): string =>
  options?.goal === "assign"
    ? "Assignment at the least charge: x_j_k_c puts item j into copy c of knapsack k"
    : "Maximum coverage with cluster constraints: x_j_k puts set j into knapsack k";

/** The name of an objective that is minimised. */
const minimised = (options?: ModelOptions): string =>
  options?.goal === "assign" ? "charge" : options?.measure ? "distance" : "cost";

function modelOf(instance: AnyInstance | AssignInstance, options: ModelOptions | undefined): IntegerModel {
  if (options?.goal === "assign") {
    requireStartForMoves(options);
    const { checked, origin } = questionOf(checkAssign(instance), { ...options });
    return assignModel(checked, origin);
  }
  if (options?.measure) return integerModel(checkNearest(instance), null, options.measure);
  if (isAbsent(options?.target)) return integerModel(check(instance));
  const checked = checkOpen(instance);
  return integerModel(checked, amountOf(parseTarget(options?.target), checked));
}

/** Every row of the model is bounded on one side only. */
function sideOf({ rowLower, rowUpper }: Program, i: number): { sign: string; letter: string; side: number } {
  if (rowUpper[i] === Infinity) return { sign: ">=", letter: "G", side: rowLower[i] };
  return {
    ...(rowLower[i] === rowUpper[i] ? { sign: "=", letter: "E" } : { sign: "<=", letter: "L" }),
    side: rowUpper[i],
  };
}

/** Some readers take only short lines. */
function wrapped(words: readonly string[]): string[] {
  return Array.from(
    { length: Math.ceil(words.length / 6) },
    (_, line) => `  ${words.slice(6 * line, 6 * line + 6).join(" ")}`,
  );
}

/** The instance as an integer program in CPLEX LP form, rules included. Comments give each position's id. */
export function writeLp(instance: AnyInstance | AssignInstance, options?: ModelOptions): string {
  const { program, columnNames, rowNames, isInteger, legend } = modelOf(instance, options);
  const { start, index, value } = transposeMatrix(columnsOf(program), rowNames.length);
  const term = (coefficient: number, j: number): string =>
    `${coefficient < 0 ? "-" : "+"} ${Math.abs(coefficient)} ${columnNames[j]}`;
  const sum = (terms: string[]): string[] => wrapped(terms.length > 0 ? terms : [term(0, 0)]);
  const constraints = rowNames.flatMap((name, i) => [
    ` ${name}:`,
    ...sum(Array.from(index.subarray(start[i], start[i + 1]), (j, at) => term(value[start[i] + at], j))),
    `  ${sideOf(program, i).sign} ${sideOf(program, i).side}`,
  ]);
  const integers = columnNames.filter((_, j) => isInteger[j]);
  return [
    [titleOf(options), ...legend].map((line) => `\\ ${line}`),
    program.sense === "maximize" ? ["Maximize", " value:"] : ["Minimize", ` ${minimised(options)}:`],
    sum(columnNames.flatMap((_, j) => (program.objective[j] === 0 ? [] : [term(program.objective[j], j)]))),
    "Subject To",
    constraints,
    "Bounds",
    columnNames.map(
      (name, j) => ` ${program.lower[j]} <= ${name} <= ${program.upper[j] < Infinity ? program.upper[j] : "+inf"}`,
    ),
    integers.length > 0 ? ["General", ...wrapped(integers)] : [],
    "End\n",
  ]
    .flat()
    .join("\n");
}

/** The same integer program in free MPS form. */
export function writeMps(instance: AnyInstance | AssignInstance, options?: ModelOptions): string {
  const { program, columnNames, rowNames, isInteger, legend } = modelOf(instance, options);
  const { columnStart, rowIndex, values, objective } = program;
  const lines = [titleOf(options), ...legend].map((line) => `* ${line}`);
  const [sense, goal] = program.sense === "maximize" ? ["MAX", "value"] : ["MIN", minimised(options)];
  lines.push("NAME coverpack", "OBJSENSE", `    ${sense}`, "ROWS", ` N ${goal}`);
  for (const [i, name] of rowNames.entries()) lines.push(` ${sideOf(program, i).letter} ${name}`);
  lines.push("COLUMNS");
  for (const [j, name] of columnNames.entries()) {
    if (isInteger[j] && !isInteger[j - 1]) lines.push("    MARKER 'MARKER' 'INTORG'");
    if (objective[j] !== 0 || columnStart[j] === columnStart[j + 1]) lines.push(`    ${name} ${goal} ${objective[j]}`);
    for (let e = columnStart[j]; e < columnStart[j + 1]; e++)
      lines.push(`    ${name} ${rowNames[rowIndex[e]]} ${values[e]}`);
    if (isInteger[j] && !isInteger[j + 1]) lines.push("    MARKER 'MARKER' 'INTEND'");
  }
  lines.push("RHS");
  for (const [i, name] of rowNames.entries())
    if (sideOf(program, i).side !== 0) lines.push(`    RHS ${name} ${sideOf(program, i).side}`);
  lines.push("BOUNDS");
  for (const [j, name] of columnNames.entries())
    if (program.upper[j] < Infinity)
      lines.push(` ${program.lower[j] === program.upper[j] ? "FX" : "UP"} BOUND ${name} ${program.upper[j]}`);
  return `${lines.join("\n")}\nENDATA\n`;
}

/** A range as a constraint of a named model. */
export function limitsOf(min: number, max: number): object {
  return min === max ? { equal: min } : { ...(min > -Infinity && { min }), ...(max < Infinity && { max }) };
}

/** The same program as the JSON of a named model, which `solveModel` and YALPS read. A bound becomes a constraint. */
export function writeModel(instance: AnyInstance | AssignInstance, options?: ModelOptions): string {
  const { program, columnNames, rowNames, isInteger } = modelOf(instance, options);
  const { objective, lower, upper, columnStart, rowIndex, values } = program;
  const isBinary = (j: number): boolean => isInteger[j] && lower[j] === 0 && upper[j] === 1;
  const constraints = Object.fromEntries(
    rowNames.map((name, i) => [name, limitsOf(program.rowLower[i], program.rowUpper[i])]),
  );
  const variables = columnNames.map((name, j) => {
    const attributes: Record<string, number> = { objective: objective[j] };
    for (let e = columnStart[j]; e < columnStart[j + 1]; e++) attributes[rowNames[rowIndex[e]]] = values[e];
    if (!isBinary(j) && (lower[j] > 0 || upper[j] < Infinity)) {
      constraints[`range_${name}`] = limitsOf(lower[j], upper[j]);
      attributes[`range_${name}`] = 1;
    }
    return [name, attributes] as const;
  });
  const block = (entries: readonly (readonly [string, object])[]): string =>
    `{\n${entries.map(([name, entry]) => `    "${name}": ${JSON.stringify(entry)}`).join(",\n")}\n  }`;
  return `{
  "direction": "${program.sense}",
  "objective": "objective",
  "constraints": ${block(Object.entries(constraints))},
  "variables": ${block(variables)},
  "binaries": ${JSON.stringify(columnNames.filter((_, j) => isBinary(j)))},
  "integers": ${JSON.stringify(columnNames.filter((_, j) => isInteger[j] && !isBinary(j)))}
}
`;
}
