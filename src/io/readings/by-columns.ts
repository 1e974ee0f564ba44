/** The readings in which the columns, or the options in one column, are the sets: flags, ratings and distances. */

import { largest } from "../../base/arrays.js";
import { abridge, show } from "../../base/errors.js";
import { readFlag } from "../tables/cells.js";
import { plainHeader } from "../tables/headers.js";
import { holdsWords, isNoOption, openColumns, wholeBody } from "../tables/matrix-body.js";
import { splitOptions } from "../tables/options.js";
import { isAllYes, mostly, type Profile, profilesOf } from "../tables/profile.js";
import { columnsMatching, isQuestion, optionNames, type Stem, stemOf } from "../tables/questions.js";
import { type Candidate, EVIDENCE, namesOf, type Views } from "./candidate.js";

/** Facts about a respondent or a response, which are nothing to choose. */
const BACKGROUND =
  /^(age|gender|sex|(is)?(fe)?male|married|income|year|consent|finished|completed?|status|progress|durationinseconds)$/;

const isBackground = ({ header }: Profile): boolean => BACKGROUND.test(plainHeader(header, true));

interface Family {
  /** The start of its headers, or `null` for the columns that belong to no family. */
  readonly stem: Stem | null;
  readonly members: Profile[];
}

/** Groups columns by the question that their headers begin with. The last group holds the rest, and may be empty. */
function familiesOf(columns: readonly Profile[]): Family[] {
  const byPrefix = new Map<string, Family>();
  for (const profile of columns) {
    const stem = stemOf(profile.header);
    if (!stem) continue;
    if (!byPrefix.has(stem.prefix)) byPrefix.set(stem.prefix, { stem, members: [] });
    byPrefix.get(stem.prefix)?.members.push(profile);
  }
  const isAsked = ({ stem }: Family): boolean => stem?.style === "worded" && isQuestion(stem.prefix);
  const found = [...byPrefix.values()].filter(
    (family) =>
      family.members.length >= (isAsked(family) || /^q\d/i.test(family.stem?.prefix ?? "") ? 2 : 3) &&
      family.members.some(({ kind }) => kind !== "empty"),
  );
  // Names share a first word by chance, so such families count only where they make up much of the table.
  const areCommon = 2 * found.flatMap(({ members }) => members).length >= columns.length;
  const families = found.filter((family) => areCommon || isAsked(family) || family.stem?.style === "coded");
  const taken = new Set(families.flatMap(({ members }) => members));
  return [...families, { stem: null, members: columns.filter((profile) => !taken.has(profile)) }];
}

const isSame = (a: readonly number[], b: readonly number[]): boolean =>
  a.length === b.length && a.every((column, at) => column === b[at]);
const columnsOf = (profiles: readonly Profile[]): number[] => profiles.map(({ column }) => column);

/** The shortest options that select these columns. */
function selecting(
  { sheet, matrix, numbers }: Views,
  { stem, members }: Family,
  ofNumbers: boolean,
): Pick<Candidate, "options" | "body"> {
  const body = columnsOf(members);
  if (isSame(body, columnsOf(wholeBody(ofNumbers ? numbers : matrix, ofNumbers))))
    return { body, options: { shape: "matrix" } };
  const prefix = stem?.prefix ?? members.map(({ header }) => header).reduce(commonStart);
  const isKept = (column: number): boolean =>
    !isNoOption(sheet.headers[column]) && (body.includes(column) || !holdsWords(profilesOf(sheet)[column]));
  const isEnough =
    members.length > 1 && prefix !== "" && isSame(body, columnsMatching(sheet, `${prefix}*`).filter(isKept));
  return { body, options: { choose: isEnough ? [`${prefix}*`] : members.map(({ header }) => header) } };
}

function commonStart(a: string, b: string): string {
  let length = 0;
  while (length < a.length && a[length] === b[length]) length++;
  return a.slice(0, length).replace(/[\ud800-\udbff]$/, "");
}

