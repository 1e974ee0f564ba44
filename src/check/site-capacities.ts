/** Validates the sites' own capacities, and the loads that items put on them. */

import { sum } from "../base/arrays.js";
import { refuse, show } from "../base/errors.js";
import { amountFault, isAbsent, isAmount } from "../base/values.js";
import type { Checked, SiteCapacities } from "../model/checked.js";
import type { RowList } from "./fields.js";

export const ITEMS_ARE_NO_SITES =
  '"siteCapacity" on items is not read, since only nearest takes items as sites, and only where there are no sets';

/** Sums of loads must stay far from the largest number. */
const MAX_TOTAL_LOAD = 1e300;

/** Returns `undefined` if no site has a capacity. A key that holds no number anywhere means something else, and gets a note. */
export function checkSiteCapacities(
  sites: RowList,
  items: RowList,
  { profit, degrees }: Pick<Checked, "profit" | "degrees">,
  notes: string[],
): SiteCapacities | undefined {
  const given = sites.rows.filter((row) => !isAbsent(row.siteCapacity));
  if (!given.some((row) => typeof row.siteCapacity === "number")) {
    if (given.length > 0)
      notes.push(
        `"siteCapacity" on ${sites.name} is not read, since it must be a number, found ${show(given[0].siteCapacity)}`,
      );
    return undefined;
  }
  const capacity = Float64Array.from(sites.rows, ({ siteCapacity }, j) => {
    if (isAmount(siteCapacity)) return siteCapacity + 0;
    if (!isAbsent(siteCapacity)) sites.fault(j, "siteCapacity", amountFault(siteCapacity));
    return Infinity;
  });
  const load = profit.map((own, i) => {
    const stated = items.rows[i]?.load;
    if (isAmount(stated)) return stated + 0;
    if (!isAbsent(stated)) items.fault(i, "load", amountFault(stated));
    return own;
  });
  const stating = items.rows.filter((row) => !isAbsent(row.load)).length;
  if (stating > 0 && stating < items.rows.length)
    notes.push(
      `only ${stating} of ${items.rows.length} items have a "load", so the load of each of the others is its profit`,
    );
  const place = `${sites.name}[${sites.rows.indexOf(given[0])}].siteCapacity`;
  return siteCapacitiesOf(capacity, load, degrees, place);
}

/** `place` is that of the first capacity. */
export function siteCapacitiesOf(
  capacity: Float64Array,
  load: Float64Array,
  degrees: Checked["degrees"],
  place: string,
): SiteCapacities {
  if (degrees) refuse(place, `does not combine with the coverage "${degrees.coverage}"; it needs the coverage "any"`);
  if (sum(load) > MAX_TOTAL_LOAD) refuse("items", `have loads that add up to more than ${MAX_TOTAL_LOAD}`);
  return { capacity, load };
}

export function hasCapacityOnItems(items: RowList): boolean {
  return items.hasKey("siteCapacity") && items.rows.some((row) => !isAbsent(row.siteCapacity));
}
