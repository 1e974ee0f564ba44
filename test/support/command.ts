import { vi } from "vitest";
import { main } from "../../src/cli/main.js";
import * as outputs from "../../src/cli/outputs.js";

/** Runs the command line in this process, and returns its exit status and what it printed. */
export async function coverpack(...words) {
  const written = { 1: "", 2: "" };
  const listeners = process.listeners("SIGINT");
  const spy = vi.spyOn(outputs, "writeToStream").mockImplementation((descriptor, text) => {
    written[descriptor] += text;
  });
  try {
    return { status: await main(words), out: written[1], err: written[2] };
  } finally {
    spy.mockRestore();
    for (const listener of process.listeners("SIGINT"))
      if (!listeners.includes(listener)) process.off("SIGINT", listener);
  }
}
