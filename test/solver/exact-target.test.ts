/** A target is compared with the exact value, although a result prints that value rounded. */
import { expect, it } from "vitest";
import { cheapest, verify } from "../../src/index.js";
import { readResult } from "../../src/io/index.js";
import { solverCase } from "../support/files.js";

// The set "third" costs 1 and earns 100 + 3 × 0.3333333333333333, which is below 101 and prints as 101.
const instance = solverCase("target-ulp");
const [third] = instance.sets;

it.each(["auto", "greedy"])("%s does not reach a target by rounding the value", (algorithm) => {
  const result = cheapest(instance, { target: 101, algorithm });
  expect([result.cost, result.value, verify(instance, result).problems]).toEqual([5, 103, []]);
});

it("the dearer answer is proved the cheapest", () => {
  expect(cheapest(instance, { target: 101 })).toMatchObject({ status: "optimal", lowerBound: 5 });
});

it("a saved result that falls short by less than a number can show still opens, and verify rejects it", () => {
  const saved = { ...cheapest(instance, { target: 100.5 }), target: 101 };
  const result = readResult(JSON.stringify(saved));
  expect(result).toMatchObject({ cost: 1, value: 101, target: 101 });
  expect(verify(instance, result).problems).toEqual([expect.stringMatching(/a little less than 101, which is short/)]);
});

// Earlier releases saved such targets with answers whose exact value is just below.
it.each([
  ["it is what all sets earn together", { ...instance, sets: [third] }, 101],
  [
    "it has more digits than a number holds for certain",
    { ...instance, items: [{ id: "a", profit: 2 }, instance.items[1]] },
    100.66666666666667,
  ],
])("a value that prints as the target reaches it if %s", (_, own, target) => {
  const result = cheapest(own, { target });
  expect(result).toMatchObject({ status: "optimal", cost: 1, value: target });
  expect(verify(own, readResult(JSON.stringify(result))).problems).toEqual([]);
});

it("a target that the existing sets miss in the last digit needs another set, or is out of reach", () => {
  const items = [18, 6.000000000000001, 1].map((profit, id) => ({ id, profit }));
  const sets = [
    { id: "old", cost: 1, existing: true, items: [0, 1] },
    { id: "new", cost: 3, items: [2] },
  ];
  const options = { target: 24.000000000000004 };
  expect(cheapest({ items, sets }, options)).toMatchObject({ status: "optimal", cost: 3 });
  expect(cheapest({ items, sets: sets.slice(0, 1) }, options).status).toBe("infeasible");
});

it("the reason does not say that the target itself can be covered", () => {
  const items = [0.9999999999999999, 33, 5].map((profit, id) => ({ id, profit, cost: id === 2 ? 2 : 1 }));
  const { reason } = cheapest({ items, knapsacks: [{ id: "k", capacity: 2 }] }, { target: 34 });
  expect(reason).toContain("only a little less than 34 can be covered");
});
