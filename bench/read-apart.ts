/** Times the reading or the splitting of one made-up file, in a process of its own. */
import { Random } from "../src/base/random.js";
import { readInstance } from "../src/io/index.js";
import { timed } from "./measure.js";

const [kind, scale] = [process.argv[2], Number(process.argv[3])];
const random = new Random(1);
const list = (length: number, make: (at: number) => string): string[] => Array.from({ length }, (_, at) => make(at));

function distances(): Buffer {
  const rows = list(20_000 * scale, (row) => `area ${row},${list(500, () => (60 * random.unit()).toFixed(2))}`);
  return Buffer.from([`area,${list(500, (column) => `Site ${column}`)}`, ...rows].join("\n"));
}

/** Each test runs through 100 of 2,000 files, and hits about half of the 200 lines of each. */
function lcov(): Buffer {
  const record = (): string =>
    `SF:src/module-${random.below(2000)}.js\n${list(200, (line) => `DA:${line + 1},${random.below(2) * random.below(90)}\n`).join("")}end_of_record\n`;
  return Buffer.concat(
    Array.from({ length: 1100 * scale }, (_, test) => Buffer.from(`TN:test_${test}\n${list(100, record).join("")}`)),
  );
}

const bytes = kind === "lcov" ? lcov() : distances();
const split = (): number => {
  const lines = bytes.toString().split("\n");
  return kind === "lcov" ? lines.length : lines.map((line) => line.split(",")).length;
};
const read = (): unknown =>
  readInstance(bytes, { goal: "cheapest", radius: kind === "lcov" ? undefined : 10 }).sets?.length;
globalThis.gc?.();
const [, time] = timed(process.argv[4] === "split" ? split : read);
console.log(JSON.stringify({ megabytes: Math.round(bytes.length / 1e6), time }));
