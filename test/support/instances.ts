/** Generators of small instances. */
import fc from "fast-check";

const int = (min, max) => fc.noBias(fc.integer({ min, max }));
const list = (entry, minLength, maxLength) => fc.noBias(fc.array(entry, { minLength, maxLength, size: "max" }));
const rarely = (value, odds) =>
  fc.option(value, { nil: undefined }).chain((given) => int(1, odds).map((n) => (n === 1 ? given : undefined)));
const named = (prefix, rows) => rows.map((row, at) => ({ id: `${prefix}${at}`, ...row }));

/** Ways to turn a small whole number into a cost or a profit. All but the first two need exact arithmetic. */
export const WHOLE = [(n) => n];
export const AWKWARD = [
  (n) => n,
  (n) => n / 10,
  (n) => n * 0.1,
  (n) => n / 3,
  (n) => (n % 2 ? n * 1e9 : n * 1e-12),
  (n) => n * 1e14 + (n % 3),
  (n) => n * 1e-30,
  (n) => n * 1e40,
];

export function instances({
  coverage = true,
  rules = false,
  resources = rules,
  numbers = WHOLE,
  sets = 8,
  knapsacks = 4,
  least = 0,
} = {}) {
  const when = (value, odds) => (rules ? rarely(value, odds) : fc.constant(undefined));
  const ifResources = (value, odds) => (resources ? rarely(value, odds) : fc.constant(undefined));
  const limits = ifResources(fc.record({ volume: rarely(int(0, 16), 1), plot: rarely(int(0, 2), 2) }), 2);
  const set = fc.record({
    uses: ifResources(fc.record({ volume: rarely(int(0, 8), 1), plot: rarely(fc.constant(1), 2) }), 1),
    existing: ifResources(fc.constant(true), 12),
    cost: int(least, 14),
    profit: int(least, 20),
    items: list(int(0, 8), least, 4),
    state: when(fc.constantFrom("required", "required", "excluded"), 5),
    onlyKnapsacks: when(list(int(0, 9), 0, 2), 5),
    onlyClusters: when(list(int(0, 9), 1, 2), 7),
    count: when(int(0, 3), 6),
  });
  return fc
    .record({
      profits: list(int(least, 20), 9, 9),
      sets: list(set, least * 4, sets),
      knapsacks: list(
        fc.record({ capacity: int(least * 5, 20), cluster: int(0, 2), maxSets: when(int(0, 3), 4), limits }),
        least * 2,
        knapsacks,
      ),
      clusters: list(
        fc.record({
          capacity: int(least * 8, 30),
          maxSets: when(int(0, 4), 4),
          limits,
          parent: ifResources(int(0, 1), 2),
        }),
        least,
        resources ? 3 : 2,
      ),
      limits,
      hasResources: fc.noBias(fc.boolean()),
      maxSets: when(int(0, 5), 5),
      asCost: fc.constantFrom(...numbers),
      asProfit: fc.constantFrom(...numbers),
    })
    .map((raw) =>
      JSON.parse(
        JSON.stringify(assemble(raw, coverage), (key, value) =>
          raw.hasResources || !["uses", "limits"].includes(key) ? value : undefined,
        ),
      ),
    );
}

function assemble({ profits, sets, knapsacks, clusters, maxSets, limits, asCost, asProfit }, coverage) {
  const amounts = (own) => own && { ...own, volume: own.volume === undefined ? undefined : asCost(own.volume) };
  const references = (prefix, numbers, { length }) =>
    length > 0 ? numbers?.map((n) => `${prefix}${n % length}`) : undefined;
  const rows = sets.map(({ cost, profit, items, state, onlyKnapsacks, onlyClusters, count, uses, existing }) => ({
    uses: amounts(uses),
    existing: state ? undefined : existing,
    cost: asCost(cost),
    ...(coverage ? { items: items.map((i) => `i${i}`) } : { profit: asProfit(profit), count }),
    ...(state && { [state]: true }),
    onlyKnapsacks: references("k", onlyKnapsacks, knapsacks),
    onlyClusters: references("c", onlyClusters, clusters),
  }));
  const items = profits.map((profit) => ({ profit: asProfit(profit) }));
  const sized = (row, at) => ({
    ...row,
    limits: amounts(row.limits),
    parent: row.parent < at ? `c${row.parent}` : undefined,
    capacity: asCost(row.capacity),
    cluster: row.cluster < clusters.length ? `c${row.cluster}` : undefined,
  });
  return {
    ...(coverage ? { items: named("i", items), sets: named("s", rows) } : { items: named("i", rows) }),
    knapsacks: named("k", knapsacks.map(sized)),
    clusters: named("c", clusters.map(sized)),
    maxSets,
    limits: amounts(limits),
  };
}

