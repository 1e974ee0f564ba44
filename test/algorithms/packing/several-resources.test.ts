import { expect, it } from "vitest";
import { packSeveralResources, suitsSeveralResources } from "../../../src/algorithms/packing/several-resources.js";
import { sequence } from "../../../src/base/arrays.js";
import { Random } from "../../../src/base/random.js";
import { finish, Work } from "../../../src/base/work.js";
import { verify } from "../../../src/index.js";
import { problemOf } from "../../support/runs.js";

/** Three vans, each with just the weight and the volume of a third of the goods. */
function exactFill(random) {
  const items = Array.from({ length: 54 }, (_, id) => ({
    id: `g${id}`,
    profit: 1,
    cost: 20 + random.below(80),
    uses: { volume: 5 + random.below(30) },
  }));
  const knapsacks = [0, 1, 2].map((k) => {
    const totalOf = (amountOf) => items.reduce((total, item, at) => total + (at % 3 === k ? amountOf(item) : 0), 0);
    return {
      id: `van${k}`,
      capacity: totalOf(({ cost }) => cost),
      limits: { volume: totalOf(({ uses }) => uses.volume) },
    };
  });
  return { items, knapsacks };
}

it.each([1, 2, 3])("packs goods that leave no room in weight or volume, seed %d", (seed) => {
  const random = new Random(seed);
  const instance = exactFill(random);
  const problem = problemOf(instance);
  expect(suitsSeveralResources(problem, problem.setCount)).toBe(true);
  let assignment = null;
  for (let attempt = 0; attempt < 50 && !assignment; attempt++)
    assignment = finish(packSeveralResources(problem, sequence(problem.setCount), random, new Work()));
  const knapsacks = instance.knapsacks.map(({ id }, k) => ({
    id,
    sets: instance.items.filter((_, j) => assignment[j] === k).map((item) => item.id),
  }));
  expect(verify(instance, { knapsacks })).toMatchObject({ ok: true, value: 54 });
});
