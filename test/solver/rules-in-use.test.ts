/** The rules between sets in the rest of the library: checks of the input, explanations, verification, sweeps, threads and exports. */
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { everyday, ruleFamilies } from "../../bench/everyday/families.js";
import { structureOf } from "../../src/algorithms/engine/method.js";
import { separateKnapsacks } from "../../src/algorithms/methods/proof/separate-knapsacks.js";
import { Random } from "../../src/base/random.js";
import { check } from "../../src/check/instance.js";
import { cheapest, explain, nearest, solve, sweep, verify } from "../../src/index.js";
import { readMps, writeMps } from "../../src/io/index.js";
import { solveMip } from "../../src/mip/index.js";
import { solveCheckedAsync } from "../../src/solver/solve.js";
import { expectSound, refusal } from "../support/checks.js";
import { anyInstances, gradedInstances } from "../support/instances.js";
import { bruteForce, bruteForceCost } from "../support/oracles.js";
import { withRules } from "../support/rules.js";
import { runOf } from "../support/runs.js";
import { fakeThreads } from "../support/threads.js";

/** Three projects, of which two fit. `changes` is by id. */
function projects(changes = {}, rest = {}) {
  const items = Object.entries({ kiln: 90, shed: 0, sign: 30 }).map(([id, profit]) => ({
    id,
    profit,
    cost: 1,
    ...changes[id],
  }));
  return { items, knapsacks: [{ id: "k", capacity: 2 }], ...rest };
}
const withConstraint = (constraint) => projects({}, { constraints: [{ id: "r", terms: { kiln: 1 }, ...constraint }] });
const needsShed = { kiln: { requires: ["shed"] } };
const inGroups = { kiln: { group: "N" }, sign: { group: "S" } };

describe("bad input", () => {
  it.each([
    [projects({ kiln: { requires: ["hut"] } }), 'items[0].requires[0]: "hut" is not in items'],
    [projects({ kiln: { requires: "shed" } }), "items[0].requires: expected a list of ids"],
    [projects({ kiln: { together: "a", count: 2 } }), "items[0].together: cannot be combined with count"],
    [
      projects({ kiln: { count: "unlimited", cost: 0 } }),
      "items[0].count: is unlimited, but nothing limits the copies",
    ],
    [projects({ kiln: { count: "unlimited", required: true } }), "items[0].count: a required item needs a number"],
    [projects(inGroups, { groupTargets: { E: 1 } }), 'groupTargets.E: "E" is no group; the groups are "N", "S"'],
    [projects(inGroups, { groupTargets: { N: "101%" } }), "groupTargets.N: must not be over 100%"],
    [withConstraint({ terms: {}, max: 1 }), "constraints[0].terms: has no terms"],
    [withConstraint({ terms: { hut: 1 }, max: 1 }), 'constraints[0].terms.hut: "hut" is not in items'],
    [withConstraint({ min: 2, max: 1 }), "constraints[0].min: 2 is above its own max, 1"],
    [withConstraint({}), 'constraints[0].max: is missing, and so is "min"'],
    [
      projects({}, { knapsacks: [{ id: "k", capacity: 2, cluster: "c" }], clusters: [{ id: "c" }] }),
      "clusters[0].capacity",
    ],
  ])("is refused in its place, case %#", (instance, message) => {
    expect(refusal(() => solve(instance))).toContain(message);
  });

  it.each([
    [projects({ kiln: { requires: { permit: true } } }), "requires"],
    [projects({ kiln: { together: ["shed"] } }), "together"],
    [projects({ kiln: { group: { name: "N" } } }), "group"],
    [projects({ kiln: { group: "N" }, shed: { group: ["N", "S"] } }), "group"],
    [projects({ kiln: { requires: ["python"], required: false } }), "requires"],
    [projects({ kiln: { requires: [], required: false }, shed: { requires: "a permit" } }), "requires"],
    [projects({}, { constraints: "none so far" }), "constraints"],
    [projects({}, { constraints: [{ name: "contract", terms: "net 30" }, { id: "C-17" }] }), "constraints"],
    [projects({}, { constraints: [{ name: "lease", terms: { months: 12, notice: "30d" } }] }), "constraints"],
    [projects({}, { constraints: [{ min: 1, max: 5 }] }), "constraints"],
    [projects(inGroups, { groupTargets: { N: "2025-06-01" } }), "groupTargets"],
    [projects({}, { groupTargets: ["N"] }), "groupTargets"],
  ])("is no fault where a file uses the key for something else, case %#", (instance, key) => {
    expect(solve(instance)).toMatchObject({
      value: 120,
      notes: [expect.stringMatching(new RegExp(`^"${key}".* is not read`))],
    });
  });

  it("includes targets for nearest, and any rule for the paper's algorithms", () => {
    const items = [{ id: "a", x: 0, y: 0, group: "N" }];
    expect(refusal(() => nearest({ items, maxSets: 1, groupTargets: { N: 1 } }))).toContain("groupTargets");
    const tied = { kiln: { together: "a" }, shed: { together: "a" } };
    for (const instance of [
      projects(needsShed),
      projects(tied),
      withConstraint({ max: 0 }),
      projects(inGroups, { groupTargets: { S: 1 } }),
    ])
      for (const algorithm of ["pipage", "greedy-lp", "iterative"])
        expect(refusal(() => solve(instance, { algorithm }))).toMatch(
          /^options\.algorithm: .*(requires|together|constraints|groupTargets)/,
        );
    expect(solve(projects(inGroups), { algorithm: "pipage" }).groups).toHaveLength(2);
  });
});

