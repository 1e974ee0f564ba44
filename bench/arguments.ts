/** Reads and checks the benchmark's command line. */
import { parseArgs } from "node:util";
import { METHOD_NAMES } from "./builds.js";
import { families } from "./everyday/families.js";
import { ensure, ensureAmong, REPORTING_SEED, type Selection } from "./measure.js";

export interface Arguments {
  /** The suites to run. */
  readonly suites: readonly string[];
  readonly selection: Selection;
  readonly data?: string;
  readonly write: boolean;
  readonly against?: { readonly commit: string; readonly seed: number };
  readonly without: readonly string[];
}

const ON_SEVERAL_SEEDS = [
  "everyday",
  "idle-rules",
  "few-sets",
  "methods",
  "rule-proofs",
  "rule-bounds",
  "assign-fleets",
  "assign-large",
  "capacity-map",
  "capacity-idle",
] as const;

/** The suites that read each flag of the selection. */
const READERS = {
  seed: [...ON_SEVERAL_SEEDS, "fair-map", "early-answers", "prompt-stop"],
  seeds: ON_SEVERAL_SEEDS,
  family: ["everyday", "idle-rules", "methods"],
  method: ["methods"],
} as const;

function wholeNumber(flag: string, text: string | undefined, least: number): number | undefined {
  if (text === undefined) return undefined;
  ensure(
    /^\d+$/.test(text) && Number(text) >= least,
    `--${flag}: expected a whole number from ${least} on, found "${text}"`,
  );
  return Number(text);
}

export function readArguments(args: string[], suiteNames: readonly string[]): Arguments {
  const { values, positionals } = parseArgs({
    args,
    options: {
      data: { type: "string" },
      write: { type: "boolean", default: false },
      against: { type: "string" },
      seed: { type: "string" },
      seeds: { type: "string" },
      family: { type: "string", multiple: true },
      method: { type: "string", multiple: true },
      without: { type: "string", multiple: true },
    },
    allowPositionals: true,
  });
  const { data, write, against, family, method, without = [] } = values;
  ensureAmong(positionals, suiteNames, "a suite");
  ensureAmong(family ?? [], families, "an everyday family");
  ensureAmong([...without, ...(method ?? [])], METHOD_NAMES, "a method of the portfolio");
  const suites = positionals.length > 0 || against ? positionals : suiteNames;
  for (const flag of ["seed", "seeds", "family", "method"] as const) {
    const isRead = READERS[flag].some((name) => suites.includes(name)) || (flag === "seed" && against !== undefined);
    const readers = [...READERS[flag], ...(flag === "seed" ? ["--against"] : [])];
    ensure(values[flag] === undefined || isRead, `--${flag} applies only to ${readers.join(", ")}`);
  }
  for (const flag of ["without", "family", "method"] as const)
    ensure(
      !(write && values[flag]),
      `--write publishes whole tables of the whole solver, so it cannot go with --${flag}`,
    );
  ensure(
    !(against && without.length > 0 && suites.length > 0),
    "--without goes with suites or with --against, not with both",
  );
  const seed = wholeNumber("seed", values.seed, 0);
  return {
    suites,
    selection: {
      seed: seed ?? REPORTING_SEED,
      seedCount: wholeNumber("seeds", values.seeds, 1),
      families: family,
      methods: method,
    },
    data,
    write,
    against: against === undefined ? undefined : { commit: against, seed: seed ?? 1 },
    without,
  };
}
