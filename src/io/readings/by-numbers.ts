/** The matrices whose cells are ratings, ranks, counts, amounts or distances. */

import { largest } from "../../base/arrays.js";
import { show } from "../../base/errors.js";
import type { ReadOptions } from "../options/types.js";
import { isMissing } from "../tables/cells.js";
import { COUNTS_PEOPLE, suggests } from "../tables/headers.js";
import { wholeBody } from "../tables/matrix-body.js";
import { isFlagCell, LARGE_SAMPLE, mostly, type Profile, SAMPLE } from "../tables/profile.js";
import type { Sheet } from "../tables/sheet.js";
import { columnsOf, groundFor, isAllYes, isBackground, matrixOf } from "./by-columns.js";
import { familiesOf } from "./families.js";
import type { Proposal, Views } from "./proposal.js";

/** The largest value on a usual scale of ratings. */
const MAX_RATING = 10;

/** Whether the rows rank the columns: they count from 1, and no row has a number twice. */
function areRanks(sheet: Sheet, members: readonly Profile[]): boolean {
  const rows = Array.from({ length: Math.min(sheet.rowCount, 50) }, (_, row) =>
    members
      .map(({ column }) => Number(sheet.cell(row, column)))
      .filter((rank) => rank > 0)
      .sort((a, b) => a - b),
  );
  return rows.some((ranks) => ranks.length > 1) && rows.every((ranks) => ranks.every((rank, at) => rank === at + 1));
}

/** The threshold that is offered: the first rank, anything above 0 for counts and utilities, or the top three tenths of a scale. */
export function thresholdFor(sheet: Sheet, members: readonly Profile[]): ReadOptions {
  const values = members.flatMap((profile) => profile.values ?? []);
  if (areRanks(sheet, members)) return values.includes(0) ? { atLeast: 1, atMost: 1 } : { atMost: 1 };
  const zeros = values.filter((value) => value <= 0).length;
  if (zeros > 0 && !values.every(Number.isInteger)) return { atLeast: 1e-9 };
  return { atLeast: 4 * zeros > values.length ? 1 : Math.ceil(0.7 * largest(values)) };
}

export function* asRatings(views: Views): Generator<Proposal> {
  const { items, context, sheet } = views;
  const { atLeast, atMost, transpose } = context.options;
  const isAsked = atLeast !== undefined || atMost !== undefined;
  const numbers = wholeBody(views.numbers, "ratings").filter(
    (profile) => !isBackground(profile) && !(profile.kind === "flag" && isAllYes(sheet, profile) && !transpose),
  );
  const isOnScale = ({ values }: Profile): boolean =>
    !values || values.includes(0) || values.every((value) => Math.abs(value) <= MAX_RATING);
  const values = numbers.flatMap((profile) => profile.values ?? []);
  const families = familiesOf(numbers);
  // A table that is mostly zeros holds counts, such as species by plot. Its headers share a first word only by chance.
  const areCounts =
    mostly(values, (value) => value === 0) && 2 * families[families.length - 1].members.length > numbers.length;
  for (const family of areCounts ? [{ stem: null, members: numbers }] : families) {
    // A column far off the scale would be a set that covers every row. As an item it is only easy to cover, and stays.
    const keepsAll = family.stem || transpose || !mostly(family.members, isOnScale);
    const members = keepsAll ? family.members : family.members.filter(isOnScale);
    const graded = members.filter(({ kind }) => kind === "number");
    if (
      members.length < (isAsked ? 1 : 2) ||
      !members.some(({ kind }) => kind === "number" || (kind === "flag" && isAsked))
    )
      continue;
    const hasCost = !family.stem && graded.some(({ header }) => suggests("cost", header));
    const stray = hasCost ? undefined : graded.find(({ cells }) => mostly(cells, isFlagCell));
    const isBlock =
      graded.length >= 3 && 2 * graded.length >= members.length && members.every(isOnScale) && !views.hasAmounts;
    const isLikely = isAsked || isBlock || stray !== undefined;
    if (!isLikely && !family.stem && (!members.every(isOnScale) || items.has("cost"))) continue;
    const threshold = isAsked ? {} : thresholdFor(sheet, members);
    const proposal = matrixOf(
      members,
      groundFor(views, family, isLikely ? "the cells have its shape" : "nothing rules it out"),
      threshold,
    );
    const row =
      stray && threshold.atLeast === 1
        ? sheet.column(stray.column, SAMPLE).findIndex((cell) => !isFlagCell(cell) && !isMissing(cell))
        : -1;
    const doubt =
      stray && row >= 0 && !isBlock
        ? {
            place: sheet.place(row, stray.column),
            message: `expected 0 or 1, found ${show(sheet.cell(row, stray.column))}, so these may be counts`,
          }
        : undefined;
    yield { ...proposal, doubt };
    if (threshold.atLeast === 1 && !family.stem)
      yield { ...matrixOf(family.members, proposal.ground, { ...threshold, transpose: true }), isVariant: true };
  }
}

