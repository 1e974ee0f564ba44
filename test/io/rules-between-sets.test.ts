/** The rules between sets in tables and options: how they are read, written and shown. */
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { nearest, solve } from "../../src/index.js";
import { viewAnswer, writeFlags, writePlan, writeReport, writeSummary, writeTables } from "../../src/io/index.js";
import { refusal, withoutStats } from "../support/checks.js";
import { AWKWARD, anyInstances, gradedInstances } from "../support/instances.js";
import { read, readTables } from "../support/reading.js";
import { RULES, withRules } from "../support/rules.js";

function answer(text, budget, options = {}) {
  const { instance, notes, account } = read("t.csv", text, { goal: "solve", budgets: [budget], ...options });
  const result = solve(instance);
  const chosen = result.knapsacks.flatMap(({ sets }) => sets).sort();
  return { instance, result, value: result.value, chosen, account, notes: notes.join("\n") };
}

const side = (content, name = "c.csv") => ({ name, content });

describe("the column requires", () => {
  const projects = (needs, ids = ["kiln", "shed", "sign"]) =>
    `id,profit,cost,requires\n${ids[0]},90,1,${needs}\n${ids[1]},4,1,\n${ids[2]},30,1,`;

  it.each([
    ["shed", undefined, 94],
    ["shed;sign", undefined, 34],
    ['"shed, sign"', undefined, 34],
    [`"['shed']"`, undefined, 94],
    ["tool shed", ["kiln", "tool shed", "sign"], 94],
    ["cafe\u0301", ["kiln", "caf\u00e9", "sign"], 94],
    ["2.0", ["1", "2", "3"], 94],
    ["1.0", ["2", "1", "3"], 94],
    ["x", ["w", "x", "y"], 94],
    ["none", undefined, 120],
    ["-", undefined, 120],
    ["none", ["kiln", "none", "sign"], 94],
  ])("reads the cell %j", (needs, ids, value) => {
    expect(answer(projects(needs, ids), 2).value).toBe(value);
  });

  it("names rows by a code where the ids are names, and says so", () => {
    const text = "proj_id,name,profit,cost,requires\nA1,Kiln,90,1,A2\nA2,Shed,4,1,0\nA3,Sign,30,1,0";
    expect(answer(text, 2)).toMatchObject({
      chosen: ["Kiln", "Shed"],
      notes: 't.csv, line 1, column 5 (requires) is read as naming rows by their "proj_id"',
    });
  });

  it.each([
    ["lists", "id,cost,items,requires\na,1,p;q;r,b\nb,1,p,\nc,1,s;t,"],
    ["pairs", "set,item,requires\na,p,b\na,q,b\na,r,b\nb,p,\nc,s,\nc,t,"],
    ["points", "id,x,y,profit,requires\na,0,0,2,b\nb,50,0,1,\nc,90,0,2,", { radius: 1 }],
    ["a matrix", "id,p,q,r,s,t,requires\na,1,1,1,0,0,b\nb,1,0,0,0,0,\nc,0,0,0,1,1,", { transpose: true }],
    ["a side table", "set,item\na,p\na,q\na,r\nb,p\nc,s\nc,t", { sites: side("id,requires\na,b\nb,\nc,") }],
  ])("counts in %s", (_, text, options) => {
    expect(answer(text, 2, options).value).toBe(3);
  });

  it("is refused in its cell for an unknown id, and for a row that is left out", () => {
    expect(refusal(() => answer(projects("shedd"), 2))).toBe(
      't.csv, line 2, column 4 (requires): "shedd" is not in items',
    );
    expect(refusal(() => answer(projects("shed"), 2, { where: ["id!=shed"] }))).toContain(
      'column 4 (requires): --where leaves out "shed": keep its row, and use --exclude shed',
    );
  });

  it("is no prerequisite where it holds yes and no, or remarks beside required", () => {
    expect(refusal(() => answer("id,profit,requires\na,1,yes\nb,2,no", 1))).toContain("did you mean required?");
    expect(answer("id,profit,required,requires\na,1,yes,a permit\nb,2,no,", 1)).toMatchObject({
      chosen: ["a"],
      notes: expect.stringContaining('"requires" is not read, since it does not list the ids of other rows'),
    });
  });

  it.each([
    ["depends_on", "requires"],
    ["requirs", "requires"],
    ["ship together", "together"],
    ["togther", "together"],
  ])("gives the header %s a note with its flag", (header, role) => {
    expect(answer(`id,profit,cost,${header}\n1,5,1,2\n2,1,1,`, 1).notes).toMatch(
      new RegExp(`--column "?${role}=${header}`),
    );
  });
});

