import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { field } from "../../bench/field.js";
import { check } from "../../src/check/instance.js";
import { cheapest, explain, nearest, solve, sweep, sweepNearest, verify } from "../../src/index.js";
import { readMps, writeLp, writeMps } from "../../src/io/index.js";
import { solveMip } from "../../src/mip/index.js";
import { round, solveRelaxation } from "../../src/rounding.js";
import { solveCheckedAsync } from "../../src/solver/solve.js";
import { expectSound, expectSoundCost, expectSoundDistance, refusal } from "../support/checks.js";
import { AWKWARD, anyInstances, nearestInstances } from "../support/instances.js";
import { bruteForce, bruteForceCost, bruteForceDistance, setsOf } from "../support/oracles.js";
import { withRules } from "../support/rules.js";
import { fakeThreads } from "../support/threads.js";

const count = fc.noBias(fc.constantFrom(undefined, 0, 1, 2, 3, "unlimited", "unlimited"));
const withCounts = (instances) =>
  fc.tuple(instances, fc.tuple(count, count, count)).map(([instance, counts]) => ({
    ...instance,
    knapsacks: instance.knapsacks.map((knapsack, k) => ({ ...knapsack, count: counts[k] })),
  }));
const small = { rules: true, sets: 6, knapsacks: 2, numbers: AWKWARD };
const counted = withCounts(
  fc.oneof(withRules(anyInstances(small)), anyInstances({ ...small, rules: false, least: 1 })),
).filter((instance) => setsOf(instance).length <= 7);

/** The same instance with an entry for each copy. An unlimited knapsack gets one for every set. */
function writtenOut(instance) {
  const idsOf = ({ id, count = 1 }) =>
    Array.from({ length: count === "unlimited" ? setsOf(instance).length : count }, (_, at) => `${id}/${at + 1}`);
  const tied = (row) => ({
    ...row,
    onlyKnapsacks: row.onlyKnapsacks?.flatMap((id) => idsOf(instance.knapsacks.find((other) => other.id === id))),
  });
  const list = instance.sets ? "sets" : "items";
  return {
    ...instance,
    [list]: instance[list].map(tied),
    knapsacks: instance.knapsacks.flatMap((kind) => idsOf(kind).map((id) => ({ ...kind, id, count: undefined }))),
  };
}

/** Each plan lists the knapsacks without a count and the copies in use, numbered from 1, and holds with the copies written out. */
function expectListed(instance, result) {
  for (const plan of [result, ...(result.alternatives ?? [])]) {
    const expected = instance.knapsacks.flatMap(({ id, count }) =>
      count === undefined
        ? [[id, undefined]]
        : plan.knapsacks.filter((entry) => entry.id === id && entry.sets.length > 0).map((_, at) => [id, at + 1]),
    );
    expect(plan.knapsacks.map(({ id, copy }) => [id, copy])).toEqual(expected);
    const knapsacks = plan.knapsacks.map(({ id, copy = 1, sets }) => ({ id: `${id}/${copy}`, sets }));
    const { goal, target, status } = result;
    if (status !== "infeasible") expect(verify(writtenOut(instance), { goal, target, knapsacks }).problems).toEqual([]);
  }
  expect(result.certificate.costPrices).toHaveLength(instance.knapsacks.length);
}

