/** What a column of amounts measures, as far as its header and its cells say. */

import { type Profile, unitOf } from "../tables/profile.js";
import { splitHeader } from "../tables/units.js";

export interface Measure {
  /** Such as "mass", "money" or "pallets". */
  readonly quantity?: string;
  readonly unit?: string;
}

/** The units that the readers never convert. What is counted in pieces is a quantity of its own. */
const OTHER_UNITS: readonly (readonly [spellings: RegExp, unit: string, quantity: string])[] = [
  [/ (m3|cbm|cu m|cubic met(er|re)s?) /, "m3", "volume"],
  [/ (ft3|cbf|cu ?ft|cubic f(oo|ee)t) /, "ft3", "volume"],
  [/ (cm3|ml) /, "ml", "volume"],
  [/ (dm3|ltrs?|lit(er|re)s?) |. l $/, "l", "volume"],
  [/ hl /, "hl", "volume"],
  [/ gal(lon)?s? /, "gal", "volume"],
  [/ (m2|sq ?m) /, "m2", "area"],
  [/ (ft2|sq ?ft) /, "ft2", "area"],
  ...["kB", "MB", "GB", "TB"].map((unit) => [new RegExp(` ${unit} `, "i"), unit, "data"] as const),
  ...["kWh", "MWh"].map((unit) => [new RegExp(` ${unit} `, "i"), unit, "energy"] as const),
  ...["kW", "MW"].map((unit) => [new RegExp(` ${unit} `, "i"), unit, "power"] as const),
  [/ eur(os?)? |€/, "EUR", "money"],
  [/ gbp |£/, "GBP", "money"],
  [/ (usd|dollars?) |\$/, "USD", "money"],
  [/ chf /, "CHF", "money"],
];

const QUANTITIES: readonly (readonly [words: RegExp, quantity: string])[] = [
  [/(costs?|prices?|kosten|preis) | (fees?|charges?|budget|spend|tariff|prix|precio|co[uû]t) /, "money"],
  [/(weights?|gewicht) | (mass|payload|wt|poids|peso|nutzlast|zuladung) /, "mass"],
  [/ (vol|volumen?|cube) /, "volume"],
  [/ (duration|time) /, "time"],
  [/ area /, "area"],
  [/ (length|distances?|dist|mileage) /, "length"],
  [/ (pallets?|paletten?) /, "pallets"],
  [/ (seats?|passengers?|pax|people|persons?) /, "people"],
  [/ teus? /, "TEU"],
];

/** What follows "per" is not the quantity, as in "Price per kg". */
const PER = /[\s_]per[\s_]+\p{L}+\d?|\/\s*\p{L}+\d?/giu;

/** A header's words in lower case, each between spaces. */
const spaced = (header: string): string =>
  ` ${header
    .slice(0, 200)
    .normalize("NFKC")
    .replace(/(\p{Ll}{2})(\p{Lu})/gu, "$1 $2")
    .toLowerCase()
    .replace(/\^/g, "")
    .replace(/[^\p{L}\p{N}$€£]+/gu, " ")
    .trim()} `;

export function measureOf(profile: Profile): Measure {
  const header = profile.header.slice(0, 200).replace(PER, "");
  const words = spaced(header);
  const [, unit, quantity] = OTHER_UNITS.find(([spellings]) => spellings.test(words)) ?? [];
  if (unit) return { unit, quantity };
  const known = profile.suffix ? unitOf(profile) : splitHeader(header).unit;
  if (known) return { unit: known.name, quantity: known.measures };
  return { quantity: QUANTITIES.find(([pattern]) => pattern.test(words))?.[1] };
}

export const isMoney = (profile: Profile): boolean => measureOf(profile).quantity === "money";

/** The model's own word for what an item takes of any capacity. */
export const isBareCost = ({ header, suffix }: Profile): boolean => !suffix && /^costs?$/i.test(header.trim());

/** Whether a header says that its column takes room. */
export function isLoad(profile: Profile): boolean {
  const { quantity } = measureOf(profile);
  return quantity ? quantity !== "money" : / (demand|load|size|space|units|pieces|pcs) /.test(spaced(profile.header));
}

/** How a use and a limit are known to differ, if they are. */
export function mismatchOf(use: Profile, limit: Profile): "quantity" | "unit" | undefined {
  const [used, limited] = [isBareCost(use) ? {} : measureOf(use), measureOf(limit)];
  if (used.quantity && limited.quantity && used.quantity !== limited.quantity) return "quantity";
  return used.unit && limited.unit && used.unit !== limited.unit ? "unit" : undefined;
}

/** Whether a use and a limit are known to measure one quantity, perhaps in two units. An unknown one counts by its word, as in "Capacity (crates)". */
export function shareQuantity(use: Profile, limit: Profile): boolean {
  const [used, limited] = [measureOf(use).quantity, measureOf(limit).quantity];
  if (used || limited) return used === limited;
  const wordsOf = ({ header }: Profile): string[] =>
    spaced(header)
      .split(" ")
      .filter((word) => /\p{L}{3}/u.test(word) && !/^(max(imum)?|total|capacity|cap|limit|per|the)$/.test(word))
      .map((word) => word.replace(/s$/, ""));
  return wordsOf(use).some((word) => wordsOf(limit).includes(word));
}

/** Whether a header names a price for each unit of something, as "Cost per unit" and "EUR/t" do. */
export function isPerUnit(header: string): boolean {
  const words = spaced(header.replace(/(cost|price|charge|eur|usd|gbp|chf|[$€£])\s*\//i, "$1 per "));
  return / (per (?!item|order|trip|delivery|job|customer)|unit ?(cost|price|charge|rate))/.test(words);
}
