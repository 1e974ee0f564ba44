/** Gives every column without a role its reason. */

import { isMisspelling } from "../../base/spelling.js";
import type { Context } from "../context.js";
import { isTotalLabel, readFlag } from "./cells.js";
import { columnsFor, isIdHeader, isPositionHeader, plainHeader, suggests, type TableKind } from "./headers.js";
import { type Mapping, type Reason, rolesByColumn } from "./mapping.js";
import { commonSuffix, holdsAmounts, holdsLists, LARGE_SAMPLE, mostly, type Profile, profilesOf } from "./profile.js";
import { isQuestion } from "./questions.js";
import { LIKE_CAPACITY, seemsCapacity } from "./site-columns.js";
import { splitHeader } from "./units.js";

/** The kinds of table whose rows can be chosen. */
export const CHOSEN: readonly TableKind[] = ["items", "sets", "points", "covers", "setRows"];
/** The kinds of table whose rows may be sites. */
export const SITES: readonly TableKind[] = ["sets", "points", "covers", "setRows"];
const COUNT = /^(count|quantity|qty|copies|number|available)$/;

const onlyForAssign = (_: string, { spell }: Context): string => `it counts only for ${spell("goal", "assign")}`;
const seemsToCount = (header: string, context: Context): string => seemsTo("give the copies", "count", header, context);

/** For each kind of table, the headers that would matter elsewhere, and why they have no effect here. */
const INEFFECTIVE_HEADERS: readonly (readonly [
  kinds: readonly TableKind[],
  header: RegExp,
  reason: string | ((header: string, context: Context, mapping: Mapping) => string),
])[] = [
  [
    ["sets"],
    /^(profit|value|benefit|reward|revenue|score|demand|population)$/,
    "a set is worth only the items that it covers",
  ],
  [SITES, /^(site|max)?capacity$/, seemsCapacity],
  [SITES, LIKE_CAPACITY, seemsCapacity],
  [["items"], /^sitecapacity$/, "these rows are items to pack, and only a site that serves items has a siteCapacity"],
  [
    CHOSEN,
    /^(conflicts?|incompatible)(with)?$/,
    "rows exclude each other only through a quota, a limit or a constraint",
  ],
  [["items"], /^(capacity|budget)$/, "a capacity belongs to a knapsack"],
  [
    ["items", "sets"],
    /^(knapsacks?|clusters?)$/,
    "a row is tied to its place by the header onlyKnapsacks or onlyClusters",
  ],
  [["items"], /^(radius|range|reach)$/, "a radius needs positions, in lat and lon or x and y"],
  [
    CHOSEN,
    /^(must(have|include)?|locked(in|out)?|forced|exclude|include|require|already(built|open)|isexisting|facilitytype)$/,
    "the rules are required, excluded and existing",
  ],
  [["sets", "points"], /^(quantity|qty|copies)$/, "only items with a cost can have copies"],
  [
    ["covers"],
    /^(amount|weight|share|probability|fraction)$/,
    "a set covers an item wholly, unless there is a coverage and the header is amount",
  ],
  [["sets"], /^amounts?$/, "amounts belong in a table of pairs"],
  [
    ["points", "covers", "itemRows"],
    /^(need|target)$/,
    "a need counts only under the coverage proportional or threshold",
  ],
  [["covers"], /^radius$/, "a set's own radius belongs in sets.csv"],
  [["knapsacks"], COUNT, seemsToCount],
  [["clusters"], COUNT, "each row is one; repeat the row for each copy"],
  [
    ["knapsacks", "clusters"],
    /^(fixed|base|opening|setup)?(cost|price|charge)$/,
    (header, context) =>
      context.isAssign
        ? seemsTo("be paid for using one", "charge", header, context)
        : `only ${context.spell("goal", "assign")} charges for using a knapsack or a cluster`,
  ],
  [["clusters"], /^maxknapsacks$/, onlyForAssign],
  [["settings"], /^(rate|optional|maxknapsacks)$/, onlyForAssign],
  [
    ["knapsacks", "clusters"],
    /^min(imum)?(load|sets|items|capacity|weight)?$/,
    "lower limits apply to the whole instance",
  ],
  [["knapsacks"], /^(cluster|parent)(id)?$/, "a knapsack's cluster needs the header cluster, and a table of clusters"],
  [
    ["settings"],
    /./,
    "the settings are coverage, maxSets, minSets, limits.NAME, minimums.NAME and groupTargets.NAME, and for assign rate, optional and maxKnapsacks",
  ],
  [CHOSEN, /^limits./, "a limit belongs to a knapsack, a cluster or settings.csv"],
  [["knapsacks", "clusters"], /^uses./, "a use belongs to a set"],
];

/** For the rules between rows: the other headers that suggest them, and what such a column seems to do. */
const SUGGESTED_RULES = [
  [
    "requires",
    /^(depends?(on)?|dependenc(y|ies)|(pre)?req(uisites?|s)?|predecessors?|requires\w+)$/,
    "name prerequisites",
  ],
  ["together", /together|^(ship|load|travels?|goes)with$/, "tie rows together"],
] as const;

const seemsTo = (words: string, role: string, header: string, { spell }: Context): string =>
  `it seems to ${words}, which binds only with ${spell("columns", { [role]: header })}`;

const harmless = (text: string): Reason => ({ text, isHarmless: true });
export const [EMPTY, LABEL, SERIAL] = [
  harmless("it is empty"),
  harmless("it is a label"),
  harmless("it counts the rows"),
];
const POSITION = harmless("it is a position");
const [TURNED_OFF, NOT_CHOSEN, TOTAL] = [
  harmless("its role is turned off"),
  harmless("it is not chosen"),
  harmless("it is a total"),
];
export const NUMBERS: Reason = { text: "no role is known for its numbers" };
export const FLAGS: Reason = { text: "no role is known for its yes and no" };
export const LISTS: Reason = { text: "no role is known for its lists" };
const OTHER_QUESTION: Reason = { text: "it belongs to another question" };

