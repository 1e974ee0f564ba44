import Ajv from "ajv/dist/2020.js";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { check } from "../../src/check/instance.js";
import { assign, solve, verify } from "../../src/index.js";
import { readInstance, readResult, readTables } from "../../src/io/index.js";
import { assignments } from "../support/assignments.js";
import { refusal } from "../support/checks.js";
import { tablesOf, textOf } from "../support/files.js";
import { AWKWARD, anyInstances } from "../support/instances.js";
import { withRules } from "../support/rules.js";

const [instanceFaults, resultFaults] = ["instance", "result"].map((name) => {
  const validate = new Ajv().compile(JSON.parse(textOf(`schema/${name}.schema.json`)));
  return (value) => (validate(JSON.parse(JSON.stringify(value))) ? [] : validate.errors);
});

describe("the JSON Schemas", () => {
  it.each([
    ["harbour", readInstance(textOf("examples/harbour.json")), { algorithm: "pipage" }],
    ["ships", readTables(tablesOf("examples/ships")), { alternatives: 2 }],
    ["masts", readTables(tablesOf("examples/masts")), { workLimit: 1e6 }],
  ])("accept the example %s and its result", (_, instance, options) => {
    expect([instanceFaults(instance), resultFaults(solve(instance, options))]).toEqual([[], []]);
  });

  it("accept random instances and their results", () => {
    fc.assert(
      fc.property(withRules(anyInstances({ rules: true, numbers: AWKWARD })), (instance) => {
        expect([instanceFaults(instance), resultFaults(solve(instance))]).toEqual([[], []]);
      }),
    );
  });

  it("accept instances for assign and their results", () => {
    fc.assert(
      fc.property(assignments(), ({ instance, options }) => {
        const result = assign(instance, { ...options, alternatives: 1, workLimit: 2e5 });
        expect([instanceFaults(instance), resultFaults(result)]).toEqual([[], []]);
      }),
      { numRuns: 40 },
    );
  });

  it("know the sites' capacities, and who is served where", () => {
    const withCapacity = (siteCapacity) => ({
      items: [{ id: "a", load: 2 }],
      sets: [
        { id: "S", items: ["a"], siteCapacity },
        { id: "T", items: [], existing: true },
      ],
      knapsacks: [{ id: "budget", capacity: 1 }],
    });
    const served = [{ item: "a", set: "S" }];
    const sites = [
      { set: "S", load: 2, siteCapacity: 3 },
      { set: "T", load: 0, siteCapacity: null },
    ];
    const result = { ...solve(withCapacity(undefined)), served, sites };
    expect([instanceFaults(withCapacity(3)), resultFaults(result)]).toEqual([[], []]);
    expect(instanceFaults(withCapacity(-3))).not.toEqual([]);
    expect(resultFaults({ ...result, sites: [{ set: "S", load: 2 }] })).not.toEqual([]);
  });

  it("reject what is wrong", () => {
    const fleet = { items: [{ id: "a" }], knapsacks: [{ id: "van", capacity: 1, count: 2 }] };
    const result = assign(fleet);
    expect(instanceFaults({ ...fleet, items: [{ id: "a", charges: { van: -1 } }] })).not.toEqual([]);
    expect(resultFaults({ ...result, knapsacks: [{ ...result.knapsacks[0], copy: 0 }] })).not.toEqual([]);
    expect(resultFaults({ ...result, objective: undefined })).not.toEqual([]);
    expect(instanceFaults({ items: [{ id: "a", cost: -1 }], knapsacks: [] })).not.toEqual([]);
    expect(instanceFaults({ items: [], constraints: [{ id: "r", terms: { a: 1 } }] })).not.toEqual([]);
    expect(resultFaults({ ...solve({ items: [], knapsacks: [] }), status: "great" })).not.toEqual([]);
  });
});

// These files were saved by version 1 of the formats. They are never regenerated: every later release must open them.
describe("files of version 1", () => {
  const instance = readInstance(textOf("test/fixtures/v1/instance.json"));
  const result = readResult(textOf("test/fixtures/v1/result.json"));

  it("open whole", () => {
    expect(check(readTables(tablesOf("test/fixtures/v1/tables")))).toEqual(check(instance));
    expect([instanceFaults(instance), resultFaults(result), verify(instance, result).problems]).toEqual([[], [], []]);
    expect(solve(instance, { start: result, workLimit: 0 }).value).toBe(result.value);
    expect(solve(instance)).toMatchObject({ status: result.status, value: result.value });
  });

  it("a later version is refused, not misread", () => {
    expect(refusal(() => readResult(JSON.stringify({ ...result, version: 2 })))).toMatch(/reads version 1/);
  });
});
