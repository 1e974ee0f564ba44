/** The methods for a siting problem, in turns: relocation, the tree or the ascent alone, and the neighbourhoods. */

import type { Task } from "../../../base/work.js";
import { type Entrant, takeTurns } from "../../engine/schedule.js";
import { SHARE } from "../../engine/share.js";
import type { Bounder } from "../bound/bounder.js";
import { type AscentPlan, targetAbove } from "../bound/bundle-method.js";
import { FleetRanges } from "../bound/fleet-ranges.js";
import type { AssignmentRun } from "../incumbent.js";
import { ListedArcs } from "../model/arc-source.js";
import type { Packing } from "../model/packing.js";
import type { AssignmentProblem } from "../model/problem.js";
import { FleetTree } from "../proof/fleet-tree.js";
import { NeighbourhoodSearch } from "../search/neighbourhood-search.js";
import { type Role, searchTree } from "../strategy.js";
import { relocate } from "./relocation.js";

/** With more listed arcs than this, no tree could end, and the bound comes from the ascent alone. */
const MANY_ARCS = 3e5;
/** Where more arcs than this would gain at good prices, the ascent would run out of memory. */
const MAX_GAINING_ARCS = 1.5e7;
const LONG_ASCENT: AscentPlan = { iterations: 300, farthest: 0.05, firstStep: 0.3, leastPromise: 1e-4 };

export interface SitingOptions {
  /** The packing to start from while there is no answer. */
  readonly seed: () => Packing;
  /** The problem as the search is to see it. Its answers must be answers to the run's. */
  readonly searched?: AssignmentProblem;
  readonly role?: Role;
  /** Further methods of the caller's. */
  readonly others?: readonly Entrant[];
}

/** Whether the problem's bounds leave its knapsack problems fractional. */
export function isVast({ arcs }: AssignmentProblem): boolean {
  return arcs instanceof ListedArcs && arcs.size > MANY_ARCS;
}

/** Ends with a proof, that the best answer is optimal or that there is none. */
export function* findSites(run: AssignmentRun, { seed, searched, role = "proving", others = [] }: SitingOptions): Task {
  const { problem, incumbent, work, random } = run;
  const tree = new FleetTree(problem, incumbent, work, random);
  const { bounder } = tree;
  const isSmall = !bounder.isLarge && !isVast(problem);
  bounder.relaxation.isLazy = true;
  bounder.relaxation.pricing.knapsack.isFractional = isVast(problem);
  const ranges = FleetRanges.of(problem);
  if (!bounder.relaxation.choice.hasRoom(ranges.most)) return incumbent.tighten(Infinity);
  const gainingArcs = (problem.itemCount * problem.facilityCount) / Math.max(1, seed().facility.length);
  const provingShare = role === "searching" ? SHARE.token : SHARE.main;
  const entrants: Entrant[] = [
    {
      name: "relocation",
      phase: "search",
      task: relocate(run, searched ?? run.cautious ?? problem, seed),
      share: () => SHARE.main,
    },
    ...others,
  ];
  if (isSmall) {
    entrants.push(
      { name: "branch and bound", phase: "proof", task: prove(tree, run), share: () => provingShare },
      {
        name: "neighbourhood search",
        phase: "search",
        task: new NeighbourhoodSearch(run, () => tree.guidingPrices).run(),
        share: () => (incumbent.hasAnswer && tree.guidingPrices.length > 0 ? SHARE.helping : 0),
      },
    );
  } else if (role === "proving" && (problem.arcs.isListed || gainingArcs < MAX_GAINING_ARCS))
    entrants.push({
      name: "Lagrangian relaxation",
      phase: "relaxation",
      task: ascend(bounder, ranges, run),
      share: () => SHARE.main,
    });
  for (const _ of takeTurns(run, entrants)) {
    if (incumbent.isRefuted) return;
    yield;
  }
}

function* prove(tree: FleetTree, run: AssignmentRun): Task {
  const { incumbent } = run;
  yield* tree.boundRoot(null, (bound, prices) =>
    prices ? incumbent.offerPrices(bound, prices, () => tree.bounder.limitWeights()) : incumbent.tighten(bound),
  );
  yield* searchTree(tree, run);
}

function* ascend(bounder: Bounder, ranges: FleetRanges, { incumbent, problem }: AssignmentRun): Task {
  const prices = yield* bounder.firstPrices(ranges, incumbent.cutoff);
  for (;;) {
    yield* bounder.raise(ranges, prices, LONG_ASCENT, {
      cutoff: incumbent.cutoff,
      target: targetAbove(incumbent.cutoff, problem.step),
      onEvaluation: (bound, own) => incumbent.offerPrices(bound, own, () => bounder.limitWeights()),
    });
    yield;
  }
}