describe("knapsacks with a count give what brute force finds with the copies written out", () => {
  it("for the most value, with alternatives", () => {
    let spread = 0;
    fc.assert(
      fc.property(counted, (instance) => {
        const result = solve(instance, { alternatives: 2 });
        const optimum = bruteForce(writtenOut(instance));
        expectSound(instance, result, optimum);
        expectListed(instance, result);
        expect(result.status).toBe(optimum === null ? "infeasible" : "optimal");
        spread += Number(result.knapsacks.some(({ copy }) => copy > 1));
      }),
      { numRuns: 250 },
    );
    expect(spread).toBeGreaterThan(30);
  });

  it("for the least cost", () => {
    fc.assert(
      fc.property(counted, fc.constantFrom(undefined, "30%", "70%"), (instance, target) => {
        const result = cheapest(instance, { target });
        expect(result.target).toBe(cheapest(writtenOut(instance), { target, workLimit: 0 }).target);
        expectSoundCost(instance, result, bruteForceCost(writtenOut(instance), result.target));
        expectListed(instance, result);
      }),
      { numRuns: 100 },
    );
  });

  it.each(["total", "worst"])("for the least %s distance", (measure) => {
    fc.assert(
      fc.property(withCounts(nearestInstances({ sets: 5, knapsacks: 2 })), (instance) => {
        const result = nearest(instance, { measure });
        expectSoundDistance(instance, result, bruteForceDistance(writtenOut(instance), measure));
        expectListed(instance, result);
      }),
      { numRuns: 60 },
    );
  });

  it("at each point of a sweep, also of one kind alone", () => {
    fc.assert(
      fc.property(counted, fc.constantFrom(undefined, "knapsack:k0"), (instance, only) => {
        fc.pre(instance.knapsacks.length > 0);
        for (const point of sweep(instance, [0, 1, 2], { only })) {
          expect(verify(instance, point).problems).toEqual([]);
          const times = (amount) => amount && amount * point.scale;
          const scaled = (row) =>
            only && row.id !== "k0"
              ? row
              : {
                  ...row,
                  capacity: times(row.capacity),
                  limits: { volume: times(row.limits?.volume), plot: times(row.limits?.plot) },
                };
          const { knapsacks, clusters } = instance;
          const atScale = { ...scaled(instance), knapsacks: knapsacks.map(scaled), clusters: clusters.map(scaled) };
          const plain = JSON.parse(JSON.stringify(atScale));
          expect(point.status === "infeasible" ? null : point.value).toBe(bruteForce(writtenOut(plain)));
          expectListed(plain, point.result);
        }
      }),
      { numRuns: 40 },
    );
  });

  it("in the exported model", () => {
    fc.assert(
      fc.property(withCounts(anyInstances({ rules: true, sets: 5, knapsacks: 2, least: 1 })), (instance) => {
        const { program, integers } = readMps(writeMps(instance));
        const { objective } = solveMip({ ...program, integers });
        expect(objective === null ? null : Math.abs(Math.round(objective))).toBe(bruteForce(writtenOut(instance)));
      }),
      { numRuns: 40 },
    );
  });
});

const parcels = (...costs) => costs.map((cost, at) => ({ id: "abcdefghij"[at], cost, profit: cost }));
const vans = (count, capacity = 10) => [{ id: "van", capacity, count }];
const van = (copy, ...sets) => ({ id: "van", copy, sets });
const loadsOf = ({ knapsacks }) => knapsacks.map(({ copy, sets }) => [copy, sets.join("")]);

describe("unlimited knapsacks", () => {
  const copiesOf = (instance) => check(instance).tree.knapsackCount;

  it("take all sets, however badly those pack", () => {
    const item = fc.record({
      cost: fc.integer({ min: 0, max: 100 }),
      uses: fc.record({ kg: fc.integer({ min: 0, max: 100 }) }),
      together: fc.option(fc.constantFrom("p", "q"), { freq: 2 }),
    });
    const cases = fc.tuple(fc.array(item, { maxLength: 25 }), fc.integer({ min: 100, max: 400 }), fc.nat(4));
    fc.assert(
      fc.property(cases, ([rows, capacity, maxSets]) => {
        const items = rows.map((row, id) => ({ ...row, id, together: maxSets ? null : row.together }));
        const knapsack = { id: "van", capacity, limits: { kg: 500 - capacity }, maxSets: maxSets || undefined };
        const instance = { items, knapsacks: [{ ...knapsack, count: "unlimited" }] };
        expect(solve(instance).value).toBe(solve(writtenOut(instance)).value);
      }),
      { numRuns: 60 },
    );
    // Each of these fills just over half a van, or with `together` does so in pairs.
    expect(solve({ items: parcels(51, 51, 51, 51, 51), knapsacks: vans("unlimited", 100) }).value).toBe(255);
    const pairs = parcels(...Array(10).fill(26)).map((row, at) => ({ ...row, together: at >> 1 }));
    expect(solve({ items: pairs, knapsacks: vans("unlimited", 100) }).value).toBe(260);
  });

  it("are few where sets are small, or a limit above them binds", () => {
    const items = [{ id: "box", cost: 1, count: 9000 }];
    expect(copiesOf({ items, knapsacks: vans("unlimited", 100) })).toBe(91);
    expect(copiesOf({ items, knapsacks: vans("unlimited", 1), maxSets: 7 })).toBe(7);
    const knapsacks = [{ ...vans("unlimited", 100)[0], cluster: "depot" }];
    expect(copiesOf({ items, knapsacks, clusters: [{ id: "depot", capacity: 450 }] })).toBe(5);
    expect(copiesOf({ items: parcels(1, 2, 3), knapsacks: vans(1e9) })).toBe(3);
  });

  it("hold unlimited items only under some other limit", () => {
    const items = [{ id: "box", cost: 4, profit: 1, count: "unlimited" }];
    expect(refusal(() => solve({ items, knapsacks: vans("unlimited") }))).toMatch(
      /items\[0\]\.count: is unlimited, but nothing limits.*unlimited knapsacks limit no total/,
    );
    expect(solve({ items, knapsacks: vans("unlimited"), maxSets: 9 }).value).toBe(9);
    expect(solve({ items, knapsacks: vans(7) }).value).toBe(14);
    expect(sweep({ items, knapsacks: vans(7) }, [1, 2]).map(({ value }) => value)).toEqual([14, 35]);
  });

  it("are refused beyond the limit on knapsacks", () => {
    expect(refusal(() => solve({ items: [{ id: "box", cost: 6, count: 2e5 }], knapsacks: vans("unlimited") }))).toMatch(
      /every copy that could be of use.*200,000 knapsacks is over the limit of 100,000/,
    );
  });
});

