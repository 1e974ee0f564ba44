/** The matrices whose cells are flags, the words of a scale, or lists of options. */

import type { ReadOptions } from "../options/types.js";
import { listsEveryOption, splitOptions } from "../tables/cell-options.js";
import { readFlag } from "../tables/cells.js";
import { plainHeader } from "../tables/headers.js";
import { folded } from "../tables/lookup.js";
import { someHeaders } from "../tables/mapping.js";
import { bodyCandidates, isGrid, sharingWords, wholeBody, wordsOf } from "../tables/matrix-body.js";
import { holdsAmounts, mostly, type Profile, profilesOf } from "../tables/profile.js";
import { isQuestion } from "../tables/questions.js";
import type { Sheet } from "../tables/sheet.js";
import { columnsOf, groundFor, isAllYes, isBackground, matrixOf } from "./by-columns.js";
import { commonStart, type Family, familiesOf } from "./families.js";
import type { Ground, Proposal, Views } from "./proposal.js";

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
    const message = `${someHeaders(sheet, columnsOf(ones))} says yes in every row, so it may not be a set`;
    yield { ...matrixOf(members, ground), doubt: ones.length > 0 ? { message } : undefined };
    if (!areRowsSets && ground === "the cells have its shape")
      yield matrixOf(members, "the columns allow it", { transpose: true });
  }
  if (groups.length > 1) yield matrixOf(wholeBody(matrix, undefined), "the columns allow it");
}

/** These words of a scale are offered first. */
const APPROVING =
  /^(?!.*\b(not|un|dis|neither|nicht|pas|no\b))(.*\b)?(love|like|likely|agree|yes|available|good|excellent|always|often|definitely|interested)/i;
/** At most this many choices of the words that cover are offered. */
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
  const approving = words.filter((word) => APPROVING.test(word));
  const singles = [...new Set([...approving, ...words])].map((word) => [word]);
  return [...(approving.length > 1 ? [approving] : []), ...singles].slice(0, OFFERED_WORDS).map((yes) => ({ yes }));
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
  const beginsWithTimes =
    !views.hasAmounts &&
    mostly(profilesOf(sheet)[0].cells, (cell) => /^\d+[-./]\d+[-./]\d+,? \d+:\d\d:\d\d/.test(cell));
  const isForm =
    beginsWithTimes ||
    sheet.otherNames(0).length > 0 ||
    profilesOf(sheet).some(({ plain }) => /^(timestamp|completiontime)$/.test(plain));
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
