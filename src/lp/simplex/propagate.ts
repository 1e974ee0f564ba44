/** Confirms what presolve suspects, by carrying bounds from row to row on the caller's own numbers. */
import { columnsOf, type Program, transposeMatrix } from "./program.js";

const MAX_PASSES = 40;
/** Every derived bound is loosened by this fraction of its terms' sizes, which is far more than rounding can take. */
const MARGIN = 1e-10;

/** Whether the bounds that the rows imply leave some row out of reach. */
export function boundsConflict(program: Program): boolean {
  const { start, index, value } = transposeMatrix(columnsOf(program), program.rowLower.length);
  const [lower, upper] = [program.lower.slice(), program.upper.slice()];
  let hasChanged = true;

  /** Applies sign × row i ≤ side. Returns false if it cannot hold. */
  const apply = (i: number, sign: number, rhs: number): boolean => {
    const minTerm = (e: number): number => sign * value[e] * (sign * value[e] > 0 ? lower : upper)[index[e]];
    let [slack, size, openTerms] = [rhs, Math.abs(rhs), 0];
    for (let e = start[i]; e < start[i + 1] && openTerms < 2; e++) {
      const term = minTerm(e);
      if (term === -Infinity) openTerms++;
      else {
        slack -= term;
        size += Math.abs(term);
      }
    }
    slack += MARGIN * size;
    if (openTerms === 0 && slack < 0) return false;
    for (let e = start[i]; e < start[i + 1] && openTerms < 2; e++) {
      const term = minTerm(e);
      if (openTerms === 1 && term > -Infinity) continue;
      const entry = sign * value[e];
      const bound = (openTerms === 1 ? slack : slack + term) / entry;
      if (!Number.isFinite(bound) || (entry > 0 ? bound >= upper[index[e]] : bound <= lower[index[e]])) continue;
      (entry > 0 ? upper : lower)[index[e]] = bound;
      hasChanged = true;
    }
    return true;
  };

  for (let pass = 0; pass < MAX_PASSES && hasChanged; pass++) {
    hasChanged = false;
    for (let i = 0; i < program.rowLower.length; i++) {
      if (program.rowUpper[i] < Infinity && !apply(i, 1, program.rowUpper[i])) return true;
      if (program.rowLower[i] > -Infinity && !apply(i, -1, -program.rowLower[i])) return true;
    }
  }
  return false;
}
