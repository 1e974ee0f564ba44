import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";

/** The bytes that a browser would fetch for a module: bundled, minified and gzipped. */
export function bundleSize(contents: string): number {
  const stdin = { contents, resolveDir: fileURLToPath(new URL("..", import.meta.url)) };
  return gzipSync(buildSync({ stdin, bundle: true, minify: true, format: "esm", write: false }).outputFiles[0].contents)
    .length;
}
