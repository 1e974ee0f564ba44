/** Between the solver's packings and plans of the caller's items and knapsacks. */

import { OUT, type Packing } from "../../algorithms/assignment/model/packing.js";
import { itemsOfUnits, unitCount } from "../../algorithms/assignment/model/problem.js";
import { addIfNew, groupBy, tally } from "../../base/collections.js";
import type { Load } from "../../model/assign-loads.js";
import { copiesToPlace } from "../../model/assign-terms.js";
import type { Compiled } from "./compile.js";

/** Matching slots to the start's loads looks at no more than this many loads for each lot. */
const MAX_HOMES = 40;

/** By item: its lot, or −1. */
function lotsOfItems({ checked, lots }: Compiled): Int32Array {
  const lotOf = new Int32Array(checked.cost.length).fill(-1);
  for (const [lot, { entries }] of lots.entries())
    for (const items of entries) for (const item of items) lotOf[item] = lot;
  return lotOf;
}

/** By load of the start: its pool. */
function poolsOfLoads({ origin, pools }: Compiled, start: readonly Load[]): number[] {
  if (origin) return [...start.keys()];
  const poolOf = new Map(pools.flatMap(({ knapsacks }, pool) => knapsacks.map((k) => [k, pool])));
  return start.map(({ knapsack }) => poolOf.get(knapsack) as number);
}

/** Copies beyond an item's count are left out. Items that go together go where the first of them is. */
export function packingOf(compiled: Compiled, start: readonly Load[]): Packing {
  const { problem, checked } = compiled;
  const lotOf = lotsOfItems(compiled);
  const slotOf = new Int32Array(unitCount(problem)).fill(OUT);
  const next = problem.firstUnit.slice();
  const taken = new Float64Array(lotOf.length);
  for (const [slot, { items }] of start.entries()) {
    for (const item of items) {
      const lot = lotOf[item];
      if (taken[item]++ < copiesToPlace(checked, item) && next[lot] < problem.firstUnit[lot + 1])
        slotOf[next[lot]++] = slot;
    }
  }
  return { facility: Int32Array.from(poolsOfLoads(compiled, start)), slotOf };
}

interface Slot {
  readonly pool: number;
  /** By lot: the units that have no item yet. */
  readonly unnamed: Map<number, number>;
  readonly items: number[];
  /** The load of the start whose knapsack it is. */
  before: Load | null;
}

/** Where knapsacks or items are alike, it names them so that much stays as it was in the start. The loads come in the instance's order. */
export function loadsOf(compiled: Compiled, { facility, slotOf }: Packing, start: readonly Load[]): Load[] {
  const { checked, problem, lots, pools } = compiled;
  const lotOf = lotsOfItems(compiled);
  const all = Array.from(facility, (pool): Slot => ({ pool, unnamed: new Map(), items: [], before: null }));
  for (const [unit, lot] of itemsOfUnits(problem).entries()) {
    const unnamed = all[slotOf[unit]]?.unnamed;
    unnamed?.set(lot, (unnamed.get(lot) ?? 0) + 1);
  }
  const slots = all.filter(({ unnamed }) => unnamed.size > 0);
  matchToStart(compiled, slots, start, lotOf);
  const left = checked.cost.map((_, item) => copiesToPlace(checked, item));
  const name = ({ unnamed, items }: Slot, item: number): void => {
    const { entries } = lots[lotOf[item]];
    unnamed.set(lotOf[item], (unnamed.get(lotOf[item]) as number) - 1);
    for (const member of entries[0].length > 1 ? entries[0] : [item]) {
      items.push(member);
      left[member]--;
    }
  };
  for (const slot of slots)
    for (const item of slot.before?.items ?? [])
      if (left[item] > 0 && (slot.unnamed.get(lotOf[item]) ?? 0) > 0) name(slot, item);
  const nextEntry = new Int32Array(lots.length);
  for (const slot of slots) {
    for (const [lot, copies] of slot.unnamed) {
      for (let named = 0; named < copies; named++) {
        while (left[lots[lot].entries[nextEntry[lot]][0]] === 0) nextEntry[lot]++;
        name(slot, lots[lot].entries[nextEntry[lot]][0]);
      }
    }
  }
  const reserved = compiled.origin ? start : slots.flatMap(({ before }) => before ?? []);
  const isTaken = new Set(reserved.map(({ knapsack, copy }) => `${knapsack} ${copy}`));
  const freeCopies = pools.map(function* ({ knapsacks }): Generator<Omit<Load, "items">> {
    for (const knapsack of knapsacks)
      for (let copy = 1; copy <= checked.terms.counts[knapsack]; copy++)
        if (!isTaken.has(`${knapsack} ${copy}`)) yield { knapsack, copy };
  });
  return slots
    .map(({ pool, before, items }): Load => {
      const { knapsack, copy } = before ?? freeCopies[pool].next().value;
      return { knapsack, copy, items: items.sort((a, b) => a - b) };
    })
    .sort((a, b) => a.knapsack - b.knapsack || a.copy - b.copy);
}

/** Gives slots the knapsacks of the start's loads, those with the most in common first. */
function matchToStart(compiled: Compiled, slots: readonly Slot[], start: readonly Load[], lotOf: Int32Array): void {
  if (compiled.origin) {
    for (const slot of slots) slot.before = start[slot.pool] ?? null;
    return;
  }
  const poolOf = poolsOfLoads(compiled, start);
  const holdings = start.flatMap(({ items }, load) =>
    Array.from(tally(items.map((item) => lotOf[item])), ([lot, copies]) => ({ load, lot, copies })),
  );
  const homes = groupBy(holdings, ({ load, lot }) => `${poolOf[load]} ${lot}`);
  const pairs = (start.length > 0 ? slots : []).flatMap((slot, at) => {
    const common = new Map<number, number>();
    for (const [lot, own] of slot.unnamed) {
      const held = homes.get(`${slot.pool} ${lot}`) ?? [];
      for (let tried = 0; tried < Math.min(MAX_HOMES, held.length); tried++) {
        const { load, copies } = held[(at + tried) % held.length];
        common.set(load, (common.get(load) ?? 0) + Math.min(own, copies));
      }
    }
    return Array.from(common, ([load, copies]) => ({ slot, load, copies }));
  });
  const matched = new Set<number>();
  for (const { slot, load } of pairs.sort((a, b) => b.copies - a.copies))
    if (!slot.before && addIfNew(matched, load)) slot.before = start[load];
}
