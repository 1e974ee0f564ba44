import { inflateRawSync } from "node:zlib";
import { readInstance } from "../../src/io/index.js";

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
