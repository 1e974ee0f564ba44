/** Other good answers near the best one: each chosen set in turn is banned, and its room refilled greedily. Where few sets fit, all selections are tried. */

import { indicesWhere, sortBy } from "../../../base/arrays.js";
import { type Task, within } from "../../../base/work.js";
import { meetsNeeds } from "../../../model/properties.js";
import { fill } from "../../construction/greedy.js";
import type { Run } from "../../engine/run.js";
import { Solution } from "../../state/solution.js";
import { enumerateFewSets, fewSets, holdsFewSets } from "../proof/few-sets.js";

/** Each ban costs a pass over the problem, so a large one gets fewer. */
const MAX_BANS = 50;
const BAN_WORK = 1e6;

/** The work that trying all selections may take. */
const ENUMERATION_WORK = 1e8;

/** For the end of a run: it looks near the best answers, and then everywhere if that is cheap. */
export function* completeAlternatives(run: Run): Task {
  const { problem, incumbent, work, monitor } = run;
  yield* findAlternatives(run);
  if (incumbent.alternatives === 0 || !meetsNeeds(problem, fewSets) || !holdsFewSets(problem, incumbent)) return;
  monitor.begin("search", fewSets.name);
  yield* within(enumerateFewSets(problem, run), work, ENUMERATION_WORK);
}

export function* findAlternatives({ problem, incumbent, work, monitor }: Run): Task {
  if (incumbent.alternatives === 0) return;
  monitor.begin("search", "greedy alternatives");
  const visited = new Set<unknown>();
  for (let n = 0; n <= incumbent.alternatives; n++) {
    const base = incumbent.entries.find((entry) => !visited.has(entry));
    if (!base) return;
    visited.add(base);
    const { score } = Solution.from(problem, base.assignment).coverage;
    const optional = indicesWhere(problem.setCount, (j) => base.assignment[j] >= 0 && !problem.required[j]);
    const tries = Math.max(2, Math.min(MAX_BANS, BAN_WORK / (problem.nonzeroCount + problem.setCount)));
    for (const j of sortBy(optional, score).subarray(0, tries)) {
      const solution = Solution.from(problem, base.assignment);
      solution.move(j, -1);
      if (solution.value >= incumbent.threshold) incumbent.offer(problem, solution.loads.knapsackOf);
      yield* fill(solution, work, { banned: j });
      if (solution.value >= incumbent.threshold) incumbent.offer(problem, solution.loads.knapsackOf);
      if (work.due(2 * problem.nonzeroCount + 20 * problem.setCount)) yield;
    }
  }
}
