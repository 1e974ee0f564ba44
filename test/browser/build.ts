/** The browser tests run on the built package. */
import { execFileSync } from "node:child_process";

export function setup() {
  execFileSync("npm", ["run", "-s", "build"]);
}
