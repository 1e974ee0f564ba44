/** JUnit XML, whose times become the tests' costs. */

import { largest } from "../../base/arrays.js";
import { decimalSum } from "../../base/decimal-sum.js";
import { refuse, show } from "../../base/errors.js";
import type { Context } from "../context.js";
import type { Draft, Entry, Sourced } from "../draft.js";
import { counted } from "../figures.js";
import type { InputFile } from "../input-file.js";
import { placeAt } from "../syntax/text.js";
import { XmlScanner } from "../syntax/xml.js";
import { ruleOutUnlisted, someOf } from "../tables/join.js";
import { readNumber } from "../tables/numbers.js";

interface TestCase {
  /** Its class or its file, or "". */
  readonly group: string;
  /** Its class and its own name, joined by a dot. */
  readonly path: string;
  /** `null` if it was skipped or has no time. */
  readonly seconds: number | null;
}

export interface TestTimes {
  readonly file: string;
  readonly cases: readonly TestCase[];
}

/** Some writers follow the locale, and others group thousands. So the file's other times must settle one such as 1,250. */
function secondsReader(
  times: readonly string[],
  { options: { decimal: given }, decimalAdvice }: Context,
): (time: string, place: () => string) => number {
  const isOpen = (time: string): boolean =>
    readNumber(time, ".") >= 0 && readNumber(time, ",") >= 0 && time.includes(",");
  const marks = new Set(
    times.filter((time) => /[.,]/.test(time) && !isOpen(time)).map((time) => (readNumber(time, ".") >= 0 ? "." : ",")),
  );
  const mark = given ?? (marks.size === 1 ? [...marks][0] : undefined);
  return (time, place) => {
    const [byPoint, byComma] = [readNumber(time, "."), readNumber(time, ",")];
    if (!isOpen(time))
      return (
        [byPoint, byComma].find((value) => value >= 0) ??
        refuse(place(), `expected a time in seconds, found ${show(time)}`)
      );
    if (mark) return readNumber(time, mark);
    return refuse(
      place(),
      `${show(time)} is ambiguous: it could be ${byPoint} or ${byComma}; ${decimalAdvice}`,
      "ambiguous-number",
      "decimal",
    );
  };
}

export function readJUnit(files: readonly InputFile[], context: Context): TestTimes {
  const found: { group: string; path: string; time: string | undefined; place(): string }[] = [];
  for (const { text, name } of files) {
    let isInCase = false;
    for (const xml = new XmlScanner(text, name); xml.next(); ) {
      if (xml.kind !== "text" && xml.name === "testcase") isInCase = xml.kind === "open";
      if (isInCase && xml.opens("skipped")) found[found.length - 1].time = undefined;
      if (!xml.opens("testcase")) continue;
      const [group = "", caseName, time, status] = ["classname", "name", "time", "status"].map((key) =>
        xml.attribute(key),
      );
      if (caseName === undefined) refuse(xml.place, "this testcase has no name");
      const { offset } = xml;
      const hasRun = !/^(notrun|skipped|disabled)$/.test(status ?? "");
      found.push({
        group,
        path: group ? `${group}.${caseName}` : caseName,
        time: (hasRun && time) || undefined,
        place: () => placeAt(name, text, offset),
      });
    }
  }
  const file = files.length === 1 ? files[0].name : `${files[0].name} and ${counted(files.length - 1, "other file")}`;
  if (found.length === 0)
    refuse(
      file,
      `holds no testcase: ${context.spell("sites")} takes a table, or JUnit XML such as pytest --junitxml writes`,
    );
  if (found.every(({ time }) => time === undefined)) refuse(file, "has no time for any test that ran");
  const secondsOf = secondsReader(
    found.flatMap(({ time }) => time ?? []),
    context,
  );
  return {
    file,
    cases: found.map(({ group, path, time, place }) => ({
      group,
      path,
      seconds: time === undefined ? null : secondsOf(time, place),
    })),
  };
}

/** A test's parameters, such as `[1.5-a/b]`, are kept apart, since they may hold anything. */
function split(id: string): [path: string, parameters: string] {
  const at = id.endsWith("]") ? id.indexOf("[") : -1;
  return at < 0 ? [id, ""] : [id.slice(0, at), id.slice(at)];
}

