/** A case with its defaults filled in, and its limits and minimums as lists. It follows docs/model.md, and shares no code with the solver. */
import type { Cluster, CoverSet, Id, Instance, Item, Knapsack, Position, Site } from "../../src/index.js";
import type { EverydayCase } from "./case.js";

/** What set `j` gives to an item. For `nearest`, the amount is a distance. */
export interface Offer {
  j: number;
  amount: number;
}

export type FullItem = Item & { profit: number; need: number; offers: Offer[] };
export type FullSet = Site & Pick<CoverSet, "amounts"> & { cost: number; count: number };
/** `above` lists the clusters that it lies in. */
export type FullKnapsack = Partial<Knapsack> & { id: Id; above: Id[] };

export interface Normalised {
  coverage: NonNullable<Instance["coverage"]>;
  items: FullItem[];
  sets: FullSet[];
  knapsacks: FullKnapsack[];
  clusters: readonly Cluster[];
  groupTargets: NonNullable<Instance["groupTargets"]>;
  /** Each item is its own set, and every copy earns its profit. */
  isManifest: boolean;
}

export type UseOf = (set: FullSet) => number;

const EARTH_RADIUS = 6371008.8;

function distanceBetween(from: Position, to: Position): number {
  const [a, b] = [from, to] as Required<Position>[];
  if (from.lat === undefined) return Math.hypot(a.x - b.x, a.y - b.y);
  const radians = (degrees: number): number => (degrees * Math.PI) / 180;
  const haversine = (degrees: number): number => Math.sin(radians(degrees) / 2) ** 2;
  const h = haversine(a.lat - b.lat) + Math.cos(radians(a.lat)) * Math.cos(radians(b.lat)) * haversine(a.lon - b.lon);
  return 2 * EARTH_RADIUS * Math.asin(Math.sqrt(Math.min(1, h)));
}

export function normalise({ goal, instance }: EverydayCase): Normalised {
  const { coverage, groupTargets = {} } = instance as Partial<Instance>;
  const sets = (instance.sets ?? instance.items ?? []).map((set): FullSet => ({ cost: 1, count: 1, ...set }));
  const named = (): Item[] => [...new Set(sets.flatMap((set) => set.items ?? []))].map((id) => ({ id }));
  const items = (instance.items ?? named()).map((item): FullItem => ({ profit: 1, need: 1, ...item, offers: [] }));
  const itemOf = new Map(items.map((item) => [String(item.id), item]));
  const isListed = sets.some((set) => set.items);
  for (const [j, set] of sets.entries()) {
    const amounts = goal === "nearest" ? set.distances : coverage && set.amounts;
    for (const [at, id] of (set.items ?? []).entries())
      itemOf.get(String(id))?.offers.push({ j, amount: amounts?.[at] ?? 1 });
    if (!isListed && goal === "nearest")
      for (const item of items) item.offers.push({ j, amount: distanceBetween(item, set) });
  }
  const clusters = instance.clusters ?? [];
  const chainFrom = (id?: Id): Id[] =>
    id === undefined ? [] : [id, ...chainFrom(clusters.find((cluster) => cluster.id === id)?.parent)];
  const knapsacks = instance.knapsacks?.map((knapsack) => ({ ...knapsack, above: chainFrom(knapsack.cluster) })) ?? [
    { id: "all", above: [] },
  ];
  return {
    coverage: coverage ?? "any",
    items,
    sets,
    knapsacks,
    clusters,
    groupTargets,
    isManifest: !instance.sets && goal !== "nearest",
  };
}

export function mayEnter(
  { excluded, existing, onlyKnapsacks, onlyClusters }: FullSet,
  knapsack: FullKnapsack,
): boolean {
  if (excluded || existing) return false;
  if (!onlyKnapsacks && !onlyClusters) return true;
  return Boolean(onlyKnapsacks?.includes(knapsack.id) || onlyClusters?.some((id) => knapsack.above.includes(id)));
}

const namedUse =
  (name: string): UseOf =>
  (set) =>
    set.uses?.[name] ?? 0;

/** Each limit, with the places of the knapsacks that it spans and what a set uses of it. */
export function limitsOf(
  instance: EverydayCase["instance"],
  { knapsacks, clusters }: Normalised,
): { places: number[]; most: number; useOf: UseOf }[] {
  const placesOf = (test: (knapsack: FullKnapsack) => boolean): number[] =>
    knapsacks.flatMap((knapsack, k) => (test(knapsack) ? [k] : []));
  const ownLimits = ({ capacity, maxSets, limits = {} }: Partial<Knapsack>, places: number[]) => [
    ...(capacity === undefined ? [] : [{ places, most: capacity, useOf: (set: FullSet) => set.cost }]),
    ...(maxSets === undefined ? [] : [{ places, most: maxSets, useOf: () => 1 }]),
    ...Object.entries(limits).map(([name, most]) => ({ places, most, useOf: namedUse(name) })),
  ];
  return [
    ...knapsacks.flatMap((knapsack, k) => ownLimits(knapsack, [k])),
    ...clusters.flatMap((cluster) =>
      ownLimits(
        cluster,
        placesOf(({ above }) => above.includes(cluster.id)),
      ),
    ),
    ...ownLimits(instance, [...knapsacks.keys()]),
  ];
}

export function minimumsOf({
  minSets = 0,
  minimums = {},
}: EverydayCase["instance"]): { least: number; useOf: UseOf }[] {
  return [
    { least: minSets, useOf: () => 1 },
    ...Object.entries(minimums).map(([name, least]) => ({ least, useOf: namedUse(name) })),
  ].filter(({ least }) => least > 0);
}
