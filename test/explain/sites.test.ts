/** What `explain` says where sites have capacities. */

import fc from "fast-check";
import { expect, it } from "vitest";
import { explain } from "../../src/index.js";
import { CLINICS, CLINICS_PLAN, distanceOf, LINE, LINE_PLAN, resultWith } from "../support/site-plans.js";

it("says which sites are full, what they turn away, and why each item is unserved", () => {
  const { sites, unserved, missed, ranking, sentFarther } = explain(CLINICS, CLINICS_PLAN);
  expect(sites.map(({ set, load, siteCapacity, full }) => [set, load, siteCapacity, full])).toEqual([
    ["school", 90, 100, true],
    ["hall", 20, null, false],
    ["barn", 0, 50, false],
  ]);
  expect(sites[0]).toMatchObject({ items: 2, profit: 90, turnedAway: { items: 1, load: 25, profit: 25 } });
  expect(unserved.map(({ item, reason }) => `${item}: ${reason}`)).toEqual(["Cole: no room", "Fell: out of reach"]);
  // The hut reaches Cole too, but is too small for it.
  expect(missed).toEqual([
    { item: "Cole", profit: 25, set: null, cost: null, reason: "no room" },
    { item: "Fell", profit: 10, set: "hut", cost: 1, reason: "out of reach" },
  ]);
  expect([ranking, sentFarther]).toEqual([[], undefined]);
});

it("says who is sent past a nearer site, and not what closing a site would cost", () => {
  const { sentFarther, closing } = explain(LINE, LINE_PLAN);
  expect([sentFarther, closing]).toEqual([
    [{ item: "c", set: "east", distance: 7, nearest: "west", nearestDistance: 2, nearestHasRoom: false }],
    undefined,
  ]);
});

it("calls a budget tight only if a further site has the capacity to help", () => {
  const withHut = (hut) => ({ ...CLINICS, sets: [...CLINICS.sets.slice(0, 3), { id: "hut", cost: 1, ...hut }] });
  const tightCount = (hut) => explain(withHut(hut), CLINICS_PLAN).tight.length;
  expect(tightCount({ siteCapacity: 9, items: ["Cole", "Fell"] })).toBe(0);
  // Taking over Ash would leave the school room for Cole, and taking over Dale would not.
  expect([tightCount({ items: ["Ash"] }), tightCount({ items: ["Dale"] })]).toEqual([1, 0]);
});

it("finds that a group's target rests on a site whose neighbour reaches the item but is full", () => {
  const instance = {
    items: ["a", "b"].map((id) => ({ id, profit: 1, group: "g" })),
    sets: ["p", "q"].map((id) => ({ id, cost: 1, siteCapacity: 1, items: ["a", "b"] })),
    knapsacks: [{ id: "budget", capacity: 2 }],
    groupTargets: { g: 2 },
  };
  const { tightRules, needed } = explain(instance, resultWith(instance, ["p", "q"], { a: "p", b: "q" }));
  expect([tightRules, needed]).toEqual([[{ rule: "groupTarget", id: "g", end: "min", value: 2, limit: 2 }], []]);
});

it("asks for the service of an answer, and takes a result that has no answer without one", () => {
  expect(() => explain(CLINICS, { ...CLINICS_PLAN, served: undefined })).toThrow(/^result.served: is missing[^\n]*$/);
  const knapsacks = [{ id: "budget", sets: [] }];
  for (const status of ["infeasible", "unknown"])
    expect(explain(LINE, { goal: "nearest", status, knapsacks }).unserved).toHaveLength(4);
});

it("calls an item too large if no site that is allowed could hold it, and no site full because of it", () => {
  const instance = {
    items: Object.entries({ small: 5, near: 12, far: 12, lost: 12, fits: 12 }).map(([id, profit]) => ({ id, profit })),
    sets: [
      { id: "open", cost: 1, siteCapacity: 10, items: ["small", "near"] },
      { id: "spare", cost: 1, siteCapacity: 10, items: ["far"] },
      { id: "barred", cost: 1, siteCapacity: 99, excluded: true, items: ["near", "lost"] },
      { id: "large", cost: 1, siteCapacity: 12, items: ["fits"] },
    ],
    knapsacks: [{ id: "budget", capacity: 1 }],
  };
  const { sites, unserved } = explain(instance, resultWith(instance, ["open"], { small: "open" }));
  expect(unserved.map(({ reason }) => reason)).toEqual(["too large", "too large", "out of reach", "out of reach"]);
  expect(sites).toMatchObject([{ full: false, turnedAway: { items: 0 } }]);
});

