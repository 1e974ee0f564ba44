/** The page: data, question, answer. It reaches the solver only through the Worker, and the Worker only through the public API. */

import { type JSX, render } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";
import { AnswerStep } from "./answer/answer-step.js";
import { TakeAwayStep } from "./answer/take-away.js";
import { DataStep } from "./data/data-step.js";
import { Dock } from "./dock.js";
import { droppedFrom, open } from "./files.js";
import { QuestionStep } from "./question-step.js";
import { currentState, subscribe } from "./store.js";

function Page(): JSX.Element {
  const [state, setState] = useState(currentState);
  const [isDragging, setDragging] = useState(false);
  useLayoutEffect(() => subscribe(setState), []);

  // A file that is dropped anywhere counts, since the browser would otherwise leave the page for it.
  useLayoutEffect(() => {
    const listeners = new AbortController();
    const on = (name: "dragover" | "dragleave" | "drop", listener: (event: DragEvent) => void): void =>
      addEventListener(name, (event) => event.dataTransfer?.types.includes("Files") && listener(event), listeners);
    on("dragover", (event) => {
      event.preventDefault();
      setDragging(true);
    });
    on("dragleave", ({ relatedTarget }) => relatedTarget === null && setDragging(false));
    on("drop", (event) => {
      event.preventDefault();
      setDragging(false);
      open(droppedFrom(event.dataTransfer as DataTransfer));
    });
    return () => listeners.abort();
  }, []);

  return (
    <>
      <header>
        <h1>coverpack</h1>
        <p>
          Choose the sites, products or loads that do the most for your money, with a proof of how good the choice is.
        </p>
        <p class="soft">Your files stay on this computer: the page works offline, and sends nothing anywhere.</p>
      </header>
      <main>
        <DataStep state={state} isDragging={isDragging} />
        <QuestionStep state={state} />
        <AnswerStep state={state} />
        {state.shown?.answer.plan && <TakeAwayStep state={state} shown={state.shown} />}
      </main>
      <Dock state={state} />
      <footer>
        <details>
          <summary>Licences</summary>
          <pre>{LICENCES}</pre>
        </details>
      </footer>
    </>
  );
}

render(<Page />, document.body.appendChild(document.createElement("div")));
