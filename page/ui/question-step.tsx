/** The second step: the goal, the fields that the data calls for, and the others behind a fold. */

import type { JSX } from "preact";
import { type Field, fieldsOf, idleFieldsOf } from "../question/fields.js";
import { GOALS, type Goal, nameOf, withRole } from "../question/question.js";
import { ROLE_LABELS } from "../question/roles.js";
import { RuleChips } from "./answer/rules.js";
import { call } from "./client.js";
import { FieldControl } from "./field.js";
import type { State } from "./state.js";
import { dispatch, edit } from "./store.js";

const HEADINGS: Readonly<Record<Exclude<Field["group"], "main" | "files">, string>> = {
  question: "What counts",
  assign: "Placing everything",
  limits: "Limits",
  columns: "Rows and columns",
  cells: "Surveys and matrices",
  format: "Format",
  output: "Your own words",
  search: "The search",
};

/** A role that the page has guessed stands beside Solve until the user has confirmed it. */
function Guesses({ state: { question } }: { state: State }): JSX.Element | null {
  const guessed = question.sources.filter(({ isGuessed }) => isGuessed);
  if (!guessed.some(({ role, file }) => role !== "input" || file.sheets.length > 1)) return null;
  const confirm = (): void =>
    edit(
      "confirming the roles",
      guessed.map(({ key, role }) => ({ type: "role", source: key, role })),
    );
  return (
    <div class="problem mild guesses">
      <p>
        Please check this guess.{" "}
        {guessed.map((source) => (
          <span key={source.key}>
            <b>{nameOf(source)}</b> is taken as “{ROLE_LABELS[source.role]}”.{" "}
          </span>
        ))}
      </p>
      <button type="button" onClick={confirm}>
        That is right
      </button>{" "}
      <button type="button" onClick={() => document.querySelector<HTMLElement>(".source select")?.focus()}>
        Change it
      </button>
    </div>
  );
}

export function QuestionStep({ state }: { state: State }): JSX.Element {
  const { question, preview, run } = state;
  const wanted = (question.sources.length > 0 && preview?.preview.wanted) || ["budgets", "radius"];
  const isFilled = ({ key }: Field): boolean => Boolean(question.fields[key]?.trim());
  const hasLoads = question.sources.some(({ choices }) => choices.some(({ role }) => role === "load"));
  // The budget and the radius have no place behind the fold. They stay in sight for as long as they hold anything.
  const isInOpen = (field: Field): boolean =>
    wanted.includes(field.key) ||
    (field.key === "siteCapacity" && hasLoads) ||
    (field.key === "moveCharge" && withRole(question, "start").length > 0) ||
    (field.group === "main" &&
      (question.fields[field.key] !== undefined || !["budgets", "radius"].includes(field.key)));
  const fields = fieldsOf(question);
  const folded = fields.filter((field) => field.group !== "main" && !isInOpen(field));
  const reading: Readonly<Record<string, unknown>> = { ...withRole(question, "input")[0]?.reading };
  const controlOf = (field: Field): JSX.Element => {
    const preset = field.many === "byName" ? undefined : reading[field.key];
    return (
      <FieldControl
        key={field.key}
        field={field}
        unit={preview?.preview.isOnEarth ? " m" : ""}
        text={question.fields[field.key]}
        preset={preset === undefined ? undefined : [preset].flat().join("\n")}
      />
    );
  };
  const inUse = folded
    .filter(isFilled)
    .map(({ label, option }) => (option === "names" ? "words for the answer" : label));
  const idle = idleFieldsOf(question).map(({ label }) => `“${label}”`);
  const onSubmit = (event: Event): void => {
    event.preventDefault();
    dispatch({ type: "solve" });
  };
  return (
    <section>
      <h2>
        <span class="number">2</span> Question
      </h2>
      <form onSubmit={onSubmit}>
        <fieldset class="goals">
          <legend class="unseen">What do you want?</legend>
          {Object.entries(GOALS).map(([goal, [name, meaning]]) => (
            <label key={goal} class="choice card">
              <input
                type="radio"
                name="goal"
                checked={question.goal === goal}
                onChange={() => edit("the change of the goal", { type: "goal", goal: goal as Goal }, "goal")}
              />
              <span>
                <b>{name}</b>
                <small>{meaning}</small>
              </span>
            </label>
          ))}
        </fieldset>
        <div class="fields">{fields.filter(isInOpen).map(controlOf)}</div>
        {question.goal !== "cheapest" && !fields.some((field) => field.key === "budgets" && isInOpen(field)) && (
          <p class="soft">The limits are in the files, so no budget is needed.</p>
        )}
        {idle.length > 0 && <p class="note">This goal does not use what you gave for {idle.join(", ")}.</p>}
        <details>
          <summary>More options{inUse.length > 0 && <b> (in use: {[...new Set(inUse)].join(", ")})</b>}</summary>
          {Object.entries(HEADINGS).map(([group, heading]) => {
            const own = folded.filter((field) => field.group === group);
            return (
              own.length > 0 && (
                <fieldset key={group}>
                  <legend>{heading}</legend>
                  <div class="fields">{own.map(controlOf)}</div>
                </fieldset>
              )
            );
          })}
        </details>
        {!state.shown && <RuleChips rules={question.rules} />}
        <Guesses state={state} />
        <div class="buttons">
          <button type="submit" class="primary large">
            Solve
          </button>
          <button type="button" class="large" disabled={!run} onClick={() => call("stop", null)}>
            Stop
          </button>
          {run && <span class="soft">Stopping keeps the best plan so far.</span>}
        </div>
      </form>
    </section>
  );
}
