/**
 * Rules that leave the optimum of an everyday case as it is. The two minimums rest on an optimum that chooses at least
 * one set, which holds in every family. The other rules exclude no answer at all.
 */
import type { Amounts, Coverage, CoverSet, Instance, Knapsack, SetRules } from "../../src/index.js";
import type { EverydayCase } from "./case.js";

/** Returns the instance with the rule, or `null` if the case has such a rule already or cannot take it. */
type IdleRule = (instance: Partial<Instance>, goal: EverydayCase["goal"]) => Partial<Instance> | null;

/** Far more than any everyday case can choose, spend or use. */
const HUGE = 1e6;

/** Changes the sets, or the items where those are what is chosen. */
function withChoices(instance: Partial<Instance>, change: (row: SetRules, at: number) => SetRules): Partial<Instance> {
  const key = instance.sets ? "sets" : "items";
  return { ...instance, [key]: instance[key]?.map((row, at) => ({ ...row, ...change(row, at) })) };
}

function withKnapsacks(
  instance: Partial<Instance>,
  change: (knapsack: Knapsack) => Partial<Knapsack>,
): Partial<Instance> | null {
  const knapsacks = instance.knapsacks?.map((knapsack) => ({ ...knapsack, ...change(knapsack) }));
  return knapsacks ? { ...instance, knapsacks } : null;
}

/** Every set uses from 1 to 7 of the resource `idle`. */
const withResource = (instance: Partial<Instance>): Partial<Instance> =>
  withChoices(instance, ({ uses }, at) => ({ uses: { ...uses, idle: 1 + (at % 7) } }));

const withIdle = (amounts: Amounts | undefined, idle: number): Amounts => ({ ...amounts, idle });

/** With amounts and needs of 1, every kind of coverage is plain coverage. */
const degreesOfOne =
  (coverage: Coverage): IdleRule =>
  (instance, goal) => {
    if (goal === "nearest" || instance.coverage || !instance.sets) return null;
    return { ...instance, coverage, sets: instance.sets.map((set) => ({ ...set, amounts: set.items.map(() => 1) })) };
  };

const extraSet =
  (make: (first: CoverSet) => Omit<CoverSet, "id">): IdleRule =>
  (instance) =>
    instance.sets ? { ...instance, sets: [...instance.sets, { ...make(instance.sets[0]), id: "idle" }] } : null;

const RULES: Record<string, IdleRule> = {
  "`minSets: 1`": (instance) => (instance.minSets ? null : { ...instance, minSets: 1 }),
  "A tiny minimum": (instance) => ({ ...withResource(instance), minimums: withIdle(instance.minimums, 1) }),
  "A huge `maxSets`": (instance) => (instance.maxSets ? null : { ...instance, maxSets: HUGE }),
  "A huge `maxSets` on each knapsack": (instance) => withKnapsacks(instance, ({ maxSets = HUGE }) => ({ maxSets })),
  "A huge limit": (instance) => ({ ...withResource(instance), limits: withIdle(instance.limits, HUGE) }),
  "A huge limit on each knapsack": (instance) =>
    withKnapsacks(withResource(instance), ({ limits }) => ({ limits: withIdle(limits, HUGE) })),
  "A huge cluster": (instance) =>
    instance.clusters
      ? null
      : withKnapsacks({ ...instance, clusters: [{ id: "idle", capacity: HUGE }] }, () => ({ cluster: "idle" })),
  "Lists that name every knapsack": (instance) => {
    const all = instance.knapsacks?.map(({ id }) => id);
    const rows: readonly SetRules[] = instance.sets ?? instance.items ?? [];
    if (!all || rows.every(({ onlyKnapsacks }) => onlyKnapsacks)) return null;
    return withChoices(instance, ({ onlyKnapsacks = all }) => ({ onlyKnapsacks }));
  },
  "`best` with amounts of 1": degreesOfOne("best"),
  "`proportional` with amounts of 1": degreesOfOne("proportional"),
  "`threshold` with amounts of 1": degreesOfOne("threshold"),
  "An excluded copy of a set": extraSet((first) => ({ ...first, excluded: true })),
  "An existing set without items": (instance, goal) =>
    goal === "nearest" ? null : extraSet(() => ({ cost: 1, items: [], existing: true }))(instance, goal),
};

export const IDLE_RULE_NAMES = Object.keys(RULES);

/** The case with each rule that it can take, one at a time. */
export function withIdleRules(problem: EverydayCase): { rule: string; problem: EverydayCase }[] {
  return Object.entries(RULES).flatMap(([rule, add]) => {
    const instance = add(problem.instance as Partial<Instance>, problem.goal);
    return instance ? [{ rule, problem: { ...problem, instance } }] : [];
  });
}
