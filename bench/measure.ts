/** What every suite shares: its shape, the clock, the checks and the formats. */

/** Generated instances for the published comparisons begin at this seed. Tune on lower ones. */
export const REPORTING_SEED = 701;

export interface Table {
  header: string[];
  rows: (string | number)[][];
  /** A sentence below the table. */
  summary?: string;
  /** A second table that breaks this one down. Its marker is the suite's name with `-details` added. */
  details?: Table;
}

/** Which generated cases to run. Without a key, a suite runs all that it publishes. */
export interface Selection {
  /** The first seed. */
  readonly seed: number;
  readonly seedCount?: number;
  readonly families?: readonly string[];
  readonly methods?: readonly string[];
}

export interface Suite {
  name: string;
  needsData?: boolean;
  /** It runs the native solvers. */
  needsNative?: boolean;
  /** It is published for two Nodes, so `--write` needs `CURRENT_NODE`. */
  comparesNodes?: boolean;
  /** It times calls in this process, after a warm-up. */
  isWarm?: boolean;
  /** `data` is the folder of public files, if one was given. */
  run: (data: string, selection: Selection) => Table | Promise<Table>;
}

export const seedsOf = ({ seed, seedCount }: Selection, usualCount: number): number[] =>
  Array.from({ length: seedCount ?? usualCount }, (_, at) => seed + at);

export function seedWords(selection: Selection, usualCount: number): string {
  const seeds = seedsOf(selection, usualCount);
  return seeds.length === 1 ? `the seed ${seeds[0]}` : `the seeds ${seeds[0]} to ${seeds.at(-1)}`;
}

/** Maps the cases, and shows on a terminal which one is running. */
export function tracked<C extends { name: string }, R>(cases: readonly C[], run: (own: C) => R, prefix = ""): R[] {
  const show = (text: string): boolean => process.stderr.isTTY && process.stderr.write(`\r\u001b[K${text}`);
  const results = cases.map((own, at) => {
    show(`${prefix}${at + 1} of ${cases.length}: ${own.name}`);
    return run(own);
  });
  show("");
  return results;
}

export function timed<T>(action: () => T): [result: T, seconds: number] {
  const started = performance.now();
  const result = action();
  return [result, (performance.now() - started) / 1000];
}

/** The median time of three runs, or the time of one if that is long. */
export function typicalTime(run: () => number): number {
  const first = run();
  return first > 3 ? first : median([first, run(), run()]);
}

export function ensure(condition: boolean, fault: string): void {
  if (!condition) throw new Error(fault);
}

/** `kind` completes "… is not", as "a suite" does. */
export function ensureAmong(names: readonly string[], known: readonly string[], kind: string): void {
  for (const name of names) ensure(known.includes(name), `"${name}" is not ${kind}; choose from ${known.join(", ")}`);
}

export function ensureClose(value: number | null, expected: number, what: string): void {
  ensure(
    Math.abs(Number(value) - expected) <= 1e-6 * Math.max(1, Math.abs(expected)),
    `${what}: ${value}, not ${expected}`,
  );
}

export const mean = (values: number[]): number => values.reduce((a, b) => a + b, 0) / values.length;
export const geometricMean = (values: number[]): number => Math.exp(mean(values.map(Math.log)));
export const median = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];
export const percent = (share: number, places = 2): string => `${(100 * share).toFixed(places)}%`;
export const seconds = (time: number): string => `${Number(time.toPrecision(time < 0.1 ? 2 : 3))} s`;
export const milliseconds = (time: number): string => `${time.toFixed(time < 10 ? 2 : 0)} ms`;
export const times = (ratio: number): string => `${ratio.toFixed(ratio < 10 ? 2 : 0)}×`;
export const count = (number: number): string => number.toLocaleString("en-US");
