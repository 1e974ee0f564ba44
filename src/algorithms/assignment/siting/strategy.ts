/** The methods for a siting problem, in turns: relocation, the bounds and the tree, and the neighbourhoods. */

import type { Task } from "../../../base/work.js";
import { type Entrant, takeTurns } from "../../engine/schedule.js";
import { SHARE } from "../../engine/share.js";
import type { AssignmentRun } from "../incumbent.js";
import type { Packing } from "../model/packing.js";
import type { AssignmentProblem } from "../model/problem.js";
import { NeighbourhoodSearch } from "../search/neighbourhood-search.js";
import type { Role } from "../strategy.js";
import { Prover } from "./prover.js";
import { relocate } from "./relocation.js";

/** Where more arcs than this would gain at good prices, the ascent would run out of memory. */
const MAX_GAINING_ARCS = 1.5e7;

/** While there is no answer, relocation runs alone for this much work for each item. */
const FIRST_TURN_PER_ITEM = 1e4;

export interface SitingOptions {
  /** The packing to start from while there is no answer. */
  readonly seed: () => Packing;
  /** The problem as relocation is to see it. Its answers must be answers to the run's. */
  readonly searched?: AssignmentProblem;
  readonly role?: Role;
  /** Further methods of the caller's. */
  readonly others?: readonly Entrant[];
}

/** Ends with a proof, that the best answer is optimal or that there is none. */
export function* findSites(run: AssignmentRun, { seed, searched, role = "proving", others = [] }: SitingOptions): Task {
  const { problem, incumbent } = run;
  const prover = new Prover(run);
  if (!prover.hasRoom) return incumbent.tighten(Infinity);
  const gainingArcs = (problem.itemCount * problem.facilityCount) / Math.max(1, seed().facility.length);
  const isBoundable = problem.arcs.isListed || gainingArcs < MAX_GAINING_ARCS;
  const entrants: Entrant[] = [
    {
      name: "relocation",
      phase: "search",
      task: relocate(run, searched ?? run.cautious ?? problem, seed),
      // Its greedy fleet is the likeliest first answer.
      share: (elapsed) =>
        incumbent.hasAnswer || elapsed > FIRST_TURN_PER_ITEM * problem.itemCount ? SHARE.main : SHARE.opening,
    },
    ...others,
    {
      name: "branch and bound",
      phase: "proof",
      task: prover.run(),
      share: () => (isBoundable ? (role === "searching" ? SHARE.token : prover.share) : 0),
    },
    {
      name: "neighbourhood search",
      phase: "search",
      task: new NeighbourhoodSearch(run, () => prover.tree.guidingPrices).run(),
      share: () => (incumbent.hasAnswer && prover.tree.guidingPrices.length > 0 ? SHARE.helping : 0),
    },
  ];
  for (const _ of takeTurns(run, entrants)) {
    if (incumbent.isRefuted) return;
    yield;
  }
}
