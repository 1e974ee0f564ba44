/** The everyday cases that a run of the benchmark asks for. */
import { type Selection, seedsOf } from "../measure.js";
import type { EverydayCase } from "./case.js";
import { everyday, families, usualSize } from "./families.js";

/** Where a suite compares counted work, each run gets this much. It is a second or two. */
export const EVERYDAY_WORK_LIMIT = 3e8;

export interface Sampled {
  readonly family: string;
  readonly name: string;
  readonly problem: EverydayCase;
}

/** The families at their usual sizes. `seedCount` applies unless the selection has its own. */
export function everydaySample(selection: Selection, seedCount: number): Sampled[] {
  return (selection.families ?? families).flatMap((family) =>
    seedsOf(selection, seedCount).map((seed) => ({
      family,
      name: `\`${family}\`, seed ${seed}`,
      problem: everyday(family, usualSize(family), seed),
    })),
  );
}
