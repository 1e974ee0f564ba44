import fc from "fast-check";
import { expect, it } from "vitest";
import { arcsine, cosine, sine } from "../../src/base/trigonometry.js";

it("the sine and the cosine agree with the engine's", () => {
  fc.assert(
    fc.property(fc.integer({ min: -360e6, max: 360e6 }), (microdegrees) => {
      const angle = (microdegrees / 180e6) * Math.PI;
      expect(Math.abs(sine(angle) - Math.sin(angle))).toBeLessThanOrEqual(2 * Number.EPSILON);
      expect(Math.abs(cosine(angle) - Math.cos(angle))).toBeLessThanOrEqual(2 * Number.EPSILON);
    }),
    { numRuns: 2000 },
  );
});

it("the arcsine agrees with the engine's, and never falls", () => {
  fc.assert(
    fc.property(fc.integer({ min: 0, max: 1e9 }), (billionths) => {
      const x = billionths / 1e9;
      expect(Math.abs(arcsine(x) - Math.asin(x))).toBeLessThanOrEqual(12 * Number.EPSILON * x);
      expect(arcsine(Math.min(1, x * (1 + Number.EPSILON)))).toBeGreaterThanOrEqual(arcsine(x));
    }),
    { numRuns: 2000, examples: [[0], [1], [5e8], [1e9]] },
  );
});
