/** The readings in which the columns, or the options in one column, are the sets: flags, words, ratings, amounts and distances. */

import { largest } from "../../base/arrays.js";
import { show } from "../../base/errors.js";
import type { ReadOptions } from "../options/types.js";
import { isMissing, readFlag } from "../tables/cells.js";
import { COUNTS_PEOPLE, plainHeader, suggests } from "../tables/headers.js";
import { folded } from "../tables/lookup.js";
import { someHeaders } from "../tables/mapping.js";
import { bodyCandidates, isGrid, sharingWords, wholeBody, wordsOf } from "../tables/matrix-body.js";
import { listsEveryOption, splitOptions } from "../tables/options.js";
import { holdsAmounts, isFlagCell, mostly, type Profile, SAMPLE } from "../tables/profile.js";
import { isQuestion } from "../tables/questions.js";
import type { Sheet } from "../tables/sheet.js";
import { commonStart, type Family, familiesOf } from "./families.js";
import type { Ground, Proposal, Views } from "./proposal.js";

/** Facts about a respondent or a response, which are nothing to choose. */
const BACKGROUND =
  /^(age|gender|sex|(is)?(fe)?male|married|income|year|consent|finished|completed?|status|progress|durationinseconds)$/;

const isBackground = ({ header }: Profile): boolean => BACKGROUND.test(plainHeader(header, true));
const columnsOf = (profiles: readonly Profile[]): number[] => profiles.map(({ column }) => column);

function matrixOf(members: readonly Profile[], ground: Ground, options: ReadOptions = {}): Proposal {
  return { ground, body: columnsOf(members), options: { shape: "matrix", ...options } };
}

/** The ground for a family: the headers, if they ask a question, or else `otherwise`. */
function groundFor({ sheet }: Views, { stem, members }: Family, otherwise: Ground): Ground {
  const isAsked =
    stem?.style === "worded" && (isQuestion(stem.prefix) || sheet.otherNames(members[0].column).length > 0);
  return isAsked ? "headers name the question" : otherwise;
}

/** In fewer rows than this, a set may well cover them all. */
const MIN_ROWS_FOR_ONES = 4;

/** Whether every row says yes. Such a column is a constant or a weight more often than a set. */
function isAllYes(sheet: Sheet, { column, label }: Profile): boolean {
  for (let row = 0; row < sheet.rowCount; row++) {
    const cell = sheet.cell(row, column);
    if (cell !== label && readFlag(cell) !== true) return false;
  }
  return sheet.rowCount >= MIN_ROWS_FOR_ONES;
}

/** A long header is only a long name, unless it asks or states something. */
const isSentence = ({ header }: Profile): boolean =>
  /[?？]/.test(header) || (isQuestion(header) && /^(i|we|my|do|did|are|is|have|would|will|please)\b/i.test(header));

/** The columns of flags by question. Those that belong to none are products, separate questions, or labels. */
function flagGroups(views: Views, flags: readonly Profile[]): [members: readonly Profile[], ground: Ground][] {
  const families = familiesOf(flags);
  const { members: loose } = families.pop() as Family;
  const isTick = ({ label, header }: Profile): boolean =>
    label === undefined ||
    /^(checked|selected)$/i.test(label) ||
    plainHeader(header, true).includes(plainHeader(label, true));
  const isProduct = (profile: Profile): boolean => !isSentence(profile) && !isBackground(profile) && isTick(profile);
  const questions = loose.filter((profile) => isSentence(profile) && profile.label === undefined);
  const labelled = loose.filter((profile) => profile.label !== undefined && !isProduct(profile));
  const products = loose.filter(isProduct);
  const isAll = (members: readonly Profile[]): boolean => members.length === bodyCandidates(views.matrix).length;
  // Separate yes/no questions are products only if they are worded alike, or are mere names with a question mark.
  const areAlike = commonStart(questions.map(({ header }) => header)).split(" ").length > 3;
  const areNames = isAll(questions) && questions.every(({ header }) => header.split(" ").length <= 2);
  const filled = products.filter(({ kind }) => kind === "flag");
  // A list of projects has a yes or no too, beside its cost and its profit under whatever headers.
  const amounts = bodyCandidates(views.matrix).filter(
    (own) => own.kind === "number" && holdsAmounts(own) && !isBackground(own),
  );
  const areMarks = amounts.length > 1 && filled.length <= amounts.length;
  const areProducts = !areMarks && (filled.length > 1 || families.length === 0 || filled.some(({ label }) => !label));
  const shaped = (isShaped: boolean): Ground => (isShaped ? "the cells have its shape" : "the columns allow it");
  // One 0/1 column beside a family may be a further set or a fact about the rows, so it puts the family in doubt.
  const isStray = filled.length === 1 && families.length > 0 && areProducts;
  return [
    ...families.map((family): [readonly Profile[], Ground] => [
      family.members,
      groundFor(views, family, "the cells have its shape"),
    ]),
    [isStray ? wholeBody(views.matrix, undefined) : products, shaped(areProducts)],
    [questions, shaped(areAlike || areNames)],
    [labelled, shaped(isAll(labelled))],
  ];
}

