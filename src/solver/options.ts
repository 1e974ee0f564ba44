/** The options of a solve, and their validation. */

import { refuse } from "../base/errors.js";
import { checkOptionValues, type Expectation, isNonNegative, LIMIT_OPTIONS } from "../base/options.js";
import { isRow } from "../base/values.js";
import { isStandIn } from "../check/fields.js";
import { type Checked, hasNamedLimits } from "../model/checked.js";
import { SETS } from "../model/limits.js";
import type { LinearRule } from "../model/linear-rules.js";
import type { Algorithm, Progress } from "../model/result.js";
import { hasNestedClusters } from "../model/tree.js";

/** The part of an earlier result that a solve can start from. */
export interface Start {
  /** The copies of a knapsack are told apart by `copy`. Entries without it take the lowest free numbers, in their order. */
  knapsacks: readonly { id: string | number; copy?: number; sets: readonly (string | number)[] }[];
  /** Where sites have capacities: who was served where. Without it, the items are spread over the start's sites anew. */
  served?: readonly { item: string | number; set: string | number }[];
}

/** How to solve. With no limit given, `auto` has a work limit that grows with the instance. */
export interface SolveOptions {
  /** Default `auto`. */
  algorithm?: Algorithm;
  /** Seconds from the call. `Infinity` runs to proof. */
  timeLimit?: number;
  /** A limit in counted work, which gives the same answer on every machine. A second is roughly 300 million. */
  workLimit?: number;
  /** Stop once the proved gap is this small. Default 0. */
  gap?: number;
  /** Default 1. */
  seed?: number;
  /** An earlier result to start from. What no longer fits the instance is dropped. */
  start?: Start;
  /** Also return up to this many other answers, each a different choice of sets: the best that the search found. It may miss better ones. */
  alternatives?: number;
  /** Called when value or bound changes, and ten times a second in between. */
  onProgress?: (progress: Progress) => void;
  /** Once it is aborted, the solve ends with the best answer so far. An `AbortSignal` fits. */
  signal?: { readonly aborted: boolean };
}

/** How to find the cheapest way to a target. `algorithm` is `auto` or `greedy`. */
export interface CheapestOptions extends SolveOptions {
  /** The value to reach: an amount, or a share of `total` such as `"95%"`. By default, all that some allowed set covers. */
  target?: number | string;
}

export const ALGORITHMS: readonly Algorithm[] = ["auto", "pipage", "greedy-lp", "iterative", "greedy"];

const EXPECTED: Readonly<Record<keyof SolveOptions, Expectation>> = {
  ...LIMIT_OPTIONS,
  algorithm: [`one of ${ALGORITHMS.join(", ")}`, (value) => ALGORITHMS.includes(value as Algorithm)],
  start: ["an earlier result, with its knapsacks", (value) => isRow(value) && Array.isArray(value.knapsacks)],
  alternatives: [
    "a whole number from 0 to 1000",
    (value) => isNonNegative(value) && Number.isInteger(value) && value <= 1000,
  ],
};

/** Returns the options without those that are left out. `extraOptions` names further ones, which the caller checks. */
export function checkOptions(options: unknown, extraOptions: readonly string[] = []): CheapestOptions {
  return checkOptionValues(options, EXPECTED, (key) => {
    if (extraOptions.includes(key)) return undefined;
    const meant =
      key === "timeout"
        ? "timeLimit"
        : [...Object.keys(EXPECTED), ...extraOptions].find((known) => isStandIn(key, known));
    return meant && `unknown option: did you mean "${meant}"?`;
  });
}

/** Refuses an instance that the chosen algorithm has no way to honour. */
export function checkSuitability(checked: Checked, algorithm: Algorithm): void {
  if (algorithm === "auto" || algorithm === "greedy") return;
  const { hasSets, rules, limits, tree } = checked;
  const needsOwnSets = algorithm !== "pipage";
  if (needsOwnSets && hasSets)
    refuse("options.algorithm", `${algorithm} solves only instances without sets; use pipage or auto`, "bad-option");
  const hasRule = (kind: LinearRule["kind"]): boolean => checked.linearRules.list.some((rule) => rule.kind === kind);
  const broken = [
    checked.degrees && `the coverage "${checked.degrees.coverage}"`,
    checked.sites && "siteCapacity",
    hasRule("minimum") && "minimums",
    hasRule("requires") && "requires",
    checked.together && "together",
    hasRule("constraint") && "constraints",
    checked.groups?.targets.length && "groupTargets",
    rules.required.includes(1) && "required",
    limits.resource.includes(SETS) && "maxSets",
    hasNamedLimits(checked) && "limits",
    hasNestedClusters(tree) && "parent",
    needsOwnSets && rules.allowed.length > 0 && "onlyKnapsacks or onlyClusters",
  ].filter(Boolean);
  if (broken.length > 0)
    refuse("options.algorithm", `${algorithm} cannot honour ${broken.join(", or ")}; use auto or greedy`, "bad-option");
}
