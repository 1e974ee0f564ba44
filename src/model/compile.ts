/** From the caller's numbers to the integers of a `Problem`. */

import { filterEntries } from "../base/amount-rows.js";
import { type AmountRows, largest, positionsBy, type Rows, rowOf, sequence, sum, tabulate } from "../base/arrays.js";
import { once } from "../base/collections.js";
import { ZERO_DECIMAL } from "../base/decimal-sum.js";
import type { Checked, Rules } from "./checked.js";
import { coverCounts } from "./earning/binary.js";
import { scaleDegrees } from "./earning/scale-degrees.js";
import { ExactSums } from "./exact.js";
import { scaleGroupRows } from "./group-rows.js";
import { bindingCapacities, hasIdleDegrees } from "./idle-rules.js";
import { valuesAt } from "./indices.js";
import { COST, effectiveCapacity, FIRST_NAMED, type Limits, linkLimits, SETS } from "./limits.js";
import { assemble, type Problem, type ProblemParts, usableSets } from "./problem.js";
import { type Scale, scaleProfits, scaleResource } from "./scale.js";
import { scaleSideRows } from "./scale-side-rows.js";
import {
  mergeCosts,
  mergeCovers,
  mergeDegrees,
  mergeRows,
  mergeRules,
  tiesOf,
  usableWithFollowers,
} from "./together.js";

/** Each set's uses of the resources besides cost that something limits, for one copy. */
function limitedUses({ cost, uses }: Checked, limits: Limits): AmountRows & { owner: Int32Array } {
  const isLimited = new Uint8Array(limits.resourceCount);
  for (const resource of limits.resource) isLimited[resource] = 1;
  const maxEntries = uses.index.length + isLimited[SETS] * cost.length;
  const [start, index, owner] = [
    new Int32Array(cost.length + 1),
    new Int32Array(maxEntries),
    new Int32Array(maxEntries),
  ];
  const amount = new Float64Array(maxEntries);
  let size = 0;
  const add = (j: number, resource: number, used: number): void => {
    if (!isLimited[resource]) return;
    [owner[size], index[size], amount[size]] = [j, resource, used];
    size++;
  };
  for (let j = 0; j < cost.length && maxEntries > 0; j++) {
    add(j, SETS, 1);
    for (let e = uses.start[j]; e < uses.start[j + 1]; e++) add(j, uses.index[e], uses.amount[e]);
    start[j + 1] = size;
  }
  return { start, owner, index: index.subarray(0, size), amount: amount.subarray(0, size) };
}

function scaleLimits(checked: Checked): { cost: Float64Array; uses: AmountRows; limits: Limits; scales: Scale[] } {
  const { tree, copies, resources } = checked;
  const stated = linkLimits(checked.limits, resources.length, tree);
  const { owner, ...uses } = limitedUses(checked, stated);
  const [entriesOf, limitsOf] = [uses.index, stated.resource].map((resourceOf) =>
    positionsBy(resourceOf, resources.length),
  );
  const capacity = stated.capacity.slice();
  let { cost } = checked;
  const scales = resources.map((name, r) => {
    const [entries, resourceLimits] = [rowOf(entriesOf, r), rowOf(limitsOf, r)];
    const scaled = scaleResource(
      r === COST ? checked.cost : valuesAt(uses.amount, entries),
      r === COST || !copies ? copies : tabulate(entries.length, (at) => copies[owner[entries[at]]]),
      valuesAt(stated.capacity, resourceLimits),
      largest(tabulate(stated.stride[r] ? tree.knapsackCount : 1, (k) => effectiveCapacity(stated, r, k))),
      r < FIRST_NAMED ? "costs" : `uses.${name}`,
    );
    if (r === COST) cost = scaled.amounts;
    for (const [at, e] of entries.entries()) uses.amount[e] = scaled.amounts[at];
    for (const [at, limit] of resourceLimits.entries()) capacity[limit] = scaled.capacities[at];
    return scaled.scale;
  });
  const scaled = { cost, uses, limits: { ...stated, capacity }, scales };
  if (capacity.length === tree.root + 1) return scaled;
  const binding = bindingCapacities(scaled, owner, tree.knapsackCount, copies ? sum(copies) : cost.length);
  const isLimited = new Uint8Array(resources.length);
  for (const [limit, resource] of stated.resource.entries()) isLimited[resource] |= +(binding[limit] < Infinity);
  return {
    cost,
    uses: filterEntries(uses, (_, e) => isLimited[uses.index[e]] === 1),
    limits: linkLimits({ ...stated, capacity: binding }, resources.length, tree),
    scales: scales.map((scale, r) => (r === COST || isLimited[r] ? scale : { ...scale, isRounded: false })),
  };
}

