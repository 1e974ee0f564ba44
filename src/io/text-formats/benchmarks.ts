/** The text formats of the public benchmarks: numbers split by white space. Ids are 1-based positions. */

import { InputError, refuse, show } from "../../base/errors.js";
import { enforceSize, type SIZE_LIMITS } from "../../check/sizes.js";
import type { CoverSet, Instance, Item, Knapsack } from "../../model/instance.js";
import type { Context } from "../context.js";
import { type Draft, type Entry, listOf, type Sourced } from "../draft.js";
import { placeAt } from "../syntax/text.js";

export type BenchmarkFormat = "bmcp" | "mkp" | "kp" | "scp" | "rail";

const NUMBER = /^\+?(\d+(\.\d*)?|\.\d+)([eE][+-]?\d+)?$/;

export class Tokens {
  private at = 0;
  private tokenStart = 0;

  constructor(
    private readonly text: string,
    private readonly name: string,
  ) {}

  #isSpace(at: number): boolean {
    const code = this.text.charCodeAt(at);
    return code <= 32 || code === 0xa0;
  }

  get isDone(): boolean {
    while (this.#isSpace(this.at)) this.at++;
    return this.at >= this.text.length;
  }

  fail(message: string): never {
    return refuse(placeAt(this.name, this.text, this.tokenStart), message);
  }

  #word(what: string): string {
    if (this.isDone) this.fail(`the file ends after this, where ${what} should follow`);
    this.tokenStart = this.at;
    while (this.at < this.text.length && !this.#isSpace(this.at)) this.at++;
    return this.text.slice(this.tokenStart, this.at);
  }

  amount(what: string): number {
    const word = this.#word(what);
    const value = NUMBER.test(word) ? Number(word) : Infinity;
    return value < Infinity ? value : this.fail(`expected ${what} (a number, 0 or more), found ${show(word)}`);
  }

  whole(what: string, min: number, max: number): number {
    const value = this.amount(what);
    return Number.isInteger(value) && value >= min && value <= max
      ? value
      : this.fail(`expected ${what} from ${min} to ${max}, found ${value}`);
  }

  /** A size that the file claims, checked against the limits and against the text that is left for it. */
  size(
    kind: keyof typeof SIZE_LIMITS,
    numbersEach: number,
    claimed = this.whole(`the number of ${kind}`, 0, Infinity),
  ): number {
    enforceSize(kind, claimed, placeAt(this.name, this.text, this.tokenStart));
    if (2 * claimed * numbersEach > this.text.length - this.at + 1)
      this.fail(`claims ${claimed} ${kind}, but the file is too short to hold them`);
    return claimed;
  }

  /** Consumes `pattern` if it comes next. */
  match(pattern: RegExp): RegExpExecArray | null {
    if (this.isDone) return null;
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.text);
    this.tokenStart = this.at;
    if (found) this.at = pattern.lastIndex;
    return found;
  }

  expectEnd(): void {
    if (!this.isDone) this.fail(`expected the end of the file, found ${show(this.#word(""))}`);
  }
}

const numbered = <T>(count: number, make: (id: string) => T): T[] =>
  Array.from({ length: count }, (_, at) => make(String(at + 1)));

function readBmcp(tokens: Tokens): Instance {
  const header =
    tokens.match(/m\s*=\s*(\d+)\s+n\s*=\s*(\d+)\s+knapsack\s+size\s*=/iy) ??
    tokens.fail('expected a header such as "m=585 n=600 knapsack size=2000"');
  const itemCount = tokens.size("items", 1, Number(header[2]));
  const setCount = tokens.size("sets", 1 + itemCount, Number(header[1]));
  const knapsacks = [{ id: "1", capacity: tokens.amount("the knapsack size") }];
  const block = <T>(count: number, make: (id: string) => T): T[] => {
    tokens.match(/\p{L}[^\n]*/uy);
    return numbered(count, make);
  };
  const costs = block(setCount, () => tokens.amount("a cost"));
  const items = block(itemCount, (id) => ({ id, profit: tokens.amount("a profit") }));
  const ids = items.map(({ id }) => id);
  const sets = block(setCount, (id) => ({
    id,
    cost: costs[Number(id) - 1],
    items: ids.filter(() => tokens.whole("a matrix entry", 0, 1) === 1),
  }));
  return { items, sets, knapsacks };
}

