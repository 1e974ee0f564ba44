/**
 * Writes a case as a textbook integer program, whose optimum is the result's `value`, `cost` or `distance`.
 *
 *   x_j_k  the copies of set j in knapsack k     y_i    the share of its profit that item i earns
 *   z_j    the copies of set j in all of them    w_i_j  the share of item i that set j serves
 *   one    the constant 1                        worst  the longest distance
 */
import type { EverydayCase } from "./case.js";
import {
  type FullSet,
  limitsOf,
  mayEnter,
  minimumsOf,
  type Normalised,
  normalise,
  type Offer,
  type UseOf,
} from "./normalise.js";
import { Program, type Relation, type Term } from "./program.js";

const overChosen = (sets: readonly FullSet[], useOf: UseOf): Term[] =>
  sets.map((set, j) => [set.existing ? 0 : useOf(set), `z_${j}`]);
const scaled = (factor: number, terms: readonly Term[]): Term[] => terms.map(([a, name]) => [factor * a, name]);

/** Adds where the sets go, with every limit and rule. An existing set has z = 1, and no x. */
function addChoice(program: Program, instance: EverydayCase["instance"], model: Normalised): void {
  const { sets, knapsacks } = model;
  const placesOf = sets.map((set) => knapsacks.flatMap((knapsack, k) => (mayEnter(set, knapsack) ? [k] : [])));
  for (const [j, { count, required, existing }] of sets.entries()) {
    const z = program.variable(`z_${j}`, { lower: required || existing ? count : 0, upper: count, isInteger: true });
    const xs = placesOf[j].map((k): Term => [1, program.variable(`x_${j}_${k}`, { upper: count, isInteger: true })]);
    if (!existing) program.row([...xs, [-1, z]], "=", 0);
  }
  for (const { places, most, useOf } of limitsOf(instance, model)) {
    const termsOf = (set: FullSet, j: number): Term[] =>
      placesOf[j].filter((k) => places.includes(k)).map((k) => [useOf(set), `x_${j}_${k}`]);
    program.row(sets.flatMap(termsOf), "<=", most);
  }
  for (const { least, useOf } of minimumsOf(instance)) program.row(overChosen(sets, useOf), ">=", least);
  addRules(program, instance, model, placesOf);
}

/** Adds `requires`, `together` and `constraints`. `placesOf` lists the knapsacks that each set may enter. */
function addRules(
  program: Program,
  { constraints = [] }: EverydayCase["instance"],
  { sets, knapsacks }: Normalised,
  placesOf: readonly number[][],
): void {
  const indexOf = new Map(sets.map(({ id }, j) => [id, j]));
  const placed = (sign: number, j: number, k: number): Term[] =>
    placesOf[j].includes(k) ? [[sign, `x_${j}_${k}`]] : [];
  for (const [j, { requires = [], together, count }] of sets.entries()) {
    for (const id of requires)
      program.row(
        [
          [1, `z_${j}`],
          [-count, `z_${indexOf.get(id)}`],
        ],
        "<=",
        0,
      );
    const first = together === undefined ? j : sets.findIndex((set) => set.together === together);
    if (first < j) for (const k of knapsacks.keys()) program.row([...placed(1, j, k), ...placed(-1, first, k)], "=", 0);
  }
  for (const { terms, min, max } of constraints) {
    const row = overChosen(sets, ({ id }) => terms[id] ?? 0);
    if (min !== undefined) program.row(row, ">=", min);
    if (max !== undefined) program.row(row, "<=", max);
  }
}

/** Item i takes shares of the sets that are present. Returns each share, weighted by its offer's amount. */
function addShares(program: Program, i: number, offers: readonly Offer[], relation: Relation): Term[] {
  const shares = offers.map(({ j }): Term => [1, program.variable(`w_${i}_${j}`)]);
  for (const [at, { j }] of offers.entries()) program.row([shares[at], [-1, `z_${j}`]], "<=", 0);
  program.row(shares, relation, 1);
  return offers.map(({ amount }, at) => [amount, shares[at][1]]);
}

/** Returns the terms of the value, and holds each group to its target. */
function addValue(program: Program, { coverage, items, isManifest, groupTargets }: Normalised): Term[] {
  const earnings = items.map(({ profit, need: stated, offers }, i): Term[] => {
    if (isManifest) return [[profit, `z_${i}`]];
    if (coverage === "best") return scaled(profit, addShares(program, i, offers, "<="));
    const need = coverage === "any" ? 1 : stated;
    const y = program.variable(`y_${i}`, { isInteger: coverage === "threshold" });
    program.row([[-need, y], ...offers.map(({ j, amount }): Term => [Math.min(amount, need), `z_${j}`])], ">=", 0);
    return [[profit, y]];
  });
  for (const [name, target] of Object.entries(groupTargets)) {
    const members = items.filter(({ group }) => group === name);
    const earned = earnings.filter((_, i) => items[i].group === name);
    program.row(earned.flat(), ">=", targetOf({ target }, { items: members, isManifest }));
  }
  return earnings.flat();
}

/** The target is an amount or a share such as "95%". Without one it is all profit, so every item must be within reach. */
function targetOf(
  { target = "100%" }: EverydayCase["options"],
  { items, isManifest }: Pick<Normalised, "items" | "isManifest">,
): number {
  const total = items.reduce((sum, { profit, count = 1 }) => sum + profit * (isManifest ? count : 1), 0);
  return typeof target === "number" ? target : (total * Number.parseFloat(target)) / 100;
}

/**
 * The program as LP text. With `radius`, the program of `nearest` only asks whether every item can be served within it,
 * which suits a bisection.
 */
export function lpOf(problem: EverydayCase, { radius }: { radius?: number } = {}): string {
  const { goal, instance, options } = problem;
  const model = normalise(problem);
  const program = new Program();
  addChoice(program, instance, model);
  if (goal === "solve") return program.text("maximize", addValue(program, model));
  if (goal === "cheapest") {
    program.row(addValue(program, model), ">=", targetOf(options, model));
    return program.text(
      "minimize",
      overChosen(model.sets, (set) => set.cost),
    );
  }
  const demand = model.items.filter(({ profit }) => profit > 0);
  if (radius !== undefined) {
    for (const { offers } of demand)
      program.row(
        offers.map(({ j, amount }) => [Number(amount <= radius), `z_${j}`]),
        ">=",
        1,
      );
    return program.text("minimize", []);
  }
  const travel = demand.map(({ offers }, i) => addShares(program, i, offers, "="));
  if (options.measure !== "worst")
    return program.text(
      "minimize",
      travel.flatMap((terms, i) => scaled(demand[i].profit, terms)),
    );
  const worst = program.variable("worst", { upper: Infinity });
  for (const terms of travel) program.row([...terms, [-1, worst]], "<=", 0);
  return program.text("minimize", [[1, worst]]);
}
