import fc from "fast-check";
import { expect, it } from "vitest";
import { coverageStateOf } from "../../../../src/algorithms/state/coverage.js";
import { Random } from "../../../../src/base/random.js";
import { cheapest, solve, verify } from "../../../../src/index.js";
import { coveredProfit } from "../../../../src/model/earning/binary.js";
import { gradedInstances } from "../../../support/instances.js";
import { discs } from "../../../support/planted.js";
import { problemOf } from "../../../support/runs.js";

it.each(["best", "proportional", "threshold"])(
  "under %s, the state predicts each move as a count from scratch does",
  (coverage) => {
    fc.assert(
      fc.property(gradedInstances(coverage, { least: 1 }), fc.nat(), (instance, seed) => {
        const problem = problemOf(instance);
        const random = new Random(seed);
        const choice = new Int32Array(problem.setCount).fill(-1);
        const state = coverageStateOf(problem, choice, 0);
        const valueWith = (changes) => coveredProfit(problem, Object.assign(choice.slice(), changes));
        // Proportional earnings are rounded up, by up to two units for each item.
        const expectNear = (found, truth) =>
          expect(Math.abs(found - truth)).toBeLessThanOrEqual(coverage === "proportional" ? 40 : 0);
        for (let step = 0; step < 12; step++) {
          const j = random.below(problem.setCount);
          const isChosen = choice[j] >= 0;
          expectNear(state.score[j], valueWith({ [j]: 0 }) - valueWith({ [j]: -1 }));
          const bonus = new Float64Array(problem.setCount);
          if (isChosen) state.listReplacements(j, new Int32Array(problem.setCount + 1), bonus);
          for (let other = 0; isChosen && other < problem.setCount; other++) {
            if (choice[other] < 0)
              expectNear(
                state.score[other] + bonus[other],
                valueWith({ [j]: -1, [other]: 0 }) - valueWith({ [j]: -1 }),
              );
          }
          state[isChosen ? "remove" : "add"](j);
          choice[j] = isChosen ? -1 : 0;
          expect(state.value).toBe(valueWith({}));
        }
      }),
    );
  },
);

it.each(["any", "best", "proportional", "threshold"])(
  "under %s, a map with regions and minimums gets checked answers and bounds",
  (coverage) => {
    const { items, sets } = discs(3, { sets: 250, items: 500, radius: 0.08 });
    const instance = {
      coverage,
      items: items.map((item) => ({ ...item, need: /al$|old$/.test(coverage) ? 1.5 : undefined })),
      sets: sets.map((set) => ({
        ...set,
        amounts:
          coverage === "any"
            ? undefined
            : set.items.map((i) => 1 - 8 * Math.hypot(items[i].x - items[set.id].x, items[i].y - items[set.id].y)),
        uses: { corner: +(items[set.id].x + items[set.id].y < 0.35) },
      })),
      knapsacks: [
        { id: "a", capacity: 70, cluster: "both" },
        { id: "b", capacity: 70, cluster: "both" },
      ],
      clusters: [{ id: "both", capacity: 120 }],
      minimums: { corner: 6 },
    };
    const most = solve(instance, { workLimit: 4e7 });
    const least = cheapest(instance, { target: 0.8 * most.value, workLimit: 4e7 });
    for (const result of [most, least]) {
      expect(verify(instance, result).problems).toEqual([]);
      expect(result.gap).toBeLessThan(coverage === "threshold" ? 0.6 : 0.04);
    }
    expect(most.value).toBeGreaterThan(solve(instance, { algorithm: "greedy" }).value);
  },
);
