/** The JSON report of coverage.py, with contexts. */

import { abridge, refuse, show } from "../../base/errors.js";
import { isRow, type Row } from "../../base/values.js";
import type { Context } from "../context.js";
import type { Draft } from "../draft.js";
import type { InputFile } from "../input-file.js";
import { Hits } from "./hits.js";

const HOW_TO_RECORD =
  "run pytest --cov --cov-context=test, or set dynamic_context = test_function, and then coverage json --show-contexts";

/** A static context, such as `py311`, stands before a bar. A bar inside a test's parameters does not count. */
const STATIC_CONTEXT = /^([^|[:]+)\|(?!(?:setup|run|teardown)$)/;

function staticContextsIn(files: Row): Set<string> {
  const found = new Set<string>();
  for (const report of Object.values(files)) {
    const lists = isRow(report) && isRow(report.contexts) ? Object.values(report.contexts) : [];
    for (const context of new Set(lists.flat())) found.add(STATIC_CONTEXT.exec(String(context))?.[1] ?? "");
  }
  found.delete("");
  return found;
}

export function readCoveragePy({ json, name }: InputFile, context: Context): Draft {
  if (!isRow(json) || !isRow(json.files)) refuse(name, 'expected a report of coverage.py, with an object "files"');
  const hits = new Hits(name);
  const statics = staticContextsIn(json.files);
  if (statics.size > 0)
    context.note(
      `${name}: the static context ${abridge([...statics].map(show))} is no test, and is left out of the tests' names`,
    );
  // pytest-cov records a test's three phases apart. What ran outside any test has the static context alone, or none.
  const testOf = (context: string): string =>
    statics.has(context) ? "" : context.replace(STATIC_CONTEXT, "").replace(/\|(setup|run|teardown)$/, "");
  for (const [path, report] of Object.entries(json.files)) {
    const place = `${name}: files[${show(path)}]`;
    if (!isRow(report) || !isRow(report.contexts))
      refuse(place, `has no contexts, so it does not say which test hit which line: ${HOW_TO_RECORD}`);
    const file = hits.file(path);
    for (const [line, contexts] of Object.entries(report.contexts)) {
      if (!/^\d+$/.test(line) || !Array.isArray(contexts) || contexts.some((context) => typeof context !== "string"))
        refuse(
          `${place}.contexts`,
          `expected a list of contexts for each line number, found ${show(contexts)} for ${show(line)}`,
        );
      for (const test of new Set((contexts as string[]).map(testOf)))
        if (test !== "") hits.add(hits.test(test), file, Number(line));
    }
  }
  if (hits.testCount === 0) refuse(name, `has only the empty context, so no test was recorded: ${HOW_TO_RECORD}`);
  return hits.draft("a coverage.py report", "contexts");
}
