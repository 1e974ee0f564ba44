/** The readings in which a row is one thing: a pair, a set with its list, a point, or an item to pack. */

import { show } from "../../base/errors.js";
import type { Claims } from "../tables/claims.js";
import { isIdHeader, isPositionHeader, type SuggestedRole, suggests } from "../tables/headers.js";
import { axesOf } from "../tables/positions.js";
import { couldHold, holdsLists, isKey, LARGE_SAMPLE, mostly, type Profile, profilesOf } from "../tables/profile.js";
import { isQuestion } from "../tables/questions.js";
import type { Ground, Proposal, Views } from "./proposal.js";

/** At most this many columns are offered for one role. */
const MAX_OFFERS = 3;

/** The columns that could hold a number in this role: those that contest the cost or the profit, and the open ones. The likeliest come first. */
function offersFor(key: SuggestedRole, claims: Claims, taken: readonly Profile[] = []): Profile[] {
  const contested = ["cost", "profit"]
    .flatMap((own) => claims.rivals.get(own) ?? [])
    .map((column) => profilesOf(claims.sheet)[column]);
  const isAmount = ({ kind, plain }: Profile): boolean => kind === "number" && !isPositionHeader(plain);
  return [...new Set([...contested, ...claims.open])]
    .filter(
      (profile) =>
        !taken.includes(profile) &&
        couldHold(key, profile) &&
        (!["cost", "profit", "distance"].includes(key) || isAmount(profile)),
    )
    .sort((a, b) => +suggests(key, b.header) - +suggests(key, a.header))
    .slice(0, MAX_OFFERS);
}

function rivalryOf({ rivals, sheet }: Claims): Proposal["doubt"] {
  const key = ["cost", "profit"].find((own) => rivals.has(own));
  const [first, second] = (rivals.get(key ?? "") ?? []).map((column) => show(profilesOf(sheet)[column].selector));
  return key === undefined ? undefined : { message: `both ${first} and ${second} could be ${key}` };
}

/** The options that give these roles. A reading that needs some also names its rows, which would otherwise be numbered. */
function withColumns(claims: Claims, columns: Record<string, string>): { columns?: Record<string, string> } {
  if (Object.keys(columns).length === 0) return {};
  const isNamed =
    claims.has("id") || claims.context.columnsOf(claims.sheet).has("id") || claims.idColumn(false) !== undefined;
  const id = isNamed ? undefined : claims.idColumn(true);
  const header = id === undefined ? undefined : profilesOf(claims.sheet)[id].selector;
  return { columns: { ...(header && !Object.values(columns).includes(header) && { id: header }), ...columns } };
}

/** Pairs are looked for in this many of the first columns and rows. */
const [PAIR_COLUMNS, PAIR_ROWS] = [8, LARGE_SAMPLE];

/** Two columns of labels that each repeat, but never together. The side with fewer labels comes first. */
function pairSides({ sheet, items, pairs }: Views): { sides: Profile[]; isGrid: boolean } | null {
  const rows = Math.min(sheet.rowCount, PAIR_ROWS);
  const sideColumns = [items.columnOf.get("id"), pairs.columnOf.get("set"), pairs.columnOf.get("item")];
  const open = profilesOf(sheet)
    .filter(
      ({ column, kind }) =>
        kind !== "empty" &&
        kind !== "list" &&
        (sideColumns.includes(column) || (items.isOpen(column) && pairs.isOpen(column))),
    )
    .slice(0, PAIR_COLUMNS);
  const counts = new Map(open.map((profile) => [profile, new Set(sheet.column(profile.column, rows)).size]));
  const countOf = (profile: Profile): number => counts.get(profile) as number;
  const isCode = ({ values, header, column }: Profile): boolean =>
    values === null ||
    sideColumns.includes(column) ||
    isIdHeader(header) ||
    (values.every(Number.isInteger) && !suggests("cost", header) && !suggests("profit", header));
  const labels = open.filter(isCode);
  const texts = labels.filter(({ values }) => !values);
  const [leader, follower] = texts.length >= 2 ? texts : labels;
  const repeating = labels.filter((profile) => countOf(profile) < rows && countOf(profile) > 1);
  for (const [at, second] of repeating.entries()) {
    for (const first of repeating.slice(0, at)) {
      const isGrid = countOf(first) * countOf(second) <= 1.25 * rows;
      // Where some label names each row, two others tell the rows apart by chance, unless they form a full grid.
      const isByChance = texts.some((text) => countOf(text) === rows) && (!isGrid || items.has("id"));
      const areFlags = first.kind === "flag" && second.kind === "flag";
      if (isByChance || areFlags || !(isGrid || (first === leader && second === follower))) continue;
      if (isKey(sheet, [first.column, second.column], rows))
        return { sides: [first, second].sort((a, b) => countOf(a) - countOf(b)), isGrid };
    }
  }
  return null;
}

