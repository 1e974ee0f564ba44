/** The shapes of a result. `Name` is `string`, or `number` for a `TypedInstance`. */

/** The methods that `solve` offers. */
export type Algorithm = "auto" | "pipage" | "greedy-lp" | "iterative" | "greedy";

/** `optimal` and `infeasible` are proved. `unknown`: the limit came before any answer or proof that there is none. */
export type Status = "optimal" | "feasible" | "infeasible" | "unknown";

/** Why the run ended. `finished`: a fixed algorithm ran to its end. */
export type StopReason = "proof" | "gap" | "time" | "work" | "abort" | "finished";

/** A cluster in an answer. */
export interface ClusterLoad<Name = string> {
  id: Name;
  /** For a cluster that has none of its own, it is the sum of its knapsacks' capacities, or the largest number if they are unlimited. */
  capacity: number;
  load: number;
  /** Where it has `limits`: those, and what its sets use of each. */
  limits?: Record<string, number>;
  used?: Record<string, number>;
  /** Profit per extra unit of capacity in the LP relaxation: an estimate for the real problem. */
  shadowPriceEstimate?: number;
}

/** A knapsack in an answer. */
export interface KnapsackLoad<Name = string> extends ClusterLoad<Name> {
  /** For a knapsack with a `count`: which copy this is, from 1. Only the copies in use are listed. */
  copy?: number;
  sets: Name[];
}

/** What the items of one group earn. */
export interface GroupShare {
  id: string;
  value: number;
  /** The profit of all its items. */
  total: number;
}

/** A chosen or existing site in an answer, where sites have capacities. */
export interface SiteLoad<Name = string> {
  set: Name;
  /** That of the items that it serves. */
  load: number;
  /** It is `null` for a site that has no limit. */
  siteCapacity: number | null;
}

/** One feasible answer. */
export interface Plan<Name = string> {
  /** What the items earn together. */
  value: number;
  knapsacks: KnapsackLoad<Name>[];
  clusters: ClusterLoad<Name>[];
  /** Where the instance has `limits`: those, and what all chosen sets use of each. */
  limits?: Record<string, number>;
  used?: Record<string, number>;
  /** Where there are any: the sets that are there already. */
  existing?: Name[];
  /** The other sets in no knapsack. An item with unlimited copies is listed once, and only if no copy is chosen. */
  unassigned: Name[];
  /** The items that earn nothing. */
  uncovered: Name[];
  /** Unless the coverage is `any`: the items that get something, but not all that they need. Under `best`, the need is 1. */
  short?: { item: Name; held: number; need: number }[];
  /** Where items have a `group`: what each group earns, the smallest share first. */
  groups?: GroupShare[];
  /** Where sites have capacities: each item that is served, with its site, and each chosen or existing site, with its load. */
  served?: { item: Name; set: Name; distance?: number }[];
  sites?: SiteLoad<Name>[];
}

/** Prices from which `verify` recomputes a bound without solving. Each list follows the instance's order, and the copies of a knapsack share one price. */
export interface Certificate {
  /** The bound that these prices give. */
  bound: number;
  /** `prices`: the result's bound is that one. `search`: an exact method went on to prove a sharper one. */
  boundSource: "prices" | "search";
  /**
   * What each item pays the sets that cover it; `null` when each pays its whole profit. Where amounts add up, it is the
   * price of one unit of amount. Under `best` it is the price of an amount of 1, and a lower amount gets less by the profit
   * that it forgoes.
   */
  itemPrices: number[] | null;
  /** What a unit of cost pays in each knapsack. */
  costPrices: number[];
  /** What a set pays for a place in each knapsack; `null` without `maxSets`. */
  slotPrices: number[] | null;
  /** With `limits`: what a unit of each resource pays in each knapsack, or one number where that is the same in all. */
  resourcePrices?: Record<string, number | number[]>;
  /** With `minimums`: what a set is paid for each unit that it uses of the resource. */
  minimumPrices?: Record<string, number>;
  /** With `minSets`: what a set is paid for being chosen. */
  minSetsPrice?: number;
  /** With `constraints`, by id: what a set is paid for each unit of its coefficient. It is negative for a `max`. */
  constraintPrices?: Record<string, number>;
  /** With `requires`: what each copy of a set pays for its prerequisite. Prices of 0 are left out. */
  requiresPrices?: { set: string; requires: string; price: number }[];
  /** With `groupTargets`, by group: how much more a unit of its profit counts for. */
  groupPrices?: Record<string, number>;
}

