/** Units in headers, such as `radius (km)` or `time_min`, and on a radius, such as `3mi`. */
import { decimalProduct } from "../../base/decimal.js";

export interface Unit {
  readonly name: string;
  readonly measures: "length" | "time" | "mass" | "angle";
  /** In metres, seconds, kilograms or degrees. */
  readonly size: number;
}

export const METRE: Unit = { name: "m", measures: "length", size: 1 };

const UNITS: readonly (readonly [spellings: RegExp, unit: Unit])[] = [
  [/^(m|met(er|re)s?)$/, METRE],
  [/^(kms?|kilomet(er|re)s?)$/, { name: "km", measures: "length", size: 1000 }],
  [/^(cm|centimet(er|re)s?)$/, { name: "cm", measures: "length", size: 0.01 }],
  [/^(mm|millimet(er|re)s?)$/, { name: "mm", measures: "length", size: 0.001 }],
  [/^(mi|miles?)$/, { name: "mi", measures: "length", size: 1609.344 }],
  [/^(nmi?|nautical miles?)$/, { name: "nmi", measures: "length", size: 1852 }],
  [/^(ft|foot|feet)$/, { name: "ft", measures: "length", size: 0.3048 }],
  [/^(yds?|yards?)$/, { name: "yd", measures: "length", size: 0.9144 }],
  [/^(ms|millis(econds?)?)$/, { name: "ms", measures: "time", size: 0.001 }],
  [/^(s|secs?|seconds?)$/, { name: "s", measures: "time", size: 1 }],
  [/^(mins?|minutes?)$/, { name: "min", measures: "time", size: 60 }],
  [/^(h|hrs?|hours?)$/, { name: "h", measures: "time", size: 3600 }],
  [/^(g|grams?)$/, { name: "g", measures: "mass", size: 0.001 }],
  [/^(kgs?|kilos?|kilograms?)$/, { name: "kg", measures: "mass", size: 1 }],
  [/^(t|tonnes?|tons?)$/, { name: "t", measures: "mass", size: 1000 }],
  [/^(lbs?)$/, { name: "lb", measures: "mass", size: 0.45359237 }],
  [/^(°|deg|degrees?)$/, { name: "degrees", measures: "angle", size: 1 }],
];

export function unitNamed(word: string): Unit | undefined {
  const plain = word
    .trim()
    .toLowerCase()
    .replace(/^in\s+|\.$/g, "");
  return UNITS.find(([spellings]) => spellings.test(plain))?.[1];
}

/** A header's unit, if its last word or its brackets hold one, and what stands before that. */
export function splitHeader(header: string): { stem: string; unit?: Unit } {
  const text = header
    .slice(0, 200)
    .normalize("NFKC")
    .replace(/([a-z])([A-Z])/g, "$1 $2");
  const [, stem = "", word = text] =
    /^(.*)[([]([^()[\]]*)[)\]]\s*$/s.exec(text) ?? /^(.*?)(?:[\s_]in)?[\s_,/.-]+(\p{L}+)$/su.exec(text) ?? [];
  const unit = unitNamed(word);
  return unit ? { stem, unit } : { stem: header };
}

/** An amount in another unit of the same measure. It is exact wherever the result is a short decimal. */
export function convert(amount: number, from: Unit, to: Unit): number {
  return from === to ? amount : Number((decimalProduct(amount, from.size) / to.size).toPrecision(15));
}

export interface Length {
  readonly amount: number;
  readonly unit?: Unit;
}

/** Reads "5km" or "1500". Returns `null` for anything else. */
export function parseLength(text: string): Length | null {
  const [, figure, word] = /^\s*\+?((?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)\s*([\p{L} ]*)$/iu.exec(text) ?? [];
  const [amount, unit] = [Number(figure), word ? unitNamed(word) : undefined];
  const isReach = !word || unit?.measures === "length" || unit?.measures === "time";
  return Number.isFinite(amount) && isReach ? { amount, unit } : null;
}
