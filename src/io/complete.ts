/** From what a reader found to a validated instance: adds what the options give, and says what was read. */

import { largest, rowOf } from "../base/arrays.js";
import { InputError, type InputProblem, printable, refuse, show } from "../base/errors.js";
import type { Row } from "../base/values.js";
import { checkAssign } from "../check/assign.js";
import { check, standInFor } from "../check/instance.js";
import { checkNearest } from "../check/nearest.js";
import { checkOpen } from "../check/target.js";
import type { Assignable } from "../model/assign-terms.js";
import type { Checked, Ids } from "../model/checked.js";
import type { Instance, Names } from "../model/instance.js";
import { FIRST_NAMED } from "../model/limits.js";
import { distancesAdvice, refuseIdleRate, statesEveryCharge } from "./assign/rates.js";
import type { Context } from "./context.js";
import { type Draft, describeDraft, type Entry, LISTS } from "./draft.js";
import { namesOf } from "./names.js";
import { OPTION_NAMES, OPTIONS, valuesOf } from "./options/table.js";
import { capacitySourceSentence, screenSiteColumns, whyColumnIsIdle } from "./site-capacities.js";
import { withOptions } from "./with-options.js";

/** An input that has been read and checked once, for the solver and for every output. */
export interface Loaded {
  /** It stands in for the instance wherever one is checked, at no cost. Its sets may lack their lists of items. */
  readonly outline: Instance;
  /** Builds the instance with every list of ids. */
  instance(): Instance;
}

/** An instance from JSON comes with the tables of knapsacks, clusters and constraints that were added to it. */
export function complete(
  source: Draft | { readonly instance: Row; readonly lists: Partial<Draft> },
  context: Context,
): Loaded {
  const draft = "kind" in source ? source : null;
  rejectUnusedOptions(context, draft?.kind ?? "JSON");
  if (draft && context.isNearest && !["points", "pairs", "a matrix", "the pmed format"].includes(draft.kind))
    refuse(
      context.name,
      `is read as ${draft.kind}, which has no distances: ${context.spell("goal", "nearest")} takes points, or a table of distances`,
      "unused-option",
      "goal",
    );
  const given = "kind" in source ? instanceOf(source) : source.instance;
  const instance = withOptions(given, context);
  context.report("checking");
  if (draft) {
    const sentences = `${coverageSentence(instance, context)}${printable(capacitySourceSentence(draft, context))}`;
    context.options.onRead?.(`${describeDraft(draft)}${sentences}`);
    screenSiteColumns(draft, instance, context);
    noteEmptiness(draft, context);
  }
  try {
    const { goal, maxSets, mayLackKnapsacks } = context.options;
    const isOpen = goal === "cheapest" || (maxSets !== undefined && goal !== "assign");
    const checked =
      goal === "assign"
        ? checkAssign(mayLackKnapsacks ? { knapsacks: [], ...instance } : instance)
        : goal === "nearest"
          ? checkNearest(instance, draft?.covers, mayLackKnapsacks)
          : (isOpen || mayLackKnapsacks ? checkOpen : check)(instance, draft?.covers);
    rejectUnusedMinimums(checked, context);
    if (context.options.rate !== undefined && "rate" in instance && statesEveryCharge(checked as Assignable))
      refuseIdleRate("rate", context);
    if (draft && instance.knapsacks && goal !== "assign") noteOversize(checked, context);
    // The number of sets is then the only limit, so the one knapsack has room for all.
    if (isOpen && goal !== "cheapest" && !instance.knapsacks)
      Object.assign(instance, { knapsacks: [{ id: "all", capacity: checked.limits.capacity[0] }] });
    return {
      outline: standInFor(checked, instance) as unknown as Instance,
      instance: () => (draft?.covers ? withLists(instance, checked) : instance) as unknown as Instance,
    };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const locate = (place: string): string => {
      const [, list, index, key] =
        /^(items|sets|knapsacks|clusters|constraints)\[(\d+)\]\.((?:uses|limits|terms|charges|costs)\..+|\w+)/s.exec(
          place,
        ) ??
        /^(items|sets|knapsacks)\[(\d+)\]()$/.exec(place) ??
        [];
      if (place === "rate" && context.options.rate !== undefined) return context.spell("rate");
      const lists = "kind" in source ? source : source.lists;
      return (
        lists[list as (typeof LISTS)[number]]?.place(Number(index), key) ??
        lists.placeOfSetting?.(place) ??
        `${context.name}: ${place}`
      );
    };
    const located = (problem: InputProblem): InputProblem => ({
      ...problem,
      place: problem.place && locate(problem.place),
    });
    const problems = error.problems.map((problem) => located(withAdvice(problem, instance, draft, context)));
    // A point that is also a site has one row, and its fault is told once. So is the advice on repeated ids.
    const keyOf = ({ place, message, option }: InputProblem): string =>
      option === "mergeRepeats" ? option : `${place} ${message}`;
    throw new InputError(
      problems.filter((problem, at) => problems.findIndex((other) => keyOf(other) === keyOf(problem)) === at),
    );
  }
}

