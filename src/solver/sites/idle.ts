/** The goal where no capacity can bind: the run is that without capacities, and its plans only gain their service. */

import type { Task } from "../../base/work.js";
import { finder } from "../../model/checked.js";
import { presentSets } from "../../model/distances.js";
import type { Plan, ResultBase } from "../../model/result.js";
import { type Capacitated, UNSERVED } from "../../model/service.js";
import type { Goal } from "../goal.js";
import type { Name } from "../plan.js";
import { completed, serviceKeys } from "./service.js";

/** Writing the service takes about a millisecond for this many items. */
const ITEMS_PER_MS = 500;

export function idleGoal<R extends ResultBase<Name> & { alternatives?: Plan<Name>[] }>(
  checked: Capacitated,
  plain: Goal<R>,
): Goal<R> {
  const withService = <P extends Plan<Name>>(plan: P): P => {
    const findSet = finder(checked, "sets");
    const chosen = new Set(plan.knapsacks.flatMap(({ sets }) => sets.map(findSet)));
    const present = presentSets(checked, (j) => chosen.has(j));
    const service = completed(checked, present, new Int32Array(checked.profit.length).fill(UNSERVED));
    return { ...plan, ...serviceKeys(checked, present, service) };
  };
  return {
    ...plain,
    writingMs: plain.writingMs + checked.profit.length / ITEMS_PER_MS,
    *result(run, ending): Task<R> {
      const result = yield* plain.result(run, ending);
      yield;
      return {
        ...withService(result),
        ...(result.alternatives && { alternatives: result.alternatives.map(withService) }),
      };
    },
  };
}