describe("the column together", () => {
  const orders = (labels) =>
    `id,profit,cost,together\n${labels.map((label, at) => `p${at},${at + 1},1,${label}`).join("\n")}`;

  it("ties the rows with one label", () => {
    expect(answer(orders(["7", "", "", "7"]), 1).chosen).toEqual(["p2"]);
  });

  it("says how it reads a dash, a zero, and yes and no", () => {
    expect(answer(orders(["A", "A", "-", "-"]), 1)).toMatchObject({
      chosen: ["p3"],
      notes: expect.stringContaining('"-" is read as an empty cell'),
    });
    expect(answer(orders(["A", "A", "0", "0"]), 1).result).toMatchObject({
      value: 0,
      notes: [expect.stringContaining('all 2 items with "0" go into one knapsack')],
    });
    for (const [no, yes] of [
      ["no", "yes"],
      ["0", "1"],
    ])
      expect(answer(orders([no, no, yes, yes]), 1)).toMatchObject({
        chosen: ["p3"],
        notes: expect.stringContaining('"together" is not read, since it holds yes and no'),
      });
  });

  it("says where a filter leaves out only part of an order", () => {
    const table = "id,profit,together,status\na,1,A,ready\nb,1,A,hold\nc,1,B,ready\nd,1,B,ready\ne,1,C,hold";
    expect(answer(table, 9, { where: ["status=ready"] }).notes).toContain(
      'rows with the label "A", and the others may go',
    );
  });

  it("is refused beside copies", () => {
    expect(refusal(() => answer("id,profit,count,together\na,1,2,A\nb,1,1,A", 3))).toContain(
      "line 2, column 4 (together): cannot be combined with count",
    );
  });
});

describe("groups", () => {
  const towns = "id,x,y,profit,district\na,0,0,50,North\nb,20,0,40,North\nc,40,0,8,South\nd,60,0,2,South";
  const fair = (groupTargets) => answer(towns, 2, { radius: 1, group: "district", groupTargets });

  it("come from the column that an option names, with a target for each or for one", () => {
    expect(fair().result.groups).toEqual([
      { id: "South", value: 0, total: 10 },
      { id: "North", value: 90, total: 90 },
    ]);
    expect(fair({ "*": "50%" }).chosen).toEqual(["a", "c"]);
    expect(fair({ "*": "100%", north: 0 }).chosen).toEqual(["c", "d"]);
    const many = towns.replace(",50,", ",5000,");
    expect(answer(many, 2, { radius: 1, group: "district", groupTargets: { "*": 6 } }).notes).toContain(
      "use --group-target 6%",
    );
    expect(writeFlags({ group: "district", groupTargets: { "*": "50%", North: 3 } }).join(" ")).toBe(
      "--group district --group-target 50% --group-target North=3",
    );
  });

  it.each([
    [{ group: "distrikt" }, "--group distrikt matches none of the headers"],
    [{ groupTargets: { "*": "50%" } }, "has no groups, so --group-target does not apply; --group HEADER reads them"],
    [
      { group: "district", groupTargets: { East: 1 } },
      '--group-target East=1 names no group; the groups are "North", "South"',
    ],
    [{ group: "district", groupTargets: { "*": "120%" } }, "a share from 0% to 100%"],
    [{ group: "district", groupTargets: { "*": 1 }, goal: "nearest" }, "does not apply to nearest"],
  ])("refuse %j", (options, cause) => {
    expect(refusal(() => answer(towns, 2, { radius: 1, ...options }))).toContain(cause);
  });

  it("belong to the items, not to the sets", () => {
    expect(refusal(() => answer("id,items,area\na,p;q,N\nb,q,S", 1, { group: "area" }))).toContain(
      "names no column of the items",
    );
  });

  it.each([
    ["a matrix", "id,group,p,q\na,N,1,0\nb,N,1,0\nc,S,0,1"],
    ["pairs", "set,item,group\np,a,N\np,b,N\nq,c,S"],
    ["a side table", "set,item\np,a\np,b\nq,c", { items: side("id,group\na,N\nb,N\nc,S") }],
  ])("are read from %s", (_, text, options) => {
    expect(answer(text, 1, { ...options, groupTargets: { S: "100%" } })).toMatchObject({ chosen: ["q"], value: 1 });
  });

  it("are read from the ballots of voters", () => {
    const ballots = `META\nkey;value\nbudget;1\nvote_type;approval\nPROJECTS\nproject_id;cost\np;1\nq;1\nVOTES\nvoter_id;vote;District\n1;p;N\n2;p;N\n3;q;S\n`;
    const { instance } = read("city.pb", ballots, { group: "district", groupTargets: { S: 1 } });
    expect(solve(instance).knapsacks[0].sets).toEqual(["q"]);
  });

  it("leave a column of that name alone where it is an option, or describes the sets", () => {
    expect(answer("id,solo,group\na,1,1\nb,0,1\nc,0,1\nd,1,0", 1).chosen).toEqual(["group"]);
    const { result } = answer("set,item,group\np,a,big\np,b,big\nq,a,small", 1);
    expect([result.value, result.groups]).toEqual([2, undefined]);
  });

  it("show the worst first, in the summary and the report", () => {
    const { instance, result } = fair({ "*": "50%" });
    expect(writeSummary(instance, result)).toMatch(/\n {2}North +55\.6% +50% +50 +90\n {2}South +80\.0% +50% +8 +10\n/);
    expect(writeReport(instance, result)).toContain("Each group&#39;s share");
    const sited = read("t.csv", towns, { goal: "nearest", group: "district", maxSets: 1 }).instance;
    const { rows } = viewAnswer(sited, nearest(sited)).plan.lists.groups.rows(2);
    expect(rows.map(({ cells }) => cells[0])).toEqual(["South", "North"]);
  });
});

