/** The short lists of a view: what changed since the start, and the existing sets, rules, minimums, constraints and other plans. */

import { indicesWhere } from "../../base/arrays.js";
import { groupBy, tally } from "../../base/collections.js";
import { nearestNumber } from "../../base/decimal-sum.js";
import { copiesOf } from "../../model/checked.js";
import { SETS } from "../../model/limits.js";
import { ruleTotals } from "../../model/linear-rules.js";
import { statedFigure } from "../../model/rule-texts.js";
import { figure, shortFigure, signedFigure } from "../figures.js";
import type { ShownResult } from "../shown.js";
import type { Facts } from "./facts.js";
import { amountOf } from "./headline.js";
import type { Roster, ShownObjective } from "./types.js";
import { withCopies } from "./words.js";

type AnyFacts = Facts<ShownResult>;

/** A roster holds at most this many entries. The lists and the result have them all. */
const MAX_ENTRIES = 200;

export function rosterOf<T>(label: string, all: ArrayLike<T>, textOf: (entry: T) => string): Roster {
  const entries = Array.from({ length: Math.min(MAX_ENTRIES, all.length) }, (_, at) => textOf(all[at]));
  return { label, entries, count: all.length };
}

/** Ids that stand once for each copy, with the copies folded into one entry. */
export function idRoster(label: string, ids: readonly string[], labelFor: (id: string) => string = String): Roster {
  return rosterOf(label, [...tally(ids)], ([id, copies]) => withCopies(labelFor(id), copies));
}

export const isFilled = ({ count }: Roster): boolean => count > 0;

interface Change {
  readonly set: string;
  readonly copies: number;
  readonly from?: string;
  readonly fromCopy?: number;
  readonly to?: string;
  readonly toCopy?: number;
}

export function changesOf(facts: AnyFacts): Roster[] | null {
  const {
    result: { changes, knapsacks },
    labelFor,
  } = facts;
  if (!changes) return null;
  const textOf = ({ set, copies, from, fromCopy, to, toCopy }: Change): string => {
    const way = [
      from !== undefined && `from ${facts.placeLabel(from, fromCopy)}`,
      to !== undefined && `to ${facts.placeLabel(to, toCopy)}`,
    ]
      .filter(Boolean)
      .join(" ");
    const isPlain =
      knapsacks.length === 1 && (fromCopy ?? toCopy) === undefined && (from === undefined || to === undefined);
    return `${withCopies(labelFor(set), copies)}${isPlain ? "" : ` (${way})`}`;
  };
  return [
    rosterOf("Added", changes.added, textOf),
    rosterOf("Dropped", changes.dropped, textOf),
    rosterOf("Moved", changes.moved, textOf),
  ].filter(isFilled);
}

/** Each constraint with its sum, as in "risk 7 (at most 10)". */
function constraintRoster({ checked, taken }: AnyFacts): Roster {
  const ends = checked.linearRules.list.flatMap((rule, at) => (rule.kind === "constraint" ? [{ rule, at }] : []));
  const totals = ends.length > 0 ? ruleTotals(checked.linearRules, taken) : [];
  return rosterOf("Constraints met", [...groupBy(ends, ({ rule }) => rule.id)], ([id, own]) => {
    const sum = statedFigure(own[0].rule, nearestNumber(totals[own[0].at]));
    const [first, second] = own.map(({ rule }) => signedFigure(statedFigure(rule)));
    const range = second ? `${first} to ${second}` : `at ${own[0].rule.end === "min" ? "least" : "most"} ${first}`;
    return `${id} ${signedFigure(sum)} (${range})`;
  });
}

/** The prerequisites and the labels of `together` that bear on the chosen sets. */
function tieRosters(facts: AnyFacts): Roster[] {
  const { checked, taken } = facts;
  const { linearRules, together } = checked;
  const met = linearRules.list.flatMap((rule) => (rule.kind === "requires" && taken[rule.set] > 0 ? [rule] : []));
  const labels = new Set(together?.of.filter((label, j) => label >= 0 && taken[j] > 0));
  return [
    rosterOf(
      "Prerequisites met",
      met,
      ({ set, needed }) => `${facts.labelOf("sets", needed)} for ${facts.labelOf("sets", set)}`,
    ),
    rosterOf("Kept together", [...labels], (label) => together?.names[label] ?? ""),
  ];
}

export function remarksOf(facts: AnyFacts, objective: ShownObjective): Roster[] {
  const { checked, result, words } = facts;
  const marked = (label: string, marks: Uint8Array): Roster =>
    rosterOf(
      label,
      indicesWhere(marks.length, (j) => marks[j] === 1),
      (j) => withCopies(facts.labelOf("sets", j), copiesOf(checked, j)),
    );
  const totalText = (total: number): string => {
    const [weight, unit] = [words.names.profit || (words.countsItems ? "" : "worth"), checked.distances?.unit ?? ""];
    return `${shortFigure(total)} ${weight ? `${weight} × ${unit || "distance"}` : unit}`.trimEnd();
  };
  const others = result.alternatives?.map((plan) => objective.text(amountOf(plan)));
  return [
    rosterOf("Total distance", "measure" in result && result.measure === "total" ? [result.distance] : [], totalText),
    marked("There already", checked.existing),
    marked("Required", checked.rules.required),
    marked("Excluded", checked.rules.excluded),
    rosterOf("Minimums met", checked.minimums, ({ resource, amount }) =>
      resource === SETS
        ? `${words.names.sets} ${figure(amount)}`
        : `${checked.resources[resource]} ${shortFigure(amount)}`,
    ),
    constraintRoster(facts),
    ...tieRosters(facts),
    rosterOf("Best others that the search found", others?.length === 0 ? ["none"] : (others ?? []), String),
  ].filter(isFilled);
}
