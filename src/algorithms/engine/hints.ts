/** Sets to be packed into the given knapsacks, which are listed by ascending capacity. */
export interface Batch {
  readonly sets: Int32Array;
  readonly knapsacks: Int32Array;
}

/** What one method of the portfolio leaves for another. A hint guides a search, and no proof depends on it. */
export class Hints {
  /** The optimum of the surrogate relaxation, once it is known. The packing searches try to fit it into the knapsacks. */
  surrogateSelection: readonly Batch[] | null = null;
  /** Whether a dive on PDHG has ended. Until then, it comes before the other searches. */
  hasDived = false;
}
