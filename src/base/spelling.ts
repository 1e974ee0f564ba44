/** Tells a typing error from a different word. */

/** Whether one insertion, deletion, replacement or swap of neighbours, or none, turns `a` into `b`. */
export function isOneSlipApart(a: string, b: string): boolean {
  let i = 0;
  while (i < a.length && a[i] === b[i]) i++;
  const [restA, restB] = [a.slice(i + 1), b.slice(i + 1)];
  const swapped = a[i] === b[i + 1] && a[i + 1] === b[i] && a.slice(i + 2) === b.slice(i + 2);
  return restA === restB || restA === b.slice(i) || a.slice(i) === restB || swapped;
}

/** Words that are one slip from a key, yet mean something else. */
const OWN_WORDS = new Set([
  "county",
  "host",
  "post",
  "coast",
  "seats",
  "mount",
  "court",
  "most",
  "lost",
  "cast",
  "profile",
  "speed",
  "step",
  "need",
]);

/** `plain` is in lower case. Short keys are not judged, because too many real words are one edit away from them. */
export function isMisspelling(plain: string, key: string): boolean {
  return key.length > 3 && !OWN_WORDS.has(plain) && isOneSlipApart(plain, key.toLowerCase());
}
