/**
 * The question of `assign` as an integer program, for any other solver. x_j_k_c is the number of copies of item j in copy c of knapsack k, z_j
 * the number that are placed, and out_j the number that stay out. u_k_c says that a copy of a knapsack is in use, and v_l that cluster l is.
 * With a start, stay_j_k_c counts the copies that are where they were, and moved_j the others.
 */

import { largest, positionsBy, type Rows, rowOf, sequence, sum } from "../../base/arrays.js";
import { tally } from "../../base/collections.js";
import { refuse } from "../../base/errors.js";
import { nodesAbove } from "../../explain/assign-rooms.js";
import type { Origin } from "../../model/assign-loads.js";
import { type Assignable, chargeIn, copiesToPlace, costIn, mayGoInto, mayStayOut } from "../../model/assign-terms.js";
import { usesOfSet } from "../../model/checked.js";
import { COST } from "../../model/limits.js";
import { tiesOf } from "../../model/together.js";
import { type IntegerModel, MAX_VARIABLES, ModelBuilder } from "./builder.js";
import { legendOf, limitName } from "./names.js";

/** The items that may go into a knapsack and fit its capacity, and the number of its copies that some plan could use. */
interface Kind {
  readonly items: readonly number[];
  readonly copies: number;
  /** The highest number of a copy in the start. Only the copies above it are interchangeable. */
  readonly lastInStart: number;
}

/** What a cluster or the instance has in the model. A row or a column that it does not need is −1. */
interface Shared {
  /** By resource. */
  readonly rows: Map<number, number>;
  /** The row of its `maxKnapsacks`. */
  readonly number: number;
  readonly inUse: number;
}

function kindsOf(checked: Assignable, origin: Origin | null): Kind[] {
  const { terms, limits, cost } = checked;
  const all = Array.from(sequence(cost.length)).filter((j) => copiesToPlace(checked, j) > 0);
  let variables = 0;
  return Array.from(terms.counts, (count, k) => {
    const items = all.filter((j) => mayGoInto(checked, j, k) && costIn(checked, j, k) <= limits.capacity[k]);
    const units = sum(items.map((j) => copiesToPlace(checked, j)));
    const useful = Math.min(units, ...nodesAbove(checked.tree, k).map((node) => terms.maxKnapsacks[node]));
    const lastInStart = largest((origin?.loads ?? []).map(({ knapsack, copy }) => (knapsack === k ? copy : 0)));
    const copies = Math.min(count, lastInStart + useful);
    variables += copies * (items.length + 1);
    if (variables > MAX_VARIABLES)
      refuse(
        "instance",
        `the items × the copies of the knapsacks are over the limit of ${MAX_VARIABLES.toLocaleString("en-US")} variables for an LP or MPS file; a lower count or maxKnapsacks gives fewer`,
        "too-large",
      );
    return { items, copies, lastInStart };
  });
}

class AssignModel extends ModelBuilder {
  private readonly limitsAt: Rows;
  /** By item: the row in which its copies in the knapsacks add up to z. */
  private readonly itemRows: number[];
  /** By node above the knapsacks. */
  private readonly shared = new Map<number, Shared>();

  /** By item: the row in which its copies that stay and those that move add up, or −1. */
  private readonly moveRows: number[];

  constructor(
    private readonly checked: Assignable,
    private readonly origin: Origin | null,
  ) {
    super();
    const { column, row, add } = this;
    const { tree, limits, terms, profit } = checked;
    this.limitsAt = positionsBy(limits.node, tree.root + 1);
    const wanted = Array.from(profit, (_, j) => copiesToPlace(checked, j));
    for (const [j, copies] of wanted.entries())
      column(`z_${j + 1}`, 0, mayStayOut(checked, j) ? 0 : copies, copies, true);
    this.addLinearRules(checked);
    this.itemRows = wanted.map((copies, j) => {
      if (copies > 0 && mayStayOut(checked, j)) {
        const all = row(`copies_${j + 1}`, copies, copies);
        add(all, j, 1);
        add(all, column(`out_${j + 1}`, profit[j], 0, copies, true), 1);
      }
      const placed = row(`item_${j + 1}`, 0, 0);
      add(placed, j, -1);
      return placed;
    });
    this.moveRows = Array.from(origin?.held ?? [], (held, j) => {
      if (held === 0) return -1;
      const at = this.atLeast(`moves_${j + 1}`, held);
      add(at, column(`moved_${j + 1}`, origin?.moveCharge ?? 0, 0, held, false), 1);
      return at;
    });
    for (let node = tree.knapsackCount; node <= tree.root; node++) {
      const l = node - tree.knapsackCount + 1;
      this.shared.set(node, {
        rows: this.#limitRows(node, (limit) => row(limitName(checked, limit), limits.capacity[limit])),
        number: row(node === tree.root ? "all_knapsacks" : `cluster_knapsacks_${l}`, terms.maxKnapsacks[node]),
        inUse: terms.charge[node] > 0 ? column(`v_${l}`, terms.charge[node], 0, 1, true) : -1,
      });
    }
  }

