/** Instances for `assign`: the public files of three kinds, two seeded families, and the textbook model that the peers get. */

import type { AssignInstance, AssignItem, AssignKnapsack } from "../src/index.js";
import { times } from "./everyday/lists.js";
import { Program, type Term } from "./everyday/program.js";

const byId = (knapsacks: readonly AssignKnapsack[], amountOf: (k: number) => number): Record<string, number> =>
  Object.fromEntries(knapsacks.map(({ id }, k) => [id, amountOf(k)]));

/** Returns a function that takes the next `count` numbers of the text. Some files hold NUL bytes. */
export function numbersOf(text: string): (count: number) => number[] {
  const all = text.replaceAll("\0", " ").trim().split(/\s+/).map(Number);
  return (count) => all.splice(0, count);
}

function generalisedAssignment(text: string): AssignInstance {
  const take = numbersOf(text);
  const [m, n] = take(2);
  const [charges, costs] = [times(m, () => take(n)), times(m, () => take(n))];
  const knapsacks = take(m).map((capacity, k) => ({ id: `k${k}`, capacity }));
  const items = times(n, (j) => ({
    id: `i${j}`,
    costs: byId(knapsacks, (k) => costs[k][j]),
    charges: byId(knapsacks, (k) => charges[k][j]),
  }));
  return { items, knapsacks };
}

function binPacking(text: string): AssignInstance {
  const take = numbersOf(text);
  const [n, capacity] = take(2);
  return {
    items: take(n).map((cost, j) => ({ id: `i${j}`, cost })),
    knapsacks: [{ id: "bin", capacity, count: "unlimited" }],
  };
}

/** The files of Díaz and Fernández have a layout of their own. */
function facilityLocation(text: string, file: string): AssignInstance {
  const take = numbersOf(text);
  const build = (sites: number[][], demands: number[], chargeOf: (j: number, k: number) => number): AssignInstance => {
    const knapsacks = sites.map(([capacity, charge], k) => ({ id: `k${k}`, capacity, charge }));
    return {
      items: demands.map((cost, j) => ({ id: `i${j}`, cost, charges: byId(knapsacks, (k) => chargeOf(j, k)) })),
      knapsacks,
    };
  };
  if (file.startsWith("diaz")) {
    const [n, m] = take(2);
    const [byCustomer, demands, charges, capacities] = [times(n, () => take(m)), take(n), take(m), take(m)];
    return build(
      capacities.map((capacity, k) => [capacity, charges[k]]),
      demands,
      (j, k) => byCustomer[j][k],
    );
  }
  const [m, n] = take(2);
  const [sites, demands, bySite] = [times(m, () => take(2)), take(n), times(m, () => take(n))];
  return build(sites, demands, (j, k) => bySite[k][j]);
}

/** By the name of the data's folder. */
export const ASSIGNMENT_READERS: Readonly<Record<string, (text: string, file: string) => AssignInstance>> = {
  gap: generalisedAssignment,
  binpacking: binPacking,
  sscflp: facilityLocation,
};

/** Returns a function that gives whole numbers from `low` to `high`, by a linear congruential generator. */
function integers(seed: number): (low: number, high: number) => number {
  let state = Math.imul(seed, 0x9e3779b1) + 1;
  return (low, high) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return low + Math.floor((state / 2 ** 32) * (high - low + 1));
  };
}

const VAN_KINDS = [
  { name: "small", capacity: 800, volume: 60, charge: 90 },
  { name: "medium", capacity: 1400, volume: 90, charge: 135 },
  { name: "large", capacity: 2500, volume: 140, charge: 210 },
];

/** Orders with a weight and a volume, for three kinds of van at each of two depots. A depot has a charge and a limit of its own. */
export function vans(size: number, seed: number): AssignInstance {
  const int = integers(seed);
  const items = times(size, (j) => ({ id: `order-${j}`, cost: int(20, 400), uses: { volume: int(1, 25) } }));
  const weight = items.reduce((total, { cost }) => total + cost, 0);
  const clusters = times(2, (l) => ({ id: `depot-${l}`, capacity: Math.round(0.7 * weight), charge: int(100, 300) }));
  const knapsacks = clusters.flatMap(({ id: cluster }) =>
    VAN_KINDS.map(({ name, capacity, volume, charge }) => ({
      id: `${cluster}-${name}`,
      cluster,
      capacity,
      limits: { volume },
      charge: charge + int(0, 15),
      count: Math.ceil(size / 20),
    })),
  );
  return { items, knapsacks, clusters };
}

