/** Solves the instance on standard input, and prints the time and this process's peak memory. */

import { buffer } from "node:stream/consumers";
import { deserialize } from "node:v8";
import { solve } from "../src/index.js";
import { generate } from "./generate.js";
import { checkedSolve, timed, typicalTime } from "./measure.js";

const { instance, algorithm } = deserialize(await buffer(process.stdin));
solve(generate(instance.setStart ? "sites" : "cargo", 5000), { algorithm });
const time = typicalTime(() => timed(() => solve(instance, { algorithm }))[1]);
const megabytes = Math.round(process.resourceUsage().maxRSS / 1024);
checkedSolve(instance, { algorithm });
console.log(JSON.stringify({ time, megabytes }));
