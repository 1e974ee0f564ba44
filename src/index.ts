/** `coverpack`: maximum coverage with knapsacks and clusters of knapsacks. */
export { InputError, type InputProblem, type ProblemCode } from "./base/errors.js";
export { type Explanation, explain } from "./explain/explain.js";
export type { AssignCluster, AssignInstance, AssignItem, AssignKnapsack } from "./model/assign-instance.js";
export type {
  AssignCertificate,
  AssignedKnapsack,
  AssignPlan,
  AssignResult,
  AssignSweepPoint,
  LimitPrice,
} from "./model/assign-result.js";
export type {
  Amounts,
  CheapestInstance,
  Cluster,
  Constraint,
  Coverage,
  CoverSet,
  Id,
  Instance,
  Item,
  Knapsack,
  Names,
  NearestInstance,
  Position,
  SetRules,
  Site,
  TypedInstance,
  WithUnlimited,
} from "./model/instance.js";
export type {
  Algorithm,
  Certificate,
  Changes,
  CheapestResult,
  ClusterLoad,
  GroupShare,
  KnapsackLoad,
  Measure,
  MethodStats,
  NearestPlan,
  NearestResult,
  NearestSweepPoint,
  Plan,
  Progress,
  Result,
  SiteLoad,
  Stats,
  Status,
  StopReason,
  SweepPoint,
  Trace,
} from "./model/result.js";
export { assign, assignAsync, sweepAssign } from "./solver/assign/assign.js";
export type { AssignOptions } from "./solver/assign/options.js";
export { cheapest, cheapestAsync } from "./solver/cheapest.js";
export type { NearestOptions } from "./solver/nearest/goal.js";
export { nearest, nearestAsync, sweepNearest } from "./solver/nearest/nearest.js";
export type { CheapestOptions, SolveOptions, Start } from "./solver/options.js";
export { solve, solveAsync } from "./solver/solve.js";
export { sweep } from "./solver/sweep.js";
export type { SweepOptions } from "./solver/sweep-steps.js";
export { type Verification, verify } from "./verify/verify.js";
