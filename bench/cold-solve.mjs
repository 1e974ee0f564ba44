/** One call of the built package in a fresh process. The request comes on standard input, and the reply goes to standard output. */
import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { deserialize, serialize } from "node:v8";
import { watchLoop } from "./watch-loop.mjs";

const { entry, name, instance, options, abortAfter } = deserialize(readFileSync(0));
const library = await import(pathToFileURL(entry).href);
const bytesBefore = process.memoryUsage().rss;
const { result, delays } =
  abortAfter === undefined
    ? { result: await library[name](instance, options) }
    : await watchLoop((signal) => library[name](instance, { ...options, signal }), abortAfter);
const peakBytes = 1024 * process.resourceUsage().maxRSS;
process.stdout.write(serialize({ result, delays, peakBytes, bytesBefore }));
