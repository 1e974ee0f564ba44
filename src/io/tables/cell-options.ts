/** Cells that list the options that a respondent ticked, as forms export them: `Tea, Coffee`, `Tea;Coffee;` or `["Tea"]`. */

import { tally } from "../../base/collections.js";
import { bracketedList } from "./lists.js";

/** A comma inside brackets belongs to its option. */
const COMMA = /,(?![^([]{0,200}[)\]])/;

/** Among words, a comma that groups digits is no separator either, as in "$50,000 to $74,999". */
const COMMA_AMONG_WORDS = /(?!(?<=\d),\d{3}(?!\d)),(?![^([]{0,200}[)\]])/;

const splitAt = (cell: string, separator: RegExp): string[] =>
  cell
    .split(separator)
    .map((part) => part.trim())
    .filter(Boolean);

/** Options may hold commas, and a free answer may hold any mark. The right separator is the one under which the options recur. */
function separatorOf(cells: readonly string[]): RegExp {
  const count = (separator: RegExp): number => cells.filter((cell) => separator.test(cell)).length;
  const optionCount = (separator: RegExp): number =>
    new Set(cells.slice(0, 1000).flatMap((cell) => splitAt(cell, separator))).size;
  const [strong] = [/;/, /\|/, /\n/].sort((a, b) => count(b) - count(a));
  const comma = count(/[^\d,\s]/) > 0 ? COMMA_AMONG_WORDS : COMMA;
  if (count(strong) === 0) return comma;
  return count(strong) >= count(comma) || optionCount(strong) <= optionCount(comma) ? strong : comma;
}

/** Fewer fragments in upper case than this may follow their heads by chance. */
const MIN_JOINS = 6;

/**
 * Where commas separate the options, an option may hold one too, as "Yes, often" and "Portland, Maine" do. Returns the fragments
 * that are the tails of such options: they never begin a cell, and what they follow is always followed by a tail.
 */
function tailsOf(lists: readonly (readonly string[])[], couldBeTail: (part: string) => boolean): Set<string> {
  const firsts = new Set(lists.map(([first]) => first));
  const tails = new Set<string>();
  for (const parts of lists) for (const part of parts) if (!firsts.has(part) && couldBeTail(part)) tails.add(part);
  for (let size = 0; size !== tails.size && tails.size > 0; ) {
    size = tails.size;
    const complete = new Set(lists.flatMap((parts) => parts.filter((_, at) => !tails.has(parts[at + 1]))));
    for (const parts of lists)
      for (let at = 1; at < parts.length; at++) if (complete.has(parts[at - 1])) tails.delete(parts[at]);
  }
  return tails;
}

/** Splits each cell into its options. `doubtful` is an option with a comma that might be two. */
export function splitOptions(cells: readonly string[]): { lists: string[][]; doubtful?: string } {
  const bracketed = cells.map((cell) => (/^\[\s*["'\]\d]/.test(cell) ? bracketedList(cell)?.map(String) : undefined));
  const separator = separatorOf(cells.filter((_, row) => !bracketed[row]));
  const split = cells.map((cell, row) => bracketed[row] ?? splitAt(cell, separator));
  if (separator !== COMMA_AMONG_WORDS) return { lists: split };
  const beginsInLowerCase = (part: string): boolean => /^\p{Ll}/u.test(part);
  const anyTails = tailsOf(split, () => true);
  if (anyTails.size === 0) return { lists: split };
  const isEvident = split.flat().filter((part) => anyTails.has(part) && !beginsInLowerCase(part)).length >= MIN_JOINS;
  const tails = isEvident ? anyTails : tailsOf(split, beginsInLowerCase);
  if (tails.size === 0) return { lists: split };
  const lists = split.map((parts) => {
    const options: string[] = [];
    for (const part of parts) options.push(tails.has(part) ? `${options.pop()}, ${part}` : part);
    return options;
  });
  return { lists, doubtful: isEvident ? lists.flat().find((option) => /, \P{Ll}/u.test(option)) : undefined };
}

/** Whether every list has all the options, as a ranking or an order of display does. */
export function listsEveryOption(lists: readonly (readonly string[])[]): boolean {
  const filled = lists.filter((list) => list.length > 0);
  const options = new Set(filled[0]);
  const hasAll = (list: readonly string[]): boolean =>
    new Set(list).size === options.size && list.every((option) => options.has(option));
  return filled.every(hasAll) && filled.some((list) => String(list) !== String(filled[0]));
}

/**
 * Whether the cells are lists whose parts recur in different company. Addresses and names have commas too, but each of
 * their parts keeps its position. Among numbers, only a cell with three parts tells a list from a decimal comma.
 */
export function listsOptions(cells: readonly string[], areNumbers: boolean): boolean {
  if (!cells.some((cell) => (areNumbers ? /^\d{1,2}(,\d{1,2}){2,}$/ : /[,;|\n]/).test(cell))) return false;
  const { lists } = splitOptions([...new Set(cells)]);
  const long = lists.filter((parts) => parts.length > 1);
  const times = tally(lists.flatMap((parts) => [...new Set(parts)]));
  const firsts = new Set(lists.map(([first]) => first));
  const changesPosition = long.some((parts) => parts.slice(1).some((part) => firsts.has(part)));
  const parts = long.flat();
  return changesPosition && 5 * parts.filter((part) => (times.get(part) as number) > 1).length >= 2 * parts.length;
}