  #limitRows(node: number, rowOfLimit: (limit: number) => number): Map<number, number> {
    return new Map(
      Array.from(rowOf(this.limitsAt, node), (limit) => [this.checked.limits.resource[limit], rowOfLimit(limit)]),
    );
  }

  /** Adds one copy of a knapsack, and returns its column u. Copies come into use in their order, so `previous` is that of the one before, or −1. */
  addCopy(k: number, copy: number, items: readonly number[], previous: number): number {
    const { checked, column, row, add } = this;
    const { terms, limits, tree } = checked;
    const suffix = `${k + 1}_${copy}`;
    const inUse = column(`u_${suffix}`, terms.charge[k], 0, 1, true);
    const addAtMost = (name: string, lesser: number, greater: number, factor = 1): void => {
      const at = row(name, 0);
      add(at, lesser, 1);
      add(at, greater, -factor);
    };
    if (previous >= 0) addAtMost(`order_${suffix}`, inUse, previous);
    const rowsOnPath = [
      this.#limitRows(k, (limit) => {
        const at = row(`${limitName(checked, limit)}_${copy}`, limits.capacity[limit] < Infinity ? 0 : Infinity);
        add(at, inUse, -limits.capacity[limit]);
        return at;
      }),
    ];
    for (const node of nodesAbove(checked.tree, k)) {
      const { rows, number, inUse: clusterInUse } = this.shared.get(node) as Shared;
      rowsOnPath.push(rows);
      add(number, inUse, 1);
      if (clusterInUse >= 0) addAtMost(`open_${node - tree.knapsackCount + 1}_${suffix}`, inUse, clusterInUse);
    }
    const columnOf = new Map<number, number>();
    for (const j of items) {
      const x = column(`x_${j + 1}_${suffix}`, chargeIn(checked, j, k), 0, copiesToPlace(checked, j), true);
      columnOf.set(j, x);
      add(this.itemRows[j], x, 1);
      addAtMost(`link_${j + 1}_${suffix}`, x, inUse, copiesToPlace(checked, j));
      for (const [resource, amount] of usesOfSet(checked, j))
        for (const rows of rowsOnPath)
          add(rows.get(resource) ?? -1, x, resource === COST ? costIn(checked, j, k) : amount);
    }
    const before = this.origin?.loads.find((load) => load.knapsack === k && load.copy === copy);
    for (const [j, copies] of tally(before?.items.filter((item) => columnOf.has(item)) ?? [])) {
      const stays = column(`stay_${j + 1}_${suffix}`, 0, 0, copies, false);
      addAtMost(`stays_${j + 1}_${suffix}`, stays, columnOf.get(j) as number);
      add(this.moveRows[j], stays, 1);
    }
    this.#addTies(columnOf, suffix);
    return inUse;
  }

  /** An item is in a knapsack exactly if the first of those that it goes together with is. */
  #addTies(columnOf: ReadonlyMap<number, number>, suffix: string): void {
    for (const [j, leader] of tiesOf(this.checked)?.leaderOf.entries() ?? []) {
      const [own, leaders] = [columnOf.get(j), columnOf.get(leader)];
      if (own === leaders) continue;
      const tie = this.row(`together_${j + 1}_${suffix}`, 0, 0);
      if (own !== undefined) this.add(tie, own, 1);
      if (leaders !== undefined) this.add(tie, leaders, -1);
    }
  }
}

/** `checked` has had its `optional` settled. */
export function assignModel(checked: Assignable, origin: Origin | null): IntegerModel {
  const kinds = kindsOf(checked, origin);
  const model = new AssignModel(checked, origin);
  for (const [k, { items, copies, lastInStart }] of kinds.entries())
    for (let copy = 1, previous = -1; copy <= copies; copy++)
      previous = model.addCopy(k, copy, items, copy > lastInStart + 1 ? previous : -1);
  return model.build(
    "minimize",
    legendOf(checked).map((line) => line.replace(/^set /, "item ")),
  );
}
