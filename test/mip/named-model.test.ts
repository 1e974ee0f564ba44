import { writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { cheapest, solve } from "../../src/index.js";
import { readMps, writeModel, writeMps } from "../../src/io/index.js";
import { solveMip, solveModel, solveModelAsync } from "../../src/mip/index.js";
import { coverpack } from "../support/command.js";
import { ROOT, scratchFolder, textOf } from "../support/files.js";
import { scattered } from "../support/planted.js";

const constraints = { room: { max: 7 }, least: { min: 1 } };
const variables = { box: { gain: 3, room: 2, least: 1 }, bag: { gain: 1, room: 1, least: 1 } };
const MODEL = { optimize: "gain", opType: "max", constraints, variables, ints: { box: 1, bag: true } };

it.each([
  ["javascript-lp-solver's keys", MODEL, { box: 3, bag: 1 }],
  ["its default direction", { ...MODEL, opType: undefined }, { bag: 1 }],
  ["its objective as an object", { ...MODEL, optimize: { gain: "max" }, opType: undefined }, { box: 3, bag: 1 }],
  ["its objective as a variable", { ...MODEL, optimize: "bag" }, { bag: 7 }],
  ["its flags that are off", { ...MODEL, ints: { box: 0, bag: false } }, { box: 3.5 }],
  ["its unrestricted variables", { ...MODEL, unrestricted: { bag: 1 } }, { box: 6, bag: -5 }],
  ["YALPS's default direction", { objective: "gain", constraints, variables, integers: ["box"] }, { box: 3, bag: 1 }],
  ["its binaries", { objective: "gain", constraints, variables, binaries: true }, { box: 1, bag: 1 }],
  ["an objective that is limited", { ...MODEL, constraints: { gain: { max: 2.5 } } }, { bag: 2 }],
  [
    "Maps, Sets and pairs",
    {
      objective: "gain",
      constraints: [
        ["room", { max: 9 }],
        ["room", { equal: 4 }],
      ],
      variables: new Map([
        [
          "__proto__",
          [
            ["gain", 3],
            ["room", 2],
          ],
        ],
      ]),
      integers: new Set(["__proto__"]),
    },
    JSON.parse('{ "__proto__": 2 }'),
  ],
])("reads %s", async (_, model, expected) => {
  expect(Object.entries(solveModel(model).variables)).toEqual(Object.entries(expected));
  expect((await solveModelAsync(model)).status).toBe("optimal");
});

it.each([
  [{ ints: { crate: 1 } }, /^ints\.crate: the model has no variable "crate"/],
  [{ binaries: ["crate"] }, /^binaries\[0\]: the model has no variable "crate"/],
  [{ optimize: "profit" }, /^optimize: no variable has the attribute "profit"/],
  [{ optimize: { gain: "max", room: "min" } }, /^optimize: .*several are not supported/],
  [{ opType: "maximize" }, /^opType: expected "max" or "min"/],
  [{ direction: "minimize" }, /^direction: contradicts/],
  [{ constraints: { room: { max: 7, priority: 1 } } }, /^constraints\.room\.priority: this key is not supported/],
  [{ constraints: { room: { max: "7" } } }, /^constraints\.room\.max: expected a finite number/],
  [{ variables: { "a box": { gain: NaN } } }, /^variables\["a box"\]\.gain: expected a finite number, found NaN/],
  [
    {
      variables: [
        ["box", {}],
        ["box", {}],
      ],
    },
    /^variables\.box: this variable is repeated/,
  ],
  [{ binaries: { box: 1 }, unrestricted: { box: 1 } }, /"box" is also unrestricted/],
  [{ external: { solver: "lpsolve" } }, /^external: this key is not supported/],
  [{ options: { timeout: 100 } }, /^options: this key is not supported; give timeLimit/],
])("refuses %j", (change, message) => {
  expect(() => solveModel({ ...MODEL, ...change })).toThrow(message);
});

it("notes a constraint or an attribute that meets nothing", () => {
  const { status, notes } = solveModel({ ...MODEL, constraints: { rooms: { max: 7 }, least: { min: 1 } } });
  expect([status, ...notes]).toEqual([
    "unbounded",
    expect.stringMatching(/"rooms"$/),
    expect.stringMatching(/"room"$/),
  ]);
});

it("notes a limit that has no value, and refuses such a coefficient", () => {
  const { notes } = solveModel({ ...MODEL, constraints: { room: { max: undefined }, least: {} } });
  expect(notes.join()).toMatch(/limit nothing: constraints\.room\.max, constraints\.least$/);
  expect(() => solveModel({ ...MODEL, variables: { box: { gain: undefined } } })).toThrow(
    /^variables\.box\.gain: expected/,
  );
});

it("proves a converted manifest, whose totals must stay for branching", async () => {
  const { out } = await coverpack("convert", join(ROOT, "examples/ships"), "--to", "model");
  expect(solveModel(JSON.parse(out), { workLimit: 3e8 })).toMatchObject({ status: "optimal", objective: 67_800 });
});

it("starts from values by name", () => {
  expect(solveModel(MODEL, { start: { bag: 2 }, workLimit: 0 }).variables).toEqual({ bag: 2 });
  expect(solveModel(MODEL, { start: { bag: 9 } }).notes.join()).toMatch(/breaks the constraint "room"/);
  expect(() => solveModel(MODEL, { start: { crate: 1 } })).toThrow(/^options\.start\.crate: the model has no variable/);
});

it("the written models of an instance have the optimum of solve and cheapest", () => {
  fc.assert(
    fc.property(fc.nat(), (seed) => {
      const instance = scattered(seed, { sets: 10, items: 14, budget: 12 });
      const { value } = solve(instance);
      const { program, integers } = readMps(writeMps(instance));
      expect(solveModel(JSON.parse(writeModel(instance))).objective).toBeCloseTo(value, 6);
      expect(solveMip({ ...program, integers }).objective).toBeCloseTo(value, 6);
      const options = { target: Math.floor(0.8 * value) };
      expect(solveModel(JSON.parse(writeModel(instance, options))).objective).toBe(cheapest(instance, options).cost);
    }),
    { numRuns: 10 },
  );
});

describe("the command mip", () => {
  const folder = scratchFolder();
  const saved = (name, text) => {
    writeFileSync(join(folder, name), text);
    return join(folder, name);
  };

  it("solves a named model", async () => {
    const { status, out } = await coverpack("mip", join(ROOT, "examples/workshop.json"));
    expect([status, out]).toEqual([
      0,
      expect.stringMatching(/^Status optimal, objective 975\n.*table = 5\n {2}chair = 21\n$/s),
    ]);
  });

  it("keeps the integers of an MPS file, to which lp points", async () => {
    const file = saved("harbour.mps", writeMps(JSON.parse(textOf("examples/harbour.json"))));
    const { out, err } = await coverpack("mip", file, "--json");
    expect([JSON.parse(out), err]).toMatchObject([
      { status: "optimal", objective: 85, values: { z_1: 1, z_4: 0 } },
      "",
    ]);
    expect((await coverpack("lp", file)).err).toMatch(/relaxation.*coverpack mip/);
  });

  it("solves what convert writes", async () => {
    const file = join(folder, "model.json");
    await coverpack("convert", join(ROOT, "examples/harbour.json"), "--to", "model", "--out", file);
    expect((await coverpack("mip", file)).out).toMatch(/^Status optimal, objective 85\n/);
  });

  it("exits with 1 without an answer and 2 for bad input, and keeps names inert", async () => {
    const run = (model, ...flags) => coverpack("mip", saved("case.json", JSON.stringify(model)), ...flags);
    expect(await run({ ...MODEL, constraints: { room: { max: -1 } } })).toMatchObject({
      status: 1,
      out: expect.stringMatching(/^Status infeasible/),
    });
    expect(await run({ ...MODEL, ints: { crate: 1 } })).toMatchObject({
      status: 2,
      err: expect.stringMatching(/ints\.crate/),
    });
    expect((await run(MODEL, "--gap", "5")).err).toMatch(/--gap: expected a share/);
    expect((await run({ items: [], knapsacks: [] })).err).toMatch(/this is an instance/);
    expect((await run({ ...MODEL, variables: { "\u001b[2J": variables.box }, ints: true })).out).toContain(
      "\\u001b[2J = 3",
    );
  });
});
