/** The options that select rows and columns, add tables, and overrule what is detected. */
import { describe, expect, it } from "vitest";
import { attempted } from "../../src/base/errors.js";
import { nearest, solve } from "../../src/index.js";
import { inspect, readInstance, readTables, writeFlags } from "../../src/io/index.js";
import { read } from "../support/reading.js";

const file = (name, content) => ({ name, content });
const idsOf = (list) => list.map(({ id }) => id);
const PROJECTS =
  "name,cost,value,region,year\nroof,4,9,North,2024.0\npath,3,5,south,2025\ngate,2,4,East,2024\nwell,1,1,,2025";

describe("where", () => {
  it.each([
    [["region=North"], ["roof"]],
    [
      ["region=North", "Region=South"],
      ["roof", "path"],
    ],
    [
      ["region!=North", "region!="],
      ["path", "gate"],
    ],
    [["year=2024", "region!=East"], ["roof"]],
  ])("%j keeps %j", (where, ids) => {
    expect(idsOf(read("p.csv", PROJECTS, { where }).instance.items)).toEqual(ids);
  });

  it("leaves the rows their numbers, and says how many are left out", () => {
    const { instance, account } = read("p.csv", "cost,value,ok\n1,1,no\n2,2,yes", { where: ["ok=yes"] });
    expect([instance.items, account]).toEqual([
      [{ id: "2", cost: 2, profit: 2 }],
      expect.stringContaining("Not read: 1 row"),
    ]);
  });

  it("takes a row's pairs and list entries with it", () => {
    const items = "id,profit,kind\na,1,old\nb,2,new";
    const options = { where: ["kind=new"], budgets: [1] };
    expect(readTables({ "items.csv": items, "covers.csv": "set,item\ns,a\ns,b" }, options).sets[0].items).toEqual([
      "b",
    ]);
    expect(readTables({ "items.csv": items, "sets.csv": "id,items\ns,a;b" }, options).sets[0].items).toEqual(["b"]);
  });

  it("does not take a site out of a matrix", () => {
    const { instance } = read("d.csv", "area,A,B,C\nx,1,2,3\ny,,2,3\nz,4,5,6", { radius: 9, where: ["A!="] });
    expect([idsOf(instance.items), idsOf(instance.sets)]).toEqual([
      ["x", "z"],
      ["A", "B", "C"],
    ]);
  });

  it("notes a value that no row has", () => {
    expect(read("p.csv", PROJECTS, { where: ["region!=Nort"] }).notes[0]).toMatch(/no row has; they have "North"/);
  });
});

describe("ignore", () => {
  it("settles two headers for one role, by name or by pattern", () => {
    for (const ignore of [["volume"], ["vol*"]]) {
      const { instance, notes } = read("p.csv", "name,weight,volume,value\na,1,2,3", { ignore });
      expect([instance.items, notes]).toEqual([[{ id: "a", cost: 1, profit: 3 }], []]);
    }
  });

  it("sets an option or an entry of a list aside", () => {
    const survey = 'id,Which?\n1,"Tea, Other"\n2,"Other, Jam"\n3,Tea';
    expect(read("s.csv", survey).notes[0]).toContain("--ignore Other");
    expect(idsOf(read("s.csv", survey, { ignore: ["other"] }).instance.sets)).toEqual(["Tea", "Jam"]);
    expect(read("l.csv", "id,items\ns,a;tmp1;b", { ignore: ["tmp*"] }).instance.sets[0].items).toEqual(["a", "b"]);
  });
});

describe("mergeRepeats", () => {
  it("adds up the profits and the costs of an item's rows, exactly", () => {
    const { instance } = read("o.csv", "id,cost,value\na,0.1,1\nb,5,5\na,0.2,2", { mergeRepeats: true });
    expect(instance.items).toEqual([
      { id: "a", profit: 3, cost: 0.3 },
      { id: "b", profit: 5, cost: 5 },
    ]);
  });

  it("joins the lists of a set", () => {
    expect(read("l.csv", "id,cost,items\ns,2,a\ns,2,b;c", { mergeRepeats: true }).instance.sets).toEqual([
      { id: "s", cost: 2, items: ["a", "b", "c"] },
    ]);
  });

  it("puts polygons at the centroid of their union", () => {
    const box = (west, east) => ({
      type: "Feature",
      properties: { name: "isle", population: 5 },
      geometry: {
        type: "Polygon",
        coordinates: [
          [
            [west, 0],
            [east, 0],
            [east, 1],
            [west, 1],
            [west, 0],
          ],
        ],
      },
    });
    const text = JSON.stringify({ type: "FeatureCollection", features: [box(0, 3), box(5, 6)] });
    expect(read("a.geojson", text, { mergeRepeats: true, radius: 1 }).instance.items).toMatchObject([
      { id: "isle", profit: 10, lon: 2.5, lat: 0.5 },
    ]);
  });
});

