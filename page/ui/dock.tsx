/** The bar at the foot of the window. It holds whatever must be seen wherever the page is scrolled, and Undo. */

import type { Progress } from "coverpack";
import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { type Arrival, predecessorOf, roleIfAdded } from "../question/arrival.js";
import { type Question, titleOf } from "../question/question.js";
import { ROLE_LABELS } from "../question/roles.js";
import { call } from "./client.js";
import { goToField, MessageText } from "./message.js";
import { isCurrent, type Settling, type State } from "./state.js";
import { dispatch } from "./store.js";

function AddOrReplace({ question, arrival }: { question: Question; arrival: Arrival }): JSX.Element {
  const role = roleIfAdded(question, arrival);
  const predecessor = predecessorOf(question, arrival);
  const settle = (choice: Settling) => (): void => {
    dispatch({ type: "settle", choice });
    if (choice !== "cancel")
      setTimeout(() => document.querySelector(".source.asked, .files")?.scrollIntoView({ block: "start" }));
  };
  return (
    <div class="line question" role="alertdialog" aria-label="Add or replace">
      <p>
        Does <b>{arrival.files.map(({ path }) => path).join(", ")}</b> go with {titleOf(question)}, or is it a new
        start?
      </p>
      {predecessor && (
        <button type="button" class={role === "undecided" ? "primary" : ""} onClick={settle("renew")}>
          Use it instead of {predecessor.path}
        </button>
      )}
      <button type="button" class={role === "undecided" ? "" : "primary"} onClick={settle("add")}>
        {role === "undecided" ? "Add it" : `Add it as “${ROLE_LABELS[role]}”`}
      </button>
      <button type="button" onClick={settle("replace")}>
        Replace everything
      </button>
      <button type="button" onClick={settle("cancel")}>
        Cancel
      </button>
    </div>
  );
}

function progressText(progress: Progress | undefined): string {
  if (!progress) return "Solving…";
  const { seconds, value, bound, distance, objective, cost = distance ?? objective } = progress;
  const [low, high] = cost === undefined ? [value, bound] : [bound, cost];
  const gap = `${Math.ceil(1e4 * (1 - low / high)) / 100}%`;
  const claim =
    cost === undefined
      ? `The best plan so far is within ${gap} of the best possible.`
      : `At most ${gap} could still be saved.`;
  return `Solving for ${Math.floor(seconds)} s…${low > 0 && low <= high ? ` ${claim}` : ""}`;
}

export function Dock({ state }: { state: State }): JSX.Element {
  const { question, notice, waiting, run, shown, past, future, opening } = state;
  const dock = useRef<HTMLElement>(null);
  // The page makes room, so that the bar never covers its end.
  useLayoutEffect(() => {
    const sizes = new ResizeObserver(() =>
      document.documentElement.style.setProperty("--dock", `${dock.current?.offsetHeight}px`),
    );
    sizes.observe(dock.current as HTMLElement);
    return () => sizes.disconnect();
  }, []);
  useLayoutEffect(() => {
    if (notice?.field) goToField(notice.field);
  }, [notice]);
  const isStale = shown !== null && run === null && !isCurrent(state);
  const [undo, redo] = [past.at(-1), future.at(-1)];
  return (
    <aside ref={dock} class="dock" aria-live="polite">
      {notice && (
        <div class={notice.isFault ? "line fault" : "line effect"} role={notice.isFault ? "alert" : undefined}>
          <p>
            <MessageText message={notice.message} />
          </p>
          <button type="button" onClick={() => dispatch({ type: "dismiss" })}>
            Dismiss
          </button>
        </div>
      )}
      {waiting.length > 0 && <AddOrReplace question={question} arrival={waiting[0]} />}
      {(undo || redo || opening > 0) && (
        <div class="line">
          <p>
            {opening > 0 ? (
              "Reading…"
            ) : run ? (
              progressText(run.progress)
            ) : isStale ? (
              <b>The answer is out of date.</b>
            ) : (
              undo && <span class="soft last">Last change: {undo.label}</span>
            )}
          </p>
          {run && (
            <button type="button" onClick={() => call("stop", null)}>
              Keep the best so far
            </button>
          )}
          {isStale && (
            <button type="button" class="primary" onClick={() => dispatch({ type: "solve" })}>
              Update it
            </button>
          )}
          <button
            type="button"
            disabled={!undo}
            title={undo && `Take back ${undo.label}`}
            onClick={() => dispatch({ type: "undo" })}
          >
            Undo
          </button>
          {redo && (
            <button type="button" title={`Bring back ${redo.label}`} onClick={() => dispatch({ type: "redo" })}>
              Redo
            </button>
          )}
        </div>
      )}
    </aside>
  );
}
