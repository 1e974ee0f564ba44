/** What a plan does and achieves, as a sentence and as a few figures. */

import { decimalSum } from "../../base/decimal-sum.js";
import { isCheapest, isNearest, type Plan } from "../../model/result.js";
import { figure, gapText, shareText, shortFigure } from "../figures.js";
import type { ShownResult } from "../shown.js";
import type { Facts } from "./facts.js";
import { capacitySentence, fullTile, reasonCounts } from "./site-words.js";
import type { PlanView, ShownObjective } from "./types.js";
import { shownMeasure } from "./words.js";

type Tile = PlanView["tiles"][number];

/** It takes one of a result's alternatives too. */
export const amountOf = (plan: Plan): number =>
  ("objective" in plan
    ? plan.objective
    : "distance" in plan
      ? plan.distance
      : "cost" in plan
        ? plan.cost
        : plan.value) as number;

export function objectiveOf({ result, words, totalProfit }: Facts): ShownObjective {
  const common = { amount: amountOf(result), amountOf };
  if (!isNearest(result)) {
    const [name, key] = isCheapest(result) ? (["cost", "cost"] as const) : (["value", "profit"] as const);
    return { ...common, name, unit: words.names[key], factor: 1, text: (amount) => words[key](amount) };
  }
  const { name, weight } = shownMeasure(result.measure, totalProfit());
  return {
    ...common,
    name: `${name} distance`,
    unit: words.distanceUnit,
    factor: words.distanceFactor / weight,
    text: (amount) => words.distance(amount / weight),
  };
}

/** The items that earn nothing, as in "129 of 200 places, with 60,684 people". */
export function missedText({ result, words, missedProfit, itemCount }: Facts): string {
  const some = words.some(result.uncovered.length, itemCount, "items");
  return words.countsItems ? some : `${some}, ${words.worth(missedProfit())}`;
}

/** What the chosen sets do for the items. */
function achievement(facts: Facts): string {
  const { result, words, checked, itemCount } = facts;
  const total = facts.totalProfit();
  const coverage = checked.degrees?.coverage;
  const reached = words.some(itemCount - result.uncovered.length, itemCount, "items");
  if (coverage === undefined)
    return words.countsItems
      ? `covers ${reached} (${shareText(result.value, total)})`
      : `covers ${reached}, ${words.worth(result.value, total)}`;
  const counting = `${shortFigure(result.value)} of ${words.profit(total)} (${shareText(result.value, total)})`;
  if (coverage === "best") return `covers ${reached} fully or in part. That counts as ${counting}`;
  const { items, metCount } = facts.needs();
  const met = `meets the need of ${words.some(metCount, items.length, "items")}`;
  if (coverage === "proportional")
    return result.short?.length ? `${met}. With those met in part, that counts as ${counting}` : met;
  return words.countsItems ? met : `${met}, ${words.worth(result.value, total)}`;
}

function targetText({ words, totalProfit, itemCount }: Facts, target: number): string {
  const { profit, items } = words.names;
  if (target === totalProfit()) return `for a target of all the ${items}`;
  return `for a target of ${words.countsItems && !profit && itemCount < Infinity ? `${shortFigure(target)} of the ${figure(itemCount)} ${items}` : words.profit(target)}`;
}

export function headlineOf(facts: Facts): string {
  return facts.checked.sites ? `${planText(facts)} ${capacitySentence(facts)}` : planText(facts);
}

