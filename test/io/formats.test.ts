import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { InputError, solve } from "../../src/index.js";
import { readMps, writeLp, writeMps } from "../../src/io/index.js";
import { Simplex, solveLp } from "../../src/lp/index.js";
import { refusal } from "../support/checks.js";
import { textOf } from "../support/files.js";
import { anyInstances } from "../support/instances.js";
import { bruteForce } from "../support/oracles.js";
import { readInstance } from "../support/reading.js";

/** Each with its budgets and its optimum. */
const SAMPLES = {
  json: [textOf("examples/harbour.json"), [], 85],
  csv: [textOf("examples/ships/items.csv"), [7], 3800],
  bmcp: ["m=2 n=3 knapsack size=5\n\nThe costs\n3 4\n\nThe profits\n5 6 8\n\nThe matrix\n1 1 0\n0 1 1\n", [], 14],
  mkp: ["2\n3\n5\n4\n5 7\n4 6\n3 9\n", [], 16],
  kp: ["3 7\n7 5\n6 4\n9 3\n0 1 1\n", [], 15],
  scp: ["3 2\n1 2\n1 1\n2 1 2\n1 2\n", [3], 3],
  rail: ["3 2\n1 2 1 2\n2 2 2 3\n", [2], 2],
};

const MPS = `NAME demo
OBJSENSE
    MAX
ROWS
 N  gain
 L  most
 G  least
 E  band
COLUMNS
    M 'MARKER' 'INTORG'
    a gain 1 most 1
    M 'MARKER' 'INTEND'
    b gain -2 least 1
    c gain 1 band 1
    d gain 1
RHS
    R most 4.5 least -3
    R band 2 gain -10
RANGES
    G band 1.5
BOUNDS
 MI B b
 FR B c
 FX B d 7
ENDATA
`;

describe.each(Object.entries(SAMPLES))("the format %s", (format, [text, budgets, optimum]) => {
  it("is read by name, by guess, and as UTF-16 with CRLF", () => {
    const instance = readInstance(text, { format, budgets });
    expect(solve(instance).value).toBe(optimum);
    expect(readInstance(Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`, "utf16le"), { budgets })).toEqual(
      instance,
    );
  });

  it("gives an instance or an InputError when it is cut or damaged", () => {
    expectSurvivesDamage(text, (bytes, named) =>
      solve(readInstance(bytes, { format: named ? format : undefined, budgets }), { algorithm: "greedy" }),
    );
  });
});

function expectSurvivesDamage(text, read) {
  const junk = fc.oneof(
    fc.uint8Array({ maxLength: 3 }),
    fc.constantFrom('"', "-", "9999999999", "e999", "\n", ",", "[", "\\", " "),
  );
  let refused = 0;
  fc.assert(
    fc.property(
      fc.noBias(fc.nat(text.length)),
      fc.constantFrom(0, 1, 5, 1e6),
      junk,
      fc.boolean(),
      (at, lost, inserted, named) => {
        try {
          read(
            Buffer.concat([text.slice(0, at), inserted, text.slice(at + lost)].map((part) => Buffer.from(part))),
            named,
          );
        } catch (error) {
          if (!(error instanceof InputError)) throw error;
          refused++;
        }
      },
    ),
    { numRuns: 500 },
  );
  expect(refused).toBeGreaterThan(100);
}

it.each([
  ['{\n  "items": [1,]\n}', {}, /line 2, column 15: not valid JSON: expected a value/],
  ['{"a": "\\n\\q"}', {}, /line 1, column 10: not valid JSON/],
  ["4000000 10\n1 1\n", { format: "kp" }, /claims 4000000 items, but the file is too short/],
  ["9000000 10\n1 1\n", { format: "kp" }, /limit of 5,000,000 items/],
  ["1 1\n1 1 1\n", {}, /could be .* or .*: say which with --format/],
  [SAMPLES.scp[0], { format: "scp" }, /use --budget/],
  ["", {}, /is empty/],
])("refuses %j", (text, options, message) => {
  expect(refusal(() => readInstance(text, options))).toMatch(message);
});

describe("MPS", () => {
  it("reads sense, constant, ranges and bounds, and notes integer marks", () => {
    const { program, notes } = readMps(MPS);
    expect(solveLp(program).objective).toBeCloseTo(1 + 6 + 3.5 + 7 + 10, 9);
    expect(notes).toEqual([expect.stringMatching(/between 0 and 1/), expect.stringMatching(/LP relaxation is solved/)]);
  });

  it("reads the fixed form with blanks in names", () => {
    const line = (name, row, value) => `    ${name.padEnd(10)}${row.padEnd(10)}${value.padStart(12)}`;
    const lines = [
      "NAME",
      "ROWS",
      " N  the cost",
      " G  a row",
      "COLUMNS",
      line("my x", "the cost", "2"),
      line("my x", "a row", "1"),
      "RHS",
      line("", "a row", "3"),
      "ENDATA",
    ];
    const { program, columnNames } = readMps(lines.join("\n"));
    expect([columnNames, solveLp(program).objective]).toEqual([["my x"], 6]);
  });

  it("gives a program or an InputError when it is cut or damaged", () => {
    expectSurvivesDamage(MPS, (bytes) => solveLp(readMps(bytes).program));
  });
});

describe("the exported integer model", () => {
  function branch(simplex, program, columns, best) {
    const { status, objective, values } = simplex.solve();
    if (status !== "optimal" || objective < best + 0.5) return best;
    const j = columns.find((column) => Math.abs((values[column] % 1) - 0.5) < 0.499999);
    if (j === undefined) return Math.round(objective) + 0;
    const [lower, upper] = [program.lower[j], program.upper[j]];
    const bound = (least, most) => {
      [program.lower[j], program.upper[j]] = [least, most];
      simplex.setBounds(j, least, most);
    };
    const found = [
      [Math.ceil(values[j]), upper],
      [lower, Math.floor(values[j])],
    ].reduce((most, side) => {
      bound(...side);
      return branch(simplex, program, columns, most);
    }, best);
    bound(lower, upper);
    return found;
  }

  it("has the instance's optimum, rules included", () => {
    fc.assert(
      fc.property(anyInstances({ rules: true, sets: 6 }), (instance) => {
        const { program, columnNames } = readMps(writeMps(instance));
        const whole = [...columnNames.keys()].filter((j) => columnNames[j][0] !== "y");
        expect(branch(new Simplex(program), program, whole, -1)).toBe(bruteForce(instance) ?? -1);
      }),
      { numRuns: 200 },
    );
  });

  it("is the same whatever the ids, apart from comments", () => {
    const named = (id) => ({ items: [{ id, cost: 2, profit: 3 }], knapsacks: [{ id, capacity: 4 }] });
    const body = (text) => text.replace(/^[\\*].*\n/gm, "");
    for (const write of [writeLp, writeMps])
      expect(body(write(named("x\nEnd\r\\ ENDATA é")))).toBe(body(write(named("a"))));
    expect(body(writeLp(named("a")))).toMatch(
      /^Maximize\n value:\n {2}\+ 3 z_1\nSubject To\n knapsack_1:\n {2}\+ 2 x_1_1\n {2}<= 4\n.*General.*End\n$/s,
    );
  });
});
