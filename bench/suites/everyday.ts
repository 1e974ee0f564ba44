/** Small everyday problems, cold, beside native HiGHS on the textbook model. */
import { coldCall } from "../cold.js";
import { type PeerOutcome, runHighsOn } from "../everyday/highs.js";
import { everydaySample, type Sampled } from "../everyday/sample.js";
import {
  geometricMean,
  median,
  percent,
  type Suite,
  seconds,
  seedWords,
  type Table,
  times,
  tracked,
} from "../measure.js";
import {
  type AnyResult,
  directionOf,
  ensureConsistent,
  hasSameValue,
  isProved,
  type Outcome,
  outcomeOf,
} from "../outcome.js";

/** Both solvers get this many seconds, and a run without a proof counts as that long. */
const TIME_LIMIT = 1.5;
/** A case counts if HiGHS proves it within this many seconds. */
const EASY_SECONDS = 0.5;
const SEED_COUNT = 5;

interface Race {
  readonly family: string;
  readonly name: string;
  readonly ours: Outcome;
  readonly highs: PeerOutcome;
}

function race({ family, name, problem }: Sampled): Race {
  const { goal, instance, options } = problem;
  const highs = runHighsOn(problem, TIME_LIMIT);
  const ours = outcomeOf(coldCall<AnyResult>(goal, instance, { ...options, timeLimit: TIME_LIMIT }));
  ensureConsistent(name, directionOf(goal), { coverpack: ours, HiGHS: highs });
  return { family, name, ours, highs };
}

const timeOf = (run: PeerOutcome): number => (isProved(run) ? run.seconds : TIME_LIMIT);
const isEasy = ({ highs }: Race): boolean => timeOf(highs) <= EASY_SECONDS;
const provedOf = (races: Race[]): number => races.filter(({ ours }) => isProved(ours)).length;
const atOptimumOf = (races: Race[]): number => races.filter(({ ours, highs }) => hasSameValue(ours, highs)).length;
const ratioOf = (races: Race[]): string =>
  races.length > 0 ? times(geometricMean(races.map(({ ours, highs }) => timeOf(ours) / highs.seconds))) : "none";

function byFamily(races: Race[]): Table {
  const misses = races.filter((own) => isEasy(own) && !isProved(own.ours));
  return {
    header: ["Family", "Cases that count", "Proved", "At the optimum", "Time ratio", "Our median", "HiGHS's median"],
    rows: [...new Set(races.map(({ family }) => family))].map((family) => {
      const all = races.filter((own) => own.family === family);
      const easy = all.filter(isEasy);
      const medians = (["ours", "highs"] as const).map((side) => median(all.map((own) => timeOf(own[side]))));
      return [
        `\`${family}\``,
        `${easy.length} of ${all.length}`,
        provedOf(easy),
        atOptimumOf(easy),
        ratioOf(easy),
        ...medians.map((time) => (time === TIME_LIMIT ? "no proof" : seconds(time))),
      ];
    }),
    summary:
      misses.length > 0 ? `Unproved among those that count: ${misses.map(({ name }) => name).join("; ")}.` : undefined,
  };
}

export const everydaySuite: Suite = {
  name: "everyday",
  needsNative: true,
  run(_, selection) {
    const races = tracked(everydaySample(selection, SEED_COUNT), race);
    const [easy, others] = [races.filter(isEasy), races.filter((own) => !isEasy(own))];
    const share = (part: number): string => (easy.length > 0 ? `${part} (${percent(part / easy.length, 1)})` : "0");
    return {
      header: [
        `Cases that HiGHS proves in ${seconds(EASY_SECONDS)}`,
        `We prove in ${seconds(TIME_LIMIT)}`,
        "At the optimum",
        "Our time as a multiple of its time",
      ],
      rows: [[`${easy.length} of ${races.length}`, share(provedOf(easy)), share(atOptimumOf(easy)), ratioOf(easy)]],
      summary: `The cases have ${seedWords(selection, SEED_COUNT)}. Of the other ${others.length}, we prove ${provedOf(others)} in ${seconds(TIME_LIMIT)}, and HiGHS proves ${others.filter(({ highs }) => isProved(highs)).length}.`,
      details: byFamily(races),
    };
  },
};
