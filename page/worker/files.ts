/** The files in memory, and what each shows of itself when it arrives. */

import { InputError } from "coverpack";
import {
  type ColumnSummary,
  type Inspection,
  inspect,
  type ReadOptions,
  readResult,
  sheetsOf,
  type TableReading,
} from "coverpack/io";
import { inflateSync } from "fflate";
import type { Calls, FileBytes } from "../protocol.js";
import { BLANK, type StoredFile, type Traits } from "../question/question.js";
import { attempted, Messages } from "./messages.js";

const stored = new Map<number, Uint8Array>();

export const bytesOf = (id: number): Uint8Array => stored.get(id) as Uint8Array;

/** The inflater fills a buffer of its own choice unless it is given one, so the extra byte shows an entry that is too long. */
export function inflate(packed: Uint8Array, { maxOutputLength }: { maxOutputLength: number }): Uint8Array {
  const bytes = inflateSync(packed, { out: new Uint8Array(maxOutputLength + 1) });
  if (bytes.length > maxOutputLength) throw new RangeError("the entry is longer than it says");
  return bytes;
}

/** A row of this many numbers under headers that name no role is likely a row of distances. */
const MIN_DISTANCES = 3;

const SITE_CAPACITY = /^site[\s_-]?capacity(\b|_)/i;

function tableTraits({ columns, readings, isClear, problems }: Inspection): Traits {
  const { options = {}, roles = [] } = readings[0] ?? {};
  const has = (...wanted: string[]): boolean => roles.some(({ role }) => wanted.includes(role ?? ""));
  // A reading's own `columns` are only its proposal.
  const isNamed = (role: string): boolean => has(role) && options.columns?.[role] === undefined;
  const isCovering = options.choose !== undefined || ["matrix", "pairs", "lists"].includes(options.shape ?? "");
  const isWide = ({ roles: own }: TableReading): boolean =>
    own.filter(({ role }) => role === "choose").length >= MIN_DISTANCES;
  const isNames = ({ header, kind, examples }: ColumnSummary, at: number): boolean =>
    kind === "id" &&
    header !== "" &&
    (roles[at]?.role ?? "id") === "id" &&
    examples.some((cell) => /\p{L}/u.test(cell));
  const isUnnamed = !has("lat", "x") && !isNamed("profit") && !isNamed("cost");
  return {
    kind: "table",
    saysWhatCovers:
      (isCovering && (isClear || problems[0].option === "radius")) || (isUnnamed && readings.some(isWide)),
    hasPositions: has("lat", "x"),
    hasProfits: has("profit"),
    namesProfits: isNamed("profit"),
    headers: columns.map(({ header }) => header).join("\n"),
    nameColumn: isCovering || isNamed("id") ? undefined : columns.find(isNames)?.header,
    hasCosts: isNamed("cost"),
    hasTerms: columns.some(({ header }) => /^(constraint|coefficient)$/i.test(header)),
    hasCharges: columns.some(
      ({ header, kind }) => kind !== "category" && /^((fixed|opening|setup)[\s_]?(cost|charge)|charge)\b/i.test(header),
    ),
    hasPayloads:
      columns.some(({ header }) => /^payload(\b|_)/i.test(header)) &&
      !columns.some(({ header }) => /^(capacity|budget|limit|cap|size|max[\s_]?weight)(\b|_)/i.test(header)),
    hasSiteCapacities: columns.some(({ header }) => SITE_CAPACITY.test(header)),
    hasCapacities: columns.some(
      ({ header, kind }) =>
        kind === "number" &&
        !SITE_CAPACITY.test(header) &&
        /capaci[td]|kapazit|payload|nutzlast|zuladung|^(budget|limit)\b/i.test(header),
    ),
  };
}

/** A fault in a file under such a name may be mended by its delimiter, its header row or its format. */
const MAY_BE_MENDED = /(^[^.]*|\.(csv|tsv|tab|txt|dat|xls[xm]))$/i;

/** Whether a whole input has what only `assign` reads. */
function isForAssign(bytes: Uint8Array, options: ReadOptions): boolean {
  if (
    !/\.json$/i.test(options.name ?? "") ||
    !/"(charges?|costs|rate|optional|maxKnapsacks)"\s*:/.test(new TextDecoder().decode(bytes))
  )
    return false;
  return !(attempted(() => inspect(bytes, { ...options, goal: "assign" })) instanceof InputError);
}

/** Throws `InputError` for a file that is of no use in any role. */
function traitsOf(bytes: Uint8Array, options: ReadOptions): Traits {
  const found = attempted(() => inspect(bytes, options));
  if (!(found instanceof InputError) && found.columns.length > 0) return tableTraits(found);
  if (isForAssign(bytes, options)) return { kind: "whole", goal: "assign" };
  if (!(found instanceof InputError)) return { kind: "whole" };
  const [{ code, option }] = found.problems;
  if (code === "unsupported-format" && option === "sites") return { kind: "times" };
  const result = attempted(() => readResult(bytes));
  if (!(result instanceof InputError) && result.knapsacks.every((knapsack) => Array.isArray(knapsack?.sets)))
    return { kind: "plan" };
  const asNearest = attempted(() => inspect(bytes, { ...options, goal: "nearest" }));
  if (!(asNearest instanceof InputError) && asNearest.columns.length === 0) return { kind: "whole", goal: "nearest" };
  if (code !== "unsupported-format" && bytes.length > 0 && MAY_BE_MENDED.test(options.name ?? ""))
    return { kind: "table" };
  throw found;
}

function describe({ id, path, bytes, isPart }: FileBytes, { spell }: Messages): StoredFile {
  if (isPart) return { id, path, sheets: [{ name: "", traits: { kind: "table" } }] };
  const options = { name: path, inflate, spell };
  const titles = sheetsOf(bytes, options);
  const sheets = (titles.length > 1 ? titles : [""]).map((name) => ({
    name,
    traits: traitsOf(bytes, { ...options, sheet: name || undefined }),
  }));
  return { id, path, sheets };
}

export function open({ files, keep }: Calls["open"]["argument"]): Calls["open"]["result"] {
  for (const id of stored.keys()) if (!keep.includes(id)) stored.delete(id);
  const outcome: Calls["open"]["result"] = { files: [], refusals: [] };
  for (const file of files) {
    const messages = new Messages(BLANK);
    const found = attempted(() => describe(file, messages));
    if (found instanceof InputError) outcome.refusals.push([messages.plain(found.message)]);
    else {
      stored.set(file.id, file.bytes);
      outcome.files.push(found);
    }
  }
  return outcome;
}
