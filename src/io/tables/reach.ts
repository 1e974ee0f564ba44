/** Brings a radius into the unit of the distances that it is compared with, or refuses it. */

import { refuse } from "../../base/errors.js";
import type { Context } from "../context.js";
import type { Draft, Entry } from "../draft.js";
import type { Table } from "./table.js";
import { convert, METRE, type Unit } from "./units.js";

/** The distances' unit, if they have one, and how a user could give them one. */
export interface Scale {
  readonly unit: Unit | undefined;
  readonly place: string;
  readonly advice: string;
}

function converter(from: Unit | undefined, scale: Scale, what: string): (amount: number) => number {
  const { unit } = scale;
  if (!from) return (amount) => amount;
  if (!unit)
    refuse(
      scale.place,
      `${what} is in ${from.name}, but the input's own unit is not stated: ${scale.advice}`,
      "bad-option",
      "radius",
    );
  if (from.measures !== unit.measures)
    refuse(scale.place, `${what} is in ${from.name}, but the input is in ${unit.name}`, "bad-option", "radius");
  return (amount) => convert(amount, from, unit);
}

/** An amount is rounded to a multiple of one over this, which keeps exact sums of amounts quick. */
const AMOUNT_STEPS = 1e12;

/** What a distance within a set's radius gives an item. */
interface Decay {
  amountAt(distance: number, radius: number): number;
  /** Refuses a radius below the inner one. */
  check(radius: number, place: () => string): void;
}

/** With an inner radius, the amount is 1 up to it, and falls linearly to 0 at the radius. */
export function decayOf(context: Context, scale: Scale): Decay | null {
  if (!context.innerRadius) return null;
  context.apply("innerRadius");
  const inner = converter(context.innerRadius.unit, scale, context.spell("innerRadius"))(context.innerRadius.amount);
  return {
    amountAt: (distance, radius) =>
      distance <= inner || radius === inner
        ? 1
        : Math.max(0, Math.round((AMOUNT_STEPS * (radius - distance)) / (radius - inner))) / AMOUNT_STEPS,
    check(radius, place) {
      if (inner > radius)
        refuse(
          place(),
          `${context.spell("innerRadius", inner)} is beyond the radius ${radius}`,
          "bad-option",
          "innerRadius",
        );
    },
  };
}

/** The option `radius` in the distances' unit. */
export function givenRadius(context: Context, scale: Scale): number | undefined {
  const { radius } = context;
  context.apply("radius");
  return radius && converter(radius.unit, scale, context.spell("radius"))(radius.amount);
}

/** Converts the radii that the sites' table gave. */
export function convertRadii(table: Table | undefined, sites: readonly Entry[], scale: Scale): void {
  const unit = table?.unit("radius");
  if (table?.has("radius") && !unit && /[)\]]\s*$/.test(table.header("radius").normalize("NFKC")))
    table.context.note(
      `${table.place(-1, "radius")}: the brackets hold no known unit, so the numbers are taken as they stand`,
    );
  // Projected coordinates and road distances are in metres unless they say otherwise.
  if (!table || !unit || (unit === METRE && !scale.unit)) return;
  const toScale = converter(unit, scale, `the column ${table.header("radius")}`);
  for (const site of sites) if (typeof site.radius === "number") site.radius = toScale(site.radius);
}

/** For `nearest`, the instance says the unit of its distances. */
export function unitSetting({ isNearest }: Context, { unit }: Scale): Pick<Draft, "settings"> {
  return isNearest && unit ? { settings: { distanceUnit: unit.name } } : {};
}

/** Words such as " within 500 m", for the line that says what was read. */
export function reachText(radius: number | undefined, { unit }: Scale, hasOwnRadii = false): string {
  const given = `${radius}${unit ? ` ${unit.name}` : ""}`;
  if (!hasOwnRadii) return radius === undefined ? " at any distance" : ` within ${given}`;
  return ` within its own radius${radius === undefined ? "" : `, or else ${given}`}`;
}

export const nearestAdvice = ({ spell }: Context): string =>
  `${spell("goal", "nearest")} needs none, and makes the distances least`;
