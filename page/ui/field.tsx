/** One field of the question, with how it was understood. */

import type { JSX } from "preact";
import type { Field } from "../question/fields.js";
import { understand } from "../question/understand.js";
import { idOfField } from "./message.js";
import { edit } from "./store.js";

/** The page's words for the choices that have better ones than their names. */
const CHOICES: Readonly<Record<string, string>> = {
  total: "The mean distance",
  worst: "The worst distance",
  any: "In full, from any one choice",
  best: "By its best choice",
  proportional: "In proportion to its need",
  threshold: "Once its need is met",
  voters: "Voters who get a project",
  votes: "Every vote",
  knapsack: "Something to pack",
  lists: "A choice, with a list of what it covers",
  pairs: "A choice, and one thing that it covers",
  points: "A place on a map",
  matrix: "Something to cover, with a column for each choice",
};

/** `preset` is what holds while the field is empty, and `unit` is that of a length without one. */
export function FieldControl({
  field,
  text = "",
  preset,
  unit = "",
}: {
  field: Field;
  text?: string;
  preset?: string;
  unit?: string;
}): JSX.Element {
  const { key, label, hint, kind, many, choices } = field;
  const id = idOfField(key);
  const set = (next: string): void => edit(`the change of “${label}”`, { type: "field", key, text: next }, id);
  const understood = understand(field, text);
  const isFaulty = understood !== null && "fault" in understood;
  const common = { id, "aria-describedby": `${id}-hint`, "aria-invalid": isFaulty };
  const typing = { ...common, value: text, placeholder: preset, autocomplete: "off", spellcheck: false };
  const control = choices ? (
    <select {...common} value={text} onChange={({ currentTarget }) => set(currentTarget.value)}>
      <option value="">{key === "measure" ? CHOICES.total : "As the files say"}</option>
      {Object.values(choices)
        .filter((value) => value !== "total")
        .map((value) => (
          <option key={value} value={value}>
            {CHOICES[value] ?? value}
          </option>
        ))}
    </select>
  ) : kind === "switch" ? (
    <input
      {...common}
      type="checkbox"
      checked={text !== ""}
      onChange={({ currentTarget }) => set(currentTarget.checked ? "yes" : "")}
    />
  ) : many && key !== "budgets" ? (
    <textarea
      {...typing}
      rows={Math.min(8, Math.max(text.split("\n").length, preset?.split("\n").length ?? 1))}
      onInput={({ currentTarget }) => set(currentTarget.value)}
    />
  ) : (
    <input {...typing} type="text" onInput={({ currentTarget }) => set(currentTarget.value)} />
  );
  return (
    <div class={`field ${kind}`}>
      <label for={id}>{label}</label>
      {control}
      <small id={`${id}-hint`}>
        {isFaulty && (
          <span class="doubt">
            {understood.fault}{" "}
            {understood.meanings?.map((meaning) => (
              <button key={meaning.text} type="button" class="offer" onClick={() => set(meaning.text)}>
                {meaning.words}
              </button>
            ))}
          </span>
        )}
        {understood && "words" in understood && understood.words !== "" && (many || kind !== "text") && (
          <span class="understood">
            Understood as {understood.words}
            {kind === "length" && typeof understood.value === "number" && unit}.
          </span>
        )}
        {hint}
        {many && key !== "budgets" && " One on each line."}
      </small>
    </div>
  );
}