export function* asPairs(views: Views): Generator<Proposal> {
  const { pairs, items, context } = views;
  const hasDistance = pairs.has("distance");
  if (pairs.has("set") && pairs.has("item")) {
    // A list of shipments has an origin and a destination too, beside a weight that pairs have no use for.
    const mayBeShipments =
      (items.has("cost") || (context.sideSheets.knapsacks !== undefined && offersFor("cost", pairs).length > 0)) &&
      !pairs.has("cost") &&
      !context.readsDistances &&
      !pairs.isNamed("set") &&
      !/^(set|site|facility)/.test(pairs.profile("set").plain);
    yield {
      ground: mayBeShipments ? "headers name the question" : "headers name a set and an item",
      options: { shape: "pairs" },
      needsRadius: hasDistance,
      ...(mayBeShipments && { doubt: { message: "the rows could be pairs, or items to pack" } }),
    };
    yield { ground: "the columns allow it", options: { shape: "pairs", transpose: true }, needsRadius: hasDistance };
    return;
  }
  const found = pairSides(views);
  if (!found) return;
  const { sides, isGrid } = found;
  if (pairs.columnOf.get("set") === sides[1].column || pairs.columnOf.get("item") === sides[0].column) sides.reverse();
  const distances = hasDistance ? [] : offersFor("distance", pairs, sides).slice(0, 2);
  const mayLackDistance = distances.length === 0 || !(context.readsDistances || isGrid);
  const rivalsMatrix = context.readsDistances && (isGrid || !views.numbers.has("id"));
  for (const [set, item] of [sides, [sides[1], sides[0]]]) {
    for (const distance of [...distances, ...(mayLackDistance ? [undefined] : [])]) {
      yield {
        ground:
          set !== sides[0]
            ? "the columns allow it"
            : rivalsMatrix
              ? "the cells have its shape"
              : "labels repeat in a pattern",
        options: {
          shape: "pairs",
          columns: { set: set.selector, item: item.selector, ...(distance && { distance: distance.selector }) },
        },
        needsRadius: hasDistance || distance !== undefined,
      };
    }
  }
}

export function* asLists({ sets, items, context }: Views): Generator<Proposal> {
  if (sets.has("items")) {
    // Beside a cost and a profit, a column of single numbers under "items" may count the pieces of an order.
    const { kind, cells } = sets.profile("items");
    const mayCount =
      kind === "number" &&
      cells.every((cell) => /^\d+$/.test(cell)) &&
      items.has("cost") &&
      items.has("profit") &&
      !sets.isNamed("items");
    yield { ground: mayCount ? "headers name the question" : "a header names the lists", options: { shape: "lists" } };
    return;
  }
  for (const { header } of context.readsDistances
    ? []
    : sets.open.filter((own) => holdsLists(own) && !own.isNoOption)) {
    const ground = isQuestion(header) || items.has("profit") ? "the columns allow it" : "the cells have its shape";
    yield { ground, options: { shape: "lists", ...withColumns(sets, { items: header }) } };
  }
}

/** Coordinates vary by less than this share of their size, while the distances to a site run from near to far. */
const NARROW = 0.25;

/** Two neighbouring columns whose cells look like coordinates, whatever their headers. The latitude usually comes first. */
function coordinatesAmong(columns: readonly Profile[]): Record<string, string> | null {
  const isNarrow = ({ values }: Profile): boolean =>
    values !== null &&
    values.length > 3 &&
    new Set(values).size > 2 &&
    values.every((value) => Math.abs(value - values[0]) < NARROW * Math.abs(values[0]));
  const isFine = ({ cells }: Profile): boolean => mostly(cells, (cell) => /^-?\d{1,3}[.,]\d{4}/.test(cell));
  for (const [at, second] of columns.slice(1).entries()) {
    const first = columns[at];
    const areDegrees = isFine(first) && isFine(second);
    if (
      second.column !== first.column + 1 ||
      !(areDegrees ? [first, second].some(isNarrow) : [first, second].every(isNarrow))
    )
      continue;
    const [lat, lon] = couldHold("lat", first) ? [first, second] : [second, first];
    return areDegrees && couldHold("lat", lat)
      ? { lat: lat.header, lon: lon.header }
      : { x: first.header, y: second.header };
  }
  return null;
}

