/** Every field of a result is either checked, or named in the manual as one that cannot be. */

import { describe, expect, it } from "vitest";
import { cheapest, nearest, solve, sweep, sweepNearest, verify } from "../../src/index.js";
import { refusal } from "../support/checks.js";
import { textOf } from "../support/files.js";

const masts = {
  items: [0.1, 0.2, 4, 8, 16].map((profit, at) => ({ id: `i${at}`, profit })),
  sets: [
    { id: "a", cost: 2, items: ["i0", "i1", "i2"], uses: { power: 1 } },
    { id: "b", cost: 3, items: ["i2", "i3", "i4"], uses: { power: 2 } },
    { id: "c", cost: 4, items: ["i0", "i3"] },
    { id: "old", cost: 1, items: ["i4"], existing: true },
  ],
  knapsacks: [{ id: "k", capacity: 6, cluster: "north", limits: { power: 4 } }],
  clusters: [{ id: "north", capacity: 5 }],
  limits: { power: 3 },
};
const graded = (coverage) => ({
  ...masts,
  coverage,
  sets: masts.sets.map((set) => ({ ...set, amounts: set.items.map((_, at) => 1 / 2 ** at) })),
});
const crates = {
  items: [
    { id: "crate", cost: 1, profit: 2, count: 5 },
    { id: "drum", cost: 2, profit: 3 },
  ],
  knapsacks: [{ id: "van", capacity: 3 }],
};
const roads = { ...masts, sets: masts.sets.map((set) => ({ ...set, distances: set.items.map((_, at) => at + 1) })) };
const street = { items: [0, 1, 3, 7].map((x) => ({ id: `x${x}`, x, y: 0 })), knapsacks: [{ id: "k", capacity: 1 }] };
const typed = { profits: [3, 4, 5], costs: [2, 2], setStart: [0, 2, 4], setItems: [0, 1, 1, 2], capacities: [4] };

const options = { alternatives: 2 };
const CASES = [
  ["solve", masts, () => solve(masts, options)],
  ["pipage", crates, () => solve(crates, { algorithm: "pipage" })],
  ["copies", crates, () => solve(crates, options)],
  ["the typed form", typed, () => solve(typed, options)],
  ...["best", "proportional", "threshold"].map((name) => [name, graded(name), () => solve(graded(name), options)]),
  ["cheapest", masts, () => cheapest(masts, { ...options, target: 20 })],
  ["nearest by lists", roads, () => nearest(roads, options)],
  ["nearest by positions", street, () => nearest(street, { ...options, measure: "worst" })],
  ["a point of sweep", crates, () => sweep(crates, [2 / 3], options)[0]],
  ["a point of sweepNearest", street, () => sweepNearest(street, [2], options)[0]],
];

const UNCHECKED = [
  "shadowPriceEstimate",
  "trace",
  "algorithm",
  "reason",
  "notes",
  "stats",
  "changes",
  "entering",
  "leaving",
];
/** These state the question, or allow more than one value, and are tested apart. */
const APART = ["version", "goal", "target", "measure", "scale", "certificate", "stoppedBy"];

/** The path of each number and text. */
const leavesOf = (value, path = []) =>
  typeof value !== "object"
    ? [path]
    : Object.entries(value ?? {})
        .filter(([key]) => ![...UNCHECKED, ...APART].includes(key))
        .flatMap(([key, inner]) => leavesOf(inner, [...path, key]));

function falsified(result, path) {
  const copy = structuredClone(result);
  const owner = path.slice(0, -1).reduce((inner, key) => inner[key], copy);
  owner[path.at(-1)] = typeof owner[path.at(-1)] === "number" ? owner[path.at(-1)] + 999 : "other";
  return copy;
}

it.each(CASES)("notices any false figure or id in %s", (_, instance, run) => {
  const result = run();
  const paths = leavesOf(result);
  expect(verify(instance, result).problems).toEqual([]);
  expect(paths.some((path) => path.includes("soleProfit"))).toBe(true);
  expect(paths.filter((path) => verify(instance, falsified(result, path)).ok)).toEqual([]);
});

it("the manual names each field that is not checked", () => {
  expect(textOf("docs/api.md")).toContain(`| ${UNCHECKED.map((key) => `\`${key}\``).join(", ")} |`);
});

describe("a result", () => {
  const honest = solve(masts, options);
  const [first, second] = honest.contributions;

  it("counts neither shared items nor those of existing sets as sole profit", () => {
    expect(verify(masts, { ...honest, contributions: [{ ...second, soleProfit: 999 }, first] }).problems).toEqual([
      "contributions[0].soleProfit: is 999, but should be 8",
    ]);
  });

  it.each([
    [{ contributions: [first] }, /^contributions: has no entry for "b"/],
    [{ contributions: [first, second, first] }, /more often than it is chosen/],
    [{ contributions: [first, second, { id: "c", soleProfit: 0 }] }, /"c" is not a chosen set/],
    [{ contributions: [first, second, null] }, /expected an object/],
    [{ contributions: "all" }, /^contributions: expected a list/],
    [{ alternatives: {} }, /^alternatives: expected a list/],
    [{ alternatives: [honest.alternatives[0], honest.alternatives[0]] }, /same sets as alternatives\[0\]/],
    [{ alternatives: [{ knapsacks: honest.knapsacks }] }, /same sets as the answer/],
    [{ alternatives: [{ knapsacks: [] }, honest.alternatives[0]] }, /^alternatives\[1\]: its value .* is better/],
    [{ clusters: [{ id: "north", load: 0 }, ...honest.clusters] }, /"north" is repeated/],
    [{ clusters: [{ id: "north", limits: { power: 9 } }] }, /^clusters\[0\].limits: .* no limit on "power"/],
    [{ used: { water: 1 } }, /^used: .* no limit on "water"/],
    [{ used: 7 }, /^used: expected an object/],
    [{ short: [{ item: "i0", held: 1, need: 2 }] }, /no degrees of coverage/],
    [{ lpValue: 20 }, /^lpValue: is 20/],
    [{ status: "feasible" }, /^stoppedBy: is proof/],
  ])("is rejected for the false claim %#", (claims, message) => {
    expect(verify(masts, { ...honest, ...claims }).problems).toEqual([expect.stringMatching(message)]);
  });

  it.each([
    [{ gap: 7 }, /expected a share/],
    [{ status: "optimal", gap: 0.5 }, /give 0$/],
    [{ goal: "cheapest", target: 28, status: "unknown", gap: 0 }, /give 1$/],
  ])("is rejected for the gap in %j", (claims, message) => {
    expect(verify(masts, { knapsacks: [], ...claims }).problems).toEqual([expect.stringMatching(message)]);
  });
});

it("holds a point of a sweep to the limits at its scale", () => {
  const [point] = sweep(crates, [2]);
  expect(verify(crates, point)).toMatchObject({ ok: true, value: 11 });
  expect(verify(crates, { ...point, scale: 1 }).problems).toContain(
    'result.knapsacks: "van" is over its capacity 3 by 3',
  );
  expect(refusal(() => verify(crates, { ...point, scale: -1 }))).toMatch(/scale: must not be negative/);
});