it("greedy takes a set with its prerequisites as one move", () => {
  expect(solve(projects(needsShed), { algorithm: "greedy" }).value).toBe(90);
});

describe("along a chain of prerequisites", () => {
  /** Each step needs the one before, and those before `barren` are worth nothing. Half of them fit. */
  const chain = (length, barren = 0) => ({
    items: Array.from({ length }, (_, id) => ({ id, profit: +(id >= barren), requires: id > 0 ? [id - 1] : [] })),
    knapsacks: [{ id: "k", capacity: length / 2 }],
  });
  const greedily = (instance) => solve(instance, { algorithm: "greedy" });

  it("greedy's work does not grow with the square of the length", () => {
    const [short, long] = [3000, 12_000].map((length) => greedily(chain(length)));
    expect([short.value, long.value]).toEqual([1500, 6000]);
    expect(long.stats.work).toBeLessThan(6 * short.stats.work);
  });

  it("greedy still reaches the profit behind many steps that have none", () => {
    expect(greedily(chain(6000, 2000)).value).toBe(1000);
  });

  it("a required set that needs more than fits is explained in one short sentence", () => {
    const instance = chain(60);
    instance.items[59].required = true;
    expect(solve(instance).reason).toMatch(
      /^the prerequisites "\d+", .* and \d+ more cannot be met .*"59" is required$/,
    );
  });
});

it("solving the knapsacks in turn is left out where many items and many knapsacks would make it slow", () => {
  const random = new Random(3);
  const appliesWith = (itemCount) => {
    const singles = Array.from({ length: itemCount }, (_, id) => {
      const cost = 100 + random.below(800);
      return { id, cost, profit: cost + random.below(300) };
    });
    const items = [...singles, { id: "filler", cost: 101, profit: 130, count: "unlimited" }];
    const knapsacks = Array.from({ length: 300 }, (_, id) => ({ id, capacity: 2000 + random.below(1000) }));
    const run = runOf({ items, knapsacks });
    return separateKnapsacks.appliesTo(structureOf(run.problem, run));
  };
  expect([appliesWith(100), appliesWith(5000)]).toEqual([true, false]);
});

