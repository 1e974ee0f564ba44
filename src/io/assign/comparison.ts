/** Refuses tables of `assign` in which a use and its limit measure different things. They would be compared as they stand. */

import { refuse, show } from "../../base/errors.js";
import type { Context } from "../context.js";
import { CONTAINERS } from "../tables/headers.js";
import type { Mapping } from "../tables/mapping.js";
import { couldHold, type Profile, profilesOf } from "../tables/profile.js";
import { measureOf, mismatchOf, shareQuantity } from "./measures.js";

/** A column in its role. */
interface Side {
  readonly mapping: Mapping;
  readonly key: string;
  readonly profile: Profile;
}

function sideOf(mapping: Mapping, key: string): Side {
  return { mapping, key, profile: profilesOf(mapping.sheet)[mapping.columnOf.get(key) as number] };
}

export function screenComparisons(mappings: readonly Mapping[], context: Context): void {
  for (const container of mappings.filter(({ kind }) => CONTAINERS.includes(kind))) {
    for (const key of [...container.columnOf.keys()].filter((own) => /^(capacity$|limits\.)/.test(own))) {
      const useKey = key === "capacity" ? "cost" : key.replace("limits", "uses");
      const users = mappings.filter(({ columnOf }) => columnOf.has(useKey));
      // A side table of the items overrides the input's column.
      const items = users.filter(({ kind }) => kind === "items").slice(-1);
      for (const user of [...items, ...users.filter(({ kind }) => kind !== "items")])
        screenPair(sideOf(user, useKey), sideOf(container, key), context);
    }
  }
}

function screenPair(use: Side, limit: Side, context: Context): void {
  const mismatch = mismatchOf(use.profile, limit.profile);
  if (!mismatch) return;
  const { spell } = context;
  const [used, limited] = [use, limit].map(({ profile }) => measureOf(profile));
  // A word such as "weight" may be meant loosely, so the user can overrule it. Units cannot be overruled.
  const mayBeMeant = !(used.unit && limited.unit);
  if (mayBeMeant && [use, limit].every(({ mapping, key }) => context.columnsOf(mapping.sheet).has(key))) return;
  const offers = [
    [use, limit],
    [limit, use],
  ].flatMap(([{ mapping, key }, { profile: other }]) =>
    profilesOf(mapping.sheet)
      .filter((own) => ![...mapping.columnOf.values()].includes(own.column) && couldHold("cost", own))
      .filter((own) => shareQuantity(own, other) && !mismatchOf(own, other))
      .slice(0, 1)
      .map(
        ({ selector }) =>
          `${spell("columns", { [key]: selector })} gives the column that matches ${show(other.header)}`,
      ),
  );
  const both = spell("columns", { [use.key]: use.profile.selector, [limit.key]: limit.profile.selector });
  const advice = [
    ...(mismatch === "unit" || offers.length === 0 ? ["give both in one unit"] : []),
    ...offers,
    ...(mayBeMeant && offers.length === 0 ? [`if they are in one already, say so with ${both}`] : []),
  ];
  const [usedText, limitText] = [used, limited].map(({ unit, quantity }) =>
    unit ? `is in ${unit}` : `measures ${quantity}`,
  );
  refuse(
    limit.mapping.sheet.place(-1, limit.profile.column),
    `${limitText}, but ${show(use.profile.header)} ${usedText}: ${advice.join("; ")}`,
  );
}
