/** Lists of rows with ids, and their totals. */

export const times = <T>(count: number, make: (at: number) => T): T[] =>
  Array.from({ length: count }, (_, at) => make(at));

export const rows = <T extends object>(
  prefix: string,
  count: number,
  make: (at: number) => T,
): ({ id: string } & T)[] => times(count, (at) => ({ id: `${prefix}-${at}`, ...make(at) }));

export const idsOf = (list: readonly { id: string }[]): string[] => list.map(({ id }) => id);

export const each = (names: readonly string[], amountOf: (name: string) => number): Record<string, number> =>
  Object.fromEntries(names.map((name) => [name, amountOf(name)]));

/** A share of what all copies of the rows amount to, rounded. The amount is the cost unless `amountOf` is given. */
export function shareOf<T extends { cost: number; count?: number }>(
  list: readonly T[],
  share: number,
  amountOf = (row: T): number => row.cost,
): number {
  return Math.round(share * list.reduce((sum, row) => sum + amountOf(row) * (row.count ?? 1), 0));
}
