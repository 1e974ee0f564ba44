/** Tiny instances for `assign`, and a brute force in exact arithmetic that shares nothing with the solver. */

import fc from "fast-check";

export const WHOLE = [0, 1, 2, 3, 3, 4, 5, 6, 7];
/** Decimals, and products whose last digits make exact fits doubtful. */
export const AWKWARD = [0.1, 0.2, 0.1 * 3, 0.3, 1 / 3, 2 / 3, 0.7 + 0.1, 0.4, 1.1 * 3, 1e-7, 2.5];

/** Each case is `{ instance, options }`. It is built from one seed, since the parts must fit each other. */
export function assignments(settings = {}) {
  return fc.noShrink(fc.noBias(fc.nat())).map((seed) => assignment(seed, settings));
}

export function assignment(seed, { numbers = WHOLE, maxCopies = 6, rules = true } = {}) {
  let state = seed;
  const unit = () => {
    state = (state + 0x9e3779b9) | 0;
    const mixed = Math.imul(state ^ (state >>> 16), 0x45d9f3b);
    return (Math.imul(mixed ^ (mixed >>> 15), 0x45d9f3b) >>> 4) / 2 ** 28;
  };
  const int = (low, high) => low + Math.floor(unit() * (high - low + 1));
  const pick = (list) => list[int(0, list.length - 1)];
  const maybe = (chance, make) => (unit() < chance ? make() : {});
  const amount = () => pick(numbers);
  const room = (parts) =>
    Number(
      Array.from({ length: parts }, amount)
        .reduce((a, b) => a + b)
        .toPrecision(pick([12, 17])),
    );
  const has = Object.fromEntries(
    Object.entries({
      volume: 0.4,
      fixed: 0.7,
      charges: 0.5,
      costs: 0.3,
      rate: 0.25,
      optional: 0.4,
      moves: 0.25,
      rules: rules ? 0.5 : 0,
    }).map(([name, chance]) => [name, unit() < chance]),
  );
  const place = () => (has.rate ? { x: int(0, 6), y: int(0, 6) } : {});
  const limits = (chance, parts) => ({
    ...maybe(has.volume ? chance : 0, () => ({ limits: { volume: room(parts) } })),
    ...maybe(chance / 5, () => ({ maxSets: int(1, parts) })),
  });
  const clusters = Array.from({ length: pick([0, 0, 1, 2, 3]) }, (_, l) => ({
    id: `c${l}`,
    capacity: room(7),
    ...limits(0.4, 6),
    ...maybe(l > 0 ? 0.4 : 0, () => ({ parent: `c${int(0, l - 1)}` })),
    ...maybe(has.fixed ? 0.6 : 0, () => ({ charge: amount() })),
    ...maybe(0.2, () => ({ maxKnapsacks: int(1, 2) })),
  }));
  const knapsacks = Array.from({ length: int(1, 3) }, (_, k) => ({
    id: `k${k}`,
    capacity: room(int(2, 4)),
    ...limits(0.8, 3),
    ...place(),
    ...maybe(clusters.length > 0 ? 0.7 : 0, () => ({ cluster: pick(clusters).id })),
    ...maybe(has.fixed ? 0.9 : 0, () => ({ charge: room(2) })),
    ...maybe(0.5, () => ({ count: pick([0, 2, 2, 3, "unlimited"]) })),
  }));
  if (unit() < 0.15) knapsacks.push({ ...knapsacks[0], id: "twin" });
  const byKnapsack = (chance) =>
    Object.fromEntries(knapsacks.filter(() => unit() < chance).map(({ id }) => [id, amount()]));
  const items = [];
  for (let left = int(2, maxCopies); left > 0; left -= items.at(-1).count ?? 1) {
    items.push({
      id: `i${items.length}`,
      cost: amount(),
      profit: room(2),
      ...place(),
      ...maybe(has.volume ? 0.9 : 0, () => ({ uses: { volume: amount() } })),
      ...maybe(has.charges ? 0.9 : 0, () => ({ charges: byKnapsack(0.8) })),
      ...maybe(has.costs ? 0.8 : 0, () => ({ costs: byKnapsack(0.7) })),
      ...(unit() < 0.25
        ? { count: int(1, Math.min(3, left)) }
        : maybe(has.rules ? 0.3 : 0, () => ({ together: pick(["a", "b"]) }))),
      ...maybe(has.rules ? 0.25 : 0, () => ({ [pick(["required", "required", "excluded", "existing"])]: true })),
      ...maybe(has.rules ? 0.15 : 0, () => ({ onlyKnapsacks: [pick(knapsacks).id, pick(knapsacks).id] })),
      ...maybe(has.rules && clusters.length > 0 ? 0.1 : 0, () => ({ onlyClusters: [pick(clusters).id] })),
      ...maybe(has.rules ? 0.2 : 0, () => ({ requires: [`i${int(0, items.length)}`] })),
      ...maybe(has.rules ? 0.5 : 0, () => ({ group: "g" })),
    });
    if (left > 1 && !items.at(-1).count && unit() < 0.15) {
      items.push({ ...items.at(-1), id: `i${items.length}` });
      left--;
    }
  }
  for (const item of items) if (item.count === 1) delete item.count;
  const ruleChance = has.rules && has.optional ? 0.25 : 0;
  const terms = () =>
    Object.fromEntries(items.filter(() => unit() < 0.7).map(({ id }) => [id, pick([-1, 1, 1]) * amount()]));
  const instance = {
    items,
    knapsacks,
    clusters,
    ...maybe(has.rate ? 1 : 0, () => ({ rate: pick([0.1, 1]) })),
    ...maybe(0.15, () => ({ maxKnapsacks: int(1, 3) })),
    ...limits(0.15, 9),
    ...maybe(ruleChance, () => ({
      constraints: [{ id: "rule", terms: { i0: 1, ...terms() }, [pick(["min", "max"])]: amount() }],
    })),
    ...maybe(items.some(({ group }) => group) ? ruleChance : 0, () => ({ groupTargets: { g: "50%" } })),
  };
  if (unit() < ruleChance) instance.minSets = int(0, instance.maxSets ?? 3);
  const loads = [...knapsacks, { id: "gone" }].flatMap(({ id, count }) =>
    (count ? [1, 2] : [1]).map((copy) => ({ id, copy, sets: [] })),
  );
  for (const { id, count = 1 } of items)
    for (let left = count + int(-1, +(count > 1)); left > 0; left--) pick(loads).sets.push(id);
  const start = { knapsacks: loads };
  return {
    instance,
    options: {
      optional: has.optional,
      ...(has.moves ? { start, moveCharge: amount() } : maybe(0.15, () => ({ start }))),
    },
  };
}