const isAskedFamily = ({ sheet }: Views, { stem, members }: Family): boolean =>
  stem?.style === "worded" && (isQuestion(stem.prefix) || sheet.otherNames(members[0].column).length > 0);

function describe({ reading, sheet }: Views, members: readonly Profile[], condition: string): string {
  const names = abridge(optionNames(sheet, columnsOf(members)).map(show), 4);
  return reading.options.transpose
    ? `Choose among the rows, to cover the columns ${names}${condition}.`
    : `Choose among the columns ${names}, to cover the rows${condition}.`;
}

/** In fewer rows than this, a set may well cover them all. */
const MIN_ROWS_FOR_ONES = 4;

export function* asFlags(views: Views): Generator<Candidate> {
  const { sheet, items, matrix, reading } = views;
  const rules = ["required", "excluded", "existing", "count"].map((key) => items.columnOf.get(key));
  const flags = openColumns(matrix).filter(
    ({ kind, header }) => (kind === "flag" || kind === "empty") && !isNoOption(header),
  );
  const families = familiesOf(flags);
  const { members: loose } = families.pop() as Family;
  const isFilled = ({ kind, column }: Profile): boolean => kind === "flag" && !rules.includes(column);
  const isAlone = (profile: Profile): boolean => isQuestion(profile.header) || isBackground(profile);
  const isTicked = ({ label, header }: Profile): boolean =>
    label !== undefined &&
    (/^(checked|selected)$/i.test(label) || plainHeader(header, true).includes(plainHeader(label, true)));
  const products = loose.filter((profile) => !isAlone(profile) && (profile.label === undefined || isTicked(profile)));
  const questions = loose.filter((profile) => isQuestion(profile.header) && profile.label === undefined);
  const labelled = loose.filter((profile) => profile.label !== undefined && !products.includes(profile));

  // Separate yes/no questions are products only if they are worded alike, or are mere names with a question mark.
  const areAlike =
    questions.length > 0 &&
    questions
      .map(({ header }) => header)
      .reduce(commonStart)
      .split(" ").length > 3;
  const areNames =
    questions.every(({ header }) => header.split(" ").length <= 2) && questions.length === openColumns(matrix).length;
  const isBare = !items.has("cost") && !items.has("profit");
  const groups: [Family, number][] = [
    ...families.map((family): [Family, number] => [
      family,
      isAskedFamily(views, family) ? EVIDENCE.named : EVIDENCE.shaped,
    ]),
    [
      { stem: null, members: products },
      products.filter(isFilled).length >= 2 ||
      families.length === 0 ||
      products.some((profile) => isFilled(profile) && !profile.label)
        ? EVIDENCE.shaped
        : 0,
    ],
    [{ stem: null, members: questions }, areAlike || areNames ? EVIDENCE.shaped : EVIDENCE.possible],
    [
      { stem: null, members: labelled },
      labelled.length === openColumns(matrix).length ? EVIDENCE.shaped : EVIDENCE.possible,
    ],
  ];
  const cost = items.columnOf.get("cost");
  const hasOwnCost = cost !== undefined && matrix.unread.includes(cost) && profilesOf(sheet)[cost].kind !== "flag";
  const whole = wholeBody(matrix, false);
  let count = 0;
  for (const [family, evidence] of groups) {
    const { members } = family;
    const filled = members.filter(isFilled).length;
    // One 0/1 column beside a family may be a further set or a fact about the rows, so it puts the family in doubt.
    if (members === products && filled === 1 && families.length > 0 && evidence > 0) {
      yield {
        ...selecting(views, { stem: null, members: whole }, false),
        description: describe(views, whole, ""),
        evidence,
      };
      continue;
    }
    const hasYes = members.some(({ cells }) => cells.some((cell) => readFlag(cell) !== false));
    if (
      filled === 0 ||
      (!hasYes && members.length < openColumns(matrix).length) ||
      (filled === 1 && !(isBare && members.length > 1))
    )
      continue;
    count++;
    const ones =
      reading.options.transpose || sheet.rowCount < MIN_ROWS_FOR_ONES
        ? []
        : members.filter((profile) => isAllYes(sheet, profile));
    const others = members.filter((profile) => !ones.includes(profile));
    if (ones.length > 0 && others.some(isFilled))
      yield {
        ...selecting(views, { ...family, members: others }, false),
        description: describe(views, others, ""),
        evidence,
      };
    const doubt = ones.length > 0 ? `${namesOf(ones)} says yes in every row, so it may be no set` : undefined;
    const selection = selecting(views, family, false);
    const areRowsSets = hasOwnCost && evidence < EVIDENCE.named;
    const swapped = {
      ...selection,
      options: { ...selection.options, transpose: true },
      description: `Choose among the rows, to cover the 0/1 columns ${namesOf(members)}.`,
    };
    if (areRowsSets)
      yield {
        ...swapped,
        evidence,
        doubt: `this looks like a 0/1 matrix, but its rows have a cost (${sheet.headers[cost]})`,
      };
    yield { ...selection, description: describe(views, members, ""), evidence, doubt };
    if (!areRowsSets && !reading.options.transpose && evidence === EVIDENCE.shaped)
      yield { ...swapped, evidence: EVIDENCE.possible };
  }
  if (count > 1 && whole.length > 1)
    yield {
      ...selecting(views, { stem: null, members: whole }, false),
      description: describe(views, whole, ""),
      evidence: EVIDENCE.possible,
    };
}

