/** An exact oracle for tiny linear programs: it tries every vertex, in fractions. It shares no code with the solver. */
import { Random } from "../../src/base/random.js";

const PLACES = 30;
const exact = (value) => {
  const [mantissa, exponent] = value.toExponential().split("e");
  const digits = mantissa.replace(".", "");
  return BigInt(digits) * 10n ** BigInt(PLACES + Number(exponent) - digits.replace("-", "").length + 1);
};
const dot = (a, b) => b.reduce((total, own, j) => total + own * a[j], 0n);

/** Solves square equations, each its coefficients and then its side, as numerators over one positive denominator. */
function intersect(equations) {
  const rows = equations.map((row) => [...row]);
  let last = 1n;
  for (let c = 0; c < rows.length; c++) {
    const at = rows.findIndex((row, r) => r >= c && row[c] !== 0n);
    if (at < 0) return null;
    [rows[c], rows[at]] = [rows[at], rows[c]];
    const own = rows[c];
    for (const [r, row] of rows.entries())
      if (r !== c) rows[r] = row.map((entry, j) => (entry * own[c] - row[c] * own[j]) / last);
    last = own[c];
  }
  const sign = last < 0n ? -1n : 1n;
  return { x: rows.map((row) => sign * row.at(-1)), over: sign * last };
}

function* subsets(list, size, from = 0, taken = []) {
  if (taken.length === size) yield taken;
  else for (let at = from; at < list.length; at++) yield* subsets(list, size, at + 1, [...taken, list[at]]);
}

/** The most of `gain` over the vertices of half-spaces a·x ≤ b, as a fraction, or `null` if there is none. */
function bestVertex(gain, halves) {
  let best = null;
  for (const tight of subsets(halves, gain.length)) {
    const point = intersect(tight);
    if (!point || halves.some((half) => dot(half, point.x) > half.at(-1) * point.over)) continue;
    const value = dot(gain, point.x);
    if (!best || value * best.over > best.value * point.over) best = { value, over: point.over };
  }
  return best;
}

/** For a program to maximise, with dense rows and variables of 0 or more. */
export function exactVerdict({ objective, upper, rows }) {
  const unit = (j) => objective.map((_, other) => Number(other === j));
  const ranges = [...rows, ...upper.map((most, j) => ({ values: unit(j), lower: 0, upper: most }))];
  const halves = ranges.flatMap(({ values, lower = -Infinity, upper: most = Infinity }) =>
    [[...values, most], [...values, lower].map((value) => -value)]
      .filter((half) => half.at(-1) < Infinity)
      .map((half) => half.map(exact)),
  );
  const gain = objective.map(exact);
  const best = bestVertex(gain, halves);
  if (!best) return { status: "infeasible" };
  const cone = [...halves.map((half) => [...half.slice(0, -1), 0n]), [...gain.map(() => 1n), 1n]];
  if (upper.includes(Infinity) && bestVertex(gain, cone).value > 0n) return { status: "unbounded" };
  return { status: "optimal", objective: Number(`${best.value / best.over}e-${PLACES}`) };
}

/** One-digit coefficients times 10^−k … 10^k. Most rows hold, some of them tightly, at a point that is drawn first. */
export function wildProgram(seed, k, mostVariables = 6) {
  const random = new Random(seed);
  const digit = () => Number(`${1 + random.below(9)}e${random.below(2 * k + 1) - k}`);
  const signed = () => (random.below(2) ? digit() : -digit());
  const point = Array.from({ length: 2 + random.below(mostVariables - 1) }, () => (random.below(4) ? digit() : 0));
  const rows = Array.from({ length: 1 + random.below(4) }, () => {
    const values = point.map(() => (random.below(4) ? signed() : 0));
    const reached = Number(`${dot(values.map(exact), point.map(exact))}e-${2 * PLACES}`);
    const side = random.below(8) ? Number(reached.toPrecision(12)) : signed();
    return { values, ...[{ upper: side }, { lower: side }, { lower: side, upper: side }][random.below(3)] };
  });
  const upper = point.map((value) => (random.below(5) ? Math.max(value, digit()) : Infinity));
  return { sense: "maximize", objective: point.map(signed), upper, rows };
}