/** `taken` holds the columns that are read in another way. */
export function* asFlags(views: Views, taken: ReadonlySet<number>): Generator<Proposal> {
  const { sheet, items, matrix, context } = views;
  const { transpose } = context.options;
  const rules = ["required", "excluded", "existing", "count"].map((key) => items.columnOf.get(key));
  const open = bodyCandidates(matrix);
  const flags = open.filter(
    ({ kind, column }) => (kind === "flag" || kind === "empty") && !taken.has(column) && !rules.includes(column),
  );
  const groups = flagGroups(views, flags).filter(([members]) => {
    const filled = members.filter(({ kind }) => kind !== "empty").length;
    const hasYes = members.some(
      ({ cells, label }) => label !== undefined || cells.some((cell) => readFlag(cell) !== false),
    );
    return (
      (hasYes || members.length === open.length) &&
      (filled > 1 ||
        (filled === 1 &&
          !views.hasAmounts &&
          members.length > 1 &&
          open.every(({ kind }) => kind === "flag" || kind === "empty" || kind === "id")))
    );
  });
  const hasOwnCost =
    items.has("cost") && matrix.isOpen(items.profile("cost").column) && items.profile("cost").kind !== "flag";
  for (const [members, ground] of groups) {
    const ones = transpose ? [] : members.filter((profile) => isAllYes(sheet, profile));
    const others = members.filter((profile) => profile.kind === "empty" || !isAllYes(sheet, profile));
    if (ones.length > 0 && others.some(({ kind }) => kind === "flag")) yield matrixOf(others, ground);
    const areRowsSets = hasOwnCost && ground !== "headers name the question";
    if (areRowsSets)
      yield {
        ...matrixOf(members, ground, { transpose: true }),
        doubt: { message: `this looks like a 0/1 matrix, but its rows have a cost (${items.profile("cost").header})` },
      };
    const message = `${someHeaders(sheet, columnsOf(ones))} says yes in every row, so it may be no set`;
    yield { ...matrixOf(members, ground), doubt: ones.length > 0 ? { message } : undefined };
    if (!areRowsSets && ground === "the cells have its shape")
      yield matrixOf(members, "the columns allow it", { transpose: true });
  }
  if (groups.length > 1) yield matrixOf(wholeBody(matrix, undefined), "the columns allow it");
}

/** These words of a scale are offered first. */
const APPROVING =
  /^(?!.*\b(not|un|dis|neither))(.*\b)?(love|like|likely|agree|yes|available|good|excellent|always|often|definitely|interested)/i;
/** So many words of a scale are each offered as the one that covers. */
const OFFERED_WORDS = 3;

/** The options that a body of words needs: a word that covers, or how far a ranking counts. */
export function optionsForWords(sheet: Sheet, members: readonly Profile[]): ReadOptions[] {
  const hasLists = members.some(({ kind }) => kind === "list");
  if (
    hasLists ||
    !isGrid(
      sheet,
      members.filter(({ kind }) => kind !== "empty"),
    )
  )
    return hasLists && members.every(({ cells }) => listsEveryOption(splitOptions(cells).lists))
      ? [{ atMost: 1 }]
      : [{}];
  const words = [...new Set(members.flatMap((profile) => (profile.label ? wordsOf(profile) : profile.cells)))];
  return words
    .sort((a, b) => +APPROVING.test(b) - +APPROVING.test(a))
    .slice(0, OFFERED_WORDS)
    .map((word) => ({ yes: [word] }));
}

/** The questions whose columns are rated in the same words. */
export function gridsOf({ sheet, matrix }: Views): Family[] {
  const worded = bodyCandidates(matrix).filter(({ kind, values }) => kind === "empty" || values === null);
  return familiesOf(worded)
    .map(({ stem, members }) => ({ stem, members: stem ? members : sharingWords(members) }))
    .filter(({ members }) =>
      isGrid(
        sheet,
        members.filter(({ kind }) => kind !== "empty"),
      ),
    );
}