/** Adds the option that settles a problem, which the input checks know nothing of. */
function withAdvice(problem: InputProblem, instance: Row, draft: Draft | null, context: Context): InputProblem {
  const { spell, options, hasTables } = context;
  if (problem.place === "rate" && problem.message.startsWith("needs positions"))
    return { ...problem, message: `${problem.message}; ${distancesAdvice(context)}` };
  if (
    problem.code === "repeated-id" &&
    /^(items|sets)/.test(problem.place) &&
    draft &&
    hasTables &&
    !options.mergeRepeats
  ) {
    const advice = `${spell("mergeRepeats")} makes one entry of its rows, and ${spell("columns", { id: "" })} numbers the rows instead`;
    return {
      ...problem,
      message: `${problem.message.replace(/; each id.*$/s, "")}; ${advice}`,
      option: "mergeRepeats",
    };
  }
  const [, list, index, at] = /^(items|sets)\[(\d+)\]\.requires\[(\d+)\]$/.exec(problem.place) ?? [];
  const { entries, leftOut } = draft?.[list as "items" | "sets"] ?? {};
  const needed = (entries?.[Number(index)].requires as string[] | undefined)?.[Number(at)] as string;
  if (leftOut?.has(needed)) {
    const advice = `keep its row, and use ${spell("excluded", [needed])} if it cannot be had, or ${spell("existing")} if it is there already`;
    return { ...problem, message: `${spell("where")} leaves out ${show(needed)}: ${advice}`, option: "where" };
  }
  if (problem.place === "knapsacks" && !instance.knapsacks) {
    const message = `none are given: use ${spell("budgets", "N")} for ${options.goal === "assign" ? "any number of knapsacks of that capacity" : "each knapsack"}, or a table of them with ${spell("knapsacks")}`;
    return { ...problem, message, code: "missing-option", option: "budgets" };
  }
  return problem;
}

/** Gives each set the ids of its items, in the items' order. */
function withLists(instance: Row, { covers, ids, degrees, distances }: Checked): Row {
  const itemIds = (ids as Ids).items;
  const hasAmounts = degrees?.amount.some((amount) => amount !== 1);
  for (const [j, set] of (instance.sets as Entry[]).entries()) {
    set.items = Array.from(rowOf(covers, j), (i) => itemIds[i]);
    if (distances && "listed" in distances)
      set.distances = Array.from(distances.listed.subarray(covers.start[j], covers.start[j + 1]));
    if (degrees && hasAmounts) set.amounts = Array.from(degrees.amount.subarray(covers.start[j], covers.start[j + 1]));
  }
  return instance;
}

function instanceOf(draft: Draft): Row {
  const lists = LISTS.flatMap((list) => (draft[list] ? [[list, draft[list].entries]] : []));
  const renamed: unknown[][] = (["items", "sets"] as const).flatMap((list) =>
    draft[list]?.formerIds ? [[list, draft[list].formerIds]] : [],
  );
  if (draft.sets?.formerEntries?.length) renamed.push(["otherSets", draft.sets.formerEntries]);
  const names = { ...namesOf(draft), ...(draft.settings?.names as Names | undefined) };
  return {
    ...Object.fromEntries(lists),
    ...draft.settings,
    ...(Object.keys(names).length > 0 && { names }),
    ...(renamed.length > 0 && { formerIds: Object.fromEntries(renamed) }),
  };
}

/**
 * Adds a note for input in which nothing can be covered. "Optimal, value 0" is true of it, but was surely not the
 * question.
 */
