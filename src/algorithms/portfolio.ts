/**
 * The methods that `auto` runs, each with its prior share of the work. A share follows from the problem's structure,
 * the gap and the work so far. The schedule multiplies it by the method's measured reward.
 */

import type { Relaxation } from "../lp/relaxation/relaxation.js";
import { SETS } from "../model/limits.js";
import { hasRuleRows, type Problem } from "../model/problem.js";
import { meetsNeeds } from "../model/properties.js";
import { denseResources } from "../model/resources.js";
import type { Structure } from "./engine/method.js";
import type { Run } from "./engine/run.js";
import type { ScheduledMethod } from "./engine/schedule.js";
import { SHARE } from "./engine/share.js";
import { hasFewKinds } from "./formulations/counts/kinds.js";
import { lagrangianDecomposition } from "./methods/decomposition/decomposition.js";
import { branchAndCut } from "./methods/proof/branch-and-cut.js";
import { branchAndPrice } from "./methods/proof/branch-and-price.js";
import { cardinalityBranching } from "./methods/proof/cardinality-branching.js";
import { countBranching } from "./methods/proof/count-branching.js";
import { extendedRelaxation } from "./methods/proof/extended-relaxation.js";
import { fewSets } from "./methods/proof/few-sets.js";
import { lagrangianTree } from "./methods/proof/lagrangian-tree.js";
import { patternDiving } from "./methods/proof/pattern-diving.js";
import { maySuitTableau, plainTree } from "./methods/proof/plain-tree.js";
import { continuedRelaxation } from "./methods/proof/relaxation-methods.js";
import { separateKnapsacks } from "./methods/proof/separate-knapsacks.js";
import { surrogateRelaxation } from "./methods/proof/surrogate.js";
import { annealing } from "./methods/search/anneal-rounds.js";
import { coreSearch } from "./methods/search/core-search.js";
import { exchangeSearch } from "./methods/search/exchange-rounds.js";
import { groupWeighting } from "./methods/search/group-weighting.js";
import { lpNeighbourhoods } from "./methods/search/lp-neighbourhoods.js";
import { pdhgDiving } from "./methods/search/pdhg-diving.js";
import { rowWeighting } from "./methods/search/row-weighting-rounds.js";
import { tabuSearch } from "./methods/search/tabu.js";
import { suitsSeveralResources } from "./packing/several-resources.js";

/** Within this much work, exchanges or a small tree solve an easy packing, so column generation waits until then. */
const OPENING = { min: 3e6, perSet: 3e4 } as const;
const isOpening = ({ work, problem }: Run): boolean =>
  work.done < Math.max(OPENING.min, OPENING.perSet * problem.setCount);

/** A small instance is usually proved by its tree within this much work. */
const FIRST_ATTEMPT_WORK = 6e7;
/** Where sets must be packed, the tree seldom finds a good answer by itself, so its first attempt is this short. */
const SHORT_ATTEMPT_WORK = 8e6;
/** Up to this size, the tree makes that first attempt whatever the gap is. */
const TINY = 5000;
/** With at most this many sets, the whole tree is small. */
const FEW_SETS = 100;
/** Beside patterns, the tree on sets is quicker up to the first number of disjoint sets, and worth a try up to the second. */
const BESIDE_PATTERNS = { quicker: 25, worthTrying: 40 } as const;
/** From this size on, one pivot can outlast many slices. */
const LARGE = 200_000;
/** On such a problem, the tree waits until the run has done this much work for each nonzero. */
const LONG_RUN = 2e4;
/** With more sets than this, branch and cut gets only a token share. */
const MAX_TRACTABLE_SETS = 6000;
/** Where each leaf must be packed, it gets only that share from this many sets on. */
const MAX_SETS_FOR_PACKED_LEAVES = 500;
/** The gap, in units of an average chosen set, estimates the depth of a proof. A shallow tree ends soon, and a deep one never. */
const DEPTH = { shallow: 1.3, deep: 2 } as const;
/** A smaller gap may be only the inexactness of PDHG, which the root LP would remove. */
const PDHG_GAP = 1e-3;
/** The cap leaves the searches some work, in case the incumbent is not yet the optimum. */
const MAX_GAIN_ON_RELAXATION = 8;

const sizeForSimplex = ({ nonzeroCount, setCount }: Problem): number => nonzeroCount + 10 * setCount;

const depthOf = ({ incumbent }: Run): number => incumbent.gap * (incumbent.chosenCount + 1);

