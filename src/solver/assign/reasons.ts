/** Says in words why an instance has no assignment. */

import { FleetRanges } from "../../algorithms/assignment/bound/fleet-ranges.js";
import { demandsOf, facilitiesWith, totalRoom } from "../../algorithms/assignment/model/problem.js";
import { abridge, show } from "../../base/errors.js";
import { type Assignable, copiesToPlace, costIn, mayGoInto } from "../../model/assign-terms.js";
import { nameOf } from "../../model/checked.js";
import { COST, SETS } from "../../model/limits.js";
import { ruleText } from "../../model/rule-texts.js";
import type { Compiled } from "./compile.js";

const MAX_NAMED = 8;

/** A sum of scaled amounts, without the noise of the way back. */
const figure = (amount: number): number => Number(amount.toPrecision(13));

/** The reason that is plain without a search, if there is one. */
export function plainReason(compiled: Compiled): string | null {
  return unplaceableReason(compiled) ?? ruleReason(compiled) ?? shortageReason(compiled);
}

function unplaceableReason({ checked, problem, lots }: Compiled): string | null {
  const { most } = FleetRanges.of(problem);
  const finder = problem.arcs.finder(facilitiesWith(problem, most));
  const unplaceable = lots.filter((_, lot) => {
    if (problem.leaveCharge[lot] < Infinity) return false;
    finder.cheapest(lot, 1);
    return finder.size === 0;
  });
  const entries = unplaceable.flatMap((lot) => lot.entries);
  if (entries.length === 0) return null;
  const names = entries.slice(0, MAX_NAMED).map((items) => describeMisfit(checked, items));
  return `${abridge(names, MAX_NAMED, entries.length)} ${entries.length > 1 || entries[0].length > 1 ? "fit" : "fits"} into no knapsack`;
}

/** Such as `"piano" (cost 900)`. */
function describeMisfit(checked: Assignable, items: readonly number[]): string {
  const { uses, resources, terms } = checked;
  const names = items.map((item) => show(nameOf(checked, "sets", item)));
  const excluded = items.findIndex((item) => copiesToPlace(checked, item) === 0);
  if (items.length > 1)
    return `${abridge(names)} (which go together${excluded < 0 ? "" : `, while ${names[excluded]} is excluded`})`;
  const [item] = items;
  const allowed = [...terms.counts.keys()].filter((k) => terms.counts[k] > 0 && mayGoInto(checked, item, k));
  if (allowed.length === 0) return `${names[0]} (which has none that it may go into)`;
  const amounts = [`cost ${allowed.reduce((least, k) => Math.min(least, costIn(checked, item, k)), Infinity)}`];
  for (let e = uses.start[item]; e < uses.start[item + 1]; e++)
    amounts.push(`${show(resources[uses.index[e]])} ${uses.amount[e]}`);
  const restricted = checked.rules.access[item] < 0 ? "" : ", and not allowed in all";
  return `${names[0]} (${abridge(amounts, 4)}${restricted})`;
}

/** A rule is broken for certain if it is even when just the copies that help it stay out. */
function ruleReason({ checked, problem, meanings }: Compiled): string | null {
  const { byLeaving, capacity } = problem.rows;
  const least = new Float64Array(capacity.length);
  for (let lot = 0; lot < problem.itemCount; lot++)
    for (let e = byLeaving.start[lot]; e < byLeaving.start[lot + 1]; e++)
      least[byLeaving.index[e]] += problem.copies[lot] * Math.min(0, byLeaving.amount[e]);
  const broken = meanings.find(({ kind }, row) => kind === "rule" && least[row] > capacity[row]);
  if (!broken) return null;
  const condition = checked.terms.optional ? "whichever items stay out" : "with every item placed that is not excluded";
  return `${ruleText(checked, checked.linearRules.list[broken.index])} cannot be met, ${condition}`;
}

function shortageReason({ checked, problem, resources, unit }: Compiled): string | null {
  const { most } = FleetRanges.of(problem);
  for (const [at, demand] of demandsOf(problem).entries()) {
    const room = totalRoom(problem, most, at);
    if (room >= demand) continue;
    const resource = resources[at];
    const [needed, available] = [demand, room].map((amount) => figure(amount * unit[resource]));
    if (resource === SETS) return `${needed} items must be placed, but maxSets leaves room for only ${available}`;
    const what = resource === COST ? "capacity" : show(checked.resources[resource]);
    return `the items that must be placed need at least ${needed} of ${what}, but the knapsacks can take only ${available} of it`;
  }
  return null;
}

/** The reason once a search has ruled out every way. */
export function searchedReason({ checked }: Compiled): string {
  const { linearRules, together, rules, terms } = checked;
  const which = terms.optional ? (rules.required.includes(1) ? "the required items" : "items") : "all items";
  const conditions = [
    "the limits",
    terms.maxKnapsacks.some(Number.isFinite) && "maxKnapsacks",
    rules.allowed.length > 0 && "the knapsacks that each may go into",
    (together || linearRules.list.length > 0) && "the rules",
  ].filter(Boolean);
  return `there is no way to place ${which} within ${conditions.join(", and ")}`;
}
