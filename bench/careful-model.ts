/** The integer model that a careful user would write, as LP text: items with the same sets are merged. */
import type { Amounts, Cluster, CoverSet, Instance, Item, Knapsack } from "../src/index.js";

type Term = readonly [column: number, coefficient: number];
type Owner = Partial<Knapsack & Cluster>;
type Choice = CoverSet & Pick<Item, "count" | "profit">;

const usesOf = (set: Choice): Amounts => ({ "#cost": set.cost ?? 1, "#sets": 1, ...set.uses });
const limitsOf = (owner: Owner): [string, number | undefined][] =>
  Object.entries({ "#cost": owner.capacity, "#sets": owner.maxSets, ...owner.limits });

/** The knapsack, the clusters above it, and the instance. */
function pathOf(instance: Partial<Instance>, knapsack: Owner): Owner[] {
  const path = [knapsack];
  for (let id = knapsack.cluster; id !== undefined; id = path[path.length - 1].parent)
    path.push(instance.clusters?.find((row) => row.id === id) as Cluster);
  return [...path, instance];
}

function mayEnter(set: Choice, [knapsack, ...above]: Owner[]): boolean {
  if (set.excluded || (set.cost ?? 1) > (knapsack.capacity ?? Infinity)) return false;
  if (!set.onlyKnapsacks && !set.onlyClusters) return true;
  return Boolean(
    set.onlyKnapsacks?.includes(knapsack.id as string) ||
      above.some(({ id }) => set.onlyClusters?.includes(id as string)),
  );
}

class Model {
  readonly columns: { isWhole: boolean; most: number; profit: number; cost: number }[] = [];
  readonly rows: { sense: string; side: number; terms: Term[] }[] = [];

  column(isWhole: boolean, most: number, profit = 0, cost = 0): number {
    return this.columns.push({ isWhole, most, profit, cost }) - 1;
  }

  row(sense: string, side: number, terms: Term[] = []): Term[] {
    this.rows.push({ sense, side, terms });
    return terms;
  }

  all(key: "profit" | "cost"): Term[] {
    return this.columns.map((own, j) => [j, own[key]]);
  }

  text(sense: string, objective: Term[]): string {
    const sum = (terms: Term[]): string =>
      terms.map(([j, a]) => `${a < 0 ? "-" : "+"} ${Math.abs(a)} x${j}`).join("\n ");
    return [
      `${sense}\n obj: ${sum(objective)}`,
      "Subject To",
      ...this.rows
        .filter(({ terms }) => terms.length)
        .map((row, i) => ` r${i}: ${sum(row.terms)} ${row.sense} ${row.side}`),
      "Bounds",
      ...this.columns.map(({ most }, j) => ` 0 <= x${j} <= ${most}`),
      "Generals",
      ...this.columns.flatMap(({ isWhole }, j) => (isWhole ? [` x${j}`] : [])),
      "End\n",
    ].join("\n");
  }
}

/** Adds the sets and the limits. Returns each item's columns. */
function addSets(model: Model, instance: Partial<Instance>): Map<string, number[]> {
  const paths = (instance.knapsacks ?? [{}]).map((knapsack) => pathOf(instance, knapsack));
  const rowsOf = (owner: Owner): Map<string, Term[]> =>
    new Map(limitsOf(owner).flatMap(([name, most]) => (most === undefined ? [] : [[name, model.row("<=", most)]])));
  const limitRows = new Map([...new Set(paths.flat())].map((owner) => [owner, rowsOf(owner)]));
  const coverers = new Map<string, number[]>();
  const sets: readonly Choice[] = instance.sets ?? (instance.items ?? []).map((item) => ({ ...item, items: [] }));
  for (const set of sets) {
    const copies = set.count ?? 1;
    const places = paths.filter((path) => mayEnter(set, path));
    const taken = model.column(true, places.length > 0 ? copies : 0, instance.sets ? 0 : set.profit, set.cost ?? 1);
    if (set.required) model.row("=", copies, [[taken, 1]]);
    const link = places.length > 1 ? model.row("=", 0, [[taken, -1]]) : null;
    for (const path of places) {
      const placed = link ? model.column(true, copies) : taken;
      link?.push([placed, 1]);
      for (const owner of path)
        for (const [name, amount] of Object.entries(usesOf(set)))
          limitRows.get(owner)?.get(name)?.push([placed, amount]);
    }
    for (const id of new Set(set.items.map(String))) coverers.set(id, [...(coverers.get(id) ?? []), taken]);
  }
  return coverers;
}

/** With a target, the least cost that reaches that value. */
export function carefulModel(instance: Partial<Instance>, target?: number): string {
  const model = new Model();
  const coverers = addSets(model, instance);
  const profits = new Map(instance.items?.map(({ id, profit = 1 }) => [String(id), profit]));
  const merged = new Map<string, number>();
  for (const [id, profit] of instance.items ? profits : [...coverers.keys()].map((own) => [own, 1] as const)) {
    const key = coverers.get(id)?.join();
    if (key) merged.set(key, (merged.get(key) ?? 0) + profit);
  }
  const mustCoverAll = instance.sets && target === [...merged.values()].reduce((a, b) => a + b, 0);
  for (const [key, profit] of merged) {
    const sets = key.split(",").map((j): Term => [Number(j), 1]);
    if (!mustCoverAll) model.row(">=", 0, [[model.column(false, 1, profit), -1], ...sets]);
    else if (profit > 0) model.row(">=", 1, sets);
  }
  if (target === undefined) return model.text("Maximize", model.all("profit"));
  if (!mustCoverAll) model.row(">=", target, model.all("profit"));
  return model.text("Minimize", model.all("cost"));
}
