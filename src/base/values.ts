/** Tests for values that come from outside. */
import { show } from "./errors.js";

export type Row = Readonly<Record<string, unknown>>;

export function isRow(value: unknown): value is Row {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** JSON has no `undefined`, so `null` also means that a key is left out. */
export function isAbsent(value: unknown): value is null | undefined {
  return value === undefined || value === null;
}

export function isAmount(value: unknown): value is number {
  return typeof value === "number" && value >= 0 && value < Infinity;
}

export function amountFault(value: unknown): string {
  if (typeof value !== "number") return `expected a number, found ${show(value)}`;
  return value < 0 ? `must not be negative, found ${value}` : `must be finite, found ${value}`;
}