describe("knapsacks and clusters", () => {
  const knapsacks = file("vans.csv", "Wagen;Nutzlast;Depot\nklein;4;Ost\ngroß;6;Ost");
  const clusters = file("depots.csv", "name,capacity\nOst,7");
  const options = { knapsacks, clusters, columns: { capacity: "Nutzlast" }, goal: "solve" };

  it("are read under any file name, with their own names", () => {
    const { instance } = read("p.csv", PROJECTS, options);
    expect(instance.knapsacks[1]).toEqual({ id: "groß", capacity: 6, cluster: "Ost" });
    expect(solve(instance).value).toBe(14);
  });

  it("also serve an instance in JSON", () => {
    expect(solve(read("p.json", '{"items":[{"id":"a","cost":5}]}', options).instance).knapsacks[1].sets).toEqual(["a"]);
  });
});

it.each([
  "Details,Values\nvan,capacity\nsmall,5",
  "Stand,März\n\nWagen,capacity\nsmall,5",
  "Fleet 2026;\nby depot;\nvan;capacity\nsmall;5,0",
])("the header of %j is found", (text) => {
  expect(read("p.csv", PROJECTS, { knapsacks: file("v.csv", text) }).instance.knapsacks).toEqual([
    { id: "small", capacity: 5 },
  ]);
});

it.each([
  ["name:cost:value\na:1:2", { delimiter: ":" }],
  ["name cost   value\na 1 2", { delimiter: "space" }],
  ["x,y,z\nname,cost,value\na,1,2", { headerRow: 2 }],
  ["a,1,2", { headerRow: 0, columns: { id: "1", cost: "2", profit: "3" } }],
])("the layout of %j can be given as %j", (text, options) => {
  expect(read("t.txt", text, options).instance.items).toEqual([{ id: "a", cost: 1, profit: 2 }]);
});

it("a range selects neighbouring columns, and keeps an offered command short", () => {
  const names = Array.from({ length: 300 }, (_, at) => `${String.fromCharCode(97 + (at % 26))}${at}x`);
  const rows = [1, 2, 3, 4].map((row) => [row, ...names.map((_, at) => (at < 150 ? (at + row) % 2 : (at * row) % 7))]);
  const text = [["id", ...names], ...rows].join("\n");
  expect(read("w.csv", text, { choose: ["a0x..d3x"] }).instance.sets).toHaveLength(4);
  for (const { flags } of inspect(text).readings) expect(flags.join(" ").length).toBeLessThan(300);
});

it.each([
  [
    "a project list with two marks",
    "Projekt;Kosten;Nutzen;Pflicht;Aktiv\nA;5;7;ja;nein\nB;6;9;nein;ja\nC;2;3;nein;ja",
    {},
  ],
  ["shipments with an origin", "id,weight,value,origin,destination\ns1,5,7,Kiel,Oslo\ns2,6,9,Kiel,Riga", {}],
  ["orders with a number of items", "id,weight,value,items\no1,5,7,3\no2,6,9,12", {}],
  [
    "points under unknown headers",
    "町,緯度,経度,人口\na,35.6812,139.7671,90\nb,35.6586,139.7454,40\nc,35.7101,139.8107,7\nd,35.6762,139.6503,55",
    { radius: 900 },
  ],
])("%s is not taken for another shape", (_, text, options) => {
  const { isClear, readings } = inspect(text, options);
  expect(isClear).toBe(false);
  expect(readings.map((reading) => reading.options.shape)).toContain(options.radius ? "points" : "knapsack");
});

it.each([
  [
    "name,cost,value,after\na,1,1,\nb,1,1,a\nc,1,1,a\nd,1,1,b",
    {},
    /"after" is not read, since it seems to name other rows/,
  ],
  ["Ort,Haushalte,Nord,Süd,West\na,900,5,7,9\nb,400,8,3,6\nc,700,6,9,2", { radius: 5 }, /"Haushalte".*another scale/],
  ["Budget,100\nname,cost,value\na,1,1", {}, /line 1 is not read/],
  ["id,A,B\n1,0,1\n2,1,2\n3,2,0", { atMost: 1 }, /rank of 0.*--at-least 1/],
])("%j gets a note", (text, options, note) => {
  expect(read("t.csv", text, options).notes.join("\n")).toMatch(note);
});

