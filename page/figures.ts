/** Numbers as the page shows them. */

const WHOLE = new Intl.NumberFormat("en-US", { maximumFractionDigits: 0 });
const SHORT = new Intl.NumberFormat("en-US", { maximumSignificantDigits: 5 });

/** Five digits, or all before the point. The summary and the downloads keep every digit. */
export function figure(value: number): string {
  return (Math.abs(value) >= 1e4 ? WHOLE : SHORT).format(value);
}

/** It is 100% only for the whole. */
export function percent(part: number, whole: number): string {
  return part >= whole ? "100%" : `${Math.min(99.9, (100 * part) / whole).toFixed(1)}%`;
}

/** The smallest of 1, 2 or 5 times a power of ten that is at least `min`. */
export function roundStep(min: number): number {
  const power = 10 ** Math.floor(Math.log10(min));
  return ([1, 2, 5].find((factor) => factor * power >= min) ?? 10) * power;
}
