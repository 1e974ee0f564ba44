/** The readings in which a row is one thing: a pair, a set with its list, a point, or an item to pack. */

import { show } from "../../base/errors.js";
import { columnsFor, holdsLists, tellRowsApart } from "../tables/contents.js";
import { isIdHeader } from "../tables/headers.js";
import { axesOf } from "../tables/positions.js";
import { type Profile, profilesOf } from "../tables/profile.js";
import { isQuestion } from "../tables/questions.js";
import type { Table } from "../tables/table.js";
import { type Candidate, EVIDENCE, type Views } from "./candidate.js";

/** Words in a header that suggest its role. They order the readings, and never settle one. */
const HINTS = {
  cost: /cost|price|weight|salary|wage|size|volume|mass|effort|duration|hours|minutes|\bkg|_kg|gram|[$€£]|budget|fee|spend|peso|preis|poids/i,
  profit:
    /valu|profit|point|score|pop|demand|benefit|gain|rating|vote|util|revenue|return|npv|priorit|people|resident|household|inhabit|calor|weight|wgt|valor|wert/i,
  distance: /dist|time|min|sec|dur|length|km|met|mile|travel|cost/i,
  lat: /(^|[^a-z])lat([^a-z]|$)|latit|breite/i,
  lon: /(^|[^a-z])(lon|lng|long)([^a-z]|$)|longit|länge/i,
  x: /(^|[^a-z])x([^a-z]|$)|east|^x(co|loc|pos)/i,
  y: /(^|[^a-z])y([^a-z]|$)|north|^y(co|loc|pos)/i,
} as const;

/** At most this many columns are offered for one role. */
const MAX_OFFERS = 3;

const isHinted = (key: keyof typeof HINTS, { header }: Profile): boolean =>
  HINTS[key].test(header.replace(/([a-z])([A-Z])/g, "$1 $2"));

/** The unread columns that could hold a number in this role, the likeliest first. */
function offersFor(key: keyof typeof HINTS, table: Table): Profile[] {
  const fitting = columnsFor(key, table.sheet, [
    ...table.contested,
    ...table.unread.filter((column) => !table.contested.includes(column)),
  ]).map((column) => profilesOf(table.sheet)[column]);
  const isAmount = (profile: Profile): boolean =>
    profile.kind === "number" && !isHinted("lat", profile) && !isHinted("lon", profile);
  const open = key in { cost: 1, profit: 1, distance: 1 } ? fitting.filter(isAmount) : fitting;
  return open.sort((a, b) => +isHinted(key, b) - +isHinted(key, a)).slice(0, MAX_OFFERS);
}

/** Two columns of labels that each repeat, but never together. The side with fewer labels comes first. */
function pairSides({ sheet, items }: Views): { sides: Profile[]; isGrid: boolean } | null {
  const profiles = profilesOf(sheet);
  const open = profiles
    .filter(
      ({ column, header }) => header !== "" && (items.unread.includes(column) || column === items.columnOf.get("id")),
    )
    .slice(0, 8);
  const countOf = ({ column }: Profile): number => new Set(sheet.column(column, 5000)).size;
  const rows = Math.min(sheet.rowCount, 5000);
  const isCode = (profile: Profile): boolean =>
    profile.values === null ||
    (profile.values.every(Number.isInteger) &&
      (isIdHeader(profile.header) || !(isHinted("cost", profile) || isHinted("profit", profile))));
  const labels = open.filter((profile) => profile.kind !== "empty" && profile.kind !== "list" && isCode(profile));
  const texts = labels.filter(({ values }) => !values);
  const repeating = labels.filter((profile) => countOf(profile) < rows && countOf(profile) > 1);
  for (const [at, second] of repeating.entries()) {
    for (const first of repeating.slice(0, at)) {
      const isGrid = countOf(first) * countOf(second) <= 1.25 * rows;
      // Where some label names each row, two others tell the rows apart by chance, unless they form a full grid.
      const isByChance = texts.some((text) => countOf(text) === rows) && (!isGrid || items.has("id"));
      const areLeading =
        texts.length >= 2 ? first === texts[0] && second === texts[1] : first === labels[0] && second === labels[1];
      if (isByChance || !(areLeading || isGrid) || !tellRowsApart(sheet, [first.column, second.column])) continue;
      if (first.kind === "flag" && second.kind === "flag") continue;
      return { sides: [first, second].sort((a, b) => countOf(a) - countOf(b)), isGrid };
    }
  }
  return null;
}

