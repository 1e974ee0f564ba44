/** The p-median files of OR-Library: the numbers of nodes, edges and medians, and then each edge with its length. */

import { filterEntries } from "../../base/amount-rows.js";
import { sequence } from "../../base/arrays.js";
import { refuse } from "../../base/errors.js";
import type { Context } from "../context.js";
import { type Draft, listOf, SITING, type Sourced } from "../draft.js";
import { Tokens } from "./benchmarks.js";

/** The matrix of shortest paths takes cubic time. */
const MAX_NODES = 2000;

/** Every node is an item and a site, and the distances are shortest paths. A repeated edge takes its last length. */
export function readPmed(text: string, name: string, context: Context): Draft {
  if (!context.isNearest) refuse(name, "is a p-median file, which coverpack nearest solves", "bad-syntax");
  const tokens = new Tokens(text, name);
  const count = tokens.whole("the number of nodes", 1, MAX_NODES);
  const edgeCount = tokens.whole("the number of edges", 0, text.length);
  const medians = tokens.whole("the number of medians", 0, count);
  const matrix = new Float64Array(count * count).fill(Infinity);
  for (let edge = 0; edge < edgeCount; edge++) {
    const from = tokens.whole("a node", 1, count) - 1;
    const to = tokens.whole("a node", 1, count) - 1;
    matrix[from * count + to] = matrix[to * count + from] = tokens.whole("a length", 0, 1e12);
  }
  tokens.expectEnd();
  for (let node = 0; node < count; node++) matrix[node * count + node] = 0;
  for (let via = 0; via < count; via++) shortenVia(matrix, count, via);
  const all = {
    start: sequence(count + 1).map((row) => row * count),
    index: sequence(count * count).map((e) => e % count),
    amount: matrix,
  };
  const nodes = (): Sourced =>
    listOf(
      Array.from({ length: count }, (_, at) => ({ id: String(at + 1) })),
      name,
      "numbered",
    );
  const { budgets = [], maxSets } = context.options;
  const knapsack = { id: "medians", capacity: medians };
  return {
    kind: "the pmed format",
    names: SITING,
    items: nodes(),
    sets: nodes(),
    covers: filterEntries(all, (_, e) => matrix[e] < Infinity),
    knapsacks: budgets.length > 0 || maxSets !== undefined ? undefined : listOf([knapsack], name, "the file's"),
  };
}

/** One round of Floyd and Warshall's algorithm. */
function shortenVia(matrix: Float64Array, count: number, via: number): void {
  for (let from = 0; from < count; from++) {
    const first = matrix[from * count + via];
    for (let to = 0; first < Infinity && to < count; to++) {
      const length = first + matrix[via * count + to];
      if (length < matrix[from * count + to]) matrix[from * count + to] = length;
    }
  }
}
