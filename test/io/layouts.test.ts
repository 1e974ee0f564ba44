/** Tables whose layout could hide a row or a column: titles, side tables without a header, repeated headers and units in cells. */
import { describe, expect, it } from "vitest";
import { solve, verify } from "../../src/index.js";
import { inspect } from "../../src/io/index.js";
import { read } from "../support/reading.js";

const side = (name, content) => ({ name, content });
const CRATES = "id,cost,profit\na,3,10\nb,4,12\nc,5,13\n";

describe("a preamble that holds the delimiter", () => {
  const preambles = ["Depots, spring 2024\n\n", "Author,Jo\nDate,2024-01-01\n\n", "# exported by tool, v2, today\n"];
  const tables = [
    ["x,y\n0,0\n100,100\n900,900\n", { radius: 200 }],
    [",id,cost,profit\n0,a,3,10\n1,b,4,12\n2,c,5,13\n", {}],
    ["set,item\ns1,a\ns1,b\ns2,b\n", {}],
    [",1,2,3\n1,0,4,9\n2,4,0,3\n3,9,3,0\n", { radius: 4 }],
    ["cost\n3.5\n4\n2\n", {}],
    ["items\na;b;c\nc;d\ne;f\n", {}],
  ];
  it.each(preambles.flatMap((preamble) => tables.map((table) => [preamble, ...table])))(
    "%j does not change %j",
    (preamble, table, options) => {
      expect(read("t.csv", preamble + table, options).instance).toEqual(read("t.csv", table, options).instance);
    },
  );
});

it("one column of lists keeps its header", () => {
  expect(read("t.csv", "items\na;b;c\nc;d;e\n").instance.sets.map(({ items }) => items.length)).toEqual([3, 3]);
  const { instance } = read("t.csv", "Drinks\nTea;Milk\nTea;Juice\nMilk;Juice\n", { choose: ["Drinks"] });
  expect(instance.items).toHaveLength(3);
});

describe("a side table without a header", () => {
  const knapsacks = side("vans.csv", "3\n100;AB 1;1;9\n101;AB 2;0;5\n102;AB 3;0;4\n");

  it("keeps its first row, and offers its columns by number", () => {
    expect(() => read("t.csv", CRATES, { knapsacks })).toThrow(/no column for capacity.*"knapsacks.4"/);
    const { instance, notes } = read("t.csv", CRATES, { knapsacks, columns: { capacity: "knapsacks.4" } });
    expect(instance.knapsacks.map(({ capacity }) => capacity)).toEqual([9, 5, 4]);
    expect(notes.join()).toMatch(/line 2 holds numbers, so this table is read without a header/);
  });

  it("has a header after all if the user names it", () => {
    const options = { knapsacks: side("vans.csv", "van,2024\nA,9\nB,5\n"), columns: { capacity: "2024" } };
    const { instance, notes } = read("t.csv", CRATES, options);
    expect(instance.knapsacks).toHaveLength(2);
    expect(notes.join()).toMatch(/is read as the header/);
  });
});

it("no reading takes its roles from a line that may be data", () => {
  const { isClear, problems, readings } = inspect("0,1.0,176\n1,11.0,2594\n2,10.0,2799\n");
  expect([isClear, problems[0].option, readings]).toEqual([false, "headerRow", []]);
});

it("columns with one header are told apart by a count", () => {
  const table = "Town,Town,Minutes\nA,A,0\nA,B,7\nB,A,9\nB,B,0\n";
  const [{ options }] = inspect(table, { radius: 8 }).readings;
  expect(options.columns).toMatchObject({ set: "Town#1", item: "Town#2" });
  expect(read("t.csv", table, { ...options, radius: 8 }).instance.sets.map(({ items }) => items)).toEqual([
    ["A", "B"],
    ["B"],
  ]);
  expect(() => read("t.csv", "id,A,A,B\nr,1,0,0\ns,0,1,1\n")).toThrow(/this name is repeated.*--ignore "A#2"/);
});

it("questions that share a header are read as one with a note, or chosen by their count", () => {
  const table = "id,Which?,Which?\nr,Club;Park,Kerbs\ns,Club,Kerbs;Steps\nt,Park;Club,Steps\n";
  expect(read("t.csv", table, { choose: ["Which?"] }).notes.join()).toMatch(
    /read as one question; --choose "Which\?#2"/,
  );
  expect(read("t.csv", table, { choose: ["Which?#2"] }).instance.sets.map(({ id }) => id)).toEqual(["Kerbs", "Steps"]);
});

it("a header can be given as a message has shortened it", () => {
  const table = "id,cost,Number of patients who are registered at the practice\na,1,5\nb,1,7\n";
  const shortened = "Number of patients w…ed at the practice";
  expect(read("t.csv", table, { columns: { profit: shortened } }).instance.items[1].profit).toBe(7);
});

it("headers that differ in a comparison are two", () => {
  const table = "id,cost,pop <18\na,1,5\n";
  expect(() => read("t.csv", table, { columns: { profit: "pop >18" } })).toThrow(/matches none of the headers/);
  expect(() => read("t.csv", CRATES, { where: ["profit>=10"] })).toThrow(/expected HEADER=VALUE/);
});

describe("a unit in the cells", () => {
  const routes = 'set,item,distance\nA,x,"1,5 km"\nA,y,3 km\nB,y,"0,5 km"\n';

  it("is the unit of its column", () => {
    expect(read("t.csv", routes, { radius: "2000m" }).instance.sets.map(({ items }) => items)).toEqual([["x"], ["y"]]);
    const knapsacks = side("vans.csv", "id,capacity (t)\nv,2\n");
    expect(() => read("t.csv", "id,cost,profit\na,3kg,1\nb,4kg,1\n", { knapsacks })).toThrow(
      /is in t, but "cost" is in kg/,
    );
  });

  it("must be the same in every row", () => {
    expect(() => read("t.csv", `${routes}B,x,900 m\n`, { radius: 2 })).toThrow(/line 5.*found "900 m"/);
  });
});

