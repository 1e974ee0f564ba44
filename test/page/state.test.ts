/** The page's reducer under any sequence of actions, with the Worker's replies arriving in any order. */

import fc from "fast-check";
import { expect, it } from "vitest";
import { INITIAL, isCurrent, reduce } from "../../page/ui/state.js";

const TRAITS = {
  "homes.csv": { hasPositions: true, hasProfits: true },
  "sites.csv": { hasPositions: true },
  "other.csv": {},
};

const steps = fc.array(
  fc.oneof(
    {
      weight: 4,
      arbitrary: fc.record({
        do: fc.constant("rule"),
        id: fc.constantFrom("a", "b", "c"),
        kind: fc.constantFrom("required", "excluded", null),
      }),
    },
    {
      weight: 3,
      arbitrary: fc.record({
        do: fc.constant("type"),
        key: fc.constantFrom("budgets", "radius", "target"),
        text: fc.constantFrom("", "3", "5"),
      }),
    },
    {
      weight: 6,
      arbitrary: fc.record({
        do: fc.constant("reply"),
        which: fc.nat(),
        as: fc.constantFrom("plan", "plan", "first", "no plan", "failure"),
      }),
    },
    { weight: 5, arbitrary: fc.record({ do: fc.constantFrom("solve", "solve", "undo", "redo", "dismiss") }) },
    fc.record({ do: fc.constant("goal"), goal: fc.constantFrom("solve", "cheapest") }),
    fc.record({ do: fc.constant("mark"), source: fc.nat(1), text: fc.constantFrom("", ",") }),
    fc.record({ do: fc.constant("pick"), path: fc.constantFrom(...Object.keys(TRAITS), "scan.pdf") }),
    fc.record({ do: fc.constant("arrive") }),
    fc.record({ do: fc.constant("settle"), choice: fc.constantFrom("add", "renew", "replace", "cancel") }),
  ),
  { maxLength: 60, size: "max" },
);

/** What a question asks, worked out apart from the page's own comparison. */
function meaningOf({ sources, goal, fields, rules }) {
  const keys = goal === "solve" ? ["budgets", "radius"] : ["target", "radius"];
  return {
    files: sources.map(({ file, role, settings }) => [file.id, role, settings.decimal]),
    goal,
    fields: keys.map((key) => fields[key] ?? ""),
    rules: Object.fromEntries(rules.map(({ id, kind }) => [id, kind])),
  };
}

/** Plays the user and the Worker. An answer records the question that the Worker was really given. */
class Session {
  state = INITIAL;
  runs = [];
  picks = [];
  fileCount = 0;

  actionOf(step) {
    const edit = (own, control) => ({ type: "edit", edits: [own], label: "", control });
    if (step.do === "rule") return edit({ type: "rule", id: step.id, kind: step.kind });
    if (step.do === "type") return edit({ type: "field", key: step.key, text: step.text }, step.key);
    if (step.do === "goal") return edit({ type: "goal", goal: step.goal });
    if (step.do === "mark") return edit({ type: "setting", source: step.source, setting: "decimal", text: step.text });
    if (step.do === "settle") return { type: "settle", choice: step.choice };
    if (step.do === "pick") {
      this.picks.push({ path: step.path, fieldsThen: this.state.question.fields });
      return { type: "opening" };
    }
    if (step.do === "arrive") return this.picks.length > 0 ? this.arrival(this.picks.shift()) : { type: "dismiss" };
    return step.do === "reply" ? this.reply(step) : { type: step.do };
  }

  arrival({ path, fieldsThen }) {
    const file = {
      id: ++this.fileCount,
      path,
      sheets: [
        { name: "", traits: { kind: "table", headers: path === "other.csv" ? "sites.csv" : path, ...TRAITS[path] } },
      ],
    };
    const outcome = TRAITS[path]
      ? { arrival: { files: [file], parts: [], folder: null }, problem: null }
      : { arrival: null, problem: { message: [] } };
    return { type: "opened", adds: false, fieldsThen, ...outcome };
  }

  reply({ which, as }) {
    if (this.runs.length === 0) return { type: "dismiss" };
    const at = this.runs.length - 1 - (which % this.runs.length);
    const [{ id, question }] = as === "first" ? [this.runs[at]] : this.runs.splice(at, 1);
    if (as === "failure") return { type: "failed", run: id, problem: { message: [] } };
    return {
      type: "answered",
      isFinal: as !== "first",
      answer: { id, plan: as === "no plan" ? null : {}, effect: "", asked: meaningOf(question) },
    };
  }

  take(step) {
    const before = this.state;
    this.state = reduce(before, this.actionOf(step));
    if (this.state.run && this.state.run.id !== before.run?.id) this.runs.push(this.state.run);
    return before;
  }
}

function started() {
  const session = new Session();
  for (const step of [{ do: "pick", path: "homes.csv" }, { do: "arrive" }]) session.take(step);
  return session;
}

it("shows an answer as current only if it is to the question on the screen, and solves only that question", () => {
  const seen = new Set();
  fc.assert(
    fc.property(steps, (all) => {
      const session = started();
      for (const step of all) {
        const before = session.take(step);
        const { shown, question, run } = session.state;
        if (isCurrent(session.state)) expect(shown.answer.asked).toEqual(meaningOf(question));
        if (run && run.id !== before.run?.id) expect(run.question).toBe(question);
        // The newest run's answer is not lost, and an older one never takes its place.
        if (step.do === "reply" && shown !== before.shown) expect(shown.answer.id).toBe(before.run.id);
        if (shown?.isFinal && !run && !isCurrent(session.state))
          expect(shown.answer.asked).not.toEqual(meaningOf(question));
        if (shown) seen.add(isCurrent(session.state));
      }
    }),
    { numRuns: 600 },
  );
  expect(seen).toEqual(new Set([true, false]));
});

it("loses no rule: only the user's own step changes them, and Undo brings back the question before it", () => {
  fc.assert(
    fc.property(steps, (all) => {
      const session = started();
      for (const step of all) {
        const before = session.take(step);
        const [was, now] = [before, session.state].map(({ question }) => meaningOf(question).rules);
        const isNewStart = step.choice === "replace" || (step.do === "arrive" && before.question.sources.length === 0);
        if (step.do === "rule") expect(now).toEqual({ ...was, [step.id]: step.kind ?? undefined });
        else if (!["undo", "redo"].includes(step.do) && !isNewStart) expect(now).toEqual(was);
        if (step.do === "rule" || (isNewStart && session.state.question !== before.question)) {
          const undone = reduce(session.state, { type: "undo" });
          expect([undone.question, undone.shown]).toEqual([before.question, before.shown]);
          expect(reduce(undone, { type: "redo" }).question).toBe(session.state.question);
        }
      }
    }),
    { numRuns: 600 },
  );
});

it("gives a question its answer back on Undo, though that came after the user had typed on", () => {
  const session = started();
  const type = (text) => ({ do: "type", key: "budgets", text });
  for (const step of [type("3"), { do: "solve" }, type("5"), { do: "reply", which: 0, as: "plan" }]) session.take(step);
  expect([session.state, reduce(session.state, { type: "undo" })].map(isCurrent)).toEqual([false, true]);
});
