/** Builds an integer program whose columns and rows have names. */

import { nearestNumber } from "../../base/decimal-sum.js";
import { type Program, ProgramBuilder } from "../../lp/simplex/program.js";
import type { Checked } from "../../model/checked.js";
import { termsOf } from "../../model/linear-rules.js";
import { statedFigure } from "../../model/rule-texts.js";
import { constraintIdsOf, ruleName } from "./names.js";

export interface IntegerModel {
  readonly program: Program;
  readonly columnNames: string[];
  readonly rowNames: string[];
  readonly isInteger: boolean[];
  /** Lines of plain ASCII that give each position's id. */
  readonly legend: string[];
}

export const MAX_VARIABLES = 3_000_000;

export class ModelBuilder {
  readonly program = new ProgramBuilder();
  private readonly columnNames: string[] = [];
  private readonly rowNames: string[] = [];
  private readonly isInteger: boolean[] = [];

  readonly column = (name: string, objective: number, lower: number, upper: number, isIntegral: boolean): number => {
    this.columnNames.push(name);
    this.isInteger.push(isIntegral);
    return this.program.addColumn(objective, lower, upper);
  };

  /** A row without an upper end is left out, and is −1. */
  readonly row = (name: string, upper: number, lower = -Infinity): number => {
    if (upper === Infinity) return -1;
    this.rowNames.push(name);
    return this.program.addRow(lower, upper);
  };

  readonly atLeast = (name: string, lower: number): number => {
    this.rowNames.push(name);
    return this.program.addRow(lower, Infinity);
  };

  readonly add = (row: number, column: number, value: number): void => {
    if (row >= 0) this.program.entries.add(row, column, value);
  };

  /** Column j must be the number of chosen copies of set j. */
  addLinearRules(checked: Checked): void {
    const terms = termsOf(checked.linearRules);
    const constraintIds = constraintIdsOf(checked);
    for (const [at, rule] of checked.linearRules.list.entries()) {
      const isMax = rule.kind === "constraint" && rule.end === "max";
      const name = ruleName(checked, rule, constraintIds);
      const row = isMax ? this.row(name, statedFigure(rule)) : this.atLeast(name, nearestNumber(rule.lower));
      for (let e = terms.start[at]; e < terms.start[at + 1]; e++)
        this.add(row, terms.index[e], isMax ? -terms.amount[e] : terms.amount[e]);
    }
  }

  build(sense: Program["sense"], legend: string[]): IntegerModel {
    const { columnNames, rowNames, isInteger } = this;
    if (columnNames.length === 0) this.column("nothing", 0, 0, 0, false);
    return { program: this.program.build(sense), columnNames, rowNames, isInteger, legend };
  }
}
