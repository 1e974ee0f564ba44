/** The form of a target, for `cheapest` and for a group. */

import { refuse, show } from "../base/errors.js";

/** An amount of profit, or a percentage of all of it. */
export interface Target {
  readonly figure: number;
  readonly isPercentage: boolean;
}

const TARGET = /^\s*([+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)\s*(%?)\s*$/i;

export function parseTarget(given: unknown, place = "options.target"): Target {
  const [, digits, percent] = (typeof given === "string" && TARGET.exec(given)) || [];
  const figure = typeof given === "number" ? given : Number(digits);
  if (!Number.isFinite(figure))
    refuse(place, `expected an amount such as 1200 or a share such as 95%, found ${show(given)}`);
  if (figure < 0) refuse(place, `must not be negative, found ${show(given)}`);
  if (percent && figure > 100) refuse(place, `must not be over 100%, found ${show(given)}`);
  return { figure: figure + 0, isPercentage: Boolean(percent) };
}
