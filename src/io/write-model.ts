/** Writes the integer model in the two forms that every MIP solver reads. */
import { check } from "../check/instance.js";
import { columnsOf, transposeMatrix } from "../lp/simplex/program.js";
import type { Instance, TypedInstance } from "../model/instance.js";
import { integerModel } from "./integer-model.js";

const TITLE = "Maximum coverage with cluster constraints: x_j_k puts set j into knapsack k";

/** Some readers take only short lines. */
function wrapped(words: readonly string[]): string[] {
  return Array.from(
    { length: Math.ceil(words.length / 6) },
    (_, line) => `  ${words.slice(6 * line, 6 * line + 6).join(" ")}`,
  );
}

/** The instance as an integer program in CPLEX LP form, rules included. Comments give each position's id. */
export function writeLp(instance: Instance | TypedInstance): string {
  const { program, columnNames, rowNames, isInteger, legend } = integerModel(check(instance));
  const { start, index, value } = transposeMatrix(columnsOf(program), rowNames.length);
  const term = (coefficient: number, j: number): string =>
    `${coefficient < 0 ? "-" : "+"} ${Math.abs(coefficient)} ${columnNames[j]}`;
  const sum = (terms: string[]): string[] => wrapped(terms.length > 0 ? terms : [term(0, 0)]);
  const constraints = rowNames.flatMap((name, i) => [
    ` ${name}:`,
    ...sum(Array.from(index.subarray(start[i], start[i + 1]), (j, at) => term(value[start[i] + at], j))),
    `  ${program.rowLower[i] === program.rowUpper[i] ? "=" : "<="} ${program.rowUpper[i]}`,
  ]);
  const integers = columnNames.filter((_, j) => isInteger[j]);
  return [
    [TITLE, ...legend].map((line) => `\\ ${line}`),
    ["Maximize", " value:"],
    sum(columnNames.flatMap((_, j) => (program.objective[j] === 0 ? [] : [term(program.objective[j], j)]))),
    "Subject To",
    constraints,
    "Bounds",
    columnNames.map((name, j) => ` ${program.lower[j]} <= ${name} <= ${program.upper[j]}`),
    integers.length > 0 ? ["General", ...wrapped(integers)] : [],
    "End\n",
  ]
    .flat()
    .join("\n");
}

/** The same integer program in free MPS form. */
export function writeMps(instance: Instance | TypedInstance): string {
  const { program, columnNames, rowNames, isInteger, legend } = integerModel(check(instance));
  const { columnStart, rowIndex, values, objective } = program;
  const lines = [TITLE, ...legend].map((line) => `* ${line}`);
  lines.push("NAME coverpack", "OBJSENSE", "    MAX", "ROWS", " N value");
  for (const [i, name] of rowNames.entries())
    lines.push(` ${program.rowLower[i] === program.rowUpper[i] ? "E" : "L"} ${name}`);
  lines.push("COLUMNS");
  for (const [j, name] of columnNames.entries()) {
    if (isInteger[j] && !isInteger[j - 1]) lines.push("    MARKER 'MARKER' 'INTORG'");
    if (objective[j] !== 0 || columnStart[j] === columnStart[j + 1]) lines.push(`    ${name} value ${objective[j]}`);
    for (let e = columnStart[j]; e < columnStart[j + 1]; e++)
      lines.push(`    ${name} ${rowNames[rowIndex[e]]} ${values[e]}`);
    if (isInteger[j] && !isInteger[j + 1]) lines.push("    MARKER 'MARKER' 'INTEND'");
  }
  lines.push("RHS");
  for (const [i, name] of rowNames.entries())
    if (program.rowUpper[i] !== 0) lines.push(`    RHS ${name} ${program.rowUpper[i]}`);
  lines.push("BOUNDS");
  for (const [j, name] of columnNames.entries())
    lines.push(` ${program.lower[j] === program.upper[j] ? "FX" : "UP"} BOUND ${name} ${program.upper[j]}`);
  return `${lines.join("\n")}\nENDATA\n`;
}
