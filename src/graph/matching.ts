import { type Assignment, emptyAssignment } from "../model/problem.js";
import type { Support } from "./support.js";

/**
 * Gives every set of the forest a knapsack of its own among its neighbours.
 *
 * Each tree has at most one set of degree one. Rooted there, or anywhere if it has none, every set has a child, and
 * no two sets share one.
 */
export function saturateSets(forest: Support): Assignment {
  const { problem, degree, firstArc, nextArc } = forest;
  const matching = emptyAssignment(problem);
  const seen = new Uint8Array(degree.length);
  const stack = new Int32Array(degree.length);
  for (const leavesOnly of [true, false]) {
    for (let root = 0; root < problem.setCount; root++) {
      if (seen[root] || degree[root] === 0 || (leavesOnly && degree[root] > 1)) continue;
      seen[root] = 1;
      stack[0] = root;
      for (let top = 1; top > 0; ) {
        const node = stack[--top];
        for (let arc = firstArc[node]; arc >= 0; arc = nextArc[arc]) {
          const child = forest.head(arc);
          if (seen[child]) continue;
          seen[child] = 1;
          stack[top++] = child;
          if (node < problem.setCount) matching[node] = child - problem.setCount;
        }
      }
    }
  }
  return matching;
}
