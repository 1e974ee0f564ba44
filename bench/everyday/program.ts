/** An integer program that is written out in the CPLEX LP format. */

export type Term = readonly [coefficient: number, name: string];
export type Relation = "<=" | "=" | ">=";

/** An empty sum is written with the variable `one`, which is fixed at 1. */
function expression(terms: readonly Term[]): string {
  const written = terms.filter(([a]) => a !== 0).map(([a, name]) => `${a < 0 ? "-" : "+"} ${Math.abs(a)} ${name}`);
  return written.join(" ") || "0 one";
}

export class Program {
  private readonly rows: string[] = [];
  private readonly bounds = ["one = 1"];
  private readonly integers: string[] = [];

  /** Declares a variable, and returns its name. */
  variable(name: string, { lower = 0, upper = 1, isInteger = false } = {}): string {
    this.bounds.push(`${lower} <= ${name} <= ${upper === Infinity ? "inf" : upper}`);
    if (isInteger) this.integers.push(name);
    return name;
  }

  row(terms: readonly Term[], relation: Relation, side: number): void {
    this.rows.push(`r${this.rows.length}: ${expression(terms)} ${relation} ${side}`);
  }

  text(sense: "maximize" | "minimize", objective: readonly Term[]): string {
    const head = [sense, `objective: ${expression(objective)}`, "subject to"];
    return [...head, ...this.rows, "bounds", ...this.bounds, "general", ...this.integers, "end", ""].join("\n");
  }
}
