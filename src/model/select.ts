/** Carries all that an instance says of each set, or of each item, over to another list of them. */

import { selectAmountRows } from "../base/arrays.js";
import type { Checked } from "./checked.js";
import { valuesAt } from "./indices.js";

type OfSets = Pick<Checked, "cost" | "uses" | "existing" | "unlimited" | "rules" | "linearRules" | "together">;

/** `source` gives each new set's place among the old ones. */
export function selectSets(checked: Checked, source: Int32Array): OfSets {
  const { rules, linearRules, together, unlimited } = checked;
  const flags = (bySet: Uint8Array): Uint8Array => new Uint8Array(source.map((j) => bySet[j]));
  return {
    cost: valuesAt(checked.cost, source),
    uses: selectAmountRows(checked.uses, source),
    existing: flags(checked.existing),
    unlimited: unlimited && flags(unlimited),
    rules: {
      ...rules,
      required: flags(rules.required),
      excluded: flags(rules.excluded),
      access: source.map((j) => rules.access[j]),
    },
    linearRules: { ...linearRules, bySet: selectAmountRows(linearRules.bySet, source) },
    together: together && { ...together, of: source.map((j) => together.of[j]) },
  };
}

export function selectItems({ profit, groups }: Checked, source: Int32Array): Pick<Checked, "profit" | "groups"> {
  return {
    profit: valuesAt(profit, source),
    groups: groups && { ...groups, of: source.map((i) => groups.of[i]) },
  };
}
