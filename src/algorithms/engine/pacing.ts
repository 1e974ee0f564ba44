/** What the methods may know of the run's limits. The session enforces the limits themselves. */
export class Pacing {
  /** Whether the clock has changed a decision, so that the run might not repeat. `noteClockDependence` sets it. */
  isClockDependent = false;
  /** While this is set, the session lets the run go on whatever its limits are, so that it gets a first answer. */
  ignoresLimits = false;

  /**
   * `horizon` is the work that the limits are expected to allow, by which phases plan. `usedFraction` gives the fraction
   * of the limit that has passed, which under a time limit comes from the clock.
   */
  constructor(
    readonly horizon: number,
    readonly usedFraction: () => number,
    private readonly outer: Pacing | null = null,
  ) {}

  noteClockDependence(): void {
    this.isClockDependent = true;
    this.outer?.noteClockDependence();
  }

  /** The pacing of a run inside this one. It has the same limits, but cannot suspend them. */
  nested(): Pacing {
    return new Pacing(this.horizon, this.usedFraction, this);
  }
}
