/** The option `start` under capacities: an earlier plan as a packing. */

import { OUT, type Packing } from "../../algorithms/assignment/model/packing.js";
import { indicesWhere } from "../../base/arrays.js";
import { refuse, show } from "../../base/errors.js";
import { isAbsent } from "../../base/values.js";
import { withIdsOf } from "../../check/former-ids.js";
import { finder } from "../../model/checked.js";
import type { Assignment } from "../../model/problem.js";
import type { Start } from "../options.js";
import type { CompiledSites } from "./compile.js";

/** The facilities of the chosen and the existing sets. */
export function fleetOf({ sites, checked }: CompiledSites, assignment: Assignment): Int32Array {
  return indicesWhere(sites.length, (k) => assignment[sites[k]] >= 0 || checked.existing[sites[k]] === 1);
}

/** `siteOf` gives the set that serves one of the caller's items. An item whose site is not in the fleet stays out. */
export function packingOf(compiled: CompiledSites, assignment: Assignment, siteOf: (item: number) => number): Packing {
  const facility = fleetOf(compiled, assignment);
  const slotOfSet = new Map(Array.from(facility, (k, slot) => [compiled.sites[k], slot]));
  return { facility, slotOf: compiled.items.map((i) => slotOfSet.get(siteOf(i)) ?? OUT) };
}

/** `assignment` is the start's. What the instance no longer has is left out. */
export function packingOfStart(compiled: CompiledSites, start: Start, assignment: Assignment): Packing {
  const checked = withIdsOf(compiled.checked, start);
  if (!isAbsent(start.served) && !Array.isArray(start.served))
    refuse("options.start.served", `expected a list, found ${show(start.served)}`);
  const [findItem, findSet] = [finder(checked, "items"), finder(checked, "sets")];
  const siteOf = new Map((start.served ?? []).map((entry) => [findItem(entry?.item), findSet(entry?.set)]));
  return packingOf(compiled, assignment, (i) => siteOf.get(i) ?? -1);
}