it.each([
  [
    "id,cost,profit,Punkte\na,1,1,10 Pkt.\nb,1,1,12 Pkt.\n",
    {},
    /"Punkte" is not read, since its numbers are written with a unit/,
  ],
  ["id,cost,impact index\na,1,0.5\nb,1,0.7\n", { shape: "knapsack" }, /--column "profit=impact index"/],
  ["Punkte,cost\n1,4\n2,7\n3,5\n4,9\n", { shape: "knapsack" }, /--column profit=Punkte/],
  [`cost,profit,damage\n${"1,1,0\n".repeat(300)}${"1,1,7\n".repeat(50)}`, {}, /--limit damage=N/],
  ["id,cost,profit,votes\na,1,1,5\nb,1,1,8\n", {}, /--column profit=votes takes another profit/],
  [
    "id,cost,profit,by\na,1,1,van\nb,1,1,van\n",
    { knapsacks: side("k.csv", "id,capacity\nvan,1\nbike,1\n") },
    /--column onlyKnapsacks=by/,
  ],
  ["id,A,B,uses.room\nr,1,0,4\ns,0,1,5\n", {}, /only sets use resources/],
])("the unread column of table %# gets a note", (table, options, note) => {
  expect(read("t.csv", table, options).notes.join("\n")).toMatch(note);
});

it("a column that names other clusters is offered as the parent", () => {
  const knapsacks = side("k.csv", "id,capacity,cluster\nv,9,deck\n");
  const clusters = side("c.csv", "id,capacity,within\nship,9,\ndeck,8,ship\nhold,8,ship\n");
  expect(read("t.csv", CRATES, { knapsacks, clusters }).notes.join()).toMatch(/--column parent=within/);
});

it("JSON keys that name an entry or a goal get a note", () => {
  const items = [
    { id: "a", cost: 1, profit: 1 },
    { id: "b", cost: 1, profit: 1, after: "a" },
  ];
  const { notes } = solve({ items, knapsacks: [{ id: "k", capacity: 1 }], objective: "min" });
  expect(notes.join("\n")).toMatch(/"objective" on the instance is not read.*"after" on items is not read/s);
});

describe("where", () => {
  it("compares numbers without their final zeros", () => {
    const table = "id;cost;profit;year\na;1;1;2,00\nb;1;1;20\nc;1;1;2\n";
    expect(read("t.csv", table, { where: ["year=2.0"] }).instance.items.map(({ id }) => id)).toEqual(["a", "c"]);
  });

  it("keeps the link to a cluster whose column it goes by", () => {
    const knapsacks = side("k.csv", "id,capacity,ship\nv,9,Ada\nw,9,Bea\n");
    const clusters = side("c.csv", "ship,capacity\nAda,4\nBea,8\n");
    expect(solve(read("t.csv", CRATES, { knapsacks, clusters, where: ["ship=Ada"] }).instance).value).toBe(12);
  });

  it("refuses to empty a table", () => {
    const knapsacks = side("k.csv", "id,capacity\nv,9\n");
    expect(() => read("t.csv", CRATES, { knapsacks, where: ["id=a"] })).toThrow(/k.csv: --where leaves no row/);
  });

  it("applies to the sites that are open already", () => {
    const table = "id,x,y,state\na,0,0,open\nb,500,0,open\n";
    const existing = side("e.csv", "id,x,y,state\np,0,1,open\nq,500,1,shut\n");
    const { sets } = read("t.csv", table, { radius: 5, existing, where: ["state=open"] }).instance;
    expect(sets.filter((set) => set.existing).map(({ id }) => id)).toEqual(["p"]);
  });
});

it.each([
  [",Ayr,Bath,Cork\nBath,20,,\nCork,50,40,\nDover,90,70,10\n", /\(Ayr\): this place has no row/],
  ["village,H1,H2,H3\nAyr,20,50,90\nBath,30,40,70\nCork,60,80,10\n", /are not the same places/],
])("symmetric does not pair the places of %j by position", (table, message) => {
  expect(() => read("t.csv", table, { goal: "nearest", budgets: [1], symmetric: true })).toThrow(message);
});

it("a result that lists a dropped option as unassigned still verifies", () => {
  const table = "id,Pea,Leek,None\nr,1,0,0\ns,1,1,0\nt,0,0,1\n";
  const { instance } = read("t.csv", table, { goal: "solve", budgets: [1] });
  const result = solve(instance);
  expect(verify(instance, { ...result, unassigned: ["Leek", "None"] }).problems).toEqual([]);
  expect(verify(instance, { ...result, unassigned: ["Leek", "Miso"] }).problems).not.toEqual([]);
});

it("all negative values are offered to be left out at once", () => {
  expect(() => read("t.csv", `${CRATES}d,1,-0.4\ne,1,-2\n`)).toThrow("--where 'profit!=-0.4' --where 'profit!=-2'");
});

it("a table of knapsacks puts the readings that pack first", () => {
  const table = "pedido,lat,lon,peso_kg,monto\na,1.5,2.5,30,700\nb,1.6,2.4,45,900\nc,1.7,2.2,20,300\n";
  const [first] = inspect(table, { knapsacks: side("k.csv", "id,capacity\nv,50\n") }).readings;
  expect(first.options).toMatchObject({ shape: "knapsack", columns: { cost: "peso_kg" } });
});
