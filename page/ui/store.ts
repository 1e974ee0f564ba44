/** Holds the state, and makes the calls to the Worker that each change of it asks for. */

import { problemOf, type Run } from "../protocol.js";
import type { Edit } from "../question/edits.js";
import type { Question } from "../question/question.js";
import { call } from "./client.js";
import { type Action, INITIAL, reduce, type State } from "./state.js";

/** The data is read again once the user has stopped typing for this long, or for twice as long as the last reading took. */
const TYPING_MS = { least: 60, most: 600 } as const;

let state = INITIAL;
let listener = (_: State): void => {};
let timer = 0;
let lastReadingMs = 0;

export const currentState = (): State => state;

export function subscribe(onChange: (state: State) => void): void {
  listener = onChange;
}

export function dispatch(action: Action): void {
  const before = state;
  state = reduce(state, action);
  if (state === before) return;
  listener(state);
  if (state.question !== before.question)
    refreshPreview(state.question, state.question.sources === before.question.sources);
  if (state.run?.id === before.run?.id) return;
  if (state.run) void solve(state.run);
  else if (action.type !== "answered") void call("stop", null);
}

/** `label` says what Undo would take back. Edits from one `control` in a row are taken back together. */
export function edit(label: string, edits: Edit | readonly Edit[], control?: string): void {
  dispatch({ type: "edit", edits: [edits].flat(), label, control });
}

export function fail(error: unknown, run?: number): void {
  dispatch({ type: "failed", problem: problemOf(error), run });
}

/** The ids of the files and of the answers that the page shows, or can come back to. */
export function inUse(): { files: number[]; answers: number[] } {
  const steps = [state, ...state.past, ...state.future];
  const answers = steps
    .flatMap(({ shown }) => [shown, shown?.lastPlan])
    .filter((shown) => shown !== null && shown !== undefined);
  const questions = [...steps, ...answers, ...(state.run ? [state.run] : [])].map(({ question }) => question);
  const files = [
    ...questions.flatMap(({ sources }) => sources.map(({ file }) => file)),
    ...state.waiting.flatMap((own) => own.files),
  ];
  return { files: files.map(({ id }) => id), answers: answers.map(({ answer }) => answer.id) };
}

function refreshPreview(question: Question, isTyped: boolean): void {
  clearTimeout(timer);
  if (question.sources.length === 0) return;
  const read = async (): Promise<void> => {
    const started = performance.now();
    dispatch({ type: "previewed", question, preview: await call("preview", question) });
    lastReadingMs = performance.now() - started;
  };
  const delay = isTyped ? Math.min(TYPING_MS.most, Math.max(TYPING_MS.least, 2 * lastReadingMs)) : 0;
  timer = window.setTimeout(() => read().catch(fail), delay);
}

async function solve({ id, question, start }: Run): Promise<void> {
  try {
    const answer = await call("solve", { id, question, start, keep: inUse().answers }, (event) =>
      dispatch(
        "first" in event
          ? { type: "answered", answer: event.first, isFinal: false }
          : { type: "progress", run: id, ...event },
      ),
    );
    if (answer) dispatch({ type: "answered", answer, isFinal: true });
  } catch (error) {
    fail(error, id);
  }
}
