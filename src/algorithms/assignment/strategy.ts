/** The order of work on an assignment: a first answer, the Lagrangian bound, and then the methods in turns. */

import { advance, type Task } from "../../base/work.js";
import type { Phase } from "../engine/monitor.js";
import { type Entrant, takeTurns } from "../engine/schedule.js";
import { SHARE } from "../engine/share.js";
import { Bounder } from "./bound/bounder.js";
import { FleetRanges } from "./bound/fleet-ranges.js";
import { PlainBound } from "./bound/plain-bound.js";
import type { AssignmentRun } from "./incumbent.js";
import { hasPatterns, PatternDiving } from "./patterns/diving.js";
import { FleetTree, FROM_SCRATCH } from "./proof/fleet-tree.js";
import { Insertion } from "./search/insertion.js";
import { Loading } from "./search/loading.js";
import { NeighbourhoodSearch } from "./search/neighbourhood-search.js";
import { relieve, repairLoading } from "./search/pack-fleet.js";
import { insertByRules } from "./search/rule-insertion.js";

/** The tree runs alone for this much work. In a cold process, each further method would cost its compilation. */
const TREE_ALONE = 3e7;

/** One ascent may take this fraction of the run, so that the searches are not put off for long. */
const ASCENT_FRACTION = 0.15;

export type Role = "proving" | "searching";

/** Keeps what it can of the start, and inserts the rest. */
function* firstAnswer({ problem, incumbent, start, monitor, work }: AssignmentRun): Task {
  monitor.begin("greedy", start ? "warm start" : "greedy");
  for (const loading of start ? [Loading.of(problem, start), new Loading(problem)] : [new Loading(problem)]) {
    relieve(loading);
    if (yield* new Insertion(loading, work).run()) incumbent.offer(loading.toPacking());
    monitor.begin("greedy", "greedy");
  }
  const byRules =
    !incumbent.hasAnswer && problem.rows.byLeaving.index.length > 0 && (yield* insertByRules(problem, work));
  if (byRules) incumbent.offer(byRules);
}

/** With rounded amounts, a slot that seems just full may be a trace over its limit. A second run, on amounts that are rounded up, is never misled. */
function runsOf(run: AssignmentRun): AssignmentRun[] {
  const { cautious, incumbent } = run;
  return cautious ? [run, { ...run, problem: cautious, incumbent: incumbent.feeder(cautious) }] : [run];
}

/** The limits apply only once there is a first answer and a first bound. */
function* firstAnswers(runs: readonly AssignmentRun[]): Task {
  for (const run of runs) yield* firstAnswer(run);
  const [{ problem, incumbent, monitor, work, pacing }] = runs;
  monitor.begin("relaxation", "Lagrangian relaxation");
  incumbent.tighten(new PlainBound(problem, work).of(FleetRanges.of(problem)));
  pacing.ignoresLimits = false;
}

/** The first answer, with the bound of the first prices. */
export function* plainGreedy(run: AssignmentRun): Task {
  const { problem, incumbent, work } = run;
  yield* firstAnswers(runsOf(run));
  const bounder = new Bounder(problem, work);
  const ranges = FleetRanges.of(problem);
  const prices = yield* bounder.firstPrices(ranges, incumbent.cutoff);
  const bound = yield* bounder.raise(
    ranges,
    prices,
    { ...FROM_SCRATCH, iterations: 0 },
    { cutoff: -Infinity, target: 0 },
  );
  incumbent.offerPrices(bound, prices, () => bounder.limitWeights());
}

/** A thread whose bounds nobody reads is `searching`, and gives its tree little work. */
export function* findAssignment(run: AssignmentRun, role: Role = "proving"): Task {
  const runs = runsOf(run);
  yield* firstAnswers(runs);
  const tasks = runs.map((each) => improveAndProve(each, each === run ? role : "searching"));
  // Each run says itself which method is at work.
  const atWork = runs.map((): [Phase, string | undefined] => ["relaxation", undefined]);
  try {
    for (let at = 0; !run.incumbent.isOptimal && !run.incumbent.isRefuted; at = (at + 1) % tasks.length) {
      if (tasks.length > 1) run.monitor.begin(...atWork[at]);
      if ((yield* advance(tasks[at], run.work, 0)) && at === 0) return;
      atWork[at] = [run.monitor.progressPhase, run.monitor.methodName];
    }
  } finally {
    for (const task of tasks) task.return();
  }
}

function* improveAndProve(run: AssignmentRun, role: Role): Task {
  const { problem, incumbent, start, monitor, work, random } = run;
  monitor.begin("relaxation", "Lagrangian relaxation");
  const tree = new FleetTree(
    problem,
    incumbent,
    work,
    random,
    Math.max(TREE_ALONE, ASCENT_FRACTION * run.pacing.horizon),
  );
  const { bounder } = tree;
  if (!bounder.relaxation.choice.hasRoom(FleetRanges.of(problem).most)) return incumbent.tighten(Infinity);
  yield* tree.boundRoot(null, (bound, prices) =>
    prices ? incumbent.offerPrices(bound, prices, () => bounder.limitWeights()) : incumbent.tighten(bound),
  );
  if (incumbent.isOptimal || incumbent.isRefuted) return;
  if (start) {
    monitor.begin("search", "warm start");
    yield* repairLoading(Loading.of(problem, start), incumbent.bound, 0, incumbent, work, random);
  }
  const isPatterned = hasPatterns(problem);
  // The tree can do little for a large problem, and little for answers where the choice is among the items that stay out.
  const isSearchNeeded = role === "searching" || bounder.isLarge || problem.leaveCharge.some((loss) => loss < Infinity);
  const searchShare = isSearchNeeded ? SHARE.main : SHARE.helping;
  const entrants: Entrant[] = [
    {
      name: "branch and bound",
      phase: "proof",
      task: searchTree(tree, run),
      share: () => (role === "searching" || isPatterned ? SHARE.helping : SHARE.main),
    },
    {
      name: "neighbourhood search",
      phase: "search",
      task: new NeighbourhoodSearch(run, () => tree.guidingPrices).run(),
      share: (elapsed) => (incumbent.hasAnswer && elapsed >= TREE_ALONE ? searchShare : 0),
    },
  ];
  if (isPatterned) {
    const share = isSearchNeeded ? SHARE.helping : SHARE.leading;
    entrants.push({ name: "pattern diving", phase: "search", task: new PatternDiving(run).run(), share: () => share });
  }
  yield* takeTurns(run, entrants);
}

export function* searchTree(tree: FleetTree, { incumbent, work }: AssignmentRun): Task {
  const search = tree.search();
  while (!(yield* advance(search, work, 0))) incumbent.tighten(tree.bound);
  incumbent.tighten(tree.bound);
}