/** The scaled limits and the rules on single sets, with the sets that go together made one. */
function placementParts(checked: Checked): ReturnType<typeof scaleLimits> & Rules & Pick<Checked, "tree"> {
  const { existing, tree, resources } = checked;
  const scaled = scaleLimits(checked);
  const rules = { ...checked.rules, excluded: checked.rules.excluded.map((out, j) => out | existing[j]) };
  const ties = tiesOf(checked);
  if (!ties) return { ...scaled, ...rules, tree };
  const [cost, uses] = [mergeCosts(ties, scaled.cost), mergeRows(ties, scaled.uses, resources.length)];
  return { ...scaled, cost, uses, ...mergeRules(ties, rules, tree), tree };
}

type EarningParts = Pick<ProblemParts, "covers" | "degrees" | "profit" | "profitScale" | "valueOffset">;

/** `usableOf` gives the sets that could be chosen. */
function earningParts(checked: Checked, usableOf: () => Uint8Array): EarningParts {
  const { existing, covers } = checked;
  const ties = tiesOf(checked);
  if (checked.degrees && !hasIdleDegrees(checked)) {
    const scaled = scaleDegrees(checked, checked.degrees, usableOf());
    return { ...scaled, covers, degrees: ties ? mergeDegrees(ties, scaled.degrees) : scaled.degrees };
  }
  const countsOf = (flags: Uint8Array): Int32Array =>
    coverCounts(
      { covers, itemCount: checked.profit.length },
      new Int32Array(flags).map((flag) => flag - 1),
    );
  const { profit, profitScale } = scaleProfits(checked.profit, checked.copies, () =>
    countsOf(usableOf().map((usable, j) => usable | existing[j])),
  );
  const parts = { covers: ties ? mergeCovers(ties, covers, profit.length) : covers, degrees: null, profitScale };
  if (!existing.includes(1)) return { ...parts, profit, valueOffset: 0 };
  const counts = countsOf(existing);
  const open = profit.map((itemProfit, i) => (counts[i] > 0 ? 0 : itemProfit));
  return { ...parts, profit: open, valueOffset: sum(profit) - sum(open) };
}

/** `coveredBy` is the transpose of the covers, if that is known already. */
export function compile(checked: Checked, coveredBy?: Rows): Problem {
  const setCount = checked.cost.length;
  const exact = new ExactSums(checked);
  const placement = placementParts(checked);
  const usableOf = once(() => usableWithFollowers(exact.ties, usableSets(placement)));
  const earning = earningParts(checked, usableOf);
  return assemble(
    {
      ...placement,
      ...earning,
      sideRows: scaleSideRows(checked, usableOf),
      groupRows: scaleGroupRows(exact, earning),
      copies: checked.copies ?? new Float64Array(setCount).fill(1),
      statedCapacity: placement.limits.capacity.slice(0, checked.tree.root + 1),
      origin: sequence(setCount),
      exact,
      objective: "mostValue",
      target: 0,
      statedTarget: ZERO_DECIMAL,
      dominatedBy: null,
    },
    exact.ties ? undefined : coveredBy,
  );
}
