import { createHash } from "node:crypto";
import { expect, it } from "vitest";
import { everyday, families, ruleFamilies, usualSize } from "../../bench/everyday/families.js";
import { IDLE_RULE_NAMES, withIdleRules } from "../../bench/everyday/idle-rules.js";
import { cheapest, nearest, solve } from "../../src/index.js";

it("the everyday families keep their instances, on which tests and published figures depend", () => {
  const cases = families.map((family) => everyday(family, usualSize(family), 1));
  expect(cases).toHaveLength(40);
  const hashOf = (some) => createHash("sha256").update(JSON.stringify(some)).digest("hex").slice(0, 16);
  expect(hashOf(cases)).toBe("e113e4901a0e1e71");
  expect(hashOf(ruleFamilies.map((family) => everyday(family, 24, 1)))).toBe("11667f9c5b8b298d");
});

it("the idle rules change the instance, and leave its optimum as it is", () => {
  const optimumOf = ({ goal, instance, options }) => {
    const { status, distance, cost, value } = { solve, cheapest, nearest }[goal](instance, options);
    return [status, distance ?? cost ?? value];
  };
  const tried = new Set();
  for (const family of ["fair-cover", "diet", "median-budget"]) {
    const plain = everyday(family, 30, 2);
    const [, optimum] = optimumOf(plain);
    for (const { rule, problem } of withIdleRules(plain)) {
      expect(problem.instance, rule).not.toEqual(plain.instance);
      expect(optimumOf(problem), `${family}: ${rule}`).toEqual(["optimal", optimum]);
      tried.add(rule);
    }
  }
  expect([...tried].sort()).toEqual([...IDLE_RULE_NAMES].sort());
});
