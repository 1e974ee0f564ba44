import fc from "fast-check";
import { expect, it } from "vitest";
import { Pricing } from "../../../src/algorithms/assignment/bound/pricing.js";
import { sequence } from "../../../src/base/arrays.js";
import { Work } from "../../../src/base/work.js";
import { mostGain } from "../../../src/verify/assign/knapsacks.js";

const weight = fc.integer({ min: 0, max: 30 });
const entry = fc.record({
  gain: fc.integer({ min: 1, max: 4000 }).map((hundredths) => hundredths / 100),
  weights: fc.tuple(weight, weight, weight),
  most: fc.constantFrom(1, 1, 1, 2, 5),
});
const cases = fc.record({
  entries: fc.array(entry, { maxLength: 8, size: "max" }),
  capacities: fc.array(fc.integer({ min: 0, max: 90 }), { minLength: 1, maxLength: 3 }),
});

function bruteForce([first, ...others], room) {
  if (room.some((left) => left < 0)) return -Infinity;
  if (!first) return 0;
  const withCopies = (copies) =>
    copies * first.gain +
    bruteForce(
      others,
      room.map((left, limit) => left - copies * first.weights[limit]),
    );
  return Math.max(...Array.from({ length: first.most + 1 }, (_, copies) => withCopies(copies)));
}

function pricingOf(entries, localCount) {
  const others = Array.from({ length: localCount - 1 }, (_, at) => at + 1);
  const uses = {
    start: sequence(entries.length + 1).map((item) => item * others.length),
    index: Int32Array.from(entries.flatMap(() => others)),
    amount: Float64Array.from(entries.flatMap(({ weights }) => others.map((limit) => weights[limit]))),
  };
  return new Pricing(
    { localCount, facilityCount: 1, itemCount: entries.length, stays: { index: [] }, uses },
    new Work(),
  );
}

it("the solver's and the verifier's knapsacks both equal brute force, under one limit or several", () => {
  fc.assert(
    fc.property(cases, ({ entries, capacities }) => {
      const optimum = bruteForce(entries, capacities);
      const pricing = pricingOf(entries, capacities.length);
      for (const [item, { gain, weights, most }] of entries.entries())
        pricing.entries.add(item, gain, weights[0], most);
      const bound = pricing.solve(0, Float64Array.from(capacities), sequence(entries.length));
      const total = (amountOf) => entries.reduce((sum, own, at) => sum + pricing.entries.taken[at] * amountOf(own), 0);
      for (const [limit, capacity] of capacities.entries())
        expect(total(({ weights }) => weights[limit])).toBeLessThanOrEqual(capacity);
      for (const found of [total(({ gain }) => gain), bound, mostGain(entries, capacities, null)])
        expect(found).toBeCloseTo(optimum, 8);
      expect(Math.min(bound, mostGain(entries, capacities, null))).toBeGreaterThanOrEqual(optimum * (1 - 1e-15));
    }),
    { numRuns: 500 },
  );
});

it("a search that is cut short still gives a bound, and a load that fits", () => {
  // Gains in proportion to even weights leave an odd capacity unreachable, so no bound prunes.
  const entries = Array.from({ length: 40 }, (_, at) => ({
    gain: 2 * (50 + at),
    weights: [2 * (50 + at), 2 * (50 + at)],
    most: 1,
  }));
  const pricing = pricingOf(entries, 2);
  for (const [item, { gain, weights }] of entries.entries()) pricing.entries.add(item, gain, weights[0], 1);
  expect(pricing.solve(0, Float64Array.of(2001, 2001), sequence(40))).toBeCloseTo(2001, 6);
  expect(entries.reduce((sum, { gain }, at) => sum + gain * pricing.entries.taken[at], 0)).toBe(2000);
});