function noteEmptiness({ items, sets, covers, knapsacks }: Draft, { name, note, radius, spell }: Context): void {
  if (knapsacks?.entries.length === 0) note("the table of knapsacks has no rows, so nothing can be chosen");
  if ((sets ?? items)?.entries.length === 0) note(`${name} has nothing to choose from`);
  else if (
    covers
      ? ("ordered" in covers ? covers.ordered : covers).index.length === 0
      : sets?.entries.every((set) => (set.items as unknown[] | undefined)?.length === 0)
  )
    note(`${name}: no set covers any item${radius ? `; check the unit of ${spell("radius")}` : ""}`);
}

/** Refuses an option that changes nothing, since it was meant for another reading of the file. */
function rejectUnusedOptions(context: Context, kind: string): void {
  const { options, columns, name, spell, hasTables } = context;
  for (const option of OPTION_NAMES.filter((own) => OPTIONS[own].mayNotApply)) {
    // A role that is turned off needs no column, but it does need a table.
    const named = [...columns].filter(([, header]) => header !== "" || !hasTables).map(([key]) => key);
    const keys =
      option === "columns"
        ? named
        : valuesOf(options, option).map(({ key, value }) => (option === "ignore" ? String(value) : key));
    const at = keys.findIndex((key) => !context.isApplied(option, key));
    if (at < 0 || (option === "resources" && (kind !== "JSON" || options.knapsacks))) continue;
    const key = keys[at];
    if (option === "columns" && key === "group" && options.group !== undefined)
      refuse(
        name,
        `is read as ${kind}, where ${spell("group", options.group)} names no column of the items`,
        "unused-option",
        "group",
      );
    if ((option === "maxPer" || option === "minPer") && hasTables)
      refuse(
        name,
        `${spell(option)} ${key} counts the chosen sets, so the table of those needs that column`,
        "unused-option",
        option,
      );
    const given =
      option === "perTable"
        ? spell(option, { [key as string]: options.perTable?.[key as string] ?? "" })
        : [spell(option), key].filter(Boolean).join(" ");
    if (option === "ignore" && hasTables)
      refuse(
        name,
        `${spell(option, [String(key)])} matches no header, and no option in a list`,
        "unknown-header",
        option,
      );
    if (option === "columns" && (key === "siteCapacity" || key === "load") && hasTables)
      refuse(name, `${given} does not apply ${whyColumnIsIdle(key, kind, context)}`, "unused-option", option);
    const lacksCoverage = option === "columns" && (key === "amount" || key === "need") && !context.reads(key);
    const message = lacksCoverage
      ? `${given} does not apply without ${spell("coverage", "proportional")}${key === "need" ? "" : ", best"} or threshold`
      : `is read as ${kind}, where ${given} does not apply${context.isApplied("shape") ? `; ${spell("shape")} says what a lone table is` : ""}`;
    refuse(name, message, "unused-option", option);
  }
}

/** "Optimal, value 0" is true where nothing fits, but the cost is then more likely the wrong column, or in another unit. */
function noteOversize({ cost, limits, tree }: Checked, { name, note }: Context): void {
  const room = largest(limits.capacity.subarray(0, tree.knapsackCount));
  if (cost.length > 0 && tree.knapsackCount > 0 && cost.every((own) => own > room))
    note(`${name}: every cost is above the largest capacity, ${room}, so nothing can be chosen`);
}

function coverageSentence({ coverage }: Row, { options: { need } }: Context): string {
  const needed = need === undefined ? "its need" : `a need of ${need}`;
  if (coverage === "best") return " An item earns its profit times the best amount that it gets.";
  if (coverage === "proportional") return ` An item earns the share that it gets of ${needed}.`;
  return coverage === "threshold" ? ` An item earns its profit once it gets ${needed}.` : "";
}

/** Such a minimum could never be met, and the name is more likely wrong. */
function rejectUnusedMinimums({ minimums, resources, uses }: Checked, { options, spell }: Context): void {
  for (const { resource } of minimums) {
    if (
      resource >= FIRST_NAMED &&
      Object.hasOwn(options.minimums ?? {}, resources[resource]) &&
      !uses.index.includes(resource)
    )
      refuse(
        `${spell("minimums")} ${resources[resource]}`,
        "no set uses any of it; a column that is read as the cost or the profit is no resource",
        "unused-option",
        "minimums",
      );
  }
}
