/** The sentences and the figures that say what the sites' own capacities do to a plan. */

import { indicesWhere } from "../../base/arrays.js";
import { decimalSum } from "../../base/decimal-sum.js";
import { type Crowding, UNSERVED_REASONS, type UnservedReason } from "../../explain/crowding.js";
import { figure, shortFigure } from "../figures.js";
import type { Facts } from "./facts.js";
import type { PlanView } from "./types.js";
import { capitalised, labelled } from "./words.js";

const countWithVerb = (count: number): string => `${figure(count)} ${count === 1 ? "is" : "are"}`;

const fullCountOf = (crowding: Crowding): number => crowding.present.filter((j) => crowding.isFull(j)).length;

/** Loads have the unit of the profits only if they are the profits. */
function loadUnit({ checked, words }: Facts): string {
  if (!checked.sites?.load.every((load, i) => load === checked.profit[i])) return "";
  return words.names.profit || (words.countsItems ? words.names.items : "");
}

export const loadHeader = (facts: Facts): string => labelled("Load", loadUnit(facts));

/** No plan of the solver's overloads a site, but one that was made without the capacities may. */
export function stateOf(crowding: Crowding, site: number): string {
  return crowding.room[site] < 0 ? "overloaded" : crowding.isFull(site) ? "full" : "has room";
}

/** By present site: a text such as "900 of 1,000 people, full". */
export function loadTexts(facts: Facts, crowding: Crowding): Record<number, string> {
  const unit = loadUnit(facts);
  const textOf = (site: number): string => {
    const [load, capacity] = [shortFigure(crowding.load[site]), crowding.capacityOf(site)];
    const amounts = `${capacity === null ? load : `${load} of ${shortFigure(capacity)}`} ${unit}`.trimEnd();
    return `${amounts}, ${capacity === null ? "no limit" : stateOf(crowding, site)}`;
  };
  return Object.fromEntries(Array.from(crowding.present, (site) => [site, textOf(site)]));
}

/** "Of the clinics in the plan, 2 are full." */
export function fullText({ words }: Facts, crowding: Crowding): string {
  const { present, room } = crowding;
  const [fullCount, overCount] = [fullCountOf(crowding), present.filter((j) => room[j] < 0).length];
  const some = (count: number): string => {
    const subject = count === 0 ? "none is" : count > 1 && count === present.length ? "all are" : countWithVerb(count);
    return `Of the ${words.names.sets} in the plan, ${subject}`;
  };
  return overCount > 0 ? `${some(overCount)} overloaded, so the plan is not valid.` : `${some(fullCount)} full.`;
}

/** "3 of 12 villages, with 900 people". */
export function fartherText(facts: Facts, crowding: Crowding): string {
  const items = crowding.sentFarther();
  return facts.words.some(items.length, facts.itemCount, "items") + worthText(facts, items);
}

function worthText({ words, checked }: Facts, items: Int32Array): string {
  return words.countsItems ? "" : `, ${words.worth(decimalSum(Float64Array.from(items, (i) => checked.profit[i])))}`;
}

/** The reasons that occur, each with its items. */
function unservedByReason(crowding: Crowding): { reason: UnservedReason; items: Int32Array }[] {
  return UNSERVED_REASONS.map((reason) => ({
    reason,
    items: indicesWhere(crowding.service.length, (i) => crowding.reasonFor(i) === reason),
  })).filter(({ items }) => items.length > 0);
}

/** A sentence for each reason, such as "No room: 3, with 700 people." */
export function reasonSentences(facts: Facts, crowding: Crowding): string[] {
  return unservedByReason(crowding).map(
    ({ reason, items }) => `${capitalised(reason)}: ${figure(items.length)}${worthText(facts, items)}.`,
  );
}

/** Such as "1 out of reach, 3 with no room". */
export function reasonCounts(crowding: Crowding): string {
  return unservedByReason(crowding)
    .map(({ reason, items }) => `${figure(items.length)} ${reason === "no room" ? "with " : ""}${reason}`)
    .join(", ");
}

/** What the headline goes on to say where sites have capacities. */
export function capacitySentence(facts: Facts): string {
  const { words } = facts;
  const crowding = facts.crowding();
  if (!crowding)
    return `This result does not say who is served where, so its figures may ignore the capacities of the ${words.names.sets}.`;
  const { length } = crowding.sentFarther();
  const farther = ` Of the ${words.names.items}, ${countWithVerb(length)} sent past the nearest.`;
  return fullText(facts, crowding) + (length > 0 ? farther : "");
}

export function fullTile({ words }: Facts, crowding: Crowding): PlanView["tiles"][number] {
  const detail = `${words.ofAll(crowding.present.length, "sets")} in the plan`;
  return { name: "Full", text: figure(fullCountOf(crowding)), detail };
}
