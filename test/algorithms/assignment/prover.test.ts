/** A search that finds the optimum early can hide a false proof. So here the bounds and the tree work alone, and must find it themselves. */
import fc from "fast-check";
import { expect, it } from "vitest";
import { Prover } from "../../../src/algorithms/assignment/siting/prover.js";
import { Monitor } from "../../../src/algorithms/engine/monitor.js";
import { Pacing } from "../../../src/algorithms/engine/pacing.js";
import { decimalOf, nearestNumber } from "../../../src/base/decimal-sum.js";
import { Random } from "../../../src/base/random.js";
import { Work } from "../../../src/base/work.js";
import { check } from "../../../src/check/instance.js";
import { checkNearest } from "../../../src/check/nearest.js";
import { compileSites } from "../../../src/solver/sites/compile.js";
import { siteRun } from "../../../src/solver/sites/run.js";
import { gradedInstances, nearestInstances } from "../../support/instances.js";
import { RULES, withRules } from "../../support/rules.js";
import { bruteForceSites, withCapacities } from "../../support/sites.js";

const SHAPE = { sets: 6, knapsacks: 3, least: 1 };
const TARGET = 25;

it.each(["value", "cost", "total"])("the tree alone finds the best %s under capacities, limits and rules", (seeks) => {
  const plain =
    seeks === "total"
      ? nearestInstances(SHAPE)
      : gradedInstances("any", SHAPE).filter(({ sets }) => sets !== undefined);
  const rules = RULES.filter((rule) => seeks !== "total" || rule !== "groupTargets");
  fc.assert(
    fc.property(withCapacities(fc.oneof(plain, withRules(plain, rules))), (instance) => {
      const work = new Work();
      const frame = { work, monitor: new Monitor(work), random: new Random(1), pacing: new Pacing(1e9, () => 0) };
      const checked = (seeks === "total" ? checkNearest : check)(instance);
      const run = siteRun(
        frame,
        compileSites(checked, { seeks, target: TARGET, least: decimalOf(TARGET) }, work),
        null,
      );
      const { incumbent, judge } = run;
      const optimum = bruteForceSites(instance, seeks, TARGET);
      // Where there is no answer, the run without capacities or a plain reason may have to say so.
      fc.pre(optimum !== null);
      for (const _ of new Prover(run).run()) if (incumbent.isOptimal || incumbent.isRefuted) break;
      expect(nearestNumber(judge.figureOf(incumbent.answers[0].packing))).toBe(optimum);
    }),
    { numRuns: Number(process.env.RUNS ?? 40) },
  );
});
