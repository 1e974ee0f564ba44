/** The first answers of `nearest` on many points. */
import { expect, it } from "vitest";
import { Random } from "../../src/base/random.js";
import { nearest, verify } from "../../src/index.js";

function points(count, seed) {
  const random = new Random(seed);
  return Array.from({ length: count }, (_, id) => ({ id, x: random.below(1e4), y: random.below(1e4) }));
}

it("uses every slot, however early it is stopped", () => {
  const instance = {
    items: points(30_000, 1),
    sets: points(100, 2).map((site) => ({ ...site, cost: 1 })),
    maxSets: 20,
  };
  const result = nearest(instance, { workLimit: 1 });
  expect(verify(instance, result).problems).toEqual([]);
  expect(result.contributions.length).toBe(20);
});

it("takes many cheap sites rather than a few dear ones", () => {
  const items = points(3000, 3);
  const sets = items.map((item) => ({ ...item, cost: 5 + (item.id % 11) }));
  const knapsacks = [{ id: "budget", capacity: 100 }];
  const [all, cheapOnly] = [sets, sets.filter(({ cost }) => cost === 5)].map(
    (offered) => nearest({ items, sets: offered, knapsacks }, { workLimit: 6e7 }).distance,
  );
  expect(all).toBeLessThan(1.1 * cheapOnly);
});

it("where lists are long, samples give a close bound before any full list, and a stop at any point is prompt", () => {
  const instance = { items: points(2500, 5), maxSets: 6 };
  const results = [3.5e7, 5e7, 8e7, 1.3e8].map((workLimit) => {
    const result = nearest(instance, { workLimit });
    expect(verify(instance, result).problems).toEqual([]);
    expect(result.stats.work).toBeLessThan(workLimit + 5e6);
    return result;
  });
  const { gap, stats } = results.at(-1);
  expect(gap).toBeLessThan(0.06);
  // A stage on the full lists begins with a warm start.
  expect(stats.methods.map(({ name }) => name)).not.toContain("warm start");
});
