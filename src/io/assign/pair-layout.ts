/** How a table of charges, costs or distances is laid out: as pairs, or as a matrix either way round. The ids that it holds tell which. */

import { largest } from "../../base/arrays.js";
import { refuse } from "../../base/errors.js";
import type { Context } from "../context.js";
import type { Sourced } from "../draft.js";
import type { PairTable } from "../options/types.js";
import { Claims } from "../tables/claims.js";
import { unguard } from "../tables/formulas.js";
import { plainHeader } from "../tables/headers.js";
import { AMOUNT_ROLE, type Reason, someHeaders, someNames } from "../tables/mapping.js";
import { LARGE_SAMPLE, profilesOf } from "../tables/profile.js";
import { withoutPointZero } from "../tables/references.js";
import type { Sheet } from "../tables/sheet.js";
import { plainId } from "../tables/spellings.js";

export const AXES = ["item", "knapsack"] as const;
export type Axis = (typeof AXES)[number];

export const otherAxis = (axis: Axis): Axis => (axis === "item" ? "knapsack" : "item");

const READ_ELSEWHERE: Reason = { text: "it is read as a part of another table", isHarmless: true };

/** The items or the knapsacks, as a table may name them. */
export class IdList {
  private readonly indexOf: ReadonlyMap<string, number>;

  /** `source` is there if they come from a table. */
  constructor(
    readonly ids: readonly string[],
    private readonly source?: Sourced,
  ) {
    this.indexOf = new Map(ids.map((id, at) => [plainId(id), at]));
  }

  /** The header of the ids in their own table. */
  get header(): string {
    return this.source?.namedBy?.header ?? "";
  }

  /** The headers that their own table has given a role, if that is this file. */
  headersIn(file: string): string[] {
    return this.source?.namedBy?.file === file ? [...this.source.roles.values()] : [];
  }

  /** The entry that a cell names. It is −1 for one that is left out, and `undefined` for an unknown one. */
  find(cell: string): number | undefined {
    const id = unguard(cell);
    const at = this.indexOf.get(id) ?? this.indexOf.get(plainId(id)) ?? this.indexOf.get(withoutPointZero(id));
    return at ?? (this.source?.leftOut?.has(id) ? -1 : undefined);
  }

  countKnown(cells: readonly string[]): number {
    return cells.filter((cell) => this.find(cell) !== undefined).length;
  }
}

export type IdLists = Readonly<Record<Axis, IdList>>;

export function claimPairTable(sheet: Sheet, name: PairTable, lists: IdLists, context: Context): Claims {
  const claims = new Claims(sheet, name, context);
  for (const axis of AXES.filter((own) => !claims.has(own) && context.reads(own, sheet))) {
    const own = claims.open.find(({ plain }) => plain === plainHeader(lists[axis].header));
    if (own && lists.item.header !== lists.knapsack.header) claims.assign(axis, own.column);
  }
  const headsIds = AXES.some((axis) => lists[axis].countKnown(sheet.headers.slice(1)) > 0);
  if (headsIds && !AXES.every((axis) => claims.has(axis) && claims.rivals.get(axis) === undefined))
    claimMatrix(claims, lists);
  else claimPairs(claims, lists);
  return claims;
}

/** The rows are the side that the first header names, unless no id fits that. Otherwise they are the side under which more ids are known. */
function claimMatrix(claims: Claims, lists: IdLists): void {
  const { sheet } = claims;
  const named = AXES.find((axis) => claims.isNamed(axis));
  const idColumn = named ? claims.profile(named).column : 0;
  const stated = named ?? AXES.find((axis) => claims.columnOf.get(axis) === idColumn);
  for (const key of [...claims.columnOf.keys()].filter((own) => !own.startsWith("where.") && own !== named))
    claims.release(key);
  // One file may list the items or the knapsacks, and go on with a column for each of the others.
  const ownHeaders = AXES.flatMap((axis) => lists[axis].headersIn(sheet.name));
  for (const { header, column } of claims.open)
    if (column !== idColumn && ownHeaders.includes(header)) claims.reasons.set(column, READ_ELSEWHERE);
  const columns = profilesOf(sheet)
    .filter(
      ({ column, header, kind }) => column !== idColumn && (header === "" ? kind !== "empty" : claims.isOpen(column)),
    )
    .map(({ column }) => column);
  const [cells, headers] = [sheet.column(idColumn), columns.map((column) => sheet.headers[column])];
  const [asItems, asKnapsacks] = AXES.map(
    (axis) => lists[axis].countKnown(cells) + lists[otherAxis(axis)].countKnown(headers),
  );
  const likelier = asItems === asKnapsacks ? undefined : asItems > asKnapsacks ? "item" : "knapsack";
  const fitting = stated && (stated === "item" ? asItems : asKnapsacks) > 0 ? stated : likelier;
  const rows =
    named ??
    fitting ??
    refuse(
      sheet.place(-1, idColumn),
      'the rows could be the items or the knapsacks, since they have the same ids: head this column "item" or "knapsack"',
      "unclear-table",
    );
  if (!named) claims.assign(rows, idColumn);
  claims.body = { columns, cells: "amounts" };
}

function claimPairs(claims: Claims, lists: IdLists): void {
  const { sheet, context, kind } = claims;
  const refuseUnclear = (key: string, columns: readonly number[]): never =>
    refuse(
      sheet.place(-1),
      `${someHeaders(sheet, columns)} could each hold the ${key}: choose with ${context.spell("perTable", { [`${kind}.${key}`]: "HEADER" })}`,
      "unclear-table",
      "perTable",
    );
  for (const axis of AXES.filter((own) => !claims.has(own))) {
    const open = claims.unused.map(({ column }) => column);
    const known = open.map((column) => lists[axis].countKnown(sheet.column(column, LARGE_SAMPLE)));
    const best = open.filter((_, at) => known[at] > 0 && known[at] === largest(known));
    if (best.length === 0)
      refuse(
        sheet.place(-1),
        `no column and no header names the ${axis}s, which are ${someNames(lists[axis].ids, 3)}; this table must be a matrix, or pairs of an item and a knapsack`,
        "unknown-id",
      );
    if (best.length > 1) refuseUnclear(axis, best);
    claims.assign(axis, best[0]);
  }
  const key = AMOUNT_ROLE[kind as PairTable];
  if (claims.has(key)) return;
  // In a table of charges, the word "cost" means money, unless another column holds that.
  if (!claims.isNamed("cost") && !claims.open.some(({ values }) => values)) claims.release("cost");
  const amounts = claims.open
    .filter(({ values, kind: holds }) => values || holds === "flag")
    .map(({ column }) => column);
  const rivals = claims.has("cost") && !claims.isNamed("cost") ? [claims.profile("cost").column] : [];
  if (amounts.length + rivals.length > 1) refuseUnclear(key, [...rivals, ...amounts]);
  if (amounts.length === 1) claims.assign(key, amounts[0]);
}