describe("a quota for one value", () => {
  const staff =
    "id,profit,role\na,9,cook\nb,8,cook\nc,7,cook\nd,2,Night nurse\ne,1,Night nurse\nf,6,porter\ng,5,porter";

  it.each([
    [{ minPer: { "role:night nurse": 2 } }, "abde"],
    [{ maxPer: { "role:cook": 1 } }, "adfg"],
    [{ maxPer: { "Role:cook": 2, role: 1 } }, "abdf"],
  ])("holds for %j", (options, chosen) => {
    expect(answer(staff, 4, options).chosen.join("")).toBe(chosen);
  });

  it("counts the sites, and is refused for a column that only the places have", () => {
    const places = "id,x,y,profit,area\na,0,0,5,N\nb,9,0,1,S";
    const options = (sites) => ({ radius: 1, sites: side(sites), minPer: { "area:S": 1 } });
    const { result } = answer(places, 1, options("id,x,y,area\np,0,0,N\nq,9,0,S"));
    expect([result.value, result.notes]).toEqual([1, []]);
    expect(refusal(() => answer(places, 1, options("id,x,y\np,0,0\nq,9,0")))).toContain(
      "counts the chosen sets, so the table of those needs that column",
    );
  });

  it("takes a header with a colon whole, and refuses a value that no row has", () => {
    expect(answer(staff.replace("role", "job:role"), 4, { maxPer: { "job:role": 1 } }).chosen.join("")).toBe("adf");
    expect(refusal(() => answer(staff, 4, { minPer: { "role:chef": 1 } }))).toContain(
      '--min-per role:chef=1 names a value that no row has; they have "cook", "Night nurse", "porter"',
    );
  });
});