it("an infeasible instance names the rules that conflict, and no others", () => {
  const constraints = [
    { id: "harmless", terms: { sign: 1 }, max: 1 },
    { id: "wanted", terms: { kiln: 1 }, min: 1 },
    { id: "apart", terms: { kiln: 1, shed: 1 }, max: 1 },
  ];
  const { status, reason } = solve(projects(needsShed, { constraints }));
  expect(status).toBe("infeasible");
  for (const part of ['"wanted"', '"apart"', '"kiln" requires "shed"']) expect(reason).toContain(part);
  expect(reason).not.toContain("harmless");
});

it.each([
  [
    "a constraint that limits unlimited copies",
    projects(
      { kiln: { count: "unlimited" } },
      {
        constraints: [
          { id: "demand", terms: { kiln: 1 }, min: 2 },
          { id: "supply", terms: { kiln: 1, sign: 1 }, max: 1 },
        ],
      },
    ),
    ['"demand"', '"supply"'],
  ],
  [
    "a label that ties a group's item to others",
    projects(
      { kiln: { together: "works", group: "N" }, shed: { together: "works", cost: 2 } },
      { groupTargets: { N: 1 } },
    ),
    ['"N"', '"works"'],
  ],
  [
    "the labels that rule out an odd number of sets",
    projects(
      { kiln: { together: "works" }, shed: { together: "works" }, sign: { cost: 9 } },
      { minSets: 1, maxSets: 1 },
    ),
    ["minSets 1", '"works"'],
  ],
])("the reason for infeasible names %s", (_, instance, parts) => {
  const { status, reason } = solve(instance);
  expect(status).toBe("infeasible");
  for (const part of parts) expect(reason).toContain(part);
});

it("an equation whose coefficients carry rounding errors gets a note", () => {
  const notesWith = (max) => solve(withConstraint({ terms: { kiln: 1 - 0.7, sign: -0.3 }, min: 0, max })).notes;
  expect(notesWith(0)).toEqual([expect.stringContaining("0.30000000000000004")]);
  expect(notesWith(0.01)).toEqual([]);
});

describe("explain", () => {
  it("says that a set is there only because another needs it", () => {
    const instance = projects(needsShed);
    expect(explain(instance, solve(instance)).needed).toEqual([
      { set: "shed", requiredBy: ["kiln"], together: null, constraints: [], minimums: [] },
    ]);
  });

  it("says which rule is tight, and passes over a slack one", () => {
    const constraints = [
      { id: "slack", terms: { kiln: 1, sign: 1 }, max: 5 },
      { id: "apart", terms: { kiln: 1, sign: 1 }, max: 1 },
    ];
    const instance = projects({}, { constraints });
    expect(explain(instance, solve(instance)).tightRules).toEqual([
      { rule: "constraint", id: "apart", end: "max", value: 1, limit: 1 },
    ]);
  });
});

describe("verify", () => {
  const plain = solve(projects(inGroups));

  it.each([
    [projects({ ...inGroups, kiln: { group: "N", requires: ["shed"] } }), '"kiln" is chosen without "shed"'],
    [projects({ ...inGroups, shed: { together: "a" }, sign: { group: "S", together: "a" } }), '"a"'],
    [projects(inGroups, { constraints: [{ id: "r", terms: { kiln: -1 }, min: 0 }] }), 'the constraint "r"'],
    [projects(inGroups, { groupTargets: { S: 31 } }), 'the group "S"'],
  ])("rejects a plan that breaks a rule, case %#", (instance, cause) => {
    expect(verify(instance, plain).problems.join("\n")).toContain(cause);
  });

  it("rejects a group's figure or a rule's price that was changed", () => {
    const groups = plain.groups.map((group) => ({ ...group, value: group.value - 1 }));
    expect(verify(projects(inGroups), { ...plain, groups }).problems.join()).toContain("groups");
    const instance = withConstraint({ max: 0 });
    const result = solve(instance);
    const certificate = { ...result.certificate, constraintPrices: { r: 1e6 } };
    expect(verify(instance, result).problems).toEqual([]);
    expect(verify(instance, { ...result, certificate }).problems).not.toEqual([]);
  });
});