it.each([
  [PROJECTS, { where: ["colour=red"] }, "unknown-header", "where"],
  [PROJECTS, { where: ["region=West"] }, "bad-option", "where"],
  [PROJECTS, { where: "region=North" }, "bad-option", "where"],
  [PROJECTS, { ignore: ["colour"] }, "unknown-header", "ignore"],
  [PROJECTS, { budgets: [] }, "missing-option", "budgets"],
  [PROJECTS, { objective: "votes" }, "unused-option", "objective"],
  [PROJECTS, { headerRow: 9 }, "bad-option", "headerRow"],
  [PROJECTS, { delimiter: ";;" }, "bad-option", "delimiter"],
  [PROJECTS, { knapsacks: file("v.csv", "van,kg\na,5"), budgets: [] }, "missing-column", "columns"],
  ["id,lat,lon\na,50,8", {}, "missing-option", "radius"],
  ["id;cost\na;1,234", {}, "ambiguous-number", "decimal"],
  ["id,cost\na,1\na,2", {}, "repeated-id", "mergeRepeats"],
  ["id,cost,items\ns,2,a\ns,3,b", { mergeRepeats: true }, "repeated-id", "mergeRepeats"],
  ["id,cost\na,1\nb,2\nTotal,3", {}, "total-row", "where"],
  ["id,cost\na,1\nb,", {}, "bad-value", "where"],
  ["1,0,1\n0,1,1", {}, "missing-header", "headerRow"],
  ["id,A,B\n1,Good,Bad\n2,Bad,Bad", { choose: ["A", "B"], yes: ["Fine"] }, "bad-option", "yes"],
  ['{"items":[{"id":"a"}]}', { where: ["id=a"] }, "unused-option", "where"],
])("%j with %j has the code %s, and names %s", (text, options, code, option) => {
  const error = attempted(() =>
    readInstance(text, { name: text[0] === "{" ? "t.json" : "t.csv", budgets: [5], ...options }),
  );
  expect(error.problems[0]).toMatchObject({ code, option });
});

it("options become flags in the table's order", () => {
  expect(
    writeFlags({ decimal: ",", transpose: true, columns: { cost: "a b" }, budgets: [1, 2], yes: ["--x"] }),
  ).toEqual([
    ...["--budget", "1", "--budget", "2", "--column", "cost=a b"],
    ...["--yes=--x", "--transpose", "--decimal", "comma"],
  ]);
});

it.each([
  [{ items: [{ id: "a", colour: "red", lat: 1, lon: 2, customerId: 7 }], name: "plan" }, []],
  [
    {
      items: [
        { id: "a", cost: 1, profit: 1, fragile: null },
        { id: "b", cost: 1, profit: 1, fragile: true },
      ],
    },
    ['"fragile" on items is not read'],
  ],
  [{ items: [{ id: "a", uses: { volume: 2 } }] }, ['nothing limits "volume", so any amount may be used']],
])("in JSON, %j gets the notes %j", (instance, notes) => {
  expect(solve({ ...instance, knapsacks: [{ id: "k", capacity: 1 }] }).notes).toEqual(notes);
});

describe("symmetric", () => {
  const travel = (text, options) => {
    const { instance, notes } = read("d.csv", text, { goal: "nearest", budgets: [1], ...options });
    return { distance: nearest(instance).distance, notes };
  };

  it.each([
    ["a lower triangle", "town,A,B,C\nA,0,,\nB,3,0,\nC,7,4,0"],
    ["an upper triangle with zeros below", "town,A,B,C\nA,0,3,7\nB,0,0,4\nC,0,0,0"],
    ["an empty diagonal, with the rows in another order", "code,town,A,B,C\n3,C,7,4,\n1,A,,3,7\n2,B,3,,4"],
    ["pairs that are listed once", "from,to,distance\nA,B,3\nA,C,7\nB,C,4"],
    ["pairs in both directions", "from,to,distance\nA,B,3\nB,A,3\nA,C,7\nC,A,7\nB,C,4\nC,B,4"],
  ])("is offered for %s, and completes it", (_, text) => {
    expect(travel(text).notes).toEqual([expect.stringContaining("--symmetric")]);
    expect(travel(text, { symmetric: true })).toEqual({ distance: 7, notes: [] });
  });

  it("keeps a direction that the table gives", () => {
    expect(travel("from,to,distance\nA,B,3\nB,A,9\nA,C,7\nB,C,4", { symmetric: true }).distance).toBe(10);
  });
});

it.each([
  ["Name,PESO,VOLUME,VALOR\na,5,70,9\nb,6,80,4", { cost: "PESO", profit: "VALOR" }],
  ["name,peso,price\na,5,70\nb,6,80", { cost: "peso", profit: "price" }],
  ["opcao,custo,ganho\n1,5,70\n2,6,80\n3,9,20\n4,2,10", { cost: "custo", profit: "ganho" }],
  ["name,weight,volume\na,5,70\nb,6,80", { cost: "weight" }],
])("the readings of %j include %j", (text, columns) => {
  expect(
    inspect(text)
      .readings.slice(0, 5)
      .map(({ options }) => options.columns),
  ).toContainEqual(columns);
});

it.each([
  [
    "Pallet,weight,profit\n1,5,1\n2,5,1\n3,5,1\n4,5,1",
    { knapsacks: file("t.csv", "Capacity,Pallets\n9,4") },
    /^t.csv: "Pallets" is not read/,
  ],
  ["name,weight,value,Anzahl\na,1,1,3", {}, /--column count=Anzahl gives the copies/],
  [
    "name,weight,value,yield\na,1,1,5%\nb,1,1,10%",
    {},
    /"yield" is not read, since its numbers are written with a unit/,
  ],
  ["name,weight,value\na,7,1", { budgets: [5] }, /every cost is above the largest capacity/],
])("%j with %j gets one note", (text, options, note) => {
  expect(read("p.csv", text, options).notes).toEqual([expect.stringMatching(note)]);
});
