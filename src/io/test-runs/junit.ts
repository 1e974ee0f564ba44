/** JUnit XML, whose times become the tests' costs. */

import { decimalSum } from "../../base/decimal-sum.js";
import { refuse, show } from "../../base/errors.js";
import type { Draft, Entry, Sourced } from "../draft.js";
import type { InputFile } from "../input-file.js";
import type { Reading } from "../reading.js";
import { XmlScanner } from "../syntax/xml.js";
import { ruleOutUnlisted, someOf } from "../tables/join.js";
import type { DecimalMark } from "../tables/numbers.js";
import { readNumber } from "../tables/numbers.js";

export interface TestTimes {
  readonly file: string;
  /** Each is named by its class and its own name, joined by dots. */
  readonly cases: readonly { readonly path: string; readonly seconds: number }[];
}

export function readJUnit({ text, name }: InputFile): TestTimes {
  const cases = [];
  for (const xml = new XmlScanner(text, name); xml.next(); ) {
    if (!xml.opens("testcase")) continue;
    const [group, caseName, time] = ["classname", "name", "time"].map((key) => xml.attribute(key));
    const seconds = [".", ","].map((mark) => readNumber(time ?? "", mark as DecimalMark)).find((value) => value >= 0);
    if (caseName === undefined) refuse(xml.place, "this testcase has no name");
    if (seconds === undefined)
      refuse(xml.place, `expected the time of ${show(caseName)} in seconds, found ${show(time)}`);
    cases.push({ path: group ? `${group}.${caseName}` : caseName, seconds });
  }
  if (cases.length === 0)
    refuse(name, "holds no testcase: --sites takes a table, or JUnit XML such as pytest --junitxml writes");
  return { file: name, cases };
}

/** A test's parameters, such as `[1.5-a/b]`, are kept apart, since they may hold anything. */
function split(id: string): [path: string, parameters: string] {
  const at = id.endsWith("]") ? id.indexOf("[") : -1;
  return at < 0 ? [id, ""] : [id.slice(0, at), id.slice(at)];
}

/** pytest's `tests/test_a.py::Group::test_b` is JUnit's `tests.test_a.Group.test_b`. */
function dotted(id: string): string {
  const [path, parameters] = split(id);
  return path.replace(/\.py::/, "::").replace(/::|[/\\]/g, ".") + parameters;
}

/** LCOV allows only letters, digits and underscores in a test's name. */
const inLetters = (id: string): string => id.replace(/\W+/g, "_").replace(/_$/, "");

/** The names that a case may go by in a coverage report, the surest first: without parameters, and without outer packages. */
function namesOf(id: string): string[] {
  const [path, parameters] = split(id);
  const parts = path.split(".");
  return parts.flatMap((_, at) => [parameters, ""].map((ending) => parts.slice(at).join(".") + ending));
}

export function joinTimes(draft: Draft, { file, cases }: TestTimes, reading: Reading): void {
  const sets = (draft.sets ?? draft.items) as Sourced;
  const lookUp = (keyOf: (id: string) => string): Map<string, Entry | null> => {
    const found = new Map<string, Entry | null>();
    for (const set of sets.entries) found.set(keyOf(set.id), found.has(keyOf(set.id)) ? null : set);
    return found;
  };
  const [byPath, byLetters] = [lookUp(dotted), lookUp((id) => inLetters(dotted(id)))];
  // A test takes the cases that match its name most surely. A test with one context for all its parameters takes
  // several.
  const matches = new Map<Entry, { rank: number; cases: number[] }>();
  for (const [at, { path }] of cases.entries()) {
    const candidates = namesOf(dotted(path)).map((name) => byPath.get(name) ?? byLetters.get(inLetters(name)));
    const rank = candidates.findIndex(Boolean);
    if (rank < 0) continue;
    const set = candidates[rank] as Entry;
    const known = matches.get(set);
    if (!known || rank < known.rank) matches.set(set, { rank, cases: [at] });
    else if (rank === known.rank) known.cases.push(at);
  }
  if (matches.size === 0)
    refuse(
      file,
      `has no test in common with ${reading.name}: it has ${show(cases[0].path)}, and that has ${show(sets.entries[0]?.id)}`,
    );
  for (const [set, match] of matches) set.cost = decimalSum(match.cases.map((at) => cases[at].seconds));
  sets.roles.set("cost", `the times in ${file}`);
  ruleOutUnlisted(
    sets.entries.filter((set) => !matches.has(set)),
    file,
    "test",
    reading,
  );
  const matched = new Set([...matches.values()].flatMap((match) => match.cases));
  const unknown = cases.filter((_, at) => !matched.has(at)).map(({ path }) => path);
  if (unknown.length > 0) reading.note(`${file} has ${someOf(unknown, "test")} with no coverage in ${reading.name}`);
  reading.applied.add("--sites");
}
