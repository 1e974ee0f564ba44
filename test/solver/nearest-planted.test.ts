/** The paths that `nearest` takes where its lists would be too long, with the optimum hidden from the heuristics. */
import fc from "fast-check";
import { afterEach, expect, it, vi } from "vitest";
import { Incumbent } from "../../src/algorithms/engine/incumbent.js";
import { Monitor } from "../../src/algorithms/engine/monitor.js";
import { THRESHOLDS } from "../../src/algorithms/engine/thresholds.js";
import { Random } from "../../src/base/random.js";
import { nearest, verify } from "../../src/index.js";

const USUAL = { ...THRESHOLDS };

afterEach(() => {
  vi.restoreAllMocks();
  Object.assign(THRESHOLDS, USUAL);
});

/** Three of 30 sites for 40 items, from positions or from whole distances, with the best choice by trying all. */
function town(seed, isListed) {
  const random = new Random(seed);
  const point = (id) => ({ id, x: random.below(1000), y: random.below(1000) });
  const items = Array.from({ length: 40 }, (_, id) => ({ ...point(id), profit: 1 + random.below(50) }));
  const sites = Array.from({ length: 30 }, (_, id) => ({ ...point(id), cost: 1 }));
  const round = isListed ? Math.round : Number;
  const rows = sites.map(({ x, y }) => items.map((item) => round(Math.sqrt((x - item.x) ** 2 + (y - item.y) ** 2))));
  let best = { least: Infinity };
  for (let a = 0; a < rows.length; a++) {
    for (let b = 0; b < a; b++) {
      for (let c = 0; c < b; c++) {
        const least = items.reduce(
          (sum, { profit }, i) => sum + profit * Math.min(rows[a][i], rows[b][i], rows[c][i]),
          0,
        );
        if (least < best.least) best = { least, optimum: [a, b, c] };
      }
    }
  }
  const listing = ({ id }) => ({ id, cost: 1, items: [...items.keys()], distances: rows[id] });
  const sets = isListed ? sites.map(listing) : sites;
  return { instance: { items, sets, knapsacks: [{ id: "k", capacity: 3 }] }, ...best };
}

/** Every incumbent ignores this selection, until it is offered in the phase `heardIn`. */
function hide(optimum, heardIn) {
  vi.restoreAllMocks();
  const [{ offer }, { begin }] = [Incumbent.prototype, Monitor.prototype];
  const state = { phase: "setup", isHeard: false };
  vi.spyOn(Monitor.prototype, "begin").mockImplementation(function (phase, ...rest) {
    state.phase = phase;
    begin.call(this, phase, ...rest);
  });
  vi.spyOn(Incumbent.prototype, "offer").mockImplementation(function (source, assignment) {
    const chosen = source.origin.filter((_, j) => assignment[j] >= 0);
    const isOptimum = optimum.every((j) => chosen.includes(j));
    state.isHeard ||= isOptimum && state.phase === heardIn;
    return (isOptimum && !state.isHeard) || offer.call(this, source, assignment);
  });
}

const towns = fc.tuple(fc.noBias(fc.nat()), fc.noBias(fc.boolean())).map((draws) => town(...draws));

it("a stage on a sample of the sites proves nothing of the others", () => {
  Object.assign(THRESHOLDS, { maxListedPairs: 120, cheapListedPairs: 0 });
  const shares = [];
  fc.assert(
    fc.property(towns, ({ instance, least, optimum }) => {
      hide(optimum, "no phase");
      const result = nearest(instance, { workLimit: 1e6 });
      expect(verify(instance, result).problems).toEqual([]);
      expect(result.status).toBe("feasible");
      expect(result.distance).toBeGreaterThan(least);
      expect(Math.max(result.lowerBound, result.certificate.bound)).toBeLessThanOrEqual(least * (1 + 1e-12));
      shares.push(result.lowerBound / least);
    }),
    { numRuns: 8 },
  );
  // Only a stage's prices give a bound here, so a stage has run.
  expect(Math.max(...shares)).toBeGreaterThan(0);
});

it("caps that are cut to a good answer keep the optimum until a proof reaches it", () => {
  THRESHOLDS.cheapListedPairs = 0;
  fc.assert(
    fc.property(towns, ({ instance, least, optimum }) => {
      hide(optimum, "proof");
      const result = nearest(instance, { workLimit: 1e8 });
      expect([result.status, verify(instance, result).problems]).toEqual(["optimal", []]);
      expect(result.distance / least).toBeCloseTo(1, 12);
    }),
    { numRuns: 12 },
  );
});
