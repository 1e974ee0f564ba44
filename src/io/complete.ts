/** From what a reader found to a validated instance: adds what the options give, and says what was read. */

import { rowOf } from "../base/arrays.js";
import { InputError, refuse } from "../base/errors.js";
import type { Row } from "../base/values.js";
import { check, standInFor } from "../check/instance.js";
import { checkNearest } from "../check/nearest.js";
import { checkOpen } from "../check/target.js";
import type { Checked, Ids } from "../model/checked.js";
import type { Instance } from "../model/instance.js";
import { FIRST_NAMED } from "../model/limits.js";
import { type Draft, describeDraft, type Entry, LISTS } from "./draft.js";
import type { Reading } from "./reading.js";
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

export function complete(source: Source, reading: Reading): Loaded {
  const draft = "kind" in source ? source : null;
  rejectUnusedFlags(reading, draft?.kind ?? "JSON");
  if (draft && reading.isNearest && !["points", "pairs", "a matrix", "the pmed format"].includes(draft.kind))
    refuse(
      reading.name,
      `is read as ${draft.kind}, which has no distances: nearest takes points, or a table of distances`,
    );
  const given = "kind" in source ? instanceOf(source) : source.instance;
  const instance = withOptions(given, reading);
  reading.report("checking");
  if (draft) {
    reading.options.onRead?.(`${describeDraft(draft)}${coverageSentence(instance, reading)}`);
    noteEmptiness(draft, reading);
  }
  try {
    const { goal, maxSets } = reading.options;
    const isOpen = goal === "cheapest" || maxSets !== undefined;
    const checked = (goal === "nearest" ? checkNearest : isOpen ? checkOpen : check)(instance, draft?.covers);
    rejectUnusedMinimums(checked, reading);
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
      return draft?.[list as (typeof LISTS)[number]]?.place(Number(index), key) ?? `${reading.name}: ${place}`;
    };
    const advice = (place: string, message: string): string =>
      place === "knapsacks" && !instance.knapsacks
        ? "none are given: pass --budget N for each knapsack, or list them in the input"
        : message;
    throw new InputError(
      error.problems.map(({ place, message }) => ({ place: place && locate(place), message: advice(place, message) })),
    );
  }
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
function noteEmptiness({ items, sets, covers }: Draft, { name, note, radius }: Reading): void {
  if ((sets ?? items)?.entries.length === 0) note(`${name} has nothing to choose from`);
  else if (
    covers
      ? ("ordered" in covers ? covers.ordered : covers).index.length === 0
      : sets?.entries.every((set) => (set.items as unknown[] | undefined)?.length === 0)
  )
    note(`${name}: no set covers any item${radius ? "; check the unit of --radius" : ""}`);
}

/** Refuses a flag that changes nothing, since it was meant for another reading of the file. */
function rejectUnusedFlags({ options, columns, applied, name }: Reading, kind: string): void {
  const given = [
    options.radius !== undefined && "--radius",
    options.innerRadius !== undefined && "--inner-radius",
    options.shape !== undefined && "--shape",
    options.transpose && "--transpose",
    options.sheet !== undefined && "--sheet",
    options.objective !== undefined && "--objective",
    options.items && "--items",
    options.sites && "--sites",
    options.existing && "--existing",
    options.choose && "--choose",
    options.atLeast !== undefined && "--at-least",
    ...[...columns.keys()].map((key) => `--column ${key}`),
    ...Object.keys(options.maxPer ?? {}).map((header) => `--max-per ${header}`),
    ...Object.keys(options.minPer ?? {}).map((header) => `--min-per ${header}`),
    kind === "JSON" && options.resources?.length && "--resource",
  ];
  const unusedFlag = given.find((flag) => flag && !applied.has(flag));
  if (unusedFlag === "--column amount" || unusedFlag === "--column need")
    refuse(
      name,
      `${unusedFlag} does not apply without --coverage ${unusedFlag.endsWith("need") ? "" : "best, "}proportional or threshold`,
    );
  if (unusedFlag)
    refuse(
      name,
      `is read as ${kind}, where ${unusedFlag} does not apply${applied.has("--shape") ? "; --shape says what a lone table is" : ""}`,
    );
}

function coverageSentence({ coverage }: Row, { options: { need } }: Reading): string {
  const needed = need === undefined ? "its need" : `a need of ${need}`;
  if (coverage === "best") return " An item earns its profit times the best amount that it gets.";
  if (coverage === "proportional") return ` An item earns the share that it gets of ${needed}.`;
  return coverage === "threshold" ? ` An item earns its profit once it gets ${needed}.` : "";
}

/** Such a minimum could never be met, and the name is more likely wrong. */
function rejectUnusedMinimums({ minimums, resources, uses }: Checked, { options }: Reading): void {
  for (const { resource } of minimums) {
    if (
      resource >= FIRST_NAMED &&
      Object.hasOwn(options.minimums ?? {}, resources[resource]) &&
      !uses.index.includes(resource)
    )
      refuse(
        `--minimum ${resources[resource]}`,
        "no set uses any of it; a column that is read as the cost or the profit is no resource",
      );
  }
}
