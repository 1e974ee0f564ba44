import { refuse } from "./errors.js";

/** The largest input accepted. */
export const LIMITS = {
  sets: 5_000_000,
  items: 5_000_000,
  knapsacks: 100_000,
  "set–item pairs": 100_000_000,
  bytes: 500_000_000,
} as const;

export function enforceLimit(kind: keyof typeof LIMITS, count: number, place: string): void {
  if (count <= LIMITS[kind]) return;
  const limit = kind === "bytes" ? "500 MB" : `${LIMITS[kind].toLocaleString("en-US")} ${kind}`;
  refuse(place, `${count.toLocaleString("en-US")} ${kind} is over the limit of ${limit}`);
}
