/** The second step: the goal, with only the fields that apply to it and to the data. */

import type { JSX } from "preact";
import { useId } from "preact/hooks";
import type { Goal, Question } from "../protocol.js";
import type { DataState } from "./use-data.js";
import type { SolverState } from "./use-solver.js";

const GOALS: Readonly<Record<Goal, [name: string, meaning: string]>> = {
  solve: ["Cover the most", "The most value for the money that there is."],
  cheapest: ["Reach a target cheaply", "The least money for the value that you need."],
  nearest: ["Be nearest", "The sites that make travel least."],
};

const COVERAGES = {
  "": "As the input says",
  any: "In full, from any one set",
  best: "By its best set",
  proportional: "In proportion to its need",
  threshold: "Once its need is met",
};

interface FieldProps {
  readonly label: string;
  readonly hint: string;
  readonly value: string;
  /** With these, it is a menu. */
  readonly choices?: Readonly<Record<string, string>>;
  onInput(text: string): void;
}

function Field({ label, hint, value, choices, onInput }: FieldProps): JSX.Element {
  const id = useId();
  const common = { id, value, "aria-describedby": `${id}-hint` };
  return (
    <div class="field">
      <label for={id}>{label}</label>
      {choices ? (
        <select {...common} onChange={({ currentTarget }) => onInput(currentTarget.value)}>
          {Object.entries(choices).map(([key, words]) => (
            <option key={key} value={key}>
              {words}
            </option>
          ))}
        </select>
      ) : (
        <input
          {...common}
          type="text"
          autocomplete="off"
          onInput={({ currentTarget }) => onInput(currentTarget.value)}
        />
      )}
      <small id={`${id}-hint`}>{hint}</small>
    </div>
  );
}

type TextKey = { [Key in keyof Question]: Question[Key] extends string ? Key : never }[keyof Question];

export function QuestionStep({ data, solver }: { data: DataState; solver: SolverState }): JSX.Element {
  const { question, preview, change } = data;
  const { goal } = question;
  const field = (key: TextKey, label: string, hint: string, choices?: FieldProps["choices"]): JSX.Element => (
    <Field
      key={key}
      label={label}
      hint={hint}
      value={question[key]}
      choices={choices}
      onInput={(text) => change({ [key]: text })}
    />
  );
  const boundsOf = (list: "groups" | "resources", hint: string): JSX.Element[] =>
    Object.entries(question[list]).flatMap(([header, own]) =>
      (["least", "most"] as const).map((side) => (
        <Field
          key={side + header}
          label={`At ${side}, ${list === "groups" ? "for each" : "of"} ${header}`}
          hint={hint}
          value={own[side]}
          onInput={(text) => change({ [list]: { ...question[list], [header]: { ...own, [side]: text } } })}
        />
      )),
    );
  const covers = goal !== "nearest";
  const hasRadius = covers && (preview?.needsRadius ?? true);
  const { atLeast } = preview?.options ?? {};
  const onSubmit = (event: Event): void => {
    event.preventDefault();
    solver.solve(data.settled());
  };
  return (
    <section>
      <h2>
        <span class="number">2</span> Question
      </h2>
      <form onSubmit={onSubmit}>
        <fieldset class="goals">
          <legend class="unseen">What do you want?</legend>
          {Object.entries(GOALS).map(([key, [name, meaning]]) => (
            <label key={key} class="choice card">
              <input type="radio" name="goal" checked={goal === key} onChange={() => change({ goal: key as Goal })} />
              <span>
                <b>{name}</b>
                <small>{meaning}</small>
              </span>
            </label>
          ))}
        </fieldset>
        <div class="fields">
          {goal === "cheapest" &&
            field("target", "Target", "An amount, or a share such as 95%. Leave it empty for all that can be reached.")}
          {goal !== "cheapest" &&
            (preview?.needsBudget ?? true) &&
            field(
              "budget",
              "Budget",
              "What may be spent. Without costs, how many may be chosen. Write two funds as 8 + 7.",
            )}
          {hasRadius &&
            field("radius", "Radius", "How far a site reaches, such as 5km, or a number in the table's own unit.")}
          {!covers &&
            field("measure", "Make least", "The mean is weighted by what each item is worth.", {
              total: "The mean distance",
              worst: "The worst distance",
            })}
          {covers &&
            atLeast !== undefined &&
            field("atLeast", "Lowest rating that counts", `Leave it empty for ${atLeast}.`)}
          {preview?.isBallot &&
            field("objective", "What counts", "", { voters: "Voters who get a project", votes: "Every vote" })}
          {boundsOf("groups", "A number of chosen sets. Empty means no limit.")}
          {boundsOf("resources", "In all. Empty means no limit.")}
        </div>
        <details>
          <summary>More options</summary>
          <div class="fields">
            {hasRadius &&
              field("innerRadius", "Full coverage up to", "Beyond this distance, coverage fades to nothing.")}
            {covers && preview?.hasSets && field("need", "Need of each item", "2 asks for a second set in reach.")}
            {covers && preview?.hasSets && field("coverage", "An item earns", "", COVERAGES)}
            {field("minSets", "Fewest sets", "Choose at least this many.")}
            {field("maxSets", "Most sets", "Choose at most this many.")}
            {field(
              "timeLimit",
              "Time limit",
              "In seconds. Without one, a run takes a few seconds at most on most files.",
            )}
          </div>
        </details>
        <div class="buttons">
          <button type="submit" class="primary large">
            Solve
          </button>
          <button type="button" class="large" disabled={!solver.isRunning} onClick={solver.stop}>
            Stop
          </button>
          {solver.isRunning && <span class="soft">Stopping keeps the best plan so far.</span>}
        </div>
        {solver.problem && (
          <div role="alert" class="problem">
            <p>{solver.problem}</p>
          </div>
        )}
      </form>
    </section>
  );
}
