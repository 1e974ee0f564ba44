/** Groups a table's columns by the question that their headers begin with, and selects such a group by few options. */

import { groupBy } from "../../base/collections.js";
import type { Context } from "../context.js";
import type { ReadOptions } from "../options/types.js";
import { claimMatrix } from "../tables/matrix-body.js";
import type { Profile } from "../tables/profile.js";
import { isQuestion, type Stem } from "../tables/questions.js";
import type { Sheet } from "../tables/sheet.js";

export interface Family {
  /** The start of its headers, or `null` for the columns that belong to no family. */
  readonly stem: Stem | null;
  readonly members: readonly Profile[];
}

/** The last group holds the columns that belong to no question, and may be empty. */
export function familiesOf(columns: readonly Profile[]): Family[] {
  const byPrefix = groupBy(
    columns.filter(({ stem }) => stem),
    ({ stem }) => stem?.prefix,
  );
  const isAsked = (stem: Stem): boolean => stem.style === "worded" && isQuestion(stem.prefix);
  const found = Array.from(byPrefix.values(), (members) => ({ stem: members[0].stem as Stem, members })).filter(
    ({ stem, members }) =>
      members.length >= (isAsked(stem) || /^q\d/i.test(stem.prefix) ? 2 : 3) &&
      members.some(({ kind }) => kind !== "empty"),
  );
  // Names share a first word by chance, so such families count only where they make up much of the table.
  const areCommon = 2 * found.flatMap(({ members }) => members).length >= columns.length;
  const families = found.filter(({ stem }) => areCommon || isAsked(stem) || stem.style === "coded");
  const taken = new Set(families.flatMap(({ members }) => members));
  return [...families, { stem: null, members: columns.filter((profile) => !taken.has(profile)) }];
}

export function commonStart(texts: readonly string[]): string {
  let [start = ""] = texts;
  for (const text of texts) while (!text.startsWith(start)) start = start.slice(0, -1);
  return start.replace(/[\ud800-\udbff]$/, "");
}

/** A longer question is offered by its first words, if those tell it from the others. */
const SHORT_PATTERN = 30;

/** Few and short options that select these columns as the body. `context` holds the reading's other options. */
export function selecting(sheet: Sheet, context: Context, body: readonly number[]): ReadOptions {
  const bodyUnder = (options: ReadOptions): readonly number[] =>
    claimMatrix(sheet, context.forTrial(options)).body?.columns ?? [];
  const wanted = String(claimMatrix(sheet, context, body).body?.columns);
  const headersOf = (columns: readonly number[]): string[] => columns.map((column) => sheet.headers[column]);
  const start = commonStart(headersOf(body));
  const inBody = new Set(body);
  const surplus = bodyUnder({}).filter((column) => !inBody.has(column));
  const runs: number[][] = [];
  for (const column of body) {
    if (inBody.has(column - 1)) runs[runs.length - 1].push(column);
    else runs.push([column]);
  }
  const patterns = [start.slice(0, start.lastIndexOf(" ", SHORT_PATTERN) + 1).trimEnd(), start].filter(
    (text) => text !== "" && start.length > (body.length > 1 ? 0 : SHORT_PATTERN),
  );
  const ranges = runs.flatMap((run) =>
    run.length > 2 ? `${sheet.headers[run[0]]}..${sheet.headers[run[run.length - 1]]}` : headersOf(run),
  );
  const selections: ReadOptions[] = [
    { shape: "matrix" },
    ...patterns.map((text) => ({ choose: [`${text}*`] })),
    ...(surplus.length < ranges.length ? [{ shape: "matrix" as const, ignore: headersOf(surplus) }] : []),
    { choose: ranges },
  ];
  return selections.find((options) => String(bodyUnder(options)) === wanted) ?? { choose: headersOf(body) };
}
