/** Small seeded integer programs, an oracle for them that shares nothing with `src/mip`, and ways to run each path of the solver. */
import { expect } from "vitest";
import { Random } from "../../src/base/random.js";
import { solveLp } from "../../src/lp/index.js";
import { checkMip } from "../../src/mip/api/check-mip.js";
import { MipSession } from "../../src/mip/api/session.js";
import { SETTINGS } from "../../src/mip/search/run.js";

export const listOf = (length, make) => Array.from({ length }, (_, at) => make(at));
const dot = (a, b) => a.reduce((total, entry, at) => total + entry * b[at], 0);

function dice(seed) {
  const random = new Random(seed);
  const int = (min, max) => min + random.below(max - min + 1);
  return { int, pick: (...choices) => choices[random.below(choices.length)], chance: (share) => random.unit() < share };
}

/**
 * Dense rows of both signs around a point that is often feasible. Bounds are negative, fractional or infinite. Where an
 * integer column's bound is infinite, a row holds it, so `ranges` can say which values the oracle must try.
 */
export function anyProgram(seed, continuousCount = 0) {
  const { int, pick, chance } = dice(seed);
  const integerCount = int(1, continuousCount > 0 ? 3 : 5);
  const count = integerCount + continuousCount;
  const ranges = listOf(count, () => pick(0, 0, int(-3, 2))).map((low) => [low, low + pick(1, 1, 2, 3)]);
  const point = ranges.map(([low, high]) => int(low, high));
  const unit = pick(1, 1, 0.5, 0.1);
  const decimal = (value) => Number(value.toFixed(6));
  const rows = listOf(int(1, 5), () => {
    const values = listOf(count, () => (chance(0.35) ? 0 : decimal(unit * pick(1, -1, int(-9, 9), int(-9, 9)))));
    const near = (sign) => decimal(dot(values, point) + sign * unit * pick(0, 0.5, 1, 3.25, 7, -1));
    const equal = chance(0.9) ? near(0) : near(1);
    return {
      values,
      ...pick(
        { upper: near(1) },
        { lower: near(-1) },
        { lower: near(-1), upper: near(1) },
        { lower: equal, upper: equal },
      ),
    };
  });
  const boundOn = (side, sign) =>
    ranges.map((range, j) => {
      if (j >= integerCount) return pick(range[side], range[side] + sign * 0.7, sign * Infinity);
      if (chance(0.75)) return range[side] + sign * pick(0, 0, 0.5, 0.999);
      rows.push({ values: listOf(count, (k) => (k === j ? 2 * sign : 0)), upper: 2 * sign * range[side] + 1 });
      return sign * Infinity;
    });
  const program = {
    sense: pick("minimize", "maximize"),
    objective: listOf(count, () => pick(0, int(-9, 9), int(-9, 9), int(-99, 99) / 10)),
    offset: pick(0, 0, -7.5),
    lower: boundOn(0, -1),
    upper: boundOn(1, 1),
    rows,
    integers: listOf(integerCount, (j) => j),
  };
  return { program, ranges: ranges.slice(0, integerCount) };
}

const sparseRow = (count, entries, sides) => ({
  values: listOf(count, (j) => entries.reduce((total, [column, value]) => total + (column === j ? value : 0), 0)),
  ...sides,
});

/** Fixed charges for production with stock, as in lot sizing. `bigM` limits each period's production. */
export function lotSizing(seed, bigM) {
  const { int } = dice(seed);
  const periods = 6;
  const count = 3 * periods;
  const [make, stock] = [(t) => periods + t, (t) => 2 * periods + t];
  const rows = listOf(periods, (t) => {
    const demand = int(10, 90) / 10;
    const balance = [[make(t), 1], [stock(t), -1], ...(t > 0 ? [[stock(t - 1), 1]] : [])];
    return [
      sparseRow(count, balance, { lower: demand, upper: demand }),
      sparseRow(
        count,
        [
          [make(t), 1],
          [t, -(bigM ?? int(10, 20))],
        ],
        { upper: 0 },
      ),
    ];
  }).flat();
  const objective = listOf(count, (j) => (j < periods ? int(10, 40) : int(1, 4)));
  const upper = listOf(count, (j) => (j < periods ? 1 : Infinity));
  return {
    program: { objective, upper, rows, integers: listOf(periods, (j) => j) },
    ranges: listOf(periods, () => [0, 1]),
  };
}

