/** What each group of items earns from an answer, for the result. */

import { type Decimal, nearestNumber } from "../base/decimal-sum.js";
import type { Checked, Groups } from "../model/checked.js";
import { profitByGroup } from "../model/groups.js";
import type { GroupShare } from "../model/result.js";

/** In the order of the instance's groups. `earned` is by group. */
export function groupShares(checked: Checked, groups: Groups, earned: readonly Decimal[]): GroupShare[] {
  const totals = profitByGroup(checked, groups);
  return groups.names.map((id, group) => ({
    id,
    value: nearestNumber(earned[group]),
    total: nearestNumber(totals[group]),
  }));
}

/** A group that has nothing to earn lacks nothing. */
export function smallestShareFirst(shares: GroupShare[]): GroupShare[] {
  const shareOf = ({ value, total }: GroupShare): number => (total > 0 ? value / total : 1);
  return shares.sort((a, b) => shareOf(a) - shareOf(b));
}
