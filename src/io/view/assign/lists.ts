/** The tables of a plan of `assign`: the knapsacks in use, where each item goes, what stays out and why, and the prices of the limits. */

import { tally } from "../../../base/collections.js";
import { decimalSum } from "../../../base/decimal-sum.js";
import type { KnapsackInUse } from "../../../explain/assign.js";
import type { LeftOutItem } from "../../../explain/assign-left-out.js";
import type { LimitPrice } from "../../../model/assign-result.js";
import { chargeIn, costIn } from "../../../model/assign-terms.js";
import { ownerOf } from "../../../model/checked.js";
import { figure, roundedFigure, shareText, shortFigure } from "../../figures.js";
import { limitLabel } from "../limit-lists.js";
import { listingOf } from "../listing.js";
import { costColumn, nameColumn, type OfSet, setRow } from "../set-lists.js";
import type { Listing } from "../types.js";
import { capitalised } from "../words.js";
import type { AssignFacts } from "./facts.js";

/** The emptiest come first, since they are the first that one would try to do without. */
export function knapsackList(facts: AssignFacts): Listing {
  const { analysis, words, countsKnapsacks } = facts;
  const { names } = words;
  const paid = analysis.charges();
  const hasParts = paid.knapsacks > 0 && paid.items > 0;
  const fullText = ({ share, fullest }: KnapsackInUse): string =>
    `${shareText(share, 1)}${fullest === "cost" ? "" : ` (${fullest === "sets" ? names.items : fullest})`}`;
  return listingOf<KnapsackInUse>({
    title: `The ${names.knapsacks} in use`,
    sentence: "The emptiest come first, each by its fullest limit.",
    barTitle: "",
    entries: () => [...analysis.knapsacks()].sort((a, b) => a.share - b.share),
    columns: [
      { header: capitalised(names.knapsacks), value: ({ id, copy }) => facts.placeLabel(id, copy) },
      { header: capitalised(names.items), value: ({ items }) => items },
      hasParts && { header: "Own charge", value: ({ ownCharge }) => ownCharge },
      hasParts && { header: `For its ${names.items}`, value: ({ itemCharges }) => itemCharges },
      !countsKnapsacks &&
        paid.knapsacks + paid.items > 0 && {
          header: "Charge",
          value: ({ ownCharge, itemCharges }) => decimalSum([ownCharge, itemCharges]),
        },
      { header: "Full", value: ({ share }) => share, text: fullText },
    ],
    rowOf: ({ id, copy, share }) => ({ id: facts.placeLabel(id, copy), bar: [0, Math.min(1, share)] }),
  });
}

interface Placed extends OfSet {
  readonly knapsack: number;
  readonly copy: number;
  readonly copies: number;
}

/** A row for each item in each knapsack, in the instance's order. */
export function placedList(facts: AssignFacts): Listing {
  const { assignable, analysis, words } = facts;
  const each = assignable.copies ? " of each" : "";
  const placesOf = (): Placed[] =>
    analysis.rooms.loads.flatMap(({ knapsack, copy, items }) =>
      Array.from(tally(items), ([j, copies]) => ({ j, knapsack, copy, copies })),
    );
  return listingOf<Placed>({
    title: "Where each goes",
    sentence: `${words.some(facts.chosenCount, facts.setCount, "items")}.`,
    entries: () => placesOf().sort((a, b) => a.j - b.j),
    columns: [
      nameColumn(facts),
      assignable.copies !== null && { header: "Copies", value: ({ copies }) => copies },
      {
        header: capitalised(words.names.knapsacks),
        value: ({ knapsack, copy }) => facts.placeLabel(String(ownerOf(assignable, knapsack)), copy),
      },
      (!words.countsSets || assignable.terms.costs.index.length > 0) && {
        header: `${sizeHeader(facts)}${each}`,
        value: ({ j, knapsack }) => costIn(assignable, j, knapsack),
      },
      analysis.charges().items > 0 && {
        header: `Charge${each}`,
        value: ({ j, knapsack }) => chargeIn(assignable, j, knapsack),
      },
    ],
    rowOf: ({ j, copies }) => ({ ...setRow(facts, j), listedCopies: copies }),
  });
}

/** Beside a charge, the word "cost" would be taken for money. */
const sizeHeader = ({ words }: AssignFacts): string => words.header("cost").replace(/^Cost\b/, "Load");

function reasonText(facts: AssignFacts, { reason, place }: LeftOutItem): string {
  if (!place)
    return reason === "excluded" ? "it is excluded" : reason === "no room" ? "no room is left" : "it fits nowhere";
  const { knapsack, copy, charge } = place;
  const where = copy === null ? `opening ${knapsack}` : `room in ${facts.placeLabel(knapsack, copy)}`;
  if (reason === "too dear") return `${where} would cost ${shortFigure(charge)}`;
  return reason === "rule" ? "a rule ties it to others" : `${where} would pay: a longer search may find it`;
}

/** The greatest loss comes first. */
export function stayingOutList(facts: AssignFacts): Listing {
  const { analysis, assignable, words, result, setCount } = facts;
  const count = result.unassigned.length;
  const loss = result.lost > 0 ? `, at a loss of ${words.profit(result.lost)}` : "";
  const size = assignable.terms.costs.index.length === 0 && costColumn(facts);
  return listingOf<OfSet>({
    title: "Left out",
    sentence: count > 0 ? `${words.some(count, setCount, "items")}${loss}.` : "Nothing.",
    entries: () => Array.from(analysis.leftOut(), (j) => ({ j })),
    columns: [
      nameColumn(facts),
      assignable.copies !== null && {
        header: "Copies",
        value: ({ j }) => analysis.out[j],
        text: ({ j }) => figure(analysis.out[j]),
      },
      size && { ...size, header: sizeHeader(facts) },
      result.optional && { header: words.header("profit"), value: ({ j }) => assignable.profit[j] },
      { header: "Why", value: ({ j }) => reasonText(facts, analysis.whyOut(j)) },
    ],
    rowOf: ({ j }) => ({ ...setRow(facts, j), listedCopies: analysis.out[j] }),
  });
}

const RESOURCE_OF = { capacity: "cost", maxSets: "sets", maxKnapsacks: "knapsacks" } as const;

export function limitPricesList(facts: AssignFacts): Listing {
  const labelOf = ({ cluster, key, resource = "" }: LimitPrice): string =>
    limitLabel(facts, { owner: cluster ?? null, resource: key === "limits" ? resource : RESOURCE_OF[key] });
  return listingOf<LimitPrice>({
    title: "Where a higher limit pays most",
    sentence: "An estimate of what one more unit would save.",
    entries: () => [...(facts.result.certificate?.limitPrices ?? [])].sort((a, b) => b.price - a.price),
    columns: [
      { header: "Limit", value: labelOf },
      { header: "Saves", value: ({ price }) => price, text: ({ price }) => roundedFigure(price, 3) },
    ],
    rowOf: ({ cluster = "" }) => ({ id: cluster }),
  });
}
