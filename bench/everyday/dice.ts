/** The random draws of the everyday families. */
import { times } from "./lists.js";

export interface Dice {
  /** A whole number from `low` to `high`, both included. */
  int: (low: number, high: number) => number;
  /** Up to `count` of the values, each at most once. */
  some: <T>(values: readonly T[], count: number) => T[];
  pick: <T>(values: readonly T[]) => T;
  chance: (share: number) => boolean;
}

/** The generator is Mulberry32. */
export function dice(seed: number): Dice {
  let state = Math.imul(seed, 0x9e3779b1);
  const unit = (): number => {
    state = (state + 0x6d2b79f5) | 0;
    let t = Math.imul(state ^ (state >>> 15), state | 1);
    t ^= t + Math.imul(t ^ (t >>> 7), t | 61);
    return ((t ^ (t >>> 14)) >>> 0) / 2 ** 32;
  };
  const int = (low: number, high: number): number => low + Math.floor(unit() * (high - low + 1));
  return {
    int,
    some(values, count) {
      const left = [...values];
      return times(Math.min(count, left.length), () => left.splice(int(0, left.length - 1), 1)[0]);
    },
    pick: (values) => values[int(0, values.length - 1)],
    chance: (share) => unit() < share,
  };
}
