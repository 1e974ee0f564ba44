/** The Worker. It answers each request of the page, and uses the asynchronous calls so that it hears Stop between their turns. */

import type { Calls, Reply, Request } from "../protocol.js";
import { preview } from "./reading.js";
import { curve, download, solveJob, stop } from "./solving.js";

type Handlers = {
  [Name in keyof Calls]: (
    argument: Calls[Name]["argument"],
    report: (event: Calls[Name]["event"]) => void,
  ) => Calls[Name]["result"] | Promise<Calls[Name]["result"]>;
};

const HANDLERS: Handlers = { preview, solve: solveJob, curve, download, stop };

const reply = (message: Reply): void => postMessage(message);

addEventListener("message", async ({ data: { id, name, argument } }: MessageEvent<Request>) => {
  try {
    reply({ id, result: await HANDLERS[name](argument as never, (event: unknown) => reply({ id, event })) });
  } catch (error) {
    reply({ id, error: error instanceof Error ? error.message : String(error) });
  }
});
