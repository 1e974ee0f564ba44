/** Every flag: the name of its value, or "" for a switch, and its line in the help. */
export const FLAGS = {
  format: [
    "NAME",
    "json, csv, xlsx, geojson, bits, lcov, coveragepy, pabulib, bmcp, mkp, kp, scp or rail; guessed where that is certain",
  ],
  shape: ["NAME", "what a lone table is: knapsack, lists, pairs, points or matrix"],
  transpose: ["", "swap the sets and the items of a matrix or a table of pairs"],
  sheet: ["NAME", "the sheet of a workbook"],
  items: ["FILE", "a table of the items' profits, joined by id"],
  sites: ["FILE", "a table of sites and costs, joined by id; with points, the candidates; for tests, also JUnit XML"],
  objective: ["voters|votes", "for ballots: count the voters who get a project (default), or every vote"],
  budget: ["N", "a knapsack of capacity N, for an input that has none; repeatable"],
  radius: ["R", "how far a site reaches, as in 5km; a bare number is metres for lat and lon"],
  column: ["KEY=HEADER", "read KEY from the column HEADER, as in profit=POP2000; KEY= turns it off; repeatable"],
  resource: ["NAME", "read the column NAME as a resource that sets use and knapsacks limit; repeatable"],
  limit: ["NAME=N", "the same, and limit it to N in all; repeatable"],
  "max-per": ["HEADER=N", "choose at most N sets for each value in the column HEADER; repeatable"],
  decimal: ["point|comma", "the decimal mark, where a CSV file leaves it open"],
  target: ["T", "the value to reach: an amount, or a share of all profit such as 95%; default all that can be covered"],
  algorithm: ["NAME", "auto (default), pipage, greedy-lp, iterative or greedy"],
  "time-limit": ["SECONDS", "stop after this long; inf runs to proof"],
  "work-limit": ["N", "stop after this much counted work, the same on every machine"],
  gap: ["SHARE", "stop once the proved gap is this small, as in 0.01 or 1%"],
  threads: ["N|all", "how many threads to use; default 1"],
  seed: ["N", "the seed of the search; default 1"],
  start: ["FILE", "an earlier result to start from"],
  alternatives: ["N", "also keep up to N next-best answers"],
  scales: ["LIST", "the factors for all capacities, as in 0.5,1,2"],
  "iteration-limit": ["N", "stop after this many pivots"],
  to: ["FORM", "json, csv (a folder of tables), lp or mps"],
  explain: ["", "also say what each chosen set adds, which limits bind, and what is missed"],
  json: ["", "print JSON instead of a summary"],
  out: [
    "PATH",
    "also save the answer: FILE.json, FILE.csv with a row for each set, FILE.geojson, or FILE.txt with the chosen ids",
  ],
  report: ["FILE.html", "write a self-contained page that shows the answer"],
} as const;

export type Flag = keyof typeof FLAGS;

export const REPEATABLE: readonly Flag[] = ["budget", "column", "resource", "limit", "max-per"];
export const INPUT_FLAGS: readonly Flag[] = [
  "format",
  "shape",
  "transpose",
  "sheet",
  "items",
  "sites",
  "objective",
  "budget",
  "radius",
  "column",
  "resource",
  "limit",
  "max-per",
  "decimal",
];
export const SOLVE_FLAGS: readonly Flag[] = [
  "algorithm",
  "time-limit",
  "work-limit",
  "gap",
  "threads",
  "seed",
  "start",
  "alternatives",
];
