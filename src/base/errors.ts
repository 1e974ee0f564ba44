/** The kind of a problem. A message may be reworded in a later release, but its code stays. */
export type ProblemCode =
  | "bad-value"
  | "bad-syntax"
  | "unsupported-format"
  | "file-error"
  | "too-large"
  | "bad-option"
  | "missing-option"
  | "unused-option"
  | "unknown-key"
  | "unknown-id"
  | "repeated-id"
  | "unknown-header"
  | "missing-header"
  | "missing-column"
  | "ambiguous-number"
  | "total-row"
  | "unclear-table"
  | "offered-reading";

/** One thing wrong with an input. */
export interface InputProblem {
  /** Where: a path such as `sets[12].cost`, or a file, line and column. */
  place: string;
  /** What is wrong there. */
  message: string;
  /** Every problem of an `InputError` has one. It is `bad-value` where no other fits. */
  code?: ProblemCode;
  /** The option that would settle it, or that is at fault, such as `radius`. */
  option?: string;
}

/** Thrown for input that cannot be solved as given. The message lists every entry of `problems`. */
export class InputError extends Error {
  override readonly name = "InputError";
  readonly problems: readonly (InputProblem & { code: ProblemCode })[];

  constructor(problems: readonly InputProblem[]) {
    super(problems.map(({ place, message }) => printable(place ? `${place}: ${message}` : message)).join("\n"));
    this.problems = problems.map((problem) => ({ ...problem, code: problem.code ?? "bad-value" }));
  }
}

export function refuse(place: string, message: string, code?: ProblemCode, option?: string): never {
  throw new InputError([{ place, message, code, ...(option && { option }) }]);
}

/** The result of an action, or the error with which it refuses its input. */
export function attempted<T>(action: () => T): T | InputError {
  try {
    return action();
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

const MAX_PROBLEMS = 20;

/** Collects problems so that one error can list several. It throws by itself once the list is long. */
export class ProblemList {
  private readonly problems: InputProblem[] = [];

  add(place: string, message: string, code?: ProblemCode): void {
    this.problems.push({ place, message, code });
    if (this.problems.length < MAX_PROBLEMS) return;
    this.problems.push({ place: "", message: `stopped checking after ${MAX_PROBLEMS} problems` });
    this.throwIfAny();
  }

  throwIfAny(): void {
    if (this.problems.length > 0) throw new InputError(this.problems);
  }
}

/** Replaces control codes, line separators and direction overrides with visible escapes. */
export function printable(text: string): string {
  return text.replace(
    /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu,
    (code) => `\\u${code.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** The beginning of a long text. It is never cut inside a character. */
export function clipped(text: string, max = 60): string {
  return text.length > max ? `${text.slice(0, max - 3).replace(/[\ud800-\udbff]$/, "")}…` : text;
}

/** A short rendering of a user's value for a message. */
export function show(value: unknown): string {
  if (typeof value === "string") return printable(JSON.stringify(clipped(value)));
  if (Array.isArray(value)) return "a list";
  if (typeof value === "object" && value !== null) return "an object";
  if (typeof value === "function") return "a function";
  if (typeof value === "bigint") return `the BigInt ${value}`;
  return value === undefined ? "nothing" : String(value);
}

/** The first few of `names`, and how many more there are. `count` is their number, if `names` holds only the first ones. */
export function abridge(names: readonly string[], max = 8, count = names.length): string {
  const shown = names.slice(0, max).join(", ");
  return count > max ? `${shown} and ${count - max} more` : shown;
}
