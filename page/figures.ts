/** Numbers on the axes of the charts and the map, counts, and abridged lists. The figures of an answer come from its view. */

const WHOLE = new Intl.NumberFormat("en-US", { maximumFractionDigits: 0 });
const SHORT = new Intl.NumberFormat("en-US", { maximumSignificantDigits: 5 });

/** Five digits, or all before the point. */
export function figure(value: number): string {
  return (Math.abs(value) >= 1e4 ? WHOLE : SHORT).format(value);
}

/** The smallest of 1, 2 or 5 times a power of ten that is at least `min`. */
export function roundStep(min: number): number {
  const power = 10 ** Math.floor(Math.log10(min));
  return ([1, 2, 5].find((factor) => factor * power >= min) ?? 10) * power;
}

const MAX_NAMED = 8;

/** The first few names, and the number of the others. */
export function abridged(names: readonly string[]): string {
  const rest = names.length - MAX_NAMED;
  return names.slice(0, MAX_NAMED).join(", ") + (rest > 0 ? ` and ${rest} more` : "");
}
