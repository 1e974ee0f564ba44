/** One call of the built package in a fresh process. The request comes on standard input, and the reply goes to standard output. */
import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { deserialize, serialize } from "node:v8";

const { entry, name, instance, options } = deserialize(readFileSync(0));
const library = await import(pathToFileURL(entry).href);
const bytesBefore = process.memoryUsage().rss;
const result = await library[name](instance, options);
const peakBytes = 1024 * process.resourceUsage().maxRSS;
process.stdout.write(serialize({ result, peakBytes, bytesBefore }));