/** Customers, facilities that may be opened, and the warehouses that supply those. Transport is charged by distance. */
export function warehouses(size: number, seed: number): AssignInstance {
  const int = integers(seed);
  const place = (): { x: number; y: number } => ({ x: int(0, 1000), y: int(0, 1000) });
  const items = times(size, (j) => ({ id: `customer-${j}`, cost: int(5, 35), ...place() }));
  const clusters = times(4, (l) => ({ id: `warehouse-${l}`, capacity: size * int(6, 8), charge: size * int(5, 15) }));
  const knapsacks = times(Math.ceil(size / 4), place).map(({ x, y }, k) => ({
    id: `facility-${k}`,
    x,
    y,
    capacity: int(200, 500),
    charge: int(400, 900),
    cluster: `warehouse-${2 * Number(x < 500) + Number(y < 500)}`,
  }));
  return { items, knapsacks, clusters, rate: 0.01 };
}

/** The model for single items and one tier of clusters, with no other rule. Copies of a knapsack open in their order. */
export function assignmentModel({ items, knapsacks: kinds, clusters = [], rate = 0 }: AssignInstance): string {
  const program = new Program();
  const binary = (name: string): string => program.variable(name, { isInteger: true });
  const knapsacks = kinds.flatMap((kind) => times(Number(kind.count ?? 1), (copy) => ({ ...kind, copy })));
  const costOf = (item: AssignItem, { id }: AssignKnapsack): number => item.costs?.[id] ?? Number(item.cost);
  const chargeOf = (item: AssignItem, { id, x = 0, y = 0 }: AssignKnapsack): number =>
    item.charges?.[id] ?? (rate && rate * Number(item.cost) * Math.hypot(Number(item.x) - x, Number(item.y) - y));
  const loadOf = (k: number, useOf: typeof costOf): Term[] =>
    items.map((item, j) => [useOf(item, knapsacks[k]), `x_${j}_${k}`]);
  const atMost = (lesser: string, greater: string): void =>
    program.row(
      [
        [1, lesser],
        [-1, greater],
      ],
      "<=",
      0,
    );
  const objective = clusters.map(({ charge = 0 }, l): Term => [charge, binary(`c_${l}`)]);
  for (const [k, knapsack] of knapsacks.entries()) {
    const open = binary(`y_${k}`);
    objective.push(
      [knapsack.charge ?? 0, open],
      ...items.map((item, j): Term => [chargeOf(item, knapsack), binary(`x_${j}_${k}`)]),
    );
    program.row([...loadOf(k, costOf), [-knapsack.capacity, open]], "<=", 0);
    for (const [name, limit] of Object.entries(knapsack.limits ?? {}))
      program.row([...loadOf(k, ({ uses }) => uses?.[name] ?? 0), [-limit, open]], "<=", 0);
    if (knapsack.copy > 0) atMost(open, `y_${k - 1}`);
    if (knapsack.charge && !knapsack.count) for (const j of items.keys()) atMost(`x_${j}_${k}`, open);
    if (knapsack.cluster) atMost(open, `c_${clusters.findIndex(({ id }) => id === knapsack.cluster)}`);
  }
  for (const [l, { id, capacity }] of clusters.entries()) {
    const load = knapsacks.flatMap(({ cluster }, k) => (cluster === id ? loadOf(k, costOf) : []));
    program.row([...load, [-Number(capacity), `c_${l}`]], "<=", 0);
  }
  for (const j of items.keys())
    program.row(
      knapsacks.map((_, k): Term => [1, `x_${j}_${k}`]),
      "=",
      1,
    );
  return program.text("minimize", objective);
}
