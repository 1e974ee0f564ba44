/**
 * The construction that the paper's Rounding Lemma leaves out. In a cluster with critical knapsack κ, let U(k) be the
 * unsplit sets of knapsack k and s(k) its split set. The candidates are: every U(k); s(k) for k ≠ κ with U(κ); U(k) for
 * k ≠ κ with s(κ); and s(κ) alone.
 *
 * Let f_j be the share of set j inside the cluster, and W = Σ p_j f_j. If a candidate that fits has
 * Σ p_j (1 + f_j) ≥ W, then the round gains at least half of what the remaining LP loses. That is "the condition".
 */
import type { Problem } from "../../../model/problem.js";

/** A set that GREEDY poured, at least in part, into the cluster. */
export interface Poured {
  readonly set: number;
  /** The first knapsack that it was poured into, or −1 if that lies in another cluster. */
  readonly home: number;
  readonly isSplit: boolean;
  inside: number;
}

type Rule = (isSplit: boolean, inCritical: boolean) => boolean;

const CANDIDATES: readonly Rule[] = [
  (isSplit) => !isSplit,
  (isSplit, inCritical) => isSplit !== inCritical,
  (isSplit, inCritical) => isSplit === inCritical,
  (isSplit, inCritical) => isSplit && inCritical,
];

export interface RoundedCluster {
  readonly sets: readonly Poured[];
  /** Σ p_j (1 + f_j) over W: the condition holds from 1 on. */
  readonly conditionRatio: number;
}

export function roundCluster(
  problem: Problem,
  critical: Uint8Array,
  capacity: number,
  poured: readonly Poured[],
): RoundedCluster {
  const { cost, setProfit } = problem;
  const worth = poured.reduce((total, { set, inside }) => total + setProfit[set] * inside, 0);
  let best: RoundedCluster = { sets: [], conditionRatio: worth > 0 ? 0 : Infinity };
  for (const takes of CANDIDATES) {
    const sets = poured.filter(({ home, isSplit }) => home >= 0 && takes(isSplit, critical[home] === 1));
    if (sets.reduce((load, { set }) => load + cost[set], 0) > capacity) continue;
    const conditionRatio = sets.reduce((total, { set, inside }) => total + setProfit[set] * (1 + inside), 0) / worth;
    if (conditionRatio > best.conditionRatio) best = { sets, conditionRatio };
  }
  return best;
}
