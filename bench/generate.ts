/**
 * Seeded instance families of any size. The reference values depend on every draw, so the output must not change.
 *
 *   random  uniform sets, costs unrelated to size
 *   sites   discs over points in the plane (facility siting)
 *   skewed  heavy-tailed item popularity, cost grows with size (test suites, audiences)
 *   cargo   no coverage, about 25 weakly correlated items a knapsack
 *   crates  no coverage, about 3 strongly correlated items a knapsack (packing is the hard part)
 */
import type { Instance } from "../src/index.js";

export const COVERAGE_FAMILIES = ["random", "sites", "skewed"];
export const FAMILIES = [...COVERAGE_FAMILIES, "cargo", "crates"];

export function generate(family: string, setCount: number, seed = 1): Instance {
  let state = Math.imul(seed, 0x9e3779b1) ^ setCount;
  const unit = () => {
    state = (Math.imul(state, 1664525) + 1013904223) | 0;
    const mixed = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    return ((mixed ^ (mixed >>> 13)) >>> 0) / 2 ** 32;
  };
  const int = (low: number, high: number): number => low + Math.floor(unit() * (high - low + 1));
  const times = <T>(count: number, make: (i: number) => T): T[] => Array.from({ length: count }, (_, i) => make(i));

  // Knapsacks of 0.5 to 1.5 times the mean, about five a cluster; a cluster holds 60-90% of their sum.
  const containers = (count: number, total: number) => {
    const clusterCount = Math.max(2, Math.round(count / 5));
    const knapsacks = times(count, (k) => ({
      id: `k${k}`,
      capacity: Math.ceil((total / count / 0.75) * (0.5 + unit())),
      cluster: `c${k % clusterCount}`,
    }));
    const sums = times(clusterCount, () => 0);
    for (let k = 0; k < count; k++) sums[k % clusterCount] += knapsacks[k].capacity;
    const clusters = sums.map((sum, l) => ({ id: `c${l}`, capacity: Math.ceil(sum * (0.6 + 0.3 * unit())) }));
    return { knapsacks, clusters };
  };
  const totalCost = (rows: { cost: number }[]): number => rows.reduce((sum, row) => sum + row.cost, 0);

  if (family === "cargo" || family === "crates") {
    const items = times(setCount, (i) => {
      const cost = int(10, 1000);
      return { id: `i${i}`, profit: family === "crates" ? cost + 100 : Math.max(1, cost + int(-100, 100)), cost };
    });
    const count = Math.max(4, Math.round(setCount / (family === "crates" ? 6 : 50)));
    return { items, ...containers(count, totalCost(items) / 2) };
  }

  const itemCount = Math.round(setCount * 2.5);
  const items = times(itemCount, (i) => ({ id: `i${i}`, profit: int(1, 100) }));
  const draw = (size: number, pick: () => number): number[] => [...new Set(times(size, pick))];
  let cover: () => { cost: number; members: number[] };
  if (family === "random") {
    cover = () => ({ cost: int(10, 100), members: draw(int(5, 35), () => int(0, itemCount - 1)) });
  } else if (family === "skewed") {
    cover = () => {
      const members = draw(Math.min(400, Math.ceil(8 / (1 - unit()) ** 0.6)), () =>
        Math.floor(itemCount * unit() ** 3),
      );
      return { cost: 5 + Math.ceil(members.length * (1 + 2 * unit())), members };
    };
  } else if (family === "sites") {
    const side = Math.sqrt(itemCount / 16); // 16 points a unit cell
    const cells = new Map();
    times(itemCount, (i) => {
      const [x, y] = [unit() * side, unit() * side];
      const key = `${Math.floor(x)},${Math.floor(y)}`;
      (cells.get(key) ?? cells.set(key, []).get(key)).push([i, x, y]);
    });
    cover = () => {
      const [x, y, radius] = [unit() * side, unit() * side, 0.4 + 0.45 * unit()];
      const near = times(
        9,
        (n) => cells.get(`${Math.floor(x) + (n % 3) - 1},${Math.floor(y) + Math.floor(n / 3) - 1}`) ?? [],
      );
      const members = near
        .flat()
        .filter(([, u, v]) => (u - x) ** 2 + (v - y) ** 2 <= radius ** 2)
        .map(([i]) => i);
      return { cost: Math.ceil(20 + 90 * radius ** 2 * (0.7 + 0.6 * unit())), members };
    };
  } else {
    throw new Error(`unknown family "${family}": choose from ${FAMILIES.join(", ")}`);
  }
  const sets = times(setCount, (j) => {
    const { cost, members } = cover();
    return { id: `s${j}`, cost, items: members.map((i) => `i${i}`) };
  });
  return { items, sets, ...containers(Math.max(6, Math.round(setCount / 50)), totalCost(sets) * 0.08) };
}
