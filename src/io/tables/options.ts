/** Cells that list the options that a respondent ticked, as forms export them: `Tea, Coffee` or `Tea;Coffee;`. */

/** A comma inside brackets belongs to its option. */
const COMMA = /,(?![^([]{0,200}[)\]])/;

/** Among words, a comma that groups digits is no separator either, as in "$50,000 to $74,999". */
const COMMA_AMONG_WORDS = /(?!(?<=\d),\d{3}(?!\d)),(?![^([]{0,200}[)\]])/;

function separatorOf(cells: readonly string[]): RegExp {
  const count = (separator: RegExp): number => cells.filter((cell) => separator.test(cell)).length;
  const [strong] = [/;/, /\|/, /\n/].sort((a, b) => count(b) - count(a));
  // Options may hold commas where another mark separates them. A few such marks may also be typed into a free answer.
  if (10 * count(strong) > count(COMMA)) return strong;
  return count(/[^\d,\s]/) > 0 ? COMMA_AMONG_WORDS : COMMA;
}

const splitAt = (cell: string, separator: RegExp): string[] =>
  cell
    .split(separator)
    .map((part) => part.trim())
    .filter(Boolean);

const beginsInLowerCase = (part: string | undefined): boolean => /^\p{Ll}/u.test(part ?? "");

/**
 * Splits each cell into its options. Where commas separate them, an option may hold one too, as "Yes, often" does. A
 * fragment in lower case is therefore joined to the one before it, if it never begins a cell and that one never ends an option.
 */
export function splitOptions(cells: readonly string[]): string[][] {
  const separator = separatorOf(cells);
  const lists = cells.map((cell) => splitAt(cell, separator));
  if (separator !== COMMA_AMONG_WORDS) return lists;
  const firsts = new Set(lists.map(([first]) => first));
  const continues = (part: string | undefined): boolean => beginsInLowerCase(part) && !firsts.has(part as string);
  const complete = new Set(lists.flatMap((parts) => parts.filter((_, at) => !continues(parts[at + 1]))));
  return lists.map((parts) => {
    const options: string[] = [];
    for (const [at, part] of parts.entries()) {
      if (at > 0 && continues(part) && !complete.has(parts[at - 1])) options[options.length - 1] += `, ${part}`;
      else options.push(part);
    }
    return options;
  });
}

/**
 * Whether the cells are lists whose parts recur in different company. Addresses and names have commas too, but each of
 * their parts keeps its position. Among numbers, only a cell with three parts tells a list from a decimal comma.
 */
export function listsOptions(cells: readonly string[], areNumbers: boolean): boolean {
  if (areNumbers && !cells.some((cell) => /^\d{1,2}(,\d{1,2}){2,}$/.test(cell))) return false;
  const distinct = [...new Set(cells)];
  const lists = splitOptions(distinct);
  const long = lists.filter((parts) => parts.length > 1);
  const times = new Map<string, number>();
  for (const part of lists.flatMap((parts) => [...new Set(parts)])) times.set(part, (times.get(part) ?? 0) + 1);
  const firsts = new Set(lists.map(([first]) => first));
  const changesPosition = long.some((parts) => parts.slice(1).some((part) => firsts.has(part)));
  const parts = long.flat();
  return changesPosition && 5 * parts.filter((part) => (times.get(part) as number) > 1).length >= 2 * parts.length;
}
