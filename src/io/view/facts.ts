/** What the parts of a view need to know of a plan, by index. Whatever takes a pass over the instance is worked out once, and only if asked. */

import { indicesWhere, sum } from "../../base/arrays.js";
import { once, tally } from "../../base/collections.js";
import { decimalSum } from "../../base/decimal-sum.js";
import { isRow } from "../../base/values.js";
import { crowdingOf, withStatedCapacities } from "../../explain/crowding.js";
import { type Explanation, explainChecked } from "../../explain/explain.js";
import { type Checked, copiesOf, finder, nameOf, totalProfit } from "../../model/checked.js";
import { Holdings } from "../../model/earning/holdings.js";
import type { NamedInstance } from "../../model/instance.js";
import { COST, SETS } from "../../model/limits.js";
import type { AnyResult, Plan } from "../../model/result.js";
import type { ShownResult } from "../shown.js";
import { Words, withCopyNumber } from "./words.js";

type List = "items" | "sets";

/** A bare number among counts and amounts would be taken for one of them. */
export const idLabel = (id: string): string => (/^\d+$/.test(id) ? `no. ${id}` : id);

const hasName = (entry: unknown): entry is { name: string } =>
  isRow(entry) && typeof entry.name === "string" && entry.name !== "";

/** By entry: how often `ids` names it. The solver lists them in the instance's order, which needs no lookup table. */
function timesNamed(checked: Checked, list: List, ids: readonly unknown[]): Float64Array {
  const times = new Float64Array((list === "items" ? checked.profit : checked.cost).length);
  let at = 0;
  for (let index = 0; index < times.length; index++)
    for (; at < ids.length && ids[at] === nameOf(checked, list, index); at++) times[index]++;
  if (at === ids.length) return times;
  const copies = tally(ids);
  return times.map((_, index) => copies.get(nameOf(checked, list, index)) ?? 0);
}

/** A point of a sweep was solved with other limits than the instance's, and states them. */
export function withLimitsOf(checked: Checked, plan: Plan): Checked {
  const { limits, resources } = checked;
  const owners = [...plan.knapsacks, ...plan.clusters, { limits: plan.limits, capacity: Infinity }];
  const capacity = limits.capacity.map((own, limit) => {
    const [owner, resource] = [owners[limits.node[limit]], limits.resource[limit]];
    return resource === SETS || own === Infinity
      ? own
      : ((resource === COST ? owner?.capacity : owner?.limits?.[resources[resource]]) ?? own);
  });
  return { ...withStatedCapacities(checked, plan), limits: { ...limits, capacity } };
}

export class Facts<R extends ShownResult = AnyResult> {
  readonly words: Words;
  /** By set, the copies that are chosen, and by item, those that earn nothing. */
  readonly taken: Float64Array;
  readonly missed: Float64Array;
  /** With all copies. `setCount` leaves out the existing sets. With unlimited copies it is infinite, as `itemCount` and `totalProfit` are. */
  readonly chosenCount: number;
  readonly setCount: number;
  readonly itemCount: number;
  readonly existingCount: number;

  constructor(
    readonly instance: NamedInstance,
    readonly checked: Checked,
    readonly result: R,
  ) {
    const { existing, copies, cost, profit } = checked;
    this.words = new Words(checked, "worstDistance" in result ? result.worstDistance : 0);
    this.taken = checked.unlimited
      ? timesNamed(
          checked,
          "sets",
          result.knapsacks.flatMap(({ sets }) => sets),
        )
      : timesNamed(checked, "sets", result.unassigned).map((left, j) =>
          existing[j] ? 0 : copiesOf(checked, j) - left,
        );
    this.missed = timesNamed(checked, "items", result.uncovered);
    this.chosenCount = sum(this.taken);
    this.existingCount = result.existing?.length ?? 0;
    const copyCount = checked.unlimited ? Infinity : copies && sum(copies);
    this.setCount = (copyCount ?? cost.length) - this.existingCount;
    this.itemCount = copyCount ?? profit.length;
  }

  readonly totalProfit = once(() => (this.checked.unlimited ? Infinity : totalProfit(this.checked)));
  readonly missedProfit = once(() => decimalSum(this.checked.profit, this.missed));
  readonly explanation = once(() => explainChecked(this.checked, this.result) as Explanation);
  readonly setFinder = once(() => finder(this.checked, "sets"));
  readonly chosenSets = once(() => indicesWhere(this.taken.length, (j) => this.taken[j] > 0));

  /** It is `null` unless sites have capacities and the result says who is served where. */
  readonly crowding = once(() => crowdingOf(this.checked, this.result));

  /** Only with degrees of coverage. */
  readonly holdings = once(() => new Holdings(this.checked, this.chosenSets()));

  /** The items with a need, and how many of those get all of it. */
  readonly needs = once(() => {
    const items = indicesWhere(this.missed.length, (i) => (this.checked.degrees?.need[i] ?? 0) > 0);
    return { items, metCount: items.filter((i) => this.holdings().isMet(i)).length };
  });

  idOf(list: List, index: number): string {
    return String(nameOf(this.checked, list, index));
  }

  /** An entry as a person would call it: by its `name` if it has one, and by its id. */
  labelOf(list: List, index: number): string {
    const entry = (this.instance[list] ?? (list === "sets" ? this.instance.items : undefined))?.[index];
    const id = this.idOf(list, index);
    return hasName(entry) && entry.name !== id ? `${entry.name} (${idLabel(id)})` : idLabel(id);
  }

  /** The same for a set that a result names. */
  readonly labelFor = (id: string): string => {
    const j = this.hasNamedSets() ? this.setFinder()(id) : -1;
    return j < 0 ? idLabel(String(id)) : this.labelOf("sets", j);
  };

  /** A knapsack or a cluster. A lone budget has no name of its own. */
  ownerLabel(id: string, copy?: number): string {
    if (copy !== undefined) return withCopyNumber(String(id), copy);
    const { knapsacks, clusters } = this.result;
    return knapsacks.length + clusters.length === 1 && /^(all|budget(-1)?)$/.test(id) ? "Budget" : idLabel(String(id));
  }

  /** The knapsack that a change or a list names. */
  placeLabel(id: string, copy?: number): string {
    return withCopyNumber(String(id), copy);
  }

  private readonly hasNamedSets = once(() => (this.instance.sets ?? this.instance.items ?? []).some(hasName));

  /** Whether the one knapsack only stands in for having none. */
  get hasNoKnapsack(): boolean {
    const { knapsacks, clusters } = this.result;
    const { cost, copies } = this.checked;
    const allCosts = (): number => cost.reduce((total, own, j) => total + own * (copies?.[j] ?? 1), 0);
    return (
      knapsacks.length === 1 &&
      clusters.length === 0 &&
      knapsacks[0].id === "all" &&
      knapsacks[0].capacity >= (1 - 1e-9) * allCosts()
    );
  }
}