/** What one of the paper's algorithms saw on its way. */
export interface Trace {
  /** F, the expected coverage of the fractional point, before pipage rounding. */
  fBefore: number;
  /** F after it; never lower. */
  fAfter: number;
  /** The answers that the best was taken from. */
  candidates: { name: string; value: number }[];
}

/** A moment of a run. */
export interface Progress {
  phase: "greedy" | "relaxation" | "rounding" | "search" | "proof";
  seconds: number;
  value: number;
  /** On the value; for `cheapest`, on the cost; for `nearest`, on the distance; for `assign`, on the objective. */
  bound: number;
  /** Only for `cheapest`, once it has an answer. */
  cost?: number;
  /** Only for `nearest`, once it has an answer. */
  distance?: number;
  /** Only for `assign`, once it has an answer. */
  objective?: number;
  /** The method that found the best answer, by its name in `stats.methods`. */
  foundBy?: string;
  /** The method that proved the bound. */
  provedBy?: string;
}

/** What one method did in a run. */
export interface MethodStats {
  /** Its textbook name, such as `simulated annealing`. */
  name: string;
  /** Its counted work and its time, on the calling thread. */
  work: number;
  seconds: number;
  /** How often it found a new best answer, on any thread. */
  improvements: number;
  /** How often it proved a better bound. Results of earlier releases lack it. */
  bounds?: number;
}

/** Everything in a result that depends on the clock. */
export interface Stats {
  seconds: number;
  /** Counted work, in the unit of `workLimit`. */
  work: number;
  /** Value and bound as they changed, thinned to about a hundred moments. */
  history: Progress[];
  /** Seconds by the name of a phase. They add up to `seconds`. */
  phases: Record<string, number>;
  /** The methods that ran, in the order in which they began. */
  methods: MethodStats[];
  /** Totals over all threads: branch-and-bound nodes, simplex pivots and cutting planes. */
  nodes: number;
  pivots: number;
  cuts: number;
}

/** How a plan differs from the one that it started from. `from` and `to` are knapsacks, and `fromCopy` and `toCopy` their copies if they have a `count`. */
export interface Changes<Name = string> {
  added: { set: Name; to: Name; toCopy?: number; copies: number }[];
  dropped: { set: Name; from: Name; fromCopy?: number; copies: number }[];
  moved: { set: Name; from: Name; fromCopy?: number; to: Name; toCopy?: number; copies: number }[];
}

/** What the results of all goals hold. */
export interface ResultBase<Name> extends Plan<Name> {
  /** The version of this format. */
  version: 1;
  status: Status;
  /** With `infeasible`: the sets and the limit at fault, or how much can be reached. */
  reason?: string;
  stoppedBy: StopReason;
  algorithm: Algorithm;
  /** The profit of all items. */
  total: number;
  /** For each chosen set, the value that would be lost without it. Where sites have capacities, that of its items for which no other site has room. */
  contributions: { id: Name; soleProfit: number }[];
  /** With the option `start`, where there is an answer. */
  changes?: Changes<Name>;
  /** Sentences about input that was probably meant to matter and did not. */
  notes: string[];
  stats: Stats;
}

/** A checked answer with a proved bound. It is plain data: `JSON.stringify` saves it. */
export interface Result<Name = string> extends ResultBase<Name> {
  /** Never below the optimum. */
  upperBound: number;
  /** (upperBound − value) / upperBound, and 0 when both are 0. */
  gap: number;
  /** The optimum of the LP relaxation where it was solved exactly. */
  lpValue: number | null;
  /** The share of the optimum that theory promises for this run. */
  guarantee: number | null;
  /** With the option `alternatives`: the best other answers that the search found, best first. It may miss better ones. */
  alternatives?: Plan<Name>[];
  certificate: Certificate;
  trace?: Trace;
}

