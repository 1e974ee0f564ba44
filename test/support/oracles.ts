/** Independent answers to compare the solver with. Nothing here uses its model or its arithmetic. */
import { solveLp } from "../../src/lp/index.js";

const PLACES = 60;

function exact(number) {
  const [digits, power] = number.toExponential().replace(".", "").split("e");
  return BigInt(digits) * 10n ** BigInt(PLACES + Number(power) - digits.length + 1);
}

/** The sets, with each copy of an item as one. */
export function setsOf({ items, sets }) {
  if (sets) return sets;
  return items.flatMap((item) =>
    Array.from({ length: item.count ?? 1 }, (_, copy) => ({ ...item, items: [`${item.id}#${copy}`] })),
  );
}

function profitsOf(instance) {
  return new Map(
    instance.sets
      ? instance.items.map(({ id, profit }) => [id, profit])
      : setsOf(instance).map(({ items, profit }) => [items[0], profit]),
  );
}

export function isAllowed(set, knapsack) {
  if (set.excluded) return false;
  if (!set.onlyKnapsacks && !set.onlyClusters) return true;
  return Boolean(set.onlyKnapsacks?.includes(knapsack.id) || set.onlyClusters?.includes(knapsack.cluster));
}

function canPack(instance, sets) {
  const meter = (row) => ({ room: exact(row.capacity), slots: row.maxSets ?? Infinity });
  const clusters = new Map(instance.clusters?.map((cluster) => [cluster.id, meter(cluster)]));
  const meters = instance.knapsacks.map((knapsack) =>
    [meter(knapsack), clusters.get(knapsack.cluster)].filter(Boolean),
  );
  const place = (at) =>
    at === sets.length ||
    instance.knapsacks.some((knapsack, k) => {
      const cost = sets[at].exactCost;
      if (!isAllowed(sets[at], knapsack) || meters[k].some(({ room, slots }) => room < cost || slots < 1)) return false;
      const draw = (sign) => {
        for (const own of meters[k])
          Object.assign(own, { room: own.room - BigInt(sign) * cost, slots: own.slots - sign });
      };
      draw(1);
      const fits = place(at + 1);
      draw(-1);
      return fits;
    });
  return sets.length <= (instance.maxSets ?? Infinity) && place(0);
}

/** The optimum, by trying every choice of sets and every packing, or `null` if the required sets do not fit. */
export function bruteForce(instance) {
  const sets = setsOf(instance)
    .map((set) => ({ ...set, exactCost: exact(set.cost) }))
    .sort((a, b) => b.cost - a.cost);
  const profits = new Map([...profitsOf(instance)].map(([id, profit]) => [id, exact(profit)]));
  const optional = sets.filter((set) => !set.required);
  let best = -1n;
  const extend = (chosen, from) => {
    if (!canPack(instance, chosen)) return;
    const value = [...new Set(chosen.flatMap((set) => set.items))].reduce((total, id) => total + profits.get(id), 0n);
    if (value > best) best = value;
    for (let at = from; at < optional.length; at++) extend([...chosen, optional[at]], at + 1);
  };
  extend(
    sets.filter((set) => set.required),
    0,
  );
  return best < 0n ? null : Number(`${best}e-${PLACES}`);
}

/** The paper's relaxation as it states it: x for each set and knapsack, y for each item, z for each knapsack. */
export function paperLp(instance) {
  const { knapsacks, clusters } = instance;
  const [sets, profits] = [setsOf(instance), [...profitsOf(instance)]];
  const shared = (knapsack) => clusters.find(({ id }) => id === knapsack.cluster)?.capacity;
  const capacity = (knapsack) => Math.min(knapsack.capacity, shared(knapsack) ?? Infinity);
  const columns = [
    ...sets.flatMap((set) =>
      knapsacks.filter((knapsack) => set.cost <= capacity(knapsack)).map((knapsack) => ({ set, knapsack })),
    ),
    ...profits.map(([item, profit]) => ({ item, profit })),
    ...knapsacks.map((z) => ({ z })),
  ];
  const row = (upper, entry) => ({ upper, values: columns.map((column) => Number(entry(column) ?? 0)) });
  const rows = [
    ...sets.map((own) => row(1, ({ set }) => set === own)),
    ...profits.map(([own]) => row(0, ({ set, item }) => (item === own ? 1 : -Number(set?.items.includes(own) ?? 0)))),
    ...knapsacks.map((own) => row(capacity(own), ({ set, knapsack }) => (knapsack === own ? set.cost : 0))),
    ...knapsacks
      .filter((own) => own.cluster)
      .map((own) => row(0, ({ set, knapsack, z }) => (knapsack === own ? set.cost : z === own ? -shared(own) : 0))),
    ...clusters.map(({ id }) => row(1, ({ z }) => z?.cluster === id)),
  ];
  const objective = columns.map(({ profit }) => profit ?? 0);
  return solveLp({ sense: "maximize", objective, upper: objective.map(() => 1), rows }).objective;
}
