/** The rules that the user puts on sets, beside those that the data has itself. */

import type { ListRow } from "coverpack/io";
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { Rule } from "../../question/question.js";
import { edit } from "../store.js";

export interface Ruling {
  /** The user's rules as they are now, and as they were for the answer on the screen. */
  readonly current: readonly Rule[];
  readonly solvedWith: readonly Rule[];
  /** An answer to other data may name sets that are gone. */
  readonly isAllowed: boolean;
}

/** The second click of a double click would meet whatever has moved under the pointer, so it does not count. */
const onSingleClick =
  (action: () => void) =>
  ({ detail }: MouseEvent): void => {
    if (detail <= 1) action();
  };

function setRule(id: string, kind: Rule["kind"] | null): void {
  const label = `${kind === null ? "lifting the rule on" : kind === "required" ? "requiring" : "excluding"} “${id}”`;
  edit(label, { type: "rule", id, kind });
}

export function RuleChips({ rules }: { rules: readonly Rule[] }): JSX.Element | null {
  if (rules.length === 0) return null;
  return (
    <p class="rules">
      <b>Your rules:</b>{" "}
      {rules.map(({ id, kind }) => (
        <button
          key={id}
          type="button"
          class="chip"
          title="Lift this rule"
          onClick={onSingleClick(() => setRule(id, null))}
        >
          {kind === "required" ? "Required" : "Excluded"}: {id} <span aria-hidden="true">✕</span>
        </button>
      ))}
    </p>
  );
}

/** A rule of the data's own takes a second click to overrule. */
export function RuleButtons({
  row: { id, rule, copies = 1 },
  ruling,
}: {
  row: Pick<ListRow, "id" | "rule" | "copies">;
  ruling: Ruling;
}): JSX.Element {
  const [isOverruling, setOverruling] = useState(false);
  const mine = ruling.current.find((own) => own.id === id)?.kind;
  const button = (kind: Rule["kind"], ending = ""): JSX.Element => {
    const verb = kind === "required" ? "Require" : "Exclude";
    const all = copies > 1 ? ` all ${copies}` : "";
    return (
      <button
        type="button"
        class="small"
        aria-label={`${verb}${all} ${id}${ending}`}
        aria-pressed={mine === kind}
        disabled={!ruling.isAllowed}
        onClick={onSingleClick(() => setRule(id, mine === kind ? null : kind))}
      >
        {mine === kind && "✓ "}
        {verb}
        {all}
        {ending}
      </button>
    );
  };
  if (!rule || mine || ruling.solvedWith.some((own) => own.id === id))
    return (
      <span class="actions">
        {button("required")}
        {button("excluded")}
      </span>
    );
  return (
    <span class="actions">
      <span class="badge">{rule} in the file</span>
      {isOverruling ? (
        button(rule === "required" ? "excluded" : "required", " anyway")
      ) : (
        <button
          type="button"
          class="small"
          aria-label={`Overrule ${id}`}
          disabled={!ruling.isAllowed}
          onClick={() => setOverruling(true)}
        >
          Overrule…
        </button>
      )}
    </span>
  );
}