/** With and without sets. */
export const anyInstances = (options) =>
  fc.oneof(instances({ ...options, coverage: true }), instances({ ...options, coverage: false }));

/** An instance without sets from `[cost, profit]` pairs and `[capacity, knapsack capacities]` clusters. */
export function cargo(items, clusters) {
  return {
    items: named(
      "i",
      items.map(([cost, profit]) => ({ cost, profit })),
    ),
    knapsacks: named(
      "k",
      clusters.flatMap(([, own], l) => own.map((capacity) => ({ capacity, cluster: `c${l}` }))),
    ),
    clusters: named(
      "c",
      clusters.map(([capacity]) => ({ capacity })),
    ),
  };
}

/** Instances with every rule and a coverage, with amounts, needs and, in half of them, minimums. */
export function gradedInstances(coverage, options = {}) {
  const { numbers = WHOLE } = options;
  return fc
    .record({
      instance: coverage === "any" ? anyInstances({ rules: true, ...options }) : instances({ rules: true, ...options }),
      amounts: list(int(0, 6), 40, 40),
      needs: list(rarely(int(0, 9), 1), 9, 9),
      asAmount: fc.constantFrom(...numbers),
      hasMinimums: coverage === "any" ? fc.constant(true) : fc.noBias(fc.boolean()),
      minSets: rarely(int(0, 3), 2),
      plots: rarely(int(0, 2), 2),
      volumeOf: rarely(list(int(0, 7), 1, 2), 2),
    })
    .map(({ instance, amounts, needs, asAmount, hasMinimums, minSets, plots, volumeOf }) => {
      const graded = structuredClone(instance);
      const rows = graded.sets ?? graded.items;
      if (coverage !== "any") {
        graded.coverage = coverage;
        const asShare = (n) => (numbers === WHOLE ? Math.min(1, n / 5) : n / 6);
        for (const [j, set] of rows.entries()) {
          set.items = [...new Set(set.items)];
          set.amounts = set.items.map((_, at) =>
            (coverage === "best" ? asShare : asAmount)(amounts[(4 * j + at) % 40]),
          );
        }
        for (const [i, item] of graded.items.entries())
          if (coverage !== "best" && needs[i] !== undefined) item.need = asAmount(needs[i]);
      }
      if (hasMinimums) {
        // The sum of two volumes in floating point makes a near-tie.
        const volume = volumeOf?.reduce((sum, j) => sum + (rows[j]?.uses?.volume ?? 0), 0);
        const within = (least, most = Infinity) => (least === undefined ? undefined : Math.min(least, most));
        graded.minSets = within(minSets, graded.maxSets);
        graded.minimums = { plot: within(plots, graded.limits?.plot), volume: within(volume, graded.limits?.volume) };
      }
      return JSON.parse(JSON.stringify(graded));
    });
}

/** Instances for `nearest` with every rule: from positions, from full lists, or from lists with gaps. */
export function nearestInstances(options = {}) {
  return fc
    .record({
      instance: fc.oneof(
        instances({ rules: true, ...options }),
        gradedInstances("any", options).filter(({ sets }) => sets),
      ),
      form: fc.constantFrom("positions", "full", "gaps"),
      figures: list(int(0, 12), 80, 80),
      asDistance: fc.constantFrom(...(options.numbers ?? WHOLE)),
    })
    .map(({ instance, form, figures, asDistance }) => {
      const placed = (row, at) => ({ ...row, x: asDistance(figures[at]), y: asDistance(figures[at + 40]) });
      const listing = ({ items: _, ...set }, j) => {
        if (form === "positions") return placed(set, 20 + j);
        const figureOf = (i) => figures[(9 * j + i) % 80];
        const listed = [...instance.items.keys()].filter((i) => form === "full" || figureOf(i) < 9);
        return { ...set, items: listed.map((i) => `i${i}`), distances: listed.map((i) => asDistance(figureOf(i))) };
      };
      return { ...instance, items: instance.items.map(placed), sets: instance.sets.map(listing) };
    });
}
