/** The entry of a helper's thread in a checkout, where the source runs through tsx. It is no part of the package. */
import { register } from "tsx/esm/api";

register();
await import("./coverpack-worker.ts");
