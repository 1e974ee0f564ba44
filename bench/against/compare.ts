/** Ranks the differences between two versions' runs, and lays them out side by side. */
import { geometricMean, seconds, type Table, times } from "../measure.js";
import { type Direction, isProved, type Outcome } from "../outcome.js";

export interface Pair {
  readonly name: string;
  readonly direction: Direction;
  readonly before: Outcome;
  readonly after: Outcome;
}

/** Counted work has no noise, but any change to a search moves it by about this factor. */
const WORK_FACTOR = 1.25;
/** The clock is noisy, so a time must differ by both of these. */
const TIME = { factor: 1.5, seconds: 0.1 };

/** How much larger `after` is, as a fraction. Differences of rounding count as 0. */
function growth(before: number, after: number): number {
  if (before === after) return 0;
  const fraction = (after - before) / Math.max(Math.abs(before), Math.abs(after));
  return Number.isNaN(fraction) ? Math.sign(after - before) : Math.abs(fraction) > 1e-8 ? fraction : 0;
}

function beyond(factor: number, before: number, after: number): number {
  return Math.max(before, after) > factor * Math.min(before, after) ? growth(before, after) : 0;
}

type Aspect = "proof" | "value" | "bound" | "work" | "time";

/** From the gravest difference to the lightest. Each loss is positive if the new version is worse. */
const CRITERIA: readonly { aspect: Aspect; worse: string; better: string; loss: (pair: Pair) => number }[] = [
  {
    aspect: "proof",
    worse: "proof lost",
    better: "proof gained",
    loss: ({ before, after }) => +isProved(before) - +isProved(after),
  },
  {
    aspect: "value",
    worse: "worse value",
    better: "better value",
    loss: ({ before, after, direction }) =>
      -direction * growth(before.value ?? -direction * Infinity, after.value ?? -direction * Infinity),
  },
  {
    aspect: "bound",
    worse: "worse bound",
    better: "better bound",
    loss: ({ before, after, direction }) => direction * growth(before.bound, after.bound),
  },
  {
    aspect: "work",
    worse: "more work",
    better: "less work",
    loss: ({ before, after }) => beyond(WORK_FACTOR, before.work, after.work),
  },
  {
    aspect: "time",
    worse: "slower",
    better: "faster",
    loss: ({ before, after }) =>
      Math.abs(after.seconds - before.seconds) > TIME.seconds ? beyond(TIME.factor, before.seconds, after.seconds) : 0,
  },
];

/** The gravest difference of a pair. A larger `severity` is worse, and 0 means no difference. */
function changeOf(pair: Pair): { aspect?: Aspect; words: string; severity: number } {
  for (const [at, { aspect, worse, better, loss }] of CRITERIA.entries()) {
    const amount = loss(pair);
    if (amount === 0) continue;
    return {
      aspect,
      words: amount > 0 ? worse : better,
      severity: Math.sign(amount) * 3 * (CRITERIA.length - at) + amount,
    };
  }
  return { words: "same", severity: 0 };
}

const rank = (pairs: readonly Pair[]) =>
  pairs.map((pair) => ({ ...pair, ...changeOf(pair) })).sort((a, b) => b.severity - a.severity);

/** How many pairs are worse in one aspect, and how many are better. */
export function tally(pairs: readonly Pair[], aspect: Aspect): [worse: number, better: number] {
  const losses = CRITERIA.filter((criterion) => criterion.aspect === aspect).flatMap(({ loss }) => pairs.map(loss));
  return [losses.filter((loss) => loss > 0).length, losses.filter((loss) => loss < 0).length];
}

/** The pairs that are worse in more than the noisy time, the gravest first. */
export const gravestLosses = (pairs: readonly Pair[]): string[] =>
  rank(pairs)
    .filter(({ aspect, severity }) => severity > 0 && aspect !== "time")
    .map(({ name, words }) => `${name} (${words})`);

const provedByBoth = (pairs: readonly Pair[]): Pair[] =>
  pairs.filter(({ before, after }) => isProved(before) && isProved(after));

/** The geometric mean of after over before, among the pairs that both prove. */
export function ratioToProof(pairs: readonly Pair[], key: "work" | "seconds"): string {
  const ratios = provedByBoth(pairs).map(({ before, after }) => (after[key] + 1e-9) / (before[key] + 1e-9));
  return ratios.length > 0 ? times(geometricMean(ratios)) : "none";
}

const figure = (value: number | null): string => (value === null ? "none" : String(Number(value.toPrecision(10))));

const COLUMNS: Record<string, (outcome: Outcome) => string> = {
  Value: ({ value }) => figure(value),
  Bound: ({ bound }) => figure(bound),
  Status: ({ status }) => status,
  Work: ({ work }) => `${Number((work / 1e6).toPrecision(3))}M`,
  Time: (outcome) => seconds(outcome.seconds),
};

export function comparison(pairs: readonly Pair[]): Table {
  const ranked = rank(pairs);
  const counts = [...new Set(ranked.map(({ words }) => words))].map(
    (words) => `${words}: ${ranked.filter((row) => row.words === words).length}`,
  );
  const proved = provedByBoth(pairs);
  const ratios = ` The ${proved.length} that both prove take ${ratioToProof(pairs, "work")} the work and ${ratioToProof(pairs, "seconds")} the time, as geometric means.`;
  return {
    header: ["Instance", "Change", ...Object.keys(COLUMNS)],
    rows: ranked.map(({ name, words, before, after }) => [
      name,
      words,
      ...Object.values(COLUMNS).map((cell) =>
        cell(before) === cell(after) ? cell(after) : `${cell(before)} → ${cell(after)}`,
      ),
    ]),
    summary: `Of ${pairs.length} instances, ${counts.join("; ")}.${proved.length > 0 ? ratios : ""}`,
  };
}
