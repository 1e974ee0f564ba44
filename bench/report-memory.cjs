/** Loaded before a program with `node --require`. It writes the peak memory in kilobytes to file descriptor 3. */
process.on("exit", () => require("node:fs").writeSync(3, String(process.resourceUsage().maxRSS)));
