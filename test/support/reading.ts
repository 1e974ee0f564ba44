import { inflateRawSync } from "node:zlib";
import { asFlag } from "../../src/cli/flags.js";
import * as io from "../../src/io/index.js";

/** The readers, with messages that spell each option as the command line does. */
export const readInstance = (content, options = {}) => io.readInstance(content, { spell: asFlag, ...options });
export const readTables = (files, options = {}) => io.readTables(files, { spell: asFlag, ...options });

/** Reads a file as the command line would, for either goal, and keeps what was said. */
export function read(name, content, options = {}) {
  const said = { notes: [], account: "" };
  const instance = readInstance(content, {
    name,
    goal: "cheapest",
    inflate: inflateRawSync,
    onNote: (note) => said.notes.push(note),
    onRead: (account) => Object.assign(said, { account }),
    ...options,
  });
  return { instance, ...said };
}