/** pytest's `tests/test_a.py::Group::test_b` is JUnit's `tests.test_a.Group.test_b`. */
function dotted(id: string): string {
  const [path, parameters] = split(id);
  return path.replace(/\.py(::|$)/, "$1").replace(/::|[/\\]/g, ".") + parameters;
}

/** LCOV allows only letters, digits and underscores in a test's name. */
const inLetters = (id: string): string => id.replace(/\W+/g, "_").replace(/_$/, "");

/** Finds the set that a case or a class stands for. */
class SetFinder {
  private readonly byPath: Map<string, Entry | null>;
  private readonly byLetters: Map<string, Entry | null>;
  /** No set's name has more dotted parts than this, so longer endings need not be tried. */
  private readonly maxParts: number;

  constructor(sets: readonly Entry[], allowsLetters: boolean) {
    const lookUp = (keyOf: (id: string) => string): Map<string, Entry | null> => {
      const found = new Map<string, Entry | null>();
      for (const set of sets) found.set(keyOf(set.id), found.has(keyOf(set.id)) ? null : set);
      return found;
    };
    this.byPath = lookUp(dotted);
    this.byLetters = allowsLetters ? lookUp((id) => inLetters(dotted(id))) : new Map();
    this.maxParts = largest(sets.map(({ id }) => id.split(/[\W_]/).length));
  }

  /** Tries the name with and without its parameters, and then without its outer packages. A lower rank is a surer match. */
  find(name: string): { set: Entry; rank: number } | null {
    const [path, parameters] = split(dotted(name));
    const parts = path.split(".");
    for (let dropped = Math.max(0, parts.length - this.maxParts); dropped < parts.length; dropped++) {
      for (const [at, ending] of [parameters, ""].entries()) {
        const key = parts.slice(dropped).join(".") + ending;
        const set = this.byPath.get(key) ?? this.byLetters.get(inLetters(key));
        if (set) return { set, rank: 2 * dropped + at };
      }
    }
    return null;
  }
}

export function joinTimes(draft: Draft, { file, cases }: TestTimes, context: Context): void {
  const sets = (draft.sets ?? draft.items) as Sourced;
  const finder = new SetFinder(sets.entries, draft.kind === "LCOV");
  // A set takes the cases that match its name most surely. One that stands for a class, or for all of a test's
  // parameters, takes several.
  const matches = new Map<Entry, { rank: number; cases: TestCase[] }>();
  for (const testCase of cases) {
    const found = finder.find(testCase.path) ?? (testCase.group ? finder.find(testCase.group) : null);
    if (!found) continue;
    const known = matches.get(found.set);
    if (!known || found.rank < known.rank) matches.set(found.set, { rank: found.rank, cases: [testCase] });
    else if (found.rank === known.rank) known.cases.push(testCase);
  }
  if (matches.size === 0)
    refuse(
      file,
      `has no test in common with ${context.name}: it has ${show(cases[0].path)}, and that has ${show(sets.entries[0]?.id)}`,
    );

  const untimed: Entry[] = [];
  for (const [set, match] of matches) {
    const times = match.cases.flatMap(({ seconds }) => seconds ?? []);
    if (times.length > 0) set.cost = decimalSum(times);
    else untimed.push(set);
  }
  sets.roles.set("cost", `the times in ${file}`);
  draft.names = { ...draft.names, cost: "s" };
  ruleOutUnlisted(
    sets.entries.filter((set) => !matches.has(set)),
    file,
    "test",
    context,
  );
  ruleOutUnlisted(untimed, file, "skipped or untimed test", context, "no time for");
  const matched = new Set([...matches.values()].flatMap((match) => match.cases));
  const unknown = cases
    .filter((testCase) => !matched.has(testCase) && testCase.seconds !== null)
    .map(({ path }) => path);
  if (unknown.length > 0) context.note(`${file} has ${someOf(unknown, "test")} with no coverage in ${context.name}`);
  context.apply("sites");
}
