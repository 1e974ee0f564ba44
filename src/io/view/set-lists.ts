/** The tables of sets: those that are chosen, with what each brings, and the others. */

import { indicesWhere, sequence, sortBy } from "../../base/arrays.js";
import { groupBy, once, tally } from "../../base/collections.js";
import { abridge } from "../../base/errors.js";
import type { Closing } from "../../explain/closing.js";
import { copiesOf } from "../../model/checked.js";
import { isNearest } from "../../model/result.js";
import { figure, shareText } from "../figures.js";
import type { ShownResult } from "../shown.js";
import type { Facts } from "./facts.js";
import { type Column, listingOf } from "./listing.js";
import type { Listing, ListRow, ShownObjective } from "./types.js";
import { capitalised, labelled, withCopies } from "./words.js";

/** An entry that is, or belongs to, the set j. */
export type OfSet = { readonly j: number };

export function setRow(facts: Facts<ShownResult>, j: number): Omit<ListRow, "cells"> {
  const { required, excluded } = facts.checked.rules;
  const rule = required[j] ? "required" : excluded[j] ? "excluded" : undefined;
  return { id: facts.idOf("sets", j), copies: copiesOf(facts.checked, j), rule };
}

export const nameColumn = (facts: Facts<ShownResult>): Column<OfSet> => ({
  header: capitalised(facts.words.names.sets),
  value: ({ j }) => facts.idOf("sets", j),
  text: ({ j }) => facts.labelOf("sets", j),
});

export function costColumn({ words, checked }: Facts<ShownResult>): Column<OfSet> | false {
  return !words.countsSets && { header: words.header("cost"), value: ({ j }) => checked.cost[j] };
}

export function homeColumn(facts: Facts): Column<OfSet> | false {
  const { knapsacks } = facts.result;
  const homes = once(() =>
    groupBy(
      knapsacks.flatMap(({ id, copy, sets }) => sets.map((set) => [String(set), facts.placeLabel(id, copy)])),
      ([set]) => set,
    ),
  );
  const homesOf = ({ j }: OfSet): string[] =>
    Array.from(tally((homes().get(facts.idOf("sets", j)) ?? []).map(([, id]) => id)), ([id, copies]) =>
      withCopies(id, copies),
    );
  return (
    (knapsacks.length > 1 || knapsacks[0]?.copy !== undefined) && {
      header: capitalised(facts.words.names.knapsacks),
      value: (entry) => homesOf(entry).join(", "),
      text: (entry) => abridge(homesOf(entry)),
    }
  );
}

/** Items to pack, with the copies that are taken or those that are left out. */
export function packedList(facts: Facts, side: "taken" | "missed", title: string, sentence: string): Listing {
  const { checked, words } = facts;
  const copies = facts[side];
  const each = (column: Column<OfSet> | false): Column<OfSet> | false =>
    column && checked.copies ? { ...column, header: `${column.header} of each` } : column;
  return listingOf<OfSet>({
    title,
    sentence,
    entries: () =>
      Array.from(
        sortBy(
          indicesWhere(copies.length, (j) => copies[j] > 0),
          checked.profit.map((profit, j) => -profit * copies[j]),
        ),
        (j) => ({ j }),
      ),
    columns: [
      nameColumn(facts),
      checked.copies !== null && {
        header: side === "taken" ? "Taken" : "Left out",
        value: ({ j }) => copies[j],
        text: ({ j }) => {
          if (!checked.unlimited?.[j]) return `${figure(copies[j])} of ${figure(copiesOf(checked, j))}`;
          return side === "taken" ? figure(copies[j]) : "all";
        },
      },
      side === "taken" && homeColumn(facts),
      each(costColumn(facts)),
      each(!words.countsItems && { header: words.header("profit"), value: ({ j }) => checked.profit[j] }),
    ],
    rowOf: ({ j }) => ({ ...setRow(facts, j), listedCopies: copies[j] }),
  });
}

function rankingList(facts: Facts): Listing {
  const { result, words, checked } = facts;
  const total = facts.totalProfit();
  const soleProfits = once(() => new Map(result.contributions.map(({ id, soleProfit }) => [id, soleProfit])));
  const unit = words.names.profit || (words.countsItems ? words.names.items : "worth");
  const shareOf = (amount: number): number => (result.value > 0 ? Math.max(0, Math.min(1, amount / result.value)) : 0);
  return listingOf({
    title: `The chosen ${words.names.sets}`,
    sentence: `“Adds” is what each brings, in ${unit}, beyond those above it${facts.existingCount > 0 ? " and those that are there already" : ""}. “Lost without it” is what the plan would lose if only that one were dropped.${checked.degrees?.coverage === "proportional" ? " A need that is half met counts half." : ""}`,
    barTitle: "Part of the plan",
    entries: () => facts.explanation().ranking.map((step) => ({ ...step, j: facts.setFinder()(step.set) })),
    columns: [
      nameColumn(facts),
      homeColumn(facts),
      costColumn(facts),
      { header: "Adds", value: ({ gain }) => gain },
      {
        header: "Running total",
        value: ({ cumulative }) => cumulative,
        text: ({ cumulative }) => shareText(cumulative, total),
      },
      { header: "Lost without it", value: ({ set }) => soleProfits().get(set) ?? 0 },
    ],
    rowOf: ({ j, gain, cumulative }) => ({
      ...setRow(facts, j),
      bar: [shareOf(cumulative - gain), shareOf(cumulative)],
    }),
  });
}

function closingList(facts: Facts, objective: ShownObjective): Listing {
  const { words } = facts;
  return listingOf<Closing & OfSet>({
    title: `The chosen ${words.names.sets}`,
    sentence: `Each with what it serves, and with what closing it would add to the ${objective.name}.`,
    entries: () =>
      (facts.explanation().closing ?? []).map((closing) => ({ ...closing, j: facts.setFinder()(closing.set) })),
    columns: [
      nameColumn(facts),
      homeColumn(facts),
      costColumn(facts),
      { header: capitalised(words.names.items), value: ({ items }) => items },
      !words.countsItems && { header: words.header("profit"), value: ({ profit }) => profit },
      {
        header: "If closed",
        savedHeader: labelled("If closed", objective.unit),
        value: ({ increase }) => (increase === null ? "" : increase * objective.factor),
        text: ({ increase }) => (increase === null ? "some go unserved" : `+${objective.text(increase)}`),
      },
    ],
    rowOf: ({ j }) => setRow(facts, j),
  });
}

export function chosenList(facts: Facts, objective: ShownObjective): Listing {
  const { checked, result, words } = facts;
  if (isNearest(result)) return closingList(facts, objective);
  if (checked.hasSets) return rankingList(facts);
  return packedList(facts, "taken", "Taken", `${words.some(facts.chosenCount, facts.setCount, "sets")}.`);
}

/** The excluded sets come first. */
export function unchosenList(facts: Facts): Listing {
  const { checked, words, taken, setCount, chosenCount } = facts;
  const others = (): number[] => Array.from(sequence(taken.length)).filter((j) => !taken[j] && !checked.existing[j]);
  return listingOf<OfSet>({
    title: "Not chosen",
    sentence: `${words.some(setCount - chosenCount, setCount, "sets")}.`,
    entries: () =>
      others()
        .sort((a, b) => checked.rules.excluded[b] - checked.rules.excluded[a])
        .map((j) => ({ j })),
    columns: [nameColumn(facts), costColumn(facts)],
    rowOf: ({ j }) => setRow(facts, j),
  });
}
