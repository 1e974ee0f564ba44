/** A rate on a table of distances, and the cases in which a rate or a table of charges was likely meant as that. */

import { refuse, show } from "../../base/errors.js";
import { amountFault, isAbsent, isAmount, isRow, type Row } from "../../base/values.js";
import { firstUnlisted } from "../../check/assign.js";
import type { Assignable } from "../../model/assign-terms.js";
import type { Context } from "../context.js";
import { profilesOf } from "../tables/profile.js";
import type { Table } from "../tables/table.js";
import { isPerUnit, measureOf } from "./measures.js";

/** The rate for a table of distances. `own` is the one that the input states. */
export function rateForDistances(own: unknown, { options, spell, name }: Context): number {
  const rate = options.rate ?? own;
  if (isAbsent(rate))
    refuse(
      spell("distances"),
      `needs ${spell("rate", "R")}, which is the charge for one unit of cost over one unit of distance`,
      "missing-option",
      "rate",
    );
  return isAmount(rate) ? rate : refuse(`${name}: rate`, amountFault(rate) as string);
}

/** An item's charges, from its distances by knapsack. They are rounded to 15 digits, so that a short decimal stays one. */
export function chargesAt(
  rate: number,
  distances: Record<string, number>,
  { cost, costs }: Row,
): Record<string, number> {
  const charges: Record<string, number> = Object.create(null);
  for (const [id, distance] of Object.entries(distances)) {
    const load = (isRow(costs) && Object.hasOwn(costs, id) ? costs[id] : undefined) ?? cost ?? 1;
    // The checks refuse a cost that is no amount, in its own place.
    charges[id] = isAmount(load) ? Number((rate * distance * load).toPrecision(15)) : 0;
  }
  return charges;
}

export const distancesAdvice = ({ spell }: Context): string =>
  `for a rate on a table of distances, give that table with ${spell("distances")}`;

export function refuseIdleRate(place: string, context: Context): never {
  return refuse(
    place,
    `changes nothing, since every item has a charge wherever it may go; ${distancesAdvice(context)}`,
    "unused-option",
    "rate",
  );
}

/** Whether the items state charges, and leave no pair to the rate. */
export function statesEveryCharge(checked: Assignable): boolean {
  const { charges } = checked.terms;
  return charges.index.length > 0 && checked.cost.every((_, item) => firstUnlisted(checked, charges, item) < 0);
}

/** Charges are paid as they stand, so a header that speaks of a distance or of a price for each unit gets a note. A matrix says it in its corner. */
export function noteDoubtfulCharges(table: Table): void {
  const { sheet, context, mapping } = table;
  const { spell } = context;
  const profile = profilesOf(sheet)[mapping.body ? 0 : table.require("charge")];
  const subject = `${sheet.name}: ${show(profile.header)}`;
  const reading = "but each amount is read as the whole charge for an item";
  const asDistances = `for rate × distance × cost, give the table with ${spell("distances")} and ${spell("rate", "R")}`;
  if (["length", "time"].includes(measureOf(profile).quantity ?? ""))
    context.note(`${subject} looks like a distance, ${reading}; ${asDistances}`);
  else if (isPerUnit(profile.header))
    context.note(
      `${subject} looks like a price for each unit, ${reading}; to multiply it by the item's cost, give the table with ${spell("distances")} and ${spell("rate", 1)}`,
    );
  else if (mapping.body && /(distances?|km|miles)[^/\\]*$/i.test(sheet.name))
    context.note(`${sheet.name} is named like a table of distances, ${reading}; ${asDistances}`);
}