/** The cheapest answer found that reaches a target, with a proved bound on its cost. It is plain data too. */
export interface CheapestResult<Name = string> extends ResultBase<Name> {
  goal: "cheapest";
  /** The least `value` that was asked for. */
  target: number;
  /** What the chosen sets cost together. */
  cost: number;
  /** Never above the least cost that reaches the target. */
  lowerBound: number;
  /** (cost − lowerBound) / cost, and 0 when both are 0. It is 1 while the status is `unknown`. */
  gap: number;
  /** With the option `alternatives`: the cheapest other answers that the search found, cheapest first. It may miss cheaper ones. */
  alternatives?: (Plan<Name> & { cost: number })[];
  /** Its `bound` is on the cost. `targetPrice` is what a unit of profit is worth in cost. */
  certificate: Certificate & { targetPrice: number };
}

/** What `nearest` minimises: the sum of profit times distance (the p-median problem), or the longest distance (the p-center problem). */
export type Measure = "total" | "worst";

/** An answer of `nearest`. Its `value` is the profit of the items that are served. */
export interface NearestPlan<Name = string> extends Plan<Name> {
  /** What was minimised. */
  distance: number;
  /** Over the items with a profit. The mean is weighted by profit. */
  meanDistance: number;
  worstDistance: number;
  /** Where items have a `group`: the same figures for each, the group that is worst off by the result's measure first. */
  groups?: (GroupShare & { meanDistance: number; worstDistance: number })[];
  /** Each item that some chosen or existing set can serve, with the nearest one. Where sites have capacities, it may be a farther one. */
  served: { item: Name; set: Name; distance: number }[];
}

/** The sites that make travel least, with a proved bound. It is plain data too. */
export interface NearestResult<Name = string> extends Omit<ResultBase<Name>, "groups" | "served">, NearestPlan<Name> {
  goal: "nearest";
  measure: Measure;
  /** Never above the least distance. */
  lowerBound: number;
  /** (distance − lowerBound) / distance, and 0 when both are 0. It is 1 while the status is `unknown`. */
  gap: number;
  /** With the option `alternatives`: the best other answers that the search found, best first. It may miss better ones. */
  alternatives?: NearestPlan<Name>[];
  /** Its `bound` is on the distance. An item's price is the most that it would pay to be served. */
  certificate: Certificate;
}

/** What the points of all sweeps hold. */
export interface SweepPointBase<Name> {
  /** Every capacity, and every one of `limits`, was multiplied by this. With `only`, just the limits that it names were. */
  scale: number;
  only?: string | number;
  /** The sets that are chosen here and not at the point before, and the other way round, once for each copy. Points of earlier releases lack them. */
  entering?: Name[];
  leaving?: Name[];
}

/** The outcome of a sweep of `nearest` at one scale. */
export interface NearestSweepPoint<Name = string>
  extends SweepPointBase<Name>,
    Pick<NearestResult<Name>, "status" | "distance" | "lowerBound" | "gap" | "meanDistance" | "worstDistance"> {
  /** The whole answer, for the scaled instance. */
  result: NearestResult<Name>;
}

export type CoverageResult<Name = string> = Result<Name> | CheapestResult<Name>;

export type AnyResult<Name = string> = CoverageResult<Name> | NearestResult<Name>;

export function hasAnswer({ status }: { status: Status }): boolean {
  return status === "optimal" || status === "feasible";
}

export function isNearest<Name>(result: AnyResult<Name>): result is NearestResult<Name> {
  return "goal" in result && result.goal === "nearest";
}

export function isCheapest<Name>(result: AnyResult<Name>): result is CheapestResult<Name> {
  return "goal" in result && result.goal === "cheapest";
}

/** The outcome of a sweep at one scale. */
export interface SweepPoint<Name = string> extends SweepPointBase<Name> {
  status: Status;
  value: number;
  upperBound: number;
  gap: number;
  /** The whole answer, for the scaled instance. */
  result: Result<Name>;
}

export type AnySweepPoint = SweepPoint | NearestSweepPoint;
