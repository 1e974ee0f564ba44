/** The view of a plan of `assign`: its figures, its sentences and its short lists. */

import { indicesWhere } from "../../../base/arrays.js";
import type { AssignInstance } from "../../../model/assign-instance.js";
import type { AssignResult } from "../../../model/assign-result.js";
import type { Assignable } from "../../../model/assign-terms.js";
import { ownerOf } from "../../../model/checked.js";
import { counted, figure, gapText, shortFigure } from "../../figures.js";
import { groupList } from "../group-list.js";
import { amountOf, proofTile } from "../headline.js";
import { tightList } from "../limit-lists.js";
import { boundText, proofText } from "../proof.js";
import { changesOf, isFilled, remarksOf, rosterOf } from "../rosters.js";
import type { AnswerView, PlanView, Roster } from "../types.js";
import { capitalised, withCopies } from "../words.js";
import { AssignFacts } from "./facts.js";
import { knapsackList, limitPricesList, placedList, stayingOutList } from "./lists.js";
import { assignLoadsOf, nodeLine } from "./loads.js";
import { assignMapOf } from "./map.js";

/** With more knapsacks in use than these, the tree of loads is no longer seen whole, so short lists sum it up. */
const MANY_IN_USE = 24;

/** Such a list names at most this many, since thousands of candidates may go unused. */
const MAX_NAMED = 30;

/** What was minimised. */
export const objectiveName = ({ optional }: AssignResult): string => (optional ? "charge plus loss" : "charge");

function headlineOf(facts: AssignFacts): string {
  const { result, words, chosenCount, setCount, countsKnapsacks } = facts;
  const { charge, lost, moves, knapsacks } = result;
  const placed =
    chosenCount === setCount && setCount > 1
      ? `all ${figure(setCount)} ${words.names.items}`
      : words.some(chosenCount, setCount, "items");
  const isEndless = facts.assignable.terms.counts.includes(Infinity) && knapsacks.length !== 1;
  const inUse = `${figure(knapsacks.length)} ${isEndless ? words.names.knapsacks : facts.ofAllKnapsacks}`;
  const isFree = charge === 0 || (countsKnapsacks && charge === knapsacks.length);
  return [
    `The plan places ${placed} in ${inUse}${isFree ? "" : `, for a charge of ${shortFigure(charge)}`}.`,
    lost > 0 && `Leaving the others out loses ${words.profit(lost)}.`,
    moves !== undefined && (moves === 0 ? "Nothing has to move." : `It takes ${counted(moves, "move")}.`),
  ]
    .filter(Boolean)
    .join(" ");
}

/** Such as "vans 270" and "moves 10". */
function chargeParts({ analysis, words: { names } }: AssignFacts): string[] {
  return Object.entries(analysis.charges())
    .filter(([, amount]) => amount > 0)
    .map(
      ([key, amount]) =>
        `${key === "moves" ? key : names[key as "knapsacks" | "clusters" | "items"]} ${shortFigure(amount)}`,
    );
}

function tilesOf(facts: AssignFacts): PlanView["tiles"] {
  const { result, words, chosenCount, setCount, countsKnapsacks } = facts;
  const { charge, lost, moves, knapsacks, optional } = result;
  const tiles = [
    !(countsKnapsacks && charge === knapsacks.length) && {
      name: "Charge",
      text: shortFigure(charge),
      detail: "in all",
    },
    { name: "In use", text: figure(knapsacks.length), detail: facts.ofAllKnapsacks },
    { name: "Placed", text: figure(chosenCount), detail: words.ofAll(setCount, "items") },
    optional && { name: "Lost", text: words.profit(lost), detail: "by what stays out" },
    moves !== undefined && {
      name: "Moves",
      text: figure(moves),
      detail: `at ${shortFigure(result.moveCharge ?? 0)} each`,
    },
    proofTile(result),
  ];
  return tiles.filter((tile) => tile !== false);
}

