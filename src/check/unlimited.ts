/** Validates `count` on the items of an instance without sets, and settles what "unlimited" comes to. */

import { sum } from "../base/arrays.js";
import { ProblemList, show } from "../base/errors.js";
import { isAbsent } from "../base/values.js";
import type { Checked } from "../model/checked.js";
import { withUnlimitedCounts } from "../model/unlimited.js";
import { isWhole, type RowList } from "./fields.js";
import { withEnoughCopies } from "./knapsack-counts.js";
import { enforceSize } from "./sizes.js";

/** An unlimited item has one copy until `countUnlimited` has seen the limits. */
export function readCopies(items: RowList): Pick<Checked, "copies" | "unlimited"> {
  const copies = new Float64Array(items.rows.length).fill(1);
  const unlimited = new Uint8Array(items.rows.length);
  items.rows.forEach(({ count, required, existing }, j) => {
    if (isWhole(count)) copies[j] = count;
    else if (count === "unlimited") unlimited[j] = 1;
    else if (!isAbsent(count))
      items.fault(j, "count", `expected a whole number, 0 or more, or "unlimited", found ${show(count)}`);
    if (unlimited[j] && existing === true) items.fault(j, "count", "an existing item needs a number of copies");
    if (unlimited[j] && required === true)
      items.fault(
        j,
        "count",
        'a required item needs a number of copies; for "at least one", use a constraint with a min',
      );
  });
  enforceCopies(copies, "count asks for");
  const isUnlimited = unlimited.includes(1);
  return {
    copies: isUnlimited || copies.some((count) => count !== 1) ? copies : null,
    unlimited: isUnlimited ? unlimited : null,
  };
}

/** A result names an item once for each copy. */
function enforceCopies(copies: Float64Array, which: string): void {
  enforceSize("items", sum(copies), `items (with every copy that ${which})`);
}

/** Takes an instance as it was written. Its items get their counts first, since those say how many knapsacks could be of use. */
export function countUnlimited<C extends Checked>(written: C): C {
  return withEnoughCopies(countItems(written));
}

/** Gives each unlimited item its number of copies under the instance's limits, and refuses one that nothing limits. */
function countItems<C extends Checked>(checked: C): C {
  if (!checked.unlimited) return checked;
  const counted = withUnlimitedCounts(checked);
  const copies = counted.copies as Float64Array;
  const problems = new ProblemList();
  const advice = checked.knapsackKinds?.counts.includes(Infinity) ? "; unlimited knapsacks limit no total" : "";
  for (const [j, count] of copies.entries()) {
    if (count < Infinity) continue;
    problems.add(
      `items[${j}].count`,
      `is unlimited, but nothing limits the copies: give a number, or a capacity, a limit or a constraint that they count towards${advice}`,
    );
  }
  problems.throwIfAny();
  enforceCopies(copies, "could fit");
  return counted;
}