export function* asGrids(views: Views, grids: readonly Family[]): Generator<Proposal> {
  const flagCount = bodyCandidates(views.matrix).filter(({ kind }) => kind === "flag").length;
  for (const family of grids) {
    const { stem, members } = family;
    // A grid is the likelier question only if it is larger than what the table has in flags.
    const isMain = members.length > flagCount - members.filter(({ kind }) => kind === "flag").length;
    const isLoose = !stem && (views.hasAmounts || members.length < 3);
    const ground = isLoose
      ? "the columns allow it"
      : isMain
        ? groundFor(views, family, "the cells have its shape")
        : "labels repeat in a pattern";
    for (const [at, options] of optionsForWords(views.sheet, members).entries())
      yield { ...matrixOf(members, ground, options), isVariant: at > 0 };
  }
}

/** With `yes`, each question that has such a word. */
export function* asWords(views: Views): Generator<Proposal> {
  const yes = views.context.options.yes?.map(folded) ?? [];
  const hasYes = (profile: Profile): boolean =>
    [...profile.cells, ...wordsOf(profile)].some((word) => yes.includes(folded(word)));
  const onScale = new Set(wholeBody(views.matrix, undefined));
  for (const family of familiesOf(
    bodyCandidates(views.matrix).filter((profile) => onScale.has(profile) || hasYes(profile)),
  ))
    if (family.members.some(hasYes))
      yield matrixOf(
        family.members,
        groundFor(views, family, family.members.length > 1 ? "the cells have its shape" : "the columns allow it"),
      );
}

export function* asOptions(views: Views, taken: ReadonlySet<number>): Generator<Proposal> {
  const { sheet } = views;
  const isForm =
    sheet.otherNames(0).length > 0 ||
    sheet.headers.some((header) => /^(timestamp|completiontime)$/.test(plainHeader(header)));
  for (const profile of bodyCandidates(views.matrix).filter(({ column }) => !taken.has(column))) {
    const { header, kind } = profile;
    const ofLists: Ground =
      isQuestion(header) || isForm
        ? "headers name the question"
        : views.hasAmounts
          ? "the columns allow it"
          : "the cells have its shape";
    const [options] = kind === "list" ? optionsForWords(sheet, [profile]) : [];
    const isOpenRanking = options?.atMost !== undefined && views.context.options.atMost === undefined;
    const message = `every cell of ${someHeaders(sheet, [profile.column])} lists every option, as a ranking does`;
    if (kind === "list")
      yield { ...matrixOf([profile], ofLists, options), doubt: isOpenRanking ? { message } : undefined };
    else if (
      isQuestion(header) &&
      (kind === "category" || (isForm && kind === "number" && profile.cells.some((cell) => /^\d+,\d{1,2}$/.test(cell))))
    )
      yield matrixOf([profile], "nothing rules it out");
  }
}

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
  for (const family of familiesOf(numbers)) {
    // A column far off the scale would be a set that covers every row. As an item it is only easy to cover, and stays.
    const keepsAll = family.stem || transpose || !mostly(family.members, isOnScale);
    const members = keepsAll ? family.members : family.members.filter(isOnScale);
    const graded = members.filter(({ kind }) => kind === "number");
    if (
      members.length < (isAsked ? 1 : 2) ||
      !members.some(({ kind }) => kind === "number" || (kind === "flag" && isAsked))
    )
      continue;
    const stray = graded.find(({ cells }) => mostly(cells, isFlagCell));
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
    if (!stray || row < 0) yield proposal;
    else
      yield {
        ...proposal,
        doubt: {
          place: sheet.place(row, stray.column),
          message: `expected 0 or 1, found ${show(sheet.cell(row, stray.column))}, so these may be counts`,
        },
      };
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
  if (members.length < 2 || !(hasReach || couldBeDistances)) return;
  // The sites of a distance table are "Site 1", "Site 2" and so on, or the rows' own ids.
  const rowIds = new Set(sheet.column(0, 25 * SAMPLE));
  const stems = new Set(members.map(({ header }) => header.replace(/(\d+|[\s_-][A-Z])$/, "")));
  const areSites = stems.size === 1 || members.every(({ header }) => rowIds.has(header));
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
  const doubt = { message: `${show(weight.header)} may be no site, but what each row is worth` };
  const body = columnsOf(members.filter((profile) => profile !== weight));
  const added = numbers.has("profit") || context.sideSheets.items ? {} : { columns: { profit: weight.header } };
  yield { ...proposal, body, options: { ...proposal.options, ...added }, doubt };
  yield { ...proposal, doubt };
}