/** Whether branch and cut runs alone at first. */
function opensWithBranchAndCut(structure: Structure, run: Run, elapsed: number): boolean {
  const { problem, isPackingFree, isKnapsack, hasFewNeeds } = structure;
  if (problem.nonzeroCount > run.thresholds.maxDivingNonzeros || elapsed >= FIRST_ATTEMPT_WORK) return false;
  const size = sizeForSimplex(problem);
  if (!isPackingFree)
    return size <= TINY && problem.setCount <= FEW_SETS && elapsed < SHORT_ATTEMPT_WORK && !packsByPatterns(structure);
  // A knapsack problem is seldom proved before the dynamic program or a search has found its optimum.
  if (isKnapsack) return false;
  return size <= TINY || (!hasFewNeeds && !problem.disjoint && depthOf(run) < DEPTH.deep);
}

/** Whether patterns take the place of the trees on sets. Those remain quicker where named resources are limited only in all. */
function packsByPatterns({ problem, hasPatterns }: Structure): boolean {
  const isLimitedInKnapsacks = problem.limits.tiered.some((resource) => resource !== SETS);
  return problem.disjoint && hasPatterns && (!problem.hasNamedUses || isLimitedInKnapsacks);
}

function suitsPlainTree(structure: Structure): boolean {
  const { problem, isKnapsack, isPackingFree } = structure;
  if (packsByPatterns(structure) && problem.setCount > BESIDE_PATTERNS.quicker) return false;
  if (!isKnapsack) return maySuitTableau(problem);
  // A knapsack problem's only uses are those of `maxSets`, which the dynamic program ignores. Where sets must be packed, this
  // tree is the quickest proof if only the instance has that limit. Under a knapsack's or a cluster's, it delays a large search.
  const limitsTotalCountOnly = problem.hasUses && !problem.limits.tiered.includes(SETS);
  if (limitsTotalCountOnly && !isPackingFree) return maySuitTableau(problem);
  return problem.setCount <= FEW_SETS || hasFewKinds(problem);
}

/** A tree without cuts that has not solved a multiple knapsack problem after this much work seldom does so alone. */
const MULTIPLE_KNAPSACK_TRY = 2e6;

/** The plain tree and the tree on counts open alone. With several knapsacks, they soon need the optimum from the searches. */
function shareOfSmallTree({ isKnapsack, isPackingFree }: Structure, _: Run, elapsed: number): number {
  if (isKnapsack && !isPackingFree) return elapsed < MULTIPLE_KNAPSACK_TRY ? SHARE.opening : SHARE.decisive;
  return elapsed < FIRST_ATTEMPT_WORK ? SHARE.opening : 4 * SHARE.decisive;
}

function shareBesidePatterns({ problem: { setCount, hasNamedUses } }: Structure): number {
  if (setCount <= BESIDE_PATTERNS.quicker) return SHARE.decisive;
  // Where the knapsacks waste little room, cuts on the named limits are a quicker proof than patterns.
  return setCount <= (hasNamedUses ? FEW_SETS : BESIDE_PATTERNS.worthTrying) ? SHARE.main : SHARE.token;
}

/** The relaxation's gap as a multiple of the gap that is still open. The larger it is, the sooner a tree is likely to end. */
function gainOnRelaxation({ incumbent: { certificate, bound, objective } }: Run): number {
  return Math.min(MAX_GAIN_ON_RELAXATION, Math.max(1, certificate.bound - objective) / Math.max(1, bound - objective));
}

/** The share of branch and cut follows the depth that its tree is expected to have. */
function shareByDepth({ problem, isFullCover, isPackingFree }: Structure, run: Run): number {
  const { setCount, disjoint } = problem;
  if (setCount <= (disjoint ? BESIDE_PATTERNS.quicker : FEW_SETS)) return SHARE.leading;
  const [size, depth] = [sizeForSimplex(problem), depthOf(run)];
  const isHopeless = depth > DEPTH.deep && run.incumbent.gap > PDHG_GAP;
  if (size > LARGE && (run.work.done < LONG_RUN * size || isHopeless)) return 0;
  // Many sets in few knapsacks can nearly always be packed, even under several resources.
  const packsEasily =
    disjoint && setCount <= MAX_SETS_FOR_PACKED_LEAVES && suitsSeveralResources(problem, run.incumbent.chosenCount / 2);
  const isBoundTheIssue =
    setCount <= FEW_SETS || isPackingFree || packsEasily || (!disjoint && depth < DEPTH.shallow / 4);
  if (setCount > MAX_TRACTABLE_SETS) return SHARE.token;
  // Under side rows the searches leave a wide gap even where the LP is tight, so the gap says nothing of the depth.
  if (disjoint && problem.sideRows.count > 0) return SHARE.leading;
  if (!isBoundTheIssue) return SHARE.token;
  if (isFullCover || (depth < DEPTH.shallow && isPackingFree)) return SHARE.leading * gainOnRelaxation(run);
  // Cuts on named limits close much of the gap, however deep the tree would be.
  if (disjoint && problem.hasNamedUses) return SHARE.main;
  return depth < DEPTH.deep ? SHARE.helping : SHARE.token;
}

