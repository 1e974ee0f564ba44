/** Independent answers to compare the solver with. Nothing here uses its model or its arithmetic. */
import { solveLp } from "../../src/lp/index.js";

export const PLACES = 60;

/** Brute force converts the same few numbers millions of times. */
const converted = new Map();

export function exact(number) {
  if (number < 0) return -exact(-number);
  if (!converted.has(number)) {
    const [digits, power] = number.toExponential().replace(".", "").split("e");
    converted.set(number, BigInt(digits) * 10n ** BigInt(PLACES + Number(power) - digits.length + 1));
  }
  return converted.get(number);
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

/** A knapsack, the clusters above it, and the instance. */
export function ownersOf(instance, knapsack) {
  const owners = [knapsack];
  for (let id = knapsack.cluster; id !== undefined; id = owners.at(-1).parent)
    owners.push(instance.clusters.find((cluster) => cluster.id === id));
  return [...owners, instance];
}

export function isAllowed(instance, set, knapsack) {
  if (set.excluded) return false;
  if (!set.onlyKnapsacks && !set.onlyClusters) return true;
  const clusters = ownersOf(instance, knapsack).slice(1, -1);
  return Boolean(set.onlyKnapsacks?.includes(knapsack.id)) || clusters.some(({ id }) => set.onlyClusters?.includes(id));
}

const exactAmounts = (amounts) =>
  Object.fromEntries(
    Object.entries(amounts).flatMap(([name, amount]) => (amount === undefined ? [] : [[name, exact(amount)]])),
  );

/** A function that tells whether some sets, each with the exact amounts that it `takes`, fit the instance together. */
function packerOf(instance) {
  const owners = [...instance.knapsacks, ...(instance.clusters ?? []), instance];
  const rooms = new Map(
    owners.map((row) => [row, exactAmounts({ ...row.limits, cost: row.capacity, sets: row.maxSets })]),
  );
  // Each limit that a set draws on when it goes into the knapsack, as the room that holds the limit and its name.
  const limitsAbove = instance.knapsacks.map((knapsack) =>
    ownersOf(instance, knapsack)
      .map((owner) => rooms.get(owner))
      .flatMap((room) => Object.keys(room).map((name) => ({ room, name }))),
  );
  const homeOf = new Map();
  const place = (sets, at) =>
    at === sets.length ||
    instance.knapsacks.some((knapsack, k) => {
      const { takes, together } = sets[at];
      const home = homeOf.get(together);
      if (!isAllowed(instance, sets[at], knapsack) || (home ?? k) !== k) return false;
      if (limitsAbove[k].some(({ room, name }) => room[name] < (takes[name] ?? 0n))) return false;
      for (const { room, name } of limitsAbove[k]) room[name] -= takes[name] ?? 0n;
      if (together !== undefined) homeOf.set(together, k);
      const restFits = place(sets, at + 1);
      homeOf.set(together, home);
      for (const { room, name } of limitsAbove[k]) room[name] += takes[name] ?? 0n;
      return restFits;
    });
  return (sets) => place(sets, 0);
}

const ONE = exact(1);

/** For each item, its exact profit and need, and the exact amount that each set that covers it gives. */
function exactItems(instance, sets) {
  return [...profitsOf(instance)].map(([id, profit]) => ({
    profit: exact(profit),
    group: instance.items.find((item) => String(item.id) === String(id).split("#")[0]).group,
    need: exact(instance.items.find((item) => item.id === id)?.need ?? 1),
    amountFrom: new Map(
      sets
        .filter((set) => set.items.includes(id))
        .map((set) => [set, exact(set.amounts?.[set.items.indexOf(id)] ?? 1)]),
    ),
  }));
}

/** What the items earn from these sets, in units of 10^−(2 × PLACES). */
function earned({ coverage = "any" }, items, sets) {
  let value = 0n;
  for (const { profit, need, amountFrom } of items) {
    const amounts = sets.filter((set) => amountFrom.has(set)).map((set) => amountFrom.get(set));
    const held = amounts.reduce((sum, amount) => sum + amount, 0n);
    if (coverage === "any") value += amounts.length > 0 ? profit * ONE : 0n;
    else if (coverage === "best") value += profit * (amounts.sort((a, b) => Number(b - a))[0] ?? 0n);
    else if (held >= need) value += profit * ONE;
    else if (coverage === "proportional") value += (profit * ONE * held + need - 1n) / need;
  }
  return value;
}

/** Whether a choice keeps `requires`, `constraints` and `groupTargets`, and has all or none of the sets that go together. */
function keepsRules(instance, items, sets, chosen) {
  const present = [...sets.filter((set) => set.existing), ...chosen];
  const isWhole = ({ together }) =>
    together === undefined || sets.every((set) => set.together !== together || present.includes(set));
  const hasPrerequisites = ({ requires = [] }) => requires.every((id) => present.some((set) => set.id === id));
  const keeps = ({ terms, min, max }) => {
    const total = chosen.reduce((sum, { id }) => sum + exact(terms[id] ?? 0), 0n);
    return (min === undefined || total >= exact(min)) && (max === undefined || total <= exact(max));
  };
  const meets = ([name, target]) => {
    const members = items.filter(({ group }) => group === name);
    const whole = members.reduce((sum, { profit }) => sum + profit, 0n);
    const least = typeof target === "number" ? exact(target) * ONE : (exact(Number.parseFloat(target)) * whole) / 100n;
    return earned(instance, members, present) >= least;
  };
  return (
    chosen.every((set) => isWhole(set) && hasPrerequisites(set)) &&
    (instance.constraints ?? []).every(keeps) &&
    Object.entries(instance.groupTargets ?? {}).every(meets)
  );
}

/** The exact value and cost of every choice of sets that can be packed and keeps the minimums and the rules. */
export function everyAnswer(instance) {
  const sets = setsOf(instance)
    .map((set) => ({ ...set, takes: exactAmounts({ ...set.uses, cost: set.cost, sets: 1 }) }))
    .sort((a, b) => b.cost - a.cost);
  const items = exactItems(instance, sets);
  const canPack = packerOf(instance);
  const [optional, existing] = [
    sets.filter((set) => !set.required && !set.existing),
    sets.filter((set) => set.existing),
  ];
  const minimums = exactAmounts({ ...instance.minimums, sets: instance.minSets });
  const answers = [];
  const extend = (chosen, from) => {
    if (!canPack(chosen)) return;
    const total = (name) => chosen.reduce((sum, set) => sum + (set.takes[name] ?? 0n), 0n);
    if (
      Object.entries(minimums).every(([name, least]) => total(name) >= least) &&
      keepsRules(instance, items, sets, chosen)
    )
      answers.push({ value: earned(instance, items, [...existing, ...chosen]), cost: total("cost"), chosen });
    for (let at = from; at < optional.length; at++) extend([...chosen, optional[at]], at + 1);
  };
  extend(
    sets.filter((set) => set.required && !set.existing),
    0,
  );
  return answers;
}

export const nearest = (units, places = 2 * PLACES) => (units === null ? null : Number(`${units}e-${places}`));

/** The optimum, by trying every choice of sets and every packing, or `null` if there is no answer. */
export function bruteForce(instance) {
  return nearest(
    everyAnswer(instance).reduce((best, { value }) => (best === null || value > best ? value : best), null),
  );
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

/** The least cost of an answer that is worth `target` or more, or `null` if there is none. */
export function bruteForceCost(instance, target) {
  const open = { knapsacks: [{ id: "all" }], ...instance };
  const costs = everyAnswer(open).flatMap(({ value, cost }) => (nearest(value) >= target ? [cost] : []));
  return nearest(
    costs.reduce((least, cost) => (least === null || cost < least ? cost : least), null),
    PLACES,
  );
}

/** The least distance of an answer that serves every item with a profit, or `null` if there is none. */
export function bruteForceDistance(instance, measure) {
  const distanceOf = (set, item) =>
    set.distances
      ? set.distances[set.items.indexOf(item.id)]
      : Math.sqrt((set.x - item.x) ** 2 + (set.y - item.y) ** 2);
  const existing = instance.sets.filter((set) => set.existing);
  const items = instance.items.filter(({ profit }) => profit > 0);
  const figures = everyAnswer({ ...instance, sets: instance.sets.map((set) => ({ items: [], ...set })) }).flatMap(
    ({ chosen }) => {
      const nearestOf = items.map((item) =>
        Math.min(...[...existing, ...chosen].map((set) => distanceOf(set, item) ?? Infinity)),
      );
      if (nearestOf.includes(Infinity)) return [];
      if (measure === "worst") return Math.max(0, ...nearestOf);
      return nearest(nearestOf.reduce((total, distance, i) => total + exact(distance) * exact(items[i].profit), 0n));
    },
  );
  return figures.length > 0 ? Math.min(...figures) : null;
}