/** What survey tools record of each response. */
const RESPONSE_RECORD =
  /^(status|responsetype|progress|finished|durationinseconds|distributionchannel|userlanguage|email|name)$/;

const NUMBER_WITH_UNIT = /^-?\d[\d.,]*(\s*%|\s\p{L}{1,4}[23]?)$|^\p{Lu}{0,2}\$\s*\d[\d.,]*$/u;

/** The ids of a table, and the reason for a column that names them. */
interface Reference {
  readonly ids: ReadonlySet<string>;
  /** Whether they are the ids of the column's own table. */
  readonly isOwn: boolean;
  textFor(header: string): string;
}

/** What a column of this table could refer to. `others` are the mappings of the whole input. */
function referencesOf(mapping: Mapping, others: readonly Mapping[], context: Context): Reference[] {
  const isChosen = CHOSEN.includes(mapping.kind);
  const targets = isChosen
    ? [mapping, ...others.filter(({ kind }) => kind === "knapsacks" || kind === "clusters")]
    : mapping.kind === "clusters"
      ? [mapping]
      : [];
  return targets
    .filter(({ columnOf }) => columnOf.has("id"))
    .map(({ sheet, kind, columnOf }) => {
      const isOwn = sheet === mapping.sheet;
      const role = isOwn ? "parent" : kind === "knapsacks" ? "onlyKnapsacks" : "onlyClusters";
      return {
        // Small numbers would match the ids by chance.
        ids: new Set(sheet.column(columnOf.get("id") as number, LARGE_SAMPLE).filter((id) => /\D/.test(id))),
        isOwn,
        textFor: (header) =>
          isOwn && isChosen
            ? seemsTo("name other rows", "requires", header, context)
            : `it names ${kind}, which binds only with ${context.spell("columns", { [role]: header })}`,
      };
    });
}

/** Labels and positions are harmless. Anything else could have been the question. */
function reasonFor(profile: Profile, mapping: Mapping, references: readonly Reference[], context: Context): Reason {
  const { sheet, kind, body, reasons } = mapping;
  const { header, plain, cells, column } = profile;
  if (profile.kind === "empty") return EMPTY;
  if (reasons.has(column)) return reasons.get(column) as Reason;
  const isTurnedOff = ([key, given]: [string, string]): boolean =>
    given === "" &&
    [plainHeader(key), ...(columnsFor(kind, context.isAssign)[key] ?? [])].includes(
      plainHeader(splitHeader(header).stem),
    );
  if ([...context.columnsOf(sheet)].some(isTurnedOff)) return TURNED_OFF;
  if (body && context.options.choose)
    return profile.kind === "number" &&
      (/weight|wgt/i.test(header) || (suggests("profit", header) && !isQuestion(header) && !profile.stem))
      ? NUMBERS
      : NOT_CHOSEN;
  if (kind === "items" && !context.isAssign && /^(charges|costs)\../i.test(header))
    return { text: onlyForAssign(header, context) };
  const ineffective = INEFFECTIVE_HEADERS.find(([kinds, pattern]) => kinds.includes(kind) && pattern.test(plain));
  const isMisnamed = (ineffective?.[1] === COUNT || ineffective?.[1] === LIKE_CAPACITY) && !profile.values;
  if (ineffective && !isMisnamed && cells.some((cell) => readFlag(cell) !== false)) {
    const [, , reason] = ineffective;
    return { text: typeof reason === "string" ? reason : reason(profile.selector, context, mapping) };
  }
  const rule = SUGGESTED_RULES.find(([key, pattern]) => pattern.test(plain) || isMisspelling(plain, key));
  if (rule && CHOSEN.includes(kind) && !isQuestion(header))
    return { text: seemsTo(rule[2], rule[0], profile.selector, context) };
  if (body && isTotalLabel(header)) return TOTAL;
  if (body && RESPONSE_RECORD.test(plainHeader(header, true))) return LABEL;
  if (profile.values && isPositionHeader(plain)) return POSITION;
  const reference = body
    ? undefined
    : references.find(({ ids }) => mostly(cells, (cell) => ids.has(cell.split(/[;|,]/)[0])));
  if (reference && !(reference.isOwn && profile.kind === "id")) return { text: reference.textFor(profile.selector) };
  if (profile.kind === "flag" && !(profile.label && profile.values)) return body ? OTHER_QUESTION : FLAGS;
  if (holdsAmounts(profile)) return NUMBERS;
  if (profile.values && !isIdHeader(header) && header !== "" && profile.kind === "id") return SERIAL;
  if (!body && !isIdHeader(header) && (commonSuffix(cells) || mostly(cells, (cell) => NUMBER_WITH_UNIT.test(cell))))
    return { text: "its numbers are written with a unit" };
  if (holdsLists(profile)) return body ? OTHER_QUESTION : LISTS;
  return body && (profile.kind === "category" || isQuestion(header)) ? OTHER_QUESTION : LABEL;
}

/** For each column without a role, its reason. */
export function reasonsByColumn(
  mapping: Mapping,
  context: Context,
  others: readonly Mapping[] = [],
): Map<number, Reason> {
  const { sheet } = mapping;
  const roles = rolesByColumn(mapping);
  const references = referencesOf(mapping, others, context);
  return new Map(
    profilesOf(sheet).flatMap((own) =>
      roles.has(own.column) ? [] : [[own.column, reasonFor(own, mapping, references, context)]],
    ),
  );
}
