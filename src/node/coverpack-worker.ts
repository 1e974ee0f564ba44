/** The entry of a helper's thread. */

import { parentPort } from "node:worker_threads";
import { helperFor } from "../solver/threads/helper.js";

parentPort?.on(
  "message",
  helperFor((report) => parentPort?.postMessage(report)),
);
