/** The checks of a solve's options. */

import { InputError, type InputProblem, refuse, show } from "./errors.js";
import { isAbsent, isRow } from "./values.js";

/** What an option must be: in words, and as a test. */
export type Expectation = readonly [words: string, test: (value: unknown) => boolean];

export const isNonNegative = (value: unknown): value is number => typeof value === "number" && value >= 0;

/** The options that every anytime solve has. */
export const LIMIT_OPTIONS = {
  timeLimit: ["a number of seconds, 0 or more", isNonNegative],
  workLimit: ["a number, 0 or more", isNonNegative],
  gap: ["a share from 0 to 1, such as 0.01 for 1%", (value) => isNonNegative(value) && value <= 1],
  seed: ["a whole number", Number.isSafeInteger],
  onProgress: ["a function", (value) => typeof value === "function"],
  signal: ["an AbortSignal", (value) => isRow(value) && typeof value.aborted === "boolean"],
} satisfies Record<string, Expectation>;

/** Returns the options without those that are left out. `faultOf` says what is wrong with an unknown key, if anything is. */
export function checkOptionValues(
  options: unknown,
  expected: Readonly<Record<string, Expectation>>,
  faultOf: (key: string) => string | undefined,
): Record<string, unknown> {
  if (isAbsent(options)) return {};
  if (!isRow(options)) refuse("options", `expected an object, found ${show(options)}`, "bad-option");
  const given = Object.entries(options).filter(([, value]) => !isAbsent(value));
  const problems = given.flatMap(([key, value]): InputProblem[] => {
    const [words, test] = Object.hasOwn(expected, key) ? expected[key] : [];
    const message = !test ? faultOf(key) : test(value) ? undefined : `expected ${words}, found ${show(value)}`;
    return message ? [{ place: `options.${key}`, message, code: "bad-option", option: key }] : [];
  });
  if (problems.length > 0) throw new InputError(problems);
  return Object.fromEntries(given);
}
