import fc from "fast-check";
import { expect, it } from "vitest";
import { cheapest, nearest, solve } from "../../src/index.js";
import { changesBetween } from "../../src/model/changes.js";

const plans = fc
  .array(fc.array(fc.constantFrom("a", "b", "c"), { maxLength: 5 }), { minLength: 2, maxLength: 4 })
  .map((lists) => ({ knapsacks: lists.map((sets, k) => ({ id: `k${k}`, sets })) }));
const pairsOf = ({ knapsacks }) => knapsacks.flatMap(({ id, sets }) => sets.map((set) => `${set} ${id}`)).sort();
const each = (changes, side) => changes.flatMap((change) => Array(change.copies).fill(`${change.set} ${change[side]}`));

it("turns the one plan into the other, and touches no copy that could have stayed", () => {
  fc.assert(
    fc.property(plans, plans, (before, after) => {
      const { added, dropped, moved } = changesBetween(before, after);
      const [gone, come] = [each([...dropped, ...moved], "from"), each([...added, ...moved], "to")];
      expect([...pairsOf(before), ...come].sort()).toEqual([...pairsOf(after), ...gone].sort());
      expect(gone.filter((pair) => come.includes(pair))).toEqual([]);
      expect(added.filter(({ set }) => dropped.some((other) => other.set === set))).toEqual([]);
    }),
  );
});

const van = (copy, ...sets) => ({ id: "van", copy, sets });

it("tells the copies of a knapsack apart, also where each plan has only one in use", () => {
  expect(changesBetween({ knapsacks: [van(1, "a", "b")] }, { knapsacks: [van(3, "a", "c")] })).toStrictEqual({
    added: [{ set: "c", to: "van", toCopy: 3, copies: 1 }],
    dropped: [{ set: "b", from: "van", fromCopy: 1, copies: 1 }],
    moved: [{ set: "a", from: "van", fromCopy: 1, to: "van", toCopy: 3, copies: 1 }],
  });
});

it("gives entries without a copy the lowest free numbers, in their order", () => {
  const before = { knapsacks: [van(undefined, "a"), van(1, "b"), van(undefined, "c")] };
  const after = { knapsacks: [van(1, "b"), van(2, "a"), van(3, "c")] };
  expect(changesBetween(before, after)).toEqual({ added: [], dropped: [], moved: [] });
});

const items = [
  { id: "a", cost: 3, profit: 9, x: 0, y: 0 },
  { id: "b", cost: 2, profit: 5, x: 1, y: 0 },
];
const knapsacks = [
  { id: "large", capacity: 3 },
  { id: "small", capacity: 2 },
];
const start = {
  knapsacks: [
    { id: "large", sets: ["b", "cancelled"] },
    { id: "small", sets: [] },
  ],
};

it.each([solve, cheapest, nearest])("a result with a start says what changed (%#)", (find) => {
  expect(find({ items, knapsacks }, { start }).changes).toEqual({
    added: [{ set: "a", to: "large", copies: 1 }],
    dropped: [{ set: "cancelled", from: "large", copies: 1 }],
    moved: [{ set: "b", from: "large", to: "small", copies: 1 }],
  });
  expect(find({ items, knapsacks })).not.toHaveProperty("changes");
});

it("takes a start under the ids of an earlier release for the same plan", () => {
  const numbered = {
    knapsacks: [
      { id: "large", sets: ["1"] },
      { id: "small", sets: ["2"] },
    ],
  };
  const { changes } = solve({ items, knapsacks, formerIds: { items: "rows" } }, { start: numbered });
  expect(changes).toEqual({ added: [], dropped: [], moved: [] });
});
