/** The chosen sets, and the rules that the user puts on them. */

import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { figure } from "../figures.js";
import type { Answer, Rule, SetRow } from "../protocol.js";
import type { SolverState } from "./use-solver.js";

/** The table grows by this many rows at a time. */
const PAGE = 15;
const MAX_FOUND = 6;

/** A click on a set turns it round: it lifts a rule, excludes a chosen set, and requires any other. */
export function toggle(solver: SolverState, id: string, isChosen: boolean): void {
  solver.setRule(id, solver.rules.some((rule) => rule.id === id) ? null : isChosen ? "excluded" : "required");
}

export function Rules({ solver }: { solver: SolverState }): JSX.Element {
  return (
    <div class="rules" aria-live="polite">
      {solver.effect && <p class="effect">{solver.effect}</p>}
      {solver.rules.map(({ id, kind }) => (
        <button key={id} type="button" class="chip" title="Lift this rule" onClick={() => solver.setRule(id, null)}>
          {kind === "required" ? "Required" : "Excluded"}: {id} <span aria-hidden="true">✕</span>
        </button>
      ))}
    </div>
  );
}

function RuleButtons({ id, solver }: { id: string; solver: SolverState }): JSX.Element {
  const current = solver.rules.find((rule) => rule.id === id)?.kind;
  const button = (kind: Rule["kind"], verb: string): JSX.Element => (
    <button
      type="button"
      class="small"
      aria-label={`${verb} ${id}`}
      aria-pressed={current === kind}
      onClick={(event) => {
        event.stopPropagation();
        solver.setRule(id, current === kind ? null : kind);
      }}
    >
      {current === kind && "✓ "}
      {verb}
    </button>
  );
  return (
    <td class="actions">
      {button("required", "Require")}
      {button("excluded", "Exclude")}
    </td>
  );
}

export function SetTable({
  answer,
  idsOf,
  solver,
}: {
  answer: Answer;
  idsOf(): string[];
  solver: SolverState;
}): JSX.Element {
  const [count, setCount] = useState(PAGE);
  const [query, setQuery] = useState("");
  const { rows, goal } = answer;
  const top = rows.reduce((max, { gain }) => Math.max(max, gain ?? 0), 0);
  const wanted = query.trim().toLowerCase();
  const found = wanted
    ? idsOf()
        .filter((id) => id.toLowerCase().includes(wanted))
        .sort((a, b) => a.length - b.length)
    : [];
  const rowOf = ({ id, gain, detail }: SetRow): JSX.Element => (
    <tr key={id} onClick={() => getSelection()?.isCollapsed && toggle(solver, id, true)}>
      <th scope="row">{id}</th>
      <td>
        {gain === null ? "no other site" : `+${figure(gain)}`}
        <div class="bar">
          <i style={{ width: `${gain === null ? 100 : top > 0 ? (100 * gain) / top : 0}%` }} />
        </div>
      </td>
      <td class="soft">{detail}</td>
      <RuleButtons id={id} solver={solver} />
    </tr>
  );
  return (
    <div>
      <h3>{goal === "nearest" ? "What closing each site would cost" : "What each chosen set adds"}</h3>
      <table class="sets">
        <thead>
          <tr>
            <th scope="col">{goal === "nearest" ? "Site" : "Set"}</th>
            <th scope="col">{goal === "nearest" ? "Distance" : "Adds"}</th>
            <th scope="col">{goal === "nearest" ? "Serves" : "So far"}</th>
            <th scope="col">Rule</th>
          </tr>
        </thead>
        <tbody>{rows.slice(0, count).map(rowOf)}</tbody>
      </table>
      {rows.length > count && (
        <button type="button" class="link" onClick={() => setCount(count + 4 * PAGE)}>
          Show more of the {figure(rows.length)}
        </button>
      )}
      <label class="search">
        Find any set by name{" "}
        <input type="search" value={query} onInput={({ currentTarget }) => setQuery(currentTarget.value)} />
      </label>
      {wanted && found.length === 0 && <p class="soft">No set has that name.</p>}
      <table class="sets">
        <tbody>
          {found.slice(0, MAX_FOUND).map((id) => (
            <tr key={id}>
              <th scope="row">{id}</th>
              <RuleButtons id={id} solver={solver} />
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