/** With a coverage, numbers are amounts. */
export function* asAmounts(views: Views): Generator<Proposal> {
  const families = familiesOf(wholeBody(views.numbers, "amounts").filter((profile) => !isBackground(profile)));
  for (const family of families.filter(({ members }) => members.some(({ kind }) => kind === "number")))
    yield* withWeightsInDoubt(
      views,
      family.members,
      matrixOf(
        family.members,
        groundFor(views, family, family.members.length > 1 ? "the cells have its shape" : "the columns allow it"),
      ),
    );
}

/** With more columns of numbers than this, two that look like pairs or coordinates do so by chance. */
const MANY_SITES = 6;

export function* asDistances(views: Views): Generator<Proposal> {
  const { sheet, items, context } = views;
  const members = wholeBody(views.numbers, "distances");
  const hasReach = context.readsDistances;
  const couldBeDistances =
    members.filter(({ kind }) => kind === "number").length > 1 &&
    !members.some(({ values }) => values?.some((value) => value < 0));
  // A column that is called "distance" is not a site.
  if (members.some(({ plain }) => plain === "distance")) return;
  if (members.length < 2 || !(hasReach || couldBeDistances)) return;
  // The sites of a distance table are "Site 1", "Site 2" and so on, or the rows' own ids.
  const rowIds = new Set(sheet.column(0, LARGE_SAMPLE));
  const stems = new Set(members.map(({ header }) => header.replace(/(\d+|[\s_-][A-Z])$/, "")));
  const areSites =
    (hasReach || sheet.origin.headerLine > 0) &&
    (stems.size === 1 || members.every(({ header }) => rowIds.has(header)));
  // Where a side table says what the rows are worth, several columns of numbers would otherwise all go unread.
  const isJoined =
    members.length > 2 && Boolean(context.sideSheets.items ?? context.sideSheets.sites) && !items.has("profit");
  const isLikely = hasReach ? areSites || members.length > 2 : (areSites || isJoined) && !items.has("cost");
  if (!isLikely && !hasReach && (members.length < 3 || items.has("cost"))) return;
  const isSure =
    hasReach &&
    (areSites || (members.length > MANY_SITES && !views.points.open.some(({ header }) => suggests("lat", header))));
  const ground = !isLikely
    ? "nothing rules it out"
    : isSure
      ? "the columns are sites, and a reach is given"
      : "the cells have its shape";
  yield* withWeightsInDoubt(views, members, { ...matrixOf(members, ground), needsRadius: true });
  if (isLikely) yield { ...matrixOf(members, "the columns allow it", { transpose: true }), needsRadius: true };
}

/** A column that counts people or things holds numbers like any site, but is more likely what the rows are worth. */
function* withWeightsInDoubt(
  { numbers, context }: Views,
  members: readonly Profile[],
  proposal: Proposal,
): Generator<Proposal> {
  const weight = members.find(({ plain }) => COUNTS_PEOPLE.test(plain));
  if (!weight || context.options.transpose) {
    yield proposal;
    return;
  }
  const doubt = { message: `${show(weight.header)} may be what each row is worth, and not a site` };
  const body = columnsOf(members.filter((profile) => profile !== weight));
  const added = numbers.has("profit") || context.sideSheets.items ? {} : { columns: { profit: weight.header } };
  yield { ...proposal, body, options: { ...proposal.options, ...added }, doubt };
  yield { ...proposal, doubt };
}