function readMkp(tokens: Tokens): Instance {
  const [knapsackCount, itemCount] = [tokens.size("knapsacks", 1), tokens.size("items", 2)];
  const knapsacks = numbered(knapsackCount, (id): Knapsack => ({ id, capacity: tokens.amount("a capacity") }));
  return {
    items: numbered(
      itemCount,
      (id): Item => ({ id, cost: tokens.amount("a cost"), profit: tokens.amount("a profit") }),
    ),
    knapsacks,
  };
}

function readKp(tokens: Tokens): Instance {
  const itemCount = tokens.size("items", 2);
  const knapsacks = [{ id: "1", capacity: tokens.amount("the capacity") }];
  const items = numbered(
    itemCount,
    (id): Item => ({ id, profit: tokens.amount("a profit"), cost: tokens.amount("a cost") }),
  );
  if (!tokens.isDone) for (let i = 0; i < itemCount; i++) tokens.whole("an entry of the solution line", 0, 1);
  return { items, knapsacks };
}

function readScp(tokens: Tokens): Instance {
  const [rowCount, columnCount] = [tokens.size("items", 1), tokens.size("sets", 1)];
  const sets = numbered(columnCount, (id) => ({ id, cost: tokens.amount("a cost"), items: [] as string[] }));
  const items = numbered(rowCount, (id): Item => {
    for (let left = tokens.whole("a row's length", 0, columnCount); left > 0; left--)
      sets[tokens.whole("a column", 1, columnCount) - 1].items.push(id);
    return { id, profit: 1 };
  });
  return { items, sets, knapsacks: [] };
}

function readRail(tokens: Tokens): Instance {
  const [rowCount, columnCount] = [tokens.size("items", 1), tokens.size("sets", 2)];
  const ids = numbered(rowCount, (id) => id);
  const sets = numbered(columnCount, (id): CoverSet => {
    const cost = tokens.amount("a cost");
    return {
      id,
      cost,
      items: Array.from(
        { length: tokens.whole("a column's length", 0, rowCount) },
        () => ids[tokens.whole("a row", 1, rowCount) - 1],
      ),
    };
  });
  return { items: ids.map((id) => ({ id, profit: 1 })), sets, knapsacks: [] };
}

const READERS = { bmcp: readBmcp, mkp: readMkp, kp: readKp, scp: readScp, rail: readRail } as const;

export function readBenchmark(text: string, name: string, format: BenchmarkFormat): Draft {
  const tokens = new Tokens(text, name);
  const { items, sets, knapsacks } = READERS[format](tokens);
  tokens.expectEnd();
  const list = (entries: readonly object[] | undefined, roles: Record<string, string>): Sourced | undefined =>
    entries && listOf(entries as Entry[], name, "numbered", roles);
  const hasProfits = format !== "scp" && format !== "rail";
  return {
    kind: `the ${format} format`,
    items: list(items, { ...(hasProfits && { profit: "the file" }), ...(!sets && { cost: "the file" }) }),
    sets: list(sets, { cost: "the file" }),
    knapsacks: knapsacks.length > 0 ? list(knapsacks, {}) : undefined,
  };
}

/** Reads a file of bare numbers in the one format that it fits from end to end. */
export function guessBenchmark(text: string, name: string, { spell }: Context): Draft {
  const fits = new Map<string, Draft>();
  const faults: { place: string; message: string }[] = [];
  for (const format of ["kp", "mkp", "scp", "rail"] as const) {
    try {
      fits.set(format, readBenchmark(text, name, format));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      faults.push({ place: error.problems[0].place, message: `as ${format}: ${error.problems[0].message}` });
    }
  }
  if (fits.size > 1)
    refuse(
      name,
      `could be ${[...fits.keys()].join(" or ")}: say which with ${spell("format")}`,
      "missing-option",
      "format",
    );
  const [only] = fits.values();
  if (only) return only;
  if (!/[^01\s]/.test(text))
    refuse(
      name,
      `holds only 0s and 1s: if each row is an item and each column a set, use ${spell("format", "bits")}`,
      "missing-option",
      "format",
    );
  throw new InputError([
    {
      place: name,
      message: `fits none of the formats for bare numbers; for a table without a header, use ${spell("headerRow", 0)}, or else name the format with ${spell("format")}`,
      code: "missing-option",
      option: "format",
    },
    ...faults,
  ]);
}