function planText(facts: Facts): string {
  const { result, words, checked, chosenCount, setCount, existingCount } = facts;
  const beside =
    existingCount > 0
      ? `, beside ${figure(existingCount)} that ${existingCount === 1 ? "is" : "are"} there already`
      : "";
  const choice = `${words.some(chosenCount, setCount, "sets")}${beside}`;
  if (isNearest(result)) {
    const [mean, worst] = [words.distance(result.meanDistance), words.distance(result.worstDistance)];
    const distances =
      result.measure === "total"
        ? `mean distance is ${mean}, and the worst is ${worst}`
        : `worst distance is ${worst}, and the mean is ${mean}`;
    return `The plan chooses ${choice}. The ${distances}.`;
  }
  const plan = checked.hasSets
    ? `The plan chooses ${choice}, and ${achievement(facts)}.`
    : `The plan takes ${choice}${words.countsItems ? "" : `, ${words.worth(result.value, facts.totalProfit())}`}.`;
  if (isCheapest(result)) return `${plan} That costs ${words.cost(result.cost)}, ${targetText(facts, result.target)}.`;
  // Several budgets do not show their sum.
  const isSpread = checked.hasSets && !words.countsSets && result.knapsacks.length > 1;
  return isSpread ? `${plan} That costs ${words.cost(decimalSum(checked.cost, facts.taken))}.` : plan;
}

/** Where the objective is minimised, the gap is the share of it that could at most be saved. */
export function proofTile(result: ShownResult): Tile {
  if (result.status === "optimal") return { name: "Proof", text: "Optimal", detail: "no plan is better" };
  return "lowerBound" in result
    ? { name: "Proof", text: `At most ${gapText(result.gap)}`, detail: "could still be saved" }
    : { name: "Proof", text: `Within ${gapText(result.gap)}`, detail: "of the best possible" };
}

export function tilesOf(facts: Facts): Tile[] {
  const { result, words, checked, chosenCount, setCount, itemCount } = facts;
  const { names } = words;
  const total = facts.totalProfit();
  const chosen = {
    name: checked.hasSets ? "Chosen" : "Taken",
    text: figure(chosenCount),
    detail: words.ofAll(setCount, "sets"),
  };
  const crowding = facts.crowding();
  const last = [...(crowding ? [fullTile(facts, crowding)] : []), proofTile(result)];
  if (isNearest(result)) {
    const weighted = words.countsItems ? "" : `, weighted by ${names.profit || "worth"}`;
    const distances = [
      {
        name: "Mean distance",
        text: words.distance(result.meanDistance),
        detail: `${checked.sites ? "of a trip" : "to the nearest"}${weighted}`,
      },
      { name: "Worst distance", text: words.distance(result.worstDistance), detail: "the longest trip" },
    ];
    return [...(result.measure === "total" ? distances : distances.reverse()), chosen, ...last];
  }
  const unit = names.profit || (words.countsItems ? names.items : "in worth");
  const value = checked.hasSets
    ? {
        name: "Covered",
        text: shareText(result.value, total),
        detail: `${shortFigure(result.value)} of ${shortFigure(total)} ${unit}`,
      }
    : {
        name: "Worth",
        text: words.profit(result.value),
        detail: total < Infinity ? `${shareText(result.value, total)} of ${words.profit(total)}` : "in all",
      };
  const some = words.some(result.uncovered.length, itemCount, "items");
  const reasons = crowding && result.uncovered.length > 0 ? `: ${reasonCounts(crowding)}` : "";
  // The share that is covered counts the worth, so its counterpart does too.
  const missed =
    checked.hasSets && names.profit
      ? { name: "Not covered", text: words.profit(facts.missedProfit()), detail: `in ${some}${reasons}` }
      : {
          name: checked.hasSets ? "Not covered" : "Left out",
          text: figure(result.uncovered.length),
          detail: words.ofAll(itemCount, "items") + reasons,
        };
  const needs = checked.degrees && checked.degrees.coverage !== "best" ? facts.needs() : null;
  const met = needs && {
    name: "Needs met",
    text: figure(needs.metCount),
    detail: `of ${figure(needs.items.length)} ${names.items}`,
  };
  if (!isCheapest(result)) return [value, chosen, met ?? missed, ...last];
  return [
    { name: "Cost", text: words.cost(result.cost), detail: targetText(facts, result.target) },
    chosen,
    met ?? value,
    ...last,
  ];
}
