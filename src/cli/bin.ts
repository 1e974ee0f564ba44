#!/usr/bin/env node
import { main } from "./main.js";

// The built command is CommonJS, which has no top-level await. An unexpected error still ends the process with its stack.
void main(process.argv.slice(2)).then((status) => {
  process.exitCode = status;
});
