/** Builds the page into one HTML text. Its policy allows its own script, style and Worker, and nothing else. */
import { createHash } from "node:crypto";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { deflateRawSync } from "node:zlib";
import { buildSync } from "esbuild";

const BUNDLED_LIBRARIES = ["preact", "fflate"];
const EXAMPLES = [
  "masts",
  "ships",
  "recipes/flavours.csv",
  "recipes/reserve",
  ...["shops", "depots", "warehouses"].map((name) => `recipes/${name}.csv`),
];

function bundle(entry, constants = {}) {
  const define = Object.fromEntries(Object.entries(constants).map(([name, value]) => [name, JSON.stringify(value)]));
  const options = { entryPoints: [entry], bundle: true, minify: true, target: "es2022", legalComments: "none", define };
  return buildSync({ ...options, tsconfig: "page/tsconfig.json", write: false }).outputFiles[0].text;
}

/** The files of an example, by their paths from its own name on. */
function filesOf(example) {
  const path = `examples/${example}`;
  const name = example.split("/").at(-1);
  if (statSync(path).isFile()) return [[name, readFileSync(path, "utf8")]];
  return readdirSync(path, { recursive: true })
    .filter((file) => statSync(`${path}/${file}`).isFile())
    .sort()
    .map((file) => [`${name}/${file.replaceAll("\\", "/")}`, readFileSync(`${path}/${file}`, "utf8")]);
}

export function buildPage() {
  const licences = [
    ["coverpack", "LICENSE"],
    ...BUNDLED_LIBRARIES.map((name) => [name, `node_modules/${name}/LICENSE`]),
  ];
  const script = bundle("page/ui/main.tsx", {
    PACKED_WORKER: deflateRawSync(bundle("page/worker/main.ts"), { level: 9 }).toString("base64"),
    EXAMPLE_FILES: Object.fromEntries(EXAMPLES.flatMap(filesOf)),
    LICENCES: licences.map(([name, path]) => `${name}\n\n${readFileSync(path, "utf8")}`).join("\n\n"),
    // In a script element, the start of a comment would change how its end is found. It occurs only in strings.
  }).replaceAll("<!--", "\\x3C!--");
  const style = bundle("page/styles/main.css");
  const hashOf = (text) => `'sha256-${createHash("sha256").update(text).digest("base64")}'`;
  const policy = `default-src 'none'; script-src ${hashOf(script)}; style-src ${hashOf(style)}; worker-src blob:; base-uri 'none'; form-action 'none'`;
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width,initial-scale=1">
<title>coverpack</title>
<style>${style}</style>
<body>
<noscript>This page solves in your browser, so it needs JavaScript.</noscript>
<script>${script}</script>
</body>
</html>
`;
}
