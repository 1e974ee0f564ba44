/** A sweep as a table of texts, for the terminal and the report. */

import { abridge } from "../../base/errors.js";
import { checkForAnyGoal } from "../../check/for-result.js";
import { totalProfit } from "../../model/checked.js";
import { hasAnswer } from "../../model/result.js";
import { figure, gapText, shortFigure } from "../figures.js";
import type { ShownInstance, ShownPoint } from "../shown.js";
import { objectiveName } from "./assign/view.js";
import { boundText } from "./proof.js";
import { idRoster } from "./rosters.js";
import { labelled, shownMeasure, Words } from "./words.js";

/** The sets that enter or leave at one point are named up to this many. */
const MAX_NAMED = 8;

export interface SweepView {
  /** What the scales multiply. */
  readonly subject: string;
  readonly header: readonly string[];
  /** A row for each point. The status and the two columns after it are words, and the others figures. */
  readonly rows: readonly (readonly string[])[];
  /** What was maximised or minimised, with its unit, and its value and bound at each point that has an answer. */
  readonly objective: string;
  readonly curve: readonly { at: number; value: number; bound: number }[];
}

export function viewSweep(instance: ShownInstance, points: readonly ShownPoint[]): SweepView {
  const [first] = points;
  const checked = checkForAnyGoal(instance, first.result);
  const words = new Words(
    checked,
    points.reduce((max, point) => Math.max(max, "distance" in point ? point.worstDistance : 0), 0),
  );
  const { sets, knapsacks, profit } = words.names;
  const isWorst = "distance" in first && first.result.measure === "worst";
  const { weight } = shownMeasure(isWorst ? "worst" : "total", totalProfit(checked));
  const measures = isWorst ? ["worst", "bound", "mean"] : ["mean", "bound", "worst"];
  const aim = "objective" in first ? objectiveName(first.result) : "value";
  const header =
    "distance" in first
      ? [sets, ...measures, "gap"]
      : [...("objective" in first ? [knapsacks] : []), aim, "bound", "gap"];
  const figuresOf = (point: ShownPoint): string[] => {
    if (!hasAnswer(point)) return header.map(() => "-");
    if ("objective" in point) {
      const { objective, lowerBound, gap, result } = point;
      return [figure(result.knapsacks.length), shortFigure(objective), boundText(lowerBound, objective), gapText(gap)];
    }
    if (!("distance" in point))
      return [shortFigure(point.value), boundText(point.upperBound, point.value), gapText(point.gap)];
    return [
      figure(point.result.contributions.length),
      words.distance(point.distance / weight),
      words.distance(point.lowerBound / weight, point.gap > 0 ? Math.floor : Math.round),
      words.distance(isWorst ? point.meanDistance : point.worstDistance),
      gapText(point.gap),
    ];
  };
  const named = (ids: readonly string[] = []): string => {
    // Where every item must be placed, each plan has them all.
    const { entries, count } = idRoster("", "objective" in first && !first.result.optional ? [] : ids);
    return abridge(entries, MAX_NAMED, count);
  };
  const factor = words.distanceFactor / weight;
  const [name, unit] =
    "distance" in first ? [`${measures[0]} distance`, words.distanceUnit] : [aim, aim === "value" ? profit : ""];
  // A sweep leaves the sites' own capacities as they are, unless it names them.
  const own =
    checked.sites && first.only === "siteCapacity" ? `the capacities of the ${sets}` : `the limits of ${first.only}`;
  const all = checked.sites ? `the limits of the ${knapsacks}` : "all capacities";
  return {
    subject: first.only === undefined ? all : own,
    header: ["scale", ...header, "status", "enter", "leave"],
    rows: points.map((point) => [
      shortFigure(point.scale),
      ...figuresOf(point),
      point.status,
      named(point.entering),
      named(point.leaving),
    ]),
    objective: labelled(name, unit),
    curve: points
      .filter(hasAnswer)
      .map((point) =>
        "distance" in point
          ? { at: point.scale, value: factor * point.distance, bound: factor * point.lowerBound }
          : "objective" in point
            ? { at: point.scale, value: point.objective, bound: point.lowerBound }
            : { at: point.scale, value: point.value, bound: point.upperBound },
      ),
  };
}