const tenths = (max) => fc.nat(max).map((units) => units / 10);
const position = { x: fc.nat(6), y: fc.nat(6) };

it("agrees with the definitions for any service that fits", () => {
  const cases = fc.record({
    items: fc.array(fc.record({ profit: fc.nat(3), load: tenths(5), wish: fc.nat(4), ...position }), { minLength: 1 }),
    sets: fc.array(fc.record({ siteCapacity: tenths(9), existing: fc.boolean(), mask: fc.nat(1023), ...position }), {
      minLength: 1,
      maxLength: 4,
    }),
    form: fc.constantFrom("covers", "listed", "positions"),
  });
  fc.assert(
    fc.property(cases, ({ form, ...drawn }) => {
      const items = drawn.items.map((item, i) => ({ ...item, id: `i${i}` }));
      const sets = drawn.sets.map(({ mask, ...site }, j) => {
        const own = items.filter((_, i) => (mask >> i) & 1);
        const lists = form !== "positions" && { items: own.map(({ id }) => id) };
        const distances = form === "listed" && { distances: own.map(({ x }) => Math.abs(x - site.x)) };
        return { ...site, id: `s${j}`, cost: 1, ...lists, ...distances };
      });
      const units = (amount) => Math.round(10 * amount);
      const room = new Map(sets.map((site) => [site, units(site.siteCapacity)]));
      const reaches = (site, item) => distanceOf(site, item) !== undefined;
      const fits = (site, item) => units(item.load) <= room.get(site);
      const siteOf = new Map();
      for (const item of items) {
        const site = sets[item.wish];
        if (!site || !reaches(site, item) || !fits(site, item)) continue;
        siteOf.set(item, site);
        room.set(site, room.get(site) - units(item.load));
      }
      const instance = { items, sets, knapsacks: [{ id: "budget", capacity: 4 }] };
      const { knapsacks, served, goal } = resultWith(
        instance,
        sets.filter(({ existing }) => !existing).map(({ id }) => id),
        Object.fromEntries(Array.from(siteOf, ([item, site]) => [item.id, site.id])),
        form === "covers" ? undefined : "total",
      );
      const { sites, unserved, sentFarther = [] } = explain(instance, { knapsacks, served, goal });
      const tripOf = (item) => (siteOf.has(item) ? distanceOf(siteOf.get(item), item) : Infinity);
      const prefers = (item, site) => item.profit > 0 && distanceOf(site, item) < tripOf(item);
      for (const site of sets) {
        const away = items.filter((item) => prefers(item, site) && !fits(site, item) && item.load <= site.siteCapacity);
        expect(sites.find(({ set }) => set === site.id)).toMatchObject({
          load: (units(site.siteCapacity) - room.get(site)) / 10,
          full: away.length > 0 || room.get(site) === 0,
          turnedAway: { items: away.length, load: away.reduce((sum, { load }) => sum + units(load), 0) / 10 },
        });
      }
      const reasonFor = (item) => {
        const near = sets.filter((site) => reaches(site, item));
        if (near.length > 0 && near.every((site) => item.load > site.siteCapacity)) return "too large";
        return near.length === 0 ? "out of reach" : near.some((site) => fits(site, item)) ? "not assigned" : "no room";
      };
      expect(unserved.map(({ item, reason }) => [item, reason])).toEqual(
        items.filter((item) => !siteOf.has(item)).map((item) => [item.id, reasonFor(item)]),
      );
      expect(sentFarther.map(({ item }) => item)).toEqual(
        items.filter((item) => siteOf.has(item) && sets.some((site) => prefers(item, site))).map(({ id }) => id),
      );
    }),
  );
});