export function* asPairs(views: Views): Generator<Candidate> {
  const { pairs, reading } = views;
  const sentence = (set: string, item: string, distance?: string): string =>
    `The rows look like pairs: choose among ${show(set)} to cover ${show(item)}${distance ? `, where ${show(distance)} is within a radius` : ""}.`;
  const ownDistance = pairs.has("distance") ? pairs.header("distance") : undefined;
  if (pairs.has("set") && pairs.has("item")) {
    const [set, item] = [pairs.header("set"), pairs.header("item")];
    const common = { needsRadius: pairs.has("distance"), evidence: EVIDENCE.named + 1 };
    yield { ...common, description: sentence(set, item, ownDistance), options: { shape: "pairs" } };
    yield {
      ...common,
      description: sentence(item, set, ownDistance),
      options: { shape: "pairs", transpose: true },
      evidence: EVIDENCE.possible,
    };
    return;
  }
  const found = pairSides(views);
  if (!found) return;
  const { sides } = found;
  if (pairs.columnOf.get("set") === sides[1].column || pairs.columnOf.get("item") === sides[0].column) sides.reverse();
  const distances = ownDistance ? [] : offersFor("distance", pairs).filter((profile) => !sides.includes(profile));
  const choices = [
    ...distances.slice(0, 2).map(({ header }) => header),
    ...(ownDistance || !(reading.readsDistances || found.isGrid) || distances.length === 0 ? [undefined] : []),
  ];
  for (const [order, [set, item]] of [sides, [sides[1], sides[0]]].entries()) {
    for (const distance of choices) {
      yield {
        description: sentence(set.header, item.header, distance ?? ownDistance),
        options: { shape: "pairs", columns: { set: set.header, item: item.header, ...(distance && { distance }) } },
        needsRadius: Boolean(distance ?? ownDistance),
        evidence: order === 0 ? EVIDENCE.shaped + (reading.readsDistances ? 0.1 : -0.03) : EVIDENCE.possible,
      };
    }
  }
}

export function* asLists(views: Views): Generator<Candidate> {
  const { sets, sheet, items, reading } = views;
  const sentence = (header: string): string => `Each row is a set to choose, and ${show(header)} lists what it covers.`;
  if (sets.has("items")) {
    yield { description: sentence(sets.header("items")), options: { shape: "lists" }, evidence: EVIDENCE.named + 0.5 };
    return;
  }
  for (const { header, kind, column } of reading.readsDistances ? [] : views.unreadBy(sets)) {
    if (kind !== "list" && !holdsLists(sheet, column)) continue;
    const evidence = isQuestion(header) || items.has("profit") ? EVIDENCE.possible : EVIDENCE.shaped;
    yield { description: sentence(header), options: { shape: "lists", columns: { items: header } }, evidence };
  }
}

