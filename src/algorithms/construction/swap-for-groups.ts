/**
 * Repairs a full solution that leaves some groups short, by swapping sets for others that overlap them. Where every set serves
 * several groups, none can simply be dropped, but many small shifts add up. A swap must gain more than it loses, where a unit that a
 * group lacks counts for that group's penalty. The penalty of a group that stays short grows after each sweep.
 */

import { indicesWhere } from "../../base/arrays.js";
import type { Task, Work } from "../../base/work.js";
import { GroupLedger } from "../../model/earning/group-ledger.js";
import { type Replacer, replacementsFor } from "../state/replacements.js";
import type { Solution } from "../state/solution.js";

const PENALTY_GROWTH = 3;
const MAX_SWEEPS = 12;
/** The repair gives up after this many sweeps in a row that each leave more than the next fraction of the shortfall. */
const PATIENCE = 4;
const MAX_LEFT = 0.9;
/** In sweep n, a swap may lose n times this fraction of what the outgoing set alone earns. */
const LOSS_STEP = 0.08;
/** Of the sets that could replace one, only about this many are tried. */
const MAX_TRIED = 40;

export function* swapForGroups(solution: Solution, work: Work, banned: number): Task {
  const { problem, loads, coverage } = solution;
  const ledger = new GroupLedger(problem, loads.knapsackOf);
  const movable = (): Int32Array =>
    indicesWhere(problem.setCount, (j) => coverage.chosen[j] === 1 && !problem.required[j]);
  const replacements = replacementsFor(coverage, movable());
  const lacking = (): number => ledger.slack.reduce((total, slack) => total + Math.max(0, -slack), 0);
  for (let sweep = 1, setbacks = 0; sweep <= MAX_SWEEPS && setbacks < PATIENCE && lacking() > 0; sweep++) {
    const before = lacking();
    for (const out of movable()) {
      if (ledger.isMet) return;
      swapIfBetter(solution, ledger, replacements, out, LOSS_STEP * sweep, banned);
      const { effort } = replacements;
      replacements.effort = 0;
      if (work.due(effort + ledger.takeEffort() + coverage.takeEffort())) yield;
    }
    setbacks = lacking() > MAX_LEFT * before ? setbacks + 1 : 0;
    ledger.penalise((penalty, slack) => (slack < 0 ? PENALTY_GROWTH * penalty : penalty));
  }
}

function swapIfBetter(
  { problem, loads, coverage }: Solution,
  ledger: GroupLedger,
  replacements: Replacer,
  out: number,
  lossFraction: number,
  banned: number,
): void {
  const { sets, bonus } = replacements;
  const { score, chosen } = coverage;
  const spare = Math.max(0, coverage.value - problem.target);
  const leastGain = score[out] - Math.min(spare, lossFraction * score[out]);
  const count = replacements.find(out, leastGain);
  const k = loads.knapsackOf[out];
  loads.remove(out);
  let [best, bestMerit, tried] = [out, score[out] - ledger.shortfall, 0];
  ledger.toggle(out, -1);
  for (let at = 0; at < count; at++) {
    const j = sets[at];
    const gain = score[j] + bonus[j];
    bonus[j] = 0;
    if (
      gain < leastGain ||
      gain <= bestMerit ||
      chosen[j] ||
      j === banned ||
      tried >= MAX_TRIED ||
      !loads.canComplete(j, k)
    )
      continue;
    tried++;
    const merit = gain - ledger.shortfallAfter(-1, j);
    if (merit > bestMerit) [best, bestMerit] = [j, merit];
  }
  loads.assign(best, k);
  ledger.toggle(best, 1);
  if (best !== out) replacements.exchange(out, best);
}
