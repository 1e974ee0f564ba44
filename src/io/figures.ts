/** Numbers as people read them. */

import { fromUnits } from "../base/decimal.js";

type Rounding = (value: number) => number;

/** A number with its thousands grouped and all its digits kept. */
export function figure(value: number): string {
  return String(value).replace(/^\d{4,}/, (digits) => digits.replace(/\B(?=(\d{3})+$)/g, ","));
}

/** A number to so many significant digits, or with all those before the point. */
export function roundedFigure(value: number, digits: number, round: Rounding = Math.round): string {
  if (Number(value.toPrecision(digits)) === value) return figure(value);
  const places = Math.max(0, digits - 1 - Math.floor(Math.log10(value)));
  return figure(fromUnits(round(value * 10 ** places), places) || value);
}

/** A number that people write has few decimal places, or few digits. A longer one was computed, and its last digits say nothing to a reader. */
const WRITTEN = { places: 4, digits: 11 } as const;
const SHOWN_DIGITS = 6;

/** An amount with all its digits, unless it is too long to have been written. A bound passes the rounding that keeps it true. */
export function shortFigure(value: number, round?: Rounding, digits = SHOWN_DIGITS): string {
  const isWritten =
    Number(value.toFixed(WRITTEN.places)) === value || Number(value.toPrecision(WRITTEN.digits)) === value;
  return isWritten ? figure(value) : roundedFigure(value, digits, round);
}

/** The same for a number of either sign. */
export const signedFigure = (value: number): string => `${value < 0 ? "-" : ""}${shortFigure(Math.abs(value))}`;

/** Rounded up, so that a gap is never shown smaller than it is. */
export function gapText(gap: number): string {
  if (gap === 0) return "0%";
  const places = gap >= 1e-3 ? 2 : 4;
  return `${(Math.ceil(gap * 10 ** (places + 2) - 1e-9) / 10 ** places || 1e-4).toFixed(places)}%`;
}

/** A percentage such as "85.8%". It is 100% only for the whole, and 0% only for nothing. */
export function shareText(value: number, total: number): string {
  if (value >= total || value === 0) return value >= total ? "100%" : "0%";
  const percent = (100 * value) / total;
  return percent < 0.05 ? "under 0.1%" : `${Math.min(99.9, percent).toFixed(1)}%`;
}

export function counted(count: number, noun: string): string {
  return `${figure(count)} ${noun}${count === 1 ? "" : "s"}`;
}