const PLACES = 40;

/** The decimal that a number prints as, in units of 10^−40. */
function exact(value) {
  const [mantissa, exponent = "0"] = String(value).split("e");
  const [whole, fraction = ""] = mantissa.split(".");
  return BigInt(whole + fraction) * 10n ** BigInt(PLACES + Number(exponent) - fraction.length);
}

const toNumber = (units) => Number(`${units}e-${PLACES}`);
const total = (list, amountOf) => list.reduce((sum, entry) => sum + amountOf(entry), 0n);

/** The different objectives that answers have, in ascending order. */
export function allObjectives(instance, { optional = false, start, moveCharge } = {}) {
  const { items, knapsacks, clusters = [], rate } = instance;
  const units = items
    .filter(({ excluded, existing }) => !excluded && !existing)
    .flatMap((item) => Array(item.count ?? 1).fill(item));
  const isCharged =
    optional ||
    rate !== undefined ||
    [...knapsacks, ...clusters].some(({ charge }) => charge !== undefined) ||
    items.some(({ charges = {} }) => Object.keys(charges).length > 0);
  const above = (id) =>
    id === undefined ? [] : clusters.filter((own) => own.id === id).flatMap((own) => [own, ...above(own.parent)]);
  const before = moveCharge === undefined ? [] : start.knapsacks;
  const slots = knapsacks.flatMap((knapsack) =>
    Array.from({ length: knapsack.count === "unlimited" ? units.length + 2 : (knapsack.count ?? 1) }, (_, at) => ({
      knapsack,
      owners: [...above(knapsack.cluster), instance],
      had: before.find(({ id, copy }) => id === knapsack.id && copy === at + 1)?.sets ?? [],
      inside: [],
    })),
  );
  const costOf = (item, { id }) => item.costs?.[id] ?? item.cost;
  const chargeOf = (item, knapsack) =>
    item.charges?.[knapsack.id] ??
    (rate ? rate * Math.sqrt((item.x - knapsack.x) ** 2 + (item.y - knapsack.y) ** 2) * costOf(item, knapsack) : 0);
  const keeps = ({ capacity, maxSets = Infinity, maxKnapsacks = Infinity, limits = {} }, own) =>
    own.filter(({ inside }) => inside.length > 0).length <= maxKnapsacks &&
    own.flatMap(({ inside }) => inside).length <= maxSets &&
    (capacity === undefined ||
      total(own, ({ inside, knapsack }) => total(inside, (item) => exact(costOf(item, knapsack)))) <=
        exact(capacity)) &&
    Object.entries(limits).every(
      ([name, limit]) =>
        total(own, ({ inside }) => total(inside, (item) => exact(item.uses?.[name] ?? 0))) <= exact(limit),
    );
  const admits = ({ onlyKnapsacks, onlyClusters }, { knapsack, owners }) =>
    (!onlyKnapsacks && !onlyClusters) ||
    onlyKnapsacks?.includes(knapsack.id) ||
    owners.some(({ id }) => onlyClusters?.includes(id));
  const timesIn = (list, entry) => list.filter((other) => other === entry).length;

  function objectiveNow() {
    const used = slots.filter(({ inside }) => inside.length > 0);
    const placed = used.flatMap(({ inside }) => inside);
    if (
      !keepsRules(
        instance,
        (item) => timesIn(placed, item),
        (item) => used.find(({ inside }) => inside.includes(item)),
      )
    )
      return null;
    const movesOf = (item) =>
      Math.min(
        timesIn(units, item),
        timesIn(
          before.flatMap(({ sets }) => sets),
          item.id,
        ),
      ) - used.reduce((stayed, { inside, had }) => stayed + Math.min(timesIn(inside, item), timesIn(had, item.id)), 0);
    return (
      total(
        used,
        ({ knapsack, inside }) =>
          exact(knapsack.charge ?? +!isCharged) + total(inside, (item) => exact(chargeOf(item, knapsack))),
      ) +
      total(clusters, (cluster) =>
        used.some(({ owners }) => owners.includes(cluster)) ? exact(cluster.charge ?? 0) : 0n,
      ) +
      total(units, ({ profit }) => exact(profit)) -
      total(placed, ({ profit }) => exact(profit)) +
      total(items, (item) => BigInt(movesOf(item)) * exact(moveCharge ?? 0))
    );
  }

  const found = new Set();
  function placeFrom(at) {
    if (at === units.length) return found.add(objectiveNow());
    const item = units[at];
    if (optional && !item.required) placeFrom(at + 1);
    const isFresh = ({ inside, had }) => inside.length + had.length === 0;
    for (const slot of slots) {
      // Fresh copies of a knapsack are interchangeable.
      if (
        !admits(item, slot) ||
        (isFresh(slot) && slots.find((other) => other.knapsack === slot.knapsack && isFresh(other)) !== slot)
      )
        continue;
      slot.inside.push(item);
      if (
        keeps(slot.knapsack, [slot]) &&
        slot.owners.every((owner) =>
          keeps(
            owner,
            slots.filter(({ owners }) => owners.includes(owner)),
          ),
        )
      )
        placeFrom(at + 1);
      slot.inside.pop();
    }
  }
  placeFrom(0);
  found.delete(null);
  return [...found].sort((a, b) => (a < b ? -1 : 1)).map(toNumber);
}

function keepsRules({ items, constraints = [], groupTargets, minSets = 0 }, copiesOf, slotOf) {
  const byId = (id) => items.find((item) => item.id === id);
  const tied = items.filter(({ together, existing }) => together && !existing);
  const members = items.filter(({ group }) => group);
  const profitOf = (countOf) => total(members, (item) => BigInt(countOf(item)) * exact(item.profit));
  return (
    items.every(
      (item) =>
        copiesOf(item) === 0 ||
        (item.requires ?? []).map(byId).every((needed) => needed.existing || copiesOf(needed) > 0),
    ) &&
    tied.every((item) => tied.every((other) => other.together !== item.together || slotOf(other) === slotOf(item))) &&
    total(items, (item) => BigInt(copiesOf(item))) >= BigInt(minSets) &&
    constraints.every(({ terms, min, max }) => {
      const sum = total(Object.entries(terms), ([id, coefficient]) => BigInt(copiesOf(byId(id))) * exact(coefficient));
      return (min === undefined || sum >= exact(min)) && (max === undefined || sum <= exact(max));
    }) &&
    (!groupTargets ||
      2n * profitOf((item) => (item.existing ? (item.count ?? 1) : copiesOf(item))) >=
        profitOf((item) => item.count ?? 1))
  );
}
