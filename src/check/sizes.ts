import { refuse } from "../base/errors.js";

/** The largest input accepted. */
export const SIZE_LIMITS = {
  sets: 5_000_000,
  items: 5_000_000,
  knapsacks: 100_000,
  clusters: 5_000_000,
  "set–item pairs": 100_000_000,
  "levels of clusters": 100,
  "entries of uses": 20_000_000,
  "entries of requires": 5_000_000,
  "terms of constraints": 20_000_000,
  "entries of limits": 5_000_000,
  "knapsacks × resources limited below the instance": 20_000_000,
  "entries of onlyKnapsacks and onlyClusters": 100_000_000,
  bytes: 500_000_000,
} as const;

export function enforceSize(kind: keyof typeof SIZE_LIMITS, count: number, place: string): void {
  if (count <= SIZE_LIMITS[kind]) return;
  const limit = kind === "bytes" ? "500 MB" : `${SIZE_LIMITS[kind].toLocaleString("en-US")} ${kind}`;
  refuse(place, `${count.toLocaleString("en-US")} ${kind} is over the limit of ${limit}`, "too-large");
}
