/** From the caller's numbers to the whole numbers of a `Problem`. */
import { type AmountRows, largest, positionsBy, rowOf, sequence, sum, tabulate } from "../base/arrays.js";
import type { Checked } from "./checked.js";
import { ExactSums } from "./exact.js";
import { COST, FIRST_NAMED, type Limits, linkLimits, reachOf, SETS } from "./limits.js";
import { assemble, coverCounts, type Problem, usableSets } from "./problem.js";
import { type Grid, scaleProfits, scaleResource } from "./scale.js";

/** Each set's uses of the resources besides cost that something limits, for one copy. */
function limitedUses({ cost, uses }: Checked, limits: Limits): AmountRows & { owner: Int32Array } {
  const isLimited = new Uint8Array(limits.resourceCount);
  for (const resource of limits.resource) isLimited[resource] = 1;
  const most = uses.index.length + isLimited[SETS] * cost.length;
  const [start, index, owner] = [new Int32Array(cost.length + 1), new Int32Array(most), new Int32Array(most)];
  const amount = new Float64Array(most);
  let size = 0;
  const add = (j: number, resource: number, own: number): void => {
    if (!isLimited[resource]) return;
    [owner[size], index[size], amount[size]] = [j, resource, own];
    size++;
  };
  for (let j = 0; j < cost.length && most > 0; j++) {
    add(j, SETS, 1);
    for (let e = uses.start[j]; e < uses.start[j + 1]; e++) add(j, uses.index[e], uses.amount[e]);
    start[j + 1] = size;
  }
  return { start, owner, index: index.subarray(0, size), amount: amount.subarray(0, size) };
}

function scaleLimits(checked: Checked): { cost: Float64Array; uses: AmountRows; limits: Limits; grids: Grid[] } {
  const { tree, copies, resources } = checked;
  const stated = linkLimits(checked.limits, resources.length, tree);
  const { owner, ...uses } = limitedUses(checked, stated);
  const [entriesOf, limitsOf] = [uses.index, stated.resource].map((own) => positionsBy(own, resources.length));
  const capacity = stated.capacity.slice();
  let { cost } = checked;
  const grids = resources.map((name, r) => {
    const [entries, own] = [rowOf(entriesOf, r), rowOf(limitsOf, r)];
    const scaled = scaleResource(
      r === COST ? checked.cost : tabulate(entries.length, (at) => uses.amount[entries[at]]),
      r === COST || !copies ? copies : tabulate(entries.length, (at) => copies[owner[entries[at]]]),
      tabulate(own.length, (at) => stated.capacity[own[at]]),
      largest(tabulate(stated.stride[r] ? tree.knapsackCount : 1, (k) => reachOf(stated, r, k))),
      r < FIRST_NAMED ? "costs" : `uses.${name}`,
    );
    if (r === COST) cost = scaled.amounts;
    for (const [at, e] of entries.entries()) uses.amount[e] = scaled.amounts[at];
    for (const [at, limit] of own.entries()) capacity[limit] = scaled.capacities[at];
    return scaled.grid;
  });
  return { cost, uses, limits: { ...stated, capacity }, grids };
}

export function compile(checked: Checked): Problem {
  const { rules, existing, covers, tree } = checked;
  const scaled = scaleLimits(checked);
  const parts = {
    ...rules,
    ...scaled,
    tree,
    covers,
    excluded: rules.excluded.map((out, j) => out | existing[j]),
    copies: checked.copies ?? new Float64Array(existing.length).fill(1),
    statedCapacity: scaled.limits.capacity.slice(0, tree.root + 1),
    origin: sequence(existing.length),
    exact: new ExactSums(checked),
    target: null,
    heir: null,
  };
  const countsOf = (flags: Uint8Array): Int32Array =>
    coverCounts(
      { covers, itemCount: checked.profit.length },
      new Int32Array(flags).map((flag) => flag - 1),
    );
  const { profit, profitGrid } = scaleProfits(checked.profit, checked.copies, () =>
    countsOf(usableSets(parts).map((usable, j) => usable | existing[j])),
  );
  if (!existing.includes(1)) return assemble({ ...parts, profit, profitGrid, secured: 0 });
  const counts = countsOf(existing);
  const open = profit.map((own, i) => (counts[i] > 0 ? 0 : own));
  return assemble({ ...parts, profit: open, profitGrid, secured: sum(profit) - sum(open) });
}
