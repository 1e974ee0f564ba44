/** Says, in the caller's ids and numbers, what the sites' capacities rule out. */

import { demandsOf } from "../../algorithms/assignment/model/problem.js";
import { transposeAmounts } from "../../base/amount-rows.js";
import { sequence, sortBy, sum } from "../../base/arrays.js";
import { decimalSum } from "../../base/decimal-sum.js";
import { abridge, show } from "../../base/errors.js";
import { nameOf } from "../../model/checked.js";
import { targetsOnEarnings } from "../../model/groups.js";
import { valuesAt } from "../../model/indices.js";
import { furtherRulesText, groupTargetText } from "../../model/rule-texts.js";
import { unscale } from "../../model/scale.js";
import { scaledLoads } from "../../model/site-pairs.js";
import type { CompiledSites } from "./compile.js";

/** Names the items that no site has room for, or is `null` if there is none. */
export function tooLargeText({ checked, tooLarge }: CompiledSites): string | null {
  const { load } = checked.sites;
  const names = Array.from(tooLarge.subarray(0, 8), (i) => `${show(nameOf(checked, "items", i))} (load ${load[i]})`);
  if (names.length === 0) return null;
  return `no site that could serve ${abridge(names, 8, tooLarge.length)} has the capacity for ${names.length > 1 ? "them" : "it"}, and a load is never split`;
}

/** A bound on the capacities of any fleet: the least that a limit on opening allows, if fractions of sites could be opened. */
function mostRoom({ problem, meanings }: CompiledSites): number {
  const { capacity, rows } = problem;
  const { start, index, amount } = transposeAmounts(rows.byOpening, meanings.length);
  return meanings.reduce((least, { kind }, row) => {
    if (kind !== "limit") return least;
    const entries = sequence(start[row + 1] - start[row]).map((at) => start[row] + at);
    const rates = new Float64Array(start[row + 1]);
    for (const e of entries) rates[e] = -capacity[index[e]] / amount[e];
    let [room, left] = [sum(capacity), rows.capacity[row]];
    for (const e of sortBy(entries, rates)) {
      room -= capacity[index[e]] * (1 - Math.max(0, Math.min(1, left / amount[e])));
      left -= amount[e];
    }
    return Math.min(least, room + (entries.length + 8) * Number.EPSILON * sum(capacity));
  }, sum(capacity));
}

function goalText({ aim, checked, placer }: CompiledSites): string {
  const others = [...(placer.holdsAll ? [] : ["the limits"]), furtherRulesText(checked) ?? []].flat();
  const within = `within the sites' capacities${others.length > 1 ? ", " : others.length > 0 ? " and " : ""}${others.join(" and ")}`;
  if (aim.seeks === "cost") return `the target ${aim.target} is out of reach ${within}`;
  if (aim.seeks !== "value") return `not every item can be served ${within}`;
  const targets = targetsOnEarnings(checked).map((_, at) => groupTargetText(checked, at));
  return `${abridge(targets)} cannot ${targets.length > 1 ? "all " : ""}be met within the sites' capacities${placer.holdsAll ? "" : " and the limits"}`;
}

/** A reason that needs no search, or `null` if there is none. */
export function plainReason(compiled: CompiledSites): string | null {
  const { checked, aim, problem, items } = compiled;
  const tooLarge = tooLargeText(compiled);
  if (tooLarge && (aim.seeks === "total" || aim.seeks === "worst")) return tooLarge;
  if (
    compiled.meanings.some(({ kind }, row) => (kind === "target" || kind === "group") && problem.rows.capacity[row] < 0)
  )
    return searchedReason(compiled);
  const [[demand], room] = [demandsOf(problem), Math.floor(mostRoom(compiled))];
  if (demand <= room) return null;
  const needed = items.filter((_, item) => problem.leaveCharge[item] === Infinity);
  const figures = `the loads that must be served come to ${decimalSum(valuesAt(checked.sites.load, needed))}, and the sites that can be had together have room for at most ${unscale(scaledLoads(checked.sites).scale, room)}`;
  return `${goalText(compiled)}: ${figures}`;
}

/** For a search that has found that there is no answer. */
export function searchedReason(compiled: CompiledSites): string {
  const tooLarge = tooLargeText(compiled);
  return goalText(compiled) + (tooLarge ? `; ${tooLarge}` : "");
}
