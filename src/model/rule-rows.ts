/**
 * All rows that an answer must keep beside the limits and the target, as one list: the side rows, and then the group rows.
 * The incumbent, the lazy rows and the search for a conflict treat them alike.
 */

import { indicesWhere } from "../base/arrays.js";
import { exceeds } from "../base/decimal-sum.js";
import { earningsOf, linearEarnings } from "./earning/binary.js";
import { groupSlacks, selectGroupRows } from "./group-rows.js";
import { targetsOnEarnings } from "./groups.js";
import { type Assignment, assemble, type Problem } from "./problem.js";
import { selectSideRows, slacksOf } from "./side-rows.js";

function joined(first: Float64Array, second: Float64Array | undefined): Float64Array {
  if (!second) return first;
  const both = new Float64Array(first.length + second.length);
  both.set(first);
  both.set(second, first.length);
  return both;
}

export function lowerEnds({ sideRows, groupRows }: Problem): Float64Array {
  return joined(sideRows.lower, groupRows?.lower);
}

/** By row: how far an assignment is above its lower end, on the scaled numbers. */
export function slacksAt(problem: Problem, assignment: Assignment): Float64Array {
  const { sideRows, groupRows } = problem;
  return joined(
    slacksOf(sideRows, (j) => +(assignment[j] >= 0)),
    groupRows ? groupSlacks(groupRows, earningsOf(problem, assignment)) : undefined,
  );
}

/** The same for a fractional selection. */
export function linearSlacksAt(problem: Problem, totals: Float64Array): Float64Array {
  const { sideRows, groupRows } = problem;
  return joined(
    slacksOf(sideRows, (j) => totals[j]),
    groupRows ? groupSlacks(groupRows, linearEarnings(problem, totals)) : undefined,
  );
}

/** The rows that an assignment breaks, on the caller's own numbers. */
export function brokenRows(problem: Problem, assignment: Assignment): Int32Array {
  const { sideRows, groupRows, exact, origin, profitScale } = problem;
  const slack = slacksAt(problem, assignment);
  const mayBeInexact = sideRows.isRounded || (groupRows !== null && profitScale.isRounded);
  if (!mayBeInexact) return indicesWhere(slack.length, (row) => slack[row] < 0);
  const sets = origin.filter((_, j) => assignment[j] >= 0);
  const earned = groupRows && profitScale.isRounded ? exact.earnedByGroup(sets) : null;
  const targets = targetsOnEarnings(exact.checked);
  return indicesWhere(slack.length, (row) => {
    if (slack[row] < 0) return true;
    if (row < sideRows.count)
      return slack[row] < sideRows.error[sideRows.origin[row]] && !exact.keepsRule(sideRows.origin[row], sets);
    const { group, amount } = targets[row - sideRows.count];
    return earned !== null && groupRows?.lower[row - sideRows.count] !== 0 && exceeds(amount, earned[group]);
  });
}

/** The problem with only the listed rows. The list ascends. */
export function withRows(problem: Problem, rows: Int32Array): Problem {
  const { sideRows, groupRows } = problem;
  if (rows.length === lowerEnds(problem).length) return problem;
  const ofSets = selectSideRows(
    sideRows,
    rows.filter((row) => row < sideRows.count),
  );
  if (!groupRows) return { ...problem, sideRows: ofSets };
  const listed = new Set(rows);
  const ofGroups = selectGroupRows(groupRows, (row) => listed.has(sideRows.count + row));
  return assemble({ ...problem, sideRows: ofSets, groupRows: ofGroups }, problem.coveredBy);
}

/** The caller's rules that some rows stand for, by their places among the linear rules and among the groups' targets. */
export interface RulePlaces {
  readonly linear: Int32Array;
  readonly groups: Int32Array;
}

export function placesOfRows({ sideRows }: Problem, rows: Int32Array): RulePlaces {
  return {
    linear: rows.filter((row) => row < sideRows.count).map((row) => sideRows.origin[row]),
    groups: rows.filter((row) => row >= sideRows.count).map((row) => row - sideRows.count),
  };
}
