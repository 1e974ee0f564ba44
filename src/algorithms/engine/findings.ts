import type { Trace } from "../../model/result.js";

/** What the LP relaxation and the paper's algorithms contribute to a result. The methods write it, and only the result reads it. */
export class Findings {
  /** The optimum of the LP relaxation, if it was solved exactly. */
  lpValue: number | null = null;
  /** The approximation factor that theory promises for this run. */
  guarantee: number | null = null;
  /** What the rounding of a fixed algorithm saw, in scaled units. */
  trace: Trace | null = null;
}
