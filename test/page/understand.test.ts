import fc from "fast-check";
import { expect, it } from "vitest";
import { fieldsOf } from "../../page/question/fields.js";
import { BLANK, FILE_SETTINGS, SIDE_ROLES } from "../../page/question/question.js";
import { understand } from "../../page/question/understand.js";
import { optionFields } from "../../src/io/index.js";

const FIELDS = new Map(
  ["assign", "solve", "cheapest"].flatMap((goal) => fieldsOf({ ...BLANK, goal })).map((field) => [field.key, field]),
);

it.each([
  ["budgets", "1,500.5 + 1.500,5 + 1 500 + 1e+3", [1500.5, 1500.5, 1500, 1000]],
  ["radius", "2,5 km", "2.5km"],
  ["radius", "0.500", 0.5],
  ["target", "99,5 %", "99.5%"],
  ["limits", "volume = 9,5\n\nplugs=2", { volume: 9.5, plugs: 2 }],
  ["where", "note=a, b + c\nstatus!=", ["note=a, b + c", "status!="]],
])("%s: %j", (key, text, value) => expect(understand(FIELDS.get(key), text).value).toEqual(value));

it.each([
  ["budgets", "8 +", /is not a number/],
  ["budgets", "-1", /negative/],
  ["maxSets", "2.5", /whole number/],
  ["limits", "9", /needs a name/],
  ["limits", "a=1\na=2", /twice/],
  ["radius", "1,500m", /could be 1500 m or 1.5 m/],
])("%s: %j is asked about", (key, text, fault) => expect(understand(FIELDS.get(key), text).fault).toMatch(fault));

it("offers both meanings of a number, each in a form that has only that one", () => {
  fc.assert(
    fc.property(fc.integer({ min: 1000, max: 999_999 }), fc.constantFrom(".", ","), (number, mark) => {
      const field = FIELDS.get("budgets");
      const { meanings } = understand(field, `7 + ${String(number).replace(/\d{3}$/, `${mark}$&`)}`);
      const values = meanings.map(({ text }) => understand(field, text).value);
      expect(values.sort((a, b) => a[1] - b[1])).toEqual([
        [7, number / 1000],
        [7, number],
      ]);
    }),
  );
});

it("has a field or a control of its own for every option of the readers", () => {
  const reached = [
    ...[...FIELDS.values()].map(({ option }) => option),
    ...FILE_SETTINGS,
    ...SIDE_ROLES,
    "required",
    "excluded",
    "group",
    "perTable",
  ];
  expect([...new Set(reached)].filter((name) => !["target", "timeLimit", "moveCharge"].includes(name)).sort()).toEqual(
    optionFields()
      .map(({ name }) => name)
      .sort(),
  );
});