describe("a start", () => {
  const items = parcels(1, 2, 3, 4);
  const unchanged = { added: [], dropped: [], moved: [] };

  it("keeps its numbers, even with more copies than any answer needs", () => {
    const instance = { items: items.map((item, x) => ({ ...item, x, y: 0 })), knapsacks: vans("unlimited") };
    const start = { knapsacks: [van(40, "a"), van(undefined, "b"), van(1, "c"), van(7, "d")] };
    for (const find of [solve, cheapest, nearest]) {
      const result = find(instance, { start });
      expect(loadsOf(result).join(" ")).toBe("1,c 2,b 7,d 40,a");
      expect([result.changes, verify(instance, result).problems]).toEqual([unchanged, []]);
    }
    for (const { result } of sweepNearest(instance, [1, 2], { start })) expect(result.changes).toEqual(unchanged);
  });

  it("loses a copy above the count, and a new copy takes the lowest free number", () => {
    const start = { knapsacks: [van(2, "a"), van(4, "b")] };
    const result = solve({ items: parcels(9, 8), knapsacks: vans(3) }, { start });
    expect(loadsOf(result).join(" ")).toBe("1,b 2,a");
    expect(result.changes.moved).toEqual([{ set: "b", from: "van", fromCopy: 4, to: "van", toCopy: 1, copies: 1 }]);
  });

  it("is refused with a copy that is no number from 1", () => {
    expect(refusal(() => solve({ items, knapsacks: vans(2) }, { start: { knapsacks: [van(0, "a")] } }))).toBe(
      "options.start.knapsacks[0].copy: expected a whole number from 1, found 0",
    );
  });
});

describe("verify", () => {
  const instance = { items: parcels(6, 6, 6), knapsacks: [...vans(2), { id: "bike", capacity: 1 }] };

  it.each([
    [[van(2, "a"), van(undefined, "b")], []],
    [[van(1, "a", "b")], ['knapsacks: copy 1 of "van" is over its capacity 10 by 2']],
    [[van(1, "a"), van(1, "b")], ['knapsacks[1].id: copy 1 of "van" is repeated']],
    [[van(3, "a")], ['knapsacks[0].copy: "van" has a count of 2, so it has no copy 3']],
    [[van(), van(), van()], ['knapsacks[2].copy: "van" has a count of 2, so it has no copy 3']],
    [[van("1", "a")], ['knapsacks[0].copy: expected a whole number from 1, found "1"']],
    [[{ id: "bike", copy: 2, sets: [] }], ['knapsacks[0].copy: "bike" has no count, so it has no copies']],
    [[van(1), { ...van(2, "a"), load: 5 }], ["knapsacks[1].load: is 5, but should be 6"]],
  ])("tells the copies apart (%#)", (knapsacks, problems) => {
    expect(verify(instance, { knapsacks }).problems).toEqual(problems);
  });

  it("prices the copies that a plan does not list", () => {
    const { certificate } = solve({ ...instance, knapsacks: [...vans(1), instance.knapsacks[1]] });
    const claim = { knapsacks: [van(1, "a")], certificate };
    expect(verify(instance, claim).problems).toEqual([expect.stringMatching(/^certificate.bound: is \d+, but its/)]);
  });
});

