/**
 * All that the page knows, and the one function that changes it. Each answer, run and preview carries the question that it is for,
 * so a late reply cannot pass for a current one.
 */

import type { Progress } from "coverpack";
import type { Answer, Preview, Problem, Run } from "../protocol.js";
import {
  type Arrival,
  isNewVersion,
  mayBeAdded,
  predecessorOf,
  questionOf,
  roleIfAdded,
  withArrival,
} from "../question/arrival.js";
import { areSame, differInRulesAtMost, haveSameData } from "../question/compare.js";
import { type Edit, withEdit } from "../question/edits.js";
import { BLANK, type Question, type StoredFile, titleOf, traitsOf, withRole } from "../question/question.js";

export interface Shown {
  readonly question: Question;
  readonly answer: Answer;
  /** Whether its run has ended. A large instance has a first answer long before that. */
  readonly isFinal: boolean;
  /** For an answer without a plan: the last one that had a plan, to start from once the rules allow one again. */
  readonly lastPlan?: Shown;
}

/** A question and its answer as they were. `label` names the change that came after. */
interface Step {
  readonly question: Question;
  readonly shown: Shown | null;
  readonly label: string;
}

export interface State {
  readonly question: Question;
  readonly shown: Shown | null;
  readonly preview: { readonly question: Question; readonly preview: Preview } | null;
  readonly run: (Run & { readonly progress?: Progress }) | null;
  readonly runCount: number;
  readonly past: readonly Step[];
  readonly future: readonly Step[];
  /** The control that made the last change. Its further changes are undone together with that. */
  readonly lastControl: string | null;
  /** The picks of files that are still being read, and whether Solve was pressed meanwhile. */
  readonly opening: number;
  readonly solvesWhenOpen: boolean;
  /** Files of which the user has yet to say whether they add to the data or replace it. */
  readonly waiting: readonly Arrival[];
  readonly notice: (Problem & { readonly isFault: boolean }) | null;
}

export const INITIAL: State = {
  question: BLANK,
  shown: null,
  preview: null,
  run: null,
  runCount: 0,
  past: [],
  future: [],
  lastControl: null,
  opening: 0,
  solvesWhenOpen: false,
  waiting: [],
  notice: null,
};

/** What to do with a file that waits. `renew` puts it in the place of the file with the same headers. */
export type Settling = "add" | "renew" | "replace" | "cancel";

export type Action =
  | { readonly type: "edit"; readonly edits: readonly Edit[]; readonly label: string; readonly control?: string }
  | { readonly type: "undo" | "redo" | "solve" | "dismiss" | "opening" }
  /** `arrival` is `null` if no file could be read. `fieldsThen` are the fields as they were when the files were picked. */
  | {
      readonly type: "opened";
      readonly arrival: Arrival | null;
      readonly problem: Problem | null;
      readonly adds: boolean;
      readonly fieldsThen: Question["fields"];
    }
  | { readonly type: "settle"; readonly choice: Settling }
  | { readonly type: "previewed"; readonly question: Question; readonly preview: Preview }
  | { readonly type: "progress"; readonly run: number; readonly progress: Progress }
  | { readonly type: "answered"; readonly answer: Answer; readonly isFinal: boolean }
  /** Without `run`, something else has failed, such as a download. */
  | { readonly type: "failed"; readonly problem: Problem; readonly run?: number };

const MAX_STEPS = 50;

/** Whether the answer on the screen is to the question on the screen, and no newer one is on its way. */
export function isCurrent({ shown, question, run }: State): boolean {
  return (
    shown !== null && areSame(shown.question, question) && (run === null ? shown.isFinal : run.id === shown.answer.id)
  );
}

const lastWithPlan = ({ shown }: State): Shown | undefined => (shown?.answer.plan ? shown : shown?.lastPlan);

const fault = (state: State, problem: Problem): State => ({ ...state, notice: { ...problem, isFault: true } });
const told = (state: State, text: string): State => ({ ...state, notice: { message: [text], isFault: false } });

function changed(state: State, question: Question, label: string, control: string | null = null): State {
  const step = { question: state.question, shown: state.shown, label };
  const continues = control !== null && control === state.lastControl;
  const past = continues ? state.past : [...state.past.slice(1 - MAX_STEPS), step];
  return { ...state, question, past, future: [], lastControl: control, notice: null };
}

/** A run that follows a change of the rules starts from the last plan, so that the page can say what has changed. */
function solving(state: State, followsRule = false): State {
  const { question, runCount } = state;
  if (state.opening > 0) return { ...state, solvesWhenOpen: true };
  if (state.waiting.length > 0) return fault(state, { message: ["First say what to do with the new file."] });
  if (question.sources.length === 0) return fault(state, { message: ["Pick a file or an example first."] });
  const last = lastWithPlan(state);
  const startsWarm =
    last &&
    (followsRule
      ? haveSameData(last.question, question)
      : differInRulesAtMost(last.question, question) && !areSame(last.question, question));
  const run = { id: runCount + 1, question, start: startsWarm ? last.answer.id : null };
  return { ...state, run, runCount: run.id, lastControl: null, notice: null };
}

/** Goes back or forward by one step. A run that is under way is for neither question, and ends. */
function stepped(state: State, from: "past" | "future", to: "past" | "future"): State {
  const step = state[from].at(-1);
  if (!step) return state;
  const { question, shown } = step;
  const back = { question: state.question, shown: state.shown, label: step.label };
  return {
    ...state,
    question,
    shown,
    [from]: state[from].slice(0, -1),
    [to]: [...state[to], back],
    run: null,
    solvesWhenOpen: false,
    lastControl: null,
    notice: null,
  };
}