/** Four jobs on one machine. For each pair, a binary column and two big-M rows say which comes first. */
export function sequencing(seed, bigM) {
  const { int } = dice(seed);
  const pairs = listOf(4, (a) => listOf(a, (b) => [a, b])).flat();
  const count = pairs.length + 4;
  const length = listOf(4, () => int(10, 90) / 10);
  const rows = pairs.flatMap(([a, b], order) => {
    const [startA, startB] = [pairs.length + a, pairs.length + b];
    return [
      sparseRow(
        count,
        [
          [startA, 1],
          [startB, -1],
          [order, bigM],
        ],
        { upper: bigM - length[a] },
      ),
      sparseRow(
        count,
        [
          [startB, 1],
          [startA, -1],
          [order, -bigM],
        ],
        { upper: -length[b] },
      ),
    ];
  });
  const program = {
    objective: listOf(count, (j) => (j < pairs.length ? 0 : int(1, 9))),
    lower: listOf(count, (j) => (j < pairs.length ? 0 : int(0, 6))),
    upper: listOf(count, (j) => (j < pairs.length ? 1 : Infinity)),
    rows,
    integers: listOf(pairs.length, (j) => j),
  };
  return { program, ranges: pairs.map(() => [0, 1]) };
}

/** Binary and general integer columns under knapsacks, conflicts, an equation and a repeated row. */
export function packing(seed) {
  const { int, chance } = dice(seed);
  const count = 12;
  const ranges = listOf(count, (j) => [0, j < 2 ? 2 : 1]);
  const knapsacks = listOf(3, () => {
    const values = listOf(count, () => (chance(0.2) ? 0 : 2 * int(3, 30)));
    return {
      values,
      upper: Math.round(
        0.45 *
          dot(
            values,
            ranges.map(([, high]) => high),
          ),
      ),
    };
  });
  const conflicts = listOf(9, () => {
    const first = int(2, count - 2);
    return sparseRow(
      count,
      [
        [first, 1],
        [int(first + 1, count - 1), chance(0.8) ? 1 : 3],
      ],
      { upper: chance(0.8) ? 1 : 3 },
    );
  });
  const rows = [
    ...knapsacks,
    ...conflicts,
    sparseRow(
      count,
      [
        [2, 1],
        [int(3, 6), 1],
        [int(7, 11), chance(0.5) ? 0 : 1],
      ],
      { lower: 1, upper: 1 },
    ),
    { values: knapsacks[0].values.map((value) => 2 * value), upper: 2 * knapsacks[0].upper + 5 },
  ];
  const objective = listOf(count, (j) => (j === 11 ? int(-20, 20) : int(20, 90)));
  return {
    program: { sense: "maximize", objective, upper: ranges.map(([, high]) => high), rows, integers: true },
    ranges,
  };
}

/**
 * Tries every value of the integer columns, which come first, and leaves the others to `solveLp`. Returns the answers, best
 * first, or "unbounded". With `objective`, the LPs optimise that in place of the program's own.
 */
export function enumerate({ program, ranges }, objective = program.objective) {
  const { sense, rows, offset = 0 } = program;
  const { length } = ranges;
  const answers = [];
  let isUnbounded = false;
  const rest = (side, activity) => (side === undefined ? side : Number((side - activity).toFixed(5)));
  const visit = (whole) => {
    const left = rows.map(({ values, lower, upper }) => {
      const activity = dot(whole, values);
      return { values: values.slice(length), lower: rest(lower, activity), upper: rest(upper, activity) };
    });
    const [lower, upper] = [program.lower?.slice(length), program.upper?.slice(length)];
    const { status, values } = solveLp({ sense, objective: objective.slice(length), lower, upper, rows: left });
    isUnbounded ||= status === "unbounded";
    if (status === "optimal") answers.push([...whole, ...values]);
    else expect(["infeasible", "unbounded"]).toContain(status);
  };
  const holds = (whole) =>
    rows.every(({ values, lower = -Infinity, upper = Infinity }) => {
      const activity = dot(whole, values);
      return activity >= lower - 1e-9 && activity <= upper + 1e-9;
    });
  const extend = (whole) => {
    const range = ranges[whole.length];
    if (range) for (let value = range[0]; value <= range[1]; value++) extend([...whole, value]);
    else if (length < objective.length) visit(whole);
    else if (holds(whole)) answers.push(whole);
  };
  extend([]);
  const sign = sense === "maximize" ? 1 : -1;
  const scored = answers.map((values) => ({ values, objective: offset + dot(values, program.objective) }));
  return isUnbounded ? "unbounded" : scored.sort((a, b) => sign * (b.objective - a.objective));
}