export function* asPoints(views: Views): Generator<Candidate> {
  const { points, items, sheet, reading } = views;
  const holdsNumbers = (key: string): boolean =>
    points.has(key) && profilesOf(sheet)[points.columnOf.get(key) as number].values !== null;
  const hasReach = reading.readsDistances || points.has("radius");
  const isNamed = axesOf(points)?.some(holdsNumbers);
  const guessed = (axes: readonly ("lat" | "lon" | "x" | "y")[]): Record<string, string> | null => {
    const found = axes.map((key) => offersFor(key, points).find((profile) => isHinted(key, profile)));
    return found[0] && found[1] && found[0] !== found[1]
      ? { [axes[0]]: found[0].header, [axes[1]]: found[1].header }
      : null;
  };
  const position = isNamed ? {} : (guessed(["lat", "lon"]) ?? guessed(["x", "y"]));
  if (!position) return;
  const where = (
    isNamed ? (axesOf(points) ?? []).filter(holdsNumbers).map((key) => points.header(key)) : Object.values(position)
  )
    .map(show)
    .join(" and ");
  const evidence = hasReach
    ? isNamed
      ? EVIDENCE.named + 0.25
      : EVIDENCE.shaped + 0.5
    : items.has("cost")
      ? EVIDENCE.possible
      : EVIDENCE.shaped - 0.05;
  const candidate = (worth: string, columns: Record<string, string>, strength: number): Candidate => ({
    description: `The rows are points at ${where}, each worth ${worth}: choose sites that reach them within a radius.`,
    options: { shape: "points", ...(Object.keys(columns).length > 0 && { columns }) },
    needsRadius: !points.has("radius"),
    evidence: strength,
  });
  const doubt = points.rivalry;
  if (!doubt) yield candidate(points.has("profit") ? show(points.header("profit")) : "1", position, evidence);
  const profits =
    points.has("profit") && !doubt
      ? []
      : offersFor("profit", points).filter(({ header }) => !Object.values(position).includes(header));
  for (const { header } of profits)
    yield {
      ...candidate(show(header), { ...position, profit: header }, Math.max(EVIDENCE.possible, evidence - 0.25)),
      doubt,
    };
}

/** `hasKnapsacks` says that another table gives knapsacks, which is evidence in itself. */
export function* asKnapsack({ items, reading }: Views, hasKnapsacks: boolean): Generator<Candidate> {
  if (reading.readsDistances) return;
  const doubt = items.rivalry;
  const isSaid = (key: string): boolean =>
    (items.has(key) && !items.contested.includes(items.columnOf.get(key) as number)) ||
    reading.columns.get(key) === "" ||
    reading.sideSheets[key === "cost" ? "sites" : "items"] !== undefined;
  const [costs, profits] = (["cost", "profit"] as const).map((key) => (isSaid(key) ? [] : offersFor(key, items)));
  const candidate = (cost: Profile | null, profit: Profile | null, evidence: number): Candidate => {
    const source = (key: string, offered: Profile | null): string =>
      offered ? show(offered.header) : items.has(key) ? show(items.header(key)) : "1";
    const columns = { ...(cost && { cost: cost.header }), ...(profit && { profit: profit.header }) };
    return {
      description: `Each row is an item to pack, which costs ${source("cost", cost)} and is worth ${source("profit", profit)}.`,
      options: { shape: "knapsack", ...((cost || profit) && { columns }) },
      evidence,
      doubt,
    };
  };
  const isComplete = items.has("cost") && items.has("profit");
  const isBare = !isSaid("cost") && !isSaid("profit") && !(items.has("id") && items.unread.length === 0);
  // A profit alone asks for the best few rows, unless a column looks like a cost or the budget would take them all.
  const takesAll = (reading.options.budgets ?? []).some((budget) => budget > items.rowCount);
  const lacksOne = !hasKnapsacks && (profits.length > 0 || costs.some((cost) => takesAll || isHinted("cost", cost)));
  for (const cost of costs.length > 0 ? costs : [null]) {
    for (const profit of profits.length > 0 ? profits : [null]) {
      if (cost === profit) continue;
      const hints =
        +(cost ? isHinted("cost", cost) : isSaid("cost")) + +(profit ? isHinted("profit", profit) : isSaid("profit"));
      yield candidate(cost, profit, EVIDENCE.possible + 0.3 * hints - 0.2);
    }
  }
  if (costs.length === 1 && costs[0] === profits[0])
    yield* [candidate(costs[0], null, EVIDENCE.possible), candidate(null, profits[0], EVIDENCE.possible)];
  if (!doubt)
    yield candidate(
      null,
      null,
      isComplete ? EVIDENCE.named : isBare ? 0 : lacksOne ? EVIDENCE.possible : EVIDENCE.shaped - 0.1,
    );
}
