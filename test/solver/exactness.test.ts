import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { solve } from "../../src/index.js";
import { expectSound, refusal } from "../support/checks.js";
import { AWKWARD, anyInstances, cargo } from "../support/instances.js";
import { bruteForce, isAllowed } from "../support/oracles.js";

const KINDS = {
  "plain instances": [{ sets: 10 }, 600],
  "rules mixed at random": [{ rules: true }, 1500],
  "long decimals and extreme sizes": [{ numbers: AWKWARD }, 800],
  "rules and long decimals together": [{ rules: true, numbers: AWKWARD }, 800],
};

/** Whether the instance has something that the paper's algorithms do not cover. */
function isBeyond(algorithm, instance) {
  if (algorithm === "greedy") return false;
  const rows = instance.sets ?? instance.items;
  const isLimited = ({ maxSets, limits = {}, parent }) =>
    maxSets !== undefined || parent !== undefined || Object.keys(limits).length > 0;
  if ([instance, ...instance.knapsacks, ...instance.clusters].some(isLimited) || rows.some((row) => row.required))
    return true;
  const isTied = (row) =>
    instance.knapsacks.some((knapsack) => !isAllowed(instance, { ...row, excluded: false }, knapsack));
  return algorithm !== "pipage" && (instance.sets !== undefined || rows.some(isTied));
}

describe.each(Object.entries(KINDS))("on %s", (_, [options, numRuns]) => {
  it("auto has the status and the value of brute force", () => {
    const seen = new Set();
    fc.assert(
      fc.property(anyInstances(options), (instance) => {
        const [result, optimum] = [solve(instance), bruteForce(instance)];
        expectSound(instance, result, optimum);
        expect(result.status).toBe(optimum === null ? "infeasible" : "optimal");
        expect(result.stoppedBy).toBe("proof");
        seen.add(result.status).add(result.certificate.boundSource);
      }),
      { numRuns },
    );
    expect([...seen]).toEqual(
      expect.arrayContaining(["optimal", "prices", "search", ...(options.rules ? ["infeasible"] : [])]),
    );
  });

  it("the bound holds wherever the work limit cuts a run", () => {
    let cut = 0;
    fc.assert(
      fc.property(anyInstances({ ...options, least: 1 }), (instance) => {
        const optimum = bruteForce(instance);
        for (const workLimit of [0, 1e4, 3e4, 6e4, 1e5, 2e5, 4e5]) {
          const result = solve(instance, { workLimit });
          expectSound(instance, result, optimum);
          cut += Number(result.stoppedBy === "work");
        }
      }),
      { numRuns: 100 },
    );
    expect(cut).toBeGreaterThan(50);
  });

  it("every fixed algorithm is sound, and refuses exactly the instances that it cannot honour", () => {
    const solved = new Set();
    fc.assert(
      fc.property(
        anyInstances(options),
        fc.constantFrom("greedy", "pipage", "greedy-lp", "iterative"),
        (instance, algorithm) => {
          if (isBeyond(algorithm, instance))
            return void expect(refusal(() => solve(instance, { algorithm }))).toMatch(
              /cannot honour|only instances without sets/,
            );
          expectSound(instance, solve(instance, { algorithm }), bruteForce(instance));
          solved.add(algorithm);
        },
      ),
      { numRuns: 1200 },
    );
    expect(solved.size).toBe(4);
  });
});

it("the certificate holds for the caller's capacities, where the solver's are rounded down", () => {
  const items = [
    [4 / 3, 1],
    [1, 1],
    [3, 3],
  ].map(([cost, profit], id) => ({ id: `i${id}`, cost, profit }));
  const whole = fc.integer({ min: 1, max: 16 });
  fc.assert(
    fc.property(whole, whole, whole, fc.constantFrom("auto", "greedy", "pipage"), (a, b, shared, algorithm) => {
      const instance = {
        items: [...items, { id: "dear", cost: 8 / 3, profit: 0 }, { id: "idle", cost: 4 / 3, profit: 0 }],
        knapsacks: [a, b].map((thirds, id) => ({ id: `k${id}`, capacity: thirds / 3, cluster: "c" })),
        clusters: [{ id: "c", capacity: (shared + 10) / 3 }],
      };
      expectSound(instance, solve(instance, { algorithm }), bruteForce(instance));
    }),
    { numRuns: 300, examples: [[11, 5, 16, "greedy"]] },
  );
});

it.each(["pipage", "greedy-lp", "iterative"])("%s claims no factor that only rounded profits reach", (algorithm) => {
  const instance = cargo(
    [
      [1, 2e-12],
      [3, 1.2e-11],
      [4, 7e9],
    ],
    [[3, [3]]],
  );
  expectSound(instance, solve(instance, { algorithm }), 1.2e-11);
});
