/** Solves one instance of `field` for some seconds, and prints its gap and the memory that the solve added. */
import { field } from "./field.js";
import { checkedSolve } from "./measure.js";

const [family, size, timeLimit] = process.argv.slice(2);
const instance = field(family, Number(size));
globalThis.gc?.();
const before = process.memoryUsage().rss;
const { gap } = checkedSolve(instance, { timeLimit: Number(timeLimit) });
console.log(JSON.stringify({ gap, megabytes: Math.round((1024 * process.resourceUsage().maxRSS - before) / 2 ** 20) }));