describe("the table of constraints", () => {
  const items = "proj_id,profit,cost\na,9,1\nb,8,1\nc,1,1";
  const under = (text, options) => answer(items, 2, { constraints: side(text), ...options });

  it.each([
    ["constraint,set,coefficient,min,max\nr,a,1,,1\nr,b,1,,", ["a", "c"]],
    ["constraint,set,min,max\nr,a,-inf,1\nr,b,-inf,1", ["a", "c"]],
    ["name,item,max\nr,a,1\nr,b,1", ["a", "c"]],
    ["constraint;proj_id;coef;min\nr;a;-1,5;\nr;c;2;0,6", ["b", "c"]],
  ])("is read from %j", (text, chosen) => {
    expect(under(text).chosen).toEqual(chosen);
  });

  it.each([
    ["constraint,set,max\nr,a,1\nr,z,1", 'c.csv, line 3, column 2 (set): "z" is not in items'],
    ["constraint,set,max\nr,a,1\nr,b,2", 'line 3, column 3 (max): "r" has max 2 here, but 1 before'],
    ["constraint,set,max\nr,a,1\nr,a,1", 'line 3, column 2 (set): "a" has a term in "r" already'],
    ["constraint,set,min,max\nr,a,,1\nr,b,2,", "line 3, column 3 (min): 2 is above its own max, 1"],
    ["constraint,set,max\nr,a,", 'line 2, column 3 (max): is missing, and so is "min"'],
    ["constraint,set,risk,max\nr,a,3.5,1", 'no column for coefficient: if "risk" holds it'],
    ["constraint,set,coefficient,max\nr,a,,1", "line 2, column 3 (coefficient): is empty"],
    ["constraint,set,coefficient,sense,rhs\nr,a,1,<=,1", "column 4 (sense): is not read: give a lower limit under"],
    [
      "constraint,set,max\nr,a,1\n,b,",
      "line 3, column 1 (constraint): is empty, but the name of a constraint must stand",
    ],
  ])("is refused for %j", (text, cause) => {
    expect(refusal(() => under(text))).toContain(cause);
  });

  it("counts a row that is left out as not chosen", () => {
    const options = { where: ["profit!=9"] };
    expect(under("constraint,set,min\nr,a,1\nr,c,1", { ...options, budgets: [1] }).chosen).toEqual(["c"]);
    expect(refusal(() => under("constraint,set,min\nr,a,1", options))).toContain("leaves out every row that it names");
  });

  it.each(["name,max\nhours,40", "rule,variable,min,max\nr,heat,0,30", 'Keep at least one,"simple, and\nbe kind', ""])(
    "leaves a folder readable where it holds %j",
    (text) => {
      const notes = [];
      const instance = readTables(
        { "items.csv": items, "constraints.csv": text },
        { budgets: [2], onNote: (note) => notes.push(note) },
      );
      expect([solve(instance).value, notes]).toEqual([17, [expect.stringContaining("constraints.csv is not read")]]);
    },
  );
});

describe("unlimited copies", () => {
  const { instance, result } = answer("id,profit,cost,count\nbrick,5,3,Unlimited\ntile,1,1,1\nslab,1,9,unlimited", 10);

  it("are shown without a total to take a share of", () => {
    expect(writeSummary(instance, result)).toMatch(
      /^Value 16, bound 16, gap 0%\nThe plan takes 4 of the items, worth 16\./,
    );
    expect(writeReport(instance, result)).not.toMatch(/Infinity|NaN/);
  });

  it("have a row in the plan only where chosen, or else one", () => {
    const rows = writePlan(instance, result).trim().split("\n").slice(1);
    expect(rows.map((row) => row.split(",")[0])).toEqual(["brick", "brick", "brick", "tile", "slab"]);
  });

  it("are written to tables", () => {
    expect(readTables(writeTables(instance)).items).toEqual(instance.items);
  });
});

it("a cluster needs a capacity only where it has no other limit", () => {
  const files = { "items.csv": "id,profit,cost\na,3,1\nb,2,1", "knapsacks.csv": "id,capacity,cluster\nk,5,ship" };
  const instance = readTables({ ...files, "clusters.csv": "id,maxSets\nship,1" });
  const result = solve(instance);
  expect([result.value, viewAnswer(instance, result).plan.loads.lines[0].meters.map(({ text }) => text)]).toEqual([
    3,
    ["1 of 1 items"],
  ]);
  expect(refusal(() => readTables({ ...files, "clusters.csv": "id,tonnes\nship,1" }))).toContain("capacity");
  expect(refusal(() => readTables({ ...files, "clusters.csv": "id,capacity,maxSets\nship,," }))).toContain(
    "line 2, column 2 (capacity)",
  );
});

it("tables keep every rule, and every answer can be shown", () => {
  const shapes = fc.oneof(
    anyInstances({ rules: true, least: 1, numbers: AWKWARD }),
    gradedInstances("proportional", { least: 1 }),
  );
  fc.assert(
    fc.property(withRules(shapes, RULES, AWKWARD), (instance) => {
      const [result, again] = [instance, readTables(writeTables(instance))].map((own) => withoutStats(solve(own)));
      expect([again.status, again.value, again.groups?.length]).toEqual([
        result.status,
        result.value,
        result.groups?.length,
      ]);
      expect(writeReport(instance, solve(instance))).not.toMatch(/undefined|NaN|Infinity/);
    }),
    { numRuns: 150 },
  );
});
