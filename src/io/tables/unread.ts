/** Gives every column without a role its reason, and a note wherever it could have been the question. */

import { refuse, show } from "../../base/errors.js";
import { areOneQuantity, quantityOf } from "../../check/quantities.js";
import type { Context } from "../context.js";
import type { Draft } from "../draft.js";
import { spellAll } from "../options/spelling.js";
import { isTotalLabel, readFlag } from "./cells.js";
import { PRECEDENCE } from "./claims.js";
import { COLUMNS, CONTAINERS, isPositionHeader, plainHeader, suggests, type TableKind } from "./headers.js";
import { headerOf, LONGEST_NAME, type Mapping, type Reason, rolesByColumn, someHeaders } from "./mapping.js";
import { holdsAmounts, holdsLists, mostly, type Profile, profilesOf, SAMPLE } from "./profile.js";
import { isQuestion } from "./questions.js";
import { offer } from "./table.js";
import { splitHeader } from "./units.js";

const CHOSEN: readonly TableKind[] = ["items", "sets", "points", "covers", "setRows"];
const COUNT = /^(count|quantity|qty|copies|number|available)$/;

/** For each kind of table, the headers that would matter elsewhere, and why they have no effect here. */
const INEFFECTIVE_HEADERS: readonly (readonly [kinds: readonly TableKind[], header: RegExp, reason: string])[] = [
  [
    ["sets"],
    /^(profit|value|benefit|reward|revenue|score|demand|population)$/,
    "a set is worth only the items that it covers",
  ],
  [
    ["sets", "points", "covers"],
    /^(site|max)?capacity$/,
    "a site's own capacity is not supported, so the answer may overload one",
  ],
  [CHOSEN, /^(depends?(on)?|dependenc(y|ies)|requires|prereq(uisites?)?|predecessors?)$/, PRECEDENCE],
  [
    CHOSEN,
    /^(conflicts?|incompatible)(with)?$/,
    "rows exclude each other only through a group or a resource with a limit of 1",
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
  [["knapsacks", "clusters"], COUNT, "each row is one; repeat the row for each copy"],
  [["knapsacks", "clusters"], /^(fixed|base)?(cost|price)$/, "only sets have a cost"],
  [
    ["knapsacks", "clusters"],
    /^min(imum)?(load|sets|items|capacity|weight)?$/,
    "lower limits apply to the whole instance",
  ],
  [["knapsacks"], /^(cluster|parent)(id)?$/, "a knapsack's cluster needs the header cluster, and a table of clusters"],
  [["settings"], /./, "the settings are coverage, maxSets, minSets, limits.NAME and minimums.NAME"],
  [CHOSEN, /^limits./, "a limit belongs to a knapsack, a cluster or settings.csv"],
  [["knapsacks", "clusters"], /^uses./, "a use belongs to a set"],
];

const harmless = (text: string): Reason => ({ text, isHarmless: true });
const [EMPTY, LABEL, POSITION] = [harmless("it is empty"), harmless("it is a label"), harmless("it is a position")];
const [TURNED_OFF, NOT_CHOSEN, TOTAL] = [
  harmless("its role is turned off"),
  harmless("it is not chosen"),
  harmless("it is a total"),
];
const NUMBERS: Reason = { text: "no role is known for its numbers" };
const FLAGS: Reason = { text: "no role is known for its yes and no" };
const LISTS: Reason = { text: "no role is known for its lists" };
const REFERENCES: Reason = { text: `it names other rows, and ${PRECEDENCE}` };
const OTHER_QUESTION: Reason = { text: "it belongs to another question" };

/** What survey tools record of each response. */
const RESPONSE_RECORD =
  /^(status|responsetype|progress|finished|durationinseconds|distributionchannel|userlanguage|email|name)$/;

const NUMBER_WITH_UNIT = /^-?\d[\d.,]*(\s*%|\s\p{L}{1,4}[23]?)$|^\p{Lu}{0,2}\$\s*\d[\d.,]*$/u;

/** Labels and positions are harmless. Anything else could have been the question. */
function reasonFor(
  profile: Profile,
  { kind, body, reasons }: Mapping,
  ids: ReadonlySet<string>,
  context: Context,
): Reason {
  const { header, plain, cells, column } = profile;
  if (profile.kind === "empty") return EMPTY;
  if (reasons.has(column)) return reasons.get(column) as Reason;
  const isTurnedOff = ([key, given]: [string, string]): boolean =>
    given === "" && [plainHeader(key), ...(COLUMNS[kind][key] ?? [])].includes(plainHeader(splitHeader(header).stem));
  if ([...context.columns].some(isTurnedOff)) return TURNED_OFF;
  if (body && context.options.choose)
    return profile.kind === "number" && /weight|wgt|popul|demand|profit/i.test(header) ? NUMBERS : NOT_CHOSEN;
  const ineffective = INEFFECTIVE_HEADERS.find(([kinds, pattern]) => kinds.includes(kind) && pattern.test(plain));
  if (ineffective && cells.some((cell) => readFlag(cell) !== false)) return { text: ineffective[2] };
  if (body && isTotalLabel(header)) return TOTAL;
  if (body && RESPONSE_RECORD.test(plainHeader(header, true))) return LABEL;
  if (profile.values && isPositionHeader(plain)) return POSITION;
  if (profile.kind === "flag" && !(profile.label && profile.values)) return body ? OTHER_QUESTION : FLAGS;
  if (holdsAmounts(profile)) return NUMBERS;
  if (!body && mostly(cells, (cell) => NUMBER_WITH_UNIT.test(cell)))
    return { text: "its numbers are written with a unit" };
  if (holdsLists(profile)) return body ? OTHER_QUESTION : LISTS;
  if (body) return profile.kind === "category" || isQuestion(header) ? OTHER_QUESTION : LABEL;
  return CHOSEN.includes(kind) && profile.kind !== "id" && mostly(cells, (cell) => ids.has(cell)) ? REFERENCES : LABEL;
}

/** For each column without a role, its reason. */
export function reasonsByColumn(mapping: Mapping, context: Context): Map<number, Reason> {
  const { sheet, columnOf } = mapping;
  const roles = rolesByColumn(mapping);
  // Small numbers would match the ids by chance.
  const ids = new Set(
    columnOf.has("id") ? sheet.column(columnOf.get("id") as number, 25 * SAMPLE).filter((id) => /\D/.test(id)) : [],
  );
  return new Map(
    profilesOf(sheet).flatMap((own) =>
      roles.has(own.column) ? [] : [[own.column, reasonFor(own, mapping, ids, context)]],
    ),
  );
}

/** The roles that count 1 for every row where no column has them. */
const DEFAULTED: Partial<Record<TableKind, readonly ("profit" | "cost")[]>> = {
  items: ["cost", "profit"],
  points: ["profit"],
  itemRows: ["profit"],
  covers: ["profit", "cost"],
  sets: ["cost"],
  setRows: ["cost"],
};

/** The note on columns that share a reason. `lacking` holds the roles that no table gives. */
function noteOn(
  { sheet, kind, body, columnOf }: Mapping,
  reason: Reason,
  columns: readonly number[],
  lacking: readonly string[],
  context: Context,
): string {
  const { spell } = context;
  const headers = columns.map((column) => headerOf(sheet, column));
  const keys = (reason === NUMBERS && DEFAULTED[kind]?.filter((key) => lacking.includes(key))) || [];
  if (keys.length > 0) {
    const likeliest = headers.sort((a, b) => +suggests(keys[0], b) - +suggests(keys[0], a));
    return `${sheet.name} has no ${keys.join(" or ")} column, so each counts 1; ${offer(keys[0], likeliest, context)}`;
  }
  const isOne = headers.length === 1;
  const subject = `${sheet.name}: ${someHeaders(sheet, columns)} ${isOne ? "is" : "are"} not read`;
  const header = isOne && headers[0].length <= LONGEST_NAME ? headers[0] : "HEADER";
  const aside = `${spell("ignore", [header])} sets ${isOne ? "it" : "one"} aside`;
  if (reason === NUMBERS && CONTAINERS.includes(kind))
    return `${subject}; a second limit takes ${spell("columns", { "uses.NAME": "HEADER", "limits.NAME": header })}`;
  if (reason === NUMBERS && CHOSEN.includes(kind) && kind !== "points") {
    const areWhole = columns.some((column) => profilesOf(sheet)[column].values?.every(Number.isInteger));
    const copies =
      kind === "items" && areWhole && !columnOf.has("count")
        ? `${spell("columns", { count: header })} gives the copies, `
        : "";
    return `${subject}; ${copies}${spell("limits", { [header]: "N" as never })} limits the total, and ${aside}`;
  }
  if (reason === FLAGS && CHOSEN.includes(kind))
    return `${subject}; ${spell("columns", { required: header })} makes a rule, and ${spell("where", [`${header}=VALUE`])} keeps only some rows`;
  if ([NUMBERS, FLAGS, LISTS].includes(reason))
    return `${subject}, since ${isOne ? reason.text : reason.text.replace(" its ", " their ")}; ${aside}`;
  const advice = body ? `; a column that ${spell("choose")} names is read` : "";
  return `${subject}, since ${isOne ? reason.text : reason.text.replace(/^it /, "each ")}${advice}`;
}

/** The same quantity on what is packed and on what holds it is a second resource. The columns that get this note need no other. */
function noteResources(
  chosen: Mapping,
  container: Mapping,
  unread: ReadonlyMap<Mapping, Map<number, Reason>>,
  context: Context,
): void {
  const numbersOf = (mapping: Mapping): number[] =>
    [...(unread.get(mapping) ?? [])].filter(([, reason]) => reason === NUMBERS).map(([column]) => column);
  const [usedHeaders, limitHeaders] = [chosen.sheet.headers, container.sheet.headers];
  const unlimited = [...chosen.columnOf].filter(
    ([key]) => key.startsWith("uses.") && !container.columnOf.has(key.replace("uses", "limits")),
  );
  const uses = [...unlimited, ...numbersOf(chosen).map((column) => ["", column] as const)].slice(0, SAMPLE);
  for (const limit of numbersOf(container).slice(0, SAMPLE)) {
    const [key, use] = uses.find(([, column]) => areOneQuantity(usedHeaders[column], limitHeaders[limit])) ?? [];
    if (use === undefined) continue;
    const name = key ? key.slice("uses.".length) : quantityOf(usedHeaders[use]) || "second";
    const added = key
      ? { columns: { [`limits.${name}`]: limitHeaders[limit] } }
      : usedHeaders[use] === limitHeaders[limit]
        ? { resources: [usedHeaders[use]] }
        : { columns: { [`uses.${name}`]: usedHeaders[use], [`limits.${name}`]: limitHeaders[limit] } };
    context.note(
      `${container.sheet.name}: ${show(limitHeaders[limit])} limits nothing; to make it a limit, pass ${spellAll(added, context.spell)}`,
    );
    unread.get(container)?.set(limit, LABEL);
    if (!key) unread.get(chosen)?.set(use, LABEL);
  }
}

/** Capacities are compared with costs as they stand. */
function screenUnits(chosen: Mapping, container: Mapping): void {
  for (const [key, limit] of container.columnOf) {
    const use = /^(capacity$|limits\.)/.test(key)
      ? chosen.columnOf.get(key.replace(/^capacity$/, "cost").replace(/^limits/, "uses"))
      : undefined;
    if (use === undefined) continue;
    const [usedUnit, limitUnit] = [chosen.sheet.headers[use], container.sheet.headers[limit]].map(
      (header) => splitHeader(header).unit,
    );
    if (usedUnit && limitUnit && usedUnit !== limitUnit)
      refuse(
        container.sheet.place(-1, limit),
        `is in ${limitUnit.name}, but ${show(chosen.sheet.headers[use])} is in ${usedUnit.name}: give both in one unit`,
      );
  }
}

/** Writes the notes on the tables of a draft, and returns the headers of the columns that hold something and are not read. */
export function reviewColumns(
  mappings: readonly Mapping[],
  { items, sets }: Partial<Draft>,
  context: Context,
): string[] {
  const unread = new Map(mappings.map((mapping) => [mapping, reasonsByColumn(mapping, context)]));
  for (const chosen of mappings.filter(({ kind }) => CHOSEN.includes(kind))) {
    for (const container of mappings.filter(({ kind }) => CONTAINERS.includes(kind))) {
      screenUnits(chosen, container);
      noteResources(chosen, container, unread, context);
    }
  }
  const lacking = [!items?.roles.has("profit") && "profit", !(sets ?? items)?.roles.has("cost") && "cost"].filter(
    (key): key is string => !!key && context.reads(key),
  );
  return [...unread].flatMap(([mapping, reasons]) => {
    const groups = new Map<string, { reason: Reason; columns: number[] }>();
    for (const [column, reason] of reasons)
      if (!reason.isHarmless)
        (groups.get(reason.text) ?? groups.set(reason.text, { reason, columns: [] }).get(reason.text))?.columns.push(
          column,
        );
    for (const { reason, columns } of groups.values()) context.note(noteOn(mapping, reason, columns, lacking, context));
    return [...reasons].filter(([, reason]) => reason !== EMPTY).map(([column]) => headerOf(mapping.sheet, column));
  });
}
