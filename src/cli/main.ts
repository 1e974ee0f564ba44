/** Picks the command, and turns what it throws into a message and an exit status. */

import { readFileSync } from "node:fs";
import { InputError, refuse, show } from "../base/errors.js";
import { UnclearTable } from "../io/readings/offers.js";
import { Arguments, type Command } from "./arguments.js";
import { convert } from "./commands/convert.js";
import { inspect, readingLines } from "./commands/inspect.js";
import { lp } from "./commands/lp.js";
import { mip } from "./commands/mip.js";
import { page } from "./commands/page.js";
import { assign, cheapest, nearest, solve } from "./commands/solve.js";
import { sweep } from "./commands/sweep.js";
import { verify } from "./commands/verify.js";
import { commandHelp, overview } from "./help.js";
import { print, say, tell, writeAside } from "./terminal.js";

const COMMANDS: readonly Command[] = [solve, cheapest, nearest, assign, inspect, verify, sweep, convert, page, lp, mip];

/** Returns the exit status. */
export async function main(words: readonly string[]): Promise<number> {
  try {
    return await dispatch(words);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const lines = error.message.split("\n");
    if (error instanceof UnclearTable) {
      const { readings, fault, hasMore } = error;
      tell(
        `${lines[0]}${readings.length > 0 ? `. It can be read in ${readings.length > 1 ? "these ways" : "this way"}:` : ""}`,
      );
      for (const line of readingLines(readings, words)) say(line);
      if (hasMore) say("coverpack inspect lists further readings.");
      if (fault) tell(`the likeliest reading stops at ${lines[lines.length - 1]}`);
    } else for (const line of lines) tell(line);
    return 2;
  }
}

async function dispatch([first, ...rest]: readonly string[]): Promise<number> {
  const named = (name: string | undefined): Command | undefined => COMMANDS.find((command) => command.name === name);
  const command = named(first === "help" ? rest[0] : first);
  if (first === undefined) {
    writeAside(overview(COMMANDS));
    return 2;
  }
  if (first === "help" || [first, ...rest].some((word) => word === "--help" || word === "-h")) {
    print(command ? commandHelp(command) : overview(COMMANDS));
  } else if (first === "-v" || [first, ...rest].includes("--version")) {
    print(`${JSON.parse(readFileSync(new URL("../../package.json", import.meta.url), "utf8")).version}\n`);
  } else if (command) return await command.run(new Arguments(command, rest));
  else refuse("", `${show(first)} is not a command; choose from ${COMMANDS.map(({ name }) => name).join(", ")}`);
  return 0;
}
