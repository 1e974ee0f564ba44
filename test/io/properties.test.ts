/** What must hold for the reading of any table. */
import fc from "fast-check";
import { expect, it } from "vitest";
import { attempted } from "../../src/base/errors.js";
import { Arguments } from "../../src/cli/arguments.js";
import { solve as solveCommand } from "../../src/cli/commands/solve.js";
import { readOptions } from "../../src/cli/read-options.js";
import { InputError, inspect, readInstance } from "../../src/io/index.js";
import { PLAIN_STYLE, saved, styles, tables } from "../support/tables.js";

const RUNS = { numRuns: 150 };
const read = (text, options) => readInstance(text, { budgets: [3], ...options });

/** The headers that a read uses, each with its roles. */
function rolesUsed(text, options) {
  const used = [];
  read(text, { ...options, onColumn: (header, role) => used.push(`${header}: ${role}`) });
  return used.sort();
}

const rolesPromised = ({ roles }) =>
  roles
    .flatMap(({ header, role, otherRoles = [] }) =>
      role ? [role, ...otherRoles].map((own) => `${header}: ${own}`) : [],
    )
    .sort();

/** A table as it was saved, or with one cell mistyped, and perhaps a radius. */
const inputs = fc
  .tuple(tables, styles, fc.option(fc.nat(), { freq: 2 }), fc.constantFrom({}, {}, { radius: 40 }))
  .map(([table, style, slip, given]) => {
    const rows = table.rows.map((row) => [...row]);
    if (slip !== null) rows[slip % rows.length][slip % rows[0].length] = ["", "n/a", "oops", "-3"][slip % 4];
    return { text: saved({ ...table, rows }, style).text, given };
  });

it("a table gives the same instance under any delimiter, decimal mark, title and language, once the roles are given", () => {
  fc.assert(
    fc.property(tables, styles, (table, style) => {
      const [plain, styled] = [PLAIN_STYLE, style].map((own) => saved(table, own));
      // The words follow the headers' language.
      const [one, other] = [styled, plain].map(({ text, options }) => ({ ...read(text, options), names: null }));
      expect(one).toEqual(other);
    }),
    { numRuns: 400 },
  );
});

it("every offered reading runs, by its options and by its flags, and gives each column the role that it promised", async () => {
  let count = 0;
  await fc.assert(
    fc.asyncProperty(inputs, async ({ text, given }) => {
      const { readings, columns } = inspect(text, given);
      for (const reading of readings) {
        const options = { ...given, ...reading.options, ...(reading.needsRadius && { radius: 40 }) };
        expect(rolesUsed(text, options)).toEqual(rolesPromised(reading));
        expect(reading.roles.map(({ header }) => header)).toEqual(columns.map(({ header }) => header));
        expect(reading.roles.filter(({ role, reason }) => !role && !reason)).toEqual([]);
        expect(await readOptions(new Arguments(solveCommand, ["table.csv", ...reading.flags]))).toEqual(
          reading.options,
        );
        count++;
      }
    }),
    RUNS,
  );
  expect(count).toBeGreaterThan(RUNS.numRuns);
});

it("isClear is true exactly when the bare read runs, which then takes the first reading", () => {
  const verdicts = new Set();
  fc.assert(
    fc.property(inputs, ({ text, given }) => {
      const { isClear, readings, problems } = inspect(text, given);
      const outcome = attempted(() => read(text, given));
      verdicts.add(isClear);
      expect(isClear).toBe(!(outcome instanceof InputError));
      if (isClear) expect(rolesUsed(text, given)).toEqual(rolesPromised(readings[0]));
      else expect(problems[0]).toEqual(outcome.problems[0]);
    }),
    RUNS,
  );
  expect(verdicts.size).toBe(2);
});

it("an unread column of numbers gets a note until it is set aside, and labels get none", () => {
  fc.assert(
    fc.property(
      tables.filter(({ options }) => !options.choose),
      styles,
      (table, style) => {
        const { text, options } = saved(table, style);
        const notesWith = (ignore) => {
          const notes = [];
          read(text, { ...options, ignore, onNote: (note) => notes.push(note) });
          return notes.join("\n");
        };
        const doubtful = table.others.filter((header) => header === "Hours" || header === "Approved");
        for (const header of doubtful) expect(notesWith([])).toContain(`"${header}"`);
        expect(notesWith(doubtful)).not.toMatch(/not read|counts 1/);
      },
    ),
    RUNS,
  );
});

it("the library's messages spell no flag", () => {
  fc.assert(
    fc.property(inputs, ({ text, given }) => {
      const said = [];
      const hear = (line) => said.push(line);
      const outcome = attempted(() => readInstance(text, { ...given, onNote: hear, onRead: hear }));
      expect([...said, outcome.message].join("\n")).not.toMatch(/--[a-z]/);
    }),
    RUNS,
  );
});
