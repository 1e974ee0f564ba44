/**
 * The sets that could take a chosen set's place, each with its bonus: what it would cover of the items that the chosen
 * one alone covers.
 *
 * One pass over those items finds them all. But where sets are large and much alike, as discs on a map are, that pass
 * meets each set many times. There the bonuses are kept in a table instead, with a row for each chosen set, which a
 * move changes only for the items that change hands (Resende and Werneck, 2007).
 */

import { addToRow } from "../../base/arrays.js";
import { BinaryCoverage, type GradedState } from "./coverage.js";

/** The table pays off once a pass touches this many entries for each overlapping set. */
const MIN_REPEATS = 5;
/** That figure is estimated from this many chosen sets. */
const SAMPLE = 8;
/** The work that a move counts for, beside the entries that it touches. */
const MOVE_WORK = 70;
/** The extra work of a move with the table, for comparing the two ways. */
const TABLE_OVERHEAD = 30;
/** Entries of the table, and of the lists of overlapping sets. More would not stay in the caches. */
const MAX_ENTRIES = 4e6;

/** What a swap needs of the earning, beside its state. `Replacements` explains the members. */
export type Replacer = Pick<Replacements, "sets" | "bonus" | "effort" | "find" | "exchange">;

/** With degrees of coverage, the state itself lists the replacements. */
class GradedReplacements implements Replacer {
  readonly sets: Int32Array;
  readonly bonus: Float64Array;
  effort = 0;

  constructor(private readonly state: GradedState) {
    this.sets = new Int32Array(state.chosen.length + 1);
    this.bonus = new Float64Array(state.chosen.length);
  }

  find(out: number): number {
    const count = this.state.listReplacements(out, this.sets, this.bonus);
    this.effort += MOVE_WORK + 2 * count;
    return count;
  }

  exchange(out: number, into: number): void {
    if (into >= 0) this.state.add(into);
    if (out >= 0) this.state.remove(out);
  }
}

/** Finds replacements by a pass over the items. Changes to the coverage go through it, so that a subclass can follow
 * them.
 */
export class Replacements {
  /** After `find`: the sets, and by set its bonus, which the caller sets back to 0. */
  readonly sets: Int32Array;
  readonly bonus: Float64Array;
  /** Array entries touched since the caller last set it to 0. */
  effort = 0;

  constructor(protected readonly coverage: BinaryCoverage) {
    this.sets = new Int32Array(coverage.problem.setCount + 1);
    this.bonus = new Float64Array(coverage.problem.setCount);
  }

  /**
   * Lists the replacements for `out`, and returns their number. It may leave out those that would gain less than
   * `_minGain`.
   */
  find(out: number, _minGain: number): number {
    const { bonus, sets } = this;
    const { count: covering, problem } = this.coverage;
    const { covers, profit } = problem;
    const { start, index } = problem.coveredBy;
    let count = 0;
    let touched = 0;
    for (let e = covers.start[out], end = covers.start[out + 1]; e < end; e++) {
      const i = covers.index[e];
      // A set is listed when its bonus leaves 0, so an item that is worth nothing would list it twice.
      if (covering[i] !== 1 || profit[i] === 0) continue;
      const amount = profit[i];
      for (let f = start[i], last = start[i + 1]; f < last; f++) {
        const j = index[f];
        sets[count] = j;
        count += +(bonus[j] === 0);
        bonus[j] += amount;
      }
      touched += 6 + start[i + 1] - start[i];
    }
    this.effort += MOVE_WORK + touched + 2 * (count + covers.start[out + 1] - covers.start[out]);
    return count;
  }

  /** The sets that share an item with set j. */
  overlapping(j: number): Int32Array {
    const { covers, coveredBy } = this.coverage.problem;
    const { sets, bonus: isSeen } = this;
    let count = 0;
    for (let e = covers.start[j]; e < covers.start[j + 1]; e++) {
      const i = covers.index[e];
      for (let f = coveredBy.start[i], last = coveredBy.start[i + 1]; f < last; f++) {
        const other = coveredBy.index[f];
        sets[count] = other;
        count += +(isSeen[other] === 0);
        isSeen[other] = 1;
      }
      this.effort += 6 + coveredBy.start[i + 1] - coveredBy.start[i];
    }
    for (let at = 0; at < count; at++) isSeen[sets[at]] = 0;
    return sets.slice(0, count);
  }

