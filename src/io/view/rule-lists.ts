/** The tables of rules: the sets that are chosen only for one, and the rules that stand in the way of a step. */

import { abridge } from "../../base/errors.js";
import type { NeededSet, TightRule } from "../../explain/rules.js";
import { signedFigure } from "../figures.js";
import type { Facts } from "./facts.js";
import { listingOf } from "./listing.js";
import type { Listing } from "./types.js";
import { capitalised } from "./words.js";

const minimumText = ({ words }: Facts, resource: string): string =>
  resource === "sets" ? `the least number of ${words.names.sets}` : `the minimum of ${resource}`;

export function neededList(facts: Facts): Listing {
  const reasonsOf = ({ requiredBy, together, constraints, minimums }: NeededSet): string[] => [
    ...(requiredBy.length > 0 ? [`required by ${abridge(requiredBy.map(facts.labelFor))}`] : []),
    ...(together === null ? [] : [`goes together with the rest of ${together}`]),
    ...constraints.map((id) => `needed for the constraint ${id}`),
    ...minimums.map((resource) => `needed for ${minimumText(facts, resource)}`),
  ];
  return listingOf<NeededSet>({
    title: "Chosen only for a rule",
    sentence: "These add nothing by themselves.",
    entries: () => facts.explanation().needed ?? [],
    columns: [
      { header: capitalised(facts.words.names.sets), value: ({ set }) => set, text: ({ set }) => facts.labelFor(set) },
      { header: "Why", value: (needed) => reasonsOf(needed).join("; ") },
    ],
    rowOf: ({ set }) => ({ id: String(set) }),
  });
}

/** A rule's name, and how the plan stands to it. */
function tightTexts(facts: Facts, tight: TightRule): [name: string, state: string] {
  if (tight.rule === "requires")
    return [`what ${facts.labelFor(tight.set)} requires`, `it lacks ${abridge(tight.missing.map(facts.labelFor))}`];
  if (tight.rule === "together")
    return [`keeping ${tight.id} together`, `${facts.labelFor(tight.set)} would fit by itself`];
  const { rule, id, end, value, limit } = tight;
  const name =
    rule === "minimum"
      ? minimumText(facts, id)
      : rule === "constraint"
        ? `the constraint ${id}`
        : `the target of ${id}`;
  return [name, `${signedFigure(value)}, and must be at ${end === "min" ? "least" : "most"} ${signedFigure(limit)}`];
}

export function tightRuleList(facts: Facts): Listing {
  return listingOf<TightRule>({
    title: "Tight rules",
    sentence: `Each keeps out one of the ${facts.words.names.sets} that would help, or keeps in a chosen one.`,
    entries: () => facts.explanation().tightRules ?? [],
    columns: [
      { header: "Rule", value: (tight) => tightTexts(facts, tight)[0] },
      { header: "In this plan", value: (tight) => tightTexts(facts, tight)[1] },
    ],
    rowOf: (tight) => ({ id: String("id" in tight ? tight.id : tight.set) }),
  });
}
