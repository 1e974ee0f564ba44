import { expect, it } from "vitest";
import harbour from "../../examples/harbour.json";
import { solve, verify } from "../../src/index.js";

const plan = (a, b) => ({
  knapsacks: [
    { id: "grant-a", sets: a },
    { id: "grant-b", sets: b },
  ],
});
const withRule = (rule) => ({ ...harbour, sets: [{ ...harbour.sets[0], ...rule }, ...harbour.sets.slice(1)] });

it("accepts another solver's answer that has only knapsacks", () => {
  expect(verify(harbour, plan(["mast-1"], ["mast-2"]))).toEqual({
    ok: true,
    problems: [],
    value: 75,
    certifiedBound: null,
    statusProved: false,
  });
});

it.each([
  [harbour, plan(["mast-1", "mast-3"], []), /"grant-a" is over its capacity 8 by 2/],
  [harbour, plan(["mast-1", "mast-4"], ["mast-3"]), /"north" is over its capacity 13 by 0.5/],
  [harbour, plan(["mast-1"], ["mast-1"]), /more often than it exists/],
  [harbour, plan(["mast-9"], []), /not in the instance/],
  [withRule({ required: true }), plan([], []), /required set "mast-1"/],
  [withRule({ excluded: true }), plan(["mast-1"], []), /is excluded/],
  [withRule({ onlyKnapsacks: ["grant-b"] }), plan(["mast-1"], []), /may not go into/],
  [{ ...harbour, maxSets: 1 }, plan(["mast-1"], ["mast-2"]), /maxSets 1/],
])("finds the broken capacity or rule of case %#", (instance, result, message) => {
  expect(verify(instance, result)).toMatchObject({ ok: false, problems: [expect.stringMatching(message)] });
});

it.each([
  ["value", (result) => result.value++],
  ["load", (result) => result.knapsacks[0].load++],
  ["uncovered", (result) => result.uncovered.push("harbour")],
  ["upperBound", (result) => result.upperBound--],
  ["gap", (result) => Object.assign(result, { gap: 0.5 })],
  ["status", (result) => Object.assign(result, { status: "infeasible" })],
  ["certificate.bound", (result) => Object.assign(result.certificate, { itemPrices: [0, 0, 0, 0, 0] })],
  ["certificate.costPrices", (result) => result.certificate.costPrices.fill(-1)],
])("finds a false %s", (place, tamper) => {
  const result = solve(harbour);
  tamper(result);
  expect(verify(harbour, result).problems.join("\n")).toContain(`${place}:`);
});
