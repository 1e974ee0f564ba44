/** Tells when the name of a use and the name of a limit mean one quantity. */

/** Words that say whose quantity it is, or that it is a limit. */
const FILLER = /^(max|maximum|total|limit|capacity|cap|budget|cargo|load|item|unit|per|of|in|the)$/;

/** What follows "per" is not the quantity, as in `penalty_per_hour`. */
const wordsOf = (name: string): string[] =>
  name
    .slice(0, 200)
    .normalize("NFKC")
    .replace(/(\p{Ll})(\p{Lu})/gu, "$1 $2")
    .toLowerCase()
    .replace(/[^\p{L}]per[^\p{L}].*/su, "")
    .replace(/\^|^(max(imum)?|total)(?=\p{L}{3})/gu, "")
    .split(/[^\p{L}\p{N}]+/u)
    .filter((word) => word !== "" && !FILLER.test(word));

/** What a name measures: "volume" for `volume`, `maxVolume`, "Volume capacity (m3)" and `volume_limit`. */
export function quantityOf(name: string): string {
  return wordsOf(name.replace(/[([].*$/s, "")).join("");
}

/** Whether two names share a word or a unit, as "cargo volume" and "Volume (m3)" do. A word may be cut short, or end a compound. */
export function areOneQuantity(use: string, limit: string): boolean {
  const isPartOf = (part: string, word: string): boolean =>
    part === word || (part.length > 2 && word.startsWith(part)) || (part.length > 4 && word.endsWith(part));
  const limitWords = wordsOf(limit);
  return wordsOf(use).some((word) => limitWords.some((other) => isPartOf(word, other) || isPartOf(other, word)));
}
