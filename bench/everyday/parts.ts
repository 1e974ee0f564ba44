/** The pieces that several everyday families are made of. */
import type { Knapsack, SetRules } from "../../src/index.js";
import type { Dice } from "./dice.js";
import { idsOf, rows, shareOf, times } from "./lists.js";

interface Point {
  x: number;
  y: number;
}

export interface Parcel extends SetRules {
  id: string;
  cost: number;
  profit: number;
}

export const budget = (capacity: number): Knapsack[] => [{ id: "budget", capacity }];
export const distance = (a: Point, b: Point): number => Math.sqrt((a.x - b.x) ** 2 + (a.y - b.y) ** 2);

export const REGIONS = ["north-west", "north-east", "south-west", "south-east"];
export const regionOf = ({ x, y }: Point): string => REGIONS[2 * Number(y < 50) + Number(x >= 50)];

export const place = ({ int }: Dice): Point => ({ x: int(0, 100), y: int(0, 100) });

export const towns = (random: Dice, count: number) =>
  rows("town", count, () => ({ ...place(random), profit: random.int(1, 100) }));
export const sites = (random: Dice, count: number) =>
  rows("site", count, () => ({ ...place(random), cost: random.int(20, 60) }));
export const parcels = ({ int }: Dice, count: number): Parcel[] =>
  rows("parcel", count, () => ({ cost: int(10, 100), profit: int(10, 100) }));

/** Towns, and sites that each reach about `reach` of them. No town is out of every site's reach. */
export function map(random: Dice, size: number, reach: number) {
  const all = towns(random, 2 * size);
  const radius = 100 * Math.sqrt(reach / all.length / Math.PI);
  const near = (site: Point) => all.filter((town) => distance(site, town) <= radius);
  const sets = sites(random, size).map((site) => ({ ...site, items: idsOf(near(site)) }));
  const sitesNear = (town: Point): number => sets.filter((site) => distance(site, town) <= radius).length;
  return { items: all.filter(sitesNear), sets, radius, near, sitesNear };
}

interface SupplyShape {
  needCount: number;
  /** The fewest and the most needs that a set serves. */
  perSet: [number, number];
  share: number;
  /** The largest amount. */
  most: number;
}

/** Sets that give amounts of a few needs. Each need is a share of all that there is. */
export function supplies({ int, some }: Dice, size: number, { needCount, perSet, share, most }: SupplyShape) {
  const names = times(needCount, (at) => `need-${at}`);
  const sets = rows("supply", size, () => {
    const items = some(names, int(...perSet));
    return { cost: int(50, 500) / 100, items, amounts: items.map(() => int(1, most)) };
  });
  const needOf = (id: string): number => shareOf(sets, share, ({ items, amounts }) => amounts[items.indexOf(id)] ?? 0);
  return { items: names.map((id) => ({ id, profit: int(1, 10), need: needOf(id) })), sets };
}

/** Boxes with a weight and a volume, and trucks that hold `room` times as much. */
export function freight(random: Dice, size: number, truckCount: number, room: number) {
  const items = parcels(random, size).map((parcel) => ({ ...parcel, uses: { volume: random.int(5, 50) } }));
  const knapsacks = rows("truck", truckCount, () => ({
    capacity: shareOf(items, (room * random.int(80, 120)) / 100 / truckCount),
    limits: { volume: shareOf(items, room / truckCount, ({ uses }) => uses.volume) },
  }));
  return { items, knapsacks };
}
