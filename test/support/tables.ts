/** Generated tables of every shape, each with the options that give its roles, and ways to save them. */
import fc from "fast-check";
import { Random } from "../../src/base/random.js";

const WORDS = {
  english: {
    id: "name",
    cost: "cost",
    profit: "value",
    set: "site",
    item: "point",
    items: "covers",
    distance: "distance",
    x: "x",
    y: "y",
  },
  german: {
    id: "Projekt",
    cost: "Kosten, netto",
    profit: "Nutzen",
    set: "Standort",
    item: "Gemeinde",
    items: "Deckt ab",
    distance: "Fahrzeit",
    x: "Ost",
    y: "Nord",
  },
  japanese: {
    id: "名前",
    cost: "重さ",
    profit: "価値",
    set: "拠点",
    item: "地区",
    items: "対象",
    distance: "距離",
    x: "横",
    y: "縦",
  },
};
export const LANGUAGES = Object.keys(WORDS);

const NAMES = "Alder Birch Cedar Dogwood Elm Fir Gum Hazel Ivy Juniper Kauri Larch Maple Nutmeg".split(" ");
const PRODUCTS = ["Leek", "Pea", "Miso", "Onion", "Tomato", "Barley"];
const SCALE = ["Love", "Like", "Dislike"];

const SHAPES = {
  knapsack: ({ names, amount }) => ({
    roles: ["id", "cost", "profit"],
    rows: names.map((name) => [name, amount(), amount()]),
    options: { shape: "knapsack" },
  }),
  lists: ({ names, amount, some }) => ({
    roles: ["id", "cost", "items"],
    rows: names.map((name) => [name, amount(), some().join(";")]),
    options: { shape: "lists" },
  }),
  pairs: ({ names, amount, products }) => ({
    roles: ["set", "item", "distance"],
    rows: products.flatMap((site) => names.map((name) => [site, name, amount()])),
    options: { shape: "pairs", radius: 40 },
  }),
  points: ({ names, amount }) => ({
    roles: ["id", "x", "y", "profit"],
    rows: names.map((name) => [name, 500 + amount(), 500 + amount(), amount()]),
    options: { shape: "points", radius: 30 },
  }),
  flags: (parts) => matrixOf(parts, () => parts.random.below(2), {}),
  distances: (parts) => matrixOf(parts, parts.amount, { radius: 40 }),
  ratings: (parts) => matrixOf(parts, () => 1 + parts.random.below(5), { atLeast: 4 }),
  words: (parts) => matrixOf(parts, (row) => SCALE[row === 0 ? 0 : parts.random.below(3)], { yes: ["Love"] }),
  options: ({ names, some }) => ({
    roles: ["id"],
    others: ["Which soups?"],
    rows: names.map((name, row) => [name, row < 2 ? PRODUCTS[row] : some().join(", ")]),
    options: { choose: ["Which soups?"] },
  }),
};

function matrixOf({ names, products }, cell, options) {
  const rows = names.map((name, row) => [name, ...products.map(() => cell(row))]);
  return { roles: ["id"], others: products, rows, options: { choose: products, ...options } };
}

/** Columns that a real table has beside those of its question. */
const EXTRAS = {
  Remark: (random) => ["none", "call first", "as last year", "see above"][random.below(4)],
  Region: (random) => ["North", "South"][random.below(2)],
  Approved: (random) => ["yes", "no"][random.below(2)],
  Hours: (random) => 1 + random.below(300),
  Spare: () => "",
};

export function tableFrom(seed, shape = Object.keys(SHAPES)[Math.abs(seed) % Object.keys(SHAPES).length]) {
  const random = new Random(seed);
  const products = PRODUCTS.slice(0, 2 + random.below(5));
  const table = SHAPES[shape]({
    random,
    products,
    names: NAMES.slice(0, 3 + random.below(NAMES.length - 2)),
    amount: () => (1 + random.below(400)) / 4,
    some: () =>
      PRODUCTS.filter((_, at) => at === 0 || random.below(2) === 0)
        .slice(random.below(2))
        .concat("Lentil")
        .reverse(),
  });
  const extras = Object.keys(EXTRAS).filter(() => random.below(4) === 0);
  const rows = table.rows.map((row) => [...row, ...extras.map((header) => EXTRAS[header](random))]);
  return { ...table, rows, others: [...(table.others ?? []), ...extras] };
}

export const tables = fc.integer().map((seed) => tableFrom(seed));

export const styles = fc.record({
  delimiter: fc.constantFrom(",", ";", "\t", "|"),
  mark: fc.constantFrom(".", ","),
  language: fc.constantFrom(...LANGUAGES),
  title: fc.constantFrom("", "Plan 2026", "Budget and cost, in full", "Stand: 1.3.2026\nEntwurf"),
  isTitlePadded: fc.boolean(),
  hasGap: fc.boolean(),
});

export const PLAIN_STYLE = { delimiter: ",", mark: ".", language: "english", title: "" };

/** The table as a spreadsheet saves it, and the options that give each column its role. */
export function saved({ roles, others, rows, options }, { delimiter, mark, language, title, isTitlePadded, hasGap }) {
  const headers = [...roles.map((role) => WORDS[language][role]), ...others];
  const lineOf = (cells) =>
    cells
      .map((cell) => (typeof cell === "number" ? String(cell).replace(".", mark) : cell))
      .map((text) => (text.includes(delimiter) ? `"${text}"` : text))
      .join(delimiter);
  const above = title === "" ? [] : [...title.split("\n"), ...(hasGap ? [""] : [])];
  const padding = isTitlePadded ? headers.slice(1).fill("") : [];
  const text = [...above.map((line) => [line, ...padding]), headers, ...rows].map(lineOf).join("\n");
  return { text, options: { ...options, columns: Object.fromEntries(roles.map((role, at) => [role, headers[at]])) } };
}
