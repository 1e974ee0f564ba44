/** The option `start`: an earlier plan as a first answer, and how the result differs from it. */

import { refuse, show } from "../base/errors.js";
import { withIdsOf } from "../check/former-ids.js";
import { placesOf, withEnoughCopies } from "../check/knapsack-counts.js";
import { changesBetween } from "../model/changes.js";
import { type Checked, copiesOf, finder, nameOf } from "../model/checked.js";
import { kindsOfEntries, knapsacksOfEntries } from "../model/knapsack-kinds.js";
import type { Assignment } from "../model/problem.js";
import { hasAnswer, type ResultBase } from "../model/result.js";
import type { Start } from "./options.js";
import type { Name } from "./plan.js";

/** The instance with the copies of knapsacks that a start uses, which may be more than any answer needs. */
export function withStartCopies<C extends Checked>(checked: C, start: Start | undefined): C {
  return start ? withEnoughCopies(checked, start.knapsacks) : checked;
}

/** The start's assignment, without the sets and knapsacks that the instance no longer has. The instance comes from `withStartCopies`. */
export function readStart(given: Checked, start: Start): Assignment {
  const checked = withIdsOf(given, start);
  const assignment = new Int32Array(checked.cost.length).fill(-1);
  const places = placesOf(start.knapsacks);
  const [knapsacks, findSet] = [knapsacksOfEntries(checked, places), finder(checked, "sets")];
  /** By an id's first set: how many copies each knapsack wants. */
  const wanted = new Map<number, Map<number, number>>();
  start.knapsacks.forEach((entry, at) => {
    if (!Array.isArray(entry?.sets))
      refuse(`options.start.knapsacks[${at}].sets`, `expected a list of ids, found ${show(entry?.sets)}`);
    if (places[at].copy === -1)
      refuse(`options.start.knapsacks[${at}].copy`, `expected a whole number from 1, found ${show(entry.copy)}`);
    // An answer of `cheapest` without knapsacks has one of its own, whose name the instance cannot know.
    const k = start.knapsacks.length === 1 && checked.tree.knapsackCount === 1 ? 0 : knapsacks[at];
    for (const first of k < 0 ? [] : entry.sets.map(findSet).filter((j) => j >= 0)) {
      const counts = wanted.get(first) ?? new Map<number, number>();
      wanted.set(first, counts.set(k, (counts.get(k) ?? 0) + 1));
    }
  });
  for (const [first, counts] of wanted) {
    const id = nameOf(checked, "sets", first);
    for (let j = first; j < assignment.length && nameOf(checked, "sets", j) === id; j++) {
      for (const [k, count] of counts) {
        if (count === 0) counts.delete(k);
        if (count < copiesOf(checked, j)) continue;
        assignment[j] = k;
        counts.set(k, count - copiesOf(checked, j));
        break;
      }
    }
  }
  return assignment;
}

export function withChanges<R extends ResultBase<Name>>(result: R, checked: Checked, start: Start | undefined): R {
  if (!start || !hasAnswer(result)) return result;
  const findSet = finder(withIdsOf(checked, start), "sets");
  // The start may use the ids of an earlier release. A set that the instance no longer has keeps the id that it had.
  const currentId = (id: Name): Name => (findSet(id) < 0 ? id : nameOf(checked, "sets", findSet(id)));
  const kinds = kindsOfEntries(checked, start.knapsacks);
  const knapsacks = start.knapsacks.map(({ id, copy, sets }, at) => ({
    id,
    copy: kinds[at][1] || copy,
    sets: sets.map(currentId),
  }));
  return { ...result, changes: changesBetween({ knapsacks }, result) };
}
