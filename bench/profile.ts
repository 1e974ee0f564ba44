/** npm run profile -- ARGS: runs `coverpack ARGS` under 0x and writes profile/flamegraph.html. */
import { execFileSync } from "node:child_process";
import { rmSync } from "node:fs";

const words = process.argv.slice(2);
if (words.length === 0)
  throw new Error("give the arguments of a solve, as in: npm run profile -- solve big.json --time-limit 5");
const command = ["solve", "cheapest", "sweep", "lp", "verify", "convert"].includes(words[0])
  ? words
  : ["solve", ...words];

// The built files keep each function's name and line, and leave the loader out of the picture.
execFileSync("npm", ["run", "-s", "build"], { stdio: "inherit" });
rmSync("profile", { recursive: true, force: true });
execFileSync("0x", ["--output-dir", "profile", "--", "node", "dist/cli/bin.js", ...command], { stdio: "inherit" });