describe("unlimited copies", () => {
  const whole = (min, max) => fc.noBias(fc.integer({ min, max }));
  const instances = fc
    .record({
      items: fc.array(fc.record({ profit: whole(0, 9), cost: whole(3, 9), count: fc.constantFrom(1, "unlimited") }), {
        minLength: 1,
        maxLength: 3,
      }),
      capacities: fc.array(whole(0, 7), { minLength: 1, maxLength: 2 }),
      limit: whole(0, 4),
    })
    .map(({ items, capacities, limit }) => ({
      items: items.map((item, at) => ({ id: `i${at}`, ...item })),
      knapsacks: capacities.map((capacity, at) => ({ id: `k${at}`, capacity })),
      constraints: [{ id: "r", terms: { i0: 1 }, max: limit }],
    }));
  /** No more than this many copies of one item can fit. */
  const counted = (instance, scale = 1) => ({
    ...instance,
    items: instance.items.map((item) => ({
      ...item,
      count: item.count === 1 ? 1 : Math.floor((14 * scale) / item.cost),
    })),
    knapsacks: instance.knapsacks.map(({ id, capacity }) => ({ id, capacity: scale * capacity })),
  });

  it("equal ample copies under brute force, for both goals and in a sweep", () => {
    fc.assert(
      fc.property(instances, whole(1, 20), (instance, target) => {
        expectSound(instance, solve(instance), bruteForce(counted(instance)));
        const { status, cost } = cheapest(instance, { target });
        expect(status === "optimal" ? cost : null).toBe(bruteForceCost(counted(instance), target));
        expect(sweep(instance, [1, 3]).map(({ value }) => value)).toEqual(
          [1, 3].map((scale) => solve(counted(instance, scale)).value),
        );
      }),
      { numRuns: 40 },
    );
  });
});

const mixed = withRules(
  fc.oneof(
    anyInstances({ rules: true, least: 1 }),
    ...["best", "threshold"].map((own) => gradedInstances(own, { least: 1 })),
  ),
);

it("the exported integer program has the optimum of brute force", () => {
  fc.assert(
    fc.property(mixed, (instance) => {
      const { program, integers } = readMps(writeMps(instance));
      const { status, objective } = solveMip({ ...program, integers });
      const optimum = bruteForce(instance);
      if (optimum === null) expect(status).toBe("infeasible");
      else expect(objective).toBeCloseTo(optimum, 6);
    }),
    { numRuns: 120 },
  );
});

it("every point of a sweep keeps the rules", () => {
  const scaled = (instance, scale) =>
    JSON.parse(JSON.stringify(instance), (key, value) => (key === "capacity" ? scale * value : value));
  fc.assert(
    fc.property(withRules(anyInstances({ least: 1 })), (instance) => {
      for (const { scale, status, value } of sweep(instance, [0.5, 1, 2]))
        expect(status === "infeasible" ? null : value).toBe(bruteForce(scaled(instance, scale)));
    }),
    { numRuns: 40 },
  );
});

describe.each(ruleFamilies)("the family %s", (family) => {
  it("has the optimum of its exported program, with threads too", async () => {
    const { instance } = everyday(family, 45, 1);
    const { program, integers } = readMps(writeMps(instance));
    const optimum = Math.round(solveMip({ ...program, integers }).objective);
    for (const result of [
      solve(instance),
      await solveCheckedAsync(check(instance), { timeLimit: Infinity }, performance.now(), fakeThreads(2)),
    ]) {
      expectSound(instance, result, optimum);
      expect(result.status).toBe("optimal");
    }
  });

  it("gets a valid answer near its bound at a size where the searches do the work", () => {
    const { instance } = everyday(family, 1500, 2);
    const result = solve(instance, { workLimit: 1.5e8 });
    expect(verify(instance, result).problems).toEqual([]);
    expect(result.gap).toBeLessThan(0.05);
  });
});

