/**
 * Cuts from what propagation deduces when a fractional binary column is set to 0 or to 1: implied bounds, and cliques of
 * literals of which at most one can hold. A *literal* is a side of a binary column, and holds when that side is tightened.
 */

import { sortBy } from "../../base/arrays.js";
import type { Task, Work } from "../../base/work.js";
import type { Cut } from "../root/formulation.js";
import { isFractional } from "../tolerances.js";
import type { Domain } from "../tree/domain.js";
import type { CutSink } from "./row-sums.js";

/** The bounds that a literal implies. */
interface Implied {
  readonly sides: Int32Array;
  readonly bounds: Float64Array;
}

const MIN_VIOLATION = 1e-3;
/** An implied bound becomes a cut only if its two coefficients are within these ratios, which the simplex can bear. */
const MIN_GAIN = 1e-4;
const MAX_GAIN = 1e6;

export class Implications {
  /** By literal. What was implied once stays so, because the root's domain only shrinks. */
  private readonly known: (Implied | undefined)[];
  /** By literal: the number of members of the growing clique that it conflicts with. */
  private readonly conflicts: Int32Array;
  /** By column. One that only becomes binary later has sides in `known` that are not literals. */
  private readonly wasBinary: Uint8Array;

  /** `domain` is that of the root, with a propagator. */
  constructor(
    private readonly domain: Domain,
    isInteger: Uint8Array,
    private readonly work: Work,
  ) {
    this.wasBinary = isInteger.map(
      (mark, column) => +(mark === 1 && domain.lower[column] === 0 && domain.upper[column] === 1),
    );
    this.known = new Array(2 * isInteger.length);
    this.conflicts = new Int32Array(2 * isInteger.length);
  }

  #isBinary(column: number): boolean {
    return this.wasBinary[column] === 1 && this.domain.lower[column] < this.domain.upper[column];
  }

  /** `null` if the literal cannot hold. */
  #impliedBy(literal: number): Implied | null {
    const { domain, known } = this;
    if (known[literal]) return known[literal];
    const { length } = domain;
    const isPossible = domain.assume(literal, literal & 1);
    const sides = domain.sides.slice(length + 1, domain.length);
    const bounds = new Float64Array(sides.length);
    for (let at = 0; at < sides.length; at++)
      bounds[at] = (sides[at] & 1 ? domain.lower : domain.upper)[sides[at] >> 1];
    domain.undo(length);
    if (isPossible) known[literal] = { sides, bounds };
    return known[literal] ?? null;
  }

  /** The literals of the fractional binaries, the truest first, and how true each literal is at the point. */
  #literalsAt(point: Float64Array): { literals: Int32Array; truth: Float64Array } {
    const truth = new Float64Array(2 * point.length);
    const literals: number[] = [];
    for (let column = 0; column < point.length; column++) {
      truth[2 * column] = 1 - point[column];
      truth[2 * column + 1] = point[column];
      if (this.#isBinary(column) && isFractional(point[column])) literals.push(2 * column, 2 * column + 1);
    }
    return { literals: sortBy(Int32Array.from(literals), truth).reverse(), truth };
  }

  /** If the literal ℓ implies x ≤ v, and x ≤ u in any case, then x + (u − v) ℓ ≤ u. Likewise for lower bounds. */
  *impliedBoundCuts(point: Float64Array, offer: CutSink): Task {
    const { domain, work } = this;
    const { literals, truth } = this.#literalsAt(point);
    for (const literal of literals) {
      const implied = this.#impliedBy(literal);
      if (!implied) offer(atMost(0, [literal]));
      for (let at = 0; implied && at < implied.sides.length; at++) {
        const column = implied.sides[at] >> 1;
        const sign = implied.sides[at] & 1 ? -1 : 1;
        const always = sign > 0 ? domain.upper[column] : -domain.lower[column];
        const gain = always - sign * implied.bounds[at];
        const violation = sign * point[column] + gain * truth[literal] - always;
        if (!(gain > MIN_GAIN && gain < MAX_GAIN && violation > MIN_VIOLATION * Math.max(1, gain))) continue;
        const index = Int32Array.of(column, literal >> 1);
        const value = Float64Array.of(sign, literal & 1 ? gain : -gain);
        if (!this.#isBinary(column)) offer({ index, value, rhs: literal & 1 ? always : always - gain });
      }
      if (work.due(20 + 4 * (implied?.sides.length ?? 0))) yield;
    }
  }

  /** Grows a clique greedily from each fractional literal. A violated one is extended by literals that are false at the point. */
  *cliqueCuts(point: Float64Array, offer: CutSink): Task {
    const { work } = this;
    const { literals, truth } = this.#literalsAt(point);
    // The last search may have been abandoned halfway through a clique.
    this.conflicts.fill(0);
    const isCovered = new Uint8Array(truth.length);
    for (const seed of literals) {
      const implied = isCovered[seed] ? null : this.#impliedBy(seed);
      if (!implied) continue;
      const neighbours = implied.sides.filter((side) => this.#isBinary(side >> 1)).map((side) => side ^ 1);
      const candidates = sortBy(
        neighbours.filter((literal) => truth[literal] > 1e-6),
        truth,
      ).reverse();
      const clique = [seed];
      this.#count(seed, 1);
      yield* this.#extend(clique, candidates);
      if (clique.reduce((total, literal) => total + truth[literal], 0) > 1 + MIN_VIOLATION) {
        for (const literal of clique) isCovered[literal] = 1;
        yield* this.#extend(clique, neighbours);
        offer(atMost(1, clique));
      }
      for (const literal of clique) this.#count(literal, -1);
      if (work.due(200 + 10 * implied.sides.length)) yield;
    }
  }

  *#extend(clique: number[], candidates: Int32Array): Task {
    for (let at = 0; at < candidates.length; at++) {
      const literal = candidates[at];
      // A literal is not counted as conflicting with itself, so no member can join twice.
      if (this.conflicts[literal] < clique.length || !this.#impliedBy(literal)) continue;
      clique.push(literal);
      this.#count(literal, 1);
      if (this.work.due()) yield;
    }
  }

  #count(member: number, amount: number): void {
    const { sides } = this.known[member] as Implied;
    for (let at = 0; at < sides.length; at++) this.conflicts[sides[at] ^ 1] += amount;
    this.work.done += 2 * sides.length;
  }
}

/** At most `count` of the literals hold. No two may be of one column. */
function atMost(count: number, literals: readonly number[]): Cut {
  return {
    index: Int32Array.from(literals, (literal) => literal >> 1),
    value: Float64Array.from(literals, (literal) => (literal & 1 ? 1 : -1)),
    rhs: literals.reduce((rhs, literal) => rhs - 1 + (literal & 1), count),
  };
}
