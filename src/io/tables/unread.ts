/** The notes on the columns that are not read, and could have been the question. */

import { groupBy } from "../../base/collections.js";
import { refuse, show } from "../../base/errors.js";
import { areOneQuantity, quantityOf } from "../../check/quantities.js";
import { screenComparisons } from "../assign/comparison.js";
import { measureOf, mismatchOf } from "../assign/measures.js";
import { pointToTables } from "../assign/pointers.js";
import type { Context } from "../context.js";
import type { Draft } from "../draft.js";
import { spellAll } from "../options/spelling.js";
import { isPairTable } from "../options/types.js";
import { CONTAINERS, suggests, type TableKind } from "./headers.js";
import { headerOf, LONGEST_NAME, type Mapping, type Reason, someHeaders } from "./mapping.js";
import { profilesOf, SAMPLE, unitOf } from "./profile.js";
import { CHOSEN, EMPTY, FLAGS, LABEL, LISTS, NUMBERS, reasonsByColumn, SERIAL, SITES } from "./reasons.js";
import { givesSiteCapacities, LIKE_ROOM, optionForRole, screenLoadUnits } from "./site-columns.js";
import { offer } from "./table.js";

/** The roles that count 1 for every row where no column has them. */
const DEFAULTED: Partial<Record<TableKind, readonly ("profit" | "cost")[]>> = {
  items: ["cost", "profit"],
  points: ["profit"],
  itemRows: ["profit"],
  covers: ["profit", "cost"],
  sets: ["cost"],
  setRows: ["cost"],
};

/** The kinds of table whose rows may be items that sites serve. */
const SERVED: readonly TableKind[] = ["points", "covers", "itemRows"];

/** The ways to read unread columns of numbers as the sites' capacities or the items' loads. `mappings` are those of the whole input. */
function siteOffers(
  mapping: Mapping,
  columns: readonly number[],
  mappings: readonly Mapping[],
  context: Context,
): string[] {
  const { sheet, kind, columnOf } = mapping;
  if (context.isAssign || (context.coverage ?? "any") !== "any") return [];
  const tableOf = (own: Mapping): string | undefined => context.tables.byOrigin.get(own.sheet.origin)?.table;
  const others = mappings.filter((own) => tableOf(own) !== "existing");
  const isOpen = (key: string): boolean => context.reads(key, sheet) && !others.some((own) => own.columnOf.has(key));
  const optionFor = (key: "siteCapacity" | "load", fitting: readonly number[]): string => {
    const { selector } = profilesOf(sheet)[fitting[0]];
    const isNamed = fitting.length === 1 && selector !== "" && selector.length <= LONGEST_NAME;
    return optionForRole(key, isNamed ? selector : "HEADER", sheet, context);
  };
  const hasSitesElsewhere = others.some((own) => own !== mapping && [...SITES, "itemRows"].includes(own.kind));
  const holdsSites = SITES.includes(kind) && !(kind === "points" && hasSitesElsewhere);
  // Sets need not be places, and pairs and points describe items too, so there only the header suggests a capacity.
  const holdsOnlySites = kind === "sets" && (tableOf(mapping) === "sites" || columnOf.has("lat") || columnOf.has("x"));
  const likely = columns.filter((column) => LIKE_ROOM.test(profilesOf(sheet)[column].plain));
  const capacities = likely.length === 0 && holdsOnlySites ? columns : likely;
  const offers: string[] = [];
  if (holdsSites && capacities.length > 0 && isOpen("siteCapacity"))
    offers.push(`${optionFor("siteCapacity", capacities)} gives each site's capacity`);
  if (SERVED.includes(kind) && isOpen("load") && givesSiteCapacities(context))
    offers.push(`${optionFor("load", columns)} gives what each item takes of a site's capacity`);
  return offers;
}

