/** The algorithm `greedy`: the first answer of `auto`, with the first bound. */

import { sum } from "../base/arrays.js";
import type { Task } from "../base/work.js";
import type { ObjectiveSteps } from "./auto.js";
import { greedy } from "./construction/greedy.js";
import type { Run } from "./engine/run.js";
import { placeRequired } from "./methods/feasibility/required.js";
import { meetRules } from "./methods/feasibility/rules.js";
import { startRelaxation } from "./methods/proof/relaxation-methods.js";
import { findAlternatives } from "./methods/search/alternatives.js";

export function* plainGreedy(run: Run, steps: ObjectiveSteps): Task {
  const base = yield* placeRequired(run);
  if (!base) return;
  run.monitor.begin("greedy", "greedy");
  yield* greedy(run.problem, base, run.incumbent, run.work);
  run.pacing.ignoresLimits = false;
  if (!run.incumbent.hasAnswer && run.problem.target === 0) yield* meetRules(run, base);
  const coverable = sum(run.problem.profit);
  if (coverable < run.problem.target) run.incumbent.infeasibility = run.explainShortfall(coverable);
  startRelaxation(run, steps.Relaxation).byGreedy();
  yield* findAlternatives(run);
}
