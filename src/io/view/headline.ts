/** What a plan does and achieves, as a sentence and as a few figures. */

import { decimalSum } from "../../base/decimal-sum.js";
import { totalProfit } from "../../model/checked.js";
import { isCheapest, isNearest } from "../../model/result.js";
import { figure, gapText, shareText, shortFigure } from "../figures.js";
import type { Facts } from "./facts.js";
import type { PlanView, ShownObjective } from "./types.js";

type Tile = PlanView["tiles"][number];

export function objectiveOf({ result, words, checked }: Facts): ShownObjective {
  if (isCheapest(result))
    return {
      name: "cost",
      unit: words.names.cost,
      amount: result.cost,
      factor: 1,
      text: (amount) => words.cost(amount),
    };
  if (!isNearest(result))
    return {
      name: "value",
      unit: words.names.profit,
      amount: result.value,
      factor: 1,
      text: (amount) => words.profit(amount),
    };
  const weight = result.measure === "total" ? totalProfit(checked) || 1 : 1;
  return {
    name: result.measure === "total" ? "mean distance" : "worst distance",
    unit: words.distanceUnit,
    amount: result.distance,
    factor: words.distanceFactor / weight,
    text: (amount) => words.distance(amount / weight),
  };
}

/** The items that earn nothing, as in "129 of 200 places, with 60,684 people". */
export function missedText({ result, words, checked, missed, itemCount }: Facts): string {
  const some = words.some(result.uncovered.length, itemCount, "items");
  return words.countsItems ? some : `${some}, ${words.worth(decimalSum(checked.profit, missed))}`;
}

/** What the chosen sets do for the items. */
function achievement(facts: Facts): string {
  const { result, words, checked, itemCount } = facts;
  const total = totalProfit(checked);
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

function targetText({ words, checked }: Facts, target: number): string {
  const { profit, items } = words.names;
  if (target === totalProfit(checked)) return `for a target of all ${profit || items}`;
  return `for a target of ${words.profit(target)}${!profit && words.countsItems ? ` ${items}` : ""}`;
}

export function headlineOf(facts: Facts): string {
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
    : `The plan takes ${choice}${words.countsItems ? "" : `, ${words.worth(result.value, totalProfit(checked))}`}.`;
  return isCheapest(result)
    ? `${plan} That costs ${words.cost(result.cost)}, ${targetText(facts, result.target)}.`
    : plan;
}

export function tilesOf(facts: Facts): Tile[] {
  const { result, words, checked, chosenCount, setCount, itemCount } = facts;
  const { names } = words;
  const total = totalProfit(checked);
  const chosen = {
    name: checked.hasSets ? "Chosen" : "Taken",
    text: figure(chosenCount),
    detail: `of ${figure(setCount)} ${names.sets}`,
  };
  const proof =
    result.status === "optimal"
      ? { name: "Proof", text: "Optimal", detail: "no plan is better" }
      : { name: "Proof", text: `Within ${gapText(result.gap)}`, detail: "of the best possible" };
  if (isNearest(result)) {
    const weighted = words.countsItems ? "" : `, weighted by ${names.profit || "worth"}`;
    const distances = [
      { name: "Mean distance", text: words.distance(result.meanDistance), detail: `to the nearest${weighted}` },
      { name: "Worst distance", text: words.distance(result.worstDistance), detail: "the longest trip" },
    ];
    return [...(result.measure === "total" ? distances : distances.reverse()), chosen, proof];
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
        detail: `${shareText(result.value, total)} of ${words.profit(total)}`,
      };
  const missed = {
    name: checked.hasSets ? "Not covered" : "Left out",
    text: figure(result.uncovered.length),
    detail: `of ${figure(itemCount)} ${names.items}`,
  };
  if (!isCheapest(result)) return [value, chosen, missed, proof];
  return [
    { name: "Cost", text: words.cost(result.cost), detail: targetText(facts, result.target) },
    chosen,
    value,
    proof,
  ];
}