/** With no more sets than this in a knapsack, patterns are few, and their bound is nearly the optimum. */
const VERY_FEW_SETS_PER_KNAPSACK = 2.6;
/** The trees of cardinality branching grow exponentially with the sets times the resources. Up to this product, they end within a minute. */
const MAX_CARDINALITY_SIZE = 800;
/** Up to this many items, the Lagrangian tree makes a first attempt alone. */
const FEW_ITEMS = 1000;
/** With more chosen sets than this, the gap has many independent causes, which a tree multiplies. */
const MANY_CHOSEN = 200;
/** With few needs and more chosen sets than this, reduced costs decide nearly everything, and core search gets further than annealing. */
const MANY_FOR_CORES = 100;
/** Where sets overlap and the gap is wider than this, reduced costs say too little for core search. */
const MAX_GAP_FOR_CORES = 0.01;
/** The parts of a decomposition are small only within this gap, since their reduced-cost fixing rests on it. */
const MAX_GAP_FOR_PARTS = 0.006;
/** A pass over all those parts takes about this much work for each nonzero of the problem. */
const PASS_WORK = 3000;
/** Row weighting is for an incumbent that covers the first fraction of all profit, and above all for a bound that allows the second. */
const COVERED = { nearlyAll: 0.96, all: 0.999 } as const;

/** A knapsack's dynamic program usually ends within this much work. */
const QUICK_TRY = 5e5;
/** Sets are dense if they cover this fraction of the items on average. The LP then says little, and enumeration is quick up to the next number of sets. */
const DENSE = 0.08;
const QUICKLY_ENUMERATED = 5;