export function* asPoints({ points, items, context }: Views): Generator<Proposal> {
  const isNamed = axesOf(points)?.some((key) => points.has(key) && points.profile(key).values !== null);
  const suggested = (axes: readonly SuggestedRole[]): Record<string, string> | null => {
    const [first, second] = axes.map((key) => offersFor(key, points).find(({ header }) => suggests(key, header)));
    return first && second && first !== second ? { [axes[0]]: first.header, [axes[1]]: second.header } : null;
  };
  const byHeaders = isNamed ? {} : (suggested(["lat", "lon"]) ?? suggested(["x", "y"]));
  const position = byHeaders ?? coordinatesAmong(points.open);
  if (!position) return;
  const withReach: Ground = isNamed
    ? "headers name positions, and a reach is given"
    : byHeaders
      ? "headers suggest positions, and a reach is given"
      : "the cells have its shape";
  const withoutReach: Ground = items.has("cost") || !byHeaders ? "the columns allow it" : "the rows have positions";
  const doubt = rivalryOf(points);
  const common = {
    ground: context.readsDistances || points.has("radius") ? withReach : withoutReach,
    needsRadius: !points.has("radius"),
    doubt,
  };
  if (!doubt) yield { ...common, options: { shape: "points", ...withColumns(points, position) } };
  for (const { header } of points.has("profit") && !doubt ? [] : offersFor("profit", points))
    if (!Object.values(position).includes(header))
      yield {
        ...common,
        options: { shape: "points", ...withColumns(points, { ...position, profit: header }) },
        isVariant: true,
      };
}

/** `isInFolder` says that a folder's other tables give knapsacks, which speaks for this reading. */
export function* asKnapsack({ items, context, sheet }: Views, isInFolder: boolean): Generator<Proposal> {
  const doubt = rivalryOf(items);
  const isSaid = (key: "cost" | "profit"): boolean =>
    (items.has(key) && !items.rivals.has(key)) ||
    !context.reads(key, sheet) ||
    context.sideSheets[key === "cost" ? "sites" : "items"] !== undefined;
  const [costs, profits] = (["cost", "profit"] as const).map((key) => (isSaid(key) ? [] : offersFor(key, items)));
  const proposal = (ground: Ground, cost?: Profile, profit?: Profile): Proposal => ({
    ground,
    options: {
      shape: "knapsack",
      ...withColumns(items, { ...(cost && { cost: cost.selector }), ...(profit && { profit: profit.selector }) }),
    },
    doubt,
  });
  const isSuggested = (key: "cost" | "profit", offered?: Profile): number =>
    +(offered ? suggests(key, offered.header) : isSaid(key));
  const byHints: readonly Ground[] = ["nothing rules it out", "a header suggests it", "two headers suggest it"];
  // Beside a weight under an unknown header, a header such as "volume" or "price" need not be the cost.
  const isCostGuessed =
    items.has("cost") &&
    isSaid("cost") &&
    !items.isNamed("cost") &&
    items.profile("cost").plain !== "cost" &&
    !isSaid("profit");
  const otherCosts = isCostGuessed ? offersFor("cost", items).filter(({ header }) => suggests("cost", header)) : [];
  for (const cost of [...(costs.length > 0 ? costs : [undefined]), ...otherCosts]) {
    const freed = cost && otherCosts.includes(cost) ? [items.profile("cost")] : [];
    const worths = [...profits, ...freed].filter((profit) => profit !== cost);
    // With no column that looks like a profit, the question may be to fit the most items.
    if (cost && profits.length > 0 && !worths.some(({ header }) => suggests("profit", header)))
      yield proposal(
        worths.every(({ header }) => suggests("cost", header)) ? "a header suggests it" : "nothing rules it out",
        cost,
      );
    for (const profit of profits.length > 0 ? worths : [undefined])
      yield proposal(byHints[isSuggested("cost", cost) + isSuggested("profit", profit)], cost, profit);
  }
  if (costs.length === 1 && costs[0] === profits[0]) yield proposal("the columns allow it", undefined, profits[0]);

  // A profit alone asks for the best few rows, unless a column looks like a cost or the knapsacks would take them all.
  const takesAll =
    context.sideSheets.knapsacks !== undefined ||
    (context.options.budgets ?? []).some((budget) => budget > sheet.rowCount);
  const lacksOne =
    !isInFolder && (profits.length > 0 || costs.some(({ header }) => takesAll || suggests("cost", header)));
  const isBare = !isSaid("cost") && !isSaid("profit") && !(items.has("id") && items.open.length === 0);
  const incomplete: Ground = lacksOne ? "the columns allow it" : "a header names the cost or the profit";
  if (!doubt && !isBare)
    yield proposal(items.has("cost") && items.has("profit") ? "headers name the question" : incomplete);
  // To fill the knapsacks as far as possible, an item is worth its own cost.
  const onlyCost =
    isSaid("cost") && items.has("cost") ? items.profile("cost") : costs.length === 1 ? costs[0] : undefined;
  if (onlyCost && !isSaid("profit") && profits.every((profit) => profit === onlyCost))
    yield proposal("nothing rules it out", onlyCost, onlyCost);
}