function overviewOf(facts: AssignFacts): Roster[] {
  const { assignable, analysis, words } = facts;
  const { tree, terms } = assignable;
  const { inside, loads } = analysis.rooms;
  const labelOf = (node: number): string => facts.ownerLabel(String(ownerOf(assignable, node)));
  const nodesWhere = (test: (node: number, isKnapsack: boolean) => boolean): Int32Array =>
    indicesWhere(tree.root, (node) => test(node, node < tree.knapsackCount));
  const isLong = loads.length > MANY_IN_USE;
  const kinds = nodesWhere((node, isKnapsack) => isKnapsack && inside[node].length > 0);
  const clusterText = (node: number): string =>
    `${labelOf(node)} (${[
      `${figure(inside[node].length)} in use`,
      ...nodeLine(facts, node, 0)
        .meters.slice(0, 1)
        .map(({ text }) => text),
    ].join("; ")})`;
  const parts = chargeParts(facts);
  const [knapsacks, clusters] = [words.names.knapsacks, words.names.clusters].map(capitalised);
  return [
    rosterOf("Paid for", parts.length > 1 ? parts : [], String),
    rosterOf(
      `${knapsacks} in use`,
      isLong && kinds.length < loads.length && tree.knapsackCount > 1 ? kinds : [],
      (node) => withCopies(labelOf(node), inside[node].length),
    ),
    rosterOf(
      `${clusters} in use`,
      nodesWhere((node, isKnapsack) => isLong && !isKnapsack && inside[node].length > 0),
      clusterText,
    ),
    rosterOf(
      `${knapsacks} not used`,
      nodesWhere((node, isKnapsack) => isKnapsack && inside[node].length === 0 && terms.counts[node] > 0),
      labelOf,
    ),
    rosterOf(
      `${clusters} not used`,
      nodesWhere((node, isKnapsack) => !isKnapsack && inside[node].length === 0),
      labelOf,
    ),
  ]
    .filter(isFilled)
    .map((roster) => ({ ...roster, entries: roster.entries.slice(0, MAX_NAMED) }));
}

function planOf(facts: AssignFacts): PlanView {
  const { checked, result, words, analysis } = facts;
  const objective = {
    name: objectiveName(result),
    unit: "",
    amount: result.objective,
    amountOf,
    factor: 1,
    text: (amount: number): string => shortFigure(amount),
  };
  const tightSentence = `These limits are full${result.lost > 0 ? `, or leave no room for ${words.names.items} that stay out` : ""}.`;
  return {
    headline: headlineOf(facts),
    tiles: tilesOf(facts),
    objective,
    loads: assignLoadsOf(facts),
    changes: changesOf(facts),
    remarks: [...overviewOf(facts), ...remarksOf(facts, objective)],
    lists: {
      knapsacks: knapsackList(facts),
      chosen: placedList(facts),
      leftOut: stayingOutList(facts),
      ...(checked.groups && result.groups && { groups: groupList(facts, checked.groups) }),
      tight: tightList(facts, analysis.tight, tightSentence),
      prices: limitPricesList(facts),
    },
    map: () => assignMapOf(facts),
  };
}

function proofOf({ result, words, countsKnapsacks }: AssignFacts): string {
  const bound = shortFigure(result.lowerBound, Math.floor);
  if (countsKnapsacks && !result.moveCharge)
    return proofText(
      result,
      `uses fewer ${words.names.knapsacks}`,
      `uses fewer ${words.names.knapsacks} than ${bound}`,
    );
  return proofText(result, `has a lower ${objectiveName(result)}`, `has a ${objectiveName(result)} below ${bound}`);
}

/** The result has an answer. Scripts read the first line, so it keeps its form, and has none of the user's words. */
export function viewAssignment(
  instance: AssignInstance,
  checked: Assignable,
  result: AssignResult,
): Omit<AnswerView, "search"> {
  const facts = new AssignFacts(instance, checked, result);
  const { objective, lowerBound, gap } = result;
  return {
    names: facts.words.names,
    firstLine: `${capitalised(objectiveName(result))} ${shortFigure(objective)}, lower bound ${boundText(lowerBound, objective)}, gap ${gapText(gap)}`,
    proof: proofOf(facts),
    plan: planOf(facts),
  };
}
