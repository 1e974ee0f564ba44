/**
 * Recomputes the bound that a certificate's prices prove, from the instance's own numbers.
 *
 * An answer's profit is at most: what the items keep after paying their prices, plus what each chosen set earns from
 * them beyond the cheapest place open to it, plus the most that the knapsacks can collect.
 */
import { sum } from "../base/arrays.js";
import { decimalPlaces, fromUnits, toUnits } from "../base/decimal.js";
import { isAbsent, isAmount, isRow } from "../base/values.js";
import type { Checked } from "../model/checked.js";

export type Fault = (place: string, message: string) => void;

interface Place {
  readonly capacity: number;
  readonly perCost: number;
  readonly perSet: number;
}

export function certifiedBound(checked: Checked, certificate: unknown, fault: Fault): number | null {
  const { profit, cost, covers, capacity, clusterOf, clusterCapacity, rules } = checked;
  const read = (key: string, length: number, fallback: ArrayLike<number> | null): ArrayLike<number> | null => {
    const list = isRow(certificate) ? certificate[key] : undefined;
    if (isAbsent(list) && fallback) return fallback;
    if (Array.isArray(list) && list.length === length && list.every(isAmount)) return list;
    fault(`certificate.${key}`, `expected ${length} numbers, none negative`);
    return null;
  };
  const itemPrices = read("itemPrices", profit.length, profit);
  const costPrices = read("costPrices", capacity.length, null);
  const slotPrices = read("slotPrices", capacity.length, new Float64Array(capacity.length));
  if (!itemPrices || !costPrices || !slotPrices) return null;

  const placesAmong = (knapsacks: Iterable<number>): Place[] => {
    const roomiest = new Map<string, Place>();
    for (const k of knapsacks) {
      const room = Math.min(capacity[k], clusterCapacity[clusterOf[k]] ?? Infinity);
      const key = `${costPrices[k]} ${slotPrices[k]}`;
      const isOpen = Math.min(rules.knapsackSlots[k], rules.clusterSlots[clusterOf[k]] ?? 1, rules.totalSlots) > 0;
      if (isOpen && room > (roomiest.get(key)?.capacity ?? -1))
        roomiest.set(key, { capacity: room, perCost: costPrices[k], perSet: slotPrices[k] });
    }
    return [...roomiest.values()];
  };
  const anywhere = placesAmong(capacity.keys());
  const listed = rules.allowed.map(placesAmong);

  const isCoverable = new Uint8Array(profit.length);
  let bound = 0;
  for (let j = 0; j < cost.length; j++) {
    let charge = Infinity;
    for (const place of rules.access[j] < 0 ? anywhere : listed[rules.access[j]]) {
      if (cost[j] <= place.capacity) charge = Math.min(charge, cost[j] * place.perCost + place.perSet);
    }
    if (rules.excluded[j] || charge === Infinity) continue;
    let surplus = -charge;
    for (let e = covers.start[j]; e < covers.start[j + 1]; e++) {
      surplus += itemPrices[covers.index[e]];
      isCoverable[covers.index[e]] = 1;
    }
    bound += rules.required[j] ? surplus : Math.max(0, surplus);
  }
  for (let i = 0; i < profit.length; i++) if (isCoverable[i]) bound += Math.max(0, profit[i] - itemPrices[i]);
  const allCosts = sum(cost);
  bound += mostCollected(
    checked,
    costPrices,
    capacity.map((own) => Math.min(own, allCosts)),
    clusterCapacity.map((own) => Math.min(own, allCosts)),
    Infinity,
  );
  bound += mostCollected(
    checked,
    slotPrices,
    rules.knapsackSlots,
    rules.clusterSlots,
    Math.min(rules.totalSlots, cost.length),
  );
  return downToGrid(Math.max(0, bound), profit, (cost.length + profit.length + 8) * Number.EPSILON);
}

function mostCollected(
  { clusterOf }: Checked,
  price: ArrayLike<number>,
  own: Float64Array,
  shared: Float64Array,
  overall: number,
): number {
  const left = Array.from(shared);
  let [total, leftOverall] = [0, overall];
  for (const k of [...own.keys()].sort((a, b) => price[b] - price[a])) {
    const amount = Math.min(own[k], left[clusterOf[k]] ?? Infinity, leftOverall);
    if (clusterOf[k] >= 0) left[clusterOf[k]] -= amount;
    leftOverall -= amount;
    total += amount * price[k];
  }
  return total;
}

/**
 * Every value is a multiple of the profits' common divisor, so the bound can drop to one, after allowing for rounding.
 */
function downToGrid(bound: number, profit: Float64Array, rounding: number): number {
  const places = decimalPlaces(profit);
  let divisor = 0n;
  for (let i = 0; i < profit.length && divisor !== 1n; i++) {
    for (let rest = toUnits(profit[i], places); rest > 0n; ) [divisor, rest] = [rest, divisor % rest];
  }
  const step = fromUnits(divisor, places);
  const steps = Math.floor((bound / step) * (1 + rounding / 2));
  return Number.isSafeInteger(steps) ? fromUnits(BigInt(steps) * divisor, places) : bound;
}