/** The note on columns that share a reason. `lacking` holds the roles that no table gives, and `offers` further ways to read the columns. */
function noteOn(
  { sheet, kind, body, columnOf }: Mapping,
  reason: Reason,
  columns: readonly number[],
  lacking: readonly string[],
  offers: readonly string[],
  context: Context,
): string {
  const { spell } = context;
  const headers = columns.map((column) => profilesOf(sheet)[column].selector || headerOf(sheet, column));
  const keys = (reason === NUMBERS && DEFAULTED[kind]?.filter((key) => lacking.includes(key))) || [];
  if (keys.length > 0) {
    const likeliest = headers.sort((a, b) => +suggests(keys[0], b) - +suggests(keys[0], a));
    const advice = [offer(keys[0], likeliest, context), ...offers].join("; ");
    return `${sheet.name} has no ${keys.join(" or ")} column, so each counts 1; ${advice}`;
  }
  const isOne = headers.length === 1;
  const subject = `${sheet.name}: ${someHeaders(sheet, columns)} ${isOne ? "is" : "are"} not read`;
  const header = isOne && headers[0].length <= LONGEST_NAME ? headers[0] : "HEADER";
  const aside = `${spell("ignore", [header])} sets ${isOne ? "it" : "one"} aside`;
  const offered = offers.map((own) => `${own}, `).join("");
  const mayBeCharge = context.isAssign && kind !== "settings" && !columnOf.has("charge");
  if (reason === NUMBERS && CONTAINERS.includes(kind))
    return `${subject}; ${mayBeCharge ? `${spell("columns", { charge: header })} gives the charge, and ` : ""}a second limit takes ${spell("columns", { "uses.NAME": "HEADER", "limits.NAME": header })}`;
  if (reason === NUMBERS && CHOSEN.includes(kind) && kind !== "points") {
    const areWhole = columns.some((column) => profilesOf(sheet)[column].values?.every(Number.isInteger));
    const areMeasured = context.isAssign && columns.every((column) => measureOf(profilesOf(sheet)[column]).quantity);
    const copies =
      kind === "items" && areWhole && !areMeasured && !columnOf.has("count")
        ? `${spell("columns", { count: header })} gives the copies, `
        : "";
    const worth =
      kind === "items" && headers.some((own) => suggests("profit", own))
        ? `${spell("columns", { profit: header })} takes another profit, `
        : "";
    return `${subject}; ${offered}${worth}${copies}${spell("limits", { [header]: "N" as never })} limits the total, and ${aside}`;
  }
  if (reason === FLAGS && CHOSEN.includes(kind))
    return `${subject}; ${spell("columns", { required: header })} makes a rule, and ${spell("where", [`${header}=VALUE`])} keeps only some rows`;
  if (offered) return `${subject}; ${offered}and ${aside}`;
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
    const at = uses.findIndex(([, column]) => areOneQuantity(usedHeaders[column], limitHeaders[limit]));
    // A rate, such as a cost per kilogram, is not a limit.
    if (at < 0 || /(cost|price|penalty|rate)[\s_]per[\s_]/i.test(limitHeaders[limit])) continue;
    const [[key, use]] = uses.splice(at, 1);
    const name = key ? key.slice("uses.".length) : quantityOf(usedHeaders[use]) || "second";
    const added = key
      ? { columns: { [`limits.${name}`]: limitHeaders[limit] } }
      : usedHeaders[use] === limitHeaders[limit]
        ? { resources: [usedHeaders[use]] }
        : { columns: { [`uses.${name}`]: usedHeaders[use], [`limits.${name}`]: limitHeaders[limit] } };
    const differ = context.isAssign && mismatchOf(profilesOf(chosen.sheet)[use], profilesOf(container.sheet)[limit]);
    const first = differ ? `give it and ${show(usedHeaders[use])} in one unit, and ` : "";
    context.note(
      `${container.sheet.name}: ${show(limitHeaders[limit])} limits nothing; to make it a limit, ${first}use ${spellAll(added, context.spell)}`,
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
    const [usedUnit, limitUnit] = [profilesOf(chosen.sheet)[use], profilesOf(container.sheet)[limit]].map(unitOf);
    if (usedUnit && limitUnit && usedUnit !== limitUnit)
      refuse(
        container.sheet.place(-1, limit),
        `is in ${limitUnit.name}, but ${show(chosen.sheet.headers[use])} is in ${usedUnit.name}: give both in one unit`,
      );
  }
}

/** Writes the notes on the tables of a draft, and returns the headers of the columns that hold something and are not read. */
export function reviewColumns(mappings: readonly Mapping[], draft: Partial<Draft>, context: Context): string[] {
  const { items, sets, settings } = draft;
  const unread = new Map(mappings.map((mapping) => [mapping, reasonsByColumn(mapping, context, mappings)]));
  // A file that is both a list and a matrix by item and knapsack has each column read by one of the two.
  for (const matrix of mappings.filter(({ kind, body }) => body && isPairTable(kind))) {
    for (const list of mappings.filter((own) => own !== matrix && own.sheet.name === matrix.sheet.name)) {
      for (const column of matrix.body?.columns ?? []) unread.get(list)?.delete(column);
      for (const column of list.columnOf.values()) unread.get(matrix)?.delete(column);
    }
  }
  if (context.isAssign) {
    screenComparisons(mappings, context);
    for (const [mapping, reasons] of unread) pointToTables(mapping, reasons, draft, context);
  }
  screenLoadUnits(mappings);
  for (const chosen of mappings.filter(({ kind }) => CHOSEN.includes(kind))) {
    for (const container of mappings.filter(({ kind }) => CONTAINERS.includes(kind))) {
      if (!context.isAssign) screenUnits(chosen, container);
      noteResources(chosen, container, unread, context);
    }
  }
  const profitsCount = !context.isAssign || Boolean(context.options.optional ?? settings?.optional);
  const hasCosts = [...((sets ?? items)?.roles.keys() ?? [])].some((key) => /^costs?(\.|$)/.test(key));
  const lacking = [profitsCount && !items?.roles.has("profit") && "profit", !hasCosts && "cost"].filter(
    (key): key is string => !!key && context.reads(key),
  );
  return [...unread].flatMap(([mapping, reasons]) => {
    // A few amounts may count 1, 2, 3 by chance.
    const mayBeAmounts = mapping.kind === "items" && lacking.length > 0;
    const noted = Array.from(reasons, ([column, own]) => ({
      column,
      reason: own === SERIAL && mayBeAmounts ? NUMBERS : own,
    })).filter(({ reason }) => !reason.isHarmless);
    for (const group of groupBy(noted, ({ reason }) => reason.text).values()) {
      const columns = group.map(({ column }) => column);
      const [{ reason }] = group;
      const offers = reason === NUMBERS ? siteOffers(mapping, columns, mappings, context) : [];
      context.note(noteOn(mapping, reason, columns, lacking, offers, context));
    }
    return [...reasons].filter(([, reason]) => reason !== EMPTY).map(([column]) => headerOf(mapping.sheet, column));
  });
}