it("explain calls a copy tight only if no unused one has room", () => {
  const plan = { knapsacks: [van(2, "a")] };
  expect(explain({ items: parcels(6, 6), knapsacks: vans(2) }, plan).tight).toEqual([]);
  const full = { knapsacks: [van(2, "a"), van(1, "b")] };
  expect(explain({ items: parcels(6, 7, 6), knapsacks: vans(2) }, full).tight).toEqual([
    { owner: "van", copy: 2, resource: "cost", used: 6, limit: 10 },
    { owner: "van", copy: 1, resource: "cost", used: 7, limit: 10 },
  ]);
});

it("a reason names a kind once, with its count", () => {
  const items = parcels(6, 6, 6).map((item) => ({ ...item, required: true }));
  expect(solve({ items, knapsacks: vans(2) }).reason).toMatch(/fit knapsack "van" \(2 alike, each with capacity 10\)$/);
  expect(solve({ items, knapsacks: vans(0) }).reason).toMatch(/not have any knapsack to go into$/);
});

it("a cluster without a capacity states that of all its copies", () => {
  const capacityWith = (count) =>
    solve({
      items: parcels(1),
      knapsacks: [{ ...vans(count)[0], cluster: "depot" }],
      clusters: [{ id: "depot", maxSets: 1 }],
    }).clusters[0].capacity;
  expect([capacityWith(5), capacityWith("unlimited")]).toEqual([50, Number.MAX_VALUE]);
});

it("the exported model and the paper's steps name the copies", () => {
  const instance = { items: parcels(6, 7), knapsacks: [{ id: "bike", capacity: 1 }, ...vans(2)] };
  expect(writeLp(instance)).toMatch(/knapsack 1 is "bike"\n.*2 is copy 1 of "van"\n.*3 is copy 2 of "van"/);
  expect(new Set(solveRelaxation(instance).point.map(({ copy }) => copy))).toEqual(new Set([1, 2]));
  const share = (set, copy) => ({ set, knapsack: "van", copy, share: 1 });
  expect(loadsOf(round(instance, [share("a", 2), share("b", 1)])).join(" ")).toBe(", 1,b 2,a");
  expect(refusal(() => round(instance, [share("a", 3)]))).toMatch(/^point\[0\]\.copy: 3 is not among the copies/);
});

it("threads give the same optimum as one thread does with the copies written out", async () => {
  const plain = field("districts", 200);
  const instance = { ...plain, knapsacks: plain.knapsacks.map((kind, k) => ({ ...kind, count: k === 0 ? 2 : 1 })) };
  const [threads, toProof] = [fakeThreads(2), { timeLimit: Infinity }];
  const result = await solveCheckedAsync(check(instance), toProof, performance.now(), threads);
  expect([result.status, result.value]).toEqual(["optimal", solve(writtenOut(instance), toProof).value]);
  expect(threads.seen.lent).toBeGreaterThan(0);
  expectListed(instance, result);
});

describe("notes", () => {
  it.each([2.5, -1, "3", "many", [2]])("a count of %j is read as before", (count) => {
    const { knapsacks, notes } = solve({ items: parcels(6, 6), knapsacks: vans(count) });
    expect(knapsacks).toEqual([expect.not.objectContaining({ copy: 1 })]);
    expect(notes).toEqual([expect.stringMatching(/^"count" on knapsacks is not read for "van", since/)]);
  });

  it.each([solve, cheapest, nearest])("the keys of assign count for no other goal (%#)", (find) => {
    const { notes, value } = find({
      items: [{ id: "a", x: 0, y: 0, costs: { van: 99 }, charges: { van: 5 } }],
      knapsacks: [{ ...vans(2)[0], charge: 3, cluster: "depot" }],
      clusters: [{ id: "depot", charge: 4, maxKnapsacks: 0 }],
      rate: 2,
      optional: true,
      maxKnapsacks: 0,
    });
    const subjects = [
      '"costs", "charges" on items are',
      '"charge" on knapsacks is',
      '"charge", "maxKnapsacks" on clusters are',
      '"rate", "optional", "maxKnapsacks" on the instance are',
    ];
    expect(notes).toEqual(subjects.map((subject) => `${subject} not read, since such a key counts only for assign`));
    expect(value).toBe(1);
  });
});
