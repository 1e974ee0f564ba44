/** One call of the built package in a fresh process. The request comes on standard input, and the reply goes to standard output. */
import { readFileSync } from "node:fs";
import { deserialize, serialize } from "node:v8";

const { name, instance, options } = deserialize(readFileSync(0));
const entry = await import(name.endsWith("Parallel") ? "../dist/node/index.js" : "../dist/index.js");
const bytesBefore = process.memoryUsage().rss;
const result = await entry[name](instance, options);
const peakBytes = 1024 * process.resourceUsage().maxRSS;
process.stdout.write(serialize({ result, peakBytes, bytesBefore }));
