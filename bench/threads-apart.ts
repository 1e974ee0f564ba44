/** Solves 200,000 sets in the typed form on some threads, and prints this process's peak memory in megabytes. */
import { Random } from "../src/base/random.js";
import { solveParallel } from "../src/node/index.js";
import { ensure } from "./measure.js";

const [SETS, ITEMS, ITEMS_A_SET] = [200_000, 500_000, 20];
const random = new Random(1);
const instance = {
  profits: Float64Array.from({ length: ITEMS }, () => 1 + random.below(100)),
  costs: Float64Array.from({ length: SETS }, () => 10 + random.below(90)),
  setStart: Int32Array.from({ length: SETS + 1 }, (_, j) => ITEMS_A_SET * j),
  setItems: new Int32Array(ITEMS_A_SET * SETS).map(() => random.below(ITEMS)),
  capacities: [400_000, 400_000],
};
const { stats, notes } = await solveParallel(instance, { threads: Number(process.argv[2]), workLimit: 3e9 });
ensure(
  notes.length === 0 && stats.history.some(({ phase }) => phase === "search"),
  "the run did not reach its searches",
);
console.log(Math.round(process.resourceUsage().maxRSS / 1024));