export function* asOptions(views: Views): Generator<Candidate> {
  const { sheet, items } = views;
  const isForm =
    sheet.otherNames(0).length > 0 ||
    sheet.headers.some((header) => /^(timestamp|completiontime)$/.test(plainHeader(header)));
  for (const { header, kind, column, cells } of openColumns(views.matrix)) {
    const isSingleChoice = kind === "category" && isQuestion(header);
    if (kind !== "list" && !isSingleChoice) continue;
    const options = abridge([...new Set(splitOptions(cells).flat())].map(show), 4);
    const isAsked = isQuestion(header) || isForm;
    yield {
      description: `Choose among the options in ${show(header)} (${options}), to cover the rows that list them.`,
      options: { choose: [header] },
      body: [column],
      evidence: isSingleChoice
        ? EVIDENCE.possible - 0.05
        : isAsked
          ? EVIDENCE.named
          : items.has("cost") || items.has("profit")
            ? EVIDENCE.possible
            : EVIDENCE.shaped,
    };
  }
}

/** The largest value on a usual scale of ratings. */
const MAX_RATING = 10;

/** The threshold that is offered: above 0 for counts and utilities, and otherwise the top three tenths of the scale. */
function thresholdFor(values: readonly number[]): number {
  if (!values.every(Number.isInteger) && values.some((value) => value <= 0)) return 1e-9;
  const zeros = values.filter((value) => value <= 0).length;
  return 4 * zeros > values.length ? 1 : Math.ceil(0.7 * largest(values));
}

export function* asRatings(views: Views): Generator<Candidate> {
  const { items, reading } = views;
  const { atLeast } = reading.options;
  const isConstant = ({ values }: Profile): boolean =>
    views.sheet.rowCount >= MIN_ROWS_FOR_ONES && new Set(values).size === 1 && values?.[0] !== 0;
  const numbers = wholeBody(views.numbers, true).filter(
    (profile) => !isBackground(profile) && !(profile.kind === "flag" && isConstant(profile)),
  );
  const families = familiesOf(numbers).filter(({ members }) =>
    members.some(({ kind }) => kind === "number" || (kind === "flag" && atLeast !== undefined)),
  );
  for (const family of families) {
    const isScale = ({ values }: Profile): boolean =>
      (values ?? []).every((value) => Math.abs(value) <= MAX_RATING) || (values ?? []).includes(0);
    const members = mostly(family.members, isScale) && !family.stem ? family.members.filter(isScale) : family.members;
    if (members.length < (atLeast === undefined ? 2 : 1)) continue;
    const graded = members.filter(({ kind }) => kind === "number");
    const hasStrayCell = graded.some(({ cells }) => mostly(cells, (cell) => readFlag(cell) !== undefined));
    const isBlock =
      graded.length >= 3 &&
      2 * graded.length >= members.length &&
      members.every(isScale) &&
      !items.has("cost") &&
      !items.has("profit");
    const isLikely = atLeast !== undefined || hasStrayCell || isBlock;
    if (!isLikely && !family.stem && (!members.every(isScale) || items.has("cost"))) continue;
    const threshold = atLeast ?? thresholdFor(members.flatMap(({ values }) => values ?? []));
    const { options, body } = selecting(views, { ...family, members }, true);
    yield {
      description: describe(
        views,
        members,
        ` where a rating or a count is ${threshold === 1e-9 ? "above 0" : `${threshold} or more`}`,
      ),
      options: { ...options, atLeast: threshold },
      body,
      evidence: isAskedFamily(views, family)
        ? EVIDENCE.named
        : isLikely
          ? EVIDENCE.shaped + 0.1 * +hasStrayCell
          : EVIDENCE.possible - 0.1,
    };
  }
}

