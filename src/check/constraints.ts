/** Validates `constraints`, into linear rules. */

import { decimalOf } from "../base/decimal-sum.js";
import { abridge, show } from "../base/errors.js";
import { isAbsent, isRow, type Row } from "../base/values.js";
import type { LinearRuleList } from "../model/linear-rules.js";
import { RowList } from "./fields.js";
import { enforceSize } from "./sizes.js";

const KEYS = ["id", "terms", "min", "max"];
/** Sums of coefficients must stay far from the largest number. */
const MAX_FIGURE = 1e150;

/**
 * Files may use the key for something else. So it counts only if some entry has terms that name a set, has terms and a limit, or has
 * an id, a limit and no keys but ours.
 */
function holdsConstraints(given: unknown, sets: RowList): given is unknown[] {
  const isOurs = (entry: unknown): boolean => {
    if (!isRow(entry)) return false;
    const hasLimit = "min" in entry || "max" in entry;
    if (isRow(entry.terms)) return hasLimit || Object.keys(entry.terms).some((id) => sets.indexOf.has(id));
    return hasLimit && "id" in entry && Object.keys(entry).every((key) => KEYS.includes(key));
  };
  return Array.isArray(given) && given.some(isOurs);
}

function figureFault(value: unknown): string | null {
  if (typeof value !== "number" || Number.isNaN(value)) return `expected a number, found ${show(value)}`;
  return Math.abs(value) > MAX_FIGURE ? `must lie within ±${MAX_FIGURE}, found ${value}` : null;
}

export function addConstraints(
  rules: LinearRuleList,
  { constraints }: Row,
  sets: RowList,
  existing: Uint8Array,
  notes: string[],
): void {
  if (!holdsConstraints(constraints, sets)) {
    if (!isAbsent(constraints) && !(Array.isArray(constraints) && constraints.length === 0))
      notes.push(
        '"constraints" is not read, since it is not a list of entries such as { "id": "a", "terms": { … }, "max": 1 }',
      );
    return;
  }
  const list = new RowList("constraints", constraints, sets.problems);
  list.rejectStandIns(KEYS);
  list.readIds();
  const unread = [...list.otherKeys].filter(([, value]) => typeof value === "number").map(([key]) => show(key));
  if (unread.length > 0) notes.push(`${abridge(unread)} on constraints ${unread.length > 1 ? "are" : "is"} not read`);
  const uncounted = new Set<string>();
  let termCount = 0;
  for (const [at, id] of list.ids.entries()) {
    const terms = readTerms(list, at, sets);
    termCount += terms.sets.length;
    enforceSize("terms of constraints", termCount, `constraints[${at}].terms`);
    for (const j of terms.sets) if (existing[j]) uncounted.add(show(sets.ids[j]));
    const ends = readEnds(list, at);
    const inexact = terms.coefficients.find((coefficient) => Number(coefficient.toPrecision(15)) !== coefficient);
    if (inexact !== undefined && ends.length === 2 && ends[0][1] === ends[1][1])
      notes.push(
        `the constraint ${show(id)} must hold exactly, with every digit of ${inexact}: scale it to whole numbers, or give it a range`,
      );
    for (const [end, figure] of ends) {
      const sign = end === "min" ? 1 : -1;
      const rule = { kind: "constraint", id, end, lower: decimalOf(sign * figure) } as const;
      rules.add(rule, terms.sets, (position) => sign * terms.coefficients[position]);
    }
  }
  if (uncounted.size > 0)
    notes.push(
      `the constraints count only what is chosen, so the existing ${abridge([...uncounted])} adds nothing to them`,
    );
}

function readTerms(list: RowList, at: number, sets: RowList): { sets: number[]; coefficients: number[] } {
  const { terms } = list.rows[at];
  const found = { sets: [] as number[], coefficients: [] as number[] };
  if (!isAbsent(terms) && (!isRow(terms) || terms instanceof Map)) {
    list.fault(
      at,
      "terms",
      `expected a plain object of coefficients such as { "a": 1, "b": -2 }, found ${show(terms)}`,
    );
    return found;
  }
  const entries = Object.entries(terms ?? {}).filter(([, coefficient]) => !isAbsent(coefficient));
  if (entries.length === 0)
    list.fault(at, "terms", 'has no terms: give a coefficient by id, such as { "a": 1, "b": -2 }');
  for (const [id, coefficient] of entries) {
    const j = list.reference(at, `terms.${id}`, id, sets);
    const fault = figureFault(coefficient);
    if (fault) list.fault(at, `terms.${id}`, fault);
    if (fault || j < 0) continue;
    found.sets.push(j);
    found.coefficients.push(coefficient as number);
  }
  return found;
}

function readEnds(list: RowList, at: number): ["min" | "max", number][] {
  const row = list.rows[at];
  const given = (["min", "max"] as const).filter((end) => !isAbsent(row[end]));
  if (given.length === 0) list.fault(at, "max", 'is missing, and so is "min": give one of them, or both');
  const ends = given.flatMap((end): ["min" | "max", number][] => {
    const fault = figureFault(row[end]);
    if (fault) list.fault(at, end, fault);
    return fault ? [] : [[end, row[end] as number]];
  });
  if (ends.length === 2 && ends[0][1] > ends[1][1])
    list.fault(at, "min", `${ends[0][1]} is above its own max, ${ends[1][1]}`);
  return ends;
}
