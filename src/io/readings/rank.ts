/**
 * The one ranking of a table's readings. `inspect`, the refusal of an unclear table and the page all show it, and a table
 * is read unasked only if the first reading stands clear of the others.
 */

import type { Context } from "../context.js";
import { suggests } from "../tables/headers.js";
import { claimMatrix, numbersAsked } from "../tables/matrix-body.js";
import { profilesOf } from "../tables/profile.js";
import type { Sheet } from "../tables/sheet.js";
import { asAmounts, asDistances, asRatings, thresholdFor } from "./by-numbers.js";
import { asKnapsack, asLists, asPairs, asPoints } from "./by-rows.js";
import { asFlags, asGrids, asOptions, asWords, gridsOf, optionsForWords } from "./by-words.js";
import { asItemsToPlace } from "./for-assign.js";
import { type Proposal, rankOf, settles, Views } from "./proposal.js";

/** Options that the user has given rule out the readings that would not use them. */
function proposalsFor(views: Views, isInFolder: boolean): Proposal[] {
  const { options } = views.context;
  const asked = numbersAsked(views.context);
  if (options.yes?.length) return [...asWords(views)];
  if (asked === "ratings") {
    const rankings =
      options.atLeast === undefined ? [...asOptions(views, new Set())].filter((own) => own.options.atMost) : [];
    return [...asRatings(views), ...rankings];
  }
  const byRows = [...asPairs(views), ...asLists(views), ...asPoints(views)];
  if (asked === "distances") return [...byRows, ...asDistances(views)];
  const grids = gridsOf(views);
  const amounts = asked ? [...asAmounts(views)] : [];
  const taken = new Set([
    ...grids.flatMap(({ members }) => members.map(({ column }) => column)),
    ...amounts.flatMap(({ body = [] }) => body),
  ]);
  const byWords = [...asOptions(views, taken), ...asFlags(views, taken), ...asGrids(views, grids)];
  if (asked) return [...byRows, ...byWords, ...amounts];
  const ratings = [...asRatings(views)];
  // A survey's answers are neither items to pack nor distances.
  const isSurvey =
    !views.hasAmounts &&
    !options.shape &&
    [...byWords, ...ratings].some(({ ground }) => ground === "headers name the question");
  return [
    ...byRows,
    ...byWords,
    ...(isSurvey ? ratings : [...asKnapsack(views, isInFolder), ...ratings, ...asDistances(views)]),
  ];
}

/** The user has chosen the columns, so all that may be open is which of their cells cover. */
function proposalsForChosen(sheet: Sheet, context: Context): Proposal[] {
  const { columns = [], cells } = claimMatrix(sheet, context).body ?? {};
  const members = columns.map((column) => profilesOf(sheet)[column]);
  const needsThreshold = cells === "flags" && members.some(({ kind }) => kind === "number");
  const needsWords =
    (cells === "words" && !context.options.yes?.length) ||
    (cells === "options" && context.options.atMost === undefined);
  const additions = needsThreshold
    ? [thresholdFor(sheet, members)]
    : needsWords
      ? optionsForWords(sheet, members)
      : [{}];
  return additions.map((options) => ({ ground: "the options say so", options }));
}

const MANY_COLUMNS = 8;
const LEADING_PACKINGS = 4;

/** The likeliest first. `isInFolder` says that the table lies in a folder beside one of knapsacks. */
export function rankReadings(sheet: Sheet, context: Context, isInFolder: boolean): Proposal[] {
  const { choose, shape, transpose } = context.options;
  if (context.isAssign) return [...asItemsToPlace(new Views(sheet, context))];
  if (choose && (shape ?? "matrix") === "matrix") return proposalsForChosen(sheet, context);
  const all = proposalsFor(new Views(sheet, context), isInFolder).filter(
    ({ options }) => !(transpose && options.transpose) && (!shape || options.shape === shape),
  );
  // A table is read under the user's shape as it stands, so that reading comes first.
  if (shape) all.unshift({ ground: "the options say so", options: { shape } });
  const seen = new Set<string>();
  const isNew = ({ options, body, needsRadius }: Proposal): boolean =>
    seen.size < seen.add(JSON.stringify([options, body, needsRadius])).size;
  const ranked = all.sort((a, b) => rankOf(a.ground) - rankOf(b.ground)).filter(isNew);
  // A table of knapsacks beside an unclear table speaks for packing, though it settles nothing.
  if (context.sideSheets.knapsacks && !context.readsDistances && !clearReading(ranked, context)) {
    const isPacking = ({ options: { columns = {} } }: Proposal): boolean =>
      columns.cost !== undefined && suggests("cost", columns.cost);
    const packing = ranked.filter(isPacking).slice(0, LEADING_PACKINGS);
    if (packing.length > 0) return [...new Set([...packing, ...ranked])];
  }
  // Where the cells are a matrix, any two of its columns could be a cost and a profit, and that is not worth offering.
  const isMatrix =
    !shape && ranked[0]?.body !== undefined && settles(ranked[0].ground) && ranked[0].body.length > MANY_COLUMNS;
  return ranked.filter(({ ground, options }) => !(isMatrix && options.shape === "knapsack" && !settles(ground)));
}

/** The reading that explains the table with no further option, or `undefined` if there is a doubt. */
export function clearReading([first, ...others]: readonly Proposal[], context: Context): Proposal | undefined {
  if (!first || !settles(first.ground) || first.doubt || (first.needsRadius && !context.readsDistances))
    return undefined;
  const hasRival = others.some(({ ground, isVariant }) => ground === first.ground && !isVariant);
  const needsMore = Object.keys(first.options).some(
    (key) => key !== "shape" && !(key === "atMost" && context.options.atMost !== undefined),
  );
  return hasRival || needsMore ? undefined : first;
}
