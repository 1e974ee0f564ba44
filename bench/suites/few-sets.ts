/** Proofs for a few sets among dense ones, as in a reach study. */
import type { CoverSet, Instance } from "../../src/index.js";
import { checkedSolve } from "../cold.js";
import { everyday, usualSize } from "../everyday/families.js";
import { budget } from "../everyday/parts.js";
import { median, percent, type Suite, seconds, seedsOf, seedWords } from "../measure.js";

const FAMILY = "few-products";
const TIME_LIMIT = 10;
const SEED_COUNT = 5;

/** The most items that `count` of the sets cover, by trying every choice. */
function mostCovered(sets: readonly CoverSet[], count: number): number {
  const indexOf = new Map([...new Set(sets.flatMap(({ items }) => items))].map((id, at) => [id, at]));
  const members = sets.map(({ items }) => Int32Array.from(items, (id) => Number(indexOf.get(id))));
  const coverers = new Uint8Array(indexOf.size);
  const mostAdded = (from: number, left: number): number => {
    let most = 0;
    for (let j = from; j < members.length; j++) {
      const own = members[j];
      let added = 0;
      for (let at = 0; at < own.length; at++) added += Number(coverers[own[at]] === 0);
      if (left > 1) {
        for (const item of own) coverers[item]++;
        added += mostAdded(j + 1, left - 1);
        for (const item of own) coverers[item]--;
      }
      most = Math.max(most, added);
    }
    return most;
  };
  return mostAdded(0, count);
}

function race(count: number, seed: number): { time: number; gap: number; isBest: boolean } {
  const instance = { ...(everyday(FAMILY, usualSize(FAMILY), seed).instance as Instance), knapsacks: budget(count) };
  const optimum = mostCovered(instance.sets ?? [], count);
  const { status, value, gap, stats } = checkedSolve(instance, { timeLimit: TIME_LIMIT }, optimum);
  return { time: status === "optimal" ? stats.seconds : Infinity, gap, isBest: value === optimum };
}

export const fewSetsSuite: Suite = {
  name: "few-sets",
  run: (_, selection) => ({
    header: [
      "Products chosen",
      `Proved in ${seconds(TIME_LIMIT)}`,
      "At the optimum",
      "Median",
      "Slowest",
      "Worst proved gap",
    ],
    rows: [3, 4].map((count) => {
      const runs = seedsOf(selection, SEED_COUNT).map((seed) => race(count, seed));
      const taken = runs.map(({ time }) => time);
      return [
        count,
        `${taken.filter(Number.isFinite).length} of ${runs.length}`,
        runs.filter(({ isBest }) => isBest).length,
        ...[median(taken), Math.max(...taken)].map((time) => (time < Infinity ? seconds(time) : "no proof")),
        percent(Math.max(...runs.map(({ gap }) => gap))),
      ];
    }),
    summary: `The cases have ${seedWords(selection, SEED_COUNT)}.`,
  }),
};