/** A budget or a radius stays for a table with the same headers, and so does whatever was typed while the files were being read. */
function replaced(state: State, arrival: Arrival, fieldsThen: Question["fields"]): State {
  const [old, fresh] = [state.question, questionOf(arrival)];
  const headersOf = (question: Question): string | undefined => withRole(question, "input").map(traitsOf)[0]?.headers;
  const isFirst = old.sources.length === 0 && !arrival.example;
  const isAlike =
    !arrival.example && old.story === "" && headersOf(old) !== undefined && headersOf(old) === headersOf(fresh);
  const stays = ([key, text]: [string, string]): boolean =>
    isFirst || text !== fieldsThen[key] || (isAlike && ["budgets", "radius", "target", "measure"].includes(key));
  const fields = { ...fresh.fields, ...Object.fromEntries(Object.entries(old.fields).filter(stays)) };
  const goal = isAlike || (isFirst && old.goal !== BLANK.goal) ? old.goal : fresh.goal;
  const next = { ...changed(state, { ...fresh, fields, goal }, `opening ${titleOf(fresh)}`), shown: null, run: null };
  return old.sources.length === 0 || old.story !== ""
    ? next
    : told(next, `${titleOf(fresh)} has taken the place of ${titleOf(old)}.`);
}

const namesOf = ({ files }: Arrival): string => files.map(({ path }) => path).join(", ");

function added(state: State, arrival: Arrival, predecessor?: StoredFile): State {
  const { question } = state;
  const next = changed(state, withArrival(question, arrival, predecessor), `adding ${namesOf(arrival)}`);
  if (!predecessor && !isNewVersion(question, arrival)) return next;
  const numbered = question.rules.map(({ id }) => id).filter((id) => /(^| #)\d+$/.test(id));
  const doubt = ` Your rules on ${numbered.join(", ")} stay. If those are the numbers of rows, and rows have come or gone, they now mean other rows.`;
  return told(
    next,
    `The new ${namesOf(arrival)} has taken the place of ${predecessor?.path ?? "the earlier one"}.${numbered.length > 0 ? doubt : ""}`,
  );
}

function arrived(state: State, arrival: Arrival, adds: boolean, fieldsThen: Question["fields"]): State {
  const { question } = state;
  if (question.sources.length === 0 || arrival.example) return replaced(state, arrival, fieldsThen);
  if (adds || (isNewVersion(question, arrival) && arrival.folder === question.folder && arrival.parts.length === 0))
    return added(state, arrival);
  if (question.story !== "" || !mayBeAdded(arrival)) return replaced(state, arrival, fieldsThen);
  return { ...state, waiting: [...state.waiting, arrival], notice: null };
}

function settled(state: State, choice: Settling): State {
  const [arrival, ...waiting] = state.waiting;
  const rest = { ...state, waiting, notice: null };
  if (!arrival || choice === "cancel") return rest;
  if (choice === "replace") return replaced(rest, arrival, state.question.fields);
  if (choice === "renew") return added(rest, arrival, predecessorOf(state.question, arrival));
  const next = added(rest, arrival);
  if (roleIfAdded(state.question, arrival) === "undecided") return next;
  // The button has named the role, so the user has confirmed it.
  const sources = next.question.sources.map((own) =>
    arrival.files.includes(own.file) ? { ...own, isGuessed: false } : own,
  );
  return { ...next, question: { ...next.question, sources } };
}

function answered(state: State, answer: Answer, isFinal: boolean): State {
  const { run } = state;
  if (run?.id !== answer.id) return state;
  const lastPlan = answer.plan ? undefined : lastWithPlan(state);
  const latest = { question: run.question, answer, isFinal, lastPlan };
  // The user may have typed on meanwhile, and Undo then leads back to the question of this answer.
  const past = state.past.map((step) =>
    step.question === run.question && isFinal ? { ...step, shown: latest } : step,
  );
  const next = { ...state, shown: latest, past, run: isFinal ? null : run };
  return answer.effect && !state.notice ? told(next, answer.effect) : next;
}

export function reduce(state: State, action: Action): State {
  switch (action.type) {
    case "edit": {
      const next = changed(state, action.edits.reduce(withEdit, state.question), action.label, action.control);
      return action.edits.some(({ type }) => type === "rule") ? solving(next, true) : next;
    }
    case "undo":
      return stepped(state, "past", "future");
    case "redo":
      return stepped(state, "future", "past");
    case "solve":
      return solving(state);
    case "dismiss":
      return { ...state, notice: null };
    case "opening":
      return { ...state, opening: state.opening + 1, notice: null };
    case "opened": {
      const rest = { ...state, opening: state.opening - 1 };
      const next = action.arrival ? arrived(rest, action.arrival, action.adds, action.fieldsThen) : rest;
      if (action.problem) return fault({ ...next, solvesWhenOpen: false }, action.problem);
      return next.solvesWhenOpen && next.opening === 0 ? solving({ ...next, solvesWhenOpen: false }) : next;
    }
    case "settle":
      return settled(state, action.choice);
    case "previewed":
      return action.question === state.question ? { ...state, preview: action } : state;
    case "progress":
      return state.run?.id === action.run ? { ...state, run: { ...state.run, progress: action.progress } } : state;
    case "answered":
      return answered(state, action.answer, action.isFinal);
    case "failed":
      if (action.run === undefined) return fault(state, action.problem);
      return state.run?.id === action.run ? fault({ ...state, run: null }, action.problem) : state;
  }
}
