/** The table of groups, with the one that is worst off first. */

import { nearestNumber } from "../../base/decimal-sum.js";
import type { Groups } from "../../model/checked.js";
import type { GroupShare, NearestResult } from "../../model/result.js";
import { shareText, shortFigure } from "../figures.js";
import type { ShownResult } from "../shown.js";
import type { Facts } from "./facts.js";
import { listingOf } from "./listing.js";
import type { Listing } from "./types.js";

type GroupDistances = NonNullable<NearestResult["groups"]>[number];

const NAME_COLUMN = { header: "Group", value: ({ id }: GroupShare): string => id };

function ungroupedText({ words }: Facts<ShownResult>, { of }: Groups): string {
  const count = of.reduce((total, group) => total + Number(group < 0), 0);
  return count > 0 ? ` In no group: ${words.some(count, of.length, "items")}.` : "";
}

function distanceList(facts: Facts<ShownResult>, groups: Groups, result: NearestResult): Listing {
  const { words, checked } = facts;
  const entries = result.groups ?? [];
  const unit = checked.distances?.unit;
  const key = result.measure === "total" ? "meanDistance" : "worstDistance";
  return listingOf<GroupDistances>({
    title: "Each group's distances",
    sentence: `The group that is worst off comes first.${ungroupedText(facts, groups)}`,
    entries: () => entries,
    columns: [
      NAME_COLUMN,
      { header: words.countsItems ? "Number" : words.header("profit"), value: ({ total }) => total },
      ...(
        [
          ["Mean distance", "meanDistance"],
          ["Worst distance", "worstDistance"],
        ] as const
      ).map(([header, own]) => ({
        header,
        savedHeader: unit ? `${header} (${unit})` : undefined,
        value: (group: GroupDistances): number => group[own],
        text: (group: GroupDistances): string => words.distance(group[own]),
      })),
    ],
    rowOf: (group) => ({ id: group.id, bar: [0, Math.min(1, group[key] / entries[0][key] || 0)] }),
  });
}

export function groupList(facts: Facts<ShownResult>, groups: Groups): Listing {
  const { checked, result, words } = facts;
  if ("measure" in result) return distanceList(facts, groups, result);
  const { names, of, targets } = groups;
  const targetOf = new Map(targets.map((target) => [names[target.group], target]));
  const endless = new Set(Array.from(of, (group, i) => checked.unlimited?.[i] && names[group]));
  const shareOf = ({ value, total }: GroupShare): number => (total > 0 ? Math.min(1, value / total) : 1);
  const unit = words.names.profit && ` (${words.names.profit})`;
  return listingOf<GroupShare>({
    title: "Each group's share",
    sentence: `The smallest share comes first.${ungroupedText(facts, groups)}`,
    entries: () => result.groups ?? [],
    columns: [
      NAME_COLUMN,
      {
        header: "Share",
        value: (group) => (endless.has(group.id) ? "" : shareOf(group)),
        text: ({ id, value, total }) => (endless.has(id) ? "" : shareText(value, total)),
      },
      targets.length > 0 && {
        header: "Target",
        value: ({ id }) => targetOf.get(id)?.stated ?? "",
        text: ({ id }) => {
          const { stated = "", amount } = targetOf.get(id) ?? {};
          return amount && !stated.endsWith("%") ? shortFigure(nearestNumber(amount)) : stated;
        },
      },
      {
        header: `${checked.hasSets ? "Covered" : "Taken"}${unit}`,
        value: ({ value }) => value,
        text: ({ value }) => shortFigure(value),
      },
      {
        header: "Of",
        value: ({ id, total }) => (endless.has(id) ? "unlimited" : total),
        text: ({ id, total }) => (endless.has(id) ? "unlimited" : shortFigure(total)),
      },
    ],
    rowOf: (group) => ({ id: group.id, bar: [0, endless.has(group.id) ? 0 : shareOf(group)] }),
  });
}
