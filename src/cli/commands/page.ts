import type { Command } from "../arguments.js";
import { readPage } from "../files.js";
import { checkOutputs, writeWhole } from "../outputs.js";
import { say } from "../terminal.js";

export const page: Command = {
  name: "page",
  operands: [],
  purpose: "Write one HTML file that solves in a browser, offline",
  flags: ["out"],
  meanings: { out: "the file to write; default coverpack.html" },
  async run(args) {
    const out = args.text("out") ?? "coverpack.html";
    checkOutputs([out], []);
    writeWhole([[out, readPage()]]);
    say(`Wrote ${out}. Open it in a browser: it needs no server and no network.`);
    return 0;
  },
};