  /** Drops the set `out` and chooses the set `into`. Either may be −1. */
  exchange(out: number, into: number): void {
    // Adding first spares the updates for the items that both sets cover.
    if (into >= 0) this.coverage.add(into);
    if (out >= 0) this.coverage.remove(out);
  }
}

export class TabledReplacements extends Replacements {
  /** By chosen set: its row of bonuses. A row that is spare is all 0. */
  private readonly rows: (Float64Array | null)[];
  private readonly spare: Float64Array[] = [];
  /** By set: the sets that share an item with it, listed when it is first lifted. */
  private readonly lists: (Int32Array | null)[];
  private listed = 0;

  constructor(coverage: BinaryCoverage) {
    super(coverage);
    const { setCount, itemCount, coveredBy, profit } = coverage.problem;
    this.rows = Array.from(coverage.chosen, (isChosen) => (isChosen ? new Float64Array(setCount) : null));
    this.lists = new Array(setCount).fill(null);
    for (let i = 0; i < itemCount; i++)
      if (coverage.count[i] === 1) addToRow(this.rows[coverage.owner[i]] as Float64Array, coveredBy, i, profit[i]);
  }

  override find(out: number, minGain: number): number {
    const { sets, bonus } = this;
    const { score } = this.coverage;
    const row = this.rows[out] as Float64Array;
    const near = this.lists[out] ?? this.#listOverlapping(out);
    let count = 0;
    for (let at = 0; at < near.length; at++) {
      const j = near[at];
      if (score[j] + row[j] < minGain || row[j] === 0) continue;
      sets[count++] = j;
      bonus[j] = row[j];
    }
    this.effort += MOVE_WORK + near.length + 3 * count;
    return count;
  }

  #listOverlapping(j: number): Int32Array {
    if (this.listed > MAX_ENTRIES) {
      this.lists.fill(null);
      this.listed = 0;
    }
    const near = this.overlapping(j);
    this.lists[j] = near;
    this.listed += near.length;
    return near;
  }

  override exchange(out: number, into: number): void {
    const { coverage, rows } = this;
    if (into >= 0) {
      // With one row for both sets, the items that pass from one to the other change nothing.
      rows[into] = out >= 0 ? rows[out] : (this.spare.pop() ?? new Float64Array(rows.length));
      this.#follow(into, 1);
      coverage.add(into);
    }
    if (out < 0) return;
    coverage.remove(out);
    this.#follow(out, -1);
    if (into < 0) this.spare.push(rows[out] as Float64Array);
    rows[out] = null;
  }

  /** For a set that is about to be added (1) or has just been removed (−1). */
  #follow(j: number, sign: number): void {
    const { rows } = this;
    const { count, owner, problem } = this.coverage;
    const { covers, coveredBy, profit } = problem;
    const bonusRow = rows[j] as Float64Array;
    let touched = 0;
    for (let e = covers.start[j], end = covers.start[j + 1]; e < end; e++) {
      const i = covers.index[e];
      if (count[i] === 0) addToRow(bonusRow, coveredBy, i, sign * profit[i]);
      else if (count[i] === 1 && rows[owner[i]] !== bonusRow)
        addToRow(rows[owner[i]] as Float64Array, coveredBy, i, -sign * profit[i]);
      else continue;
      touched += 4 + coveredBy.start[i + 1] - coveredBy.start[i];
    }
    this.effort += touched + 2 * (covers.start[j + 1] - covers.start[j]);
  }
}

/** Whichever way is quicker, for a search that starts from this coverage and these chosen sets. */
export function replacementsFor(coverage: BinaryCoverage | GradedState, chosen: Int32Array): Replacer {
  if (!(coverage instanceof BinaryCoverage)) return new GradedReplacements(coverage);
  const byPass = new Replacements(coverage);
  if (coverage.problem.disjoint || chosen.length * coverage.problem.setCount > MAX_ENTRIES) return byPass;
  let [passes, overlaps] = [0, 0];
  for (const j of chosen.subarray(0, SAMPLE)) {
    overlaps += byPass.overlapping(j).length + TABLE_OVERHEAD;
    byPass.effort = 0;
    for (const other of byPass.sets.subarray(0, byPass.find(j, 0))) byPass.bonus[other] = 0;
    passes += byPass.effort - MOVE_WORK;
  }
  return passes > MIN_REPEATS * overlaps ? new TabledReplacements(coverage) : byPass;
}
