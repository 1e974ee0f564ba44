/** The page: data, question, answer. It reaches the solver only through the Worker, and the Worker only through the public API. */

import { type JSX, render } from "preact";
import { useEffect, useState } from "preact/hooks";
import { AnswerStep, TakeAwayStep } from "./answer-step.js";
import { DataStep } from "./data-step.js";
import { datasetOf, droppedFrom } from "./datasets.js";
import { QuestionStep } from "./question-step.js";
import { useData } from "./use-data.js";
import { useSolver } from "./use-solver.js";

function Page(): JSX.Element {
  const data = useData();
  const solver = useSolver();
  const [isDragging, setDragging] = useState(false);

  // A file that is dropped anywhere counts, since the browser would otherwise leave the page for it.
  useEffect(() => {
    const listeners = new AbortController();
    const on = (name: "dragover" | "dragleave" | "drop", listener: (event: DragEvent) => void): void =>
      addEventListener(name, (event) => event.dataTransfer?.types.includes("Files") && listener(event), listeners);
    on("dragover", (event) => {
      event.preventDefault();
      setDragging(true);
    });
    on("dragleave", ({ relatedTarget }) => relatedTarget === null && setDragging(false));
    on("drop", async (event) => {
      event.preventDefault();
      setDragging(false);
      data.load(datasetOf(await droppedFrom(event.dataTransfer as DataTransfer)));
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
        <p class="soft">
          It all happens on this computer. The page cannot reach the network, so your files go nowhere.
        </p>
      </header>
      <main>
        <DataStep data={data} isDragging={isDragging} />
        <QuestionStep data={data} solver={solver} />
        <AnswerStep solver={solver} />
        {solver.answer && <TakeAwayStep answer={solver.answer} isRunning={solver.isRunning} />}
      </main>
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
