import fc from "fast-check";
import { expect, it } from "vitest";
import { presolve } from "../../src/algorithms/presolve/presolve.js";
import { finish } from "../../src/base/work.js";
import { brokenRows } from "../../src/model/rule-rows.js";
import { keepsSlack, selectSideRows, sideRowsOnSets, slacksOf } from "../../src/model/side-rows.js";
import { runOf, sideRowsFrom } from "../support/runs.js";

const SETS = 5;
const bySet = (entry) => fc.array(entry, { minLength: SETS, maxLength: SETS });
const small = fc.noBias(fc.integer({ min: -3, max: 3 }));
const signedRows = fc.array(fc.record({ amounts: bySet(small), lower: small }), { minLength: 2, maxLength: 3 });
const slackOf = ({ amounts, lower }, chosen) => amounts.reduce((sum, amount, j) => sum + amount * chosen[j], 0) - lower;

it("slacks, broken rows and single steps agree with plain sums, and a step without a lock harms no row", () => {
  fc.assert(
    fc.property(signedRows, bySet(fc.nat(1)), (plain, chosen) => {
      const sideRows = sideRowsFrom(plain);
      const before = plain.map((row) => slackOf(row, chosen));
      const slack = slacksOf(sideRows, (j) => chosen[j]);
      expect(Array.from(slack, (own) => own + 0)).toEqual(before);
      const assignment = Int32Array.from(chosen, (isChosen) => isChosen - 1);
      expect([...brokenRows({ sideRows, groupRows: null }, assignment)]).toEqual(
        [...plain.keys()].filter((row) => before[row] < 0),
      );
      for (const [j, isChosen] of chosen.entries()) {
        const after = plain.map((row) => slackOf(row, chosen.with(j, 1 - isChosen)));
        const isHarmless = after.every((own, row) => own >= Math.min(0, before[row]));
        expect(keepsSlack(sideRows, slack, j, isChosen ? -1 : 1)).toBe(isHarmless);
        const locks = isChosen ? sideRows.dropLocked : sideRows.addLocked;
        expect(locks[j]).toBe(Number(after.some((own, row) => own < before[row])));
      }
    }),
  );
});

it("some of the rows, or some of the sets, keep their own amounts and locks", () => {
  fc.assert(
    fc.property(signedRows, (plain) => {
      const rows = sideRowsFrom(plain);
      expect(selectSideRows(rows, Int32Array.of(1))).toMatchObject({
        ...sideRowsFrom([plain[1]]),
        origin: Int32Array.of(1),
        places: rows.places,
        error: rows.error,
      });
      const onSets = plain.map(({ amounts, lower }) => ({ amounts: [amounts[1], amounts[3]], lower }));
      expect(sideRowsOnSets(rows, Int32Array.of(1, 3))).toEqual(sideRowsFrom(onSets));
    }),
    { numRuns: 30 },
  );
});

it.each([
  ["neither set has a lock", [0, 0, 0, 1], [0, 3]],
  ["the dominated set may not be dropped", [0, 1, 0, -1], [0, 1, 3]],
  ["the dominating set may not be added", [-1, 0, 0, 1], [0, 1, 3]],
  ["the useless set may not be dropped", [0, 0, 1, -1], [0, 2, 3]],
  ["every selection keeps the row", [0, 1, 1, 1], [0, 3]],
  ["the locks point the other way", [1, -1, -1, 1], [0, 3]],
])("presolve keeps what it must where %s", (_, amounts, kept) => {
  const instance = {
    items: ["a", "b", "c", "d"].map((id) => ({ id, profit: 1 })),
    sets: [["a", "b", "c"], ["a"], [], ["c", "d"]].map((items, id) => ({ id, cost: 1, items })),
    knapsacks: [{ id: "k", capacity: 2 }],
  };
  const { problem, work } = runOf({ ...instance, constraints: [{ id: "r", terms: { ...amounts }, min: 0 }] });
  const { origin, usable } = finish(presolve(problem, work));
  expect([...origin.filter((_, j) => usable[j])]).toEqual(kept);
});
