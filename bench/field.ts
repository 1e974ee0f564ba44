/** Seeded families shaped like users' problems. The reference values depend on every draw, so the output must not change. */
import type { Instance, Knapsack } from "../src/index.js";

interface Dice {
  unit: () => number;
  int: (low: number, high: number) => number;
  normal: () => number;
}
type Point = readonly number[];

function dice(seed: number, size: number): Dice {
  let state = Math.imul(seed, 0x9e3779b1) ^ size;
  const unit = () => {
    state = (Math.imul(state, 1664525) + 1013904223) | 0;
    const mixed = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    return ((mixed ^ (mixed >>> 13)) >>> 0) / 2 ** 32;
  };
  const int = (low: number, high: number): number => low + Math.floor(unit() * (high - low + 1));
  const normal = () => Math.sqrt(-2 * Math.log(1 - unit())) * Math.cos(2 * Math.PI * unit());
  return { unit, int, normal };
}
const times = <T>(count: number, make: (i: number) => T): T[] => Array.from({ length: count }, (_, i) => make(i));
const total = <T>(rows: readonly T[], of = (row: T): number => (row as { cost: number }).cost): number =>
  rows.reduce((sum, row) => sum + of(row), 0);
const one = (capacity: number): Knapsack[] => [{ id: "budget", capacity }];
const within = (points: readonly Point[], [x, y]: Point, radius: number): string[] =>
  points.flatMap(([u, v], i) => ((u - x) ** 2 + (v - y) ** 2 <= radius ** 2 ? [`i${i}`] : []));

/** Points gathered in towns of very different sizes, in a square of side 100. */
function towns(count: number, { unit, normal }: Dice): Point[] {
  const centres = times(Math.ceil(count / 80), () => [100 * unit(), 100 * unit(), 1.5 + 5 * unit()]);
  return times(count, () => {
    const [x, y, spread] = centres[Math.floor(centres.length * unit() ** 2)];
    return unit() < 0.2 ? [100 * unit(), 100 * unit()] : [x + spread * normal(), y + spread * normal()];
  });
}

