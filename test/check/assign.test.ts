import { describe, expect, it } from "vitest";
import { assign } from "../../src/index.js";
import { refusal } from "../support/checks.js";

const item = { id: "box", cost: 3 };
const van = { id: "van", capacity: 10 };
const withItem = (changes) => ({ items: [{ ...item, ...changes }], knapsacks: [van] });
const withVan = (changes) => ({ items: [item], knapsacks: [{ ...van, ...changes }] });

describe("assign refuses, with the place and the cause,", () => {
  it.each([
    [withItem({ charges: { vam: 1 } }), 'items[0].charges.vam: "vam" is not in knapsacks'],
    [withItem({ costs: { lorry: 1 } }), 'items[0].costs.lorry: "lorry" is not in knapsacks'],
    [withItem({ charges: { van: -1 } }), "items[0].charges.van: must not be negative, found -1"],
    [withItem({ charges: [1] }), "items[0].charges: expected a plain object of amounts by knapsack"],
    [withItem({ charge: 4 }), 'items[0].charge: unknown key, and "charges" is missing'],
    [withItem({ count: "unlimited" }), "items[0].count: must be a number, since assign places every copy"],
    [
      { items: [{ id: "box", costs: { van: 1 } }], knapsacks: [van, { id: "cart", capacity: 1 }] },
      'items[0].cost: is missing, and its costs have none for "cart"',
    ],
    [withVan({ charge: -5 }), "knapsacks[0].charge: must not be negative, found -5"],
    [withVan({ charge: "5" }), 'knapsacks[0].charge: expected a number, found "5"'],
    [withVan({ count: 1.5 }), 'knapsacks[0].count: expected a whole number, 0 or more, or "unlimited", found 1.5'],
    [withVan({ price: 5 }), 'knapsacks[0].price: unknown key, and "charge" is missing'],
    [withVan({ quantity: 5 }), 'knapsacks[0].quantity: unknown key, and "count" is missing'],
    [{ ...withVan({}), rate: 1 }, "rate: needs positions on the items and the knapsacks"],
    [{ ...withVan({ x: 0, y: 0 }), rate: 1 }, "items[0]: has no position, which the rate needs: give it x and y"],
    [{ ...withVan({}), maxKnapsacks: -1 }, "maxKnapsacks: expected a whole number, 0 or more, found -1"],
    [{ ...withVan({}), sets: [] }, "sets: assign places items, so the instance must have no sets"],
    [{ profits: [1], costs: [1], capacities: [1] }, "instance: assign takes items and knapsacks with ids"],
  ])("%j", (instance, message) => expect(refusal(() => assign(instance))).toContain(message));

  it.each([
    [{ moveCharge: 1 }, "options.moveCharge: needs the option start"],
    [{ moveCharge: -1, start: { knapsacks: [] } }, "options.moveCharge: expected a number from 0"],
    [{ optional: "yes" }, "options.optional: expected true or false"],
    [{ movecharge: 1 }, 'did you mean "moveCharge"?'],
    [{ algorithm: "pipage" }, "options.algorithm: pipage seeks the most value"],
    [
      { start: { knapsacks: [{ id: "van", copy: 0, sets: [] }] } },
      "options.start.knapsacks[0].copy: expected a whole number from 1",
    ],
  ])("the options %j", (options, message) => expect(refusal(() => assign(withVan({}), options))).toContain(message));
});

describe("an instance without an answer is infeasible, and its reason names", () => {
  const boxes = (count, cost) => Array.from({ length: count }, (_, at) => ({ id: `box-${at}`, cost }));
  it.each([
    [{ items: [item, { id: "piano", cost: 11 }], knapsacks: [van] }, '"piano" (cost 11) fits into no knapsack'],
    [
      { items: boxes(2, 6).map((box) => ({ ...box, together: "order" })), knapsacks: [{ ...van, count: 2 }] },
      '"box-0", "box-1" (which go together) fit into no knapsack',
    ],
    [{ items: boxes(4, 3.5), knapsacks: [van] }, "need at least 14 of capacity, but the knapsacks can take only"],
    [{ ...withVan({}), minSets: 2 }, "minSets 2 cannot be met"],
    [
      { items: [...boxes(3, 6), { id: "letter", cost: 1 }], knapsacks: [{ ...van, count: 2 }] },
      "there is no way to place all items within the limits",
    ],
  ])("%j", (instance, reason) => {
    expect(assign(instance)).toMatchObject({
      status: "infeasible",
      reason: expect.stringContaining(reason),
      knapsacks: [],
      gap: 0,
    });
  });
});

it("notes positions and profits that do not count", () => {
  expect(assign({ items: [{ ...item, x: 0, y: 0, profit: 5 }], knapsacks: [{ ...van, x: 1, y: 1 }] }).notes).toEqual([
    expect.stringContaining("distance is not charged"),
    expect.stringContaining("the profits do not count"),
  ]);
});