/** With `--coverage`, numbers are amounts. A table of flags alone is ranked as it is without. */
export function* asAmounts(views: Views): Generator<Candidate> {
  const families = familiesOf(wholeBody(views.numbers, true).filter((profile) => !isBackground(profile))).filter(
    ({ members }) => members.some(({ kind }) => kind === "number"),
  );
  const flags = [...asFlags(views)];
  const isFlagsOnly = ({ body = [] }: Candidate): boolean =>
    !families.some(({ members }) => members.some(({ column }) => body.includes(column)));
  yield* flags.filter(isFlagsOnly);
  for (const family of families) {
    yield {
      ...selecting(views, family, true),
      description: describe(views, family.members, " by the amounts in the cells"),
      evidence: isAskedFamily(views, family)
        ? EVIDENCE.named
        : family.members.length > 1
          ? EVIDENCE.shaped
          : EVIDENCE.possible,
    };
  }
}

export function* asDistances(views: Views): Generator<Candidate> {
  const { sheet, items, reading } = views;
  const members = wholeBody(views.numbers, true);
  if (members.length < 2 || members.some(({ values }) => !reading.readsDistances && values?.some((value) => value < 0)))
    return;
  if (!reading.readsDistances && members.filter(({ kind }) => kind === "number").length < 2) return;
  // The sites of a distance table are "Site 1", "Site 2" and so on, or the rows' own ids.
  const rowIds = new Set(sheet.column(0, 5000));
  const stems = new Set(members.map(({ header }) => header.replace(/(\d+|[\s_-][A-Z])$/, "")));
  const areSites = stems.size === 1 || members.every(({ header }) => rowIds.has(header));
  // Where a side table says what the rows are worth, several columns of numbers would otherwise all go unread.
  const isJoined =
    members.length > 2 && Boolean(reading.sideSheets.items ?? reading.sideSheets.sites) && !items.has("profit");
  const isLikely = reading.readsDistances
    ? areSites || members.length > 2
    : (areSites || isJoined) && !items.has("cost");
  if (!isLikely && !reading.readsDistances && (members.length < 3 || items.has("cost"))) return;
  // Many columns outweigh two that happen to look like pairs or coordinates.
  const evidence = !isLikely
    ? EVIDENCE.possible - 0.1
    : reading.readsDistances && (members.length > 6 || areSites)
      ? EVIDENCE.shaped + 0.75
      : reading.readsDistances && members.length > 3
        ? EVIDENCE.shaped + 0.25
        : EVIDENCE.shaped + 0.15 * +members.every(({ header }) => rowIds.has(header));
  const common = { body: columnsOf(members), needsRadius: true };
  yield {
    ...common,
    description: `This is a table of distances. ${describe(views, members, " within a radius")}`,
    options: { shape: "matrix" },
    evidence,
  };
  if (isLikely && !reading.options.transpose)
    yield {
      ...common,
      description: "This is a table of distances. Choose among the rows, to cover the columns within a radius.",
      options: { shape: "matrix", transpose: true },
      evidence: EVIDENCE.possible,
    };
}
