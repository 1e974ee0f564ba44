/** The Worker. It answers each request of the page, and uses the asynchronous calls so that it hears Stop between their turns. */

import { type Calls, problemOf, type Reply, type Request } from "../protocol.js";
import { download, rows } from "./answers.js";
import { curve } from "./curve.js";
import { bytesOf, open } from "./files.js";
import { preview } from "./preview.js";
import { solve, stop } from "./solving.js";

type Handlers = {
  [Name in keyof Calls]: (
    argument: Calls[Name]["argument"],
    report: (event: Calls[Name]["event"]) => void,
  ) => Calls[Name]["result"] | Promise<Calls[Name]["result"]>;
};

const HANDLERS: Handlers = { open, preview, solve, stop, rows, curve, download, file: bytesOf };

const reply = (message: Reply): void => postMessage(message);

addEventListener("message", async ({ data: { id, name, argument } }: MessageEvent<Request>) => {
  try {
    reply({ id, result: await HANDLERS[name](argument as never, (event: unknown) => reply({ id, event })) });
  } catch (error) {
    reply({ id, problem: problemOf(error) });
  }
});