/** Earlier methods win ties, and open the run first. */
export const PORTFOLIO: readonly ScheduledMethod[] = [
  {
    ...fewSets,
    share({ problem }, { incumbent }, elapsed) {
      if (problem.nonzeroCount < DENSE * problem.setCount * problem.itemCount) return SHARE.minor;
      if (incumbent.chosenCount > QUICKLY_ENUMERATED) return SHARE.helping;
      return elapsed < FIRST_ATTEMPT_WORK ? SHARE.opening : SHARE.decisive;
    },
  },
  { ...separateKnapsacks, share: () => SHARE.decisive },
  {
    ...surrogateRelaxation,
    share({ isKnapsack }, _, elapsed) {
      if (!isKnapsack) return SHARE.token;
      return elapsed < QUICK_TRY ? SHARE.opening : SHARE.decisive;
    },
  },
  { ...plainTree, appliesTo: suitsPlainTree, share: shareOfSmallTree },
  { ...countBranching, share: shareOfSmallTree },
  {
    ...lagrangianTree,
    share({ problem }, { incumbent }, elapsed) {
      if (problem.itemCount <= FEW_ITEMS && elapsed < FIRST_ATTEMPT_WORK) return SHARE.opening;
      return incumbent.chosenCount <= MANY_CHOSEN ? SHARE.main : SHARE.helping;
    },
  },
  {
    ...branchAndCut,
    needs: ["one row for each item"],
    appliesTo: ({ isMultidimensional }) => !isMultidimensional,
    share(structure, run, elapsed) {
      if (opensWithBranchAndCut(structure, run, elapsed)) return SHARE.opening;
      if (structure.hasFewNeeds) return SHARE.main;
      return packsByPatterns(structure) ? shareBesidePatterns(structure) : shareByDepth(structure, run);
    },
  },
  {
    // Under `best` the program has a row for nearly every nonzero, and the Lagrangian tree is quicker wherever it applies.
    // But that tree learns little from side rows that are hard to keep.
    ...branchAndCut,
    needs: ["best set"],
    appliesTo: ({ problem, isMedian }) => (!isMedian || hasRuleRows(problem)) && problem.nonzeroCount <= LARGE / 2,
    share({ problem }, _, elapsed) {
      if (sizeForSimplex(problem) <= TINY && elapsed < FIRST_ATTEMPT_WORK) return SHARE.opening;
      return problem.nonzeroCount > LARGE / 20 ? SHARE.helping : SHARE.leading;
    },
  },
  {
    ...lagrangianDecomposition,
    share(structure, { problem, incumbent, pacing, team }) {
      if (incumbent.gap > MAX_GAP_FOR_PARTS) return 0;
      if (PASS_WORK * problem.nonzeroCount > pacing.horizon * (team?.size ?? 1)) return SHARE.token;
      // Where branch and cut can take the whole problem, it also closes the part of the gap that lies in the limits.
      return sizeForSimplex(structure.problem) > LARGE ? SHARE.decisive : SHARE.minor;
    },
  },
  { ...patternDiving, share: (_, run) => (run.hints.surrogateSelection && !isOpening(run) ? SHARE.decisive : 0) },
  {
    ...branchAndPrice,
    share({ problem, setsPerKnapsack }, run) {
      if (!problem.disjoint) return SHARE.helping;
      if (isOpening(run)) return SHARE.minor;
      return setsPerKnapsack <= VERY_FEW_SETS_PER_KNAPSACK ? 2 * SHARE.leading : 1.5 * SHARE.main;
    },
  },
  {
    ...cardinalityBranching,
    share: ({ problem }) =>
      problem.setCount * denseResources(problem).list.length <= MAX_CARDINALITY_SIZE ? SHARE.decisive : SHARE.minor,
  },
  // Up to the size at which the tree opens the run, its cuts do the same.
  {
    ...extendedRelaxation,
    share: ({ problem }) => (sizeForSimplex(problem) > TINY ? 4 * SHARE.decisive : SHARE.helping),
  },
  {
    ...groupWeighting,
    share: ({ problem }) => (meetsNeeds(problem, { needs: ["best set"] }) ? SHARE.leading : SHARE.helping),
  },
  { ...lpNeighbourhoods, share: ({ problem }) => (sizeForSimplex(problem) > LARGE ? SHARE.token : SHARE.leading) },
  { ...tabuSearch, share: () => 2 * SHARE.decisive },
  // The first dive is the quickest way to a good answer. Later ones only add variety, and its reward carries over to them.
  { ...pdhgDiving, share: (_, { hints }) => (hints.hasDived ? SHARE.token : 4 * SHARE.decisive) },
  {
    ...annealing,
    share({ problem, isMultidimensional, isFullCover, hasFewNeeds }, { incumbent }) {
      if (isFullCover && meetsNeeds(problem, rowWeighting)) return 0;
      if (hasFewNeeds) return incumbent.chosenCount > MANY_FOR_CORES ? SHARE.helping : SHARE.leading;
      return isMultidimensional ? SHARE.minor : SHARE.main;
    },
  },
  {
    ...rowWeighting,
    share({ totalProfit, isFullCover }, { incumbent }) {
      if (isFullCover) return SHARE.main;
      if (incumbent.value < COVERED.nearlyAll * totalProfit) return 0;
      return incumbent.bound >= COVERED.all * totalProfit ? SHARE.leading : SHARE.minor;
    },
  },
  {
    ...coreSearch,
    share({ problem, hasFewNeeds }, { incumbent }) {
      if (hasFewNeeds) return SHARE.leading;
      if (sizeForSimplex(problem) > LARGE) return 0;
      return problem.disjoint || incumbent.gap < MAX_GAP_FOR_CORES ? SHARE.main : 0;
    },
  },
  {
    // Where profits add up, packing is all there is to do. Where sets overlap, the selection matters more.
    ...exchangeSearch,
    share({ problem, isPackingHard, isMultidimensional }) {
      if (isMultidimensional) return SHARE.token;
      if (problem.disjoint) return problem.knapsackCount > 1 || problem.hasNamedUses ? SHARE.main : SHARE.minor;
      return isPackingHard ? SHARE.minor : SHARE.token;
    },
  },
];

/** PDHG goes on while its own gap is more than this fraction of the incumbent's. */
const MAX_FRACTION_OF_GAP = 1 / 12;

/** The method that goes on with the run's relaxation, with its share. */
export function relaxationMethod(relaxation: Relaxation): ScheduledMethod {
  return {
    ...continuedRelaxation(relaxation),
    share(_, { incumbent }) {
      if (relaxation.suitsSimplex) return 2 * SHARE.token;
      return relaxation.gap > MAX_FRACTION_OF_GAP * incumbent.gap ? SHARE.main : 0;
    },
  };
}
