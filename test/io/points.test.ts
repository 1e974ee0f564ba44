import fc from "fast-check";
import { expect, it } from "vitest";
import { Random } from "../../src/base/random.js";
import { readInstance } from "../../src/io/index.js";
import { refusal } from "../support/checks.js";

const covers = (header, points, radius) =>
  readInstance(`${header}\n${points.join("\n")}`, { radius, budgets: [1] }).sets.map(({ items }) =>
    items.map((id) => id - 1),
  );

const allPairs = (points, distance, radius) =>
  points.map((a) => [...points.keys()].filter((i) => distance(a, points[i]) <= radius));

function haversine(a, b) {
  const [lat1, lon1, lat2, lon2] = [...a, ...b].map((degrees) => (degrees * Math.PI) / 180);
  const h = Math.sin((lat2 - lat1) / 2) ** 2 + Math.cos(lat1) * Math.cos(lat2) * Math.sin((lon2 - lon1) / 2) ** 2;
  return 2 * 6_371_008.8 * Math.asin(Math.sqrt(Math.min(1, h)));
}

it.each([
  ["across the date line", (u, v) => [u - 0.5, ((v + 359.5) % 360) - 180], 20_000],
  ["round the north pole", (u, v) => [89.5 + u / 2, 360 * v - 180], 20_000],
  ["round the south pole", (u, v) => [-89.5 - u / 2, 360 * v - 180], 20_000],
  ["over the whole Earth", (u, v) => [180 * u - 90, 360 * v - 180], 25_000_000],
])("the grid finds what all pairs find, %s", (_, place, widest) => {
  fc.assert(
    fc.property(fc.integer(), (seed) => {
      const random = new Random(seed);
      const points = Array.from({ length: 150 }, () => place(random.unit(), random.unit()));
      const radius = widest * random.unit();
      expect(covers("latitude,lng", points, radius)).toEqual(allPairs(points, haversine, radius));
    }),
    { numRuns: 15 },
  );
});

it("in the plane, a point right on the boundary counts", () => {
  const tenths = fc.integer({ min: -12, max: 12 });
  fc.assert(
    fc.property(
      fc.array(fc.tuple(tenths, tenths), { minLength: 1, maxLength: 80, size: "max" }),
      fc.nat(10),
      (points, radius) => {
        const squared = (a, b) => (a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2;
        expect(
          covers(
            "x,y",
            points.map(([x, y]) => [x / 10, y / 10]),
            radius / 10,
          ),
        ).toEqual(allPairs(points, squared, radius ** 2));
      },
    ),
  );
});

it("refuses a latitude beyond the pole, and a radius that would give too many pairs", () => {
  expect(refusal(() => covers("lat,lon", [[91, 0]], 5))).toMatch(/line 2, column 1 \(lat\)/);
  expect(refusal(() => covers("x,y", new Array(10_100).fill([0, 0]), 5))).toMatch(
    /limit of 100,000,000 set–item pairs/,
  );
});