it("an answer of cheapest without knapsacks serves as the start under a budget", () => {
  const { knapsacks: _, ...open } = projects(needsShed);
  const start = cheapest(open, { target: 90 });
  const { stats } = solve(projects(needsShed), { start, workLimit: 0 });
  expect(stats.history.find(({ value }) => value === 90).foundBy).toBe("warm start");
});

describe("under tight rows that nearly every exchange breaks", () => {
  const random = new Random(5);

  it("projects with a share of the spending for each region come near the bound", () => {
    const items = Array.from({ length: 300 }, (_, j) => ({
      id: `p${j}`,
      cost: 100 + random.below(1500),
      profit: random.below(3000),
      requires: j > 0 && random.below(3) === 0 ? [`p${random.below(j)}`] : [],
    }));
    const termsOf = (region, percent) =>
      Object.fromEntries(items.map(({ id, cost }, j) => [id, cost * (100 * Number(j % 8 === region) - percent)]));
    const constraints = [0, 1, 2, 3, 4, 5, 6, 7].flatMap((region) => [
      { id: `least ${region}`, terms: termsOf(region, 12), min: 0 },
      { id: `most ${region}`, terms: termsOf(region, 13), max: 0 },
    ]);
    const instance = { items, constraints, knapsacks: [{ id: "fund", capacity: 80_000 }] };
    const result = solve(instance, { workLimit: 1e8 });
    expect(verify(instance, result).problems).toEqual([]);
    expect(result.gap).toBeLessThan(0.03);
  });

  it("a portfolio of an exact size, balanced within narrow ranges, is found and comes near the bound", () => {
    const own = new Random(11);
    const items = Array.from({ length: 1500 }, (_, j) => ({
      id: `p${j}`,
      cost: 1 + own.below(20),
      profit: own.below(20),
    }));
    const constraints = [0.5, 0.5, 0.5].map((width, at) => ({
      id: `balance ${at}`,
      terms: Object.fromEntries(items.map(({ id }) => [id, (own.below(2001) - 900) / 100])),
      min: -width,
      max: width,
    }));
    const instance = { items, constraints, minSets: 375, maxSets: 375, knapsacks: [{ id: "fund", capacity: 3000 }] };
    const result = solve(instance, { workLimit: 2e8 });
    expect(verify(instance, result).problems).toEqual([]);
    expect(result.gap).toBeLessThan(0.01);
  });

  it("features with prerequisites, each for two of six teams, come near the bound", () => {
    const own = new Random(12);
    const items = Array.from({ length: 400 }, (_, j) => ({
      id: j,
      cost: 1 + own.below(20),
      profit: own.below(3) === 0 ? 0 : own.below(60),
      requires: j > 0 ? [Math.max(0, j - 1 - own.below(30))] : [],
      onlyKnapsacks: [j % 6, (j + 1 + own.below(5)) % 6],
    }));
    const instance = { items, knapsacks: Array.from({ length: 6 }, (_, id) => ({ id, capacity: 150 + 30 * id })) };
    const result = solve(instance, { workLimit: 1e8 });
    expect(verify(instance, result).problems).toEqual([]);
    expect(result.gap).toBeLessThan(0.02);
  });

  it("cutting patterns with unlimited copies come near the bound", () => {
    const items = Array.from({ length: 150 }, (_, j) => ({ id: `pattern ${j}`, count: "unlimited" }));
    const constraints = Array.from({ length: 12 }, (_, at) => ({
      id: `length ${at}`,
      terms: Object.fromEntries(items.filter(() => random.below(4) === 0).map(({ id }) => [id, 1 + random.below(2)])),
      min: 50 + random.below(200),
    }));
    const instance = { items, constraints, knapsacks: [{ id: "stock", capacity: 1000 }] };
    const result = cheapest(instance, { target: 0, workLimit: 1e8 });
    expect(verify(instance, result).problems).toEqual([]);
    expect(result.cost - result.lowerBound).toBeLessThanOrEqual(2);
  });
});
