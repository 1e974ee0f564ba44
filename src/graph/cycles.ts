/** Cycle cancelling: turns a support graph into a forest, keeping every set's total share and every knapsack's load. */

import { type Task, WORK, type Work } from "../base/work.js";
import type { Problem } from "../model/problem.js";
import type { Shares } from "../model/shares.js";
import { Support } from "./support.js";
import { UnionFind } from "./union-find.js";

/**
 * Adds the edges one at a time. When an edge closes a cycle, cost is pushed round that cycle until some share is 0 or
 * 1. The step is limited both by the shares that rise and by those that fall, whereas the paper's ε looks at one side
 * only.
 */
export function* cancelCycles(problem: Problem, shares: Shares, work: Work): Task<Support> {
  const forest = new Support(problem, shares);
  roundFreeSetsUp(forest);
  // The union-find never splits a tree, so it may wrongly say that two nodes are joined. The search then finds no path.
  const trees = new UnionFind(problem.setCount + problem.knapsackCount);
  for (let edge = 0; edge < forest.edgeCount; edge++) {
    if (!forest.isFractional(edge)) continue;
    const set = forest.tail(2 * edge);
    const knapsack = forest.head(2 * edge);
    const length = trees.union(set, knapsack) ? 0 : forest.search(set, knapsack);
    forest.link(edge);
    if (work.due(WORK.build + WORK.pass * forest.takeSteps())) yield;
    if (length === 0) continue;
    forest.path[length] = 2 * edge + 1;
    forest.push(length + 1, forest.room(length + 1, 1));
  }
  return forest;
}

/** No cost can be pushed through a set that has none, and taking all of it loses nothing. */
function roundFreeSetsUp({ problem, set, share, edgeCount }: Support): void {
  const taken = new Uint8Array(problem.setCount);
  for (let edge = 0; edge < edgeCount; edge++) {
    if (problem.cost[set[edge]] > 0 || share[edge] === 0) continue;
    share[edge] = 1 - taken[set[edge]];
    taken[set[edge]] = 1;
  }
}
