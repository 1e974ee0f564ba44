/** The user's own words for an instance's lists and amounts, and the phrases that are built from them. */

import { clipped } from "../../base/errors.js";
import type { Checked } from "../../model/checked.js";
import type { Names } from "../../model/instance.js";
import type { Measure } from "../../model/result.js";
import { figure, roundedFigure, shareText, shortFigure } from "../figures.js";
import { unitNamed } from "../tables/units.js";

export const capitalised = (text: string): string => text.replace(/^\p{Ll}/u, (letter) => letter.toUpperCase());

/** Ids with their copies, as in "crate ×3". */
export const withCopies = (id: string, copies: number): string => (copies > 1 ? `${id} ×${figure(copies)}` : id);

/** One copy of a knapsack, as in "van 2". After a digit, a sign keeps the two numbers apart. */
export const withCopyNumber = (id: string, copy?: number): string =>
  copy === undefined ? id : `${id} ${/\d$/.test(id) ? "#" : ""}${copy}`;

/** The name of an axis or a column, as in "distance (km)". */
export const labelled = (name: string, unit: string): string => (unit ? `${name} (${unit})` : name);

/** A total distance is shown as the mean, which is that total divided by `weight`. */
export function shownMeasure(measure: Measure, totalProfit: number): { name: string; weight: number } {
  return measure === "total" ? { name: "mean", weight: totalProfit || 1 } : { name: "worst", weight: 1 };
}

const withUnit = (text: string, unit: string): string => (unit ? `${text} ${unit}` : text);

const MONEY = /\p{Sc}|^(EUR|USD|GBP|CHF)$/u;

/** Metres are shown as kilometres where the longest distance is at least this. */
const KILOMETRES_FROM = 2000;
const DISTANCE_DIGITS = 3;

/** Every name of a list is a plural, so no phrase here needs a singular. */
export class Words {
  readonly names: Required<Names>;
  /** Whether every profit is 1, so that the value is a number of items. */
  readonly countsItems: boolean;
  readonly countsSets: boolean;
  /** One unit for all the distances of an answer, and the factor that brings a distance into it. */
  readonly distanceUnit: string;
  readonly distanceFactor: number;

  constructor(checked: Checked, longestDistance = 0) {
    const { names = {}, hasSets, ids, distances, profit, cost, existing } = checked;
    const own = (key: keyof Names): string => clipped(names[key]?.trim() ?? "", 40);
    // Under `assign`, a budget stands for any number of bins.
    const areBudgets = !("terms" in checked) && ids?.knapsacks.every((id) => /^budget(-\d+)?$/.test(id));
    const items = own("items") || (!hasSets && own("sets")) || (distances ? "places" : "items");
    this.names = {
      sets: hasSets ? own("sets") || (distances ? "sites" : "sets") : items,
      items,
      knapsacks: own("knapsacks") || (areBudgets ? "budgets" : "knapsacks"),
      clusters: own("clusters") || "clusters",
      profit: own("profit"),
      cost: own("cost"),
    };
    this.countsItems = profit.every((amount) => amount === 1);
    this.countsSets = cost.every((amount, j) => amount === 1 || existing[j] === 1);
    const isLong = distances?.unit === "m" && longestDistance >= KILOMETRES_FROM;
    this.distanceUnit = isLong ? "km" : clipped(distances?.unit ?? "", 20);
    this.distanceFactor = isLong ? 1e-3 : 1;
  }

  profit(amount: number, round?: (value: number) => number): string {
    return withUnit(shortFigure(amount, round), this.names.profit);
  }

  cost(amount: number, round?: (value: number) => number): string {
    return withUnit(shortFigure(amount, round), this.names.cost);
  }

  distance(amount: number, round?: (value: number) => number): string {
    return withUnit(roundedFigure(amount * this.distanceFactor, DISTANCE_DIGITS, round), this.distanceUnit);
  }

  /** "4 of 25 sites". */
  some(count: number, all: number, list: "sets" | "items"): string {
    return `${figure(count)} ${this.ofAll(all, list)}`;
  }

  /** "of 25 sites", or with unlimited copies "of the crates". */
  ofAll(all: number, list: "sets" | "items"): string {
    return `of ${all < Infinity ? figure(all) : "the"} ${this.names[list]}`;
  }

  /** "worth 500", or "with 500 people". With `total`, "worth 500 of 800 (62.5%)". */
  worth(amount: number, total = Infinity): string {
    const text =
      total === Infinity
        ? this.profit(amount)
        : `${shortFigure(amount)} of ${this.profit(total)} (${shareText(amount, total)})`;
    return `${this.names.profit && !MONEY.test(this.names.profit) ? "with" : "worth"} ${text}`;
  }

  /** The header of a column of profits or costs. */
  header(amount: "profit" | "cost"): string {
    const word = this.names[amount];
    const measures = unitNamed(word)?.measures;
    const quantity =
      amount === "profit" ? "Worth" : measures === "mass" ? "Weight" : measures === "time" ? "Time" : "Cost";
    // A short word is a unit, whose letter case matters.
    return word === "" ? quantity : measures || word.length <= 3 ? `${quantity} (${word})` : capitalised(word);
  }
}
