/**
 * Pipage rounding. Along a path between two sets of degree one, cost can be pushed either way without changing any
 * load or any other set's total. F is convex along that line, so one of its two ends is at least as good as the
 * present point, and at either end an edge leaves the forest.
 */

import type { Task, Work } from "../../../base/work.js";
import type { Support } from "../../../graph/support.js";
import type { ExpectedCoverage } from "./expected-coverage.js";

/** Leaves each tree with at most one set of degree one. Each step takes the nearest such set, so paths stay short. */
export function* removeSetToSetPaths(forest: Support, f: ExpectedCoverage, work: Work): Task {
  const { setCount, covers } = forest.problem;
  const leaves: number[] = [];
  for (let j = 0; j < setCount; j++) if (forest.isSetLeaf(j)) leaves.push(j);
  while (leaves.length > 0) {
    const start = leaves.pop() as number;
    forest.effort = 0;
    const length = forest.isSetLeaf(start) ? forest.search(start, -1) : 0;
    if (length > 0) pipageStep(forest, f, length);
    for (let at = 0; at < length; at++) {
      const set = forest.set[forest.path[at] >> 1];
      if (forest.isSetLeaf(set)) leaves.push(set);
    }
    if (work.due(50 + 6 * forest.effort + 10 * (covers.start[start + 1] - covers.start[start]))) yield;
  }
}

/** Moves to the better end of the path that `forest.search` has just found. */
export function pipageStep(forest: Support, f: ExpectedCoverage, length: number): void {
  const { cost } = forest.problem;
  const firstEdge = forest.path[length - 1] >> 1;
  const lastEdge = forest.path[0] >> 1;
  const a = forest.set[firstEdge];
  const b = forest.set[lastEdge];
  // Pushing ε raises X_a by ε / c_a and lowers X_b by ε / c_b, so F changes by linear · ε + square · ε².
  const linear = -f.slope(b) / cost[b] + f.slope(a) / cost[a];
  const square = f.overlap(a, b) / (cost[a] * cost[b]);
  const forward = forest.room(length, 1);
  const backward = -forest.room(length, -1);
  const isForwardBetter = (linear + square * forward) * forward >= (linear + square * backward) * backward;
  forest.push(length, isForwardBetter ? forward : backward);
  f.setTotal(a, forest.share[firstEdge]);
  f.setTotal(b, forest.share[lastEdge]);
}