const FIELD: Record<string, (size: number, die: Dice) => Instance> = {
  /** `size` customers and 100 candidate stores in a square; open 15. Many items and few sets. */
  stores(size, { unit, int }) {
    const points = times(size, () => [30 * unit(), 30 * unit()]);
    return {
      items: times(size, (i) => ({ id: `i${i}`, profit: int(1, 100) })),
      sets: times(100, (j) => ({ id: `s${j}`, cost: 1, items: within(points, [30 * unit(), 30 * unit()], 4.25) })),
      knapsacks: one(15),
    };
  },

  /** `size` settlements, each a candidate for a clinic; open one in 25. */
  clinics(size, die) {
    const points = towns(size, die);
    return {
      items: times(size, (i) => ({ id: `i${i}`, profit: Math.ceil(100 * Math.exp(die.normal())) })),
      sets: points.map((at, j) => ({ id: `s${j}`, cost: 1, items: within(points, at, 200 / Math.sqrt(size)) })),
      knapsacks: one(Math.round(size / 25)),
    };
  },

  /** `size` masts, each paid by its own district; nine districts in three regions. */
  districts(size, die) {
    const points = towns(4 * size, die);
    const third = (value) => Math.min(2, Math.max(0, Math.floor(value / 33.4)));
    const sets = times(size, (j) => {
      const [at, reach] = [points[j], 0.7 + 0.6 * die.unit()];
      const items = within(points, at, (reach * 110) / Math.sqrt(size));
      const cost = Math.round(400 + 900 * reach * (0.7 + 0.6 * die.unit()));
      return { id: `s${j}`, cost, items, onlyKnapsacks: [`k${3 * third(at[0]) + third(at[1])}`] };
    });
    const knapsacks = times(9, (k) => ({
      id: `k${k}`,
      capacity: Math.round(0.12 * total(sets.filter((set) => set.onlyKnapsacks[0] === `k${k}`))),
      cluster: `c${Math.floor(k / 3)}`,
    }));
    const clusters = times(3, (l) => ({
      id: `c${l}`,
      capacity: Math.round(0.85 * total(knapsacks.slice(3 * l, 3 * l + 3), (row) => row.capacity)),
    }));
    const items = times(4 * size, (i) => ({ id: `i${i}`, profit: Math.ceil(100 * Math.exp(die.normal())) }));
    return { items, sets, knapsacks, clusters };
  },

  /** `size` products and 2,000 survey respondents in taste segments; stock 6 (a reach analysis). */
  survey(size, { unit, int, normal }) {
    const appeal = times(size, () => 0.5 * normal());
    const tastes = times(12, () => times(size, () => 0.8 * normal()));
    const people = times(2000, () => [tastes[int(0, 11)], 0.7 * normal()]);
    const likes = (j) =>
      people.flatMap(([taste, keen], i) =>
        unit() < 1 / (1 + Math.exp(2.8 - appeal[j] - taste[j] - keen)) ? [`i${i}`] : [],
      );
    return {
      items: times(2000, (i) => ({ id: `i${i}`, profit: 1 })),
      sets: times(size, (j) => ({ id: `s${j}`, cost: 1, items: likes(j) })),
      knapsacks: one(6),
    };
  },

  /** `size` tests that walk a call graph, with times in milliseconds; six runners in two pools. */
  suite(size, { unit, int, normal }) {
    const functions = times(size, (f) => ({
      blocks: times(int(1, 6), (b) => ({ lines: int(1, 12), chance: b === 0 ? 1 : unit() })),
      calls: times(f < 20 ? 0 : int(0, 4), () => Math.floor(f * unit() ** 2)),
    }));
    const sets = times(size, (j) => {
      const [seen, items] = [new Set([int(0, size - 1)]), []];
      for (const f of seen) {
        for (const [b, { chance }] of functions[f].blocks.entries()) if (unit() < chance) items.push(`i${f}.${b}`);
        for (const callee of functions[f].calls) if (unit() < 0.8) seen.add(callee);
      }
      return { id: `s${j}`, cost: Math.ceil((50 + 5 * items.length) * Math.exp(0.8 * normal())), items };
    });
    const each = Math.round((0.012 * total(sets)) / 6);
    return {
      items: functions.flatMap(({ blocks }, f) => blocks.map(({ lines }, b) => ({ id: `i${f}.${b}`, profit: lines }))),
      sets,
      knapsacks: times(6, (k) => ({ id: `k${k}`, capacity: each, cluster: `c${k % 2}` })),
      clusters: times(2, (l) => ({ id: `c${l}`, capacity: Math.round(2.5 * each) })),
    };
  },

  /** `size` nodes of a network with hubs; a monitor sees its node and the neighbours. Place one in 12. */
  network(size, { int }) {
    const near = times(size, (v) => new Set([v]));
    const ends = [0];
    for (let v = 1; v < size; v++) {
      for (const u of times(3, (n) => (n === 0 ? ends[int(0, ends.length - 1)] : int(0, v - 1)))) {
        near[u].add(v);
        near[v].add(u);
        ends.push(u, v);
      }
    }
    return {
      items: times(size, (i) => ({ id: `i${i}`, profit: 1 })),
      sets: near.map((nodes, j) => ({ id: `s${j}`, cost: 1, items: [...nodes].map((i) => `i${i}`) })),
      knapsacks: one(Math.round(size / 12)),
    };
  },

  /** `size` orders in kilograms for vans of three types: some chilled, some promised, and few drops a van. */
  fleet(size, { unit, int, normal }) {
    const count = Math.max(4, Math.round(size / 12));
    const knapsacks = times(count, (k) => ({
      id: `k${k}`,
      capacity: [1200, 3500, 7500][k % 3],
      maxSets: [6, 10, 14][k % 3],
      cluster: `c${k % 4}`,
    }));
    const items = times(size, (i) => {
      const cost = Math.min(5000, Math.ceil(380 * Math.exp(0.9 * normal())));
      const rule = unit() < 0.2 ? { onlyClusters: ["c0"] } : unit() < 0.1 ? { required: cost < 1000 } : {};
      return { id: `i${i}`, cost, profit: int(20, 80) + Math.round(cost * (0.2 + 0.3 * unit())), ...rule };
    });
    const held = (l) =>
      total(
        knapsacks.filter((row) => row.cluster === `c${l}`),
        (row) => row.capacity,
      );
    return { items, knapsacks, clusters: times(4, (l) => ({ id: `c${l}`, capacity: Math.round(0.92 * held(l)) })) };
  },

  /** `size` projects with costs in cents, each eligible for two or three funds. */
  grants(size, { unit, int, normal }) {
    const count = Math.max(5, Math.round(size / 20));
    const items = times(size, (i) => {
      const cost = Math.round(2e6 * Math.exp(0.7 * normal()));
      const onlyKnapsacks = [...new Set(times(int(2, 3), () => `k${int(0, count - 1)}`))];
      return { id: `i${i}`, cost, profit: Math.ceil((cost / 2e4) ** 0.8 * (0.6 + 0.8 * unit())), onlyKnapsacks };
    });
    const capacity = () => 1e5 * Math.round(((0.4 * total(items)) / count / 1e5) * (0.5 + unit()));
    return { items, knapsacks: times(count, (k) => ({ id: `k${k}`, capacity: capacity() })) };
  },

  /** `size` consignments with a weight and a volume; holds on decks, decks on two ships. */
  freight(size, { unit, int, normal }) {
    const items = times(size, (i) => {
      const cost = Math.ceil(900 * Math.exp(0.6 * normal()));
      const volume = Math.ceil((cost / 25) * Math.exp(0.7 * normal()));
      const profit = Math.round(Math.max(cost, 25 * volume) * (0.8 + 0.4 * unit()));
      return { id: `i${i}`, cost, profit, uses: { volume, ...(int(0, 9) === 0 ? { plugs: 1 } : {}) } };
    });
    const count = 4 * Math.ceil(size / 100);
    const [weight, room] = [total(items), total(items, (row) => row.uses.volume)].map((sum) => (0.5 * sum) / count);
    const knapsacks = times(count, (k) => ({
      id: `k${k}`,
      capacity: Math.round(weight * (0.7 + 0.6 * unit())),
      limits: { volume: Math.round(room * (0.7 + 0.6 * unit())) },
      cluster: `deck${k % 4}`,
    }));
    const decks = times(4, (l) => ({
      id: `deck${l}`,
      capacity: Math.round((weight * count) / 4.1),
      parent: `ship${l % 2}`,
    }));
    const ships = times(2, (l) => ({
      id: `ship${l}`,
      capacity: Math.round((weight * count) / 2.2),
      limits: { plugs: Math.ceil(size / 60) },
    }));
    return { items, knapsacks, clusters: [...decks, ...ships] };
  },

  /** A short manifest: `size` kinds of crate, several of each, with a weight and a volume, for four containers on two ships. */
  manifest(size, { int }) {
    return {
      items: times(size, (i) => ({
        id: `i${i}`,
        cost: int(8, 60),
        profit: int(20, 400),
        count: int(3, 14),
        uses: { volume: int(1, 9) },
      })),
      knapsacks: times(4, (k) => ({
        id: `k${k}`,
        capacity: int(70, 200),
        limits: { volume: int(10, 30) },
        cluster: `c${k % 2}`,
      })),
      clusters: times(2, (l) => ({ id: `c${l}`, capacity: int(150, 330) })),
    };
  },

  /** `size` options: three mast heights a plot and one mast a plot at most, with money by region and crew days in all. */
  towers(size, die) {
    const plots = Math.ceil(size / 3);
    const points = towns(10 * plots, die);
    const sets = times(size, (j) => {
      const [plot, height] = [Math.floor(j / 3), j % 3];
      const items = within(points, points[plot], ([45, 65, 90][height] * (0.85 + 0.3 * die.unit())) / Math.sqrt(plots));
      const cost = Math.round([500, 900, 1600][height] * (0.7 + 0.6 * die.unit()));
      const region = Math.min(3, Math.max(0, Math.floor(points[plot][0] / 25)));
      return {
        id: `s${j}`,
        cost,
        items,
        uses: { crew: die.int(4, 12) + 3 * height, [`plot${plot}`]: 1 },
        onlyKnapsacks: [`k${region}`],
      };
    });
    const money = (k) => Math.round(0.07 * total(sets.filter((set) => set.onlyKnapsacks[0] === `k${k}`)));
    return {
      items: times(10 * plots, (i) => ({ id: `i${i}`, profit: Math.ceil(100 * Math.exp(die.normal())) })),
      sets,
      knapsacks: times(4, (k) => ({ id: `k${k}`, capacity: money(k), cluster: "state" })),
      clusters: [{ id: "state", capacity: Math.round(0.06 * total(sets)) }],
      limits: { crew: Math.round(1.5 * plots), ...Object.fromEntries(times(plots, (plot) => [`plot${plot}`, 1])) },
    };
  },
};

export function field(family: string, size: number, seed = 1): Instance {
  if (!Object.hasOwn(FIELD, family))
    throw new Error(`unknown family "${family}": choose from ${Object.keys(FIELD).join(", ")}`);
  return FIELD[family](size, dice(seed, size));
}
