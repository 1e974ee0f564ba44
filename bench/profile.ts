/** npm run profile -- COMMAND ARGS: runs `coverpack COMMAND ARGS` under 0x, and writes profile/flamegraph.html. */
import { execFileSync } from "node:child_process";
import { rmSync } from "node:fs";
import zeroEks from "0x";

const FOLDER = "profile";
/** The exit status of a run that ends without an answer. Its profile is still worth reading. */
const NO_ANSWER = 1;
const BAD_USAGE = 2;

/** Returns the command's exit status. */
async function profile(words: readonly string[]): Promise<number> {
  // The built files keep each function's name and line, and leave the loader out of the picture.
  execFileSync("npm", ["run", "-s", "build"], { stdio: "inherit" });
  rmSync(FOLDER, { recursive: true, force: true });
  // 0x succeeds whatever the command does. The code is `null` if a signal ended the command.
  let code: number | null = null;
  await zeroEks({
    argv: ["dist/cli/bin.js", ...words],
    workingDir: process.cwd(),
    outputDir: FOLDER,
    onProcessExit: (exitCode: number | null): void => {
      code = exitCode;
    },
  });
  if (code !== 0) console.error(`The command failed${code === null ? "" : ` with exit status ${code}`}.`);
  if (code === 0 || code === NO_ANSWER) console.error(`The flame graph is in ${FOLDER}/flamegraph.html.`);
  else rmSync(FOLDER, { recursive: true, force: true });
  return code ?? 1;
}

const words = process.argv.slice(2);
if (words.length > 0) process.exitCode = await profile(words);
else {
  console.error("Give a command and its arguments, as in: npm run profile -- solve big.json --time-limit 5");
  process.exitCode = BAD_USAGE;
}
