/** The JSON report of coverage.py, with contexts. */

import { refuse, show } from "../../base/errors.js";
import { isRow } from "../../base/values.js";
import type { Draft } from "../draft.js";
import type { InputFile } from "../input-file.js";
import { Hits } from "./hits.js";

const HOW_TO_RECORD =
  "run pytest --cov --cov-context=test, or set dynamic_context = test_function, and then coverage json --show-contexts";

export function readCoveragePy({ json, name }: InputFile): Draft {
  if (!isRow(json) || !isRow(json.files)) refuse(name, 'expected a report of coverage.py, with an object "files"');
  const hits = new Hits(name);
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
      // pytest-cov records a test's three phases apart. The empty context is what ran outside any test.
      for (const test of new Set(
        (contexts as string[]).map((context) => context.replace(/\|(setup|run|teardown)$/, "")),
      ))
        if (test !== "") hits.add(hits.test(test), file, Number(line));
    }
  }
  if (hits.testCount === 0) refuse(name, `has only the empty context, so no test was recorded: ${HOW_TO_RECORD}`);
  return hits.draft("a coverage.py report", "contexts");
}
