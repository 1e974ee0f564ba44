/** From what a reader found to a validated instance: adds what the options give, and says what was read. */

import { rowOf } from "../base/arrays.js";
import { InputError, type InputProblem, refuse } from "../base/errors.js";
import type { Row } from "../base/values.js";
import { check, standInFor } from "../check/instance.js";
import { checkNearest } from "../check/nearest.js";
import { checkOpen } from "../check/target.js";
import type { Checked, Ids } from "../model/checked.js";
import type { Instance } from "../model/instance.js";
import { FIRST_NAMED } from "../model/limits.js";
import type { Context } from "./context.js";
import { type Draft, describeDraft, type Entry, LISTS } from "./draft.js";
import { OPTION_NAMES, OPTIONS, valuesOf } from "./options/table.js";
import { withOptions } from "./with-options.js";

/** JSON holds an instance as it stands. Every other format gives a draft. */
export type Source = Draft | { readonly instance: Row };

/** An input that has been read and checked once, for the solver and for every output. */
export interface Loaded {
  /** It stands in for the instance wherever one is checked, at no cost. Its sets may lack their lists of items. */
  readonly outline: Instance;
  /** Builds the instance with every list of ids. */
  instance(): Instance;
}

export function complete(source: Source, context: Context): Loaded {
  const draft = "kind" in source ? source : null;
  rejectUnusedOptions(context, draft?.kind ?? "JSON");
  if (draft && context.isNearest && !["points", "pairs", "a matrix", "the pmed format"].includes(draft.kind))
    refuse(
      context.name,
      `is read as ${draft.kind}, which has no distances: nearest takes points, or a table of distances`,
      "unused-option",
      "goal",
    );
  const given = "kind" in source ? instanceOf(source) : source.instance;
  const instance = withOptions(given, context);
  context.report("checking");
  if (draft) {
    context.options.onRead?.(`${describeDraft(draft)}${coverageSentence(instance, context)}`);
    noteEmptiness(draft, context);
  }
  try {
    const { goal, maxSets } = context.options;
    const isOpen = goal === "cheapest" || maxSets !== undefined;
    const checked = (goal === "nearest" ? checkNearest : isOpen ? checkOpen : check)(instance, draft?.covers);
    rejectUnusedMinimums(checked, context);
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
        /^(items|sets|knapsacks|clusters)\[(\d+)\]\.((?:uses|limits)\..+|\w+)/s.exec(place) ??
        /^(items|sets)\[(\d+)\]()$/.exec(place) ??
        [];
      return draft?.[list as (typeof LISTS)[number]]?.place(Number(index), key) ?? `${context.name}: ${place}`;
    };
    const located = (problem: InputProblem): InputProblem => ({
      ...problem,
      place: problem.place && locate(problem.place),
    });
    throw new InputError(error.problems.map((problem) => located(withAdvice(problem, instance, context))));
  }
}

/** Adds the option that settles a problem, which the input checks know nothing of. */
function withAdvice(problem: InputProblem, instance: Row, { spell }: Context): InputProblem {
  if (problem.place === "knapsacks" && !instance.knapsacks) {
    const message = `none are given: pass ${spell("budgets", "N")} for each knapsack, or a table of them with ${spell("knapsacks")}`;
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
  const renamed = (["items", "sets"] as const).flatMap((list) =>
    draft[list]?.formerIds ? [[list, draft[list].formerIds]] : [],
  );
  return {
    ...Object.fromEntries(lists),
    ...draft.settings,
    ...(renamed.length > 0 && { formerIds: Object.fromEntries(renamed) }),
  };
}

/**
 * Adds a note for input in which nothing can be covered. "Optimal, value 0" is true of it, but was surely not the
 * question.
 */
function noteEmptiness({ items, sets, covers }: Draft, { name, note, radius, spell }: Context): void {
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
  const { options, columns, name, spell } = context;
  for (const option of OPTION_NAMES.filter((own) => OPTIONS[own].mayNotApply)) {
    const keys = option === "columns" ? [...columns.keys()] : valuesOf(options, option).map(({ key }) => key);
    const at = keys.findIndex((key) => !context.isApplied(option, key));
    if (at < 0 || (option === "resources" && kind !== "JSON")) continue;
    const key = keys[at];
    const given = [spell(option), key].filter(Boolean).join(" ");
    const lacksCoverage = option === "columns" && (key === "amount" || key === "need") && !context.reads(key);
    const message = lacksCoverage
      ? `${given} does not apply without ${spell("coverage", "proportional")}${key === "need" ? "" : ", best"} or threshold`
      : `is read as ${kind}, where ${given} does not apply${context.isApplied("shape") ? `; ${spell("shape")} says what a lone table is` : ""}`;
    refuse(name, message, "unused-option", option);
  }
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
