/** What a rule that cannot bind costs. Counted work does not depend on the compiler's state, so all runs share this process. */
import { cheapest, nearest, solve, verify } from "../../src/index.js";
import type { EverydayCase } from "../everyday/case.js";
import { IDLE_RULE_NAMES, withIdleRules } from "../everyday/idle-rules.js";
import { EVERYDAY_WORK_LIMIT, everydaySample, type Sampled } from "../everyday/sample.js";
import { ensure, geometricMean, type Suite, seedWords, times, tracked } from "../measure.js";
import {
  type AnyResult,
  directionOf,
  ensureConsistent,
  hasSameValue,
  isProved,
  type Outcome,
  outcomeOf,
} from "../outcome.js";

const SEED_COUNT = 2;
/** A rule is harmless if it keeps the value and the status, and multiplies the work by at most this. */
const HARMLESS_RATIO = 1.3;

interface Trial {
  readonly family: string;
  readonly name: string;
  readonly rule: string;
  readonly plain: Outcome;
  readonly ruled: Outcome;
}

function run({ goal, instance, options }: EverydayCase): Outcome {
  const call = { solve, cheapest, nearest }[goal] as (instance: object, options: object) => AnyResult;
  const result = call(instance, { ...options, workLimit: EVERYDAY_WORK_LIMIT });
  const { problems } = verify(instance, result);
  ensure(problems.length === 0, problems.join("\n"));
  return outcomeOf(result);
}

function trialsOf({ family, name, problem }: Sampled): Trial[] {
  const plain = run(problem);
  return withIdleRules(problem).map(({ rule, problem: withRule }) => {
    const ruled = run(withRule);
    ensureConsistent(`${name} (${rule})`, directionOf(problem.goal), {
      "the plain run": plain,
      "the run with the rule": ruled,
    });
    return { family, name, rule, plain, ruled };
  });
}

const keepsValue = ({ plain, ruled }: Trial): boolean => hasSameValue(plain, ruled);
const keepsStatus = ({ plain, ruled }: Trial): boolean => plain.status === ruled.status;
/** The 1 keeps the ratio finite where checking the input already gives the proof. */
const ratioOf = ({ plain, ruled }: Trial): number => (ruled.work + 1) / (plain.work + 1);
const isHarmless = (trial: Trial): boolean =>
  keepsValue(trial) && keepsStatus(trial) && ratioOf(trial) <= HARMLESS_RATIO;

const COLUMNS = [
  "Cases",
  "Same value",
  "Same status",
  `Both, in ${HARMLESS_RATIO}× the work`,
  "Mean work",
  "Worst work",
  "Worst case",
];

/** The ratios leave out the cases that have no proof without the rule, since those runs all end at the limit. */
function cellsOf(trials: Trial[], describe: (worst: Trial) => string): (string | number)[] {
  const counts = [keepsValue, keepsStatus, isHarmless].map((test) => trials.filter(test).length);
  const proved = trials.filter(({ plain }) => isProved(plain)).sort((a, b) => ratioOf(b) - ratioOf(a));
  if (proved.length === 0) return [trials.length, ...counts, "none", "none", "none"];
  const ratios = proved.map(ratioOf);
  const worst = ratios[0] > 1 ? describe(proved[0]) : "none";
  return [trials.length, ...counts, times(geometricMean(ratios)), times(ratios[0]), worst];
}

export const idleRulesSuite: Suite = {
  name: "idle-rules",
  run(_, selection) {
    const trials = tracked(everydaySample(selection, SEED_COUNT), trialsOf).flat();
    const rowOf = (label: string, own: Trial[]) => [label, ...cellsOf(own, ({ name }) => name)];
    return {
      header: ["Rule", ...COLUMNS],
      rows: [
        ...IDLE_RULE_NAMES.map((rule) =>
          rowOf(
            rule,
            trials.filter((own) => own.rule === rule),
          ),
        ),
        rowOf("All", trials),
      ],
      summary: `The cases have ${seedWords(selection, SEED_COUNT)}.`,
      details: {
        header: ["Family", ...COLUMNS],
        rows: [...new Set(trials.map(({ family }) => family))].map((family) => [
          `\`${family}\``,
          ...cellsOf(
            trials.filter((own) => own.family === family),
            ({ rule }) => rule,
          ),
        ]),
      },
    };
  },
};