/** A tiny program ends in the plain tree. The other two send it through presolve, cuts and restarts. */
export const PATHS = {
  "the plain tree": SETTINGS,
  "branch and cut": { ...SETTINGS, maxPlainSize: -1 },
  "early restarts": { maxPlainSize: -1, restartFraction: 0.01, treeAllowance: 0 },
};

export const solveBy = (settings, program, options = {}) =>
  new MipSession(checkMip(program), options, performance.now(), settings).run();

/** Checks that an answer is whole where it must be, within its bounds and rows, and worth what the result says. */
export function expectAnswer({ objective, offset = 0, lower, upper, rows, integers }, result) {
  const values = [...result.values];
  expect(values.filter((value, j) => (integers === true || integers.includes(j)) && !Number.isInteger(value))).toEqual(
    [],
  );
  expect(values.filter((value, j) => value < (lower?.[j] ?? 0) || value > (upper?.[j] ?? Infinity))).toEqual([]);
  const isBroken = (row) => dot(values, row.values) < row.lower - 1e-5 || dot(values, row.values) > row.upper + 1e-5;
  expect(rows.filter(isBroken)).toEqual([]);
  expect(result.objective).toBeCloseTo(offset + dot(values, objective), 9);
}

/** Checks a result that ran to its end against the oracle's answers. */
export function expectVerdict(program, answers, result) {
  expect(result.status).toBe(answers === "unbounded" ? answers : answers.length > 0 ? "optimal" : "infeasible");
  expect(result.stoppedBy).toBe("proof");
  if (result.status !== "optimal") return expect([result.objective, result.values]).toEqual([null, null]);
  const optimum = answers[0].objective;
  expectAnswer(program, result);
  expect(Math.abs(result.objective - optimum)).toBeLessThanOrEqual(1e-6 * Math.max(1, Math.abs(optimum)));
  expectValidBound(program, optimum, result.bound);
  expect(result.gap).toBeLessThanOrEqual(1e-6);
}

export function expectValidBound({ sense }, optimum, bound) {
  const excess = sense === "maximize" ? bound - optimum : optimum - bound;
  if (!(excess >= 0)) expect(excess).toBeGreaterThanOrEqual(-1e-7 * Math.max(1, Math.abs(optimum)));
}

/** Market split (Cornuéjols and Dawande, 1999): answers are easy to find, and no tree proves the best one soon. */
export function marketSplit(seed) {
  const { int } = dice(seed);
  const [rowCount, count] = [5, 40];
  const rows = listOf(rowCount, (row) => {
    const shares = listOf(count, () => int(0, 99));
    const half = Math.floor(shares.reduce((a, b) => a + b) / 2);
    return { values: [...shares, ...listOf(rowCount, (other) => +(other === row))], lower: half, upper: half };
  });
  const isShare = listOf(count + rowCount, (j) => j < count);
  return {
    objective: isShare.map((own) => +!own),
    upper: isShare.map((own) => (own ? 1 : Infinity)),
    rows,
    integers: true,
  };
}

/** A round robin in which each team plays once a week, and at most twice in each period. */
export function timetable(teamCount) {
  const pairs = listOf(teamCount, (a) => listOf(a, (b) => [a, b])).flat();
  const [weeks, periods, teams] = [teamCount - 1, teamCount / 2, teamCount].map((count) => listOf(count, (at) => at));
  const games = pairs.flatMap((pair) => weeks.flatMap((week) => periods.map((period) => ({ pair, week, period }))));
  const row = (test, lower, upper) => {
    const columns = games.flatMap((game, j) => (test(game) ? [j] : []));
    return { columns, values: columns.map(() => 1), lower, upper };
  };
  const rows = [
    ...pairs.map((pair) => row((game) => game.pair === pair, 1, 1)),
    ...weeks.flatMap((week) =>
      periods.map((period) => row((game) => game.week === week && game.period === period, 1, 1)),
    ),
    ...teams.flatMap((team) => [
      ...weeks.map((week) => row((game) => game.week === week && game.pair.includes(team), 1, 1)),
      ...periods.map((period) => row((game) => game.period === period && game.pair.includes(team), 0, 2)),
    ]),
  ];
  return { objective: games.map(() => 0), upper: games.map(() => 1), rows, integers: true };
}
